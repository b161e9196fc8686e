"""Finds the subcommand, and parses its arguments.

The subcommand NAME is a pair of functions, `declare_NAME(parser)` and `run_NAME(options, console)`. Only the
module of the one that is asked for gets imported.
"""

import argparse
import os
from collections.abc import Callable
from importlib import import_module
from typing import Any, NoReturn

from .. import __version__
from .console import Console, Exit, UsageError, print_text

_COMMANDS = {
    "max": ("maximum", "find a maximum clique (the default command)"),
    "independent": ("independent", "find a maximum independent set, or a minimum vertex cover"),
    "maximal": ("listing", "list or count the maximal cliques"),
    "list": ("listing", "list the cliques of K vertices"),
    "count": ("listing", "count the cliques of K vertices, or of every size"),
    "communities": ("listing", "find communities of overlapping K-cliques"),
    "ablate": ("ablate", "time a search with and without a technique"),
    "info": ("graphs", "describe a graph"),
    "convert": ("graphs", "write a graph in another format"),
    "generate": ("graphs", "write a seeded random graph"),
}

_OVERVIEW = """\
usage: lazymc [COMMAND] GRAPH [options]

Fast exact clique search. GRAPH is a file, or - for standard input.

commands:
{commands}

examples:
  lazymc graph.mtx
  lazymc max graph.clq --time-limit 60 --json
  lazymc maximal edges.csv --min-size 5 --output cliques.txt

exit codes: 0 done, 1 bad input or a failed write, 2 bad usage,
            3 stopped by the time limit, 130 interrupted, 143 terminated

`lazymc COMMAND --help` lists the options; `lazymc --version` prints the version.
"""


class _Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        super().__init__(allow_abbrev=False, **settings)

    def error(self, message: str) -> NoReturn:
        raise UsageError(message)

    def print_help(self, file: object = None) -> None:
        print_text(self.format_help())


def parse(arguments: list[str]) -> tuple[Callable[[argparse.Namespace, Console], Exit], argparse.Namespace]:
    """The function that runs the subcommand, and its options."""
    if not arguments:
        raise UsageError("name a graph file, as in `lazymc graph.mtx`")
    first = arguments[0]
    if first in ("-h", "--help", "--version") or (first == "help" and not os.path.exists(first)):
        commands = "\n".join(f"  {name:<13}{summary}" for name, (_, summary) in _COMMANDS.items())
        print_text(f"lazymc {__version__}\n" if first == "--version" else _OVERVIEW.format(commands=commands))
        raise SystemExit
    name, rest = (first, arguments[1:]) if first in _COMMANDS else ("max", arguments)
    module_name, summary = _COMMANDS[name]
    module = import_module(f".{module_name}", __package__)
    parser = _Parser(prog=f"lazymc {name}", description=summary[0].upper() + summary[1:] + ".")
    getattr(module, f"declare_{name}")(parser)
    options, unknown = parser.parse_known_args(rest)
    if unknown:
        hint = None if first in _COMMANDS else _command_hint(arguments, options.graph, unknown)
        raise UsageError(hint or f"`lazymc {name}` does not take {' '.join(unknown)}")
    return getattr(module, f"run_{name}"), options


def _command_hint(arguments: list[str], taken_for_graph: str, unknown: list[str]) -> str | None:
    """What to say if the words left over suggest a misplaced or misspelt subcommand."""
    from difflib import get_close_matches

    for word in (taken_for_graph, *unknown):
        if word in _COMMANDS:
            return f"the command comes first: lazymc {word} ..."
    if taken_for_graph != arguments[0] or os.path.exists(taken_for_graph):
        return None
    close = get_close_matches(taken_for_graph, _COMMANDS, n=1)
    return f"there is no command {taken_for_graph!r}; did you mean {close[0]!r}?" if close else None
