"""The graph that every search takes: compressed sparse rows, and the user's labels for the vertices."""

import os
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._data.checks import check_collection
from ._data.naming import Label, Names, Naming
from ._data.rows import Indices, Rows, frozen

__all__ = ["Graph", "GraphLike", "Label"]


class _DataFrame(Protocol):
    @property
    def columns(self) -> Any: ...


class Graph:
    """An immutable, simple, undirected graph. Make one with `read`, `from_edges` or `from_adjacency`."""

    _rows: Rows
    _naming: Naming
    _weights: NDArray[Any] | None
    _loops: int
    _repeats: int

    def __init__(self, *arguments: object) -> None:
        raise TypeError("make a Graph with lazymc.read, Graph.from_edges or Graph.from_adjacency")

    @classmethod
    def from_edges(
        cls,
        pairs: Iterable[Any] | _DataFrame,
        *,
        num_vertices: int | None = None,
        columns: Sequence[int | str] | None = None,
        threshold: float | None = None,
    ) -> "Graph":
        """The graph of an (m, 2) array, of any iterable of label pairs, or of a data frame of edges.

        Its vertices are the labels that occur or, given `num_vertices`, the integers below that. `columns`
        gives the two ends and perhaps a score, by title or by position from 0. `threshold` keeps the pairs
        whose score is at least that.
        """
        from ._io.edges import from_edges

        return from_edges(pairs, num_vertices, columns, threshold)

    @classmethod
    def from_adjacency(cls, matrix: Any, *, labels: bool = False, threshold: float | None = None) -> "Graph":
        """The graph on 0 to n - 1 of a dense square matrix's non-zeros, or a sparse one's stored entries.

        With `threshold`, the edges are the entries that are at least that. The rows and columns of a data
        frame are matched by name, and with `labels` those names are the vertices.
        """
        from ._io.adjacency import from_adjacency

        return from_adjacency(matrix, labels, threshold)

    @classmethod
    def _from_csr(cls, offsets: NDArray[Any], neighbours: NDArray[Any], *rest: Any) -> "Graph":
        """Every pickled graph names this method."""
        return assemble(Rows(offsets, neighbours), *rest)

    @property
    def num_vertices(self) -> int:
        return self._rows.size

    @property
    def num_edges(self) -> int:
        return self._rows.num_edges

    @property
    def labels(self) -> tuple[Label, ...]:
        """Every vertex, isolated ones too."""
        return self._naming.labels

    @property
    def weights(self) -> NDArray[Any] | None:
        """The vertex weights in the order of `labels`, if the input had any."""
        return self._weights

    @property
    def dropped_loops(self) -> int:
        """How many loops the input had."""
        return self._loops

    @property
    def merged_edges(self) -> int:
        """How many edges of the input repeated another, in either direction."""
        return self._repeats

    def edges(self) -> Iterator[tuple[Label, Label]]:
        """Each edge once, as a pair of labels."""
        for tails, heads in self._rows.edge_blocks(1 << 16):
            yield from zip(self._naming.labels_of(tails), self._naming.labels_of(heads), strict=True)

    def complement(self) -> "Graph":
        """The graph with the same labels and weights, and exactly the edges that this one lacks."""
        return assemble(self._rows.complement(), self._naming.names, self._weights)

    def __repr__(self) -> str:
        weighted = "" if self._weights is None else ", weighted"
        return f"<Graph: {self.num_vertices:,} vertices, {self.num_edges:,} edges{weighted}>"

    def __reduce__(self) -> tuple[Any, ...]:
        rest = self._naming.names, self._weights, self._loops, self._repeats
        return Graph._from_csr, (self._rows.offsets, self._rows.neighbours, *rest)


# The rest of the package takes a Graph apart, and puts one together, through these functions alone.


def rows_of(graph: Graph) -> Rows:
    return graph._rows


def naming_of(graph: Graph) -> Naming:
    return graph._naming


def assemble(
    rows: Rows,
    names: Names | None = None,
    weights: NDArray[Any] | None = None,
    loops: int = 0,
    repeats: int = 0,
) -> Graph:
    graph = object.__new__(Graph)
    graph._rows, graph._naming = rows, Naming(range(rows.size) if names is None else names)
    graph._weights = None if weights is None else frozen(weights)
    graph._loops, graph._repeats = loops, repeats
    return graph


def recounted(graph: Graph, *, loops: int | None = None, repeats: int | None = None) -> Graph:
    """The same graph, for a format that counts its loops or its repeated edges in its own way."""
    counts = graph._loops if loops is None else loops, graph._repeats if repeats is None else repeats
    return assemble(graph._rows, graph._naming.names, graph._weights, *counts)


def subgraph(graph: Graph, indices: Indices) -> Graph:
    """The subgraph whose vertex i is indices[i]. They must rise."""
    weights = None if graph._weights is None else graph._weights[indices]
    return assemble(graph._rows.induced(indices), graph._naming.labels_of(indices), weights)


def clique_indices(graph: Graph, labels: Iterable[Label], argument_name: str) -> Indices:
    """The distinct indices, rising, of labels that must form a clique."""
    check_collection(labels, argument_name)
    try:
        indices = np.array(sorted(set(graph._naming.indices_of(labels).tolist())), np.uint32)
    except ValueError as error:
        raise ValueError(f"{argument_name}: {error}") from None
    if pair := graph._rows.missing_edge(indices):
        one, other = graph._naming.labels_of(pair)
        raise ValueError(f"{argument_name} is not a clique: {one!r} and {other!r} are not adjacent")
    return indices


class _NetworkXGraph(Protocol):
    def adjacency(self) -> Any: ...


class _IGraph(Protocol):
    def get_edgelist(self) -> Any: ...


class _SparseMatrix(Protocol):
    def tocoo(self) -> Any: ...


GraphLike: TypeAlias = Graph | str | os.PathLike[str] | _NetworkXGraph | _IGraph | _SparseMatrix | _DataFrame
