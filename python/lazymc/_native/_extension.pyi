from collections.abc import Callable
from typing import Any, Protocol, Self, TypeAlias

import numpy as np
from numpy.typing import NDArray

class RowsLike(Protocol):
    offsets: NDArray[np.uint64]
    neighbours: NDArray[np.uint32]

_Vertices: TypeAlias = NDArray[np.uint32]
_Fields: TypeAlias = dict[str, Any]
"""Of an answer. Only requests.py reads them, to make the typed answer."""
_Frontier: TypeAlias = tuple[list[tuple[int, int]], list[tuple[_Vertices, _Vertices]]]

IS_CHECKED: bool

def cpu_levels() -> list[str]: ...
def load_core(path: bytes, /) -> None: ...
def default_workers(ignore_openmp: bool, /) -> int: ...
def memory_limit() -> float: ...
def sample(name: str, /) -> dict[str, Any]: ...
def compute(run: Run, rows: RowsLike, request: object, /) -> _Fields | None: ...

class Run:
    def __init__(
        self,
        threads: int,
        seconds: float,
        watcher: Callable[[str, int, int, int, int], None] | None,
        /,
        *,
        eager: bool = False,
    ) -> None: ...
    @property
    def interruption(self) -> BaseException | None: ...
    @property
    def stopped(self) -> bool: ...
    def limit_work(self, cost: int, /) -> None: ...
    def cancel(self) -> None: ...

class Engine:
    def __init__(self, rows: RowsLike, request: object, /) -> None: ...
    def solve(self, run: Run, /) -> _Fields | None: ...
    def plan(self, run: Run, /) -> tuple[_Vertices, _Frontier] | None: ...
    def adopt(self, run: Run, order: _Vertices, /) -> bool: ...
    def search(self, run: Run, work: _Frontier, /) -> _Frontier: ...
    def verify(self, run: Run, vertices: _Vertices, value: int, bound: int, /) -> tuple[_Vertices, int]: ...
    def set_tripwire(self, optimum: _Vertices, value: int, /) -> None: ...
    def raise_floor(self, value: int, /) -> None: ...
    def answer(self) -> _Fields: ...

class LineWriter:
    def __init__(self, labels: tuple[Any, ...], spell: Callable[[Any], bytes], json: bool, /) -> None: ...

class Stream:
    def __iter__(self) -> Self: ...
    def __next__(self) -> tuple[Any, ...]: ...
    def _start(
        self,
        rows: RowsLike,
        request: object,
        threads: int,
        eager: bool,
        seconds: float,
        limit: int,
        prefix_size: int,
        /,
    ) -> None: ...
    def _fetch(self, eager: bool, /) -> str: ...
    def _progress(self) -> tuple[str, int, int]: ...
    def _stop(self) -> None: ...
    def _set_labels(self, labels: tuple[Any, ...], /) -> None: ...
    def _take_arrays(self) -> list[NDArray[np.intp]]: ...
    def _take_lines(self, writer: LineWriter, /) -> bytes: ...

def missing_edge(rows: RowsLike, vertices: _Vertices, /) -> tuple[int, int] | None: ...
def verify_clique(rows: RowsLike, vertices: _Vertices, /) -> None: ...
def common_neighbours(rows: RowsLike, vertices: _Vertices, /) -> _Vertices: ...
def induced(rows: RowsLike, vertices: _Vertices, /) -> tuple[NDArray[np.uint64], _Vertices]: ...
def complement(rows: RowsLike, /) -> tuple[NDArray[np.uint64], _Vertices]: ...

class Tokeniser:
    """cpp/include/lazymc/io/grammar.hpp explains the fields of these classes, and holds their defaults."""

    class Layout:
        pairs: Tokeniser.Layout
        lists: Tokeniser.Layout
        dimacs: Tokeniser.Layout
        metis: Tokeniser.Layout
        cells: Tokeniser.Layout
        matrix: Tokeniser.Layout
        columns: Tokeniser.Layout
        adjacency: Tokeniser.Layout

    class Grammar:
        def __init__(
            self,
            layout: Tokeniser.Layout,
            /,
            *,
            delimiter: str = ...,
            quote: str = ...,
            comments: str = ...,
            spaced_comments: bool = ...,
            size: int = ...,
            max_records: int = ...,
            excess: str = ...,
            values: int = ...,
            relations: bool = ...,
            threshold: str = ...,
            either_sign: bool = ...,
            leading: int = ...,
            weight: int = ...,
            width: int = ...,
            shift: int = ...,
            triangular: bool = ...,
            source: int = ...,
            target: int = ...,
            source_title: bytes = ...,
            target_title: bytes = ...,
            score: int = ...,
            score_key: str = ...,
            colon: bool = ...,
        ) -> None: ...

    class Consumed:
        bytes: int
        lines: int

    class ParseError:
        line: int
        cause: bytes

    class Sighting:
        count: int
        line: int

    class Tally:
        records: int
        lone: int
        zeros: Tokeniser.Sighting
        fractions: Tokeniser.Sighting
        unscored: Tokeniser.Sighting
        worded: Tokeniser.Sighting
        tags: Tokeniser.Sighting
        titles: Tokeniser.Sighting
        first_word: bytes

    def begin(self, grammar: Grammar, /) -> None: ...
    def feed(self, run: Run, block: NDArray[np.uint8], line: int, last: bool, /) -> Consumed | ParseError: ...
    def tally(self) -> Tally: ...
    def entries(self) -> int: ...
    def add(self, tails: NDArray[Any], heads: NDArray[Any], /) -> None: ...
    def take_labels(self, run: Run, /) -> tuple[_Vertices, bytes]: ...
    def take_remarks(self) -> tuple[NDArray[np.uint64], _Vertices, bytes]: ...
    def take_graph(
        self, run: Run, size: int, renaming: _Vertices, /
    ) -> tuple[NDArray[np.uint64], _Vertices, int, int]: ...
