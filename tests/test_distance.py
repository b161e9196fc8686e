"""max_distance_clique against brute force and published values, with witnesses checked by igraph."""

import math
import random
from dataclasses import replace

import lazymc
import numpy as np
import pytest
from lazymc import Config, Graph, max_distance_clique
from lazymc._native import core
from lazymc.distance import MaxDistanceClique
from lazymc.graph import naming_of

from tests.support.oracle import clique_number
from tests.support.requests import answer, question_of
from tests.support.shared import answers, shared_graph
from tests.support.small import random_graph, to_igraph

HARD = ("astro-ph", "cond-mat", "vibrobox", "as-22july06", "memplus", "bcsstk")


def power(graph, distance):
    return Graph.from_adjacency(np.array(to_igraph(graph).distances()) <= distance)


def assert_within(graph, vertices, distance):
    places = naming_of(graph).indices_of(vertices).tolist()
    assert len(set(places)) == len(places)
    whole = to_igraph(graph)
    for first in range(0, len(places), 500):
        assert np.max(whole.distances(places[first : first + 500], places)) <= distance


def assert_solved(graph, distance, size, **options):
    result = max_distance_clique(graph, distance, **options)
    assert (result.size, result.optimal) == (size, True), options
    assert_within(graph, result.vertices, distance)
    return result


def mesh(side):
    grid = np.arange(side * side).reshape(side, side)
    pairs = [(grid[:, :-1], grid[:, 1:]), (grid[:-1], grid[1:])]
    return Graph.from_edges(np.concatenate([np.column_stack([u.ravel(), v.ravel()]) for u, v in pairs]))


def test_small_graphs_agree_with_brute_force():
    chance = random.Random(0)
    for seed in range(300):
        size, distance = chance.randint(1, 13), chance.randint(1, 4)
        graph = random_graph(size, chance.uniform(1, 3) / size, seed)
        expected = clique_number(power(graph, distance))
        for algorithm in ("auto", "mcsa"):
            for domination in (True, False):
                assert_solved(graph, distance, expected, algorithm=algorithm, domination=domination)


@pytest.mark.parametrize("seed", range(40))
def test_each_form_of_the_power_graph_gives_its_maximum_clique(seed):
    chance = random.Random(seed)
    size, degree, distance = chance.choice(
        [(70, 3, 3), (100, 3, 4), (130, 5, 2), (300, 2.5, 3), (1500, 2, 2)]
    )
    graph = random_graph(size, degree / size, seed)
    expected = lazymc.max_clique(power(graph, distance), algorithm="mcsa").size
    assert_solved(graph, distance, expected, algorithm="mcsa", threads=2)
    for room in (1e9, 0.0):
        for config in (Config(), replace(Config(), local_search=False, density_threshold=0)):
            best = answer(graph, MaxDistanceClique(distance, False, config, room), threads=2)
            assert best.value == best.upper_bound == expected
            assert_within(graph, best.vertices.tolist(), distance)


@pytest.mark.parametrize("room", [1e9, 0.0], ids=["matrix", "on demand"])
@pytest.mark.parametrize("matching_bound", [True, False])
def test_a_root_with_nothing_to_spare_still_gives_a_clique_that_is_better_by_one(room, matching_bound):
    graph = random_graph(70, 3 / 70, 1)
    best = lazymc.max_clique(power(graph, 3), algorithm="mcsa").vertices
    order, root = np.array([*sorted(set(range(70)) - set(best)), *best], np.uint32), 70 - len(best)
    engine = question_of(
        graph, MaxDistanceClique(3, False, Config(matching_bound=matching_bound), room)
    ).engine()
    engine.raise_floor(len(best) - 1)
    assert engine.adopt(core.Run(1, math.inf, None), order)
    engine.search(core.Run(1, math.inf, None), ([(root, root + 1)], []))
    assert sorted(engine.answer()["vertices"].tolist()) == list(best)


@pytest.mark.parametrize(
    "row",
    [
        pytest.param(row, marks=[pytest.mark.slow] * any(name in row.file for name in HARD))
        for row in answers(r"distance_\d")
    ],
    ids=str,
)
def test_published_values(row):
    graph = lazymc.read(row.path)
    result = max_distance_clique(graph, row.k)
    assert result.optimal
    assert result.size == row.value if row.exact else result.size >= row.value
    assert_within(graph, result.vertices, row.k)


@pytest.mark.parametrize(
    ("file", "distance", "plain", "dominated"),
    [("c-fat200-2.clq", 4, 1496, 128), ("football.graph", 2, 147, 145), ("email.graph", 4, 6854, 6676)],
)
def test_mcsa_visits_the_published_number_of_nodes(file, distance, plain, dominated):
    graph = lazymc.read(shared_graph(f"distance/{file}"))
    for domination, nodes in ((False, plain), (True, dominated)):
        result = max_distance_clique(graph, distance, algorithm="mcsa", domination=domination, threads=1)
        assert result.stats.nodes == nodes


@pytest.mark.parametrize("algorithm", ["auto", "mcsa"])
def test_a_huge_distance_gives_the_largest_component(algorithm):
    graph = Graph.from_edges([(v, v + 1) for v in range(300_000) if v != 100_000])
    assert max_distance_clique(graph, 10**30, algorithm=algorithm).size == 200_000
    assert max_distance_clique(Graph.from_edges([]), 2, algorithm=algorithm).size == 0


def test_a_mesh_needs_no_matrix():
    assert_solved(mesh(300), 3, 8)


def test_work_that_cannot_fit_is_refused_with_its_size():
    path = Graph.from_edges(np.column_stack([np.arange(3_000_000), np.arange(1, 3_000_001)]))
    with pytest.raises(MemoryError, match=r"needs [\d.]+ GB"):
        max_distance_clique(path, 2, algorithm="mcsa")
    # Each leaf is adjacent to two of three hubs, so no ball holds them all. Chains tell them apart.
    leaves = np.arange(3, 3_000_000)
    ends = (leaves % 3, (leaves + 1) % 3, leaves + 3)
    hubs = Graph.from_edges(np.concatenate([np.column_stack([leaves, end]) for end in ends]))
    with pytest.raises(MemoryError, match=r"needs [\d.]+ GB"):
        max_distance_clique(hubs, 2, time_limit=60)


def test_the_time_limit_leaves_a_distance_clique_and_a_bound():
    graph = random_graph(1000, 0.04, 0)
    result = max_distance_clique(graph, 2, time_limit=0.05)
    assert not result.optimal
    assert result.upper_bound > max(to_igraph(graph).degree())
    assert_within(graph, result.vertices, 2)


@pytest.mark.parametrize("distance", [0, -1])
def test_a_distance_below_one_is_an_error(distance):
    with pytest.raises(ValueError, match="distance must be at least 1"):
        max_distance_clique(mesh(2), distance)
