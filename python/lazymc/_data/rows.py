"""A graph's edges as compressed sparse rows. Vertices are indices from 0 here, and have no labels."""

from collections.abc import Iterator, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .._native import core

Indices: TypeAlias = NDArray[np.uint32]

_BLOCK = 1 << 20


class Rows:
    """Trusts that the rows rise, are symmetric and have no loops."""

    __slots__ = ("neighbours", "offsets")

    def __init__(self, offsets: NDArray[Any], neighbours: NDArray[Any]) -> None:
        self.offsets: NDArray[np.uint64] = frozen(np.ascontiguousarray(offsets, np.uint64))
        self.neighbours: Indices = frozen(np.ascontiguousarray(neighbours, np.uint32))

    def __reduce__(self) -> tuple[Any, ...]:
        return Rows, (self.offsets, self.neighbours)

    @property
    def size(self) -> int:
        return len(self.offsets) - 1

    @property
    def num_edges(self) -> int:
        return len(self.neighbours) // 2

    def degrees(self) -> NDArray[np.uint64]:
        return np.diff(self.offsets)

    def row(self, index: int) -> Indices:
        return self.neighbours[self.offsets[index] : self.offsets[index + 1]]

    def blocks(self, entries: int = _BLOCK) -> Iterator[tuple[int, int]]:
        """Ranges of vertices that cover the graph, each with about this many neighbours in all."""
        first = 0
        while first < self.size:
            fitting = int(np.searchsorted(self.offsets, self.offsets[first] + np.uint64(entries), "right"))
            last = min(max(fitting - 1, first + 1), first + entries)
            yield first, last
            first = last

    def arcs(self, first: int, last: int) -> tuple[Indices, Indices]:
        """The tails and heads of the entries in a range of rows."""
        offsets = self.offsets[first : last + 1].astype(np.int64)
        tails = np.repeat(np.arange(first, last, dtype=np.uint32), np.diff(offsets))
        return tails, self.neighbours[offsets[0] : offsets[-1]]

    def edge_blocks(self, entries: int = _BLOCK) -> Iterator[tuple[Indices, Indices]]:
        """The lower and the higher end of each edge, in bounded blocks."""
        for first, last in self.blocks(entries):
            tails, heads = self.arcs(first, last)
            upward = tails < heads
            yield tails[upward], heads[upward]

    def missing_edge(self, indices: Indices) -> tuple[int, int] | None:
        """Two of these distinct vertices that are not adjacent, or None if they form a clique."""
        return core.missing_edge(self, indices)

    def common_neighbours(self, indices: Sequence[int] | NDArray[Any]) -> Indices:
        """The vertices, rising, that are adjacent to all of these: every vertex if there are none."""
        return core.common_neighbours(self, np.asarray(indices, np.uint32))

    def induced(self, indices: Indices) -> "Rows":
        """The subgraph whose vertex i is indices[i]. They must rise."""
        return Rows(*core.induced(self, indices))

    def complement(self) -> "Rows":
        return Rows(*core.complement(self))


def frozen(array: NDArray[Any]) -> NDArray[Any]:
    view = array.view()
    view.flags.writeable = False
    return view
