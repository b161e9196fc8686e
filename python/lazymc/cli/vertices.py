"""Vertices as users type them in --containing."""

import csv
import re
from argparse import ArgumentTypeError
from collections.abc import Callable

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
