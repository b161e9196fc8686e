"""Draws a clique as an inner ring, and its closest neighbours as an outer one.

Each ring shows a bounded number of vertices, so that the picture stays readable for any graph.
"""

import os
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._data.rows import Indices
from .._data.text import printable
from .._io.files import atomic_write
from ..graph import Graph, Label, naming_of, rows_of
from ..results import INDEPENDENT_SET, CliqueResult, subject_of

try:
    from matplotlib.axes import Axes
    from matplotlib.collections import LineCollection
    from matplotlib.figure import Figure
except ImportError as error:
    raise ImportError(f"plots need Matplotlib: pip install matplotlib ({error})") from None

_MOST_MEMBERS, _MOST_NEIGHBOURS, _LONGEST_LABEL = 40, 60, 14
_FIGURE: dict[str, Any] = {"figsize": (8, 9.4), "layout": "constrained"}
_CLIQUE_COLOUR, _NEIGHBOUR_COLOUR = "#c2410c", "#31688e"
_INNER_RADIUS = 0.55
_FORMATS = ("png", "svg", "pdf", "jpg", "jpeg", "eps")


def image_format(path: str) -> str:
    extension = os.path.splitext(path)[1][1:].lower()
    if extension not in _FORMATS:
        raise ValueError(f"{path!r} must end in one of {', '.join('.' + name for name in _FORMATS)}")
    return extension


def save_plot(result: CliqueResult, path: str, complemented: bool) -> None:
    figure = Figure(**_FIGURE)
    draw(result, figure.add_subplot(), "the complement, a graph" if complemented else "a graph")
    with atomic_write(path) as file:
        figure.savefig(file, format=image_format(path), dpi=130)


def draw(result: CliqueResult, axes: Axes | None, where: str = "a graph") -> Axes:
    if axes is None:
        from matplotlib import pyplot

        axes = pyplot.figure(**_FIGURE).add_subplot()
    elif not isinstance(axes, Axes):
        raise TypeError(f"axes must be Matplotlib axes, not {axes!r}; use plot().figure.savefig to save")
    graph, kind = subject_of(result)
    clique = naming_of(graph).indices_of(result.vertices)
    around, links = _neighbourhood(graph, clique)
    members, neighbours = clique[:_MOST_MEMBERS], around[:_MOST_NEIGHBOURS]
    inner = 1j * np.exp(-2j * np.pi * np.arange(len(members)) / max(len(members), 1))
    joined = _adjacent(graph, members, neighbours)
    outer = _spread(inner @ joined)
    inner *= _INNER_RADIUS if len(members) > 1 else 0

    _draw_edges(axes, inner, outer, joined, _NEIGHBOUR_COLOUR)
    _draw_edges(axes, inner, inner, np.triu(_adjacent(graph, members, members)), _CLIQUE_COLOUR)
    noun = "set" if kind == INDEPENDENT_SET else "clique"
    member_key = f"in the {noun}{_share(len(members), len(clique))}"
    axes.scatter(inner.real, inner.imag, s=90, color=_CLIQUE_COLOUR, zorder=3, label=member_key)
    if len(neighbours):
        most, least = links[0], links[len(neighbours) - 1]
        reach = f"{least}" if least == most else f"{least} to {most}"
        key = f"neighbours{_share(len(neighbours), len(around))}, adjacent to {reach} of the {noun}"
        areas = 12 + 78 * links[: len(neighbours)] / len(clique)
        axes.scatter(outer.real, outer.imag, s=areas, color=_NEIGHBOUR_COLOUR, zorder=3, label=key)
    _draw_labels(axes, inner, naming_of(graph).labels_of(members), _CLIQUE_COLOUR)
    _draw_labels(axes, outer, naming_of(graph).labels_of(neighbours), _NEIGHBOUR_COLOUR)

    weight = "" if result.weight == result.size else f" and weight {result.weight:.10g}"
    proof = "proved maximum" if result.optimal else "not proved maximum"
    size = f"{graph.num_vertices:,} vertices and {graph.num_edges:,} edges"
    axes.set_title(f"{kind} of size {result.size:,}{weight}, {proof}\nin {where} of {size}")
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, 0), frameon=False)
    axes.set(xlim=(-1.45, 1.45), ylim=(-1.45, 1.45), aspect="equal")
    axes.set_axis_off()
    return axes


def _share(shown: int, total: int) -> str:
    return "" if shown == total else f" ({shown} of {total:,} shown)"


def _neighbourhood(graph: Graph, clique: Indices) -> tuple[NDArray[Any], NDArray[Any]]:
    """The vertices next to the clique and their numbers of edges into it, most first."""
    links = np.zeros(graph.num_vertices, np.int64)
    for member in clique.tolist():
        links[rows_of(graph).row(member)] += 1
    links[clique] = 0
    around = np.argsort(-links, kind="stable")[: np.count_nonzero(links)]
    return around, links[around]


def _adjacent(graph: Graph, rows: NDArray[Any], columns: NDArray[Any]) -> NDArray[np.bool_]:
    matrix = [np.isin(columns, rows_of(graph).row(vertex)) for vertex in rows.tolist()]
    return np.array(matrix, np.bool_).reshape(len(rows), len(columns))


def _spread(pulls: NDArray[Any]) -> NDArray[Any]:
    """Evenly spaced points of the unit circle, as complex numbers, each near the direction of its pull."""
    ranks = np.argsort(np.argsort(np.angle(pulls), kind="stable"))
    points = np.exp(2j * np.pi * ranks / max(len(pulls), 1))
    return np.asarray(points * np.exp(1j * np.angle(np.sum(pulls / points))))


def _draw_edges(
    axes: Axes, tails: NDArray[Any], heads: NDArray[Any], joined: NDArray[Any], colour: str
) -> None:
    rows, columns = np.nonzero(joined)
    lines = [[(a.real, a.imag), (b.real, b.imag)] for a, b in zip(tails[rows], heads[columns], strict=True)]
    ink = (7 if colour == _CLIQUE_COLOUR else 3) / np.sqrt(len(lines) + 64)  # fainter as they crowd
    axes.add_collection(LineCollection(lines, colors=colour, alpha=ink, linewidths=0.5 + ink))


def _draw_labels(axes: Axes, points: NDArray[Any], labels: Sequence[Label], colour: str) -> None:
    for point, label in zip(points, labels, strict=True):
        text = printable(str(label))
        angle = np.angle(point)
        at, leftward = point + 0.05 * np.exp(1j * angle), np.cos(angle) < -1e-9
        axes.text(
            at.real,
            at.imag,
            text if len(text) <= _LONGEST_LABEL else text[: _LONGEST_LABEL - 1] + "…",
            color=colour,
            fontsize=9,
            rotation=np.degrees(angle) + 180 * leftward,
            rotation_mode="anchor",
            ha="right" if leftward else "left",
            va="center",
            bbox={"facecolor": "white", "edgecolor": "none", "alpha": 0.85, "pad": 1},
            parse_math=False,
            usetex=False,
        )
