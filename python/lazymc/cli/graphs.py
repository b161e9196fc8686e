"""`lazymc info`, `convert` and `generate`."""

import sys
from argparse import ArgumentParser, Namespace
from itertools import islice

import numpy as np

import lazymc

from .._data.text import label_text, printable
from .._io import WRITE_FORMATS, save
from .._io.writers import choose_format
from ..graph import Graph, assemble, rows_of
from . import options as shared
from .console import Console, Exit, UsageError, abandon, print_facts, print_json

_EDGES_SHOWN = 5


def declare_info(parser: ArgumentParser) -> None:
    parser.usage = "%(prog)s GRAPH [options]"
    shared.declare_input(parser)
    shared.declare_output(parser)


def run_info(options: Namespace, console: Console) -> Exit:
    graph, format, columns = shared.read_input(options, console)
    first_edges = list(islice(graph.edges(), _EDGES_SHOWN))
    vertices, degrees = graph.num_vertices, np.diff(rows_of(graph).offsets)
    cores = lazymc.core_numbers(graph, threads=options.threads, progress=console.shows_progress())
    facts: dict[str, object] = {
        "vertices": vertices,
        "edges": graph.num_edges,
        "density": 2 * graph.num_edges / max(vertices * (vertices - 1), 1),
        "max_degree": int(degrees.max(initial=0)),
        "degeneracy": max(cores.values(), default=0),
        "isolated_vertices": vertices - int(np.count_nonzero(degrees)),
        "weighted": graph.weights is not None,
        "dropped_loops": graph.dropped_loops,
        "merged_edges": graph.merged_edges,
        "format": format,
        "columns": columns,
        "first_edges": first_edges,
    }
    if options.json:
        print_json(facts, options.output)
    else:
        shown = facts | {
            "density": f"{facts['density']:.4g}",
            "weighted": "yes" if facts["weighted"] else "no",
            "columns": columns and printable(columns),
            "first_edges": ", ".join(" ".join(map(label_text, edge)) for edge in first_edges),
        }
        shown = {name: value for name, value in shown.items() if value not in (None, "")}
        print_facts(((name.replace("_", " "), value) for name, value in shown.items()), options.output)
    return Exit.DONE


def _declare_destination(parser: ArgumentParser, *format_flags: str) -> None:
    parser.add_argument(
        "out", metavar="OUT", type=shared.file_name, help="the file to write, or - for standard output"
    )
    add = parser.add_argument_group("output").add_argument
    formats = f"{', '.join(WRITE_FORMATS)} (default: by the extension of OUT)"
    add(*format_flags, dest="to", choices=WRITE_FORMATS, metavar="FORMAT", help=formats)
    shared.declare_quiet(add)


def _choose_format(options: Namespace) -> None:
    try:
        options.to = options.to or choose_format(options.out)
    except ValueError as error:
        raise UsageError(f"{error} with --to") from None


def _save(graph: Graph, options: Namespace, console: Console) -> Exit:
    try:
        save(graph, options.out, format=options.to, note=console.note)
    except OSError:
        if options.out == "-":
            abandon(sys.stdout)
        raise
    return Exit.DONE


def declare_convert(parser: ArgumentParser) -> None:
    parser.usage = "%(prog)s IN OUT [options]"
    shared.declare_input(parser, "IN")
    _declare_destination(parser, "--to")


def run_convert(options: Namespace, console: Console) -> Exit:
    _choose_format(options)
    return _save(shared.read_graph(options, console), options, console)


def declare_generate(parser: ArgumentParser) -> None:
    kinds = parser.add_subparsers(dest="kind", metavar="KIND", required=True)
    gnp, planted, rmat = (
        kinds.add_parser(name, help=summary, description=f"Write {summary}.")
        for name, summary in (
            ("gnp", "a graph with each edge present by the same chance"),
            ("planted", "a gnp graph with a clique planted in it"),
            ("rmat", "an R-MAT graph, whose degrees can be skewed"),
        )
    )
    whole = shared.at_least(0)
    for kind in (gnp, planted):
        kind.add_argument("n", metavar="N", type=whole, help="the number of vertices")
        kind.add_argument("p", metavar="P", type=shared.fraction, help="the probability of each edge")
    planted.add_argument("size", metavar="SIZE", type=whole, help="the number of vertices in the clique")
    rmat.add_argument("scale", metavar="SCALE", type=whole, help="makes 2^SCALE vertices")
    rmat.add_argument("edge_factor", metavar="EDGE_FACTOR", type=whole, help="edges drawn for each vertex")
    rmat.add_argument(
        "probabilities", metavar="A,B,C,D", type=_fractions, help="the chances of the four quarters"
    )
    for kind in (gnp, planted, rmat):
        kind.add_argument(
            "--seed", type=whole, default=0, help="the same seed gives the same graph (default: 0)"
        )
        _declare_destination(kind, "--format", "--to")


def _fractions(text: str) -> list[float]:
    return [shared.fraction(part) for part in text.split(",")]


def run_generate(options: Namespace, console: Console) -> Exit:
    _choose_format(options)
    try:
        if options.kind == "rmat":
            graph = lazymc.generate.rmat(
                options.scale, options.edge_factor, options.probabilities, seed=options.seed
            )
        elif options.kind == "planted":
            graph = lazymc.generate.planted(options.n, options.p, options.size, seed=options.seed)
        else:
            graph = lazymc.generate.gnp(options.n, options.p, seed=options.seed)
    except ValueError as error:
        raise UsageError(error) from None
    # Most formats number from 1, so all do.
    numbered = assemble(rows_of(graph), range(1, graph.num_vertices + 1))
    return _save(numbered, options, console)
