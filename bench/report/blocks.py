"""The parts of a report, free of any output format."""

import math
import statistics
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, Self

from bench.records import Record


@dataclass(frozen=True)
class Table:
    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[object]]
    note: str = ""


@dataclass(frozen=True)
class Chart:
    """Series over named rows (`dots`, `stack`), over numbers (`lines`), or each in a row (`strips`)."""

    title: str
    kind: Literal["dots", "stack", "lines", "strips"]
    series: Mapping[str, Mapping[str, float]] | Mapping[str, Mapping[float, float]]
    value_label: str
    x_label: str = ""
    log: bool = False
    reference: float | None = None


@dataclass(frozen=True)
class Figure:
    """What was measured on one case, as the manual's data file keeps it."""

    case: str
    speedup: float | None = None
    bound: str = ""
    """"The sign of the bound, if a capped run makes the speed-up only that."""
    seconds: float | None = None
    rival: str = ""
    rival_seconds: float | None = None
    default_seconds: float | None = None
    megabytes: float | None = None
    verdict: str = ""
    """Of an ablation: whether the rival setting is slower, faster, or no different."""
    left_out: str = ""
    """Why the case is not in the mean."""


@dataclass(frozen=True)
class Verdict:
    work: str
    beside: str
    target: str
    measured: str
    status: str
    figures: Sequence[Figure] = ()


Block = Table | Chart | Verdict


def verdict_table(verdicts: Iterable[Verdict]) -> Table:
    rows = [(v.work, v.beside, v.target, v.measured, v.status) for v in verdicts]
    return Table("Targets", ("Work", "Beside", "Target", "Measured", "Verdict"), rows)


def met(condition: bool) -> str:
    return "met" if condition else "missed"


class Quantity(str):
    """A number as it is shown. It keeps its exact value, its unit and the sign of a bound, for CSV files."""

    value: float
    unit: str
    bound: str

    @classmethod
    def of(cls, text: str, value: float, unit: str = "", bound: str = "") -> Self:
        quantity = cls(f"{bound} {text}".strip())
        quantity.value, quantity.unit, quantity.bound = value, unit, bound
        return quantity


def number(value: float, unit: str = "") -> str:
    """Three significant digits, without an exponent. The unit is not shown."""
    if not math.isfinite(value) or value == 0:
        return Quantity.of(f"{value:g}", value, unit)
    return Quantity.of(f"{value:,.{max(0, 2 - math.floor(math.log10(abs(value))))}f}", value, unit)


def times(ratio: float, bound: str = "") -> str:
    return Quantity.of(f"{number(ratio)}×", ratio, "ratio", bound)


def megabytes(size: float) -> str:
    return Quantity.of(f"{size / 1e6:,.{int(size < 1e7)}f} MB", size / 1e6, "MB")


def seconds(record: Record | None) -> str:
    """A record's best time, the bound of a capped run, or why there is neither."""
    if record is None:
        return ""
    if record.status in ("ok", "capped"):
        return Quantity.of(number(record.seconds), record.seconds, "s", "" if record.ok else ">")
    return record.status


def counter(record: Record | None, name: str) -> str:
    return f"{record.stats[name]:,}" if record and record.ok and name in record.stats else ""


def geometric_mean(values: Iterable[float]) -> str:
    listed = list(values)
    return times(statistics.geometric_mean(listed)) if listed else "not measured"
