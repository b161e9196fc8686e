"""Ablations: what a technique is worth, found by timing a search with it and without it."""

import math
import statistics
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ._data.checks import whole_number
from ._data.limits import Limits
from ._data.progress import ProgressOption
from ._data.rows import Rows
from ._io import as_graph
from ._native.requests import Best, Search
from ._variants import requests_of
from .graph import GraphLike, rows_of

__all__ = ["AblationRow", "ablate"]

# A search shorter than this is timed as the mean of several calls: longer is steadier, but slower.
_SAMPLE_SECONDS = 0.005
# Repeats can agree closely and still be biased, by the layout of memory. A smaller gap is not trusted.
_LEAST_SPREAD = 0.03


@dataclass(frozen=True)
class AblationRow:
    """One setting on one graph."""

    setting: str
    """The baseline's algorithm, or what was changed from the baseline."""
    answer: int | None
    """The size of the clique, or the number of cliques. None if the time limit ended the search."""
    counters: dict[str, int]
    """The work, which is the same on every run: the counts of `Statistics`, or the `steps` of a count."""
    times: tuple[float, ...]
    """The seconds of each repeat, or of the one run that the time limit ended."""
    ratio: float | None = None
    """`seconds` over the baseline's, so that above 1 is slower. None unless both finished."""
    verdict: str = "time limit"
    """One of "baseline", "slower", "faster", "no difference", "one run" (so no spread) and "time limit"."""

    @property
    def seconds(self) -> float:
        """The median of `times`."""
        return statistics.median(self.times)

    @property
    def spread(self) -> float:
        """The gap between the longest and the shortest of `times`, as a share of `seconds`."""
        return (max(self.times) - min(self.times)) / self.seconds

    def to_dict(self) -> dict[str, Any]:
        """The fields, `seconds` and `spread`, ready for JSON."""
        return vars(self) | {"times": list(self.times), "seconds": self.seconds, "spread": self.spread}


def ablate(
    graph: GraphLike,
    switches: Iterable[str] = (),
    *,
    paper: bool = False,
    algorithm: str | None = None,
    k: int | None = None,
    distance: int | None = None,
    repeats: int = 5,
    time_limit: float | None = None,
    progress: ProgressOption = False,
) -> list[AblationRow]:
    """Times a baseline, and each of `switches` applied to it, on one thread and in alternation.

    Returns a row for the baseline and then one for each setting. A switch is a field of `Config` to toggle,
    such as "early_exit"; one with a value, such as "top_k=16"; an algorithm, such as "mcsa"; or several of
    these joined by commas. The baseline is the default search or, with `paper`, the published one, and
    `algorithm` replaces its algorithm. Without switches, the paper's own experiment is run.

    The question is the maximum clique. With `k` it is the number of k-cliques, with `distance` the largest
    distance clique, and where a pivot rule such as "greedybb" is named, the number of maximal cliques.
    `time_limit` applies to each run, and a setting that reaches it is not run again.
    """
    names = list(switches) if isinstance(switches, Iterable) and not isinstance(switches, str) else [None]
    if not all(isinstance(name, str) for name in names):
        raise TypeError(f"switches must be a list of names, such as ['early_exit'], not {switches!r}")
    requests = requests_of(list(map(str, names)), paper, algorithm, k, distance)
    repeats = whole_number("repeats", repeats, 1)
    rows = rows_of(as_graph(graph, None, progress))
    trials = [_Trial(name, request, rows, time_limit) for name, request in requests.items()]
    with Limits(1, None, progress) as limits:
        # Each round starts one setting further on, so that none always follows the same other.
        turns = [trials[(lap + at) % len(trials)] for lap in range(repeats + 1) for at in range(len(trials))]
        for done, trial in enumerate(turns):
            limits.report("ablation", done, len(turns))
            trial.take_turn()
    baseline, *others = found = [trial.row() for trial in trials]
    _check_agreement(found)
    if baseline.answer is None:
        return found
    return [replace(baseline, ratio=1.0, verdict="baseline"), *(_judged(row, baseline) for row in others)]


class _Trial:
    """The runs of one setting. The first warms the caches and gives the counters; its time is not kept."""

    def __init__(self, name: str, request: Search[Any], rows: Rows, time_limit: float | None) -> None:
        self._name, self._request, self._rows, self._time_limit = name, request, rows, time_limit
        self._answer: int | None = None
        self._counters: dict[str, int] = {}
        self._times: list[float] = []
        self._calls = 0  # in each repeat
        self._stopped = False

    def take_turn(self) -> None:
        if self._calls == 0:
            self._calls = math.ceil(_SAMPLE_SECONDS / self._run())
        elif not self._stopped:
            seconds = statistics.fmean(self._run() for _ in range(self._calls) if not self._stopped)
            if not self._stopped:
                self._times.append(seconds)

    def row(self) -> AblationRow:
        return AblationRow(self._name, self._answer, self._counters, tuple(self._times))

    def _run(self) -> float:
        with Limits(1, self._time_limit, False) as limits:
            run, started = limits.run(), time.perf_counter()
            found = self._request.compute(run, self._rows)
            seconds = time.perf_counter() - started
        if found is None or (isinstance(found, Best) and found.value < found.upper_bound):
            self._stopped, self._answer, self._counters, self._times = True, None, {}, [seconds]
        elif isinstance(found, Best):
            self._answer = found.value
            self._counters = {name: int(n) for name, n in found.stats.items() if not name.endswith("seconds")}
        else:
            self._answer, self._counters = sum(found.by_size), {"steps": found.steps} if found.steps else {}
        return seconds


def _check_agreement(rows: Sequence[AblationRow]) -> None:
    answers = {row.setting: row.answer for row in rows if row.answer is not None}
    if len(set(answers.values())) > 1:
        raise RuntimeError(f"the settings gave different answers, which is a fault in lazymc: {answers}")


def _judged(row: AblationRow, baseline: AblationRow) -> AblationRow:
    if row.answer is None:
        return row
    ratio = row.seconds / baseline.seconds
    overlap = min(row.times) <= max(baseline.times) and min(baseline.times) <= max(row.times)
    if len(row.times) == 1:
        verdict = "one run"
    elif overlap or max(ratio, 1 / ratio) - 1 <= max(row.spread, baseline.spread, _LEAST_SPREAD):
        verdict = "no difference"
    else:
        verdict = "slower" if ratio > 1 else "faster"
    return replace(row, ratio=ratio, verdict=verdict)
