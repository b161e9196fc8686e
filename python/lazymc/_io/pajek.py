"""Pajek networks, and the one network in a Pajek project."""

import re

from .._data.naming import Names
from .._data.rows import Indices
from ..graph import Graph
from .build import UNCHANGED, Grammar, Layout
from .labels import resolve_declared, whole_number
from .scores import as_text
from .source import Source

_VERTEX = re.compile(r'[ \t]*([^ \t]+)(?:[ \t]+(?:"(.*?)"(?=[ \t]|$)|([^ \t]+)))?')
_SECTION = re.compile(r"[ \t]*\*[ \t]*([A-Za-z]*)(.*)")
_OTHER_OBJECTS = ("partition", "vector", "permutation", "cluster", "hierarchy")


def read(source: Source) -> Graph:
    size: int | None = None
    first_mode = size_line = 0
    names: dict[int, str] = {}
    section, in_network = "", True
    while (text := source.read_line()) is not None:
        line = source.line - 1
        if not (match := _SECTION.match(text)):
            if section == "vertices" and size is not None and text.strip()[:1] not in ("", "%", "#"):
                _read_vertex(source, text, size, names)
            continue
        section, words = match[1].lower().replace("vertex", "vertices"), match[2].partition("%")[0].split()
        if section == "network" or section in _OTHER_OBJECTS:
            in_network = section == "network"
        elif not in_network:
            section = ""
        elif section == "vertices":
            if size is not None:
                raise source.error(line, "a second network starts here: save each in a file of its own")
            counts = [source.count(word, "the number of vertices", line) for word in words[:2] or [""]]
            size, first_mode, size_line = counts[0], sum(counts[1:]), line
            source.check_size(size, size, line)
            if first_mode > size:
                raise source.error(line, "the first mode has more vertices than the network")
        elif section in ("arcs", "edges", "arcslist", "edgeslist", "matrix"):
            if size is None:
                raise source.error(line, f"expected *Vertices before *{match[1]}")
            _read_links(source, section, size, first_mode)
        elif section != "description":
            raise source.error(line, f"*{match[1]} is no section of a Pajek network")
    if size is None:
        raise source.error(None, "there is no *Vertices line")
    if section == "vertices" and 0 < len(names) < size:
        cause = f"the file is truncated: it ends after {len(names):,} of its {size:,} vertices"
        raise source.error(source.line - 1, cause)
    source.check_size(size, source.builder.entries + len(names), size_line)
    return source.builder.finish(*_labels(source, names, size))


def _read_vertex(source: Source, text: str, size: int, names: dict[int, str]) -> None:
    line, match = source.line - 1, _VERTEX.match(text)
    number = None if match is None else whole_number(match[1].lstrip("0") or "0")
    if match is None or number is None:
        raise source.error(line, f"expected a vertex number, found {text.split()[0][:40]!r}")
    if not 1 <= number <= size:
        raise source.error(line, f"vertex {number} is out of range: the file declares {size} vertices")
    if number in names:
        raise source.error(line, f"vertex {number} is described twice: is a line such as *Edges missing?")
    if (match[3] or "").startswith('"'):
        raise source.error(line, "a quote is never closed")
    names[number] = _unescaped(source.decode((match[2] or match[3] or "").encode("latin-1")))


def _unescaped(name: str) -> str:
    """Pajek spells characters beyond ASCII, and quotes, as HTML does. R&D has no semicolon, and stays."""
    if "&" not in name:
        return name
    from html import unescape
    from html.entities import html5

    def character(entity: re.Match[str]) -> str:
        return (unescape(entity[0]) or entity[0]) if entity[1][0] == "#" else html5.get(entity[1], entity[0])

    return re.sub(r"&(#[0-9]{1,7};|#[xX][0-9a-fA-F]{1,6};|\w+;)", character, name)


def _read_links(source: Source, section: str, size: int, first_mode: int) -> None:
    threshold = as_text(source.choices.threshold)
    if threshold and section.endswith("list"):
        raise source.error(source.line - 1, "these lists have no values to compare with the threshold")
    if section != "matrix":
        layout = Layout.lists if section.endswith("list") else Layout.pairs
        grammar = Grammar(layout, size=size, values=-1, relations=True, threshold=threshold)
        source.tell_of_scores(source.parse(grammar, b"*"))
        return
    # In a two-mode network, the rows are the first mode and the columns the second.
    width = size - first_mode
    cells = (first_mode or size) * width
    excess = f"the matrix has more than its {cells:,} cells"
    tally = source.parse(
        Grammar(
            Layout.cells,
            values=1,
            width=width,
            shift=first_mode,
            max_records=cells,
            excess=excess,
            threshold=threshold,
        ),
        b"*",
    )
    if tally.records < cells:
        cause = f"the matrix is truncated: it has {tally.records:,} of its {cells:,} cells"
        raise source.error(source.line - 1, cause)


def _labels(source: Source, names: dict[int, str], size: int) -> tuple[Names, Indices]:
    if any(names.values()):
        if found := resolve_declared([names.get(number) or str(number) for number in range(1, size + 1)]):
            return found
        source.note(None, "some vertices share a name, so all are labelled by their numbers")
    return range(1, size + 1), UNCHANGED
