"""Treats the SIGTERM of a batch queue, and the SIGHUP of a closed terminal, like Ctrl-C."""

import signal
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from .._system import HANGUP_SIGNAL, STOP_SIGNALS


class Terminated(KeyboardInterrupt):
    """A search ends as on Ctrl-C: it saves its checkpoint and keeps its best clique."""


@contextmanager
def signals_interrupt() -> Iterator[None]:
    """Within the block, SIGTERM and SIGHUP raise Terminated. After it, a SIGHUP takes its usual effect."""
    caught: list[int] = []
    numbers: list[int] = list(STOP_SIGNALS)
    if HANGUP_SIGNAL and signal.getsignal(HANGUP_SIGNAL) == signal.SIG_DFL:  # not under nohup
        numbers.append(HANGUP_SIGNAL)

    def interrupt(number: int, frame: object) -> None:
        caught.append(number)
        if len(caught) == 1:  # a second one must not cut the saving short
            raise Terminated

    previous = {}
    with suppress(ValueError):  # only the main thread gets signals
        previous = {number: signal.signal(number, interrupt) for number in numbers}
    try:
        yield
    finally:
        for number, handler in previous.items():
            if handler is not None:
                signal.signal(number, handler)
        if HANGUP_SIGNAL and HANGUP_SIGNAL in caught:
            signal.raise_signal(HANGUP_SIGNAL)
