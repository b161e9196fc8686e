import json
import random
import shutil
from collections import Counter
from itertools import combinations
from pathlib import Path

import lazymc
import pytest
from lazymc import Graph, generate, heuristic_clique, max_clique

from tests.support import (
    adjacency,
    assert_clique,
    clique_number,
    complete,
    path_with_clique,
    random_graphs,
    shared_graph,
    to_igraph,
)

EXACT = ["pattabiraman", "carraghan-pardalos"]


def prunings(result):
    return [getattr(result.stats, f"pruning_{rule}") for rule in range(1, 6)]


def algorithm_1(graph, by_degree):
    """The published pseudocode with lb = 1, from the last vertex: the size, and each pruning's count."""
    near, counts, best = adjacency(graph), Counter(), min(graph.num_vertices, 1)

    def kept(vertices, rule):
        left = [vertex for vertex in vertices if not by_degree or len(near[vertex]) >= best]
        counts[rule] += len(vertices) - len(left)
        return left

    def clique(candidates, size):
        nonlocal best
        best = best if candidates else max(best, size)
        while candidates:
            if size + len(candidates) <= best:
                counts[4] += 1
                return
            neighbours = kept(near[candidates.pop()], 5)
            clique([other for other in candidates if other in neighbours], size + 1)

    for root in reversed(graph.labels):
        if kept([root], 1):
            counts[2] += by_degree * sum(other > root for other in near[root])
            clique(kept(sorted(other for other in near[root] if other < root), 3), 1)
    return best, [counts[rule] for rule in range(1, 6)]


def algorithm_2(graph):
    near, best = adjacency(graph), 0
    for root in graph.labels:
        if len(near[root]) >= best:
            size, candidates = 1, {other for other in near[root] if len(near[other]) >= best}
            while candidates:
                size += 1
                candidates &= near[max(sorted(candidates), key=lambda vertex: len(near[vertex]))]
            best = max(best, size)
    return best


def with_planted_clique(where):
    """Python promises that random() keeps its sequence."""
    chance, clique = random.Random(1), {0 if where == "early" else 80, *range(81, 100)}
    edges = [pair for pair in combinations(range(100), 2) if chance.random() < 0.6 or set(pair) <= clique]
    return Graph.from_edges(edges)


def skewed_graphs():
    return [generate.rmat(8, 4, (0.55, 0.15, 0.15, 0.15), seed=seed) for seed in range(4)]


@pytest.mark.parametrize("algorithm", EXACT)
def test_it_agrees_with_brute_force(algorithm):
    for graph in random_graphs(150, 12):
        result = max_clique(graph, algorithm=algorithm)
        assert_clique(graph, result.vertices)
        assert (result.size, result.optimal) == (clique_number(graph), True)


@pytest.mark.parametrize("algorithm", EXACT)
def test_it_prunes_just_as_the_pseudocode_does(algorithm):
    used = Counter()
    for graph in [*random_graphs(60, 20), *skewed_graphs()]:
        result = max_clique(graph, algorithm=algorithm, threads=1)
        assert (result.size, prunings(result)) == algorithm_1(graph, algorithm == "pattabiraman")
        used.update(dict(enumerate(prunings(result), 1)))
    assert set(+used) == ({1, 2, 3, 4, 5} if algorithm == "pattabiraman" else {4})


@pytest.mark.parametrize(("name", "size", "edges"), [("hamming6-4", 4, 704), ("johnson8-4-4", 14, 1855)])
def test_the_published_counts(name, size, edges):
    result = max_clique(lazymc.read(shared_graph(f"dense/{name}.clq")), algorithm="pattabiraman")
    first, second, third, _, fifth = prunings(result)
    assert (result.size, first, second, third, fifth) == (size, 0, edges, 0, 0)


@pytest.mark.parametrize(
    ("file", "published"),
    [
        ("sparse/dictionary28.mtx.gz", ("52K", 4353, 2114, 107)),
        ("distance/cond-mat-2003.graph.gz", ("29K", "48K", 6527, "17K")),
    ],
)
def test_the_published_counts_on_sparse_graphs(file, published):
    """The slides cut a count of five digits to its thousands."""
    first, second, third, _, fifth = prunings(
        max_clique(shared_graph(file), algorithm="pattabiraman", threads=1)
    )
    assert tuple(n if n < 10_000 else f"{n // 1000}K" for n in (first, second, third, fifth)) == published


@pytest.mark.parametrize("algorithm", EXACT)
@pytest.mark.parametrize("planted", ["early", "late"])
def test_a_checkpoint_from_when_the_roots_rose_resumes(algorithm, planted, tmp_path):
    """Release 0.1.0 wrote both files. The best clique is in an open piece, or under a root not yet begun."""
    saved = shutil.copy(
        Path(__file__).parent / "pieces" / "version_1" / f"pattabiraman_{planted}.json", tmp_path
    )
    assert json.loads(Path(saved).read_text())["found"]["value"] < 20
    result = max_clique(with_planted_clique(planted), algorithm=algorithm, checkpoint=saved)
    assert (result.size, result.optimal) == (20, True)


@pytest.mark.parametrize("algorithm", EXACT)
@pytest.mark.filterwarnings("ignore:the time limit")
def test_threads_and_checkpoints_lose_nothing(algorithm, tmp_path):
    graph = generate.gnp(95, 0.6, seed=1)
    size = to_igraph(graph).clique_number()
    assert max_clique(graph, algorithm=algorithm, threads=4).size == size
    for seconds in (0.01, 0.01, None):
        result = max_clique(graph, algorithm=algorithm, checkpoint=tmp_path / "saved", time_limit=seconds)
    assert (result.size, result.optimal) == (size, True)


def test_a_search_ends_at_the_time_limit_or_the_size_asked_for():
    graph = generate.gnp(300, 0.9, seed=0)
    for options in ({"time_limit": 0.05}, {"time_limit": 0}, {"stop_at": 12}):
        result = max_clique(graph, algorithm="pattabiraman", **options)
        assert_clique(graph, result.vertices)
        assert not result.optimal
        assert options.get("stop_at", 1) <= result.size < result.upper_bound


def test_hubs_long_paths_and_deep_cliques():
    star = Graph.from_edges([(0, leaf) for leaf in range(1, 200_000)])
    two_hubs = Graph.from_edges([(hub, leaf) for hub in (0, 1) for leaf in range(2, 200_000)])
    assert max_clique(two_hubs, algorithm="pattabiraman", threads=1, time_limit=10).optimal
    for graph, size in [(star, 2), (path_with_clique(50_000, 32), 32), (complete(3000), 3000)]:
        assert max_clique(graph, algorithm="pattabiraman", threads=1, time_limit=20).size == size
        assert heuristic_clique(graph, method="pattabiraman", time_limit=20).size == size


def test_the_heuristic_follows_the_pseudocode():
    for graph in [*random_graphs(80, 40), *skewed_graphs()]:
        result = heuristic_clique(graph, method="pattabiraman")
        assert_clique(graph, result.vertices)
        assert result.size == algorithm_2(graph)
        assert result.upper_bound >= to_igraph(graph).clique_number()
