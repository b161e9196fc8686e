"""Thresholds on matrices and on scored lists, and the warnings that one is wanted."""

import io
import math
import random
from itertools import combinations

import numpy as np
import pytest
import scipy.io
import scipy.sparse
from lazymc import GraphFormatError

from tests.support import edge_set, edges

CORRELATIONS = ",A,B,C\nA,1,0.9,0.01\nB,0.9,1,0.02\nC,0.01,0.02,1\n"


@pytest.mark.parametrize(
    "text",
    [
        CORRELATIONS,
        CORRELATIONS.replace(",", ";").replace(".", ","),
        '"A" "B" "C"\n"A" NA 0.5 -0.9\n"B" 0.5 NA 0.49\n"C" -0.9 0.49 NA\n',
        ",A,B,C\nA,1,,\nB,0.9,1,\nC,0.1,0.2,1\n",
        "A,B,C,name\n1,0.5,0.1,A\n0.5,1,NA,B\n0.1,NA,1,C\n",
        ",C,B,A\nA,0.1,0.9,1\nB,0.2,1,0.9\nC,1,0.2,0.1\n",
        "source,target,weight\nA,B,0.5\nB,C,0.49999\nA,C,-0.9\n",
        "id,gene1,gene2,pvalue,cor\n1,A,B,0.001,.9\n2,B,C,0.9,.1\n3,A,C,0.8,0\n",
        "score;from;to\n5e-1;A;B\n0,4;B;C\n",
        "a b neighborhood combined_score\nA B 0 1\nB C 1 0\n",
        "A B 0.9\nB C 0.1\n",
        "A pp B 0.9\nB pp C 0.1\nA pp C 0.1\n",
        "A B {'kind': 'x', 'weight': 0.9}\nB C {'weight': 0.1, 'n': 7}\n",
        "A B {'weight': np.float64(0.9)}\nB C {'weight': np.float64(0.1)}\n",
        '*Vertices 3\n1 "A"\n2 "B"\n3 "C"\n*Edges\n1 2\n2 3 0.2 c Red\n',
        "# A\nB 0.9\n# B\nC 0.1\n",
    ],
)
def test_a_threshold_keeps_the_strong_pairs_and_every_vertex(parse, notes, text):
    graph = parse(text, threshold=0.5)
    assert (sorted(graph.labels), edge_set(graph)) == (["A", "B", "C"], edges("AB"))
    assert [note for note in notes if "no value" not in note] == []


@pytest.mark.parametrize("title", ["pvalue", "adj.P.Val", "FDR", "distance"])
def test_a_threshold_on_values_that_fall_with_strength_gets_a_warning(parse, notes, title):
    text = f"from,to,{title}\nA,B,0.001\nB,C,0.7\n"
    parse(text, threshold=0.05, columns=(0, 1, 2))
    assert notes == []
    assert edge_set(parse(text, threshold=0.05)) == edges("BC") and "not its small ones" in notes[0]


def test_pairs_below_the_threshold_are_not_counted_as_loops(parse):
    assert parse("1 2 5\n2 3 1\n3 3 9\n", threshold=2).dropped_loops == 1


@pytest.mark.parametrize("spelling", ["{!r}", "{:.17g}", "{:.18e}", "{:+.30f}"])
def test_text_is_compared_as_the_float_that_it_spells(parse, spelling):
    chance = random.Random(0)
    for threshold in 0.7, -0.3, 0.0, 1.0, 400.0, 1e-5, -12.5:
        near = [threshold, math.nextafter(threshold, math.inf), math.nextafter(threshold, -math.inf)]
        values = [*near, *(value * factor for value in near for factor in (10, 0.1, -1)), 0.0]
        cells = [spelling.format(value) for value in values + [chance.uniform(-2, 2) for _ in range(20)]]
        graph = parse("".join(f"hub v{at} {cell}\n" for at, cell in enumerate(cells)), threshold=threshold)
        assert edge_set(graph) == edges(
            *(("hub", f"v{at}") for at, c in enumerate(cells) if float(c) >= threshold)
        )


@pytest.mark.parametrize("dense", [False, True])
@pytest.mark.parametrize("symmetry", ["general", "symmetric", "skew-symmetric"])
def test_a_threshold_on_matrix_market(parse, notes, dense, symmetry):
    lower = np.tril(np.random.default_rng(1).uniform(-1, 1, (9, 9)), -1)
    matrix, file = (
        lower + {"general": 0, "symmetric": 1, "skew-symmetric": -1}[symmetry] * lower.T,
        io.BytesIO(),
    )
    scipy.io.mmwrite(file, matrix if dense else scipy.sparse.coo_array(matrix), symmetry=symmetry)
    graph = parse(file.getvalue(), threshold=0.25)
    assert (edge_set(graph), notes) == (edges(*(np.argwhere(matrix >= 0.25) + 1).tolist()), [])
    assert parse(file.getvalue()).num_edges == 36 and "complete" in notes[0]


def test_the_third_of_columns_is_the_score(parse, notes):
    text = "a,b,x,y\nA,B,1,9\nB,C,9,1\n"
    assert edge_set(parse(text, columns=("a", "b", "y"), threshold=5)) == edges("AB")
    assert edge_set(parse(text, columns=(0, 1, 2), threshold=5)) == edges("BC")
    assert notes == []
    assert edge_set(parse(text, threshold=5)) == edges("BC")
    assert "3rd column ('x') for the scores" in notes[0]


def test_a_pair_without_a_score_is_left_out_with_a_warning(parse, notes):
    assert edge_set(parse("from,to,score\nA,B,1\nB,C,NA\nA,C,\nC,D,inf\n", threshold=0)) == edges("AB", "CD")
    assert len(notes) == 1 and "line 3: 2 pairs have no value" in notes[0]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("A B\nB C\n", "needs a column of scores"),
        ("from,to,kind\nA,B,x\n", "the titles are 'from', 'to', 'kind'"),
        ("A B 1\n" * 300 + "A C high\n", "line 301: expected a number"),
        ("%%MatrixMarket matrix coordinate pattern general\n2 2 1\n1 2\n", "no values"),
        ("%%MatrixMarket matrix coordinate complex general\n2 2 1\n1 2 1 1\n", "complex"),
    ],
    ids=range(5),
)
def test_a_threshold_without_scores_is_refused(parse, text, cause):
    with pytest.raises(GraphFormatError, match=cause):
        parse(text, threshold=0.5)


@pytest.mark.parametrize(
    ("threshold", "error"), [(math.nan, ValueError), ("0.5", TypeError), (True, TypeError)]
)
def test_a_threshold_is_a_finite_number(parse, threshold, error):
    with pytest.raises(error, match="threshold"):
        parse(CORRELATIONS, threshold=threshold)


def test_a_comma_that_may_part_thousands_is_told(parse, notes):
    parse('from,to,count\nA,B,"1,200"\nB,C,900\n', threshold=1000)
    assert "'1,200'" in notes[0]


@pytest.mark.parametrize(
    "text",
    [
        CORRELATIONS,
        "1 0.9 0.1\n0.9 1 0.2\n0.1 0.2 1\n",
        "1 .9 .1 0\n.9 1 .2 .3\n.1 .2 1 .4\n0 .3 .4 1\n",
        "Var1,Var2,value\n" + "".join(f"{u},{v},{1 if u == v else 0.5}\n" for u in "ABC" for v in "ABC"),
    ],
)
def test_fractions_that_join_every_pair_get_a_warning(parse, notes, text):
    parse(text)
    assert len(notes) == 1 and "complete" in notes[0] and "threshold" in notes[0]


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ("source,target,weight\nA,B,1\nB,C,1\nA,C,0\n", 4),
        ("1 2 0.5\n2 3 -0.00\n1 3 0.05\n2 1 7\n1 2 1\n" + "#" * 9, 2),
        ("1,2,4\n2,3,1\n1,3,0e0\n2,2,0\n", 3),
        ("1 2 {'weight': 0}\n2 3 {}\n1 3 {}\n", 1),
        ("% sym weighted\n1 2 1 5\n2 3 0 6\n1 3 1 7\n", 3),
        ("*Vertices 3\n*Edges\n1 2 1\n2 3 0\n1 3\n" + "%" * 9, 4),
    ],
)
def test_an_edge_of_weight_zero_gets_a_warning(parse, notes, text, line):
    assert parse(text).num_edges == 3
    assert len(notes) == 1 and f"line {line}: 1 listed edges have weight 0" in notes[0]


@pytest.mark.parametrize(
    "text",
    [
        "".join(f"{u} {v} 0.{u}{v}\n" for u, v in combinations(range(5), 2)),
        "".join(f"{u} {v} {at}\n" for at, (u, v) in enumerate(combinations("ABCDE", 2))),
        "from,to,time\nA,B,0\nB,C,5\n",
        "from,to,type\nA,B,0\nB,C,1\n",
        "1 2 1300000000\n2 3 0\n",
        "0,1,1\n1,0,1\n1,1,0\n",
    ],
)
def test_other_zeros_and_complete_graphs_get_none(parse, notes, text):
    parse(text)
    assert notes == []
