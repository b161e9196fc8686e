"""Weighted graphs with a known best clique, and changes to them that leave one known."""

from functools import cache
from typing import NamedTuple

import numpy as np
from lazymc import Graph
from scipy.linalg import block_diag
from scipy.sparse.csgraph import shortest_path


class Solved(NamedTuple):
    matrix: np.ndarray
    """Of adjacency: symmetric, with a false diagonal."""
    weights: np.ndarray
    best: np.ndarray
    """Whether each vertex is in the known best clique."""

    @property
    def value(self):
        return sum(self.weights[self.best].tolist())

    def graph(self):
        return Graph.from_adjacency(self.matrix)

    def among(self, vertices):
        return Solved(self.matrix[np.ix_(vertices, vertices)], self.weights[vertices], self.best[vertices])


def symmetric(matrix):
    upper = np.triu(matrix, 1)
    return upper | upper.T


def within(matrix, distance):
    """The adjacency of the graph's power."""
    return symmetric(shortest_path(matrix, unweighted=True) <= distance)


def by_brute_force(matrix, weights):
    """Tries each vertex in and out, and remembers what it has seen."""
    rows = [sum(1 << other for other in np.flatnonzero(row).tolist()) for row in matrix]

    @cache
    def heaviest(left):
        if not left:
            return 0, 0
        vertex = left.bit_length() - 1
        weight, clique = heaviest(left & rows[vertex])
        return max(heaviest(left ^ 1 << vertex), (weight + int(weights[vertex]), clique | 1 << vertex))

    clique = heaviest((1 << len(rows)) - 1)[1]
    return Solved(matrix, weights, np.array([clique >> vertex & 1 for vertex in range(len(rows))], bool))


def _uniform(size, random):
    return random.random((size, size)) < random.choice([0.2, 0.5, 0.7, 0.8, 0.9])


def _few_conflicts(size, random):
    return random.random((size, size)) > random.uniform(2, 7) / size


def _circulant(size, random):
    steps = np.abs(np.subtract.outer(np.arange(size), np.arange(size)))
    return (random.random(size) < random.uniform(0.4, 0.9))[np.minimum(steps, size - steps)]


def _auction(size, random):
    wants = np.zeros((size, size // 2 + 1), int)
    wants[np.arange(size), random.integers(wants.shape[1], size=(3, size))] = 1
    return wants @ wants.T == 0


def _blocks(size, random):
    block = random.integers(size // 6 + 1, size=size)
    return random.random((size, size)) > np.where(block[:, None] == block, 0.6, 0.04)


def _assignment(size, random):
    variable = np.arange(size) // random.integers(2, 6)
    return (variable[:, None] != variable) & (random.random((size, size)) > random.uniform(0.1, 0.4))


SHAPES = (_uniform, _few_conflicts, _circulant, _auction, _blocks, _assignment)


def small_matrix(random, most=32):
    return symmetric(SHAPES[random.integers(len(SHAPES))](random.integers(most // 3, most + 1), random))


def small(random, is_weighted, most=32):
    """The weights are equal, have a period, have many ties and zeros, or are nearly all distinct."""
    matrix = small_matrix(random, most)
    size = len(matrix)
    choices = [
        np.full(size, 3),
        2 + np.arange(size) % 2,
        *random.integers([[0], [1], [90]], [[4], [9], [130]], (3, size)),
    ]
    return by_brute_force(matrix, choices[random.integers(5)] if is_weighted else np.ones(size, int))


def shuffled(known, random):
    return known.among(random.permutation(len(known.matrix)))


def joined(one, other):
    """Each vertex of the one is adjacent to each of the other, so their cliques add."""
    matrix = ~block_diag(~one.matrix, ~other.matrix)
    return Solved(matrix, np.r_[one.weights, other.weights], np.r_[one.best, other.best])


def side_by_side(one, other):
    wins = one.value >= other.value
    best = np.r_[one.best & wins, other.best & (not wins)]
    return Solved(block_diag(one.matrix, other.matrix), np.r_[one.weights, other.weights], best)


def with_twin(known, random):
    """A clique gains nothing by a twin that is not adjacent, and by one that is, at most its weight."""
    size = len(known.matrix)
    vertex = random.integers(size)
    more = known.among([*range(size), vertex])
    more.matrix[vertex, size] = more.matrix[size, vertex] = more.best[size] = (
        known.best[vertex] and random.random() < 0.5
    )
    return more


def thinned(known, random):
    """Loses a few edges, none of them in the best clique. That hides a join, and breaks symmetry."""
    lost = symmetric(random.random(known.matrix.shape) < random.choice([0.003, 0.02, 0.06]))
    return known._replace(matrix=known.matrix & ~(lost & ~np.outer(known.best, known.best)))


def at_the_limit(known, heaviest_sum, random):
    """Weights so large that `heaviest_sum` of them is nearly 2**63, with no common divisor.

    Only the best clique gets the odd units, so it stays the best.
    """
    odd = random.integers(8, size=len(known.best)) * known.best * (known.weights > 0)
    return known.weights * ((2**63 - 1 - int(odd.sum())) // max(int(heaviest_sum), 1)) + odd
