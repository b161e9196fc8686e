"""Deals a search's work out to a crew, in slices that come back with what they found and what they left."""

import math
from functools import reduce

from .crew import Crew, Ticket
from .job import SPLIT_YIELD, Job, Task
from .search import Search, State
from .tallies import merged
from .work import Work, deal, is_empty, join, root_count, take_broadest

SHORTEST_SLICE = 0.05
LONGEST_SLICE = 2.0
_SLICE_SHARE = 0.2  # of the time so far: a worker that runs dry waits for at most one slice
_PLENTY = 16  # roots and pieces in reserve for each slot
_POLL_SECONDS = 0.05
_GRACE_SECONDS = 0.25  # after the time limit, for the last slices to come back


def spread(search: Search, crew: Crew) -> None:
    crew.start(Job.of(search.question, search.order))
    dealer = _Dealer(search, crew)
    try:
        while search.goes_on():
            dealer.give_out()
            dealer.take_back()
            search.save_if_due()
        last_call = search.limits.time_limit + _GRACE_SECONDS
        while dealer.out and not search.satisfied and search.limits.elapsed < last_call:
            dealer.take_back()
    finally:
        for ticket in dealer.out:
            ticket.cancel()


class _Dealer:
    """Work that is out stays in the search's state until its outcome replaces it, so none can be lost."""

    def __init__(self, search: Search, crew: Crew) -> None:
        self._search, self._crew = search, crew
        self._reserve = search.work
        self.out: dict[Ticket, Work] = {}
        self._splitting: set[Ticket] = set()
        self._started = crew.clock()
        self._reported = -math.inf

    def give_out(self) -> None:
        slots = self._crew.slots()
        while len(self.out) < slots and not is_empty(self._reserve) and self._search.goes_on():
            expected = _parts(self._reserve) + SPLIT_YIELD * len(self._splitting)
            split = expected < _PLENTY * (slots - 1)
            work = self._take(slots, split)
            seconds = min(_SLICE_SHARE * (self._crew.clock() - self._started), LONGEST_SLICE)
            if split or _parts(self._reserve) < slots - len(self.out) - 1:  # others may be waiting for it
                seconds = 0
            floor, remaining = self._search.floor, self._search.limits.remaining
            ticket = self._crew.submit(Task(work, floor, max(seconds, SHORTEST_SLICE), remaining, split))
            self.out[ticket] = work
            if split:
                self._splitting.add(ticket)

    def _take(self, slots: int, split: bool) -> Work:
        roots, pieces = self._reserve
        if slots == 1 or roots or len(pieces) == 1:
            work, self._reserve = deal(self._reserve, slots)
        elif split:
            work, self._reserve = take_broadest(self._reserve)
        else:
            # The broadest piece may hold nearly all the work: it stays at hand, to be split when needed.
            kept, others = take_broadest(self._reserve)
            work, others = deal(others, slots)
            self._reserve = join([kept, others])
        return work

    def take_back(self) -> None:
        search = self._search
        for ticket in self._crew.wait(self.out, _POLL_SECONDS):
            outcome = self._crew.outcome(ticket)
            work = self.out.pop(ticket)
            self._splitting.discard(ticket)
            self._reserve = join([self._reserve, work if outcome is None else outcome.left])
            found = (
                search.state.found if outcome is None else reduce(merged, outcome.found, search.state.found)
            )
            search.state = State(found, (self._reserve, *self.out.values()))
        if search.limits.elapsed - self._reported >= _POLL_SECONDS:
            self._reported = search.limits.elapsed
            search.report("search", 0, root_count(search.work))


def _parts(work: Work) -> int:
    return root_count(work) + len(work[1])
