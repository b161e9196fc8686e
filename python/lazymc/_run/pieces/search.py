"""One call's part of a search: where it starts, how far it has come, and the saving of that."""

import math
import time
from typing import NamedTuple

import numpy as np

from ..._data.limits import Limits
from ..._native import core
from ..._native.requests import Best
from ..question import AnyQuestion, Tally
from .checkpoint import CheckpointFile, Saved
from .remainder import Remainder
from .tallies import merged, since, without_counts
from .work import Vertices, Work, is_empty, join, root_count

FIRST_SAVE_SECONDS = 3.0
SAVE_SECONDS = 6.0  # a save stops the search, whose open pieces must then be ordered again
_SAVING_SHARE = 0.02  # of the time, at most: a slow disk or a huge graph is saved less often


class State(NamedTuple):
    """What was found and what is left. It is replaced whole, so that Ctrl-C cannot part the two."""

    found: Tally
    parts: tuple[Work, ...] | None
    """None until the search is planned."""


class Search:
    def __init__(self, question: AnyQuestion, limits: Limits, file: CheckpointFile | None) -> None:
        self.question, self.limits, self._file = question, limits, file
        self.engine = question.engine()
        self.order: Vertices = np.empty(0, np.uint32)
        self._collected: Tally = question.tally(self.engine)
        self._counting = not isinstance(self._collected, Best)
        self._loaded: Remainder | None = None
        self._saved_at = self._saving_took = 0.0
        self.state = State(self._collected, None)
        if file is not None and (saved := file.load(self._counting)) is not None:
            self._loaded = saved.remainder
            # A new engine has counted nothing, but may start from a better clique.
            self.state = State(merged(saved.found, self._collected), () if saved.finished else None)

    @property
    def work(self) -> Work:
        parts = self.state.parts or ()
        return parts[0] if len(parts) == 1 else join(parts)  # an engine may want its roots in its own order

    @property
    def floor(self) -> int:
        """The value that a clique must beat."""
        return found.value if isinstance(found := self.state.found, Best) else 0

    @property
    def finished(self) -> bool:
        found, parts = self.state
        if parts is not None and all(map(is_empty, parts)):
            return True
        return parts is not None and isinstance(found, Best) and found.value >= found.upper_bound

    @property
    def satisfied(self) -> bool:
        """Whether there is nothing more to look for."""
        enough = self.question.enough
        return self.finished or (enough is not None and self.floor >= enough)

    def goes_on(self) -> bool:
        return not self.satisfied and self.limits.remaining > 0 and self.limits.interruption is None

    def plan(self) -> None:
        """Sets the order, and the work in its ranks: all that the engine plans, or what the file has left."""
        self.engine.raise_floor(self.floor)
        plan = self.engine.plan(self.run())
        found, news = self.state.found, self._news()
        if plan is not None and is_empty(plan[1]):
            # The plan alone has settled the question, so its counts already hold any that were saved.
            self.state = State(merged(without_counts(found), news), ())
        elif plan is not None and not self._can_resume_under(plan[0]):
            self.order = plan[0]
            self.state = State(merged(found, news), (plan[1],))
        else:
            # What a plan counts by itself is taken once, from the plan whose work is then divided.
            self.state = State(merged(found, without_counts(news)), None)
            if plan is not None and self._loaded is not None:
                self._resume(self._loaded, plan[0])

    def _can_resume_under(self, order: Vertices) -> bool:
        """If not, the search starts afresh, but with the best that the file has."""
        if self._loaded is None:
            return False
        return not self.question.request.speaks_of_order_alone or self._loaded.has_just(order)

    def _resume(self, remainder: Remainder, order: Vertices) -> None:
        # A maximum search drops only vertices that cannot beat the floor. But a count may have dropped some
        # by counting their cliques, which were just discarded: an engine that knows no plan takes them back.
        if self._counting and len(lacking := remainder.lacking_from(order)):
            order = np.concatenate([lacking, order])
            self.engine = self.question.engine()
            self._collected = self.question.tally(self.engine)
        self.order, work = remainder.under(order)
        self.state = State(self.state.found, (work,))

    def _news(self) -> Tally:
        before, self._collected = self._collected, self.question.tally(self.engine)
        return since(before, self._collected)

    def adopt(self) -> bool:
        """Readies the engine to search in this process. Its heuristics may find a clique on the way."""
        ready = self.engine.adopt(self.run(), self.order)
        self.state = State(merged(self.state.found, self._news()), self.state.parts)
        return ready

    def advance(self, seconds: float) -> None:
        """Searches for this long in this process."""
        left = self.engine.search(self.run(seconds), self.work)
        self.state = State(merged(self.state.found, self._news()), (left,))

    def run(self, seconds: float = float("inf")) -> core.Run:
        return self.limits.run(seconds, self.report)

    def report(self, phase: str, done: int, total: int, best: int = -1, bound: int = -1) -> None:
        """Passes on the progress of a slice as that of the whole search."""
        found = self.state.found
        if phase == "search" and total == root_count(self.work):
            done, total = done + len(self.order) - total, len(self.order)
        if isinstance(found, Best):
            best = max(best, found.value)
            bound = max(best, found.upper_bound if bound < 0 else min(bound, found.upper_bound))
        self.limits.report(phase, done, total, best, bound)

    @property
    def save_interval(self) -> float:
        usual = FIRST_SAVE_SECONDS if self.limits.elapsed < FIRST_SAVE_SECONDS else SAVE_SECONDS
        return max(usual, self._saving_took / _SAVING_SHARE)

    def save_if_due(self) -> None:
        if time.perf_counter() - self._saved_at >= self.save_interval:
            self.save()

    def save(self) -> None:
        if self._file is None:
            return
        started = time.perf_counter()
        if self.finished:
            remainder = None
        elif self.state.parts is None:
            remainder = self._loaded
        else:
            remainder = Remainder.of(self.work, self.order, self.question.rows.size)
        self._file.save(Saved(self._found(), self.finished, remainder))
        self._saved_at = time.perf_counter()
        self._saving_took = self._saved_at - started

    def result(self) -> tuple[bool, Tally]:
        """Whether the search has finished, and what it has found. A maximum is verified first."""
        found = self._found()
        if not isinstance(found, Best):
            return self.finished, found
        # A check that is cut short may drop vertices. A finished search is checked whole whatever the time
        # limit, or repeating the call would never give its optimum.
        interrupted = self.limits.interruption is not None
        seconds = 0.0 if interrupted else math.inf if self.finished else self.limits.remaining
        run = core.Run(self.limits.threads, seconds, None)
        vertices, value = self.engine.verify(run, found.vertices, found.value, found.upper_bound)
        if run.interruption is not None:
            self.limits.interrupt(run.interruption)
        return self.finished, found._replace(vertices=vertices, value=value)

    def _found(self) -> Tally:
        found = self.state.found
        if self.finished and isinstance(found, Best):
            return found._replace(upper_bound=min(found.value, found.upper_bound))
        return found
