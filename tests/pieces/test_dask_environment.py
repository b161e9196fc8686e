"""Dask leaves OMP_NUM_THREADS=1 in a process that starts workers. It must limit only those workers."""

import os
import subprocess
import sys

import pytest

pytest.importorskip("distributed")

SCRIPT = """
import os
{before}
from distributed import Client

def threads():
    import lazymc
    return lazymc.max_clique([(1, 2)]).stats.threads

loopback = dict(host="127.0.0.1", dashboard_address="127.0.0.1:0", worker_dashboard_address="127.0.0.1:0")
with Client(n_workers=1, **loopback) as client:
    print(threads(), client.submit(threads).result())
print(threads())
assert os.environ["OMP_NUM_THREADS"] == "1"
os.environ["OMP_NUM_THREADS"] = "2"
print(threads())
del os.environ["OMP_NUM_THREADS"]
os.environ["OMP_NUM_THREADS"] = "1"
print(threads())
"""


def printed(script, **variables):
    unset = ("_NUM_THREADS", "MALLOC_TRIM_THRESHOLD_", "PYTHONHASHSEED")
    environment = {name: value for name, value in os.environ.items() if not name.endswith(unset)}
    done = subprocess.run(
        [sys.executable, "-c", script],
        env=environment | variables,
        capture_output=True,
        text=True,
        timeout=300,
    )
    assert done.returncode == 0, done.stderr
    return [int(word) for word in done.stdout.split()]


@pytest.fixture(scope="module")
def cpus():
    (count,) = printed("import lazymc; print(lazymc.max_clique([(1, 2)]).stats.threads)")
    if count == 1:
        pytest.skip("needs two CPUs")
    return count


@pytest.mark.parametrize("before", ["", "import lazymc"])
def test_the_parent_keeps_its_threads_and_a_worker_has_one(before, cpus):
    assert printed(SCRIPT.format(before=before)) == [cpus, 1, cpus, 2, 1]


def test_a_limit_that_was_set_in_python_is_obeyed(cpus):
    assert printed(SCRIPT.format(before="os.environ['OMP_NUM_THREADS'] = '1'")) == [1, 1, 1, 2, 1]


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux tells what a process inherited")
def test_an_inherited_limit_is_obeyed_even_if_it_looks_like_dasks(cpus):
    variables = {"MALLOC_TRIM_THRESHOLD_": "65536", "OMP_NUM_THREADS": "1"}
    assert printed(SCRIPT.format(before=""), **variables) == [1, 1, 1, 2, 1]
