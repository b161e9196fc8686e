"""`lazymc max`."""

import time
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from typing import Any

import lazymc

from .._run.weights import as_summable_integers, weights_of
from ..config import REPLACED_BY
from ..graph import Graph
from . import independent
from . import options as shared
from .best import declare_weights, exit_code, find_and_print, weight_keywords
from .console import Console, Exit, UsageError
from .listing import print_cliques
from .report import clique_report
from .vertices import declare_containing, labels_named

_SWITCHES = ("--paper", "--phi", "--prepopulate", "--no-early-exit", "--no-second-exit")
_LONG_RUN = ("--checkpoint", "--scheduler")

# What each kind of search has no use for.
_UNUSED = {
    "--all": (*_SWITCHES, *_LONG_RUN, "--algorithm", "--containing", "--stats", "--plot"),
    "--weighted": (*_SWITCHES, "--algorithm"),
    "--heuristic": (*_SWITCHES, *_LONG_RUN, "--containing"),
    "--distance": (*_SWITCHES, "--containing"),
}
_ALGORITHMS = {
    "": ("lazymc", "mcsa", "pattabiraman", "carraghan-pardalos"),
    "--heuristic": ("auto", "degree", "coreness", "pattabiraman"),
    "--distance": ("auto", "mcsa"),
}


def declare_max(parser: ArgumentParser) -> None:
    parser.usage = "%(prog)s GRAPH [--all | --weighted | --heuristic | --distance K] [options]"
    add = parser.add_argument_group("question").add_argument
    add("--all", action="store_true", help="list every maximum clique, one a line")
    declare_weights(add)
    add("--heuristic", action="store_true", help="find a large clique quickly, without a proof")
    add(
        "--distance",
        type=shared.at_least(1),
        metavar="K",
        help="find the most vertices pairwise within distance K",
    )
    declare_containing(add)
    add("--complement", action="store_true", help="search the complement: find an independent set")
    add("--limit", type=shared.at_least(0), metavar="N", help="with --all, stop after N cliques")
    shared.declare_input(parser)
    choices = "; ".join(
        f"{kind and f'with {kind}: '}{', '.join(names)}" for kind, names in _ALGORITHMS.items()
    )
    shared.declare_search(parser, f"{choices} (default: the first)", resumable=True)
    add = parser.add_argument_group("switches for ablations").add_argument
    add("--paper", action="store_true", help="run LazyMC as published, not in its fastest setting")
    add(
        "--phi",
        type=shared.fraction,
        metavar="X",
        help="the density above which vertex cover solves a subproblem",
    )
    add("--prepopulate", choices=("must", "all", "none"), help="which neighbourhoods to build ahead")
    add("--no-early-exit", action="store_true", help="run every set intersection to its end")
    add("--no-second-exit", action="store_true", help="end an intersection early only on failure")
    add(
        "--no-domination",
        action="store_true",
        help="with --distance, turn off the cover solver's domination rule (mcsa: lazy global domination)",
    )
    add_output = shared.declare_output(parser)
    add_output("--stats", action="store_true", help="add phase times and work counters")
    add_output(
        "--plot", type=shared.file_name, metavar="FILE", help="draw the clique to a .png, .svg or .pdf file"
    )


def run_max(options: Namespace, console: Console) -> Exit:
    kind = _kind(options)
    search, keywords = _search(kind, options)
    if options.plot is not None:
        _check_plot(options.plot)

    started = time.perf_counter()
    graph = shared.read_graph(options, console)
    if kind in ("", "--weighted"):
        keywords |= weight_keywords(graph, options, console)
    size, edges = graph.num_vertices, graph.num_edges
    if options.complement:
        edges = size * (size - 1) // 2 - edges
        if _suits_sparse_solver(kind, options, graph, keywords):
            search = independent.search
            keywords.pop("config", None)
        else:
            graph = graph.complement()
    if kind == "--all":
        return print_cliques(search, graph, options, console, limit=options.limit)
    if options.containing:
        keywords["containing"] = labels_named(graph, options.containing)

    with shared.long_run(options, console) as limits:
        if kind == "--heuristic":
            limits = shared.limits(options, console)
        result, seconds = find_and_print(
            lambda: search(graph, **keywords, **limits),
            lambda found: clique_report(found, size, edges, options),
            started,
            options,
        )
    if options.plot is not None:
        from .._frontends.plot import save_plot

        save_plot(result, options.plot, options.complement)
    on_time = options.time_limit is None or seconds < options.time_limit
    return exit_code(result.optimal or (kind == "--heuristic" and on_time), console)


def _suits_sparse_solver(kind: str, options: Namespace, graph: Graph, keywords: dict[str, Any]) -> bool:
    """Whether the cliques of the complement can be sought as independent sets, without building it."""
    if kind not in ("", "--weighted") or options.algorithm not in (None, "lazymc"):
        return False
    if any(shared.is_given(options, flag) for flag in (*_SWITCHES, "--plot")):
        return False
    if options.checkpoint is not None:
        from .._run.pieces import question_in

        if question_in(options.checkpoint) in ("max_clique", "max_weight_clique"):
            return False
    try:
        if kind:
            as_summable_integers(weights_of(graph, graph, keywords["weights"]))
    except OverflowError:  # the clique solver asks less of the weights
        return False
    return True


def _kind(options: Namespace) -> str:
    """The flag that chooses the kind of search, or "" for the plain one. Refuses what does not go with it."""
    options.weighted |= options.weights is not None
    kinds = [flag for flag in _UNUSED if shared.is_given(options, flag)]
    kind = kinds[0] if kinds else ""
    shared.refuse(options, [*kinds[1:], *_UNUSED.get(kind, ())], f"does not go with {kind}")
    for flag, needed in (("--limit", "--all"), ("--no-domination", "--distance")):
        if kind != needed:
            shared.refuse(options, [flag], f"needs {needed}")
    return kind


def _search(kind: str, options: Namespace) -> tuple[Callable[..., Any], dict[str, Any]]:
    """The library's function, and those of its keywords that need no graph."""
    if kind == "--all":
        return lazymc.all_max_cliques, {}
    if kind == "--weighted":
        return lazymc.max_weight_clique, {}
    name = shared.algorithm(options, _ALGORITHMS[kind], kind and f" with {kind}")
    if kind == "--heuristic":
        return lazymc.heuristic_clique, {"method": name}
    if kind == "--distance":
        domination = not options.no_domination
        return lazymc.max_distance_clique, {
            "distance": options.distance,
            "algorithm": name,
            "domination": domination,
        }
    if name != "lazymc":
        shared.refuse(options, _SWITCHES, f"does not go with --algorithm {name}")
        return lazymc.max_clique, {"algorithm": name}
    return lazymc.max_clique, {"config": _config(options)}


def _config(options: Namespace) -> "lazymc.Config":
    switches = {
        "--phi": ("density_threshold", options.phi),
        "--prepopulate": ("prepopulate", options.prepopulate),
        "--no-early-exit": ("early_exit", False),
        "--no-second-exit": ("second_exit", False),
    }
    if not options.paper:
        idle = [flag for flag, (field, _) in switches.items() if field in REPLACED_BY]
        shared.refuse(options, idle, "acts only with --paper")
    changes: dict[str, Any] = dict(
        change for flag, change in switches.items() if shared.is_given(options, flag)
    )
    return lazymc.Config.paper(**changes) if options.paper else lazymc.Config(**changes)


def _check_plot(path: str) -> None:
    from .._frontends.plot import image_format

    try:
        image_format(path)
    except ValueError as error:
        raise UsageError(f"--plot: {error}") from None
