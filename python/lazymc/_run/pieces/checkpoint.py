"""The checkpoint file, whose fields docs/long-runs.md lists. Later releases must go on reading version 1."""

import base64
import hashlib
import json
import os
import stat
import zlib
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._io.files import atomic_write
from ..._native.requests import UNBOUNDED, Best, Counts
from ..question import AnyQuestion, CheckpointPath, Tally
from ..weights import total
from .job import installed_version
from .remainder import DROPPED, Remainder
from .work import Vertices

FORMAT = "lazymc checkpoint"
VERSION = 1
DIVISION = "layers and pieces"


class Saved(NamedTuple):
    found: Tally
    finished: bool
    remainder: Remainder | None
    """None if the search is finished, or was not yet planned."""


class _Refused(Exception):
    """Its text finishes a sentence about the file."""


class CheckpointFile:
    """The checkpoint of one question at one path."""

    def __init__(self, path: CheckpointPath, question: AnyQuestion) -> None:
        if not isinstance(path, str | os.PathLike):
            raise TypeError(f"checkpoint must be a path, not {path!r}")
        self.name = os.fsdecode(path)
        if not self.name:
            raise ValueError("checkpoint must be a path, not an empty string")
        self._path = os.path.join(os.getcwd(), self.name)
        rows = question.rows
        self._size = rows.size
        self._weights = question.terms.get("weights")
        digest = _digest(rows.offsets.astype("<u8", copy=False), rows.neighbours.astype("<u4", copy=False))
        self._graph = {"vertices": rows.size, "edges": rows.num_edges, "sha256": digest}
        self._question = {"name": question.name} | {key: _term(term) for key, term in question.terms.items()}

    def save(self, saved: Saved) -> None:
        body = {
            "format": FORMAT,
            "version": VERSION,
            "release": installed_version(),
            "graph": self._graph,
            "question": self._question,
            "division": DIVISION,
            "finished": saved.finished,
            "found": _write_found(saved.found),
            "left": saved.remainder and _write_remainder(saved.remainder),
        }
        # Resolved, so that a file named by its descriptor is replaced too, and not added to.
        with atomic_write(os.path.realpath(self._path)) as file:
            file.write(json.dumps(body | {"checksum": checksum(body)}, indent=1).encode() + b"\n")

    def load(self, counting: bool) -> Saved | None:
        """None if there is no file. Raises ValueError unless it is a sound checkpoint of this question."""
        try:
            body = _read(self._path)
            self._check_subject(body)
            found = (_read_counts if counting else _read_best)(body["found"], self._size)
            finished, left = body["finished"], body["left"]
            _require(finished is False or (finished is True and left is None), "its state is contradictory")
            remainder = None if left is None else _read_remainder(left, self._size)
            if "release" not in body and isinstance(found, Best) and _could_have_wrapped(self._weights):
                return Saved(found._replace(upper_bound=UNBOUNDED), False, None)
            return Saved(found, finished, remainder)
        except FileNotFoundError:
            return None
        except _Refused as refusal:
            reason = str(refusal)
        except (ValueError, TypeError, LookupError, AttributeError, RecursionError, zlib.error) as error:
            reason = f"is damaged: {'a field is missing: ' * isinstance(error, KeyError)}{error}"
        raise ValueError(f"checkpoint {self.name!r} {reason}. It was left untouched")

    def _check_subject(self, body: dict[str, Any]) -> None:
        asked, graph = body["question"], body["graph"]
        if asked["name"] != self._question["name"]:
            raise _Refused(
                f"was made for another question: {asked['name']!r}, not {self._question['name']!r}"
            )
        if graph != self._graph:
            size = f"{graph['vertices']:,} vertices and {graph['edges']:,} edges"
            raise _Refused(f"was made for another graph ({size}), another numbering or another `containing`")
        for key in sorted(asked.keys() | self._question.keys()):
            if (theirs := asked.get(key)) != (ours := self._question.get(key)):
                values = f" ({theirs!r}, not {ours!r})" if not isinstance(ours, str) else ""
                key = "k" if asked["name"] == "count_k_cliques" else key
                raise _Refused(f"was made for another question: it differs in {key!r}{values}")
        if body["division"] != DIVISION:
            raise _Refused(f"divides its work in a way that this lazymc does not know: {body['division']!r}")


def _could_have_wrapped(weights: int | NDArray[np.int64] | None) -> bool:
    """Whether release 0.2.0, whose files name no release, could have taken a sum of these past 64 bits.

    It may then have pruned the optimum, so only the file's clique can be trusted. Its sums had at most a
    term for each vertex and two more, and reductions can make a term as heavy as the whole graph.
    """
    return isinstance(weights, np.ndarray) and total(weights) * (len(weights) + 2) > UNBOUNDED


def question_in(path: str) -> object:
    """The name of a checkpoint's question; None if the file is missing or is no checkpoint."""
    try:
        return _read(path)["question"]["name"]
    except (OSError, _Refused, ValueError, TypeError, LookupError, AttributeError, RecursionError):
        return None


def _read(path: str) -> dict[str, Any]:
    if not stat.S_ISREG(os.stat(path).st_mode):
        raise _Refused("is not a regular file")
    with open(path, "rb") as file:
        # Do not read the whole of what may be a huge graph, given in the wrong place.
        head = file.read(1 << 20)
        if not head:
            raise _Refused("is an empty file, not a lazymc checkpoint")
        if not head.lstrip().startswith(b"{") or FORMAT.encode() not in head:
            raise _Refused("is not a lazymc checkpoint")
        body: dict[str, Any] = json.loads(head + file.read())
    if body.get("format") != FORMAT:
        raise _Refused("is not a lazymc checkpoint")
    if _number(body["version"], 1, 1 << 63) > VERSION:
        raise _Refused(
            f"has version {body['version']}, from a newer lazymc; this one reads version {VERSION}"
        )
    _require(body.pop("checksum") == checksum(body), "its checksum does not match")
    return body


def checksum(body: dict[str, Any]) -> str:
    return hashlib.sha256(json.dumps(body, sort_keys=True, separators=(",", ":")).encode()).hexdigest()


def _digest(*arrays: NDArray[Any]) -> str:
    digest = hashlib.sha256()
    for array in arrays:
        for begin in range(0, len(array), 1 << 22):  # in blocks, to stay open to Ctrl-C
            digest.update(array[begin : begin + (1 << 22)].data)
    return digest.hexdigest()


def _term(term: Any) -> int | str | None:
    """None for a limit so large that it is none, whichever number stands for that in this release."""
    if isinstance(term, np.ndarray):
        return _digest(term.astype("<i8"))
    return int(term) if term < 1 << 30 else None


def _require(condition: object, fault: str) -> None:
    if not condition:
        raise ValueError(fault)


def _number(value: object, least: int, beyond: int) -> int:
    if type(value) is not int or not least <= value < beyond:
        raise ValueError(f"{value!r:.40} stands where an integer from {least} to {beyond - 1} belongs")
    return value


def _write_found(found: Tally) -> dict[str, Any]:
    if isinstance(found, Best):
        return {"clique": found.vertices.tolist(), "value": found.value, "bound": found.upper_bound}
    # In hexadecimal: JSON readers round large numbers, and Python refuses huge ones.
    return {"counts": {str(size): hex(count) for size, count in found.nonzero().items()}}


def _read_counts(found: dict[str, Any], vertices: int) -> Counts:
    counts = {int(size): int(count, 16) for size, count in found["counts"].items()}
    _require(all(size >= 0 and count >= 0 for size, count in counts.items()), "a count is negative")
    largest = max((size for size, count in counts.items() if count), default=0)
    _require(largest <= vertices, "it counts cliques larger than the graph")
    return Counts([counts.get(size, 0) for size in range(largest + 1)])


def _read_best(found: dict[str, Any], size: int) -> Tally:
    clique = [_number(vertex, 0, size) for vertex in found["clique"]]
    _require(len(set(clique)) == len(clique), "its clique repeats a vertex")
    value = _number(found["value"], 0, 1 << 63)
    return Best(np.array(clique, np.uint32), value, _number(found["bound"], value, 1 << 63), {})


def _pack(numbers: Vertices) -> str:
    return base64.b64encode(zlib.compress(numbers.astype("<u4").tobytes(), 1)).decode()


def _unpack(text: str, count: int) -> Vertices:
    reader = zlib.decompressobj()
    data = reader.decompress(base64.b64decode(text, validate=True), 4 * count + 1)
    _require(len(data) == 4 * count and reader.eof, "an array has the wrong length")
    return np.frombuffer(data, "<u4").astype(np.uint32)


def _write_remainder(remainder: Remainder) -> dict[str, Any]:
    lists = [vertices for piece in remainder.pieces for vertices in piece]
    return {
        "layers": _pack(remainder.layers),
        "pending": remainder.pending,
        "pieces": len(remainder.pieces),
        "lengths": _pack(np.array([len(vertices) for vertices in lists], np.uint32)),
        "members": _pack(np.concatenate([np.empty(0, np.uint32), *lists])),
    }


def _read_remainder(left: dict[str, Any], size: int) -> Remainder:
    layers = _unpack(left["layers"], size)
    pending = [_number(layer, DROPPED + 1, size + 1) for layer in left["pending"]]
    _require(pending == sorted(set(pending)), "its pending layers do not rise")
    lengths = _unpack(left["lengths"], 2 * _number(left["pieces"], 0, 1 << 31))
    _require(np.all(lengths <= size), "a piece is larger than the graph")
    members = _unpack(left["members"], int(lengths.sum()))
    _require(np.all(members < size), "a piece has a vertex that the graph lacks")
    _require(np.all(layers[members] != DROPPED), "a piece has a vertex that was dropped")
    lists = np.split(members, np.cumsum(lengths, dtype=np.int64))[:-1]
    pieces = list(zip(lists[::2], lists[1::2], strict=True))
    for piece in pieces:
        vertices = np.sort(np.concatenate(piece))
        _require(np.all(vertices[1:] != vertices[:-1]), "a piece repeats a vertex")
    return Remainder(layers, pending, pieces)
