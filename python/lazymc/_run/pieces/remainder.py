"""What is left of a search, in the graph's own vertex numbers and free of any order.

A root stands for the cliques whose lowest vertex it is, so it means something only under one order. But cut
that order into stretches, and the cliques of a whole stretch of roots are those whose lowest stretch it is,
however each stretch is arranged inside. So a remainder keeps only each vertex's stretch, its layer, and a
later run may plan any order it likes, provided that it then sorts the order by layer.
"""

from dataclasses import dataclass

import numpy as np

from .work import Piece, Vertices, Work

DROPPED = 0
"""The layer of the vertices that a plan left out of its order. It is never pending."""


@dataclass(frozen=True)
class Remainder:
    layers: Vertices
    """The layer of each vertex. A clique belongs to the lowest layer among its vertices."""
    pending: list[int]
    """The layers, rising, whose cliques are all yet to be searched."""
    pieces: list[Piece]
    """What is yet to be searched of the other layers."""

    @classmethod
    def of(cls, work: Work, order: Vertices, num_vertices: int) -> "Remainder":
        cuts = sorted({0, len(order)}.union(*work[0]))
        layers = np.full(num_vertices, DROPPED, np.uint32)
        layers[order] = np.repeat(np.arange(1, len(cuts)), np.diff(cuts))
        layer_at = {cut: layer for layer, cut in enumerate(cuts, 1)}
        pending = sorted(layer_at[begin] for begin, _ in work[0])
        return cls(layers, pending, [(order[chosen], order[candidates]) for chosen, candidates in work[1]])

    def lacking_from(self, order: Vertices) -> Vertices:
        """The vertices that the saved order had, and this one has not."""
        lacking = self.layers != DROPPED
        lacking[order] = False
        return np.flatnonzero(lacking).astype(np.uint32)

    def has_just(self, order: Vertices) -> bool:
        """Whether the saved order had the same vertices."""
        return np.array_equal(np.flatnonzero(self.layers != DROPPED), np.sort(order))

    def under(self, planned: Vertices) -> tuple[Vertices, Work]:
        """A rearrangement of the order, and in its ranks this work, less the cliques that leave the order."""
        order = planned[np.argsort(self.layers[planned], kind="stable")]
        rising = self.layers[order]
        begins = np.searchsorted(rising, self.pending, "left").tolist()
        ends = np.searchsorted(rising, self.pending, "right").tolist()
        roots = [(begin, end) for begin, end in zip(begins, ends, strict=True) if begin < end]

        absent = len(order)
        ranks = np.full(len(self.layers), absent, np.uint32)
        ranks[order] = np.arange(len(order))
        ranked = ((ranks[chosen], ranks[candidates]) for chosen, candidates in self.pieces)
        pieces = [(chosen, others[others != absent]) for chosen, others in ranked if absent not in chosen]
        return order, (roots, [piece for piece in pieces if len(piece[0]) or len(piece[1])])
