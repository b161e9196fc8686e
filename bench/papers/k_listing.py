"""Yuan et al.: time against k, and the effect of preprocessing, SIMD, threads and edge roots; memory."""

import functools
import os
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import lazymc
from lazymc.kcliques import KCliques

from bench.cases import Case, Context, Suite
from bench.papers.graphs import sparse_mix
from bench.programs import calls
from bench.records import Results, label
from bench.report.blocks import Block, Chart, Table, geometric_mean, megabytes, seconds
from bench.report.ratios import Comparison

ALGORITHMS = ("sdegree", "bitcol")
VARIANTS = ("no Pre-List", "no preprocessing", "no SIMD", "vertex-parallel", "edge-parallel")


def _count_with(
    graph: lazymc.Graph, k: int, algorithm: str, threads: int | None = None, **switches: bool
) -> int:
    return sum(calls.answer(graph, KCliques(k, k, algorithm, **switches), threads).by_size)


def _variants() -> dict[str, dict[str, Any]]:
    cores = len(os.sched_getaffinity(0))
    switches: list[dict[str, Any]] = [
        {"pre_list": False},
        {"pre_list": False, "pre_core": False},
        {"simd": False},
        {"threads": cores},
        {"threads": cores, "edge_roots": True},
    ]
    found: dict[str, dict[str, Any]] = {}
    for algorithm in ALGORITHMS:
        base = found[algorithm] = {"algorithm": algorithm, "threads": 1, "shortcuts": False}
        found |= {
            f"{algorithm}, {name}": base | changes for name, changes in zip(VARIANTS, switches, strict=True)
        }
    return found


def _cases(context: Context) -> Iterator[Case]:
    for graph in context.graphs:
        for k in (3, 4, 5) if context.quick else (3, 4, 6, 8):
            programs = [
                calls.call(name, graph, functools.partial(_count_with, k=k, **options))
                for name, options in _variants().items()
            ]
            yield Case(graph, programs, f"k_cliques_{k}", k, grows_with_k=True)


def _report(results: Results) -> Iterator[Block]:
    summary = []
    for algorithm in ALGORITHMS:
        names = [algorithm, *(f"{algorithm}, {variant}" for variant in VARIANTS)]
        rows = [
            (label(key), *(seconds(case.get(name)) for name in names)) for key, case in results.cases.items()
        ]
        yield Table(
            f"{algorithm}: seconds",
            ("Case", "As published, 1 thread", *VARIANTS),
            rows,
            "The parallel runs use every core.",
        )
        curves: dict[str, dict[float, float]] = defaultdict(dict)
        for record in results:
            if record.program == algorithm and record.ok and record.k:
                curves[record.graph][record.k] = record.seconds
        yield Chart(f"{algorithm}: time against k", "lines", curves, "seconds on one thread", "k", log=True)
        ratios = (Comparison("", algorithm, [name]).counted(results) for name in names[1:])
        summary.append(
            (algorithm, *(geometric_mean(r.value for r in column if not r.sign) for column in ratios))
        )
    note = "Geometric means, over the cases that both runs finished."
    yield Table(
        "Time over that of the published algorithm on one thread", ("Algorithm", *VARIANTS), summary, note
    )
    memory = [
        (case, *(megabytes(r.stats["peak_bytes"] - r.stats["idle_bytes"]) for r in records))
        for case, records in results.finished(*(f"{algorithm}, vertex-parallel" for algorithm in ALGORITHMS))
    ]
    yield Table("Memory above the loaded graph, vertex-parallel", ("Case", *ALGORITHMS), memory)


SUITES = [Suite("k-listing", "the comparisons of the k-clique listing paper", _cases, _report, sparse_mix)]
