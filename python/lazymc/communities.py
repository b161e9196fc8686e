"""Clique percolation."""

from itertools import pairwise

from ._data.limits import Limits
from ._data.progress import ProgressOption
from ._io import as_graph
from .graph import Graph, GraphLike, Label, naming_of
from .kcliques import _call, _counts, _question, _size, _tuning

# The total size of the maximal cliques that may be held, whatever the other way would take.
_AMPLE = 2**24


def k_clique_communities(
    graph: GraphLike,
    k: int,
    *,
    threads: int | None = None,
    time_limit: float | None = None,
    progress: ProgressOption = False,
) -> list[frozenset[Label]]:
    """The unions of the `k`-cliques that are linked through shared sets of k - 1 vertices, largest first.

    `k` is at least 2. Communities may overlap. Raises TimeoutError at the time limit.
    """
    size, graph = _size("k", k, 2), as_graph(graph, threads, progress)
    limits = Limits(threads, time_limit, progress)
    counts = _counts(_question("clique_counts", graph, size - 1, size, _tuning("auto")), limits, None, None)
    if size not in counts:
        return []
    # Joining (k - 1)-cliques takes k steps for each k-clique, and about k words for each (k - 1)-clique. The
    # maximal cliques are tried first, and given up once they would take more of either.
    budget = min(size * counts[size], max(size * counts[size - 1], _AMPLE), 2**62)
    return _percolate(graph, size, limits, budget) or _percolate(graph, size, limits, 0)


def _percolate(graph: Graph, k: int, limits: Limits, budget: int) -> list[frozenset[Label]]:
    """From the maximal cliques, or nothing if their sizes add up to more than `budget`.

    With a budget of 0, from the (k - 1)-cliques.
    """
    found = _call("k_clique_communities", graph, limits, k=k, budget=budget)
    if not found:
        return []
    labels = naming_of(graph).labels_of(found["members"])
    return [frozenset(labels[start:end]) for start, end in pairwise(found["starts"].tolist())]
