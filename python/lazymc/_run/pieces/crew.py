"""The workers of a search: what `spread` needs of them, and how a plain Executor gives it."""

import time
from abc import ABC, abstractmethod
from collections.abc import Collection
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, CancelledError, Executor, Future, wait
from typing import TypeAlias

from ..._data.threads import default_threads
from .job import Job, Outcome, Task

Ticket: TypeAlias = Future[Outcome]


class Crew(ABC):
    def check(self) -> None:  # noqa: B027
        """Raises if it is already plain that the workers cannot do a job."""

    @abstractmethod
    def start(self, job: Job) -> None: ...

    @abstractmethod
    def slots(self) -> int:
        """How many tasks can run at once just now: at least one."""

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


class PoolCrew(Crew):
    """An Executor has no place to keep a job, so the job goes with every task."""

    _job: Job | None = None

    def __init__(self, executor: Executor) -> None:
        self._executor = executor

    def start(self, job: Job) -> None:
        self._job = job

    def slots(self) -> int:
        # The interface does not tell its size: these are the names in the standard library and in mpi4py.
        sizes = (getattr(self._executor, name, None) for name in ("_max_workers", "num_workers"))
        return next((size for size in sizes if isinstance(size, int) and size > 0), default_threads())

    def submit(self, task: Task) -> Ticket:
        assert self._job is not None
        try:
            return self._executor.submit(_search_in_pool, self._job, task)
        except BrokenExecutor as error:
            raise _broken(error) from error

    def outcome(self, ticket: Ticket) -> Outcome:
        try:
            return ticket.result()
        except (BrokenExecutor, CancelledError) as error:
            raise _broken(error) from error

    def close(self) -> None:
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
