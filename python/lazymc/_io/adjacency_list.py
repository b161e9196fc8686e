"""Adjacency lists: each row is a vertex and then its neighbours, with or without a colon between."""

import re

from ..graph import Graph, recounted
from .build import Grammar, Layout
from .labels import resolve
from .source import Source
from .table import Table, is_whole, number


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
    if table.rows and source.header:
        source.skip_to(table.rows[0].line + 1)
    tally = source.parse(Grammar(Layout.adjacency, delimiter=delimiter, quote=table.quote, colon=colon))
    numbers, joined = source.builder.take_labels()
    texts = source.decode_names(joined)
    names, renaming = resolve(texts, numbers)
    if len(numbers) > len(texts) > 0 and isinstance(names[0], str):
        word = next((text for text in texts if not is_whole(text)), texts[0])
        source.note(None, f"{word[:40]!r} is no plain number, so every label is taken as a name")
    graph = source.builder.finish(names, renaming)
    return recounted(graph, loops=graph.dropped_loops - tally.lone)


def _has_colons(table: Table) -> bool:
    return bool(table.texts) and all(
        re.match(r'\s*[^\s:",]+ ?:(\s|$)|\s*[0-9]+:[0-9, ]*$', text) for text in table.texts
    )


def fits(source: Source, table: Table) -> bool:
    """Whether rows of uneven length are lists of neighbours rather than edges with extra columns."""
    if _has_colons(table):
        return True
    rows = [[cell for cell in row.cells if cell] for row in table.rows]
    widths = {len(row) for row in rows}
    if max(widths, default=0) < 3 or len(lists := {row[0]: row[1:] for row in rows}) < len(rows):
        return False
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
    if mutual or len(widths) > 2 or (table.comments[1:2] and "GMT" in table.comments[1][1]):
        source.note(
            None, "read as an adjacency list; if the further columns are data, give the format edgelist"
        )
        return True
    source.note(None, "read as an edge list; if the further columns are neighbours, give the format adjlist")
    return False
