"""A wrong answer is an internal error, never a result. A finished checkpoint is the way to plant one."""

import json
from functools import partial

import lazymc
import numpy as np
import pytest
from lazymc._native import core
from lazymc.cli import main
from lazymc.distance import MaxDistanceClique
from lazymc.maximum import MaxClique

from bench import families
from tests.support import complete, solved
from tests.support.checkpoint_files import rewrite
from tests.support.hooks import forced, needs_checked_build, tripwire
from tests.support.requests import question_of

# A triangle with a tail.
GRAPH = lazymc.Graph.from_edges([(0, 1), (1, 2), (0, 2), (2, 3), (3, 4), (4, 5), (5, 6)])
WEIGHTS = [1, 2, 3, 4, 5, 6, 7]
ASK = {
    "clique": partial(lazymc.max_clique, GRAPH),
    "weighted": partial(lazymc.max_weight_clique, GRAPH, WEIGHTS),
    "distance": partial(lazymc.max_distance_clique, GRAPH, 2),
    "independent": partial(lazymc.max_independent_set, GRAPH),
    "weighted independent": partial(lazymc.max_weight_independent_set, GRAPH, WEIGHTS),
}


@pytest.mark.parametrize(
    ("question", "vertices", "value", "fault"),
    [
        ("clique", [0, 1, 2, 3], 4, "not a clique"),
        ("clique", [0, 1, 2], 4, "do not add up"),
        ("weighted", [4, 6], 12, "not a clique"),
        ("weighted", [5, 6], 14, "do not add up"),
        ("distance", [2, 0, 1, 3, 4], 5, "too far apart"),
        ("distance", [2, 0, 1, 3], 3, "do not add up"),
        ("independent", [0, 3, 5, 6], 4, "not an independent set"),
        ("weighted independent", [2, 3, 6], 14, "not an independent set"),
        ("weighted independent", [2, 4, 6], 16, "do not add up"),
    ],
)
def test_a_wrong_answer_asks_for_a_bug_report(question, vertices, value, fault, tmp_path):
    ASK[question](checkpoint=(path := tmp_path / "saved"))
    rewrite(path, "found", {"clique": vertices, "value": value, "bound": value})
    with pytest.raises(RuntimeError, match=f"internal error: .*{fault}.*please report"):
        ASK[question](checkpoint=path)


def test_a_bound_that_the_search_then_beats_is_an_internal_error(tmp_path):
    ASK["clique"](checkpoint=(path := tmp_path / "saved"))
    rewrite(path, "found", {"clique": [0], "value": 1, "bound": 2})
    rewrite(path, "finished", False)
    with pytest.raises(RuntimeError, match="better than its upper bound"):
        ASK["clique"](checkpoint=path)


def test_the_command_prints_no_wrong_answer(tmp_path, capsys):
    lazymc.write(GRAPH, tmp_path / "graph.txt")
    arguments = [str(tmp_path / "graph.txt"), "--json", "--checkpoint", str(tmp_path / "saved")]
    assert main(arguments) == 0 and json.loads(capsys.readouterr().out)["size"] == 3
    rewrite(tmp_path / "saved", "found", {"clique": [0, 1, 3], "value": 3, "bound": 3})
    assert main(arguments) == 1
    printed = capsys.readouterr()
    assert printed.out == "" and "please report" in printed.err


def test_the_given_vertices_are_verified_with_the_rest(monkeypatch):
    monkeypatch.setattr(core, "common_neighbours", lambda rows, vertices: np.array([4, 5], np.uint32))
    with pytest.raises(RuntimeError, match="not a clique"):
        lazymc.max_clique(GRAPH, containing=[3])


def passes(graph, request, vertices):
    engine, vertices = question_of(graph, request).engine(), np.array(vertices, np.uint32)
    try:
        kept, _ = engine.verify(core.Run(2, np.inf, None, eager=True), vertices, len(vertices), len(vertices))
    except RuntimeError:
        return False
    return np.array_equal(kept, vertices)


def within(distance):
    return MaxDistanceClique(distance, False, lazymc.Config())


@pytest.mark.parametrize("distance", [1, 2, 3, 4, 5, 12])
def test_just_the_sets_within_the_distance_pass(distance):
    random, verdicts = np.random.default_rng(distance), set()
    for _ in range(300):
        size = random.integers(2, 16)
        matrix = solved.symmetric(random.random((size, size)) < random.uniform(0.05, 0.9 / distance + 0.2))
        copies = np.r_[np.arange(size), random.integers(size, size=3)]  # twins
        matrix = matrix[np.ix_(copies, copies)]
        vertices = random.permutation(len(matrix))[: random.integers(1, size + 1)]
        is_right = (solved.within(matrix, distance) | np.eye(len(matrix), dtype=bool))[vertices][
            :, vertices
        ].all()
        assert passes(lazymc.Graph.from_adjacency(matrix), within(distance), vertices) == is_right
        verdicts.add((is_right, len(vertices) > 2))
    assert len(verdicts) == 4


@pytest.mark.parametrize("gap", [0, 5, 150, 298])
@pytest.mark.parametrize("others", [0, 100, 9000])
def test_one_missing_edge_is_found_in_rows_of_any_length(gap, others):
    members = np.sort(np.random.default_rng(gap).permutation(300 + others)[:300])
    first, second = np.triu_indices(300, 1)
    spokes = [(members[gap], other) for other in np.setdiff1d(np.arange(300 + others), members)]
    pairs = np.r_[np.c_[members[first], members[second]], np.reshape(spokes, (-1, 2)).astype(int)]
    is_lost = (pairs == members[[gap, 299]]).all(axis=1)
    request = MaxClique("lazymc", lazymc.Config(), np.empty(0, np.uint32), 10**9)
    for edges, is_right in (pairs, True), (pairs[~is_lost], False):
        assert passes(lazymc.Graph.from_edges(edges, num_vertices=300 + others), request, members) == is_right
    assert not passes(complete(3), request, [0, 1, 1]) and not passes(complete(3), request, [3])


def test_a_rim_of_several_blocks_is_checked_to_its_end():
    cube = families.lattice([2] * 10)  # its diameter is 10, and only opposite corners are that far apart
    assert passes(cube, within(9), range(512))
    assert not passes(cube, within(9), [*range(512), 512])


@pytest.mark.parametrize("distance", [77, 78])
def test_a_long_graph_is_checked_to_its_corners(distance):
    assert passes(families.lattice([40, 40]), within(distance), range(1600)) == (distance == 78)


def test_a_check_that_is_cut_short_keeps_only_what_it_has_reached():
    ring = families.lattice([30_000], wrap=True)  # no centre covers more than half of it
    engine = question_of(ring, within(15_000)).engine()
    kept, value = engine.verify(core.Run(1, 0, None), np.arange(30_000, dtype=np.uint32), 30_000, 30_000)
    assert 15_000 < len(kept) == value < 30_000


def test_a_finished_checkpoint_is_verified_whole_at_any_time_limit(tmp_path, monkeypatch):
    ASK["distance"](checkpoint=tmp_path / "saved")
    verify, stops = core.Engine.verify, []
    monkeypatch.setattr(
        core.Engine,
        "verify",
        lambda engine, run, *answer: stops.append(run.stopped) or verify(engine, run, *answer),
    )
    assert ASK["distance"](checkpoint=tmp_path / "saved", time_limit=0).optimal and stops == [False]


@needs_checked_build
def test_the_tripwire_names_the_rule_that_cuts_off_the_optimum():
    """A search that is given too little of its graph has a bound that is wrong for the whole."""
    with tripwire([0, 1, 2]):
        engine = question_of(GRAPH, MaxClique("lazymc", lazymc.Config(), np.empty(0, np.uint32), 9)).engine()
    with pytest.raises(RuntimeError, match="the optimum was cut off by the colouring of the core"):
        engine.adopt(core.Run(1, np.inf, None), np.array([1, 2, 3, 4], np.uint32))


@needs_checked_build
def test_the_tripwire_takes_only_a_true_solution():
    with pytest.raises(RuntimeError, match="not a clique"), forced("plain"), tripwire([0, 1, 3]):
        lazymc.max_clique(GRAPH)
