"""Reading and writing graph files. Each format's module is imported when a file needs it."""

import os
from collections.abc import Callable
from contextlib import ExitStack
from importlib import import_module

from .._data.checks import one_of
from .._data.limits import Limits
from .._data.progress import ProgressOption
from ..graph import Graph, GraphLike
from .errors import GraphFormatError, warn

__all__ = ["READ_FORMATS", "WRITE_FORMATS", "GraphFormatError", "as_graph", "load", "read", "save", "write"]

_READERS = {
    "mtx": "matrix_market.read",
    "edgelist": "edge_list.read",
    "csv": "edge_list.read",
    "tsv": "edge_list.read_tsv",
    "names": "edge_list.read_names",
    "dimacs": "dimacs.read",
    "dimacs-binary": "dimacs.read_binary",
    "pace": "dimacs.read",
    "metis": "metis.read",
    "pajek": "pajek.read",
    "adjlist": "adjacency_list.read",
    "matrix": "matrix.read",
    "graphml": "graphml.read",
    "gml": "foreign.read_gml",
    "npz": "foreign.read_npz",
}
READ_FORMATS = tuple(_READERS)
WRITE_FORMATS = ("mtx", "dimacs", "metis", "edgelist", "csv", "tsv")


def read(path: str | os.PathLike[str], *, format: str | None = None, header: bool | None = None) -> Graph:
    """The graph in a file, which may be compressed or archived. The path "-" is standard input.

    The format is recognised from the content unless `format` names it. `header` says whether the first row of
    an edge list or a matrix holds titles. A guess that could be wrong comes with a warning, and a file that
    cannot be read raises GraphFormatError.
    """
    return load(path, format=format, header=header)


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
    header: bool | None = None,
    threads: int | None = None,
    progress: ProgressOption = False,
    note: Callable[[str], None] = warn,
) -> Graph:
    """`read`, with progress, and with what was assumed told to `note`."""
    from .containers import Input, damage
    from .detect import detect
    from .source import Source

    if format is not None:
        one_of("format", format, READ_FORMATS)
    if header not in (None, True, False):
        raise TypeError(f"header must be True, False or None, not {header!r}")
    notes: list[str] = []
    with Limits(threads, None, progress) as limits, ExitStack() as stack:
        opened, source = Input(os.fsdecode(path), stack), None
        try:
            opened.unpack()
            source = Source(opened, limits, notes.append, None if header is None else bool(header))
            module, _, function = _READERS[detect(source, format)].partition(".")
            if header is not None and module not in ("edge_list", "matrix", "adjacency_list"):
                source.note(None, "this format has no header row, so the choice of header has no effect")
            graph: Graph = getattr(import_module(f".{module}", __name__), function)(source)
        except GraphFormatError:
            raise
        except Exception as error:
            if (cause := damage(error)) is None:
                raise
            line = source.line if source and source.line > 1 else None
            raise GraphFormatError(opened.name, line, cause) from None
    for message in notes:  # once the bar is gone
        note(message)
    return graph


def as_graph(graph: GraphLike, threads: int | None = None, progress: ProgressOption = False) -> Graph:
    """The Graph of anything that a search accepts. A file is read with these threads and progress."""
    if isinstance(graph, Graph):
        return graph
    if isinstance(graph, str | bytes | os.PathLike):
        return load(graph, threads=threads, progress=progress)
    from .objects import from_object

    return from_object(graph)
