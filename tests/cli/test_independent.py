import json
import re

import lazymc
import pytest

WEIGHTS = "1 1\n2 2\n3 1\n4 9\n5 3\n6 -1\n7 2\n"


@pytest.fixture(autouse=True)
def weights(folder):
    (folder / "w.txt").write_text(WEIGHTS)


def test_a_set_and_its_cover_share_out_the_vertices(run):
    best, cover = run("independent g.txt --json").json, run("independent g.txt --cover --json").json
    assert (best["size"], best["upper_bound"], best["optimal"]) == (3, 3, True)
    assert (cover["size"], cover["lower_bound"], cover["optimal"]) == (4, 4, True)
    assert "upper_bound" not in cover
    assert sorted(best["vertices"] + cover["vertices"]) == list(range(1, 8))
    assert re.search(r"independent set +3 vertices, proved maximum", run("independent g.txt").out)


def test_weights_count_for_the_set_and_for_the_cover(run):
    assert run("independent g.txt --weights w.txt --json").json["vertices"] == [4, 7]
    cover = run("independent g.txt --weights w.txt --cover --json").json
    assert (cover["vertices"], cover["weight"], cover["lower_bound"]) == ([1, 2, 3, 5, 6], 6, 6)
    assert "5 vertices of weight 6, proved minimum" in run("independent g.txt --weights w.txt --cover").out
    missing = run("independent g.txt --weighted")
    assert (missing.code, "has no vertex weights" in missing.err) == (1, True)


def test_at_the_time_limit_a_cover_has_a_lower_bound(run, folder):
    lazymc.write(lazymc.generate.gnp(600, 0.05, seed=1), folder / "hard.txt")
    outcome = run("independent hard.txt --cover --json --time-limit 0.05")
    assert (outcome.code, outcome.json["optimal"]) == (3, False)
    assert 300 <= outcome.json["lower_bound"] < outcome.json["size"]
    assert "not proved (lower bound" in run("independent hard.txt --cover --time-limit 0").out


@pytest.mark.parametrize("more", ["", "--containing 6", "--weights w.txt", "--weights w.txt --containing 6"])
def test_max_complement_prints_what_a_search_of_the_complement_does(run, folder, more):
    lazymc.write(lazymc.read("g.txt").complement(), folder / "other.txt")
    ours, theirs = run(f"max g.txt --complement --json {more}").json, run(f"max other.txt --json {more}").json
    assert list(ours) == list(theirs)
    assert all(ours[key] == theirs[key] for key in ("size", "weight", "optimal", "upper_bound", "graph"))
    assert lazymc.is_clique(lazymc.read("other.txt"), ours["vertices"])
    verdicts = [run(f"max {what} {more}").out.splitlines()[1] for what in ("g.txt --complement", "other.txt")]
    assert verdicts[0] == verdicts[1]


def test_max_complement_does_not_build_the_complement(run, folder):
    (folder / "path.txt").write_text("".join(f"{v} {v + 1}\n" for v in range(399_999)))
    record = run("max path.txt --complement --json --containing 1").json
    assert (record["size"], record["graph"]["edges"]) == (200_000, 399_999 * 399_998 // 2)
    assert "1 and 2 are not adjacent" in run("max g.txt --complement --containing 1,2").err


def test_max_complement_still_takes_weights_whose_sum_overflows(run, folder):
    (folder / "edge.txt").write_text("1 2\n")
    (folder / "heavy.txt").write_text(f"1 {2**62}\n2 {2**62 + 1}\n")
    assert run("max edge.txt --complement --weights heavy.txt --json").json["weight"] == 2**62 + 1


def test_max_complement_goes_on_with_a_checkpoint_of_either_solver(run, folder):
    with pytest.warns(RuntimeWarning, match="made no progress"):
        lazymc.max_clique(lazymc.read("g.txt").complement(), checkpoint="old", time_limit=0)
    for name, question in [("old", "max_clique"), ("new", "max_independent_set")] * 2:
        assert run(f"max g.txt --complement --json --checkpoint {name}").json["size"] == 3
        assert json.loads((folder / name).read_text())["question"]["name"] == question
