"""Results go to standard output or a file; notes, errors and progress go to standard error."""

import errno
import os
import sys
from collections.abc import Iterable
from contextlib import suppress
from enum import IntEnum
from typing import Any, TextIO

from .._data.text import printable
from .._system import write_errno


class Exit(IntEnum):
    DONE = 0
    FAILED = 1
    USAGE = 2
    TIME_LIMIT = 3
    INTERRUPTED = 130
    TERMINATED = 143


class UsageError(Exception):
    """The arguments make no sense, whatever the files hold."""


class Console:
    quiet = False

    def shows_progress(self) -> bool:
        return not self.quiet and is_terminal(sys.stderr)

    def note(self, message: str) -> None:
        if not self.quiet:
            _tell(f"note: {message}")

    def fail(self, message: str, code: Exit) -> Exit:
        _tell(f"error: {message}" if code in (Exit.FAILED, Exit.USAGE) else message)
        return code


def is_terminal(stream: TextIO | None) -> bool:
    return stream is not None and stream.isatty()


def print_blocks(blocks: Iterable[bytes], path: str = "-") -> None:
    """Writes each block as it comes. A file is replaced only once the last has come."""
    if path == "-":
        for block in blocks:
            _write_standard_output(block)
        return
    from .._io.files import atomic_write, is_written_directly

    try:
        with atomic_write(path) as file:
            file.writelines(blocks)
    except (TimeoutError, KeyboardInterrupt) as stop:
        if not is_written_directly(path):
            stop.add_note(f"{path} was not written")
        raise


def print_text(text: str, path: str = "-") -> None:
    print_blocks([text.encode()], path)


def print_json(value: Any, path: str = "-") -> None:
    import json

    print_text(json.dumps(value) + "\n", path)


def print_facts(facts: Iterable[tuple[object, object]], path: str = "-") -> None:
    """Prints two aligned columns."""
    rows = [(str(name), value) for name, value in facts]
    width = max((len(name) for name, _ in rows), default=0)
    print_text("".join(f"{name:<{width}}  {value}".rstrip() + "\n" for name, value in rows), path)


def _write_standard_output(block: bytes) -> None:
    try:
        if sys.stdout is None:
            raise OSError(errno.EBADF, os.strerror(errno.EBADF))
        rest = memoryview(block)
        while rest:  # under `python -u` a write may take only a part
            rest = rest[sys.stdout.buffer.write(rest) :]
        sys.stdout.buffer.flush()
    except OSError as error:
        abandon(sys.stdout)
        raise OSError(write_errno(error), error.strerror, "standard output") from None


def _tell(message: str) -> None:
    try:
        if sys.stderr is not None:
            start = "\r\x1b[K" if is_terminal(sys.stderr) else ""  # wipes a progress bar, or an echoed ^C
            print(f"{start}lazymc: {printable(message)}", file=sys.stderr, flush=True)
    except OSError:
        abandon(sys.stderr)


def abandon(stream: TextIO | None) -> None:
    """Discards what a broken stream still holds, which Python would complain of at exit."""
    if stream is not None:
        with suppress(OSError), open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), stream.fileno())
