"""Reading and writing graph files. Each format's module is imported when a file needs it."""

import os
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple, TypeVar

from .._data.checks import one_of
from .._data.limits import Limits
from .._data.progress import ProgressOption
from ..graph import Graph, GraphLike, Label
from .choices import Choices, checked
from .errors import GraphFormatError, warn
from .suffixes import WRITE_FORMATS

if TYPE_CHECKING:
    from .source import Source

__all__ = [
    "READ_FORMATS",
    "WRITE_FORMATS",
    "GraphFormatError",
    "Reading",
    "as_graph",
    "examine",
    "load",
    "load_weights",
    "read",
    "save",
    "write",
]

_T = TypeVar("_T")
_TABLE = "header columns threshold"
# The function that reads each format, and the choices that it takes. detect.py turns a workbook into text.
_READERS = {
    "mtx": ("matrix_market.read", "threshold"),
    "edgelist": ("edge_list.read", _TABLE),
    "csv": ("edge_list.read", _TABLE),
    "tsv": ("edge_list.read_tsv", _TABLE),
    "names": ("edge_list.read_names", _TABLE),
    "dimacs": ("dimacs.read", ""),
    "dimacs-binary": ("dimacs.read_binary", ""),
    "pace": ("dimacs.read", ""),
    "metis": ("metis.read", ""),
    "pajek": ("pajek.read", "threshold"),
    "adjlist": ("adjacency_list.read", "header"),
    "matrix": ("matrix.read", "header threshold"),
    "sif": ("sif.read", "header"),
    "lgl": ("lgl.read", "threshold"),
    "graph6": ("graph6.read", ""),
    "sparse6": ("graph6.read", ""),
    "graphml": ("graphml.read", "threshold labels"),
    "gexf": ("gexf.read", "threshold labels"),
    "gml": ("gml.read", "threshold labels"),
    "npz": ("binary.read_npz", "threshold"),
    "npy": ("binary.read_npy", "columns threshold"),
    "mat": ("binary.read_mat", "threshold"),
    "parquet": ("binary.read_parquet", "columns threshold"),
}
READ_FORMATS = (*_READERS, "xlsx")
_LACKS = {
    "columns": "no columns to choose",
    "threshold": "no values to compare with a threshold",
    "labels": "no attributes to take labels from",
}


class Reading(NamedTuple):
    graph: Graph
    format: str
    columns: str | None
    """What was taken, if the file is a table of more than two columns."""


def read(
    path: str | os.PathLike[str],
    *,
    format: str | None = None,
    header: bool | None = None,
    columns: Sequence[int | str] | None = None,
    threshold: float | None = None,
    labels: str | None = None,
) -> Graph:
    """The graph in a file, which may be compressed or archived. The path "-" is standard input.

    The format is recognised from the content unless `format` names it. `header` says whether the first row of
    an edge list or a matrix holds titles. `columns` gives the two ends of an edge and perhaps its score, by
    title or by position from 0. `threshold` keeps the pairs whose value is at least that. `labels` is the
    attribute of GraphML, GML or GEXF that names the vertices.

    A guess that could be wrong comes with a warning, and a file that cannot be read raises GraphFormatError.
    """
    return load(path, format=format, header=header, columns=columns, threshold=threshold, labels=labels)


def write(graph: GraphLike, path: str | os.PathLike[str], *, format: str | None = None) -> None:
    """Writes a graph in the format that `format` or the extension names, and warns of what that cannot hold.

    A further .gz, .bz2 or .xz compresses it. If writing fails, an existing file stays as it was.
    """
    save(graph, path, format=format)


def save(
    graph: GraphLike,
    path: str | os.PathLike[str],
    *,
    format: str | None = None,
    note: Callable[[str], None] = warn,
) -> None:
    """`write`, with what the format cannot hold told to `note`. The path "-" is standard output."""
    from .writers import choose_format, write_file

    name = os.fsdecode(path)
    chosen = choose_format(name) if format is None else one_of("format", format, WRITE_FORMATS)
    write_file(as_graph(graph), name, chosen, note)


def load(
    path: str | os.PathLike[str],
    *,
    format: str | None = None,
    threads: int | None = None,
    progress: ProgressOption = False,
    note: Callable[[str], None] = warn,
    **choices: object,
) -> Graph:
    """`read`, with progress, and with what was assumed told to `note`."""
    return examine(path, format, checked(**choices), Limits(threads, None, progress), note).graph


def examine(
    path: str | os.PathLike[str],
    format: str | None,
    choices: Choices,
    limits: Limits,
    note: Callable[[str], None],
) -> Reading:
    """The graph in a file, and how it was found there."""
    if format is not None:
        one_of("format", format, READ_FORMATS)
    return _read_with(lambda source: _read_graph(source, format), path, choices, limits, note)


def load_weights(path: str, graph: Graph, note: Callable[[str], None] = warn) -> dict[Label, float]:
    """The weight of each vertex, from a table of vertices and weights or from a column of weights alone."""
    from .weight_table import read as read_table

    return _read_with(lambda source: read_table(source, graph), path, Choices(), Limits(1, None, False), note)


def _read_graph(opened: "Source", format: str | None) -> Reading:
    from .detect import detect

    found, source = detect(opened, format)
    reader, accepted = _READERS[found]
    for choice, lack in _LACKS.items():
        if getattr(source.choices, choice) is not None and choice not in accepted:
            raise source.error(None, f"this is read as {found}, which has {lack}")
    if source.choices.header is not None and "header" not in accepted:
        source.remark("this format has no header row, so the choice of header has no effect")
    module, _, function = reader.partition(".")
    graph: Graph = getattr(import_module(f".{module}", __name__), function)(source)
    return Reading(graph, source.input.binary_format or found, source.columns)


def _read_with(
    reader: Callable[["Source"], _T],
    path: str | os.PathLike[str],
    choices: Choices,
    limits: Limits,
    note: Callable[[str], None],
) -> _T:
    from .containers import Input, damage
    from .source import Source

    notes: list[str] = []
    with limits, ExitStack() as stack:
        opened, source = Input(os.fsdecode(path), stack), None
        try:
            opened.unpack()
            result = reader(source := Source(opened, limits, notes.append, choices))
        except GraphFormatError:
            raise
        except Exception as error:
            if (cause := damage(error)) is None:
                raise
            line = source.line if source and source.line > 1 else None
            raise GraphFormatError(opened.name, line, cause) from None
    for message in notes:  # once the bar is gone
        note(message)
    return result


def as_graph(graph: GraphLike, threads: int | None = None, progress: ProgressOption = False) -> Graph:
    """The Graph of anything that a search accepts. A file is read with these threads and progress."""
    if isinstance(graph, Graph):
        return graph
    if isinstance(graph, str | bytes | os.PathLike):
        return load(graph, threads=threads, progress=progress)
    from .objects import from_object

    return from_object(graph)
