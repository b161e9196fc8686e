"""The threads, time limit and progress of one call, and the native runs made under them."""

import math
import os
import time
from collections.abc import Callable
from numbers import Real
from typing import TYPE_CHECKING, Any, Self, TypeVar

from .._native import core
from ..graph import rows_of
from .checks import whole_number
from .progress import Bar, Progress, ProgressOption

if TYPE_CHECKING:
    from .._native._extension import Run
    from ..graph import Graph

T = TypeVar("T")

# A graph this small and sparse is likely to be easy. It first gets a moment on the calling thread, which
# spares starting others.
_SMALL_GRAPH = 20_000
_EDGES_PER_VERTEX = 25
_MOMENT = 0.003


def usable_cpus() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Limits:
    """Use as a context manager: on leaving, it raises what interrupted a native run.

    That comes last so that the body can first collect a partial result. If the body stores one in `partial`,
    a KeyboardInterrupt carries it as `_partial`.
    """

    def __init__(self, threads: int | None, time_limit: float | None, progress: ProgressOption) -> None:
        cpus = usable_cpus()
        self.threads = cpus if threads is None else min(whole_number("threads", threads, 1), max(cpus, 256))
        if time_limit is not None:
            if isinstance(time_limit, bool) or not isinstance(time_limit, Real):
                raise TypeError(f"time_limit must be a number of seconds, not {time_limit!r}")
            if not time_limit >= 0:
                raise ValueError(f"time_limit must be zero or more seconds, not {time_limit}")
        if progress not in (True, False, None) and not callable(progress):
            raise TypeError(f"progress must be True, False or a callable, not {progress!r}")
        self.time_limit = math.inf if time_limit is None else float(time_limit)
        self.partial: object = None
        self.to_value: Callable[[int], float] = int
        """Turns the core's best value and bound into the user's."""
        self._report = progress if callable(progress) else Bar() if progress else None
        self._started = time.perf_counter()
        self._run: Run | None = None
        self._interruption: BaseException | None = None

    @property
    def elapsed(self) -> float:
        return time.perf_counter() - self._started

    @property
    def remaining(self) -> float:
        return max(self.time_limit - self.elapsed, 0.0)

    @property
    def interruption(self) -> BaseException | None:
        return self._interruption or (None if self._run is None else self._run.interruption)

    def interrupt(self, interruption: BaseException) -> None:
        """Holds back what was raised between native runs, as if it had ended one."""
        self._interruption = interruption

    def report(self, phase: str, done: int, total: int, best: int = -1, bound: int = -1) -> None:
        if self._report is not None:
            best_value, bound_value = (None if value < 0 else self.to_value(value) for value in (best, bound))
            self._report(Progress(phase, done, total or None, best_value, bound_value, self.elapsed))

    def run(self, seconds: float = math.inf, report: Callable[..., None] | None = None) -> "Run":
        """A native run that ends after `seconds` or at the time limit. `report` stands in for self.report."""
        if self.interruption is not None:
            raise self.interruption
        self._run = core.Run(
            self.threads, min(seconds, self.remaining), self._report and (report or self.report)
        )
        return self._run

    def attempt(self, graph: "Graph", job: "Callable[[Run], tuple[bool, T]]") -> tuple[bool, T]:
        """Returns job(run): whether it finished, and its result. The job may be started afresh once."""
        n, m = graph.num_vertices, graph.num_edges
        if n + m <= _SMALL_GRAPH and m <= _EDGES_PER_VERTEX * n:
            complete, result = job(core.Run(0, min(_MOMENT, self.remaining), None))
            if complete or self.remaining == 0:
                return complete, result
        return job(self.run())

    def call(self, name: str, graph: "Graph") -> dict[str, Any]:
        """The result of a function of the core that has no partial one. Raises TimeoutError if stopped."""

        def job(run: "Run") -> tuple[bool, dict[str, Any] | None]:
            result = core.call(name, run, rows_of(graph), {})
            return result is not None, result

        result = self.attempt(graph, job)[1]
        if result is None:
            raise self.timeout()
        return result

    def timeout(self) -> TimeoutError:
        return TimeoutError(f"the time limit of {self.time_limit:g} s ended the search early")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        if isinstance(self._report, Bar):
            self._report.close()
        interruption, self._run, self._interruption = self.interruption, None, None
        if isinstance(interruption, KeyboardInterrupt):
            interruption._partial = self.partial  # type: ignore[attr-defined]
        if interruption is not None:
            raise interruption from None
