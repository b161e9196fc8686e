"""What checkpoints cost, and what a cluster gains."""

import functools
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import lazymc
from lazymc._run.pieces import SimulatedCluster

from bench.cases import Case, Context, Suite
from bench.programs import calls
from bench.records import Results
from bench.report.blocks import Block, Chart, Table, Verdict, met, number, seconds, times
from bench.report.ratios import ONE_THREAD, Ratio
from bench.timing import Finding

CHAIN = "chain of 2 s runs"
DASK = "2 Dask workers"
LONG_JOB = 30
SIMULATED_WORKERS = (16, 64, 256, 1024)
LATENCY = 0.01


def _checkpointed(graph: lazymc.Graph, time_limit: float | None) -> lazymc.CliqueResult:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "search.json")
        while not (
            result := lazymc.max_clique(graph, threads=1, time_limit=time_limit, checkpoint=path)
        ).optimal:
            pass
        return result


def _checkpoint_cases(context: Context) -> Iterator[Case]:
    for graph in context.graphs:
        saving = [
            calls.call(
                name, graph, functools.partial(_checkpointed, time_limit=limit), calls.clique_judge(graph)
            )
            for name, limit in (("checkpointed", None), (CHAIN, 2.0))
        ]
        yield Case(graph, [calls.max_clique(graph, "plain"), *saving], "max_clique")


def _checkpoint_report(results: Results) -> Iterator[Block]:
    finished = dict(results.finished("plain", "checkpointed", CHAIN))
    rows = [(case, *map(seconds, found)) for case, found in finished.items()]
    yield Table(
        "Checkpoints, one thread",
        ("Graph", "Plain", "Checkpointed", "Chain of 2 s runs"),
        rows,
        "Times are in seconds.",
    )
    for case, (plain, saved, chain) in finished.items():
        overhead, cost = saved.seconds / plain.seconds - 1, chain.seconds / plain.seconds
        saving, chaining = ([Ratio(case, record, plain).figure()] for record in (saved, chain))
        yield Verdict(
            f"Checkpointing, {case}",
            "no checkpoint",
            "< +3%",
            f"{overhead:+.1%}",
            met(overhead < 0.03),
            saving,
        )
        yield Verdict(f"A {CHAIN}, {case}", "one run", "time ≤ 1.5×", times(cost), met(cost <= 1.5), chaining)


def _count(graph: lazymc.Graph, executor: Any = None) -> int:
    """The job for clusters. Its total work is fixed, so no speed-up is the luck of an early incumbent."""
    return sum(lazymc.count_maximal_cliques(graph, threads=1, executor=executor).values())


def _with_cluster(graph: lazymc.Graph) -> tuple[lazymc.Graph, Any]:
    """The cluster listens on loopback, and ends with the process group of the run."""
    import distributed

    dask: Any = distributed
    cluster = dask.LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None)
    return graph, dask.Client(cluster)


def _cluster_cases(context: Context) -> Iterator[Case]:
    for graph in context.graphs:
        spread = calls.call(DASK, graph, lambda both: _count(*both), convert=_with_cluster)
        yield Case(graph, [calls.call("1 thread", graph, _count), spread], "maximal_cliques")


def _cluster_report(results: Results) -> Iterator[Block]:
    finished = dict(results.finished("1 thread", DASK))
    rows = [(case, seconds(a), seconds(b), times(a.seconds / b.seconds)) for case, (a, b) in finished.items()]
    yield Table(
        "Counting maximal cliques with Dask",
        ("Graph", "1 thread", DASK, "Speed-up"),
        rows,
        "Times are in seconds.",
    )
    for case, (alone, spread) in finished.items():
        speedup = alone.seconds / spread.seconds
        status = met(speedup >= 1.6) + f" (on a job under {LONG_JOB} s)" * (alone.seconds < LONG_JOB)
        figures = [Ratio(case, spread, alone).figure()]
        yield Verdict(f"{DASK}, {case}", ONE_THREAD, "≥ 1.6×", times(speedup), status, figures)


def _simulate(graph: lazymc.Graph, workers: int) -> Finding:
    cluster = SimulatedCluster(workers, LATENCY)
    count = _count(graph, cluster)
    return str(count), {
        "workers": workers,
        "simulated_seconds": cluster.seconds,
        "pieces": len(cluster.piece_times),
    }


def _simulation_cases(context: Context) -> Iterator[Case]:
    for graph in context.graphs:
        simulated = [
            calls.call(
                f"{workers} simulated",
                graph,
                functools.partial(_simulate, workers=workers),
                lambda found: found,
            )
            for workers in SIMULATED_WORKERS
        ]
        yield Case(graph, [calls.call("1 thread", graph, _count), *simulated], "maximal_cliques")


def _simulation_report(results: Results) -> Iterator[Block]:
    rows, curves = [], dict[str, dict[float, float]]()
    for workers in SIMULATED_WORKERS:
        for case, (alone, record) in results.finished("1 thread", f"{workers} simulated"):
            taken = record.stats["simulated_seconds"]
            if taken:
                speedup = curves.setdefault(case, {})[workers] = alone.seconds / taken
                rows.append(
                    (
                        case,
                        seconds(alone),
                        workers,
                        record.stats["pieces"],
                        number(taken, "s"),
                        times(speedup),
                    )
                )
    title = "Simulated speed-up on a cluster"
    header = ("Graph", "1 thread, s", "Workers", "Tasks", "Simulated s", "Simulated speed-up")
    note = (
        f"A simulation, from tasks measured on one core and {LATENCY * 1000:g} ms of latency for each. "
        "Planning, sending the graph and the dealer's own time are left out."
    )
    yield Table(title, header, rows, note)
    yield Chart(title, "lines", curves, "simulated speed-up over one thread", "workers", log=True)


SUITES = [
    Suite(
        "checkpoint",
        "the cost of checkpoints, and of a chain of short runs",
        _checkpoint_cases,
        _checkpoint_report,
    ),
    Suite("cluster", "two Dask workers against one thread", _cluster_cases, _cluster_report),
    Suite(
        "simulation",
        "16 to 1,024 workers, simulated from measured tasks",
        _simulation_cases,
        _simulation_report,
    ),
]
