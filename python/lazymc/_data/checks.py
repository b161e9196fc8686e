"""Argument checks that the public functions share."""

import operator
from collections.abc import Collection, Iterable
from typing import Any

# No graph that fits in memory has a clique this large, and the core's sizes are 32-bit.
BEYOND_ANY_CLIQUE = 2**30


def whole_number(name: str, value: Any, least: int) -> int:
    """`value` as an int, which must be at least `least`."""
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise TypeError(f"{name} must be an integer, not {value!r}")
    if value < least:
        raise ValueError(f"{name} must be at least {least}, not {value}")
    return operator.index(value)


def clique_size(name: str, value: int, least: int = 1) -> int:
    return min(whole_number(name, value, least), BEYOND_ANY_CLIQUE)


def one_of(name: str, value: str, choices: Collection[str]) -> str:
    if not isinstance(value, str) or value not in choices:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, choices))}, not {value!r}")
    return value


def check_collection(labels: object, argument_name: str) -> None:
    if isinstance(labels, str | bytes) or not isinstance(labels, Iterable):
        example = "[]" if labels is None else f"[{labels!r}]"
        raise TypeError(f"{argument_name} must be a collection of vertices, such as {example}")
