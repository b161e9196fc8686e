"""Adjacency lists: each row is a vertex and then its neighbours, with or without a colon between."""

import re

from ..graph import Graph, recounted
from .build import Grammar, Layout
from .cells import is_whole, number
from .labels import resolve
from .source import Source
from .table import Table
from .titles import are_known


def read(source: Source) -> Graph:
    table = Table.of(source)
    colon = _has_colons(table)
    bare = [re.sub(r'"[^"]*"', "", text.partition(":")[2] if colon else text) for text in table.texts]
    delimiter = next((mark for mark in ",;" if any(mark in text for text in bare)), " ")
    if (
        delimiter == " "
        and not colon
        and any("\t" in text.strip() and not text[0].isdigit() for text in bare if text)
    ):
        delimiter = "\t"
    return read_lists(
        source, table, Grammar(Layout.adjacency, delimiter=delimiter, quote=table.quote, colon=colon)
    )


def read_lists(source: Source, table: Table, grammar: Grammar) -> Graph:
    if table.rows and source.choices.header:
        source.skip_to(table.rows[0].line + 1)
    tally = source.parse(grammar)
    numbers, joined = source.builder.take_labels()
    texts = source.decode_names(joined)
    names, renaming = resolve(texts, numbers)
    if len(numbers) > len(texts) > 0 and isinstance(names[0], str):
        word = next((text for text in texts if not is_whole(text)), texts[0])
        source.note(None, f"{word[:40]!r} is no plain number, so every label is taken as a name")
    if _is_from_networkx(table) and table.delimiter == " " and tally.records != len(names):
        source.remark("NetworkX writes one row a vertex, and this has not: do the names hold spaces?")
    source.doubt_missing(texts)
    graph = source.builder.finish(names, renaming)
    return recounted(graph, loops=graph.dropped_loops - tally.lone)


def _is_from_networkx(table: Table) -> bool:
    return len(table.comments) > 1 and "GMT" in table.comments[1][1]


def _has_colons(table: Table) -> bool:
    return bool(table.texts) and all(
        re.match(r'\s*[^\s:",]+ ?:(\s|$)|\s*[0-9]+:[0-9, ]*$', text) for text in table.texts
    )


def could_be(table: Table) -> bool:
    """Lists of neighbours, unlike a matrix, have no fractions, repeats in a row, or diagonal of zeros."""
    rows = [[cell for cell in row.cells if cell] for row in table.rows]
    is_hollow = all(len(row) == len(rows) and row[at] == "0" for at, row in enumerate(rows))
    has_fractions = any(number(cell) is not None and not is_whole(cell) for row in rows[:3] for cell in row)
    return not (is_hollow or has_fractions or any(len(set(row)) < len(row) for row in rows))


def fits(source: Source, table: Table) -> bool:
    """Whether rows of uneven length are lists of neighbours rather than edges with extra columns."""
    if _has_colons(table):
        return True
    if any(row.had_dict for row in table.rows):
        return False
    rows = [[cell for cell in row.cells if cell] for row in table.rows]
    widths = {len(row) for row in rows}
    if max(widths, default=0) < 3 or len(lists := {row[0]: row[1:] for row in rows}) < len(rows):
        return False
    for at, top in enumerate(rows[:4]):
        if are_known(top) and not any(cell in row for cell in top for row in rows[at + 1 :]):
            return False  # a header, above rows with empty cells
    mutual = table.complete and all(tail in lists.get(head, ()) for tail in lists for head in lists[tail])
    if len(widths) == 1 and not mutual:
        return False
    extras = [cell for row in rows for cell in row[2:]]
    if all(is_whole(cell) for row in rows for cell in row[:2]):
        alike = all(cell.isdecimal() for cell in extras)
    else:
        vertices = {cell for row in rows for cell in row[:2]}
        known = sum(cell in vertices for cell in extras)
        alike = all(number(cell) is None and cell[0] not in "{#" for cell in extras)
        alike = alike and (2 * known > len(extras) or (not table.complete and table.delimiter == " "))
    if not alike:
        return False
    if mutual or len(widths) > 2 or _is_from_networkx(table):
        source.note(
            None, "read as an adjacency list; if the further columns are data, give the format edgelist"
        )
        return True
    source.note(None, "read as an edge list; if the further columns are neighbours, give the format adjlist")
    return False
