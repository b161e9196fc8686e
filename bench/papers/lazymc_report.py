"""LazyMC's Tables I to III and Figures 1 to 7, from the records of lazymc_paper.py."""

import statistics
from collections.abc import Iterator, Mapping
from dataclasses import replace

from bench.papers.graphs import published
from bench.records import Record, Results
from bench.report.ablations import ablation_blocks
from bench.report.blocks import Block, Chart, Table, counter, number, seconds, times
from bench.report.ratios import Comparison


def phi(value: float) -> str:
    return f"φ = {value:g}"


PHIS = (0.3, 0.5, 0.7, 0.9, 1.0)
"""Those that are tried beside the preset's."""
BASELINE = "preset"
"""On every core."""
ABLATED = "preset, ablation"
"""On one thread, in alternation with the settings of Figures 4 to 6."""
PROPERTIES = "properties"
PREPOPULATE_ALL, PREPOPULATE_NONE = "prepopulate all", "prepopulate none"
NO_EARLY_EXIT, NO_SECOND_EXIT = "no early exits", "no second exit"
PUBLISHED_MEDIANS = {"PMC": 3.12, "dOmega-LS": 7.40, "dOmega-BS": 5.08, "MC-BRB": 2.35}
PHASES = {
    "degree heuristic": "degree_heuristic_seconds",
    "k-core": "core_seconds",
    "sort": "sort_seconds",
    "prepopulation": "prepopulate_seconds",
    "coreness heuristic": "coreness_heuristic_seconds",
    "systematic search": "search_seconds",
}
WORK = {
    "filters": "filter_work_seconds",
    "colouring": "colouring_work_seconds",
    "vertex cover": "cover_work_seconds",
}
FILTERS = {"Coreness": "coreness_survivors"} | {
    f"Filter {step}": f"filter_{step}_survivors" for step in (1, 2, 3)
}


def blocks(results: Results) -> Iterator[Block]:
    results = _with_preset(results)
    yield _graphs(results)
    yield from _overall(results)
    yield _filters(results)
    yield from _zones(results)
    yield from _shares(results, "Figure 2: time by phase", PHASES)
    yield from _shares(results, "Figure 3: work in the systematic search", WORK)
    for title, settings in (
        ("Figure 4: prepopulation", [PREPOPULATE_ALL, PREPOPULATE_NONE]),
        ("Figure 5: early exits", [NO_EARLY_EXIT, NO_SECOND_EXIT]),
        ("Figure 6: the density threshold", [phi(value) for value in PHIS]),
    ):
        yield from ablation_blocks(results, title, "LazyMC", ABLATED, settings)
    yield from _threads(results)
    yield _beside_the_paper(results)


def _with_preset(results: Results) -> Results:
    """The records of release 0.1.0 have its preset under that preset's φ."""
    old = [case[phi(0.5)] for case in results.cases.values() if phi(0.5) in case and BASELINE not in case]
    return Results([*results, *(replace(r, program=name) for r in old for name in (BASELINE, ABLATED))])


def _graphs(results: Results) -> Table:
    rows = []
    for graph, (record,) in results.finished(PROPERTIES):
        run = results.cases[graph, None].get(ABLATED)
        facts = [counter(record, name) for name in ("vertices", "edges", "max_degree", "degeneracy", "size")]
        gap = record.stats["degeneracy"] + 1 - record.stats["size"]
        rows.append(
            (
                graph,
                *facts,
                gap,
                counter(run, "degree_heuristic_size"),
                counter(run, "coreness_heuristic_size"),
            )
        )
    header = (
        "Graph",
        "Vertices",
        "Edges",
        "Δ",
        "Degeneracy",
        "ω",
        "Gap",
        "Degree heuristic",
        "Coreness heuristic",
    )
    return Table("Table I: the graphs", header, rows, "Each edge is counted once; the paper counts it twice.")


def _deviation(record: Record | None) -> str:
    if record is None or not record.ok or len(record.runs) < 2:
        return ""
    return f"{statistics.stdev(record.runs) / statistics.fmean(record.runs):.0%}"


def _overall(results: Results) -> Iterator[Table]:
    programs = (*PUBLISHED_MEDIANS, BASELINE)
    rows = [
        (
            graph,
            *(cell for name in programs for cell in (seconds(case.get(name)), _deviation(case.get(name)))),
        )
        for (graph, _), case in results.cases.items()
    ]
    header = ("Graph", *(cell for name in programs for cell in (name, f"{name} dev.")))
    yield Table(
        "Table II: seconds, on every core",
        header,
        rows,
        "Dev. is the repeats' standard deviation over their mean.",
    )
    medians = []
    for peer, claimed in PUBLISHED_MEDIANS.items():
        ratios = Comparison("", BASELINE, [peer]).ratios(results).values()
        values = [ratio.value for ratio in ratios]
        median = times(statistics.median(values)) if values else "missing"
        counts = len(values), sum(value < 1 for value in values), sum(bool(ratio.sign) for ratio in ratios)
        medians.append((peer, times(claimed), median, *counts))
    header = ("Peer", "Published, 128 threads", "Here", "Graphs", "Slower on", "Capped")
    yield Table("Table II: median speed-up", header, medians, "A capped run enters the median at its cap.")


def _filters(results: Results) -> Table:
    rows = [
        (
            graph,
            *(
                number(1000 * run.stats[name] / max(1, facts.stats["vertices"]), "per thousand")
                for name in FILTERS.values()
            ),
        )
        for graph, (facts, run) in results.finished(PROPERTIES, ABLATED)
    ]
    return Table(
        "Table III: neighbourhoods left after each filter, per thousand vertices", ("Graph", *FILTERS), rows
    )


def _percentages(title: str, series: Mapping[str, Mapping[str, float]]) -> Table:
    graphs = next(iter(series.values()))
    return Table(
        title, ("Graph", *series), [(g, *(f"{values[g]:.1f}%" for values in series.values())) for g in graphs]
    )


def _zones(results: Results) -> Iterator[Block]:
    title = "Figure 1: the must and may subgraphs"
    series = {
        f"{zone} {part}": {
            graph: 100 * record.stats[f"{zone}_{part}"] / max(1, record.stats[part])
            for graph, (record,) in results.finished(PROPERTIES)
        }
        for part, zones in (("vertices", ("must", "may")), ("edges", ("must", "may", "attached")))
        for zone in zones
    }
    yield Chart(title, "dots", series, "% of the graph")
    yield _percentages(title, series)


def _total(record: Record, parts: Mapping[str, str]) -> float:
    return float(sum(record.stats[field] for field in parts.values()))


def _shares(results: Results, title: str, parts: Mapping[str, str]) -> Iterator[Block]:
    runs = {graph: run for graph, (run,) in results.finished(BASELINE) if _total(run, parts)}
    series = {
        part: {graph: 100 * run.stats[field] / _total(run, parts) for graph, run in runs.items()}
        for part, field in parts.items()
    }
    yield Chart(title, "stack", series, "% of the time")
    yield _percentages(title, series)


def _threads(results: Results) -> Iterator[Block]:
    rows, speedups, work = [], dict[str, dict[str, float]](), dict[str, dict[str, float]]()
    for (graph, _), case in results.cases.items():
        same = [r for name, r in case.items() if r.ok and (name == BASELINE or name.startswith("threads = "))]
        runs = {r.stats["threads"]: r for r in sorted(same, key=lambda record: record.stats["threads"])}
        for threads, run in runs.items() if 1 in runs else ():
            speedup, alone = runs[1].seconds / run.seconds, _total(runs[1], WORK)
            growth = _total(run, WORK) / alone if alone else None
            phases = (number(1000 * run.stats[field], "ms") for field in PHASES.values())
            rows.append((graph, threads, *phases, times(speedup), times(growth) if growth else ""))
            if threads > 1:
                speedups.setdefault(f"speed-up, {threads} threads", {})[graph] = speedup
            if threads > 1 and growth:
                work.setdefault(f"search work, {threads} threads", {})[graph] = growth
    title = "Figure 7: threads against work"
    yield Chart(title, "dots", speedups | work, "over one thread", log=True, reference=1)
    note = "Phases are in milliseconds. Work is the time of the systematic search, summed over the threads."
    yield Table(title, ("Graph", "Threads", *PHASES, "Speed-up", "Work"), rows, note)


def _beside_the_paper(results: Results) -> Table:
    rows = []
    for row in published("lazymc_graphs"):
        case, source = results.cases.get((row["graph"], None), {}), row.pop("source")
        ours = case.get(BASELINE)
        rows.append(
            (*row.values(), counter(ours, "size"), seconds(ours), seconds(case.get("MC-BRB")), source)
        )
    header = ("Graph", "Vertices", "Arcs", "Degeneracy", "ω", *PUBLISHED_MEDIANS, "LazyMC")
    note = (
        "Published seconds, with 128 threads for PMC and LazyMC. "
        "The columns marked here fill for a file named after the graph."
    )
    return Table(
        "The paper's graphs", (*header, "ω here", "LazyMC here", "MC-BRB here", "Source"), rows, note
    )
