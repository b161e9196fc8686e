"""graph6 and sparse6, the one-line formats of nauty, which NetworkX decodes."""

import re

import numpy as np

from ..graph import Graph
from .source import Source

_LINE = re.compile(r"(?:>>(?:graph|sparse)6<<)?(:?)([?-~]+)")


def _size(code: str) -> tuple[int, int]:
    """The number of vertices, and how many characters spell it, at six bits each."""
    marks = 2 if code.startswith("~~") else int(code.startswith("~"))
    length, size = (1, 4, 8)[marks], 0
    for character in code[marks:length]:
        size = size * 64 + ord(character) - ord("?")
    return size, length


def _dense_length(code: str) -> int:
    size, length = _size(code)
    return length + (size * (size - 1) // 2 + 5) // 6


def fits(lines: list[str]) -> bool:
    first = next(filter(None, map(str.strip, lines)), "")
    if first.startswith((">>graph6<<", ">>sparse6<<")):
        return True
    matches = [_LINE.fullmatch(line.strip()) for line in lines if line.strip()]
    return bool(matches) and all(m and (m[1] or len(m[2]) == _dense_length(m[2])) for m in matches)


def read(source: Source) -> Graph:
    networkx = source.library("networkx", "graph6 and sparse6", "networkx")
    words, line = source.next_words("#"), source.line - 1
    if words in ([">>graph6<<"], [">>sparse6<<"]):
        words, line = source.next_words("#"), source.line - 1
    if len(words) != 1 or not (match := _LINE.fullmatch(words[0])):
        raise source.error(line or None, f"expected graph6 or sparse6, found {' '.join(words)[:40]!r}")
    if source.next_words("#"):
        raise source.error(source.line - 1, "a second graph starts here: save each in a file of its own")
    is_sparse, code = match[1], match[2]
    size, length = _size(code)
    if len(code) < length or (not is_sparse and len(code) != _dense_length(code)):
        cause = f"the line has {len(code):,} characters, which is wrong for {size:,} vertices"
        raise source.error(line, f"{cause}: is the file truncated?")
    source.check_size(size, len(code), line)
    decode = networkx.from_sparse6_bytes if is_sparse else networkx.from_graph6_bytes
    ends = np.array(list(decode((is_sparse + code).encode()).edges()), np.uint32).reshape(-1, 2)
    source.builder.add(ends[:, 0], ends[:, 1])
    return source.builder.finish(range(size))
