import pickle
from itertools import combinations

import igraph
import networkx
import numpy as np
import pytest
import scipy.sparse
from lazymc import Graph, is_clique
from lazymc._data.text import label_text
from lazymc._io import as_graph
from lazymc.graph import clique_indices, naming_of, rows_of, subgraph

from tests.support import edge_set, edges, random_graphs

PATH = edges((0, 1), (1, 2))
MATRIX = np.array([[1, 2, 0], [0, 0, 0], [0, -1, 0]])


@pytest.mark.parametrize("dtype", ["i1", "u1", "i2", ">i4", "u4", "i8", "u8", "f8", object])
def test_edge_arrays_of_any_type_and_stride(dtype):
    wide = np.asfortranarray(np.array([[9, 0, 5], [0, 0, 0], [5, 0, 100]], dtype))
    graph = Graph.from_edges(wide[::-2, ::2])
    assert (repr(graph.labels), edge_set(graph)) == ("(5, 9, 100)", edges((5, 9), (5, 100)))


@pytest.mark.parametrize("pair", [(-7, 2**62), (2**64 - 1, 2**63), (2**27 - 1, 0), (2**27, 0)])
def test_extreme_integers_keep_their_value(pair):
    array = np.array([pair], np.uint64 if pair[0] > 0 else np.int64)
    assert edge_set(Graph.from_edges(array)) == edge_set(Graph.from_edges([pair])) == edges(pair)


def test_labels_need_not_be_sortable_and_come_out_plain():
    graph = Graph.from_edges(iter([("a", np.int64(1)), (1, (2, 3)), (2.5, np.str_("b"))]))
    assert repr(graph.labels) == "('a', 1, (2, 3), 2.5, 'b')"


def test_num_vertices_adds_isolated_vertices():
    assert Graph.from_edges([(2, 1)], num_vertices=4).labels == (0, 1, 2, 3)
    assert Graph.from_edges([], num_vertices=2).labels == (0, 1)
    assert Graph.from_edges([]).labels == ()


@pytest.mark.parametrize(
    ("pairs", "size", "cause"),
    [
        ([(0, 3)], 3, "not 3"),
        (np.array([[-1, 0]]), 3, "not -1"),
        ([("a", 0)], 3, "not 'a'"),
        ([], 2**31, "at most"),
        ([(1, 2, 3)], None, "pair"),
        (["ab"], None, "pair"),
        (np.zeros((2, 3), int), None, "shape"),
        (np.array([[0.5, 1]]), None, "whole numbers"),
    ],
)
def test_bad_edges_are_refused(pairs, size, cause):
    with pytest.raises(ValueError, match=cause):
        Graph.from_edges(pairs, num_vertices=size)


@pytest.mark.parametrize(
    "convert",
    [np.asarray, np.ndarray.tolist, lambda m: m != 0, scipy.sparse.csr_array, scipy.sparse.lil_matrix],
)
def test_matrices(convert):
    graph = Graph.from_adjacency(convert(MATRIX))
    assert (edge_set(graph), graph.dropped_loops) == (PATH, 1)


def test_a_stored_zero_is_an_edge_with_a_warning():
    with pytest.warns(UserWarning, match="1 stored entries are zero"):
        assert edge_set(as_graph(scipy.sparse.csr_array(([0, 1], ([0, 1], [1, 2])), (3, 3)))) == PATH


@pytest.mark.parametrize(
    ("matrix", "cause"),
    [
        (np.ones((2, 3)), "not square"),
        (scipy.sparse.eye(2, 3), "not square"),
        (np.full((2, 2), np.nan), "NaN"),
    ],
)
def test_bad_matrices_are_refused(matrix, cause):
    with pytest.raises(ValueError, match=cause):
        Graph.from_adjacency(matrix)


def test_networkx_and_igraph_keep_labels_and_weights():
    multi = networkx.MultiGraph([("b", "a"), ("a", "b")])
    multi.add_node("c")
    networkx.set_node_attributes(multi, {"b": 1, "a": 2, "c": 3}, "weight")
    named = igraph.Graph(3, [(0, 1), (0, 1)], vertex_attrs={"name": ["b", "a", "c"], "weight": [1, 2, 3]})
    for graph in map(as_graph, (multi, named)):
        assert (graph.labels, list(graph.edges()), graph.merged_edges) == (("b", "a", "c"), [("b", "a")], 1)
        assert graph.weights.tolist() == [1, 2, 3]


@pytest.mark.parametrize(
    "directed", [networkx.DiGraph([(1, 0), (1, 2)]), igraph.Graph([(1, 0), (1, 2)], directed=True)]
)
def test_a_digraph_gets_a_warning(directed):
    with pytest.warns(UserWarning, match="directed"):
        assert edge_set(as_graph(directed)) == PATH


def test_what_is_no_graph_is_a_type_error():
    with pytest.raises(TypeError, match="not int"):
        as_graph(7)


def test_a_graph_pickles_and_stays_immutable():
    graph = pickle.loads(pickle.dumps(Graph.from_edges([("a", "b"), ("b", "a"), ("c", "c")])))
    assert (graph.labels, list(graph.edges())) == (("a", "b", "c"), [("a", "b")])
    assert (graph.dropped_loops, graph.merged_edges, rows_of(graph).neighbours.flags.writeable) == (
        1,
        1,
        False,
    )
    with pytest.raises(AttributeError):
        graph.dropped_loops = 0


def test_complement_and_induced_subgraph():
    for graph in random_graphs(50):
        assert edge_set(graph.complement()) == edges(*combinations(graph.labels, 2)) - edge_set(graph)
        chosen = graph.labels[::2]
        part = subgraph(graph, np.array(chosen, np.uint32))
        assert (part.labels, edge_set(part)) == (
            chosen,
            {edge for edge in edge_set(graph) if edge <= set(chosen)},
        )


def test_a_complement_that_cannot_fit_is_refused():
    with pytest.raises(MemoryError, match="complement"):
        Graph.from_edges([], num_vertices=2_000_000).complement()


def test_vertices_that_must_form_a_clique_are_checked():
    graph = Graph.from_edges([(10, 20), (20, 35), (10, 35), (35, 40)])
    assert naming_of(graph).labels_of(
        rows_of(graph).common_neighbours(clique_indices(graph, [35, 10, 10], "containing"))
    ) == (20,)
    with pytest.raises(ValueError, match="containing is not a clique: 10 and 40"):
        clique_indices(graph, [10, 40], "containing")
    with pytest.raises(ValueError, match=r"no vertex 11, '10', 10\.5"):
        clique_indices(graph, [11, "10", 10.5], "containing")


@pytest.mark.parametrize(
    ("label", "text"),
    [
        (7, "7"),
        ("Zoë", "Zoë"),
        ("a b", '"a b"'),
        ("", '""'),
        ('a"\\', r'"a\"\\"'),
        ("\x1b[0m\n", r'"\x1b[0m\n"'),
    ],
)
def test_a_label_prints_as_one_harmless_word(label, text):
    assert label_text(label) == text


def test_a_string_is_no_collection_of_vertices():
    with pytest.raises(TypeError, match=r"such as \['az'\]"):
        is_clique(Graph.from_edges([("a", "z")]), "az")


def test_a_networkx_graph_and_its_edges_are_told_apart():
    grid = networkx.grid_2d_graph(3, 3)
    assert edge_set(as_graph(grid.edges)) == edge_set(as_graph(grid))
    with pytest.raises(TypeError, match="no list of edges"):
        Graph.from_edges(grid)


def test_igraph_names_that_repeat_give_way_to_indices_with_a_warning():
    with pytest.warns(UserWarning, match="share a name"):
        assert as_graph(igraph.Graph(2, vertex_attrs={"name": ["a", "a"]})).labels == (0, 1)
