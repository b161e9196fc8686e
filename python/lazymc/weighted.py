"""The clique of greatest total vertex weight."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import NDArray

from ._data.limits import Limits
from ._data.progress import ProgressOption
from ._io import as_graph
from ._native.requests import (
    Best,
    Search,
    Vertices,
)
from ._run.containing import Neighbourhood
from ._run.outcome import clique_result
from ._run.question import CheckpointPath, Question
from ._run.solve import solve
from ._run.weights import WeightsLike, as_integers, from_units, total, weights_of
from .graph import GraphLike, Label
from .results import CliqueResult


@dataclass(frozen=True)
class MaxWeightClique(Search[Best], answer=Best):
    weights: NDArray[np.int64]

    def within(self, vertices: Vertices) -> Self:
        return replace(self, weights=self.weights[vertices])


def max_weight_clique(
    graph: GraphLike,
    weights: WeightsLike = None,
    *,
    containing: Iterable[Label] = (),
    threads: int | None = None,
    time_limit: float | None = None,
    progress: ProgressOption = False,
    checkpoint: CheckpointPath | None = None,
    executor: object = None,
) -> CliqueResult:
    """A heaviest clique, or the heaviest that holds all of `containing`.

    `weights` is a mapping from label to number, a sequence in the order of the graph's vertices, or the name
    of a NetworkX or igraph vertex attribute. The default is the file's weights, or the attribute "weight".

    Integers are added exactly. A vertex of zero or negative weight joins only through `containing`, so the
    result may be the empty clique. At the time limit it is the best so far, with a bound on the weight.
    """
    whole = as_graph(graph, threads, progress)
    with Limits(threads, time_limit, progress) as limits:
        numbers = weights_of(graph, whole, weights)
        near = Neighbourhood(whole, containing)
        units, exponent = as_integers(near.graph, near.restrict(numbers))
        held = total(numbers[near.fixed])

        def to_weight(value: int) -> float:
            if isinstance(held, int):
                return held + value
            # Rounded once, like the weight of a clique, so that no such weight is rounded above a bound.
            try:
                return total(np.append(numbers[near.fixed], from_units(value, exponent)))
            except OverflowError:
                return math.inf

        limits.to_value = to_weight
        question = Question("max_weight_clique", near.rows, MaxWeightClique(units), {"weights": units})
        best = solve(question, limits, checkpoint, executor)
        clique = near.lift(best.vertices)
        return clique_result(whole, best._replace(vertices=clique), limits, near.kind, total(numbers[clique]))
