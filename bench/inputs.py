"""Convert a graph to the files that peers read. Each is written once, into the cache."""

import shutil
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import IO, Any

import lazymc
import numpy as np
from lazymc.graph import rows_of
from numpy.typing import NDArray

from bench.instances import Instance

Array = NDArray[Any]


def adjacency(graph: lazymc.Graph) -> tuple[Array, Array]:
    """Return the CSR offsets and sorted neighbours, over vertices numbered from 0."""
    return rows_of(graph).offsets.astype(np.int64), rows_of(graph).neighbours


def edge_array(graph: lazymc.Graph) -> Array:
    """Return each edge once, over vertices numbered from 0, larger number first."""
    offsets, neighbours = adjacency(graph)
    owners = np.repeat(np.arange(graph.num_vertices, dtype=np.int32), np.diff(offsets))
    once = owners > neighbours
    return np.column_stack([owners[once], neighbours[once].astype(np.int32)])


def _write_rows(file: IO[str], line: str, rows: Array) -> None:
    for block in np.array_split(rows, len(rows) // 500_000 + 1):
        file.write(line * len(block) % tuple(block.ravel().tolist()))


def _binary_csr(graph: lazymc.Graph, path: Path) -> None:
    offsets, neighbours = adjacency(graph)
    path.mkdir()
    header = [4, graph.num_vertices, len(neighbours)]
    np.concatenate([header, np.diff(offsets)]).astype(np.int32).tofile(path / "b_degree.bin")
    neighbours.astype(np.int32).tofile(path / "b_adj.bin")


def _binary_graph(graph: lazymc.Graph, path: Path) -> None:
    offsets, neighbours = adjacency(graph)
    header = [2, 1, graph.num_vertices, len(neighbours), 4, 8, 0, 0]
    with path.open("wb") as file:
        np.concatenate([header, offsets[:-1]]).astype(np.int64).tofile(file)
        neighbours.tofile(file)


def _dimacs(graph: lazymc.Graph, path: Path, weights: Array | None = None) -> None:
    with path.open("w") as file:
        file.write(f"p edge {graph.num_vertices} {graph.num_edges}\n")
        if weights is not None:
            file.writelines(f"n {v} {weight}\n" for v, weight in enumerate(weights.tolist(), 1))
        _write_rows(file, "e %d %d\n", edge_array(graph) + 1)


def _matrix_market(graph: lazymc.Graph, path: Path) -> None:
    n = graph.num_vertices
    with path.open("w") as file:
        file.write(f"%%MatrixMarket matrix coordinate pattern symmetric\n{n} {n} {graph.num_edges}\n")
        _write_rows(file, "%d %d\n", edge_array(graph) + 1)


def _metis(graph: lazymc.Graph, path: Path, weights: Array | None = None) -> None:
    offsets, neighbours = adjacency(graph)
    with path.open("w") as file:
        file.write(f"{graph.num_vertices} {graph.num_edges}{'' if weights is None else ' 10'}\n")
        for vertex, row in enumerate(np.split(neighbours + 1, offsets[1:-1])):
            weight = [] if weights is None else [weights[vertex]]
            file.write(" ".join(map(str, weight + row.tolist())) + "\n")


def _pace(graph: lazymc.Graph, path: Path) -> None:
    with path.open("w") as file:
        file.write(f"p td {graph.num_vertices} {graph.num_edges}\n")
        _write_rows(file, "%d %d\n", edge_array(graph) + 1)


def _edge_list(graph: lazymc.Graph, path: Path, line: str = "%d %d\n") -> None:
    with path.open("w") as file:
        _write_rows(file, line, edge_array(graph))


def cyclic_weights(graph: lazymc.Graph) -> Array:
    """The literature's weights for an unweighted graph: (v mod 200) + 1, counting vertices from 1."""
    return np.arange(1, graph.num_vertices + 1) % 200 + 1


def seeded_weights(graph: lazymc.Graph) -> Array:
    return np.random.default_rng(1).integers(1, 201, graph.num_vertices)


def weights_of(graph: lazymc.Graph) -> Array:
    return cyclic_weights(graph) if graph.weights is None else np.asarray(graph.weights)


def own_weights(graph: lazymc.Graph) -> Array:
    return np.ones(graph.num_vertices, np.int64) if graph.weights is None else np.asarray(graph.weights)


WRITERS: dict[str, Callable[[lazymc.Graph, Path], None]] = {
    "csr": _binary_csr,
    "graph.bin": _binary_graph,
    "graph.clq": _dimacs,
    "weighted.clq": lambda graph, path: _dimacs(graph, path, weights_of(graph)),
    "own-weights.clq": lambda graph, path: _dimacs(graph, path, own_weights(graph)),
    "graph.mtx": _matrix_market,
    "metis.graph": _metis,
    "seeded.graph": lambda graph, path: _metis(graph, path, seeded_weights(graph)),
    "graph.gr": _pace,
    "edges.el": _edge_list,
    "names.txt": lambda graph, path: _edge_list(graph, path, "user%d user%d\n"),
}


def converted(instance: Instance, kind: str, cache: Path) -> Path:
    """Return the instance as one of `WRITERS`. An interrupted conversion leaves nothing under that name."""
    path = cache / instance.digest / kind
    if not path.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=path.parent) as scratch:
            WRITERS[kind](instance.load(), Path(scratch, kind))
            shutil.move(Path(scratch, kind), path)
    return path
