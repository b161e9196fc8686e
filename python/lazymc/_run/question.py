"""A search that can be cut into pieces: the exact maximum searches and the total counts."""

import os
from dataclasses import dataclass, field
from typing import Any, Generic, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from .._data.rows import Rows
from .._native import core
from .._native.requests import Best, Counts, Search

Tally: TypeAlias = Best | Counts
"""What a search has found so far, in the graph's own numbering."""
Found = TypeVar("Found", bound=Tally)
CheckpointPath: TypeAlias = str | os.PathLike[str]


@dataclass(slots=True)
class Question(Generic[Found]):
    """All that is needed to make an engine, here or in another process."""

    name: str
    """What is asked, as a checkpoint records it: the name of the public function."""
    rows: Rows
    request: Search[Found]
    terms: dict[str, int | NDArray[np.int64]] = field(default_factory=dict)
    """The parts of the request that change the answer, not only the way to it. A checkpoint records them."""
    enough: int | None = None
    """The value at which a maximum search stops early."""

    def engine(self) -> core.Engine:
        return core.Engine(self.rows, self.request)

    def tally(self, engine: core.Engine) -> Found:
        return self.request.read(engine.answer())


AnyQuestion: TypeAlias = Question[Any]
