from collections import Counter
from itertools import combinations

import lazymc
import pytest
from lazymc import Graph, all_max_cliques, clique_numbers, generate

from tests.support import (
    assert_clique,
    brute_maximal_cliques,
    complete,
    multipartite,
    path_with_clique,
    random_graphs,
    shared_graph,
    to_igraph,
)

MEDIUM = [(32, 0.9), (60, 0.7), (150, 0.4), (400, 0.15), (2600, 0.006)]


def listed(graph, **options):
    return Counter(map(frozenset, all_max_cliques(graph, **options)))


def largest(cliques):
    size = max(map(len, cliques), default=0)
    return Counter(frozenset(clique) for clique in cliques if len(clique) == size)


def largest_through_each(cliques):
    return {vertex: len(clique) for clique in sorted(cliques, key=len) for vertex in clique}


def test_both_agree_with_brute_force():
    for graph in random_graphs(150, 12):
        maximal = brute_maximal_cliques(graph)
        assert listed(graph) == largest(maximal)
        assert clique_numbers(graph) == largest_through_each(maximal)


@pytest.mark.parametrize(("n", "p"), MEDIUM)
@pytest.mark.parametrize("threads", [1, 4])
def test_both_agree_with_igraph(n, p, threads):
    for seed in range(3):
        graph = generate.gnp(n, p, seed=seed + threads)
        maximal = to_igraph(graph).maximal_cliques()
        assert listed(graph, threads=threads) == largest(maximal)
        assert clique_numbers(graph, threads=threads) == largest_through_each(maximal)


def test_ties_are_listed_once_when_workers_share_them():
    assert list(listed(multipartite(3, 10), threads=4).values()) == [1] * 3**10
    assert list(listed(multipartite(300, 2), threads=4).values()) == [1] * 300**2


def test_ties_are_kept_where_the_matching_bound_is_tight():
    """The conflicts are four even cycles, each of which has two largest independent sets."""
    cycles = [(start + at, start + (at + 1) % 20) for start in range(0, 80, 20) for at in range(20)]
    cliques = listed(Graph.from_edges(cycles).complement())
    assert [(len(clique), times) for clique, times in cliques.items()] == [(40, 1)] * 16


def test_the_first_of_very_many_come_at_once():
    for graph, size in [(multipartite(3, 30), 30), (multipartite(15, 40), 40)]:
        cliques = listed(graph, limit=10, time_limit=10)
        assert [len(clique) for clique in cliques] == [size] * 10
        for clique in cliques:
            assert_clique(graph, clique)
    assert set(clique_numbers(multipartite(3, 30), time_limit=20).values()) == {30}


@pytest.mark.parametrize(("name", "count"), [("hamming6-4", 240), ("johnson8-4-4", 30), ("hamming8-4", 480)])
def test_symmetric_graphs_have_their_known_numbers_of_optima(name, count):
    assert list(listed(lazymc.read(shared_graph(f"dense/{name}.clq"))).values()) == [1] * count


def test_deep_cliques_and_long_paths():
    graph = complete(3000)
    assert listed(graph) == {frozenset(range(3000)): 1}
    assert set(clique_numbers(graph).values()) == {3000}
    graph = path_with_clique(50_000, 32)
    assert listed(graph) == {frozenset(range(50_000, 50_032)): 1}
    assert Counter(clique_numbers(graph).values()) == {2: 50_000, 32: 32}


@pytest.mark.parametrize("joined", [1, 2, 3])
def test_a_hub_whose_neighbours_are_in_larger_cliques_than_it(joined):
    blocks = [range(start, start + 5) for start in range(0, 25_000, 5)]
    edges = [pair for block in blocks for pair in combinations(block, 2)]
    spokes = [(-1, block[0]) for block in blocks] + [(-1, vertex) for vertex in blocks[777][:joined]]
    sizes = clique_numbers(Graph.from_edges(edges + spokes))
    assert (sizes.pop(-1), set(sizes.values())) == (joined + 1, {5})


def test_labels_are_the_users_own():
    graph = Graph.from_edges([("a", 1), (1, (2, 3)), ((2, 3), "a"), ("a", "z")])
    assert listed(graph) == {frozenset(["a", 1, (2, 3)]): 1}
    assert clique_numbers(graph) == {"a": 3, 1: 3, (2, 3): 3, "z": 2}


def test_the_time_limit_is_an_error():
    graph, reports = generate.gnp(1000, 0.9, seed=0), []
    with pytest.raises(TimeoutError):
        next(all_max_cliques(graph, time_limit=0.05))
    with pytest.raises(TimeoutError):
        clique_numbers(graph, time_limit=0.2, progress=reports.append)
    assert {report.best for report in reports} == {None}
