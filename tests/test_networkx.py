"""The NetworkX backend, against NetworkX itself."""

import copy
import importlib.metadata
import os
import pickle
import random
import subprocess
import sys
from collections import Counter
from itertools import islice
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from lazymc._frontends import networkx_cache
from lazymc_networkx import FUNCTIONS

from tests.support import multipartite, random_graphs, to_networkx

pytestmark = [
    pytest.mark.skipif(
        not list(importlib.metadata.distributions(name="lazymc")),
        reason="entry points need an installed lazymc",
    ),
    pytest.mark.filterwarnings("ignore:Note. conversions to backend graphs"),
]


def python(*arguments, folder, **variables):
    search_path = os.pathsep.join(os.path.abspath(entry) for entry in [*sys.path, Path(__file__).parents[1]])
    environment = os.environ | variables | {"PYTHONPATH": search_path}
    done = subprocess.run(
        [sys.executable, *arguments], cwd=folder, env=environment, capture_output=True, text=True, timeout=300
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def test_networkx_passes_its_own_tests_on_the_backend(tmp_path):
    modules = ["tests.test_clique", "tests.test_max_weight_clique", "community.tests.test_kclique"]
    modules += ["approximation.tests.test_vertex_cover", "approximation.tests.test_clique"]
    output = python(
        *("-m", "pytest", "-q", "-p", "tests.support.networkx_calls", "-p", "no:cacheprovider", "--pyargs"),
        *(f"networkx.algorithms.{module}" for module in modules),
        folder=tmp_path,
        NETWORKX_TEST_BACKEND="lazymc",
        NETWORKX_FALLBACK_TO_NX="True",
        PYTEST_DISABLE_PLUGIN_AUTOLOAD="1",
    )
    assert f"lazymc served: {sorted(FUNCTIONS)}" in output
    assert "xfailed" not in output
    assert "skipped" not in output


def test_importing_networkx_loads_nothing_heavy_and_the_priority_serves_plain_calls(tmp_path):
    script = """
import sys, networkx as nx
assert "lazymc" in nx.find_cliques.backends
assert not {"lazymc", "numpy"} & sys.modules.keys()
graph = nx.path_graph(3)
print(nx.find_cliques(graph).gi_frame.f_globals["__name__"], nx.node_clique_number(graph, 0, [[0, 1]]))
"""
    assert (
        python("-c", script, folder=tmp_path, NETWORKX_BACKEND_PRIORITY="lazymc")
        == "lazymc._frontends.networkx 2\n"
    )


def graphs():
    """Graphs with loops, weights of any sign, and nodes that are in no order or cannot be sorted."""
    chance = random.Random(0)
    for number, small in enumerate(random_graphs(30, 12)):
        names = [(v,) if number % 2 and v % 2 else f"v{v}" if number % 3 == 1 else v for v in small.labels]
        graph = nx.MultiGraph() if number % 5 == 0 else nx.Graph()
        graph.add_nodes_from(
            (name, {"weight": chance.randint(-2, 9)}) for name in chance.sample(names, len(names))
        )
        graph.add_edges_from(2 * [(names[u], names[v]) for u, v in small.edges()])
        graph.add_edges_from((name, name) for name in names[:1])
        yield graph


def both(function, *arguments):
    return function(*arguments, backend="lazymc"), function(*arguments, backend="networkx")


def unordered(cliques):
    return Counter((type(clique), frozenset(clique)) for clique in cliques)


@pytest.mark.parametrize("function", [nx.find_cliques, nx.find_cliques_recursive])
def test_maximal_cliques_match_and_start_with_the_given_nodes(function):
    for graph in graphs():
        for nodes in [None, *([v, u] for u, v in islice(graph.edges(), 3) if u != v)]:
            ours, theirs = map(list, both(function, graph, nodes))
            assert unordered(ours) == unordered(theirs)
            assert all(clique[:2] == nodes for clique in ours if nodes)


def test_all_cliques_come_in_the_very_order_of_networkx():
    for graph in graphs():
        ours, theirs = both(nx.enumerate_all_cliques, graph)
        assert list(ours) == list(theirs)


def test_the_first_cliques_of_very_many_come_at_once():
    graph = to_networkx(multipartite(3, 30))
    assert len(next(nx.find_cliques(graph, backend="lazymc"))) == 30
    assert len(list(islice(nx.enumerate_all_cliques(graph, backend="lazymc"), 100))[-1]) == 2


@pytest.mark.parametrize("weight", ["weight", None])
def test_maximum_weights_match(weight):
    for graph in graphs():
        (clique, total), theirs = both(nx.max_weight_clique, graph, weight)
        assert (type(clique), type(total), total) == (list, int, theirs[1])
        assert total == sum(graph.nodes[node].get(weight, 1) for node in clique)
        assert all(graph.has_edge(u, v) for u in clique for v in clique if u != v)


def test_clique_numbers_and_communities_match():
    for graph in graphs():
        for nodes in (None, list(graph), list(graph)[:2], *list(graph)[:2]):
            ours, theirs = both(nx.node_clique_number, graph, nodes)
            assert (type(ours), ours) == (type(theirs), theirs)
        for k in (2, 3, 4):
            ours, theirs = both(nx.community.k_clique_communities, graph, k)
            assert unordered(ours) == unordered(theirs)


def test_clique_graphs_match_but_for_their_numbering():
    for graph in graphs():
        for function in (nx.make_max_clique_graph, nx.make_clique_bipartite):
            ours, theirs = both(function, graph)
            assert type(ours) is type(theirs)
            assert sorted(degree for _, degree in ours.degree) == sorted(
                degree for _, degree in theirs.degree
            )


@pytest.mark.parametrize(
    ("function", "arguments"),
    [
        (nx.find_cliques, [nx.path_graph(3), [0, 2]]),
        (nx.find_cliques, [nx.path_graph(3), [0, 0]]),
        (nx.find_cliques, [nx.path_graph(3), [7]]),
        (nx.node_clique_number, [nx.path_graph(3), [7]]),
        (nx.node_clique_number, [nx.path_graph(3), 7]),
        (nx.node_clique_number, [nx.DiGraph([(0, 1)])]),
        (nx.max_weight_clique, [nx.path_graph(3)]),
        (nx.community.k_clique_communities, [nx.path_graph(3), 1]),
        (nx.community.k_clique_communities, [nx.DiGraph([(0, 1)]), 2]),
    ],
)
def test_exceptions_match(function, arguments):
    def failure(backend):
        with pytest.raises((ValueError, KeyError, TypeError, nx.NetworkXException)) as caught:
            list(function(*arguments, backend=backend))
        return caught.type, str(caught.value)

    assert failure("lazymc") == failure("networkx")


def test_what_the_backend_cannot_serve_is_declined():
    graph = nx.path_graph(2)
    nx.set_node_attributes(graph, 2**70, "weight")
    for function, arguments in [
        (nx.max_weight_clique, []),
        (nx.node_clique_number, [None, [[0, 1]]]),
        (nx.community.k_clique_communities, [2, [[0, 1]]]),
        (nx.approximation.max_clique, []),
    ]:
        with pytest.raises(NotImplementedError):
            function(graph, *arguments, backend="lazymc")


def test_changes_that_the_cache_of_networkx_misses_are_seen():
    graph = nx.path_graph(3)
    nx.set_node_attributes(graph, 1, "weight")
    view = graph.subgraph([0, 1, 2])
    assert (
        nx.max_weight_clique(graph, backend="lazymc")[1]
        == nx.max_weight_clique(view, backend="lazymc")[1]
        == 2
    )
    graph.nodes[0]["weight"] = 5
    assert nx.max_weight_clique(graph, backend="lazymc")[1] == 6
    graph.add_edge(0, 2)
    assert nx.max_weight_clique(view, backend="lazymc")[1] == 7


def cliques_of(graph):
    return sorted(map(sorted, nx.find_cliques(graph, backend="lazymc")))


def test_a_generator_answers_for_the_graph_at_its_first_step():
    graph = nx.path_graph(3)
    cliques_of(graph)
    waiting = [both(function, graph) for function in (nx.find_cliques, nx.enumerate_all_cliques)]
    waiting.append(both(nx.community.k_clique_communities, graph, 2))
    graph.remove_edge(0, 1)
    graph.add_edge(0, 2)
    for ours, theirs in waiting:
        assert unordered(ours) == unordered(theirs)


def test_a_change_that_fails_half_way_is_seen():
    graph = nx.path_graph(3)
    cliques_of(graph)
    with pytest.raises(nx.NetworkXError):
        graph.add_edges_from([(0, 2), (1,)])
    assert cliques_of(graph) == [[0, 1, 2]]


def test_the_graph_is_converted_once_unless_networkx_is_told_not_to_cache(monkeypatch):
    conversions, convert = [], networkx_cache._convert
    monkeypatch.setattr(networkx_cache, "_convert", lambda graph: conversions.append(1) or convert(graph))

    def conversions_in_two_calls():
        conversions.clear()
        assert cliques_of(graph) == cliques_of(graph) == [[0, 1], [1, 2]]
        return len(conversions)

    graph = nx.path_graph(3)
    assert [conversions_in_two_calls(), conversions_in_two_calls()] == [1, 0]
    graph.__networkx_cache__.clear()
    assert conversions_in_two_calls() == 1
    with nx.config(cache_converted_graphs=False):
        assert conversions_in_two_calls() == 2
    graph.__networkx_cache__ = None
    assert conversions_in_two_calls() == 2


@pytest.mark.parametrize("protocol", [0, 2, pickle.HIGHEST_PROTOCOL])
def test_nothing_of_the_backend_goes_into_a_pickle_or_a_copy(protocol):
    graph = nx.path_graph(3)
    graph.__networkx_cache__["backends"] = {"another": {"key": "kept"}}
    cliques_of(graph)
    nx.max_weight_clique(graph, None, backend="lazymc")
    pickled = pickle.dumps(graph, protocol)
    assert b"lazymc" not in pickled
    for twin in pickle.loads(pickled), copy.deepcopy(graph):
        assert twin.__networkx_cache__ == {"backends": {"another": {"key": "kept"}}}
        twin.add_edge(0, 2)
        assert (cliques_of(twin), cliques_of(graph)) == ([[0, 1, 2]], [[0, 1], [1, 2]])


def test_a_graph_pickled_with_the_first_releases_copy_inside_opens():
    pytest.importorskip("numpy._core", reason="NumPy before 1.26.1 cannot open the pickles of NumPy 2")
    pickled = (Path(__file__).parent / "support/networkx_graph_v1.pickle").read_bytes()
    assert b"lazymc._networkx" in pickled
    assert cliques_of(pickle.loads(pickled)) == [[0, 1], [1, 2]]


@pytest.mark.parametrize("kind", [np.int64, np.uint8, np.float32, np.str_, float, lambda v: 1000 + v])
def test_results_hold_the_graphs_own_node_objects(kind):
    graph = nx.relabel_nodes(nx.lollipop_graph(4, 2), kind)
    nx.set_node_attributes(graph, dict(zip(graph, [3, 0, 1, 2, 1, 1], strict=True)), "weight")
    ours = {"backend": "lazymc"}
    groups = [
        *nx.find_cliques(graph, **ours),
        *nx.find_cliques_recursive(graph, list(graph)[:1], **ours),
        *nx.enumerate_all_cliques(graph, **ours),
        *nx.community.k_clique_communities(graph, 3, **ours),
        nx.max_weight_clique(graph, **ours)[0],
        nx.max_weight_clique(graph, None, **ours)[0],
        nx.node_clique_number(graph, **ours),
        [node for node, side in nx.make_clique_bipartite(graph, **ours).nodes(data="bipartite") if side],
    ]
    assert {id(node) for group in groups for node in group} == set(map(id, graph))
