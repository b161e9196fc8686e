"""Clique percolation."""

from dataclasses import dataclass
from typing import NamedTuple

from ._data.checks import clique_size
from ._data.limits import Limits
from ._data.progress import ProgressOption
from ._io import as_graph
from ._native.requests import (
    Computation,
    Vertices,
)
from ._run.solve import compute
from .graph import GraphLike, Label, naming_of, rows_of

_BLOCK = 1024  # communities between two looks at the clock


class _Communities(NamedTuple):
    communities: list[Vertices]


@dataclass(frozen=True)
class Percolation(Computation[_Communities], answer=_Communities):
    k: int
    method: str = "auto"
    """Or "maximal cliques" or "faces", which give the same answer."""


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
    request, graph = Percolation(clique_size("k", k, 2)), as_graph(graph, threads, progress)
    with Limits(threads, time_limit, progress) as limits:
        found, naming = compute(rows_of(graph), request, limits).communities, naming_of(graph)
        blocks = limits.blocks(len(found), _BLOCK)
        return [frozenset(naming.labels_of(members)) for block in blocks for members in found[block]]
