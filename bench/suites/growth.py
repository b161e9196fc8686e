"""How time and memory grow on structured graphs: every public question on each family, at n and 10n."""

import functools
from collections.abc import Callable, Iterator
from typing import Any

from lazymc import Graph

from bench import families
from bench.cases import Case, Context, Program, Suite
from bench.programs import calls
from bench.programs.questions import QUESTIONS
from bench.records import Record, Results
from bench.report.blocks import Block, Figure, Table, Verdict, megabytes, met, seconds, times
from bench.report.growth import GROWTH
from bench.report.ratios import UNFINISHED
from bench.timing import Finding, Outcome, time_call

FAMILIES: dict[str, tuple[int, Callable[[int], Graph]]] = {
    "Path": (20_000, families.path),
    "Tree": (20_000, lambda n: families.tree(n, n)),
    "Grid": (9_000, lambda n: families.lattice([round(n**0.5)] * 2)),
    "Star": (20_000, families.star),
    "Wheel": (20_000, families.wheel),
    "Windmill of K5": (20_000, lambda n: families.windmill(n // 4, 5)),
    "Windmill of K101": (2_000, lambda n: families.windmill(n // 100, 101)),
    "K(2, n)": (10_000, lambda n: families.multipartite([2, n])),
    "Leaves on 2 of 10 hubs": (10_000, lambda n: families.hubs(n, 10)),
    "Split, on K100": (5_000, lambda n: families.split(n, 100, 10)),
    "Threshold, 100 hubs": (2_000, lambda n: families.threshold(n, 100)),
    "Interval, up to 200 long": (1_000, lambda n: families.interval(n, 200)),
    "Band, 100 wide": (1_000, lambda n: families.band(n, 100)),
    "Co-authorship, up to 300 a paper": (10_000, lambda n: families.coauthorship(n, 300)),
    "Two overlapping cliques": (300, families.two_cliques),
    "30 cliques on random tenths": (300, families.random_cliques),
    "Complete tripartite": (300, lambda n: families.multipartite([n // 3] * 3)),
    "Complete, less a perfect matching": (200, lambda n: families.multipartite([2] * (n // 2))),
    "Complement of a path": (100, lambda n: families.path(n).complement()),
    "Blow-up of G(30, 0.7), non-adjacent twins": (150, lambda n: families.blown_up_random(n // 30)),
    "Blow-up of G(30, 0.7), adjacent twins": (
        150,
        lambda n: families.blown_up_random(n // 30, adjacent=True),
    ),
}
"""The smaller number of vertices, and a builder that makes about so many."""

TARGET_SECONDS = 2
NOISE_SECONDS = 0.005
"""A shorter time counts as this long, so that the noise of a tiny one cannot pass for growth."""


@functools.lru_cache(maxsize=1)
def _graph(family: str, size: int) -> Graph:
    return families.shuffled(FAMILIES[family][1](size))


def _program(name: str, family: str, size: int) -> Program:
    question = QUESTIONS[name]

    def prepare(graph: Graph) -> Callable[[], object]:
        calls.warm_up()
        return functools.partial(question.ask, graph, threads=1)

    def run(cap: float) -> Outcome:
        calls.warm_up()
        graph = _graph(family, size)  # before the fork, so that all questions share one

        def judge(answer: Any) -> Finding:
            told = question.clique_number and str(question.clique_number(answer))
            return told, {"input": graph.num_vertices + graph.num_edges}

        return time_call(functools.partial(prepare, graph), judge, cap)

    return Program(name, run)


def _cases(context: Context) -> Iterator[Case]:
    for family, (size, _) in list(FAMILIES.items())[: 1 if context.quick else None]:
        for n in (size // 100, size // 10) if context.quick else (size, 10 * size):
            yield Case(f"{family}, n = {n:,}", [_program(name, family, n) for name in QUESTIONS])


def _pairs(results: Results) -> Iterator[tuple[Record, Record]]:
    """The two records of each question on each family, the smaller graph's first."""
    cases = {graph: case for (graph, _), case in results.cases.items()}
    for graph, small in cases.items():
        family, _, size = graph.rpartition(", n = ")
        large = cases.get(f"{family}, n = {10 * int(size.replace(',', '')):,}", {})
        yield from ((small[name], large[name]) for name in large if name in small)


def _figure(small: Record, large: Record) -> Figure:
    """Its ratio is the growth of the time over that of the vertices and edges: 1 is linear."""
    if not (small.ok and large.ok):
        return Figure(large.graph, bound=">", seconds=large.seconds, left_out=UNFINISHED)
    slowing = max(large.seconds, NOISE_SECONDS) / max(small.seconds, NOISE_SECONDS)
    return Figure(
        large.graph,
        slowing * small.stats["input"] / large.stats["input"],
        seconds=large.seconds,
        rival=small.graph,
        rival_seconds=small.seconds,
        megabytes=_added_bytes(large) / 1e6,
    )


def _added_bytes(record: Record) -> int:
    return int(record.stats["peak_bytes"] - record.stats["idle_bytes"])


def _report(results: Results) -> Iterator[Block]:
    rows, figures = [], dict[str, list[Figure]]()
    for small, large in _pairs(results):
        figures.setdefault(large.program, []).append(figure := _figure(small, large))
        growth = times(figure.speedup) if figure.speedup else ""
        memory = [megabytes(_added_bytes(record)) if record.ok else "" for record in (small, large)]
        rows.append((large.graph, large.program, seconds(small), seconds(large), growth, *memory))
    yield Table(
        "Structured graphs, one thread",
        ("Graph", "Question", "At n/10, s", "At n, s", "Growth", "Memory at n/10", "Memory at n"),
        rows,
        "Growth is that of the time over that of the vertices and edges. Memory is what the call adds.",
    )
    for question, own in figures.items():
        quick = sum(not figure.left_out and (figure.seconds or 0) <= TARGET_SECONDS for figure in own)
        measured = f"{quick} of {len(own)} families"
        yield Verdict(question, GROWTH, f"≤ {TARGET_SECONDS} s", measured, met(quick == len(own)), own)


SUITES = [Suite("growth", "every question on structured graphs, at n and 10n", _cases, _report, lambda _: [])]
