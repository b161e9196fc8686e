"""Takes a search from its checkpoint to its end or its limit, here or on an executor."""

import sys
import warnings
from concurrent.futures import Executor
from contextlib import closing

from ..._data.limits import Limits
from ..question import AnyQuestion, CheckpointPath, Tally
from .checkpoint import CheckpointFile
from .crew import Crew, PoolCrew
from .search import Search
from .spread import spread
from .work import outline


def solve_in_pieces(
    question: AnyQuestion, limits: Limits, checkpoint: CheckpointPath | None, executor: object
) -> tuple[bool, Tally]:
    """Whether the search finished, and what it has found in this call and those before it."""
    crew = None if executor is None else _crew_of(executor)
    file = None if checkpoint is None else CheckpointFile(checkpoint, question)
    search = Search(question, limits, file)
    if search.satisfied:
        return search.result()
    search.save()  # a path that cannot be written fails now, and not hours later
    advanced = True
    try:
        advanced = _pursue(search, crew)
    except KeyboardInterrupt as interruption:
        limits.interrupt(interruption)
    finally:
        search.save()
    if file is not None and not advanced and not search.satisfied and limits.interruption is None:
        warnings.warn(
            f"the time limit of {limits.time_limit:g} s did not outlast the set-up, so the search in "
            f"checkpoint {file.name!r} made no progress; give each run more time",
            RuntimeWarning,
            stacklevel=4,
        )
    return search.result()


def _crew_of(executor: object) -> Crew:
    if isinstance(executor, Crew):
        return executor
    dask = sys.modules.get("distributed")
    if dask is not None and isinstance(executor, dask.Client | dask.cfexecutor.ClientExecutor):
        from .cluster import DaskCrew

        return DaskCrew.behind(executor) if isinstance(executor, Executor) else DaskCrew(executor)
    if isinstance(executor, Executor):
        return PoolCrew(executor)
    raise TypeError(f"executor must be a Dask Client or a concurrent.futures.Executor, not {executor!r}")


def _pursue(search: Search, crew: Crew | None) -> bool:
    """Whether any of the work was done."""
    if crew is not None:
        crew.check()
    search.plan()
    if not search.goes_on():
        return False
    before = outline(search.work)
    if crew is None:
        _search_here(search)
    else:
        with closing(crew):
            spread(search, crew)
    return outline(search.work) != before


def _search_here(search: Search) -> None:
    if not search.adopt():
        return
    patience = 1
    while search.goes_on():
        before = outline(search.work)
        search.advance(patience * search.save_interval)
        # A root whose own set-up outlasts a slice would start afresh for ever.
        patience = 2 * patience if outline(search.work) == before else 1
        if search.goes_on():
            search.save()
