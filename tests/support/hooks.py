"""Two ways into the search for tests: to force one method, and to give the checked build an optimum."""

from collections import namedtuple
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np
import pytest
from lazymc import Graph
from lazymc._native import core
from lazymc._native.requests import Computation

from .requests import answer

# cpp/include/lazymc/check/forced_method.hpp describes these.
ANALYSIS_METHODS = ("analysis", "sparse", "linear", "clusters", "classes", "kernel", "walk", "ceilings")
CLIQUE_METHODS = ("plain", "few colours", "orbits", "shortcut", *ANALYSIS_METHODS)
INDEPENDENT_METHODS = ("branching", "blow-up", "complement", "transversal", "sparse walk")

needs_checked_build = pytest.mark.skipif(not core.IS_CHECKED, reason="needs the checked build")


@dataclass(frozen=True)
class ForceMethod(Computation, answer=namedtuple("Before", "method")):
    method: str


@contextmanager
def forced(method):
    """Every search of this process runs the method at once, whatever the size of its graph."""
    empty = Graph.from_edges([])
    before = answer(empty, ForceMethod(method)).method
    try:
        yield
    finally:
        answer(empty, ForceMethod(before))


@contextmanager
def tripwire(optimum=(), size=None):
    """On the checked build, a maximum search raises RuntimeError at the first rule that cuts off a solution.

    `optimum` holds places in the graph that is searched, which has `size` vertices. An executor's part of
    that graph, like a search that is given no optimum, is checked only where brute force can do it.
    """

    class ArmedEngine(core.Engine):
        def __init__(self, rows, request):
            super().__init__(rows, request)
            weights = getattr(request, "weights", ())
            weights = weights if len(weights) else np.ones(rows.size, np.int64)
            known = [vertex for vertex in optimum if size in (None, rows.size) and weights[vertex] > 0]
            self.set_tripwire(np.array(known, np.uint32), sum(weights[known].tolist()))

    with pytest.MonkeyPatch.context() as patch:
        if core.IS_CHECKED:
            patch.setattr(core, "Engine", ArmedEngine)
        yield
