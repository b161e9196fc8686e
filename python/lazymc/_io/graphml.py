"""GraphML. Nested graphs are flattened."""

from ..graph import Graph
from .markup import MarkupReader
from .source import Source


class _Reader(MarkupReader):
    name = "GraphML"

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self._label_keys: set[str] = set()
        self._weight_keys: set[str] = set()

    def start(self, parent: str, name: str, attributes: dict[str, str]) -> None:
        if parent == "graph" and name == "node":
            self.add_node(attributes)
        elif parent == "graph" and name == "edge":
            self.add_edge(attributes)
        elif name == "data":
            if parent == "node" and attributes.get("key") in self._label_keys:
                self.read_text(self.set_label)
            elif parent == "edge" and attributes.get("key") in self._weight_keys:
                self.read_text(self.set_weight)
        elif name == "key":
            self._declare(attributes)
        elif parent == "graph" and name == "hyperedge":
            raise self.source.error(self.line, "a hyperedge has no meaning in a simple graph")
        elif parent == "graph" and name == "locator":
            raise self.source.error(self.line, "a locator says that this graph is defined in another file")
        elif name in ("node", "edge"):
            raise self.source.error(self.line, f"the {name} stands in <{parent}>, not in <graph>")

    def _declare(self, attributes: dict[str, str]) -> None:
        key, domain = attributes.get("id", ""), attributes.get("for", "all")
        title = attributes.get("attr.name", key)
        if domain in ("node", "all"):
            self.attributes.append(title)
            if title == self.source.choices.labels:
                self._label_keys.add(key)
        if domain in ("edge", "all") and title.lower() == "weight":
            self._weight_keys.add(key)


def read(source: Source) -> Graph:
    return _Reader(source).read()
