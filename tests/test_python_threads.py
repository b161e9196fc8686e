"""Calls from many Python threads at once. They race hardest on a free-threaded Python."""

import subprocess
import sys
import sysconfig
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from itertools import islice
from threading import Barrier

import lazymc
import pytest

from tests.support import multipartite

THREADS = 8


def together(task):
    """The results of task(0), task(1) and so on, which start at the same moment."""
    barrier = Barrier(THREADS)

    def start(index):
        barrier.wait(timeout=60)
        return task(index)

    with ThreadPoolExecutor(THREADS) as pool:
        return list(pool.map(start, range(THREADS)))


def named_graph():
    return lazymc.Graph.from_edges(
        (f"v{u}", f"v{v}") for u, v in lazymc.generate.gnp(60, 0.5, seed=1).edges()
    )


@pytest.mark.skipif(not sysconfig.get_config_var("Py_GIL_DISABLED"), reason="needs a free-threaded Python")
def test_the_gil_stays_off():
    script = (
        "import sys, lazymc as l; l.max_clique(l.generate.gnp(9, 0.5, seed=1)); exit(sys._is_gil_enabled())"
    )
    subprocess.run([sys.executable, "-W", "error", "-c", script], check=True, timeout=300)


def test_the_first_calls_may_come_from_several_threads():
    script = """if True:
    import lazymc
    from concurrent.futures import ThreadPoolExecutor
    def ask(name):
        return getattr(lazymc, name)(lazymc.Graph.from_edges([(1, 2), (2, 3)]))
    names = ["max_clique", "clique_counts", "maximal_cliques", "max_independent_set", "clique_numbers"]
    list(ThreadPoolExecutor(10).map(ask, names * 2))
    """
    subprocess.run([sys.executable, "-c", script], check=True, timeout=300)


def test_threads_that_share_a_graph_get_the_answers_of_one_thread():
    questions = [
        lambda graph: lazymc.max_clique(graph, threads=2).size,
        lambda graph: lazymc.max_clique(graph, containing=["v3"]).size,
        lambda graph: lazymc.max_weight_clique(graph, {label: len(label) for label in graph.labels}).weight,
        lambda graph: lazymc.max_independent_set(graph).size,
        lambda graph: sorted(map(sorted, lazymc.maximal_cliques(graph, threads=2))),
        lambda graph: sorted(map(sorted, lazymc.k_clique_communities(graph, 6))),
        lazymc.clique_counts,
        lazymc.clique_numbers,
    ]
    expected = [question(named_graph()) for question in questions]
    for _ in range(5):
        graph = named_graph()  # a new one, whose tables of labels are yet to be made
        assert together(lambda index, graph=graph: questions[index](graph)) == expected


@pytest.mark.parametrize("threads", [1, 2])
def test_threads_that_share_a_stream_get_each_clique_once(threads):
    stream = lazymc.maximal_cliques(multipartite(3, 10), threads=threads)

    def consume(index):
        return list(stream) if index else [row for block in stream.batches() for row in block.tolist()]

    seen = Counter(frozenset(clique) for share in together(consume) for clique in share)
    assert len(seen) == seen.total() == 3**10 and {len(clique) for clique in seen} == {10}


def test_a_stream_may_be_closed_while_others_read_it():
    graph = multipartite(3, 30)
    for _ in range(10):
        stream = lazymc.maximal_cliques(graph, threads=2)

        def consume(index, stream=stream):
            sizes = {len(clique) for clique in (stream if index else islice(stream, 100))}
            stream.close()
            return sizes

        assert set().union(*together(consume)) == {30}
