from collections import Counter
from itertools import combinations

import pytest
from lazymc import Graph, k_clique_communities, read
from lazymc.communities import Percolation
from networkx.algorithms.community import k_clique_communities as networkx_communities

from tests.support import complete, multipartite, random_graph, random_graphs, shared_graph, to_networkx
from tests.support.requests import answer

METHODS = ("maximal cliques", "faces")


def both_ways(graph, k):
    return [
        [
            frozenset(graph.labels[vertex] for vertex in members)
            for members in answer(graph, Percolation(k, method), 2).communities
        ]
        for method in METHODS
    ]


def test_both_ways_agree_with_networkx():
    for graph in [*random_graphs(50, 15), random_graph(60, 0.3, 1), random_graph(200, 0.08, 2)]:
        for k in range(2, 8):
            found = k_clique_communities(graph, k)
            assert Counter(found) == Counter(networkx_communities(to_networkx(graph), k))
            assert both_ways(graph, k) == [found, found]


def test_communities_overlap_keep_their_labels_and_come_largest_first():
    graph = Graph.from_edges([*combinations("abc", 2), *combinations("cde", 2), *combinations("def", 2)])
    assert k_clique_communities(graph, 3) == [frozenset("cdef"), frozenset("abc")]
    assert k_clique_communities(graph, 2) == [frozenset("abcdef")]
    assert k_clique_communities(graph, 10**30) == []


def test_countless_maximal_cliques_or_countless_k_cliques_are_no_obstacle():
    assert k_clique_communities(multipartite(3, 30), 3, time_limit=30) == [frozenset(range(90))]
    assert k_clique_communities(complete(200), 100, time_limit=30) == [frozenset(range(200))]


def test_k_must_be_at_least_two():
    with pytest.raises(ValueError, match="k must be at least 2"):
        k_clique_communities(complete(3), 1)


@pytest.mark.parametrize("method", METHODS)
def test_the_time_limit_raises(method):
    with pytest.raises(TimeoutError):
        answer(random_graph(300, 0.9, 0), Percolation(20, method), 2, 0.05)


@pytest.mark.slow
@pytest.mark.parametrize("k", [3, 4, 6])
def test_both_ways_agree_on_a_real_network(k):
    from_maximal, from_faces = both_ways(read(shared_graph("sparse/email-Enron.txt.gz")), k)
    assert from_maximal == from_faces != []
