"""The compatibility graphs of applications, beside clique programs and integer-programming solvers."""

import functools
import math
from collections.abc import Callable, Iterator
from dataclasses import replace

import lazymc
import numpy as np

from bench import applications
from bench.applications import Conflicts
from bench.cases import Case, Context, Program, Suite
from bench.inputs import edge_array
from bench.instances import Instance, generated
from bench.programs import calls, integer, peers
from bench.records import Results
from bench.report.blocks import Block, Table, Verdict, met
from bench.report.ratios import Comparison, Target, compare
from bench.timing import Finding

_SEARCH_SECONDS = 10
_CLIQUE_PROGRAMS = (peers.MOMC, peers.TSM_MWC, peers.OTCLIQUE)
_PEERS = [*(peer.name for peer in _CLIQUE_PROGRAMS), *integer.SOLVERS]
_GENERATED: dict[str, Callable[[], Conflicts]] = {
    "auction-200": lambda: applications.set_packing(200, 60, 4, seed=1),
    "auction-500": lambda: applications.set_packing(500, 100, 4, seed=2),
    "auction-1000": lambda: applications.set_packing(1000, 60, 6, seed=3),
    "exchange-60": lambda: applications.exchange(60, 0.2, seed=4),
    "exchange-100": lambda: applications.exchange(100, 0.15, seed=5),
    "path-1000": lambda: applications.grid(1, 1000, seed=6),
    "grid-30": lambda: applications.grid(30, 30, seed=7),
    "grid-diagonals-30": lambda: applications.grid(30, 30, seed=8, diagonals=0.5),
    "bipartite-500": lambda: applications.bipartite(500, 10, seed=9),
    "blocks-20x11": lambda: applications.joined_blocks(20, 2, 0.02, seed=10),
    "blocks-12x23": lambda: applications.joined_blocks(12, 3, 0.02, seed=11),
    "assignment-35": lambda: applications.assignment(35, 17, 346, seed=12),
    "code-swap-8": lambda: applications.code(8, "swap"),
    "code-deletion-7": lambda: applications.code(7, "deletion"),
}


def _ours(instance: Instance, limit: float | None = None) -> Program:
    def search(graph: lazymc.Graph) -> lazymc.CliqueResult:
        if graph.weights is None:
            return lazymc.max_clique(graph, threads=1, time_limit=limit)
        return lazymc.max_weight_clique(graph, threads=1, time_limit=limit)

    def judge(result: lazymc.CliqueResult) -> Finding:
        answer, stats = calls.clique_judge(instance, exact=limit is None, by_weight=True)(result)
        return answer, stats | {"weight": result.weight, "bound": result.upper_bound}

    return calls.call("lazymc", instance, search, judge)


def _takes(peer: peers.Peer, weights: np.ndarray | None) -> bool:
    """MoMC takes no weights, and TSM-MWC overflows on those beyond 32 bits."""
    if weights is None:
        return True
    return peer is not peers.MOMC and (peer is not peers.TSM_MWC or bool(weights.max() < 2**31))


def _case(instance: Instance, context: Context) -> Case:
    weights = instance.load().weights
    programs = [peer.on(instance, context.cache) for peer in _CLIQUE_PROGRAMS if _takes(peer, weights)]
    solvers = [integer.solver(name, instance) for name in integer.SOLVERS]
    question = "max_clique" if weights is None else "max_weight"
    return Case(instance, [_ours(instance), *solvers, *programs], question, race=True)


def _cases(context: Context) -> Iterator[Case]:
    return (_case(graph, context) for graph in context.graphs)


def _shuffled(instance: Instance) -> lazymc.Graph:
    graph = instance.load()
    conflicts = np.ones((graph.num_vertices, graph.num_vertices), bool)
    tails, heads = edge_array(graph).T
    conflicts[tails, heads] = conflicts[heads, tails] = False
    return Conflicts(conflicts, graph.weights).graph()


def _shuffled_cases(context: Context) -> Iterator[Case]:
    for graph in context.graphs:
        make = functools.partial(_shuffled, graph)
        copy = generated(context.cache, f"shuffled-{graph.digest}", make, suffix="clq")
        yield _case(replace(copy, name=graph.name, answers=graph.answers), context)


def _generated_graphs(context: Context) -> list[Instance]:
    def make(name: str) -> lazymc.Graph:
        return _GENERATED[name]().graph()

    names = list(_GENERATED)[: 1 if context.quick else None]
    return [generated(context.cache, name, functools.partial(make, name), suffix="clq") for name in names]


def _report(work: str) -> Callable[[Results], Iterator[Block]]:
    comparison = Comparison(work, "lazymc", _PEERS, Target(mean=3, worst=1 / 3))
    return lambda results: compare(results, work, comparison)


def _limit_cases(context: Context) -> Iterator[Case]:
    limit = 1 if context.quick else _SEARCH_SECONDS
    for graph in context.graphs:
        yield Case(graph, [_ours(graph, limit), *(integer.solver(n, graph, limit) for n in integer.SOLVERS)])


def _limit_report(results: Results) -> Iterator[Block]:
    work, rows, behind = f"Clique and upper bound after {_SEARCH_SECONDS} s", [], []
    for (name, _), case in results.cases.items():
        theirs = [record.stats for record in case.values() if record.peer and record.ok]
        if not theirs or not case["lazymc"].ok:
            continue
        ours = case["lazymc"].stats
        weight = max(stats["weight"] for stats in theirs)
        bound = min(math.inf if stats["bound"] is None else stats["bound"] for stats in theirs)
        rows.append((name, ours["weight"], weight, ours["bound"], bound))
        behind += [name] * (ours["weight"] < weight or ours["bound"] > bound)
    yield Table(work, ("Graph", "Our clique", "Their best", "Our bound", "Their tightest"), rows)
    if rows:
        measured = f"behind on {', '.join(behind) or 'none'} of {len(rows)}"
        yield Verdict(work, ", ".join(integer.SOLVERS), "never behind", measured, met(not behind))


SUITES = [
    Suite("applied", "compatibility graphs beside the best of five", _cases, _report("Applied graphs")),
    Suite("applied-shuffled", "the same, renumbered", _shuffled_cases, _report("Applied graphs, shuffled")),
    Suite(
        "applied-generated",
        "the same on seeded auctions, exchanges, grids, blocks and codes",
        _cases,
        _report("Applied graphs, generated"),
        _generated_graphs,
    ),
    Suite("applied-limit", "the clique and the bound at a time limit", _limit_cases, _limit_report),
]
