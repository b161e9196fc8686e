import dataclasses
import itertools
import types

import lazymc
import pytest
from lazymc import Config, Graph, ablate, ablation, generate
from lazymc.kcliques import KCliques

from tests.support import to_igraph

GRAPH = generate.gnp(150, 0.3, seed=1)


def settings(*switches, **options):
    return [row.setting for row in ablate(GRAPH, switches, repeats=1, **options)]


def test_the_default_toggles_the_two_exits_on_the_paper_preset():
    rows = ablate(GRAPH, repeats=2)
    assert [row.setting for row in rows] == ["lazymc (paper)", "early_exit=off", "second_exit=off"]
    for row, changes in zip(rows, ({}, {"early_exit": False}, {"second_exit": False}), strict=True):
        stats = lazymc.max_clique(GRAPH, config=Config.paper(**changes), threads=1).stats
        assert row.counters == {name: getattr(stats, name) for name in row.counters}
        assert (row.answer, len(row.times)) == (to_igraph(GRAPH).clique_number(), 2)
    assert len({row.counters["intersection_steps"] for row in rows}) == 3


def test_every_field_of_config_is_a_switch():
    names = [field.name for field in dataclasses.fields(Config)]
    assert {setting.partition("=")[0] for setting in settings(*names, paper=True)[1:]} == set(names)


def test_switches_take_values_spellings_and_company():
    assert settings("no-early-exit", "phi=0.5", "prepopulate", "top_k=4,folding", "mcsa", paper=True)[1:] == [
        "early_exit=off",
        "density_threshold=0.5",
        "prepopulate=all",
        "prepopulate=none",
        "top_k=4,folding=on",
        "mcsa",
    ]
    assert settings("folding") == ["lazymc", "folding=off"]


def test_the_pivot_rules_give_their_steps():
    rows = {row.setting: row for row in ablate(GRAPH, algorithm="greedybb", repeats=1)}
    assert {row.answer for row in rows.values()} == {len(to_igraph(GRAPH).maximal_cliques())}
    assert rows["greedybb"].counters["steps"] > rows["tomita"].counters["steps"] > 0
    assert {"greedybb-tx", "greedybb-nx"} < rows.keys()


@pytest.mark.parametrize("algorithm", ["bitcol", "sdegree"])
def test_every_switch_of_k_clique_listing_keeps_the_count(algorithm):
    names = [field.name for field in dataclasses.fields(KCliques) if field.type is bool]
    rows = ablate(GRAPH, names, k=4, algorithm=algorithm, repeats=1)
    assert [row.answer for row in rows] == [len(to_igraph(GRAPH).cliques(4, 4))] * (len(names) + 1)


def test_the_reference_searches_give_their_counters():
    baseline, pruned = ablate(GRAPH, ["pattabiraman"], algorithm="carraghan-pardalos", repeats=1)
    assert (baseline.counters["pruning_2"], pruned.counters["pruning_2"]) == (0, GRAPH.num_edges)
    sparse = generate.gnp(100, 0.05, seed=1)
    for row, domination in zip(ablate(sparse, distance=3, repeats=1), (True, False), strict=True):
        result = lazymc.max_distance_clique(sparse, 3, algorithm="mcsa", domination=domination, threads=1)
        assert (row.answer, row.counters["nodes"]) == (result.size, result.stats.nodes)


@pytest.mark.parametrize(
    ("baseline", "other", "verdict"),
    [
        ((10, 11, 12), (20, 21, 22), "slower"),
        ((20, 21, 22), (10, 11, 12), "faster"),
        ((10, 14, 15), (10, 10, 16), "no difference"),  # a ratio of 0.71 from noise alone
        ((10, 11, 12), (12.1, 12.5, 13), "no difference"),  # apart, but by less than the spread
        ((10, 10, 10), (10.2, 10.2, 10.2), "no difference"),
        ((10,), (20,), "one run"),
    ],
)
def test_settings_alternate_and_only_a_gap_beyond_the_spread_counts(monkeypatch, baseline, other, verdict):
    durations = [99, 1]  # of the runs that warm up
    for lap, pair in enumerate(zip(baseline, other, strict=True), 1):
        durations += pair[::-1] if lap % 2 else pair
    ticks = itertools.chain.from_iterable((0, duration) for duration in durations)
    monkeypatch.setattr(ablation, "time", types.SimpleNamespace(perf_counter=ticks.__next__))
    first, second = ablate(GRAPH, ["folding"], repeats=len(baseline))
    assert (first.times, second.times, second.verdict) == (baseline, other, verdict)
    assert second.ratio == sorted(other)[len(other) // 2] / sorted(baseline)[len(other) // 2]


def test_a_setting_that_reaches_the_time_limit_has_no_answer_and_no_ratio():
    graph = Graph.from_edges([(u, v) for u, v in itertools.combinations(range(90), 2) if u // 3 != v // 3])
    baseline, stopped = ablate(graph, ["carraghan-pardalos"], algorithm="mcsa", time_limit=0.3)
    assert (baseline.answer, stopped.answer, stopped.ratio, stopped.verdict) == (30, None, None, "time limit")
    assert len(stopped.times) == 1
    endless = generate.gnp(500, 0.9, seed=1)
    assert {row.answer for row in ablate(endless, algorithm="tomita", time_limit=0.01)} == {None}


def test_a_graph_without_vertices():
    for options in ({}, {"k": 3}, {"distance": 2}, {"algorithm": "tomita"}):
        assert {row.answer for row in ablate(Graph.from_edges([]), repeats=1, **options)} == {0}


@pytest.mark.parametrize(
    ("switch", "options", "message"),
    [
        ("erly_exit", {}, "did you mean 'early_exit'"),
        ("second_exit", {}, "paper preset"),
        ("folding=on", {}, "changes nothing"),
        ("folding", {"algorithm": "mcsa"}, "no effect on 'mcsa'"),
        ("simd", {}, "give k"),
        ("simd", {"k": 3}, "'bitcol' or 'sdegree'"),
        ("top_k=many", {"paper": True}, "needs a value"),
        ("phi=2", {}, "between 0 and 1"),
        ("mcsa", {"k": 3, "distance": 2}, "different questions"),
        ("mcsa", {"repeats": 0}, "repeats must be at least 1"),
    ],
)
def test_a_switch_that_cannot_act_is_refused(switch, options, message):
    with pytest.raises(ValueError, match=message):
        ablate(GRAPH, [switch], **options)


def test_a_bare_name_is_not_taken_for_its_letters():
    with pytest.raises(TypeError, match="list of names"):
        ablate(GRAPH, "folding")
