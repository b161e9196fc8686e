"""Compare one program with the fastest of some others, case by case, against a target."""

import statistics
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

from bench.records import CaseKey, Record, Results, label
from bench.report.blocks import Block, Chart, Figure, Table, Verdict, met, seconds, times

TIE = 0.005
"""A case that both sides end within this many seconds is left out of the summaries."""
_TIED = "tie"
_PEER_UNFINISHED = "no peer finished"
UNFINISHED = "lazymc did not finish"
ONE_THREAD = "one thread"
"""What a verdict on threads or on a cluster is beside."""
TWO_THREADS = "lazymc, 2 threads"
DEFAULT_CALL = "lazymc, default"
"""The program that leaves the number of threads to lazymc. The manual shows it beside one thread."""


@dataclass(frozen=True)
class Target:
    """The least acceptable speed-ups: as a geometric mean, on the worst case, and by summed time."""

    mean: float | None = None
    worst: float | None = None
    summed: float | None = None

    def __str__(self) -> str:
        parts = {"mean": self.mean, "worst": self.worst, "summed": self.summed}
        return ", ".join(f"{name} ≥ {least:.3g}×" for name, least in parts.items() if least) or "none"


@dataclass(frozen=True)
class Ratio:
    """`rival` is the fastest other program, or the one with the least bound if none finished."""

    case: str
    ours: Record
    rival: Record

    @property
    def value(self) -> float:
        return self.rival.seconds / self.ours.seconds

    @property
    def tie(self) -> bool:
        return max(self.ours.seconds, self.rival.seconds) < TIE

    @property
    def sign(self) -> str:
        return "< " if not self.ours.ok else "> " if not self.rival.ok else ""

    def shown(self) -> str:
        return _TIED if self.tie else times(self.value, self.sign.strip())

    def __str__(self) -> str:
        return self.shown()

    def figure(self) -> Figure:
        ours, rival = self.ours, self.rival
        return Figure(self.case, self.value, self.sign.strip(), ours.seconds, rival.program, rival.seconds)


def _ratio(key: CaseKey, case: dict[str, Record], ours: str, others: Sequence[str]) -> Ratio | None:
    timed = {name: record for name, record in case.items() if record.status in ("ok", "capped")}
    rivals = [timed[name] for name in others if name in timed]
    if ours not in timed or not rivals:
        return None
    rival = min(rivals, key=lambda record: (not record.ok, record.seconds))
    return Ratio(label(key), timed[ours], rival) if timed[ours].ok or rival.ok else None


def peer_finished(ratio: Ratio) -> bool:
    return ratio.rival.ok


@dataclass(frozen=True)
class Comparison:
    """A speed-up is the other program's time over ours. `counts` picks the cases that the target is about."""

    work: str
    ours: str
    others: Sequence[str]
    target: Target = Target()
    counts: Callable[[Ratio], bool] = lambda ratio: True

    def ratios(self, results: Results) -> dict[CaseKey, Ratio]:
        found = {key: _ratio(key, case, self.ours, self.others) for key, case in results.cases.items()}
        return {key: ratio for key, ratio in found.items() if ratio}

    def counted(self, results: Results) -> list[Ratio]:
        return [ratio for ratio in self.ratios(results).values() if not ratio.tie and self.counts(ratio)]

    @property
    def beside(self) -> str:
        return ("best of " if len(self.others) > 1 else "") + ", ".join(self.others)

    def verdict(self, results: Results) -> Verdict:
        counted = self.counted(results)
        missing = sorted({r.program for r in results if r.program in self.others and r.status == "missing"})
        measured = self._summary(counted) if counted else "no case"
        if any(r.program == self.ours and r.status == "failed" for r in results):
            status = "failed"
        elif any(map(results.disagreement, results.cases)):
            status = "answers differ"
        else:
            status = self._status(counted) if counted else "not measured"
        if status == "met" and any(map(self._skipped_alone, results.cases.values())):
            status = "undecided"
        if unfinished := sum(r.program == self.ours and r.status in ("capped", "skipped") for r in results):
            measured += f"; {self.ours} did not finish {unfinished}"
        if missing:
            status += f" ({', '.join(missing)} missing)"
        return Verdict(self.work, self.beside, str(self.target), measured, status, self.figures(results))

    def figures(self, results: Results) -> list[Figure]:
        """For the manual, which shows lazymc on several threads beside its row for one, not as a job."""
        if self.ours in (TWO_THREADS, DEFAULT_CALL) and "lazymc" not in self.others:
            return []
        ratios, figures = self.ratios(results), []
        for key, case in results.cases.items():
            if ratio := ratios.get(key):
                default = case.get(DEFAULT_CALL) if self.ours == "lazymc" else None
                took = default.seconds if default and default.ok else None
                figures.append(
                    replace(ratio.figure(), default_seconds=took, left_out=self._why_left_out(ratio))
                )
            elif self.ours in case and any(name in case for name in self.others):
                ours = case[self.ours]
                reason = _PEER_UNFINISHED if ours.ok else UNFINISHED
                figures.append(Figure(label(key), seconds=ours.seconds if ours.ok else None, left_out=reason))
        return figures

    def _why_left_out(self, ratio: Ratio) -> str:
        if ratio.tie or self.counts(ratio):
            return _TIED if ratio.tie else ""
        return "outside the job" if ratio.rival.ok else _PEER_UNFINISHED

    def _skipped_alone(self, case: dict[str, Record]) -> bool:
        skipped = self.ours in case and case[self.ours].status == "skipped"
        return skipped and any(case[name].ok for name in self.others if name in case)

    def _summary(self, ratios: list[Ratio]) -> str:
        signs = {ratio.sign for ratio in ratios} - {""}
        sign = "about " if len(signs) > 1 else "".join(signs)
        worst = min(ratios, key=lambda ratio: ratio.value)
        summed = f"summed {sign}{times(_summed(ratios))}, " if self.target.summed else ""
        count = f"{len(ratios)} case{'s' * (len(ratios) > 1)}"
        return f"{summed}mean {sign}{times(_mean(ratios))} over {count}, worst {worst} ({worst.case})"

    def _status(self, ratios: list[Ratio]) -> str:
        """A capped peer can only understate a speed-up, so a shortfall that rests on one decides nothing."""
        target = self.target
        if target == Target():
            return "no target"
        low = [ratio for ratio in ratios if ratio.value < (target.worst or 0)]
        short = _mean(ratios) < (target.mean or 0) or _summed(ratios) < (target.summed or 0)
        if any(ratio.rival.ok for ratio in low) or (short and all(ratio.rival.ok for ratio in ratios)):
            return "missed"
        return "undecided" if low or short or not all(ratio.ours.ok for ratio in ratios) else "met"


def _mean(ratios: list[Ratio]) -> float:
    return statistics.geometric_mean(ratio.value for ratio in ratios)


def _summed(ratios: list[Ratio]) -> float:
    return sum(ratio.rival.seconds for ratio in ratios) / sum(ratio.ours.seconds for ratio in ratios)


def compare(results: Results, title: str, *comparisons: Comparison) -> Iterator[Block]:
    """Yield a table of times and speed-ups, a chart of the speed-ups, and a verdict for each comparison."""
    programs = list(dict.fromkeys([c.ours for c in comparisons] + [o for c in comparisons for o in c.others]))
    if DEFAULT_CALL not in programs and any(record.program == DEFAULT_CALL for record in results):
        programs.insert(1, DEFAULT_CALL)
    several = len({c.ours for c in comparisons}) > 1
    columns = {
        (f"{c.ours} over " if several else "Over ")
        + ("the best" if len(c.others) > 1 else c.others[0]): c.ratios(results)
        for c in comparisons
    }
    rows = [
        (
            label(key),
            *(seconds(case.get(name)) for name in programs),
            *(c[key].shown() if key in c else "" for c in columns.values()),
        )
        for key, case in results.cases.items()
    ]
    yield Table(title, ("Case", *programs, *columns), rows, "Times are in seconds.")
    series = {
        name: {r.case: r.value for r in column.values() if not r.tie} for name, column in columns.items()
    }
    yield Chart(title, "dots", series, "speed-up (a bound where a run was capped)", log=True, reference=1)
    yield from (comparison.verdict(results) for comparison in comparisons)


def _work(record: Record) -> int:
    """Search nodes and intersections: on a sparse graph the filters may leave next to no nodes."""
    return int(record.stats.get("nodes", 0) + record.stats.get("intersections", 0))


def thread_scaling(results: Results, work: str, *, limit_work: bool = False) -> Iterator[Block]:
    """Judge two threads against one, on the cases where one takes over a second."""
    pairs = [
        (case, one, two) for case, (one, two) in results.finished("lazymc", TWO_THREADS) if one.seconds > 1
    ]
    if not pairs:
        return
    speedups = {case: one.seconds / two.seconds for case, one, two in pairs}
    growth = {case: _work(two) / _work(one) for case, one, two in pairs if _work(one)}
    rows = [
        (
            case,
            seconds(one),
            seconds(two),
            times(speedups[case]),
            times(growth[case]) if case in growth else "",
        )
        for case, one, two in pairs
    ]
    yield Table(f"{work}: two threads", ("Case", "1 thread", "2 threads", "Speed-up", "Work, 2 over 1"), rows)
    slowest = min(speedups, key=speedups.__getitem__)
    mean = statistics.geometric_mean(speedups.values())
    measured = f"mean {times(mean)}, worst {times(speedups[slowest])} ({slowest})"
    target, good = "worst ≥ 1.7×", speedups[slowest] >= 1.7
    if limit_work and growth:
        target, good = f"{target}, work ≤ 1.3×", good and max(growth.values()) <= 1.3
        measured += f", work up to {times(max(growth.values()))}"
    figures = [Ratio(case, two, one).figure() for case, one, two in pairs]
    yield Verdict(
        f"{work}, two threads, runs over a second", ONE_THREAD, target, measured, met(good), figures
    )
