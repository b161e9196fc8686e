"""Turns what a maximum search has found into the user's result."""

import numpy as np

from .._data.limits import Limits
from .._native.requests import Best
from ..graph import Graph, naming_of
from ..results import CliqueResult, statistics

_FEW = 100  # vertices, up to which a list is quicker than an array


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
