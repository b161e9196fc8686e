"""Cytoscape's SIF: each row is a vertex alone, or a vertex, a relation and one or more neighbours."""

from ..graph import Graph
from .adjacency_list import read_lists
from .build import Grammar, Layout
from .cells import is_whole, number
from .source import Source
from .table import Table
from .titles import end_columns, twin_columns

_MAX_RELATIONS = 3
"""Without the extension, a second column with more values than this is not taken for relations."""


def _delimiter(table: Table) -> str:
    """If there is any tab, a space is part of a name. A spreadsheet may have left commas instead."""
    if any("\t" in text.strip() for text in table.texts):
        return "\t"
    return table.delimiter if table.delimiter in ",;" else " "


def read(source: Source) -> Graph:
    table = Table.of(source)
    grammar = Grammar(
        Layout.adjacency,
        delimiter=_delimiter(table),
        quote=table.quote,
        leading=1,
        spaced_comments=table.has_tags,
    )
    return read_lists(source, table, grammar)


def fits(table: Table, is_hinted: bool) -> bool:
    """Rows of three cells need no reader of their own: they are a table with a relation in the middle."""
    if not is_hinted and len({row.filled for row in table.rows}) < 2:
        return False
    if any(row.had_dict for row in table.rows):
        return False
    delimiter = _delimiter(table)
    rows = [cells for text in table.texts if (cells := [c for c in table.split(text, delimiter) if c])]
    related = [row for row in rows if len(row) > 1]
    if not rows or any(end_columns(row) for row in rows[:3]):
        return False
    has_scores = any(number(cell) is not None and not is_whole(cell) for row in rows for cell in row[2:])
    has_scores = has_scores and len({len(row) for row in rows}) == 1
    is_apart = len(rows) > 2 and not any(cell in row for row in rows[1:] for cell in rows[0])
    has_titles = is_apart and (0, 2) in twin_columns(rows[0])
    if has_scores or has_titles or (related and all(len(row) == 2 for row in related)):
        return False
    if is_hinted:
        return True
    relations = {row[1] for row in related}
    tails, heads = {row[0] for row in rows}, {cell for row in related for cell in row[2:]}
    later_heads = {cell for row in related for cell in row[3:]}
    return (
        all(len(row) > 2 for row in related)
        and len(relations) <= min(_MAX_RELATIONS, len(related) // 2)
        and not any(map(is_whole, relations))
        and relations.isdisjoint(tails | heads)
        and not (later_heads or heads).isdisjoint(tails | {row[2] for row in related if later_heads})
    )
