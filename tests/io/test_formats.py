"""Formats other than edge lists. Most samples are a triangle 1-2-3, an edge 3-4 and a lone vertex 5."""

import io
import random

import igraph
import networkx
import numpy as np
import pytest
import scipy.io
import scipy.sparse
from lazymc import GraphFormatError

from tests.support import edge_set, edges, random_graph, to_networkx

PAW = edges((1, 2), (1, 3), (2, 3), (3, 4))
PATTERN = "%%MatrixMarket matrix coordinate pattern symmetric\n"
REAL = "%%MatrixMarket matrix coordinate real general\n"
BINARY = b"17\nc hi\np edge 5 4\n\n\x00\x80\xc0\x20\x00"

SAMPLES = {
    "mtx": PATTERN + "% comment\n5 5 4\n2 1\n3 1\n3 2\n4 3\n",
    "mtx with one %": "%MatrixMarket matrix coordinate pattern symmetric \n5 5 4\n2 1\n3 1\n3 2\n4 3\n",
    "mtx in capitals": REAL.upper() + "5 5 4\n2 1 .5\n1 3 -1D+2\n3.0 2 nan\n+4 03 7\n",
    "dimacs": "c a comment\np edge 5 4\ne 1 2\ne 1 3\nc another\ne 2 3\ne 3 4\n",
    "dimacs col": "p col 5 4\nd 2 L2\nv 1 0.5 0.5\ne 1 2\ne 1 3\ne 2 3\ne 3 4\n",
    "dimacs both ways": "p edge 5 4\ne 1 2\ne 2 1\ne 1 3\ne 3 1\ne 2 3\ne 3 2\ne 3 4\ne 4 3\n",
    "dimacs arcs": "p sp 5 4\na 1 2 9\na 1 3 9\na 2 3 9\na 3 4 9\n",
    "pace": "c a comment\np tw 5 4\n1 2\n1 3\nc another\n2 3\n3 4\n",
    "metis": "% comment\n5 4\n2 3\n1\t3\n% another\n1 2 4\n3\n\n",
    "metis without its last blank line": "5 4\n2 3\n1 3\n1 2 4\n3\n",
    "metis 1": "5 4 1\n2 5 3 5\n1 5 3 5\n1 5 2 5 4 5\n3 5\n\n",
    "metis 100": "5 4 100\n5 2 3\n5 1 3\n5 1 2 4\n5 3\n5\n",
    "pajek": "*Vertices 5\n*Arcs\n1 2 1.5 c Red\n3 1\n*Edges\n2 3\n3 4\n",
    "pajek lists": '% x\n*network a*b\n*vertices 5\n*Arcslist\n1 2 -3\n *Edgeslist :2 "b*"\n3 2 4\n5\n',
    "pajek matrix": "*Vertices 5\n*Matrix\n0 1 1 0 0\n0 0 1 0 0\n0 0 0\n2.5 0\n0 0 0 0 0\n0 0 0 0 0\n",
    "pajek project": "*Network n\n*Vertices 5\n*Edgeslist\n1 2 3\n3 2 4\n"
    "*Partition p\n*Vertices 5\n1\n1\n2\n2\n2\n",
    "adjacency with colons": "1: 2, 3\n2: 3\n3: 4\n5:\n",
    "named matrix": ",1,2,3,4,5\n1,0,1,1,0,0\n2,1,0,1,0,0\n3,1,1,0,1,0\n4,0,0,1,0,0\n5,0,0,0,0,0\n",
    "gml": "graph [\n"
    + "".join(f" node [ id {node} ]\n" for node in range(1, 6))
    + "".join(f" edge [ source {u} target {v} ]\n" for u, v in ("12", "12", "13", "23", "34"))
    + "]\n",
    "graphml": '<graphml><graph><edge source="1" target="2"><data key="?"><node id="9"/></data></edge>\n'
    + "".join(f'<node id="{node}"/>\n' for node in range(1, 6))
    + "".join(f'<edge source="{u}" target="{v}"/>\n' for u, v in ("13", "23", "34"))
    + "</graph></graphml>\n",
}
MANGLED = [*SAMPLES.values(), 'source,target\na,"b c"\nb,c\n', "u v\n1 2\n2 3\n", "0,1,1\n1,0,1\n1,1,0\n"]
NOISE = [b"", b"", b"12345", b"a b", *(bytes([byte]) for byte in b"\n\n\r\t ,;:\"'#%*-.01\xa0\xb2\x85\x0c")]
SAVED_AS = {
    "clean": str.encode,
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 unmarked": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "cr": lambda text: text.replace("\n", "\r"),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "crcrlf": lambda text: text.replace("\n", "\r\r\n"),
    "no final newline": lambda text: text[:-1],
    "dos end mark": lambda text: text + "\x1a",
    "stray spaces": lambda text: "\n" + text.replace("\n", " \n  ") + "\n\n",
}


@pytest.mark.parametrize("saved", SAVED_AS)
@pytest.mark.parametrize("sample", SAMPLES)
def test_each_format_is_read_however_it_was_saved(parse, notes, sample, saved):
    graph = parse(SAVED_AS[saved](SAMPLES[sample]))
    assert (graph.labels, edge_set(graph), graph.weights, notes) == ((1, 2, 3, 4, 5), PAW, None, [])


def test_binary_dimacs(parse):
    graph = parse(BINARY)
    assert (graph.num_vertices, edge_set(graph)) == (5, PAW)


@pytest.mark.parametrize(
    ("text", "weights"),
    [
        ("p edge 3 1\nn 1 5\ne 1 2\nn 3 7.0\n", [5, 1, 7]),
        ("p edge 3 1\nn 1 0.5\nn 2 1e1\ne 1 2\n", [0.5, 10.0, 1.0]),
        (f"p edge 3 1\nn 2 {2**60 + 1}\ne 1 2\n", [1, 2**60 + 1, 1]),
        ("3 1 10\n3 2\n3 1\n1\n", [3, 3, 1]),
        ("3 1 11\n3 2 3\n3 1 3\n1\n", [3, 3, 1]),
        ("3 1 111 2\n9 3 8 2 3\n9 2 8 1 3\n9 1 8\n", [3, 2, 1]),
    ],
)
def test_weights_are_kept_and_not_taken_for_neighbours(parse, text, weights):
    graph = parse(text)
    assert (edge_set(graph), repr(graph.weights.tolist())) == (edges((1, 2)), repr(weights))


@pytest.mark.parametrize("dense", [False, True])
@pytest.mark.parametrize("field", [int, float, complex])
@pytest.mark.parametrize("symmetry", ["general", "symmetric", "skew-symmetric", "hermitian"])
def test_matrix_market_as_scipy_writes_it(parse, dense, field, symmetry):
    if dense and field is complex and symmetry == "skew-symmetric":
        pytest.importorskip("scipy", "1.12")  # earlier ones write the diagonal, which the format forbids
    lower = np.tril(np.random.default_rng(1).random((9, 9)) < 0.4, -1) * (
        1j if field is complex else field(3)
    )
    mirror = {"general": 0 * lower, "symmetric": lower, "skew-symmetric": -lower, "hermitian": lower.conj()}
    matrix, file = lower + mirror[symmetry].T, io.BytesIO()
    scipy.io.mmwrite(file, matrix if dense else scipy.sparse.coo_array(matrix), symmetry=symmetry)
    assert edge_set(parse(file.getvalue())) == edges(*(np.argwhere(lower) + 1).tolist())


@pytest.mark.parametrize("writer", ["graphml", "gml", "pajek", "adjlist", "edgelist", "weighted_edgelist"])
@pytest.mark.parametrize("named", [False, True])
def test_files_as_networkx_writes_them(parse, writer, named):
    original, file = to_networkx(random_graph(30, 0.3, 1)), io.BytesIO()
    networkx.set_edge_attributes(original, 2.5, "weight")
    original = networkx.relabel_nodes(original, lambda node: f"né{node}" if named else node)
    getattr(networkx, f"write_{writer}")(original, file)
    assert edge_set(parse(file.getvalue())) == edges(*original.edges)


@pytest.mark.parametrize("writer", ["pajek", "edgelist", "adjacency", "gml"])
def test_files_as_igraph_writes_them(parse, tmp_path, writer):
    original = igraph.Graph.Famous("Zachary")
    original.write(str(tmp_path / "written"), writer)
    expected = np.array(original.get_edgelist()) + (writer == "pajek")
    assert edge_set(parse((tmp_path / "written").read_bytes())) == edges(*expected.tolist())


@pytest.mark.parametrize("layout", ["csr", "csc", "coo"])
def test_npz(parse, layout):
    file = io.BytesIO()
    scipy.sparse.save_npz(file, scipy.sparse.coo_array(([1, 2], ([0, 2], [1, 1])), (4, 4)).asformat(layout))
    graph = parse(file.getvalue())
    assert (graph.num_vertices, edge_set(graph)) == (4, edges((0, 1), (1, 2)))


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        ("0,1,0\n1,0,1\n0,1,0\n", (0, 1, 2)),
        ("0 2.5 0\n2.5 0 7\n0 7 0\n", (0, 1, 2)),
        ("0;0,5;0;\n0,5;0;1;\n0;1;0;\n", (0, 1, 2)),
        ("A title,,\n,,\n0,1,0\n1,0,1\n0,1,0\n,,\n", (0, 1, 2)),
        ("0,1,2\n0,1,0\n1,0,1\n0,1,0\n", (0, 1, 2)),
        ("a,b,c\n0,1,0\n1,0,1\n0,1,0\n", ("a", "b", "c")),
        ("a,0,1,0\nb,1,0,1\nc,0,1,0\n", ("a", "b", "c")),
        ("a,b,c,name\n0,1,0,a\n1,0,1,b\n0,1,0,c\n", ("a", "b", "c")),
        ("a;who;b;c\n0;a;0,5;\n\n1;b;0;1\n;c;1;0\n", ("a", "b", "c")),
        ("a,b,c,name\n1,0,1,b\n0,1,0,c\n0,1,0,a\n", ("a", "b", "c")),
        ("1,2,3,\n0,1,0,1\n1,0,1,2\n0,1,0,3\n", (1, 2, 3)),
        (",name,a,b,c\n0,a,0,1,0\n1,b,1,0,1\n2,c,0,1,0\n", ("a", "b", "c")),
        (",a,b,c\na,,1,\nb,1,,1\nc,,1,\n", ("a", "b", "c")),
        (
            "Who knows whom\nname,a,b,c\na,False,True,False\nb,True,False,True\nc,False,True,False\n",
            ("a", "b", "c"),
        ),
        ('"a" "b b" "c"\n"a" 0 1 0\n"b b" 1 0 1\n"c" 0 1 0\n', ("a", "b b", "c")),
        ("\ta\tb\tc\na\t0\t1\t0\nb\t1\t0\t1\nc\t0\t1\t0\n", ("a", "b", "c")),
    ],
)
def test_adjacency_matrices_with_and_without_names(parse, text, labels):
    graph = parse(text)
    assert (graph.labels, edge_set(graph)) == (labels, edges(labels[:2], labels[1:]))


def test_pajek_names_and_two_modes(parse):
    graph = parse('*Vertices 3 1\n1 "a b" 0.1 0.2\n2 c\n3 "d"\n*Matrix\n0 1\n')
    assert (graph.labels, edge_set(graph)) == (("a b", "c", "d"), edges(("a b", "d")))


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (REAL + "2 2 1\n1 2 0.0\n", "line 3: 1 stored entries are zero"),
        ("p edge 2 2\ne 1 2\n", "counted twice"),
        ("2 2 1\n1 2\n", "no Matrix Market banner"),
        ("*Vertices 2\n1 a\n2 a\n*Edges\n1 2\n", "share a name"),
        (PATTERN + "2 2 3\n1 2 7\n1 1 7\n2 2 7\n", "not the 0 of the banner"),
    ],
)
def test_an_assumption_is_told(parse, notes, text, said):
    assert edge_set(parse(text)) == edges((1, 2))
    assert len(notes) == 1 and said in notes[0]


@pytest.mark.parametrize(
    ("content", "name", "line", "cause"),
    [
        (PATTERN + "3 3 3\n2 1\n3 1\n", "g", 4, "truncated: it has 2 of the 3"),
        (PATTERN + "3 3 2\n2 1\n3", "g", 4, "truncated"),
        (PATTERN + "3 3 1\n2 1\n3 1\n", "g", 4, "more entries"),
        (PATTERN + "3 3 1\n4 1\n", "g", 3, "vertex 4 is out of range"),
        (PATTERN + "3 3 1\n0 1\n", "g", 3, "vertex 0 is out of range"),
        (PATTERN + f"3 3 1\n{2**64 + 1} 2\n", "g", 3, "out of range"),
        (PATTERN + "3 3 1\n1.5 2\n", "g", 3, "found '1.5'"),
        (PATTERN + "3 3 1\n2 1 \x1b[31m\n", "g", 3, r"found '\\x1b\[31m'"),
        (PATTERN + "3 4 1\n2 1\n", "g", 2, "3 by 4, not square"),
        (PATTERN + f"{2**32} {2**32} 1\n2 1\n", "g", 2, "more than the limit"),
        (PATTERN + f"9 9 {10**15}\n2 1\n", "g", 3, "truncated"),
        (PATTERN, "g", 1, "truncated"),
        (REAL + "3 3 2\n2 1 1\n3 1 one\n", "g", 4, "found 'one'"),
        ("%%MatrixMarket vector coordinate real general\n3 1\n1 1\n", "g", 1, "'vector'"),
        ("%%MatrixMarket matrix array real general\n2 2\n0\n1\n1\n", "g", 5, "truncated"),
        ("p edge 2000000000 0\n", "g", 1, "too many for 0 edges"),
        ("p edge -3 0\n", "g", 1, "found '-3'"),
        ("p edge 3 3\ne 1 2\n", "g", 2, "truncated"),
        ("p edge 3 1\ne 1 2\nq 1 3\n", "g", 3, "found 'q'"),
        ("p edge 3 1\nn 1 2\nn 1 3\ne 1 2\n", "g", 3, "another weight"),
        ("e 1 2\ne 2 3\n", "g", 1, "expected 'p edge"),
        (BINARY[:-2], "g", None, "truncated in row 4"),
        (BINARY + b"\x80", "g", None, "more data"),
        ("4 4\n2 3\n1 3\n1 2 4\n", "g", 4, "truncated"),
        ("2 1\n2\n1\n1\n", "g.graph", 4, "more rows"),
        ("4 2\n2\n\n1 3\n2\n", "g.graph", 1, "one end only"),
        ("2 1 1\n2 1\n1\n", "g.graph", 3, "expected a number"),
        ("2 1 7\n2\n1\n", "g.graph", 1, "fmt"),
        ("*Vertices 2\n*Edges\n1 2\n*Arcs\n1 3\n", "g", 5, "out of range"),
        ('*Vertices 3\n1 "a"\n', "g", 2, "truncated"),
        ("*Vertices 2\n*Edgez\n1 2\n", "g", 2, "no section"),
        ("*Vertices 1000000000\n*Edges\n1 2\n", "g", 1, "too many"),
        (",c,a,d\na,0,0,1\nb,1,1,0\nc,0,0,1\n", "g", 2, "same order"),
        ("0,1,0\n1,0,1\n", "g", 2, "2 by 3, not square"),
        ("0,1,0\n1,0,1\n0,1,0\n1,1,1\n", "g", 4, "not square"),
        (",a,b,c\na,0,1,0\nb,1,0,x\nc,0,1,0\n", "g", 3, "found 'x'"),
        ("a,b,c,id\n0,1,0,a\n1,x,1,b\n0,1,0,c\n", "g", 3, "found 'x'"),
        ("a,b,c,d,id\n0,1,0,0,a\n1,0,1,0,b\n0,1,0,0,c\n", "g", 4, "3 by 4, not square"),
        ("a,b,c,d,id\n0,1,0,0,a\n1,0,1,0,b\n0,1,0,0,c\n0,0,0,0,e\n", "g", 5, "same vertices"),
        (",a,b,c\nx,0,1,0\ny,1,0,1\nz,0,1,0\n", "g", 2, "same vertices"),
        (
            '<graphml><graph>\n<node id="a"/>\n<edge source="a" target="b"/></graph></graphml>',
            "g",
            3,
            "no node",
        ),
        ('<graphml><graph>\n<node id="a"/>\n', "g", 3, "truncated"),
        ('<!DOCTYPE g [<!ENTITY a "b">]>\n<graphml/>', "g", 1, "entity"),
        ("graph [\n node [ id 1 ]\n", "g", 2, "truncated"),
        ("", "g.mtx", None, "empty"),
        (bytes(range(256)), "g", None, "binary"),
        ("<!DOCTYPE html>\n<p>Not found</p>\n", "g.mtx", None, "web page"),
        ('{"nodes": [], "links": []}', "g", None, "JSON"),
        ("graph G {\n a -- b\n}\n", "g", None, "DOT"),
        ("(1, 2)\n(2, 3)\n", "g", None, "tuples"),
    ],
)
def test_a_bad_file_is_refused_with_its_name_line_and_cause(parse, tmp_path, content, name, line, cause):
    with pytest.raises(GraphFormatError, match=cause) as caught:
        parse(content, name)
    assert str(caught.value).startswith(f"{tmp_path / name}{f', line {line}' if line else ''}: ")


def test_a_mangled_file_is_read_or_refused_but_never_crashes(parse):
    chance, refused = random.Random(0), 0
    for _ in range(1000):
        content = bytearray(chance.choice(MANGLED).encode())
        for _ in range(chance.randint(1, 4)):
            at = chance.randrange(len(content) + 1)
            content[at : at + chance.choice([0, 1, 3, 40])] = chance.choice(NOISE)
        try:
            graph = parse(bytes(content), header=chance.choice([None, None, True, False]))
        except GraphFormatError:
            refused += 1
        else:
            assert len(set(graph.labels)) == graph.num_vertices
    assert 0 < refused < 1000


def test_regular_graphs_are_not_taken_for_weighted_edge_lists(parse):
    ring = [[(vertex + step) % 900 + 1 for step in (-300, 300, 450)] for vertex in range(900)]
    assert parse("900 1350\n" + "".join(f"{a} {b} {c}\n" for a, b, c in ring)).num_edges == 1350
    assert parse("a b c d\nb a c d\nc d a b\nd c a b\n").num_edges == 6
    assert parse("a b d\nb a c\nc b d\nd a c\n").num_edges == 4


def test_format_has_the_last_word(parse):
    text = "3 2\n2\n1 3\n2\n"
    assert edge_set(parse(text)) == edges((1, 2), (2, 3))
    assert edge_set(parse(text, format="adjlist")) == edges((3, 2), (1, 3))
    with pytest.raises(ValueError, match="format must be one of"):
        parse(text, format="dot")


def test_the_extension_is_only_a_hint(parse):
    assert edge_set(parse(SAMPLES["dimacs"], "g.mtx")) == PAW
    assert edge_set(parse("1 2\n1 3\n2 3\n3 4\n", "g.graph")) == PAW


def test_a_row_and_a_column_whose_names_look_the_same_are_one_vertex(parse):
    graph = parse(",a,b,Zo\xeb\na,0,0,1\nb,0,0,0\nZoe\u0308,1,0,0\n")
    assert (graph.labels, edge_set(graph)) == (("a", "b", "Zo\xeb"), edges(("a", "Zo\xeb")))
