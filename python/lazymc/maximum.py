"""Maximum cliques, exact and heuristic."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np

from ._data.checks import check_collection, one_of, whole_number
from ._data.limits import Limits
from ._data.progress import ProgressOption
from ._data.rows import Indices
from ._io import as_graph
from ._native import core
from ._run.question import CheckpointPath, Question, Tally, solve
from .config import Config
from .graph import Graph, GraphLike, Label, clique_indices, naming_of, rows_of, subgraph
from .results import CliqueResult, Statistics

if TYPE_CHECKING:
    from ._native._extension import Run

_DEFAULT = Config()
_NONE: Indices = np.empty(0, np.uint32)
_NO_STOP = 2**62
_REFERENCES: dict[str, dict[str, Any]] = {
    "mcsa": {"distance": 1, "domination": False},
    "pattabiraman": {"algorithm": "pattabiraman"},
    "carraghan-pardalos": {"algorithm": "carraghan-pardalos"},
}
"""The engine's arguments for each reference algorithm."""
_ALGORITHMS = ("lazymc", *_REFERENCES)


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
    goal = _NO_STOP if stop_at is None else min(whole_number("stop_at", stop_at, 1), _NO_STOP)
    whole = as_graph(graph, threads, progress)
    with Limits(threads, time_limit, progress) as limits:
        fixed = _NONE if _is_empty(containing) else clique_indices(whole, containing, "containing")
        start = _NONE if _is_empty(initial) else clique_indices(whole, initial, "initial")
        searched, kept = whole, None
        if len(fixed):
            kept = rows_of(whole).common_neighbours(fixed)
            searched = subgraph(whole, kept)
            start = np.flatnonzero(np.isin(kept, start)).astype(np.uint32)
            goal -= len(fixed)
            limits.to_value = lambda value: value + len(fixed)
        tuning = vars(config or _DEFAULT) if algorithm == "lazymc" else _REFERENCES[algorithm]
        question = Question(
            "max_clique",
            searched,
            "pattabiraman" if algorithm == "carraghan-pardalos" else algorithm,
            tuning=tuning | {"initial": start, "stop_at": goal},
            enough=None if stop_at is None else goal,
            local=algorithm == "lazymc",
        )
        complete, tally = solve(question, limits, checkpoint, executor)
        if kept is not None:
            tally["clique"] = np.concatenate([fixed, kept[tally["clique"]]])
            tally["bound"] += len(fixed)
        return size_result(whole, complete, tally, limits, CliqueResult._kind_containing(len(fixed)))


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
    name = "pattabiraman_heuristic" if method == "pattabiraman" else "heuristic"

    def job(run: "Run") -> tuple[bool, Tally]:
        tally = core.call(name, run, rows_of(whole), {"method": method})
        assert tally is not None
        return not tally.get("stopped"), tally

    with Limits(threads, time_limit, progress) as limits:
        return size_result(whole, False, limits.attempt(whole, job)[1], limits)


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
        found = limits.call("core_numbers", whole)
    return dict(zip(whole.labels, found["coreness"].tolist(), strict=True))


def is_clique(graph: GraphLike, vertices: Iterable[Label]) -> bool:
    """Whether the vertices are pairwise adjacent. One that the graph lacks is a ValueError."""
    check_collection(vertices, "vertices")
    whole = as_graph(graph)
    members = np.unique(naming_of(whole).indices_of(vertices))
    return all(
        np.count_nonzero(np.isin(rows_of(whole).row(member), members, assume_unique=True)) == len(members) - 1
        for member in members.tolist()
    )


def size_result(
    graph: Graph, complete: bool, tally: Tally, limits: Limits, kind: str = "Clique"
) -> CliqueResult:
    """The result of an unweighted search, which is also kept in case the call was interrupted."""
    vertices = naming_of(graph).labels_of(sorted(tally["clique"].tolist()))
    bound = len(vertices) if complete else max(tally["bound"], len(vertices))
    stats = Statistics._of(limits.elapsed, limits.threads, tally.get("stats", {}))
    result = limits.partial = CliqueResult(
        vertices, len(vertices), bound == len(vertices), bound, stats, graph, kind
    )
    return result


def _is_empty(vertices: Iterable[Label]) -> bool:
    return isinstance(vertices, tuple) and not vertices
