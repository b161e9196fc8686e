"""Confirm a distance clique that no other program has proved: shuffle the labels, and switch rules off."""

import functools
import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import lazymc
import numpy as np
from lazymc._data.limits import Limits
from lazymc._run.outcome import clique_result
from lazymc.distance import MaxDistanceClique

from bench.cases import Case, Context, Program, Suite
from bench.inputs import edge_array
from bench.instances import Instance
from bench.programs import calls
from bench.records import Results
from bench.report.blocks import Block, Table, counter, seconds
from bench.timing import Finding
from bench.witness import within_distance

_STRUCTURE = (
    "components",
    "clusters",
    "relaxation",
    "symmetry",
    "transversals",
    "sparse_conflicts",
    "ceilings",
)
RULES: dict[str, dict[str, Any]] = {
    "every rule": {},
    "no domination, folding or structure": dict.fromkeys(("domination", "folding", *_STRUCTURE), False),
    "no colour filter or unit propagation": {"colour_filter": False, "unit_propagation": False},
}
"""Each run has a shuffle of its own."""
_WORK = {
    "Roots": "coreness_survivors",
    "Left by size and colours": "filter_1_survivors",
    "Left by their own bound": "filter_2_survivors",
    "Nodes": "nodes",
}
WITNESSES = Path(__file__).parents[1] / "witnesses"


def _search(graph: lazymc.Graph, k: int, config: lazymc.Config) -> lazymc.CliqueResult:
    """max_distance_clique, with the switches that it does not offer."""
    with Limits(None, None, False) as limits:
        return clique_result(graph, calls.answer(graph, MaxDistanceClique(k, False, config), None), limits)


def _shuffle(graph: lazymc.Graph, seed: int) -> Any:
    return np.random.RandomState(seed).permutation(graph.num_vertices)


def _run(instance: Instance, k: int, seed: int, name: str, folder: Path) -> Program:
    def relabel(graph: lazymc.Graph) -> lazymc.Graph:
        return lazymc.Graph.from_edges(
            _shuffle(graph, seed)[edge_array(graph)], num_vertices=graph.num_vertices
        )

    def judge(result: lazymc.CliqueResult) -> Finding:
        graph = instance.load()
        original = np.sort(np.argsort(_shuffle(graph, seed))[list(result.vertices)])
        labels = [graph.labels[vertex] for vertex in original]
        if not result.optimal or not within_distance(graph, labels, k):
            raise ValueError("the witness is not a proved distance clique")
        _store(folder / f"{instance.name.replace('/', '-')}-{k}.json", instance, k, labels)
        return str(len(labels)), calls.result_stats(result)

    search = functools.partial(_search, k=k, config=lazymc.Config(**RULES[name]))
    return calls.call(name, instance, search, judge, convert=relabel)


def _store(path: Path, instance: Instance, k: int, labels: list[Any]) -> None:
    """Keep the stored witness, unless the new one is larger."""
    if not path.exists() or json.loads(path.read_text())["size"] < len(labels):
        path.parent.mkdir(parents=True, exist_ok=True)
        witness = {"file": instance.path.name, "distance": k, "size": len(labels), "vertices": labels}
        path.write_text(json.dumps(witness, separators=(",", ":")) + "\n")


def _cases(context: Context, k: int, folder: Path) -> Iterator[Case]:
    """Of a folder, take the graphs whose known answer is only a lower bound."""
    question = f"distance_{k}"
    for graph in context.graphs:
        if graph.chosen or graph.answers.get(question, ">=").startswith(">="):
            yield Case(
                graph, [_run(graph, k, seed, name, folder) for seed, name in enumerate(RULES)], question, k
            )


def _report(results: Results) -> Iterator[Block]:
    rows = [
        (
            *key,
            next((record.expected or "" for record in case.values()), "").replace(">=", "≥ "),
            *(
                f"{r.answer} in {seconds(r)} s" if (r := case.get(name)) and r.ok else seconds(r)
                for name in RULES
            ),
        )
        for key, case in results.cases.items()
    ]
    yield Table("Sizes proved under shuffled labels", ("Graph", "k", "Known", *RULES), rows)
    work = [(r.graph, r.k, r.program, *(counter(r, name) for name in _WORK.values())) for r in results]
    note = "The ball bounds, peeling, the matching bound and the colouring bound of the search are always on."
    yield Table("The work of each run", ("Graph", "k", "Run", *_WORK), work, note)


def suite(k: int = 4, folder: Path = WITNESSES) -> Suite:
    cases = functools.partial(_cases, k=k, folder=folder)
    return Suite("distance-open", "what `confirm` runs: the distance cliques left open", cases, _report)
