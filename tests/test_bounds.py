"""Each search is told that a solution one unit short of the optimum is known.

The optimum is then all that is left to find, so a bound that is off by one loses it.
"""

import math

import numpy as np
import pytest
from lazymc import Config, Graph
from lazymc._native import core
from lazymc._native.requests import NO_VERTICES, UNBOUNDED
from lazymc.distance import MaxDistanceClique
from lazymc.independent import MaxIndependentSet
from lazymc.maximum import MaxClique
from lazymc.weighted import MaxWeightClique

from tests.support import solved
from tests.support.hooks import CLIQUE_METHODS, INDEPENDENT_METHODS, forced, tripwire
from tests.support.requests import question_of

NO_WEIGHTS = np.empty(0, np.int64)


def largest(**switches):
    return MaxClique("lazymc", Config(**switches), NO_VERTICES, UNBOUNDED)


def engine_for(graph, request, known):
    with tripwire(np.flatnonzero(known.best)):
        engine = question_of(graph, request).engine()
    engine.raise_floor(known.value - 1)
    return engine


def assert_found(graph, request, known):
    """Gives the counters."""
    found = engine_for(graph, request, known).solve(core.Run(1, math.inf, None))
    assert found["value"] == known.value
    return found["stats"]


def small_graphs(is_weighted, count=80):
    """Every fourth is a join, so that its conflicts have components."""
    random = np.random.default_rng(is_weighted)
    for index in range(count):
        known = solved.small(random, is_weighted, 36 if index % 4 else 16)
        yield known if index % 4 else solved.joined(known, solved.small(random, is_weighted, 20))


@pytest.mark.parametrize("method", CLIQUE_METHODS)
def test_cliques(method):
    with forced(method):
        for known in small_graphs(False):
            assert_found(known.graph(), largest(density_threshold=0 if method == "shortcut" else 0.95), known)
        for known in small_graphs(True):
            counters = assert_found(known.graph(), MaxWeightClique(known.weights), known)
            # The plain search would make up for a method that gives up a unit early.
            assert counters["nodes"] == 0 or method not in ("sparse", "linear", "kernel", "ceilings")


def test_a_weighted_clique_that_is_all_of_its_neighbourhoods():
    """A fringe that is peeled first leaves the clique's vertices with just the load that is needed."""
    for fringe in [], [(0, 4)], [(0, 4), (1, 5), (4, 5)]:
        matrix = np.zeros((6, 6), bool)
        matrix[:4, :4] = True
        matrix[tuple(np.array(fringe, int).reshape(-1, 2).T)] = True
        known = solved.by_brute_force(solved.symmetric(matrix), np.array([5, 5, 5, 5, 1, 1]))
        with forced("plain"):
            assert_found(known.graph(), MaxWeightClique(known.weights), known)


@pytest.mark.parametrize("method", INDEPENDENT_METHODS)
def test_independent_sets(method):
    with forced(method):
        for known in small_graphs(False):
            assert_found(known.graph().complement(), MaxIndependentSet(NO_WEIGHTS), known)
        for known in small_graphs(True):
            assert_found(known.graph().complement(), MaxIndependentSet(known.weights), known)


@pytest.mark.parametrize("room", [0.0, 1e9])
@pytest.mark.parametrize("distance", [1, 2, 3, 4])
def test_distance_cliques(distance, room):
    random = np.random.default_rng(distance)
    for _ in range(150):
        size = random.integers(5, 30)
        matrix = solved.symmetric(random.random((size, size)) < random.uniform(1, 12 / distance) / size)
        known = solved.by_brute_force(solved.within(matrix, distance), np.ones(size, int))
        assert_found(Graph.from_adjacency(matrix), MaxDistanceClique(distance, False, Config(), room), known)


def hidden_transversal():
    """A hundred classes of ten, with so many conflicts that a vertex of each is very hard to find."""
    random, classes = np.random.default_rng(0), np.arange(1000) // 10
    best = np.isin(range(1000), 10 * np.arange(100) + random.integers(10, size=100))
    conflicts = (random.random((1000, 1000)) < 0.05) & ~np.outer(best, best) | (classes[:, None] == classes)
    return solved.Solved(solved.symmetric(~conflicts), np.ones(1000, int), best)


@pytest.mark.parametrize("method", ["shortcut", "sparse", "branching", "transversal"])
def test_a_method_that_is_cut_short_one_unit_from_its_bound_proves_nothing(method):
    known = hidden_transversal()
    if method in CLIQUE_METHODS:
        engine = engine_for(known.graph(), largest(density_threshold=0), known)
    else:
        engine = engine_for(known.graph().complement(), MaxIndependentSet(NO_WEIGHTS), known)
    with forced(method):
        order, left = engine.plan(core.Run(1, math.inf, None))
        engine.adopt(core.Run(1, math.inf, None), order)
        (run := core.Run(1, math.inf, None)).limit_work(60_000_000)
        left = engine.search(run, left)
    assert engine.answer()["value"] < 100 <= engine.answer()["upper_bound"] and left != ([], [])
