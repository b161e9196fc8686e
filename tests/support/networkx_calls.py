"""A pytest plugin for NetworkX's own tests, which prints the backend functions that they called."""

import functools

from lazymc._frontends import networkx as _networkx
from lazymc_networkx import FUNCTIONS

called = set()


def _recorded(function):
    @functools.wraps(function)
    def record(*arguments, **options):
        called.add(function.__name__)
        return function(*arguments, **options)

    return record


def pytest_configure():
    for name in FUNCTIONS:
        setattr(_networkx, name, _recorded(getattr(_networkx, name)))


def pytest_terminal_summary(terminalreporter):
    terminalreporter.write_line(f"lazymc served: {sorted(called)}")
