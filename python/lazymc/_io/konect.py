"""What KONECT adds to an edge list: the lines `% FORMAT WEIGHTS` and `% ROWS VERTICES VERTICES`."""

import re
from array import array
from typing import NamedTuple

import numpy as np

from .._data.naming import Names
from .._data.rows import Indices
from ..graph import Graph
from .build import UNCHANGED
from .labels import rising_names
from .source import Source
from .table import Table

_KIND = re.compile(r"\s*%\s*(sym|asym|bip)(?:artite)?\b\s*(\w*)")
_COUNTS = re.compile(r"\s*%\s*([0-9]{1,18})\s+([0-9]{1,18})\s+([0-9]{1,18})\s*")
_EVENT = re.compile(
    r"\s*([0-9]{1,18})\s+([0-9]{1,18})\s+([+-]?1)(?:\.0*)?(?:\s+(-?[0-9]+\.?[0-9]*(?:[eE]\+?[0-9]+)?))?\s*"
)


class Declared(NamedTuple):
    """Counts are 0 where the file gives none."""

    is_konect: bool = False
    directed: bool = False
    dynamic: bool = False
    rows: int = 0
    size: int = 0


def read_header(source: Source, table: Table) -> Declared:
    if not table.comments or not (kind := _KIND.match(table.comments[0][1])):
        return Declared()
    if kind[1] == "bip":
        why = "its two columns number different sets of vertices, so equal numbers are not the same vertex"
        raise source.error(table.comments[0][0], f"this KONECT graph is bipartite: {why}")
    rows = size = 0
    if len(table.comments) > 1 and (counts := _COUNTS.fullmatch(table.comments[1][1])):
        rows, size = int(counts[1]), int(counts[2]) if counts[2] == counts[3] else 0
        source.check_size(size, rows, table.comments[1][0])
    return Declared(True, kind[1] == "asym", kind[2] == "dynamic", rows, size)


def check_rows(source: Source, declared: Declared, rows: int) -> None:
    if rows < declared.rows:
        cause = f"the file is truncated: it has {rows:,} of the {declared.rows:,} edges that it declares"
        raise source.error(source.line - 1, cause)


def with_isolated(declared: Declared, names: Names, renaming: Indices) -> tuple[Names, Indices]:
    """Adds the declared vertices that no row names, if the others are numbered from 1 as KONECT does."""
    if isinstance(names, tuple) or len(renaming) or len(names) >= declared.size:
        return names, renaming
    numbers = np.asarray(names)
    if np.any((numbers < 1) | (numbers > declared.size)):
        return names, renaming
    return range(1, declared.size + 1), (numbers - 1).astype(np.uint32)


def read_dynamic(source: Source, declared: Declared) -> Graph:
    """Each row adds (+1) or removes (-1) an edge at some time. The graph is the final state."""
    ends, added, times = array("q"), array("b"), array("d")
    while (text := source.read_line()) is not None:
        if event := _EVENT.fullmatch(text):
            ends.extend((int(event[1]), int(event[2])))
            added.append(event[3] != "-1")
            times.append(float(event[4] or 0))
        elif text.strip()[:1] not in ("", "%", "#"):
            cause = f"expected two vertices, +1 or -1, and a time, found {text.strip()[:40]!r}"
            raise source.error(source.line - 1, cause)
    check_rows(source, declared, len(added))
    numbers, places = np.unique(ends, return_inverse=True)
    pairs = places.astype(np.uint32).reshape(-1, 2)
    if not declared.directed:
        pairs.sort(axis=1)
    order = np.lexsort((np.array(times), pairs[:, 1], pairs[:, 0]))
    pairs, kept = pairs[order], np.array(added, bool)[order]
    kept[:-1] &= np.any(pairs[:-1] != pairs[1:], axis=1)  # only the last event of each pair counts
    source.builder.add(pairs[kept, 0], pairs[kept, 1])
    source.note(None, "this KONECT graph is dynamic; read its final state, without the removed edges")
    return source.builder.finish(*with_isolated(declared, rising_names(numbers), UNCHANGED))
