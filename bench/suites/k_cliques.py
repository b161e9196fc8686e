"""Counting and listing k-cliques, and clique communities."""

import functools
from collections.abc import Callable, Collection, Iterator
from pathlib import Path
from typing import Any

import lazymc

from bench.cases import Case, Context, Program, Suite
from bench.instances import Instance, having
from bench.programs import calls, peers
from bench.records import Results
from bench.report.blocks import Block, Table, Verdict, megabytes, met
from bench.report.ratios import (
    DEFAULT_CALL,
    TWO_THREADS,
    Comparison,
    Target,
    compare,
    peer_finished,
    thread_scaling,
)
from bench.timing import Finding

SIZES = (4, 6, 8, 10)
COUNTERS = (peers.PIVOTSCALE, peers.EBBKC, peers.DDEGCOL)
ENUMERATORS = {"bitcol": (peers.DDEGCOL, 5.67), "sdegree": (peers.DDEGREE, 3.75)}


def _sized(context: Context) -> Iterator[tuple[Instance, int]]:
    return ((graph, k) for graph in having(context.graphs, "k_cliques_") for k in SIZES)


def _count(instance: Instance, k: int, name: str, **options: Any) -> Program:
    return calls.call(name, instance, functools.partial(lazymc.count_k_cliques, k=k, **options))


def _count_cases(context: Context) -> Iterator[Case]:
    for graph, k in _sized(context):
        programs = [
            _count(graph, k, "lazymc", threads=1),
            *(p.on(graph, context.cache, k=k) for p in COUNTERS),
        ]
        threaded = _count(graph, k, TWO_THREADS, threads=2)
        yield Case(graph, programs, f"k_cliques_{k}", k, race=True, grows_with_k=True, threaded=threaded)


def _count_report(results: Results) -> Iterator[Block]:
    work, names = "Counting k-cliques", [peer.name for peer in COUNTERS]
    yield from compare(
        results,
        work,
        Comparison(f"{work}, where a peer finishes", "lazymc", names, Target(mean=5), peer_finished),
    )
    yield from thread_scaling(results, work)


def _read_and_count(k: int, algorithm: Any) -> Callable[[Path], int]:
    return functools.partial(lazymc.count_k_cliques, k=k, algorithm=algorithm, threads=1)


def _enumeration_cases(context: Context, algorithm: str) -> Iterator[Case]:
    """The peers' own timers count whole seconds, so both sides are timed with their reading."""
    for graph, k in _sized(context):
        setup = functools.partial(_read_and_count, k, algorithm)
        ours = calls.from_file(
            algorithm, setup, "edges.el", instance=graph, cache=context.cache, one_core=True
        )
        theirs = ENUMERATORS[algorithm][0].on(graph, context.cache, k=k)
        yield Case(graph, [ours, theirs], f"k_cliques_{k}", k, grows_with_k=True)


def _enumeration_report(results: Results, algorithm: str) -> Iterator[Block]:
    work, (peer, claimed) = f"Enumerating k-cliques with {algorithm}", ENUMERATORS[algorithm]
    comparison = Comparison(
        f"{work}, where the peer finishes", algorithm, [peer.name], Target(summed=claimed), peer_finished
    )
    yield from compare(results, work, comparison)


def _enumeration_suite(algorithm: str) -> Suite:
    return Suite(
        f"k-{algorithm}",
        f"{algorithm} beside {ENUMERATORS[algorithm][0].name}, reading included",
        functools.partial(_enumeration_cases, algorithm=algorithm),
        functools.partial(_enumeration_report, algorithm=algorithm),
    )


def _every_size(instance: Instance, name: str, threads: int | None) -> Program:
    def judge(counts: dict[int, int]) -> Finding:
        return peers.comparable_counts(counts[size] for size in sorted(counts) if size), {}

    return calls.call(name, instance, functools.partial(lazymc.clique_counts, threads=threads), judge)


def _sweep_cases(context: Context) -> Iterator[Case]:
    for graph in having(context.graphs, "k_cliques_"):
        omega = lazymc.max_clique(graph.load()).size  # the peer must be told the largest size
        programs = [
            _every_size(graph, "lazymc", 1),
            _every_size(graph, DEFAULT_CALL, None),
            peers.PIVOTSCALE_SWEEP.on(graph, context.cache, k=omega),
        ]
        yield Case(graph, programs, threaded=_every_size(graph, TWO_THREADS, 2))


def _sweep_report(results: Results) -> Iterator[Block]:
    work, name = "Counting cliques of every size", peers.PIVOTSCALE_SWEEP.name
    yield from compare(
        results,
        work,
        Comparison(f"{work}, where the peer finishes", "lazymc", [name], Target(mean=8), peer_finished),
    )
    yield from thread_scaling(results, work)


def _stream_cases(context: Context) -> Iterator[Case]:
    for graph in context.graphs:
        ours = calls.call("lazymc", graph, lambda g: calls.drain(lazymc.k_cliques(g, 5, threads=1)))
        yield Case(graph, [ours, calls.igraph_call(graph, lambda g: len(g.cliques(5, 5)))], "k_cliques_5", 5)


def _peaks(results: Results, work: str, target: str, limit: float, *, growth: bool) -> Iterator[Block]:
    memory = {
        case: (r.stats["idle_bytes"], r.stats["peak_bytes"]) for case, (r,) in results.finished("lazymc")
    }
    rows = [(case, *map(megabytes, sizes)) for case, sizes in memory.items()]
    yield Table(f"{work}: lazymc's memory", ("Case", "Before the call", "Peak"), rows)
    if memory:
        most = max(peak - idle * growth for idle, peak in memory.values())
        yield Verdict(f"{work}, memory", "", target, megabytes(most), met(most <= limit))


def _stream_report(results: Results) -> Iterator[Block]:
    work = "Listing 5-cliques in batches"
    yield from compare(results, work, Comparison(work, "lazymc", ["igraph"], Target(mean=20)))
    yield from _peaks(results, work, "grows by ≤ 50 MB", 50e6, growth=True)


def _sizes(communities: Collection[Collection[object]]) -> Finding:
    sizes = sorted(map(len, communities))
    return f"{len(sizes)} communities, {sum(sizes)} members, largest {max(sizes, default=0)}", {}


def _percolate(k: int, networkx: Any, graph: Any) -> list[Any]:
    return list(networkx.community.k_clique_communities(graph, k))


def _communities_cases(context: Context) -> Iterator[Case]:
    for graph in context.graphs:
        for k in (4, 6):
            ours = calls.call(
                "lazymc", graph, functools.partial(lazymc.k_clique_communities, k=k, threads=1), _sizes
            )
            yield Case(
                graph, [ours, calls.networkx_call(graph, functools.partial(_percolate, k), _sizes)], k=k
            )


def _communities_report(results: Results) -> Iterator[Block]:
    work = "Clique communities"
    yield from compare(results, work, Comparison(work, "lazymc", ["NetworkX"], Target(mean=100)))
    yield from _peaks(results, work, "peak ≤ 1 GB", 1e9, growth=False)


SUITES = [
    Suite(
        "k-count",
        "count_k_cliques beside the best of PivotScale, EBBkC and DDegCol",
        _count_cases,
        _count_report,
    ),
    Suite("k-sweep", "clique_counts beside PivotScale's sweep", _sweep_cases, _sweep_report),
    *map(_enumeration_suite, ENUMERATORS),
    Suite("k-stream", "listing 5-cliques beside igraph", _stream_cases, _stream_report),
    Suite("k-communities", "clique percolation beside NetworkX", _communities_cases, _communities_report),
]
