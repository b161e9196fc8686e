"""Which columns of a table are the ends of its edges, and which is their score.

The same rules serve text, spreadsheets and data frames. They see the titles and the first rows.

1. The user's choice stands. So do titles such as source and target.
2. Empty columns and a data frame's index are passed over. The next two are the usual ends.
3. A rival is the first other pair that has twin titles, or that draws on one set of values. It wins if each
   usual column that it leaves out is plainly something else: a key, a time, a measure or a relation.
4. Without a rival, the usual ends stand unless one of them is plainly something else.

Whatever is neither plain way comes with a doubt, which the caller passes on as a warning.
"""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from .choices import Choices, Wanted
from .evidence import Column, draw_on_one_set, is_chain, lies_within, loops, overlap, restates
from .titles import end_columns, plain, twin_columns

_Pair: TypeAlias = tuple[Column, Column]

_MAX_CANDIDATES = 24
"""The ends are looked for among this many columns, since every pair of them is tried."""
_MANY_ROWS = 8
"""Fewer rows than this may rise, or all differ, by chance."""
_ARROWS = frozenset(("-", "--", "->", "<->", "=>"))


class Chosen(NamedTuple):
    source: int = 0
    target: int = 1
    score: int | None = None
    width: int = 2
    """How many columns hold anything."""
    doubts: tuple[str, ...] = ()


def choose_columns(
    titles: Sequence[str] | None,
    rows: Sequence[Sequence[str]],
    complete: bool,
    wanted: Wanted | None = None,
    needs_score: bool = False,
) -> Chosen:
    """`complete` says that `rows` are all there are. Raises ValueError if what is asked for is not there."""
    width = max(len(titles or ()), max(map(len, rows), default=0))
    if width <= 2 and not (wanted or needs_score or (titles and end_columns(titles))):
        return Chosen()
    if not rows and not titles:
        return Chosen()
    columns = [
        Column(at, titles[at] if titles and at < len(titles) else None, _cells(rows, at))
        for at in range(max(width, 2))
    ]
    places = [_find(name, titles, width) for name in wanted or ()]
    if len(set(places)) < len(places):
        raise ValueError("the same column is chosen twice")
    filled = [column for column in columns if any(column.cells) or not rows]
    doubts = []
    if not places:
        places, is_clear = _find_ends(titles or (), filled, complete)
        if not is_clear:
            doubts.append(f"took {describe(places, titles)} for the ends of the edges; {_advice(places)}")
    others = [column for column in filled if column.place not in places]
    score, is_clear = (places[2], True) if len(places) > 2 else _find_score(others, max(places))
    if needs_score and score is None:
        raise ValueError(f"a threshold needs a column of scores, and none was found{_listing(titles)}")
    if needs_score and score is not None and not is_clear:
        advice = _advice([*places, score])
        doubts.append(f"took {describe([score], titles)} for the scores; {advice}")
    return Chosen(places[0], places[1], score if is_clear or needs_score else None, len(filled), (*doubts,))


def describe(places: Sequence[int], titles: Sequence[str] | None) -> str:
    """Columns in words that hold whether the reader counts from 0 or from 1."""
    words = []
    for place in places:
        ending = (
            "th" if (place + 1) % 100 in (11, 12, 13) else {0: "st", 1: "nd", 2: "rd"}.get(place % 10, "th")
        )
        words.append(f"{place + 1}{ending}")
    named = [repr(titles[place][:40]) for place in places if titles and place < len(titles) and titles[place]]
    listed = f" ({', '.join(named)})" if len(named) == len(places) else ""
    return f"the {' and '.join(words)} column{'s' * (len(words) > 1)}{listed}"


def summary(chosen: Chosen, titles: Sequence[str] | None, choices: Choices) -> str | None:
    """What was taken, if the table has more than two columns."""
    if chosen.width <= 2:
        return None
    ends = f"{describe([chosen.source, chosen.target], titles)} as the ends"
    if choices.threshold is None or chosen.score is None:
        return ends
    return f"{ends}, and {describe([chosen.score], titles)} as the score"


def place_of(name: str, titles: Sequence[str]) -> int | None:
    """The column with this title or else, if there is just one, with the same letters and digits."""
    exact = [at for at, title in enumerate(titles) if title == name]
    if len(exact) > 1:
        raise ValueError(f"{len(exact)} columns have the title {name!r}: choose by position")
    alike = exact or [
        at for at, title in enumerate(titles) if name.isascii() and plain(title) == plain(name) != ""
    ]
    return alike[0] if len(alike) == 1 else None


def _cells(rows: Sequence[Sequence[str]], place: int) -> list[str]:
    return [row[place] if place < len(row) else "" for row in rows]


def _advice(places: Sequence[int]) -> str:
    in_python, in_shell = ", ".join(map(str, places)), ",".join(str(place + 1) for place in places)
    return f"confirm that, or choose others, as in columns=({in_python}) (--columns {in_shell})"


def _listing(titles: Sequence[str] | None) -> str:
    return f"; the titles are {', '.join(repr(title[:40]) for title in titles[:60])}" if titles else ""


def _find(name: int | str, titles: Sequence[str] | None, width: int) -> int:
    if isinstance(name, int):
        if name >= width:
            raise ValueError(f"{describe([name], None)} is chosen, but there are {width}{_listing(titles)}")
        return name
    if (place := place_of(name, titles or ())) is None:
        raise ValueError(f"no column has the title {name!r}{_listing(titles) or ': there is no header'}")
    return place


def _find_ends(titles: Sequence[str], columns: list[Column], complete: bool) -> tuple[list[int], bool]:
    """The places of the ends, and whether the evidence for them is clear."""
    named = end_columns(titles)
    # From and to may also bound a period.
    if named and (len(columns) < 4 or any(c.kind != "time" for c in columns if c.place in named)):
        return list(named), True
    columns = [column for column in columns if not _ARROWS.issuperset(column.cells)] or columns
    while len(columns) > 2 and _is_index(columns[0], columns[1], complete):
        columns = columns[1:]
    if len(columns) < 2:
        return [0, 1], True
    twins = twin_columns(titles)
    usual = columns[0], columns[1]
    pair, is_clear = usual, True
    is_settled = (usual[0].place, usual[1].place) in twins or (
        usual[0].kind != "whole" and draw_on_one_set(*usual, complete)
    )
    if len(columns) > 2 and usual[0].cells and not is_settled:
        candidates = [column for column in columns if _can_be_end(column)][:_MAX_CANDIDATES]
        pairs = [(one, other) for at, other in enumerate(candidates) for one in reversed(candidates[:at])]
        for rival in pairs:
            are_twins = (rival[0].place, rival[1].place) in twins
            if rival != usual and (are_twins or draw_on_one_set(*rival, complete)):
                pair, is_clear = _contest(usual, rival, are_twins)
                break
        else:
            pair, is_clear = _without_rival(usual, candidates)
    return [pair[0].place, pair[1].place], is_clear


def _is_index(column: Column, following: Column, complete: bool) -> bool:
    if column.role != "index" or (column.kind == "name" and draw_on_one_set(column, following, complete)):
        return False
    # The index of frames that were joined repeats.
    return column.is_unique or (not column.title and bool(following.title))


def _can_be_end(column: Column) -> bool:
    return column.kind in ("whole", "name") and column.role not in ("time", "weight", "score")


def _contest(usual: _Pair, rival: _Pair, are_twins: bool) -> tuple[_Pair, bool]:
    left_out = [column for column in usual if column not in rival]
    are_numbers = rival[0].kind == rival[1].kind == "whole"
    if len(left_out) == 1 and are_twins:
        return rival, True
    if all(column.kind == "name" for column in left_out) and len(left_out) == 2:
        # Two sets of names, and then two attributes of theirs? Or two attributes, and then the names?
        return (rival if are_twins and not are_numbers else usual), are_numbers and not are_twins
    if len(left_out) == 2 and _are_numbered_ends(usual):
        return usual, True
    verdicts = [_is_something_else(column, usual, rival) for column in left_out]
    if all(verdicts):
        return rival, True
    if False in verdicts:  # numbers that overlap are weak evidence, and names that do are not
        return usual, are_numbers and not are_twins
    return (usual if are_numbers and left_out[0].kind == "name" else rival), False


def _are_numbered_ends(pair: _Pair) -> bool:
    one, other = pair
    if not all(column.kind == "whole" and column.role is None for column in pair):
        return False
    is_key = one.is_serial and not is_chain(*pair) and len(one.cells) >= _MANY_ROWS
    near = lies_within(one, other) or lies_within(other, one) or overlap(one, other) > 0.25
    return near and not is_key and 2 * loops(*pair) < len(one.cells)


def _is_something_else(column: Column, usual: _Pair, rival: _Pair) -> bool | None:
    """Whether a usual end, which the rival leaves out, is no end. None if it is only suspect."""
    if not _can_be_end(column) or column.role == "relation" or (column.role == "key" and column.is_unique):
        return True
    if rival[0].kind != "whole" or rival[1].kind != "whole":
        is_plain = column.kind == "whole" or column.is_unique or column.has_few_values
        return is_plain or restates(column, rival[0]) or None
    if column.place > rival[0].place:  # between the rivals: a relation, or one side of a two-mode list
        if restates(column, rival[0]) or (column.kind == "name" and len(column.values) == 1):
            return True
        return column.kind == "name" and len(column.values) <= min(3, len(column.cells) // 4) and None
    if column.kind == "name":
        return column.is_unique or len(column.values) == 1 or (len(column.cells) >= _MANY_ROWS and None)
    return _is_leading_number(column, usual, rival)


def _is_leading_number(column: Column, usual: _Pair, rival: _Pair) -> bool | None:
    """The same for whole numbers before two more columns of them. These may be an end and its weight."""
    if not lies_within(column, *rival):
        is_ordered = all(map(float.__lt__, rival[0].numbers, rival[1].numbers))
        if column.is_unique or column.is_clock or (is_ordered and len(column.cells) >= _MANY_ROWS):
            return True
        return len(column.cells) >= _MANY_ROWS and None
    has_loops = _coincide(*usual)
    if column.is_serial and not is_chain(*usual):
        return has_loops or None
    return has_loops and overlap(*rival) > overlap(column, rival[0]) + 0.25 and None


def _coincide(one: Column, other: Column) -> bool:
    """Whether they make loops, as a count of rows does beside vertices. A short list may just have one."""
    return loops(one, other) > 0 and (len(one.cells) >= _MANY_ROWS or one.cells[0] == "0")


def _without_rival(usual: _Pair, candidates: list[Column]) -> tuple[_Pair, bool]:
    """No two columns share values: the list has two modes, or is a star, or only its start was seen."""
    first, second = usual
    rest = [column for column in candidates if column not in usual]
    if not rest:
        return usual, True
    third = rest[0]
    if not _can_be_end(first) or (first.role == "key" and first.is_unique and second.kind == third.kind):
        ends = [column for column in candidates if column is not first]
        return ((ends[0], ends[1]), False) if len(ends) > 1 else (usual, True)
    if first.is_serial and not is_chain(*usual) and _can_be_end(second):
        if second.kind == third.kind == "name" or (second.kind == third.kind and _coincide(*usual)):
            return (second, third), False
        is_tree = second.kind == "whole" and overlap(*usual) > 0.25
        return usual, is_tree or not (len(first.cells) >= _MANY_ROWS or first.is_clock)
    if first.is_clock and second.kind == third.kind and len(first.cells) >= _MANY_ROWS:
        return usual, second.kind == "whole" and not lies_within(second, third)
    is_relation = second.role == "relation" or (second.title is None and second.kind == "name")
    is_relation = is_relation and second.has_few_values and len(third.values) >= 2 * len(second.values)
    if first.kind == third.kind and (second.kind == "measure" or (is_relation and third.kind == "name")):
        return (first, third), False
    return usual, True


def _find_score(others: list[Column], last_end: int) -> tuple[int | None, bool]:
    """The place of the likeliest column of scores, and whether it is clearly the one."""
    numeric = [column for column in others if column.kind in ("whole", "measure") or not column.known]
    for role in "weight", "score":
        if titled := [column for column in numeric if column.role == role]:
            return titled[0].place, len(titled) == 1
    numeric = [column for column in numeric if column.known and column.role is None]
    likely = [column for column in numeric if not _is_count_or_time(column)]
    if not likely:
        later = [column.place for column in numeric if column.place > last_end]
        return (later[0], False) if later else (None, False)
    best = min(likely, key=lambda column: (column.kind != "measure", column.place < last_end))
    return best.place, len(likely) == 1 and (best.place > last_end or best.kind == "measure")


def _is_count_or_time(column: Column) -> bool:
    if column.kind != "whole":
        return False
    is_rising = column.is_sorted and len(column.values) >= _MANY_ROWS
    return is_rising or column.span[1] > 10**8 or (column.is_serial and column.numbers[0] == 0)
