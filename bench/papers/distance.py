"""McCreesh and Prosser: node counts beside Tables 1 to 5, and the random graphs of Figures 3 to 6."""

import functools
import os
import statistics
from collections import defaultdict
from collections.abc import Callable, Iterator

import lazymc

from bench.cases import Case, Context, Program, Suite
from bench.instances import Instance
from bench.papers.graphs import gnp, published
from bench.records import Record, Results
from bench.report.blocks import Block, Chart, Table, counter, seconds, times
from bench.suites.distance import DISTANCES, distance_clique
from bench.timing import Finding, Outcome, time_call

VARIANTS = {"unmodified": "nodes", "with domination": "nodes_with_domination"}
"""Each variant's column in the published tables."""
ORDERS = (50, 100, 150, 200)
PROBABILITIES = (*(n / 200 for n in range(1, 6)), *(n / 100 for n in range(3, 11)), 0.12, 0.15, 0.2, 0.3)
SAMPLES = 10


def _tables(name: str = "distance_tables") -> dict[tuple[str, int | None], dict[str, str]]:
    return {(row["graph"], int(row["k"])): row for row in published(name)}


def _node_cases(context: Context) -> Iterator[Case]:
    """Variants that the authors could not finish in an hour are left out."""
    tables = _tables()
    for graph in context.graphs:
        for k in DISTANCES:
            row = tables.get((graph.name, k), {})
            programs = [
                distance_clique(graph, k, name, algorithm="mcsa", domination=name != "unmodified", threads=1)
                for name, column in VARIANTS.items()
                if not row.get(column, "").startswith(">")
            ]
            if programs:
                yield Case(graph, programs, f"distance_{k}", k)


def _agreement(ours: int, theirs: int) -> str:
    """The tables round counts of a million or more to two digits."""
    if ours == theirs or (theirs >= 10**6 and float(f"{ours:.1e}") == theirs):
        return "equal"
    return "within 10%" if abs(ours - theirs) <= theirs / 10 else "further apart"


def _node_report(results: Results) -> Iterator[Block]:
    tables, rows = _tables(), []
    tally = {name: dict.fromkeys(("equal", "within 10%", "further apart", "capped"), 0) for name in VARIANTS}
    for key, case in results.cases.items():
        row: list[object] = [*key, next((r.answer for r in case.values() if r.ok), "")]
        for name, column in VARIANTS.items():
            record, theirs = case.get(name), tables.get(key, {}).get(column, "")
            row += [
                counter(record, "nodes"),
                f"{int(theirs):,}" if theirs.isdigit() else theirs,
                seconds(record),
            ]
            if record and theirs.isdigit():
                tally[name][_agreement(record.stats["nodes"], int(theirs)) if record.ok else "capped"] += 1
        rows.append(row)
    if results.cases.keys() & tables.keys():
        header = ("Variant", "Equal", "Within 10%", "Further apart", "Capped here")
        yield Table(
            "Agreement with the published node counts", header, [(n, *t.values()) for n, t in tally.items()]
        )
    columns = ("Nodes", "Published", "Seconds", "Nodes with domination", "Published", "Seconds")
    yield Table("Tables 1 to 4: MCSa on the power graph, one thread", ("Graph", "k", "Size", *columns), rows)


def _parallel_cases(context: Context) -> Iterator[Case]:
    """Of a folder with graphs of Table 5, only those. Rows that took over an hour there are left out."""
    table = _tables("distance_parallel")
    listed = [graph for graph in context.graphs if graph.chosen or (graph.name, 2) in table]
    for graph in listed or context.graphs:
        for k in DISTANCES:
            if not table.get((graph.name, k), {}).get("seconds", "").startswith(">"):
                programs = [
                    distance_clique(graph, k, name, algorithm="mcsa", threads=threads)
                    for name, threads in (("sequential", 1), ("parallel", len(os.sched_getaffinity(0))))
                ]
                yield Case(graph, programs, f"distance_{k}", k)


def _parallel_report(results: Results) -> Iterator[Block]:
    table, rows = _tables("distance_parallel"), []
    for key, case in results.cases.items():
        alone, shared, theirs = case.get("sequential"), case.get("parallel"), table.get(key)
        row: list[object] = [*key, next((record.answer for record in case.values() if record.ok), "")]
        for record, column in (alone, "nodes"), (shared, "parallel_nodes"):
            row += [counter(record, "nodes"), f"{int(theirs[column]):,}" if theirs else "", seconds(record)]
        gain = ""
        if alone and shared and shared.ok and alone.status in ("ok", "capped"):
            gain = times(alone.seconds / shared.seconds, "" if alone.ok else ">")
        claim = times(float(theirs["seconds"]) / float(theirs["parallel_seconds"])) if theirs else ""
        rows.append([*row, gain, claim])
    header = (
        *("Graph", "k", "Size", "Nodes", "Published nodes", "Seconds"),
        *("Parallel nodes", "Published parallel nodes", "Parallel seconds", "Speed-up", "Published speed-up"),
    )
    note = "The parallel runs use every core. The authors had 20."
    yield Table("Table 5: MCSa with domination, on one thread and in parallel", header, rows, note)


def _small_graphs(context: Context) -> list[Instance]:
    return [gnp(context, 100, 0.05), gnp(context, 500, 0.005)]


def _sample(n: int, p: float, k: int, samples: int) -> Program:
    """The paper's algorithm without domination. The default solver checks each answer, off the clock."""

    def graphs() -> list[lazymc.Graph]:
        return [lazymc.generate.gnp(n, p, seed=seed) for seed in range(samples)]

    def prepare() -> Callable[[], list[lazymc.CliqueResult]]:
        solve = functools.partial(
            lazymc.max_distance_clique, distance=k, algorithm="mcsa", domination=False, threads=1
        )
        drawn = graphs()
        return lambda: [solve(graph) for graph in drawn]

    def judge(found: list[lazymc.CliqueResult]) -> Finding:
        sizes = [result.size for result in found]
        if sizes != [lazymc.max_distance_clique(graph, k, threads=1).size for graph in graphs()]:
            raise ValueError("the two algorithms disagree")
        nodes = statistics.fmean(result.stats.nodes for result in found)
        return str(sum(sizes)), {
            "n": n,
            "p": p,
            "samples": samples,
            "size": statistics.fmean(sizes),
            "nodes": nodes,
        }

    def run(cap: float) -> Outcome:
        return time_call(prepare, judge, cap)

    return Program("mcsa", run)


def _random_cases(context: Context) -> Iterator[Case]:
    samples = 2 if context.quick else SAMPLES
    for n, k in [*((n, 2) for n in ORDERS), (200, 3), (200, 4)]:
        for p in PROBABILITIES[:: 2 if context.quick else 1]:
            yield Case(f"{samples} of G({n}, {p})", [_sample(n, p, k, samples)], k=k)


def _curves(
    records: list[Record], value: str, name: Callable[[Record], str]
) -> dict[str, dict[float, float]]:
    curves: dict[str, dict[float, float]] = defaultdict(dict)
    for record in records:
        curves[name(record)][record.stats["p"]] = record.stats[value]
    return curves


def _random_report(results: Results) -> Iterator[Block]:
    done = sorted((record for record in results if record.ok), key=lambda record: record.stats["samples"])
    by_k = [r for r in done if r.stats["n"] == 200], lambda r: f"k = {r.k}"
    by_n = [r for r in done if r.k == 2], lambda r: f"n = {r.stats['n']}"
    for title, (records, name), value in (
        ("Figure 3: distance clique size in G(200, p)", by_k, "size"),
        ("Figure 4: search nodes in G(200, p)", by_k, "nodes"),
        ("Figure 5: distance-2 clique size in G(n, p)", by_n, "size"),
        ("Figure 6: search nodes at distance 2 in G(n, p)", by_n, "nodes"),
    ):
        yield Chart(title, "lines", _curves(records, value, name), f"mean {value}", "p", log=value == "nodes")
    peaks = {(r.stats["n"], r.k): r.stats for r in sorted(done, key=lambda record: record.stats["nodes"])}
    rows = [(n, k, s["p"], f"{s['nodes']:,.0f}", s["samples"]) for (n, k), s in sorted(peaks.items())]
    capped = [f"{r.graph} at k = {r.k}" for r in results if r.status == "capped"]
    note = f"Capped, and so left out: {'; '.join(capped)}." if capped else ""
    yield Table("The hardest edge probability", ("n", "k", "p", "Mean nodes", "Samples"), rows, note)


SUITES = [
    Suite("distance-nodes", "McCreesh and Prosser's Tables 1 to 4", _node_cases, _node_report, _small_graphs),
    Suite("distance-parallel", "their Table 5", _parallel_cases, _parallel_report, _small_graphs),
    Suite(
        "distance-random",
        "their Figures 3 to 6, on random graphs",
        _random_cases,
        _random_report,
        lambda _: [],
    ),
]
