"""What a maximum search returns."""

from dataclasses import asdict, dataclass, field
from typing import TYPE_CHECKING, Any

from .graph import Graph, Label

if TYPE_CHECKING:
    from matplotlib.axes import Axes

__all__ = ["CliqueResult", "Statistics"]

INDEPENDENT_SET = "Independent set"
"""The kind of a result whose vertices have no edges among them."""


@dataclass(frozen=True)
class Statistics:
    """The work of one call. What an algorithm does not do or count is zero.

    Phase times are on the clock; `*_work_seconds` are summed over the threads.
    """

    seconds: float = 0.0
    """The whole call, from the graph in memory."""
    threads: int = 1
    degree_heuristic_seconds: float = 0.0
    core_seconds: float = 0.0
    sort_seconds: float = 0.0
    prepopulate_seconds: float = 0.0
    """Building neighbourhoods, or a power graph, ahead of the search."""
    coreness_heuristic_seconds: float = 0.0
    search_seconds: float = 0.0
    filter_work_seconds: float = 0.0
    colouring_work_seconds: float = 0.0
    cover_work_seconds: float = 0.0
    degree_heuristic_size: int = 0
    """The best size after the first heuristic."""
    coreness_heuristic_size: int = 0
    """The best size after the second."""
    core_vertices: int = 0
    """The vertices that the core decomposition kept."""
    coreness_survivors: int = 0
    """The roots whose coreness was high enough when their turn came."""
    filter_1_survivors: int = 0
    filter_2_survivors: int = 0
    filter_3_survivors: int = 0
    colouring_calls: int = 0
    """Subproblems given to branch and bound with colouring."""
    cover_calls: int = 0
    """Subproblems given to vertex cover."""
    nodes: int = 0
    """Search nodes, of both."""
    local_search_moves: int = 0
    intersections: int = 0
    intersection_steps: int = 0
    """The elements that those intersections looked at."""
    early_exits: int = 0
    second_exits: int = 0
    hash_sets: int = 0
    """Neighbourhoods that the lazy graph built as hash sets."""
    sorted_arrays: int = 0
    pruning_1: int = 0
    """How often each of Pattabiraman's prunings applied."""
    pruning_2: int = 0
    pruning_3: int = 0
    pruning_4: int = 0
    pruning_5: int = 0
    dominated_vertices: int = 0
    """Dropped ahead of the analysis of a hard graph's conflicts, which the rest of the counters are about."""
    component_splits: int = 0
    """Components of the conflicts that were split off and solved by themselves."""
    cluster_bounds: int = 0
    """Nodes bounded by clusters."""
    relaxation_nodes: int = 0
    """Nodes bounded by a linear programme."""
    simplex_pivots: int = 0
    cuts: int = 0
    symmetric_vertices: int = 0
    """Vertices dropped with another of their orbit."""
    transversal_nodes: int = 0
    sparse_calls: int = 0
    ceiling_probes: int = 0
    """Searches that tried to lower the upper bound."""


def statistics(seconds: float, threads: int, counters: dict[str, float]) -> Statistics:
    """Skips the frozen __init__, which would be a tenth of a call on a small graph."""
    stats = object.__new__(Statistics)
    object.__setattr__(stats, "__dict__", _ZEROS | counters | {"seconds": seconds, "threads": threads})
    return stats


_ZEROS = vars(Statistics())


@dataclass(frozen=True, repr=False)
class CliqueResult:
    """A clique or an independent set, and how good it is known to be."""

    vertices: tuple[Label, ...]
    weight: float
    """The sum of the vertices' weights; the size where there are none."""
    optimal: bool
    """True only if it is proved that no clique is better."""
    upper_bound: float
    """No clique has a greater size, or weight."""
    stats: Statistics = field(compare=False)
    _graph: Graph = field(compare=False)
    _kind: str = field(default="Clique", compare=False)
    """What a plot calls the vertices."""

    @property
    def size(self) -> int:
        return len(self.vertices)

    def to_dict(self) -> dict[str, Any]:
        return {
            "size": self.size,
            "vertices": list(self.vertices),
            "weight": self.weight,
            "optimal": self.optimal,
            "upper_bound": self.upper_bound,
            "stats": asdict(self.stats),
        }

    def plot(self, axes: "Axes | None" = None) -> "Axes":
        """Draws the clique within its neighbourhood, on these Matplotlib axes or new ones."""
        from ._frontends.plot import draw

        return draw(self, axes)

    def __repr__(self) -> str:
        shown = [repr(vertex) for vertex in self.vertices[:12]] + ["..."] * (self.size > 12)
        weight = "" if self.weight == self.size else f", weight={self.weight}"
        proof = "optimal=True" if self.optimal else f"optimal=False, upper_bound={self.upper_bound}"
        vertices = ", ".join(shown) + "," * (self.size == 1)
        kind = "independent set, " * (self._kind == INDEPENDENT_SET)
        return f"CliqueResult({kind}size={self.size}{weight}, {proof}, vertices=({vertices}))"


def subject_of(result: CliqueResult) -> tuple[Graph, str]:
    """For a plot: the graph, and what to call the result's vertices."""
    return result._graph, result._kind
