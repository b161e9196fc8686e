"""Pattabiraman et al.: times, pruning counts and the heuristic's quality, beside the default solver."""

import functools
from collections.abc import Iterator

import lazymc

from bench.cases import Case, Context, Suite
from bench.instances import Instance
from bench.papers.graphs import gnp, rmat_families
from bench.programs import calls
from bench.programs.ablations import ablation
from bench.records import Results
from bench.report.ablations import ablation_blocks
from bench.report.blocks import Block, Table, counter, number, seconds

BASELINE = "carraghan-pardalos"
EXACT = (BASELINE, "pattabiraman", "lazymc")
PRUNINGS = {f"P{rule}": f"pruning_{rule}" for rule in range(1, 6)}


def _graphs(context: Context) -> list[Instance]:
    return [*rmat_families(context), gnp(context, 100, 0.5)]


def _cases(context: Context) -> Iterator[Case]:
    heuristic = functools.partial(lazymc.heuristic_clique, method="pattabiraman", threads=1)
    for graph in context.graphs:
        programs = ablation(graph, "pattabiraman", {BASELINE: BASELINE}, algorithm="pattabiraman")
        programs.append(calls.max_clique(graph))
        programs.append(calls.call("heuristic", graph, heuristic, calls.clique_judge(graph, exact=False)))
        yield Case(graph, programs, "max_clique")


def _report(results: Results) -> Iterator[Block]:
    rows = [
        (
            graph,
            counter(case.get("lazymc"), "size"),
            *(seconds(case.get(name)) for name in EXACT),
            *(counter(case.get("pattabiraman"), field) for field in PRUNINGS.values()),
            counter(case.get("heuristic"), "size"),
            seconds(case.get("heuristic")),
        )
        for (graph, _), case in results.cases.items()
    ]
    header = ("Graph", "ω", *(f"{name}, s" for name in EXACT), *PRUNINGS, "Heuristic size", "Heuristic, s")
    yield Table("Times and pruning counts, one thread", header, rows)
    yield from ablation_blocks(results, "Without the prunings", "Pattabiraman", "pattabiraman", [BASELINE])
    quality = [
        found.stats["size"] / max(1, best.stats["size"])
        for _, (found, best) in results.finished("heuristic", "lazymc")
    ]
    summary = [("heuristic", len(quality), quality.count(1), number(min(quality)))] if quality else []
    yield Table("The heuristic", ("Program", "Graphs", "Optimal on", "Worst size over ω"), summary)


SUITES = [Suite("pattabiraman", "the tables of Pattabiraman et al.", _cases, _report, _graphs)]
