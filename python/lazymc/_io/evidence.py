"""What the first rows of a table show about each column, and about two columns as the ends of edges."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise
from math import gcd, isfinite
from typing import Literal

from .cells import MISSING, is_time, number
from .titles import role_of

_FEW_VALUES = 12
"""A column with no more values than this may hold relations or classes."""
_LARGEST_BY_CHANCE = 100
"""Counts and ratings up to this are common, and so are often the numbers of vertices too."""
MANY_ROWS = 8
"""Fewer rows than this may rise, or all differ, by chance."""
UNIX_TIME = 10**8
"""Numbers above this may be seconds since 1970."""
_TICKS_A_SECOND = (1, 10**3, 10**6)


class Column:
    def __init__(self, place: int, title: str | None, cells: Sequence[str]) -> None:
        self.place, self.title, self.cells = place, title, cells
        self.role = None if title is None else role_of(title)
        self.known = [cell for cell in cells if cell and cell not in MISSING]
        self.values = set(self.known)

    @cached_property
    def numbers(self) -> list[float]:
        value_of = {cell: float(cell) if cell.isdecimal() else number(cell) for cell in self.values}
        value_of |= {cell: float(cell) for cell in self.values if cell.lower() in ("inf", "-inf")}
        return [value for cell in self.known if (value := value_of[cell]) is not None]

    @cached_property
    def kind(self) -> Literal["blank", "whole", "measure", "time", "name"]:
        """What nearly all its cells are. A measure has fractions."""
        if not self.known:
            return "blank"
        if 10 * len(self.numbers) >= 9 * len(self.known):
            fractions = len(self.numbers) - sum(map(float.is_integer, self.numbers))
            return "measure" if 5 * fractions > len(self.numbers) else "whole"
        return "time" if all(map(is_time, self.values)) else "name"

    @property
    def is_unique(self) -> bool:
        return len(self.values) == len(self.cells) > 1

    @property
    def has_few_values(self) -> bool:
        return len(self.values) <= min((len(self.cells) + 1) // 2, _FEW_VALUES)

    @cached_property
    def is_sorted(self) -> bool:
        return self.kind == "whole" and self.numbers == sorted(self.numbers)

    @property
    def is_serial(self) -> bool:
        """Whether it numbers the rows, perhaps with gaps."""
        return self.is_unique and self.is_sorted and len(self.cells) > 2

    @property
    def is_clock(self) -> bool:
        """Whether its whole numbers are years or Unix times."""
        if self.kind != "whole":
            return False
        low, high = self.span
        is_unix = any(9 * UNIX_TIME * unit < low <= high < 21 * UNIX_TIME * unit for unit in _TICKS_A_SECOND)
        return is_unix or 1900 < low < high < 2100

    @property
    def is_time(self) -> bool:
        """The same, or whether they rise in ticks of more than one."""
        if self.kind != "whole" or not isfinite(sum(self.span)):
            return False
        steps = {int(later - value) for value, later in pairwise(self.numbers)}
        is_ticking = self.is_sorted and (
            self.span[0] > UNIX_TIME or (len(self.values) > 2 and gcd(*steps) > 1)
        )
        return is_ticking or self.is_clock

    @cached_property
    def shapes(self) -> set[str]:
        """Its values with a 0 for each run of digits."""
        return set(re.sub("[0-9]+", "0", "\n".join(self.values)).split("\n"))

    @cached_property
    def span(self) -> tuple[float, float]:
        return min(self.numbers), max(self.numbers)


def loops(one: Column, other: Column) -> int:
    return sum(tail == head for tail, head in zip(one.cells, other.cells, strict=True) if tail in one.values)


def distinct_pairs(one: Column, other: Column) -> int:
    return len(set(zip(one.cells, other.cells, strict=True)))


def overlap(one: Column, other: Column) -> float:
    """From 0 to 1, how far two columns of whole numbers hold the same values, or cover the same range."""
    lows, highs = zip(one.span, other.span, strict=True)
    ranges = (min(highs) - max(lows) + 1) / (max(highs) - min(lows) + 1)
    return max(len(one.values & other.values) / len(one.values | other.values), ranges)


def lies_within(column: Column, *others: Column) -> bool:
    """Whether most of its whole numbers are in or next to the range of the others."""
    low, high = min(other.span[0] for other in others), max(other.span[1] for other in others)
    slack = 1 + (high - low) / 10
    return 3 * sum(low - slack <= value <= high + slack for value in column.numbers) >= 2 * len(
        column.numbers
    )


def draw_on_one_set(one: Column, other: Column) -> bool:
    """Whether two columns share values, outside loops, as chance would not bring about."""
    apart = [(tail, head) for tail, head in zip(one.cells, other.cells, strict=True) if tail != head]
    if one.kind != other.kind or 2 * len(apart) < len(one.cells) or one.kind == "blank":
        return False
    shared = {tail for tail, _ in apart} & {head for _, head in apart} & one.values
    if one.kind != "whole":
        # The first rows of a large graph may share no name, but names such as P0417 have one shape.
        is_coded = one.kind == "name" and len(one.shapes) == 1 and "0" in min(one.shapes)
        return bool(shared) or (is_coded and one.shapes == other.shapes)
    (low, lesser_low), (lesser_high, high) = (sorted(ends) for ends in zip(one.span, other.span, strict=True))
    if _LARGEST_BY_CHANCE < low <= high < 1.25 * low:  # a narrow band, far from zero
        return lesser_low <= lesser_high or high < 1.02 * low
    tails, heads = ({n for n in c.numbers if _LARGEST_BY_CHANCE < n <= lesser_high} for c in (one, other))
    by_chance = len(tails) * len(heads) / max(lesser_high - _LARGEST_BY_CHANCE, 1)
    return bool(shared) and len(tails & heads) > 4 * by_chance + 2 * (by_chance > 0.01)


def could_draw_on_one_set(one: Column, other: Column, complete: bool) -> bool:
    """The same, or whether they are whole numbers of one range that make few loops."""
    if draw_on_one_set(one, other):
        return True
    if not one.kind == other.kind == "whole":
        return False
    # Numbers that coincide by chance do so within a row as well, whereas few edges are loops.
    counts = Counter(one.known)
    if 3 * loops(one, other) > sum(counts[cell] for cell in other.known) / len(one.cells):
        return False
    # The start of a sorted list shows only the least of its first ends.
    is_start = not complete and one.is_sorted and not one.is_unique and lies_within(one, other)
    is_alike = overlap(one, other) >= (0.3 if is_ordered(one, other) else 0.5)
    return is_alike or (is_start and len(other.values) > len(one.values))


def is_ordered(one: Column, other: Column) -> bool:
    """Whether many rows of whole numbers all have the lesser first, as lists of undirected edges often do."""
    is_full = len(one.numbers) == len(other.numbers) == len(one.cells) >= MANY_ROWS
    return is_full and all(map(float.__lt__, one.numbers, other.numbers))


def are_interleaved(one: Column, other: Column) -> bool:
    """Whether the lesser is always first although the ranges meet, which a weight would not bring about."""
    return is_ordered(one, other) and len(one.values & other.values) > 2


def is_chain(one: Column, other: Column) -> bool:
    """Whether each row starts where the last one ended, as along a path."""
    return one.cells[1:] == other.cells[:-1] and other.cells[-1] not in one.cells[1:]


def restates(column: Column, other: Column) -> bool:
    """Whether the other column's values repeat, each always beside the same value of this one."""
    return distinct_pairs(other, column) == len(other.values) <= 0.75 * len(other.cells)
