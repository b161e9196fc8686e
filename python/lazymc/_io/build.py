"""Collects edges, from text or from arrays, and has the core make a Graph of them."""

import math
from typing import TYPE_CHECKING, Any, TypeAlias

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

Grammar: TypeAlias = core.Tokeniser.Grammar
Layout: TypeAlias = core.Tokeniser.Layout
Tally: TypeAlias = core.Tokeniser.Tally
Consumed: TypeAlias = core.Tokeniser.Consumed
ParseError: TypeAlias = core.Tokeniser.ParseError


class Builder:
    def __init__(self, limits: Limits | None = None) -> None:
        self._limits = limits or Limits(None, None, False)
        self._native = core.Tokeniser()

    @property
    def entries(self) -> int:
        """How many edges have been added, with loops and repeats. `finish` takes them away."""
        return self._native.entries()

    def add(self, tails: Any, heads: Any) -> None:
        """Adds edges between vertex indices, which must fit 32 bits."""
        for start in range(0, len(tails), _BLOCK):
            self._native.add(tails[start : start + _BLOCK], heads[start : start + _BLOCK])

    def begin(self, grammar: Grammar) -> None:
        self._native.begin(grammar)

    def feed(self, block: NDArray[np.uint8], line: int, last: bool, threads: int) -> Consumed | ParseError:
        """A block is soon done, so one thread's work needs no other to watch for signals."""
        is_shared = threads > 1 and len(block) > 4 * _LITTLE_WORK
        return self._native.feed(core.Run(threads if is_shared else 0, math.inf, None), block, line, last)

    def tally(self) -> Tally:
        """What has been fed since `begin`."""
        return self._native.tally()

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
