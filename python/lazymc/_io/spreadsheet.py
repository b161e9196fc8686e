"""Excel workbooks. openpyxl gives the cells, which are then read as any delimited text is."""

import csv
import io
import warnings
from typing import Any

from .source import Source


def as_text(source: Source) -> Source:
    """A source with the workbook's one table as CSV, in which a row's number is its line's."""
    openpyxl = source.library("openpyxl", ".xlsx", "excel")
    with source.blaming_the_file("workbook"), warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="openpyxl")  # of styles and extensions that it drops
        book = openpyxl.load_workbook(source.input.rewound(), read_only=True, data_only=True)
        sheets = {sheet.title: rows for sheet in book.worksheets if (rows := _rows(sheet))}
    tables = [name for name, rows in sheets.items() if any(sum(map(bool, row)) > 1 for row in rows)] or list(
        sheets
    )
    if len(tables) > 1:
        names = ", ".join(map(repr, tables))
        raise source.error(None, f"the workbook has several sheets ({names}): save the one to read by itself")
    if len(sheets) > 1:
        source.remark(f"read the sheet {tables[0]!r}, the only one with more than one column")
    rows = sheets[tables[0]] if tables else []
    margin = min((next(at for at, cell in enumerate(row) if cell) for row in rows if row), default=0)
    width = max(map(len, rows), default=0)
    if width - margin < 2:  # lines of text that were pasted into one column
        return source.within("".join("".join(row) + "\n" for row in rows).encode(), line=1)
    text = io.StringIO()
    text.write("sep=,\n")
    csv.writer(text).writerows([*row, *[""] * (width - len(row))][margin:] for row in rows)
    return source.within(text.getvalue().encode(), line=0)


def _rows(sheet: Any) -> list[list[str]]:
    """Without the empty cells that end a row. No rows if the sheet is empty."""
    sheet.reset_dimensions()  # some programs declare too few
    rows = [["" if cell is None else str(cell).strip() for cell in row] for row in sheet.values]
    for row in rows:
        while row and not row[-1]:
            row.pop()
    return rows if any(rows) else []
