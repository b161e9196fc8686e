"""The typed boundary: a request goes to the core, and an answer comes back.

A request is a frozen dataclass with the name and fields of a struct in cpp/include/lazymc/front. It stands
beside the function that makes it, and its base class here says how the core can run it.
"""

from collections.abc import Callable
from typing import Any, ClassVar, Generic, NamedTuple, Self, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from . import core

Vertices: TypeAlias = NDArray[np.uint32]

NO_VERTICES: Vertices = np.empty(0, np.uint32)
UNBOUNDED = 2**63 - 1


class Best(NamedTuple):
    """What a maximum search has found."""

    vertices: Vertices
    value: int
    """Their number, or their weight."""
    upper_bound: int
    stats: dict[str, float]
    """The fields of lazymc.results.Statistics that the core counts."""


class Counts(NamedTuple):
    by_size: list[int]
    """Zero at sizes that were not asked for, and past the end."""
    steps: int = 0
    """The nodes of the search tree, where the search counts them."""

    def nonzero(self) -> dict[int, int]:
        return {size: count for size, count in enumerate(self.by_size) if count}


class VertexNumbers(NamedTuple):
    by_vertex: Vertices


Answer = TypeVar("Answer")


class _Answered(Generic[Answer]):
    answer_type: ClassVar[Callable[..., Any]]

    def __init_subclass__(cls, answer: Callable[..., Answer] | None = None) -> None:
        super().__init_subclass__()
        if answer is not None:
            cls.answer_type = answer

    def read(self, fields: dict[str, Any]) -> Answer:
        """The answer that has these fields."""
        answer: Answer = type(self).answer_type(**fields)
        return answer


class Computation(_Answered[Answer]):
    """A request that is answered in one go."""

    def compute(self, run: core.Run, rows: "core.RowsLike") -> Answer | None:
        """None if the run was stopped and there is no partial answer."""
        fields = core.compute(run, rows, self)
        return None if fields is None else self.read(fields)


class Search(_Answered[Answer]):
    """A request whose work can be cut into pieces, by a core.Engine."""

    speaks_of_order_alone: ClassVar[bool] = False
    """Whether its pieces leave out what the plan has settled, and so need an order of the same vertices."""

    def compute(self, run: core.Run, rows: "core.RowsLike") -> Answer | None:
        """As Computation.compute."""
        fields = core.Engine(rows, self).solve(run)
        return None if fields is None else self.read(fields)

    def within(self, vertices: Vertices) -> Self | None:
        """The same request on the subgraph of these rising vertices, which hold its plan's order.

        None if the search needs the other vertices too. Otherwise a cluster's workers are spared them.
        """
        return None


class Listing:
    """A request whose cliques go to a stream."""
