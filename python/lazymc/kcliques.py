"""Cliques of a given size: lists, totals, and counts by vertex."""

from collections import defaultdict
from functools import partial
from itertools import chain
from math import comb
from operator import add
from typing import Any, NamedTuple

from ._data.checks import one_of, whole_number
from ._data.limits import Limits
from ._data.progress import ProgressOption
from ._io import as_graph
from ._native import core
from ._run.question import CheckpointPath, Question, Tally, solve
from .graph import Graph, GraphLike, Label, rows_of
from .stream import CliqueStream

ALGORITHMS = ("auto", "pivot", "bitcol", "sdegree")

# No graph that fits in memory has a clique this large, and the core's sizes are 32-bit.
_BEYOND_ANY_CLIQUE = 2**30


class _Switches(NamedTuple):
    """The minor choices of Yuan et al., which only the experiments and the tests change."""

    pre_core: bool = True
    pre_list: bool = True
    simd: bool = True
    short_rows: bool = True
    edge_roots: bool = False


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
    size = _size("k", k)
    arguments = {"min_size": size, "max_size": size} | _tuning(algorithm)
    graph = as_graph(graph, threads, progress)
    return CliqueStream("k_cliques", graph, arguments, Limits(threads, time_limit, progress), limit=limit)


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
    size, tuning = _size("k", k), _tuning(algorithm)
    question = _question("count_k_cliques", as_graph(graph, threads, progress), size, size, tuning)
    return _counts(question, Limits(threads, time_limit, progress), checkpoint, executor).get(size, 0)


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
    most = _BEYOND_ANY_CLIQUE if max_size is None else _size("max_size", max_size)
    question = _question("clique_counts", as_graph(graph, threads, progress), 1, most, _tuning("auto"))
    return _counts(question, Limits(threads, time_limit, progress), checkpoint, executor)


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
    size, graph = _size("k", k), as_graph(graph, threads, progress)
    found = _call("k_clique_counts_by_vertex", graph, Limits(threads, time_limit, progress), k=size)
    counts = found["low"].tolist()
    for vertex, limb, digit in found["high"].reshape(-1, 3).tolist():
        counts[vertex] += digit << 64 * limb
    return dict(zip(graph.labels, counts, strict=True))


def _count_with(
    graph: Graph,
    k: int,
    algorithm: str,
    *,
    threads: int | None = None,
    time_limit: float | None = None,
    **switches: bool,
) -> int:
    """count_k_cliques with any of the fields of _Switches changed."""
    question = _question("count_k_cliques", graph, k, k, _tuning(algorithm, **switches))
    return _counts(question, Limits(threads, time_limit, False), None, None).get(k, 0)


def _size(name: str, value: int, least: int = 1) -> int:
    return min(whole_number(name, value, least), _BEYOND_ANY_CLIQUE)


def _tuning(algorithm: str, **switches: bool) -> dict[str, Any]:
    return {"algorithm": one_of("algorithm", algorithm, ALGORITHMS)} | _Switches(**switches)._asdict()


def _question(name: str, graph: Graph, least: int, most: int, tuning: dict[str, Any]) -> Question:
    terms = {"min_size": least, "max_size": most}
    finish = partial(_apply_binomials, least, most)
    return Question(name, graph, "count_k_cliques", terms, tuning, finish, local=True)


def _counts(
    question: Question, limits: Limits, checkpoint: CheckpointPath | None, executor: object
) -> dict[int, int]:
    with limits:
        complete, tally = solve(question, limits, checkpoint, executor)
    if not complete:
        raise limits.timeout()
    return {size: count for size, count in sorted(tally["counts"].items()) if count}


def _call(function: str, graph: Graph, limits: Limits, **arguments: int) -> dict[str, Any]:
    def job(run: "core.Run") -> tuple[bool, dict[str, Any] | None]:
        found = core.call(function, run, rows_of(graph), arguments)
        return found is not None, found

    with limits:
        _, found = limits.attempt(graph, job)
    if found is None:
        raise limits.timeout()
    return found


def _apply_binomials(least: int, most: int, found: dict[str, Any]) -> Tally:
    """A leaf with h held vertices and p pivots has C(p, s - h) cliques of s vertices."""
    leaves: defaultdict[int, list[tuple[int, int]]] = defaultdict(list)
    for held, pivots, limb, digit in found["leaves"].reshape(-1, 4).tolist():
        if held <= most:
            leaves[pivots].append((held, digit << 64 * limb))
    if least == most:
        total = sum(
            count * comb(pivots, most - held) for pivots, row in leaves.items() for held, count in row
        )
        return {"counts": {most: total}}
    # Horner's rule in 1 + x
    counts: list[int] = []
    for pivots in range(max(leaves, default=0), -1, -1):
        counts = list(map(add, chain(counts, [0]), chain([0], counts[:most])))
        for held, count in leaves[pivots]:
            counts += [0] * (held + 1 - len(counts))
            counts[held] += count
    return {"counts": {size: count for size, count in enumerate(counts) if size >= least and count}}
