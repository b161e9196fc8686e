"""Programs whose times come from one call of `lazymc.ablate`: on one thread, and in alternation."""

import functools
import itertools
from collections.abc import Iterator, Mapping
from typing import Any

import lazymc
from lazymc.ablation import AblationRow

from bench.cases import Program
from bench.instances import Instance
from bench.timing import Outcome, time_call

REPEATS = 5


def ablation(instance: Instance, baseline: str, switches: Mapping[str, str], **options: Any) -> list[Program]:
    """The program `baseline`, and one for each name in `switches`. `options` go to `ablate`.

    The first to be run measures them all. Each run then reports the next of that program's repeats.
    """
    names = [baseline, *switches]

    @functools.cache
    def measure(cap: float) -> dict[str, Iterator[Outcome]]:
        graph = instance.load()
        call = functools.partial(
            lazymc.ablate, graph, switches.values(), repeats=REPEATS, time_limit=cap, **options
        )
        longest = (cap + 1) * len(names) * (REPEATS + 1)
        whole = time_call(lambda: call, lambda rows: (None, {"rows": rows}), longest)
        if whole.status != "ok":
            return {name: itertools.repeat(Outcome("failed", note=whole.note or "it hung")) for name in names}
        return {name: _outcomes(row, cap) for name, row in zip(names, whole.stats["rows"], strict=True)}

    def run(name: str, cap: float) -> Outcome:
        return next(measure(cap)[name])

    return [Program(name, functools.partial(run, name)) for name in names]


def _outcomes(row: AblationRow, cap: float) -> Iterator[Outcome]:
    if row.answer is None:
        return itertools.repeat(Outcome("capped", cap))
    stats = row.counters | {"median_seconds": row.seconds, "spread": row.spread, "verdict": row.verdict}
    return itertools.cycle(Outcome("ok", seconds, str(row.answer), stats) for seconds in row.times)
