"""The part of a search that runs on a Dask scheduler: it gives the job to the workers and takes it back.

Dask's own calls for this wait for every worker, so one that is frozen would hold them up. Here each worker is
served by itself, and the client asks which of them are ready.
"""

import asyncio
from collections.abc import Coroutine
from contextlib import suppress
from typing import Any, TypedDict

from distributed import SchedulerPlugin
from distributed.scheduler import heartbeat_interval

_MISSED_HEARTBEATS = 4  # after which a worker counts as silent
_WORKER_SECONDS = 0.05  # how long an answer waits for workers to receive the job, or to drop it
_RETRY_SECONDS = 1.0

_running: set[asyncio.Task[None]] = set()
"""An event loop holds its tasks only weakly."""


class Census(TypedDict):
    workers: list[str]
    """All that the search may use, ready or not."""
    threads: dict[str, int]
    """Of those that are ready: they hold the job, and are neither paused nor silent."""
    receiving: bool
    """Whether the job is still on its way to any."""
    stranded: list[str]
    """The keys of the tasks and results that are on silent workers."""


class Keeper(SchedulerPlugin):
    """Answers the request that has the job's key as its name, until the job ends or its client is gone.

    `holder` is the pickled worker plugin. `placing` has the `workers` and `resources` that the job may use.
    """

    def __init__(self, client: str, key: str, holder: bytes, placing: dict[str, Any]) -> None:
        self._client, self._key, self._holder, self._placing = client, key, holder, placing

    async def start(self, scheduler: Any) -> None:
        self._scheduler = scheduler
        scheduler.handlers[self._key] = self._answer
        scheduler.worker_plugins[self._key] = self._holder  # for the workers that join later
        self._deliveries = {
            worker.address: _spawn(self._deliver(worker.address)) for worker in self._allowed()
        }
        self._passed_over = scheduler.workers.keys() - self._deliveries.keys()
        if self._client not in scheduler.clients:  # it left while this plugin was on its way
            scheduler.loop.add_callback(self._end)

    def remove_client(self, scheduler: Any, client: str) -> None:
        if client == self._client:
            self._end()

    async def _answer(self, end: bool = False) -> Census | None:
        awaited = self._end() if end else self._deliveries.values()
        if not all(task.done() for task in awaited):
            await asyncio.wait(awaited, timeout=_WORKER_SECONDS)
        return None if end else self._census()

    def _census(self) -> Census:
        workers = self._allowed()
        # Measured from the latest heartbeat and not from now, since the scheduler itself may have stalled.
        latest = max((worker.last_seen for worker in workers), default=0)
        patience = _MISSED_HEARTBEATS * heartbeat_interval(len(self._scheduler.workers))
        silent = {worker for worker in workers if latest - worker.last_seen > patience}
        receiving = {address for address, delivery in self._deliveries.items() if not delivery.done()}
        ready = self._scheduler.running.intersection(workers) - silent
        held = (task.key for worker in silent for task in (*worker.processing, *worker.has_what))
        return Census(
            workers=[worker.address for worker in workers],
            threads={worker.address: worker.nthreads for worker in ready if worker.address not in receiving},
            receiving=bool(receiving),
            stranded=[key for key in held if isinstance(key, str) and key.startswith("lazymc")],
        )

    def _allowed(self) -> list[Any]:
        names, resources = self._placing.get("workers"), self._placing.get("resources") or {}
        workers = list(self._scheduler.workers.values())
        if names:
            wanted = {names} if isinstance(names, str | int) else set(names)
            workers = [
                worker
                for worker in workers
                if wanted & {worker.address, worker.address.partition("://")[2], worker.host, worker.name}
            ]
        return [
            worker
            for worker in workers
            if all(worker.resources.get(name, 0) >= amount for name, amount in resources.items())
        ]

    def _end(self) -> list[asyncio.Task[None]]:
        """Leaves the scheduler at once, and returns the tasks that take the job off the workers."""
        if self._scheduler.handlers.pop(self._key, None) is None:
            return []
        self._scheduler.remove_plugin(self._key)
        self._scheduler.worker_plugins.pop(self._key, None)
        self._holder = b""
        holders = self._scheduler.workers.keys() - self._passed_over
        return [_spawn(self._take_back(address)) for address in holders]

    async def _deliver(self, address: str) -> None:
        while self._holder and not await self._tell(address, op="plugin-add", plugin=self._holder):
            await asyncio.sleep(_RETRY_SECONDS)

    async def _take_back(self, address: str) -> None:
        if address in self._deliveries:
            await self._deliveries[address]  # or a worker that wakes could get the two in the wrong order
        while not await self._tell(address, op="plugin-remove"):
            await asyncio.sleep(_RETRY_SECONDS)

    async def _tell(self, address: str, **message: object) -> bool:
        """Whether the worker got the message, or has left and needs none."""
        with suppress(OSError):
            if address in self._scheduler.workers:
                await self._scheduler.broadcast(msg={**message, "name": self._key}, workers=[address])
            return True
        return False


def _spawn(work: Coroutine[Any, Any, None]) -> asyncio.Task[None]:
    task = asyncio.create_task(work)
    _running.add(task)
    task.add_done_callback(_running.discard)
    return task
