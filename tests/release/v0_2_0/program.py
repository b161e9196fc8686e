"""A program written against release 0.2.0, which printed program.txt. Neither file may change.

Where it prints vertices, the optimum is the only one.
"""

import concurrent.futures
import dataclasses
import warnings
from pathlib import Path

import lazymc
import networkx
import numpy as np
import pandas
import polars
import pyarrow
import scipy.io
from lazymc.ablation import AblationRow, ablate
from lazymc.independent import max_independent_set, max_weight_independent_set

assert (lazymc.ablate, lazymc.max_independent_set) == (ablate, max_independent_set)
assert lazymc.max_weight_independent_set is max_weight_independent_set
COMMON = {"threads": 2, "time_limit": 600, "progress": lambda report: (report.phase, report.upper_bound)}
SWITCHES = "components clusters relaxation cuts symmetry transversals sparse_conflicts ceilings"
COUNTERS = """dominated_vertices component_splits cluster_bounds relaxation_nodes simplex_pivots cuts
symmetric_vertices transversal_nodes sparse_calls ceiling_probes intersection_steps early_exits
second_exits"""


def show(name, graph):
    print(name, sorted(graph.labels), sorted(sorted(edge) for edge in graph.edges()))


def refusal(call):
    try:
        call()
    except (TypeError, ValueError) as error:
        return "TypeError" if isinstance(error, TypeError) else "ValueError"


# Independent sets
sparse = lazymc.generate.gnp(40, 0.15, seed=1)
best = max_independent_set(sparse, checkpoint="set.json", **COMMON)
print(best.size, best.weight, best.optimal, best.upper_bound, best.to_dict()["size"])
print(lazymc.is_clique(sparse.complement(), best.vertices), best.stats.core_vertices >= 0)
print(max_weight_independent_set(sparse, [2**vertex for vertex in range(40)], **COMMON))
with concurrent.futures.ThreadPoolExecutor(2) as pool:
    print(max_independent_set(sparse, executor=pool).size)
    print(max_weight_independent_set(sparse, np.arange(40) / 4, executor=pool, checkpoint="w.json").weight)
path = networkx.path_graph("abcde")
networkx.set_node_attributes(path, {"a": 1, "b": 5, "c": 1, "d": -2, "e": 0}, "weight")
networkx.set_node_attributes(path, {"a": 0.5, "b": 0.25, "c": 0.5, "d": 4.0, "e": 1.0}, "worth")
print(max_independent_set(path), max_weight_independent_set(path), max_weight_independent_set(path, "worth"))
print(max_weight_independent_set(path, dict.fromkeys("abcde", 1) | {"b": 3, "d": 3}))
print(sorted(networkx.approximation.maximum_independent_set(path, backend="lazymc")))
print(sorted(networkx.approximation.min_weighted_vertex_cover(path, "worth", backend="lazymc")))

# Tables and frames
Path("scores.csv").write_text(
    "id,gene_a,gene_b,symbol_a,symbol_b,score\n101,7157,4193,TP53,MDM2,0.99\n102,7157,581,TP53,BAX,0.95\n"
    "103,4193,581,MDM2,BAX,0.7\n104,581,60,BAX,ACTB,0.15\n"
)
choices = {"columns": ("symbol_a", "symbol_b"), "threshold": 0.7}
show("found", lazymc.read("scores.csv"))
show("titles", lazymc.read("scores.csv", **choices))
show("positions", lazymc.read("scores.csv", columns=(3, 4, 5), threshold=0.9))
frame = pandas.read_csv("scores.csv")
for table in (frame, polars.read_csv("scores.csv"), pyarrow.table(frame.to_dict("list"))):
    show("frame", lazymc.Graph.from_edges(table, **choices))
print(sorted(lazymc.max_clique(frame[["symbol_a", "symbol_b"]]).vertices))
matrix = pandas.DataFrame([[1, 0.9, -0.3], [0.9, 1, 0.8], [-0.3, 0.8, 1]], list("xyz"), list("xyz"))
matrix.to_csv("matrix.csv")
show("named", lazymc.Graph.from_adjacency(matrix[["z", "x", "y"]], labels=True, threshold=0.8))
show("numbered", lazymc.Graph.from_adjacency(matrix, threshold=0.85))
show("saved", lazymc.read("matrix.csv", threshold=0.8))
Path("missing.csv").write_text("source,target\nAnn,NA\nAnn,Bob\n")
with warnings.catch_warnings(record=True, action="always") as caught:
    show("missing", lazymc.read("missing.csv"))
print(bool(caught))

# Formats
kite = networkx.Graph([(0, 1), (1, 2), (2, 0), (2, 3)])
networkx.set_node_attributes(kite, dict(enumerate("pqrs")), "name")
Path("g.sif").write_text("p binds q r\nr binds q s\n")
Path("g.lgl").write_text("# p\nq\nr\n# r\nq\ns\n")
Path("g.g6").write_text("Cx\n")
networkx.write_sparse6(kite, "g.s6")
np.save("g.npy", networkx.to_numpy_array(kite))
scipy.io.savemat("g.mat", {"A": networkx.to_scipy_sparse_array(kite, dtype=float)})
networkx.to_pandas_edgelist(kite).to_parquet("g.parquet")
networkx.to_pandas_edgelist(kite).to_excel("g.xlsx", index=False)
for name in ("sif", "lgl", "graph6", "sparse6", "npy", "mat", "parquet", "xlsx"):
    file = "g." + {"graph6": "g6", "sparse6": "s6"}.get(name, name)
    show(name, lazymc.read(file))
    assert lazymc.read(file, format=name).num_edges == 4
for name in ("graphml", "gexf", "gml"):
    getattr(networkx, f"write_{name}")(kite, f"g.{name}")
    show(name, lazymc.read(f"g.{name}", labels="name"))

# Switches and ablations
graph = lazymc.generate.planted(60, 0.3, 8, seed=1)
print(lazymc.Config.paper().top_k, lazymc.Config.paper().density_threshold)
plain = lazymc.max_clique(graph, config=lazymc.Config(**dict.fromkeys(SWITCHES.split(), False)))
print(plain.size, all(dataclasses.asdict(plain.stats)[name] >= 0 for name in COUNTERS.split()))
for switches, options in (
    (["early_exit", "top_k=16"], {"paper": True}),
    (["colour_filter,local_search", "mcsa"], {"time_limit": 600, "progress": False}),
    (["domination"], {"distance": 2, "algorithm": "mcsa"}),
    (["tomita"], {"algorithm": "greedybb"}),
    (["pre_core"], {"k": 4, "algorithm": "sdegree"}),
):
    rows = ablate(graph, switches, repeats=1, **options)
    print([(row.setting, row.answer, row.verdict, len(row.times), row.spread) for row in rows])
    for row in rows:
        assert isinstance(row, AblationRow) and row.seconds > 0 and row.ratio > 0
        assert row.to_dict()["counters"] == row.counters

for call in (
    lambda: max_weight_independent_set(sparse, [2**62] * 40),
    lambda: max_weight_independent_set(sparse),
    lambda: lazymc.read("scores.csv", columns=("symbol_a", "absent")),
    lambda: lazymc.Graph.from_edges([("a", None)]),
    lambda: ablate(graph, "early_exit"),
    lambda: ablate(graph, ["second_exit"]),
):
    print(refusal(call))
