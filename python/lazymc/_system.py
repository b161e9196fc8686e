"""What differs between systems, on the Python side. It loads nothing slow: the command imports it first."""

import errno
import os
import signal
import sys
from contextlib import suppress

if sys.platform == "win32":
    LIBRARY_SUFFIX = ".dll"
    STOP_SIGNALS = (signal.SIGTERM, signal.SIGBREAK)
    HANGUP_SIGNAL: int | None = None
else:
    LIBRARY_SUFFIX = ".so"  # macOS too gives this suffix to a library that is loaded at run time
    STOP_SIGNALS = (signal.SIGTERM,)
    HANGUP_SIGNAL: int | None = signal.SIGHUP


def write_errno(error: OSError) -> int | None:
    """Why a write to a stream failed. Windows calls a closed pipe an invalid argument."""
    return errno.EPIPE if sys.platform == "win32" and error.errno == errno.EINVAL else error.errno


def inherited_variable(name: str) -> bool:
    """Whether this process is known to have started with the environment variable. Only Linux tells."""
    with suppress(OSError), open("/proc/self/environ", "rb") as file:
        return b"\0" + os.fsencode(name) + b"=" in b"\0" + file.read()
    return False


def sync_folder(folder: str) -> None:
    """Until its folder is on the disk, a power cut can undo a rename."""
    # Windows, some network file systems and a folder that may not be listed offer no way to do this.
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
