"""The graphs of applications, whose structure lies in their conflicts. Time limits only guard against a hang.

The oracle is HiGHS, which shares nothing with the search.
"""

import itertools
import math
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import cache

import lazymc
import numpy as np
import pytest
from lazymc import Config, max_clique, max_weight_clique
from lazymc._native import core
from lazymc.weighted import MaxWeightClique

from bench import applications
from bench.applications import Conflicts
from tests.support.oracle import assert_clique
from tests.support.requests import question_of
from tests.support.shared import answers, shared_graph

GUARD = {"time_limit": 60}
KINDS = {
    "auction": lambda seed: applications.set_packing(150, 50, 4, seed),
    "exchange": lambda seed: applications.exchange(45, 0.2, seed),
    "grid": lambda seed: applications.grid(14, 14, seed),
    "grid with diagonals": lambda seed: applications.grid(13, 13, seed, diagonals=0.6),
    "bipartite": lambda seed: applications.bipartite(120, 6, seed),
    "blocks": lambda seed: applications.joined_blocks(18, 2, 0.01, seed),
    "code": lambda seed: applications.code(7, ("swap", "loss")[seed % 2]),
}
METHODS = ("components", "clusters", "relaxation", "symmetry", "transversals", "sparse_conflicts", "ceilings")


def optimum(problem, weights):
    """Exact while the weights are small. Each row is a greedily grown set of vertices that all conflict."""
    optimize = pytest.importorskip("scipy.optimize")
    matrix = (problem.matrix | problem.matrix.T) & ~np.eye(len(weights), dtype=bool)
    uncovered, rows = matrix.copy(), []
    for one, other in np.argwhere(matrix):
        if uncovered[one, other]:
            members = [one, other]
            while (fitting := np.flatnonzero(matrix[members].all(axis=0))).size:
                members.append(fitting[matrix[np.ix_(fitting, fitting)].sum(axis=1).argmax()])
            uncovered[np.ix_(members, members)] = False
            rows.append(np.isin(range(len(weights)), members))
    limits = {"bounds": (0, 1), "constraints": (np.array(rows), 0, 1), "options": {"mip_rel_gap": 0}}
    return round(-optimize.milp(-weights, integrality=1, **limits).fun)


def solved(graph, **options):
    result = (max_clique if graph.weights is None else max_weight_clique)(graph, **GUARD | options)
    assert_clique(graph, result.vertices)
    assert result.optimal and result.upper_bound == result.weight
    return result


def side_by_side(problem, copies):
    return Conflicts(np.kron(np.eye(copies, dtype=bool), problem.matrix))


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_agrees_with_an_integer_programme(kind, seed):
    problem = KINDS[kind](seed)
    size = len(problem.matrix)
    assert solved(Conflicts(problem.matrix).graph(seed), threads=1).size == optimum(problem, np.ones(size))
    weights = np.random.default_rng(seed).integers(0, (4, 200)[seed], size)  # zeros, and first many ties
    best = optimum(problem, weights)
    for threads in 1, 3:
        assert solved(Conflicts(problem.matrix, weights).graph(threads), threads=threads).weight == best


@pytest.mark.parametrize("kind", ["auction", "exchange", "grid with diagonals"])
def test_single_units_count_among_weights_that_floats_cannot_tell_apart(kind):
    problem = KINDS[kind](2)
    coarse, fine = np.random.default_rng(2).integers([[1], [0]], [[4], [3]], (2, len(problem.matrix)))
    # Any scale above the sum of the fine weights ranks the cliques alike.
    high, low = divmod(optimum(problem, coarse * 1000 + fine), 1000)
    assert solved(Conflicts(problem.matrix, (coarse << 53) + fine).graph()).weight == (high << 53) + low


@cache
def triggers():
    """For each switch: its counter, a graph that needs it, and that graph's clique number."""
    blocks = applications.joined_blocks(14, 2, 0.015, seed=3)
    auction = Conflicts(applications.set_packing(300, 100, 5, seed=2).matrix)
    grid = Conflicts(applications.grid(20, 20, seed=3, diagonals=0.5).matrix)
    pairs = np.array([np.isin(range(18), pair) for pair in itertools.combinations(range(18), 2)])
    exact = {
        "components": ("component_splits", side_by_side(applications.joined_blocks(1, 4, 0, 0), 8), 16),
        "symmetry": ("symmetric_vertices", Conflicts(pairs @ pairs.T), 9),
        "transversals": ("transversal_nodes", applications.assignment(32, 16, 300, seed=2), 32),
    }
    for switch, counter, problem in [
        ("clusters", "cluster_bounds", blocks),
        ("ceilings", "ceiling_probes", blocks),
        ("relaxation", "relaxation_nodes", auction),
        ("cuts", "cuts", auction),
        ("sparse_conflicts", "sparse_calls", grid),
    ]:
        exact[switch] = counter, problem, optimum(problem, np.ones(len(problem.matrix)))
    return {switch: (counter, problem.graph(), size) for switch, (counter, problem, size) in exact.items()}


@pytest.mark.filterwarnings("ignore:the time limit")
@pytest.mark.parametrize("switch", [*METHODS, "cuts"])
def test_each_switch_starts_and_stops_its_method(switch):
    counter, graph, size = triggers()[switch]
    others = {name: False for name in METHODS if name != {"cuts": "relaxation"}.get(switch, switch)}
    alone = Config(**others)
    brief = {"threads": 1, "time_limit": 0.2}
    if switch == "ceilings":  # it lowers the bound, and proves nothing sooner
        result = max_clique(graph, config=alone, threads=1, time_limit=2)
    else:
        result = solved(graph, config=alone, threads=1)
    assert result.size <= size <= result.upper_bound and getattr(result.stats, counter) > 0
    for config in replace(alone, **{switch: False}), Config.paper():
        result = max_clique(graph, config=config, **brief)
        assert result.size <= size <= result.upper_bound and getattr(result.stats, counter) == 0


def test_containing_keeps_the_structure():
    problem = KINDS["auction"](4)
    graph = lazymc.Graph.from_adjacency(~problem.matrix)
    for vertex in 0, 77:
        favoured = problem.weights + 10**5 * (np.arange(150) == vertex)
        result = max_weight_clique(graph, problem.weights, containing=[vertex], **GUARD)
        assert (result.optimal, result.weight) == (True, optimum(problem, favoured) - 10**5)


@pytest.mark.filterwarnings("ignore:the time limit")
@pytest.mark.parametrize("kind", ["auction", "blocks", "code"])
def test_a_search_that_is_stopped_sliced_or_shared_loses_nothing(kind, tmp_path):
    problem = KINDS[kind](5)
    weights = np.full(len(problem.matrix), 3) if problem.weights is None else problem.weights
    graph, best = Conflicts(problem.matrix, weights).graph(), optimum(problem, weights)
    engine = question_of(graph, MaxWeightClique(graph.weights)).engine()
    order, work = engine.plan(core.Run(1, math.inf, None))
    engine.adopt(core.Run(1, math.inf, None), order)
    slices = 0
    while work != ([], []):
        run = core.Run(0, math.inf, None)
        run.limit_work(100_000 << slices // 2)
        work, slices = engine.search(run, work), slices + 1
    assert (slices > 1, engine.answer()["value"]) == (True, best)
    for limit in 0.002, 0.01, 0.02:
        stopped = max_weight_clique(graph, checkpoint=tmp_path / "saved", time_limit=limit)
        assert stopped.weight <= best <= stopped.upper_bound
    assert solved(graph, checkpoint=tmp_path / "saved").weight == best
    with ThreadPoolExecutor(2) as executor:
        assert solved(graph, executor=executor).weight == best


def test_the_reported_bound_falls_and_stays_valid():
    class Enough(Exception):
        pass

    bounds = []

    def watch(report):
        if report.upper_bound is not None:
            bounds.append(report.upper_bound)
            if report.upper_bound < 50:
                raise Enough

    with pytest.raises(Enough):
        max_clique(shared_graph("applied/keller5.clq.gz"), threads=1, progress=watch, **GUARD)
    assert bounds == sorted(bounds, reverse=True) and bounds[-1] >= 27


SLOW = ("monoton-8", "1tc.1024")


@pytest.mark.parametrize(
    "row",
    [
        pytest.param(row, marks=[pytest.mark.slow] * any(name in row.file for name in SLOW), id=str(row))
        for row in answers("max_clique|max_weight", "applied/", "structured.tsv")
        if row.exact
    ],
)
def test_published_values(row):
    assert solved(lazymc.read(row.path), time_limit=600).weight == row.value
