"""GML, which NetworkX parses."""

import math
import re

import numpy as np

from ..graph import Graph
from .cells import number
from .labels import by_attribute, resolve_declared
from .source import Source

_GML_PART = re.compile(
    r'#.*|(?<![\w.-])(?:(?P<graph>graph\s*\[)|(?P<key>[^\W\d][\w.-]*+)(?:\s*+"[^"]*"|\s++[^\s\[\]"#]+))'
)


def _plain_gml(part: re.Match[str], wanted: str | None) -> str:
    """Drops comments and attributes, many of which NetworkX refuses, and keeps the line numbers."""
    text, key, line_ends = part[0], part["key"], "\n" * part[0].count("\n")
    if part["graph"]:
        return f"{text} multigraph 1 "  # so that an edge may be repeated
    value = text.removeprefix(key or "").lstrip().replace("\n", "&#10;")
    kept = f"{key} {value} " if key in ("graph", "node", "edge", "id", "label", "source", "target") else ""
    # In quotes, and under a key of our own, any value passes.
    quoted = value if value.startswith('"') else f'"{value}"'
    kept += f"chosen {quoted} " if key and key == wanted else ""
    kept += f"score {quoted} " if key in ("weight", "value") else ""
    return kept + line_ends


def read(source: Source) -> Graph:
    networkx, wanted = source.library("networkx", "GML", "networkx"), source.choices.labels
    lines = [source.decode(line.encode("latin-1")) for line in iter(source.read_line, None)]
    whole = "\n".join(lines)
    text = _GML_PART.sub(lambda part: _plain_gml(part, wanted), whole)
    try:
        parsed = networkx.parse_gml(text.split("\n"), label=None)
    except (
        networkx.NetworkXError,
        ValueError,
        TypeError,
        AttributeError,
        IndexError,
        RecursionError,
    ) as error:
        place = re.search(r" at \((\d+), \d+\)$", str(error))
        cause = (
            "the file is truncated"
            if "found EOF" in str(error)
            else str(error)[: place and place.start()][:200]
        )
        raise source.error(
            place and min(int(place[1]), len(lines)), f"the GML cannot be read: {cause}"
        ) from None
    places = {node: place for place, node in enumerate(parsed)}
    ends = np.array([places[end] for edge in parsed.edges() for end in edge], np.uint32)
    scores = [number(score) if isinstance(score, str) else None for *_, score in parsed.edges(data="score")]
    source.add_scored(ends, np.array([math.nan if score is None else score for score in scores]))
    if wanted is not None:
        chosen = {node: name for node, name in parsed.nodes(data="chosen") if isinstance(name, str)}
        first_node = re.search(r"\bnode\s*\[([^\]]*)", whole)
        titles = [
            part["key"] for part in _GML_PART.finditer(first_node[1] if first_node else "") if part["key"]
        ]
        with source.explaining_faults():
            return source.builder.finish(*by_attribute(wanted, list(places), chosen, titles))
    given = [label for _, label in parsed.nodes(data="label") if isinstance(label, str | int | float)]
    labels = resolve_declared(list(map(str, given))) if len(given) == len(places) else None
    if labels is None and given:
        source.note(None, "some nodes lack a label or share one, so all are labelled by their ids")
    if (labels := labels or resolve_declared(list(map(str, places)))) is None:
        raise source.error(None, "two nodes have the same id")
    return source.builder.finish(*labels)
