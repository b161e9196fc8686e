"""Write a table as CSV for a program to read: numbers in the cells, and their units in the header."""

import csv
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from bench.report.blocks import Quantity, Table
from bench.report.text import printable

_UNITS = {"×": "ratio", "%": "%", " MB": "MB", " s": "s"}
_SHOWN = re.compile(r"(?:([<>≥≤]) )?([+-]?\d[\d,]*(?:\.\d+)?(?:e[+-]?\d+)?)(×|%| MB\b| s\b)?(?: (.+))?")


class _Cell(NamedTuple):
    value: float | None
    unit: str = ""
    note: str = ""
    """The sign of a bound, the words after the number, or the words that stand in its place."""


def _parsed(cell: object) -> _Cell:
    if isinstance(cell, Quantity):
        return _Cell(cell.value, cell.unit, cell.bound)
    text = "" if cell is None else str(cell)
    if not (match := _SHOWN.fullmatch(text)):
        return _Cell(None, note=text)
    bound, digits, unit, words = match.groups("")
    digits = digits.replace(",", "")
    value = int(digits) if digits.lstrip("+-").isdecimal() else float(digits)
    return _Cell(value, _UNITS.get(unit, ""), f"{bound} {words}".strip())


def _columns(title: str, shown: Sequence[object]) -> list[list[object]]:
    """A column of numbers, followed by one of notes if the numbers do not say it all."""
    cells = [_parsed(cell) for cell in shown]
    units = {cell.unit for cell in cells if cell.value is not None}
    if not units:
        return [[title, *shown]]
    unit = units.pop() if len(units) == 1 else ""
    title = title.removesuffix(f", {unit}")
    notes = [cell.note if unit else f"{cell.note} {cell.unit}".strip() for cell in cells]
    numbers: list[object] = [f"{title} ({unit})" if unit else title, *(cell.value for cell in cells)]
    return [numbers, [f"{title} (note)", *notes]] if any(notes) else [numbers]


def write_table(path: Path, table: Table) -> None:
    """The first column names the rows, and stays text."""
    names, *others = zip(table.header, *table.rows, strict=True)
    columns = [column for title, *cells in others for column in _columns(title, cells)]
    write_rows(path, zip(names, *columns, strict=True))


def write_rows(path: Path, rows: Iterable[Iterable[object]]) -> None:
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file, lineterminator="\n").writerows(map(_inert, row) for row in rows)


def _inert(value: object) -> str:
    """A spreadsheet would run a name that starts like a formula."""
    text = "" if value is None else printable(value)
    return f"'{text}" if isinstance(value, str) and text.startswith(("=", "@", "+", "-")) else text
