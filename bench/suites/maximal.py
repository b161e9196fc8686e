"""Counting, iterating and writing maximal cliques."""

import os
from collections.abc import Callable, Iterator
from pathlib import Path

import lazymc
import lazymc.cli

from bench.cases import Case, Context, Program, Suite
from bench.instances import Instance, having
from bench.programs import calls, peers
from bench.records import Results
from bench.report.blocks import Block
from bench.report.ratios import DEFAULT_CALL, TWO_THREADS, Comparison, Target, compare, thread_scaling

QUESTION = "maximal_cliques"


def _count(instance: Instance, name: str, threads: int | None) -> Program:
    return calls.call(
        name, instance, lambda g: sum(lazymc.count_maximal_cliques(g, threads=threads).values())
    )


def _counting(instance: Instance, *rivals: Program) -> Case:
    programs = [_count(instance, "lazymc", 1), _count(instance, DEFAULT_CALL, None), *rivals]
    return Case(instance, programs, QUESTION, race=len(rivals) > 1, threaded=_count(instance, TWO_THREADS, 2))


def _dense_cases(context: Context) -> Iterator[Case]:
    for graph in having(context.graphs, QUESTION):
        yield _counting(graph, peers.GREEDYBB.on(graph, context.cache))


def _dense_report(results: Results) -> Iterator[Block]:
    work = "Counting maximal cliques, dense"
    yield from compare(results, work, Comparison(work, "lazymc", ["GreedyBB"], Target(mean=2)))
    yield from thread_scaling(results, work)


def _sparse_cases(context: Context) -> Iterator[Case]:
    for graph in having(context.graphs, QUESTION):
        yield _counting(
            graph, peers.QUICK_CLIQUES.on(graph, context.cache), calls.networkit_maximal_cliques(graph)
        )


def _sparse_report(results: Results) -> Iterator[Block]:
    work = "Counting maximal cliques, sparse"
    yield from compare(
        results, work, Comparison(work, "lazymc", ["quick-cliques", "NetworKit"], Target(mean=6))
    )
    yield from thread_scaling(results, work)


def _stream_cases(context: Context) -> Iterator[Case]:
    for graph in having(context.graphs, QUESTION):
        programs = [
            calls.call("lazymc", graph, lambda g: calls.length(lazymc.maximal_cliques(g, threads=1))),
            calls.igraph_call(graph, lambda g: calls.length(g.maximal_cliques())),
            calls.networkx_call(graph, lambda nx, g: calls.length(nx.find_cliques(g))),
        ]
        yield Case(graph, programs, QUESTION)


def _stream_report(results: Results) -> Iterator[Block]:
    work = "Iterating maximal cliques in Python"
    yield from compare(
        results,
        work,
        Comparison(work, "lazymc", ["igraph"], Target(mean=4)),
        Comparison(work, "lazymc", ["NetworkX"], Target(mean=20)),
    )


def _command() -> Callable[[Path], None]:
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)

    def write(path: Path) -> None:
        if code := lazymc.cli.main(["maximal", str(path), "--threads", "1", "--quiet"]):
            raise ValueError(f"exit code {code}")

    return write


def _batches() -> Callable[[Path], int]:
    return lambda path: calls.drain(lazymc.maximal_cliques(path, threads=1))


def _write_cases(context: Context) -> Iterator[Case]:
    """Both sides read the file, since the command must. Neither pays for starting the interpreter."""
    for graph in having(context.graphs, QUESTION):
        programs = [
            calls.from_file(name, setup, "graph.mtx", instance=graph, cache=context.cache)
            for name, setup in (("command", _command), ("batches()", _batches))
        ]
        yield Case(graph, programs, QUESTION)


def _write_report(results: Results) -> Iterator[Block]:
    work = "Writing maximal cliques to the null device"
    yield from compare(results, work, Comparison(work, "command", ["batches()"], Target(mean=0.5)))


SUITES = [
    Suite("maximal-dense", "counting maximal cliques beside GreedyBB", _dense_cases, _dense_report),
    Suite("maximal-sparse", "the same beside quick-cliques and NetworKit", _sparse_cases, _sparse_report),
    Suite("maximal-stream", "iterating them beside igraph and NetworkX", _stream_cases, _stream_report),
    Suite(
        "maximal-write", "the command writing them, against draining batches()", _write_cases, _write_report
    ),
]
