"""Edge lists: SNAP, KONECT, Network Repository, CSV and TSV."""

import re

from ..graph import Graph, naming_of, rows_of
from . import konect
from .build import UNCHANGED, Grammar, Layout, Tally
from .header import Header, find_header
from .labels import resolve
from .source import Source
from .table import Row, Table, is_whole

_IF_HEADER = "if it is a header, pass header=True (--header)"
_IF_EDGE = "if it is an edge, pass header=False (--no-header)"


def read(source: Source) -> Graph:
    return _read(source, Table.of(source))


def read_tsv(source: Source) -> Graph:
    return _read(source, Table(source, "\t"))


def read_names(source: Source) -> Graph:
    """An edge list whose labels are all text, whatever they look like."""
    return _read(source, Table.of(source), as_text=True)


def _read(source: Source, table: Table, as_text: bool = False) -> Graph:
    declared = konect.read_header(source, table)
    if declared.dynamic:
        return konect.read_dynamic(source, declared)
    header = find_header(source, table)
    if header.start < len(table.rows):
        source.skip_to(table.rows[header.start].line)
    elif table.rows:
        source.skip_to(table.rows[-1].line + 1)
    titles = (
        [header.titles.cells[at] for at in (header.source, header.target)]
        if _is_pair(header) and header.titles
        else []
    )
    repeated = titles if titles and header.certain and not all(map(is_whole, titles)) else ["", ""]
    # Under a header, delimited names are CSV proper, which has no comments.
    named = not all(row.is_numeric for row in table.rows[header.start :])
    tags = table.has_tags or (named and bool(titles) and table.delimiter != " ")
    tally = source.parse(
        Grammar(
            Layout.columns,
            delimiter=table.delimiter,
            quote=table.quote,
            source=header.source,
            target=header.target,
            spaced_comments=tags,
            source_title=repeated[0].encode("latin-1"),
            target_title=repeated[1].encode("latin-1"),
        )
    )
    konect.check_rows(source, declared, tally.records)
    _check_declared(source, table, tally.records)

    numbers, joined = source.builder.take_labels()
    texts = source.decode_names(joined)
    if header.titles and titles and source.header is None:
        _settle_titles(
            source, header, [source.decode(title.encode("latin-1")) for title in titles], len(numbers), texts
        )
    names, renaming = (
        ((*map(str, numbers.tolist()), *texts), UNCHANGED) if as_text else resolve(texts, numbers)
    )
    are_names = len(names) > 0 and isinstance(names[0], str)
    first_is_edge = source.header is False and tally.worded.line in [row.line for row in table.rows[:1]]
    if are_names and not as_text and not first_is_edge and tally.worded.count < tally.records:
        _check_words(source, tally, texts)
    if tally.tags.count and (are_names or table.delimiter != " "):
        source.note(tally.tags.line, f"took {tally.tags.count:,} lines that start with # or % for comments")
    wide = tally.records > 2 and any(len(row.cells) > 3 for row in table.rows)
    if wide and isinstance(names, range) and names.stop <= 2:
        source.note(None, "read as edges between 0 and 1; if it is a matrix, give the format matrix")
    if tally.titles.count:
        source.note(tally.titles.line, f"skipped {tally.titles.count:,} rows that repeat the header")
    graph = source.builder.finish(*konect.with_isolated(declared, names, renaming))
    if source.header is None and header.titles is None and len(table.rows) > header.start + 1:
        _doubt_first_edge(source, table, header, graph, tally.records)
    return graph


def _is_pair(header: Header) -> bool:
    return header.titles is not None and len(header.titles.cells) > max(header.source, header.target)


def _check_declared(source: Source, table: Table, rows: int) -> None:
    """SNAP states the number of edges in a comment."""
    for line, text in table.comments:
        match = re.match(r"#\s*Nodes:\s*[0-9]+\s+Edges:\s*([0-9]{1,18})\b", text)
        if match and rows < int(match[1]) != 2 * rows:
            source.note(
                line, f"{int(match[1]):,} edges are declared, but {rows:,} listed: is the file truncated?"
            )


def _settle_titles(source: Source, header: Header, titles: list[str], numbers: int, texts: list[str]) -> None:
    """Once every name is known, restores a doubtful header as an edge if other rows share a vertex."""
    line = header.titles.line if header.titles else None
    shown = f"{titles[0]!r}, {titles[1]!r}"
    is_vertex = any(title in texts for title in titles)
    if is_vertex and not header.certain:
        texts.extend(title for title in dict.fromkeys(titles) if title not in texts)
        source.builder.add(*([numbers + texts.index(title)] for title in titles))
    elif is_vertex or not header.certain:
        source.note(line, f"took {shown} for a header; {_IF_EDGE}")


def _check_words(source: Source, tally: Tally, texts: list[str]) -> None:
    """A word or two among numbers is a stray token; more make every label a name."""
    worded, rows, line = tally.worded.count, tally.records, tally.worded.line
    word = tally.first_word.decode(errors="replace")
    if (
        not worded or sum(not is_whole(text) for text in texts) > 2 * worded
    ):  # the other rows quote their names
        return
    if worded <= max(rows // 100, 1):
        advice = "if it is a name, give the format names"
        raise source.error(line, f"expected a vertex number as in the other rows, found {word}; {advice}")
    if worded < rows / 2:
        source.note(line, f"{word} is no whole number, so every label is taken as a name")


def _doubt_first_edge(source: Source, table: Table, header: Header, graph: Graph, rows: int) -> None:
    first: Row = table.rows[header.start]
    ends = first.cells[header.source], first.cells[header.target]
    if all(end.isdecimal() and len(end) < 19 for end in ends):
        size, count = map(int, ends)
        counts_fit = count == rows - 1 and graph.num_vertices <= size + 2 and count > size
        if counts_fit and not any(ends[1] in row.cells[:2] for row in table.rows[header.start + 1 :]):
            source.note(first.line, f"took {size} {count} for an edge, not for two counts; {_IF_HEADER}")
    elif not header.certain:
        labels = [source.decode(end.encode("latin-1")) for end in ends]
        places = [naming_of(graph).index_of(label) for label in labels]
        if all(place is not None and len(rows_of(graph).row(place)) == 1 for place in places):
            source.note(first.line, f"took {labels[0]!r}, {labels[1]!r} for an edge; {_IF_HEADER}")
