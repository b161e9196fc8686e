"""The largest or heaviest set of vertices with no edge among them. The other vertices are a least cover."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ._data.limits import Limits
from ._data.progress import ProgressOption
from ._io import as_graph
from ._native.requests import Best, Search
from ._run.outcome import clique_result
from ._run.question import CheckpointPath, Question
from ._run.solve import solve
from ._run.weights import WeightsLike, as_summable_integers, from_units, total, weights_of
from .graph import GraphLike, rows_of
from .results import INDEPENDENT_SET, CliqueResult

_NO_WEIGHTS = np.empty(0, np.int64)


@dataclass(frozen=True)
class MaxIndependentSet(Search[Best], answer=Best):
    weights: NDArray[np.int64]

    speaks_of_order_alone = True


def max_independent_set(
    graph: GraphLike,
    *,
    threads: int | None = None,
    time_limit: float | None = None,
    progress: ProgressOption = False,
    checkpoint: CheckpointPath | None = None,
    executor: object = None,
) -> CliqueResult:
    """A largest set of vertices of which no two are adjacent. The others are a minimum vertex cover.

    The complement is never built, so the graph may be large. At the time limit the result is the best set so
    far, with an upper bound.
    """
    whole = as_graph(graph, threads, progress)
    with Limits(threads, time_limit, progress) as limits:
        question = Question("max_independent_set", rows_of(whole), MaxIndependentSet(_NO_WEIGHTS))
        return clique_result(whole, solve(question, limits, checkpoint, executor), limits, INDEPENDENT_SET)


def max_weight_independent_set(
    graph: GraphLike,
    weights: WeightsLike = None,
    *,
    threads: int | None = None,
    time_limit: float | None = None,
    progress: ProgressOption = False,
    checkpoint: CheckpointPath | None = None,
    executor: object = None,
) -> CliqueResult:
    """A heaviest set of vertices of which no two are adjacent. The others are a lightest vertex cover.

    `weights` takes the forms that it does in `max_weight_clique`. Integers are added exactly, and the sum of
    the positive ones must be below 2**63. A vertex of zero or negative weight is left out. At the time limit
    the result is the best set so far, with a bound on the weight.
    """
    whole = as_graph(graph, threads, progress)
    with Limits(threads, time_limit, progress) as limits:
        numbers = weights_of(graph, whole, weights)
        units, exponent = as_summable_integers(numbers)
        if numbers.dtype.kind == "f":
            limits.to_value = lambda value: from_units(value, exponent)
        request = MaxIndependentSet(units)
        question = Question("max_weight_independent_set", rows_of(whole), request, {"weights": units})
        best = solve(question, limits, checkpoint, executor)
        return clique_result(whole, best, limits, INDEPENDENT_SET, total(numbers[best.vertices]))
