import random
from collections import Counter
from dataclasses import fields
from itertools import combinations, islice, product
from math import comb

import numpy as np
import pytest
from lazymc import Graph, clique_counts, count_k_cliques, k_clique_counts_by_vertex, k_cliques, read
from lazymc._native import core
from lazymc.kcliques import ALGORITHMS, KCliques

from tests.support import (
    all_cliques,
    answers,
    complete,
    multipartite,
    path_with_clique,
    random_graph,
    random_graphs,
    to_igraph,
)
from tests.support.requests import answer, question_of
from tests.support.slicing import interrupt_each_run


def _count_with(graph, k, algorithm, **switches):
    return sum(answer(graph, KCliques(k, k, algorithm, **switches)).by_size)


def matrix(graph):
    adjacent = np.zeros((graph.num_vertices,) * 2, bool)
    for u, v in graph.edges():
        adjacent[u, v] = adjacent[v, u] = True
    return adjacent


def combined(graphs, joined):
    """The graphs side by side, with all edges between them or none, and shuffled."""
    owner = np.repeat(np.arange(len(graphs)), [graph.num_vertices for graph in graphs])
    adjacent = (owner[:, None] != owner) & joined
    for index, graph in enumerate(graphs):
        adjacent[np.ix_(owner == index, owner == index)] = matrix(graph)
    order = np.random.default_rng(0).permutation(len(owner))
    return Graph.from_adjacency(adjacent[np.ix_(order, order)])


def igraph_counts(graph):
    return Counter(map(len, to_igraph(graph).cliques()))


def join_counts(parts):
    total = Counter({0: 1})
    for counts in parts:
        total, before = total.copy(), total
        for (size, count), (more, ways) in product(before.items(), counts.items()):
            total[size + more] += count * ways
    del total[0]
    return total


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_lists_and_counts_agree_with_brute_force(algorithm):
    for graph in random_graphs(60, 13):
        cliques = all_cliques(graph)
        for k in range(1, max(map(len, cliques), default=0) + 2):
            expected = Counter(clique for clique in cliques if len(clique) == k)
            assert Counter(map(frozenset, k_cliques(graph, k, algorithm=algorithm, threads=1))) == expected
            assert count_k_cliques(graph, k, algorithm=algorithm) == len(expected)


def test_counts_by_size_and_by_vertex_agree_with_brute_force():
    for graph in random_graphs(80, 14, seed=1):
        cliques = all_cliques(graph)
        sizes = Counter(map(len, cliques))
        assert clique_counts(graph) == sizes
        for k in range(1, len(sizes) + 2):
            assert clique_counts(graph, max_size=k) == {size: sizes[size] for size in sizes if size <= k}
            through = Counter(vertex for clique in cliques if len(clique) == k for vertex in clique)
            assert k_clique_counts_by_vertex(graph, k) == {v: through[v] for v in graph.labels}


@pytest.mark.parametrize(("n", "p"), [(24, 0.75), (42, 0.65), (70, 0.45), (130, 0.25)])
def test_larger_graphs_agree_with_igraph(n, p):
    graph = random_graph(n, p, n)
    cliques = to_igraph(graph).cliques()
    sizes = Counter(map(len, cliques))
    assert clique_counts(graph) == sizes
    for k, algorithm in product(range(1, len(sizes) + 2), ALGORITHMS):
        assert count_k_cliques(graph, k, algorithm=algorithm) == sizes[k]
    for k in (4, len(sizes) - 1, len(sizes)):
        expected = sorted(sorted(clique) for clique in cliques if len(clique) == k)
        for algorithm in ALGORITHMS:
            assert sorted(map(sorted, k_cliques(graph, k, algorithm=algorithm, threads=3))) == expected
        assert +Counter(k_clique_counts_by_vertex(graph, k)) == Counter(np.ravel(expected).tolist())


@pytest.mark.parametrize(
    ("n", "p"),
    [(40, 0.3), (100, 0.15), (200, 0.05), (300, 0.03), pytest.param(600, 0.01, marks=pytest.mark.slow)],
)
def test_every_width_of_bitset(n, p):
    """Most candidates of the first roots lie in an independent set, so they are many but have few cliques."""
    parts = [random_graph(n, p, 1), random_graph(n, 0, 2)]
    graph, expected = combined(parts, True), join_counts(map(igraph_counts, parts))
    assert clique_counts(graph) == expected
    for k, algorithm in product((4, 5, max(expected)), ALGORITHMS):
        if algorithm == "sdegree" and k > 5:
            continue
        assert count_k_cliques(graph, k, algorithm=algorithm) == expected[k]
    for algorithm in ("pivot", "bitcol", "sdegree"):
        assert sum(map(len, k_cliques(graph, 4, algorithm=algorithm).batches())) == expected[4]


@pytest.mark.parametrize("simd", [True, False])
def test_sdegree_on_candidates_that_straddle_each_block_and_the_byte(simd):
    for size, k in ((16, 6), (17, 9), (18, 9), (19, 9), (34, 6), (50, 5), (258, 4)):
        assert _count_with(complete(size), k, "sdegree", pre_list=False, simd=simd) == comb(size, k)


@pytest.mark.parametrize("seed", range(4))
def test_the_counts_of_a_join_are_the_product_of_its_parts(seed):
    chance = random.Random(seed)
    parts = [
        random_graph(chance.choice([2, 3, 9, 20, 40]), chance.uniform(0.2, 0.6), part)
        for part in range(2 + 3 * seed)
    ]
    graph, expected = combined(parts, True), join_counts(map(igraph_counts, parts))
    assert clique_counts(graph) == expected
    for k in (5, max(expected) // 2, max(expected) - 1, max(expected), max(expected) + 1):
        assert count_k_cliques(graph, k) == count_k_cliques(graph, k, algorithm="pivot") == expected[k]
        assert sum(k_clique_counts_by_vertex(graph, k).values()) == k * expected[k]


def complement_of_heap(size):
    return Graph.from_edges([((vertex - 1) // 2, vertex) for vertex in range(1, size)]).complement()


def independent_sets_of_heap(size, root=0):
    """The numbers of each size, from the empty set up: of all, and of those without the root."""
    without, holding = np.array([1], object), np.array([0, 1], object)
    for child in range(2 * root + 1, min(2 * root + 3, size)):
        any_set, free = independent_sets_of_heap(size, child)
        without, holding = np.convolve(without, any_set), np.convolve(holding, free)
    return np.polynomial.polynomial.polyadd(without, holding), without


@pytest.mark.parametrize("size", [300, 700])
def test_joins_within_joins_give_the_independent_sets_of_a_tree(size):
    graph, expected = complement_of_heap(size), independent_sets_of_heap(size)[0].tolist()
    assert [1, *clique_counts(graph, time_limit=30).values()] == expected
    for k in (6, 40, len(expected) - 3):
        assert count_k_cliques(graph, k, time_limit=30) == expected[k]


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_no_switch_changes_a_count(algorithm):
    graph = combined([random_graph(50, 0.5, 3), complete(9), complete(4), path_with_clique(5, 6)], False)
    expected = igraph_counts(graph)
    for values, k in product(product([True, False], repeat=len(fields(KCliques)) - 3), (1, 2, 3, 4, 6)):
        assert sum(answer(graph, KCliques(k, k, algorithm, *values)).by_size) == expected[k]


@pytest.mark.parametrize(
    ("switches", "left"), [({}, 6), ({"pre_list": False}, 11), ({"pre_core": False}, 14)]
)
def test_preprocessing_leaves_only_what_needs_a_search(switches, left):
    graph = combined([path_with_clique(3, 5), multipartite(2, 3)], False)
    engine = question_of(graph, KCliques(4, 4, "bitcol", **switches)).engine()
    assert len(engine.plan(core.Run(1, 60, None))[0]) == left


def test_complete_graphs_give_binomials():
    assert count_k_cliques(complete(68), 34) == 28453041475240576740
    huge = complete(3000)
    assert clique_counts(huge, max_size=3) == {k: comb(3000, k) for k in (1, 2, 3)}
    assert count_k_cliques(huge, 1500) == comb(3000, 1500)
    assert clique_counts(complete(300)) == {k: comb(300, k) for k in range(1, 301)}
    assert set(k_clique_counts_by_vertex(complete(300), 140).values()) == {comb(299, 139)}
    assert _count_with(complete(300), 150, "pivot", pre_list=False) == comb(300, 150)


@pytest.mark.parametrize(("size", "parts"), [(3, 60), (2, 400), (40, 20)])
def test_complete_multipartite_graphs_give_their_closed_form(size, parts):
    graph, k = multipartite(size, parts), parts // 2
    assert clique_counts(graph) == {k: comb(parts, k) * size**k for k in range(1, parts + 1)}
    assert count_k_cliques(graph, k) == comb(parts, k) * size**k
    if graph.num_vertices < 200:
        assert set(k_clique_counts_by_vertex(graph, k).values()) == {comb(parts - 1, k - 1) * size ** (k - 1)}


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_the_first_of_countless_cliques_come_at_once(algorithm):
    # SDegree has no colour bound, so it would search the multipartite graph in vain for a long time.
    for graph in (complete(100), multipartite(3, 30))[: 1 if algorithm == "sdegree" else 2]:
        cliques = list(k_cliques(graph, 20, limit=10, algorithm=algorithm, time_limit=30))
        assert len(set(map(frozenset, cliques))) == 10
        assert all(
            len(clique) == 20 and matrix(graph)[np.ix_(clique, clique)].sum() == 380 for clique in cliques[:2]
        )


@pytest.mark.parametrize("algorithm", ["auto", "pivot", "bitcol"])
def test_a_size_above_the_clique_number_gives_nothing_at_once(algorithm):
    for k in (31, 10**30):
        assert count_k_cliques(multipartite(3, 30), k, algorithm=algorithm, time_limit=30) == 0
        assert list(k_cliques(multipartite(3, 30), k, algorithm=algorithm, time_limit=30)) == []


def test_a_long_path_with_a_clique():
    assert count_k_cliques(path_with_clique(50_000, 32), 16) == comb(32, 16)


def test_labels_loops_and_repeated_edges():
    graph = Graph.from_edges([*combinations(["a", 2, (3,)], 2), (2, "a"), (2, 2), ("a", 0.5)])
    assert list(map(set, k_cliques(graph, 3, threads=64))) == [{"a", 2, (3,)}]
    assert k_clique_counts_by_vertex(graph, 2) == {"a": 3, 2: 2, (3,): 2, 0.5: 1}


@pytest.mark.parametrize("function", [k_cliques, count_k_cliques, k_clique_counts_by_vertex])
@pytest.mark.parametrize(
    ("k", "error"), [(0, ValueError), (-1, ValueError), (2.0, TypeError), (True, TypeError)]
)
def test_a_bad_size_is_refused(function, k, error):
    with pytest.raises(error, match="k must be"):
        function(complete(3), k)


def test_other_bad_arguments_are_refused():
    with pytest.raises(ValueError, match="max_size must be at least 1"):
        clique_counts(complete(3), max_size=0)
    with pytest.raises(ValueError, match="algorithm must be one of"):
        k_cliques(complete(3), 2, algorithm="kclist")


def test_the_time_limit_raises():
    graph = random_graph(400, 0.9, 0)
    for algorithm in ALGORITHMS:
        with pytest.raises(TimeoutError):
            count_k_cliques(graph, 15, algorithm=algorithm, time_limit=0.03)
        for source in (graph, complete(100)):
            with pytest.raises(TimeoutError):
                sum(map(len, k_cliques(source, 15, algorithm=algorithm, time_limit=0.03).batches()))
    with pytest.raises(TimeoutError):
        clique_counts(graph, time_limit=0.03)
    with pytest.raises(TimeoutError):
        k_clique_counts_by_vertex(graph, 15, time_limit=0.03)


def count_in_slices(question, threads, shuffle):
    """Each slice has a fresh engine, stops almost at once, and searches a rearranged order if asked."""
    planner = question.engine()
    order, work = planner.plan(core.Run(1, 60, None))
    if shuffle:
        order, work = np.random.default_rng(0).permutation(order), ([(0, len(order))], [])
    total, slices = Counter(question.tally(planner).nonzero()), 0
    while any(work):
        engine = question.engine()
        assert engine.adopt(core.Run(0, 60, None), order)
        run = core.Run(threads, 60, None, eager=True)
        run.limit_work(int(1e5 * 1.05**slices))
        work = engine.search(run, work)
        total.update(question.tally(engine).nonzero())
        slices += 1
    return total, slices


@pytest.mark.parametrize(("threads", "shuffle"), [(0, False), (0, True), (3, True)])
@pytest.mark.parametrize(
    ("algorithm", "least", "most", "switches"),
    [
        ("auto", 1, 99, {}),
        ("auto", 9, 9, {}),
        ("pivot", 6, 6, {}),
        ("bitcol", 5, 5, {}),
        ("bitcol", 5, 5, {"edge_roots": True}),
        ("sdegree", 6, 6, {}),
        ("sdegree", 4, 4, {"shortcuts": False}),
    ],
)
def test_a_count_that_is_stopped_again_and_again_stays_exact(
    algorithm, least, most, switches, threads, shuffle
):
    parts = [random_graph(90, 0.7, 1), random_graph(36, 0.5, 2), random_graph(3, 0, 0), complete(2)]
    graph = combined([combined(parts, True), complete(12)], False)
    expected = join_counts(map(clique_counts, parts)) + Counter(clique_counts(complete(12)))
    question = question_of(graph, KCliques(least, most, algorithm, **switches))
    total, slices = count_in_slices(question, threads, shuffle)
    assert total == {size: count for size, count in expected.items() if least <= size <= most}
    assert slices > 1


def test_threads_share_one_heavy_root():
    graph = random_graph(90, 0.8, 5)
    expected = clique_counts(graph, threads=1)
    assert clique_counts(graph, threads=4) == expected
    for algorithm in ALGORITHMS:
        assert count_k_cliques(graph, 5, algorithm=algorithm, threads=4) == expected[5]


def test_a_checkpoint_can_be_resumed_by_another_algorithm(tmp_path, monkeypatch):
    graph, path = combined([random_graph(100, 0.8, 5), complete(12)], False), tmp_path / "count"
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        interrupt_each_run(patch)
        count_k_cliques(graph, 6, algorithm="sdegree", checkpoint=path, threads=1)
    assert path.exists()
    assert count_k_cliques(graph, 6, checkpoint=path) == count_k_cliques(graph, 6, algorithm="bitcol")


@pytest.mark.slow
def test_a_hundred_million_cliques_stream_in_flat_memory():
    import resource

    points = np.random.default_rng(0).random((1000, 2))
    graph = Graph.from_adjacency(np.linalg.norm(points[:, None] - points, axis=2) < 0.2)
    batches = k_cliques(graph, 6, limit=10**8).batches()
    rows = sum(map(len, islice(batches, 50)))
    before = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    assert rows + sum(map(len, batches)) == 10**8
    assert resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before < 50_000


def is_quick(row):
    return any(name in row.file for name in ("Enron", "wiki-Vote", "git_edges"))


@pytest.mark.parametrize(
    "row",
    [pytest.param(row, marks=() if is_quick(row) else pytest.mark.slow) for row in answers(r"k_cliques_\d+")],
    ids=str,
)
def test_known_counts(row):
    assert count_k_cliques(read(row.path), row.k) == row.value
