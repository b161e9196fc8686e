"""A program written against release 0.1.0, which printed program.txt. Neither file may change."""

import concurrent.futures
import dataclasses
import pickle

import lazymc
import numpy as np
from lazymc.all_maximum import all_max_cliques, clique_numbers
from lazymc.cli import main
from lazymc.communities import k_clique_communities
from lazymc.config import Config
from lazymc.distance import max_distance_clique
from lazymc.generate import gnp, planted, rmat
from lazymc.graph import Graph, GraphLike, Label
from lazymc.kcliques import clique_counts, count_k_cliques, k_clique_counts_by_vertex, k_cliques
from lazymc.maximal import count_maximal_cliques, maximal_cliques
from lazymc.maximum import core_numbers, heuristic_clique, is_clique, max_clique
from lazymc.results import CliqueResult, Statistics
from lazymc.stream import CliqueStream
from lazymc.weighted import max_weight_clique

assert callable(main) and GraphLike and Label
assert (lazymc.Graph, lazymc.Config, lazymc.CliqueResult) == (Graph, Config, CliqueResult)
COMMON = {"threads": 2, "time_limit": 600, "progress": lambda report: (report.phase, report.upper_bound)}


def cliques(stream):
    assert isinstance(stream, CliqueStream)
    with stream:
        return sorted(sorted(clique) for clique in stream)


def refusal(call):
    try:
        call()
    except Exception as error:
        return error


graph = planted(60, 0.3, 8, seed=1)
print(graph, gnp(30, 0.5, seed=2), rmat(6, 4, (0.45, 0.15, 0.15, 0.25), seed=3), graph.complement())
named = Graph.from_edges([("a", "b"), ("b", "a"), ("b", "c"), ("c", "a"), ("c", "c"), ("c", "d")])
print(named.labels, named.weights, sorted(named.edges()), named.dropped_loops, named.merged_edges)
print(Graph.from_edges(np.array([[0, 1]]), num_vertices=3).labels, Graph.from_adjacency(np.ones((3, 3))))
lazymc.write(named, "named.csv", format="csv")
print(lazymc.read("named.csv", format="edgelist", header=None).num_edges, max_clique("named.csv"))

best = max_clique(graph, config=Config(), containing=(), initial=(), stop_at=None, **COMMON)
print(best, best.size, best.weight, best.upper_bound, is_clique(graph, best.vertices), list(best.to_dict()))
assert isinstance(best.stats, Statistics) and best.stats.seconds > 0 and best.stats.nodes >= 0
for algorithm in ("lazymc", "mcsa", "pattabiraman", "carraghan-pardalos"):
    print(algorithm, max_clique(graph, algorithm=algorithm).size)
paper = Config.paper(early_exit=False, prepopulate="all", density_threshold=0.3, hash_threshold=4, top_k=2)
for config in (paper, dataclasses.replace(Config.paper(), bit_filters=True), Config(top_k=16, folding=False)):
    print(max_clique(graph, config=config).size, pickle.loads(pickle.dumps(config)) == config)
print(max_clique(named, containing=["d"]), max_clique(graph, initial=best.vertices[:3], stop_at=3).size >= 3)
print(
    [heuristic_clique(named, method=method).size for method in ("auto", "degree", "coreness", "pattabiraman")]
)
print(max_weight_clique(named, {"a": 1, "b": 1, "c": 2, "d": 5}, containing=["c"], **COMMON))
print(max_weight_clique(graph, np.arange(60) / 4).weight)
for algorithm in ("auto", "mcsa"):
    print(max_distance_clique(gnp(60, 0.05, seed=1), 2, algorithm=algorithm, domination=False, **COMMON).size)

print(cliques(all_max_cliques(graph, limit=5, **COMMON)))
print(cliques(maximal_cliques(named, min_size=2, max_size=3, containing=["c"], limit=9, **COMMON)))
for algorithm in ("auto", "greedybb", "greedybb-tx", "greedybb-nx", "tomita"):
    print(count_maximal_cliques(graph, min_size=3, max_size=8, algorithm=algorithm, **COMMON))
for algorithm in ("auto", "pivot", "bitcol", "sdegree"):
    rows = sum(len(block) for block in k_cliques(graph, 4, limit=None, algorithm=algorithm).batches())
    print(rows, count_k_cliques(graph, 4, algorithm=algorithm, **COMMON))
print(clique_counts(graph, max_size=5, checkpoint="counts.json", **COMMON))
with concurrent.futures.ThreadPoolExecutor(2) as pool:
    print(max_clique(graph, executor=pool).size, clique_counts(graph, executor=pool))
print(k_clique_counts_by_vertex(named, 3, **COMMON), clique_numbers(named, **COMMON), core_numbers(named))
print([sorted(community) for community in k_clique_communities(named, 3, **COMMON)])

with open("bad.clq", "w") as file:
    file.write("p edge 2 1\ne 1 3\n")
error = refusal(lambda: lazymc.read("bad.clq"))
print(
    isinstance(error, lazymc.GraphFormatError), isinstance(error, ValueError), error.line, bool(error.cause)
)
for call in (
    lambda: max_clique(named, containing=["z"]),
    lambda: max_clique(named, threads=0),
    lambda: Config(top_k=3),
    lambda: Config(early_exit=1),
    lambda: clique_counts(gnp(900, 0.9, seed=1), time_limit=0.05),
):
    print(type(refusal(call)).__name__)
