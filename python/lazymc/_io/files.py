"""Writing a file so that a failure leaves what was there."""

import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO

from .._system import sync_folder


def is_written_directly(path: str) -> bool:
    """Whether `atomic_write` opens this path itself, and so cannot leave it as it was."""
    return (os.path.exists(path) and not os.path.isfile(path)) or _descriptor_named(path) is not None


def _descriptor_named(path: str | os.PathLike[str]) -> int | None:
    """The open descriptor that `path` stands for. The shell may be appending to its file."""
    name, descriptors = os.fsdecode(path), os.path.realpath("/dev/fd")
    while os.path.exists(name):  # false for a loop of links
        folder, last = os.path.split(name)
        if last.isdigit() and os.path.realpath(folder) == descriptors:
            return int(last)
        if not os.path.islink(name):
            break
        name = os.path.join(folder, os.readlink(name))
    return None


@contextmanager
def atomic_write(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """A binary file that replaces `path` only if the block ends well.

    A symbolic link is followed and permissions are kept. A device, a pipe or an open descriptor such as
    /dev/stdout is written directly.
    """
    if (descriptor := _descriptor_named(path)) is not None:
        with open(descriptor, "wb", closefd=False) as file:
            yield file
        return
    try:
        mode = os.stat(path).st_mode
    except FileNotFoundError:
        mode = None
    if mode is not None and not stat.S_ISREG(mode):
        with open(path, "wb") as file:
            yield file
        return
    target = os.path.realpath(path)
    draft = os.path.join(os.path.dirname(target), f".lazymc-{os.urandom(6).hex()}.tmp")
    try:
        if mode is not None:
            os.close(os.open(target, os.O_WRONLY))  # renaming would replace a read-only file
        with open(draft, "xb") as file:
            if mode is not None:
                os.chmod(draft, stat.S_IMODE(mode))
            yield file
            file.flush()
            os.fsync(file.fileno())
        os.replace(draft, target)
        sync_folder(os.path.dirname(target))
    except BaseException as error:
        with suppress(OSError):
            os.unlink(draft)
        if isinstance(error, OSError) and error.errno and error.filename in (None, draft, target):
            raise OSError(error.errno, error.strerror, os.fspath(path)) from None
        raise
