"""General integer-programming solvers on the clique model: one 0/1 variable a vertex, and one row for each
independent set of a greedy cover of the non-edges. Building the model is not on the clock."""

import functools
import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from bench.cases import Program
from bench.inputs import Array, adjacency, own_weights
from bench.instances import Instance
from bench.programs import calls
from bench.timing import Finding, Outcome


class Model(NamedTuple):
    rows: list[list[int]]
    weights: Array


class Solution(NamedTuple):
    chosen: Array
    bound: float
    proved: bool


def _members(bits: int) -> Iterator[int]:
    while bits:
        yield (vertex := bits.bit_length() - 1)
        bits ^= 1 << vertex


def _grown(members: list[int], conflicts: list[int]) -> list[int]:
    """Adds the vertices with most conflicts among those that fit, and ranks them anew when half are gone."""
    free = conflicts[members[0]] & conflicts[members[1]]
    while count := free.bit_count():
        for _, vertex in sorted((-(conflicts[v] & free).bit_count(), v) for v in _members(free)):
            if free >> vertex & 1 and 2 * free.bit_count() > count:
                members.append(vertex)
                free &= conflicts[vertex]
    return members


@functools.lru_cache(maxsize=1)
def model_of(instance: Instance) -> Model:
    graph = instance.load()
    offsets, neighbours = adjacency(graph)
    conflicts = []
    for vertex, row in enumerate(np.split(neighbours, offsets[1:-1])):
        others = np.ones(graph.num_vertices, bool)
        others[row] = others[vertex] = False
        conflicts.append(int.from_bytes(np.packbits(others, bitorder="little").tobytes(), "little"))
    uncovered, rows = conflicts.copy(), []
    for vertex in range(graph.num_vertices):
        while uncovered[vertex]:
            rows.append(_grown([vertex, next(_members(uncovered[vertex]))], conflicts))
            outside = ~sum(1 << member for member in rows[-1])
            for member in rows[-1]:
                uncovered[member] &= outside
    return Model(rows, own_weights(graph))


def _highs(model: Model, limit: float) -> Callable[[], Solution]:
    from scipy.optimize import milp
    from scipy.sparse import csr_matrix

    starts, size = np.cumsum([0, *map(len, model.rows)]), len(model.weights)
    members = [vertex for row in model.rows for vertex in row]
    rows = csr_matrix((np.ones(len(members)), members, starts), (len(model.rows), size))
    options = {"mip_rel_gap": 0, "time_limit": limit}

    def solve() -> Solution:
        found = milp(-model.weights, integrality=1, bounds=(0, 1), constraints=(rows, 0, 1), options=options)
        if found.x is None:
            return Solution(np.zeros(size, bool), math.inf, False)
        return Solution(found.x > 0.5, -found.mip_dual_bound, found.status == 0)

    return solve


def _cp_sat(model: Model, limit: float) -> Callable[[], Solution]:
    from ortools.sat.python import cp_model

    problem, solver = cp_model.CpModel(), cp_model.CpSolver()
    taken = [problem.new_bool_var("") for _ in model.weights]
    for row in model.rows:
        problem.add_at_most_one(taken[vertex] for vertex in row)
    problem.maximize(cp_model.LinearExpr.weighted_sum(taken, model.weights.tolist()))
    solver.parameters.num_workers = 1
    solver.parameters.max_time_in_seconds = limit

    def solve() -> Solution:
        status = solver.solve(problem)
        if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            return Solution(np.zeros(len(taken), bool), math.inf, False)
        chosen = np.array([solver.boolean_value(variable) for variable in taken])
        return Solution(chosen, solver.best_objective_bound, status == cp_model.OPTIMAL)

    return solve


SOLVERS = {"HiGHS": (_highs, "scipy.optimize"), "CP-SAT": (_cp_sat, "ortools")}


def solver(name: str, instance: Instance, limit: float = math.inf) -> Program:
    """With a limit it has no answer, only a clique's weight and a bound among its counters."""
    build, library = SOLVERS[name]

    def judge(found: Solution) -> Finding:
        model = model_of(instance)
        if any(found.chosen[row].sum() > 1 for row in model.rows) or not (found.proved or limit < math.inf):
            raise ValueError(f"{name} proved no clique")
        weight = sum(model.weights[found.chosen].tolist())
        bound = math.floor(found.bound + 1e-6) if math.isfinite(found.bound) else None
        facts: dict[str, Any] = {"weight": weight, "bound": weight if found.proved else bound}
        return str(weight) if limit == math.inf else None, facts

    def build_model(_: object) -> Callable[[], Solution]:
        return build(model_of(instance), limit)

    program = calls.call(name, instance, lambda solve: solve(), judge, convert=build_model, library=library)

    def run(cap: float) -> Outcome:
        model_of(instance)  # before the fork, so that all runs share it
        return program.run(cap)

    return replace(program, run=run)
