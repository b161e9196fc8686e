"""Maximum weight cliques, and the largest clique through each vertex."""

import functools
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any

import lazymc

from bench.cases import Case, Context, Suite
from bench.inputs import cyclic_weights, weights_of
from bench.programs import calls, peers
from bench.records import Results
from bench.report.blocks import Block
from bench.report.ratios import DEFAULT_CALL, Comparison, Target, compare, peer_finished
from bench.timing import Finding


def _solve(weighted: tuple[lazymc.Graph, Any]) -> lazymc.CliqueResult:
    return lazymc.max_weight_clique(*weighted, threads=1)


def _read_and_solve(threads: int | None = 1) -> Callable[[Path], object]:
    return lambda path: lazymc.max_weight_clique(path, threads=threads).weight


def _cliquer_cases(context: Context) -> Iterator[Case]:
    """Cliquer is timed as a whole process, so our reading counts too."""
    for graph in context.graphs:
        ours = calls.from_file(
            "lazymc", _read_and_solve, "weighted.clq", instance=graph, cache=context.cache, one_core=True
        )
        unlimited = functools.partial(_read_and_solve, None)
        default = calls.from_file(
            DEFAULT_CALL, unlimited, "weighted.clq", instance=graph, cache=context.cache
        )
        yield Case(graph, [ours, default, peers.CLIQUER.on(graph, context.cache)], "max_weight")


def _cliquer_report(results: Results) -> Iterator[Block]:
    work = "Maximum weight clique, reading included"
    yield from compare(results, work, Comparison(work, "lazymc", ["Cliquer"], Target(mean=5, worst=0.5)))


def _networkx_cases(context: Context) -> Iterator[Case]:
    for graph in context.graphs:
        judge = calls.clique_judge(graph, by_weight=True)
        ours = calls.call("lazymc", graph, _solve, judge, convert=lambda g: (g, weights_of(g)))
        yield Case(
            graph, [ours, calls.networkx_call(graph, lambda nx, g: nx.max_weight_clique(g)[1])], "max_weight"
        )


def _networkx_report(results: Results) -> Iterator[Block]:
    work = "Maximum weight clique, where NetworkX finishes"
    yield from compare(
        results, work, Comparison(work, "lazymc", ["NetworkX"], Target(mean=100), peer_finished)
    )


def _sparse_cases(context: Context) -> Iterator[Case]:
    for graph in context.graphs:
        judge = calls.clique_judge(graph, exact=False)  # a weight is not comparable with the unweighted size
        weighted = calls.call("weighted", graph, _solve, judge, convert=lambda g: (g, cyclic_weights(g)))
        yield Case(graph, [weighted, calls.max_clique(graph, "unweighted")], "max_clique")


def _sparse_report(results: Results) -> Iterator[Block]:
    work = "Weights (v mod 200) + 1 on sparse graphs"
    yield from compare(results, work, Comparison(work, "weighted", ["unweighted"], Target(worst=0.1)))


def _histogram(numbers: Mapping[Any, int]) -> Finding:
    return " ".join(f"{size}:{count}" for size, count in sorted(Counter(numbers.values()).items())), {}


def _numbers_cases(context: Context) -> Iterator[Case]:
    for graph in context.graphs:
        ours = calls.call("lazymc", graph, functools.partial(lazymc.clique_numbers, threads=1), _histogram)
        yield Case(
            graph, [ours, calls.networkx_call(graph, lambda nx, g: nx.node_clique_number(g), _histogram)]
        )


def _numbers_report(results: Results) -> Iterator[Block]:
    work = "Largest clique through each vertex"
    yield from compare(results, work, Comparison(work, "lazymc", ["NetworkX"], Target(worst=50)))


SUITES = [
    Suite("weighted", "maximum weight clique beside Cliquer", _cliquer_cases, _cliquer_report),
    Suite("weighted-networkx", "the same beside NetworkX", _networkx_cases, _networkx_report),
    Suite("weighted-sparse", "weighted against unweighted solves", _sparse_cases, _sparse_report),
    Suite("clique-numbers", "clique_numbers beside NetworkX", _numbers_cases, _numbers_report),
]
