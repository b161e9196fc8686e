"""How a best clique, independent set or vertex cover is printed."""

import math
from argparse import Namespace
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from .._data.text import label_text
from .._run.weights import Weights, total
from ..graph import Graph, naming_of
from ..results import CliqueResult
from .console import print_facts, print_json


class Report(NamedTuple):
    noun: str
    record: dict[str, Any]
    """As CliqueResult.to_dict gives it, but a cover has `lower_bound` in place of `upper_bound`."""
    vertices: int
    edges: int
    graph_remark: str = ""
    set_remark: str = ""
    proof_remark: str = ""


def clique_report(result: CliqueResult, size: int, edges: int, options: Namespace) -> Report:
    return Report(
        "clique",
        result.to_dict(),
        size,
        edges,
        " (the complement)" if options.complement else "",
        "" if options.distance is None else f" within distance {options.distance}",
        " through the given vertices" if options.containing else "",
    )


def set_report(result: CliqueResult, graph: Graph) -> Report:
    return Report("independent set", result.to_dict(), graph.num_vertices, graph.num_edges)


def cover_report(result: CliqueResult, graph: Graph, weights: Weights | None) -> Report:
    """The vertices outside an independent set."""
    outside = np.ones(graph.num_vertices, bool)
    outside[naming_of(graph).indices_of(result.vertices)] = False
    cover = naming_of(graph).labels_of(np.flatnonzero(outside))
    weight = len(cover) if weights is None else total(weights[outside])
    bound = weight - (result.upper_bound - result.weight)
    if isinstance(bound, float) and not result.optimal:
        bound -= 4 * math.ulp(max(abs(weight), result.upper_bound))  # more than the four roundings can add
    record = {"size": len(cover), "vertices": list(cover), "weight": weight, "optimal": result.optimal}
    record |= {"lower_bound": bound, "stats": result.to_dict()["stats"]}
    return Report("vertex cover", record, graph.num_vertices, graph.num_edges)


def print_report(report: Report, seconds: dict[str, float], options: Namespace) -> None:
    record = {key: value for key, value in report.record.items() if key != "stats" or options.stats}
    if options.json:
        record["graph"] = {"vertices": report.vertices, "edges": report.edges}
        print_json(record | {"seconds": seconds}, options.output)
        return
    size = f"{_counted(report.vertices, 'vertex', 'vertices')}, {_counted(report.edges, 'edge', 'edges')}"
    facts = [
        ("graph", size + report.graph_remark),
        (report.noun, _verdict(report, options.weighted)),
        ("vertices", " ".join(map(label_text, record["vertices"]))),
        ("time", f"{seconds['read']:.3f} s to read, {seconds['solve']:.3f} s to solve"),
    ]
    if options.stats:
        facts += [("", ""), *_flattened(record["stats"])]
    print_facts(facts, options.output)


def _counted(count: int, one: str, many: str) -> str:
    return f"{count:,} {one if count == 1 else many}"


def _verdict(report: Report, weighted: bool) -> str:
    record = report.record
    found = f"{record['size']} {'vertex' if record['size'] == 1 else 'vertices'}"
    found += f" of weight {record['weight']}" * weighted + report.set_remark
    best, side = ("minimum", "lower") if "lower_bound" in record else ("maximum", "upper")
    if record["optimal"]:
        return f"{found}, proved {best}{report.proof_remark}"
    return f"{found}, not proved ({side} bound {record[f'{side}_bound']})"


def _flattened(values: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, str]]:
    for name, value in values.items():
        if isinstance(value, dict):
            yield from _flattened(value, f"{prefix}{name}.")
        elif value is not None:
            yield prefix + name, f"{value:.6f}" if isinstance(value, float) else str(value)
