"""The values of pairs: holding them to a threshold, and saying so when one seems to be wanted."""

import math
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..graph import Graph

Note: TypeAlias = Callable[[str], None]

_ADVICE = "keep only the strong pairs with threshold=X (--threshold X)"
ZERO_WEIGHTS = "{:,} listed edges have weight 0, and each is taken as an edge; " + _ADVICE
UNSCORED = "{:,} pairs have no value to compare with the threshold, and are left out"
NO_VALUES = "there are no values to compare with the threshold"
COMPLEX = "complex numbers cannot be compared with a threshold"


def as_text(threshold: float | None) -> str:
    """The least decimal number that rounds to the threshold, for the core to compare text with.

    So 0.69999999999999996, which is how many programs print 0.7, reaches a threshold of 0.7.
    """
    if threshold is None:
        return ""
    from decimal import Context, Decimal

    exact, below = Context(prec=800), math.nextafter(threshold, -math.inf)
    below = below if math.isfinite(below) else threshold
    return str(exact.divide(exact.add(Decimal(threshold), Decimal(below)), 2))


def kept_pairs(
    scores: NDArray[Any], are_loops: NDArray[np.bool_], threshold: float | None, note: Note
) -> NDArray[np.bool_] | None:
    """Which listed pairs are edges, or None if all are. A score that is missing is NaN."""
    if threshold is None:
        if zeros := np.count_nonzero((scores == 0) & ~are_loops):
            note(ZERO_WEIGHTS.format(zeros))
        return None
    if scores.dtype.kind == "c":
        raise ValueError(COMPLEX)
    if unscored := np.count_nonzero(np.isnan(scores) & ~are_loops):
        note(UNSCORED.format(unscored))
    return np.asarray(scores >= threshold)


def doubt_fractions(graph: Graph, has_fractions: Callable[[], bool], note: Note) -> None:
    """Warns if a matrix that was read without a threshold seems to score every pair.

    Rounding leaves a few zeros among correlations, so with a full diagonal most pairs are enough.
    """
    size = graph.num_vertices
    pairs = size * (size - 1) // 2
    is_nearly_complete = graph.dropped_loops >= size and 4 * graph.num_edges >= 3 * pairs
    if size > 2 and (graph.num_edges == pairs or is_nearly_complete) and has_fractions():
        shape = "complete" if graph.num_edges == pairs else "nearly complete"
        note(f"the values are fractions, and all but 0 are edges, so the graph is {shape}; {_ADVICE}")
