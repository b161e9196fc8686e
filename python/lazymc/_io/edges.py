"""Graphs from edges in memory: pairs of labels, arrays, and tables with further columns."""

from collections.abc import Hashable, Iterable
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._data.checks import whole_number
from ..graph import Graph, recounted
from .build import MAX_VERTICES, SMALL_NUMBER_LIMIT, Builder
from .choices import Choices, checked
from .errors import warn
from .frames import Frame, is_frame
from .labels import integer_names, plain_labels, rising_names
from .records import SAMPLE_ROWS, Ends, Records, is_missing, missing_end, unmasked, whole_numbers
from .scores import Note, kept_pairs

_BLOCK = 1 << 16


def from_edges(
    pairs: Any, num_vertices: int | None, columns: object = None, threshold: object = None
) -> Graph:
    choices = checked(columns=columns, threshold=threshold)
    if num_vertices is not None and whole_number("num_vertices", num_vertices, 0) > MAX_VERTICES:
        raise ValueError(f"num_vertices must be at most {MAX_VERTICES:,}, not {num_vertices:,}")
    if hasattr(pairs, "to_frame") and getattr(getattr(pairs, "index", None), "nlevels", 1) > 1:
        pairs = pairs.to_frame("value")  # a pandas series of pairs, such as matrix.stack()
    if is_frame(pairs):
        frame = Frame(pairs)
        if columns is None and frame.is_matrix():
            raise ValueError("this data frame is a matrix, not a table of edges: use Graph.from_adjacency")
        return from_table(_with_ends(frame, choices), num_vertices, choices, warn)[0]
    if hasattr(pairs, "adjacency"):  # it iterates over its nodes, which may be pairs
        raise TypeError("a NetworkX graph is no list of edges: give it to a search as it is, or use G.edges")
    if isinstance(pairs, str | bytes) or not isinstance(pairs, Iterable):
        raise TypeError(f"expected an array or an iterable of pairs, not {type(pairs).__name__}")
    if choices != Choices():
        return from_table(Records(pairs), num_vertices, choices, warn)[0]
    if isinstance(pairs, np.ndarray):
        if pairs.size == 0:
            return _from_pairs((), num_vertices)
        if pairs.shape[1:] != (2,) and not (pairs.ndim == 1 and pairs.dtype.kind in "OV"):
            advice = (
                "; choose from more columns with columns=" if pairs.ndim == 2 and pairs.shape[1] > 2 else ""
            )
            raise ValueError(f"an array of edges must have the shape (m, 2), not {pairs.shape}{advice}")
        pairs = whole_numbers(unmasked(pairs))
        if pairs.dtype.kind in "iu":
            return _from_integers(pairs[:, 0], pairs[:, 1], num_vertices)
        pairs = pairs.tolist()
    return _from_pairs(pairs, num_vertices)


def _with_ends(frame: Frame, choices: Choices) -> Frame:
    """The frame, or the one that has its index among the columns, if an end is found or chosen there."""
    from .columns import choose_columns

    if not frame.height or (whole := frame.with_index()) is None:
        return frame
    if choices.columns is not None:
        is_in_index = any(isinstance(name, str) and name not in frame.labels for name in choices.columns)
        return whole if is_in_index else frame
    chosen = choose_columns(whole.titles, whole.sample(), whole.height <= SAMPLE_ROWS)
    if frame.width > 1 and min(chosen.source, chosen.target) >= whole.width - frame.width:
        return frame
    if chosen.doubts:
        raise ValueError("the ends of the edges may be in the index: choose them by title, with columns=")
    return whole


def from_table(
    table: Frame | Records, size: int | None, choices: Choices, note: Note
) -> tuple[Graph, str | None]:
    """The graph, and the columns that were taken if there were more than two."""
    from .columns import Chosen, choose_columns, summary

    chosen = Chosen()
    if table.height and table.width < 2:
        raise ValueError(f"a table of edges needs two columns, and this has {table.width}")
    if table.width > 2 or choices != Choices():
        # In pandas a whole number may be a title. If it is none, it is a position.
        wanted = choices.columns and tuple(
            table.labels.index(name) if not isinstance(name, str) and name in table.labels else name
            for name in choices.columns
        )
        needs_score = choices.threshold is not None and table.height > 0
        chosen = choose_columns(
            table.titles, table.sample(), table.height <= SAMPLE_ROWS, wanted, needs_score
        )
    if not table.height:
        return _from_pairs((), size), None
    for doubt in chosen.doubts:
        note(doubt)
    tails, heads, labels = _one_numbering(table.ends(chosen.source), table.ends(chosen.target))
    lone = np.zeros(0, tails.dtype)
    if chosen.score is not None:
        try:
            kept = kept_pairs(table.scores(chosen.score), tails == heads, choices.threshold, note)
        except ValueError:
            if choices.threshold is not None:
                raise
            kept = None  # the scores were only to be searched for zeros
        if kept is not None:  # the ends of the other pairs stay vertices, by way of loops
            lone = np.concatenate([tails[~kept], heads[~kept]])
            tails, heads = np.concatenate([tails[kept], lone]), np.concatenate([heads[kept], lone])
    if labels is None:
        graph = _from_integers(tails, heads, size)
    else:
        builder = Builder()
        builder.add(tails, heads)
        graph = _finish(builder, labels, size)
    return recounted(graph, loops=graph.dropped_loops - len(lone)), summary(chosen, table.titles, choices)


def _one_numbering(tails: Ends, heads: Ends) -> tuple[NDArray[Any], NDArray[Any], list[Any] | None]:
    """Integers as they are, or else places among labels that stand in the order in which they first occur."""
    if (
        tails.values is None
        and heads.values is None
        and np.result_type(tails.codes, heads.codes).kind in "iu"
    ):
        return tails.codes, heads.codes, None
    places: dict[Hashable, int] = {}
    ends = np.empty(2 * len(tails.codes), np.uint32)
    for side, (codes, values) in enumerate((tails, heads)):
        if values is None:
            distinct, codes = np.unique(codes, return_inverse=True)
            values = distinct.tolist()
        ends[side::2] = np.array([places.setdefault(value, len(places)) for value in values], np.uint32)[
            codes
        ]
    first = np.full(len(places), len(ends))
    np.minimum.at(first, ends, np.arange(len(ends)))
    order, labels = np.argsort(first), list(places)
    ends = np.argsort(order).astype(np.uint32)[ends]
    return ends[::2], ends[1::2], [labels[place] for place in order.tolist()]


def _from_integers(tails: NDArray[Any], heads: NDArray[Any], size: int | None) -> Graph:
    least, most = min(int(tails.min()), int(heads.min())), max(int(tails.max()), int(heads.max()))
    builder = Builder()
    if size is not None:
        if least < 0 or most >= size:
            raise ValueError(_outside(least if least < 0 else most, size))
        builder.add(tails, heads)
        return builder.finish(range(size))
    if least >= 0 and most < SMALL_NUMBER_LIMIT:
        builder.add(tails, heads)
        return builder.finish(rising_names(builder.take_labels()[0]))
    distinct, places = np.unique(np.concatenate([tails, heads]), return_inverse=True)
    builder.add(places[: len(tails)], places[len(tails) :])
    return builder.finish(rising_names(distinct))


def _outside(label: object, size: int) -> str:
    return f"with num_vertices={size} the vertices are the integers from 0 to {size - 1}, not {label!r}"


def _from_pairs(pairs: Iterable[Any], size: int | None) -> Graph:
    places: dict[Hashable, int] = {}
    builder, rest = Builder(), iter(pairs)
    while True:
        ends: list[int] = []
        known = len(places)
        for pair in islice(rest, _BLOCK):
            items: Any = () if isinstance(pair, str | bytes) else pair
            try:
                tail, head = items
            except (TypeError, ValueError):
                raise ValueError(f"each edge must be a pair of vertices, not {pair!r:.80}") from None
            try:
                ends += places.setdefault(tail, len(places)), places.setdefault(head, len(places))
            except TypeError:
                if not (is_missing(tail) or is_missing(head)):
                    raise
                raise missing_end(builder.entries + len(ends) // 2) from None
        if not ends:
            return _finish(builder, places, size)
        new_labels = islice(reversed(places), len(places) - known)
        if missing := [label for label in new_labels if type(label) not in (str, int) and is_missing(label)]:
            raise missing_end(builder.entries + ends.index(places[missing[-1]]) // 2, missing[-1])
        builder.add(ends[::2], ends[1::2])


def _finish(builder: Builder, added: Iterable[Any], size: int | None) -> Graph:
    """The graph whose vertex i was added for the i-th of these labels."""
    labels = plain_labels(added)
    if size is not None:
        for label in labels:
            if type(label) is not int or not 0 <= label < size:
                raise ValueError(_outside(label, size))
        return builder.finish(range(size), np.array(labels, np.uint32))
    if all(type(label) is int for label in labels):
        return builder.finish(*integer_names(labels))
    return builder.finish(labels)
