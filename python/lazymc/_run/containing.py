"""The argument `containing`: only a common neighbour can join or extend a clique with given vertices."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._data.naming import Label
from .._native import core
from .._native.requests import NO_VERTICES, Vertices
from ..graph import Graph, clique_indices, rows_of, subgraph


def given_clique(graph: Graph, labels: Iterable[Label], argument_name: str) -> Vertices:
    is_default = isinstance(labels, tuple) and not labels
    return NO_VERTICES if is_default else clique_indices(graph, labels, argument_name)


class Neighbourhood:
    """The part of a graph in which to seek the rest of such a clique: all of it, if no vertex is given."""

    def __init__(self, graph: Graph, containing: Iterable[Label]) -> None:
        self._whole = rows_of(graph)
        self.fixed = given_clique(graph, containing, "containing")
        self.kept = self._whole.common_neighbours(self.fixed) if len(self.fixed) else None
        self.graph = graph if self.kept is None else subgraph(graph, self.kept)
        self.rows = rows_of(self.graph)

    def restrict(self, by_vertex: NDArray[Any]) -> NDArray[Any]:
        return by_vertex if self.kept is None else by_vertex[self.kept]

    def places_of(self, vertices: Vertices) -> Vertices:
        """The numbers here of those vertices of the graph that are here."""
        if self.kept is None:
            return vertices
        return np.flatnonzero(np.isin(self.kept, vertices)).astype(np.uint32)

    def lift(self, clique: Vertices) -> Vertices:
        """The whole graph's clique that a clique here stands for. The core has verified only the latter."""
        if self.kept is None:
            return clique
        lifted = np.concatenate([self.fixed, self.kept[clique]])
        core.verify_clique(self._whole, lifted)
        return lifted

    @property
    def kind(self) -> str:
        """What a plot calls such a clique."""
        count = len(self.fixed)
        return f"Clique with {count:,} given {'vertex' if count == 1 else 'vertices'}," if count else "Clique"
