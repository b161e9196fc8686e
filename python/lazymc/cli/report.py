"""How `lazymc max` prints a result."""

from argparse import Namespace
from collections.abc import Iterator
from typing import Any

from .._data.text import label_text
from ..graph import Graph
from ..results import CliqueResult
from .console import print_facts, print_json


def print_result(result: CliqueResult, graph: Graph, seconds: dict[str, float], options: Namespace) -> None:
    if options.json:
        record = result.to_dict()
        if not options.stats:
            del record["stats"]
        record["graph"] = {"vertices": graph.num_vertices, "edges": graph.num_edges}
        print_json(record | {"seconds": seconds}, options.output)
        return
    size = (
        f"{_counted(graph.num_vertices, 'vertex', 'vertices')}, {_counted(graph.num_edges, 'edge', 'edges')}"
    )
    facts = [
        ("graph", size + (" (the complement)" if options.complement else "")),
        ("clique", _verdict(result, options)),
        ("vertices", " ".join(map(label_text, result.vertices))),
        ("time", f"{seconds['read']:.3f} s to read, {seconds['solve']:.3f} s to solve"),
    ]
    if options.stats:
        facts += [("", ""), *_flattened(result.to_dict()["stats"])]
    print_facts(facts, options.output)


def _counted(count: int, one: str, many: str) -> str:
    return f"{count:,} {one if count == 1 else many}"


def _verdict(result: CliqueResult, options: Namespace) -> str:
    found = f"{result.size} {'vertex' if result.size == 1 else 'vertices'}"
    if options.weighted:
        found += f" of weight {result.weight}"
    if options.distance is not None:
        found += f" within distance {options.distance}"
    if result.optimal:
        return f"{found}, proved maximum" + (" through the given vertices" if options.containing else "")
    return f"{found}, not proved (upper bound {result.upper_bound})"


def _flattened(values: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, str]]:
    for name, value in values.items():
        if isinstance(value, dict):
            yield from _flattened(value, f"{prefix}{name}.")
        elif value is not None:
            yield prefix + name, f"{value:.6f}" if isinstance(value, float) else str(value)
