"""Tells an adaptive Dask cluster how much of a search is still to come.

Such a cluster sizes itself by the expected time of the tasks that its scheduler knows. A search has only one
task out for each thread, so that each starts from the best clique so far. The rest of it is therefore shown
as placeholders: tasks that need a resource that no worker has. They count as waiting work, and never run.
"""

from typing import Any

# How much is left of a search cannot be known. It is put at this many times the work done so far: more makes
# a cluster grow sooner, and wastes more workers on a search that is about to end.
_LEFT_PER_DONE = 4
_PLACEHOLDER_SECONDS = 0.5  # what Dask expects of a task of a kind that it has never run
_FEWEST = 8  # a search that would need fewer is too short to wait for a new worker
# The placeholders that a scheduler is asked to hold: this many, and this many more for each worker thread.
_MOST, _MOST_PER_THREAD = 500, 40


class Demand:
    def __init__(self, client: Any, key: str, now: float) -> None:
        self._client, self._key = client, key
        self._updated_at, self._thread_seconds = now, 0.0
        self._placeholders: list[Any] = []

    def update(self, threads: int, now: float) -> None:
        """Takes in that so many threads have been at work since the last call."""
        self._thread_seconds += threads * (now - self._updated_at)
        self._updated_at = now
        expected = int(_LEFT_PER_DONE * self._thread_seconds / _PLACEHOLDER_SECONDS)
        held, wanted = len(self._placeholders), min(expected, _MOST + _MOST_PER_THREAD * threads)
        if wanted >= max(_FEWEST, 1.5 * held):  # a few large batches disturb the scheduler least
            keys = [
                f"lazymc_waiting-{self._key.rpartition('-')[2]}{number:08x}" for number in range(held, wanted)
            ]
            self._placeholders += self._client.map(
                int, range(held, wanted), key=keys, resources={self._key: 1}
            )

    def withdraw(self) -> None:
        for placeholder in self._placeholders:
            placeholder.release()
        self._placeholders = []
