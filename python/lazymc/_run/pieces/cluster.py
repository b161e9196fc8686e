"""A Dask cluster as a crew. The job is a worker plugin, which Dask gives once to each worker, old or new.

A worker may join at any time, and Dask gives it the plugin and tasks before anyone can ask what it has
installed. So neither needs lazymc to be unpickled, and a task first tests the worker that it finds itself on.
"""

import asyncio
import math
import pickle
import threading
import warnings
from collections.abc import Callable
from concurrent.futures import CancelledError
from contextlib import suppress
from typing import Any, cast

from distributed import KilledWorker, SchedulerPlugin, WorkerPlugin

from .crew import Crew, Ticket
from .demand import Demand
from .job import Job, Outcome, Task, installed_version, require_version

_REPLY_SECONDS = 5
_RECOUNT_SECONDS = 0.5
_MOST_LOSSES = 5  # for each slot, with no task finished in between
_unpacking = threading.Lock()


class _Sweeper(SchedulerPlugin):
    """Takes the job off the cluster if its client is killed."""

    def __init__(self, client: str, key: str) -> None:
        self._client, self._key = client, key

    def remove_client(self, scheduler: Any, client: str) -> None:
        if client == self._client:
            scheduler.remove_plugin(self._key)
            if self._key in scheduler.worker_plugins:
                scheduler.loop.add_callback(scheduler.unregister_worker_plugin, None, self._key)


def search_on(worker: Any, key: str, task: bytes) -> Outcome | None:
    """None if the worker does not hold the job."""
    with _unpacking:
        if (holder := worker.plugins.get(key)) is None:
            return None
        if isinstance(holder.job, bytes):
            holder.job = pickle.loads(holder.job)
            holder.teardown = lambda worker: holder.job.close()
    job: Job = holder.job
    return job.search(pickle.loads(task))


def _portable_slice() -> Callable[[str, bytes], object]:
    """A function that is pickled with its code, as local ones are, and so runs even where lazymc is not."""
    module, wanted = __name__, installed_version()

    def lazymc_slice(key: str, task: bytes) -> object:
        """What search_on returns, or else the worker's address and what is wrong with it."""
        from importlib import import_module

        worker = import_module("distributed").get_worker()
        try:
            if (found := import_module("lazymc").__version__) != wanted:
                return worker.address, f"has lazymc {found}, but this process has {wanted}"
            search = import_module(module).search_on
        except Exception as error:
            return worker.address, f"cannot load this lazymc: {error!r}"
        return search(worker, key, task)

    return lazymc_slice


async def _result(future: Any) -> Any:
    try:
        return await future
    finally:
        future.release()  # left to the garbage collector, it would keep an adaptive cluster's worker alive


class DaskCrew(Crew):
    def __init__(self, client: Any) -> None:
        if client.asynchronous:
            raise TypeError("executor must be a blocking Dask Client, not an asynchronous one")
        self._client = client
        self._key: str | None = None
        self._slice = _portable_slice()
        self._demand: Demand | None = None
        self._threads: dict[str, int] = {}  # of each worker that is not known to be unfit
        self._unfit: set[str] = set()
        self._counted_at, self._losses = -math.inf, 0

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
        holder: Any = WorkerPlugin()
        holder.job = pickle.dumps(job, pickle.HIGHEST_PROTOCOL)
        with suppress(OSError):  # a worker left meanwhile; the others still get the job
            self._client.register_plugin(holder, name=job.key)
        self._demand = Demand(self._client, job.key, self.clock())

    def slots(self) -> int:
        self._require_scheduler()
        if self._demand is not None and self.clock() - self._counted_at >= _RECOUNT_SECONDS:
            self._count_threads()
            self._demand.update(sum(self._threads.values()), self.clock())
        return max(sum(self._threads.values()), 1)

    def _count_threads(self) -> None:
        with suppress(OSError):
            threads = self._ask(self._client.scheduler.ncores)
            self._threads = {address: threads[address] for address in threads.keys() - self._unfit}
        self._counted_at = self.clock()

    def submit(self, task: Task) -> Ticket:
        self._require_scheduler()
        # Other workers are allowed, or the task would be stranded if those named were lost.
        placing = {"workers": list(self._threads), "allow_other_workers": True}
        future = self._client.submit(
            self._slice, self._key, pickle.dumps(task), pure=False, **(placing if self._unfit else {})
        )
        return asyncio.run_coroutine_threadsafe(_result(future), self._client.loop.asyncio_loop)

    def outcome(self, ticket: Ticket) -> Outcome | None:
        outcome: Any
        outcome, cause = None, "they do not hold its graph"
        try:
            outcome = ticket.result()
        except (KilledWorker, CancelledError) as error:
            cause = repr(error)
        if isinstance(outcome, tuple):
            self._leave_out(*outcome)
            return None
        self._losses = self._losses + 1 if outcome is None else 0
        if self._losses > _MOST_LOSSES * self.slots():
            raise RuntimeError(f"the Dask workers keep losing the search's tasks: {cause}")
        return cast(Outcome | None, outcome)

    def _leave_out(self, address: str, fault: str) -> None:
        is_new = address not in self._unfit
        self._unfit.add(address)
        self._count_threads()
        complaint = f"the Dask worker at {address} {fault}"
        if not self._threads:
            raise RuntimeError(f"{complaint}, and no other worker is left; install the same lazymc on all")
        if is_new:
            warnings.warn(f"{complaint}; the search goes on without it", RuntimeWarning, stacklevel=1)

    def close(self) -> None:
        if self._key is None or self._client.status != "running":
            return
        if self._demand is not None:
            self._demand.withdraw()
        scheduler = self._client.scheduler
        with suppress(OSError, ValueError):  # what is left goes when the client does
            self._ask(scheduler.unregister_worker_plugin, name=self._key)
            self._ask(scheduler.unregister_scheduler_plugin, name=self._key)

    def _ask(self, request: Any, **arguments: object) -> Any:
        return self._client.sync(request, callback_timeout=_REPLY_SECONDS, **arguments)

    def _require_scheduler(self) -> None:
        if self._client.status != "running":
            raise ConnectionError(f"the Dask client has no scheduler: its status is {self._client.status!r}")
