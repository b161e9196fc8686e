"""The data file behind the manual's figures: a row for each job and case, with where it was measured.

A suite that is measured again replaces its own rows, and the other suites keep theirs.
"""

import csv
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from bench import records
from bench.cases import Suite
from bench.records import CaseKey, Record, Results, label
from bench.report.blocks import Figure, Verdict
from bench.report.spreadsheets import write_rows

_MEMORY_JOBS = {
    "memory": "Maximum clique, reading included",
    "distance-memory": "Distance cliques",
    "k-stream": "Listing 5-cliques in batches",
    "k-communities": "Clique communities",
}
"""The suites whose peak memory the manual gives."""
_FIGURE_COLUMNS = {
    "case": "case",
    "speed-up (ratio)": "speedup",
    "bound": "bound",
    "lazymc (s)": "seconds",
    "rival": "rival",
    "rival (s)": "rival_seconds",
    "default call (s)": "default_seconds",
    "peak memory (MB)": "megabytes",
    "verdict": "verdict",
    "left out": "left_out",
}
_JOB_COLUMNS = ("suite", "job", "beside")
_SOURCE_COLUMNS = ("version", "commit", "machine", "date")
_HEADER = (*_JOB_COLUMNS, *_FIGURE_COLUMNS, *_SOURCE_COLUMNS)


@dataclass(frozen=True)
class Measurement:
    suite: str
    job: str
    beside: str
    """Empty for a measurement of memory."""
    figure: Figure
    version: str
    commit: str
    """Empty for a release."""
    machine: str
    date: str


def read(path: Path) -> list[Measurement]:
    if not path.exists():
        return []
    with path.open(newline="", encoding="utf-8") as file:
        rows = csv.DictReader(file, restval="")
        if tuple(rows.fieldnames or ()) != _HEADER:
            raise ValueError(f"{path}:1: expected the columns {', '.join(_HEADER)}")
        try:
            return [_parsed(row) for row in rows]
        except ValueError as error:
            raise ValueError(f"{path}:{rows.line_num}: {error}") from None


def _parsed(row: dict[str, str]) -> Measurement:
    def value(column: str) -> Any:
        if column.endswith(")"):
            return float(row[column]) if row[column] else None
        return row[column]

    figure = Figure(**{field: value(column) for column, field in _FIGURE_COLUMNS.items()})
    return Measurement(figure=figure, **{name: row[name] for name in (*_JOB_COLUMNS, *_SOURCE_COLUMNS)})


def write(path: Path, measurements: Iterable[Measurement]) -> None:
    def cells(one: Measurement) -> Iterator[object]:
        yield from (getattr(one, name) for name in _JOB_COLUMNS)
        for value in (getattr(one.figure, field) for field in _FIGURE_COLUMNS.values()):
            yield float(f"{value:.4g}") if isinstance(value, float) else value
        yield from (getattr(one, name) for name in _SOURCE_COLUMNS)

    write_rows(path, [_HEADER, *map(cells, measurements)])


def newest(folders: Sequence[Path], suite: str) -> Results:
    """Each case comes whole from the folder that measured it last, so that no ratio mixes two runs."""
    found: dict[CaseKey, list[list[Record]]] = {}
    for folder in folders:
        for key, case in records.load(folder, suite).cases.items():
            found.setdefault(key, []).append(list(case.values()))
    latest = (max(runs, key=lambda run: max(record.date for record in run)) for runs in found.values())
    return Results(record for run in latest for record in run)


def folded(old: Sequence[Measurement], suite: Suite, results: Results) -> list[Measurement]:
    """`old` with this suite's rows replaced. A job that could not be measured, for want of a peer, stays."""
    if faults := results.faults():
        raise ValueError(f"the records of {suite.name} hold a fault: {faults[0]}")
    verdicts = [block for block in suite.report(results) if isinstance(block, Verdict)]
    jobs = {(v.work, v.beside): v.figures for v in verdicts} | _memory(suite.name, results)
    sources = {label(key): _source(case.values()) for key, case in results.cases.items()}
    rows = []
    for (job, beside), figures in jobs.items():
        if any(not figure.left_out for figure in figures):
            rows += [Measurement(suite.name, job, beside, f, *sources[f.case]) for f in figures]
        else:
            rows += [one for one in old if (one.suite, one.job, one.beside) == (suite.name, job, beside)]
    place = next((at for at, one in enumerate(old) if one.suite == suite.name), len(old))
    others = [one for one in old if one.suite != suite.name]
    return [*others[:place], *rows, *others[place:]]


def _memory(suite: str, results: Results) -> dict[tuple[str, str], Sequence[Figure]]:
    if suite not in _MEMORY_JOBS:
        return {}
    figures = [
        Figure(case, seconds=record.seconds, megabytes=record.stats["peak_bytes"] / 1e6)
        for case, (record,) in results.finished("lazymc")
    ]
    return {(_MEMORY_JOBS[suite], ""): figures}


def _source(case: Iterable[Record]) -> tuple[str, str, str, str]:
    """The version, commit, machine and date of lazymc's latest run on a case."""
    record = max(case, key=lambda record: (not record.peer, record.date))
    machine = record.machine
    where = f"{machine['cpu']}, {machine['cores']} core{'s' * (int(machine['cores']) > 1)}, {machine['isa']}"
    return machine["lazymc"], machine["commit"], where, record.date[:10]
