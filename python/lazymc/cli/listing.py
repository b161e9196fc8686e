"""`lazymc maximal`, `list`, `count` and `communities`."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from typing import Any

import lazymc

from .._data.text import label_text
from ..graph import Graph, naming_of
from ..stream import lines_of
from . import options as shared
from .console import Console, Exit, UsageError, is_terminal, print_blocks, print_facts, print_json, print_text
from .vertices import declare_containing, labels_named

_MAXIMAL_ALGORITHMS = ("auto", "greedybb", "greedybb-tx", "greedybb-nx", "tomita")
_K_ALGORITHMS = ("auto", "pivot", "bitcol", "sdegree")


def _declare(parser: ArgumentParser, usage: str, algorithms: tuple[str, ...], resumable: bool) -> None:
    parser.usage = f"%(prog)s GRAPH {usage} [options]"
    shared.declare_input(parser)
    shared.declare_search(parser, f"{', '.join(algorithms)} (default: auto)" if algorithms else "", resumable)
    shared.declare_output(parser)


def declare_maximal(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("question").add_argument
    add(
        "--min-size",
        type=shared.at_least(1),
        default=1,
        metavar="A",
        help="only cliques of A or more vertices",
    )
    add("--max-size", type=shared.at_least(1), metavar="B", help="only cliques of B or fewer vertices")
    declare_containing(add)
    add("--limit", type=shared.at_least(0), metavar="N", help="stop after N cliques")
    add("--count", action="store_true", help="print how many there are of each size, not the cliques")
    _declare(parser, "[--count]", _MAXIMAL_ALGORITHMS, resumable=True)


def run_maximal(options: Namespace, console: Console) -> Exit:
    if options.max_size is not None and options.max_size < options.min_size:
        raise UsageError("--max-size is less than --min-size")
    keywords: dict[str, Any] = {"min_size": options.min_size, "max_size": options.max_size}
    keywords["algorithm"] = shared.algorithm(options, _MAXIMAL_ALGORITHMS)
    if options.count:
        shared.refuse(options, ["--limit", "--containing"], "does not go with --count")
        return _print_counts(lazymc.count_maximal_cliques, options, console, **keywords)
    shared.refuse(options, ["--checkpoint", "--scheduler"], "needs --count")
    graph = shared.read_graph(options, console)
    keywords |= {"containing": labels_named(graph, options.containing), "limit": options.limit}
    return print_cliques(lazymc.maximal_cliques, graph, options, console, **keywords)


def declare_list(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("question").add_argument
    add("-k", type=shared.at_least(1), required=True, help="the number of vertices in a clique")
    add("--limit", type=shared.at_least(0), metavar="N", help="stop after N cliques")
    _declare(parser, "-k K", _K_ALGORITHMS, resumable=False)


def run_list(options: Namespace, console: Console) -> Exit:
    name = shared.algorithm(options, _K_ALGORITHMS)
    graph = shared.read_graph(options, console)
    return print_cliques(
        lazymc.k_cliques, graph, options, console, k=options.k, limit=options.limit, algorithm=name
    )


def declare_count(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("question").add_mutually_exclusive_group().add_argument
    add("-k", type=shared.at_least(1), help="count only the cliques of K vertices")
    add("--max-size", type=shared.at_least(1), metavar="B", help="count each size up to B (default: all)")
    _declare(parser, "[-k K | --max-size B]", _K_ALGORITHMS, resumable=True)


def run_count(options: Namespace, console: Console) -> Exit:
    name = shared.algorithm(options, _K_ALGORITHMS)
    if options.k is None:
        if name != "auto":
            raise UsageError(f"--algorithm {name} needs -k")
        return _print_counts(lazymc.clique_counts, options, console, max_size=options.max_size)
    graph = shared.read_graph(options, console)
    with shared.long_run(options, console) as limits:
        count = lazymc.count_k_cliques(graph, options.k, algorithm=name, **limits)
    if options.json:
        print_json({"k": options.k, "count": count}, options.output)
    else:
        print_text(f"{count}\n", options.output)
    return Exit.DONE


def declare_communities(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("question").add_argument
    add("-k", type=shared.at_least(2), required=True, help="join cliques of K vertices that share K - 1")
    _declare(parser, "-k K", (), resumable=False)


def run_communities(options: Namespace, console: Console) -> Exit:
    import json

    graph = shared.read_graph(options, console)
    communities = lazymc.k_clique_communities(graph, options.k, **shared.limits(options, console))
    members = (
        naming_of(graph).labels_of(sorted(naming_of(graph).indices_of(community).tolist()))
        for community in communities
    )
    lines = (json.dumps(labels) if options.json else " ".join(map(label_text, labels)) for labels in members)
    print_text("".join(line + "\n" for line in lines), options.output)
    return Exit.DONE


def print_cliques(
    search: "Callable[..., lazymc.CliqueStream]",
    graph: Graph,
    options: Namespace,
    console: Console,
    **keywords: Any,
) -> Exit:
    limits = shared.limits(options, console)
    if options.output == "-" and is_terminal(sys.stdout):
        limits["progress"] = False  # the bar would garble the lines
    with search(graph, **keywords, **limits) as stream:
        print_blocks(lines_of(stream, json=options.json), options.output)
    return Exit.DONE


def _print_counts(
    search: Callable[..., dict[int, int]], options: Namespace, console: Console, **keywords: Any
) -> Exit:
    graph = shared.read_graph(options, console)
    with shared.long_run(options, console) as limits:
        counts = dict(sorted(search(graph, **keywords, **limits).items()))
    total = sum(counts.values())
    if options.json:
        print_json({"counts": counts, "total": total}, options.output)
    else:
        print_facts([("size", "cliques"), *counts.items(), ("total", total)], options.output)
    return Exit.DONE
