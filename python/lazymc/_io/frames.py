"""A data frame of pandas, Polars, Arrow or the like, seen through Narwhals as edges or as a matrix."""

from importlib import import_module
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .records import SAMPLE_ROWS, Ends, as_cell, as_scores, coded, missing_end, whole_numbers
from .titles import end_columns


def is_frame(thing: object) -> bool:
    kind = type(thing)  # a lazy frame computes its columns when asked for them
    return hasattr(kind, "columns") or (hasattr(kind, "__arrow_c_stream__") and hasattr(kind, "schema"))


class Frame:
    def __init__(self, native: Any) -> None:
        import narwhals.stable.v2 as narwhals

        self._narwhals: Any = narwhals
        self._column_axis: Any = native.columns if hasattr(native, "set_axis") else None
        if self._column_axis is not None:  # pandas lets any object, even twice, be a title
            native = native.set_axis([str(place) for place in range(native.shape[1])], axis=1)
        frame: Any = narwhals.from_native(native, pass_through=True)
        if frame is native and hasattr(native, "__arrow_c_stream__"):
            frame = narwhals.from_native(import_module("pyarrow").table(native))
        if not isinstance(frame, narwhals.DataFrame | narwhals.LazyFrame):
            raise TypeError(f"{type(native).__name__} is no data frame that lazymc knows: pass an array")
        self._frame: Any = frame.collect() if isinstance(frame, narwhals.LazyFrame) else frame
        self._keys: list[str] = self._frame.columns
        self.labels: list[Any] = self._keys if self._column_axis is None else self._column_axis.tolist()
        """The titles as the objects that they are."""
        self.titles: list[str] | None = list(map(str, self.labels))
        self.height, self.width = len(self._frame), len(self._keys)

    def _column(self, place: int) -> Any:
        return self._frame.get_column(self._keys[place])

    def _is_numeric(self, column: Any) -> bool:
        return bool(column.dtype.is_numeric() or column.dtype == self._narwhals.Boolean)

    def sample(self) -> list[list[str]]:
        heads = [self._column(place).head(SAMPLE_ROWS).to_list() for place in range(self.width)]
        return [list(map(as_cell, row)) for row in zip(*heads, strict=True)]

    def ends(self, place: int) -> Ends:
        narwhals, column = self._narwhals, self._column(place)
        if column.null_count():
            raise missing_end(column.is_null().arg_true().item(0))
        if column.dtype.is_float() or column.dtype.is_integer():
            numbers = whole_numbers(column.to_numpy())
            return Ends(numbers) if numbers.dtype.kind in "iu" else coded(column.to_list())
        if column.dtype not in (narwhals.String, narwhals.Categorical, narwhals.Enum):
            return coded(column.to_list())
        if hasattr(native := column.to_native(), "factorize"):  # Narwhals would take pandas through a join
            codes, distinct = native.factorize()
            return Ends(codes, distinct.tolist())
        values = column.unique(maintain_order=True).to_list()
        try:
            codes = column.replace_strict(values, range(len(values)), return_dtype=narwhals.UInt32)
        except NotImplementedError:  # Arrow cannot yet look up its string views
            return coded(column.to_list())
        return Ends(codes.to_numpy(), values)

    def scores(self, place: int) -> NDArray[Any]:
        column = self._column(place)
        if not self._is_numeric(column):
            return as_scores(column.to_list())
        if column.dtype.is_float() or not column.null_count():
            values: NDArray[Any] = column.to_numpy()
            if values.dtype.kind in "biuf":
                return values
        return np.asarray(column.cast(self._narwhals.Float64).to_numpy(), np.float64)

    def _names_column(self) -> int | None:
        """The place of the only column that holds no numbers, or of the index that Arrow made a column."""
        places = [at for at, key in enumerate(self._keys) if key == "__index_level_0__"]
        places = places or [at for at in range(self.width) if not self._is_numeric(self._column(at))]
        return places[0] if len(places) == 1 and self.width > 1 and self._has_default_index() else None

    def _has_default_index(self) -> bool:
        index = self._narwhals.maybe_get_index(self._frame)
        return index is None or (
            hasattr(index, "step") and index.name is None and _is_counting(index.tolist())
        )

    def axes(self) -> tuple[list[Any] | None, list[Any] | None, list[int]]:
        """As a matrix: the names of its rows and of its columns, or None, and the places of the latter."""
        side = self._names_column()
        places = [at for at in range(self.width) if at != side]
        top: list[Any] | None = [self.labels[at] for at in places]
        if hasattr(self._column_axis, "step") and _is_counting(top) and self._column_axis.name is None:
            top = None
        if side is not None:
            return self._column(side).to_list(), top, places
        beside = None if self._has_default_index() else self._narwhals.maybe_get_index(self._frame).tolist()
        return beside, top, places

    def cells(self, places: list[int]) -> NDArray[Any]:
        """Missing values become NaN."""
        part = self._frame if len(places) == self.width else self._frame[:, places]
        cells: NDArray[Any] = part.to_numpy() if places else np.zeros((self.height, 0))
        if cells.dtype.kind in "biufc":
            return cells
        try:
            return np.column_stack([self.scores(place) for place in places])
        except ValueError as error:
            raise TypeError(f"an adjacency matrix must hold numbers or booleans: {error}") from None

    def is_matrix(self) -> bool:
        """Whether it scores every pair of its columns, rather than listing edges."""
        if self.width < 2:
            return False
        if self._is_cross_table():
            return True
        if self.height not in (self.width, self.width - 1):
            return False
        beside, top, places = self.axes()
        if len(places) != self.height or not all(self._is_numeric(self._column(at)) for at in places):
            return False
        if beside is not None and top is not None and set(map(str, beside)) == set(map(str, top)):
            return True
        if len(places) != self.width or self.width < 3:
            return False
        cells = self.cells(places)
        return bool(
            np.allclose(cells, cells.T, 1e-12, 0, equal_nan=True) or np.all((cells == 0) | (cells == 1))
        )

    def _is_cross_table(self) -> bool:
        """Whether it holds only numbers, between axes that are both titled or that share a name."""
        index = self._narwhals.maybe_get_index(self._frame)
        if index is None or self._has_default_index() or index.nlevels > 1:
            return False
        if not all(self._is_numeric(self._column(at)) for at in range(self.width)):
            return False
        names = [label for label in self.labels if isinstance(label, str)]
        are_titled = index.name is not None and self._column_axis.name is not None
        return (are_titled and not end_columns(names)) or bool(names and index.isin(names).any())

    def with_index(self) -> "Frame | None":
        """The frame with pandas' index as its first columns, if that may hold ends, as after a groupby."""
        index = self._narwhals.maybe_get_index(self._frame)
        if index is None or (index.nlevels == 1 and (index.name is None or index.is_unique)):
            return None
        if (
            index.nlevels > 1
            and index.names[-1] is None
            and index.levels[-1].dtype.kind in "iu"
            and self.width > 1
        ):
            return None  # the keys and row numbers of frames that were joined
        titles = [f"level_{at}" if name is None else name for at, name in enumerate(index.names)]
        unnamed = self._frame.to_native().rename_axis([None] * index.nlevels)
        return Frame(unnamed.reset_index().set_axis([*titles, *self.labels], axis=1))


def _is_counting(labels: list[Any] | None) -> bool:
    return labels is not None and labels == list(range(len(labels)))
