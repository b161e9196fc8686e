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
_MINUS_SIGN = "\N{MINUS SIGN}".encode().decode("latin-1")


def number(cell: str) -> float | None:
    cell = cell.strip(_STRAY).replace(_MINUS_SIGN, "-")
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
    numbers = [cell for cell in cells if number(cell) is not None]
    commas, points = ([cell for cell in numbers if mark in cell] for mark in ",.")

    def are_grouped(marked: list[str]) -> bool:
        return bool(marked) and all(
            re.fullmatch(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}", cell) for cell in marked
        )

    if are_grouped(commas) and delimiter != ";":
        return commas[0]
    # Where the comma is the decimal mark, semicolons or tabs part the cells, and the point parts thousands.
    has_hundreds = any(len(cell) == 3 and cell.isdecimal() for cell in numbers)
    return points[0] if are_grouped(points) and (commas or (has_hundreds and delimiter in ";\t")) else None
