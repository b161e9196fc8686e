"""Which columns of a table are the ends of its edges, and which is their score.

The same rules serve text, workbooks and data frames, and see the titles and the first rows. The user's choice
stands. Otherwise ends.py weighs the evidence. What is not clear comes with a doubt, which the caller passes
on as a warning.
"""

from collections.abc import Sequence
from typing import NamedTuple

from .choices import Choices, Wanted
from .ends import find_ends
from .evidence import MANY_ROWS, UNIX_TIME, Column
from .titles import end_columns, falls_with_strength, plain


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
        source, target, is_clear = find_ends(titles or (), filled, complete)
        places = [source, target]
        if not is_clear:
            doubts.append(f"took {describe(places, titles)} for the ends of the edges; {_advice(places)}")
    others = [column for column in filled if column.place not in places]
    score, is_clear = (places[2], True) if len(places) > 2 else _find_score(others, max(places))
    if needs_score and score is None:
        raise ValueError(f"a threshold needs a column of scores, and none was found{_listing(titles)}")
    if needs_score and score is not None and len(places) == 2:
        is_reversed = falls_with_strength(columns[score].title or "")
        if is_reversed or not is_clear:
            kept = ", and kept its large values, not its small ones" * is_reversed
            doubts.append(
                f"took {describe([score], titles)} for the scores{kept}; {_advice([*places, score])}"
            )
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


def _find_score(others: list[Column], last_end: int) -> tuple[int | None, bool]:
    """The place of the likeliest column of scores, and whether it is clearly the one."""
    for role in "weight", "score":
        if titled := [
            column for column in others if column.role == role and (column.numbers or not column.known)
        ]:
            return titled[0].place, len(titled) == 1
    numeric = [
        column for column in others if column.role is None and 2 * len(column.numbers) > len(column.known)
    ]
    likely = [column for column in numeric if not _is_count_or_time(column)]
    if not likely:
        later = [column.place for column in numeric if column.place > last_end]
        return (later[0], False) if later else (None, False)
    best = min(likely, key=lambda column: (column.kind != "measure", column.place < last_end))
    return best.place, len(likely) == 1 and (best.place > last_end or best.kind == "measure")


def _is_count_or_time(column: Column) -> bool:
    if column.kind != "whole":
        return False
    is_rising = column.is_sorted and len(column.values) >= MANY_ROWS
    return is_rising or column.span[1] > UNIX_TIME or (column.is_serial and column.numbers[0] == 0)
