"""Puts a request to the core directly, for the choices that the public functions do not offer."""

from lazymc._data.limits import Limits
from lazymc._run.question import Question
from lazymc._run.solve import compute
from lazymc.graph import rows_of


def answer(graph, request, threads=None, time_limit=None):
    with Limits(threads, time_limit, False) as limits:
        return compute(rows_of(graph), request, limits)


def question_of(graph, request):
    """For its engine() and tally(engine)."""
    return Question("test", rows_of(graph), request)
