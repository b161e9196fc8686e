"""Seeded random graphs, with vertices 0 to n - 1.

A seed gives the same graph on every platform and NumPy version. The bits come straight from PCG64, whose
stream NumPy guarantees, and all arithmetic on them is exact or correctly rounded.
"""

import math
from collections.abc import Iterable
from numbers import Real

import numpy as np
from numpy.typing import NDArray

from ._data.checks import whole_number
from ._native import core
from .graph import Graph

__all__ = ["gnp", "planted", "rmat"]

_BLOCK = 1 << 15  # edges drawn at a time; R-MAT graphs depend on it
_MAX_VERTICES = 2**31 - 1
_EDGE_STREAM, _CLIQUE_STREAM = 0, 1


def gnp(n: int, p: float, *, seed: int) -> Graph:
    """The Erdős–Rényi graph G(n, p): each pair of the `n` vertices is an edge with probability `p`."""
    return planted(n, p, 0, seed=seed)


def planted(n: int, p: float, size: int, *, seed: int) -> Graph:
    """`gnp(n, p, seed=seed)`, with `size` vertices chosen at random and joined into a clique."""
    n, p, size = whole_number("n", n, 0), _probability("p", p), whole_number("size", size, 0)
    if n > _MAX_VERTICES:
        raise ValueError(f"n must be at most {_MAX_VERTICES}, not {n}")
    if size > n:
        raise ValueError(f"size must be at most n = {n}, not {size}")
    _require_room(n, p * math.comb(n, 2) + math.comb(size, 2))
    blocks = _random_pairs(n, p, _bits(seed, _EDGE_STREAM))
    if size > 1:
        keys = _bits(seed, _CLIQUE_STREAM).random_raw(n)
        members = np.argsort(keys, kind="stable")[:size].astype(np.uint32)
        blocks.append(members[np.column_stack(np.triu_indices(size, 1))])
    return _graph(n, blocks)


def rmat(scale: int, edge_factor: int, probabilities: Iterable[float], *, seed: int) -> Graph:
    """An R-MAT graph on `2**scale` vertices, from `edge_factor * 2**scale` draws.

    Each draw descends the adjacency matrix, taking its top-left, top-right, bottom-left or bottom-right
    quarter with the four `probabilities`. Loops and repeats are dropped, so there are fewer edges than draws.
    """
    scale, edge_factor = whole_number("scale", scale, 0), whole_number("edge_factor", edge_factor, 0)
    if scale > 30:
        raise ValueError(f"scale must be at most 30, not {scale}")
    top_left, top, not_bottom_right = _quarter_limits(probabilities)
    draws = edge_factor << scale
    _require_room(1 << scale, draws)
    bits = _bits(seed, _EDGE_STREAM)
    blocks = []
    for start in range(0, draws, _BLOCK):
        rows, columns = np.zeros((2, min(_BLOCK, draws - start)), np.uint32)
        for _ in range(scale):
            draw = bits.random_raw(len(rows)) >> np.uint64(11)
            bottom = draw >= top
            rows += rows
            rows += bottom
            columns += columns
            columns += (draw >= top_left) ^ bottom ^ (draw >= not_bottom_right)
        blocks.append(np.column_stack([rows, columns]))
    return _graph(1 << scale, blocks)


def _bits(seed: int, stream: int) -> "np.random.PCG64":
    return np.random.PCG64([stream, whole_number("seed", seed, 0)])


def _probability(name: str, value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, Real):
        raise TypeError(f"{name} must be a number, not {value!r}")
    if not 0 <= float(value) <= 1:
        raise ValueError(f"{name} must be from 0 to 1, not {value}")
    return float(value)


def _quarter_limits(probabilities: Iterable[float]) -> list[np.uint64]:
    """The 53-bit draws at which the first three quarters end."""
    if not isinstance(probabilities, Iterable):
        raise TypeError(f"probabilities must be four numbers, not {probabilities!r}")
    shares = [_probability("each of the probabilities", share) for share in probabilities]
    if len(shares) != 4 or abs(math.fsum(shares) - 1) > 1e-6:
        raise ValueError(f"probabilities must be four numbers that add up to 1, not {shares}")
    return [np.uint64(round(math.fsum(shares[:end]) / math.fsum(shares) * 2**53)) for end in (1, 2, 3)]


def _require_room(vertices: int, edges: float) -> None:
    needed, memory = 32 * vertices + 32 * int(edges), core.memory_limit()
    if needed > memory:
        raise MemoryError(
            f"a graph of {vertices} vertices and about {int(edges)} edges needs {needed // 10**9} GB, "
            f"too much for the {memory / 1e9:.1f} GB of memory here"
        )


def _graph(n: int, blocks: list[NDArray[np.uint32]]) -> Graph:
    pairs = np.concatenate([np.empty((0, 2), np.uint32), *blocks])
    blocks.clear()
    return Graph.from_edges(pairs, num_vertices=n)


def _random_pairs(n: int, p: float, bits: "np.random.PCG64") -> list[NDArray[np.uint32]]:
    """Walks the list of all pairs in geometric jumps, so that only the edges cost time."""
    total = math.comb(n, 2)
    if p * total < 1e-30:
        return []
    log_miss = -math.inf if p == 1 else _log_ratio(np.array(-p / (2 - p))) if p < 0.25 else _log(1 - p)
    row_starts = np.cumsum(np.arange(n, dtype=np.int64)) - np.arange(n)
    count = min(_BLOCK, int(1.1 * p * total) + 16)
    blocks, last = [], -1
    while True:
        uniform = ((bits.random_raw(count) >> np.uint64(11)).astype(np.float64) + 1) * 2.0**-53
        places = last + np.cumsum(np.minimum(_log(uniform) / log_miss, 2.0**62).astype(np.int64) + 1)
        beyond = np.flatnonzero(places >= total)  # the sums can overflow only after the first of these
        places = places[: beyond[0]] if len(beyond) else places
        rows = np.searchsorted(row_starts, places, side="right") - 1
        blocks.append(np.column_stack([rows, places - row_starts[rows]]).astype(np.uint32))
        if len(beyond):
            return blocks
        last = int(places[-1])


def _log(values: NDArray[np.float64] | float) -> NDArray[np.float64]:
    """The natural logarithm. NumPy's own differs in the last bit from one CPU to another."""
    _, exponent = np.frexp(values * 0.7071067811865476)
    near_one = np.ldexp(values, -exponent)
    return np.asarray(exponent * 0.6931471805599453 + _log_ratio((near_one - 1) / (near_one + 1)))


def _log_ratio(small: NDArray[np.float64]) -> NDArray[np.float64]:
    """log((1 + small) / (1 - small)) by its series, for magnitudes up to 0.18."""
    square, series = small * small, np.zeros_like(small)
    for odd in range(21, 0, -2):
        series = series * square + 2 / odd
    return series * small
