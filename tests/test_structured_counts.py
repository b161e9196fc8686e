"""Graphs with twins, factors or big cliques stay easy. The time limits only guard against a hang."""

import contextlib
import shutil
import time
from collections import Counter
from functools import reduce
from math import comb, prod
from pathlib import Path

import numpy as np
import pytest
from lazymc import (
    Graph,
    clique_counts,
    count_k_cliques,
    count_maximal_cliques,
    k_clique_communities,
    k_clique_counts_by_vertex,
)
from lazymc.communities import Percolation

from tests.support import multipartite, to_igraph
from tests.support.requests import answer
from tests.support.slicing import interrupt_each_run, slice_by_clock, slice_by_work
from tests.support.structured import (
    blow_up,
    by_old_number,
    complement_of_tree,
    independent_sets_of_tree,
    of_cliques,
    random_matrix,
    shuffled,
    times,
    with_fringe,
)

GUARD = {"threads": 1, "time_limit": 20}


@pytest.mark.parametrize("k", [5, 400])
def test_two_overlapping_cliques_by_vertex(k):
    graph, order = shuffled(of_cliques(3000, [range(2000), range(1000, 3000)]))
    outer, inner = comb(1999, k - 1), 2 * comb(1999, k - 1) - comb(999, k - 1)
    found = by_old_number(k_clique_counts_by_vertex(graph, k, **GUARD), order)
    assert found == [outer] * 1000 + [inner] * 1000 + [outer] * 1000


@pytest.mark.parametrize(("size", "k"), [(3000, 3), (1000, 5)])
def test_thirty_overlapping_cliques_are_one_community(size, k):
    chance = np.random.RandomState(0)
    cliques = [chance.choice(size, size // 10, replace=False) for _ in range(30)]
    found = k_clique_communities(Graph.from_adjacency(of_cliques(size, cliques)), k, **GUARD)
    assert found == [frozenset(np.ravel(cliques).tolist())]


def test_the_complement_of_a_path():
    adjacent = complement_of_tree(range(299))
    expected = {k: comb(301 - k, k) for k in range(1, 151)}
    assert clique_counts(Graph.from_adjacency(adjacent), **GUARD) == expected
    graph, order = shuffled(adjacent)
    assert clique_counts(graph, **GUARD) == expected
    for k in (4, 60, 150):
        assert count_k_cliques(graph, k, **GUARD) == expected[k]
        # The other vertices lie in the paths on either side, less the two that are next to this one.
        sides = [(max(vertex - 1, 0), max(298 - vertex, 0)) for vertex in range(300)]
        through = [
            sum(comb(max(left + 1 - j, 0), j) * comb(max(right + 2 - k + j, 0), k - 1 - j) for j in range(k))
            for left, right in sides
        ]
        assert by_old_number(k_clique_counts_by_vertex(graph, k, **GUARD), order) == through


@pytest.mark.parametrize("reach", [1, 3, 400])
def test_the_complement_of_a_tree(reach):
    back = np.random.RandomState(reach).randint(0, np.minimum(np.arange(1, 400), reach))
    parents = (np.arange(399) - back).tolist()
    graph, _ = shuffled(complement_of_tree(parents))
    assert clique_counts(graph, **GUARD) == independent_sets_of_tree(parents, False)
    maximal = independent_sets_of_tree(parents, True)
    assert count_maximal_cliques(graph, **GUARD) == maximal
    low = min(maximal) + 3
    found = count_maximal_cliques(graph, min_size=low, max_size=low + 5, **GUARD)
    assert found == {size: maximal[size] for size in range(low, low + 6)}


def test_a_blow_up_multiplies_each_count():
    small = random_matrix(30, 0.7, 0)
    sizes = Counter(map(len, to_igraph(Graph.from_adjacency(small)).cliques()))
    graph, _ = shuffled(blow_up(small, 30, False))
    assert clique_counts(graph, **GUARD) == {k: count * 30**k for k, count in sizes.items()}


@pytest.mark.parametrize(("size", "density", "most"), [(14, 0.7, 40), (22, 0.6, 12), (60, 0.15, 30)])
def test_blow_ups_with_twins_of_both_kinds(size, density, most):
    chance, small = np.random.RandomState(size), random_matrix(size, density, size)
    copies, joined = chance.randint(1, most, size).tolist(), (chance.rand(size) < 0.5).tolist()
    graph, order = shuffled(blow_up(small, copies, joined))
    peer = to_igraph(Graph.from_adjacency(small))
    weights = [
        Counter({j: comb(t, j) for j in range(1, t + 1)} if is_clique else {1: t})
        for t, is_clique in zip(copies, joined, strict=True)
    ]
    counts, through = Counter(), [0] * size
    for clique in peer.cliques():
        counts += reduce(times, (weights[v] for v in clique))
        for v in clique:
            own = Counter({j: count * j // copies[v] for j, count in weights[v].items() if j <= 6})
            through[v] += reduce(times, (weights[u] for u in clique if u != v), own)[6]
    assert clique_counts(graph, **GUARD) == counts
    assert clique_counts(graph, max_size=4, **GUARD) == {k: counts[k] for k in range(1, 5)}
    assert count_k_cliques(graph, 9, **GUARD) == counts[9]
    found = by_old_number(k_clique_counts_by_vertex(graph, 6, **GUARD), order)
    assert found == [count for count, t in zip(through, copies, strict=True) for _ in range(t)]
    maximal = Counter()
    for clique in peer.maximal_cliques():
        ways = prod(1 if joined[v] else copies[v] for v in clique)
        maximal[sum(copies[v] if joined[v] else 1 for v in clique)] += ways
    assert count_maximal_cliques(graph, **GUARD) == maximal


def test_the_communities_of_a_blow_up_are_those_of_its_quotient():
    small = random_matrix(30, 0.7, 1)
    small[:15, 15:] = small[15:, :15] = False
    expected = k_clique_communities(Graph.from_adjacency(small), 5)
    assert len(expected) > 1
    graph, order = shuffled(blow_up(small, 40, False))
    found = [{order[vertex] for vertex in members} for members in k_clique_communities(graph, 5, **GUARD)]
    assert sorted(map(sorted, found)) == sorted(
        sorted(40 * vertex + twin for vertex in members for twin in range(40)) for members in expected
    )


def test_large_cliques_of_adjacent_twins_percolate_through_their_few_maximal_cliques():
    small = random_matrix(24, 0.7, 2)
    # Two cliques share 239 vertices only if they share six classes of 40, and a clique of 240 has six.
    cliques = [set(c) for c in to_igraph(Graph.from_adjacency(small)).maximal_cliques() if len(c) >= 6]
    groups = []
    for clique in cliques:
        linked = [group for group in groups if any(len(clique & other) >= 6 for other in group)]
        groups = [group for group in groups if group not in linked] + [sum(linked, [clique])]
    found = k_clique_communities(Graph.from_adjacency(blow_up(small, 40, True)), 240, **GUARD)
    assert sorted(sorted({vertex // 40 for vertex in members}) for members in found) == sorted(
        sorted(set().union(*group)) for group in groups
    )


@pytest.mark.parametrize("seed", range(40))
def test_faces_and_maximal_cliques_percolate_alike(seed):
    chance = np.random.RandomState(seed)
    size = chance.randint(8, 90)
    cliques = [chance.choice(size, chance.randint(2, 8), replace=False) for _ in range(size // 3)]
    adjacent = of_cliques(size, cliques) | random_matrix(size, chance.uniform(0, 0.5), seed)
    graph = Graph.from_adjacency(
        blow_up(adjacent, chance.randint(1, 2 + seed % 2, size), chance.rand(size) < 0.5)
    )
    for k in range(2, 10):
        faces, maximal = (answer(graph, Percolation(k, method), 1) for method in ("faces", "maximal cliques"))
        assert list(map(list, faces.communities)) == list(map(list, maximal.communities))


def test_maximal_cliques_multiply_over_any_number_of_parts():
    assert count_maximal_cliques(multipartite(3, 40), **GUARD) == {40: 3**40}
    assert count_maximal_cliques(multipartite(3, 400), **GUARD) == {400: 3**400}


def test_outside_vertices_keep_the_cliques_of_a_join_from_being_maximal():
    """Vertex 120 extends the cliques that avoid the last vertex of each part, and 121 one edge."""
    adjacent = np.zeros((122, 122), bool)
    adjacent[:120, :120] = blow_up(~np.eye(40, dtype=bool), 3, False)
    adjacent[120, :120] = np.arange(120) % 3 != 2
    adjacent[121, [0, 3]] = True
    graph, _ = shuffled(adjacent | adjacent.T)
    assert count_maximal_cliques(graph, **GUARD) == {3: 1, 40: 3**40 - 2**40, 41: 2**40}


def test_a_threshold_graph_by_vertex():
    """Each odd vertex is joined to all before it, so the earlier odd ones are a clique."""
    index = np.arange(1500)
    graph, order = shuffled((np.maximum.outer(index, index) % 2 == 1) & (index[:, None] != index))
    found = by_old_number(k_clique_counts_by_vertex(graph, 5, **GUARD), order)
    assert found[::2] == [comb(750 - even, 4) for even in range(750)]
    assert found[-1] == comb(749, 4) + sum(comb(749 - even, 3) for even in range(750))


@pytest.fixture(scope="module")
def nearly_complete():
    return multipartite(2, 2500)


@pytest.mark.slow
def test_a_clique_less_a_matching(nearly_complete):
    assert clique_counts(nearly_complete, **GUARD) == {k: comb(2500, k) << k for k in range(1, 2501)}


@pytest.mark.parametrize("limit", [0.3, 0.6])
def test_big_number_arithmetic_stops_at_the_time_limit(nearly_complete, limit):
    started = time.perf_counter()
    with contextlib.suppress(TimeoutError):
        assert clique_counts(nearly_complete, threads=1, time_limit=limit)[2500] == 2**2500
    assert time.perf_counter() - started < limit + 5


@pytest.mark.parametrize("function", [clique_counts, count_maximal_cliques])
def test_a_factorised_count_survives_being_stopped(function, tmp_path, monkeypatch):
    """A hard part and a blown-up part side by side, so that stops fall before, within and after circuits."""
    adjacent = np.zeros((420, 420), bool)
    adjacent[:360, :360] = blow_up(random_matrix(45, 0.5, 3), 8, False)
    adjacent[360:, 360:] = random_matrix(60, 0.6, 4)
    graph, _ = shuffled(adjacent)
    expected = function(graph, threads=1)
    with monkeypatch.context() as patch:
        slice_by_work(patch, 2_000_000)
        assert function(graph, threads=2, checkpoint=tmp_path / "work") == expected
    slice_by_clock(monkeypatch, 0.001)
    assert function(graph, threads=2, checkpoint=tmp_path / "clock") == expected


RELEASED = {
    "clique_counts": clique_counts,
    "count_k_cliques": lambda graph, **options: count_k_cliques(graph, 6, **options),
    "count_maximal_cliques": count_maximal_cliques,
}


@pytest.mark.parametrize("name", RELEASED)
def test_a_checkpoint_of_the_first_release_resumes(name, tmp_path, monkeypatch):
    """That release kept the fringe in its order and settled the complete component; now it is the reverse."""
    graph, path = with_fringe(0), tmp_path / "count"
    shutil.copy(Path(__file__).parent / "support" / "checkpoints" / f"{name}.json", path)
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        interrupt_each_run(patch)
        RELEASED[name](graph, threads=1, checkpoint=path)
    assert RELEASED[name](graph, checkpoint=path) == RELEASED[name](graph)
