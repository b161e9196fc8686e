"""LGL: a line `# vertex`, and then a line for each neighbour, with or without a weight."""

import math
from array import array

import numpy as np

from ..graph import Graph
from .cells import is_whole, number
from .labels import resolve
from .source import Source


def read(source: Source) -> Graph:
    places: dict[str, int] = {}
    ends, scores, tail = array("I"), array("d"), None
    while (text := source.read_line()) is not None:
        line, text = source.line - 1, text.strip(" \t")
        words = text.removeprefix("#").encode("latin-1").split()
        if text.startswith("#") and len(words) == 1:
            tail = places.setdefault(source.decode(words[0]), len(places))
        elif text:
            score = number(words[1].decode("latin-1")) if len(words) == 2 else math.nan
            if text.startswith("#") or tail is None:
                raise source.error(line, f"expected # and one vertex, found {text[:40]!r}")
            if score is None or len(words) > 2:
                raise source.error(line, f"expected a neighbour and perhaps a weight, found {text[:40]!r}")
            ends.extend((tail, places.setdefault(source.decode(words[0]), len(places))))
            scores.append(score)
    source.add_scored(np.frombuffer(ends, np.uintc), np.frombuffer(scores))
    source.doubt_missing(places)
    return source.builder.finish(*resolve(list(places)))


def fits(source: Source, lines: list[str]) -> bool:
    """Whether the comments of what could be an edge list are vertices."""
    if not next(filter(None, map(str.strip, lines)), "").startswith("#"):
        return False
    hubs = [line.strip()[1:].split() for line in lines if line.lstrip().startswith("#")]
    if any(len(hub) != 1 for hub in hubs):
        return False
    rows = [words for line in lines if (words := line.split()) and not words[0].startswith("#")]
    if not rows or any(len(row) > 2 or (len(row) == 2 and number(row[1]) is None) for row in rows):
        return False
    is_linked = len(hubs) > 1 and not {row[0] for row in rows}.isdisjoint(hub[0] for hub in hubs)
    if all(len(row) == 1 for row in rows):
        return is_linked or not any(mark in rows[-1][0] for mark in ",;|")
    if is_linked and all(len(row) == 2 and all(map(is_whole, row)) for row in rows):
        source.note(None, "read as an edge list; if the lines with # name vertices, give the format lgl")
        return False
    return is_linked
