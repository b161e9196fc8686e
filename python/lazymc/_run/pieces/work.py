"""The frontier of search/frontier.hpp, as an engine takes and returns it."""

from collections.abc import Iterable
from typing import TypeAlias

from ..._native.requests import Vertices as Vertices

Piece: TypeAlias = tuple[Vertices, Vertices]
"""The chosen vertices and the candidates. The other common neighbours of the chosen are excluded."""
Work: TypeAlias = tuple[list[tuple[int, int]], list[Piece]]
"""Ranges of roots, and pieces, in ranks. An engine takes both from the back, pieces first."""


def is_empty(work: Work) -> bool:
    return not any(work)


def root_count(work: Work) -> int:
    return sum(end - begin for begin, end in work[0])


def _breadth(piece: Piece) -> int:
    return len(piece[1])


def outline(work: Work) -> object:
    """A summary that stays the same when a slice is too short to get anything done."""
    return root_count(work), sorted((len(chosen), len(candidates)) for chosen, candidates in work[1])


def join(parts: Iterable[Work]) -> Work:
    """All the work of parts that have none in common."""
    parts = list(parts)
    roots: list[tuple[int, int]] = []
    for begin, end in sorted(span for spans, _ in parts for span in spans):
        roots.append((roots.pop()[0] if roots and roots[-1][1] == begin else begin, end))
    return roots, [piece for _, pieces in parts for piece in pieces]


def take_broadest(work: Work) -> tuple[Work, Work]:
    """The piece with the most candidates or, if there is none, the roots; and the rest."""
    if not work[1]:
        return work, ([], [])
    *others, broadest = sorted(work[1], key=_breadth)
    return ([], [broadest]), (work[0], others)


def deal(work: Work, hands: int) -> tuple[Work, Work]:
    """One of `hands` like shares, which is empty only if the work is, and the rest.

    The share has the broadest piece and the top roots. Its narrow pieces come to be searched first, which
    keeps the frontier small.
    """
    pieces = sorted(work[1], key=_breadth, reverse=True)
    dealt = pieces[::hands]
    del pieces[::hands]
    roots, taken = list(work[0]), []
    wanted = (root_count(work) + (0 if dealt else hands - 1)) // hands
    while wanted > 0:
        begin, end = roots.pop()
        cut = max(begin, end - wanted)
        taken.append((cut, end))
        wanted -= end - cut
        if begin < cut:
            roots.append((begin, cut))
    return (taken[::-1], dealt), (roots, pieces)
