"""An `executor=` that measures a search's pieces, and tells how long a cluster would take over them."""

import time
from collections.abc import Collection

from .crew import Crew, Ticket
from .job import Job, Task


class SimulatedCluster(Crew):
    """Runs each task in this process, and holds its outcome back until a simulated clock reaches its end.

    The work is dealt, split and bounded just as on a cluster of `workers` threads whose tasks each spend
    `latency` seconds on the way. The plan, sending the graph and the dealer's own time are left out, and only
    the first task pays for building an engine.
    """

    _job: Job

    def __init__(self, workers: int, latency: float = 0.01) -> None:
        self._workers, self._latency = workers, latency
        self._ends: dict[Ticket, float] = {}
        self.piece_times: list[float] = []
        """The CPU seconds of each task."""
        self.seconds = 0.0
        """The simulated clock."""

    def start(self, job: Job) -> None:
        self._job = job

    def slots(self) -> int:
        return self._workers

    def submit(self, task: Task) -> Ticket:
        ticket = Ticket()
        started = time.process_time()
        ticket.set_result(self._job.search(task))
        self.piece_times.append(time.process_time() - started)
        self._ends[ticket] = self.seconds + self._latency + self.piece_times[-1]
        return ticket

    def wait(self, tickets: Collection[Ticket], seconds: float) -> list[Ticket]:
        first = min(tickets, key=self._ends.__getitem__)
        self.seconds = self._ends.pop(first)
        return [first]

    def clock(self) -> float:
        return self.seconds

    def close(self) -> None:
        self._ends.clear()
