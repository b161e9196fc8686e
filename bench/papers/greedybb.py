"""San Segundo et al.: time and steps of the four pivot policies, on dense graphs and random ones."""

from collections.abc import Iterator

from bench.cases import Case, Context, Suite
from bench.instances import having
from bench.papers.graphs import gnp
from bench.programs.ablations import ablation
from bench.records import Results
from bench.report.ablations import ablation_blocks
from bench.report.blocks import Block, Table, counter, geometric_mean, seconds

POLICIES = ("greedybb", "greedybb-tx", "greedybb-nx", "tomita")
GRID = {
    100: (0.6, 0.7, 0.8),
    300: (0.1, 0.3, 0.5),
    1000: (0.1, 0.2, 0.3),
    3000: (0.01, 0.1),
    10000: (0.003, 0.01),
}
QUICK_GRID = {100: (0.5, 0.7), 300: (0.1, 0.3), 1000: (0.1,)}


def _cases(context: Context) -> Iterator[Case]:
    grid = [
        gnp(context, n, p)
        for n, densities in (QUICK_GRID if context.quick else GRID).items()
        for p in densities
    ]
    for graph in [*having(context.graphs, "maximal_cliques"), *grid]:
        programs = ablation(graph, "greedybb", {name: name for name in POLICIES[1:]}, algorithm="greedybb")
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
    header = ("Graph", "Cliques", *(cell for name in POLICIES for cell in (f"{name}, s", f"{name}, steps")))
    yield Table("Pivot policies, one thread", header, rows)
    yield from ablation_blocks(results, "Time beside GreedyBB", "GreedyBB", "greedybb", POLICIES[1:])
    steps = [(name, geometric_mean(_step_ratios(results, name))) for name in POLICIES[1:]]
    yield Table("GreedyBB's steps over each other policy's", ("Policy", "Mean"), steps)


def _step_ratios(results: Results, policy: str) -> Iterator[float]:
    for _, (ours, theirs) in results.finished("greedybb", policy):
        if ours.stats.get("steps") and theirs.stats.get("steps"):
            yield ours.stats["steps"] / theirs.stats["steps"]


SUITES = [Suite("greedybb", "the four pivot policies of the GreedyBB paper", _cases, _report, lambda _: [])]
