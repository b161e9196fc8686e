"""What a reader raises, and how it tells of its assumptions."""

import os
import sys
import warnings

from .._data.text import printable

NOT_SQUARE = "the matrix is {} by {}, not square, so its rows and columns cannot be the same vertices"
STORED_ZEROS = "{:,} stored entries are zero; each is taken as an edge"


class GraphFormatError(ValueError):
    """A file that cannot be read as a graph. `line` is None where no one line is at fault."""

    def __init__(self, path: str, line: int | None, cause: str) -> None:
        super().__init__(path, line, cause)
        self.path, self.line, self.cause = path, line, cause

    def __str__(self) -> str:
        where = "" if self.line is None else f", line {self.line}"
        return printable(f"{self.path}{where}: {self.cause}")


def warn(message: str) -> None:
    """Issues a warning that points at the first caller outside this package."""
    package = os.path.dirname(os.path.dirname(__file__)) + os.sep
    frame, level = sys._getframe(), 1
    while frame.f_back is not None and frame.f_code.co_filename.startswith(package):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)
