"""Cliques of a given size: lists, totals, and counts by vertex."""

from dataclasses import dataclass
from typing import NamedTuple, Self

from ._data.checks import BEYOND_ANY_CLIQUE, clique_size, one_of
from ._data.limits import Limits
from ._data.progress import ProgressOption
from ._io import as_graph
from ._native.requests import (
    Computation,
    Counts,
    Listing,
    Search,
    Vertices,
)
from ._run.outcome import by_label
from ._run.question import CheckpointPath, Question
from ._run.solve import compute, solve
from .graph import Graph, GraphLike, Label, rows_of
from .stream import CliqueStream

ALGORITHMS = ("auto", "pivot", "bitcol", "sdegree")


@dataclass(frozen=True)
class KCliques(Search[Counts], Listing, answer=Counts):
    min_size: int
    max_size: int
    algorithm: str = "auto"
    # The minor choices of Yuan et al., which only ablations change.
    pre_core: bool = True
    pre_list: bool = True
    simd: bool = True
    shortcuts: bool = True
    edge_roots: bool = False
    prune: bool = True

    def within(self, vertices: Vertices) -> Self:
        return self


class _VertexCounts(NamedTuple):
    by_vertex: list[int]


@dataclass(frozen=True)
class CountsByVertex(Computation[_VertexCounts], answer=_VertexCounts):
    k: int


def k_cliques(
    graph: GraphLike,
    k: int,
    *,
    limit: int | None = None,
    algorithm: str = "auto",
    threads: int | None = None,
    time_limit: float | None = None,
    progress: ProgressOption = False,
) -> CliqueStream:
    """A stream of the cliques of exactly `k` vertices, or of the first `limit` of them.

    `algorithm` is "auto", "pivot", "bitcol" or "sdegree".
    """
    request, graph = _of_size(k, algorithm), as_graph(graph, threads, progress)
    return CliqueStream(request, graph, Limits(threads, time_limit, progress), limit=limit)


def count_k_cliques(
    graph: GraphLike,
    k: int,
    *,
    algorithm: str = "auto",
    threads: int | None = None,
    time_limit: float | None = None,
    progress: ProgressOption = False,
    checkpoint: CheckpointPath | None = None,
    executor: object = None,
) -> int:
    """The exact number of cliques of `k` vertices. Raises TimeoutError at the time limit.

    "bitcol" and "sdegree" enumerate the cliques, "pivot" counts them without visiting them, and "auto"
    chooses for each subproblem.
    """
    request = _of_size(k, algorithm)
    question = _question("count_k_cliques", as_graph(graph, threads, progress), request)
    with Limits(threads, time_limit, progress) as limits:
        return sum(solve(question, limits, checkpoint, executor).by_size)


def clique_counts(
    graph: GraphLike,
    *,
    max_size: int | None = None,
    threads: int | None = None,
    time_limit: float | None = None,
    progress: ProgressOption = False,
    checkpoint: CheckpointPath | None = None,
    executor: object = None,
) -> dict[int, int]:
    """The exact number of cliques of each size, from 1 up to the clique number or `max_size`.

    Raises TimeoutError at the time limit.
    """
    most = BEYOND_ANY_CLIQUE if max_size is None else clique_size("max_size", max_size)
    question = _question("clique_counts", as_graph(graph, threads, progress), KCliques(1, most))
    with Limits(threads, time_limit, progress) as limits:
        return solve(question, limits, checkpoint, executor).nonzero()


def k_clique_counts_by_vertex(
    graph: GraphLike,
    k: int,
    *,
    threads: int | None = None,
    time_limit: float | None = None,
    progress: ProgressOption = False,
) -> dict[Label, int]:
    """The exact number of cliques of `k` vertices through each vertex.

    Raises TimeoutError at the time limit.
    """
    request, graph = CountsByVertex(clique_size("k", k)), as_graph(graph, threads, progress)
    with Limits(threads, time_limit, progress) as limits:
        found = compute(rows_of(graph), request, limits)
        return by_label(graph, found.by_vertex, limits)


def _of_size(k: int, algorithm: str) -> KCliques:
    size = clique_size("k", k)
    return KCliques(size, size, one_of("algorithm", algorithm, ALGORITHMS))


def _question(name: str, graph: Graph, request: KCliques) -> Question[Counts]:
    return Question(
        name, rows_of(graph), request, {"min_size": request.min_size, "max_size": request.max_size}
    )
