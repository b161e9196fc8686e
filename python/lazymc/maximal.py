"""The maximal cliques: those that no further vertex extends."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Self

from ._data.checks import one_of, whole_number
from ._data.limits import Limits
from ._data.progress import ProgressOption
from ._io import as_graph
from ._native.requests import (
    Counts,
    Listing,
    Search,
    Vertices,
)
from ._run.containing import Neighbourhood
from ._run.question import CheckpointPath, Question
from ._run.solve import solve
from .graph import GraphLike, Label, naming_of, rows_of
from .stream import CliqueStream

_ALGORITHMS = ("auto", "greedybb", "greedybb-tx", "greedybb-nx", "tomita")
_ANY_SIZE = 2**40


@dataclass(frozen=True)
class MaximalCliques(Search[Counts], Listing, answer=Counts):
    min_size: int = 1
    max_size: int = _ANY_SIZE
    algorithm: str = "auto"

    def within(self, vertices: Vertices) -> Self:
        return self


def maximal_cliques(
    graph: GraphLike,
    *,
    min_size: int = 1,
    max_size: int | None = None,
    containing: Iterable[Label] = (),
    limit: int | None = None,
    algorithm: str = "auto",
    threads: int | None = None,
    time_limit: float | None = None,
    progress: ProgressOption = False,
) -> CliqueStream:
    """A stream of the maximal cliques, each once, as tuples of labels.

    Only those with `min_size` to `max_size` vertices that hold all of `containing` are sought, and at most
    `limit` of them. `algorithm` is "auto", or one of the reference algorithms "greedybb", "greedybb-tx",
    "greedybb-nx" and "tomita". At the time limit the stream raises TimeoutError.
    """
    request = _request(min_size, max_size, algorithm)
    graph = as_graph(graph, threads, progress)
    limits = Limits(threads, time_limit, progress)
    near = Neighbourhood(graph, containing)
    prefix = naming_of(graph).labels_of(near.fixed)
    rest = replace(request, min_size=request.min_size - len(prefix), max_size=request.max_size - len(prefix))
    return CliqueStream(rest, near.graph, limits, limit=limit, prefix=prefix)


def count_maximal_cliques(
    graph: GraphLike,
    *,
    min_size: int = 1,
    max_size: int | None = None,
    algorithm: str = "auto",
    threads: int | None = None,
    time_limit: float | None = None,
    progress: ProgressOption = False,
    checkpoint: CheckpointPath | None = None,
    executor: object = None,
) -> dict[int, int]:
    """How many maximal cliques there are of each size that occurs, by rising size.

    The arguments are those of `maximal_cliques`. Raises TimeoutError at the time limit; with a `checkpoint`
    file, a later call goes on from there. An `executor` shares the work among its processes.
    """
    request = _request(min_size, max_size, algorithm)
    question = Question("count_maximal_cliques", rows_of(as_graph(graph, threads, progress)), request)
    question.terms.update(min_size=request.min_size, max_size=request.max_size)
    with Limits(threads, time_limit, progress) as limits:
        return solve(question, limits, checkpoint, executor).nonzero()


def _request(min_size: int, max_size: int | None, algorithm: str) -> MaximalCliques:
    least = whole_number("min_size", min_size, 0)
    most = _ANY_SIZE if max_size is None else whole_number("max_size", max_size, 1)
    if max_size is not None and most < least:
        raise ValueError(f"max_size ({most}) is less than min_size ({least})")
    one_of("algorithm", algorithm, _ALGORITHMS)
    return MaximalCliques(min(max(least, 1), _ANY_SIZE), min(most, _ANY_SIZE), algorithm)
