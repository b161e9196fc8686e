"""Every public question as one call on a graph, for the suites and tests that must ask them all."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import lazymc

from bench.inputs import seeded_weights

LISTED = 1000
"""A stream is read only this far, since most families have more cliques than could ever be listed."""


@dataclass(frozen=True)
class Question:
    ask: Callable[..., Any]
    """Takes a graph, and the keywords that every search has."""
    clique_number: Callable[[Any], int] | None = None
    """Reads it from an answer that tells it, so that the questions can check each other."""


def _weighted(function: Callable[..., object]) -> Callable[..., object]:
    return lambda graph, **limits: function(graph, seeded_weights(graph), **limits)


def _listed(function: Callable[..., lazymc.CliqueStream], **arguments: int) -> Callable[..., object]:
    return lambda graph, **limits: list(function(graph, limit=LISTED, **arguments, **limits))


QUESTIONS = {
    "max_clique": Question(lazymc.max_clique, lambda result: result.size),
    "heuristic_clique": Question(lazymc.heuristic_clique),
    "max_weight_clique": Question(_weighted(lazymc.max_weight_clique)),
    "max_distance_clique, distance 2": Question(partial(lazymc.max_distance_clique, distance=2)),
    "max_distance_clique, distance 9": Question(partial(lazymc.max_distance_clique, distance=9)),
    "max_independent_set": Question(lazymc.max_independent_set),
    "max_weight_independent_set": Question(_weighted(lazymc.max_weight_independent_set)),
    "all_max_cliques": Question(_listed(lazymc.all_max_cliques), lambda cliques: len(cliques[0])),
    "clique_numbers": Question(lazymc.clique_numbers, lambda sizes: max(sizes.values())),
    "core_numbers": Question(lazymc.core_numbers),
    "maximal_cliques": Question(_listed(lazymc.maximal_cliques)),
    "count_maximal_cliques": Question(lazymc.count_maximal_cliques, max),
    "k_cliques, k = 5": Question(_listed(lazymc.k_cliques, k=5)),
    "count_k_cliques, k = 5": Question(partial(lazymc.count_k_cliques, k=5)),
    "clique_counts": Question(lazymc.clique_counts, max),
    "k_clique_counts_by_vertex, k = 5": Question(partial(lazymc.k_clique_counts_by_vertex, k=5)),
    "k_clique_communities, k = 5": Question(partial(lazymc.k_clique_communities, k=5)),
}
