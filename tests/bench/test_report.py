import base64
import csv
import dataclasses
import re
from pathlib import Path
from xml.etree import ElementTree

import pytest

from bench import records
from bench.cli import main
from bench.report.ratios import Comparison, Target

VERSION_1 = Path(__file__).parent / "records_v1"
AWKWARD = "=<script>alert(1)</script>|$x^$\x1b[31m"


def judged(target, **changes):
    """The fixture's speed-ups are 8 on alpha and 2 on beta; gamma is a tie. `changes` alter beta."""
    results = records.load(VERSION_1, "sparse")
    for side, program in (("ours", "lazymc"), ("peer", "MC-BRB")):
        results.add(dataclasses.replace(results.cases["beta", None][program], **changes.get(side, {})))
    return Comparison("work", "lazymc", ["MC-BRB"], target).verdict(results)


def test_the_summary_gives_mean_and_worst_and_leaves_out_ties():
    assert judged(Target()).measured == "mean 4.00× over 2 cases, worst 2.00× (beta)"


@pytest.mark.parametrize(
    ("target", "status"),
    [
        (Target(mean=3.9, worst=1.9, summed=2.9), "met"),
        (Target(mean=4.1), "missed"),
        (Target(worst=2.1), "missed"),
        (Target(summed=3.1), "missed"),
    ],
)
def test_each_kind_of_target_can_be_missed(target, status):
    assert judged(target).status == status


def test_capped_runs_are_bounds():
    capped = {"status": "capped", "answer": None}
    assert judged(Target(mean=3), peer=capped).measured == "mean > 4.00× over 2 cases, worst > 2.00× (beta)"
    assert judged(Target(mean=3), peer=capped).status == "met"
    assert judged(Target(mean=5), peer=capped).status == "undecided"
    assert judged(Target(mean=3), ours=capped).status == "undecided"
    assert judged(Target(mean=3), ours={"status": "skipped", "answer": None}).status == "undecided"
    assert judged(Target(mean=5), ours=capped).status == "missed"


def test_no_target_is_met_with_a_wrong_answer_a_failure_or_a_silent_absence():
    assert judged(Target(mean=1), ours={"answer": "4"}).status == "answers differ"
    assert judged(Target(mean=1), ours={"status": "failed"}).status == "failed"
    assert judged(Target(mean=1), peer={"status": "missing", "answer": None}).status == "met (MC-BRB missing)"


@pytest.fixture
def awkward(tmp_path):
    renamed = [
        dataclasses.replace(r, graph=AWKWARD) if r.graph == "beta" else r
        for r in records.load(VERSION_1, "sparse")
    ]
    records.append(tmp_path, renamed)
    return tmp_path


def test_the_report_is_self_contained_and_names_stay_text(awkward):
    assert main(["report", "--results", str(awkward)]) == 0
    page = (awkward / "report.html").read_text()
    assert "<script>" not in page and "\x1b" not in page and "&lt;script&gt;alert(1)" in page
    assert all(link.startswith(("data:", "#")) for link in re.findall(r'(?:src|href)="([^"]*)"', page))
    chart = ElementTree.fromstring(base64.b64decode(re.search(r'base64,([^"]*)', page)[1]))
    assert "<script>alert(1)</script>|$x^$" in "".join(chart.itertext())
    with (awkward / "csv" / "records.csv").open() as file:
        assert {row["graph"][:3] for row in csv.DictReader(file)} == {"alp", "'=<", "gam"}


def marked_page(folder, *markers):
    page = folder / "page.md"
    page.write_text("".join(f"Before {m}.\n<!-- bench: {m} -->\nstale\n<!-- /bench -->\n" for m in markers))
    return page


def test_marked_parts_of_a_page_are_replaced_and_the_rest_is_kept(awkward):
    markers = ("plot", "sparse", "dense", "setups")
    page = marked_page(awkward, *markers)
    assert main(["docs", str(page), "--results", str(awkward)]) == 0
    filled = page.read_text()
    assert "stale" not in filled and "dense -->\n\nNot measured.\n" in filled
    assert all(f"Before {marker}." in filled for marker in markers)
    assert "| 4.0× | 2.0× (" in filled and "| 2 of 3 |" in filled
    assert r"=\<script>alert(1)\</script>\|\$x" in filled
    assert "(page.svg)" in filled and (awkward / "page.svg").exists()
    main(["docs", str(page), "--results", str(awkward)])
    assert page.read_text() == filled


def test_the_data_file_keeps_the_suites_that_were_not_measured_again(awkward):
    page, data, empty = marked_page(awkward, "sparse"), awkward / "measurements.csv", awkward / "empty"
    assert main(["docs", str(page), "--results", str(awkward)]) == 0
    before = page.read_text(), data.read_text()
    with data.open() as file:
        alpha = next(row for row in csv.DictReader(file) if row["case"] == "alpha")
    assert [float(alpha[column]) for column in ("lazymc (s)", "rival (s)", "speed-up (ratio)")] == [
        0.1,
        0.8,
        8,
    ]
    empty.mkdir()
    assert main(["docs", str(marked_page(awkward, "sparse")), "--results", str(empty)]) == 0
    assert (page.read_text(), data.read_text()) == before


def test_a_wrong_answer_never_reaches_the_manual(awkward):
    alpha = records.load(awkward, "sparse").cases["alpha", None]
    records.append(awkward, [dataclasses.replace(alpha["lazymc"], answer="1")])
    page = marked_page(awkward, "sparse")
    assert main(["docs", str(page), "--results", str(awkward)]) == 1
    assert "stale" in page.read_text() and not (awkward / "measurements.csv").exists()


@pytest.mark.parametrize(
    "text", ["<!-- bench: sparse -->\nprose\n", "<!-- bench: sprase -->\n<!-- /bench -->\n"]
)
def test_a_page_with_a_bad_marker_is_left_alone(awkward, text):
    page = awkward / "page.md"
    page.write_text(text)
    assert main(["docs", str(page), "--results", str(awkward)]) == 1
    assert page.read_text() == text
