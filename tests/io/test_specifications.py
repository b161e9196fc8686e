"""The corners of each format's own specification."""

import pytest
from lazymc import GraphFormatError

from tests.support import edge_set, edges

PATH = edges((1, 2), (2, 3))


@pytest.mark.parametrize(
    "text",
    [
        "% sym dynamic\n1 2 +1 10\n2 3 +1 11\n1 3 +1 12\n3 1 -1 13\n",
        "% sym dynamic\n1 3 -1 13.5\n1 2 1 20\n1 2 -1 15\n1 2 1 10\n2 3 1 11\n1 3 1 12\n",
        "% asym dynamic\n% 6 3 3\n1 2 +1 1\n2 1 +1 2\n2 1 -1 3\n2\t3\t+1\t3\n1 3 +1 4\n1 3 -1 4\n",
    ],
)
def test_a_dynamic_konect_graph_is_its_final_state(parse, notes, text):
    assert edge_set(parse(text)) == PATH
    assert len(notes) == 1 and "final state" in notes[0]


def test_a_negative_konect_weight_is_an_edge(parse, notes):
    assert (edge_set(parse("% asym signed\n1 2 -1\n2 3 1\n")), notes) == (PATH, [])


@pytest.mark.parametrize(
    ("text", "labels", "pairs"),
    [
        ("% sym unweighted\n% 2 5 5\n2 4\n4 3\n", (1, 2, 3, 4, 5), [(2, 4), (3, 4)]),
        ("% sym unweighted\n% 0 2 2\n", (1, 2), []),
        ("% sym dynamic\n% 0 2 2\n", (1, 2), []),
        ("% sym dynamic\n% 3 4 4\n2 4 1 1\n2 3 1 2\n2 3 -1 3\n", (1, 2, 3, 4), [(2, 4)]),
        ("% sym unweighted\n% 1 5 5\n0 9\n", (0, 9), [(0, 9)]),
    ],
)
def test_konect_declares_isolated_vertices(parse, text, labels, pairs):
    graph = parse(text)
    assert (graph.labels, edge_set(graph)) == (labels, edges(*pairs))


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("p htd 3 2\n1 2\n2 3\n", 1, "hypergraph"),
        ('<graphml><graph>\n<locator href="other.graphml"/></graph></graphml>', 2, "another file"),
        ('<graphml><graph><nodes>\n<node id="a"/></nodes></graph></graphml>', 2, "stands in <nodes>"),
        ("p hs 3 2\n1 2\n1 2 3\n", 1, "hypergraph"),
        ("p ocr 2 1 1 1\n1\n2\n1 3\n", 4, "order of 3 vertices"),
        ("SECTION Graph\nNodes 3\nEdges 3\nE 1 2 1\nEND\n", 4, "truncated"),
        ("% sym dynamic\n1 2 +1 10\n2 3 2 11\n", 3, "found '2 3 2 11'"),
        ("% sym dynamic\n% 2 3 3\n1 2 +1 10\n", 3, "truncated"),
        ("% sym unweighted\n% 1 2000000000 2000000000\n1 2\n", 2, "too many"),
    ],
)
def test_what_cannot_be_read_is_refused_with_its_cause(parse, text, line, cause):
    with pytest.raises(GraphFormatError, match=f"line {line}: .*{cause}"):
        parse(text)


@pytest.mark.parametrize(
    "text",
    [
        *(f"c a comment\np {problem} 4 2\n1 2\n2 3\n" for problem in ("tw", "td", "tdp", "cep", "tww", "ds")),
        "p ocr 2 2 2\n1 2\n2 3\n",
        "p ocr 2 2 2 1\n1\n3\nc a comment\n2\n4\n1 2\n2 3\n",
        "SECTION Graph\nNodes 4\nEdges 2\nE 1 2 1\nE 2 3 7\nEND\n\nSECTION Terminals\nT 2\nEND\nEOF\n",
        '33D32945 STP File\nSECTION Comment\nName "x"\nEND\n'
        "SECTION Graph\nNodes 4\nEdges 2\nE 1 2 1\nE 2 3 7\nEND\n",
        "% directed\n4 3 0\n2\n1 3\n\n\n",
        b"11\np\tedge\t4\t2\n\x00\x80\x40\x00",
    ],
)
def test_the_size_lines_of_pace_and_dimacs(parse, text):
    graph = parse(text)
    assert (graph.labels, edge_set(graph)) == ((1, 2, 3, 4), PATH)


def test_a_pace_graph_without_edges(parse):
    assert parse("p tww 3 0\n").labels == (1, 2, 3)


def test_a_long_directed_metis_file_is_no_adjacency_list(parse):
    rows = [[(tail + step) % 900 + 1 for step in range(tail % 3 + 1)] for tail in range(1, 901)]
    graph = parse("900 1800 0\n" + "".join(" ".join(map(str, row)) + "\n" for row in rows))
    assert edge_set(graph) == edges(*((tail, head) for tail, row in enumerate(rows, 1) for head in row))


def graphml(body, before=""):
    return f"{before}<graphml><graph>{body}</graph></graphml>"


@pytest.mark.parametrize(
    ("name", "declared", "saved", "assumed"),
    [
        ("Zoë €", None, "cp1252", True),
        ("Zoë €", "UTF-8", "cp1252", True),
        ("Zoë €", "windows-1252", "cp1252", False),
        ("Zoë €", "utf8", "utf-8", False),
        ("Zoë €", "utf-16", "utf-8", False),
        ("Zoë €", "ISO-8859-1", "utf-8-sig", False),
        ("日本", "Shift_JIS", "shift_jis", False),
        pytest.param("日本" * 100_000, None, "utf-8", False, id="across blocks"),
    ],
)
def test_graphml_in_any_encoding(parse, notes, name, declared, saved, assumed):
    body = f'<node id="{name}"/><node id="&#233;"/><edge source="{name}" target="&#233;"/>'
    text = graphml(body, f'<?xml version="1.0" encoding="{declared}"?>' if declared else "")
    assert edge_set(parse(text.encode(saved))) == edges((name, "é"))
    assert ["Windows-1252" in note for note in notes] == [True] * assumed


@pytest.mark.parametrize("declared", ["nonesuch", "hex", "idna"])
def test_graphml_in_an_unknown_encoding(parse, declared):
    with pytest.raises(GraphFormatError, match="declared encoding"):
        parse(graphml("", f'<?xml version="1.0" encoding="{declared}"?>'))


def test_graphml_with_ports_nesting_and_edges_first(parse, notes):
    graph = parse(
        "<!--\n" + "A long licence.\n" * 300 + "-->\n"
        '<graphml><key id="k"><default><graph><node id="9"/></graph></default></key><graph>'
        '<edge source="1" target="2" sourceport="p"/>'
        '<node id="1"><port name="p"><port name="q"/></port></node>'
        '<node id="2"><graph><node id="3"/><edge source="3" target="2"/></graph></node></graph></graphml>',
        "g.graphml",
    )
    assert (graph.labels, edge_set(graph), notes) == ((1, 2, 3), PATH, [])


def test_graphml_nodes_that_share_an_id_are_told(parse, notes):
    graph = parse(graphml('<node id="a"><graph><node id="a"/><node id="a"/></graph></node>'))
    assert graph.labels == ("a",)
    assert len(notes) == 1 and "share an id" in notes[0]


@pytest.mark.parametrize(
    "extra",
    [
        'comment "one\n\ntwo [ #"',
        '# a 5" disk\n',
        "weight -Inf size nan",
        '_pos "1"',
        "key 0",
        "self 1",
        "a.b 1,5",
    ],
)
def test_no_gml_attribute_is_a_reason_to_refuse(parse, notes, extra):
    nodes = "".join(f"node [ id {node} {extra} ]\n" for node in "123")
    links = "".join(f"edge [ {extra} source {u} target {v} ]\n" for u, v in ("12", "12", "23"))
    graph = parse(f'Creator "a graph [1]"\ngraph\n[ {extra}\n{nodes}{links}]\n')
    assert (graph.labels, edge_set(graph), notes) == ((1, 2, 3), PATH, [])


def test_gml_labels_hold_entities_and_line_ends(parse):
    graph = parse('graph [ node [ id 1 label "&auml; #1" ] node [ id 2 label\n"a\nb c" ] ]')
    assert graph.labels == ("ä #1", "a\nb c")


def test_a_gml_label_that_is_a_list_is_no_name(parse):
    assert parse('graph [ node [ id 1 label [ text "a" ] ] ]').labels == (1,)


def test_a_pajek_line_may_start_with_its_relation(parse, notes):
    graph = parse(
        '*Vertices 4\n*Arcs :1 "a"\n*Arcs\n1: 1 2 1\n*Edges\n2 : 2 3 1 l "x: y"\n*Arcslist\n4: 3 2\n'
    )
    assert (edge_set(graph), notes) == (PATH, [])


def test_pajek_names_hold_character_entities(parse):
    graph = parse(
        '*Vertices 3\n1 "&#269;&#xe9;&auml;"\n2 "&#34;R&amp;D&#34;"\n3 "R&D &copy &x;"\n*Edges\n1 2\n'
    )
    assert graph.labels == ("čéä", '"R&D"', "R&D &copy &x;")


@pytest.mark.parametrize("name", ["g", "g.graph"])
@pytest.mark.parametrize(
    "text",
    [
        "4 2 100\n2\n1 3\n2\n\n",
        "4 7 100\n2 2\n1 1 3\n2 3\n\n",
        "4 4 100\n2 2\n1 1 3\n2 3\n\n",
        "4 7 100\n2 2\n1 1 3\n2 3\n",
    ],
)
def test_metis_100_is_a_multigraph_in_dimacs10(parse, notes, name, text):
    graph = parse(text, name)
    assert (graph.num_vertices, edge_set(graph), notes) == (4, PATH, [])


@pytest.mark.parametrize("size", ["", "1 "])
def test_a_long_metis_100_file_with_and_without_vertex_sizes(parse, size):
    rows = "".join(f"{size}{(at - 1) % 900 + 1} {(at + 1) % 900 + 1}\n" for at in range(900))
    assert edge_set(parse("900 900 100\n" + rows, "g.graph")) == edges(
        *((at + 1, (at + 1) % 900 + 1) for at in range(900))
    )


def test_binary_dimacs_may_count_repeated_edges(parse, notes):
    assert edge_set(parse(b"11\np edge 4 3\n\x00\x80\x40\x00")) == PATH
    assert len(notes) == 1 and "repeated" in notes[0]
