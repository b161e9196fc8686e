"""Tables as analysts save them: which columns are the edge, and when that comes with a warning."""

import random
from itertools import combinations, pairwise

import pytest
from lazymc import GraphFormatError

from tests.support import edge_set, edges

TRIANGLE = edges("AB", "BC", "AC")
NAMES = ["Ann", "Bob", "Cy", "Di", "Ed", "Flo"]
SIX = [*combinations(range(4), 2), (3, 4), (4, 5)]
SIX_BY_NAME = edges(*((NAMES[u], NAMES[v]) for u, v in SIX))


def six(row, header=""):
    """A row for each edge. u and v are the numbers of its ends, a and b their names, and i counts from 0."""
    rows = (
        row.format(i=i, n=i + 1, t=31220 + 20 * i, u=u, v=v, x=500 + u, y=500 + v, a=NAMES[u], b=NAMES[v])
        for i, (u, v) in enumerate(SIX)
    )
    return "".join(f"{line}\n" for line in (header, *rows) if line)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("index.csv", "0,A,B\n1,B,C\n2,A,C\n"),
        ("two-indexes.csv", ",Unnamed: 0,a,b\n0,0,A,B\n1,1,B,C\n2,2,A,C\n"),
        ("joined.csv", ",a,b\n0,A,B\n1,B,C\n0,A,C\n"),
        ("default-titles.csv", "0,1\nA,B\nB,C\nA,C\n"),
        ("default-titles.csv", "0,1,2\nA,B,0.5\nB,C,1\nA,C,2\n"),
        ("stacked.csv", ",,0\nA,B,0.5\nB,C,1\nA,C,2\n"),
        ("melted.csv", "index,variable,value\nA,B,0.5\nB,C,1\nA,C,2\n"),
        ("r.txt", '"from" "to"\n"2" "A" "B"\n"5" "B" "C"\n"6" "A" "C"\n'),
        ("r.txt", '"V1" "V2" "V3"\n"7" "A" "B" 1\n"5" "B" "C" 1\n"6" "A" "C" 2\n'),
        ("r.txt", "from to\n2 A B\n5 B C\n6 A C\n"),
        ("r.csv", '"","X","from","to"\n"1",4,"A","B"\n"2",5,"B","C"\n"3",9,"A","C"\n'),
        ("g.sif", "A\tpp\tB\nA\tpp\tC\nB\tpp\tC\n"),
        ("g.sif", "A pp B C\nB pd C\n"),
        ("g", "A pp B C\nB pp C\n"),
        ("g.txt", "A pp B\nA pd C\nB pp C\n"),
        ("g.tsv", "head\trelation\ttail\nA\tlikes\tB\nB\tknows\tC\nA\thates\tC\n"),
        ("g.csv", "A,0.5,B\nB,0.25,C\nA,1,C\n"),
    ],
)
def test_the_triangle(parse, notes, name, text):
    graph = parse(text, name)
    assert (sorted(graph.labels), edge_set(graph), notes) == (["A", "B", "C"], TRIANGLE, [])


@pytest.mark.parametrize(
    "text",
    [
        six("{a},{b},Undirected,{i},,,1", "Source,Target,Type,Id,Label,timeset,Weight"),
        six("{n},{a},{b}", "id,node1,node2"),
        six("{n},{a},{b},,", "id,who,whom,note,"),
        six("e{n};{a};{b}", "edge;who;whom").partition("\n")[2],
        six("2024-03-0{n} 12:00:00,{a},{b}", "when,caller,callee"),
        six("2024-03-01 12:00:0{n} {a} {b}"),
        six("{t},{a},{b},chat"),
        six("{n},2019,{a},{b}", "no,year,who,whom"),
        six("human\t{a}\t{b}\t0.{n}", "organism\tgene_a\tgene_b\tscore"),
        six("{a} {b} 0 {i} 9{i}0", "protein1 protein2 neighborhood fusion combined_score"),
        six("{a},4{u},f,{b},4{v},m", "name1,age1,sex1,name2,age2,sex2"),
        six("{a},{b},2001-01-01,2002-01-01", "partner1,partner2,from,to"),
        six("{t},{a} (pp) {b},pp,{a},{b}", "SUID,name,interaction,source,target"),
        six("{n}\t{a}\t{b}\t-", "#BioGRID Interaction ID\tSymbol Interactor A\tSymbol Interactor B\tScore"),
        six(",,{a},{b},1.5", ",,Source,Target,Weight"),
    ],
    ids=range(15),
)
def test_the_six_by_name(parse, notes, text):
    assert (edge_set(parse(text)), notes) == (SIX_BY_NAME, [])


@pytest.mark.parametrize(
    "text",
    [
        six("10{n}\t{x}\t{y}\t{a}\t{b}", "#Interaction ID\tGene ID A\tGene ID B\tSymbol A\tSymbol B"),
        six("{t}\t{x}\t{y}\t3B\t3B"),
        six("{t} {x} {y}"),
        six("{t},{x},{y}", "t,i,j"),
        six("{i},{x},{y}"),
        six("{i},{x},{y},0.5"),
        six("{x},{a},{y},{b}", "id_a,name_a,id_b,name_b"),
        six("{x},{y},{a},{b}"),
        six("{x} pp {y}"),
        six('"{t}" {x} {y}', '"from" "to"'),
        six("{t}.5 {x} {y}"),
    ],
    ids=range(11),
)
def test_the_six_by_number(parse, notes, text):
    assert (edge_set(parse(text)), notes) == (edges(*((500 + u, 500 + v) for u, v in SIX)), [])


def test_an_index_among_the_vertices_own_numbers(parse, notes):
    assert (edge_set(parse(six("{i},{u},{v}"))), notes) == (edges(*SIX), [])


def ordinary_lists(seed):
    """Pairs whose ends stand first, and the text of a weight."""
    chance = random.Random(seed)
    size, first = chance.choice([5, 12, 40, 400]), chance.choice([0, 1])
    vertices = range(first, first + size)
    items = chance.choice(
        [range(first + size, first + size + 9), range(1000, 1030), [*"abcdefg"], range(1, 9)]
    )
    pairs = chance.choice(
        [
            lambda: {tuple(sorted(chance.sample(vertices, 2))) for _ in range(3 * size)},
            lambda: {(f"n{u}", f"n{v}") for u, v in (chance.sample(vertices, 2) for _ in range(3 * size))},
            lambda: {(u, v) for u in vertices for v in chance.sample(items, 3)},
            lambda: {(f"user{u}", v) for u in vertices for v in chance.sample(items, 3)},
            lambda: set(pairwise(vertices)),
            lambda: {(v, chance.randrange(first, v)) for v in vertices[1:]},
            lambda: {(first, v) for v in vertices[1:]},
        ]
    )()
    pairs = sorted(pairs, key=chance.choice([None, lambda pair: pair[::-1]]))
    if chance.random() < 0.3:
        chance.shuffle(pairs)
    weight = chance.choice(
        [
            lambda: [],
            lambda: [1],
            lambda: [chance.randint(1, 5)],
            lambda: [chance.randint(1, 1000)],
            lambda: [round(chance.uniform(0.1, 3), 3)],
            lambda: [chance.randint(1, 5), chance.randint(10**9, 2 * 10**9)],
            lambda: [chance.choice(["friend", "foe"])],
        ]
    )
    return pairs, [[*pair, *weight()] for pair in pairs]


@pytest.mark.parametrize("seed", range(120))
def test_plain_weighted_and_two_mode_lists_keep_their_first_columns_in_silence(parse, notes, seed):
    pairs, rows = ordinary_lists(seed)
    graph = parse("".join(" ,\t"[seed % 3].join(map(str, row)) + "\n" for row in rows))
    found = {frozenset(map(str, edge)) for edge in graph.edges()}
    assert found == {frozenset(map(str, pair)) for pair in pairs if pair[0] != pair[1]}
    assert [note for note in notes if "column" in note or "spaces" in note] == []


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize(
    "row",
    ["{i} {u} {v}", "{shuffled},{u},{v},0.5", "{tick}\t{u}\t{v}\tA\tB", "e{i} {u} {v} 7", "{u} {sign} {v}"],
)
def test_numbers_beside_the_ends_never_give_a_wrong_graph_in_silence(parse, notes, row, seed):
    chance = random.Random(seed)
    size = chance.choice([12, 40, 200])
    ids = chance.choice([range(size), range(1100, 1100 + size), chance.sample(range(10**5), size)])
    pairs = [(ids[u], ids[v]) for u, v in sorted(chance.sample(list(combinations(range(size), 2)), 3 * size))]
    if seed % 2:
        chance.shuffle(pairs)
    order = chance.sample(range(len(pairs)), len(pairs))
    text = "".join(
        row.format(i=i, shuffled=order[i], tick=140 + 20 * (i // 3), sign=chance.choice([1, -1]), u=u, v=v)
        + "\n"
        for i, (u, v) in enumerate(pairs)
    )
    assert edge_set(parse(text)) == edges(*pairs) or "columns" in notes[0]


@pytest.mark.parametrize(
    "top", ["a,b,score\n,,-", "Details,,Values\ngene1,gene2,score", "Source: a survey,,\n,,\nwho,whom,score"]
)
def test_rows_of_units_and_of_headings_are_passed_over(parse, top):
    assert (
        edge_set(parse(six("{a},{b},0.{n}", top) + "Ann,Flo,\N{MINUS SIGN}0.9\n", threshold=0)) == SIX_BY_NAME
    )


@pytest.mark.parametrize(
    ("text", "pairs"),
    [
        ("0,ann,chess\n1,bob,chess\n2,bob,go\n", [("ann", "chess"), ("bob", "chess"), ("bob", "go")]),
        ("hub pp a\nhub pp b\nhub pp c\n", [("hub", leaf) for leaf in "abc"]),
        ("2024-01-01,ann,go\n2024-01-01,bob,go\n", [("ann", "go"), ("bob", "go")]),
    ],
)
def test_weak_evidence_gets_a_warning_that_names_the_columns(parse, notes, text, pairs):
    assert edge_set(parse(text)) == edges(*pairs)
    assert (
        len(notes) == 1 and "3rd columns" in notes[0] and "columns=(" in notes[0] and "--columns" in notes[0]
    )


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("person,partner,from,to", "{u},{v},{year},{later}"),
        ("taxid_a,protein_a,taxid_b,protein_b", "9606,{u},9606,{v}"),
        ("class_i,class_j,i,j", "c{class_u},c{class_v},{u},{v}"),
        ("caller,caller_age,callee,callee_age", "{u},{age_u},{v},{age_v}"),
        ("season,round,winner,loser", "{year},{round},{u},{v}"),
        ("", "{milliseconds} {u} {v}"),
        ("", "{id} {seconds} {u} {v}"),
        ("", "{layer} {u} {v} 1"),
        ("", "{u} kind{round} {v}"),
        ("", "kind{layer} {u} {v}"),
    ],
)
@pytest.mark.parametrize("size", [30, 400])
def test_columns_that_describe_the_ends_are_not_taken_for_them(parse, header, row, size):
    """The longer list is sorted, so that its first rows show only a few of its first ends."""
    chance = random.Random(size)
    pairs = sorted({tuple(sorted(chance.sample(range(size), 2))) for _ in range(10 * size)})
    lines = [
        row.format(
            **{"u": u, "class_u": u % 3, "age_u": 18 + u % 7, "v": v, "class_v": v % 3, "age_v": 18 + v % 7},
            **{"year": chance.randint(1990, 2005), "later": chance.randint(2000, 2020), "layer": 1 + at % 2},
            **{"round": chance.randint(1, 6), "id": 100_000 + at, "seconds": 1_600_000_000 + 7 * at},
            milliseconds=16 * 10**11 + chance.randrange(10**9),
        )
        for at, (u, v) in enumerate(pairs)
    ]
    assert edge_set(parse("\n".join([header, *lines]))) == edges(*pairs)


@pytest.mark.parametrize(
    "text",
    ["0.1,0.7,0.3\n0.4,0.2,0.9\n0.6,0.8,0.5\n0.3,0.1,0.2\n", six("{x},2024-01-0{n},{b}", "who,day,what")],
)
def test_measures_and_dates_are_never_ends_in_silence(parse, notes, text):
    parse(text)
    assert "for the ends of the edges" in notes[0]


def test_the_titles_a_and_b_are_a_header_unless_letters_are_vertices(parse):
    assert edge_set(parse(six("{a},{b}", "a,b"))) == SIX_BY_NAME
    assert edge_set(parse("a,b\nc,d\n")) == edges("ab", "cd")


def test_comments_that_a_spreadsheet_padded_are_no_header(parse):
    text = "# Exported: today,,,\n" + six("{n},{a},{b},0.5", "id,gene_a,gene_b,score")
    assert edge_set(parse(text, threshold=0.5)) == SIX_BY_NAME


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("from,B,C\nA,1,1\nB,0,1\n", "rows and columns must be the same"),
        ("A 1\nB 0.9 1\nC 0.1 0.2 1\nD 0.1 0.2 0.8 1\n", "one triangle of a matrix"),
        ("A,0.9,0.1,0.1,0.2\nB,0.2,0.2,0.3\nC,0.8,0.4\nD,0.5\n", "one triangle of a matrix"),
    ],
)
def test_part_of_a_matrix_is_no_edge_list(parse, text, cause):
    with pytest.raises(GraphFormatError, match=cause):
        parse(text)


@pytest.mark.parametrize("columns", [("Symbol A", "Symbol B"), (3, 4), [4, "symbol_a"]])
@pytest.mark.parametrize("mark", ["", "#"])
def test_columns_by_title_or_position(parse, notes, columns, mark):
    text = six("10{n}\t{x}\t{y}\t{a}\t{b}", mark + "Interaction ID\tGene ID A\tGene ID B\tSymbol A\tSymbol B")
    assert (edge_set(parse(text, columns=columns)), notes) == (SIX_BY_NAME, [])


def test_a_title_may_be_in_any_script(parse):
    assert edge_set(parse(six("{n},{a},{b}", "№,кто,кого"), columns=("кто", "кого"))) == SIX_BY_NAME


@pytest.mark.parametrize(
    ("columns", "error", "cause"),
    [
        (("node1", "node9"), GraphFormatError, "'node9'; the titles are 'id', 'node1', 'node2'"),
        (("x", "y"), GraphFormatError, "'x'; the titles are 'id', 'node1', 'node2'"),
        ((1, 3), GraphFormatError, "4th column is chosen, but there are 3"),
        ((1, "node1"), GraphFormatError, "twice"),
        ((1,), ValueError, "two ends"),
        ((-1, 0), ValueError, "from 0"),
        ("ab", TypeError, "sequence"),
        ((1.0, 2), TypeError, "title or a position"),
    ],
)
def test_wrong_columns_are_refused(parse, columns, error, cause):
    with pytest.raises(error, match=cause):
        parse(six("{n},{a},{b}", "id,node1,node2"), columns=columns)


@pytest.mark.parametrize("choice", [{"columns": (0, 1)}, {"threshold": 1}, {"labels": "name"}])
def test_a_choice_that_the_format_cannot_honour_is_refused(parse, choice):
    with pytest.raises(GraphFormatError, match="read as dimacs, which has no"):
        parse("p edge 2 1\ne 1 2\n", **choice)


@pytest.mark.parametrize("missing", ["NA", "NaN", "nan", "null", "NULL", "None", "<NA>", "N/A", "\\N"])
def test_a_missing_end_stays_a_name_with_a_warning(parse, notes, missing):
    assert edge_set(parse(f"from,to\nA,B\nA,{missing}\nB,{missing}\n")) == edges(
        *combinations(["A", "B", missing], 2)
    )
    assert len(notes) == 1 and repr(missing) in notes[0]


def test_sodium_and_nan_are_names(parse, notes):
    assert (parse("Na Cl\nNan Cl\n").num_vertices, notes) == (3, [])


def test_names_with_spaces_are_never_split_in_silence(parse, notes):
    with pytest.raises(GraphFormatError, match=r"line 1: .*spaces"):
        parse(six("{a} Lee {b} Lee {{}}"), "g.edgelist")
    for row in "{a} Lee {b} Lee", "{a} L{u} {b} L{v} 0.5", "Node {u} Node {v}", "Dr {a} Dr {b}":
        notes.clear()
        parse(six(row), "g.edgelist")
        assert any("spaces" in note for note in notes), row


def test_two_rows_of_ends(parse, notes):
    assert edge_set(parse("0 0 0 1 1 2 3 4\n1 2 3 2 3 3 4 5\n")) == edges(*SIX)
    assert len(notes) == 1 and "two rows" in notes[0]


def test_a_matrix_without_separators(parse, notes):
    assert (edge_set(parse("011100\n101100\n110100\n111010\n000101\n000010\n")), notes) == (edges(*SIX), [])


@pytest.mark.parametrize(
    "text", ["0 1 1\n1 0 1\n1 1 0\n", "0 2 3\n2 0 4\n3 4 0\n", "0 1 2\n1 2\n", "0 1 2\n1 0 2\n2 0 1\n"]
)
def test_the_extension_adj_may_hold_a_matrix_or_lists(parse, text):
    graph = parse(text, "g.adj")
    assert (graph.labels, graph.num_edges) == ((0, 1, 2), 3)


@pytest.mark.parametrize(
    "text", [",A,B,C\n", ",A,B\n", "A,B,C\n", '"A" "B" "C"\n', "0,1,2,3\n", "\tA\tB\tC\n\n"]
)
def test_the_header_of_a_matrix_alone_is_no_edge(parse, text):
    with pytest.raises(GraphFormatError, match="no rows"):
        parse(text)
