"""The backend's independent sets and vertex covers, called as NetworkX calls them."""

import itertools
import random

import networkx as nx
import pytest
from lazymc._frontends import networkx as backend
from lazymc._frontends import networkx_covers


def call(name, graph, *arguments):
    return getattr(backend, name)(backend.convert_from_nx(graph), *arguments)


def is_cover(graph, nodes):
    return all(one in nodes or other in nodes for one, other in graph.edges())


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph])
@pytest.mark.parametrize("seed", range(10))
def test_a_cover_is_a_lightest_one_with_loops_and_missing_weights(kind, seed):
    draw = random.Random(seed).randrange
    graph = kind([(draw(9), draw(9)) for _ in range(14)])
    nx.set_node_attributes(graph, {node: draw(5) for node in list(graph)[2:]}, "cost")
    subsets = (set(nodes) for size in range(10) for nodes in itertools.combinations(graph, size))
    covers = [nodes for nodes in subsets if is_cover(graph, nodes)]
    for key in (None, "cost"):
        weights = [sum(graph.nodes[node].get(key, 1) for node in nodes) for nodes in covers]
        assert weights[covers.index(call("min_weighted_vertex_cover", graph, key))] == min(weights)


def test_an_independent_set_is_a_largest_one():
    graph = nx.karate_club_graph()
    nodes = call("maximum_independent_set", graph)
    assert (type(nodes), len(nodes), graph.subgraph(nodes).number_of_edges()) == (set, 20, 0)


def test_a_hard_graph_gets_an_answer_no_worse_than_networkx_s(monkeypatch):
    monkeypatch.setattr(networkx_covers, "_LEAST_SECONDS", 0.02)
    graph = nx.gnm_random_graph(600, 6000, seed=1)
    cover = call("min_weighted_vertex_cover", graph)
    assert is_cover(graph, cover)
    assert len(cover) <= len(nx.approximation.min_weighted_vertex_cover(graph))
    assert is_cover(graph, set(graph) - call("maximum_independent_set", graph))


def test_weights_that_lazymc_cannot_add_are_left_to_networkx():
    graph = nx.star_graph(3)
    nx.set_node_attributes(graph, 2**70, "cost")
    assert call("min_weighted_vertex_cover", graph, "cost") == {0}
