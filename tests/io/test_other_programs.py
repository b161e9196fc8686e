"""The formats of Cytoscape, nauty, LGL, Gephi, MATLAB, NumPy, Arrow and Excel, and those that are refused."""

import gzip
import io
import pickle
import sys

import lazymc
import networkx
import numpy as np
import pytest
import scipy.io
import scipy.sparse
from lazymc import GraphFormatError

from tests.support import edge_set, edges

SIX = [(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3), (3, 4), (4, 5)]
MATRIX = networkx.to_numpy_array(networkx.Graph(SIX), range(6))


def saved(save, *arguments, **options):
    file = io.BytesIO()
    save(file, *arguments, **options)
    return file.getvalue()


def workbook(**sheets):
    book = pytest.importorskip("openpyxl").Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return saved(book.save)


def parquet(columns):
    table = pytest.importorskip("pyarrow").table(columns)
    return saved(lambda file: pytest.importorskip("pyarrow.parquet").write_table(table, file))


CONTENTS = {
    "graph6": lambda: b"E~CG\n",
    "graph6 with its header": lambda: b">>graph6<<E~CG",
    "sparse6": lambda: networkx.to_sparse6_bytes(networkx.Graph(SIX), header=False),
    "lgl": lambda: b"# 0\n1\n2\n3\n# 1\n2\n3\n# 2\n3\n# 3\n4\n# 4\n5\n",
    "lgl with weights": lambda: b"# 0\n1 .5\n2 1\n3 1\n\n# 1\n2 2\n3 1\n# 2\n3 1\n# 3\n4 1\n# 4\n5 1\n",
    "sif": lambda: b"0 pp 1 2 3\n1 pp 2 3\n2 pd 3\n3 pp 4\n4 pp 5\n",
    "gexf": lambda: saved(lambda file: networkx.write_gexf(networkx.Graph(SIX), file)),
    "npy matrix": lambda: saved(np.save, MATRIX),
    "npy rows": lambda: saved(np.save, np.array(SIX)),
    "npy rows with weights": lambda: saved(np.save, np.array([(*pair, 0.5) for pair in SIX])),
    "npy columns": lambda: saved(np.save, np.array(SIX).T),
    "parquet": lambda: parquet({"id": range(8), "from": [u for u, _ in SIX], "to": [v for _, v in SIX]}),
    "xlsx": lambda: workbook(
        edges=[["Friends"], [], ["id", "a1", "a2"], *([at, *pair] for at, pair in enumerate(SIX))]
    ),
    "xlsx matrix": lambda: workbook(
        m=[[], [None, None, *range(6)], *([None, at, *MATRIX[at]] for at in range(6))]
    ),
}


@pytest.mark.parametrize("kind", CONTENTS)
def test_each_is_known_by_content_in_a_file_and_packed_on_standard_input(parse, notes, monkeypatch, kind):
    content = CONTENTS[kind]()
    graph = parse(content)
    assert (graph.labels, edge_set(graph), notes) == (tuple(range(6)), edges(*SIX), [])
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(gzip.compress(content))))
    assert edge_set(lazymc.read("-")) == edges(*SIX)


@pytest.mark.parametrize("kind", ["graph6 with its header", "gexf", "npy matrix", "parquet", "xlsx"])
def test_each_is_refused_when_cut_short(parse, kind):
    content = CONTENTS[kind]()
    with pytest.raises(GraphFormatError, match="truncated"):
        parse(content[: len(content) * 9 // 10])


@pytest.mark.parametrize(
    ("kind", "module"), [("graph6", "networkx"), ("parquet", "pyarrow.parquet"), ("xlsx", "openpyxl")]
)
def test_a_missing_library_is_named(parse, monkeypatch, kind, module):
    content = CONTENTS[kind]()
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(GraphFormatError, match=f"pip install {module.partition('.')[0]}"):
        parse(content)


@pytest.mark.parametrize("size", [0, 1, 2, 62, 63, 70])
@pytest.mark.parametrize("encode", [networkx.to_graph6_bytes, networkx.to_sparse6_bytes])
def test_nauty_at_each_length_of_its_size(parse, size, encode):
    original = networkx.gnp_random_graph(size, 0.3, seed=size)
    graph = parse(encode(original, header=False))
    assert (graph.num_vertices, edge_set(graph)) == (size, edges(*original.edges))


def test_sif_has_lone_vertices_and_with_tabs_has_spaces_in_names(parse):
    graph = parse("a b\tbinds to\tc\td e\nf g\n", "g.sif")
    assert (graph.labels, edge_set(graph)) == (
        ("a b", "c", "d e", "f g"),
        edges(("a b", "c"), ("a b", "d e")),
    )


@pytest.mark.parametrize(
    "variables",
    [
        {"A": scipy.sparse.csc_array(MATRIX), "local_info": np.ones((6, 7))},
        {
            "Problem": {
                "name": "a/b",
                "id": 1,
                "A": scipy.sparse.csc_array(MATRIX),
                "aux": {"G": np.ones((6, 6))},
            }
        },
        {"network": MATRIX > 0, "n": 6},
    ],
    ids=["facebook100", "suitesparse", "dense"],
)
def test_matlab_numbers_from_one(parse, notes, variables):
    graph = parse(saved(scipy.io.savemat, variables, do_compression=True))
    assert (edge_set(graph), notes) == (edges(*((u + 1, v + 1) for u, v in SIX)), [])


def test_a_sheet_of_notes_is_passed_over_with_a_warning(parse, notes):
    assert edge_set(parse(workbook(about=[["Who knows whom"]], edges=SIX))) == edges(*SIX)
    assert len(notes) == 1 and "'edges'" in notes[0]


def test_a_matrix_in_parquet_keeps_its_names(parse):
    content = parquet(
        {"a": [1, 0.9, 0.1], "b": [0.9, 1, 0.2], "c": [0.1, 0.2, 1], "__index_level_0__": [*"abc"]}
    )
    assert edge_set(parse(content, threshold=0.5)) == edges("ab")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (lambda: "E~CG\nBw\n", "line 2: a second graph"),
        (lambda: workbook(one=SIX, two=SIX), r"several sheets \('one', 'two'\)"),
        (lambda: saved(scipy.io.savemat, {"A": MATRIX, "B": MATRIX}), "A is 6 by 6, B is 6 by 6"),
        (lambda: saved(np.save, np.stack([MATRIX, MATRIX])), r"shape \(2, 6, 6\)"),
        (lambda: "<gexf><graph/>\n<graph/></gexf>", "line 2: a second graph"),
        (lambda: "graph [ node [ id 1 ] ]\ngraph [ node [ id 1 ] ]", "more than one graph"),
        (lambda: saved(np.save, np.array([[1, None]])), "pickle"),
        (lambda: ":~~~~~~~~", "more than the limit"),
        (lambda: workbook(one=[("a", "b"), (), ("b", "c"), ("c", None)]), "line 4: expected the two ends"),
        (lambda: parquet({"a": ["x", None], "b": ["y", "z"]}), "row 1 .*missing"),
    ],
    ids=range(10),
)
def test_nothing_is_cut_short_or_guessed(parse, content, cause):
    with pytest.raises(GraphFormatError, match=cause):
        parse(content())


@pytest.mark.parametrize("writer", ["graphml", "gml", "gexf"])
def test_labels_and_weights_come_from_attributes(parse, notes, writer):
    original = networkx.Graph([(0, 1, {"weight": 0.5}), (1, 2, {"weight": 0.25})])
    networkx.set_node_attributes(original, {0: "Zoë & co", 1: "b", 2: "c"}, "name")
    networkx.set_node_attributes(original, {0: 7, 1: 7, 2: 8}, "age")
    networkx.set_node_attributes(original, {0: "x"}, "nick")
    content = saved(lambda file: getattr(networkx, f"write_{writer}")(original, file))
    assert edge_set(parse(content, labels="name")) == edges(("Zoë & co", "b"), "bc")
    assert (edge_set(parse(content, threshold=0.5)), notes) == (edges((0, 1)), [])
    for labels, cause in (
        ("age", "have the same 'age'"),
        ("nick", "has no 'nick'"),
        ("nom", "there are .*'name'"),
    ):
        with pytest.raises(GraphFormatError, match=cause):
            parse(content, labels=labels)


def test_gexf_as_gephi_writes_it(parse):
    text = """<?xml version='1.0' encoding='UTF-8'?>
    <gexf xmlns="http://gexf.net/1.3" version="1.3" xmlns:viz="http://gexf.net/1.3/viz"><graph mode="dynamic">
    <nodes><node id="1" label="a"><viz:size value="9"/><nodes><node id="2" label="b"/></nodes></node>
    <node id="3" label="c"/></nodes>
    <edges><edge source="1" target="2" type="directed"/><edge source="3" target="2" start="1"/></edges>
    </graph></gexf>"""
    assert edge_set(parse(text)) == edges((1, 2), (2, 3))
    assert edge_set(parse(text, labels="label")) == edges("ab", "bc")


@pytest.mark.parametrize(
    ("content", "name"),
    [
        ("// made by hand\ngraph {\na -- b\n}\n", "DOT"),
        ("graph TD\nA --> B\n", "Mermaid"),
        ("[1, 2]\n[2, 3]\n", "JSON"),
        ("nodes:\n- id: a\n- id: b\n", "YAML"),
        ('<?xml version="1.0"?>\n<graph xmlns="http://www.cs.rpi.edu/XGMML">\n</graph>', "XGMML"),
        ("<http://a/x> <http://a/p> <http://a/y> .\n", "RDF"),
        ("@prefix a: <http://a/> .\na:x a:p a:y .\n", "RDF"),
        ("DL N=3\nFORMAT = EDGELIST1\nDATA:\n1 2\n", "UCINET"),
        ("dl\nformat=edgelist1\nn=3\ndata:\n1 2\n", "UCINET"),
        ("nodedef>name VARCHAR\na\nedgedef>node1,node2\na,b\n", "GDF"),
        ("*Node data\nID age\na 1\n*Tie data\nfrom to\na b\n", "VNA"),
        ("LEDA.GRAPH\nstring\nint\n-2\n2\n|{a}|\n|{b}|\n1\n1 2 0 |{4}|\n", "LEDA"),
        ('(tlp "2.3"\n(nodes 0 1)\n(edge 0 0 1)\n)', "Tulip"),
        ("1 Ann\n2 Bob\n3 Cy\n#\n1 2\n2 3 likes\n", "Trivial Graph Format"),
        ("p cnf 3 2\n1 2 0\n2 3 0\n", "CNF"),
        ("AdjacencyGraph\n2\n2\n0\n1\n1\n0\n", "Ligra"),
        ("&DI?AO?\n", "digraph6"),
        ("title  key\n 3 1 1 1\npsa   3 3 2 0\n(26I3) (26I3)\n1 2 3 3\n2 3\n", "Boeing"),
        ("NAME : x\nTYPE : HCP\nEDGE_DATA_SECTION\n1 2\n", "TSPLIB"),
        ("a 2\nb {}\nc {}\nb 1\nc {}\nc 0\n", "multiline"),
        ("| a | b |\n|---|---|\n| A | B |\n", "Markdown"),
        (" src | dst\n-----+-----\n 1 | 2\n", "database"),
        ("[[0 1]\n [1 2]]\n", "NumPy"),
        ("     [,1] [,2]\n[1,]    1    2\n", "R prints"),
        (pickle.dumps(SIX, 4), "pickle"),
        (b"\x89HDF\r\n\x1a\n\0", "HDF5"),
        (b"MATLAB 7.3 MAT-file\0", "7.3"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1\0", ".xls"),
        (b"ARROW1\0\0", "Feather"),
        (gzip.compress(b"X\n\0\0\0\3"), ".rds"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 8 else "",
)
def test_a_format_that_is_not_read_is_named(parse, content, name):
    with pytest.raises(GraphFormatError, match=name):
        parse(content)
