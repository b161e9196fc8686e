"""The threads of this process, native ones included. Linux only."""

import os

from .waiting import wait_until


def thread_ids():
    return set(os.listdir("/proc/self/task"))


def assert_new_threads_end(before):
    """A call's threads end a moment after it has returned."""
    wait_until(lambda: not thread_ids() - before, 10)
