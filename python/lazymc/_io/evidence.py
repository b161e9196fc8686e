"""What the first rows of a table show about each column, and about two columns as the ends of edges."""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise
from math import gcd
from typing import Literal

from .cells import MISSING, is_time, number
from .titles import role_of

_FEW_VALUES = 12
"""A column with no more values than this may hold relations or classes."""
_UNIX_TIME = 10**8
"""Rising numbers above this are taken for seconds since 1970."""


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
        """Whether it rises as time does: from far above zero, or in ticks of more than one."""
        if not self.is_sorted or self.numbers[-1] == float("inf"):
            return False
        steps = {int(later - value) for value, later in pairwise(self.numbers)}
        return self.numbers[0] > _UNIX_TIME or (len(self.values) > 2 and gcd(*steps) > 1)

    @cached_property
    def span(self) -> tuple[float, float]:
        return min(self.numbers), max(self.numbers)


def loops(one: Column, other: Column) -> int:
    return sum(tail == head for tail, head in zip(one.cells, other.cells, strict=True) if tail in one.values)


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


def draw_on_one_set(one: Column, other: Column, complete: bool) -> bool:
    """Whether two columns look like the ends of edges. Unless `complete`, the table has more rows."""
    rows = len(one.cells)
    if one.kind != "whole" or other.kind != "whole":
        apart = [(tail, head) for tail, head in zip(one.cells, other.cells, strict=True) if tail != head]
        shared = {tail for tail, _ in apart} & {head for _, head in apart} & one.values
        numeric = {one.kind, other.kind} & {"whole", "measure"}
        return bool(shared) and 2 * len(apart) >= rows and (one.kind == other.kind or not numeric)
    # Numbers coincide by chance, and then do so within a row as well, whereas few edges are loops.
    counts = Counter(one.known)
    if 3 * loops(one, other) > sum(counts[cell] for cell in other.known) / rows:
        return False
    # The start of a sorted list shows only the least of its first ends.
    is_start = not complete and one.is_sorted and not one.is_unique and lies_within(one, other)
    return overlap(one, other) >= 0.5 or (is_start and len(other.values) > len(one.values))


def is_chain(one: Column, other: Column) -> bool:
    """Whether each row starts where the last one ended, as along a path."""
    return one.cells[1:] == other.cells[:-1] and other.cells[-1] not in one.cells[1:]


def restates(column: Column, other: Column) -> bool:
    """Whether the other column's values repeat, each always beside the same value of this one."""
    pairs = set(zip(other.cells, column.cells, strict=True))
    return len(pairs) == len(other.values) <= 0.75 * len(other.cells)
