"""The options that several subcommands share, and the checks on them."""

import errno
import math
import os
from argparse import ArgumentParser, ArgumentTypeError, BooleanOptionalAction, Namespace
from collections.abc import Callable, Collection, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from .._data.limits import Limits
from .._io import READ_FORMATS, Reading, examine
from .._io.choices import Choices, Wanted
from .._io.files import is_written_directly
from ..graph import Graph
from .console import Console, UsageError


def at_least(least: int) -> Callable[[str], int]:
    return _number(int, lambda value: value >= least, f"a whole number of at least {least}")


def _number(kind: type, accepts: Callable[[Any], bool], expected: str) -> Callable[[str], Any]:
    def parse(text: str) -> Any:
        try:
            if accepts(value := kind(text)):
                return value
        except ValueError:
            pass
        raise ArgumentTypeError(f"expected {expected}, not {text!r}")

    return parse


fraction = _number(float, lambda value: 0 <= value <= 1, "a number from 0 to 1")
_seconds = _number(float, lambda value: value >= 0, "zero or more seconds")
_finite = _number(float, math.isfinite, "a number")


def _columns(text: str) -> Wanted:
    import csv

    names = [
        name.strip()
        for name in next(csv.reader([text.replace("\n", " ").replace("\r", " ")], skipinitialspace=True), [])
    ]
    if len(names) not in (2, 3) or not all(names):
        raise ArgumentTypeError(f"expected two or three titles or positions, such as 2,3, not {text!r}")
    if any(name.isdecimal() and int(name) == 0 for name in names):
        raise ArgumentTypeError("positions count from 1")
    return tuple(int(name) - 1 if name.isdecimal() else name for name in names)


def file_name(text: str) -> str:
    if not text:
        raise ArgumentTypeError("the name is empty")
    return text


def declare_input(parser: ArgumentParser, name: str = "GRAPH") -> None:
    parser.add_argument("graph", metavar=name, type=file_name, help="a graph file, or - for standard input")
    add = parser.add_argument_group("input").add_argument
    formats = ", ".join(READ_FORMATS)
    add("--format", choices=READ_FORMATS, metavar="FORMAT", help=f"{formats} (default: recognised)")
    add("--header", action=BooleanOptionalAction, help="whether a table's first row names its columns")
    add(
        "--columns",
        type=_columns,
        metavar="A,B[,SCORE]",
        help="a table's columns, by title or by position from 1",
    )
    add("--threshold", type=_finite, metavar="X", help="keep only the pairs whose value is at least X")
    add("--labels", metavar="ATTRIBUTE", help="name the vertices of GraphML, GML or GEXF by this attribute")
    add("--threads", type=at_least(1), metavar="N", help="the most threads to use (default: as many as pay)")


def declare_quiet(add: Callable[..., object]) -> None:
    add("-q", "--quiet", action="store_true", help="show no progress and no notes")


def declare_output(parser: ArgumentParser) -> Callable[..., object]:
    """Returns the function that adds another option to the group."""
    add = parser.add_argument_group("output").add_argument
    add("--json", action="store_true", help="print JSON: one object, or one array a line for a list")
    add("-o", "--output", type=file_name, default="-", metavar="FILE", help="write the result to this file")
    declare_quiet(add)
    return add


def declare_search(parser: ArgumentParser, algorithms: str = "", resumable: bool = False) -> None:
    """`algorithms` is the help for --algorithm, where there is a choice."""
    add = parser.add_argument_group("search").add_argument
    if algorithms:
        add("--algorithm", metavar="NAME", help=algorithms)
    add(
        "--time-limit", type=_seconds, metavar="SECONDS", help="stop the search after this long (exit code 3)"
    )
    if resumable:
        add("--checkpoint", type=file_name, metavar="FILE", help="save the search here, and resume from it")
        add("--scheduler", type=file_name, metavar="ADDRESS", help="spread the search over a Dask cluster")


def is_given(options: Namespace, flag: str) -> bool:
    value = getattr(options, flag.removeprefix("--").replace("-", "_"), None)
    return value is not None and value is not False


def refuse(options: Namespace, flags: Collection[str], reason: str) -> None:
    for flag in flags:
        if is_given(options, flag):
            raise UsageError(f"{flag} {reason}")


def algorithm(options: Namespace, choices: Collection[str], where: str = "") -> str:
    """The chosen algorithm. The first of `choices` is the default."""
    name: str = next(iter(choices)) if options.algorithm is None else options.algorithm
    if name not in choices:
        raise UsageError(f"--algorithm{where} must be one of {', '.join(choices)}, not {name!r}")
    return name


def read_graph(options: Namespace, console: Console) -> Graph:
    return read_input(options, console).graph


def read_input(options: Namespace, console: Console) -> Reading:
    """Reads the graph, once it is clear that the results will have somewhere to go."""
    _check_destinations(options)
    choices = Choices(options.header, options.columns, options.threshold, options.labels)
    reading_limits = Limits(options.threads, None, console.shows_progress())
    reading = examine(options.graph, options.format, choices, reading_limits, console.note)
    if reading.columns is not None:
        console.note(f"read as {reading.format}, with {reading.columns}")
    return reading


def limits(options: Namespace, console: Console) -> dict[str, Any]:
    """The keywords that every search takes."""
    return {
        "threads": options.threads,
        "time_limit": options.time_limit,
        "progress": console.shows_progress(),
    }


@contextmanager
def long_run(options: Namespace, console: Console) -> Iterator[dict[str, Any]]:
    """The keywords for a search that can resume and spread."""
    with ExitStack() as stack:
        keywords = limits(options, console) | {"checkpoint": options.checkpoint}
        if options.scheduler is not None:
            from .._run.pieces import connect

            keywords["executor"] = stack.enter_context(connect(options.scheduler, options.time_limit))
        yield keywords


def _check_destinations(options: Namespace) -> None:
    """A search of hours must not end in a write that was bound to fail, or that destroys its own input."""
    roles: dict[str, str] = {}
    for name in ("graph", "weights", "checkpoint", "output", "plot"):
        path = getattr(options, name, None)
        if path == "-" and name not in ("graph", "output"):
            raise UsageError(f"--{name} needs the name of a file")
        if path in (None, "-"):
            continue
        role, target = "the graph" if name == "graph" else f"--{name}", os.path.realpath(path)
        special = path.endswith(os.sep) or (os.path.exists(path) and not os.path.isfile(path))
        if not special and roles.setdefault(target, role) != role:
            raise UsageError(f"{role} names the same file as {roles[target]}")
        if name in ("output", "plot") and (code := _obstacle(path)):
            raise OSError(code, os.strerror(code), path)


def _obstacle(path: str) -> int:
    """The error number that writing would meet, or 0."""
    if path.endswith(os.sep) or os.path.isdir(path):
        return errno.EISDIR
    if is_written_directly(path):
        return 0
    path = os.path.realpath(path)
    if not os.path.isdir(folder := os.path.dirname(path)):
        return errno.ENOENT
    writable = os.access(folder, os.W_OK) and (os.access(path, os.W_OK) or not os.path.exists(path))
    return 0 if writable else errno.EACCES
