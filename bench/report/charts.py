"""Draw charts as SVG with Matplotlib."""

import io
import itertools
import statistics
import textwrap
from collections.abc import Mapping, Sequence
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from bench.report.blocks import Chart
from bench.report.text import printable

# Labels are file names: dollar signs in them are not mathematics. The salt makes the output repeatable.
_STYLE: Any = {
    "text.parse_math": False,
    "svg.hashsalt": "lazymc",
    "svg.fonttype": "none",
    "font.size": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
}
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#555555")
_MARKERS = "osD^v<>P"
Series = Mapping[str, Mapping[Any, float]]


def svg(chart: Chart) -> str:
    with matplotlib.rc_context(_STYLE):
        if chart.kind == "strips":
            size = 9.5, 0.8 + 0.34 * len(chart.series)
        else:
            size = 7.5, 3.6 if chart.kind == "lines" else 1.5 + 0.19 * len(_rows(chart.series))
        figure = Figure(figsize=size, layout="constrained")
        _draw(figure.add_subplot(), chart)
        text = io.StringIO()
        figure.savefig(text, format="svg", metadata={"Date": None, "Creator": None})
    return text.getvalue()


def _rows(series: Series) -> list[Any]:
    return list(dict.fromkeys(row for values in series.values() for row in values))


def _draw(axes: Axes, chart: Chart) -> None:
    series: Series = {name: values for name, values in chart.series.items() if values}
    lines = chart.kind == "lines"
    if lines:
        _lines(axes, series)
        axes.set(xlabel=chart.x_label, ylabel=chart.value_label, yscale="log" if chart.log else "linear")
    else:
        rows = list(series) if chart.kind == "strips" else _rows(series)
        axes.set_yticks(range(len(rows)), list(map(printable, rows)))
        {"dots": _dots, "stack": _stack, "strips": _strips}[chart.kind](axes, series, rows)
        axes.set(
            xlabel=chart.value_label, xscale="log" if chart.log else "linear", ylim=(len(rows) - 0.4, -0.6)
        )
    if chart.reference is not None:
        (axes.axhline if lines else axes.axvline)(chart.reference, color="black", linewidth=0.8)
    if chart.log:
        axis = axes.yaxis if lines else axes.xaxis
        low, high = axis.get_view_interval()
        plain = FuncFormatter(lambda value, _: f"{value:g}")
        axis.set_major_formatter(plain)
        axis.set_minor_formatter(plain if high / low < 3 else NullFormatter())
        if 3 <= high / low < 200:
            axis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    axes.grid(color="#e4e4e4")
    axes.set_title(chart.title, loc="left", fontweight="bold")
    if len(series) > 1 and chart.kind != "strips":
        axes.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False)


def _lines(axes: Axes, series: Series) -> None:
    for (name, values), colour, marker in zip(
        series.items(), *map(itertools.cycle, (_COLOURS, _MARKERS)), strict=False
    ):
        xs = sorted(values)
        axes.plot(xs, [values[x] for x in xs], label=name, color=colour, marker=marker, markersize=3.5)
    steps = sorted(_rows(series))
    if len(steps) > 2 and all(b >= 2 * a > 0 for a, b in itertools.pairwise(steps)):
        axes.set_xscale("log")
        axes.set_xticks([], minor=True)
    if all(isinstance(step, int) for step in steps):
        axes.set_xticks(steps, [f"{step:g}" for step in steps])


def _dots(axes: Axes, series: Series, rows: Sequence[Any]) -> None:
    for (name, values), colour, marker in zip(
        series.items(), *map(itertools.cycle, (_COLOURS, _MARKERS)), strict=False
    ):
        places = [rows.index(row) for row in values]
        axes.scatter(list(values.values()), places, label=name, color=colour, marker=marker, s=22, alpha=0.85)


def _strips(axes: Axes, series: Series, rows: Sequence[Any]) -> None:
    """A row's name is its job and its rival, parted by a bar. They go on the left and on the right."""
    for place, values in enumerate(series.values()):
        dots = list(values.values())
        axes.plot(dots, [place] * len(dots), "o", color=_COLOURS[0], markersize=4, alpha=0.45, mew=0)
        axes.plot(statistics.geometric_mean(dots), place, "|", color=_COLOURS[1], markersize=13, mew=2.5)
    jobs, rivals = zip(*(printable(row).split(" | ", 1) for row in rows), strict=True)
    axes.set_yticks(range(len(rows)), [textwrap.fill(job, 48) for job in jobs])
    axes.secondary_yaxis("right").set_yticks(range(len(rows)), [textwrap.fill(name, 28) for name in rivals])


def _stack(axes: Axes, series: Series, rows: Sequence[Any]) -> None:
    left = [0.0] * len(rows)
    for (name, values), colour in zip(series.items(), itertools.cycle(_COLOURS), strict=False):
        widths = [values.get(row, 0.0) for row in rows]
        axes.barh(range(len(rows)), widths, left=left, label=name, color=colour)
        left = [start + width for start, width in zip(left, widths, strict=True)]
