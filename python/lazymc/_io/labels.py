"""Turns the text of a file into labels: integers if every one of them is, and otherwise names as written."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._data.naming import Names
from .._data.rows import Indices
from .build import UNCHANGED

# Leading zeros are kept as text: 007 and 7 may be different vertices.
_WHOLE = re.compile(r"[+-]?(?:0|[1-9][0-9]{0,99})(?:\.0*|,00?)?")
_SCIENTIFIC = re.compile(r"([+-]?[0-9])(?:\.([0-9]{0,99}))?[eE]\+([0-9]{1,2})")
_STRAY = "\xa0\ufeff\u200b"


def whole_number(text: str) -> int | None:
    """The integer that `text` spells as 12, 12.0 or 1.2e+01."""
    if _WHOLE.fullmatch(text):
        return int(text.partition(".")[0].partition(",")[0])
    if match := _SCIENTIFIC.fullmatch(text):
        fraction, exponent = (match[2] or "").rstrip("0"), int(match[3])
        if len(fraction) <= exponent:
            return int(match[1] + fraction.ljust(exponent, "0"))
    return None


def plain_labels(labels: Iterable[Any]) -> tuple[Any, ...]:
    """With NumPy's scalars as Python's."""
    return tuple(
        label.item() if isinstance(label, np.number | np.str_ | np.bool_) else label for label in labels
    )


def rising_names(values: NDArray[Any]) -> Names:
    """The most compact form of distinct, rising integers."""
    if len(values) == 0:
        return range(0)
    first, last = int(values[0]), int(values[-1])
    if first < -(2**63) or last >= 2**63:
        return tuple(values.tolist())
    return range(first, last + 1) if last - first + 1 == len(values) else values.astype(np.int64)


def integer_names(values: Sequence[int]) -> tuple[Names, Indices]:
    """The distinct values, rising, and the place of each value among them."""
    try:
        array = np.array(values, np.int64)
    except OverflowError:
        array = np.array(values, object)
    distinct, places = np.unique(array, return_inverse=True)
    return rising_names(distinct), places.astype(np.uint32)


def resolve(texts: list[str], numbers: Indices = UNCHANGED) -> tuple[Names, Indices]:
    """The labels of vertices given as `numbers` and then `texts`, and the renaming for Builder.finish."""
    if not texts:
        return rising_names(numbers), UNCHANGED
    cleaned = [text.strip(_STRAY + " ") if text.strip(_STRAY) != text else text for text in texts]
    values = numbers.tolist()
    for text in cleaned:
        if (value := whole_number(text)) is None:
            break
        values.append(value)
    else:
        return integer_names(values)
    spellings = [*map(str, numbers.tolist()), *cleaned]
    keys = [text if text.isascii() else appearance(text) for text in spellings]
    if len(set(keys)) == len(keys):
        return tuple(spellings), UNCHANGED
    first: dict[str, tuple[int, str]] = {}
    renaming = [
        first.setdefault(key, (len(first), text))[0] for key, text in zip(keys, spellings, strict=True)
    ]
    return tuple(text for _, text in first.values()), np.array(renaming, np.uint32)


def appearance(text: str) -> str:
    """The same for names that differ only in how an accent or a space is encoded."""
    from unicodedata import normalize

    return normalize("NFC", text).replace("\xa0", " ")


def resolve_declared(texts: list[str]) -> tuple[Names, Indices] | None:
    """As `resolve`, for vertices that are known to be distinct. None if two have the same name."""
    names, renaming = resolve(texts)
    if len(names) == len(texts):
        return names, renaming
    return (tuple(texts), UNCHANGED) if len(set(texts)) == len(texts) else None


def by_attribute(
    title: str, ids: Sequence[Any], given: dict[Any, str], titles: Iterable[str]
) -> tuple[Names, Indices]:
    """As `resolve`, for nodes that are named by an attribute. `titles` are the attributes there are."""
    if ids and not given:
        others = ", ".join(repr(other) for other in dict.fromkeys(titles) if other != title)
        raise ValueError(
            f"no node has the attribute {title!r}; {f'there are {others}' if others else 'there are none'}"
        )
    owners: dict[str, Any] = {}
    for node in ids:
        if not given.get(node):
            raise ValueError(f"node {node!r} has no {title!r} to be named by")
        if owners.setdefault(given[node], node) != node:
            raise ValueError(
                f"nodes {owners[given[node]]!r} and {node!r} have the same {title!r}, {given[node]!r}"
            )
    return resolve_declared(list(owners)) or (tuple(owners), UNCHANGED)
