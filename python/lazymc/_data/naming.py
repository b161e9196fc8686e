"""The user's labels for the vertices, and the way between them and indices."""

from bisect import bisect_left
from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .rows import Indices

Label: TypeAlias = Any
"""A vertex as the user knows it: any hashable value."""
Names: TypeAlias = range | NDArray[np.int64] | Sequence[Hashable]
"""The label of each vertex. A range or an array rises."""


class Naming:
    def __init__(self, names: Names) -> None:
        self.names = names

    @cached_property
    def labels(self) -> tuple[Label, ...]:
        return tuple(self.names.tolist() if isinstance(self.names, np.ndarray) else self.names)

    @cached_property
    def _places(self) -> dict[Hashable, int]:
        return {name: place for place, name in enumerate(self.names)}

    def labels_of(self, indices: Sequence[int] | NDArray[Any]) -> tuple[Label, ...]:
        names = self.names
        if isinstance(names, np.ndarray):
            return tuple(names[np.asarray(indices, np.int64)].tolist())
        if not isinstance(indices, np.ndarray):
            return tuple(map(names.__getitem__, indices))
        if isinstance(names, range):
            return tuple((indices.astype(np.int64) + names.start).tolist())
        return tuple(map(names.__getitem__, indices.tolist()))

    def index_of(self, label: Label) -> int | None:
        names = self.names
        if isinstance(names, range | np.ndarray):
            try:
                number = int(label)
            except (TypeError, ValueError, OverflowError):
                return None
            place = bisect_left(names, number, key=int)
            return place if number == label and place < len(names) and int(names[place]) == number else None
        try:
            return self._places.get(label)
        except TypeError:
            return None

    def indices_of(self, labels: Iterable[Label]) -> Indices:
        places = [(label, self.index_of(label)) for label in labels]
        if unknown := [label for label, place in places if place is None]:
            more = f" and {len(unknown) - 5} more" if len(unknown) > 5 else ""
            raise ValueError(f"the graph has no vertex {', '.join(map(repr, unknown[:5]))}{more}")
        return np.array([place for _, place in places], np.uint32)
