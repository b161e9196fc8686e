"""The manual's tables and plot: a row for each job of the data file, with its mean and its worst case."""

import decimal
import statistics
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from bench.report.ablations import SAME
from bench.report.blocks import Chart, Figure, Table
from bench.report.measurements import Measurement
from bench.report.ratios import ONE_THREAD, UNFINISHED

HEADLINE_GRAPHS = {
    "sparse": "Real networks",
    "large": "Generated, up to 18 million edges",
    "dense": "DIMACS and BHOSLIB, mostly generated",
    "weighted": "Codes and DIMACS, generated",
    "maximal-sparse": "Real networks",
    "k-sweep": "Real networks",
}
"""The suites of the README's table, and what they are run on."""


def rounded(ratio: float, bound: str = "") -> str:
    """Two digits: the machines' noise leaves no more. A bound is rounded so that it still holds."""
    rounding = {">": decimal.ROUND_FLOOR, "<": decimal.ROUND_CEILING}.get(bound, decimal.ROUND_HALF_UP)
    digits = decimal.Context(prec=2, rounding=rounding).create_decimal(f"{ratio:.3e}")
    return f"{bound} {digits:,f}×".strip()


def _mean(ratios: Iterable[float], figures: Sequence[Figure]) -> str:
    bounds = {figure.bound for figure in figures} - {""}
    return rounded(statistics.geometric_mean(ratios), "about" if len(bounds) > 1 else "".join(bounds))


@dataclass(frozen=True)
class Job:
    suite: str
    name: str
    beside: str
    rows: list[Measurement]

    @property
    def counted(self) -> list[Figure]:
        return [row.figure for row in self.rows if not row.figure.left_out]

    @property
    def speedups(self) -> dict[str, float]:
        return {figure.case: figure.speedup for figure in self.counted if figure.speedup}

    @property
    def mean(self) -> str:
        return _mean(self.speedups.values(), self.counted)

    @property
    def worst(self) -> Figure:
        return min(self.counted, key=lambda figure: figure.speedup or 0)

    @property
    def default_mean(self) -> str:
        """Empty unless the default call was timed on every case of the mean."""
        ratios = [
            f.rival_seconds / f.default_seconds for f in self.counted if f.rival_seconds and f.default_seconds
        ]
        return _mean(ratios, self.counted) if len(ratios) == len(self.counted) else ""

    @property
    def coverage(self) -> str:
        """How many cases the mean covers, and whether any is left out to lazymc's advantage."""
        unfinished = sum(row.figure.left_out == UNFINISHED for row in self.rows)
        total = f" of {len(self.rows)}" * (len(self.rows) > len(self.counted))
        return f"{len(self.counted)}{total}" + f"; lazymc did not finish {unfinished}" * bool(unfinished)


def jobs_of(measurements: Iterable[Measurement]) -> list[Job]:
    grouped: dict[tuple[str, str, str], list[Measurement]] = {}
    for one in measurements:
        grouped.setdefault((one.suite, one.job, one.beside), []).append(one)
    return [Job(*key, rows) for key, rows in grouped.items()]


class Setups:
    """Gives a letter to each version of lazymc on each machine."""

    def __init__(self, measurements: Iterable[Measurement]) -> None:
        self._rows: dict[tuple[str, bool, str], list[Measurement]] = {}
        for one in sorted(measurements, key=lambda one: one.date):
            self._rows.setdefault(self._key(one), []).append(one)
        self._letters = {key: chr(ord("A") + place) for place, key in enumerate(self._rows)}

    @staticmethod
    def _key(one: Measurement) -> tuple[str, bool, str]:
        return one.version, bool(one.commit), one.machine

    def of(self, job: Job) -> str:
        return ", ".join(sorted({self._letters[self._key(row)] for row in job.rows}))

    def table(self, jobs: Sequence[Job]) -> Table:
        rows = []
        for key, letter in self._letters.items():
            if used := [row for job in jobs for row in job.rows if self._key(row) == key]:
                dates = " to ".join(sorted({min(row.date for row in used), max(row.date for row in used)}))
                rows.append((letter, _version(used), used[0].machine, dates))
        return Table("Setups", ("Setup", "lazymc", "Machine", "Measured"), rows)


def _version(rows: Sequence[Measurement]) -> str:
    commits = dict.fromkeys(row.commit for row in rows if row.commit)
    releases = dict.fromkeys(f"release {row.version}" for row in rows if not row.commit)
    return ", ".join([*releases, *["commit " + ", ".join(commits)] * bool(commits)])


def _table(header: Sequence[str], rows: Sequence[Sequence[object]], note: str = "") -> Table:
    """Leaves out the columns that no row fills."""
    filled = [place for place in range(len(header)) if any(row[place] != "" for row in rows)]
    return Table("", [header[at] for at in filled], [[row[at] for at in filled] for row in rows], note)


def _worst(job: Job) -> str:
    return rounded(job.worst.speedup or 0, job.worst.bound)


def _named_worst(job: Job) -> str:
    return f"{_worst(job)} ({job.worst.case})" if len(job.counted) > 1 else ""


def speed_table(jobs: Sequence[Job], setups: Setups) -> Table:
    header = ("Job", "Beside", "Speed-up", "Default call", "Worst case", "Cases", "Suite", "Setup")
    rows = [
        (
            *(job.name, job.beside, job.mean, job.default_mean, _named_worst(job)),
            *(job.coverage, job.suite, setups.of(job)),
        )
        for job in jobs
    ]
    return _table(header, rows)


def ablation_table(jobs: Sequence[Job], setups: Setups) -> Table:
    header = (
        "Baseline",
        "Setting",
        "Mean time",
        "Range",
        "Slower on",
        "Faster on",
        "No difference on",
        "Setup",
    )
    rows = []
    for job in jobs:
        tally = Counter(figure.verdict for figure in job.counted)
        mean = SAME if set(tally) == {SAME} else job.mean
        ends = sorted(job.counted, key=lambda figure: figure.speedup or 0)
        span = " to ".join(rounded(figure.speedup or 0, figure.bound) for figure in (ends[0], ends[-1]))
        counts = (tally[verdict] for verdict in ("slower", "faster", SAME))
        rows.append((job.name, job.beside, mean, span, *counts, setups.of(job)))
    return _table(header, rows)


def memory_table(jobs: Sequence[Job], setups: Setups) -> Table:
    rows = []
    for job in jobs:
        most = max(job.counted, key=lambda figure: figure.megabytes or 0)
        rows.append(
            (job.name, f"{most.megabytes:,.0f} MB", most.case, job.coverage, job.suite, setups.of(job))
        )
    return _table(("Job", "Highest peak", "On", "Cases", "Suite", "Setup"), rows)


def headline_table(jobs: Sequence[Job]) -> Table:
    shown = [job for suite in HEADLINE_GRAPHS for job in jobs if job.suite == suite]
    header = ("Job", "Graphs", "Beside", "One thread", "Worst case", "Default call")
    rows = [
        (job.name, HEADLINE_GRAPHS[job.suite], job.beside, job.mean, _worst(job), job.default_mean or "-")
        for job in shown
    ]
    old = [job.name for job in shown if not any(row.commit for row in job.rows)]
    versions = ", ".join(dict.fromkeys(r.version for job in shown for r in job.rows if not r.commit))
    which = "all of these" if len(old) == len(shown) else "; ".join(old)
    notes = ["A dash marks a default call that was not timed."] * any("-" in row for row in rows)
    notes += [f"Measured on release {versions}: {which}."] * bool(old)
    return _table(header, rows, " ".join(notes))


def chart(jobs: Sequence[Job]) -> Chart:
    series = {f"{job.name} | {job.beside}": job.speedups for job in jobs if job.beside != ONE_THREAD}
    value_label = "speed-up: a dot for each case, and a bar at the mean"
    return Chart("", "strips", series, value_label, log=True, reference=1)
