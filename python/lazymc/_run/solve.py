"""Runs a request under a call's limits: whole or, given a checkpoint or an executor, in pieces."""

from typing import TypeVar, cast

from .._data.limits import Limits
from .._data.rows import Rows
from .._native import core
from .._native.requests import Best, Computation, Search
from .question import CheckpointPath, Found, Question

Answer = TypeVar("Answer")

# A graph this small and sparse is likely to be easy. It first gets a moment on the calling thread, which
# spares starting another.
_SMALL_GRAPH = 20_000
_EDGES_PER_VERTEX = 25
_MOMENT = 0.003


def compute(rows: Rows, request: Computation[Answer] | Search[Answer], limits: Limits) -> Answer:
    """Raises TimeoutError if the search was stopped and has no partial answer."""
    if rows.size + rows.num_edges <= _SMALL_GRAPH and rows.num_edges <= _EDGES_PER_VERTEX * rows.size:
        moment = core.Run(0, min(_MOMENT, limits.remaining), None)
        answer = request.compute(moment, rows)
        if answer is not None and not (isinstance(answer, Best) and moment.stopped):
            return answer
    if (answer := request.compute(limits.run(), rows)) is None:
        raise limits.timeout()
    return answer


def solve(
    question: Question[Found],
    limits: Limits,
    checkpoint: CheckpointPath | None = None,
    executor: object = None,
) -> Found:
    """A maximum search that is stopped gives its best. A count raises TimeoutError."""
    if checkpoint is None and executor is None:
        return compute(question.rows, question.request, limits)
    from .pieces import solve_in_pieces

    finished, tally = solve_in_pieces(question, limits, checkpoint, executor)
    if not finished and not isinstance(tally, Best):
        raise limits.timeout()
    return cast(Found, tally)
