"""Runs a question that can be cut into pieces: the exact maximum searches and the total counts."""

import os
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, TypeAlias

from .._data.limits import Limits
from .._native import core
from ..graph import rows_of

if TYPE_CHECKING:
    from .._native._extension import Run
    from ..graph import Graph

Tally: TypeAlias = dict[str, Any]
"""What an engine has found, in the graph's own numbering.

A maximum search gives `clique` (an array), `value` and `bound` (integers) and `stats`; a count gives
`counts`, a dict from size to number.
"""

CheckpointPath: TypeAlias = str | os.PathLike[str]


@dataclass(slots=True)
class Question:
    """All that is needed to make an engine, here or in another process."""

    name: str
    """What is asked, as a checkpoint records it: the name of the public function."""
    graph: "Graph"
    factory: str
    """The name of the engine in the core, which is given the graph, `terms` and `tuning`."""
    terms: dict[str, Any] = field(default_factory=dict)
    """The arguments that change the answer: integers, and arrays of integers."""
    tuning: dict[str, Any] = field(default_factory=dict)
    """The arguments that change only the way to it."""
    finish: Callable[[dict[str, Any]], Tally] = dict
    """Turns the engine's own tally into a Tally. It must pickle."""
    enough: int | None = None
    """The value at which a maximum search stops early."""
    local: bool = False
    """Whether an engine needs only the vertices of its order, so that a worker can be spared the others."""

    def engine(self) -> "core.Engine":
        return core.Engine(self.factory, rows_of(self.graph), self.terms | self.tuning)


def solve(
    question: Question, limits: Limits, checkpoint: CheckpointPath | None = None, executor: object = None
) -> tuple[bool, Tally]:
    """Whether the search finished, and what it found."""
    if checkpoint is not None or executor is not None:
        from .pieces import solve_in_pieces

        return solve_in_pieces(question, limits, checkpoint, executor)

    def job(run: "Run") -> tuple[bool, Tally]:
        engine = question.engine()
        return engine.solve(run), question.finish(engine.tally())

    return limits.attempt(question.graph, job)
