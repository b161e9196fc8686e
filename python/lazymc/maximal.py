"""The maximal cliques: those that no further vertex extends."""

from collections.abc import Iterable
from typing import Any

from ._data.checks import one_of, whole_number
from ._data.limits import Limits
from ._data.progress import ProgressOption
from ._io import as_graph
from ._run.question import CheckpointPath, Question, Tally, solve
from .graph import Graph, GraphLike, Label, clique_indices, naming_of, rows_of, subgraph
from .stream import CliqueStream

_ALGORITHMS = ("auto", "greedybb", "greedybb-tx", "greedybb-nx", "tomita")
_ANY_SIZE = 2**40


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
    sizes = _sizes(min_size, max_size)
    one_of("algorithm", algorithm, _ALGORITHMS)
    graph = as_graph(graph, threads, progress)
    limits = Limits(threads, time_limit, progress)
    fixed = clique_indices(graph, containing, "containing")
    prefix = naming_of(graph).labels_of(fixed)
    if prefix:
        # Only a common neighbour can join or extend a clique that holds these.
        graph = subgraph(graph, rows_of(graph).common_neighbours(fixed))
    arguments: dict[str, Any] = {name: size - len(prefix) for name, size in sizes.items()}
    arguments["algorithm"] = algorithm
    return CliqueStream("maximal_cliques", graph, arguments, limits, limit=limit, prefix=prefix)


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
    question = _question(as_graph(graph, threads, progress), _sizes(min_size, max_size), algorithm)
    with Limits(threads, time_limit, progress) as limits:
        complete, tally = solve(question, limits, checkpoint, executor)
    if not complete:
        raise limits.timeout()
    return dict(sorted(tally["counts"].items()))


def _count_steps(graph: GraphLike, algorithm: str, *, time_limit: float | None = None) -> tuple[int, int]:
    """For benchmarks: the number of maximal cliques, and of recursive calls that one thread makes."""
    question = _question(as_graph(graph), _sizes(1, None), algorithm)
    with Limits(1, time_limit, False) as limits:
        engine = question.engine()
        complete = engine.solve(limits.run())
    if not complete:
        raise limits.timeout()
    tally = engine.tally()
    return sum(_counts(tally)["counts"].values()), tally["steps"]


def _sizes(min_size: int, max_size: int | None) -> dict[str, int]:
    least = whole_number("min_size", min_size, 0)
    most = _ANY_SIZE if max_size is None else whole_number("max_size", max_size, 1)
    if max_size is not None and most < least:
        raise ValueError(f"max_size ({most}) is less than min_size ({least})")
    return {"min_size": min(max(least, 1), _ANY_SIZE), "max_size": min(most, _ANY_SIZE)}


def _question(graph: Graph, sizes: dict[str, int], algorithm: str) -> Question:
    tuning = {"algorithm": one_of("algorithm", algorithm, _ALGORITHMS)}
    name = "count_maximal_cliques"
    return Question(name, graph, name, sizes, tuning, _counts, local=True)


def _counts(tally: dict[str, Any]) -> Tally:
    halves = enumerate(zip(tally["low"].tolist(), tally["high"].tolist(), strict=True))
    return {"counts": {size: high << 64 | low for size, (low, high) in halves if low or high}}
