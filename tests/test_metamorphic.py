"""Changes that leave the answer known, put to every maximum question in every way that it can be run.

A seed decides the graph, the changes and the way. On the checked build the known optimum is a tripwire too.
"""

import itertools
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import lazymc
import numpy as np
import pytest
from lazymc import Config, Graph
from lazymc._data.limits import Limits

from tests.support import solved, to_igraph
from tests.support.hooks import CLIQUE_METHODS, INDEPENDENT_METHODS, forced, tripwire
from tests.support.slicing import interrupt_each_run, slice_by_work

GUARD_SECONDS = 120
MOST_FOR_ANY_METHOD = 50  # vertices; a method that is alone may take too long on more


def pick(random, choices):
    return choices[random.integers(len(choices))]


def symmetric_graph(random, is_weighted):
    """A circulant that is too large for brute force, so that the search cuts it along its orbits."""
    size = random.integers(65, 90)
    steps = np.abs(np.subtract.outer(np.arange(size), np.arange(size)))
    matrix = solved.symmetric((random.random(size) < 0.6)[np.minimum(steps, size - steps)])
    graph = to_igraph(Graph.from_adjacency(matrix))
    clique = max(graph.maximal_cliques(min=graph.clique_number(), max_results=1))
    return solved.Solved(matrix, np.full(size, 9 if is_weighted else 1), np.isin(range(size), clique))


def changed_graph(random, is_weighted):
    if random.random() < 0.08:
        return solved.shuffled(symmetric_graph(random, is_weighted), random)
    known = solved.small(random, is_weighted, 26)
    for _ in range(pick(random, [0, 0, 1, 1, 2, 3])):
        other = (
            known if len(known.best) < 27 and random.random() < 0.3 else solved.small(random, is_weighted, 26)
        )
        known = pick(random, [solved.joined, solved.joined, solved.side_by_side])(known, other)
    for _ in range(random.integers(4)):
        known = pick(random, [solved.with_twin, solved.with_twin, solved.thinned])(known, random)
    return solved.shuffled(known, random)


def scaled_weights(known, heaviest_sum, random):
    scale = pick(random, [1, 0.1, 0.9, "limit"])
    return solved.at_the_limit(known, heaviest_sum, random) if scale == "limit" else known.weights * scale


def run_in_some_way(ask, random, folder):
    """On one thread or several, through an executor, or as a chain of checkpoints. Also gives the stops."""
    way, stops = pick(random, ["alone", "threads", "eager threads", "executor", "chain", "chain"]), []
    ask = partial(ask, threads=1 if way == "alone" else int(random.integers(1, 5)), time_limit=GUARD_SECONDS)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Limits, "eager_if_told", way != "threads")
        if way == "executor":
            slice_by_work(patch, 100_000)
            with ThreadPoolExecutor(2) as executor:
                return ask(executor=executor), stops
        if way != "chain":
            return ask(), stops
        (path := folder / "checkpoint").unlink(missing_ok=True)
        with pytest.MonkeyPatch.context() as slices:
            interrupt_each_run(slices, pick(random, [50_000, 200_000, 1_000_000]))
            for _ in range(random.integers(1, 6)):
                try:
                    ask(checkpoint=path)
                except KeyboardInterrupt as interruption:
                    stops.append(interruption.partial_result)
        return ask(checkpoint=path), stops


def check(ask, known, weights, methods, random, folder, searched=None):
    """`searched` lists the vertices of the graph that the core gets, if those are not all."""
    part = known if searched is None else known.among(searched)
    is_small = len(part.best) <= MOST_FOR_ANY_METHOD
    method = pick(random, ["none", *methods] if is_small else ["none", "none", "analysis"])
    with forced(method), tripwire(np.flatnonzero(part.best), len(part.best)):
        result, stops = run_in_some_way(ask, random, folder)
    chosen, best = list(result.vertices), sum(weights[known.best].tolist())
    assert known.matrix[np.ix_(chosen, chosen)].sum() == len(chosen) * (len(chosen) - 1)
    assert (known.weights[chosen].sum(), result.optimal) == (known.value, True)
    slack = 1e-12 * best if weights.dtype.kind == "f" else 0
    assert abs(result.weight - best) <= slack
    assert all(stop.weight - slack <= best <= stop.upper_bound + slack for stop in stops)


def some_of_the_best(known, random):
    """For `containing`: none, or some vertices of the best clique; and their common neighbours."""
    fixed = random.permutation(np.flatnonzero(known.best))[: pick(random, [0, 0, 0, 1, 2])]
    return fixed.tolist(), np.flatnonzero(known.matrix[fixed].all(axis=0))


def largest_clique(random, folder):
    known = changed_graph(random, False)
    fixed, searched = some_of_the_best(known, random)
    tunings = [{}, {}, {"config": Config(dense_core=False)}, {"config": Config(density_threshold=0.5)}]
    if len(searched) <= MOST_FOR_ANY_METHOD:
        tunings += [{"config": Config.paper()}, {"algorithm": "mcsa"}]
    ask = partial(lazymc.max_clique, known.graph(), containing=fixed, **pick(random, tunings))
    check(ask, known, known.weights, CLIQUE_METHODS, random, folder, searched)


def heaviest_clique(random, folder):
    known = changed_graph(random, True)
    fixed, searched = some_of_the_best(known, random)
    weights = scaled_weights(known, (known.matrix @ known.weights + known.weights).max(), random)
    ask = partial(lazymc.max_weight_clique, known.graph(), weights, containing=fixed)
    check(ask, known, weights, CLIQUE_METHODS, random, folder, searched)


def largest_independent_set(random, folder):
    known = changed_graph(random, False)
    ask = partial(lazymc.max_independent_set, known.graph().complement())
    check(ask, known, known.weights, ("analysis", *INDEPENDENT_METHODS), random, folder)


def heaviest_independent_set(random, folder):
    known = changed_graph(random, True)
    weights = scaled_weights(known, known.weights.sum(), random)
    ask = partial(lazymc.max_weight_independent_set, known.graph().complement(), weights)
    check(ask, known, weights, ("analysis", *INDEPENDENT_METHODS), random, folder)


def sparse_graph(random, distance):
    """A tree, a ring or a mesh with some further edges, and the best clique of its power."""
    size, width = random.integers(8, 34), random.integers(2, 6)
    vertices, matrix = np.arange(size), random.random((size, size)) < pick(random, [0, 0.5, 1.5]) / size
    shape = pick(random, ["tree", "ring", "mesh"])
    matrix[vertices, random.integers(vertices + 1) if shape == "tree" else vertices - 1] = True
    if shape == "mesh":
        matrix[vertices[::width], vertices[::width] - 1] = False
        matrix[vertices[width:], vertices[:-width]] = True
    matrix = solved.symmetric(matrix | matrix.T)
    return solved.by_brute_force(solved.within(matrix, distance), np.ones(size, int))._replace(matrix=matrix)


def widest_clique(random, folder):
    distance = int(random.integers(1, 8))
    known = sparse_graph(random, distance)
    if random.random() < 0.4:
        known = solved.side_by_side(known, sparse_graph(random, distance))
    # A twin is within two steps of its vertex, so each twin of a member makes the best clique one larger.
    members = np.flatnonzero(known.best & known.matrix.any(axis=0))
    if distance > 1 and len(members):
        twins = random.choice(members, pick(random, [0, 0, 1, 2, 150]))
        known = known.among([*range(len(known.best)), *twins])
    known = solved.shuffled(known, random)
    tuning = pick(random, [{}, {}, {"algorithm": "mcsa"}, {"domination": False}])
    ask = partial(lazymc.max_distance_clique, known.graph(), distance, **tuning)
    power = known._replace(matrix=solved.within(known.matrix, distance))
    check(ask, power, known.weights, CLIQUE_METHODS, random, folder)


def ties_and_clique_numbers(random, _):
    known = changed_graph(random, False)
    graph, threads = known.graph(), int(random.integers(1, 4))
    with forced(pick(random, ["none", "analysis"])):
        ties = list(lazymc.all_max_cliques(graph, limit=200, threads=threads, time_limit=GUARD_SECONDS))
    assert all(len(tie) == known.value and lazymc.is_clique(graph, tie) for tie in ties)
    assert len(ties) == 200 or set(np.flatnonzero(known.best)) in map(set, ties)
    if len(known.best) <= MOST_FOR_ANY_METHOD:
        numbers = np.array(list(lazymc.clique_numbers(graph, threads=threads).values()))
        assert {numbers.max(), *numbers[known.best]} == {known.value}


QUESTIONS = [
    largest_clique,
    heaviest_clique,
    largest_independent_set,
    heaviest_independent_set,
    widest_clique,
    ties_and_clique_numbers,
]


def try_seeds(question, seeds, folder):
    for seed in seeds:
        try:
            question(np.random.default_rng([seed, QUESTIONS.index(question)]), folder)
        except Exception as error:
            error.add_note(f"The seed was {seed}.")
            raise


@pytest.mark.parametrize("question", QUESTIONS)
def test_the_known_answer_comes_out(question, tmp_path):
    try_seeds(question, range(150), tmp_path)


@pytest.mark.slow
@pytest.mark.parametrize(("block", "question"), list(itertools.product(range(1, 41), QUESTIONS)))
def test_the_known_answer_comes_out_of_many_more(block, question, tmp_path):
    try_seeds(question, range(1000 * block, 1000 * (block + 1)), tmp_path)
