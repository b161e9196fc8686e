import random
from collections import Counter
from functools import cache
from itertools import combinations

import networkx
import numpy as np
import pytest
from lazymc import Graph, count_maximal_cliques, maximal_cliques, read
from lazymc._native import core
from lazymc.graph import rows_of
from lazymc.maximal import _ALGORITHMS, MaximalCliques

from tests.support import (
    adjacency,
    answers,
    assert_clique,
    complete,
    multipartite,
    path_with_clique,
    random_graph,
    random_graphs,
    shared_graph,
    to_igraph,
    to_networkx,
)
from tests.support.requests import answer, question_of

every_algorithm = pytest.mark.parametrize("algorithm", _ALGORITHMS)


def canonical(cliques):
    return sorted(map(sorted, cliques))


def by_size(cliques):
    return Counter(map(len, cliques))


def nearly_complete(n, missing, seed, *, fringe=0, padding=0):
    """A clique less a few edges, with vertices joined to parts of it, and isolated ones for sparseness."""
    chance = random.Random(seed)
    edges = list(combinations(range(n), 2))
    edges = chance.sample(edges, len(edges) - missing)
    for vertex in range(n, n + fringe):
        edges += [(vertex, other) for other in chance.sample(range(n), chance.choice([3, n // 2, n - 3]))]
    return Graph.from_edges(np.array(edges), num_vertices=n + fringe + padding)


@cache
def shaped_graphs():
    """Graphs for each way of building a matrix and each width, with their maximal cliques."""
    graphs = [
        random_graph(70, 0.45, 1),
        random_graph(200, 0.12, 2),
        random_graph(700, 0.02, 3),
        nearly_complete(40, 14, 4, fringe=6),
        *(nearly_complete(n, 5, n, fringe=5) for n in (64, 65, 66, 130, 270, 530)),
        *(nearly_complete(n, 5, n, fringe=5, padding=900) for n in (64, 65, 66, 140)),
    ]
    return [(graph, canonical(to_igraph(graph).maximal_cliques())) for graph in graphs]


@every_algorithm
def test_every_filter_gives_the_cliques_of_networkx(algorithm):
    chance = random.Random(0)
    for graph in random_graphs(30, 26):
        cliques = canonical(networkx.find_cliques(to_networkx(graph)))
        assert canonical(maximal_cliques(graph, algorithm=algorithm)) == cliques
        assert count_maximal_cliques(graph, algorithm=algorithm) == by_size(cliques)
        for clique in chance.sample(cliques, min(4, len(cliques))):
            sizes = {"min_size": len(clique) + chance.choice([-1, 0, 0, 1])}
            sizes["max_size"] = max(sizes["min_size"] + chance.choice([0, 1, 99]), 1)
            wanted = [c for c in cliques if sizes["min_size"] <= len(c) <= sizes["max_size"]]
            assert count_maximal_cliques(graph, algorithm=algorithm, **sizes) == by_size(wanted)
            fixed = set(chance.sample(clique, min(chance.choice([0, 1, 2, 99]), len(clique))))
            found = maximal_cliques(graph, containing=fixed, algorithm=algorithm, **sizes)
            assert canonical(found) == [c for c in wanted if fixed.issubset(c)]


@every_algorithm
@pytest.mark.parametrize("threads", [1, 3])
def test_every_width_of_matrix_gives_the_cliques_of_igraph(algorithm, threads):
    for graph, cliques in shaped_graphs():
        assert canonical(maximal_cliques(graph, algorithm=algorithm, threads=threads)) == cliques
        assert count_maximal_cliques(graph, algorithm=algorithm, threads=threads) == by_size(cliques)


def test_size_bounds_lose_no_clique_at_any_size():
    graphs = [nearly_complete(45, 26, seed, fringe=seed) for seed in range(6)]
    for graph in [*graphs, multipartite(2, 40), nearly_complete(140, 12, 0, fringe=5)]:
        for size, count in count_maximal_cliques(graph).items():
            assert count_maximal_cliques(graph, min_size=size, max_size=size) == {size: count}


def test_counts_by_independent_parts_agree_with_plain_search():
    for seed in range(25):
        graph = nearly_complete(30 + seed, 22, seed, fringe=seed % 5)
        assert count_maximal_cliques(graph) == count_maximal_cliques(graph, algorithm="tomita")


def published_steps(graph, algorithm):
    """The recursive calls of the paper's Algorithm 4, written with sets."""
    neighbours, order = adjacency(graph), []
    left = set(neighbours)
    while left:
        order.append(max(sorted(left), key=lambda vertex: len(neighbours[vertex] & left)))
        left.remove(order[-1])

    def search(candidates, excluded):
        if not candidates:
            return 1
        choices = sorted(
            candidates | excluded if algorithm == "tomita" else excluded or candidates, key=order.index
        )
        informed = algorithm == "tomita" or (excluded and algorithm != "greedybb")
        pivot = (
            max(choices, key=lambda vertex: len(neighbours[vertex] & candidates)) if informed else choices[0]
        )
        steps = 1
        for vertex in sorted(candidates - neighbours[pivot], key=order.index):
            steps += search(candidates & neighbours[vertex], excluded & neighbours[vertex])
            candidates, excluded = candidates - {vertex}, excluded | {vertex}
        return steps

    return search(set(order), set())


@pytest.mark.parametrize("algorithm", _ALGORITHMS[1:])
def test_reference_algorithms_take_the_published_steps(algorithm):
    for graph in [random_graph(30, 0.6, 0), random_graph(80, 0.3, 1), random_graph(140, 0.1, 2)]:
        assert answer(graph, MaximalCliques(algorithm=algorithm), threads=1).steps == published_steps(
            graph, algorithm
        )


def rearranged(graph, order, work, generator):
    """The same work, all as pieces, under a random order."""
    ranks = np.argsort(order)
    pieces = list(work[1])
    for root in (root for begin, end in work[0] for root in range(begin, end)):
        neighbours = ranks[rows_of(graph).row(order[root])]
        pieces.append(([root], neighbours[neighbours > root]))
    moved = generator.permutation(len(order)).astype(np.uint32)
    return order[np.argsort(moved)], ([], [(moved[chosen], moved[rest]) for chosen, rest in pieces])


@pytest.mark.parametrize("threads", [0, 3])
@pytest.mark.parametrize(
    ("graph", "algorithms"),
    [
        (random_graph(130, 0.6, 0), _ALGORITHMS),
        (nearly_complete(90, 62, 1, fringe=4), ["auto"]),
        (nearly_complete(80, 75, 2, fringe=4, padding=900), ["auto"]),
    ],
)
def test_stopping_anywhere_and_rearranging_the_order_keeps_counts_exact(graph, algorithms, threads):
    generator = np.random.default_rng(0)
    order = generator.permutation(graph.num_vertices).astype(np.uint32)
    work, counts, slices = ([(0, len(order))], []), Counter(), 0
    while work != ([], []):
        question = question_of(graph, MaximalCliques(algorithm=algorithms[slices % len(algorithms)]))
        engine = question.engine()
        assert engine.adopt(core.Run(0, 60, None), order)
        for _ in range(3):
            run = core.Run(threads, 60, None, eager=True)
            run.limit_work(int(1e4 * 1.3**slices))
            work = engine.search(run, work)
        counts.update(question.tally(engine).nonzero())
        slices += 1
        if slices % 4 == 0:
            order, work = rearranged(graph, order, work, generator)
    assert slices > 1
    assert counts == count_maximal_cliques(graph, threads=1)


@pytest.mark.parametrize(
    "row",
    [
        pytest.param(row, marks=[pytest.mark.slow] * (row.value > 6e5 or "dblp" in row.file))
        for row in answers("maximal_cliques")
    ],
    ids=str,
)
def test_known_counts(row):
    graph = read(row.path)
    assert sum(count_maximal_cliques(graph).values()) == row.value
    assert sum(map(len, maximal_cliques(graph).batches())) == row.value


@pytest.mark.slow
def test_hundreds_of_millions_are_counted():
    graph = read(shared_graph("sparse/facebook_combined.txt.gz"))
    assert sum(count_maximal_cliques(graph).values()) == 869_325_383


@every_algorithm
def test_small_cases_that_break_other_tools(algorithm):
    def listed(graph, **options):
        return canonical(maximal_cliques(graph, algorithm=algorithm, **options))

    triangle = [(0, 1), (1, 2), (0, 2)]
    assert listed(Graph.from_edges([*triangle, (0, 0)])) == [[0, 1, 2]]
    assert listed(Graph.from_edges(2 * [*triangle, *(edge[::-1] for edge in triangle)])) == [[0, 1, 2]]
    assert listed(Graph.from_edges([]), min_size=0) == []
    assert count_maximal_cliques(Graph.from_edges([]), algorithm=algorithm) == {}
    assert listed(Graph.from_edges([], num_vertices=3)) == [[0], [1], [2]]
    assert listed(complete(7), min_size=6) == [list(range(7))]
    assert listed(complete(5), threads=64) == [list(range(5))]
    assert listed(complete(5), min_size=10**30) == []
    assert listed(complete(5), containing=range(5)) == [list(range(5))]
    assert listed(complete(5), containing=range(3), max_size=2) == []


@every_algorithm
def test_filters_prune_where_there_are_too_many_cliques_to_visit(algorithm):
    graph = Graph.from_edges([*multipartite(3, 30).edges(), (90, 91), (91, 92), (90, 92)])
    options = {"algorithm": algorithm, "time_limit": 20}
    assert len(set(map(frozenset, maximal_cliques(graph, min_size=30, limit=10, **options)))) == 10
    assert canonical(maximal_cliques(graph, containing=[91], **options)) == [[90, 91, 92]]
    assert canonical(maximal_cliques(graph, max_size=29, **options)) == [[90, 91, 92]]
    assert list(maximal_cliques(graph, min_size=31, **options)) == []


@every_algorithm
def test_the_first_clique_of_a_hard_graph_comes_at_once(algorithm):
    graph = random_graph(1000, 0.9, 0)
    clique = next(maximal_cliques(graph, algorithm=algorithm, time_limit=20))
    assert_clique(graph, clique)
    assert len(rows_of(graph).common_neighbours(clique)) == 0


def test_large_cliques_and_long_paths():
    graph = complete(3000)
    for algorithm in ("auto", "greedybb"):
        assert [len(clique) for clique in maximal_cliques(graph, algorithm=algorithm)] == [3000]
    assert count_maximal_cliques(path_with_clique(50_000, 32)) == {2: 50_000, 32: 1}
    assert count_maximal_cliques(multipartite(3, 30), time_limit=60) == {30: 3**30}


def test_a_reference_algorithm_refuses_a_matrix_that_cannot_fit():
    graph = Graph.from_edges([(0, 1)], num_vertices=8_000_000)
    with pytest.raises(MemoryError, match="bit matrix of 8000000 vertices"):
        count_maximal_cliques(graph, algorithm="greedybb")
    with pytest.raises(MemoryError, match="bit matrix of 8000000 vertices"):
        next(maximal_cliques(graph, algorithm="tomita"))


@every_algorithm
def test_a_count_raises_at_the_time_limit(algorithm):
    with pytest.raises(TimeoutError):
        count_maximal_cliques(random_graph(300, 0.9, 0), algorithm=algorithm, time_limit=0.02)


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"algorithm": "fast"}, ValueError, "algorithm must be one of"),
        ({"min_size": -1}, ValueError, "min_size"),
        ({"min_size": 2.5}, TypeError, "min_size"),
        ({"min_size": 3, "max_size": 2}, ValueError, "less than min_size"),
        ({"limit": -1}, ValueError, "limit"),
        ({"containing": [0, 1]}, ValueError, "not adjacent"),
        ({"containing": [99]}, ValueError, "no vertex 99"),
    ],
)
def test_bad_arguments_are_refused_at_the_call(options, error, message):
    with pytest.raises(error, match=message):
        maximal_cliques(multipartite(2, 2), **options)
