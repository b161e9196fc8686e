"""More than one answer: every maximum clique, and the largest clique through each vertex."""

from ._data.limits import Limits
from ._data.progress import ProgressOption
from ._io import as_graph
from ._native.requests import (
    Computation,
    Listing,
    VertexNumbers,
)
from ._run.outcome import by_label
from ._run.solve import compute
from .graph import GraphLike, Label, rows_of
from .stream import CliqueStream


class AllMaxCliques(Listing):
    pass


class LargestCliqueByVertex(Computation[VertexNumbers], answer=VertexNumbers):
    pass


def all_max_cliques(
    graph: GraphLike,
    *,
    limit: int | None = None,
    threads: int | None = None,
    time_limit: float | None = None,
    progress: ProgressOption = False,
) -> CliqueStream:
    """A stream of the maximum cliques, each once and at most `limit` of them, as tuples of labels.

    The first comes as soon as the maximum size is proved. At the time limit the stream raises TimeoutError.
    """
    graph = as_graph(graph, threads, progress)
    return CliqueStream(AllMaxCliques(), graph, Limits(threads, time_limit, progress), limit=limit)


def clique_numbers(
    graph: GraphLike,
    *,
    threads: int | None = None,
    time_limit: float | None = None,
    progress: ProgressOption = False,
) -> dict[Label, int]:
    """For each vertex, the size of its largest clique. Raises TimeoutError at the time limit."""
    graph = as_graph(graph, threads, progress)
    with _StepsOnly(threads, time_limit, progress) as limits:
        found = compute(rows_of(graph), LargestCliqueByVertex(), limits)
        return by_label(graph, found.by_vertex, limits)


class _StepsOnly(Limits):
    """Reports no best size: the core's is that of whichever vertex it is at."""

    def report(self, phase: str, done: int, total: int, best: int = -1, bound: int = -1) -> None:
        super().report(phase, done, total)
