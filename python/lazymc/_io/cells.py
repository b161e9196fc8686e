"""What one cell of a table may spell: a number, a time, or a value that is missing."""

import re
from collections.abc import Iterable

PLACEHOLDERS = frozenset("-?.")
MISSING = frozenset(
    {"NA", "na", "N/A", "n/a", "#N/A", "#NA", "<NA>", "NaN", "nan", "NAN", "-nan", "NaT", "\\N"}
    | {"NULL", "null", "Null", "None", "none", "(null)"}
    | PLACEHOLDERS
)
"""What R, pandas, databases and spreadsheets write for a value that is not known. Na and Nan are names."""

_NUMBER = re.compile(r"[+-]?(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:[eE][+-]?[0-9]+)?")
_TIME = r"\d{4}[-/]\d\d[-/]\d\d|\d\d?([-/.])\d\d?\1\d{2,4}(?![\d.])|\d\d?:\d\d\b"
_STRAY = " \t\xc2\xa0"  # with the bytes of a no-break space


def number(cell: str) -> float | None:
    cell = cell.strip(_STRAY)
    return float(cell.replace(",", ".")) if _NUMBER.fullmatch(cell) else None


def is_whole(cell: str) -> bool:
    return cell.isdecimal() or ((value := number(cell)) is not None and value.is_integer())


def is_time(cell: str) -> bool:
    """Whether it starts with a date or a time of day."""
    return cell[:1].isdigit() and re.match(_TIME, cell) is not None


def is_counting(cells: list[str]) -> bool:
    """Whether they are 0, 1, 2 and so on, as pandas titles columns that have no names."""
    return cells == [str(place) for place in range(len(cells))]


def ambiguous_number(cells: Iterable[str], delimiter: str) -> str | None:
    """A number such as 1,234 whose mark may part thousands or decimals, if the others leave it open."""
    marked = [cell for cell in cells if ("," in cell or "." in cell) and number(cell) is not None]
    grouped = [cell for cell in marked if re.fullmatch(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}", cell)]
    commas = [cell for cell in marked if "," in cell]
    # Semicolons part the cells where the comma is the decimal mark.
    if commas and (delimiter == ";" or not set(commas) <= set(grouped)):
        points = [cell for cell in marked if "." in cell]
        return points[0] if points and set(points) <= set(grouped) else None
    return commas[0] if commas else None
