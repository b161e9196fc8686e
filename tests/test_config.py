"""Config is validated, and no switch is silently ignored."""

from dataclasses import FrozenInstanceError, asdict, fields, replace
from functools import cache

import numpy as np
import pytest
from lazymc import Config, Graph, generate, max_clique

from tests.support.small import random_graph

CHANGES = {"density_threshold": 0.6, "prepopulate": "all", "hash_threshold": 1000, "top_k": 1}
# These need graphs with structure, which test_applications.py has.
STRUCTURAL = {"components", "clusters", "relaxation", "cuts", "symmetry", "transversals", "ceilings"}


def with_twins(n, p, twins):
    """A random graph with copies of its first vertices, each of which dominates its original."""
    upper = np.triu(np.random.default_rng(2).random((n, n)) < p, 1)
    copied = np.arange(n + twins) % n
    return Graph.from_adjacency((upper | upper.T)[copied][:, copied])


@cache
def graphs():
    points = np.random.default_rng(1).random((130, 2))
    return [
        generate.rmat(11, 12, (0.5, 0.17, 0.17, 0.16), seed=1),
        random_graph(70, 0.6, 1),
        random_graph(110, 0.96, 1),
        random_graph(130, 0.97, 2),
        Graph.from_adjacency(np.linalg.norm(points[:, None] - points, axis=2) < 0.7),
        random_graph(300, 0.3, 1),
        random_graph(120, 0.7, 1),
        with_twins(150, 0.965, 30),
    ]


def work(config, graph):
    stats = asdict(max_clique(graph, config=config, threads=1).stats)
    return {name: value for name, value in stats.items() if not name.endswith("seconds")}


@pytest.mark.parametrize("name", [field.name for field in fields(Config) if field.name not in STRUCTURAL])
@pytest.mark.parametrize("preset", [Config(), Config.paper()], ids=["default", "paper"])
def test_a_switch_changes_the_work_or_is_refused(preset, name):
    change = {name: CHANGES[name] if name in CHANGES else not getattr(preset, name)}
    if preset != Config() and name == "colouring_order":
        # It acts on the dense core, when that goes to colouring.
        preset = replace(preset, dense_core=True, density_threshold=1)
    if preset != Config() and name in ("unit_propagation", "bisection"):
        # They need subproblems for colouring, and a clique that the heuristics miss.
        preset = replace(preset, density_threshold=0.5, top_k=16)
    if preset == Config() and name in ("prepopulate", "second_exit", "hash_threshold", "top_k"):
        with pytest.raises(ValueError, match=rf"Config\.paper\({name}="):
            replace(preset, **change)
    else:
        assert any(work(replace(preset, **change), graph) != work(preset, graph) for graph in graphs())


def test_phi_forces_each_solver():
    cover, colouring = (work(Config.paper(density_threshold=phi), graphs()[1]) for phi in (0, 1))
    assert cover["cover_calls"] > 0 == cover["colouring_calls"]
    assert colouring["colouring_calls"] > 0 == colouring["cover_calls"]


def test_prepopulation_builds_more_and_more():
    built = [work(Config.paper(prepopulate=which), graphs()[0]) for which in ("none", "must", "all")]
    none, must, everything = (stats["hash_sets"] + stats["sorted_arrays"] for stats in built)
    assert none <= must < everything


@pytest.mark.parametrize(
    ("change", "error"),
    [
        ({"density_threshold": 1.5}, ValueError),
        ({"density_threshold": float("nan")}, ValueError),
        ({"density_threshold": "0.5"}, TypeError),
        ({"prepopulate": "some"}, ValueError),
        ({"hash_threshold": -1}, ValueError),
        ({"early_exit": "no"}, TypeError),
        ({"no_such_switch": True}, TypeError),
    ],
)
def test_a_bad_value_is_named(change, error):
    with pytest.raises(error, match=next(iter(change))):
        Config.paper(**change)


def test_it_is_frozen():
    with pytest.raises(FrozenInstanceError):
        Config().early_exit = False
