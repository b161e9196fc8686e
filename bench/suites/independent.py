"""Independent sets of sparse graphs: proofs with and without weights, sets at a time limit, and scaling."""

import functools
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import lazymc
import numpy as np
from lazymc.graph import naming_of

from bench.cases import Case, Context, Program, Suite
from bench.inputs import Array, adjacency, edge_array, seeded_weights
from bench.instances import Instance, generated, having
from bench.programs import calls, peers
from bench.records import Results
from bench.report.blocks import Block, Table, Verdict, met, number, times
from bench.report.ratios import Comparison, Target, compare
from bench.timing import Finding, Outcome

_SEARCH_SECONDS = 10


def _judge(instance: Instance, exact: bool = True) -> Callable[[lazymc.CliqueResult], Finding]:
    def judge(result: lazymc.CliqueResult) -> Finding:
        graph = instance.load()
        inside = np.zeros(graph.num_vertices, bool)
        inside[naming_of(graph).indices_of(result.vertices)] = True
        if inside.sum() != result.size or inside[edge_array(graph)].all(axis=1).any():
            raise ValueError("the witness is not an independent set")
        if exact and not result.optimal:
            raise ValueError("the set was not proved to be optimal")
        facts = {"bound": result.upper_bound, "vertices": graph.num_vertices, "edges": graph.num_edges}
        return str(result.weight) if exact else None, calls.result_stats(result) | facts

    return judge


def _ours(instance: Instance, limit: float | None = None) -> Program:
    search = functools.partial(lazymc.max_independent_set, threads=1, time_limit=limit)
    return calls.call("lazymc", instance, search, _judge(instance, exact=limit is None))


def _from_cover(program: Program, instance: Instance, exact: bool = True) -> Program:
    """For a peer that prints the size of a vertex cover."""

    def run(cap: float) -> Outcome:
        if (outcome := program.run(cap)).answer is None:
            return outcome
        size = instance.load().num_vertices - int(outcome.answer)
        return replace(outcome, answer=str(size) if exact else None, stats=outcome.stats | {"size": size})

    return replace(program, run=run)


def _exact_cases(context: Context) -> Iterator[Case]:
    for graph in having(context.graphs, "independent_set"):
        peer = _from_cover(peers.WE_GOT_YOU_COVERED.on(graph, context.cache), graph)
        yield Case(graph, [_ours(graph), peer], "independent_set")


def _exact_report(results: Results) -> Iterator[Block]:
    peer = [peers.WE_GOT_YOU_COVERED.name]
    for kind, is_pace, target in ("networks", False, Target(10, 1)), ("PACE 2019", True, Target(mean=3)):
        own = Results(record for record in results if record.graph.startswith("vc-exact") == is_pace)
        work = f"Independent set, {kind}"
        yield from compare(own, work, Comparison(work, "lazymc", peer, target))


def _clique_model(graph: lazymc.Graph) -> tuple[Any, Array]:
    """One row for each clique of a greedy cover of the edges, and the weights."""
    from scipy.sparse import csr_matrix

    offsets, neighbours = adjacency(graph)
    around = [set(row.tolist()) for row in np.split(neighbours, offsets[1:-1])]
    uncovered = [set(row) for row in around]
    members, starts = [], [0]
    for vertex, others in enumerate(uncovered):
        while others:
            clique = [vertex, others.pop()]
            common = around[vertex] & around[clique[1]]
            while common:
                clique.append(min(common & others or common))
                common &= around[clique[-1]]
            for member in clique:
                uncovered[member].difference_update(clique)
            members += clique
            starts.append(len(members))
    rows = csr_matrix((np.ones(len(members)), members, starts), (len(starts) - 1, graph.num_vertices))
    return rows, seeded_weights(graph)


def _highs(model: tuple[Any, Array]) -> int:
    from scipy.optimize import milp

    rows, weights = model
    found = milp(-weights, integrality=1, bounds=(0, 1), constraints=(rows, 0, 1), options={"mip_rel_gap": 0})
    chosen = found.x > 0.5
    if found.status != 0 or (rows @ chosen > 1).any():
        raise ValueError("HiGHS proved no independent set")
    return int(weights[chosen].sum())


def _weighted_cases(context: Context) -> Iterator[Case]:
    for graph in having(context.graphs, "independent_set"):
        ours = calls.call(
            "lazymc",
            graph,
            lambda both: lazymc.max_weight_independent_set(*both, threads=1),
            _judge(graph),
            convert=lambda loaded: (loaded, seeded_weights(loaded)),
        )
        highs = calls.call("HiGHS", graph, _highs, convert=_clique_model, library="scipy.optimize")
        yield Case(graph, [ours, peers.KAMIS.on(graph, context.cache), highs], race=True)


def _weighted_report(results: Results) -> Iterator[Block]:
    work = "Independent set with seeded weights from 1 to 200"
    yield from compare(results, work, Comparison(work, "lazymc", ["KaMIS", "HiGHS"], Target(mean=3)))


def _limit_cases(context: Context) -> Iterator[Case]:
    limit = 1 if context.quick else _SEARCH_SECONDS
    for graph in context.graphs:
        peer = _from_cover(peers.NUMVC.on(graph, context.cache, k=limit), graph, exact=False)
        yield Case(graph, [_ours(graph, limit), peer])


def _limit_report(results: Results) -> Iterator[Block]:
    work = f"Independent set after {_SEARCH_SECONDS} s"
    pairs = {case: (ours.stats, peer.stats) for case, (ours, peer) in results.finished("lazymc", "NuMVC")}
    rows = [(case, ours["size"], peer["size"], ours["bound"]) for case, (ours, peer) in pairs.items()]
    yield Table(work, ("Graph", "lazymc", "NuMVC", "Our upper bound"), rows)
    if rows:
        share, case = min((ours / peer, case) for case, ours, peer, _ in rows)
        yield Verdict(work, "NuMVC", "worst ≥ 99.9%", f"worst {share:.2%} ({case})", met(share >= 0.999))
    else:
        yield Verdict(work, "NuMVC", "worst ≥ 99.9%", "", "not measured")


def _road_like(edges: int) -> lazymc.Graph:
    """A square grid with three streets in five, which gives about the degrees of a road network."""
    side = round((edges / 1.2) ** 0.5)
    cells = np.arange(side * side).reshape(side, side)
    pairs = np.concatenate([np.c_[c[:-1].ravel(), c[1:].ravel()] for c in (cells, cells.T)])
    random = np.random.default_rng(1)
    pairs = pairs[random.random(len(pairs)) < 0.58]
    diagonals = np.c_[cells[:-1, :-1].ravel(), cells[1:, 1:].ravel()]  # so that it is not bipartite
    return lazymc.Graph.from_edges(np.r_[pairs, diagonals[random.random(len(diagonals)) < 0.04]])


def _power_law(edges: int) -> lazymc.Graph:
    """Chung and Lu's model, with a degree exponent of 2.25 and a mean degree of 8."""
    ends = (edges // 4) * np.random.default_rng(1).random((edges, 2)) ** 5
    return lazymc.Graph.from_edges(ends.astype(np.int64))


def _scaling_graphs(context: Context) -> list[Instance]:
    sizes = (10**4, 10**5) if context.quick else (10**6, 10**7)
    kinds = {"road-like": _road_like, "power-law": _power_law}
    return [
        generated(context.cache, f"{name}-{size}", functools.partial(make, size))
        for name, make in kinds.items()
        for size in sizes
    ]


def _scaling_report(results: Results) -> Iterator[Block]:
    work = "Independent set, ten times the edges"
    records = {case: record for case, (record,) in results.finished("lazymc")}
    pace = {case: 1e9 * r.seconds / max(r.stats["edges"], 1) for case, r in records.items()}
    room = {
        case: 1
        + (r.stats["peak_bytes"] - r.stats["idle_bytes"]) / (8 * (r.stats["vertices"] + r.stats["edges"]))
        for case, r in records.items()
    }
    rows = [(case, number(pace[case]), times(room[case])) for case in records]
    yield Table(work, ("Graph", "ns an edge", "Peak memory over the graph's"), rows)
    if growth := {case: pace[case] / pace[case[:-1]] for case in pace if case[:-1] in pace}:
        slower, larger = max(growth.values()), max(room[case] for case in growth)
        measured = f"time an edge {times(slower)}, memory {times(larger)}"
        target = "time an edge ≤ 2×, memory ≤ 5× the graph"
        yield Verdict(work, "a tenth of them", target, measured, met(slower <= 2 and larger <= 5))


SUITES = [
    Suite("independent", "maximum independent set beside WeGotYouCovered", _exact_cases, _exact_report),
    Suite("independent-weighted", "with weights, beside KaMIS and HiGHS", _weighted_cases, _weighted_report),
    Suite("independent-limit", "the set at a time limit, beside NuMVC", _limit_cases, _limit_report),
    Suite(
        "independent-scaling",
        "time and memory from one to ten million edges",
        lambda context: (Case(graph, [_ours(graph)]) for graph in context.graphs),
        _scaling_report,
        _scaling_graphs,
    ),
]
