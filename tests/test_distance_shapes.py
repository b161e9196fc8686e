"""max_distance_clique on the shapes that it settles without a power graph: trees, lattices and twins."""

import math
import random

import igraph
import lazymc
import networkx as nx
import numpy as np
import pytest
from lazymc import Config, Graph, max_distance_clique
from lazymc._native import core
from lazymc.distance import MaxDistanceClique

from bench import families
from bench.inputs import edge_array
from tests.support.requests import answer, question_of

HANG = 20  # seconds: ten times what any of these takes


def to_igraph(graph):
    return igraph.Graph(graph.num_vertices, edge_array(graph).tolist())


def by_the_power_graph(graph, distance):
    return lazymc.max_clique(Graph.from_adjacency(np.array(to_igraph(graph).distances()) <= distance)).size


def assert_solved(graph, distance, size, **options):
    result = max_distance_clique(graph, distance, **{"threads": 1, "time_limit": HANG} | options)
    assert (result.size, result.optimal) == (size, True)
    # In a large graph, only a sample of the members is checked against all the others.
    members, whole = list(result.vertices), to_igraph(graph)
    sources = members if graph.num_vertices < 1000 else members[:: size // 8 + 1] + members[-1:]
    assert len(set(members)) == size
    assert np.max(whole.distances(sources, members)) <= distance


def altered(graph, chance, removed, added):
    size, edges = graph.num_vertices, edge_array(graph).tolist()
    kept = chance.sample(edges, len(edges) - removed)
    return Graph.from_edges(kept + [chance.sample(range(size), 2) for _ in range(added)], num_vertices=size)


@pytest.mark.parametrize(
    ("make", "distance", "size"),
    [
        pytest.param(lambda: families.multipartite([2, 100_000]), 2, 100_002, id="K(2, n)"),
        pytest.param(lambda: families.path(200_000), 1000, 1001, id="path"),
        pytest.param(lambda: families.lattice([200_000], wrap=True), 1000, 1001, id="cycle"),
        pytest.param(lambda: families.lattice([2, 50_000]), 1000, 2000, id="ladder"),
        pytest.param(lambda: families.lattice([300, 300]), 50, 1301, id="grid"),
        pytest.param(lambda: families.lattice([200, 200]), 199, 200**2 // 2, id="grid, one ball wide"),
        pytest.param(lambda: families.lattice([130, 400]), 61, 62**2 // 2, id="grid, odd distance"),
        pytest.param(lambda: families.lattice([150, 150], diagonals=[(1, 1)]), 40, 1261, id="triangles"),
        pytest.param(
            lambda: families.lattice([200, 200], diagonals=[(1, 1), (1, -1)]), 41, 42**2, id="kings"
        ),
        pytest.param(lambda: families.lattice([24, 24, 24]), 12, 377, id="cube"),
        pytest.param(lambda: families.split(100_000, 100), 3, 100_100, id="split"),
    ],
)
def test_large_shapes_are_settled_at_once(make, distance, size):
    assert_solved(families.shuffled(make()), distance, size)


def test_leaves_on_pairs_of_hubs_are_merged():
    graph = families.hubs(100_000, 10)
    # Pairs that all meet either share a hub or form a triangle, which has a third as many leaves.
    assert_solved(families.shuffled(graph), 2, max(to_igraph(graph).degree()) + 1)


def test_hubs_that_share_their_neighbours_all_join_the_ball():
    rim = np.arange(3, 100_002)
    edges = [edge_array(families.multipartite([3, 100_000])), np.column_stack([rim, rim + 1])]
    assert_solved(Graph.from_edges(np.concatenate(edges)), 2, 100_003)


def test_a_deep_binary_tree_gives_its_largest_ball():
    children = np.arange(1, 2**17 - 1)
    tree = Graph.from_edges(np.column_stack([children, (children - 1) // 2]))
    assert_solved(families.shuffled(tree), 16, 3 * 2**8 - 2)


@pytest.mark.parametrize("seed", range(6))
def test_forests_agree_with_their_power_graphs(seed):
    chance = random.Random(seed)
    for _ in range(25):
        tree = families.tree(chance.randint(3, 400), chance.choice([1, 2, 5, 20, 400]), chance.randrange(999))
        forest, distance = (
            families.shuffled(altered(tree, chance, chance.randint(0, 2), 0)),
            chance.randint(1, 25),
        )
        assert_solved(forest, distance, by_the_power_graph(forest, distance))


@pytest.mark.parametrize("seed", range(5))
def test_flawed_lattices_agree_with_their_power_graphs(seed):
    """A flaw or two makes a clique that is just one larger than the balls, which no box may lose."""
    chance = random.Random(seed)
    for _ in range(20):
        sides = chance.choice([[600], [2, 300], [3, 200], [8, 70], [24, 24], [8, 8, 8]])
        diagonals = chance.choice([[], [], [(1, 1)], [(1, 1), (1, -1)]]) if len(sides) == 2 else []
        graph = families.lattice(sides, diagonals=diagonals, wrap=chance.random() < 0.3)
        graph = families.shuffled(
            altered(graph, chance, chance.choice([0, 1, 30]), chance.randint(0, 1)), seed
        )
        distance = chance.randint(5, 7 if len(sides) == 3 else 12)
        assert_solved(graph, distance, by_the_power_graph(graph, distance))


@pytest.mark.parametrize("distance", [5, 6, 11, 40])
def test_one_extra_vertex_anywhere_on_a_cycle_is_found(distance):
    """Only the boxes that hold it are crowded, and by just one vertex."""
    cycle = edge_array(families.lattice([20_000], wrap=True))
    for place in range(7, 20_000, 4999):
        graph = Graph.from_edges(np.concatenate([cycle, [[20_000, place - 1], [20_000, place + 1]]]))
        assert_solved(graph, distance, distance + 2)


def unevenly_blown_up(small, chance):
    copies = {v: [(v, copy) for copy in range(chance.randint(2, 12))] for v in small}
    graph = nx.Graph((u, v) for one, other in small.edges for u in copies[one] for v in copies[other])
    graph.add_edges_from(edge for v in small if v % 3 == 0 for edge in nx.complete_graph(copies[v]).edges)
    return families.shuffled(Graph.from_edges(nx.convert_node_labels_to_integers(graph).edges))


@pytest.mark.parametrize("seed", range(20))
def test_blow_ups_agree_with_their_power_graphs(seed):
    chance = random.Random(seed)
    graph = unevenly_blown_up(nx.gnp_random_graph(45, chance.uniform(0.05, 0.15), seed), chance)
    for distance in (1, 2, 3):
        assert_solved(graph, distance, by_the_power_graph(graph, distance), threads=1 + seed % 2)


@pytest.mark.parametrize("seed", range(6))
def test_merged_twins_and_single_vertices_can_take_over_each_others_work(seed):
    """So it is when a checkpoint passes between releases. With no room, twins are not merged."""
    chance = random.Random(seed)
    graph = unevenly_blown_up(nx.gnp_random_graph(40, 0.15, seed), chance)
    order = np.array(chance.sample(range(graph.num_vertices), graph.num_vertices), np.uint32)
    expected = by_the_power_graph(graph, 2)
    engines = [
        question_of(graph, MaxDistanceClique(2, False, Config(), room)).engine() for room in (1e9, 0.0)
    ]
    for engine in engines:
        engine.raise_floor(expected - 1)
        assert engine.adopt(core.Run(1, math.inf, None), order)
    work = [(0, len(order))], []
    while any(work):
        run = core.Run(1, math.inf, None)
        run.limit_work(100_000)
        work = chance.choice(engines).search(run, work)
    assert max(len(engine.answer()["vertices"]) for engine in engines) == expected


def test_without_the_colour_filter_no_colouring_settles_a_root_of_the_matrix():
    graph = lazymc.generate.gnp(300, 0.03, seed=1)
    on, off = (
        answer(graph, MaxDistanceClique(2, False, Config(colour_filter=flag, matching_bound=False)), 1)
        for flag in (True, False)
    )
    assert on.value == off.value
    assert on.stats["filter_2_survivors"] < on.stats["filter_1_survivors"]
    assert on.stats["filter_1_survivors"] < off.stats["filter_1_survivors"] == off.stats["filter_2_survivors"]
