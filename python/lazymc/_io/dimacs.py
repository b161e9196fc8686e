"""DIMACS text and binary, and PACE, which is DIMACS without the letter before an edge."""

import re

import numpy as np

from ..graph import Graph
from .build import Grammar, Layout
from .signatures import is_steiner
from .source import Source
from .weights import take_weights

_COMMENTS = "cC#%"
_BLOCK = 1 << 18


def read(source: Source) -> Graph:
    if is_steiner("\n".join(_next_lines(source))):
        size, declared, line = _read_steiner_counts(source)
        entries = source.parse(Grammar(Layout.dimacs, size=size), b"END").records
    else:
        size, declared, line = _read_problem(source)
        layout = Layout.pairs if "".join(_next_lines(source))[:1].isdigit() else Layout.dimacs
        entries = source.parse(Grammar(layout, size=size, comments=_COMMENTS)).records
    if entries < declared != 2 * entries:
        cause = f"the file is truncated: it has {entries:,} of the {declared:,} edges that it declares"
        raise source.error(source.line - 1, cause)
    graph = source.builder.finish(range(1, size + 1), weights=take_weights(source, size))
    if 0 < declared == 2 * entries:
        source.note(
            line, f"{declared:,} edges are declared and half as many listed; assumed each is counted twice"
        )
    elif declared not in (entries, graph.num_edges, 2 * graph.num_edges):
        source.note(line, f"{declared:,} edges are declared, but {entries:,} are listed; all were read")
    return graph


def read_binary(source: Source) -> Graph:
    """A preamble's length, the preamble, and the lower triangle as bits: row i has i // 8 + 1 bytes."""
    length = re.match(rb" *([0-9]{1,8}) *\r?\n", source.peek(32))
    if length is None:
        raise source.error(1, "expected the length of the preamble of a binary DIMACS file")
    source.read(length.end())
    preamble = source.read(int(length[1]))
    if len(preamble) < int(length[1]):
        raise source.error(None, "the file is truncated within its preamble")
    text = source.within(preamble, line=2)
    size, declared, line = _read_problem(text)
    text.parse(Grammar(Layout.dimacs, size=size, comments=_COMMENTS))

    first = 0
    while first < size:
        last = min(first + max(_BLOCK // (first // 8 + 256), 1), size)
        starts = np.concatenate([[0], np.cumsum(np.arange(first, last) // 8 + 1)])
        data = source.read(int(starts[-1]))
        if len(data) < starts[-1]:
            row = first + int(np.searchsorted(starts, len(data), "right"))
            raise source.error(None, f"the file is truncated in row {row:,} of {size:,}")
        bits = np.flatnonzero(np.unpackbits(np.frombuffer(data, np.uint8)))
        rows = np.searchsorted(starts, bits >> 3, "right") - 1
        tails, heads = rows + first, bits - 8 * starts[rows]
        if np.any(heads > tails):
            raise source.error(None, f"row {tails[heads > tails][0] + 1:,} has a bit set beyond the diagonal")
        source.builder.add(tails, heads)
        first = last
    if source.read(64).strip(b"\r\n\x1a"):
        raise source.error(None, f"more data follow the {size:,} rows that line {line} declares")
    entries = source.builder.entries
    miscount = f"{declared:,} edges are declared, but the matrix holds {entries:,}"
    if declared < entries:
        raise source.error(line, miscount)
    if declared not in (entries, 2 * entries):  # every row is there, so nothing was cut off
        source.note(line, f"{miscount}; assumed that the count includes repeated edges")
    return source.builder.finish(range(1, size + 1), weights=take_weights(source, size))


def _next_lines(source: Source) -> list[str]:
    return [text for line in source.sample()[0] if (text := line.strip()) and text[0] not in _COMMENTS]


def _read_steiner_counts(source: Source) -> tuple[int, int, int]:
    """As `_read_problem`, from the lines `Nodes n` and `Edges m` that open the section Graph."""
    while (words := source.next_words("#")) and " ".join(words).lower() != "section graph":
        pass
    counts = []
    for titles in ("nodes",), ("edges", "arcs"):
        words, line = source.next_words("#"), source.line - 1
        if len(words) != 2 or words[0].lower() not in titles:
            raise source.error(line, f"expected the number of {titles[0]} in SECTION Graph")
        counts.append(source.count(words[1], f"the number of {titles[0]}", line))
    source.check_size(counts[0], counts[1], line)
    return counts[0], counts[1], line


def _read_problem(source: Source) -> tuple[int, int, int]:
    """The declared numbers of vertices and edges, and their line."""
    words = source.next_words(_COMMENTS)
    for _ in range(3):
        if words and len(words[0]) > 1 and not words[0].isdecimal():  # a title
            words = source.next_words(_COMMENTS)
    line = source.line - 1
    if not words:
        raise source.error(line or None, "the file is truncated, or lacks the line 'p edge VERTICES EDGES'")
    if words[1:2] in (["hs"], ["htd"]):
        raise source.error(line, "this is a PACE hypergraph, whose rows are sets and not edges")
    if words[1:2] in (["cnf"], ["wcnf"]):
        raise source.error(line, "this is DIMACS CNF, whose rows are clauses and not edges")
    if words[1:2] == ["ocr"] and len(words) in (5, 6):
        return _read_two_sides(source, words[2:], line)
    if words[0] not in "pP" or len(words) not in (3, 4) or (len(words) == 3 and not words[1].isdecimal()):
        raise source.error(line, f"expected 'p edge VERTICES EDGES', found {' '.join(words)[:40]!r}")
    size = source.count(words[-2], "the number of vertices", line)
    declared = source.count(words[-1], "the number of edges", line)
    source.check_size(size, declared, line)
    return size, declared, line


def _read_two_sides(source: Source, words: list[str], line: int) -> tuple[int, int, int]:
    """PACE 2024 has `p ocr n0 n1 m`. If a cutwidth follows, an order of the vertices precedes the edges."""
    fixed, free, declared, *cutwidth = (source.count(word, "a whole number", line) for word in words)
    source.check_size(fixed + free, declared, line)
    for _ in range(fixed + free if cutwidth else 0):
        if len(source.next_words(_COMMENTS)) != 1:
            raise source.error(source.line - 1, f"expected an order of {fixed + free:,} vertices, one a line")
    return fixed + free, declared, line
