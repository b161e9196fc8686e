"""`Config.paper()` beside the paper's own program, on real graphs and on shapes with hubs and twins."""

import functools
from collections.abc import Callable, Iterator
from dataclasses import replace

import lazymc
import numpy as np

from bench import families
from bench.cases import Case, Context, Suite
from bench.instances import Instance, generated
from bench.programs import calls, peers
from bench.records import Results
from bench.report.blocks import Block
from bench.report.ratios import Comparison, Target, compare

_THREADS = {"one thread": 1, "two threads": 2}


def hierarchy(size: int) -> lazymc.Graph:
    """A head, ten hubs below it, and leaves that are each joined to the head and to one hub."""
    others, leaves = np.arange(1, size), np.arange(11, size)
    spokes = np.column_stack([np.zeros_like(others), others])
    return lazymc.Graph.from_edges(np.vstack([spokes, np.column_stack([1 + leaves % 10, leaves])]))


def _shapes(context: Context) -> list[Instance]:
    size = 200 if context.quick else 200_000
    makers: dict[str, Callable[[int], lazymc.Graph]] = {
        "wheel": families.wheel,
        "hierarchy": hierarchy,
        "near-twins": functools.partial(families.split, clique=40, each=36),
    }
    return [
        generated(context.cache, f"{name}-{size}", functools.partial(make, size))
        for name, make in makers.items()
    ]


def _cases(context: Context) -> Iterator[Case]:
    for graph in (*context.graphs, *_shapes(context)):
        programs = []
        for name, threads in _THREADS.items():
            theirs = peers.AUTHORS_LAZYMC.on(graph, context.cache, threads=threads)
            ours = calls.max_clique(graph, f"preset, {name}", threads=threads, config=lazymc.Config.paper())
            programs += [ours, replace(theirs, name=f"{theirs.name}, {name}")]
        yield Case(graph, programs, "max_clique")


def _report(results: Results) -> Iterator[Block]:
    for name in _THREADS:
        work, theirs = f"The paper preset, {name}", f"{peers.AUTHORS_LAZYMC.name}, {name}"
        comparison = Comparison(work, f"preset, {name}", [theirs], Target(mean=1, worst=1 / 1.5))
        yield from compare(results, work, comparison)


SUITES = [
    Suite(
        "lazymc-preset", "the paper preset beside the author's program", _cases, _report, lambda context: []
    )
]
