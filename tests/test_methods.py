"""Each method by itself, through the public functions, on graphs that are small enough for brute force.

On the checked build every rule is audited on the way, so one that is off by a unit fails even if the answer
survives it.
"""

from collections import Counter
from dataclasses import asdict

import lazymc
import numpy as np
import pytest
from lazymc import Config

from tests.support import solved
from tests.support.hooks import CLIQUE_METHODS, INDEPENDENT_METHODS, forced, tripwire

# What shows that a method has run.
COUNTERS = {
    "plain": "nodes",
    "few colours": "nodes",
    "orbits": "symmetric_vertices",
    "shortcut": "sparse_calls",
    "analysis": "dominated_vertices",
    "sparse": "sparse_calls",
    "linear": "relaxation_nodes",
    "clusters": "cluster_bounds",
    "classes": "transversal_nodes",
    "kernel": "component_splits",
    "walk": "local_search_moves",
    "ceilings": "ceiling_probes",
}
WITHOUT_WEIGHTS = ("few colours", "classes", "transversal")
GRAPHS = 150


def run_on_small_graphs(method, is_weighted, ask, most=32):
    """The sum of the counters."""
    random, counters = np.random.default_rng([is_weighted, *method.encode()]), Counter()
    for _ in range(GRAPHS):
        known = solved.small(random, is_weighted, most)
        with forced(method), tripwire(np.flatnonzero(known.best)):
            result = ask(known)
        chosen = list(result.vertices)
        assert known.matrix[np.ix_(chosen, chosen)].sum() == len(chosen) * (len(chosen) - 1)
        assert (result.weight, result.optimal) == (known.value, True)
        counters.update(asdict(result.stats))
    return counters


def with_weights(methods):
    return [method for method in methods if method not in WITHOUT_WEIGHTS]


@pytest.mark.parametrize("method", CLIQUE_METHODS)
def test_each_method_finds_the_largest_clique(method):
    config = Config(density_threshold=0) if method == "shortcut" else None  # it serves vertex cover
    counters = run_on_small_graphs(
        method, False, lambda known: lazymc.max_clique(known.graph(), config=config, threads=1)
    )
    assert counters[COUNTERS[method]] > 0


@pytest.mark.parametrize("method", with_weights(CLIQUE_METHODS))
def test_each_method_finds_the_heaviest_clique(method):
    counters = run_on_small_graphs(
        method, True, lambda known: lazymc.max_weight_clique(known.graph(), known.weights, threads=1)
    )
    assert counters[COUNTERS[method]] > 0


@pytest.mark.parametrize("method", ["linear", "clusters", "sparse", "kernel", "ceilings"])
def test_a_method_that_can_finish_leaves_nothing_to_the_plain_search(method):
    known = solved.by_brute_force(
        solved.symmetric(np.random.default_rng(1).random((34, 34)) < 0.8), np.arange(34) % 7 + 1
    )
    with forced("plain"):
        assert lazymc.max_weight_clique(known.graph(), known.weights, threads=1).stats.nodes > 0
    with forced(method):
        result = lazymc.max_weight_clique(known.graph(), known.weights, threads=1)
    assert (result.weight, result.optimal, result.stats.nodes) == (known.value, True, 0)


@pytest.mark.parametrize("method", ["none", "plain", *INDEPENDENT_METHODS])
def test_each_method_finds_the_largest_independent_set(method):
    counters = run_on_small_graphs(
        method, False, lambda known: lazymc.max_independent_set(known.graph().complement(), threads=1), 38
    )
    assert (counters["core_vertices"] > 0) == (method in INDEPENDENT_METHODS)


@pytest.mark.parametrize("method", ["none", "plain", *with_weights(INDEPENDENT_METHODS)])
def test_each_method_finds_the_heaviest_independent_set(method):
    def ask(known):
        return lazymc.max_weight_independent_set(known.graph().complement(), known.weights, threads=1)

    assert (run_on_small_graphs(method, True, ask, 38)["core_vertices"] > 0) == (
        method in INDEPENDENT_METHODS
    )


PIPELINES = {
    "cover": Config(density_threshold=0),
    "cover alone": Config(density_threshold=0, reordering=False, matching_bound=False),
    "cover with matchings": Config(density_threshold=0, reordering=False, folding=False, domination=False),
    "colouring alone": Config(density_threshold=1, reordering=False, unit_propagation=False),
    "roots": Config(dense_core=False),
    "roots without colours": Config(dense_core=False, colour_filter=False),
    "lazy roots with colours": Config(dense_core=False, bit_filters=False),
    "paper": Config.paper(core_probe=True, top_k=16),
    "paper with colouring": Config.paper(core_probe=True, top_k=16, density_threshold=1),
}


@pytest.mark.parametrize("name", PIPELINES)
def test_each_pipeline_finds_the_largest_clique_with_no_first_clique(name):
    def ask(known):
        return lazymc.max_clique(known.graph(), config=PIPELINES[name], threads=1)

    assert run_on_small_graphs("plain", False, ask)["nodes"] > 0


@pytest.mark.parametrize("algorithm", ["mcsa", "pattabiraman", "carraghan-pardalos"])
def test_each_reference_algorithm_finds_the_largest_clique(algorithm):
    def ask(known):
        return lazymc.max_clique(known.graph(), algorithm=algorithm, threads=1)

    assert run_on_small_graphs("none", False, ask, 20)["nodes"] > 0
