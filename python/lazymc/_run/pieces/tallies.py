"""Adds up what several engines, or several slices of one, have found. The tallies are of one question."""

from itertools import zip_longest

from ..._native.requests import UNBOUNDED, Best, Counts
from ..question import Tally


def since(before: Tally, now: Tally) -> Tally:
    """What one engine found between two of its tallies."""
    if isinstance(now, Best):
        assert isinstance(before, Best)
        return now._replace(stats=_stats(now, before, -1))
    return _counts(now, before, -1)


def merged(found: Tally, more: Tally) -> Tally:
    """All that both found. Each bound must hold for the whole question."""
    if not isinstance(found, Best):
        return _counts(found, more, 1)
    assert isinstance(more, Best)
    # An engine whose floor was raised reports that value without having the clique: a tie must not win.
    best = more if more.value > found.value else found
    return Best(best.vertices, best.value, min(found.upper_bound, more.upper_bound), _stats(found, more, 1))


def without_bound(tally: Tally) -> Tally:
    return tally._replace(upper_bound=UNBOUNDED) if isinstance(tally, Best) else tally


def without_counts(tally: Tally) -> Tally:
    return tally if isinstance(tally, Best) else Counts([])


def _stats(one: Best, other: Best, sign: int) -> dict[str, float]:
    return one.stats | {name: one.stats.get(name, 0) + sign * value for name, value in other.stats.items()}


def _counts(one: Counts, other: Tally, sign: int) -> Counts:
    assert isinstance(other, Counts)
    sums = [mine + sign * theirs for mine, theirs in zip_longest(one.by_size, other.by_size, fillvalue=0)]
    return Counts(sums, one.steps + sign * other.steps)
