"""The manual's growth table: a row for each family of graphs, with its worst questions."""

from collections.abc import Sequence

from bench.report.blocks import Figure, Table
from bench.report.summaries import Job, Setups, rounded

GROWTH = "a tenth of the vertices"
"""What a job of this table is measured beside."""


def growth_table(jobs: Sequence[Job], setups: Setups) -> Table:
    by_graph: dict[str, dict[str, Figure]] = {}
    for job in jobs:
        for row in job.rows:
            by_graph.setdefault(row.figure.case, {})[job.name] = row.figure
    rows = [(graph, *_worst(figures)) for graph, figures in by_graph.items()]
    return Table("", ("Graph", "Slowest", "Steepest growth", "Most memory", "Not finished"), rows)


def _worst(figures: dict[str, Figure]) -> tuple[str, str, str, str]:
    finished = {name: figure for name, figure in figures.items() if not figure.left_out}
    capped = "; ".join(f"{name} ({f.seconds:g} s)" for name, f in figures.items() if f.left_out)
    if not finished:
        return "", "", "", capped
    seconds, slowest = max((figure.seconds or 0, name) for name, figure in finished.items())
    growth, steepest = max((figure.speedup or 0, name) for name, figure in finished.items())
    memory = max(figure.megabytes or 0 for figure in finished.values())
    return f"{seconds:.2f} s, {slowest}", f"{rounded(growth)}, {steepest}", f"{memory:,.0f} MB", capped
