"""A Dask cluster as a crew. The job is a worker plugin, which Dask gives once to each worker, old or new."""

import asyncio
import math
from concurrent.futures import CancelledError
from contextlib import suppress
from typing import Any

from distributed import KilledWorker, SchedulerPlugin, WorkerPlugin, get_worker

from .crew import Crew, Ticket
from .job import Job, Outcome, Task, installed_version, require_version

_REPLY_SECONDS = 5
_RECOUNT_SECONDS = 0.5
_MOST_LOSSES = 5  # for each slot, with no task finished in between


class _Holder(WorkerPlugin):
    def __init__(self, job: Job) -> None:
        self.job = job

    def teardown(self, worker: object) -> None:
        self.job.close()


class _Sweeper(SchedulerPlugin):
    """Takes the job off the cluster if its client is killed."""

    def __init__(self, client: str, key: str) -> None:
        self._client, self._key = client, key

    def remove_client(self, scheduler: Any, client: str) -> None:
        if client == self._client:
            scheduler.remove_plugin(self._key)
            if self._key in scheduler.worker_plugins:
                scheduler.loop.add_callback(scheduler.unregister_worker_plugin, None, self._key)


def lazymc_slice(key: str, task: Task) -> Outcome | None:
    holder = get_worker().plugins.get(key)
    return holder.job.search(task) if isinstance(holder, _Holder) else None


async def _result(future: Any) -> Any:
    return await future


class DaskCrew(Crew):
    def __init__(self, client: Any) -> None:
        if client.asynchronous:
            raise TypeError("executor must be a blocking Dask Client, not an asynchronous one")
        self._client = client
        self._key: str | None = None
        self._slots, self._counted_at, self._losses = 1, -math.inf, 0

    def check(self) -> None:
        self._require_scheduler()
        try:
            self._ask(self._client.scheduler.ncores)
        except OSError as error:
            raise ConnectionError(f"the Dask scheduler does not answer: {error!r}") from None
        for address, version in self._client.run(installed_version, on_error="return").items():
            if isinstance(version, str):
                require_version(installed_version(), version, f"the Dask worker at {address}")
            elif not isinstance(version, OSError):  # which means only that the worker has just left
                raise RuntimeError(f"the Dask worker at {address} cannot load this lazymc: {version!r}")

    def start(self, job: Job) -> None:
        self._key = job.key
        try:
            self._client.register_plugin(_Sweeper(self._client.id, job.key), name=job.key)
        except (ImportError, AttributeError) as error:
            raise RuntimeError(f"the Dask scheduler cannot load this lazymc: {error!r}") from None
        with suppress(OSError):  # a worker left meanwhile; the others still get the job
            self._client.register_plugin(_Holder(job), name=job.key)

    def slots(self) -> int:
        self._require_scheduler()
        if self.clock() - self._counted_at >= _RECOUNT_SECONDS:
            with suppress(OSError):
                self._slots = max(sum(self._ask(self._client.scheduler.ncores).values()), 1)
            self._counted_at = self.clock()
        return self._slots

    def submit(self, task: Task) -> Ticket:
        self._require_scheduler()
        future = self._client.submit(lazymc_slice, self._key, task, pure=False)
        return asyncio.run_coroutine_threadsafe(_result(future), self._client.loop.asyncio_loop)

    def outcome(self, ticket: Ticket) -> Outcome | None:
        outcome, cause = None, "they do not hold its graph"
        try:
            outcome = ticket.result()
        except (KilledWorker, CancelledError) as error:
            cause = repr(error)
        self._losses = self._losses + 1 if outcome is None else 0
        if self._losses > _MOST_LOSSES * self._slots:
            raise RuntimeError(f"the Dask workers keep losing the search's tasks: {cause}")
        return outcome

    def close(self) -> None:
        if self._key is None or self._client.status != "running":
            return
        scheduler = self._client.scheduler
        with suppress(OSError, ValueError):  # what is left goes when the client does
            self._ask(scheduler.unregister_worker_plugin, name=self._key)
            self._ask(scheduler.unregister_scheduler_plugin, name=self._key)

    def _ask(self, request: Any, **arguments: object) -> Any:
        return self._client.sync(request, callback_timeout=_REPLY_SECONDS, **arguments)

    def _require_scheduler(self) -> None:
        if self._client.status != "running":
            raise ConnectionError(f"the Dask client has no scheduler: its status is {self._client.status!r}")
