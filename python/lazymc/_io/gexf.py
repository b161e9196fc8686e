"""GEXF, as Gephi writes it. Nested nodes are flattened, and times are ignored."""

from ..graph import Graph
from .markup import MarkupReader
from .source import Source


class _Reader(MarkupReader):
    name = "GEXF"

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self.attributes.append("label")
        self._label_keys: set[str] = set()
        self._declares_for_nodes = False

    def start(self, parent: str, name: str, attributes: dict[str, str]) -> None:
        wanted = self.source.choices.labels
        if name == "node":
            self.add_node(attributes)
            if wanted == "label" and "label" in attributes:
                self.set_label(attributes["label"])
        elif name == "edge":
            self.add_edge(attributes)
            self.set_weight(attributes.get("weight", "1"))
        elif name == "attributes":
            self._declares_for_nodes = attributes.get("class") == "node"
        elif name == "attribute" and self._declares_for_nodes:
            self.attributes.append(title := attributes.get("title", attributes.get("id", "")))
            if title == wanted:
                self._label_keys.add(attributes.get("id", title))
        elif name == "attvalue" and self.path[-3:-1] == ["node", "attvalues"]:
            key = attributes.get("for", attributes.get("id"))  # version 1.0 says id
            if key in self._label_keys:
                self.set_label(attributes.get("value", ""))


def read(source: Source) -> Graph:
    return _Reader(source).read()
