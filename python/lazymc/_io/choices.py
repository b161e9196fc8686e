"""What a user may say about how a table or a matrix is read."""

import math
from collections.abc import Iterable, Mapping, Set
from numbers import Integral, Real
from typing import NamedTuple, TypeAlias

Wanted: TypeAlias = tuple[int | str, ...]
"""The user's columns, by position from 0 or by title: the two ends, and perhaps the score."""


class Choices(NamedTuple):
    header: bool | None = None
    columns: Wanted | None = None
    threshold: float | None = None
    labels: str | None = None


def checked(
    header: object = None, columns: object = None, threshold: object = None, labels: object = None
) -> Choices:
    if header not in (None, True, False):
        raise TypeError(f"header must be True, False or None, not {header!r}")
    if not isinstance(labels, str | None):
        raise TypeError(f"labels must be the name of a vertex attribute, not {labels!r:.60}")
    return Choices(None if header is None else bool(header), _columns(columns), _threshold(threshold), labels)


def _columns(columns: object) -> Wanted | None:
    if columns is None:
        return None
    if isinstance(columns, str | bytes | Set | Mapping) or not isinstance(columns, Iterable):
        raise TypeError(f"columns must be a sequence such as ('from', 'to') or (0, 1), not {columns!r:.60}")
    wanted: list[int | str] = []
    for column in columns:
        if isinstance(column, bool) or not isinstance(column, str | Integral):
            raise TypeError(f"each of columns must be a title or a position, not {column!r:.60}")
        if not isinstance(column, str) and int(column) < 0:
            raise ValueError(f"positions in columns count from 0, so none is {column}")
        wanted.append(str(column) if isinstance(column, str) else int(column))
    if len(wanted) not in (2, 3):
        raise ValueError(f"columns must give the two ends and perhaps a score, not {len(wanted)} columns")
    return tuple(wanted)


def _threshold(threshold: object) -> float | None:
    if threshold is None:
        return None
    if isinstance(threshold, bool) or not isinstance(threshold, Real):
        raise TypeError(f"threshold must be a number, not {threshold!r:.60}")
    if not math.isfinite(threshold):
        raise ValueError(f"threshold must be finite, not {threshold}")
    return float(threshold)
