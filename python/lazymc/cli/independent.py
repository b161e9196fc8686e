"""`lazymc independent`, and the way from `lazymc max --complement` to the same solver."""

import time
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

import lazymc

from .._run.weights import total, weights_of
from ..graph import Graph, Label, clique_indices, naming_of, rows_of, subgraph
from ..results import CliqueResult
from . import options as shared
from .best import declare_weights, exit_code, find_and_print, weight_keywords
from .console import Console, Exit
from .report import Report, cover_report, set_report


def declare_independent(parser: ArgumentParser) -> None:
    parser.usage = "%(prog)s GRAPH [--weighted | --weights FILE] [--cover] [options]"
    add = parser.add_argument_group("question").add_argument
    declare_weights(add)
    add("--cover", action="store_true", help="print the other vertices: a minimum vertex cover")
    shared.declare_input(parser)
    shared.declare_search(parser, resumable=True)
    shared.declare_output(parser)("--stats", action="store_true", help="add phase times and work counters")


def run_independent(options: Namespace, console: Console) -> Exit:
    options.weighted |= options.weights is not None
    started = time.perf_counter()
    graph = shared.read_graph(options, console)
    keywords = weight_keywords(graph, options, console)

    def report(result: CliqueResult) -> Report:
        if not options.cover:
            return set_report(result, graph)
        weights = weights_of(graph, graph, keywords["weights"]) if options.weighted else None
        return cover_report(result, graph, weights)

    with shared.long_run(options, console) as limits:
        result, _ = find_and_print(lambda: search(graph, **keywords, **limits), report, started, options)
    return exit_code(result.optimal, console)


def search(graph: Graph, containing: Sequence[Label] = (), **keywords: Any) -> CliqueResult:
    """The best independent set that holds the given vertices: by weight, if `weights` is a keyword."""
    if containing:
        return _search_through(graph, containing, keywords)
    if "weights" in keywords:
        return lazymc.max_weight_independent_set(graph, **keywords)
    return lazymc.max_independent_set(graph, **keywords)


def _search_through(graph: Graph, containing: Sequence[Label], keywords: dict[str, Any]) -> CliqueResult:
    naming = naming_of(graph)
    given = np.unique(naming.indices_of(containing))
    clique_indices(subgraph(graph, given).complement(), containing, "containing")
    free = np.ones(graph.num_vertices, bool)
    free[np.concatenate([given, *map(rows_of(graph).row, given.tolist())])] = False
    weights = weights_of(graph, graph, keywords.get("weights", np.ones(graph.num_vertices, np.int64)))

    def completed(rest: CliqueResult) -> CliqueResult:
        members = np.union1d(given, naming.indices_of(rest.vertices))
        weight = total(weights[members])
        bound = weight if rest.optimal else max(weight, rest.upper_bound + total(weights[given]))
        return replace(rest, vertices=naming.labels_of(members), weight=weight, upper_bound=bound)

    try:
        rest = subgraph(graph, np.flatnonzero(free).astype(np.uint32))
        narrowed: dict[str, Any] = keywords | {"weights": weights[free]}
        return completed(search(rest, **narrowed))
    except KeyboardInterrupt as stop:
        if partial := vars(stop).get("partial_result"):
            vars(stop)["partial_result"] = completed(partial)
        raise
