"""METIS: a header `n m [fmt [ncon]]`, and then a line for each vertex."""

from ..graph import Graph, recounted
from .build import Grammar, Layout
from .source import Source
from .weights import take_weights

_MAX_WEIGHTS = 10_000


def _shape(header: list[int]) -> tuple[int, int, int] | None:
    """How many sizes and weights precede a vertex's neighbours, and how many values follow each."""
    code, count = [*header[2:], 0, 0][:2]
    if len(header) > 4 or code not in (0, 1, 10, 11, 100, 101, 110, 111) or count > _MAX_WEIGHTS:
        return None
    return code // 100, max(count, 1) if code // 10 % 10 else 0, code % 10


def _is_multigraph(header: list[int], rows: list[list[str]], complete: bool) -> bool:
    """Whether fmt is 100 as in DIMACS10, which allows loops and repeated edges, and gives no vertex sizes."""
    size, declared = header[:2]
    if header[2:] != [100] or not all(word.isdecimal() and len(word) < 19 for row in rows for word in row):
        return False
    lists = [set(map(int, row)) for row in rows[:size]]
    arcs = [(tail, head) for tail, heads in enumerate(lists, 1) for head in heads]
    if complete and all(lists) and sum(map(len, rows)) == size + 2 * declared:
        return False
    return all(1 <= head <= size and (head > len(lists) or tail in lists[head - 1]) for tail, head in arcs)


def read(source: Source) -> Graph:
    words, line = source.next_words("%#"), source.line - 1
    if words and not words[0][0].isdigit() and words[0][0] not in "+-":
        source.note(line, f"skipped {' '.join(words)[:40]!r} as a title")
        words, line = source.next_words("%#"), source.line - 1
    if not 2 <= len(words) <= 4:
        raise source.error(
            line or None, f"expected 'VERTICES EDGES [FMT [NCON]]', found {' '.join(words)[:40]!r}"
        )
    header = [source.count(word, "a whole number in the header", line) for word in words]
    size, declared = header[:2]
    if (shape := _shape(header)) is None:
        raise source.error(
            line, f"fmt must be up to three digits of 0 or 1, and ncon at most {_MAX_WEIGHTS:,}"
        )
    source.check_size(size, declared, line)
    lines, complete = source.sample() if header[2:] == [100] else ([], False)
    sample = [text.split() for text in lines if not text.lstrip().startswith(("%", "#"))]
    sizes, weights, values = (0, 0, 0) if _is_multigraph(header, sample, complete) else shape
    excess = f"more rows than the {size:,} vertices that line {line} declares (a blank line is a vertex)"
    leading, weight = sizes + weights, sizes if weights else -1
    grammar = Grammar(Layout.metis, size=size, excess=excess, leading=leading, weight=weight, values=values)
    rows = source.parse(grammar).records
    entries = source.builder.entries
    is_all_listed = entries == 2 * declared or (entries == declared and header[2:] == [100])
    # Editors strip blank lines from the end of a file, and those are isolated vertices.
    if rows < size and (not is_all_listed or sizes + weights):
        cause = f"the file is truncated: it has rows for {rows:,} of the {size:,} vertices that it declares"
        raise source.error(source.line - 1, cause)
    if entries < declared:
        raise source.error(line, _miscount(entries, declared))
    graph = source.builder.finish(range(1, size + 1), weights=take_weights(source, size))
    arcs = entries - graph.dropped_loops
    if 2 * declared not in (entries, arcs, entries + graph.dropped_loops) and declared != entries:
        raise source.error(line, _miscount(entries, declared))
    if 2 * graph.num_edges > arcs:
        if declared != entries:
            raise source.error(
                line, "some edges are listed from one end only: is a row missing, or one too many?"
            )
        source.note(line, "some edges are listed from one end only; an arc either way is taken as an edge")
    graph = recounted(graph, repeats=max(arcs // 2 - graph.num_edges, 0))
    if weights > 1:
        source.note(line, f"each vertex has {weights} weights; only the first is kept")
    return graph


def _miscount(entries: int, declared: int) -> str:
    cause = f"{declared:,} edges need {2 * declared:,} neighbours, but the rows list {entries:,}"
    return cause + (": the file is truncated, or its header is wrong" if entries < 2 * declared else "")


def fits(source: Source, rows: list[list[str]], complete: bool, hint: str | None) -> bool:
    """Whether a sample that starts with two to four whole numbers is METIS rather than a list of edges."""
    widths = {len(row) for row in rows if row}
    uniform = len(widths) == 1 and len(rows) > 1 and all(rows[1:-1])
    if hint == "metis" and not uniform:
        return True
    if not all(word.isdecimal() and len(word) < 19 for row in rows for word in row):
        return False
    header, *body = ([int(word) for word in row] for row in rows)
    size, declared = header[:2]
    if (shape := _shape(header)) is None or any(body[size:]):
        return False
    if _is_multigraph(header, rows[1:], complete) and not uniform:
        return True
    lists = [set(row[shape[0] + shape[1] :: shape[2] + 1]) for row in body[:size]]
    arcs = [(tail, head) for tail, heads in enumerate(lists, 1) for head in heads]
    if not all(1 <= head <= size and head != tail for tail, head in arcs):
        return False
    # PACE 2022 lists each arc of a directed graph once, under the header `n m 0`.
    if (
        header[2:] == [0]
        and len(widths) > 1
        and (not complete or (len(arcs), len(lists)) == (declared, size))
    ):
        return True
    visible = [(tail, head) for tail, head in arcs if head <= len(lists)]
    if not all(tail in lists[head - 1] for tail, head in visible):
        return False
    if (
        complete
        and len(arcs) == 2 * declared
        and len(arcs) == len(visible)
        and (arcs or len(lists) == size > 0)
    ):
        if uniform and hint != "metis":
            source.note(None, "read as METIS; if it is an edge list, give the format edgelist")
        return True
    return (
        (hint == "metis" and not complete)
        or (len(visible) > 2 and not uniform)
        or (not complete and len(widths) > 1)
    )
