"""Collects edges, from text or from arrays, and has the core make a Graph of them."""

import math
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from .._data.limits import Limits
from .._data.naming import Names
from .._data.rows import Indices, Rows
from .._native import core
from ..graph import Graph, assemble

if TYPE_CHECKING:
    from .._native._extension import Run

MAX_VERTICES = 2**31 - 1
SMALL_NUMBER_LIMIT = 2**27
"""Labels below this can be given to `Builder.add` as they are, for `take_labels` to number."""
UNCHANGED: Indices = np.zeros(0, np.uint32)

_BLOCK = 1 << 20
_LITTLE_WORK = 100_000

# The layouts and fields of cpp/include/lazymc/io/grammar.hpp.
_LAYOUTS = ("pairs", "lists", "dimacs", "metis", "cells", "matrix", "columns", "adjacency")
_GRAMMAR = {
    **{"delimiter": " ", "quote": '"', "comments": "#%", "spaced_comments": False, "size": 0},
    **{"max_records": -1, "excess": "", "values": 0, "leading": 0, "weight": -1},
    **{"width": 0, "shift": 0, "triangular": False},
    **{"source": 0, "target": 1, "source_title": "", "target_title": "", "colon": False},
}


class Builder:
    def __init__(self, limits: Limits | None = None) -> None:
        self._limits = limits or Limits(None, None, False)
        self._native = core.Tokeniser()
        self.entries = 0

    def add(self, tails: Any, heads: Any) -> None:
        """Adds edges between vertex indices, which must fit 32 bits."""
        for start in range(0, len(tails), _BLOCK):
            self._native.add(tails[start : start + _BLOCK], heads[start : start + _BLOCK])
        self.entries += len(tails)

    def begin(self, layout: str, **grammar: Any) -> None:
        self._native.begin({**_GRAMMAR, **grammar, "layout": _LAYOUTS.index(layout)})

    def feed(self, block: NDArray[np.uint8], line: int, last: bool) -> dict[str, Any]:
        tally = self._native.feed(self._run(len(block) // 4), block, line, last)
        self.entries = tally.get("entries", self.entries)
        return tally

    def take_labels(self) -> tuple[Indices, bytes]:
        """Numbers freely labelled vertices: first the small numbers, then the names, each ended by a NUL."""
        return self._native.take_labels(self._run(self.entries))

    def take_remarks(self) -> tuple[NDArray[np.uint64], Indices, list[bytes]]:
        """The line, vertex and text of each weight or row name."""
        lines, vertices, texts = self._native.take_remarks()
        return lines, vertices, texts.split(b"\0")[:-1]

    def finish(
        self, names: Names, renaming: Indices = UNCHANGED, weights: NDArray[Any] | None = None
    ) -> Graph:
        """The graph, in which the vertex that was added as i is called names[renaming[i]]."""
        if len(names) > MAX_VERTICES:
            raise ValueError(f"{len(names):,} vertices are more than the limit of {MAX_VERTICES:,}")
        run = self._run(self.entries + len(names), watched=True)
        offsets, neighbours, loops, repeats = self._native.take_graph(run, len(names), renaming)
        return assemble(Rows(offsets, neighbours), names, weights, loops, repeats)

    def _run(self, work: int, watched: bool = False) -> "Run":
        threads = self._limits.threads if work > _LITTLE_WORK else 0
        return core.Run(threads, math.inf, self._limits.report if watched else None)


def from_indices(tails: Any, heads: Any, names: Names, weights: NDArray[Any] | None = None) -> Graph:
    builder = Builder()
    builder.add(tails, heads)
    return builder.finish(names, weights=weights)
