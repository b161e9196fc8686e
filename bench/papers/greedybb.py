"""San Segundo et al.: time and steps of the four pivot policies, on dense graphs and random ones."""

import functools
from collections.abc import Iterator

import lazymc
from lazymc.maximal import MaximalCliques

from bench.cases import Case, Context, Suite
from bench.instances import having
from bench.papers.graphs import gnp
from bench.programs import calls
from bench.records import Results
from bench.report.blocks import Block, Table, counter, geometric_mean, seconds
from bench.report.ratios import Comparison
from bench.timing import Finding

POLICIES = ("greedybb", "greedybb-tx", "greedybb-nx", "tomita")
GRID = {
    100: (0.6, 0.7, 0.8),
    300: (0.1, 0.3, 0.5),
    1000: (0.1, 0.2, 0.3),
    3000: (0.01, 0.1),
    10000: (0.003, 0.01),
}
QUICK_GRID = {100: (0.5, 0.7), 300: (0.1, 0.3), 1000: (0.1,)}


def _count_steps(graph: lazymc.Graph, algorithm: str) -> tuple[int, int]:
    counts = calls.answer(graph, MaximalCliques(algorithm=algorithm))
    return sum(counts.by_size), counts.steps


def _judge(found: tuple[int, int]) -> Finding:
    return str(found[0]), {"steps": found[1]}


def _cases(context: Context) -> Iterator[Case]:
    grid = [
        gnp(context, n, p)
        for n, densities in (QUICK_GRID if context.quick else GRID).items()
        for p in densities
    ]
    for graph in [*having(context.graphs, "maximal_cliques"), *grid]:
        programs = [
            calls.call(name, graph, functools.partial(_count_steps, algorithm=name), _judge)
            for name in POLICIES
        ]
        yield Case(graph, programs, "maximal_cliques")


def _report(results: Results) -> Iterator[Block]:
    rows = [
        (
            graph,
            next((f"{int(record.answer):,}" for record in case.values() if record.answer), ""),
            *(
                cell
                for name in POLICIES
                for cell in (seconds(case.get(name)), counter(case.get(name), "steps"))
            ),
        )
        for (graph, _), case in results.cases.items()
    ]
    header = ("Graph", "Cliques", *(cell for name in POLICIES for cell in (f"{name}, s", "Steps")))
    yield Table("Pivot policies, one thread", header, rows)
    summary = []
    for name in POLICIES[1:]:
        ratios = [ratio.value for ratio in Comparison("", "greedybb", [name]).counted(results)]
        steps = [
            ours.stats["steps"] / max(1, theirs.stats["steps"])
            for _, (ours, theirs) in results.finished("greedybb", name)
        ]
        faster = f"{sum(ratio > 1 for ratio in ratios)} of {len(ratios)}"
        summary.append((name, faster, geometric_mean(ratios), geometric_mean(filter(None, steps))))
    yield Table(
        "GreedyBB against each other policy",
        ("Policy", "GreedyBB faster on", "Mean speed-up", "GreedyBB's steps"),
        summary,
    )


SUITES = [Suite("greedybb", "the four pivot policies of the GreedyBB paper", _cases, _report, lambda _: [])]
