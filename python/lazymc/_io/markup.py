"""What GraphML and GEXF share: XML, streamed through expat, that declares nodes and edges by id."""

import codecs
import math
import re
from array import array
from collections.abc import Callable
from xml.parsers import expat

import numpy as np

from ..graph import Graph
from .cells import number
from .labels import by_attribute, resolve_declared
from .source import Source

_DECLARATION = re.compile(rb"""<\?xml[^>]*\sencoding\s*=\s*["']([\w.-]+)""")
_UNDECODED = re.compile("[\udc80-\udcff]+")


class MarkupReader:
    name: str
    """Of the format, and in lower case of the outermost element."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.path = [""]
        self.attributes: list[str] = []
        """The titles of those that nodes may have."""
        self._parser = expat.ParserCreate("utf-8")
        self._parser.StartElementHandler = self._start
        self._parser.EndElementHandler = self._end
        self._parser.EntityDeclHandler = self._refuse_entity
        self._graphs = self._skipped_lines = 0
        self._places: dict[str, int] = {}
        self._undeclared: dict[str, int] = {}
        """The line where an edge first named each node that has not been declared yet."""
        self._ends, self._weights = array("I"), array("d")
        self._labels: dict[str, str] = {}
        self._open_nodes: list[str] = []
        self._on_text: tuple[int, list[str], Callable[[str], None]] | None = None
        self._told_of_repeats = False

    def start(self, parent: str, name: str, attributes: dict[str, str]) -> None:
        """Called for each element that is not within another's data."""
        raise NotImplementedError

    @property
    def line(self) -> int:
        return self._parser.CurrentLineNumber + self._skipped_lines

    def add_node(self, attributes: dict[str, str]) -> None:
        node = self._attribute(attributes, "id")
        if node in self._places and node not in self._undeclared and not self._told_of_repeats:
            self._told_of_repeats = True
            self.source.note(self.line, f"nodes that share an id, such as {node!r}, are taken as one vertex")
        self._places.setdefault(node, len(self._places))
        self._undeclared.pop(node, None)
        self._open_nodes.append(node)

    def add_edge(self, attributes: dict[str, str]) -> None:
        for node in self._attribute(attributes, "source"), self._attribute(attributes, "target"):
            if node not in self._places:
                self._places[node], self._undeclared[node] = len(self._places), self.line
            self._ends.append(self._places[node])
        self._weights.append(math.nan)

    def set_label(self, text: str) -> None:
        self._labels[self._open_nodes[-1]] = text

    def set_weight(self, text: str) -> None:
        value = number(text.strip())
        self._weights[-1] = math.nan if value is None else value

    def read_text(self, take: Callable[[str], None]) -> None:
        """Calls `take` with the text of the element that has just started, once that ends."""
        self._on_text = len(self.path), (parts := list[str]()), take
        self._parser.CharacterDataHandler = parts.append

    def read(self) -> Graph:
        source = self.source
        self._parse()
        if not self._graphs:
            raise source.error(None, f"the {self.name} holds no graph")
        for node, line in self._undeclared.items():
            raise source.error(line, f"the edge ends at {node!r}, which is no node")
        source.add_scored(np.frombuffer(self._ends, np.uintc), np.frombuffer(self._weights))
        ids = list(self._places)
        if (title := source.choices.labels) is not None and (title != "id" or self._labels):
            with source.explaining_faults():
                return source.builder.finish(*by_attribute(title, ids, self._labels, self.attributes))
        labels = resolve_declared(ids)
        assert labels is not None  # the keys of a dict are distinct
        return source.builder.finish(*labels)

    def _refuse_entity(self, *declaration: object) -> None:
        raise self.source.error(
            self.line, "XML entity declarations are refused: they can expand without limit"
        )

    def _attribute(self, attributes: dict[str, str], name: str) -> str:
        if name not in attributes:
            raise self.source.error(self.line, f"the {self.path[-1]} has no {name}")
        return attributes[name]

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        parent, name = self.path[-1], name.rpartition(":")[2]
        if parent in ("data", "default"):  # these may hold anything
            self.path.append("data")
            return
        self.path.append(name)
        if parent == "" and name != self.name.lower():
            raise self.source.error(self.line, f"expected <{self.name.lower()}>, found <{name}>")
        if name == "graph" and len(self.path) == 3:
            self._graphs += 1
            if self._graphs > 1:
                raise self.source.error(
                    self.line, "a second graph starts here: save each in a file of its own"
                )
        self.start(parent, name, attributes)

    def _end(self, name: str) -> None:
        if self._on_text is not None and self._on_text[0] == len(self.path):
            (_, parts, take), self._on_text = self._on_text, None
            self._parser.CharacterDataHandler = None
            take("".join(parts).strip())
        if self.path.pop() == "node":
            self._open_nodes.pop()

    def _parse(self) -> None:
        source = self.source
        while source.peek(1).isspace():  # XML allows nothing before its declaration
            self._skipped_lines += source.read(1) == b"\n"
        block = b"."
        try:
            decoder = codecs.getincrementaldecoder(_encoding(source))("surrogateescape")
            while block:
                block = source.read(1 << 18)
                self._parser.Parse(_as_utf8(source, decoder.decode(block, not block)), not block)
        except expat.ExpatError as error:
            cause = (
                f"the XML is malformed ({expat.ErrorString(error.code)})"
                if block
                else "the file is truncated"
            )
            raise source.error(error.lineno + self._skipped_lines, cause) from None
        except (LookupError, UnicodeError) as error:
            cause = f"the declared encoding cannot be read ({error}): save the file as UTF-8"
            raise source.error(1, cause) from None


def _encoding(source: Source) -> str:
    """The declared one, unless the bytes contradict it, as when UTF-8 text declares UTF-16."""
    if source.is_unicode or not (match := _DECLARATION.match(source.peek(256))):
        return "utf-8"
    name = match[1].decode()
    return name if b"<?xml".decode(name, "replace") == "<?xml" else "utf-8"


def _as_utf8(source: Source, text: str) -> bytes:
    """Bytes that the encoding lacks are taken as a legacy code page."""
    try:
        return text.encode()
    except UnicodeEncodeError:
        return _UNDECODED.sub(
            lambda run: source.decode(run[0].encode(errors="surrogateescape")), text
        ).encode()
