"""Opens a path or standard input, and peels off compression and archives, each known by its first bytes."""

import io
import os
import stat
import sys
from contextlib import ExitStack, closing
from importlib import import_module
from typing import TYPE_CHECKING, Any

from .errors import GraphFormatError
from .signatures import BINARY_FORMATS
from .suffixes import suffix_of

if TYPE_CHECKING:
    from .read_ahead import ReadAhead

_COMPRESSIONS = {b"\x1f\x8b": "gzip", b"\xfd7zXZ\0": "lzma", **{b"BZh%d1AY" % n: "bz2" for n in range(1, 10)}}
_UNSUPPORTED = {
    b"\x28\xb5\x2f\xfd": "Zstandard",
    b"7z\xbc\xaf": "7-Zip",
    b"Rar!\x1a": "RAR",
    b"\x04\x22\x4d\x18": "LZ4",
}
_MAX_LAYERS = 4
_LONG_FILE = 1 << 19
"""A packed file of this many bytes takes long enough to pay for a thread that unpacks it."""


class Rejoined(io.RawIOBase):
    """A stream whose first bytes have already been taken from it."""

    def __init__(self, head: bytes, rest: Any) -> None:
        self._head, self._rest = memoryview(head), rest

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        if not self._head:
            return int(self._rest.readinto(buffer))
        count = min(len(buffer), len(self._head))
        buffer[:count], self._head = self._head[:count], self._head[count:]
        return count


def damage(error: Exception) -> str | None:
    """What is wrong with the data, if `error` comes from unpacking it."""
    if isinstance(error, EOFError) or "unexpected end of data" in str(error):
        return "the file is truncated: its compressed or archived data end early"
    unpacker = type(error).__module__ in ("zlib", "_lzma", "zipfile", "tarfile")
    if unpacker or (isinstance(error, OSError) and error.errno is None):
        return f"the compressed or archived data are damaged or truncated ({error})"
    return None


class Input:
    """The innermost stream of a file. `stack` closes it."""

    def __init__(self, path: str, stack: ExitStack) -> None:
        self.name = "standard input" if path == "-" else path
        self.suffix = suffix_of(path)
        self.binary_format: str | None = None
        """The format, if it is one that another library loads from `rewound`."""
        self._stack = stack
        if path == "-" and sys.stdin is None:
            raise GraphFormatError(self.name, None, "it is closed")
        self._file: Any = sys.stdin.buffer if path == "-" else stack.enter_context(open(path, "rb"))  # noqa: SIM115
        status = None if path == "-" else os.fstat(self._file.fileno())
        self._seekable = status is not None and stat.S_ISREG(status.st_mode)
        self._size = status.st_size if status and self._seekable else 0
        self.stream: Any = self._file

    def progress(self) -> tuple[int, int]:
        """How far the outermost file has been read, and its size; zeros if that is unknown."""
        return (self._file.tell(), self._size) if self._size else (0, 0)

    def unpack(self) -> None:
        for _ in range(_MAX_LAYERS + 1):
            head = self._peek(512)
            if module := next(
                (name for magic, name in _COMPRESSIONS.items() if head.startswith(magic)), None
            ):
                self.stream = self._stack.enter_context(import_module(module).open(self.stream))
            elif head.startswith((b"PK\3\4", b"PK\5\6")) or head[257:263] in (b"ustar\0", b"ustar "):
                self._enter_archive(is_zip=head[257:262] != b"ustar")
                if self.binary_format:
                    return
            elif kind := next((name for magic, name in _UNSUPPORTED.items() if head.startswith(magic)), None):
                raise GraphFormatError(
                    self.name, None, f"{kind} compression is not supported: unpack it first"
                )
            else:
                kinds = [name for magic, name in BINARY_FORMATS.items() if head.startswith(magic)]
                # Version 4 of MATLAB's format has no mark of its own.
                if kinds or (self.suffix == ".mat" and head[2:4] == head[18:20] == b"\0\0"):
                    self.binary_format = kinds[0] if kinds else "mat"
                    self._make_seekable()
                return
        raise GraphFormatError(self.name, None, f"it is packed more than {_MAX_LAYERS} layers deep")

    def read_ahead(self) -> "ReadAhead | None":
        """For a long, packed file: what to read in place of `stream`, which another thread then unpacks."""
        if self.stream is self._file or self._size < _LONG_FILE:
            return None
        from .read_ahead import ReadAhead

        try:
            return self._stack.enter_context(closing(ReadAhead(self.stream)))
        except RuntimeError:
            return None

    def rewound(self) -> Any:
        self.stream.seek(0)
        return self.stream

    def _make_seekable(self) -> None:
        if not self._seekable:
            from .archives import spool

            self.stream, self._seekable = spool(self.stream, self._stack), True

    def _peek(self, count: int) -> bytes:
        head: bytes = self.stream.read(count)
        if self._seekable:
            self.stream.seek(0)
        elif len(head) < count:
            self.stream = io.BytesIO(head)  # a terminal would wait for a second end of input
        else:
            self.stream = io.BufferedReader(Rejoined(head, self.stream))
        return head

    def _enter_archive(self, is_zip: bool) -> None:
        from .archives import open_tar, open_zip

        self._make_seekable()
        member = (open_zip if is_zip else open_tar)(self.stream, self.name, self._stack)
        if isinstance(member, str):
            self.binary_format = member
            return
        inner, self.stream = member
        self.name, self.suffix = f"{self.name} ({inner})", suffix_of(inner)
