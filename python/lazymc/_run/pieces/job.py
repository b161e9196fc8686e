"""What a worker is given once, and the slices that it then searches."""

import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from ..._native import core
from ..._native.requests import Best
from ..question import AnyQuestion, Tally
from .tallies import since, without_bound
from .work import Vertices, Work, is_empty, join, outline, take_broadest

if TYPE_CHECKING:
    from ..._native._extension import Run

SPLIT_YIELD = 24
"""The pieces that a splitting task tries to add."""
_MOMENT = 0.002


@dataclass(frozen=True)
class Task:
    work: Work
    floor: int
    seconds: float
    """How long to search, once the engine is built."""
    remaining: float
    """How long all of it may take."""
    split: bool
    """Whether to come back as soon as the work is broken up, for others to share."""


@dataclass(frozen=True)
class Outcome:
    """A task's whole effect. It has no other, so one that is run twice is still counted once."""

    found: tuple[Tally, ...]
    left: Work


def installed_version() -> str:
    return str(sys.modules["lazymc"].__version__)


def require_version(wanted: str, found: str, worker: str) -> None:
    if found != wanted:
        raise RuntimeError(
            f"{worker} has lazymc {found}, but this process has {wanted}; install the same on both"
        )


class Job:
    """A question and its order. Each thread that searches it borrows an engine, which is then kept."""

    def __init__(
        self, question: AnyQuestion, order: Vertices, names: Vertices | None, key: str, version: str
    ) -> None:
        self._question, self._order, self._names, self.key, self._version = (
            question,
            order,
            names,
            key,
            version,
        )
        self._idle: list[core.Engine] = []
        self._runs: set[Run] = set()
        self._closed = False

    @classmethod
    def of(cls, question: AnyQuestion, order: Vertices) -> "Job":
        """The job on only the order's vertices, if the question allows it."""
        names, kept = None, np.sort(order)
        if len(order) < question.rows.size and (request := question.request.within(kept)) is not None:
            names, order = kept, np.searchsorted(kept, order).astype(np.uint32)
            question = replace(question, rows=question.rows.induced(kept), request=request, terms={})
        return cls(question, order, names, f"lazymc-{os.urandom(8).hex()}", installed_version())

    def __reduce__(self) -> tuple[Any, ...]:
        return Job, (self._question, self._order, self._names, self.key, self._version)

    def search(self, task: Task) -> Outcome:
        require_version(self._version, installed_version(), "a worker")
        deadline = time.perf_counter() + task.remaining
        try:
            engine, fresh = self._idle.pop(), False
        except IndexError:
            engine, fresh = self._question.engine(), True
        engine.raise_floor(task.floor)
        before = self._tally(engine)
        if fresh:
            with self._run(1, deadline - time.perf_counter()) as run:
                ready = engine.adopt(run, self._order)
            # Only a bound from before any search is sure to speak of all the work, and not just this task's.
            set_up, before = since(before, self._tally(engine)), self._tally(engine)
            if not ready:
                return Outcome((set_up,), task.work)
        if task.split:
            work = self._split(engine, task.work, task.seconds, deadline)
        else:
            work = self._advance(engine, task.work, 1, task.seconds, deadline)
        found = without_bound(since(before, self._tally(engine)))
        self._idle.append(engine)
        return Outcome((set_up, found) if fresh else (found,), work)

    def close(self) -> None:
        """Ends the slices that are running in this process, and frees the engines."""
        self._closed = True
        for run in self._runs.copy():
            run.cancel()
        self._idle = []

    def _tally(self, engine: "core.Engine") -> Tally:
        """In the numbering of the whole graph."""
        tally: Tally = self._question.tally(engine)
        if self._names is not None and isinstance(tally, Best):
            return tally._replace(vertices=self._names[tally.vertices])
        return tally

    def _split(self, engine: "core.Engine", work: Work, seconds: float, deadline: float) -> Work:
        """Searches the broadest piece a moment at a time, until there are many more.

        A stop turns the search's path into pieces. The second thread is there to be idle, since an engine
        then breaks a whole run of branches off at once.
        """
        until, wanted = min(time.perf_counter() + seconds, deadline), len(work[1]) + SPLIT_YIELD
        while True:
            first, rest = take_broadest(work)
            work = join([rest, self._advance(engine, first, 2, _MOMENT, deadline)])
            if is_empty(work) or len(work[1]) >= wanted or time.perf_counter() >= until or self._closed:
                return work

    def _advance(
        self, engine: "core.Engine", work: Work, threads: int, seconds: float, deadline: float
    ) -> Work:
        """Searches for `seconds`, or for longer if that gets nothing done."""
        before = outline(work)
        while not is_empty(work) and not self._closed and (remaining := deadline - time.perf_counter()) > 0:
            with self._run(threads, min(seconds, remaining)) as run:
                work = engine.search(run, work)
            if outline(work) != before:
                break
            seconds *= 2
        return work

    @contextmanager
    def _run(self, threads: int, seconds: float) -> "Iterator[Run]":
        run = core.Run(threads, max(seconds, 0.0), None, eager=True)
        self._runs.add(run)
        if self._closed:
            run.cancel()
        try:
            yield run
        finally:
            self._runs.discard(run)
        if run.interruption is not None:
            raise run.interruption
