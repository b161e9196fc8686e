"""Our threads are guests in someone else's process: they keep to its limits, and leave its settings alone."""

import os
import subprocess
import sys
import textwrap
import threading

import lazymc
import numpy as np
import pytest
from lazymc import Graph, generate, max_clique
from lazymc._data.rows import Rows
from lazymc.graph import assemble

from tests.support import complete, multipartite

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="uses Linux's limits and /proc")
COUNTS = ("LAZYMC_NUM_THREADS", "OMP_NUM_THREADS")


def python(script, shell="", **variables):
    """What the script prints, in a new interpreter that a shell starts after running `shell`."""
    done = subprocess.run(
        ["sh", "-c", f'{shell}\nexec "$@"', "sh", sys.executable, "-c", textwrap.dedent(script)],
        env={name: value for name, value in os.environ.items() if name not in COUNTS} | variables,
        capture_output=True,
        text=True,
        timeout=300,
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.split()


@pytest.fixture
def allowed(monkeypatch):
    """The threads that a call may use under these variables."""

    def count(threads=None, **variables):
        for name in COUNTS:
            monkeypatch.delenv(name, raising=False)
        for name, value in variables.items():
            monkeypatch.setenv(name, value)
        return max_clique(complete(3), threads=threads).stats.threads

    return count


@pytest.mark.skipif(sys.platform == "win32", reason="a library there may copy the environment")
def test_the_count_is_the_argument_else_our_variable_else_the_least_limit(allowed):
    cpus = allowed()
    assert 1 <= cpus <= os.cpu_count()
    assert allowed(OMP_NUM_THREADS="1") == allowed(OMP_NUM_THREADS=" 1,4") == 1
    for ignored in ("100000", "", "0", "-1", "many"):
        assert allowed(OMP_NUM_THREADS=ignored) == cpus
    assert allowed(OMP_NUM_THREADS="1", LAZYMC_NUM_THREADS="5") == 5
    assert allowed(3, OMP_NUM_THREADS="1", LAZYMC_NUM_THREADS="1") == 3
    for refused in ("0", "-2", "two", "1.5"):
        with pytest.raises(ValueError, match="LAZYMC_NUM_THREADS"):
            allowed(LAZYMC_NUM_THREADS=refused)


@linux_only
def test_affinity_is_obeyed_and_left_alone():
    script = """
    import os
    before = os.sched_getaffinity(0)
    import lazymc
    graph = lazymc.generate.gnp(150, 0.8, seed=1)
    print(lazymc.max_clique(graph).stats.threads, os.sched_getaffinity(0) == before)
    os.sched_setaffinity(0, [min(before)])
    print(lazymc.max_clique(graph).stats.threads)
    """
    bound = python(script, OMP_PROC_BIND="true", OMP_PLACES="cores")
    assert bound == python(script) and bound[1:] == ["True", "1"]


@linux_only
def test_helpers_join_a_long_search():
    script = """
    import os, lazymc
    graph, seen = lazymc.generate.gnp(1000, 0.9, seed=1), set()
    before = set(os.listdir("/proc/self/task"))
    def watch(report):
        seen.add(len(set(os.listdir("/proc/self/task")) - before))
        if max(seen) >= 3:
            raise KeyboardInterrupt
    try:
        lazymc.max_clique(graph, threads=3, time_limit=30, progress=watch)
    except KeyboardInterrupt:
        print(max(seen))
    """
    assert python(script) == ["3"]


@linux_only
def test_every_call_puts_its_threads_to_work():
    script = """
    import os, lazymc
    graph = lazymc.generate.gnp(1000, 0.9, seed=1)
    def has_worked(task):
        try:
            with open(f"/proc/self/task/{task}/stat") as stat:
                return int(stat.read().rpartition(")")[2].split()[11]) >= 3  # clock ticks in user mode
        except OSError:
            return False
    def watch(report):
        if sum(map(has_worked, set(os.listdir("/proc/self/task")) - before)) >= 2:
            raise KeyboardInterrupt
    for call in range(16):
        before = set(os.listdir("/proc/self/task"))
        try:
            lazymc.max_clique(graph, algorithm="mcsa", threads=2, time_limit=20, progress=watch)
            break
        except KeyboardInterrupt:
            print("shared")
    """
    assert python(script) == ["shared"] * 16


@linux_only
@pytest.mark.parametrize("stack", ["$(ulimit -Hs)", "256"])
def test_a_deep_search_does_not_depend_on_the_system_s_stack_size(stack):
    script = """
    import lazymc, numpy as np
    pair = np.arange(2400) // 2
    graph = lazymc.Graph.from_adjacency(pair[:, None] != pair)
    print(len(next(lazymc.k_cliques(graph, 1200))), len(next(lazymc.maximal_cliques(graph))))
    print(lazymc.max_clique(graph, algorithm="mcsa").size)
    """
    assert python(script, f"ulimit -s {stack}", OPENBLAS_NUM_THREADS="1") == ["1200"] * 3


@pytest.mark.slow
def test_the_first_of_the_deepest_cliques():
    assert len(next(lazymc.k_cliques(multipartite(2, 3500), 3500))) == 3500


def test_a_caller_with_a_tiny_stack_is_not_overrun():
    # Small and sparse enough to be tried on the calling thread.
    pair = np.arange(190) // 2
    graph = Graph.from_edges(np.argwhere(pair[:, None] > pair), num_vertices=1500)
    sizes = []

    def search():
        sizes.extend(max_clique(graph, algorithm=name).size for name in ("lazymc", "mcsa"))
        sizes.append(max(lazymc.clique_counts(graph)))

    before = threading.stack_size(128 << 10)
    try:
        thread = threading.Thread(target=search)
        thread.start()
        thread.join()
    finally:
        threading.stack_size(before)
    assert sizes == [95] * 3


@linux_only
def test_near_an_address_space_limit_a_call_answers_or_raises_memory_error():
    script = """
    import os, resource, lazymc
    graph = lazymc.generate.gnp(170, 0.8, seed=1)
    calls = [lazymc.max_clique, lazymc.k_cliques]
    for spare in (0, 1, 3, 6, 12, 20, 40, 400):
        if os.fork() == 0:
            used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
            resource.setrlimit(resource.RLIMIT_AS, (used + (spare << 20),) * 2)
            try:
                found = calls[0](graph, threads=16).size, len(next(calls[1](graph, 5, threads=16)))
            except MemoryError:
                found = "refused",
            os.write(1, f"{found[0]} ".encode())
            os._exit(0)
        assert os.wait()[1] == 0, spare
    """
    size = str(max_clique(generate.gnp(170, 0.8, seed=1)).size)
    outcomes = python(script, OPENBLAS_NUM_THREADS="1")
    assert len(outcomes) == 8 and set(outcomes) <= {size, "refused"} and outcomes[-1] == size


@pytest.mark.parametrize(
    "algorithm", ["pattabiraman", pytest.param("carraghan-pardalos", marks=pytest.mark.slow)]
)
@pytest.mark.parametrize("hub", [0, pytest.param(2**24, marks=pytest.mark.slow)])
def test_a_row_of_2_to_the_24_neighbours_is_not_cut_short(algorithm, hub):
    leaves = 2**24
    offsets = np.arange(leaves + 2, dtype=np.uint64)
    offsets[hub + 1 :] += np.uint64(leaves - 1)
    neighbours = np.full(2 * leaves, hub, np.uint32)
    neighbours[hub : hub + leaves] = np.arange(leaves) + (hub == 0)
    result = max_clique(assemble(Rows(offsets, neighbours)), algorithm=algorithm)
    assert (result.size, result.optimal) == (2, True)
