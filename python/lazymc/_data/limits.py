"""The threads, time limit and progress of one call, and the native runs made under them."""

import math
import time
from collections.abc import Callable, Iterator
from numbers import Real
from typing import Self

from .._native import core
from .checks import whole_number
from .progress import Bar, Progress, ProgressOption
from .threads import default_threads

_MOST_THREADS = 1024


class Limits:
    """Use as a context manager: on leaving, it raises what interrupted a native run.

    That comes last so that the body can first collect a partial result. If the body stores one in `partial`,
    a KeyboardInterrupt carries it as `partial_result`.
    """

    eager_if_told = False
    """For tests: whether a given number of threads all start at once, and not as the work pays for them."""

    def __init__(self, threads: int | None, time_limit: float | None, progress: ProgressOption) -> None:
        most = default_threads() if threads is None else whole_number("threads", threads, 1)
        self.threads = min(most, _MOST_THREADS)
        self.eager = self.eager_if_told and threads is not None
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
        self._run: core.Run | None = None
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

    def run(self, seconds: float = math.inf, report: Callable[..., None] | None = None) -> core.Run:
        """A native run that ends after `seconds` or at the time limit. `report` stands in for self.report."""
        if self.interruption is not None:
            raise self.interruption
        watcher = self._report and (report or self.report)
        self._run = core.Run(self.threads, min(seconds, self.remaining), watcher, eager=self.eager)
        return self._run

    def blocks(self, length: int, size: int) -> Iterator[slice]:
        """Cuts the making of a long result into steps, between which Ctrl-C and the time limit can end it."""
        for begin in range(0, length, size):
            if begin and not self.remaining:
                raise self.timeout()
            yield slice(begin, min(begin + size, length))

    def timeout(self) -> TimeoutError:
        return TimeoutError(f"the time limit of {self.time_limit:g} s ended the search early")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        if isinstance(self._report, Bar):
            self._report.close()
        interruption, self._run, self._interruption = self.interruption, None, None
        if isinstance(interruption, KeyboardInterrupt):
            interruption.partial_result = self.partial  # type: ignore[attr-defined]
        if interruption is not None:
            raise interruption from None
