import dataclasses
import shutil
from pathlib import Path

import pytest

from bench import records

VERSION_1 = Path(__file__).parent / "records_v1"
RELEASE_0_2_0 = Path(__file__).parent / "records_0_2_0"


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(VERSION_1, tmp_path / "results")


def test_version_1_records_load():
    results = records.load(VERSION_1, "sparse")
    ours, theirs = results.cases["alpha", None].values()
    assert (ours.program, ours.seconds, ours.answer, ours.stats["nodes"]) == ("lazymc", 0.1, "12", 40)
    assert (theirs.peer, theirs.seconds, theirs.machine["isa"]) == (True, 0.8, "avx2")
    assert results.faults() == []


def test_records_that_release_0_2_0_wrote_load():
    results = records.load(RELEASE_0_2_0, "independent-weighted")
    ours, absent, theirs = results.cases["sparse", None].values()
    assert (ours.program, ours.seconds, ours.answer) == ("lazymc", 0.000830518, "1732")
    assert (ours.stats["size"], ours.machine["lazymc"]) == (16, "0.2.0")
    assert (absent.program, absent.status, absent.answer) == ("KaMIS", "missing", None)
    assert (theirs.program, theirs.peer, theirs.ok, theirs.answer) == ("HiGHS", True, True, "1732")
    assert results.faults() == []


def test_a_line_cut_by_an_interruption_is_ignored_and_then_replaced(folder):
    before = list(records.load(folder, "sparse"))
    with (folder / "sparse.jsonl").open("a") as file:
        file.write('{"version": 1, "sui')
    assert list(records.load(folder, "sparse")) == before
    added = dataclasses.replace(before[0], graph="delta")
    records.append(folder, [added])
    assert list(records.load(folder, "sparse")) == [*before, added]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ('{"version": 2}', "has version 2"),
        ("nonsense", "not a benchmark record"),
        ('{"version": 1}', "not a bench"),
    ],
)
def test_other_lines_are_refused_with_their_place(tmp_path, line, cause):
    (tmp_path / "sparse.jsonl").write_text(line + "\n")
    with pytest.raises(ValueError, match=rf"sparse\.jsonl:1: .*{cause}"):
        records.load(tmp_path, "sparse")


def test_records_of_a_changed_file_replace_the_whole_case():
    results = records.load(VERSION_1, "sparse")
    results.add(dataclasses.replace(results.cases["alpha", None]["lazymc"], digest="other"))
    assert list(results.cases["alpha", None]) == ["lazymc"]


@pytest.mark.parametrize(
    ("expected", "right"), [("12", True), ("13", False), (">=12", True), (">=13", False)]
)
def test_known_answers_are_checked(expected, right):
    record = dataclasses.replace(next(iter(records.load(VERSION_1, "sparse"))), expected=expected)
    assert (records.Results([record]).faults() == []) == right
