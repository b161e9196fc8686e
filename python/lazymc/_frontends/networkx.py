"""The NetworkX backend. Each function keeps its namesake's signature, return types and exceptions.

NetworkX looks functions up here by name, so lazymc's own are not imported under theirs.
"""

from collections import defaultdict
from collections.abc import Iterator
from inspect import signature
from itertools import count
from numbers import Integral
from typing import Any

import networkx as nx
import numpy as np
from lazymc_networkx import FUNCTIONS

import lazymc

from ..graph import Graph, Label, assemble, clique_indices, naming_of, rows_of, subgraph
from .networkx_cache import Converted, keep_out_of_pickles
from .networkx_covers import maximum_independent_set as maximum_independent_set
from .networkx_covers import min_weighted_vertex_cover as min_weighted_vertex_cover

_WEIGHT_LIMIT = 1 << 62
_BLOCK = 4096  # cliques made into lists at a time: more is faster, and takes more memory


def convert_from_nx(graph: Any, *unused: object, **ignored: object) -> Converted:
    keep_out_of_pickles(graph)
    return Converted(graph)


def convert_to_nx(result: Any, *, name: str | None = None) -> Any:
    return result.source if isinstance(result, Converted) else result


def can_run(name: str, args: tuple[Any, ...], kwargs: dict[str, Any]) -> bool | str:
    """True, or the reason why not."""
    if name not in FUNCTIONS:
        return "lazymc has no such function"
    try:
        given = signature(globals()[name]).bind(*args, **kwargs).arguments
    except TypeError as error:
        return str(error)
    if given.get("cliques") is not None:
        return "the cliques are given, so there is nothing to search for"
    if not isinstance(given.get("k", 2), Integral):
        return "k is not an integer"
    if name == "max_weight_clique" and (key := given.get("weight", "weight")) is not None:
        weights = (data.get(key) for data in convert_to_nx(given["G"]).nodes.values())
        if sum(weight for weight in weights if isinstance(weight, int) and weight > 0) >= _WEIGHT_LIMIT:
            return "the weights are too large"
    return True


def find_cliques(G: Converted, nodes: Any = None) -> Iterator[list[Label]]:
    yield from find_cliques_recursive(G, nodes)


def find_cliques_recursive(G: Converted, nodes: Any = None) -> Iterator[list[Label]]:
    graph, given = G.graph, [] if nodes is None else list(nodes)
    if graph.num_vertices == 0:
        return iter([])
    try:
        distinct = len(clique_indices(graph, given, "nodes")) == len(given)
    except ValueError:
        distinct = False
    if not distinct:
        raise ValueError(f"The given `nodes` {nodes} do not form a clique")
    return _maximal_cliques(graph, given)


def _maximal_cliques(graph: Graph, given: list[Label]) -> Iterator[list[Label]]:
    # One thread keeps ahead of Python, and gives the same order each time, as NetworkX does.
    with lazymc.maximal_cliques(graph, containing=given, threads=1) as stream:
        if known := set(given):
            yield from (given + [node for node in clique if node not in known] for clique in stream)
        else:
            yield from map(list, stream)


def enumerate_all_cliques(G: Converted) -> Iterator[list[Label]]:
    # NetworkX goes by size, and then lexicographically by the nodes' places in G. Like NetworkX, this holds
    # all the cliques of one size at once.
    graph = G.graph
    nodes = np.fromiter(graph.labels, object, graph.num_vertices)
    numbered = assemble(rows_of(graph))
    for size in count(1):
        with lazymc.k_cliques(numbered, size, threads=1) as stream:
            blocks = [np.sort(block, axis=1) for block in stream.batches()]
        if not blocks:
            return
        cliques = np.concatenate(blocks)
        del blocks
        order = np.lexsort(cliques.T[::-1])
        for begin in range(0, len(order), _BLOCK):
            yield from nodes[cliques[order[begin : begin + _BLOCK]]].tolist()


def max_weight_clique(G: Converted, weight: Any = "weight") -> tuple[list[Label], int]:
    graph = G.graph
    if weight is None:
        largest = lazymc.max_clique(graph)
        return list(largest.vertices), largest.size
    positive = {}
    for node, data in G.source.nodes.items():
        if weight not in data:
            raise KeyError(f"Node {node!r} does not have the requested weight field.")
        if not isinstance(data[weight], int):
            raise ValueError(f"The {weight!r} field of node {node!r} is not an integer.")
        if data[weight] > 0:
            positive[node] = int(data[weight])
    if len(positive) < graph.num_vertices:
        graph = subgraph(graph, np.sort(naming_of(graph).indices_of(positive)))
    clique = lazymc.max_weight_clique(graph, positive).vertices
    return list(clique), sum(positive[node] for node in clique)


def node_clique_number(
    G: Converted, nodes: Any = None, cliques: None = None, separate_nodes: bool = False
) -> int | dict[Label, int]:
    source = G.source
    if nodes is None:
        return defaultdict(int, lazymc.clique_numbers(G.graph))
    wanted = [nodes] if nodes in source else list(nodes)
    for node in wanted:
        if node not in source:
            raise nx.NodeNotFound(f"Source {node} is not in G")
    # A call for a few nodes must not cost as much as the whole graph.
    near = set(wanted).union(*(source[node] for node in wanted))
    graph = (G if 2 * len(near) > len(source) else Converted(source.subgraph(near))).graph
    if 2 * len(wanted) > graph.num_vertices:
        sizes = lazymc.clique_numbers(graph)
    else:
        sizes = {node: lazymc.max_clique(graph, containing=[node]).size for node in wanted}
    return sizes[nodes] if nodes in source else {node: sizes[node] for node in wanted}


def k_clique_communities(G: Converted, k: int, cliques: None = None) -> Iterator[frozenset[Label]]:
    if k < 2:
        raise nx.NetworkXError(f"k={k}, k must be greater than 1.")
    yield from lazymc.k_clique_communities(G.graph, k)


def make_max_clique_graph(G: Converted, create_using: Any = None) -> Any:
    result = G.source.__class__() if create_using is None else nx.empty_graph(0, create_using)
    cliques = list(find_cliques(G))
    result.add_nodes_from(range(len(cliques)))
    holders = defaultdict(list)
    for number, clique in enumerate(cliques):
        for node in clique:
            holders[node].append(number)
    for number, clique in enumerate(cliques):
        overlapping = set().union(*(holders[node] for node in clique))
        result.add_edges_from((number, other) for other in sorted(overlapping) if other > number)
    return result


def make_clique_bipartite(G: Converted, fpos: Any = None, create_using: Any = None, name: Any = None) -> Any:
    result = nx.empty_graph(0, create_using)
    result.add_nodes_from(G.source, bipartite=1)
    for top, clique in zip(count(-1, -1), find_cliques(G)):
        result.add_node(top, bipartite=0)
        result.add_edges_from((node, top) for node in clique)
    return result
