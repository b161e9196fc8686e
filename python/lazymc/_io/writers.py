"""Writes Matrix Market, DIMACS, METIS and edge lists, a bounded block at a time."""

import os
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from importlib import import_module
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._data.text import printable
from ..graph import Graph, naming_of, rows_of
from .cells import is_whole
from .files import atomic_write
from .labels import resolve
from .suffixes import SUFFIXES, WRITE_FORMATS, suffix_of

Note = Callable[[str], None]

_BLOCK = 1 << 17
_DELIMITERS = {"edgelist": " ", "csv": ",", "tsv": "\t"}
_TITLES = {"mtx": "Matrix Market", "dimacs": "DIMACS", "metis": "METIS"}
_BARE = re.compile(r"""[^\s,;|"'#%*<(\[{][^\s,;|"]*""")


def choose_format(path: str) -> str:
    suffix = suffix_of(path)
    format = "edgelist" if path == "-" or suffix == ".txt" else SUFFIXES.get(suffix)
    if format is None or format not in WRITE_FORMATS:
        choices = ", ".join(WRITE_FORMATS)
        raise ValueError(
            f"the extension of {path!r} names no format that can be written: give one of {choices}"
        )
    return format


def write_file(graph: Graph, path: str, format: str, note: Note) -> None:
    packing = os.path.splitext(path.lower())[1]
    if packing in (".zip", ".tar", ".tgz") or path.lower().removesuffix(packing).endswith(".tar"):
        raise ValueError(f"{path!r} would be an archive: compress with .gz, .bz2 or .xz instead")
    losses: list[str] = []
    if format in _DELIMITERS:
        blocks = _edge_list(graph, _DELIMITERS[format], losses.append)
    else:
        if not _counts_from_one(graph):
            losses.append(f"{_TITLES[format]} cannot hold labels: the vertices are numbered from 1, in order")
        blocks = {"mtx": _matrix_market, "dimacs": _dimacs, "metis": _metis}[format](graph, losses.append)
    with ExitStack() as stack:
        if path == "-":
            sys.stdout.flush()
        file: Any = sys.stdout.buffer if path == "-" else stack.enter_context(atomic_write(path))
        if packing == ".gz":
            file = stack.enter_context(import_module("gzip").GzipFile("", "wb", 6, file, mtime=0))
        elif packing in (".bz2", ".xz"):
            file = stack.enter_context(import_module("bz2" if packing == ".bz2" else "lzma").open(file, "wb"))
        for block in blocks:
            file.write(block.encode())
        file.flush()
        for loss in losses:  # before the file is replaced, in case warnings are errors
            note(printable(f"{'standard output' if path == '-' else path}: {loss}"))


def _counts_from_one(graph: Graph) -> bool:
    names, numbers = naming_of(graph).names, range(1, graph.num_vertices + 1)
    return names == numbers if isinstance(names, range) else graph.labels == tuple(numbers)


def _rows(pattern: str, left: NDArray[Any], right: NDArray[Any]) -> str:
    values: list[Any] = [None] * (2 * len(left))
    values[::2], values[1::2] = left.tolist(), right.tolist()
    return pattern * len(left) % tuple(values)


def _matrix_market(graph: Graph, note: Note) -> Iterator[str]:
    if graph.weights is not None:
        note("Matrix Market cannot hold vertex weights; DIMACS can")
    size = graph.num_vertices
    yield f"%%MatrixMarket matrix coordinate pattern symmetric\n{size} {size} {graph.num_edges}\n"
    for tails, heads in rows_of(graph).edge_blocks(_BLOCK):
        yield _rows("%d %d\n", heads + 1, tails + 1)


def _dimacs(graph: Graph, note: Note) -> Iterator[str]:
    yield f"p edge {graph.num_vertices} {graph.num_edges}\n"
    if graph.weights is not None and not np.all(np.abs(graph.weights) < np.inf):
        note("DIMACS holds only finite weights, so the weights are left out")
    elif graph.weights is not None:
        for first in range(0, graph.num_vertices, _BLOCK):
            weights = graph.weights[first : first + _BLOCK]
            yield _rows("n %d %r\n", np.arange(len(weights)) + first + 1, weights)
    for tails, heads in rows_of(graph).edge_blocks(_BLOCK):
        yield _rows("e %d %d\n", tails + 1, heads + 1)


def _metis(graph: Graph, note: Note) -> Iterator[str]:
    weights = graph.weights
    if weights is not None and (weights.dtype.kind == "f" or np.any(weights < 0)):
        note("METIS holds only whole weights from 0 up, so the weights are left out; DIMACS can hold them")
        weights = None
    yield f"{graph.num_vertices} {graph.num_edges}{'' if weights is None else ' 10'}\n"
    for first, last in rows_of(graph).blocks(_BLOCK):
        offsets = (rows_of(graph).offsets[first : last + 1] - rows_of(graph).offsets[first]).tolist()
        heads = list(map(str, (rows_of(graph).arcs(first, last)[1] + 1).tolist()))
        rows = [heads[offsets[row] : offsets[row + 1]] for row in range(last - first)]
        if weights is not None:
            rows = [
                [str(weight), *row] for weight, row in zip(weights[first:last].tolist(), rows, strict=True)
            ]
        yield "".join(" ".join(row) + "\n" for row in rows)


def _edge_list(graph: Graph, delimiter: str, note: Note) -> Iterator[str]:
    if isolated := np.count_nonzero(rows_of(graph).offsets[1:] == rows_of(graph).offsets[:-1]):
        note(f"an edge list cannot hold isolated vertices: {isolated:,} left out")
    if graph.weights is not None:
        note("an edge list cannot hold vertex weights; DIMACS can")
    names = naming_of(graph).names
    if isinstance(names, range):
        words = np.arange(len(names)) + names.start
    else:
        words = names if isinstance(names, np.ndarray) else np.array(_words(graph.labels, note), object)
    yield "# source target\n" if delimiter == " " else f"source{delimiter}target\n"
    for tails, heads in rows_of(graph).edge_blocks(_BLOCK):
        yield _rows(f"%s{delimiter}%s\n", words[tails], words[heads])


def _words(labels: tuple[Any, ...], note: Note) -> list[str]:
    """The labels as fields that read back as the same distinct vertices."""
    texts = list(map(str, labels))
    if all(type(label) is int for label in labels):
        return texts
    if unfit := [text for text in texts if not text or re.search(r"[\0\ud800-\udfff]", text)]:
        raise ValueError(f"an edge list cannot hold the label {unfit[0]!r}")
    names = resolve(texts)[0]
    if len(names) < len(texts):
        raise ValueError("an edge list cannot tell some of the labels apart, such as 1 and '1'")
    if not all(isinstance(name, str) and name == label for name, label in zip(names, labels, strict=True)):
        note("an edge list holds either integers or text, so the labels will read back as one of those")
    # A lone bare word among numbers or quoted names could read back as a stray token.
    if all(_BARE.fullmatch(text) and text.isprintable() and not is_whole(text) for text in texts):
        return texts
    return ['"' + text.replace('"', '""') + '"' for text in texts]
