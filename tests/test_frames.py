"""Data frames, and other tables and matrices in memory."""

import subprocess
import sys
import warnings

import lazymc
import numpy as np
import pytest
import scipy.sparse
from lazymc import Graph

from tests.support import edge_set, edges

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

SCORED = {"id": [7, 8, 9, 10], "who": [*"bcbd"], "whom": [*"caac"], "score": [0.9, 0.5, 0.7, 0.1]}
PAW = edges("ab", "bc", "ac", "cd")


@pytest.fixture
def pandas():
    return pytest.importorskip("pandas")


@pytest.fixture(
    params=[
        "pandas.DataFrame",
        "polars.DataFrame",
        "polars.LazyFrame",
        "pyarrow.table",
        "pyarrow.record_batch",
    ]
)
def frame(request):
    library, maker = request.param.split(".")
    return getattr(pytest.importorskip(library), maker)


def test_a_frame_is_a_graph(frame):
    graph = Graph.from_edges(frame(SCORED))
    assert (repr(graph.labels), edge_set(graph)) == ("('b', 'c', 'a', 'd')", PAW)
    assert sorted(lazymc.max_clique(frame(SCORED)).vertices) == ["a", "b", "c"]
    assert lazymc.count_k_cliques(frame(SCORED), 2) == 4


@pytest.mark.parametrize("columns", [None, ("who", "whom"), (2, 1, "score")])
def test_a_threshold_keeps_the_strong_pairs_and_every_vertex(frame, columns):
    graph = Graph.from_edges(frame(SCORED), columns=columns, threshold=0.7)
    assert (edge_set(graph), graph.num_vertices, graph.dropped_loops) == (edges("bc", "ab"), 4, 0)


@pytest.mark.parametrize(
    ("tails", "heads", "labels"),
    [
        ([5, 9], [9, 2], (2, 5, 9)),
        ([5.0, 9.0], [9, 2], (2, 5, 9)),
        ([-5, 2**62], [2**62, 2], (-5, 2, 2**62)),
        ([5, 9], ["x", "y"], (5, "x", 9, "y")),
    ],
)
def test_labels_keep_their_types(frame, tails, heads, labels):
    graph = Graph.from_edges(frame({"a": tails, "b": heads}))
    assert (repr(graph.labels), edge_set(graph)) == (repr(labels), edges(*zip(tails, heads, strict=True)))


def test_categories_are_matched_by_value_and_unused_ones_are_no_vertices(pandas):
    table = pandas.DataFrame(SCORED).astype({"who": pandas.CategoricalDtype([*"zdcb"]), "whom": "category"})
    polars, pyarrow = pytest.importorskip("polars"), pytest.importorskip("pyarrow")
    typed = polars.DataFrame(SCORED).cast({"who": polars.Enum([*"zdcb"]), "whom": polars.Categorical})
    chunked = pyarrow.concat_tables([pyarrow.table(table[:2]), pyarrow.table(table[2:])])
    for each in table, typed, chunked, pyarrow.table(typed), pyarrow.table(table).to_reader():
        graph = Graph.from_edges(each)
        assert (graph.labels, edge_set(graph)) == (("b", "c", "a", "d"), PAW)


@pytest.mark.parametrize("dtype", [object, "string", "category"])
def test_pandas_with_any_titles_and_index(pandas, dtype):
    table = pandas.DataFrame([[*"xab"], [*"xbc"]], index=[4, 4], dtype=dtype)
    assert edge_set(Graph.from_edges(table, columns=(1, 2))) == edges("ab", "bc")
    assert edge_set(Graph.from_edges(table[[2, 1]], columns=(1, 2))) == edges("ab", "bc")
    assert edge_set(Graph.from_edges(table[[1, 2]].set_axis(["n", "n"], axis=1))) == edges("ab", "bc")


def test_pandas_with_labels_of_any_kind(pandas):
    pairs = [((1, 2), "a"), (3, (1, 2))]
    assert edge_set(Graph.from_edges(pandas.DataFrame(pairs))) == edges(*pairs)
    assert Graph.from_edges(pandas.DataFrame([(1, 2)], dtype="Int64"), num_vertices=3).labels == (0, 1, 2)
    assert Graph.from_edges(pandas.DataFrame(columns=[*"abc"])).labels == ()


def test_a_wrong_title_lists_the_right_ones(frame):
    with pytest.raises(ValueError, match="'from'; the titles are 'id', 'who', 'whom', 'score'"):
        Graph.from_edges(frame(SCORED), columns=("from", "whom"))


@pytest.mark.parametrize("heads", [["x", None], [1, None], [1.0, float("nan")]])
def test_a_missing_end_of_a_frame_is_refused_with_its_row(frame, heads):
    with pytest.raises(ValueError, match=r"row 1 .*missing"):
        Graph.from_edges(frame({"a": [7, 8], "b": heads}))


def test_a_missing_end_of_any_pairs_is_refused_with_its_row(pandas):
    for missing in (
        None,
        np.nan,
        np.float32("nan"),
        pandas.NA,
        pandas.NaT,
        np.datetime64("NaT", "s"),
        np.ma.masked,
    ):
        with pytest.raises(ValueError, match=r"row 70000 .*missing"):
            Graph.from_edges([(1, 2)] * 70_000 + [(2, missing), (None, 3)])
    for array in np.ma.masked_equal([[1, 2], [2, -1]], -1), np.array([[1, 2], [np.nan, 1]]):
        with pytest.raises(ValueError, match=r"row 1 .*missing"):
            Graph.from_edges(array)


def test_zero_and_missing_scores_get_warnings(frame):
    table = frame({"a": [1, 2, 3], "b": [2, 3, 1], "weight": [1, 0, None]})
    with pytest.warns(UserWarning, match="1 listed edges have weight 0"):
        assert Graph.from_edges(table).num_edges == 3
    with pytest.warns(UserWarning, match="1 pairs have no value"):
        assert edge_set(Graph.from_edges(table, threshold=0)) == edges((1, 2), (2, 3))


@pytest.mark.parametrize(
    "convert",
    [
        list,
        iter,
        np.array,
        lambda rows: [(u, v, {"weight": w}) for u, v, w in rows],
        lambda rows: np.array(rows, "i4,i4,f4"),
    ],
)
def test_a_threshold_on_rows_of_three(convert):
    assert edge_set(Graph.from_edges(convert([(1, 2, 0.7), (2, 3, 0.2)]), threshold=0.7)) == edges((1, 2))


def test_no_frame_library_is_imported_unless_one_is_passed():
    script = (
        "import lazymc, sys; lazymc.max_clique([(1, 2)]);"
        "lazymc.Graph.from_adjacency([[0, 1], [1, 0]], threshold=1);"
        "assert not {'narwhals', 'pandas', 'polars', 'pyarrow'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script], check=True)


@pytest.fixture
def path(pandas):
    """The path a, b, c, with its columns in another order."""
    return pandas.DataFrame([[0, 1, 0], [1, 0, 1], [0, 1, 0]], [*"abc"], [*"abc"])[[*"bca"]]


def test_the_axes_are_matched_by_name(pandas, path):
    assert edge_set(Graph.from_adjacency(path)) == edges((0, 1), (1, 2))
    assert edge_set(Graph.from_adjacency(path, labels=True)) == edges("ab", "bc")
    numbered = path.rename(index="abc".index, columns="abc".index)
    for each in numbered, numbered.reset_index(drop=True), numbered.rename(columns=str):
        assert edge_set(Graph.from_adjacency(each, labels=True)) == edges((0, 1), (1, 2))


def test_a_column_may_hold_the_names_of_the_rows(frame):
    table = frame({"name": [*"abc"], "b": [1, 0, 1], "c": [0, 1, 0], "a": [0, 1, 0]})
    assert edge_set(Graph.from_adjacency(table, labels=True)) == edges("ab", "bc")
    with pytest.raises(ValueError, match="from_adjacency"):
        lazymc.max_clique(table)


def test_rows_without_names_are_in_the_order_of_the_columns(frame):
    table = frame({"a": [1.0, 0.9, 0.1], "b": [0.9, 1.0, 0.2], "c": [0.1, 0.2, 1.0]})
    assert edge_set(Graph.from_adjacency(table, labels=True, threshold=0.5)) == edges("ab")
    with pytest.warns(UserWarning, match="complete"):
        assert Graph.from_adjacency(table).labels == (0, 1, 2)


@pytest.mark.parametrize("pairs", [["ab", "bc", "ac"], ["ab", "ac", "ad"], [(0, 1), (1, 2), (0, 2)]])
def test_a_crosstab_needs_labels(pandas, pairs):
    listed = pandas.DataFrame(map(tuple, pairs), columns=["from", "to"])
    table = pandas.crosstab(listed["from"], listed["to"])
    assert edge_set(Graph.from_adjacency(table, labels=True)) == edges(*pairs)
    with pytest.raises(ValueError, match=r"different vertices.*labels=True"):
        Graph.from_adjacency(table)


def test_names_that_repeat_cannot_be_labels(pandas):
    table = pandas.DataFrame([[0, 1], [1, 0]], [*"aa"], [*"aa"])
    assert Graph.from_adjacency(table).num_edges == 1
    with pytest.raises(ValueError, match="two rows have the name 'a'"):
        Graph.from_adjacency(table, labels=True)


def test_a_threshold_on_a_matrix_with_gaps():
    matrix = np.array([[1, -0.2, np.nan], [-0.2, 1, -0.9], [np.nan, -0.9, 1]])
    with pytest.warns(UserWarning, match="no value"):
        assert edge_set(Graph.from_adjacency(matrix, threshold=-0.5)) == edges((0, 1))
    assert edge_set(Graph.from_adjacency(np.ma.masked_invalid(matrix), threshold=-0.5)) == edges((0, 1))
    assert Graph.from_adjacency(np.full((2, 2), 0.7, np.float32), threshold=0.7).num_edges == 1


@pytest.mark.parametrize("layout", ["bsr", "coo", "csc", "csr", "dia", "dok", "lil"])
@pytest.mark.parametrize("kind", ["array", "matrix"])
def test_padding_is_no_edge_in_any_sparse_layout(layout, kind):
    dense = np.kron(np.eye(4, k=1), [[0, 2, 0], [1, 0, 3], [0, 1, 0]])
    with warnings.catch_warnings(action="ignore"):
        matrix = getattr(scipy.sparse, f"{layout}_{kind}")(
            dense, **({"blocksize": (3, 3)} if layout == "bsr" else {})
        )
    assert edge_set(Graph.from_adjacency(matrix)) == edges(*np.argwhere(dense).tolist())
    assert edge_set(Graph.from_adjacency(matrix, threshold=2)) == edges(*np.argwhere(dense >= 2).tolist())


def test_repeated_entries_add_up_before_the_threshold_and_are_left_as_they_were():
    matrix = scipy.sparse.coo_array(([1, 1, 1], ([0, 0, 1], [1, 1, 2])), (3, 3))
    assert (edge_set(Graph.from_adjacency(matrix, threshold=2)), matrix.nnz) == (edges((0, 1)), 3)


def test_a_matrix_is_not_taken_for_a_table_of_edges(pandas):
    table = pandas.DataFrame(SCORED)
    crossed = pandas.crosstab(table.who, table.whom)
    rounded_apart = pandas.DataFrame([[1, 0.3, 0.5], [0.1 + 0.2, 1, 0.2], [0.5, 0.2, 1]], columns=[*"abc"])
    for matrix in crossed, crossed.rename_axis(index=None, columns=None), rounded_apart:
        with pytest.raises(ValueError, match="from_adjacency"):
            lazymc.max_clique(matrix)


def test_the_ends_may_be_in_the_index_of_pandas(pandas):
    table = pandas.DataFrame(SCORED)
    grouped = table.groupby(["who", "whom"])
    for edges_in_index in grouped[["id", "score"]].count(), grouped.size(), table.set_index("who")[["whom"]]:
        assert edge_set(Graph.from_edges(edges_in_index)) == PAW
    chosen = Graph.from_edges(grouped.sum(), columns=("who", "whom", "score"), threshold=0.6)
    assert edge_set(chosen) == edges("bc", "ab")
    for other_index in (
        pandas.concat([table, table], keys=[*"xy"]),
        table.assign(day=[1, 1, 2, 2]).set_index("day"),
    ):
        assert edge_set(Graph.from_edges(other_index)) == PAW
