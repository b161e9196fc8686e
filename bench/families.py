"""Structured graphs, on which a clique program can fall from milliseconds to never. All are seeded.

Each builder numbers its vertices from 0 in the natural way; `shuffled` hides that numbering.
"""

import itertools
from collections.abc import Iterable, Sequence
from typing import Any

import lazymc
import numpy as np
from lazymc import Graph
from numpy.typing import ArrayLike, NDArray

from bench.inputs import edge_array

Edges = NDArray[Any]


def _pairs(tails: ArrayLike, heads: ArrayLike) -> Edges:
    return np.stack([end.ravel() for end in np.broadcast_arrays(tails, heads)], axis=1).astype(np.int64)


def _graph(size: int, *parts: Edges) -> Graph:
    return Graph.from_edges(np.concatenate(parts), num_vertices=size)


def _of_cliques(size: int, cliques: Iterable[NDArray[Any]]) -> Graph:
    return _graph(size, *(clique[np.column_stack(np.triu_indices(len(clique), 1))] for clique in cliques))


def shuffled(graph: Graph, seed: int = 0) -> Graph:
    return _graph(
        graph.num_vertices, np.random.RandomState(seed).permutation(graph.num_vertices)[edge_array(graph)]
    )


def path(size: int) -> Graph:
    return lattice([size])


def lattice(sides: Sequence[int], *, diagonals: Sequence[Sequence[int]] = (), wrap: bool = False) -> Graph:
    """A grid in any dimension. Each diagonal is a further step, such as (1, 1); `wrap` makes it a torus."""
    places = np.indices(sides).reshape(len(sides), -1).T
    parts = []
    for step in [*np.eye(len(sides), dtype=int), *map(np.array, diagonals)]:
        onward = places + step
        inside = wrap | np.all((onward >= 0) & (onward < sides), axis=1)
        parts.append(_pairs(np.flatnonzero(inside), np.ravel_multi_index(onward[inside].T, sides, "wrap")))
    return _graph(len(places), *parts)


def tree(size: int, reach: int, seed: int = 0) -> Graph:
    """Each vertex hangs from one of the `reach` before it, so a short reach makes a long tree."""
    children = np.arange(1, size)
    back = np.random.RandomState(seed).randint(0, np.minimum(children, reach))
    return _graph(size, _pairs(children, children - 1 - back))


def star(size: int) -> Graph:
    return multipartite([1, size - 1])


def wheel(size: int) -> Graph:
    rim = np.arange(1, size)
    return _graph(size, _pairs(0, rim), _pairs(rim, np.roll(rim, 1)))


def windmill(blades: int, blade: int) -> Graph:
    """Cliques of `blade` vertices that share vertex 0."""
    members = np.arange(1, 1 + blades * (blade - 1)).reshape(blades, -1)
    tails, heads = np.triu_indices(blade - 1, 1)
    return _graph(members.size + 1, _pairs(0, members), _pairs(members[:, tails], members[:, heads]))


def hubs(leaves: int, count: int, each: int = 2, seed: int = 0) -> Graph:
    """Leaves that are each joined to `each` of the hubs 0 to `count` - 1."""
    chosen = np.random.RandomState(seed).rand(leaves, count).argsort(axis=1)[:, :each]
    return _graph(count + leaves, _pairs(np.arange(count, count + leaves)[:, None], chosen))


def split(leaves: int, clique: int, each: int = 3, seed: int = 0) -> Graph:
    """`hubs`, with the hubs all adjacent."""
    inner = np.column_stack(np.triu_indices(clique, 1))
    return _graph(clique + leaves, inner, edge_array(hubs(leaves, clique, each, seed)))


def threshold(size: int, dominating: int, seed: int = 0) -> Graph:
    """Vertices come one by one, and `dominating` of them, the last included, are joined to all earlier."""
    joined = [*np.random.RandomState(seed).choice(size - 1, dominating - 1, replace=False), size - 1]
    return _graph(size, *(_pairs(vertex, np.arange(vertex)) for vertex in joined))


def interval(size: int, longest: int, seed: int = 0) -> Graph:
    """The overlaps of intervals that start at 0, 1, 2 ... and have random lengths of 1 to `longest`."""
    lengths = np.random.RandomState(seed).randint(1, longest + 1, size)
    starts, steps = np.nonzero(np.arange(longest) < np.minimum(lengths, np.arange(size)[::-1])[:, None])
    return _graph(size, _pairs(starts, starts + steps + 1))


def coauthorship(authors: int, largest: int, seed: int = 0) -> Graph:
    """A clique for each paper. Most have a few authors, some have up to `largest`, and all from one field."""
    chance = np.random.RandomState(seed)
    sizes = np.minimum(1 + chance.zipf(2.5, authors // 2), largest)
    field = min(4 * largest, authors)
    papers = (
        chance.randint(authors - field + 1) + np.unique(chance.randint(0, field, size)) for size in sizes
    )
    return _of_cliques(authors, papers)


def two_cliques(size: int) -> Graph:
    """One on the first two thirds of the vertices, and one on the last two thirds."""
    return _of_cliques(size, [np.arange(2 * size // 3), np.arange(size // 3, size)])


def random_cliques(size: int, count: int = 30, seed: int = 0) -> Graph:
    """Each is on a random tenth of the vertices."""
    chance = np.random.RandomState(seed)
    return _of_cliques(size, (chance.choice(size, size // 10, replace=False) for _ in range(count)))


def multipartite(parts: Sequence[int]) -> Graph:
    """With parts of two, the complete graph less a perfect matching."""
    ends = list(itertools.accumulate(parts))
    blocks = (
        _pairs(np.arange(end - part, end)[:, None], np.arange(end, ends[-1]))
        for part, end in zip(parts, ends, strict=True)
    )
    return _graph(ends[-1], *blocks)


def blow_up(graph: Graph, copies: int, *, adjacent: bool = False) -> Graph:
    """Each vertex becomes so many twins, which form a clique if `adjacent`."""
    edges, twins = edge_array(graph).astype(np.int64) * copies, np.arange(copies)
    parts = [_pairs(edges[:, 0, None, None] + twins[:, None], edges[:, 1, None, None] + twins)]
    if adjacent:
        firsts, (tails, heads) = copies * np.arange(graph.num_vertices)[:, None], np.triu_indices(copies, 1)
        parts.append(_pairs(firsts + tails, firsts + heads))
    return _graph(graph.num_vertices * copies, *parts)


def blown_up_random(copies: int, *, adjacent: bool = False) -> Graph:
    return blow_up(lazymc.generate.gnp(30, 0.7, seed=0), copies, adjacent=adjacent)


def band(size: int, width: int) -> Graph:
    """Each vertex is joined to the next `width`, so cliques overlap in a chain and there are no twins."""
    starts, steps = np.nonzero(np.arange(width) < np.arange(size)[::-1, None])
    return _graph(size, _pairs(starts, starts + steps + 1))
