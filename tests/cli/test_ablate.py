import shutil

import pytest


def test_a_row_for_each_graph_and_setting(run):
    shutil.copy("g.txt", "h.txt")
    code, out, _ = run("ablate g.txt h.txt --repeats 2")
    header, *rows = out.splitlines()
    assert (code, header.split()[:7]) == (
        0,
        ["graph", "setting", "time", "spread", "ratio", "verdict", "answer"],
    )
    settings = ["lazymc", "early_exit=off", "second_exit=off"]
    assert [row.split()[:2] for row in rows] == [
        [name, one] for name in ("g.txt", "h.txt") for one in settings
    ]


def test_json_holds_numbers(run):
    baseline, other = run("ablate g.txt --paper --switch tomita --repeats 3 --json").json["rows"]
    assert (baseline["setting"], other["graph"], other["answer"]) == ("greedybb", "g.txt", 3)
    assert other["seconds"] == sorted(other["times"])[1] and other["counters"]["steps"] > 0
    assert other["ratio"] == other["seconds"] / baseline["seconds"]


def test_the_plot_keeps_a_name_as_text(run, folder):
    shutil.copy("g.txt", "$x^$.txt")
    assert run("ablate $x^$.txt -k 3 --repeats 2 --plot p.svg").code == 0
    assert "$x^$.txt: simd=off" in (folder / "p.svg").read_text()


@pytest.mark.parametrize(
    "words",
    ["--switch nonsense", "--switch second_exit", "--threads 2", "--plot p.txt", "-o g.txt", "--repeats 0"],
)
def test_bad_usage(run, words):
    code, out, err = run(f"ablate g.txt {words}")
    assert (code, out, len(err.splitlines())) == (2, "", 1)


def test_a_missing_graph_is_found_before_any_run(run, hard):
    code, out, err = run("ablate", hard, "absent.txt", "--time-limit", 5)
    assert (code, out) == (1, "") and "absent.txt" in err


def test_the_time_limit_keeps_the_rows_that_finished(run, hard):
    code, out, _ = run("ablate g.txt", hard, "--time-limit", 0.3, "--switch", "mcsa")
    assert (code, out.count("time limit"), out.count("baseline")) == (3, 2, 1)
