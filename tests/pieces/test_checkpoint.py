"""The file: version 1 stays readable, and anything unsound is refused and left as it was."""

import json
import os
import random
import shutil
from itertools import combinations
from pathlib import Path

import lazymc
import numpy as np
import pytest
from lazymc._run.pieces.checkpoint import _pack

from tests.support.checkpoint_files import rewrite
from tests.support.slicing import CASE, CASES, weights_of

VERSION_1 = Path(__file__).parent / "version_1"


def fixture_graph(name):
    """The graph of a file in version_1/. Python promises that random() keeps its sequence."""
    size, density = (
        (150, 0.09) if name == "max_distance_clique" else (130, 0.8) if name[:4] == "max_" else (60, 0.7)
    )
    chance = random.Random(1)
    edges = [pair for pair in combinations(range(size), 2) if chance.random() < density]
    return lazymc.Graph.from_edges([*edges, (0, size), (1, size + 1)], num_vertices=size + 2)


def copy_of(name, folder):
    return Path(shutil.copy(VERSION_1 / f"{name}.json", folder))


@pytest.mark.parametrize("case", CASES, ids=str)
def test_version_1_files_resume(case, tmp_path):
    graph = fixture_graph(case.name)
    for tuning in case.tunings:
        path = copy_of(case.name, tmp_path)
        assert json.loads(path.read_text())["left"]["pieces"] > 0
        assert case.ask(graph, checkpoint=path, **tuning) == case.ask(graph)


def test_saved_counts_are_used_and_not_found_again(tmp_path):
    case, path = CASE["count_k_cliques"], copy_of("count_k_cliques", tmp_path)
    graph = fixture_graph(case.name)
    so_far = int(json.loads(path.read_text())["found"]["counts"]["8"], 16)
    rewrite(path, "found.counts", {"8": hex(so_far + 10**30)})
    assert case.ask(graph, checkpoint=path) == case.ask(graph) + 10**30


def assert_refused(path, reason, ask=lazymc.max_clique, graph=None):
    before = path.read_bytes()
    with pytest.raises(ValueError, match=reason) as caught:
        ask(fixture_graph("max_clique") if graph is None else graph, checkpoint=path)
    assert path.name in str(caught.value)
    assert path.read_bytes() == before


@pytest.mark.parametrize(
    "content", [b"", b"1 2\n2 3\n", b"\x00\xff" * 99, b"[1]", b'{"name": "lazymc checkpoint"}', b"{}"]
)
def test_another_file_is_refused(content, tmp_path):
    (tmp_path / "notes").write_bytes(content)
    assert_refused(tmp_path / "notes", "not a lazymc checkpoint")


def test_a_file_cut_short_or_with_any_byte_changed_is_refused(tmp_path):
    path, graph = copy_of("max_clique", tmp_path), fixture_graph("max_clique")
    whole = path.read_bytes().rstrip()
    for place in range(1, len(whole), 7):
        for damaged in (whole[:place], whole[:place] + bytes([whole[place] ^ 1]) + whole[place + 1 :]):
            path.write_bytes(damaged)
            assert_refused(path, "damaged|not a lazymc checkpoint|newer", graph=graph)


def packed(*numbers):
    return _pack(np.array(numbers, np.uint32))


def one_piece(chosen, candidates, layers=(1,) * 132):
    lengths, members = packed(len(chosen), len(candidates)), packed(*chosen, *candidates)
    return {"layers": packed(*layers), "pending": [], "pieces": 1, "lengths": lengths, "members": members}


@pytest.mark.parametrize(
    ("field", "value", "reason"),
    [
        ("version", 2, "version 2, from a newer lazymc"),
        ("version", "1", "damaged"),
        ("division", "edges", "divides its work"),
        ("finished", True, "contradictory"),
        ("found", {}, "a field is missing"),
        ("found", [], "damaged"),
        ("found.clique", [132], "integer from 0 to 131"),
        ("found.clique", [1, 1], "repeats a vertex"),
        ("found.value", -1, "damaged"),
        ("found.value", 2**63, "damaged"),
        ("found.bound", 0, "damaged"),
        ("left.layers", packed(1, 1), "wrong length"),
        ("left.layers", "?", "damaged"),
        ("left.pending", [0], "damaged"),
        ("left.pending", [1, 1], "do not rise"),
        ("left.pieces", 10**9, "wrong length"),
        ("left", one_piece([0], [132]), "vertex that the graph lacks"),
        ("left", one_piece([0], [1, 0]), "repeats a vertex"),
        ("left", one_piece([0], [1], (0,) * 132), "dropped"),
    ],
)
def test_unsound_fields_are_refused_even_with_a_good_checksum(field, value, reason, tmp_path):
    path = copy_of("max_clique", tmp_path)
    rewrite(path, field, value)
    assert_refused(path, reason)


def test_a_checkpoint_of_something_else_is_refused(tmp_path):
    graph = fixture_graph("max_clique")
    moved = lazymc.Graph.from_edges(131 - np.array(list(graph.edges())))
    assert_refused(copy_of("max_clique", tmp_path), "another graph", graph=moved)
    assert_refused(copy_of("max_clique", tmp_path), "another question", lazymc.clique_counts)
    assert_refused(
        copy_of("max_clique", tmp_path),
        "another",
        lambda *given, **options: lazymc.max_clique(*given, containing=[3], **options),
    )


@pytest.mark.parametrize(
    ("name", "arguments", "options"),
    [
        ("max_weight_clique", [weights_of(fixture_graph("max_weight_clique")) | {5: 1000}], {}),
        ("max_distance_clique", [3], {}),
        ("count_k_cliques", [7], {}),
        ("count_maximal_cliques", [], {"min_size": 5}),
        ("count_maximal_cliques", [], {"max_size": 5}),
        ("clique_counts", [], {"max_size": 5}),
    ],
)
def test_a_checkpoint_with_other_arguments_is_refused(name, arguments, options, tmp_path):
    def ask(graph, checkpoint):
        return getattr(lazymc, name)(graph, *arguments, checkpoint=checkpoint, **options)

    assert_refused(copy_of(name, tmp_path), "another question: it differs in", ask, fixture_graph(name))


def test_a_path_that_cannot_hold_a_checkpoint_fails_at_once(tmp_path):
    graph = fixture_graph("max_clique")
    os.mkfifo(tmp_path / "pipe")
    for path in (tmp_path, tmp_path / "pipe"):
        with pytest.raises(ValueError, match="not a regular file"):
            lazymc.max_clique(graph, checkpoint=path)
    with pytest.raises(FileNotFoundError, match="absent"):
        lazymc.max_clique(graph, checkpoint=tmp_path / "absent" / "search.json")
    with pytest.raises(TypeError, match="must be a path"):
        lazymc.max_clique(graph, checkpoint=True)
    with pytest.raises(ValueError, match="must be a path"):
        lazymc.max_clique(graph, checkpoint="")


def test_an_initial_clique_that_beats_the_saved_one_is_kept(tmp_path):
    graph, path = fixture_graph("max_clique"), copy_of("max_clique", tmp_path)
    best = lazymc.max_clique(graph).vertices
    rewrite(path, "found.clique", [0])
    rewrite(path, "found.value", 1)
    with pytest.warns(RuntimeWarning, match="no progress"):
        assert lazymc.max_clique(graph, initial=best, checkpoint=path, time_limit=0).vertices == best
    assert json.loads(path.read_text())["found"]["clique"] == list(best)


def test_the_folder_is_synced_once_the_checkpoint_is_in_it(tmp_path, monkeypatch):
    path, events, sync, rename = tmp_path / "search.json", [], os.fsync, os.replace

    def fsync(descriptor):
        events.append("folder" if os.path.samestat(os.fstat(descriptor), tmp_path.stat()) else "file")
        sync(descriptor)

    monkeypatch.setattr(os, "fsync", fsync)
    monkeypatch.setattr(os, "replace", lambda *names: events.append("rename") or rename(*names))
    lazymc.max_clique(lazymc.generate.gnp(30, 0.5, seed=0), checkpoint=path)
    assert events[-3:] == ["file", "rename", "folder"]
