"""Searches on the standard library's executors, and on the simulated cluster."""

import json
import multiprocessing
import pickle
from concurrent.futures import BrokenExecutor, Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor

import lazymc
import pytest
from lazymc._run.pieces import SimulatedCluster

from tests.support import assert_clique, path_with_clique, random_graph, random_graphs
from tests.support.slicing import CASE, CASES, LONG, slice_by_clock, slice_by_work

every_case = pytest.mark.parametrize("case", CASES, ids=str)


class Inline(Executor):
    """Runs each task at once, `times` times over, and keeps its arguments."""

    _max_workers = 3

    def __init__(self, times=1, on_task=lambda count: None):
        self.times, self.on_task, self.given = times, on_task, []

    def submit(self, function, *arguments):
        self.given.append(arguments)
        self.on_task(len(self.given))
        outcomes = [function(*arguments) for _ in range(self.times)]
        future = Future()
        future.set_result(outcomes[-1])
        return future


@pytest.fixture(autouse=True)
def fine_slices(monkeypatch):
    slice_by_clock(monkeypatch, 0.002)
    slice_by_work(monkeypatch, 2_000_000)


@pytest.fixture
def processes():
    with ProcessPoolExecutor(2, multiprocessing.get_context("fork")) as pool:
        yield pool


@every_case
def test_threads_give_the_local_answers(case):
    with ThreadPoolExecutor(3) as pool:
        for graph in [case.graph(3, 0.85), *random_graphs(5)]:
            expected = case.ask(graph)
            for tuning in case.tunings:
                assert case.ask(graph, executor=pool, **tuning) == expected


@every_case
def test_processes_give_the_local_answers(case, processes):
    graph = case.graph(4)
    assert case.ask(graph, executor=processes) == case.ask(graph)


def test_a_task_that_is_run_twice_is_counted_once():
    case = CASE["clique_counts"]
    assert case.ask(case.graph(), executor=Inline(times=2)) == case.ask(case.graph())


def test_tasks_carry_the_best_size_so_far():
    executor = Inline()
    result = lazymc.max_clique(CASE["max_clique"].graph(), executor=executor, algorithm="mcsa")
    floors = [task.floor for _, task in executor.given]
    assert floors == sorted(floors)
    assert floors[0] < floors[-1] <= result.size
    assert result.stats.nodes > 0


def test_workers_get_the_reduced_graph_and_no_labels():
    class Unpicklable(int):
        pass

    dense = [(Unpicklable(u), Unpicklable(v)) for u, v in random_graph(100, 0.7, 0).edges()]
    graph = lazymc.Graph.from_edges(
        [*((f"v{u}", f"v{v}") for u, v in path_with_clique(30_000, 3).edges()), *dense]
    )
    executor = Inline()
    result = lazymc.max_clique(graph, executor=executor, initial=["v1", "v2"])
    assert_clique(graph, result.vertices)
    assert result.size == lazymc.max_clique(graph).size
    assert len(pickle.dumps(executor.given[0])) < 40_000


@every_case
def test_a_search_moves_between_an_executor_and_this_process(case, tmp_path, monkeypatch):
    def interrupt(count):
        if count == 5:
            raise KeyboardInterrupt

    graph, path = case.graph(5, LONG), tmp_path / "search.json"
    for _ in range(2):
        with pytest.raises(KeyboardInterrupt):
            case.ask(graph, executor=Inline(on_task=interrupt), checkpoint=path)
    monkeypatch.undo()
    assert case.ask(graph, checkpoint=path) == case.ask(graph)


def test_a_broken_pool_is_an_error_after_the_checkpoint_is_saved(processes, tmp_path):
    def kill(report):
        if report.phase == "search":
            for process in processes._processes.values():
                process.kill()

    case, path = CASE["count_maximal_cliques"], tmp_path / "search.json"
    graph = case.graph(scale=LONG)
    with pytest.raises(BrokenExecutor, match="broke before the search ended"):
        case.ask(graph, executor=processes, checkpoint=path, progress=kill)
    assert json.loads(path.read_text())["left"] is not None
    assert case.ask(graph, checkpoint=path) == case.ask(graph)


def test_the_time_limit_holds():
    graph = random_graph(500, 0.9, 0)
    with ThreadPoolExecutor(2) as pool:
        result = lazymc.max_clique(graph, executor=pool, time_limit=0.2)
        assert_clique(graph, result.vertices)
        assert not result.optimal
        assert result.upper_bound > result.size
        with pytest.raises(TimeoutError):
            lazymc.count_maximal_cliques(graph, executor=pool, time_limit=0.1)


def test_anything_else_is_no_executor(tmp_path):
    with pytest.raises(TypeError, match="Dask Client or a concurrent"):
        lazymc.max_clique(random_graph(5, 0.5, 0), executor=4, checkpoint=tmp_path / "search.json")
    assert not list(tmp_path.iterdir())


def test_a_simulated_cluster_shares_one_piece_among_its_workers():
    case, cluster = CASE["max_clique"], SimulatedCluster(8, latency=0)
    graph = case.graph()
    assert case.ask(graph, executor=cluster, algorithm="mcsa") == case.ask(graph)
    assert sum(cluster.piece_times) / 8 <= cluster.seconds < sum(cluster.piece_times)
