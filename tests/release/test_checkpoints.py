"""Checkpoints that release 0.2.0 wrote resume to the right answer, even those that hold its false proofs.

Its sums of weights could pass 64 bits and prune the optimum. Where the weights are large enough for that, as
floats always are, only the file's clique is trusted. The files in v0_2_0/checkpoints may not change.
"""

import functools
import json
import math
import random
import shutil
from collections import Counter
from collections.abc import Callable
from itertools import combinations
from pathlib import Path
from typing import NamedTuple

import lazymc
import pytest

from tests.support import adjacency, assert_clique

STORED = Path(__file__).parent / "v0_2_0" / "checkpoints"

pytestmark = pytest.mark.filterwarnings("ignore:the time limit of 0 s did not outlast the set-up")


def random_edges(size, density, seed):
    """Python promises that random() keeps its sequence."""
    chance = random.Random(seed)
    return [pair for pair in combinations(range(size), 2) if chance.random() < density]


@functools.cache
def dense():
    return lazymc.Graph.from_edges(random_edges(110, 0.8, 14), num_vertices=110)


@functools.cache
def sparse():
    return lazymc.Graph.from_edges(random_edges(150, 0.07, 14), num_vertices=150)


@functools.cache
def less_sparse():
    """Without weights, 0.2.0 settles sparse() before it can be stopped."""
    return lazymc.Graph.from_edges(random_edges(150, 0.08, 2), num_vertices=150)


@functools.cache
def circulant():
    steps = [1, 2, 3, 4, 6, 8, 9, 10, 12, 14, 15, 17, 19, 21, *range(23, 31), 32, 33, 34, 36]
    edges = [(vertex, (vertex + step) % 75) for vertex in range(75) for step in steps]
    return lazymc.Graph.from_edges(edges, num_vertices=75)


@functools.cache
def padded():
    """600 random vertices, and 100 more that bring the degree of each of those to 254.

    The equal degrees made 0.2.0 add up all the weights at once. That sum wrapped to a small positive number,
    so it took one vertex as certain, and was stopped among that vertex's neighbours.
    """
    edges = random_edges(600, 0.36, 1)
    degrees = Counter(vertex for edge in edges for vertex in edge)
    lacking = [vertex for vertex in range(600) for _ in range(254 - degrees[vertex])]
    edges += [(vertex, 600 + place % 100) for place, vertex in enumerate(lacking)]
    return lazymc.Graph.from_edges(edges, num_vertices=700)


def integers(size):
    return [1 + 37 * vertex % 200 for vertex in range(size)]


def sevenths(size):
    return [weight / 7 for weight in integers(size)]


class Case(NamedTuple):
    search: Callable
    graph: Callable
    weights: list | None
    optimum: float

    def ask(self, path, **options):
        """The result, once its vertices are known to be what was asked for."""
        weights = () if self.weights is None else (self.weights,)
        result = self.search(self.graph(), *weights, checkpoint=path, **options)
        if self.search is lazymc.max_weight_clique:
            assert_clique(self.graph(), result.vertices)
        else:
            neighbours = adjacency(self.graph())
            assert all(neighbours[vertex].isdisjoint(result.vertices) for vertex in result.vertices)
        assert result.weight == pytest.approx(self.weight_of(result.vertices))
        return result

    def weight_of(self, vertices):
        return math.fsum(1 if self.weights is None else self.weights[vertex] for vertex in vertices)

    def assert_proves(self, path, **options):
        result = self.ask(path, **options)
        assert result.optimal
        assert result.weight == result.upper_bound == pytest.approx(self.optimum)


# The optima are those of NetworkX (dense), HiGHS (the sparse two) and igraph (circulant and padded).
CASES = {
    "clique-integers": Case(lazymc.max_weight_clique, dense, integers(110), 2352),
    "clique-floats": Case(lazymc.max_weight_clique, dense, sevenths(110), 2352 / 7),
    "independent-unweighted": Case(lazymc.max_independent_set, less_sparse, None, 40),
    "independent-integers": Case(lazymc.max_weight_independent_set, sparse, integers(150), 5316),
    "independent-floats": Case(lazymc.max_weight_independent_set, sparse, sevenths(150), 5316 / 7),
    "circulant-floats": Case(lazymc.max_weight_clique, circulant, [0.9] * 75, 12 * 0.9),
    "circulant-huge": Case(lazymc.max_weight_clique, circulant, [2**57 - 1] * 75, 12 * (2**57 - 1)),
    "padded-huge": Case(lazymc.max_weight_clique, padded, [2**55 - 1] * 600 + [0] * 100, 10 * (2**55 - 1)),
}
TRUSTED = ["clique-integers", "independent-unweighted", "independent-integers"]
FAULTY = ["circulant-floats.finished", "circulant-huge.finished", "padded-huge.half"]
"""Release 0.2.0 resumes each of these to a clique of 9 vertices, and calls it optimal."""


def in_both_states(names):
    return [f"{name}.{state}" for name in names for state in ("half", "finished")]


DOUBTED = in_both_states(["clique-floats", "independent-floats"]) + FAULTY


def copy_of(file, folder):
    """The file's case, a copy of the file, and its content."""
    name, state = file.split(".")
    path = Path(shutil.copy(STORED / f"{file}.json", folder))
    saved = json.loads(path.read_text())
    assert "release" not in saved
    assert saved["finished"] if state == "finished" else saved["left"]["pieces"] > 0
    return CASES[name], path, saved


@pytest.mark.parametrize("file", in_both_states(TRUSTED) + DOUBTED)
def test_a_file_resumes_to_the_optimum_and_then_answers_at_once(file, tmp_path):
    case, path, _ = copy_of(file, tmp_path)
    case.assert_proves(path)
    case.assert_proves(path, time_limit=0)


@pytest.mark.parametrize("file", FAULTY)
def test_a_faulty_file_lacks_the_optimum(file, tmp_path):
    case, _, saved = copy_of(file, tmp_path)
    assert case.weight_of(saved["found"]["clique"]) < 0.9 * case.optimum


@pytest.mark.parametrize("file", DOUBTED)
def test_a_file_with_large_weights_keeps_only_its_clique(file, tmp_path):
    case, path, saved = copy_of(file, tmp_path)
    result = case.ask(path, time_limit=0)
    assert not result.optimal
    assert case.weight_of(result.vertices) >= case.weight_of(saved["found"]["clique"])
    assert result.upper_bound >= case.optimum

    # The file now names a release, so whatever it still held would be trusted.
    now = json.loads(path.read_text())
    assert "release" in now
    assert not now["finished"]
    assert now["left"] is None or now["left"] != saved["left"]
    case.assert_proves(path)


@pytest.mark.parametrize("name", TRUSTED)
def test_a_finished_file_with_small_weights_is_not_searched_again(name, tmp_path):
    case, path, _ = copy_of(f"{name}.finished", tmp_path)
    case.assert_proves(path, time_limit=0)


@pytest.mark.parametrize("name", TRUSTED)
def test_a_half_done_file_with_small_weights_keeps_its_frontier_and_bound(name, tmp_path):
    case, path, saved = copy_of(f"{name}.half", tmp_path)
    result = case.ask(path, time_limit=0)
    assert saved["found"]["value"] <= result.weight <= case.optimum
    assert case.optimum <= result.upper_bound <= saved["found"]["bound"]
    assert json.loads(path.read_text())["left"] == saved["left"]
