import lazymc
import pytest
from lazymc import generate

from tests.support import edge_set


def test_info(run, folder):
    (folder / "h.clq").write_text("p edge 5 5\ne 1 2\ne 2 3\ne 3 1\ne 1 1\ne 2 1\n")
    assert run("info h.clq --json").json == {
        "vertices": 5,
        "edges": 3,
        "density": 0.3,
        "max_degree": 2,
        "degeneracy": 2,
        "isolated_vertices": 2,
        "weighted": False,
        "dropped_loops": 1,
        "merged_edges": 1,
        "format": "dimacs",
        "columns": None,
        "first_edges": [[1, 2], [1, 3], [2, 3]],
    }
    assert "degeneracy         3\n" in run("info g.txt").out


def test_a_graph_with_no_vertices(run, folder):
    (folder / "none.clq").write_text("p edge 0 0\n")
    assert run("info none.clq --json").json["vertices"] == 0
    assert run("none.clq --json").json["size"] == 0
    assert run("maximal none.clq") == (0, "", "")


def test_the_header_flags_decide(run):
    assert run("info g.txt --json --header").json["edges"] == 9
    assert run("info g.txt --json --no-header").json["edges"] == 10
    run("convert g.txt g.mtx")
    assert "no effect" in run("info g.mtx --header").err


@pytest.mark.parametrize("name", ["out.mtx", "out.clq", "out.graph", "out.csv"])
def test_convert_keeps_the_edges(run, name):
    assert run("convert g.txt", name) == (0, "", "")
    assert edge_set(lazymc.read(name)) == edge_set(lazymc.read("g.txt"))


def test_convert_to_standard_output(run):
    assert "p edge 7 10\n" in run("convert g.txt - --to dimacs").out


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("gnp 30 0.2", lambda: generate.gnp(30, 0.2, seed=0)),
        ("planted 30 0.2 6 --seed 5", lambda: generate.planted(30, 0.2, 6, seed=5)),
        ("rmat 5 4 0.45,0.15,0.15,0.25", lambda: generate.rmat(5, 4, (0.45, 0.15, 0.15, 0.25), seed=0)),
    ],
)
def test_generate_writes_the_graph_of_the_library(run, words, expected):
    assert run(f"generate {words} out.mtx") == (0, "", "")
    assert edge_set(lazymc.read("out.mtx")) == {frozenset((u + 1, v + 1)) for u, v in expected().edges()}
