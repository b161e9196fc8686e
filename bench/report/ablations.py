"""Tables of the programs of bench/programs/ablations.py: each setting beside its baseline."""

from collections import Counter
from collections.abc import Iterator, Sequence

from bench.records import Record, Results, label
from bench.report.blocks import Block, Chart, Figure, Table, Verdict, geometric_mean, times

SAME = "no difference"
_VERDICTS = ("slower", "faster", SAME)


def _median(record: Record) -> float:
    return float(record.stats.get("median_seconds", record.seconds))


def _figure(case: str, baseline: Record, other: Record) -> Figure:
    """A capped run has no verdict of its own, and nor has a record of release 0.1.0."""
    ours, theirs = _median(baseline), _median(other)
    is_far_behind = not other.ok and theirs > 2 * ours
    verdict = other.stats.get("verdict", "slower" if is_far_behind else "not judged")
    return Figure(case, theirs / ours, "" if other.ok else ">", ours, other.program, theirs, verdict=verdict)


def _figures(results: Results, baseline: str, name: str) -> dict[str, Figure]:
    return {
        label(key): _figure(label(key), case[baseline], case[name])
        for key, case in results.cases.items()
        if baseline in case and case[baseline].ok and name in case and case[name].status in ("ok", "capped")
    }


def _cell(figure: Figure | None) -> str:
    if figure is None or figure.speedup is None:
        return ""
    return SAME if figure.verdict == SAME else times(figure.speedup, figure.bound)


def ablation_blocks(
    results: Results, title: str, work: str, baseline: str, settings: Sequence[str]
) -> Iterator[Block]:
    """A chart and a table of each setting's time over the baseline's, and their summary. `work` names it."""
    columns = {name: _figures(results, baseline, name) for name in settings}
    series = {
        name: {case: 1.0 if f.verdict == SAME else f.speedup or 1.0 for case, f in column.items()}
        for name, column in columns.items()
    }
    yield Chart(title, "dots", series, f"time over the baseline's; 1 is {SAME}", log=True, reference=1)
    cases = dict.fromkeys(case for column in columns.values() for case in column)
    rows = [(case, *(_cell(column.get(case)) for column in columns.values())) for case in cases]
    note = f'Median time over that of {work}, on one thread. A gap within the spread is "{SAME}".'
    yield Table(title, ("Graph", *settings), rows, note)
    summary = []
    for name, column in columns.items():
        tally = Counter(figure.verdict for figure in column.values())
        ratios = (figure.speedup for figure in column.values() if figure.speedup)
        mean = SAME if set(tally) == {SAME} else geometric_mean(ratios)
        summary.append((name, mean, *(tally[verdict] for verdict in _VERDICTS)))
        yield Verdict(work, name, "none", f"mean: {mean}", "no target", list(column.values()))
    header = ("Setting", "Mean", *(f"{verdict.capitalize()} on" for verdict in _VERDICTS))
    yield Table(f"{title}, in sum", header, summary, "A capped run enters the mean at its cap.")
