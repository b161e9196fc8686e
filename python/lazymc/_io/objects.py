"""Graphs from Python's iterables, and from the objects of NumPy, SciPy, NetworkX and igraph."""

from collections.abc import Callable, Hashable, Iterable, Sequence, Set
from itertools import chain, islice
from numbers import Integral, Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._data.checks import whole_number
from .._data.naming import Names
from ..graph import Graph, recounted
from .build import MAX_VERTICES, SMALL_NUMBER_LIMIT, Builder
from .errors import NOT_SQUARE, STORED_ZEROS, warn
from .labels import integer_names, rising_names
from .weights import exact_array

_BLOCK = 1 << 20


def from_edges(pairs: Any, num_vertices: int | None) -> Graph:
    if num_vertices is not None and whole_number("num_vertices", num_vertices, 0) > MAX_VERTICES:
        raise ValueError(f"num_vertices must be at most {MAX_VERTICES:,}, not {num_vertices:,}")
    if hasattr(pairs, "adjacency"):  # it iterates over its nodes, which may be pairs
        raise TypeError("a NetworkX graph is no list of edges: give it to a search as it is, or use G.edges")
    if hasattr(pairs, "columns") and hasattr(pairs, "to_numpy"):  # a data frame iterates over its titles
        pairs = pairs.to_numpy()
    if isinstance(pairs, np.ndarray):
        if pairs.size == 0:
            return _from_integers(np.zeros((0, 2), np.int64), num_vertices)
        if pairs.shape[1:] != (2,) and not (pairs.ndim == 1 and pairs.dtype.kind in "OV"):
            raise ValueError(f"an array of edges must have the shape (m, 2), not {pairs.shape}")
        if pairs.dtype.kind == "f":
            if not np.all((np.abs(pairs) <= 2.0**53) & (pairs == np.floor(pairs))):
                raise ValueError("an array of edges must hold whole numbers; pass a list for other labels")
            pairs = pairs.astype(np.int64)
        if pairs.dtype.kind in "iu":
            return _from_integers(np.asarray(pairs), num_vertices)
        pairs = pairs.tolist()
    return _from_pairs(pairs, num_vertices)


def _from_integers(pairs: NDArray[Any], size: int | None) -> Graph:
    least, most = (int(pairs.min()), int(pairs.max())) if len(pairs) else (0, -1)
    builder = Builder()
    if size is not None:
        if least < 0 or most >= size:
            raise ValueError(_outside(least if least < 0 else most, size))
        builder.add(pairs[:, 0], pairs[:, 1])
        return builder.finish(range(size))
    if least >= 0 and most < SMALL_NUMBER_LIMIT:
        builder.add(pairs[:, 0], pairs[:, 1])
        return builder.finish(rising_names(builder.take_labels()[0]))
    distinct, places = np.unique(pairs.ravel(), return_inverse=True)
    builder.add(places[::2], places[1::2])
    return builder.finish(rising_names(distinct))


def _outside(label: object, size: int) -> str:
    return f"with num_vertices={size} the vertices are the integers from 0 to {size - 1}, not {label!r}"


def _from_pairs(pairs: Iterable[Any], size: int | None) -> Graph:
    if isinstance(pairs, str | bytes) or not isinstance(pairs, Iterable):
        raise TypeError(f"expected an array or an iterable of pairs, not {type(pairs).__name__}")
    places: dict[Hashable, int] = {}
    builder, rest = Builder(), iter(pairs)
    while True:
        ends: list[int] = []
        for pair in islice(rest, 1 << 16):
            items: Any = () if isinstance(pair, str | bytes) else pair
            try:
                tail, head = items
            except (TypeError, ValueError):
                raise ValueError(f"each edge must be a pair of vertices, not {pair!r:.80}") from None
            ends += places.setdefault(tail, len(places)), places.setdefault(head, len(places))
        if not ends:
            break
        builder.add(ends[::2], ends[1::2])
    labels = _plain(places)
    if size is not None:
        for label in labels:
            if type(label) is not int or not 0 <= label < size:
                raise ValueError(_outside(label, size))
        return builder.finish(range(size), np.array(labels, np.uint32))
    if all(type(label) is int for label in labels):
        return builder.finish(*integer_names(labels))
    if any(label != label for label in labels if isinstance(label, float)):
        raise ValueError("an edge ends at NaN, which is no vertex")
    return builder.finish(labels)


def _plain(labels: Iterable[Any]) -> tuple[Any, ...]:
    return tuple(
        label.item() if isinstance(label, np.number | np.str_ | np.bool_) else label for label in labels
    )


def _check_square(shape: tuple[int, ...]) -> int:
    if len(shape) != 2:
        raise ValueError(f"an adjacency matrix must be square, with two dimensions, not {len(shape)}")
    if shape[0] != shape[1]:
        raise ValueError(NOT_SQUARE.format(*shape))
    if shape[0] > MAX_VERTICES:
        raise ValueError(f"{shape[0]:,} vertices are more than the limit of {MAX_VERTICES:,}")
    return shape[0]


def add_sparse(builder: Builder, matrix: Any, note: Callable[[str], None]) -> None:
    entries = matrix.tocoo(copy=False)
    zeros = np.flatnonzero(entries.data == 0)
    if count := np.count_nonzero(entries.row[zeros] != entries.col[zeros]):
        note(STORED_ZEROS.format(count) + " (eliminate_zeros() removes them)")
    builder.add(entries.row, entries.col)


def from_adjacency(matrix: Any) -> Graph:
    builder = Builder()
    if hasattr(matrix, "tocoo"):
        size = _check_square(matrix.shape)
        add_sparse(builder, matrix, warn)
        return builder.finish(range(size))
    cells = matrix.filled(0) if hasattr(matrix, "filled") else matrix
    cells = np.asarray(cells)
    size = 0 if cells.shape == (0,) else _check_square(cells.shape)
    if cells.dtype.kind not in "biufc":
        raise TypeError(f"an adjacency matrix must hold numbers or booleans, not {cells.dtype}")
    step = max(_BLOCK // max(size, 1), 1)
    for first in range(0, size, step):
        rows = cells[first : first + step]
        tails, heads = rows.nonzero()
        if cells.dtype.kind in "fc" and np.any(np.isnan(rows[tails, heads]) & (tails + first != heads)):
            raise ValueError("the matrix holds NaN, which is neither an edge nor the lack of one")
        builder.add(tails + first, heads)
    graph = builder.finish(range(size))
    graph = recounted(graph, repeats=0)  # a dense matrix cannot repeat an edge, only mirror it
    return graph


def from_object(graph: Any) -> Graph:
    if hasattr(graph, "tocoo"):
        return from_adjacency(graph)
    if isinstance(graph, np.ndarray):
        return _from_array(graph)
    is_igraph = hasattr(graph, "get_edgelist")
    if not is_igraph and not hasattr(graph, "adjacency"):
        if isinstance(graph, Set) or (isinstance(graph, Iterable) and not hasattr(graph, "keys")):
            return from_edges(graph, None)
        kinds = "a Graph, a path, a NetworkX or igraph graph, a matrix or pairs of vertices"
        raise TypeError(f"graph must be {kinds}, not {type(graph).__name__}")
    if graph.is_directed():
        warn("the graph is directed: an arc either way is taken as an edge")
    names: Names
    if is_igraph:
        attributes = graph.vs.attributes()
        names, ends = range(graph.vcount()), chain.from_iterable(graph.get_edgelist())
        if "name" in attributes and len(set(graph.vs["name"]) - {None}) == len(names):
            names = _plain(graph.vs["name"])
        elif "name" in attributes:
            warn("some vertices share a name or have none, so all are labelled by their indices")
        weights = graph.vs["weight"] if "weight" in attributes else []
    else:
        places = {node: place for place, node in enumerate(graph)}
        names, ends = _plain(places), chain.from_iterable(graph.edges())
        ends = chain(map(places.__getitem__, ends))
        weights = [weight for _, weight in graph.nodes(data="weight")]
    builder, indices = Builder(), np.fromiter(ends, np.uint32)
    builder.add(indices[::2], indices[1::2])
    return builder.finish(names, weights=_weights(weights))


def _from_array(array: NDArray[Any]) -> Graph:
    if array.shape == (2, 2) and array.dtype.kind != "b":
        raise ValueError("a 2 by 2 array is ambiguous: use Graph.from_edges or Graph.from_adjacency")
    is_list = array.shape[1:] == (2,) and array.dtype.kind != "b"
    return from_edges(array, None) if is_list else from_adjacency(array)


def _weights(values: Sequence[Any]) -> NDArray[Any] | None:
    """The vertices' `weight` attributes, if each has one that is a number."""
    if not values or not all(isinstance(value, Real) for value in values):
        return None
    if all(isinstance(value, Integral) for value in values):
        return exact_array([int(value) for value in values], np.int64)
    return exact_array(values, np.float64)
