"""Edge lists: SNAP, KONECT, Network Repository, CSV and TSV."""

import re

from ..graph import Graph, naming_of, recounted, rows_of
from .build import UNCHANGED, Grammar, Layout, Tally
from .cells import ambiguous_number, is_counting, is_whole, number
from .columns import summary
from .header import Header, find_header
from .konect import check_rows, read_dynamic, read_header, with_isolated
from .labels import resolve
from .scores import as_text as threshold_text
from .scores import doubt_fractions
from .source import Source
from .table import Row, Table
from .titles import are_known, end_columns, names_a_vertex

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
    declared = read_header(source, table)
    if declared.dynamic:
        if source.choices.columns or source.choices.threshold is not None:
            raise source.error(None, "a dynamic KONECT graph has neither scores nor columns to choose")
        return read_dynamic(source, declared)
    if declared.is_konect and source.choices.columns is None:  # its columns are fixed
        is_weighted = any(len(row.cells) > 2 for row in table.rows)
        source.choices = source.choices._replace(columns=(0, 1, 2) if is_weighted else None)
    header = find_header(source, table)
    columns = header.columns
    _doubt_the_table(source, table, header)
    source.columns = summary(columns, header.names, source.choices)
    if header.start < len(table.rows):
        source.skip_to(table.rows[header.start].line)
    elif table.rows:
        source.skip_to(table.rows[-1].line + 1)
    titles = [header.titles.cell(at) for at in (columns.source, columns.target)] if header.titles else []
    titles = titles if all(titles) else []
    tally = source.parse(_grammar(source, table, header, titles))
    source.tell_of_scores(tally)
    check_rows(source, declared, tally.records)
    _check_declared(source, table, tally.records)

    numbers, joined = source.builder.take_labels()
    texts = source.decode_names(joined)
    if header.titles and titles and source.choices.header is None and not all(map(is_whole, titles)):
        _settle_titles(
            source, header, [source.decode(title.encode("latin-1")) for title in titles], len(numbers), texts
        )
    names, renaming = (
        ((*map(str, numbers.tolist()), *texts), UNCHANGED) if as_text else resolve(texts, numbers)
    )
    are_names = len(names) > 0 and isinstance(names[0], str)
    first_is_edge = source.choices.header is False and tally.worded.line in [
        row.line for row in table.rows[:1]
    ]
    if are_names and not as_text and not first_is_edge and tally.worded.count < tally.records:
        _check_words(source, tally, texts)
    source.doubt_missing(texts)
    if tally.tags.count and (are_names or table.delimiter != " "):
        source.note(tally.tags.line, f"took {tally.tags.count:,} lines that start with # or % for comments")
    wide = tally.records > 2 and columns.source == 0 and any(len(row.cells) > 3 for row in table.rows)
    if wide and isinstance(names, range) and names.stop <= 2:
        source.note(None, "read as edges between 0 and 1; if it is a matrix, give the format matrix")
    if tally.titles.count:
        source.note(tally.titles.line, f"skipped {tally.titles.count:,} rows that repeat the header")
    graph = source.builder.finish(*with_isolated(declared, names, renaming))
    if source.choices.header is None and header.titles is None and len(table.rows) > header.start + 1:
        _doubt_first_edge(source, table, header, graph, tally.records)
    if (
        source.choices.threshold is None
        and columns.score is not None
        and graph.dropped_loops == graph.num_vertices
    ):
        scores = [row.cell(columns.score) for row in table.rows[header.start :]]  # a matrix, a cell to a row
        doubt_fractions(graph, lambda: not all(map(is_whole, scores)), source.remark)
    return recounted(graph, loops=graph.dropped_loops - tally.lone) if tally.lone else graph


def _grammar(source: Source, table: Table, header: Header, titles: list[str]) -> Grammar:
    columns = header.columns
    repeated = titles if titles and header.certain and not all(map(is_whole, titles)) else ["", ""]
    # Under a header, delimited names are CSV proper, which has no comments.
    ends = (row.cell(at) for row in table.rows[header.start :] for at in (columns.source, columns.target))
    is_csv = bool(titles) and table.delimiter != " " and not all(map(is_whole, ends))
    return Grammar(
        Layout.columns,
        delimiter=table.delimiter,
        quote=table.quote,
        spaced_comments=table.has_tags or is_csv,
        source=columns.source,
        target=columns.target,
        source_title=repeated[0].encode("latin-1"),
        target_title=repeated[1].encode("latin-1"),
        score=-1 if columns.score is None else columns.score,
        score_key=table.score_key if columns.score is None else "",
        threshold=threshold_text(source.choices.threshold),
    )


def _doubt_the_table(source: Source, table: Table, header: Header) -> None:
    """Warns of, or refuses, first rows that may not be what they seem."""
    columns, body, choices = header.columns, table.rows[header.start :], source.choices
    if (
        choices.header is None
        and table.complete
        and len(table.rows) == 1
        and _is_top_of_matrix(table.rows[0])
    ):
        cause = "this seems to be the header of a matrix, with no rows below it: is the file truncated?"
        raise source.error(table.rows[0].line, f"{cause} Or, {_IF_EDGE}")
    if table.delimiter == " " and choices.columns is None and (row := _with_spaced_names(table, header)):
        cause = "the names may hold spaces, so that the ends of an edge cannot be told apart"
        advice = (
            "save the file with tabs or commas between them, or choose the ends with columns= (--columns)"
        )
        if row.had_dict:  # only the two ends stand before NetworkX's dict
            raise source.error(row.line, f"{cause}: {advice}")
        source.note(row.line, f"{cause}; took {summary(columns._replace(width=3), None, choices)}: {advice}")
    else:
        for doubt in columns.doubts:
            source.remark(doubt)
    scores = (
        []
        if columns.score is None or choices.threshold is None
        else [row.cell(columns.score) for row in body]
    )
    if (cell := ambiguous_number(scores, table.delimiter)) is not None:
        source.remark(f"took the mark in {cell!r} for a decimal one; if it parts thousands, remove it")


def _is_top_of_matrix(row: Row) -> bool:
    cells = row.cells
    names = [cell for cell in cells if cell]
    if len(cells) < 3 or end_columns(cells) or are_known(cells) or sum(map(names_a_vertex, cells)) > 1:
        return False
    if not cells[0] or (is_counting(cells) and len(cells) > 3):
        return len(names) > 1
    return len(names) > 2 and all(number(name) is None and name[0].isalnum() for name in names)


def _with_spaced_names(table: Table, header: Header) -> Row | None:
    """A row, of a list that blanks delimit, with more words than two names and what usually follows them."""
    columns, body = header.columns, table.rows[header.start :]
    if header.names or any(text.lstrip()[0] == table.quote for text in table.texts):
        return None
    if long := [row for row in body if row.had_dict and len(row.cells) > 2]:
        return long[0]
    is_first_worded = bool(columns.source and body and _words(body[0]))
    if all(row.cell(columns.source).isdecimal() for row in body) and not is_first_worded:
        return None
    words = list(map(_words, body))
    # A further word is suspect if it is also an end, if only some rows have one, or if it parts the ends.
    ends = {row.cell(at) for row in body for at in (columns.source, columns.target)}
    is_uneven = len({len(row) for row in words}) > 1 and min(map(len, words)) > 1
    for row, found in zip(body, words, strict=True):
        is_parted = columns.target > columns.source + 1 and len(found) > 3
        is_numbered = (
            columns.target > columns.source + 1 and columns.source == 1 and row.cell(0) == row.cell(2)
        )
        if (
            is_parted
            or is_numbered
            or (len(found) > 2 and (is_uneven or (columns[:2] == (0, 1) and found[2] in ends)))
        ):
            return row
    return None


def _words(row: Row) -> list[str]:
    """The cells that are no numbers, up to a comment."""
    words = [cell for cell in row.cells if number(cell) is None]
    return words[: next((at for at, word in enumerate(words) if word[0] in "#%" and at > 1), None)]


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
        if source.choices.threshold is not None:
            raise source.error(line, f"{shown} are vertices, but may be a header; {_IF_HEADER}; {_IF_EDGE}")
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
    first, score = table.rows[header.start], header.columns.score
    ends = first.cell(header.columns.source), first.cell(header.columns.target)
    if all(end.isdecimal() and len(end) < 19 for end in ends):
        size, count = map(int, ends)
        counts_fit = count == rows - 1 and graph.num_vertices <= size + 2 and count > size
        if counts_fit and not any(ends[1] in row.cells[:2] for row in table.rows[header.start + 1 :]):
            source.note(first.line, f"took {size} {count} for an edge, not for two counts; {_IF_HEADER}")
    elif not header.certain and (score is None or number(first.cell(score)) is None) and not table.score_key:
        labels = [source.decode(end.encode("latin-1")) for end in ends]
        places = [naming_of(graph).index_of(label) for label in labels]
        if all(place is not None and len(rows_of(graph).row(place)) == 1 for place in places):
            source.note(first.line, f"took {labels[0]!r}, {labels[1]!r} for an edge; {_IF_HEADER}")
