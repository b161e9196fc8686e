"""`lazymc ablate`."""

import os
from argparse import ArgumentParser, Namespace
from collections.abc import Mapping, Sequence

from .._data.text import printable
from .._variants import requests_of
from ..ablation import AblationRow, ablate
from . import options as shared
from .console import Console, Exit, UsageError, print_json, print_text

# These counters are always shown where they are counted. The others are shown where a switch changes them.
_MAIN_COUNTERS = ("nodes", "steps", "intersection_steps", *(f"pruning_{rule}" for rule in range(1, 6)))


def declare_ablate(parser: ArgumentParser) -> None:
    parser.usage = "%(prog)s GRAPH... [--switch NAME]... [--paper] [--repeats N] [options]"
    parser.epilog = (
        "Without --switch, it toggles the two early exits on the paper preset. The settings run on one "
        "thread, in alternation. A ratio above 1 is slower than the baseline."
    )
    add = parser.add_argument_group("settings").add_argument
    add(
        "--switch",
        action="append",
        default=[],
        metavar="NAME",
        help="a switch to toggle (early_exit), one with a value (top_k=16), an algorithm (mcsa), or several "
        "joined by commas; an unknown name lists them all",
    )
    add("--paper", action="store_true", help="start from the published algorithm, not from the default")
    add("-k", type=shared.at_least(1), metavar="K", help="count the cliques of K vertices")
    add("--distance", type=shared.at_least(1), metavar="K", help="find the largest distance-K clique")
    add("--repeats", type=shared.at_least(1), default=5, metavar="N", help="timed runs of each (default: 5)")
    shared.declare_input(parser)
    parser.add_argument("more", nargs="*", metavar="...", type=shared.file_name, help="further graphs")
    shared.declare_search(parser, "the baseline's algorithm; greedybb and its variants count maximal cliques")
    add_output = shared.declare_output(parser)
    add_output(
        "--plot", type=shared.file_name, metavar="FILE", help="draw the ratios to a .png, .svg or .pdf file"
    )


def run_ablate(options: Namespace, console: Console) -> Exit:
    paths = list(dict.fromkeys([options.graph, *options.more]))
    settings = {name: getattr(options, name) for name in ("paper", "algorithm", "k", "distance")}
    _check_usage(options)
    for path in paths:
        if path != "-":
            os.stat(path)  # a misspelt last name must not cost the runs on the others

    found: dict[str, list[AblationRow]] = {}
    try:
        for path in paths:
            found[path] = ablate(
                shared.read_graph(Namespace(**vars(options) | {"graph": path}), console),
                options.switch,
                **settings,
                repeats=options.repeats,
                time_limit=options.time_limit,
                progress=console.shows_progress(),
            )
    except BaseException:
        if found and options.output == "-":  # a file is written whole or not at all
            _print(found, options)
        raise
    _print(found, options)
    if options.plot is not None:
        from .._frontends.ablation_plot import save_plot

        save_plot(found, options.plot)
    if all(row.answer is not None for rows in found.values() for row in rows):
        return Exit.DONE
    console.note("the time limit ended some of the searches")
    return Exit.TIME_LIMIT


def _check_usage(options: Namespace) -> None:
    if options.threads not in (None, 1):
        raise UsageError("--threads must be 1: an ablation runs on one thread, so that its work repeats")
    try:
        requests_of(options.switch, options.paper, options.algorithm, options.k, options.distance)
        if options.plot is not None:
            from .._frontends.plot import image_format

            image_format(options.plot)
    except ValueError as error:
        raise UsageError(str(error)) from None


def _print(found: Mapping[str, Sequence[AblationRow]], options: Namespace) -> None:
    if options.json:
        records = [{"graph": path} | row.to_dict() for path, rows in found.items() for row in rows]
        return print_json({"repeats": options.repeats, "threads": 1, "rows": records}, options.output)
    counters = list(dict.fromkeys(name for rows in found.values() for name in _telling_counters(rows)))
    lines = [["graph", "setting", "time", "spread", "ratio", "verdict", "answer", *counters]]
    lines += [[printable(path), *_cells(row, counters)] for path, rows in found.items() for row in rows]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    aligns = [str.ljust if title in ("graph", "setting", "verdict") else str.rjust for title in lines[0]]
    aligned = (
        "  ".join(align(cell, width) for cell, width, align in zip(line, widths, aligns, strict=True))
        for line in lines
    )
    print_text("".join(line.rstrip() + "\n" for line in aligned), options.output)


def _telling_counters(rows: Sequence[AblationRow]) -> list[str]:
    counted = [row.counters for row in rows if row.counters]
    values = {name: {counters.get(name, 0) for counters in counted} for first in counted for name in first}
    return [name for name, seen in values.items() if len(seen) > 1 or (name in _MAIN_COUNTERS and any(seen))]


def _cells(row: AblationRow, counters: Sequence[str]) -> list[str]:
    time = f"{row.seconds:.3f} s" if row.seconds >= 1 else f"{1000 * row.seconds:.3f} ms"
    return [
        row.setting,
        f"> {time}" if row.answer is None else time,
        f"{row.spread:.0%}" if len(row.times) > 1 else "-",
        "-" if row.ratio is None else f"{row.ratio:.2f}",
        row.verdict,
        *("-" if count is None else str(count) for count in (row.answer, *map(row.counters.get, counters))),
    ]
