"""Maximum cliques, exact and heuristic."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ._data.checks import check_collection, one_of, whole_number
from ._data.limits import Limits
from ._data.progress import ProgressOption
from ._io import as_graph
from ._native.requests import (
    NO_VERTICES,
    UNBOUNDED,
    Best,
    Computation,
    Search,
    VertexNumbers,
    Vertices,
)
from ._run.containing import Neighbourhood, given_clique
from ._run.outcome import by_label, clique_result
from ._run.question import CheckpointPath, Question
from ._run.solve import compute, solve
from .config import Config
from .graph import GraphLike, Label, naming_of, rows_of
from .results import CliqueResult

_DEFAULT = Config()
_ALGORITHMS = ("lazymc", "mcsa", "pattabiraman", "carraghan-pardalos")


@dataclass(frozen=True)
class MaxClique(Search[Best], answer=Best):
    algorithm: str
    switches: Config
    initial: Vertices
    stop_at: int

    def within(self, vertices: Vertices) -> Self | None:
        return replace(self, initial=NO_VERTICES) if self.algorithm == "lazymc" else None


@dataclass(frozen=True)
class HeuristicClique(Computation[Best], answer=Best):
    method: str


class CoreNumbers(Computation[VertexNumbers], answer=VertexNumbers):
    pass


def max_clique(
    graph: GraphLike,
    *,
    algorithm: str = "lazymc",
    config: Config | None = None,
    containing: Iterable[Label] = (),
    initial: Iterable[Label] = (),
    stop_at: int | None = None,
    threads: int | None = None,
    time_limit: float | None = None,
    progress: ProgressOption = False,
    checkpoint: CheckpointPath | None = None,
    executor: object = None,
) -> CliqueResult:
    """A largest clique, or the largest that holds all of `containing`.

    `algorithm` is "lazymc", which `config` tunes, or a reference: "mcsa", "pattabiraman" or
    "carraghan-pardalos". `initial` is a clique to start from. The search ends early on reaching `stop_at`
    vertices, or at the time limit; the result is then `optimal` only if it meets the upper bound.
    """
    one_of("algorithm", algorithm, _ALGORITHMS)
    if config is not None and not isinstance(config, Config):
        raise TypeError(f"config must be a Config, not {config!r}")
    if config is not None and algorithm != "lazymc":
        raise ValueError(f"config applies to algorithm='lazymc', not to {algorithm!r}")
    goal = UNBOUNDED if stop_at is None else min(whole_number("stop_at", stop_at, 1), UNBOUNDED)
    whole = as_graph(graph, threads, progress)
    with Limits(threads, time_limit, progress) as limits:
        near = Neighbourhood(whole, containing)
        start, goal = near.places_of(given_clique(whole, initial, "initial")), goal - len(near.fixed)
        limits.to_value = lambda size: size + len(near.fixed)
        request = MaxClique(algorithm, config or _DEFAULT, start, goal)
        question = Question("max_clique", near.rows, request, enough=None if stop_at is None else goal)
        best = solve(question, limits, checkpoint, executor)
        return clique_result(whole, best._replace(vertices=near.lift(best.vertices)), limits, near.kind)


def heuristic_clique(
    graph: GraphLike,
    *,
    method: str = "auto",
    threads: int | None = None,
    time_limit: float | None = None,
    progress: ProgressOption = False,
) -> CliqueResult:
    """A large clique, quickly. It is `optimal` only if it happens to meet the upper bound.

    `method` is "auto", LazyMC's "degree" or "coreness", or "pattabiraman".
    """
    one_of("method", method, ("auto", "degree", "coreness", "pattabiraman"))
    whole = as_graph(graph, threads, progress)
    with Limits(threads, time_limit, progress) as limits:
        return clique_result(whole, compute(rows_of(whole), HeuristicClique(method), limits), limits)


def core_numbers(
    graph: GraphLike,
    *,
    threads: int | None = None,
    time_limit: float | None = None,
    progress: ProgressOption = False,
) -> dict[Label, int]:
    """For each vertex, the greatest k such that it lies in a subgraph whose degrees are all at least k."""
    whole = as_graph(graph, threads, progress)
    with Limits(threads, time_limit, progress) as limits:
        found = compute(rows_of(whole), CoreNumbers(), limits)
        return by_label(whole, found.by_vertex, limits)


def is_clique(graph: GraphLike, vertices: Iterable[Label]) -> bool:
    """Whether the vertices are pairwise adjacent. One that the graph lacks is a ValueError."""
    check_collection(vertices, "vertices")
    whole = as_graph(graph)
    return rows_of(whole).missing_edge(np.unique(naming_of(whole).indices_of(vertices))) is None
