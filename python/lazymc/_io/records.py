"""An array, or any rows of Python objects, as a table of edges. frames.py offers the same for data frames."""

import math
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

SAMPLE_ROWS = 1000
"""How many rows the columns are judged by."""


class Ends(NamedTuple):
    """One end of every edge: the label itself in `codes` or, if there are `values`, its place among them."""

    codes: NDArray[Any]
    values: list[Any] | None = None


def is_missing(value: Any) -> bool:
    """None, NaN, NaT, pd.NA and a masked entry. All but the first differ from themselves, or cannot tell."""
    try:
        return value is None or bool(value != value) or type(value).__name__ == "MaskedConstant"
    except TypeError:
        return True


def missing_end(row: int, value: object = None) -> ValueError:
    shown = (
        "a missing value"
        if value is None
        else f"a missing value ({'NaN' if isinstance(value, float) else value})"
    )
    return ValueError(f"the edge in row {row} (counting from 0) ends at {shown}, which is no vertex")


def as_cell(value: Any) -> str:
    """A value as it would stand in a file."""
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return "" if not isinstance(value, str | np.ndarray) and is_missing(value) else str(value)


def whole_numbers(array: NDArray[Any]) -> NDArray[Any]:
    """An array of ends, with a row for each edge, as integers if it holds floats."""
    if array.dtype.kind != "f":
        return array
    if len(missing := np.isnan(array).nonzero()[0]):
        raise missing_end(int(missing[0]), math.nan)
    if not np.all((np.abs(array) <= 2.0**53) & (array == np.floor(array))):
        raise ValueError("an array of edges must hold whole numbers; pass a list for other labels")
    return array.astype(np.int64)


def unmasked(array: NDArray[Any]) -> NDArray[Any]:
    """An array of ends as a plain one."""
    if (
        hasattr(array, "mask")
        and not array.dtype.names
        and len(rows := np.ma.getmaskarray(array).nonzero()[0])
    ):
        raise missing_end(int(rows[0]), "masked")
    return array if array.dtype.names else np.asarray(array)


def as_scores(values: Iterable[Any]) -> NDArray[np.float64]:
    """Missing values become NaN. NetworkX gives an edge's attributes as a dict."""
    scores = []
    for row, value in enumerate(values):
        score: Any = value.get("weight") if isinstance(value, dict) else value
        try:
            scores.append(math.nan if is_missing(score) else float(score))
        except (TypeError, ValueError):
            raise ValueError(
                f"the score in row {row} (counting from 0) is {value!r:.60}, not a number"
            ) from None
    return np.array(scores, np.float64)


class Records:
    def __init__(self, rows: Iterable[Any]) -> None:
        self.titles: list[str] | None = None
        self.labels: list[Any] = []
        self._columns: list[Any]
        if isinstance(rows, np.ndarray) and rows.dtype.names:
            self.titles = list(rows.dtype.names)
            self._columns = [rows[title] for title in self.titles]
        elif isinstance(rows, np.ndarray) and rows.ndim == 2:
            self._columns = list((np.asarray(rows) if isinstance(rows, np.matrix) else rows).T)
        else:
            listed = list(rows)
            for at, row in enumerate(listed):
                if (
                    isinstance(row, str | bytes | dict)
                    or not hasattr(row, "__len__")
                    or len(row) != len(listed[0])
                ):
                    raise ValueError(
                        f"each edge must be a row as long as the first, but row {at} is {row!r:.80}"
                    )
            self.titles = list(getattr(listed[0], "_fields", ())) or None if listed else None
            self._columns = [np.fromiter(column, object, len(listed)) for column in zip(*listed, strict=True)]
        self.width = len(self._columns)
        self.height = len(self._columns[0]) if self._columns else 0

    def sample(self) -> list[list[str]]:
        heads = [column[:SAMPLE_ROWS].tolist() for column in self._columns]
        return [
            [as_cell(value.get("weight") if isinstance(value, dict) else value) for value in row]
            for row in zip(*heads, strict=True)
        ]

    def ends(self, place: int) -> Ends:
        column = whole_numbers(unmasked(self._columns[place]))
        return Ends(column) if column.dtype.kind in "iu" else coded(column.tolist())

    def scores(self, place: int) -> NDArray[Any]:
        column = self._columns[place]
        is_plain = column.dtype.kind in "biufc" and not hasattr(column, "mask")
        return np.asarray(column) if is_plain else as_scores(column.tolist())


def coded(labels: list[Any]) -> Ends:
    places: dict[Any, int] = {}
    codes = np.array([places.setdefault(label, len(places)) for label in labels], np.uint32)
    for label, place in places.items():
        if is_missing(label):
            raise missing_end(int(np.argmax(codes == place)), label)
    return Ends(codes, list(places))
