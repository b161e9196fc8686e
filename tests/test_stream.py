import gc
import json
import os
import signal
import subprocess
import sys
import textwrap
import threading
import time
import weakref
from itertools import islice

import networkx
import numpy as np
import pytest
from lazymc import Graph, count_maximal_cliques, maximal_cliques
from lazymc.stream import lines_of

from tests.support import multipartite, random_graph
from tests.support.threads import assert_new_threads_end, thread_ids

ENDLESS = multipartite(3, 30)
MEDIUM = random_graph(75, 0.58, 0)
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")


def canonical(cliques):
    return sorted(map(sorted, cliques))


def rows(stream):
    return [row for block in stream.batches() for row in block.tolist()]


def text(stream, **options):
    return b"".join(lines_of(stream, **options)).decode()


def barren(**options):
    """A stream that searches for years and finds nothing."""
    return maximal_cliques(random_graph(400, 0.9, 0), min_size=75, **options)


def run_python(script, **environment):
    preamble = """
        import lazymc, numpy, os, threading, time
        part = numpy.arange(90) // 3
        endless = lazymc.Graph.from_adjacency(part[:, None] < part)
    """
    command = [sys.executable, "-c", textwrap.dedent(preamble) + textwrap.dedent(script)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=60, env=os.environ | environment)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


@pytest.mark.parametrize("threads", [1, 3])
def test_tuples_arrays_and_lines_hold_the_same_cliques(threads):
    def stream():
        return maximal_cliques(MEDIUM, threads=threads)

    cliques = canonical(stream())
    assert len(cliques) == sum(count_maximal_cliques(MEDIUM).values())
    assert canonical(rows(stream())) == cliques
    assert canonical(map(int, line.split(" ")) for line in text(stream()).splitlines()) == cliques
    assert canonical(map(json.loads, text(stream(), json=True).splitlines())) == cliques
    mixed = stream()
    assert canonical([*islice(mixed, 1000), *rows(mixed)]) == cliques


@pytest.mark.parametrize(
    ("labels", "dtype"),
    [
        ([1, 2, 3], np.int64),
        ([-5, 70, 2**62], np.int64),
        ([1, 2, 2**70], object),
        (["a", "b", "c"], object),
        ([(0, 1), (1, 2), (2, 3)], object),
        ([1, "1", frozenset()], object),
    ],
)
@pytest.mark.parametrize("fixed", [0, 1, 3])
def test_cliques_are_in_the_users_labels(labels, dtype, fixed):
    graph = networkx.complete_graph(labels)
    (clique,) = maximal_cliques(graph, containing=labels[:fixed])
    assert type(clique) is tuple
    assert {(label, type(label)) for label in clique} == {(label, type(label)) for label in labels}
    (block,) = maximal_cliques(graph, containing=labels[:fixed]).batches()
    assert (block.shape, block.dtype, set(block[0])) == ((1, 3), dtype, set(labels))


def test_awkward_labels_stay_on_one_line():
    labels = ["two words", "new\nline", "é" * 40, 2**70]
    graph = networkx.complete_graph(labels)
    assert text(maximal_cliques(graph, containing=labels)) == f'"two words" "new\\nline" {"é" * 40} {2**70}\n'
    assert set(json.loads(text(maximal_cliques(graph), json=True))) == set(labels)


@pytest.mark.parametrize("limit", [0, 1, 2, 9, 5000])
@pytest.mark.parametrize("threads", [1, 3])
def test_a_limit_is_exact(limit, threads):
    for read in (list, rows):
        cliques = read(maximal_cliques(ENDLESS, limit=limit, threads=threads))
        assert len(cliques) == len(set(map(frozenset, cliques))) == limit


def test_a_clique_is_not_held_back_while_the_search_finds_no_more():
    # Each of the three cliques has a lower core number than the hard part, so they are found first.
    hard = random_graph(400, 0.9, 0)
    edges = [(u, v) for start in (400, 500, 600) for u in range(start, start + 75) for v in range(start, u)]
    graph = Graph.from_edges([*hard.edges(), *edges])
    options = {"min_size": 75, "threads": 1, "time_limit": 30}
    assert len(list(islice(maximal_cliques(graph, **options), 3))) == 3
    assert len(rows(maximal_cliques(graph, limit=3, **options))) == 3


def test_one_thread_gives_the_same_output_under_any_hash_seed():
    script = """
        graph = lazymc.Graph.from_edges([("a", 1), (1, (2,)), ((2,), "a"), ("a", "b"), ("b", 2.5), ("b", 1)])
        print(list(lazymc.maximal_cliques(graph, threads=1, containing={"a", 1})))
        stream = lazymc.maximal_cliques(endless, threads=1, limit=9000)
        print([block[-1] for block in stream.batches()])
    """
    assert run_python(script, PYTHONHASHSEED="1") == run_python(script, PYTHONHASHSEED="2")


def test_the_time_limit_raises_even_for_a_slow_consumer():
    with pytest.raises(TimeoutError):
        list(barren(time_limit=0.05))
    with pytest.raises(TimeoutError):
        rows(maximal_cliques(ENDLESS, time_limit=0.01))
    with pytest.raises(TimeoutError):
        for _ in islice(maximal_cliques(ENDLESS, time_limit=0.2), 40):
            time.sleep(0.01)


@linux_only
@pytest.mark.parametrize("ending", ["close", "drop", "break", "exception", "limit"])
def test_workers_end_with_the_stream(ending):
    before = thread_ids()
    stream = maximal_cliques(ENDLESS, threads=3, limit=10**5 if ending == "limit" else None)
    next(stream)
    assert thread_ids() - before
    if ending == "close":
        stream.close()
        assert list(stream) == rows(stream) == []
    elif ending == "drop":
        del stream
    elif ending == "break":
        batches, stream = [stream.batches()], None
        for _ in batches.pop():
            break
    elif ending == "exception":
        with pytest.raises(KeyError), stream:
            raise KeyError
    else:
        assert sum(map(len, stream.batches())) == 10**5 - 1
    assert_new_threads_end(before)


def test_a_stream_in_a_cycle_is_collected():
    holder = []
    holder.append(maximal_cliques(ENDLESS, progress=holder.append))
    next(holder[0])
    stream = weakref.ref(holder[0])
    del holder
    gc.collect()
    assert stream() is None


def test_ctrl_c_and_another_thread_both_end_a_wait():
    stream = barren()
    threading.Timer(0.05, stream.close).start()
    assert list(stream) == []
    stream = barren()
    with pytest.raises(KeyboardInterrupt):
        threading.Timer(0.05, signal.raise_signal, [signal.SIGINT]).start()
        list(stream)
    assert repr(stream) == "<CliqueStream: closed>"


def test_progress_is_reported_and_may_stop_the_search():
    def watch(report):
        if report.phase == "search":
            raise InterruptedError(report.total)

    with pytest.raises(InterruptedError, match="400"):
        list(barren(progress=watch))


def test_threads_that_share_a_stream_get_each_clique_once():
    stream, parts = maximal_cliques(MEDIUM), [[], [], []]
    threads = [threading.Thread(target=part.extend, args=[stream]) for part in parts]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert canonical(clique for part in parts for clique in part) == canonical(maximal_cliques(MEDIUM))


@linux_only
def test_memory_stays_flat_behind_a_slow_consumer():
    script = """
        def resident():
            return int(open("/proc/self/statm").read().split()[1]) * os.sysconf("SC_PAGE_SIZE")
        before = resident()
        stream = lazymc.maximal_cliques(endless, threads=2)
        next(stream)
        time.sleep(0.5)
        print(resident() - before)
    """
    assert int(run_python(script)) < 30e6


def test_the_interpreter_exits_with_streams_open():
    script = """
        held = lazymc.maximal_cliques(endless)
        next(held)
        def drain():
            for _ in lazymc.maximal_cliques(endless).batches():
                pass
        threading.Thread(target=drain, daemon=True).start()
        time.sleep(0.05)
    """
    assert run_python(script) == ""


@linux_only
def test_a_forked_child_leaves_the_parents_stream_alone():
    script = """
        import warnings
        warnings.simplefilter("ignore")
        stream = lazymc.maximal_cliques(endless, threads=2)
        next(stream)
        if os.fork() == 0:
            try:
                list(stream)
            except RuntimeError as error:
                del stream
                print(error, len(list(lazymc.maximal_cliques(endless, limit=5, threads=2))), flush=True)
            os._exit(0)
        os.wait()
        print(len(next(stream)))
    """
    assert run_python(script) == "a stream that has started cannot cross a fork 5\n30\n"
