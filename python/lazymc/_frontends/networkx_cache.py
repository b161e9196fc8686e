"""The backend's copy of a NetworkX graph: when it may be used again, and how it stays out of pickles.

NetworkX stores what a backend converts under `G.__networkx_cache__["backends"][name]`, and empties that cache
whenever one of its methods has changed the graph.
"""

from itertools import chain
from typing import Any

import networkx as nx
import numpy as np

from ..graph import Graph, assemble, rows_of

_BACKEND = "lazymc"


class Converted:
    """A NetworkX graph as the backend holds it. Nodes and edges are copied when first needed."""

    __networkx_backend__ = _BACKEND
    _copy: Graph | None = None
    _copied_counts = (0, 0)

    def __init__(self, source: Any) -> None:
        self.source = source

    @property
    def graph(self) -> Graph:
        """The source as it is now. Its labels are the source's own node objects, in their order."""
        if self.source.is_directed():
            raise nx.NetworkXNotImplemented("not implemented for directed type")
        if self._copy is None or not self._is_current():
            self._copy, self._copied_counts = _convert(self.source), _counts(self.source)
        return self._copy

    def _is_current(self) -> bool:
        # A view is frozen, and its cache is not emptied when the graph behind it changes.
        if nx.is_frozen(self.source):
            return False
        # A generator holds this object from its call to its first step, and the graph may change in between.
        cache = getattr(self.source, "__networkx_cache__", None) or {}
        if self not in cache.get("backends", {}).get(_BACKEND, {}).values():
            return False
        # A method such as add_edges_from that fails half-way changes the graph, and leaves the cache.
        return _counts(self.source) == self._copied_counts


def _counts(source: Any) -> tuple[int, int]:
    return len(source), sum(len(row) for _, row in source.adjacency())


def _convert(source: Any) -> Graph:
    places = {node: place for place, node in enumerate(source)}
    rows = dict(source.adjacency())
    tails = np.repeat([places[node] for node in rows], [len(row) for row in rows.values()] or 0)
    heads = np.fromiter(map(places.__getitem__, chain.from_iterable(rows.values())), np.int64, len(tails))
    numbered = Graph.from_edges(np.column_stack([tails, heads])[tails < heads], num_vertices=len(places))
    return assemble(rows_of(numbered), tuple(places))


class _CachesByBackend(dict[str, Any]):
    """Is pickled and copied as a plain dictionary of the other backends' entries."""

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (), None, None, (item for item in self.items() if item[0] != _BACKEND)


def keep_out_of_pickles(source: Any) -> None:
    """A graph's cache is pickled with it. With our copy inside, only lazymc could open the pickle."""
    cache = getattr(source, "__networkx_cache__", None) or {}
    if "backends" in cache:
        cache["backends"] = _CachesByBackend(cache["backends"])
