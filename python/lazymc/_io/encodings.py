"""Text that is not UTF-8."""

import codecs
import io

from .errors import GraphFormatError


def wide_encoding(head: bytes) -> str | None:
    """UTF-16 or UTF-32, if a byte-order mark or the place of the zero bytes says so."""
    if head.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) // 8 and min(even, odd) == 0:
        return "utf-16-be" if even else "utf-16-le"
    return None


def decode_legacy(text: bytes) -> str:
    try:
        return text.decode("cp1252")
    except UnicodeDecodeError:
        return text.decode("latin-1")


def decode_leniently(text: bytes) -> str:
    try:
        return text.decode()
    except UnicodeDecodeError:
        return decode_legacy(text)


class Transcoder:
    """A stream in another encoding, read as UTF-8."""

    def __init__(self, stream: io.RawIOBase, encoding: str, name: str) -> None:
        self._stream, self._name = stream, name
        self._decoder = codecs.getincrementaldecoder(encoding)()
        self._ready = io.BytesIO()

    def readinto(self, buffer: memoryview) -> int:
        while not (count := self._ready.readinto(buffer)):
            data = self._stream.read(1 << 18) or b""
            try:
                self._ready = io.BytesIO(self._decoder.decode(data, final=not data).encode())
            except UnicodeDecodeError as error:
                cause = f"the {error.encoding.upper()} text is damaged or truncated ({error.reason})"
                raise GraphFormatError(self._name, None, cause) from None
            if not data:
                break
        return count
