"""Large R-MAT graphs whose cliques are small, so that coreness prunes nothing and memory sets the pace."""

import functools
from collections.abc import Callable, Iterator

import lazymc

from bench.cases import Case, Context, Program, Suite
from bench.instances import Instance, generated
from bench.programs import calls, peers
from bench.records import Results
from bench.report.blocks import Block, Table, Verdict, met, number, seconds, times
from bench.report.ratios import DEFAULT_CALL, Comparison, Target, compare
from bench.timing import Finding, time_call

_RIVALS = (peers.MC_BRB, peers.AUTHORS_LAZYMC)


def _rmat(scale: int) -> lazymc.Graph:
    return lazymc.generate.rmat(scale, 16, (0.45, 0.15, 0.15, 0.25), seed=1)


def _graphs(context: Context) -> list[Instance]:
    scale = 10 if context.quick else 20
    return [generated(context.cache, f"rmat-16-{scale}", functools.partial(_rmat, scale))]


def _peer_cases(context: Context) -> Iterator[Case]:
    for graph in context.graphs:
        ours = [calls.max_clique(graph), calls.max_clique(graph, DEFAULT_CALL, threads=None)]
        yield Case(graph, [*ours, *(peer.on(graph, context.cache) for peer in _RIVALS)], "max_clique")


def _peer_report(results: Results) -> Iterator[Block]:
    work, names = "Maximum clique, large with small cliques", [peer.name for peer in _RIVALS]
    yield from compare(results, work, Comparison(work, "lazymc", names, Target(worst=8)))


def _in_memory(scale: int) -> Program:
    """The graph is made in the timed process, because its file would take gigabytes."""

    def prepare() -> Callable[[], tuple[lazymc.Graph, lazymc.CliqueResult]]:
        graph = _rmat(scale)
        return lambda: (graph, lazymc.max_clique(graph))

    def judge(solved: tuple[lazymc.Graph, lazymc.CliqueResult]) -> Finding:
        graph, result = solved
        if not (result.optimal and lazymc.is_clique(graph, result.vertices)):
            raise ValueError("no clique was proved to be optimal")
        return str(result.size), {"edges": graph.num_edges}

    return Program(DEFAULT_CALL, lambda cap: time_call(prepare, judge, cap))


def _scale_cases(context: Context) -> Iterator[Case]:
    for scale in (8, 10) if context.quick else (20, 24):
        yield Case(f"rmat-16-{scale}", [_in_memory(scale)])


def _scale_report(results: Results) -> Iterator[Block]:
    runs = {case: record for case, (record,) in results.finished(DEFAULT_CALL)}
    pace = {case: 1e9 * record.seconds / record.stats["edges"] for case, record in runs.items()}
    rows = [(case, f"{r.stats['edges']:,}", seconds(r), number(pace[case])) for case, r in runs.items()]
    yield Table("Growth, default call", ("Graph", "Edges", "Seconds", "ns an edge"), rows)
    if len(pace) > 1:
        small, *_, large = sorted(runs, key=lambda case: runs[case].stats["edges"])
        growth = pace[large] / pace[small]
        yield Verdict(f"{large}, time an edge", small, "≤ 2×", times(growth), met(growth <= 2))


SUITES = [
    Suite(
        "small-cliques",
        "R-MAT beside MC-BRB and the LazyMC paper's program",
        _peer_cases,
        _peer_report,
        _graphs,
    ),
    Suite(
        "scale", "the same family up to 268 million edges", _scale_cases, _scale_report, lambda context: []
    ),
]
