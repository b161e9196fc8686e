"""A file of vertex weights: a table with a row for each vertex.

The graph's own labels show which column holds the vertices. The weights are in the column that is titled so,
or else in the only other column of numbers.
"""

import math
import re
from collections.abc import Callable
from typing import TypeAlias

from ..graph import Graph, Label, naming_of
from .cells import ambiguous_number, is_counting, number
from .columns import describe
from .evidence import Column
from .header import is_units
from .labels import appearance, whole_number
from .source import Source
from .table import Row, Table
from .titles import names_a_vertex

_Lookup: TypeAlias = Callable[[str], Label | None]
_EXPECTED = "expected a vertex and its weight"


def read(source: Source, graph: Graph) -> dict[Label, float]:
    if source.input.binary_format == "xlsx":
        from .spreadsheet import as_text

        source = as_text(source)
    elif source.input.binary_format:
        raise source.error(None, "weights are read from delimited text or .xlsx: save them as CSV")
    source.expect_text()
    label_of = _lookup(graph)
    rows, delimiter, commented = _split(source, label_of)
    if rows and all(row.filled == 1 for row in rows):
        rows, side, place = _number_rows(source, graph, rows), 0, 1
    else:
        start = _first_weighed(rows, label_of)
        if (
            1 < start < len(rows)
            and is_units(*rows[start - 2 : start + 1])
            and label_of(rows[start - 1].cells[0]) is None
        ):
            start -= 1
            del rows[start]
        titles = next((row.cells for row in rows[:start][-1:] if row.cells), commented)
        side, place = _choose(source, titles, rows[start:], label_of)
        later = {row.cell(side) for row in rows[start:]} if start else set()
        # A row above is a title, unless it is the only one for some vertex.
        above = [
            row
            for row in rows[:start]
            if label_of(row.cell(side)) is not None and row.cell(side) not in later
        ]
        rows = above + rows[start:]
    if (cell := ambiguous_number((row.cell(place) for row in rows), delimiter)) is not None:
        line = next(row.line for row in rows if row.cell(place) == cell)
        raise source.error(
            line,
            f"the mark in {cell!r} may part thousands or decimals: write 1200 or 1.2",
        )
    return _weights(source, graph, rows, side, place, label_of)


def _lookup(graph: Graph) -> _Lookup:
    """The function that gives the vertex that a cell names."""
    known = {appearance(str(label)): label for label in graph.labels}

    def label_of(cell: str) -> Label | None:
        if cell in known:
            return known[cell]
        text = appearance(cell).strip()
        value = int(text) if text.isdecimal() and len(text) < 100 else whole_number(text)
        if text not in known and isinstance(known.get(str(value)), int):
            return value
        return known.get(text)

    return label_of


def _split(source: Source, label_of: _Lookup) -> tuple[list[Row], str, list[str]]:
    """Every row, the delimiter, and the cells of a comment just above the rows."""
    table = Table(source)
    records = table.every_record(source)

    def finds_vertices(delimiter: str) -> int:
        rows = (table.split(text, delimiter) for _, text in records[:200])
        return sum(len(row) > 1 and any(label_of(cell) is not None for cell in row) for row in rows)

    # A decimal comma can pass for the delimiter, but then the vertices do not come out whole.
    delimiters = list(dict.fromkeys([table.delimiter, "\t", ";", ",", " "]))
    delimiter = max(delimiters, key=finds_vertices)
    rows: list[Row] = []
    commented: list[str] = []
    for line, text in records:
        row = Row(line, table.split(text, delimiter))
        if text.lstrip()[0] in "#%" and label_of(row.cells[0]) is None:
            commented = commented if rows else table.split(text.lstrip("#% \t"), delimiter)
        elif len(row.cells) == 1 and label_of(row.cells[0]) is None:  # typed with another delimiter
            splits = (
                cells
                for other in delimiters
                if label_of((cells := table.split(text, other) or [""])[0]) is not None
            )
            rows.append(Row(line, next(splits, row.cells)))
        elif row.filled:
            rows.append(row)
    return rows, delimiter, commented


def _number_rows(source: Source, graph: Graph, rows: list[Row]) -> list[Row]:
    """Puts the vertices beside a column of weights alone, which needs them to be numbered consecutively."""
    cells = [(row.line, "".join(row.cells)) for row in rows]
    names = naming_of(graph).names
    while cells and (number(cells[0][1]) is None or (cells[0][1] == "0" and len(cells) == len(names) + 1)):
        del cells[0]  # a title, or the 0 that pandas writes for none
    if not isinstance(names, range):
        raise source.error((cells or rows)[0][0], _EXPECTED)
    if len(cells) != len(names):
        raise source.error(None, f"{len(cells)} weights for {len(names)} vertices")
    return [Row(line, [str(name), cell]) for name, (line, cell) in zip(names, cells, strict=True)]


def _first_weighed(rows: list[Row], label_of: _Lookup) -> int:
    """The index of the first row that is neither a title nor the header."""
    for place, row in enumerate(rows):
        cells = [cell for cell in row.cells if cell]
        if len(cells) < 2 or all(number(cell) is None for cell in cells):
            continue
        below = rows[place + 1 :]
        # pandas numbers the columns that have no titles.
        is_indexed = not row.cells[0] and any(other.cells[0] for other in below)
        if is_counting(cells) and (
            is_indexed or label_of("0") is None or any(o.cells[0] == "0" for o in below)
        ):
            return place + 1
        if not (below and len(row.cells) > len(below[0].cells) and label_of(cells[0]) is None):
            return place
    return len(rows)


def _choose(source: Source, titles: list[str], rows: list[Row], label_of: _Lookup) -> tuple[int, int]:
    """The places of the vertices and of the weights."""
    widths = sorted(len(row.cells) for row in rows) or [2]
    width = widths[len(widths) // 2]
    titles = [""] * (len(titles) == width - 1 > 1) + titles  # R gives no title to its row names
    columns = [
        Column(at, titles[at] if len(titles) >= width else None, [row.cell(at) for row in rows])
        for at in range(width)
    ]
    columns = [column for column in columns if any(column.cells)]
    if len(columns) < 2:
        return 0, 1
    candidates = [column for column in columns if column.role != "weight"] or columns
    if len(columns) == 2 and all(column.kind != "name" for column in candidates):
        candidates = candidates[:1]

    def merit(column: Column) -> tuple[int, bool, bool, bool]:
        found = {label for cell in column.values if (label := label_of(cell)) is not None}
        is_count = column.is_serial and column.place == 0 and sum(bool(c.numbers) for c in columns) > 2
        return len(found), column.role != "index", names_a_vertex(column.title or ""), not is_count

    side = max(candidates, key=merit)
    others = [column for column in columns if column is not side]
    if any(merit(column) == merit(side) for column in candidates if column is not side) and merit(side)[0]:
        source.remark(
            f"took {describe([side.place], None)} for the vertices; if not, title the weights 'weight'"
        )
    numeric = [column for column in others if 2 * len(column.numbers) > len(column.cells)]
    for likely in (
        [column for column in others if column.role == "weight"],
        others,
        numeric,
        [
            c
            for c in numeric
            if c.role not in ("index", "key", "time")
            and not (c.place < side.place and c.is_unique and c.kind == "whole")
        ],
        [column for column in numeric if column.role == "score"],
    ):
        if len(likely) == 1:
            return side.place, likely[0].place
    if not numeric:
        raise source.error(rows[0].line, _EXPECTED)
    which = describe([column.place for column in numeric], titles if len(titles) >= width else None)
    raise source.error(
        rows[0].line, f"{_EXPECTED}, but {which} all hold numbers: title the one to read 'weight'"
    )


def _weights(
    source: Source, graph: Graph, rows: list[Row], side: int, place: int, label_of: _Lookup
) -> dict[Label, float]:
    weights: dict[Label, float] = {}
    strangers = []
    usual_width = sorted(len(row.cells) for row in rows)[(len(rows) - 1) // 2] if rows else 0
    for row in rows:
        if (label := label_of(row.cell(side))) is None:
            strangers.append(row)
            continue
        if len(row.cells) <= place or any(row.cells[max(usual_width, place + 1) :]):
            raise source.error(row.line, _EXPECTED)
        if (weight := _weight(row.cells[place])) is None:
            raise source.error(
                row.line, f"vertex {label!r} has weight {row.cells[place]!r}: not a finite number"
            )
        if weights.setdefault(label, weight) != weight:
            raise source.error(row.line, f"vertex {label!r} already has another weight")
    line, stranger = None, ""
    if strangers:
        line, name = strangers[0].line, strangers[0].cell(side)[:40]
        stranger = f"the graph has no vertex {name if name.isdecimal() else repr(name)}"
    if len(weights) < graph.num_vertices:
        missing = f"vertex {next(label for label in graph.labels if label not in weights)!r} has no weight"
        raise source.error(line, f"{stranger}, and {missing}" if strangers else missing)
    if strangers:
        source.note(line, f"{stranger}; skipped {len(strangers):,} such row{'s' * (len(strangers) > 1)}")
    return weights


def _weight(cell: str) -> float | None:
    text = re.sub(r"(?<=[0-9])\s(?=[0-9]{3}\b)", "", cell).replace(",", ".").replace("\N{MINUS SIGN}", "-")
    for kind in (int, float):
        try:
            value: float = kind(text)
        except ValueError:
            continue
        return value if kind is int or math.isfinite(value) else None
    return None
