"""clique_numbers on dense, structured graphs: twins, joins and nearly complete graphs."""

import random

import lazymc
import numpy as np
import pytest
from lazymc import Graph

from bench import families
from bench.inputs import edge_array

HANG = 10  # seconds: ten times what any of these takes


def numbers(graph, threads=1):
    found = lazymc.clique_numbers(graph, threads=threads, time_limit=HANG)
    return [found[vertex] for vertex in range(graph.num_vertices)]


def thinned(graph, share, seed=0):
    edges = edge_array(graph)
    kept = edges[np.random.RandomState(seed).rand(len(edges)) >= share]
    return Graph.from_edges(kept, num_vertices=graph.num_vertices)


def disjoint(*graphs):
    starts = np.cumsum([0, *(graph.num_vertices for graph in graphs)])
    edges = [edge_array(graph) + start for graph, start in zip(graphs, starts[:-1], strict=True)]
    return Graph.from_edges(np.concatenate(edges), num_vertices=int(starts[-1]))


@pytest.mark.parametrize(("parts", "size"), [(3, 1500), (2000, 2), (2200, 2)])
def test_complete_multipartite_graphs(parts, size):
    conflicts = families.shuffled(disjoint(*parts * [families.path(size) if size == 2 else complete(size)]))
    assert set(numbers(conflicts.complement())) == {parts}


def complete(size):
    return Graph.from_edges([], num_vertices=size).complement()


def test_a_multipartite_graph_without_twins():
    assert set(numbers(thinned(families.multipartite([1000] * 3), 0.01))) == {3}


def test_the_complement_of_an_odd_path_is_one_short_at_every_other_vertex():
    assert numbers(families.path(3001).complement()) == [1501, 1500] * 1500 + [1501]


def test_a_join_adds_the_other_parts_maxima():
    part = lazymc.generate.gnp(40, 0.5, seed=3)
    own = numbers(part)
    join = disjoint(*60 * [part.complement()]).complement()
    assert len(set(own)) > 1
    assert numbers(join) == 60 * [size + 59 * max(own) for size in own]


def test_a_hub_of_any_degree_finds_its_clique():
    graph = families.windmill(3000, 4)
    graph = Graph.from_edges(np.concatenate([edge_array(graph), [[4, 1], [4, 2], [4, 3]]]))
    assert numbers(graph) == [5] * 5 + [4] * (graph.num_vertices - 5)


def dense_graphs(seed):
    chance, gnp = random.Random(seed), lazymc.generate.gnp
    yield gnp(150, chance.uniform(1, 4) / 150, seed=seed).complement()
    yield disjoint(*(gnp(chance.randint(1, 25), 0.3, seed=seed + part) for part in range(14))).complement()
    yield families.blow_up(gnp(14, 0.6, seed=seed), 30, adjacent=seed % 2 == 1)
    yield families.blow_up(families.blow_up(gnp(9, 0.6, seed=seed), 5), 8, adjacent=True)
    yield families.threshold(330, 140, seed)
    yield thinned(families.multipartite([140] * 4), 0.85 * (seed % 2) + 0.1, seed)


@pytest.mark.parametrize("seed", range(4))
def test_dense_graphs_agree_with_a_search_for_each_vertex(seed):
    for graph in map(families.shuffled, dense_graphs(seed)):
        found = numbers(graph, threads=1 + seed // 2)
        for vertex in range(0, graph.num_vertices, 7):
            assert found[vertex] == lazymc.max_clique(graph, containing=[vertex], threads=1).size
