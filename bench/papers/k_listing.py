"""Yuan et al.: time against k, and the effect of preprocessing, pruning, SIMD and edge roots; memory.

Every run is of the published algorithm, without lazymc's shortcuts.
"""

import functools
import os
import statistics
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import lazymc
from lazymc._data.limits import Limits
from lazymc._native import core
from lazymc.graph import rows_of
from lazymc.kcliques import KCliques

from bench.cases import Case, Context, Program, Suite
from bench.instances import Instance
from bench.papers.graphs import rmat_families, sparse_mix
from bench.programs import calls
from bench.programs.ablations import ablation
from bench.records import Results, label
from bench.report.ablations import ablation_blocks
from bench.report.blocks import Block, Chart, Table, megabytes, number, seconds

ALGORITHMS = {"sdegree": "SDegree", "bitcol": "BitCol"}
SWITCHES = {"no Pre-List": "pre_list", "no SIMD": "simd"}
STRATEGIES = {"vertex-parallel": False, "edge-parallel": True}
"""Whether each takes edges for its roots."""
PRUNINGS = {"no preprocessing": "pre_core,pre_list", "no pruning": "prune"}
PREPARATIONS: dict[str, dict[str, Any]] = {
    "SDegree": {"algorithm": "sdegree"},
    "BitCol": {"algorithm": "bitcol"},
    "Peeling alone": {"algorithm": "bitcol", "pre_core": False, "pre_list": False},
}


def _toggled(graph: Instance, k: int, switches: Mapping[str, str]) -> list[Program]:
    return [
        program
        for algorithm in ALGORITHMS
        for program in ablation(
            graph,
            algorithm,
            {f"{algorithm}, {name}": switch for name, switch in switches.items()},
            paper=True,
            algorithm=algorithm,
            k=k,
        )
    ]


def _count_in_parallel(request: KCliques, graph: lazymc.Graph) -> int:
    return sum(calls.answer(graph, request, len(os.sched_getaffinity(0))).by_size)


def _listing_cases(context: Context) -> Iterator[Case]:
    for graph in context.graphs:
        for k in (3, 5) if context.quick else (3, 4, 6, 8):
            programs = _toggled(graph, k, SWITCHES)
            for algorithm in ALGORITHMS:
                for name, edge_roots in STRATEGIES.items():
                    request = KCliques(k, k, algorithm, shortcuts=False, edge_roots=edge_roots)
                    count = functools.partial(_count_in_parallel, request)
                    programs.append(calls.call(f"{algorithm}, {name}", graph, count))
            yield Case(graph, programs, f"k_cliques_{k}", k, grows_with_k=True)


def _against_k(results: Results, title: str, programs: Sequence[str]) -> Iterator[Block]:
    rows = [(label(key), *(seconds(case.get(p)) for p in programs)) for key, case in results.cases.items()]
    yield Table(f"{title}, in seconds", ("Case", *programs), rows)
    curves: dict[str, dict[float, float]] = defaultdict(dict)
    for record in results:
        if record.program in programs and record.ok and record.k:
            curves[f"{record.graph}: {record.program}"][record.k] = record.seconds
    yield Chart(title, "lines", curves, "seconds on one thread", "k", log=True)


def _listing_report(results: Results) -> Iterator[Block]:
    yield from _against_k(results, "Figure 10: time against k", list(ALGORITHMS))
    for algorithm, name in ALGORITHMS.items():
        settings = [f"{algorithm}, {setting}" for setting in SWITCHES]
        yield from ablation_blocks(results, f"{name}: Pre-List and SIMD", name, algorithm, settings)
    parallel = [f"{algorithm}, {strategy}" for algorithm in ALGORITHMS for strategy in STRATEGIES]
    rows = [(label(key), *(seconds(case.get(p)) for p in parallel)) for key, case in results.cases.items()]
    yield Table("Figure 16: seconds on every core", ("Case", *parallel), rows)
    memory = [
        (case, *(megabytes(r.stats["peak_bytes"] - r.stats["idle_bytes"]) for r in records))
        for case, records in results.finished(*(f"{algorithm}, vertex-parallel" for algorithm in ALGORITHMS))
    ]
    yield Table("Figure 18: memory above the loaded graph, vertex-parallel", ("Case", *ALGORITHMS), memory)


def _sizes_up_to_omega(graph: Instance, context: Context) -> list[int]:
    """Evenly spaced, from 3 to the clique number: preprocessing and pruning gain most near that."""
    omega, steps = max(lazymc.max_clique(graph.load()).size, 3), 1 if context.quick else 4
    return sorted({3 + (omega - 3) * step // steps for step in range(steps + 1)})


def _pruning_cases(context: Context) -> Iterator[Case]:
    for graph in context.graphs:
        for k in _sizes_up_to_omega(graph, context):
            yield Case(graph, _toggled(graph, k, PRUNINGS), f"k_cliques_{k}", k)


def _pruning_report(results: Results) -> Iterator[Block]:
    for algorithm, name in ALGORITHMS.items():
        settings = [f"{algorithm}, {setting}" for setting in PRUNINGS]
        for figure, setting in zip(("11(a)", "11(b)"), settings, strict=True):
            yield from _against_k(results, f"Figure {figure}: {setting}", [algorithm, setting])
        yield from ablation_blocks(results, f"{name}: preprocessing and pruning", name, algorithm, settings)


def _preprocess(request: KCliques, graph: lazymc.Graph) -> None:
    """All that precedes the listing: Pre-Core, Pre-List, ordering the vertices and orienting the edges."""
    with Limits(1, None, False) as limits:
        engine = core.Engine(rows_of(graph), request)
        plan = engine.plan(limits.run())
        assert plan is not None  # there is no time limit
        engine.adopt(limits.run(), plan[0])


def _preprocessing_cases(context: Context) -> Iterator[Case]:
    for graph in context.graphs:
        for k in _sizes_up_to_omega(graph, context):
            programs = [
                calls.call(name, graph, functools.partial(_preprocess, KCliques(k, k, **switches)))
                for name, switches in PREPARATIONS.items()
            ]
            yield Case(graph, programs, k=k)


def _preprocessing_report(results: Results) -> Iterator[Block]:
    runs: dict[str, list[list[float]]] = defaultdict(list)
    for _, records in results.finished(*PREPARATIONS):
        runs[records[0].graph].append([record.seconds for record in records])
    rows = [
        (graph, len(times), *(number(statistics.fmean(column), "s") for column in zip(*times, strict=True)))
        for graph, times in runs.items()
    ]
    note = "Peeling alone is lazymc's own run of what DDegree and DDegCol do first: order the whole graph."
    yield Table(
        "Table IV: mean seconds of preprocessing", ("Graph", "Values of k", *PREPARATIONS), rows, note
    )


SUITES = [
    Suite(
        "k-listing",
        "Yuan et al.'s Figures 10, 16 and 18, and SIMD",
        _listing_cases,
        _listing_report,
        sparse_mix,
    ),
    Suite("k-pruning", "their Figures 11 and 17", _pruning_cases, _pruning_report, rmat_families),
    Suite("k-preprocessing", "their Table IV", _preprocessing_cases, _preprocessing_report, sparse_mix),
]
