"""Adds up what several engines, or several slices of one, have found."""

from typing import Any

from ..question import Tally

_SUMS = ("counts", "stats")


def is_count(tally: Tally) -> bool:
    return "counts" in tally


def since(before: Tally, now: Tally) -> Tally:
    """What one engine found between two of its tallies."""
    return now | {key: _sum(now[key], before.get(key, {}), -1) for key in _SUMS if key in now}


def merged(found: Tally, more: Tally) -> Tally:
    """All that both found. Either may lack fields; a bound must hold for the whole question."""
    total = (
        more | found | {key: _sum(more[key], found[key], 1) for key in _SUMS if key in found and key in more}
    )
    # An engine whose floor was raised reports that value without having the clique: a tie must not win.
    if "value" in more and more["value"] > found["value"]:
        total |= {"value": more["value"], "clique": more["clique"]}
    if "bound" in total:
        bound = min(tally["bound"] for tally in (found, more) if "bound" in tally)
        total["bound"] = max(bound, total["value"])
    return total


def without(tally: Tally, field: str) -> Tally:
    return {key: value for key, value in tally.items() if key != field}


def _sum(newer: Any, older: Any, sign: int) -> Any:
    if isinstance(newer, dict):
        keys = sorted(newer.keys() | older.keys())
        return {
            key: _sum(newer.get(key, 0), older[key], sign) if key in older else newer[key] for key in keys
        }
    return newer + sign * older if type(newer) in (int, float) else newer
