"""Vertex weights: from the forms that users give to the 64-bit integers that the core adds."""

import math
from collections.abc import Iterable, Mapping, Set
from decimal import Decimal
from numbers import Integral, Real
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..graph import Graph, Label, naming_of, rows_of

WeightsLike: TypeAlias = Mapping[Any, float] | Iterable[float] | str | None
Weights: TypeAlias = NDArray[np.int64] | NDArray[np.float64]

_LARGEST = 2**63 - 1


class _Overflow(OverflowError, ValueError):
    """Weights that are too large to add up."""


def weights_of(source: Any, graph: Graph, weights: WeightsLike) -> Weights:
    """One finite number for each vertex of `graph`, which was made from the user's `source`."""
    values: Any
    if weights is None and graph.weights is not None:
        values = graph.weights
    elif weights is None or isinstance(weights, str):
        values = _attribute(source, weights)
    elif hasattr(weights, "keys"):
        values = _looked_up(graph, weights)
    elif isinstance(weights, Iterable) and not isinstance(weights, Set | bytes):
        values = weights if isinstance(weights, np.ndarray) else list(weights)
    else:
        raise TypeError(f"weights must be a mapping, a sequence or an attribute name, not {weights!r:.60}")
    if isinstance(values, np.ndarray) and values.ndim != 1:
        raise ValueError(f"weights must have one dimension, not the shape {values.shape}")
    if len(values) != graph.num_vertices:
        missing = (
            f": vertex {_label(graph, len(values))!r} has none" if len(values) < graph.num_vertices else ""
        )
        raise ValueError(f"there are {len(values)} weights for {graph.num_vertices} vertices{missing}")
    numbers = _numbers(graph, values)
    if numbers.dtype.kind == "f" and not (finite := np.isfinite(numbers)).all():
        place = int(np.argmin(finite))
        raise ValueError(f"vertex {_label(graph, place)!r} has weight {numbers[place]}, which is not finite")
    return numbers


def as_integers(graph: Graph, weights: Weights) -> tuple[NDArray[np.int64], int]:
    """The positive weights in units of 2**exponent, the others as 0, and the exponent.

    No vertex with all its neighbours weighs more than 2**63 - 1 units. Integers are kept as they are. Floats
    get a unit just coarse enough for this and are rounded up, so a bound on the units bounds the weights.
    """
    positive = np.maximum(weights, 0)
    heaviest = positive.max(initial=0).item()
    if positive.dtype.kind == "i":
        if heaviest * graph.num_vertices > _LARGEST:
            _refuse_overflow(graph, positive.view(np.uint64))
        return positive.view(np.int64), 0
    return _rounded_up(positive, int(np.diff(rows_of(graph).offsets).max(initial=0)) + 1)


def as_summable_integers(weights: Weights) -> tuple[NDArray[np.int64], int]:
    """As `as_integers`, but all the vertices together weigh no more than 2**63 - 1 units."""
    positive = np.maximum(weights, 0)
    if positive.dtype.kind != "i":
        return _rounded_up(positive, len(positive))
    if positive.max(initial=0).item() * len(positive) > _LARGEST and total(positive) > _LARGEST:
        raise _Overflow("the weights together overflow 64 bits; scale them down, or give them as floats")
    return positive.view(np.int64), 0


def from_units(units: int, exponent: int) -> float:
    """units * 2**exponent, rounded up."""
    with np.errstate(over="ignore", under="ignore"):
        return float(
            np.ldexp(float(units) if float(units) >= units else np.nextafter(float(units), np.inf), exponent)
        )


def _rounded_up(positive: Weights, terms: int) -> tuple[NDArray[np.int64], int]:
    """In a unit so coarse that a sum of this many terms fits."""
    exponent = math.frexp(positive.max(initial=0).item())[1] + terms.bit_length() - 63
    with np.errstate(under="ignore"):
        units = np.ceil(np.ldexp(positive, -exponent)).astype(np.int64)
    return np.maximum(units, positive > 0), exponent


def total(weights: Weights) -> float:
    """The exact sum of integers, or the correctly rounded sum of floats."""
    if weights.dtype.kind == "i":
        return int(sum(weights.tolist()))
    try:
        return math.fsum(weights.tolist())
    except OverflowError:
        raise _Overflow("the chosen weights overflow a float; scale them down") from None


def _label(graph: Graph, index: int) -> Label:
    return naming_of(graph).labels_of([index])[0]


def _attribute(source: Any, name: str | None) -> list[Any]:
    key = "weight" if name is None else name
    if hasattr(source, "vs"):
        values = source.vs[key] if key in source.vs.attributes() else [None] * source.vcount()
    elif hasattr(source, "nodes"):
        values = [attributes.get(key) for _, attributes in source.nodes(data=True)]
    elif name is not None:
        raise TypeError(f"weights={name!r} names a vertex attribute, which needs a NetworkX or igraph graph")
    elif isinstance(source, Graph) and source.num_vertices == 0:
        values = []
    else:
        raise ValueError("the graph has no vertex weights; give them with weights=")
    return list(values)


def _looked_up(graph: Graph, mapping: Any) -> list[Any]:
    values = []
    for label in graph.labels:
        try:
            values.append(mapping[label])
        except KeyError:
            raise ValueError(f"vertex {label!r} has no weight") from None
    return values


def _numbers(graph: Graph, values: Any) -> Weights:
    if type(values) is np.ndarray and values.dtype.kind == "f":
        return values.astype(np.float64, copy=False)
    if type(values) is np.ndarray and np.can_cast(values.dtype, np.int64):
        return values.astype(np.int64, copy=False)
    values = values.tolist() if isinstance(values, np.ndarray) else values
    kinds = set(map(type, values))
    if odd := {kind for kind in kinds if not issubclass(kind, Real | Decimal | np.bool_)}:
        place, value = next((place, value) for place, value in enumerate(values) if type(value) in odd)
        if value is None:
            raise ValueError(f"vertex {_label(graph, place)!r} has no weight")
        raise TypeError(f"vertex {_label(graph, place)!r} has weight {value!r:.60}, which is not a number")
    whole = all(issubclass(kind, Integral | np.bool_) for kind in kinds)
    try:
        if whole:
            return np.array(values if kinds == {int} else list(map(int, values)), np.int64)
        return np.array(values, np.float64)
    except OverflowError:
        place = max(range(len(values)), key=lambda at: abs(values[at]))
        raise _Overflow(f"the weight of vertex {_label(graph, place)!r} overflows 64 bits") from None


def _refuse_overflow(graph: Graph, weights: NDArray[np.uint64]) -> None:
    """Adds up each vertex and its neighbours exactly, in halves of 32 bits."""
    shift, mask = np.uint64(32), np.uint64(2**32 - 1)
    for first, last in rows_of(graph).blocks():
        ends = (rows_of(graph).offsets[first : last + 1] - rows_of(graph).offsets[first]).astype(np.int64)
        heads = rows_of(graph).arcs(first, last)[1]
        high, low = (
            own + np.diff(np.concatenate([np.zeros(1, np.uint64), np.cumsum(around)])[ends])
            for own, around in [
                (weights[first:last] >> shift, weights[heads] >> shift),
                (weights[first:last] & mask, weights[heads] & mask),
            ]
        )
        if len(over := np.flatnonzero(high + (low >> shift) >= 2**31)):
            raise _Overflow(
                f"the weights of vertex {_label(graph, first + int(over[0]))!r} and its neighbours overflow "
                "64 bits; scale them down, or give them as floats"
            )
