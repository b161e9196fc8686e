"""The six questions that can be cut into pieces, and ways to cut them finely."""

from collections.abc import Callable
from typing import NamedTuple

import lazymc
import numpy as np
from lazymc._native import core
from lazymc._run.pieces import search, spread
from lazymc._run.pieces.work import outline
from lazymc.graph import naming_of, rows_of

from .oracle import assert_clique
from .small import random_graph


def weights_of(graph):
    return {label: 1 + 37 * label % 200 for label in graph.labels}


def _largest(graph, **options):
    result = lazymc.max_clique(graph, **options)
    assert_clique(graph, result.vertices)
    return _proved(result, result.size)


def _heaviest(graph, **options):
    weights = weights_of(graph)
    result = lazymc.max_weight_clique(graph, weights, **options)
    assert_clique(graph, result.vertices)
    assert result.weight == sum(weights[vertex] for vertex in result.vertices)
    return _proved(result, result.weight)


def _widest(graph, **options):
    result = lazymc.max_distance_clique(graph, 2, **options)
    reach = [
        set(rows_of(graph).row(index).tolist()) | {index}
        for index in naming_of(graph).indices_of(result.vertices).tolist()
    ]
    assert all(one & other for one in reach for other in reach)
    return _proved(result, result.size)


def _proved(result, value):
    if not result.optimal:
        raise TimeoutError
    assert result.upper_bound == value
    return value


class Case(NamedTuple):
    name: str
    ask: Callable
    """Gives the size, weight or counts. Raises TimeoutError if that is not proved."""
    size: int
    density: float
    tunings: tuple = ({},)

    def graph(self, seed=0, scale=1.0):
        """A random graph that takes some tens of milliseconds, with a fringe for the plan to drop."""
        size = int(self.size * scale)
        dense = list(random_graph(size, self.density, seed).edges())
        fringe = [(vertex, size + vertex) for vertex in range(10)]
        names = np.random.default_rng(seed).permutation(size + 10)
        return lazymc.Graph.from_edges(names[np.array(dense + fringe)], num_vertices=size + 10)

    def __str__(self):
        return self.name


def _algorithms(*names):
    return tuple({"algorithm": name} for name in names)


CASES = [
    Case(
        "max_clique",
        _largest,
        160,
        0.8,
        ({}, {"algorithm": "mcsa"}, {"config": lazymc.Config.paper(density_threshold=0.95)}),
    ),
    Case("max_weight_clique", _heaviest, 150, 0.8),
    Case("max_distance_clique", _widest, 220, 0.078, ({}, {"algorithm": "mcsa"}, {"domination": False})),
    Case(
        "count_maximal_cliques",
        lambda graph, **options: lazymc.count_maximal_cliques(graph, min_size=3, **options),
        105,
        0.65,
        _algorithms("auto", "greedybb", "tomita"),
    ),
    Case(
        "count_k_cliques",
        lambda graph, **options: lazymc.count_k_cliques(graph, 8, **options),
        120,
        0.65,
        _algorithms("auto", "bitcol", "pivot"),
    ),
    Case("clique_counts", lambda graph, **options: lazymc.clique_counts(graph, **options), 115, 0.65),
]
CASE = {case.name: case for case in CASES}
LONG = 1.3
"""The scale of a graph whose search must still be running when another process acts on it."""


def slice_by_clock(monkeypatch, seconds):
    """Shortens the slices. How many a search then takes depends on the machine, so assert nothing of that."""
    for name in ("FIRST_SAVE_SECONDS", "SAVE_SECONDS"):
        monkeypatch.setattr(search, name, seconds)
    monkeypatch.setattr(search, "_SAVING_SHARE", float("inf"))
    for name in ("SHORTEST_SLICE", "LONGEST_SLICE"):
        monkeypatch.setattr(spread, name, seconds)


def slice_by_work(monkeypatch, cost=500_000):
    """Ends each slice in this process, or a fork of it, after about `cost` nanoseconds of estimated work."""
    search_on, allowance = core.Engine.search, cost

    def bounded(engine, run, work):
        nonlocal allowance
        run.limit_work(allowance)
        left = search_on(engine, run, work)
        allowance = min(2 * allowance, cost << 20) if outline(left) == outline(work) else cost
        return left

    monkeypatch.setattr(core.Engine, "search", bounded)


def interrupt_each_run(monkeypatch, cost=500_000):
    """Makes every local search end with Ctrl-C after one slice of work."""
    slice_by_work(monkeypatch, cost)
    advance = search.Search.advance

    def interrupted(self, seconds):
        before = outline(self.work)
        advance(self, seconds)
        if outline(self.work) != before and not self.finished:
            raise KeyboardInterrupt

    monkeypatch.setattr(search.Search, "advance", interrupted)
