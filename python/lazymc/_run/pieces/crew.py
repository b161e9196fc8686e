"""The workers of a search: what `spread` needs of them, and how a plain Executor gives it."""

import time
from abc import ABC, abstractmethod
from collections.abc import Collection
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, CancelledError, Executor, Future, wait
from dataclasses import dataclass, replace
from typing import TypeAlias

from ..._data.threads import default_threads
from .job import Job, Outcome, Task

Ticket: TypeAlias = Future[Outcome]

_OVERDUE_SECONDS = 2.0  # past the end of a task's slice


class Crew(ABC):
    def check(self) -> None:  # noqa: B027
        """Raises if it is already plain that the workers cannot do a job."""

    @abstractmethod
    def start(self, job: Job) -> None: ...

    @abstractmethod
    def slots(self) -> int:
        """How many tasks can run at once just now. None can while the job is still on its way."""

    @abstractmethod
    def submit(self, task: Task) -> Ticket: ...

    def wait(self, tickets: Collection[Ticket], seconds: float) -> list[Ticket]:
        """Those that are done, as soon as any is."""
        wait(tickets, seconds, FIRST_COMPLETED)
        return [ticket for ticket in tickets if ticket.done()]

    def outcome(self, ticket: Ticket) -> Outcome | None:
        """None if the task was lost, and should be given out again."""
        return ticket.result()

    def clock(self) -> float:
        return time.perf_counter()

    @abstractmethod
    def close(self) -> None:
        """Frees what start took, even if it failed."""


@dataclass
class _Attempts:
    """The copies of one task that a pool was given. The first to end is the one that counts."""

    task: Task
    first_at: float
    last_at: float
    copies: list[Ticket]


class PoolCrew(Crew):
    """An Executor has no place to keep a job, so the job goes with every task.

    Nor does it tell whether a worker is frozen, so an overdue task is also given to a worker that is idle.
    """

    _job: Job | None = None

    def __init__(self, executor: Executor) -> None:
        self._executor = executor
        self._attempts: dict[Ticket, _Attempts] = {}
        self._outrun: list[Ticket] = []  # copies that no longer count, but still occupy a worker

    def start(self, job: Job) -> None:
        self._job = job

    def slots(self) -> int:
        return max(len(self._attempts) + self._idle_workers(), 1)

    def _idle_workers(self) -> int:
        # The interface does not tell its size: these are the names in the standard library and in mpi4py.
        sizes = (getattr(self._executor, name, None) for name in ("_max_workers", "num_workers"))
        size = next((size for size in sizes if isinstance(size, int) and size > 0), None) or default_threads()
        self._outrun = [copy for copy in self._outrun if not copy.done()]
        return size - len(self._outrun) - len(self._copies())

    def _copies(self) -> list[Ticket]:
        return [copy for attempts in self._attempts.values() for copy in attempts.copies]

    def submit(self, task: Task) -> Ticket:
        ticket = self._send(task)
        self._attempts[ticket] = _Attempts(task, self.clock(), self.clock(), [ticket])
        return ticket

    def _send(self, task: Task) -> Ticket:
        assert self._job is not None
        try:
            return self._executor.submit(_search_in_pool, self._job, task)
        except BrokenExecutor as error:
            raise _broken(error) from error

    def wait(self, tickets: Collection[Ticket], seconds: float) -> list[Ticket]:
        if not super().wait(self._copies(), seconds):
            self._repeat_overdue()
        return [ticket for ticket in tickets if any(copy.done() for copy in self._attempts[ticket].copies)]

    def _repeat_overdue(self) -> None:
        now = self.clock()
        for attempts in self._attempts.values():
            remaining = attempts.task.remaining - (now - attempts.first_at)
            is_overdue = now - attempts.last_at > attempts.task.seconds + _OVERDUE_SECONDS
            if is_overdue and remaining > 0 and self._idle_workers() > 0:
                attempts.copies.append(self._send(replace(attempts.task, remaining=remaining)))
                attempts.last_at = now

    def outcome(self, ticket: Ticket) -> Outcome:
        copies = self._attempts.pop(ticket).copies
        first = next(copy for copy in copies if copy.done())
        self._outrun += [copy for copy in copies if not copy.cancel()]
        try:
            return first.result()
        except (BrokenExecutor, CancelledError) as error:
            raise _broken(error) from error

    def close(self) -> None:
        for copy in self._copies():
            copy.cancel()
        if self._job is not None:
            self._job.close()
            _latest[:] = [job for job in _latest if job.key != self._job.key]


def _broken(error: Exception) -> Exception:
    kind = type(error) if isinstance(error, BrokenExecutor) else BrokenExecutor
    cause = str(error) or "a task was cancelled"
    return kind(f"the executor broke before the search ended; a checkpoint, if given, is saved ({cause})")


_latest: list[Job] = []
"""The last job that this process searched, so that a fresh copy of it finds its engines."""


def _search_in_pool(job: Job, task: Task) -> Outcome:
    job = next((known for known in _latest if known.key == job.key), job)
    _latest[:] = [job]
    return job.search(task)
