"""A Dask cluster as a crew. The job is a worker plugin, which is given once to each worker, old or new.

A worker may join at any time, and Dask gives it the plugin and tasks before anyone can ask what it has
installed. So neither needs lazymc to be unpickled, and a task first tests the worker that it finds itself on.

A worker or the scheduler may also freeze at any time. So every request runs on the client's event loop, and
the calling thread never waits more than a moment for one.
"""

import asyncio
import math
import pickle
import threading
import time
import warnings
from collections.abc import Callable, Collection, Coroutine
from concurrent.futures import FIRST_COMPLETED, CancelledError, Future, wait
from contextlib import suppress
from typing import Any, NamedTuple, Self, TypeVar, cast

from distributed import KilledWorker, WorkerPlugin

from .crew import Crew, Ticket
from .demand import Demand
from .job import Job, Outcome, Task, installed_version, require_version
from .keeper import Census, Keeper

Answer = TypeVar("Answer")

_REPLY_SECONDS = 5
_MOMENT = 0.1  # the longest wait for a request, which goes on afterwards
_RECOUNT_SECONDS = 0.5
_MOST_LOSSES = 5  # for each slot, with no task finished in between
_unpacking = threading.Lock()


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
    """None if the result was lost on its way."""
    try:
        await future._state.wait()  # noqa: SLF001
        if future.status != "finished":
            return await future
        # Awaiting the future would fetch it in a batch with others, and one frozen worker holds up a batch.
        with suppress(OSError):
            reply = await future.client.scheduler.gather(keys=[future.key])
            return reply.get("data", {}).get(future.key)
        return None
    finally:
        future.release()  # left to the garbage collector, it would keep an adaptive cluster's worker alive


class _Placed(NamedTuple):
    key: str
    workers: frozenset[str]
    """Those that the task is confined to, or none if it may run on any."""


class DaskCrew(Crew):
    """`placing` holds further keywords for `Client.submit`."""

    def __init__(self, client: Any, **placing: Any) -> None:
        if client.asynchronous:
            raise TypeError("executor must be a blocking Dask Client, not an asynchronous one")
        self._client, self._placing = client, placing
        self._key = ""
        self._slice = _portable_slice()
        self._demand: Demand | None = None
        self._checks: list[Future[None]] = []
        self._registration: Future[None] | None = None
        self._recount: Future[Census] | None = None
        self._census = Census(workers=[], threads={}, receiving=True, stranded=[])
        self._placed: dict[Ticket, _Placed] = {}
        self._unfit: dict[str, str] = {}  # what is wrong with each such worker
        self._warned_of: set[str] = set()
        self._started_at = self._counted_at = -math.inf
        self._losses = 0

    @classmethod
    def behind(cls, executor: Any) -> Self:
        """The cluster of a `client.get_executor()`, which has no public way to tell of it."""
        fields = vars(executor)
        if fields["_shutdown"]:
            raise RuntimeError("the Dask executor has been shut down")
        loose = fields["_kwargs"].get("allow_other_workers")
        kept = ("retries",) if loose else ("retries", "workers", "resources")
        return cls(
            fields["_client"], **{name: value for name, value in fields["_kwargs"].items() if name in kept}
        )

    def check(self) -> None:
        self._require_scheduler()
        self._checks = [self._request(self._check_scheduler())]
        if not self._placing.keys() & {"workers", "resources"}:  # the other workers need no lazymc
            self._checks.append(self._request(self._check_workers()))
        wait(self._checks, _MOMENT)
        self._raise_failed_checks()

    async def _check_scheduler(self) -> None:
        try:
            await asyncio.wait_for(self._client.scheduler.ncores(), _REPLY_SECONDS)
        except OSError as error:
            raise ConnectionError(f"the Dask scheduler does not answer: {error!r}") from None

    async def _check_workers(self) -> None:
        with suppress(OSError):
            for address, version in (await self._client.run(installed_version, on_error="return")).items():
                if isinstance(version, str):
                    require_version(installed_version(), version, f"the Dask worker at {address}")
                elif not isinstance(version, OSError):  # which means only that it has just left
                    raise RuntimeError(f"the Dask worker at {address} cannot load this lazymc: {version!r}")

    def _raise_failed_checks(self) -> None:
        for check in self._checks:
            if check.done():
                check.result()

    def start(self, job: Job) -> None:
        self._require_scheduler()
        self._key, self._started_at = job.key, self.clock()
        holder: Any = WorkerPlugin()
        holder.job = pickle.dumps(job, pickle.HIGHEST_PROTOCOL)
        keeper = Keeper(self._client.id, job.key, pickle.dumps(holder), self._placing)
        self._registration = self._request(self._register(keeper))
        self._demand = Demand(self._client, job.key, self.clock())

    async def _register(self, keeper: Keeper) -> None:
        try:
            await self._client.register_plugin(keeper, name=self._key)
        except (ImportError, AttributeError) as error:
            raise RuntimeError(f"the Dask scheduler cannot load this lazymc: {error!r}") from None

    async def _ask_keeper(self, after: Future[Any] | None = None, **arguments: bool) -> Census:
        assert self._registration is not None
        if after is not None:
            with suppress(OSError):
                await asyncio.wrap_future(after)
        await asyncio.wrap_future(self._registration)
        return cast(Census, await getattr(self._client.scheduler, self._key)(**arguments))

    def slots(self) -> int:
        self._require_scheduler()
        self._raise_failed_checks()
        self._update_census()
        # With no worker at all, one task waits for the first: that is what wakes an adaptive cluster.
        return max(sum(self._threads().values()), 0 if self._census["receiving"] else 1)

    def _threads(self) -> dict[str, int]:
        """Of each worker that can take a task."""
        threads = self._census["threads"]
        return {address: threads[address] for address in threads.keys() - self._unfit.keys()}

    def _update_census(self) -> None:
        assert self._registration is not None and self._demand is not None
        if self._registration.done():
            self._registration.result()
        if self._recount is not None and self._recount.done():
            recount, self._recount, self._counted_at = self._recount, None, self.clock()
            with suppress(OSError):
                self._census = recount.result()
            self._report_unfit(fresh_census=True)
            self._drop_stranded()
            self._demand.update(sum(self._threads().values()), self.clock())
        pause = _RECOUNT_SECONDS
        if self._census["receiving"]:  # most workers get the job at once, and should not stand idle
            pause = min(pause, max(self._counted_at - self._started_at, 0) / 2)
        if self._recount is None and self.clock() - self._counted_at >= pause:
            self._recount = self._request(self._ask_keeper())

    def _drop_stranded(self) -> None:
        """Cancels the tasks that would wait for a silent worker, or for workers that have all left."""
        stranded, present = set(self._census["stranded"]), self._census["workers"]
        for ticket, (key, workers) in self._placed.items():
            if key in stranded or (workers and workers.isdisjoint(present)):
                ticket.cancel()

    def submit(self, task: Task) -> Ticket:
        self._require_scheduler()
        ready = self._threads().keys()
        workers = frozenset(ready if len(ready) < len(self._census["workers"]) else ())
        placing = self._placing | ({"workers": list(workers)} if workers else {})
        future = self._client.submit(self._slice, self._key, pickle.dumps(task), pure=False, **placing)
        ticket = self._request(_result(future))
        self._placed[ticket] = _Placed(future.key, workers)
        return ticket

    def wait(self, tickets: Collection[Ticket], seconds: float) -> list[Ticket]:
        awaited: list[Future[Any]] = list(tickets)
        if self._recount is not None and not self._recount.done():  # it may bring more slots
            awaited.append(self._recount)
        if awaited:
            wait(awaited, seconds, FIRST_COMPLETED)
        else:
            time.sleep(seconds)
        return [ticket for ticket in tickets if ticket.done()]

    def outcome(self, ticket: Ticket) -> Outcome | None:
        self._require_scheduler()
        del self._placed[ticket]
        if ticket.cancelled():
            return None
        outcome: Any
        outcome, cause = None, "they do not hold its graph, or their results do not arrive"
        try:
            outcome = ticket.result()
        except (KilledWorker, CancelledError) as error:
            cause = repr(error)
        if isinstance(outcome, tuple):
            address, fault = outcome
            self._unfit[address] = f"the Dask worker at {address} {fault}"
            self._counted_at = -math.inf
            self._report_unfit(fresh_census=False)
            return None
        self._losses = self._losses + 1 if outcome is None else 0
        if self._losses > _MOST_LOSSES * max(self.slots(), 1):
            raise RuntimeError(f"the Dask workers keep losing the search's tasks: {cause}")
        return cast(Outcome | None, outcome)

    def _report_unfit(self, fresh_census: bool) -> None:
        """Warns once of each unfit worker. Raises if a fresh census shows that no other is left."""
        workers = self._census["workers"]
        if not all(address in self._unfit for address in workers):
            for address in self._unfit.keys() - self._warned_of:
                self._warned_of.add(address)
                complaint = self._unfit[address]
                warnings.warn(f"{complaint}; the search goes on without it", RuntimeWarning, stacklevel=1)
        elif workers and fresh_census:
            complaint = self._unfit[workers[0]]
            raise RuntimeError(f"{complaint}, and no other worker is left; install the same lazymc on all")

    def close(self) -> None:
        if self._registration is None or self._client.status != "running":
            return
        if self._demand is not None:
            self._demand.withdraw()
        wait([self._request(self._ask_keeper(after=self._recount, end=True))], _MOMENT)

    def _request(self, request: Coroutine[Any, Any, Answer]) -> Future[Answer]:
        return asyncio.run_coroutine_threadsafe(request, self._client.loop.asyncio_loop)

    def _require_scheduler(self) -> None:
        if self._client.status != "running":
            raise ConnectionError(f"the Dask client has no scheduler: its status is {self._client.status!r}")
