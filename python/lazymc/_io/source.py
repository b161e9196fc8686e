"""A file being read: its bytes as UTF-8 text, its line number, and where its errors and notes go.

Readers take the header a line at a time, as Latin-1 so that no byte is lost, and hand the body to the core.
"""

import codecs
import io
import re
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from importlib import import_module
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from .._data.limits import Limits
from .._data.text import printable
from .build import MAX_VERTICES, Builder, Grammar, ParseError, Tally
from .cells import MISSING, PLACEHOLDERS
from .choices import Choices
from .containers import Input, Rejoined
from .encodings import Transcoder, decode_legacy, wide_encoding
from .errors import GraphFormatError
from .scores import NO_VALUES, UNSCORED, ZERO_WEIGHTS, kept_pairs

if TYPE_CHECKING:
    from .read_ahead import ReadAhead

MAX_LINE = 256 << 20
MAX_UNUSED_VERTICES = 30_000_000

_LINE_END = re.compile(rb"\n|\r(?:\r?\n)?")
_DATA_LINE = re.compile(r"[ \t]*(?!c[ \t]|c$)[^#% \t]")
_SAMPLE_LINES = 256
_BLOCK_ALONE = 1 << 20
"""The bytes that one thread parses at a time: few enough to stay in its cache."""
_BLOCK_SHARE = 1 << 19
"""The same for each of several. The whole block must repay starting them."""


class Source:
    def __init__(self, opened: Input, limits: Limits, note: Callable[[str], None], choices: Choices) -> None:
        self.input, self.choices, self.builder = opened, choices, Builder(limits)
        self.columns: str | None = None
        """What a reader took from a table of more than two columns."""
        self.line = 1
        """The number of the next line."""
        self.is_unicode = False
        """Whether the bytes show their encoding, which then overrides any that the text declares."""
        self.table: object = None
        """Kept for Table.of."""
        self._limits, self._note, self._stream = limits, note, opened.stream
        self._ahead: ReadAhead | None = None
        self._buffer, self._start, self._end = bytearray(), 0, 0
        self._ended = self._is_text = self._told_of_code_page = False

    def within(self, text: bytes, line: int) -> "Source":
        """A source for text that is embedded in this one, which shares its builder."""
        inner = Source(self.input, self._limits, self._note, self.choices)
        inner.builder, inner.line, inner._stream, inner._is_text = self.builder, line, io.BytesIO(text), True
        return inner

    def error(self, line: int | None, cause: str) -> GraphFormatError:
        return GraphFormatError(self.input.name, line, cause)

    def note(self, line: int | None, message: str) -> None:
        self._note(printable(f"{self.input.name}{'' if line is None else f', line {line}'}: {message}"))

    def remark(self, message: str) -> None:
        """A note about no one line."""
        self.note(None, message)

    def library(self, module: str, format: str, extra: str) -> Any:
        """Imports an optional dependency."""
        try:
            return import_module(module)
        except ImportError:
            package = module.partition(".")[0]
            advice = f"pip install {package}, or 'lazymc[{extra}]'"
            raise self.error(None, f"reading {format} needs {package}: {advice}") from None

    @contextmanager
    def blaming_the_file(self, what: str) -> Iterator[None]:
        """Around another library's loader, which may raise anything when the bytes are damaged."""
        try:
            yield
        except Exception as error:
            raise self.error(
                None, f"the {what} is damaged or truncated, or cannot be read ({error!s:.200})"
            ) from None

    @contextmanager
    def explaining_faults(self) -> Iterator[None]:
        """Around the conversion of what was loaded, so that its errors name the file."""
        try:
            yield
        except (ValueError, TypeError) as error:
            raise self.error(None, str(error)) from None

    def doubt_missing(self, names: Collection[str]) -> None:
        # A bare mark may be a word of a text, but in a wide table it fills a gap.
        if found := sorted((MISSING if self.columns else MISSING - PLACEHOLDERS).intersection(names)):
            advice = "if it stands for a missing value, remove its rows, or it will join cliques"
            self.remark(f"took {found[0]!r} for the name of a vertex; {advice}")

    def tell_of_scores(self, tally: Tally) -> None:
        for seen, message in (tally.zeros, ZERO_WEIGHTS), (tally.unscored, UNSCORED):
            if seen.count:
                self.note(seen.line, message.format(seen.count))

    def add_scored(self, ends: NDArray[Any], scores: NDArray[np.float64]) -> None:
        """Adds the edges, given end after end, that the threshold keeps. A score that is missing is NaN."""
        tails, heads, threshold = ends[::2], ends[1::2], self.choices.threshold
        if threshold is not None and len(scores) and np.isnan(scores).all():
            raise self.error(None, NO_VALUES)
        kept = kept_pairs(scores, tails == heads, threshold, self.remark)
        self.builder.add(*((tails, heads) if kept is None else (tails[kept], heads[kept])))

    def count(self, word: str, what: str, line: int) -> int:
        """A size that the file declares."""
        if not re.fullmatch(r"\+?[0-9]+(\.0*)?", word):
            raise self.error(line, f"expected {what}, found {word[:40]!r}")
        if len(digits := word.partition(".")[0].lstrip("+0")) > 18:
            raise self.error(line, f"{what}, {word[:40]}, is beyond any limit")
        return int(digits or 0)

    def check_size(self, vertices: int, entries: int, line: int | None) -> None:
        """Refuses a declared number of vertices that the entries do not justify allocating for."""
        if vertices > MAX_VERTICES:
            raise self.error(line, f"{vertices:,} vertices are more than the limit of {MAX_VERTICES:,}")
        if vertices > 2 * entries + MAX_UNUSED_VERTICES:
            limit = f"the limit is {MAX_UNUSED_VERTICES:,} more than the edges can touch"
            raise self.error(line, f"{vertices:,} vertices are too many for {entries:,} edges: {limit}")

    def decode(self, text: bytes) -> str:
        try:
            return text.decode()
        except UnicodeDecodeError:
            name = decode_legacy(text)
        if not self._told_of_code_page:
            self._told_of_code_page = True
            self.note(None, f"the text is not UTF-8; assumed Windows-1252, which gives {name[:40]!r}")
        return name

    def decode_names(self, joined: bytes) -> list[str]:
        try:
            return joined.decode().split("\0")[:-1]
        except UnicodeDecodeError:
            return [self.decode(name) for name in joined.split(b"\0")[:-1]]

    def peek(self, count: int) -> bytes:
        self._fill(count)
        return bytes(self._buffer[self._start : min(self._start + count, self._end)])

    def read(self, count: int) -> bytes:
        data = self.peek(count)
        self._start += len(data)
        return data

    def expect_text(self) -> None:
        """From here on the bytes are ASCII or a superset of it, and end with a line end."""
        if encoding := wide_encoding(self.peek(1024)):
            rest = io.BytesIO() if self._ended else self._stream
            self._stream = Transcoder(
                Rejoined(self.read(self._end - self._start), rest), encoding, self.input.name
            )
            self._ended, self.is_unicode = False, True
        self._is_text = True
        if self._ended:
            self._end_last_line()
        while self.peek(3) == codecs.BOM_UTF8:
            self._start += 3
            self.is_unicode = True
        if b"\0" in self.peek(1024):
            raise self.error(None, "this is binary data, and in no graph format that lazymc reads")

    def sample(self) -> tuple[list[str], bool]:
        """The next lines, without consuming them, and whether they are all that is left."""
        size = 1 << 15
        while True:
            head = self.peek(size)
            lines = head.replace(b"\r\r\n", b"\n").splitlines()[: None if len(head) < size else -1]
            sampled, data = [], 0
            for line in lines:
                sampled.append(line.decode("latin-1"))
                data += bool(_DATA_LINE.match(sampled[-1]))
                if data > _SAMPLE_LINES:
                    return sampled, False
            if len(head) < size or data >= 12 or size >= 1 << 23:
                return sampled, len(head) < size
            size *= 4

    def read_line(self) -> str | None:
        wanted = 0
        while True:
            match = _LINE_END.search(self._buffer, self._start, self._end)
            if match and (self._ended or match.start() + 3 <= self._end):
                break
            if self._ended:
                return None
            wanted = self._more(max(wanted, self._end - self._start))
        text = self._buffer[self._start : match.start()].decode("latin-1")
        self._start = match.end()
        self.line += 1
        return text

    def skip_to(self, line: int) -> None:
        while self.line < line and self.read_line() is not None:
            pass

    def next_words(self, comments: str) -> list[str]:
        """The words of the next line that is neither blank nor a comment; none at the end of the file."""
        while (text := self.read_line()) is not None:
            if (words := text.split()) and words[0][0] not in comments:
                return words
        return []

    def parse(self, grammar: Grammar, until: bytes = b"") -> Tally:
        """Has the core read the rest, or up to a line that starts with `until`."""
        self.builder.begin(grammar)
        wanted, threads = 1 << 16, 1
        while True:
            self._fill(wanted)
            stop, last = self._whole_lines(until)
            text = np.frombuffer(self._buffer, np.uint8)[self._start : stop]
            fed = self.builder.feed(text, self.line, last, threads)
            if isinstance(fed, ParseError):
                raise self.error(fed.line, self._explain(fed))
            self._start += fed.bytes
            self.line += fed.lines
            if last:
                return self.builder.tally()
            threads = self._parsing_threads()
            block = _BLOCK_ALONE if threads == 1 else min(max(threads, 16), 128) * _BLOCK_SHARE
            wanted = min(wanted * 8, block) if fed.bytes else self._more(self._end - self._start)

    def _parsing_threads(self) -> int:
        """Leaves one thread to unpack a long file, unless that is already far ahead of the parser."""
        threads = self._limits.threads
        if threads > 1 and self._stream is self.input.stream and (ahead := self.input.read_ahead()):
            self._stream = self._ahead = ahead
        return threads - 1 if self._ahead and not self._ahead.is_waiting() else threads

    def _explain(self, error: ParseError) -> str:
        cause = error.cause.decode(errors="replace")
        if self._ended and cause.endswith("nothing"):
            left = self._buffer[self._start : self._end].rstrip().splitlines()
            if error.line == self.line + len(left) - 1:
                return f"{cause}: the file may be truncated"
        return cause

    def _whole_lines(self, until: bytes) -> tuple[int, bool]:
        """Where the whole lines in the buffer stop, and whether the section does too."""
        buffer, start, stop = self._buffer, self._start, self._end
        if not self._ended:  # a CR near the end may yet be followed by an LF
            stop = max(
                buffer.rfind(b"\n", start, stop) + 1 or buffer.rfind(b"\r", start, max(stop - 2, 0)) + 1,
                start,
            )
        at = start
        while until and (at := buffer.find(until, at, stop)) >= 0:
            first = at
            while first > start and buffer[first - 1] in b" \t":
                first -= 1
            if first == start or buffer[first - 1] in b"\r\n":
                return first, True
            at += 1
        return stop, self._ended

    def _more(self, held: int) -> int:
        if held >= MAX_LINE:
            cause = f"the line is longer than the limit of {MAX_LINE >> 20} MB, or a quote is never closed"
            raise self.error(self.line, cause)
        wanted = min(max(2 * held, 1 << 16), MAX_LINE)
        self._fill(wanted)
        return wanted

    def _fill(self, wanted: int) -> None:
        """Buffers at least `wanted` bytes, or all that are left."""
        if self._ended or self._end - self._start >= wanted:
            return
        held = self._buffer[self._start : self._end]
        if len(self._buffer) <= wanted:
            self._buffer = bytearray(max(wanted, 1 << 16) + 1)  # with room for a final line end
        view = memoryview(self._buffer)[:-1]
        view[: len(held)] = held
        self._start, self._end = 0, len(held)
        while self._end < wanted and not self._ended:
            count = self._stream.readinto(view[self._end : self._end + (1 << 21)])
            self._end += count
            self._ended = count == 0
            self._limits.report("reading", *self.input.progress())
        if self._ended and self._is_text:
            self._end_last_line()

    def _end_last_line(self) -> None:
        while self._end > self._start and self._buffer[self._end - 1] == 0x1A:  # DOS's end-of-file mark
            self._end -= 1
        if self._end > self._start and self._buffer[self._end - 1] not in b"\r\n":
            self._buffer[self._end] = ord("\n")
            self._end += 1
