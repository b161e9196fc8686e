"""Graphs whose clique counts have a closed form, as adjacency matrices."""

from collections import Counter

import numpy as np
from lazymc import Graph


def shuffled(adjacent, seed=0):
    """The graph of a matrix with its rows in a random order, and the old number of each vertex."""
    order = np.random.default_rng(seed).permutation(len(adjacent))
    graph = Graph.from_adjacency(adjacent[np.ix_(order, order)])
    return graph, order.tolist()


def by_old_number(values, order):
    return [value for _, value in sorted((order[vertex], value) for vertex, value in values.items())]


def random_matrix(size, density, seed):
    upper = np.triu(np.random.RandomState(seed).rand(size, size) < density, 1)
    return upper | upper.T


def blow_up(adjacent, copies, joined):
    """Vertex v becomes copies[v] twins, which are adjacent if joined[v]."""
    owner = np.repeat(np.arange(len(adjacent)), copies)
    inside = np.diag(np.broadcast_to(joined, len(adjacent)))
    return (adjacent | inside)[np.ix_(owner, owner)] & ~np.eye(len(owner), dtype=bool)


def of_cliques(size, cliques):
    adjacent = np.zeros((size, size), bool)
    for clique in cliques:
        adjacent[np.ix_(clique, clique)] = True
    return adjacent & ~np.eye(size, dtype=bool)


def complement_of_tree(parents):
    """Vertex v + 1 hangs from parents[v], which is at most v."""
    size = len(parents) + 1
    adjacent = ~np.eye(size, dtype=bool)
    adjacent[np.arange(1, size), parents] = adjacent[parents, np.arange(1, size)] = False
    return adjacent


def times(left, right):
    """The product of two polynomials, each a Counter of coefficients by degree."""
    product = Counter()
    for size, count in left.items():
        for more, ways in right.items():
            product[size + more] += count * ways
    return product


def independent_sets_of_tree(parents, maximal):
    """By size. Each subtree counts its sets with its root, with a child of the root, and with neither."""
    states = [[Counter({1: 1}), Counter(), Counter({0: 1})] for _ in range(len(parents) + 1)]
    for child in range(len(parents), 0, -1):
        holding, covered, bare = states[child]
        lacking = covered if maximal else covered + bare
        own = states[parents[child - 1]]
        states[parents[child - 1]] = [
            times(own[0], covered + bare),
            times(own[1], holding + lacking) + times(own[2], holding),
            times(own[2], lacking),
        ]
    holding, covered, bare = states[0]
    total = holding + covered + (Counter() if maximal else bare)
    del total[0]
    return total


def with_fringe(seed):
    """A random core, with a path hanging from it, a complete component and isolated vertices."""
    adjacent = of_cliques(135, [range(110, 120), *([v, v + 1] for v in range(120, 129)), [0, 120]])
    adjacent[:110, :110] = random_matrix(110, 0.7, seed)
    return Graph.from_adjacency(adjacent)
