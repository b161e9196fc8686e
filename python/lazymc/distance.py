"""Distance cliques: sets of vertices that are pairwise within a distance in the whole graph."""

from ._data.checks import one_of, whole_number
from ._data.limits import Limits
from ._data.progress import ProgressOption
from ._io import as_graph
from ._run.question import CheckpointPath, Question, solve
from .config import Config
from .graph import Graph, GraphLike
from .maximum import _NO_STOP, _NONE, size_result
from .results import CliqueResult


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
    question = _question(whole, distance, algorithm, Config(domination=domination))
    with Limits(threads, time_limit, progress) as limits:
        return size_result(
            whole, *solve(question, limits, checkpoint, executor), limits, f"Distance-{distance} clique"
        )


def _question(graph: Graph, distance: int, algorithm: str, config: Config, room: float = 1e9) -> Question:
    """`room` is the most bytes that the whole power graph may take."""
    # No path is as long as the graph, so such a distance asks for the largest component, by any algorithm.
    distance = min(distance, max(graph.num_vertices, 1))
    return Question(
        "max_distance_clique",
        graph,
        "mcsa" if algorithm == "mcsa" and distance < graph.num_vertices else "distance",
        terms={"distance": distance},
        tuning=vars(config) | {"room": room, "initial": _NONE, "stop_at": _NO_STOP},
    )
