"""Distance cliques: sets of vertices that are pairwise within a distance in the whole graph."""

from dataclasses import dataclass

from ._data.checks import one_of, whole_number
from ._data.limits import Limits
from ._data.progress import ProgressOption
from ._io import as_graph
from ._native.requests import (
    Best,
    Search,
)
from ._run.outcome import clique_result
from ._run.question import CheckpointPath, Question
from ._run.solve import solve
from .config import Config
from .graph import GraphLike, rows_of
from .results import CliqueResult


@dataclass(frozen=True)
class MaxDistanceClique(Search[Best], answer=Best):
    distance: int
    mcsa: bool
    switches: Config
    room: float = 1e9
    """The most bytes that the whole power graph may take."""


def max_distance_clique(
    graph: GraphLike,
    distance: int,
    *,
    algorithm: str = "auto",
    domination: bool = True,
    threads: int | None = None,
    time_limit: float | None = None,
    progress: ProgressOption = False,
    checkpoint: CheckpointPath | None = None,
    executor: object = None,
) -> CliqueResult:
    """A largest set of vertices pairwise at most `distance` edges apart. The paths may leave the set.

    `algorithm="mcsa"` is McCreesh and Prosser's search, and `domination` its lazy global domination; under
    "auto" it is the vertex cover solver's domination rule. Raises MemoryError if the work cannot fit.
    """
    distance = whole_number("distance", distance, 1)
    one_of("algorithm", algorithm, ("auto", "mcsa"))
    if not isinstance(domination, bool):
        raise TypeError(f"domination must be True or False, not {domination!r}")
    whole = as_graph(graph, threads, progress)
    distance_searched = min(distance, max(whole.num_vertices, 1))
    request = MaxDistanceClique(distance_searched, algorithm == "mcsa", Config(domination=domination))
    question = Question("max_distance_clique", rows_of(whole), request, {"distance": request.distance})
    with Limits(threads, time_limit, progress) as limits:
        best = solve(question, limits, checkpoint, executor)
        return clique_result(whole, best, limits, f"Distance-{distance} clique")
