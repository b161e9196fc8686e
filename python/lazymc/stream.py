"""Cliques handed over as they are found."""

import math
from collections.abc import Iterator
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from ._data.checks import whole_number
from ._data.limits import Limits
from ._data.text import label_text
from ._native import core
from ._native.requests import Listing
from .graph import Graph, Label, naming_of, rows_of

__all__ = ["CliqueStream"]

_NO_LIMIT = 2**64 - 1
_REPORT_INTERVAL = 0.05


class CliqueStream(core.Stream):
    """An iterator over cliques, each a tuple of labels in no particular order, in bounded memory.

    The search starts when the first clique is asked for, and pauses while the consumer is behind. Closing or
    dropping the stream stops it, and so does any error that the stream raises. If the time limit passes
    before the search ends, the stream raises TimeoutError.
    """

    _limits: Limits | None = None

    def __init__(
        self,
        request: Listing,
        graph: Graph,
        limits: Limits,
        *,
        limit: int | None = None,
        prefix: tuple[Label, ...] = (),
    ) -> None:
        """Not for users: the functions that list cliques make streams.

        The labels of `prefix` come first in every clique. The stream owns `limits`.
        """
        super().__init__()
        self._limit = _NO_LIMIT if limit is None else min(whole_number("limit", limit, 0), _NO_LIMIT)
        self._request, self._graph, self._prefix = request, graph, prefix
        self._started = self._labelled = False
        self._reported = -math.inf
        self._limits = limits if self._limit > 0 else None

    def batches(self) -> Iterator[NDArray[Any]]:
        """The remaining cliques as two-dimensional arrays of labels, with one clique a row.

        The cliques of an array have one size. Its type is int64 if all labels fit that, and object otherwise.
        """
        # With one thread the arrays must be the same on every run, so their ends may not depend on timing.
        eager = self._limits is not None and self._limits.threads > 1
        if not self._wait(eager):
            return
        names = naming_of(self._graph).names
        first = names.start if isinstance(names, range) and not self._prefix else None
        table = self._label_array() if first is None else np.empty(0)
        while self._wait(eager):
            for block in self._take_arrays():
                yield table.take(block) if first is None else np.add(block, first, out=block)

    def close(self) -> None:
        """Stops the search and ends the stream."""
        limits, self._limits = self._limits, None
        if limits is not None:
            self._stop()
            limits.__exit__()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __del__(self) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<CliqueStream: {'closed' if self._limits is None else 'open'}>"

    def __reduce__(self) -> Any:
        raise TypeError("a CliqueStream cannot be copied or pickled; make a list of its cliques")

    def _all_labels(self) -> tuple[Label, ...]:
        return self._graph.labels + self._prefix

    def _label_array(self) -> NDArray[Any]:
        if isinstance(names := naming_of(self._graph).names, np.ndarray) and not self._prefix:
            return names
        labels = self._all_labels()
        whole = all(type(label) is int and -(2**63) <= label < 2**63 for label in labels)
        return np.fromiter(labels, np.int64 if whole else object, len(labels))

    def _refill(self) -> bool:
        """Called by the native __next__ when it has no clique to give."""
        if not self._wait():
            return False
        if not self._labelled:
            self._set_labels(self._all_labels())
            self._labelled = True
        return True

    def _wait(self, eager: bool = True) -> bool:
        """Waits until the native half holds cliques. False at the end of the stream."""
        try:
            while (limits := self._limits) is not None:
                if not self._started:
                    bounds = limits.threads, limits.eager, limits.remaining, self._limit
                    self._start(rows_of(self._graph), self._request, *bounds, len(self._prefix))
                    self._started = True
                state = self._fetch(eager)
                if self._limits is None or state == "complete":
                    break
                if state == "timeout":
                    raise limits.timeout()
                if limits.elapsed >= self._reported + _REPORT_INTERVAL:
                    self._reported = limits.elapsed
                    limits.report(*self._progress())
                if state == "ready":
                    return True
        except BaseException:
            self.close()
            raise
        self.close()
        return False


def lines_of(stream: CliqueStream, *, json: bool = False) -> Iterator[bytes]:
    """The remaining cliques as blocks of whole UTF-8 lines: words, or one JSON array a line."""
    if not stream._wait():
        return
    writer = core.LineWriter(stream._all_labels(), _json_text if json else _plain_text, json)
    while stream._wait():
        yield stream._take_lines(writer)


def _plain_text(label: Label) -> bytes:
    return label_text(label).encode()


def _json_text(label: Label) -> bytes:
    import json

    try:
        return json.dumps(label, allow_nan=False).encode()
    except (TypeError, ValueError):
        return json.dumps(str(label)).encode()
