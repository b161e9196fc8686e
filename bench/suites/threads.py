"""The default number of threads beside one, for each kind of call, on an idle and on a busy machine."""

import contextlib
import functools
import os
import statistics
import subprocess
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path

import lazymc
from lazymc import Graph

from bench.cases import Case, Context, Program, Suite
from bench.inputs import cyclic_weights
from bench.instances import Instance
from bench.programs import calls
from bench.records import Record, Results
from bench.report.blocks import Block, Figure, Table, Verdict, met, number, times
from bench.report.ratios import DEFAULT_CALL, ONE_THREAD, TWO_THREADS
from bench.timing import Outcome

EIGHT_THREADS = "lazymc, 8 threads"
_THREADS = {DEFAULT_CALL: "", ONE_THREAD: "1", TWO_THREADS: "2", EIGHT_THREADS: "8"}
_PAUSE = 0.005
"""Before each call, as between the cells of a notebook: the other cores go idle."""
_NOTICEABLE = 0.001
"""A shorter call counts in the mean, and is too noisy to be the worst case."""
_LONG = 0.1
_SAMPLE = Path(__file__).parents[1] / "samples" / "planted.mtx"
"""To rehearse on, so that what a call imports on first use is not on the clock."""

_JOBS: dict[str, Callable[[Graph, Path], object]] = {
    "read": lambda graph, path: lazymc.read(path).num_edges,
    "maximum": lambda graph, path: lazymc.max_clique(graph).size,
    "weighted": lambda graph, path: lazymc.max_weight_clique(graph, cyclic_weights(graph)).weight,
    "maximal": lambda graph, path: sum(lazymc.count_maximal_cliques(graph).values()),
    "4-cliques": lambda graph, path: lazymc.count_k_cliques(graph, 4),
    "triangle stream": lambda graph, path: calls.drain(lazymc.k_cliques(graph, 3)),
}


def _program(name: str, instance: Instance, job: Callable[[Graph, Path], object]) -> Program:
    def settle(_: Graph) -> Graph:
        # Read here, so that the heap is this process's own. Copying a page that a fork shares interrupts
        # every other thread, which a notebook would never pay for.
        graph = lazymc.read(instance.path)
        job(Graph.from_edges([(0, 1), (1, 2)]), _SAMPLE)
        os.environ["LAZYMC_NUM_THREADS"] = _THREADS[name]
        time.sleep(_PAUSE)
        return graph

    return calls.call(name, instance, lambda graph: job(graph, instance.path), convert=settle)


@contextlib.contextmanager
def _every_core_busy() -> Iterator[None]:
    loops = [subprocess.Popen(["sh", "-c", "while :; do :; done"]) for _ in os.sched_getaffinity(0)]
    try:
        yield
    finally:
        for loop in loops:
            loop.kill()
            loop.wait()


def _under_load(program: Program) -> Program:
    def run(cap: float) -> Outcome:
        with _every_core_busy():
            return program.run(cap)

    return replace(program, run=run)


def _cases(context: Context, busy: bool) -> Iterator[Case]:
    names = (DEFAULT_CALL, ONE_THREAD) if busy else _THREADS
    for graph in context.graphs:
        for title, job in _JOBS.items():
            programs = [_program(name, graph, job) for name in names]
            subject = replace(graph, name=f"{graph.name}: {title}")
            yield Case(subject, [*map(_under_load, programs)] if busy else programs)


def _typical(record: Record) -> float:
    """The median: the best of several runs would hide the ones in which a thread came late."""
    return statistics.median(record.runs)


def _verdict(
    results: Results, work: str, pair: tuple[str, str], mean: float, worst: float, least: float = 0
) -> Iterator[Verdict]:
    """The speed-up of one program over another, on the cases where the other takes `least` seconds."""
    timed = {case: (_typical(ours), _typical(other)) for case, (ours, other) in results.finished(*pair)}
    speedups = {case: other / ours for case, (ours, other) in timed.items() if other >= least}
    noticeable = [case for case in speedups if max(timed[case]) > _NOTICEABLE]
    if not noticeable:
        return
    average, slowest = statistics.geometric_mean(speedups.values()), min(noticeable, key=speedups.__getitem__)
    short = sum(speedups[case] < worst for case in noticeable)
    measured = f"mean {times(average)} over {len(speedups)}, worst {times(speedups[slowest])} ({slowest})"
    figures = [
        Figure(case, speedups[case], "", timed[case][0], pair[1], timed[case][1]) for case in noticeable
    ]
    yield Verdict(
        work,
        pair[1],
        f"mean ≥ {mean:.3g}×, worst ≥ {worst:.3g}×",
        measured + f", {short} short" * bool(short),
        met(average >= mean and not short),
        figures if pair[1] == ONE_THREAD else (),
    )


def _report(results: Results, busy: bool) -> Iterator[Block]:
    names = [name for name in _THREADS if any(record.program == name for record in results)]
    rows = [(case, *(number(_typical(r), "s") for r in timed)) for case, timed in results.finished(*names)]
    yield Table("Threads", ("Case", *names), rows, "Times are medians, in seconds.")
    default = DEFAULT_CALL, ONE_THREAD
    if busy:
        yield from _verdict(results, "Default threads, every core busy", default, 1 / 1.15, 1 / 2)
        return
    yield from _verdict(results, "Default threads, idle machine", default, 1, 1 / 1.15)
    yield from _verdict(results, "Eight threads", (EIGHT_THREADS, TWO_THREADS), 1 / 1.3, 1 / 1.3)
    yield from _verdict(results, "Two threads, calls over 0.1 s", (TWO_THREADS, ONE_THREAD), 1.7, 1.7, _LONG)


SUITES = [
    Suite(name, about, functools.partial(_cases, busy=busy), functools.partial(_report, busy=busy))
    for name, about, busy in (
        ("threads-idle", "the default number of threads beside 1, 2 and 8", False),
        ("threads-busy", "the default beside one thread, while other processes keep every core busy", True),
    )
]
