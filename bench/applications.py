"""Seeded graphs of the kinds that applications produce, made from their conflicts and then shuffled."""

import itertools
from collections.abc import Callable
from typing import NamedTuple

import lazymc
import numpy as np
from lazymc.graph import assemble, rows_of

from bench.inputs import Array


class Conflicts(NamedTuple):
    """`matrix[u, v]` says that u and v cannot both be chosen; either way round will do."""

    matrix: Array
    weights: Array | None = None

    def graph(self, seed: int = 0) -> lazymc.Graph:
        order = np.random.default_rng(seed).permutation(len(self.matrix))
        compatible = ~(self.matrix | self.matrix.T | np.eye(len(order), dtype=bool))
        graph = lazymc.Graph.from_adjacency(compatible[np.ix_(order, order)])
        return assemble(rows_of(graph), weights=None if self.weights is None else self.weights[order])


def _sharing(holds: Array) -> Array:
    """Which rows have a column in common."""
    return np.asarray(holds.astype(np.float32) @ holds.T.astype(np.float32) > 0)


def set_packing(bids: int, items: int, largest: int, seed: int) -> Conflicts:
    """An auction: each bid wants 2 to `largest` items, and offers within a fifth of what they are worth."""
    random = np.random.default_rng(seed)
    wanted = random.random((bids, items)).argsort(axis=1) < random.integers(2, largest + 1, (bids, 1))
    worth = wanted @ random.integers(100, 1000, items)
    return Conflicts(_sharing(wanted), (worth * random.uniform(0.8, 1.2, bids)).astype(np.int64))


def exchange(pairs: int, chance: float, seed: int) -> Conflicts:
    """Kidney exchange: cycles of two or three pairs. Each transplant outweighs all that breaks ties."""
    random = np.random.default_rng(seed)
    gives = random.random((pairs, pairs)) < 2 * chance * random.random(pairs)
    cycles = [
        cycle
        for length in (2, 3)
        for cycle in itertools.permutations(range(pairs), length)
        if cycle[0] == min(cycle) and all(gives[cycle[at - 1], cycle[at]] for at in range(length))
    ]
    holds = np.array([[pair in cycle for pair in range(pairs)] for cycle in cycles])
    return Conflicts(_sharing(holds), (holds.sum(axis=1) << 36) + random.integers(0, 4, len(cycles)))


def grid(rows: int, columns: int, seed: int, *, diagonals: float = 0) -> Conflicts:
    """Cells conflict with those beside them, and a share of them with the next on a diagonal too."""
    random = np.random.default_rng(seed)
    cells = np.arange(rows * columns).reshape(rows, columns)
    matrix = np.zeros((cells.size, cells.size), bool)
    matrix[cells[:-1], cells[1:]] = matrix[cells[:, :-1], cells[:, 1:]] = True
    matrix[cells[:-1, :-1], cells[1:, 1:]] |= random.random((rows - 1, columns - 1)) < diagonals
    return Conflicts(matrix, random.integers(1, 201, cells.size))


def bipartite(side: int, degree: float, seed: int) -> Conflicts:
    random = np.random.default_rng(seed)
    matrix = np.zeros((2 * side, 2 * side), bool)
    matrix[:side, side:] = random.random((side, side)) < degree / side
    return Conflicts(matrix, random.integers(1, 201, 2 * side))


def joined_blocks(count: int, steps: int, stray: float, seed: int) -> Conflicts:
    """Mycielski's graphs, whose cliques are pairs however many colours they need, with few conflicts between.

    A block has 5 vertices after one step, 11 after two and 23 after three.
    """
    block = ~np.eye(2, dtype=bool)
    for _ in range(steps):
        size = len(block)
        grown = np.zeros((2 * size + 1, 2 * size + 1), bool)
        grown[:size, :-1] = np.hstack([block, block])
        grown[size:-1, -1] = True
        block = grown | grown.T
    inside = np.kron(np.eye(count, dtype=bool), np.ones_like(block))
    between = np.triu(np.random.default_rng(seed).random(inside.shape) < stray)
    return Conflicts(np.where(inside, ~np.tile(block, (count, count)), between))


def assignment(variables: int, values: int, constraints: int, seed: int) -> Conflicts:
    """A constraint problem with a planted solution (Xu and Li's model RB): a vertex is a variable's value."""
    random = np.random.default_rng(seed)
    matrix = np.zeros((variables, values, variables, values), bool)
    for _ in range(constraints):
        one, other = random.choice(variables, 2, replace=False)
        matrix[one, :, other, :] |= random.permutation(values * values).reshape(values, -1) < values**2 // 4
    matrix[:, 0, :, 0] = False
    matrix[range(variables), :, range(variables), :] = True
    return Conflicts(matrix.reshape(variables * values, -1))


def code(length: int, error: str) -> Conflicts:
    """Binary words conflict if one error can make them alike: a "deletion", a "swap", or a "loss" of a 1."""
    errors: dict[str, Callable[[Array, int], Array]] = {
        "deletion": lambda word, at: (word >> at + 1 << at) | (word & (1 << at) - 1),
        "swap": lambda word, at: word ^ (3 << at) * ((word >> at ^ word >> at + 1) & 1) * (at + 1 < length),
        "loss": lambda word, at: word & ~(1 << at),
    }
    words = np.arange(1 << length)
    becomes = np.zeros((len(words), len(words)), bool)
    becomes[words, words] = error != "deletion"
    for at in range(length):
        becomes[words, errors[error](words, at)] = True
    return Conflicts(_sharing(becomes))
