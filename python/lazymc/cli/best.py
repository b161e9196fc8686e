"""What the commands that print one best set have in common: weights, Ctrl-C and the exit code."""

import time
from argparse import Namespace
from collections.abc import Callable
from typing import Any

from .._io import load_weights
from ..graph import Graph
from ..results import CliqueResult
from .console import Console, Exit
from .options import file_name
from .report import Report, print_report


def declare_weights(add: Callable[..., object]) -> None:
    add("--weighted", action="store_true", help="maximise the sum of the vertex weights in GRAPH")
    add("--weights", type=file_name, metavar="FILE", help="the same, with rows of `vertex weight` from FILE")


def weight_keywords(graph: Graph, options: Namespace, console: Console) -> dict[str, Any]:
    """`weights`, if the search is to be weighted."""
    if options.weights is not None:
        return {"weights": load_weights(options.weights, graph, console.note)}
    if options.weighted and graph.weights is None:
        raise ValueError(f"{options.graph} has no vertex weights; give them with --weights FILE")
    if not options.weighted and graph.weights is not None:
        console.note("the graph has vertex weights, which count only with --weighted")
    return {"weights": None} if options.weighted else {}


def find_and_print(
    search: Callable[[], CliqueResult],
    report: Callable[[CliqueResult], Report],
    reading_began: float,
    options: Namespace,
) -> tuple[CliqueResult, float]:
    """The result, and the seconds that it took. Ctrl-C first prints the best so far."""
    started = time.perf_counter()

    def show(result: CliqueResult) -> float:
        seconds = {"read": started - reading_began, "solve": time.perf_counter() - started}
        print_report(report(result), seconds, options)
        return seconds["solve"]

    try:
        result = search()
    except KeyboardInterrupt as stop:
        if (partial := getattr(stop, "partial_result", None)) is not None:
            show(partial)
        raise
    return result, show(result)


def exit_code(done: bool, console: Console) -> Exit:
    if done:
        return Exit.DONE
    console.note("the time limit ended the search early")
    return Exit.TIME_LIMIT
