"""A square adjacency matrix as delimited text, with names above it, beside it, both or neither."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..graph import Graph, recounted
from .build import UNCHANGED, Grammar, Layout
from .cells import MISSING, number
from .errors import NOT_SQUARE
from .labels import appearance, resolve_declared
from .scores import UNSCORED, as_text, doubt_fractions
from .source import Source
from .table import Row, Table
from .titles import end_columns, twin_columns

_WORDS = {"": 0.0, "false": 0.0, "true": 1.0}


class _Frame(NamedTuple):
    top: list[str] | None
    """The names of the columns."""
    side: bool
    """Whether each row starts with its name."""
    body: list[Row]
    size: int


def _value(cell: str) -> float | None:
    return _WORDS.get(cell.lower()) if cell[:1] in "fFtT" else number(cell)


def _is_title(row: Row, last: Row) -> bool:
    sparse = row.filled == 1 or row.filled < min(last.filled, len(last.cells) - 1)
    is_text = all(_value(cell) is None for cell in row.cells if cell)
    return sparse and is_text and (row.filled > 1 or row.cells[0] != "")


def _trimmed(table: Table) -> list[Row]:
    """The rows, without titles above them or an empty last column."""
    rows = table.rows
    while len(rows) > 2 and _is_title(rows[0], rows[-1]):
        rows = rows[1:]
    if all(row.cells[-1] == "" for row in rows):
        rows = [Row(row.line, row.cells[:-1]) for row in rows]
    return rows


def _later_names(table: Table, header: bool | None) -> tuple[Row, int, list[int]] | None:
    """If a column other than the first names the rows: the header, that column, and the columns of cells."""
    rows = _trimmed(table)[:4]
    if header is False or len(rows) < 4 or len({len(row.cells) for row in rows}) > 1:
        return None
    top, *body = (row.cells for row in rows)
    titles = set(top)
    for side in range(1, len(top)):
        beside = {row[side] for row in body} - {"", top[side]}
        if len(beside & titles) == 3 and (not top[side] or _value(top[side]) is None):
            # An untitled first column holds row numbers.
            columns = [at for at in range(not top[0], len(top)) if at != side]
            return (
                (rows[0], side, columns) if all(_value(body[0][at]) is not None for at in columns) else None
            )
    return None


def _frame(table: Table, header: bool | None) -> _Frame | None:
    if not (rows := _trimmed(table)):
        return None
    first, rest = rows[0].cells, rows[1:]
    width = len(rest[0].cells) if rest else len(first)
    beside = [row.cells[0] for row in rest]
    if header is not False and rest:
        names = first[len(first) - width + 1 :]
        agree = names[: len(beside)] == beside and len(set(beside)) == len(beside)
        # In a bare matrix the first row may well equal the first column.
        bare = len(first) == width and first[0] != "" and _value(first[0]) is not None
        if len(first) in (width, width - 1) and (
            (agree and not bare) or (not first[0] and header is None and all(names))
        ):
            return _Frame(names, True, rest, width - 1)
    side = any(_value(cell) is None and cell not in MISSING for cell in beside or first[:1])
    counting = width > 2 and any(first == [str(at + base) for at in range(width)] for base in (0, 1))
    extra_row = len(rest) == width or not table.complete
    if header or (
        header is None
        and (
            any(_value(cell) is None and cell not in MISSING for cell in first[1:])
            or (counting and extra_row)
        )
    ):
        return _Frame(first[len(first) - width + side :], side, rest, width - side)
    return _Frame(None, side, rows, width - side)


def is_ragged_triangle(table: Table) -> bool:
    """Whether rows of fractions each have one cell more, or each one fewer, than the row above."""
    rows = table.rows[1:]  # the first may be a header
    steps = {len(below.cells) - len(row.cells) for row, below in pairwise(rows)}
    if len(rows) < 3 or steps not in ({1}, {-1}):
        return False
    values = [number(cell) for row in rows[:64] for cell in row.cells[1:64]]
    return None not in values and any(value and not value.is_integer() for value in values)


def fits(source: Source, table: Table) -> bool:
    """Whether the rows are a matrix, square or not, rather than edges with extra columns."""
    rows = table.rows
    if (
        not rows
        or len(rows[-1].cells) < 3 < len(rows)
        or any(end_columns(row.cells[:20]) for row in rows[:2])
    ):
        return False
    if _later_names(table, source.choices.header):
        return True
    frame = _frame(table, source.choices.header)
    if frame is None or frame.size < 2 or len(frame.body) < 2:
        return False
    top, side, body, size = frame
    if all(_value(cell) is None for row in body[:4] for cell in row.cells[side : side + 64]):
        return False
    if (
        top
        and side
        and top[:2] == [row.cells[0] for row in body[:2]]
        and (size > 2 or (len(body) == 2 and _value(top[0]) is None))
    ):
        return size > 2 or all(_value(cell) is not None for cell in body[0].cells[1:])
    shared = {row.cells[0] for row in body} & set(top) if top and side else set()
    if size > 2 and len(shared) > max(size // 2, 2):
        return True
    cells = [[_value(cell) for cell in row.cells[side : side + 64]] for row in body[:64]]
    if any(value is None for value in cells[0]) or any(len(row) < 2 for row in cells):
        return False
    if any(_value(name) is None for name in shared):  # a cross-table, whose axes need not agree
        return True
    binary = all(value in (0, 1, None) for row in cells for value in row)
    square = len(body) == size or (len(body) < size and not table.complete)
    if not square:
        is_named = top is not None and side and not twin_columns(top[:24])
        return size > 2 and (binary or (is_named and size > 4 and len(body) < 4 * size))
    corner = range(min(len(cells), *map(len, cells)))
    hollow = all(cells[at][at] == 0 for at in corner)
    mirrored = all(cells[row][column] == cells[column][row] for row in corner for column in range(row))
    if size == 2:
        return hollow and bool(top or side)
    if size < 5 and not (binary or hollow or mirrored):
        if not side:
            source.note(None, "read as an edge list; if it is an adjacency matrix, give the format matrix")
        return False
    is_correlation = all(cells[at][at] == 1 for at in corner)
    if not binary and not (mirrored and (hollow or is_correlation)):
        source.note(None, "read as an adjacency matrix; if it is an edge list, give the format edgelist")
    return True


def read(source: Source) -> Graph:
    table = Table.of(source)
    if later := _later_names(table, source.choices.header):
        return _read_by_name(source, table, *later)
    if (frame := _frame(table, source.choices.header)) is None or not frame.body:
        raise source.error(None, "there is no matrix in the file")
    top, side, body, size = frame
    in_order = [row.cells[0] for row in body[:size]]
    if top and side and in_order != top[: len(in_order)] and set(in_order) <= set(top):
        titles = Row(body[0].line - 1, ["", *top])
        return _read_by_name(source, table, titles, 0, list(range(1, size + 1)))
    # Where empty cells stand for zeros and rows have no names, a row of them is a vertex too.
    above = max((row.line for row in table.rows if row.line < body[0].line), default=0)
    source.skip_to(above + 1 if not side and "" in body[0].cells else body[0].line)
    excess = NOT_SQUARE.format(f"more than {size}", size)
    grammar = Grammar(
        Layout.matrix,
        size=size,
        leading=side,
        excess=excess,
        delimiter=table.delimiter,
        quote=table.quote,
        spaced_comments=side,
        threshold=as_text(source.choices.threshold),
    )
    tally = source.parse(grammar)
    _check_rows(source, tally.records, size)
    source.tell_of_scores(tally)
    lines, _, beside = source.builder.take_remarks()
    names = beside if top is None else [name.encode("latin-1") for name in top]
    if top is not None and len(top) != size:
        raise source.error(body[0].line, f"the header names {len(top)} columns, but the rows have {size}")
    for line, row, column in zip(lines.tolist(), beside, names, strict=False):
        if row != column and appearance(source.decode(row)) != appearance(source.decode(column)):
            pair = f"this row is {source.decode(row)!r}, but its column is {source.decode(column)!r}"
            raise source.error(line, f"{pair}: rows and columns must be the same vertices in the same order")
    return _finish(source, table, names, size, tally.fractions.count > 0)


def _read_by_name(source: Source, table: Table, top: Row, side: int, columns: list[int]) -> Graph:
    """Row by row, since the core takes only names that start the rows and are in the columns' order."""
    names = [top.cells[at].encode("latin-1") for at in columns]
    size, width = len(names), len(top.cells)
    unread = {appearance(source.decode(name)): place for place, name in enumerate(names)}
    if len(unread) < size:
        raise source.error(top.line, "two vertices have the same name")
    source.skip_to(top.line + 1)
    threshold, has_fractions, unscored = source.choices.threshold, False, 0
    while (text := source.read_line()) is not None:
        line, cells = source.line - 1, table.split(text)
        if not any(cells) or text.lstrip().startswith(("# ", "% ")):
            continue
        if not unread:
            raise source.error(line, NOT_SQUARE.format(f"more than {size}", size))
        if len(cells) < width or any(cells[width:]):
            raise source.error(line, f"the row has {len(cells)} cells, not {width}")
        name = source.decode(cells[side].encode("latin-1"))
        if (tail := unread.pop(appearance(name), None)) is None:
            cause = f"{name!r} has no column, or a second row: rows and columns must be the same vertices"
            raise source.error(line, cause)
        values = {cell: _value(cell) for cell in dict.fromkeys(cells[at] for at in columns)}
        for cell, value in values.items():
            if value is None and (threshold is None or cell not in MISSING):
                raise source.error(line, f"expected a number, found {cell[:40]!r}")
        known = {cell: value for cell, value in values.items() if cell and value is not None}
        kept = {cell for cell, value in known.items() if (value if threshold is None else value >= threshold)}
        has_fractions = has_fractions or not all(map(float.is_integer, known.values()))
        unscored += sum(values[cells[at]] is None for at in columns)
        heads = np.array([head for head, at in enumerate(columns) if cells[at] in kept], np.uint32)
        source.builder.add(np.full_like(heads, tail), heads)
    _check_rows(source, size - len(unread), size)
    if unscored:
        source.remark(UNSCORED.format(unscored))
    return _finish(source, table, names, size, has_fractions)


def _check_rows(source: Source, rows: int, size: int) -> None:
    if rows < size:
        raise source.error(source.line - 1, NOT_SQUARE.format(rows, size) + ", or the file is truncated")


def _finish(source: Source, table: Table, names: list[bytes], size: int, has_fractions: bool) -> Graph:
    labels = resolve_declared([source.decode(name) for name in names]) if names else (range(size), UNCHANGED)
    if labels is None:
        raise source.error(table.rows[0].line, "two vertices have the same name")
    graph = source.builder.finish(*labels)
    graph = recounted(graph, repeats=0)  # a dense matrix cannot repeat an edge, only mirror it
    if source.choices.threshold is None:
        doubt_fractions(graph, lambda: has_fractions, source.remark)
    return graph
