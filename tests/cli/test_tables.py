"""The options for tables, and files of vertex weights."""

import pytest

TABLE = "id,node1,node2,score\n1,Ann,Bob,0.9\n2,Ann,Cy,0.8\n3,Bob,Cy,0.1\n4,Cy,Di Lee,0.7\n"
WEIGHTS = {"Ann": 1.5, "Bob": 2, "Cy": 3, "Di Lee": 1}


@pytest.fixture(autouse=True)
def table(folder):
    (folder / "t.csv").write_text(TABLE)


def test_the_columns_of_a_wide_table_are_told(run):
    told = run("t.csv")
    assert "3 vertices" in told.out
    assert "read as edgelist, with the 2nd and 3rd columns ('node1', 'node2') as the ends" in told.err
    assert run("t.csv --quiet").err == run("g.txt").err == ""


def test_info_shows_what_was_taken(run):
    shown = run("info t.csv --threshold 0.5").out
    assert "('node1', 'node2') as the ends, and the 4th column ('score') as the score" in shown
    assert 'Ann Bob, Ann Cy, Cy "Di Lee"\n' in shown


@pytest.mark.parametrize("columns", ["2,3", "node2,node1", "2,node2,4"])
def test_columns_count_from_one(run, columns):
    assert run(f"t.csv --json --columns {columns} --threshold 0.75").json["graph"] == {
        "vertices": 4,
        "edges": 2,
    }


@pytest.mark.parametrize(
    ("options", "code", "message"),
    [
        ("--columns 0,1", 2, "count from 1"),
        ("--columns node1", 2, "two or three"),
        ("--threshold nan", 2, "a number"),
        ("--columns a,b", 1, "the titles are 'id', 'node1', 'node2', 'score'"),
        ("--labels name", 1, "no attributes"),
    ],
)
def test_wrong_options_are_explained(run, options, code, message):
    outcome = run(f"t.csv {options}")
    assert outcome.code == code and message in outcome.err


def rows(pattern, header=""):
    return header + "".join(
        pattern.format(i=i, name=name, w=weight, comma=str(weight).replace(".", ",")) + "\n"
        for i, (name, weight) in enumerate(WEIGHTS.items())
    )


@pytest.mark.parametrize(
    "text",
    [
        rows("{i},{name},{w}", ",name,weight\n"),
        rows("{i},{name},{w}"),
        rows("{i},{name},{w}", ",0,1\n"),
        rows("{name},{w}", ",0\n"),
        rows("{name},{w}", "0,1\n"),
        rows('"{i}" "{name}" {w}', '"name" "size"\n'),
        rows("{name};{comma}", "name;weight\n"),
        rows('"{name}" {comma}'),
        rows('{name},"{comma}"'),
        rows("{name}|{w}|"),
        rows("{name};{w};", "sep=;\nname;weight;\n"),
        rows("{name},{w}", "Weights of 2024,\n,\nname,weight\n"),
        rows("{w}\t{name}", "mass\tperson\n"),
        rows("{i},{name},x,{i}0,{w}", "Id,Label,kind,degree,Weight\n"),
        rows("{name},{i},{w}", "# name,age,weight\n"),
    ],
    ids=range(15),
)
def test_weights_are_read_however_they_were_saved(run, folder, text):
    (folder / "w").write_text(text)
    outcome = run("t.csv --json --weights w")
    assert outcome.json["weight"] == 6.5 and "note: w" not in outcome.err


@pytest.mark.parametrize("header", ["", ",0,1\n", ",vertex,weight\n"])
def test_an_index_is_not_taken_for_numbered_vertices(run, folder, header):
    (folder / "p.txt").write_text("0 1\n1 2\n")
    (folder / "w").write_text(header + "0,2,5\n1,0,7\n2,1,1\n")
    result = run("p.txt --json --weights w").json
    assert (sorted(result["vertices"]), result["weight"]) == ([0, 1], 8)


def test_weights_in_a_workbook(run, folder):
    book = pytest.importorskip("openpyxl").Workbook()
    for row in [("name", "weight"), *WEIGHTS.items()]:
        book.active.append(row)
    book.save(folder / "w.xlsx")
    assert run("t.csv --json --weights w.xlsx").json["weight"] == 6.5


def test_rows_for_other_vertices_get_a_note(run, folder):
    (folder / "w").write_text(rows("{name},{w}", "name,weight\nGus,99\n") + "Hal,NA\n")
    outcome = run("t.csv --json --weights w")
    assert outcome.json["weight"] == 6.5
    assert "w, line 2: the graph has no vertex 'Gus'; skipped 2 such rows" in outcome.err


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (rows("{name},{i},{w}", "name,age,height\n"), "title the one to read 'weight'"),
        (rows("{name},{comma}", "name,weight\n"), "line 2: expected a vertex and its weight"),
        (rows('{name},"1,{i}00"'), "thousands"),
        (rows("{name};{comma}").replace(";3", ";3.000"), "thousands"),
    ],
    ids=range(4),
)
def test_ambiguous_weights_are_refused(run, folder, text, message):
    (folder / "w").write_text(text)
    outcome = run("t.csv --weights w")
    assert outcome.code == 1 and message in outcome.err


def test_weights_that_could_be_vertices_are_told_apart_or_noted(run, folder):
    (folder / "path.txt").write_text("1 2\n2 3\n")
    (folder / "w.csv").write_text("1,x,3\n2,x,1\n3,x,2\n")
    told = run("path.txt --weights w.csv")
    assert "of weight 4" in told.out and "took the 1st column for the vertices" in told.err
