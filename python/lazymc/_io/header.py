"""Finds where the edges of an edge list start, and which row, if any, holds the titles of its columns."""

import re
from collections import Counter
from typing import NamedTuple

from .cells import MISSING, is_counting, is_time, is_whole, number
from .columns import Chosen, choose_columns, place_of
from .source import Source
from .table import Row, Table
from .titles import are_known, end_columns, names_a_vertex, plain, twin_columns

_MAX_TITLE_ROWS = 10


class Header(NamedTuple):
    start: int
    """The index of the first row of edges."""
    titles: Row | None = None
    """Its cells stand above the columns that they name. Those of a comment are not here."""
    certain: bool = True
    """If not, the row at `start`, or `titles`, is a header only if its names are no other row's vertices."""
    columns: Chosen = Chosen()
    names: list[str] | None = None
    """The titles, of a row or a comment, as they are shown to the user."""


def find_header(source: Source, table: Table) -> Header:
    rows, header = table.rows, source.choices.header
    if not rows:
        return Header(0)
    for place in range(1, min(len(rows) - 1, _MAX_TITLE_ROWS) * (header is not False)):
        if is_units(rows[place - 1], rows[place], rows[place + 1]):
            source.note(rows.pop(place).line, "skipped a row of units")
            break
    found = Header(0) if header is False else _evident(source, table)
    if found is None:
        found = _from_the_ends(source, table)
    else:
        found = found._replace(columns=_choose(source, table, found.names, found.start))
    for row in rows[: found.start]:
        if found.titles is None or (row.filled > 1 and row.line != found.titles.line):
            source.note(row.line, f"skipped {' '.join(row.cells).strip()[:40]!r} as a title")
    return found


def is_units(above: Row, row: Row, below: Row) -> bool:
    """Whether a row under the header has only such marks as - or (kg), each above a number."""
    if above.filled < 2 or not _are_words([*above.cells, *row.cells]) or row.filled == 0:
        return False
    marks = [(cell, below.cell(at)) for at, cell in enumerate(row.cells) if cell]
    is_sparse = above.filled > row.filled or all(cell[0] in "-([" for cell, _ in marks)
    return (
        is_sparse
        and len(above.cells) == len(row.cells)
        and all(number(value) is not None for _, value in marks)
    )


def _titled(place: int, row: Row) -> Header:
    return Header(place + 1, row, names=row.decoded())


def _choose(source: Source, table: Table, names: list[str] | None, start: int) -> Chosen:
    body = [row.cells for row in table.rows[start:]]
    needs_score = source.choices.threshold is not None and not table.score_key
    try:
        return choose_columns(names, body, table.complete, source.choices.columns, needs_score)
    except ValueError as error:
        raise source.error(None, str(error)) from None


def _evident(source: Source, table: Table) -> Header | None:
    """A header that can be known before the columns are chosen."""
    rows, wanted = table.rows, [name for name in source.choices.columns or () if isinstance(name, str)]

    def names_the_ends(titles: list[str]) -> bool:
        if wanted:
            return any(name in titles or place_of(name, titles) is not None for name in wanted)
        return end_columns(titles) is not None

    for place, row in enumerate(rows[:_MAX_TITLE_ROWS]):
        body = rows[place + 1 :]
        is_named = row.filled > 1 and names_the_ends(row.decoded())
        if _has_row_names(table, row, body, is_named):
            return _titled(place, Row(row.line, ["", *row.cells]))
        if is_named or _is_from_pandas(table, row, body):
            return _titled(place, row)
        if row.is_numeric or (row.filled > 1 and _recurs(row, rows)):
            break
    if table.comments and source.choices.header is None:
        line, text = table.comments[-1]
        names = Row(line, table.split(text.lstrip("#% \t"))).decoded()
        is_wide = sum(map(bool, names)) > 2 and (table.delimiter != " " or bool(twin_columns(names)))
        if len(names) == len(rows[0].cells) and (names_the_ends(names) or (is_wide and _are_words(names))):
            return Header(0, names=names)
    return None


def _has_row_names(table: Table, row: Row, body: list[Row], is_named: bool) -> bool:
    """Whether R wrote it, which gives no title to the first column."""
    width = len(row.cells) + 1
    if not body or row.filled < 2 or any(len(other.cells) != width for other in body):
        return False
    names = [other.cells[0] for other in body]
    if len(set(names)) < len(names) or not any(other.cells[-1] for other in body):
        return False
    is_quoted = all(text.lstrip().startswith('"') for text in table.texts[-len(body) - 1 :])
    if not (
        is_named
        or (len(body) > 1 and ((is_quoted and _are_words(row.cells)) or _sounds_like_titles(row.cells, [])))
    ):
        return False
    if names == [str(at + 1) for at in range(len(body))] or (is_quoted and all(map(str.isdecimal, names))):
        return True
    return choose_columns(None, [other.cells for other in body], table.complete).source > 0


def _is_from_pandas(table: Table, row: Row, body: list[Row]) -> bool:
    """Whether it leaves an index without a title, or numbers columns that hold no such numbers."""
    cells = row.cells
    if len(cells) > 2 and not cells[0] and cells[2] and (not body or any(other.cells[0] for other in body)):
        if not all(cell.isdecimal() and int(cell) < 10 for cell in cells if number(cell) is not None):
            return False
        return bool(cells[1]) or (bool(body) and number(body[0].cells[-1]) is not None)
    if len(cells) < 2 or not is_counting(cells) or not body:
        return False
    columns = [[other.cells[at] for other in body if at < len(other.cells)] for at in range(len(cells))]
    if any(column and all(cell and number(cell) is None for cell in column) for column in columns):
        return True
    return table.delimiter != " " and any(len(c) > 3 and all("." in cell for cell in c) for c in columns)


def _from_the_ends(source: Source, table: Table) -> Header:
    """Chooses the columns under what may be a header, and then judges that by the cells above the ends."""
    rows, is_promised = table.rows, bool(source.choices.header)
    top = _first_full_row(rows)
    is_titled = is_promised or _may_be_titles(rows[top], rows[top + 1 :])
    chosen = _choose(source, table, rows[top].decoded() if is_titled else None, top + is_titled)
    ends = chosen.source, chosen.target
    turned = rows if ends == (0, 1) else [row.starting_with(ends) for row in rows]
    # The titles of the ends may be names by chance, but hardly if a further one is a usual title too.
    if (
        is_titled
        and top + 1 < len(rows)
        and are_known(turned[top].cells[2:])
        and not _recurs(turned[top], turned)
    ):
        return _titled(top, rows[top])._replace(columns=chosen)
    found = _above_numbers(turned) or _above_names(turned)
    if is_promised and found.titles is None:
        place = min(found.start, len(rows) - 1)
        found = Header(place + 1 - (place > 0 and turned[place].is_numeric), rows[0])
    if found.titles is None:
        return found._replace(columns=chosen)
    titled = _titled(found.start - 1, rows[found.start - 1])
    return titled._replace(columns=chosen, certain=found.certain or is_promised)


def _first_full_row(rows: list[Row]) -> int:
    """Where the table proper starts, below any lines of description."""
    widths = Counter(len(row.cells) for row in reversed(rows[:40]) if row.filled > 1)
    width = max(widths, key=widths.__getitem__, default=0)
    least = max(min(row.filled for row in rows[-max(len(rows) // 4, 1) :][:20]), 2)
    is_full = [len(row.cells) == width and row.filled >= least for row in rows[:_MAX_TITLE_ROWS]]
    return is_full.index(True) if True in is_full else 0


def _are_words(cells: list[str]) -> bool:
    return all(number(cell) is None and not is_time(cell) for cell in cells)


def _may_be_titles(row: Row, body: list[Row]) -> bool:
    if not _are_words(row.cells):
        return False
    if _column_titled_above_numbers(row, body) is not None:
        return True
    words = set(row.cells) - {""}
    return all(words.isdisjoint(other.cells) for other in body if other.cells != row.cells)


def _recurs(row: Row, others: list[Row]) -> bool:
    return any(
        cell in other.cells[:2] for cell in row.cells[:2] if cell for other in others if other is not row
    )


def _above_numbers(rows: list[Row]) -> Header | None:
    """Rows of text above a list of numbered vertices. Here and below, the ends are the first two cells."""
    start = next((place for place, row in enumerate(rows[:_MAX_TITLE_ROWS]) if row.is_numeric), None)
    if start is None or sum(not row.is_numeric for row in rows[start:]) > max(len(rows) // 10, 1):
        return None
    width = len(rows[start].cells)
    # A row of the same width with a number at either end is a faulty edge, and no title.
    while start > 0 and len(rows[start - 1].cells) == width and any(map(is_whole, rows[start - 1].cells[:2])):
        start -= 1
    if start == 0:
        return Header(0)
    last = rows[start - 1]
    if last.filled < 2 or last.filled > width + 1 or any(map(is_whole, last.cells[:2])):
        return Header(start)
    sounds_right = _sounds_like_titles(last.cells, [])
    if not sounds_right and _recurs(last, rows):
        return Header(0)
    return Header(start, last, certain=sounds_right or len(last.cells) > 2)


def _above_names(rows: list[Row]) -> Header:
    start = 0
    while start < min(_MAX_TITLE_ROWS, len(rows) - 1) and _is_title(rows[start], rows[start + 1 :]):
        start += 1
    first, body = rows[start], rows[start + 1 :]
    if (column := _column_titled_above_numbers(first, body)) is not None:
        return Header(start + 1, first, certain=column > 1 and not _recurs(first, body))
    if first.filled > 1 and _sounds_like_titles(first.cells, body):
        return Header(start + 1, first, certain=False)
    return Header(start, certain=False)


def _column_titled_above_numbers(row: Row, body: list[Row]) -> int | None:
    """The first column where the row has a word, and those below have only numbers or times."""
    for column, cell in enumerate(row.cells):
        if cell.lower() not in ("", "inf") and cell not in MISSING and _are_words([cell]):
            below = [other.cells[column] for other in body if column < len(other.cells)]
            known = [value for value in below if value and value not in MISSING]
            if len(below) == len(body) and known and not any(_are_words([value]) for value in known):
                return column
    return None


def _is_title(row: Row, body: list[Row]) -> bool:
    if _recurs(row, body):
        return False
    if row.filled < 2:
        return any(other.filled > 1 for other in body)
    # A sentence above rows that are all shorter.
    longer = len(row.cells) > 2 and all(len(other.cells) < len(row.cells) for other in body)
    return (
        longer and len(body) > 1 and number(row.cells[2]) is None and not row.cells[2].startswith(("{", "#"))
    )


def _sounds_like_titles(cells: list[str], body: list[Row]) -> bool:
    one, other = plain(cells[0]), plain(cells[1])
    if (
        len(one) > 1
        and one[:-1] == other[:-1]
        and one[-1] + other[-1] in ("12", "01", "ab", "ij", "uv", "xy")
    ):
        # gene1 and gene2 are titles, unless gene3 is a vertex.
        kin = re.compile(re.escape(one[:-1]) + "([0-9]+|[a-z])")
        return not any(kin.fullmatch(plain(cell)) for row in body for cell in row.cells[:2])
    # a and b are titles, unless other single letters are vertices.
    is_apart = bool(body) and all(len(cell) > 1 for row in body for cell in row.cells[:2])
    if (len(one) > 1 or one in ("u", "i") or (is_apart and cells[0].islower())) and twin_columns(cells[:2]):
        return True
    return names_a_vertex(one) and names_a_vertex(other)
