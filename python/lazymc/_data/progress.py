"""Progress reports, and the bar that draws them."""

import time
from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias


class Progress(NamedTuple):
    """What a `progress=` callable is given, about twenty times a second."""

    phase: str
    done: int
    """Steps finished in this phase."""
    total: int | None
    """Steps in this phase, where that is known."""
    best: float | None
    """The best size or weight so far, in a maximum search."""
    upper_bound: float | None
    seconds: float


ProgressOption: TypeAlias = bool | Callable[[Progress], object]


class Bar:
    """Draws reports on standard error. Quick work shows nothing, and the bar leaves nothing behind."""

    _DELAY = 0.3

    def __init__(self) -> None:
        self._bar: Any = None
        self._drawn = 0.0

    def __call__(self, report: Progress) -> None:
        if report.seconds < self._DELAY or time.monotonic() < self._drawn + 0.1:
            return
        self._drawn = time.monotonic()
        if self._bar is None:
            from tqdm import tqdm

            class Unmonitored(tqdm):  # type: ignore[type-arg]
                monitor_interval = 0  # tqdm would leave a thread running

            self._bar = Unmonitored(leave=False, dynamic_ncols=True, bar_format="{desc}")
        facts = [f"{report.seconds:.0f} s"]
        if report.best is not None:
            facts.append(f"best {report.best:.10g}")
        if report.upper_bound is not None:
            facts.append(f"bound {report.upper_bound:.10g}")
        meter = " {percentage:3.0f}%|{bar}|" if report.total else ""
        self._bar.bar_format = "{desc}" + meter + " " + ", ".join(facts)
        self._bar.total, self._bar.n = report.total, min(report.done, report.total or 0)
        self._bar.set_description_str(report.phase)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()
            self._bar = None
