"""Chains of interrupted runs give the answers of uninterrupted ones."""

import itertools
import json
import math
import multiprocessing
import os
import random
import signal
import time
from contextlib import suppress

import lazymc
import numpy as np
import pytest
from lazymc import kcliques
from lazymc._run.pieces.remainder import Remainder
from lazymc._run.pieces.search import Search

from tests.support import assert_clique, complete, random_graph, random_graphs
from tests.support.slicing import CASE, CASES, LONG, interrupt_each_run, slice_by_clock, slice_by_work

every_case = pytest.mark.parametrize("case", CASES, ids=str)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "search.json"


def run_chain(ask, graph, path, tunings=({},)):
    """The answer, and how many runs it took. Each has other threads and another tuning than the last."""
    for runs, tuning in enumerate(itertools.cycle(tunings), 1):
        assert runs < 20_000
        with suppress(KeyboardInterrupt):
            return ask(graph, checkpoint=path, threads=1 + runs % 4 // 2, **tuning), runs


@every_case
@pytest.mark.parametrize("seed", [1, *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(2, 12))])
def test_a_chain_may_change_its_threads_tuning_and_order(case, seed, path, monkeypatch):
    graph = case.graph(seed)
    expected = case.ask(graph)
    interrupt_each_run(monkeypatch)
    if seed % 2:  # as a later release might order the vertices
        under, shuffle = Remainder.under, np.random.default_rng(seed).permutation
        monkeypatch.setattr(Remainder, "under", lambda self, order: under(self, shuffle(order)))
    answer, runs = run_chain(case.ask, graph, path, case.tunings)
    assert answer == expected
    assert runs > 1


@pytest.mark.parametrize("first", [True, False])
def test_cliques_that_only_some_plans_count_by_formula_are_counted_once(first, path, monkeypatch):
    case = CASE["count_k_cliques"]
    apart = itertools.combinations(range(1000, 1012), 2)
    graph = lazymc.Graph.from_edges([*case.graph().edges(), *apart])
    expected = case.ask(case.graph()) + math.comb(12, 8)
    interrupt_each_run(monkeypatch)
    choices = itertools.cycle([first, not first])
    monkeypatch.setattr(
        kcliques, "_of_size", lambda k, name: kcliques.KCliques(k, k, name, pre_list=next(choices))
    )
    answer, runs = run_chain(case.ask, graph, path, [{"algorithm": "bitcol"}])
    assert answer == expected
    assert runs > 2


@every_case
def test_small_graphs_get_the_same_answers_with_a_checkpoint(case, tmp_path):
    for number, graph in enumerate([complete(12), *random_graphs(12)]):
        path = tmp_path / str(number)
        assert case.ask(graph, checkpoint=path) == case.ask(graph, checkpoint=path) == case.ask(graph)


@every_case
def test_a_process_killed_at_any_moment_resumes(case, path, monkeypatch):
    graph = case.graph(2, LONG)
    expected = case.ask(graph)
    slice_by_work(monkeypatch)
    chance, states = random.Random(0), set()
    for _ in range(5):
        before = path.read_bytes() if path.exists() else None
        child = multiprocessing.get_context("fork").Process(
            target=case.ask, args=[graph], kwargs={"checkpoint": path, "threads": chance.randint(1, 3)}
        )
        child.start()
        while child.is_alive() and not (
            path.exists() and path.read_bytes() != before and saved(path)["left"]
        ):
            time.sleep(0.001)
        time.sleep(chance.uniform(0, 0.005))
        child.kill()
        child.join()
        assert child.exitcode in (0, -signal.SIGKILL)
        states.add(saved(path)["finished"])
    assert False in states
    monkeypatch.undo()
    assert case.ask(graph, checkpoint=path) == expected


def saved(path):
    return json.loads(path.read_text())


@every_case
def test_a_finished_checkpoint_answers_without_a_search(case, path, monkeypatch):
    graph = case.graph(scale=0.5)
    expected = case.ask(graph, checkpoint=path)
    monkeypatch.delattr(Search, "plan")
    assert case.ask(graph, checkpoint=path, time_limit=0) == expected


@every_case
def test_a_run_that_does_not_outlast_the_set_up_says_so_and_loses_nothing(case, path, monkeypatch):
    graph = case.graph()
    with pytest.warns(RuntimeWarning, match="did not outlast the set-up"), pytest.raises(TimeoutError):
        case.ask(graph, checkpoint=path, time_limit=0)
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        interrupt_each_run(patch)
        case.ask(graph, checkpoint=path)
    left = saved(path)["left"]
    with pytest.warns(RuntimeWarning, match="did not outlast the set-up"), pytest.raises(TimeoutError):
        case.ask(graph, checkpoint=path, time_limit=0)
    assert saved(path)["left"]["pieces"] == left["pieces"]
    assert case.ask(graph, checkpoint=path) == case.ask(graph)


@pytest.mark.filterwarnings("ignore:.*did not outlast")
def test_time_limited_runs_never_lose_ground(path):
    graph = random_graph(400, 0.9, 0)
    results = [lazymc.max_clique(graph, checkpoint=path, time_limit=0.1, threads=1) for _ in range(3)]
    for earlier, later in itertools.pairwise(results):
        assert_clique(graph, later.vertices)
        assert not later.optimal
        assert earlier.size <= later.size < later.upper_bound <= earlier.upper_bound


def test_ctrl_c_saves_the_frontier_and_keeps_the_best_clique(path):
    def send(report):
        if report.phase == "search":
            os.kill(os.getpid(), signal.SIGINT)

    with pytest.raises(KeyboardInterrupt) as caught:
        lazymc.max_clique(random_graph(400, 0.9, 0), checkpoint=path, progress=send, time_limit=30)
    assert saved(path)["left"]["pieces"] > 0
    assert caught.value.partial_result.size == saved(path)["found"]["value"] > 0


def test_a_slice_too_short_for_any_progress_grows(path, monkeypatch):
    case = CASE["count_maximal_cliques"]
    graph = case.graph(scale=0.5)
    slice_by_clock(monkeypatch, 1e-9)
    assert case.ask(graph, checkpoint=path, time_limit=60) == case.ask(graph)


def test_progress_goes_on_from_slice_to_slice(path, monkeypatch):
    slice_by_clock(monkeypatch, 0.07)
    reports = []

    def watch(report):
        if report.phase == "search":
            reports.append(report)
        if len(reports) == 6:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        lazymc.count_maximal_cliques(random_graph(1500, 0.35, 0), checkpoint=path, progress=watch, threads=1)
    assert {report.total for report in reports} == {1500}
    assert [report.done for report in reports] == sorted(report.done for report in reports)
    assert reports[-1].done > 0


def test_a_search_that_stopped_at_a_size_can_be_taken_further(path):
    graph = CASE["max_clique"].graph()
    size = lazymc.max_clique(graph).size
    for wanted in (3, size):
        early = lazymc.max_clique(graph, checkpoint=path, stop_at=wanted)
        assert early.size >= wanted
        assert not early.optimal
    proved = lazymc.max_clique(graph, checkpoint=path)
    assert (proved.size, proved.optimal) == (size, True)


def test_counts_beyond_64_bits_are_saved_exactly(path):
    for _ in range(2):
        assert lazymc.count_k_cliques(complete(68), 34, checkpoint=path) == 28453041475240576740
