"""A worker or a scheduler that is frozen holds up neither a call nor the workers that are healthy."""

import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager

import lazymc
import pytest
from lazymc._run.pieces import connect, crew, scheduler
from lazymc.cli import main

from tests.support import random_graph
from tests.support.cluster import jobs_held, local_cluster
from tests.support.slicing import CASE, LONG, slice_by_clock
from tests.support.waiting import wait_until

pytest.importorskip("distributed")
pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs SIGSTOP")
COUNTING = CASE["clique_counts"]
HARD = random_graph(500, 0.9, 0)


@contextmanager
def freezer(pid, seconds):
    """Gives a function that freezes the process. The block must end within `seconds`, when it is thawed."""

    def freeze():
        assert time.monotonic() - started < seconds, "held up by the frozen process"
        os.kill(pid, signal.SIGSTOP)

    timer = threading.Timer(seconds, os.kill, (pid, signal.SIGCONT))
    started = time.monotonic()
    timer.start()
    try:
        yield freeze
        assert time.monotonic() - started < seconds, "held up by the frozen process"
    finally:
        timer.cancel()
        os.kill(pid, signal.SIGCONT)


def once_searching(*actions):
    """A progress callback that acts once, when the search has been under way for a few reports."""
    reports = []

    def watch(report):
        if report.phase == "search":
            reports.append(report)
            if len(reports) == 4:
                for action in actions:
                    action()

    return watch


def search_until_the_limit(executor, freeze, moment):
    if moment == "before":
        freeze()
    result = lazymc.max_clique(HARD, executor=executor, progress=once_searching(freeze), time_limit=0.6)
    assert not result.optimal


def interrupt():
    raise KeyboardInterrupt


@pytest.fixture(scope="module")
def client():
    with local_cluster(2) as cluster, connect(cluster.scheduler_address) as client:
        COUNTING.ask(COUNTING.graph(), executor=client)  # the workers import lazymc
        yield client


@pytest.fixture
def victim(client):
    """The process of one worker, and the addresses of the others. Once it is thawed, it must drop the job."""
    (_, pid), *others = client.run(os.getpid).items()
    yield pid, [address for address, _ in others]
    wait_until(lambda: not jobs_held(client), 20)


@pytest.mark.parametrize("moment", ["before", "during"])
@pytest.mark.parametrize("as_executor", [False, True])
def test_the_time_limit_holds_with_a_frozen_worker(moment, as_executor, client, victim):
    pid, healthy = victim
    executor = client.get_executor() if as_executor else client
    with freezer(pid, 6) as freeze:
        search_until_the_limit(executor, freeze, moment)
        wait_until(lambda: not jobs_held(client, healthy), 5)


def test_ctrl_c_is_not_held_by_a_worker_that_freezes_just_before_the_clean_up(client, victim):
    pid, healthy = victim
    with freezer(pid, 5) as freeze:
        with pytest.raises(KeyboardInterrupt):
            lazymc.max_clique(HARD, executor=client, progress=once_searching(freeze, interrupt))
        wait_until(lambda: not jobs_held(client, healthy), 5)


@pytest.mark.parametrize("moment", ["before", "during"])
def test_the_healthy_workers_finish_the_search(moment, client, victim, monkeypatch):
    slice_by_clock(monkeypatch, 0.01)
    graph = COUNTING.graph(7, LONG)
    with freezer(victim[0], 40) as freeze:
        if moment == "before":
            freeze()
        assert COUNTING.ask(graph, executor=client, progress=once_searching(freeze)) == COUNTING.ask(graph)


@pytest.fixture(scope="module")
def lone_scheduler():
    """The process and address of a scheduler that has no workers."""
    script = """if True:
    import sys
    from tests.support.cluster import local_cluster
    with local_cluster(0) as cluster:
        print(cluster.scheduler_address, flush=True)
        sys.stdin.read()
    """
    root = os.path.dirname(os.path.dirname(os.path.dirname(__file__)))
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", script], cwd=root, text=True, **pipes) as process:
        try:
            yield process.pid, process.stdout.readline().strip()
        finally:
            process.kill()


@pytest.mark.parametrize("moment", ["before", "during"])
def test_the_time_limit_holds_with_a_frozen_scheduler(moment, lone_scheduler):
    pid, address = lone_scheduler
    with connect(address) as client:
        with freezer(pid, 6) as freeze:
            search_until_the_limit(client, freeze, moment)
        time.sleep(0.2)  # for the scheduler to get what was sent to it
        wait_until(lambda: not jobs_held(client), 20)


def test_a_scheduler_that_never_answers_is_an_error(lone_scheduler, monkeypatch):
    monkeypatch.setattr("lazymc._run.pieces.cluster._REPLY_SECONDS", 0.3)
    pid, address = lone_scheduler
    with freezer(pid, 10) as freeze, connect(address) as client:
        freeze()
        with pytest.raises(ConnectionError, match="does not answer"):
            lazymc.max_clique(HARD, executor=client)


def test_the_command_seeks_a_frozen_scheduler_only_until_its_time_limit(
    lone_scheduler, tmp_path, monkeypatch, capsys
):
    monkeypatch.setattr(scheduler, "_CONNECT_SECONDS", 60)
    pid, address = lone_scheduler
    (path := tmp_path / "graph.txt").write_text("1 2\n")
    with freezer(pid, 10) as freeze:
        freeze()
        assert main([str(path), "--scheduler", address, "--time-limit", "0.2"]) == 1
    assert "cannot reach a Dask scheduler" in capsys.readouterr().err


def freeze_and_call(function, *arguments):
    os.kill(os.getpid(), signal.SIGSTOP)
    return function(*arguments)


class FreezingPool(ProcessPoolExecutor):
    """The worker that takes the first task freezes."""

    frozen = False

    def submit(self, function, *arguments):
        if self.frozen:
            return super().submit(function, *arguments)
        self.frozen = True
        return super().submit(freeze_and_call, function, *arguments)


def test_the_healthy_workers_of_a_pool_finish_the_search(monkeypatch):
    monkeypatch.setattr(crew, "_OVERDUE_SECONDS", 0.1)
    graph = COUNTING.graph()
    with FreezingPool(2, multiprocessing.get_context("fork")) as pool:
        try:
            assert COUNTING.ask(graph, executor=pool, time_limit=15) == COUNTING.ask(graph)
        finally:
            for pid in pool._processes:
                os.kill(pid, signal.SIGCONT)
