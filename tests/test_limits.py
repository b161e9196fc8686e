"""Every public question on the structured families: the answers agree, and every limit holds.

A search must stop within half a second. The guards here allow ten times that.
"""

import _thread
import contextlib
import threading
import time

import lazymc
import pytest

from bench import families
from bench.programs.questions import QUESTIONS
from bench.suites.growth import FAMILIES
from tests.support.small import to_igraph

GUARD_SECONDS = 5
LARGE = {
    "less a perfect matching": lambda: families.multipartite([2] * 1500),
    "complement of a grid": lambda: families.lattice([40, 40]).complement(),
    "nearly complete": lambda: lazymc.generate.gnp(1500, 0.995, seed=1),
    "dense": lambda: lazymc.generate.gnp(5000, 0.9, seed=1),
    "overlapping cliques": lambda: families.random_cliques(3000),
    "blow-up": lambda: families.blow_up(lazymc.generate.gnp(150, 0.8, seed=1), 10),
    "hubs": lambda: families.split(50_000, 100, 10),
    "mesh": lambda: families.lattice([300, 300], diagonals=[(1, 1)]),
}


@pytest.mark.parametrize("family", FAMILIES)
def test_all_questions_finish_and_agree_on_the_clique_number(family):
    size, build = FAMILIES[family]
    graph = families.shuffled(build(max(size // 50, 60) if size < 2000 else size // 10))
    peer = to_igraph(graph)
    # igraph lists the cliques, of which a dense family has too many.
    told = {len(max(peer.maximal_cliques(), key=len))} if peer.density() < 0.5 else set()
    for question in QUESTIONS.values():
        answer = question.ask(graph, time_limit=20)
        assert getattr(answer, "optimal", True) or question is QUESTIONS["heuristic_clique"]
        told |= {question.clique_number(answer)} if question.clique_number else set()
    assert len(told) == 1


@pytest.fixture(scope="module", params=LARGE)
def large(request):
    return LARGE[request.param]()


@pytest.mark.parametrize("name", QUESTIONS)
def test_the_time_limit_holds(large, name):
    started = time.monotonic()
    with contextlib.suppress(TimeoutError):
        QUESTIONS[name].ask(large, time_limit=0.05)
    assert time.monotonic() - started < GUARD_SECONDS


@pytest.mark.parametrize("name", QUESTIONS)
def test_ctrl_c_holds(large, name):
    started = time.monotonic()
    timer = threading.Timer(0.02, _thread.interrupt_main)
    with pytest.raises(KeyboardInterrupt):
        timer.start()
        QUESTIONS[name].ask(large, time_limit=2 * GUARD_SECONDS)
        while True:  # the answer came first
            time.sleep(0.005)
    assert time.monotonic() - started < GUARD_SECONDS
