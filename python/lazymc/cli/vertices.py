"""Vertices as users type them: in --containing, and in a file of weights."""

import csv
import math
import re
from argparse import ArgumentTypeError
from collections.abc import Callable, Iterator

from .._io import GraphFormatError
from .._io.encodings import decode_legacy, wide_encoding
from ..graph import Graph, Label, clique_indices, naming_of


def declare_containing(add: Callable[..., object]) -> None:
    add(
        "--containing",
        type=_names,
        action="extend",
        metavar="V,V",
        help='only cliques through these vertices; put a name with a comma in "double quotes"',
    )


def _names(text: str) -> list[str]:
    try:
        names = next(csv.reader([text], skipinitialspace=True, strict=True))
    except csv.Error:
        names = []
    if not names or not all(names):
        raise ArgumentTypeError(f"expected vertices separated by commas, not {text!r}")
    return names


def labels_named(graph: Graph, names: list[str] | None) -> list[Label]:
    """Raises ValueError unless they form a clique."""
    labels = [_label(graph, name) for name in names or ()]
    clique_indices(graph, labels, "--containing")
    return labels


def _label(graph: Graph, name: str) -> Label:
    """The name itself if the graph knows it or it is no integer, else the integer."""
    if naming_of(graph).index_of(name) is None and (
        whole := re.fullmatch(r"\s*([-+]?[0-9]+)(\.0*)?\s*", name)
    ):
        return int(whole[1])
    return name


def read_weights(path: str, graph: Graph) -> dict[Label, float]:
    """Rows of a vertex and its weight or, where vertices are numbered consecutively, one weight a row."""
    rows = list(_rows(path))
    if (
        rows
        and _weight(rows[0][1][-1]) is None
        and naming_of(graph).index_of(_label(graph, rows[0][1][0])) is None
    ):
        del rows[0]  # a header
    if rows and all(len(fields) == 1 for _, fields in rows):
        if not isinstance(naming_of(graph).names, range):
            raise GraphFormatError(path, rows[0][0], "expected a vertex and its weight")
        if len(rows) != graph.num_vertices:
            raise GraphFormatError(path, None, f"{len(rows)} weights for {graph.num_vertices} vertices")
        rows = [
            (line, [str(name), *fields])
            for name, (line, fields) in zip(naming_of(graph).names, rows, strict=True)
        ]
    weights: dict[Label, float] = {}
    for line, fields in rows:
        if len(fields) != 2:
            raise GraphFormatError(path, line, "expected a vertex and its weight")
        label, weight = _label(graph, fields[0]), _weight(fields[1])
        if naming_of(graph).index_of(label) is None:
            raise GraphFormatError(path, line, f"the graph has no vertex {label!r}")
        if weight is None:
            raise GraphFormatError(
                path, line, f"vertex {label!r} has weight {fields[1]!r}: not a finite number"
            )
        if weights.setdefault(label, weight) != weight:
            raise GraphFormatError(path, line, f"vertex {label!r} already has another weight")

    if len(weights) < graph.num_vertices:
        missing = next(label for label in graph.labels if label not in weights)
        raise GraphFormatError(path, None, f"vertex {missing!r} has no weight")
    return weights


def _weight(text: str) -> float | None:
    for kind in (int, float):
        try:
            value: float = kind(text)
        except ValueError:
            continue
        return value if kind is int or math.isfinite(value) else None
    return None


def _rows(path: str) -> Iterator[tuple[int, list[str]]]:
    with open(path, "rb") as file:
        data = file.read()
    try:
        text = data.decode(wide_encoding(data[:4096]) or "utf-8-sig")
    except UnicodeDecodeError:
        text = decode_legacy(data)
    for number, line in enumerate(map(str.strip, re.split(r"\r\n|\r|\n", text)), 1):
        if not line.strip(",;") or line[0] in "#%":
            continue
        unquoted = re.sub(r'"[^"]*"', "", line)
        separator = next((mark for mark in "\t;," if mark in unquoted), " ")
        try:
            fields = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
        except csv.Error as error:
            raise GraphFormatError(path, number, str(error)) from None
        yield number, [field.strip() for field in fields]
