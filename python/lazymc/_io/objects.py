"""The Graph of any object that a search accepts, NetworkX's and igraph's among them."""

from collections.abc import Iterable, Sequence, Set
from itertools import chain
from numbers import Integral, Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._data.naming import Names
from ..graph import Graph
from .adjacency import from_adjacency
from .build import Builder
from .edges import from_edges
from .errors import warn
from .frames import is_frame
from .labels import plain_labels
from .weights import exact_array


def from_object(graph: Any) -> Graph:
    if is_frame(graph):
        return from_edges(graph, None)
    if hasattr(graph, "tocoo"):
        return from_adjacency(graph)
    if isinstance(graph, np.ndarray):
        return _from_array(graph)
    is_igraph = hasattr(graph, "get_edgelist")
    if not is_igraph and not hasattr(graph, "adjacency"):
        if isinstance(graph, Set) or (isinstance(graph, Iterable) and not hasattr(graph, "keys")):
            return from_edges(graph, None)
        kinds = "a Graph, a path, a NetworkX or igraph graph, a data frame, a matrix or pairs of vertices"
        raise TypeError(f"graph must be {kinds}, not {type(graph).__name__}")
    if graph.is_directed():
        warn("the graph is directed: an arc either way is taken as an edge")
    names: Names
    if is_igraph:
        attributes = graph.vs.attributes()
        names, ends = range(graph.vcount()), chain.from_iterable(graph.get_edgelist())
        if "name" in attributes and len(set(graph.vs["name"]) - {None}) == len(names):
            names = plain_labels(graph.vs["name"])
        elif "name" in attributes:
            warn("some vertices share a name or have none, so all are labelled by their indices")
        weights = graph.vs["weight"] if "weight" in attributes else []
    else:
        places = {node: place for place, node in enumerate(graph)}
        names, ends = plain_labels(places), chain.from_iterable(graph.edges())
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
