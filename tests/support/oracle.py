"""Answers by brute force, with no pruning. Cliques are frozensets of labels."""

from itertools import combinations

from lazymc.graph import naming_of, rows_of


def edge_set(graph):
    return {frozenset(edge) for edge in graph.edges()}


def adjacency(graph):
    neighbours = {label: set() for label in graph.labels}
    for u, v in graph.edges():
        neighbours[u].add(v)
        neighbours[v].add(u)
    return neighbours


def all_cliques(graph):
    """Every non-empty clique."""
    cliques = [frozenset()]
    for vertex, neighbours in adjacency(graph).items():
        cliques += [clique | {vertex} for clique in cliques if clique <= neighbours]
    return cliques[1:]


def brute_maximal_cliques(graph):
    neighbours = adjacency(graph)
    return {c for c in all_cliques(graph) if not set.intersection(*(neighbours[vertex] for vertex in c))}


def clique_number(graph):
    return max(map(len, all_cliques(graph)), default=0)


def assert_clique(graph, vertices):
    """Reads only the rows of these vertices, so that it suits large graphs too."""
    indices = naming_of(graph).indices_of(vertices).tolist()
    rows = {index: set(rows_of(graph).row(index).tolist()) for index in indices}
    assert all(v in rows[u] for u, v in combinations(indices, 2)), f"{vertices} is not a clique"


def edges(*pairs):
    """What edge_set gives for a graph with these edges."""
    return {frozenset(pair) for pair in pairs}
