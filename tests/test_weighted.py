import math
import random
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import lazymc
import networkx
import numpy as np
import pytest
from lazymc import Graph, generate, max_weight_clique
from lazymc._native import core
from lazymc.weighted import MaxWeightClique

from tests.support import (
    all_cliques,
    answers,
    assert_clique,
    complete,
    multipartite,
    path_with_clique,
    random_graph,
    random_graphs,
    to_igraph,
    to_networkx,
)
from tests.support.requests import question_of

EDGE = Graph.from_edges([("a", "b")])
PATH = Graph.from_edges([("a", "b"), ("b", "c")])
SLOW = ("01-11", "02-12", "08-17", "DSJC500")


def checked(graph, weights, **options):
    result = max_weight_clique(graph, weights, **options)
    assert_clique(graph, result.vertices)
    assert result.weight == math.fsum(weights[vertex] for vertex in result.vertices)
    assert (result.optimal, result.upper_bound) == (True, result.weight)
    return result


def heaviest_by_igraph(graph, weights):
    return max(sum(weights[vertex] for vertex in clique) for clique in to_igraph(graph).maximal_cliques())


@pytest.mark.parametrize(("low", "high"), [(1, 1), (1, 3), (-3, 6), (1, 200), (-(2**40), 2**45)])
def test_it_agrees_with_brute_force(low, high):
    chance = random.Random(high)
    for graph in random_graphs(120, 12, seed=high):
        weights = [chance.randint(low, high) for _ in graph.labels]
        totals = {clique: sum(weights[vertex] for vertex in clique) for clique in all_cliques(graph)}
        assert checked(graph, weights).weight == max([0, *totals.values()])
        if totals:
            fixed = frozenset(list(chance.choice(list(totals)))[:2])
            result = checked(graph, weights, containing=fixed)
            assert fixed <= set(result.vertices)
            assert result.weight == max(total for clique, total in totals.items() if fixed <= clique)


@pytest.mark.parametrize(("n", "p"), [(26, 0.9), (45, 0.7), (140, 0.35), (300, 0.2), (2600, 0.008)])
@pytest.mark.parametrize("high", [2, 5, 1000])
def test_every_bound_keeps_a_clique_that_is_better_by_one(n, p, high):
    for seed in range(3):
        graph = generate.gnp(n, p, seed=seed)
        weights = np.random.default_rng(seed).integers(1, high + 1, n)
        best = heaviest_by_igraph(graph, weights.tolist())
        assert checked(graph, weights, threads=3).weight == best
        planned, unplanned = (question_of(graph, MaxWeightClique(weights)).engine() for _ in range(2))
        planned.raise_floor(best - 1)
        assert planned.solve(core.Run(1, math.inf, None))
        assert planned.answer()["value"] == best
        # With no heuristic to find it first, and in any order.
        unplanned.raise_floor(best - 1)
        unplanned.adopt(core.Run(1, math.inf, None), np.random.default_rng(seed).permutation(n))
        assert unplanned.search(core.Run(1, math.inf, None), ([(0, n)], [])) == ([], [])
        assert unplanned.answer()["value"] == best


@pytest.mark.parametrize("hidden", [3, 1100])
def test_peeling_keeps_a_lone_clique_that_is_better_by_one(hidden):
    stars = [(hub, 20 + 4 * hub + leaf) for hub in range(20) for leaf in range(4)]
    pairs = [(100 + 2 * pair, 101 + 2 * pair) for pair in range(hidden)]
    graph = Graph.from_edges(stars + pairs)
    weights = [5] * graph.num_vertices
    weights[100] = 6
    assert checked(graph, weights).vertices == (100, 101)


@pytest.mark.parametrize("n", [150, 600])
def test_wide_matrices_are_searched_right(n):
    """A graph joined to a complete multipartite one is dense, yet its answer is a sum of easy ones."""
    small = random_graph(30, 0.5, n)
    part = np.concatenate([np.full(30, -1), np.arange(n) // 5])
    matrix = part[:, None] != part
    for u, v in small.edges():
        matrix[u, v] = True
    weights = np.random.default_rng(n).integers(50, 100, n + 30)
    expected = heaviest_by_igraph(small, weights) + weights[30:].reshape(-1, 5).max(axis=1).sum()
    assert checked(Graph.from_adjacency(matrix), weights, time_limit=20).weight == expected


@pytest.mark.parametrize(
    "row",
    [
        pytest.param(row, marks=[pytest.mark.slow] * any(name in row.file for name in SLOW), id=row.file)
        for row in answers("max_weight")
    ],
)
def test_published_answers(row):
    graph = lazymc.read(row.path)
    result = max_weight_clique(graph)
    assert_clique(graph, result.vertices)
    assert (result.weight, result.optimal) == (row.value, True)


def test_one_edge_with_both_ends_weighing_five():
    result = max_weight_clique(EDGE, {"a": 5, "b": 5})
    assert (result.vertices, result.weight, type(result.weight)) == (("a", "b"), 10, int)


def test_the_empty_clique_wins_when_nothing_beats_it():
    for graph, weights in [(PATH, [0, -1, 0]), (PATH, [-0.5, -1, 0]), (complete(0), [])]:
        result = max_weight_clique(graph, weights)
        assert (result.vertices, result.weight, result.optimal) == ((), 0, True)
    assert max_weight_clique(PATH, [-4, -1, 3], containing=["b"]).weight == 2


def test_large_and_degenerate_graphs():
    assert max_weight_clique(complete(3000), np.arange(1, 3001)).weight == 3000 * 3001 // 2
    assert max_weight_clique(multipartite(3, 30), [1, 2, 3] * 30).weight == 90
    assert max_weight_clique(path_with_clique(50_000, 32), [15] * 50_000 + [1] * 32).size == 32
    assert max_weight_clique(complete(5), [1] * 5, threads=64).weight == 5


def test_weights_come_in_every_form():
    import igraph

    network = to_networkx(PATH)
    for label, weight in zip("abc", (1, 2, 3), strict=True):
        network.nodes[label].update(weight=weight, cost=4 - weight)
    forms = [[1, 2, 3], iter((1, 2, 3)), np.array([1, 2, 3], np.uint8), np.array([1, 2, 3], np.uint64)]
    forms += [np.array([1, 2, 3], np.float32), {"c": 3, "b": Fraction(2), "a": 1, "unused": None}]
    for weights in forms:
        assert max_weight_clique(PATH, weights).vertices == ("b", "c")
    assert max_weight_clique(network).vertices == ("b", "c")
    assert max_weight_clique(network, "cost").vertices == ("a", "b")
    indexed = igraph.Graph([(0, 1), (1, 2)], vertex_attrs={"cost": [3, 2, 1]})
    assert max_weight_clique(indexed, "cost").weight == 5
    del network.nodes["b"]["cost"]
    with pytest.raises(ValueError, match="vertex 'b' has no weight"):
        max_weight_clique(network, "cost")


def test_integers_are_exact_up_to_the_last_bit():
    big = 2**62
    assert max_weight_clique(PATH, [big - 2, 1, big - 1]).vertices == ("b", "c")
    assert max_weight_clique(EDGE, [big, big - 1]).weight == 2**63 - 1
    assert max_weight_clique(multipartite(4, 1), [big, big + 1, big, big]).weight == big + 1
    for weights in ([big, big], [2**63, 1], np.array([2**63, 1], np.uint64), [10**400, 1.0]):
        with pytest.raises(OverflowError, match=r"vertex 'a'.* overflow"):
            max_weight_clique(EDGE, weights)


@pytest.mark.parametrize("scale", [1e-310, 1e-9, 1.0, 1e300])
def test_floats_of_any_magnitude(scale):
    chance = random.Random(1)
    for graph in random_graphs(40, 11):
        weights = [chance.uniform(-0.2, 1) * scale for _ in graph.labels]
        totals = [math.fsum(weights[vertex] for vertex in clique) for clique in all_cliques(graph)]
        assert checked(graph, weights).weight == max([0, *totals])


def test_floats_that_differ_in_the_last_bit_are_told_apart():
    assert max_weight_clique(PATH, [0.1, 1e-300, math.nextafter(0.1, 1)]).vertices == ("b", "c")


@pytest.mark.parametrize(
    ("weights", "error", "message"),
    [
        (None, ValueError, "no vertex weights"),
        ({"a": 1, "c": 1}, ValueError, "vertex 'b' has no weight"),
        ([1, None, 1], ValueError, "vertex 'b' has no weight"),
        (np.ma.array([1, 2, 3], mask=[0, 1, 0]), ValueError, "vertex 'b' has no weight"),
        ([1, 1], ValueError, "2 weights for 3 vertices: vertex 'c'"),
        ([1, 1, math.nan], ValueError, "vertex 'c' has weight nan"),
        ([1, -math.inf, 1], ValueError, "vertex 'b' has weight -inf"),
        ([1, "2", 1], TypeError, "vertex 'b' has weight '2'"),
        (np.ones((3, 1)), ValueError, "one dimension"),
        ({1, 2, 3}, TypeError, "must be a mapping"),
        ("cost", TypeError, "NetworkX or igraph"),
        ([1e308, 1e308, 1], ValueError, "overflow"),
    ],
)
def test_bad_weights_are_refused(weights, error, message):
    with pytest.raises(error, match=message):
        max_weight_clique(PATH, weights)


@pytest.mark.parametrize("unit", [1, 0.25])
@pytest.mark.parametrize("seconds", [0, 0.1])
def test_the_time_limit_leaves_a_clique_and_a_bound(unit, seconds):
    graph, weights = generate.planted(1000, 0.9, 100, seed=1), np.full(1000, 3 * unit)
    result = max_weight_clique(graph, weights, time_limit=seconds)
    assert_clique(graph, result.vertices)
    assert not result.optimal
    assert 0 < result.weight == 3 * unit * result.size
    assert 300 * unit <= result.upper_bound <= 3000 * unit


def test_only_a_hard_graph_pays_for_local_search():
    weights = np.arange(200) + 1
    assert checked(generate.gnp(200, 0.2, seed=0), weights).stats.local_search_moves == 0
    assert checked(generate.gnp(200, 0.7, seed=0), weights, threads=1).stats.local_search_moves > 0


@pytest.mark.filterwarnings("ignore:the time limit")
def test_a_search_cut_into_slices_or_shared_loses_nothing(tmp_path):
    graph, weights = generate.gnp(140, 0.75, seed=2), np.arange(140, dtype=np.int64) % 7 + 10
    best = checked(graph, weights).weight
    engine = question_of(graph, MaxWeightClique(weights)).engine()
    order, work = engine.plan(core.Run(1, math.inf, None))
    engine.adopt(core.Run(1, math.inf, None), order)
    slices = 0
    while work != ([], []):
        run = core.Run(0, math.inf, None)
        run.limit_work(500_000)
        work, slices = engine.search(run, work), slices + 1
    assert (slices > 1, engine.answer()["value"]) == (True, best)
    max_weight_clique(graph, weights, checkpoint=tmp_path / "saved", time_limit=0.02)
    assert checked(graph, weights, checkpoint=tmp_path / "saved").weight == best
    with ThreadPoolExecutor(2) as executor:
        assert checked(graph, weights, executor=executor).weight == best


@pytest.mark.parametrize("heavy", [2**63, 10**400], ids=["just over", "beyond floats"])
def test_an_input_weight_beyond_64_bits_is_never_rounded(heavy, tmp_path):
    source = networkx.empty_graph([1, 2])
    networkx.set_node_attributes(source, {1: heavy, 2: heavy + 1}, "weight")
    lazymc.write(source, tmp_path / "g.clq")
    assert lazymc.read(tmp_path / "g.clq").weights.tolist() == [heavy, heavy + 1]
    for graph in (source, tmp_path / "g.clq"):
        assert lazymc.max_clique(graph).size == 1
        with pytest.raises(OverflowError, match="overflows 64 bits"):
            max_weight_clique(graph)
