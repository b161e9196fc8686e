"""Maximum clique beside the best solvers for sparse, large and dense graphs; memory; small calls."""

import json
from collections.abc import Iterator
from typing import Any

import lazymc

from bench.cases import Case, Context, Program, Suite
from bench.instances import Instance, generated
from bench.programs import calls, peers, scripts
from bench.records import Results
from bench.report.blocks import Block, Table, Verdict, megabytes, met, number, times
from bench.report.ratios import DEFAULT_CALL, TWO_THREADS, Comparison, Target, compare, thread_scaling

DENSE_PEERS = (peers.CLISAT_DEGREE, peers.GLASGOW, peers.MOMC, peers.CLISAT_COLOUR, peers.MC_BRB)
SAME_FAMILY = (("rmat-sd2-18", "rmat-sd2-21"), ("social-100k", "social-1m"))
CALLS = 10_000


def _ours(graph: Instance) -> list[Program]:
    return [calls.max_clique(graph), calls.max_clique(graph, DEFAULT_CALL, threads=None)]


def _sparse_cases(context: Context) -> Iterator[Case]:
    """By the command: in a forked child, copying the parent's pages would be a third of so short a call."""
    for graph in context.graphs:
        ours = [scripts.command("lazymc", graph, "--threads", "1"), scripts.command(DEFAULT_CALL, graph)]
        rivals = [peer.on(graph, context.cache) for peer in (peers.MC_BRB, peers.AUTHORS_LAZYMC)]
        threaded = scripts.command(TWO_THREADS, graph, "--threads", "2")
        yield Case(graph, [*ours, *rivals], "max_clique", threaded=threaded)


def _dense_cases(context: Context) -> Iterator[Case]:
    for graph in context.graphs:
        programs = [*_ours(graph), *(peer.on(graph, context.cache) for peer in DENSE_PEERS)]
        threaded = calls.max_clique(graph, TWO_THREADS, threads=2)
        yield Case(graph, programs, "max_clique", race=True, threaded=threaded)


def _sparse_report(results: Results) -> Iterator[Block]:
    work = "Maximum clique, sparse"
    yield from compare(
        results,
        work,
        Comparison(work, "lazymc", ["MC-BRB"], Target(mean=3, worst=1)),
        Comparison(f"{work}, default call", DEFAULT_CALL, ["MC-BRB"], Target(mean=7, worst=1)),
        Comparison(work, "lazymc", [peers.AUTHORS_LAZYMC.name], Target(worst=1)),
    )
    yield from thread_scaling(results, work, limit_work=True)


def _dense_report(results: Results) -> Iterator[Block]:
    work, names = "Maximum clique, dense", [peer.name for peer in DENSE_PEERS]
    yield from compare(results, work, Comparison(work, "lazymc", names, Target(mean=2, worst=0.5)))
    yield from thread_scaling(results, work, limit_work=True)


def _large_cases(context: Context) -> Iterator[Case]:
    for graph in context.graphs:
        ours = [*_ours(graph), calls.max_clique(graph, TWO_THREADS, threads=2)]
        yield Case(graph, [*ours, peers.MC_BRB.on(graph, context.cache)], "max_clique")


def _large_report(results: Results) -> Iterator[Block]:
    work = "Maximum clique, large"
    yield from compare(
        results,
        work,
        Comparison(work, "lazymc", ["MC-BRB"], Target(mean=3, worst=1)),
        Comparison(f"{work}, two threads", TWO_THREADS, ["MC-BRB"], Target(mean=5, worst=1)),
    )
    yield from thread_scaling(results, work, limit_work=True)


def _others_cases(context: Context) -> Iterator[Case]:
    for graph in context.graphs:
        igraph = calls.igraph_call(graph, lambda g: g.clique_number())
        yield Case(graph, [calls.max_clique(graph), peers.PMC.on(graph, context.cache), igraph], "max_clique")


def _others_report(results: Results) -> Iterator[Block]:
    work = "Maximum clique, sparse"
    yield from compare(
        results, f"{work}: PMC and igraph", *(Comparison(work, "lazymc", [p]) for p in ("PMC", "igraph"))
    )


def _memory_cases(context: Context) -> Iterator[Case]:
    for graph in context.graphs:
        yield Case(graph, [scripts.measured("lazymc", graph, "lazymc.max_clique(graph).size")], "max_clique")


def _memory_report(results: Results) -> Iterator[Block]:
    records = {name: record for name, (record,) in results.finished("lazymc")}
    peak = {name: record.stats["peak_bytes"] for name, record in records.items()}
    edges = {name: max(1, record.stats["edges"]) for name, record in records.items()}
    csr = {name: 8 * (r.stats["vertices"] + 1) + 8 * r.stats["edges"] for name, r in records.items()}
    share = {name: peak[name] / (3 * csr[name] + 100e6) for name in records}
    space = {name: peak[name] / edges[name] for name in records}
    time = {name: 1e9 * record.seconds / edges[name] for name, record in records.items()}
    header = ("Graph", "CSR", "Peak", "Of 3 × CSR + 100 MB", "Bytes an edge", "Solve, ns an edge")
    rows = [
        (
            name,
            megabytes(csr[name]),
            megabytes(peak[name]),
            f"{share[name]:.0%}",
            number(space[name]),
            number(time[name]),
        )
        for name in records
    ]
    yield Table("Peak memory, reading included, on every core", header, rows)
    if records:
        worst = max(share, key=share.__getitem__)
        measured = f"up to {share[worst]:.0%} of that ({worst})"
        yield Verdict("Peak memory", "the graph's CSR", "≤ 3× + 100 MB", measured, met(share[worst] <= 1))
    for small, large in SAME_FAMILY:
        if small in records and large in records:
            memory, slower = space[large] / space[small], time[large] / time[small]
            measured = f"memory {times(memory)}, time {times(slower)}"
            yield Verdict(
                f"{large}, an edge",
                small,
                "memory ≤ 1×, time ≤ 2×",
                measured,
                met(memory <= 1 and slower <= 2),
            )


def _small_graph(context: Context) -> list[Instance]:
    return [generated(context.cache, "gnp-200-0.1", lambda: lazymc.generate.gnp(200, 0.1, seed=1))]


def _calls_cases(context: Context) -> Iterator[Case]:
    rounds = range(100 if context.quick else CALLS)

    def ours(graph: lazymc.Graph) -> int:
        return max(lazymc.max_clique(graph).size for _ in rounds)

    def theirs(graph: Any) -> int:
        return max(int(graph.clique_number()) for _ in rounds)

    for graph in context.graphs:
        yield Case(graph, [calls.call("lazymc", graph, ours), calls.igraph_call(graph, theirs)], "max_clique")


def _calls_report(results: Results) -> Iterator[Block]:
    work = "Repeated calls on a small graph"
    yield from compare(results, work, Comparison(work, "lazymc", ["igraph"], Target(worst=3)))


def _startup_cases(context: Context) -> Iterator[Case]:
    for graph in context.graphs:
        command = ["-m", "lazymc", str(graph.path), "--json"]
        ours = scripts.best_of_many(
            "lazymc", command, lambda output: json.loads(output)["optimal"], peer=False
        )
        numpy = scripts.best_of_many(
            "import numpy", ["-c", "import numpy"], lambda output: not output, peer=True
        )
        yield Case(graph, [ours, numpy])


def _startup_report(results: Results) -> Iterator[Block]:
    work = "The command on a tiny file"
    yield from compare(results, work, Comparison(work, "lazymc", ["import numpy"], Target(worst=1 / 1.6)))


SUITES = [
    Suite(
        "sparse",
        "maximum clique beside MC-BRB and the LazyMC paper's program",
        _sparse_cases,
        _sparse_report,
    ),
    Suite("large", "the same on one and two threads, for large graphs", _large_cases, _large_report),
    Suite(
        "dense",
        "maximum clique beside the best of CliSAT, Glasgow, MoMC and MC-BRB",
        _dense_cases,
        _dense_report,
    ),
    Suite("sparse-others", "maximum clique beside PMC and igraph", _others_cases, _others_report),
    Suite("memory", "peak memory against the graph's size", _memory_cases, _memory_report),
    Suite(
        "calls", f"{CALLS:,} calls on a small graph beside igraph", _calls_cases, _calls_report, _small_graph
    ),
    Suite("startup", "the command beside importing NumPy", _startup_cases, _startup_report, _small_graph),
]
