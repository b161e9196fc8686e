"""Graphs from matrices in memory: dense, sparse, or a data frame with names on its axes."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._data.naming import Names
from ..graph import Graph, recounted
from .build import MAX_VERTICES, Builder
from .choices import checked
from .errors import NOT_SQUARE, STORED_ZEROS, warn
from .frames import Frame, is_frame
from .labels import plain_labels
from .records import is_missing
from .scores import COMPLEX, UNSCORED, Note, doubt_fractions, kept_pairs

_BLOCK = 1 << 20


def from_adjacency(matrix: Any, labels: object = False, threshold: object = None) -> Graph:
    least = checked(threshold=threshold).threshold
    if labels not in (True, False):
        raise TypeError(f"labels must be True or False, not {labels!r:.60}")
    if is_frame(matrix):
        return from_named_matrix(Frame(matrix), bool(labels), least, warn)
    if not hasattr(matrix, "tocoo") and not hasattr(matrix, "filled"):
        matrix = np.asarray(matrix)
        matrix = matrix.reshape(0, 0) if matrix.shape == (0,) else matrix
    return add_matrix(Builder(), matrix, range(_check_square(matrix.shape)), least, warn)


def add_matrix(builder: Builder, matrix: Any, names: Names, threshold: float | None, note: Note) -> Graph:
    """The graph of a square array or sparse matrix."""
    if hasattr(matrix, "tocoo"):
        values = _add_sparse(builder, matrix, threshold, note)
        graph = builder.finish(names)
        if threshold is None:
            doubt_fractions(graph, lambda: _has_fractions(values), note)
        return graph
    places = np.arange(len(names))
    return _from_dense(builder, matrix, places, places, names, threshold, note)


def from_named_matrix(frame: Frame, labels: bool, threshold: float | None, note: Note) -> Graph:
    """A row and a column are the same vertex if they have the same name. The rows give the order."""
    beside, top, places = frame.axes()
    cells = frame.cells(places)
    # An axis that merely counts has no names, unless the other holds the same numbers in another order.
    if beside is None or top is None:
        size, named = _check_square(cells.shape), beside or top
        counting = list(range(size))
        other = counting if named is None or set(named) == set(counting) else named
        beside, top = (other if beside is None else beside), (other if top is None else top)
    elif set(map(str, top)) != set(top) | set(beside) and any(
        isinstance(name, str) for name in (*top[:1], *beside[:1])
    ):
        by_text = {
            str(name): name for name in beside
        }  # read from CSV, the titles are text and the index is not
        top = [by_text.get(str(name), name) for name in top]
    if beside == top and not labels:
        return add_matrix(Builder(), cells, range(len(beside)), threshold, note)
    for axis, names in ("rows", beside), ("columns", top):
        if any(map(is_missing, names)):
            raise ValueError(f"one of the {axis} has a missing value for its name, which is no vertex")
        if len(set(names)) < len(names):
            repeated = next(name for at, name in enumerate(names) if name in names[:at])
            raise ValueError(f"two {axis} have the name {repeated!r}, so the names cannot be matched")
    vertices = {name: place for place, name in enumerate(dict.fromkeys([*beside, *top]))}
    if not labels and not len(vertices) == len(beside) == len(top):
        shared = set(beside) & set(top)
        odd = next(name for name in vertices if name not in shared)
        raise ValueError(
            f"the rows and the columns name different vertices ({odd!r} is on one axis only): "
            "pass labels=True to match them by name"
        )
    rows, columns = (np.array([vertices[name] for name in axis], np.uint32) for axis in (beside, top))
    found = plain_labels(vertices) if labels else range(len(vertices))
    return _from_dense(Builder(), cells, rows, columns, found, threshold, note)


def _check_square(shape: tuple[int, ...]) -> int:
    if len(shape) != 2:
        raise ValueError(f"an adjacency matrix must be square, with two dimensions, not {len(shape)}")
    if shape[0] != shape[1]:
        raise ValueError(NOT_SQUARE.format(*shape))
    if shape[0] > MAX_VERTICES:
        raise ValueError(f"{shape[0]:,} vertices are more than the limit of {MAX_VERTICES:,}")
    return shape[0]


def _has_fractions(values: NDArray[Any]) -> bool:
    return values.dtype.kind == "f" and bool(np.any(values % 1 > 0))


def _add_sparse(builder: Builder, matrix: Any, threshold: float | None, note: Note) -> NDArray[Any]:
    """Returns the values that are stored."""
    entries = matrix.tocoo(copy=threshold is not None)
    if threshold is not None:
        entries.sum_duplicates()
    tails, heads, values = entries.row, entries.col, np.asarray(entries.data)
    if getattr(matrix, "format", None) == "dia" or getattr(matrix, "blocksize", (1, 1)) != (1, 1):
        real = values != 0  # zeros fill out the blocks and the diagonals
        tails, heads, values = tails[real], heads[real], values[real]
    if (
        kept := None if threshold is None else kept_pairs(values, tails == heads, threshold, note)
    ) is not None:
        tails, heads = tails[kept], heads[kept]
    elif count := np.count_nonzero((values == 0) & (tails != heads)):
        note(STORED_ZEROS.format(count) + " (eliminate_zeros() removes them)")
    builder.add(tails, heads)
    return values


def _from_dense(
    builder: Builder,
    matrix: Any,
    rows: NDArray[Any],
    columns: NDArray[Any],
    names: Names,
    threshold: float | None,
    note: Note,
) -> Graph:
    """`rows` and `columns` give the vertex of each. A masked cell is no edge."""
    cells = np.asarray(matrix)
    if cells.dtype.kind not in "biufc":
        raise TypeError(f"an adjacency matrix must hold numbers or booleans, not {cells.dtype}")
    if cells.dtype.kind == "c" and threshold is not None:
        raise ValueError(COMPLEX)
    step, unscored = max(_BLOCK // max(len(columns), 1), 1), 0
    for first in range(0, len(rows), step):
        part = slice(first, first + step)
        block = (
            np.where(np.ma.getmaskarray(matrix[part]), 0, cells[part])
            if hasattr(matrix, "mask")
            else cells[part]
        )
        if cells.dtype.kind in "fc":
            unscored += int(np.count_nonzero(np.isnan(block) & (rows[part, None] != columns)))
        if unscored and threshold is None:
            raise ValueError("the matrix holds NaN, which is neither an edge nor the lack of one")
        kept = block if threshold is None else block >= threshold
        if hasattr(matrix, "mask"):
            kept = np.logical_and(kept, ~np.ma.getmaskarray(matrix[part]))
        tails, heads = kept.nonzero()
        builder.add(rows[part][tails], columns[heads])
    graph = recounted(
        builder.finish(names), repeats=0
    )  # a dense matrix cannot repeat an edge, only mirror it
    if unscored:
        note(UNSCORED.format(unscored))
    if threshold is None:
        doubt_fractions(graph, lambda: _has_fractions(cells), note)
    return graph
