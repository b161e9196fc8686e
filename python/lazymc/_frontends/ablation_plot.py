"""Draws an ablation: for each graph and setting, the median and range of its time over the baseline's."""

import os
from collections.abc import Mapping, Sequence

from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from .._data.text import printable
from .._io.files import atomic_write
from ..ablation import AblationRow
from .plot import image_format

_COLOURS = {"slower": "#c2410c", "faster": "#31688e", "baseline": "black"}
_UNDECIDED_COLOUR = "#8a8a8a"
_LINE_INCHES, _MOST_INCHES = 0.26, 200


def save_plot(found: Mapping[str, Sequence[AblationRow]], path: str) -> None:
    """`found` has the rows of each graph file, the baseline first."""
    lines = [(graph, row, rows[0]) for graph, rows in found.items() for row in rows]
    figure = Figure(figsize=(9, min(1.3 + _LINE_INCHES * len(lines), _MOST_INCHES)), layout="constrained")
    axes = figure.add_subplot(xscale="log", ylim=(len(lines) - 0.5, -0.5))
    axes.axvline(1, color="black", linewidth=0.8)
    for place, (_, row, baseline) in enumerate(lines):
        if row is baseline and place > 0:
            axes.axhline(place - 0.5, color="#dddddd", linewidth=0.8)
        if row.ratio is not None:
            colour = _COLOURS.get(row.verdict, _UNDECIDED_COLOUR)
            axes.hlines(place, min(row.times) / baseline.seconds, max(row.times) / baseline.seconds, colour)
            axes.plot(row.ratio, place, "o", color=colour)

    names = [f"{printable(os.path.basename(graph))[:40]}: {row.setting}" for graph, row, _ in lines]
    axes.set_yticks(range(len(lines)), names, parse_math=False, usetex=False)
    axes.secondary_yaxis("right").set_yticks(range(len(lines)), [row.verdict for _, row, _ in lines])
    low, high = axes.get_xlim()
    plain = FuncFormatter(lambda value, _: f"{value:g}×")
    axes.xaxis.set_major_formatter(plain)
    axes.xaxis.set_minor_formatter(plain if high / low < 4 else NullFormatter())
    axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if high / low < 200 else (1,)))
    axes.set_xlabel("time over the baseline's, on one thread: median and range")
    with atomic_write(path) as file:
        figure.savefig(file, format=image_format(path), dpi=130)
