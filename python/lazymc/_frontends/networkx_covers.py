"""NetworkX's functions for independent sets and vertex covers.

They promise an approximation in polynomial time. An exact answer keeps the first promise but not the second,
so the search gets a time limit that grows with the graph. Without a proof by then, its best answer is used
only if its bound shows that it is as close as NetworkX promises. Otherwise NetworkX's own code is run too.
"""

import math
from contextlib import suppress
from typing import Any

import networkx as nx

import lazymc

from ..graph import Graph, Label
from .networkx_cache import Converted

# More time proves more answers, and delays a call that gets no proof.
_LEAST_SECONDS, _SECONDS_PER_ENTRY = 0.25, 2e-6


def _time_limit(graph: Graph) -> float:
    return _LEAST_SECONDS + _SECONDS_PER_ENTRY * (graph.num_vertices + graph.num_edges)


def maximum_independent_set(G: Converted) -> set[Label]:
    graph = G.graph
    best = lazymc.max_independent_set(graph, time_limit=_time_limit(graph))
    size = graph.num_vertices
    # Boppana and Halldórsson's ratio is n / log² n.
    if best.optimal or best.upper_bound <= best.size * size / math.log2(size) ** 2:
        return set(best.vertices)
    theirs: set[Label] = set()
    with suppress(RecursionError):
        theirs = nx.approximation.maximum_independent_set(G.source, backend="networkx")
    return max(set(best.vertices), theirs, key=len)


def min_weighted_vertex_cover(G: Converted, weight: Any = None) -> set[Label]:
    source = G.source
    graph = (Converted(source.to_undirected(as_view=True)) if source.is_directed() else G).graph
    costs = dict(source.nodes(data=weight, default=1))
    looped = set(nx.nodes_with_selfloops(source))
    covers: list[set[Label]] = []
    with suppress(TypeError, ValueError):  # weights that only NetworkX can add
        # A loop is covered only by its own node, so that is worth nothing to the independent set.
        worths = costs | dict.fromkeys(looped, 0)
        best = lazymc.max_weight_independent_set(graph, worths, time_limit=_time_limit(graph))
        cover = set(source).difference(best.vertices)
        for node in source:
            if costs[node] == 0 and node not in looped and cover.issuperset(nx.all_neighbors(source, node)):
                cover.discard(node)
        if best.optimal:
            return cover
        covers.append(cover)
    covers.append(nx.approximation.min_weighted_vertex_cover(source, weight, backend="networkx"))
    return (
        covers[0] if len(covers) == 1 else min(covers, key=lambda cover: sum(costs[node] for node in cover))
    )
