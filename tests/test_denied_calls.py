"""Searches in a process that may not make some system calls, as in a hardened systemd service."""

import errno
import platform
import sys
import textwrap

import pytest

from tests.test_threads import python

NUMBERS = {
    "x86_64": {"sched_setaffinity": 203, "sched_getaffinity": 204, "prctl": 157},
    "aarch64": {"sched_setaffinity": 122, "sched_getaffinity": 123, "prctl": 167},
}.get(platform.machine())
pytestmark = pytest.mark.skipif(
    sys.platform != "linux" or NUMBERS is None or sys.maxsize < 2**32,
    reason="needs seccomp, and this machine's numbers for system calls",
)

# What a seccomp filter can answer. To kill is systemd's default.
KILL = 0x8000_0000
REFUSE = 0x0005_0000 | errno.EPERM
# This answer to PR_GET_SECCOMP hides the filter, so that the denial looks like a security module's.
NO_SECCOMP = 0x0005_0000 | errno.EINVAL

INSTALL_FILTER = """
import ctypes, os, struct, lazymc, numpy
LOAD_NUMBER, SKIP_UNLESS_EQUAL, RETURN, ALLOW = 0x20, 0x15, 0x06, 0x7FFF_0000
PR_SET_SECCOMP, PR_SET_NO_NEW_PRIVS, FILTER_MODE = 22, 38, 2
steps = [(LOAD_NUMBER, 0, 0, 0)]
for number, answer in {answers}.items():
    steps += [(SKIP_UNLESS_EQUAL, 0, 1, number), (RETURN, 0, 0, answer)]
steps.append((RETURN, 0, 0, ALLOW))
code = ctypes.create_string_buffer(b"".join(struct.pack("HBBI", *step) for step in steps))
program = struct.pack("HP", len(steps), ctypes.addressof(code))
prctl, word = ctypes.CDLL(None).prctl, ctypes.c_ulong
if not {as_root_service}:
    prctl(PR_SET_NO_NEW_PRIVS, *map(word, (1, 0, 0, 0)))
if prctl(PR_SET_SECCOMP, word(FILTER_MODE), program):
    print("unfiltered")
    raise SystemExit
"""


def filtered(script, as_root_service=False, **answers):
    """What the script prints, in a new interpreter whose system calls of these names get these answers."""
    by_number = {NUMBERS[name]: answer for name, answer in answers.items()}
    install = INSTALL_FILTER.format(answers=by_number, as_root_service=as_root_service)
    variables = {"INVOCATION_ID": "1"} if as_root_service else {}
    printed = python(install + textwrap.dedent(script), **variables)
    if printed == ["unfiltered"]:
        pytest.skip("this process lacks the right to install such a seccomp filter")
    return printed


@pytest.mark.parametrize(
    "answers",
    [
        pytest.param({"sched_setaffinity": KILL}, id="killed"),
        pytest.param(
            {"sched_setaffinity": KILL, "as_root_service": True}, id="killed in a service of root's"
        ),
        pytest.param({"sched_setaffinity": REFUSE}, id="refused"),
        pytest.param(
            {"sched_setaffinity": REFUSE, "prctl": NO_SECCOMP}, id="refused with no filter in sight"
        ),
        pytest.param({"sched_setaffinity": KILL, "prctl": REFUSE}, id="killed, and prctl refused"),
        pytest.param({"sched_getaffinity": REFUSE, "prctl": NO_SECCOMP}, id="unreadable"),
    ],
)
def test_helpers_start_where_affinity_is_denied(answers):
    script = """
    graph = lazymc.generate.gnp(1000, 0.9, seed=1)
    before = set(os.listdir("/proc/self/task"))
    def watch(report):
        if len(set(os.listdir("/proc/self/task")) - before) >= 3:
            raise KeyboardInterrupt
    try:
        lazymc.max_clique(graph, threads=3, time_limit=20, progress=watch)
    except KeyboardInterrupt:
        print("joined")
    """
    assert filtered(script, **answers) == ["joined"]


def test_a_stack_of_unknown_size_is_not_searched_on():
    # glibc tells the extent of a stack only if it can also read the thread's affinity.
    script = """
    import threading
    pair = numpy.arange(190) // 2
    graph = lazymc.Graph.from_edges(numpy.argwhere(pair[:, None] > pair), num_vertices=1500)
    def search():
        print(lazymc.max_clique(graph, algorithm="mcsa").size, max(lazymc.clique_counts(graph)))
    search()  # imports need more stack than the thread has
    threading.stack_size(max(32 << 10, os.sysconf("SC_THREAD_STACK_MIN")))
    thread = threading.Thread(target=search)
    thread.start()
    thread.join()
    """
    assert filtered(script, sched_getaffinity=REFUSE) == ["95"] * 4
