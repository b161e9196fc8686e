"""Turns what a search has found into the user's result."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._data.limits import Limits
from .._native.requests import Best
from ..graph import Graph, Label, naming_of
from ..results import CliqueResult, statistics

_FEW = 100  # vertices, up to which a list is quicker than an array
_BLOCK = 1 << 16  # vertices, which take some milliseconds to put into a dictionary


def clique_result(
    graph: Graph, best: Best, limits: Limits, kind: str = "Clique", weight: float | None = None
) -> CliqueResult:
    """The result, which `limits` also keeps in case the call was interrupted.

    `best` has vertices of `graph`, and its bound in the units that `limits.to_value` takes.
    """
    rising = np.sort(best.vertices) if len(best.vertices) > _FEW else sorted(best.vertices.tolist())
    vertices = naming_of(graph).labels_of(rising)
    value = len(vertices) if weight is None else weight
    optimal = best.upper_bound <= best.value
    bound = value if optimal else max(value, limits.to_value(best.upper_bound))
    stats = statistics(limits.elapsed, limits.threads, best.stats)
    result = limits.partial = CliqueResult(vertices, value, optimal, bound, stats, graph, kind)
    return result


def by_label(graph: Graph, values: list[int] | NDArray[Any], limits: Limits) -> dict[Label, int]:
    """The value of each vertex under its label. Raises TimeoutError."""
    found: dict[Label, int] = {}
    for block in limits.blocks(len(values), _BLOCK):
        labels, own = naming_of(graph).labels_of(np.arange(block.start, block.stop)), values[block]
        found.update(zip(labels, own if isinstance(own, list) else own.tolist(), strict=True))
    return found
