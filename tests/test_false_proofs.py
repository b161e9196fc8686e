"""Weights whose sums do not fit 64 bits, though those of each vertex and its neighbours do."""

import json
import math
import subprocess
import sys

import lazymc
import networkx
import numpy as np
import pytest

from tests.support import solved, to_igraph
from tests.support.hooks import ANALYSIS_METHODS, INDEPENDENT_METHODS, forced, tripwire

STEPS = [1, 2, 3, 4, 6, 8, 9, 10, 12, 14, 15, 17, 19, 21, 23, 24, 25, 26, 27, 28, 29, 30, 32, 33, 34, 36]
CIRCULANT = networkx.circulant_graph(75, STEPS)  # its clique number is 12


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("weight", [9, 0.9, 2**57 - 1, (2**63 - 1) // 53])
def test_a_symmetric_graph_that_is_searched_whole(weight, threads):
    result = lazymc.max_weight_clique(CIRCULANT, [weight] * 75, threads=threads)
    assert (result.size, result.optimal, result.upper_bound) == (12, True, 12 * weight)


@pytest.mark.parametrize("weight", [0.9, 2**57 - 1])
def test_the_command_on_that_graph(weight, tmp_path):
    networkx.write_edgelist(CIRCULANT, tmp_path / "graph.txt", data=False)
    (tmp_path / "weights.txt").write_text("".join(f"{vertex} {weight}\n" for vertex in CIRCULANT))
    command = [sys.executable, "-m", "lazymc", "max", "graph.txt", "--weights", "weights.txt", "--json"]
    found = json.loads(subprocess.run(command, cwd=tmp_path, capture_output=True, check=True).stdout)
    assert (found["size"], found["optimal"], found["weight"]) == (12, True, 12 * weight)


def test_random_circulants():
    random = np.random.default_rng(0)
    for _ in range(16):
        size = int(random.integers(65, 90))
        steps = np.flatnonzero(random.random(size // 2) < 0.65) + 1
        graph = lazymc.Graph.from_edges(list(networkx.circulant_graph(size, steps.tolist()).edges))
        assert lazymc.max_weight_clique(graph, [0.9] * size).size == to_igraph(graph).clique_number()


def hidden_clique():
    """A random graph that the analysis searches whole, its weights, and just under its planted clique's."""
    random = np.random.default_rng(0)
    upper = np.triu(random.random((640, 640)) < 0.73, 1)
    weights = random.uniform(0.8, 1, 640)
    weights[-3:] = 0.1, 0.2, 0.3
    upper[:30, 30:] &= random.random((30, 610)) < 0.9
    upper[:30, :30] = np.triu(np.ones((30, 30), bool), 1)
    return lazymc.Graph.from_adjacency(upper), weights, weights[:30].sum() * (1 - 1e-12)


def test_no_bound_falls_below_a_hidden_clique():
    graph, weights, planted = hidden_clique()
    assert lazymc.max_weight_clique(graph, weights, time_limit=2).upper_bound >= planted


@pytest.mark.slow
def test_the_hidden_clique_is_found():
    graph, weights, planted = hidden_clique()

    def stop_once_found(report):
        assert report.upper_bound is None or report.upper_bound >= planted
        if (report.best or 0) >= planted:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt) as caught:  # a proof takes far longer
        lazymc.max_weight_clique(graph, weights, threads=1, time_limit=900, progress=stop_once_found)
    assert caught.value.partial_result.weight >= planted


@pytest.mark.parametrize("method", ["none", "plain", "orbits", "shortcut", *ANALYSIS_METHODS])
def test_each_method_for_cliques_at_the_limit(method):
    random = np.random.default_rng(1)
    for _ in range(40):
        known = solved.small(random, True)
        weights = solved.at_the_limit(known, (known.matrix @ known.weights + known.weights).max(), random)
        with forced(method), tripwire(np.flatnonzero(known.best)):
            result = lazymc.max_weight_clique(known.graph(), weights)
        assert (result.weight, result.optimal) == (sum(weights[known.best].tolist()), True)


@pytest.mark.parametrize("method", ["none", *INDEPENDENT_METHODS])
def test_each_method_for_independent_sets_at_the_limit(method):
    random = np.random.default_rng(2)
    for _ in range(40):
        known = solved.small(random, True, 38)
        weights = solved.at_the_limit(known, known.weights.sum(), random)
        with forced(method), tripwire(np.flatnonzero(known.best)):
            result = lazymc.max_weight_independent_set(known.graph().complement(), weights)
        assert (result.weight, result.optimal) == (sum(weights[known.best].tolist()), True)


@pytest.mark.parametrize("method", ["none", "plain", *ANALYSIS_METHODS])
def test_a_clique_may_weigh_the_very_limit(method):
    graph = lazymc.Graph.from_edges([(0, 1), (1, 2), (0, 2), (3, 4), (4, 5), (5, 6), (6, 3)])
    weights = [2**62, 2**61, 2**61 - 1, *[2**61 + 7] * 4]
    with forced(method):
        result = lazymc.max_weight_clique(graph, weights)
    assert (result.vertices, result.weight, result.optimal) == ((0, 1, 2), 2**63 - 1, True)


@pytest.mark.parametrize(("usual", "given"), [(1e16, [-4e16, 1.5]), (0.2, [0.1, 0.5]), (0.7, [0.3, 0.6])])
def test_a_bound_is_not_rounded_below_the_optimum_with_given_vertices(usual, given):
    graph = networkx.disjoint_union(networkx.circular_ladder_graph(20), networkx.complete_graph(4))
    graph.add_edges_from((one, other) for one in (44, 45) for other in range(46) if one != other)
    stopped = lazymc.max_weight_clique(graph, [usual] * 44 + given, containing=[44, 45], time_limit=0)
    assert stopped.upper_bound >= math.fsum([usual] * 4 + given)
