"""Decompresses a file on a thread of its own, while the core parses what came before."""

import threading
from queue import Empty, Queue
from typing import Any

_CHUNK = 1 << 18
_CHUNKS_AHEAD = 32
"""Enough to keep decompressing while a block is parsed. More would only hold memory."""


class ReadAhead:
    """The stream must not be a pipe, since closing waits for a read that has begun.

    Raises RuntimeError if there is no thread to be had.
    """

    def __init__(self, stream: Any) -> None:
        self._stream, self._is_stopped = stream, False
        self._chunks: Queue[bytes | Exception] = Queue(_CHUNKS_AHEAD)
        self._ready, self._has_ended = memoryview(b""), False
        self._thread = threading.Thread(target=self._decompress, name="lazymc-read", daemon=True)
        self._thread.start()

    def _decompress(self) -> None:
        chunk = b"."
        try:
            while chunk and not self._is_stopped:
                self._chunks.put(chunk := self._stream.read(_CHUNK))
        except Exception as error:
            self._chunks.put(error)

    def is_waiting(self) -> bool:
        """Whether the thread has nothing to do until more is read."""
        return self._chunks.full() or not self._thread.is_alive()

    def readinto(self, buffer: Any) -> int:
        if not self._ready and not self._has_ended:
            chunk = self._chunks.get()
            self._has_ended = not chunk or isinstance(chunk, Exception)
            if isinstance(chunk, Exception):
                raise chunk
            self._ready = memoryview(chunk)
        count = min(len(buffer), len(self._ready))
        buffer[:count], self._ready = self._ready[:count], self._ready[count:]
        return count

    def close(self) -> None:
        self._is_stopped = True
        try:
            while True:  # makes room for the chunk in hand
                self._chunks.get_nowait()
        except Empty:
            self._thread.join()
