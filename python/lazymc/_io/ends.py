"""Finds the two columns of a table that are the ends of its edges.

1. Columns titled source and target, or the like, are the ends. Otherwise empty columns and a data frame's
   index are passed over, and the next two are the usual ends.
2. They stand if they have twin titles, or plainly draw on one set of values.
3. A rival is another pair with twin titles, or that may draw on one set. The first rival wins for which
   each usual end that it leaves out is something else: a key, a time, a measure or a relation.
4. Without a winner, the usual ends stand unless one of them is something else.
5. Two columns with few values may only describe the ends, as their classes or species do. Whatever their
   titles, they are doubted if another pair could be the ends and tells more rows apart.

A step that rests on "perhaps" makes the result doubtful. Small whole numbers need the most care, since
weights share values with vertices by chance.
"""

from collections.abc import Sequence
from enum import IntEnum
from itertools import combinations
from typing import NamedTuple, TypeAlias

from .evidence import (
    MANY_ROWS,
    Column,
    are_interleaved,
    could_draw_on_one_set,
    distinct_pairs,
    draw_on_one_set,
    is_chain,
    is_ordered,
    lies_within,
    loops,
    overlap,
    restates,
)
from .titles import end_columns, twin_columns

_Pair: TypeAlias = tuple[Column, Column]

_MAX_CANDIDATES = 24
"""The ends are looked for among this many columns, since every pair of them is tried."""
_ARROWS = frozenset(("-", "--", "->", "<->", "=>"))


class _Verdict(IntEnum):
    NO = 0
    PERHAPS = 1
    YES = 2


class Ends(NamedTuple):
    source: int
    target: int
    is_clear: bool = True


def find_ends(titles: Sequence[str], columns: list[Column], complete: bool) -> Ends:
    """`columns` are those that hold anything. Unless `complete`, the table has more rows than they show."""
    twins = twin_columns(titles)
    found = _by_title(titles, columns) or _by_evidence(columns, twins, complete)
    return _unless_attributes(found, columns, twins, complete)


def _by_title(titles: Sequence[str], columns: list[Column]) -> Ends | None:
    if (named := end_columns(titles)) is None:
        return None
    # From and to may also bound a period, in dates or in numbers after the ends.
    bounds = [column for column in columns if column.place in named]
    if len(columns) > 3 and all(c.kind == "time" for c in bounds):
        return None
    if len(columns) > 3 and all(c.is_clock for c in bounds) and min(named) > 1:
        earlier = [c for c in columns if c.place < min(named) and _can_be_end(c) and c.role is None]
        if len(earlier) > 1:
            return Ends(earlier[0].place, earlier[1].place, is_clear=False)
    return Ends(*named)


def _by_evidence(columns: list[Column], twins: set[tuple[int, int]], complete: bool) -> Ends:
    columns = [column for column in columns if not _ARROWS.issuperset(column.cells)] or columns
    while len(columns) > 2 and _is_index(columns[0], columns[1]):
        columns = columns[1:]
    if len(columns) < 2:
        return Ends(0, 1)
    usual = columns[0], columns[1]
    if usual[0].kind == "measure" and sum(draw_on_one_set(usual[0], other) for other in columns[1:]) > 1:
        return Ends(*_places(usual), is_clear=False)  # a table of measurements
    if len(columns) == 2 or not usual[0].cells or _places(usual) in twins or _are_plainly_ends(usual):
        return Ends(*_places(usual))
    candidates = [column for column in columns if _can_be_end(column)][:_MAX_CANDIDATES]
    for at, other in enumerate(candidates):
        for rival in ((one, other) for one in reversed(candidates[:at]) if (one, other) != usual):
            are_twins = _places(rival) in twins
            is_rival = are_twins or could_draw_on_one_set(*rival, complete)
            if is_rival and (outcome := _contest(usual, rival, are_twins)):
                return outcome
    return _without_rival(usual, candidates)


def _unless_attributes(
    found: Ends, columns: list[Column], twins: set[tuple[int, int]], complete: bool
) -> Ends:
    taken = [column for column in columns if column.place in found[:2]]
    if len(taken) < 2 or not all(column.cells and column.has_few_values for column in taken):
        return found
    one, other = taken
    others = [c for c in columns if c not in taken and _can_be_end(c) and not c.is_clock][:_MAX_CANDIDATES]
    for rival in combinations(others, 2):
        is_rival = _places(rival) in twins or draw_on_one_set(*rival)
        is_rival = is_rival or (rival[1].place < one.place and could_draw_on_one_set(*rival, complete))
        is_richer = len(rival[0].values | rival[1].values) > len(one.values | other.values)
        if is_rival and is_richer and distinct_pairs(*rival) > distinct_pairs(one, other):
            are_loops = loops(one, other) == len(one.cells)
            is_fixed = distinct_pairs(other, rival[1]) == len(rival[1].values)
            if are_loops or (restates(one, rival[0]) and is_fixed):
                return Ends(*_places(rival), is_clear=are_loops and _places(rival) in twins)
            return found._replace(is_clear=False)
    return found


def _places(pair: _Pair) -> tuple[int, int]:
    return pair[0].place, pair[1].place


def _is_index(column: Column, following: Column) -> bool:
    if column.role != "index" or (column.kind == "name" and draw_on_one_set(column, following)):
        return False
    # The index of frames that were joined repeats.
    return column.is_unique or (not column.title and bool(following.title))


def _can_be_end(column: Column) -> bool:
    return column.kind in ("whole", "name") and column.role not in ("time", "weight", "score")


def _are_plainly_ends(pair: _Pair) -> bool:
    return draw_on_one_set(*pair) and not (pair[0].is_serial and not is_chain(*pair))


def _contest(usual: _Pair, rival: _Pair, are_twins: bool) -> Ends | None:
    """None if the rival loses outright."""
    left_out = [column for column in usual if column not in rival]
    if len(left_out) == 1:
        verdict = _Verdict.YES if are_twins else _is_something_else(left_out[0], usual, rival)
        return Ends(*_places(rival), verdict == _Verdict.YES) if verdict else None
    # The rival may also be one attribute of each end, such as their classes.
    if all(_is_plainly_no_end(column) or column.is_serial or len(column.values) == 1 for column in usual):
        is_attribute = not are_twins and len(rival[0].values | rival[1].values) < 3
        return None if is_attribute else Ends(*_places(rival))
    one, other = usual
    are_near = one.kind == other.kind == "whole" and (lies_within(one, other) or lies_within(other, one))
    if are_near and not one.is_serial and 2 * loops(*usual) < len(one.cells):
        return None
    is_stamped = (one.is_unique and (other.kind == "time" or other.is_time)) or (one.is_time and are_twins)
    if is_stamped and len(one.cells) >= MANY_ROWS:
        return Ends(*_places(rival), is_clear=False)
    if rival[0].kind == "whole" or (rival[0].has_few_values and rival[1].has_few_values and not are_twins):
        return Ends(*_places(usual), is_clear=False) if are_twins else None
    return Ends(*_places(rival if are_twins or one.is_unique else usual), is_clear=False)


def _is_plainly_no_end(column: Column) -> bool:
    is_key = column.role == "key" and column.is_unique
    return not _can_be_end(column) or column.role == "relation" or is_key


def _is_something_else(column: Column, usual: _Pair, rival: _Pair) -> _Verdict:
    """Whether the one usual end that the rival leaves out is no end."""
    rows = len(column.cells)
    if _is_plainly_no_end(column):
        return _Verdict.YES
    if draw_on_one_set(*rival):
        is_plain = column.kind == "whole" or column.is_unique or column.has_few_values
        return _Verdict.YES if is_plain or restates(column, rival[0]) else _Verdict.PERHAPS
    # The rival is whole numbers of one range, and so may just as well be one end and its weight.
    if column.place > rival[0].place:
        if restates(column, rival[0]) or (column.kind == "name" and len(column.values) == 1):
            return _Verdict.YES
        is_relation = rows >= 6 and len(column.values) <= min(3, rows // 3)
        is_odd = column.kind == "name" or (overlap(*usual) < 0.3 and not column.is_sorted)
        are_matched = are_interleaved(*rival) or (rows >= 4 * MANY_ROWS and overlap(*rival) >= 0.9)
        return _Verdict.PERHAPS if is_relation or (is_odd and are_matched) else _Verdict.NO
    if column.is_time:
        return _Verdict.YES
    # If the ranges differ, the list may just be sorted by its second end.
    is_wide = overlap(*rival) >= 0.3 or are_interleaved(*rival)
    if column.kind == "name":
        if column.is_unique or len(column.values) == 1:
            return _Verdict.YES if is_wide else _Verdict.PERHAPS
        return _Verdict.PERHAPS if is_wide and (is_ordered(*rival) or rows >= 4 * MANY_ROWS) else _Verdict.NO
    if (_is_tree(*usual) and not is_ordered(*rival)) or not (is_wide or _is_key(column, usual)):
        return _Verdict.NO
    if not lies_within(column, *rival):
        if column.is_unique or is_ordered(*rival):
            return _Verdict.YES
        return _Verdict.PERHAPS if rows >= MANY_ROWS else _Verdict.NO
    if _is_key(column, usual):
        return _Verdict.YES if _coincide(*usual) else _Verdict.PERHAPS
    # A layer or a class beside one end makes the same pair again and again.
    is_layer = len(column.values) <= len(rival[0].values) // 4 and distinct_pairs(*usual) < distinct_pairs(
        *rival
    )
    is_better = (_coincide(*usual) or is_layer) and overlap(*rival) > overlap(*usual) + 0.25
    is_better = is_better or (is_layer and are_interleaved(*rival))
    return _Verdict.PERHAPS if is_better or (is_ordered(*rival) and not is_ordered(*usual)) else _Verdict.NO


def _is_key(column: Column, usual: _Pair) -> bool:
    """Whether whole numbers count the rows, in order or shuffled, and do not just follow a path."""
    low, high = column.span if column.kind == "whole" else (0, -1)
    is_shuffled = column.is_unique and high - low + 1 == len(column.cells) >= MANY_ROWS
    return (column.is_serial and not is_chain(*usual)) or (is_shuffled and not usual[1].is_unique)


def _is_tree(child: Column, parent: Column) -> bool:
    """Whether each vertex but a root has one row, with its parent."""
    return child.is_unique and len(parent.values - child.values) == 1 and not loops(child, parent)


def _coincide(one: Column, other: Column) -> bool:
    """Whether they make loops, as a count of rows does beside vertices. A short list may just have one."""
    return loops(one, other) > 0 and (len(one.cells) >= MANY_ROWS or one.cells[0] == "0")


def _without_rival(usual: _Pair, candidates: list[Column]) -> Ends:
    """No other two columns share values: the list is plain, has two modes, or is a star."""
    first, second = usual
    standing = Ends(*_places(usual))
    rest = [column for column in candidates if column not in usual]
    is_dated = second.kind == "time" and any(column.kind == "name" for column in rest)
    if is_dated or "measure" in (first.kind, second.kind):
        standing = standing._replace(is_clear=False)
    if not rest:
        return standing
    third, rows = rest[0], len(first.cells)
    moved = Ends(second.place, third.place, is_clear=False)
    are_alike = _can_be_end(second) and second.kind == third.kind
    if not _can_be_end(first):
        ends = [column.place for column in candidates[:2]]
        return Ends(ends[0], ends[1], is_clear=False) if len(ends) > 1 else standing
    if are_alike and first.role == "key" and first.is_unique:
        return moved
    if _can_be_end(second) and _is_key(first, usual):
        if are_alike and (second.kind == "name" or _coincide(*usual)):
            return moved
        is_tree = second.kind == "whole" and overlap(*usual) > 0.25 and first.span[0] > second.span[0]
        is_long = (
            rows >= MANY_ROWS or first.is_time or (are_alike and rows > 3 and first.span == (0, rows - 1))
        )
        return standing._replace(is_clear=standing.is_clear and (is_tree or not is_long))
    if are_alike and first.is_time and not second.is_time and rows >= MANY_ROWS:
        return standing._replace(is_clear=second.kind == "whole" and not lies_within(second, third))
    is_relation = second.role == "relation" or (second.title is None and second.kind == "name")
    is_relation = is_relation and second.has_few_values and len(third.values) >= 2 * len(second.values)
    if first.kind == third.kind and (second.kind == "measure" or (is_relation and third.kind == "name")):
        return Ends(first.place, third.place, is_clear=False)
    return standing
