"""Independent sets against brute force, the clique solvers, closed forms and published answers.

Each reduction has a test of its own in tests/cpp/test_reductions.cpp.
"""

import itertools
import json
import math
import pickle
from concurrent.futures import ThreadPoolExecutor

import lazymc
import networkx as nx
import numpy as np
import pytest
from lazymc import Graph, max_independent_set, max_weight_independent_set
from lazymc._run.pieces.checkpoint import CheckpointFile
from lazymc.graph import naming_of, rows_of
from scipy import sparse
from scipy.sparse.csgraph import maximum_bipartite_matching

from tests.support import answers, random_graph, to_igraph
from tests.support.slicing import interrupt_each_run, slice_by_work


def checked(graph, result, weights=None):
    """The proved value of a result, whose set must be independent and have that value."""
    inside = np.zeros(graph.num_vertices, bool)
    inside[naming_of(graph).indices_of(result.vertices)] = True
    rows = rows_of(graph)
    assert inside.sum() == result.size
    assert not inside[rows.neighbours[np.repeat(inside, np.diff(rows.offsets).astype(np.int64))]].any()
    assert result.weight == (result.size if weights is None else sum(np.asarray(weights)[inside].tolist()))
    assert result.optimal == (result.upper_bound == result.weight)
    return result.weight if result.optimal else None


def solved(graph, weights=None, **options):
    if weights is None:
        return checked(graph, max_independent_set(graph, **options))
    return checked(graph, max_weight_independent_set(graph, weights, **options), weights)


def union(graphs):
    firsts = np.cumsum([0, *(graph.num_vertices for graph in graphs)])
    pairs = [np.array(list(graph.edges())) + first for graph, first in zip(graphs, firsts, strict=False)]
    return Graph.from_edges(np.concatenate(pairs), num_vertices=int(firsts[-1]))


def subdivided(graph):
    """Two more vertices on an edge add exactly one to the independence number."""
    pairs, size = np.array(list(graph.edges())), graph.num_vertices
    near, far = size + np.arange(2 * len(pairs)).reshape(2, -1)
    paths = np.r_[np.c_[pairs[:, 0], near], np.c_[near, far], np.c_[far, pairs[:, 1]]]
    return Graph.from_edges(paths, num_vertices=size + 2 * len(pairs))


@pytest.mark.parametrize("seed", range(60))
def test_small_graphs_agree_with_every_maximal_set(seed):
    random = np.random.default_rng(seed)
    size = int(random.integers(1, 32))
    graph = random_graph(size, min(random.uniform(1, 10) / size, 1), seed)
    sets = to_igraph(graph).maximal_independent_vertex_sets()
    assert solved(graph) == max(map(len, sets))
    for least, most in [(1, 200), (-2, 3), (7, 8), (2**57, 2**58)]:
        weights = random.integers(least, most, size).tolist()
        assert solved(graph, weights) == max(sum(max(weights[v], 0) for v in each) for each in sets)


@pytest.mark.parametrize("seed", range(24))
def test_graphs_that_need_branching_agree_with_the_clique_solver(seed):
    graph = random_graph(90, (4 + seed % 6) / 90, seed)
    weights = np.random.default_rng(seed).integers(20, 30, 90)
    size = lazymc.max_clique(graph.complement(), config=lazymc.Config.paper()).size
    assert solved(graph) == size
    assert solved(subdivided(graph)) == size + graph.num_edges
    assert solved(graph, weights) == lazymc.max_weight_clique(graph.complement(), weights).weight


@pytest.mark.parametrize("seed", range(4))
def test_an_encoded_formula_is_decided(seed):
    """A vertex for each literal and a triangle for each clause: all are met just if there is a model."""
    random = np.random.default_rng(seed)
    variables = 150
    clauses = random.integers(0, 2 * variables, (5 * variables, 3))
    clauses = clauses[(clauses % 2 != random.integers(0, 2, variables)[clauses // 2]).any(axis=1)]
    corners = 2 * variables + np.arange(clauses.size).reshape(-1, 3)
    pairs = [np.arange(2 * variables).reshape(-1, 2), np.c_[corners.ravel(), clauses.ravel() ^ 1]]
    graph = Graph.from_edges(np.concatenate([*pairs, corners[:, :2], corners[:, 1:], corners[:, ::2]]))
    assert solved(graph, time_limit=60) == variables + len(clauses)


def test_weights_take_every_form_and_the_result_has_the_user_s_labels():
    graph = nx.path_graph("abc")
    nx.set_node_attributes(graph, {"a": 1, "b": 2.5, "c": 1}, "cost")
    for weights in ["cost", {"a": 1, "b": 2.5, "c": 1}, [1, 2.5, 1]]:
        result = max_weight_independent_set(graph, weights)
        assert (result.vertices, result.weight, result.upper_bound) == (("b",), 2.5, 2.5)
    result = max_independent_set(graph)
    assert repr(result) == "CliqueResult(independent set, size=2, optimal=True, vertices=('a', 'c'))"
    assert repr(pickle.loads(pickle.dumps(result))) == repr(result)


def test_graphs_with_nothing_to_choose():
    empty, lone = (Graph.from_edges([], num_vertices=size) for size in (0, 3))
    assert [solved(empty), solved(empty, []), solved(lone), solved(lone, [0, -1, 0])] == [0, 0, 3, 0]


def test_many_floats_add_up_without_overflow():
    weights = np.random.default_rng(1).uniform(0.9, 1, 5000)
    result = max_weight_independent_set(Graph.from_edges([], num_vertices=5000), weights)
    assert (result.optimal, result.weight) == (True, math.fsum(weights))


def test_bad_weights_are_refused():
    graph = Graph.from_edges([(0, 1)], num_vertices=3)
    assert solved(graph, [2**62, 0, 2**62 - 1]) == 2**63 - 1
    with pytest.raises(OverflowError, match="overflow 64 bits"):
        max_weight_independent_set(graph, [2**62, 0, 2**62])
    with pytest.raises(ValueError, match="not finite"):
        max_weight_independent_set(graph, [1, math.nan, 1])
    with pytest.raises(ValueError, match="no vertex weights"):
        max_weight_independent_set(graph)


def _cycle(size):
    return np.c_[np.arange(size), np.roll(np.arange(size), 1)]


def _grid(size):
    cells = np.arange(size).reshape(-1, 500)
    return np.r_[
        np.c_[cells[:, :-1].ravel(), cells[:, 1:].ravel()], np.c_[cells[:-1].ravel(), cells[1:].ravel()]
    ]


FAMILIES = {
    "path": lambda size: (_cycle(size)[1:], size // 2),
    "odd cycle": lambda size: (_cycle(size - 1), size // 2 - 1),
    "comb": lambda size: (np.r_[_cycle(size // 2)[1:], np.arange(size).reshape(2, -1).T], size // 2),
    "wheel": lambda size: (np.r_[_cycle(size), np.c_[np.arange(size), np.full(size, size)]], size // 2),
    "two hubs": lambda size: (np.c_[np.repeat(np.arange(size), 2), size + np.arange(2 * size) % 2], size),
    "grid": lambda size: (_grid(size), size // 2),
    "cliques": lambda size: (
        np.arange(size).reshape(-1, 5)[:, list(itertools.combinations(range(5), 2))].reshape(-1, 2),
        size // 5,
    ),
}


@pytest.mark.parametrize("size", [50_000, pytest.param(1_000_000, marks=pytest.mark.slow)])
@pytest.mark.parametrize("family", FAMILIES)
def test_simple_families_take_neither_long_nor_deep_recursion(family, size):
    pairs, expected = FAMILIES[family](size)
    random = np.random.default_rng(1)
    graph = Graph.from_edges(random.permutation(pairs.max() + 1)[pairs])
    assert solved(graph, time_limit=120) == expected
    assert solved(graph, random.integers(1, 201, graph.num_vertices), time_limit=120) > expected


def test_a_bipartite_graph_agrees_with_its_matching():
    side = 20_000
    left, right = np.random.default_rng(1).integers(0, side, (2, 5 * side))
    matched = maximum_bipartite_matching(sparse.csr_matrix((np.ones(len(left)), (left, right)), (side, side)))
    graph = Graph.from_edges(np.c_[left, side + right], num_vertices=2 * side)
    assert solved(graph, time_limit=60) == 2 * side - np.count_nonzero(matched >= 0)


_SLOW = ("bn-mouse", "_091", "_161", "_189", "_089", "dblp", "gowalla", "Slashdot")
_OPEN = ("_085", "_153")


@pytest.mark.parametrize(
    "row",
    [
        pytest.param(row, marks=[pytest.mark.slow] * any(name in row.file for name in _SLOW))
        for row in answers("independent_set", table="structured.tsv")
        if not any(name in row.file for name in _OPEN)
    ],
    ids=str,
)
def test_published_answers(row):
    assert solved(lazymc.read(row.path), time_limit=300) == row.value


@pytest.mark.parametrize("limit", [0, 0.002, 0.2])
@pytest.mark.parametrize("weighted", [False, True])
def test_a_time_limit_gives_a_maximal_set_and_a_bound_above_the_planted_one(limit, weighted):
    random = np.random.default_rng(1)
    pairs = random.integers(0, 3000, (30_000, 2))
    graph = Graph.from_edges(pairs[pairs.max(axis=1) >= 900], num_vertices=3000)
    weights = random.integers(1, 9, 3000) if weighted else np.ones(3000, int)
    result = max_weight_independent_set(graph, weights, time_limit=limit)
    assert checked(graph, result, weights) is None
    assert result.upper_bound >= weights[:900].sum()
    assert nx.is_dominating_set(nx.Graph(graph.edges()), result.vertices)


def _hard_cases():
    """Each outlasts the first pass: one dense core, several, and one that is dense only when reduced."""
    parts = [random_graph(175, 0.09, seed) for seed in range(3)]
    sizes = [lazymc.max_clique(part.complement()).size for part in parts]
    weights = np.random.default_rng(1).integers(1, 201, 3 * 175)
    heaviest = sum(
        lazymc.max_weight_clique(part.complement(), own).weight
        for part, own in zip(parts, weights.reshape(3, -1), strict=True)
    )
    return {
        "one": (parts[0], None, sizes[0]),
        "several": (union(parts), None, sum(sizes)),
        "weighted": (union(parts), weights, heaviest),
        "hidden": (union([subdivided(parts[0]), parts[1]]), None, sum(sizes[:2]) + parts[0].num_edges),
    }


@pytest.fixture(scope="module")
def hard_cases():
    return _hard_cases()


@pytest.fixture(params=["one", "several", "weighted", "hidden"])
def hard(request, hard_cases):
    return hard_cases[request.param]


def test_threads_change_no_value_and_one_thread_repeats_itself(hard):
    graph, weights, expected = hard
    assert solved(graph, weights, threads=4) == expected
    first, second = (max_independent_set(graph, threads=1) for _ in range(2))
    assert first.stats.core_vertices > 0
    assert first.vertices == second.vertices


def test_an_interrupted_search_resumes_to_the_answer(hard, tmp_path, monkeypatch):
    graph, weights, expected = hard
    interrupt_each_run(monkeypatch)
    for _ in range(2):
        with pytest.raises(KeyboardInterrupt) as stop:
            solved(graph, weights, checkpoint=tmp_path / "saved", threads=1)
        assert stop.value.partial_result.weight <= expected <= stop.value.partial_result.upper_bound
    assert json.loads((tmp_path / "saved").read_text())["left"]["pieces"] > 0
    monkeypatch.undo()
    slice_by_work(monkeypatch, 3_000_000)
    assert solved(graph, weights, checkpoint=tmp_path / "saved") == expected


def test_an_executor_gives_the_answer(hard, monkeypatch):
    graph, weights, expected = hard
    slice_by_work(monkeypatch, 5_000_000)
    with ThreadPoolExecutor(3) as executor:
        assert solved(graph, weights, executor=executor) == expected


def test_a_checkpoint_about_another_core_is_searched_afresh(hard_cases, tmp_path, monkeypatch):
    """As if a release with stronger reductions had saved it, with little left to do in a smaller core."""
    graph, _, expected = hard_cases["hidden"]
    interrupt_each_run(monkeypatch)
    with pytest.raises(KeyboardInterrupt):
        max_independent_set(graph, checkpoint=tmp_path / "saved", threads=1)
    monkeypatch.undo()
    load = CheckpointFile.load

    def load_smaller(file, counting):
        saved = load(file, counting)
        layers, pieces = saved.remainder.layers, saved.remainder.pieces
        core = np.flatnonzero(layers).astype(np.uint32)
        layers[core[1:]] = 0
        pieces[:] = [(core[:0], core[:1])]
        return saved

    monkeypatch.setattr(CheckpointFile, "load", load_smaller)
    result = max_independent_set(graph, checkpoint=tmp_path / "saved", threads=1)
    assert checked(graph, result) == expected
    assert result.stats.nodes > max_independent_set(graph, threads=1).stats.nodes / 2
