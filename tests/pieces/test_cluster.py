"""Searches on a real Dask cluster of two worker processes, on loopback."""

import json
import os
import signal
import socket
import threading
import time

import lazymc
import pytest
from lazymc._run.pieces import connect, scheduler
from lazymc._run.pieces.job import Job

from tests.support import assert_clique, random_graph
from tests.support.cluster import jobs_held, local_cluster
from tests.support.slicing import CASE, CASES, LONG, slice_by_clock
from tests.support.waiting import wait_until

distributed = pytest.importorskip("distributed")


@pytest.fixture(scope="module")
def client():
    import dask

    # By default a cluster gives up on a killed worker whose restart takes 15 s, as it may on a busy machine.
    patience = dask.config.set({"distributed.deploy.lost-worker-timeout": "10 minutes"})
    with patience, local_cluster(2) as cluster, connect(cluster.scheduler_address) as client:
        yield client


@pytest.mark.parametrize("case", CASES, ids=str)
def test_a_cluster_gives_the_local_answers_and_keeps_nothing(case, client, monkeypatch):
    slice_by_clock(monkeypatch, 0.01)
    graph = case.graph(6, 0.9)
    assert case.ask(graph, executor=client) == case.ask(graph)
    wait_until(lambda: not jobs_held(client), 60)


@pytest.mark.parametrize(
    "case",
    [case if case.name == "clique_counts" else pytest.param(case, marks=pytest.mark.slow) for case in CASES],
    ids=str,
)
def test_killed_workers_change_nothing(case, client, monkeypatch):
    slice_by_clock(monkeypatch, 0.01)
    client.wait_for_workers(2, timeout=120)
    victims, graph = list(client.run(os.getpid).values()), case.graph(7, LONG)

    def kill(report):
        if report.phase == "search" and victims:
            os.kill(victims.pop(), signal.SIGKILL)

    assert case.ask(graph, executor=client, progress=kill, time_limit=300) == case.ask(graph)
    assert not victims
    client.wait_for_workers(2, timeout=120)


@pytest.mark.filterwarnings("ignore:.*did not outlast")
def test_the_time_limit_and_ctrl_c_save_the_checkpoint(client, tmp_path):
    def interrupt(report):
        if report.phase == "search":
            raise KeyboardInterrupt

    graph, path = random_graph(500, 0.9, 0), tmp_path / "search.json"
    with pytest.raises(KeyboardInterrupt) as caught:
        lazymc.max_clique(graph, executor=client, checkpoint=path, progress=interrupt)
    assert json.loads(path.read_text())["left"] is not None
    result = lazymc.max_clique(graph, executor=client, checkpoint=path, time_limit=1)
    assert_clique(graph, result.vertices)
    assert caught.value.partial_result.size <= result.size == json.loads(path.read_text())["found"]["value"]
    assert not result.optimal
    wait_until(lambda: not jobs_held(client), 60)


def test_a_client_that_leaves_mid_run_gets_an_error_and_its_job_is_swept_away(client):
    def leave(report):
        if report.phase == "search":
            other.close()

    with connect(client.scheduler.address) as other, pytest.raises(ConnectionError, match="no scheduler"):
        lazymc.max_clique(random_graph(500, 0.9, 0), executor=other, progress=leave, time_limit=60)
    wait_until(lambda: not jobs_held(client), 60)


def test_a_worker_with_another_lazymc_is_named(client, monkeypatch):
    monkeypatch.setattr(lazymc, "__version__", "99")
    with pytest.raises(
        RuntimeError, match=r"worker at tcp://127.0.0.1:\d+ has lazymc .* this process has 99"
    ):
        lazymc.max_clique(CASE["max_clique"].graph(), executor=client)


def test_a_worker_without_lazymc_is_named(client):
    name = "lazymc._run.pieces.job"

    def hide():
        import sys

        sys.modules["hidden"], sys.modules[name] = sys.modules.get(name), None

    def show():
        import sys

        sys.modules[name] = sys.modules.pop("hidden")
        if sys.modules[name] is None:
            del sys.modules[name]

    client.run(hide)
    try:
        with pytest.raises(RuntimeError, match=r"worker at .* cannot load this lazymc"):
            lazymc.max_clique(CASE["max_clique"].graph(), executor=client)
    finally:
        client.run(show)


def threads_used(executor, monkeypatch):
    """The threads in this process that run a search's tasks."""
    used, search = set(), Job.search

    def watched(job, task):
        used.add(threading.get_ident())
        time.sleep(0.02)  # so that the tasks overlap
        return search(job, task)

    case = CASE["clique_counts"]
    with monkeypatch.context() as patch:
        slice_by_clock(patch, 0.002)
        patch.setattr(Job, "search", watched)
        assert case.ask(case.graph(), executor=executor) == case.ask(case.graph())
    return used


def test_a_clients_executor_uses_every_thread_that_it_may(monkeypatch):
    monkeypatch.setenv("LAZYMC_NUM_THREADS", "1")
    with (
        local_cluster(2, processes=False, threads=2) as cluster,
        connect(cluster.scheduler_address) as client,
    ):
        assert len(threads_used(client.get_executor(), monkeypatch)) == 4
        for name in (cluster.workers[0].address, [cluster.workers[1].name]):
            assert len(threads_used(client.get_executor(workers=name), monkeypatch)) == 2
        cluster.sync(cluster.workers[0].set_resources, licence=2)
        with client.get_executor(resources={"licence": 1}) as executor:
            assert len(threads_used(executor, monkeypatch)) == 2
        wait_until(lambda: not jobs_held(client), 60)
        with pytest.raises(RuntimeError, match="shut down"):
            threads_used(executor, monkeypatch)


def test_an_adaptive_cluster_grows_and_is_let_go():
    sizes = []

    def watch(report):
        sizes.append(len(cluster.scheduler.workers))
        if sizes[-1] == 3:
            raise KeyboardInterrupt

    with local_cluster(1, processes=False) as cluster, connect(cluster.scheduler_address) as client:
        cluster.adapt(minimum=1, maximum=3, interval="100ms")
        with pytest.raises(KeyboardInterrupt):
            lazymc.max_clique(random_graph(500, 0.9, 0), executor=client, progress=watch, time_limit=40)
        assert sizes[0] == 1
        wait_until(lambda: not cluster.scheduler.tasks and len(cluster.scheduler.workers) == 1, 60)


SPOILERS = {
    "cannot load this lazymc": "import sys; sys.modules['lazymc'] = None",
    "has lazymc 0.0, but": "import lazymc; lazymc.__version__ = '0.0'",
}


def add_spoiled_worker(cluster, spoiler):
    cluster.new_spec["options"] = cluster.new_spec["options"] | {"preload": [spoiler]}
    cluster.scale(len(cluster.workers) + 1)


@pytest.mark.parametrize("fault", SPOILERS)
def test_a_late_worker_that_is_unfit_is_named_and_left_out(fault, monkeypatch):
    slice_by_clock(monkeypatch, 0.01)
    case = CASE["clique_counts"]
    graph = case.graph(7, LONG)

    def join(report):
        if report.phase == "search" and len(cluster.workers) == 1:
            add_spoiled_worker(cluster, SPOILERS[fault])
            client.wait_for_workers(2, timeout=60)

    with local_cluster(1) as cluster, connect(cluster.scheduler_address) as client:
        with pytest.warns(RuntimeWarning, match=f"worker at tcp://.* {fault}.*goes on without it") as caught:
            counts = case.ask(graph, executor=client, progress=join, time_limit=120)
        assert [cluster.workers[1].worker_address in str(one.message) for one in caught].count(True) == 1
        assert counts == case.ask(graph)


def test_a_cluster_whose_only_worker_is_late_and_unfit_fails():
    def join(report):
        if report.phase == "search" and not cluster.workers:
            add_spoiled_worker(cluster, SPOILERS["cannot load this lazymc"])
            client.wait_for_workers(1, timeout=60)

    with (
        local_cluster(0) as cluster,
        connect(cluster.scheduler_address) as client,
        pytest.raises(RuntimeError, match=r"worker at .* cannot load this lazymc.*no other worker"),
    ):
        lazymc.max_clique(random_graph(500, 0.9, 0), executor=client, progress=join, time_limit=120)


def test_a_cluster_with_no_workers_waits_only_until_the_time_limit():
    with local_cluster(0) as cluster, connect(cluster.scheduler_address) as client:
        assert not lazymc.max_clique(CASE["max_clique"].graph(), executor=client, time_limit=0.3).optimal


def test_an_unreachable_scheduler_is_a_clear_error(monkeypatch):
    monkeypatch.setattr(scheduler, "_CONNECT_SECONDS", 0.2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        with pytest.raises(ConnectionError, match="cannot reach a Dask scheduler"), connect(address):
            pass
