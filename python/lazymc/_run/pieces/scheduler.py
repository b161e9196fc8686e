"""Connects the command's `--scheduler` to Dask, which is imported only then."""

import logging
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, wait
from contextlib import contextmanager
from functools import partial
from typing import Any

_CONNECT_SECONDS = 5
_LEAST_CONNECT_SECONDS = 0.5  # however short the time limit


@contextmanager
def connect(address: str | None, time_limit: float | None = None) -> Iterator[object]:
    """The `executor=` for the Dask scheduler at this address, or None for no address."""
    if address is None:
        yield None
        return
    if not address.strip():
        raise ValueError("the scheduler's address is empty")
    try:
        from distributed import Client, comm
    except ImportError:
        raise ImportError("a scheduler needs Dask: pip install 'lazymc[dask]'") from None
    seconds: float = _CONNECT_SECONDS
    if time_limit is not None:
        seconds = min(seconds, max(time_limit, _LEAST_CONNECT_SECONDS))
    try:
        # A client that meets an unknown scheme stalls the exit for ten seconds.
        comm.registry.get_backend(comm.addressing.parse_address(address)[0])
        client = _within(seconds, partial(Client, address, timeout=_CONNECT_SECONDS, set_as_default=False))
    except (OSError, ValueError) as error:
        raise ConnectionError(f"cannot reach a Dask scheduler at {address!r}: {error}") from None
    try:
        yield client
    finally:
        # A client that is closed while it seeks a lost scheduler logs tracebacks, which bury the error.
        quiet = logging.root.manager.disable
        logging.disable(max(quiet, logging.ERROR))
        try:
            client.close()
        finally:
            logging.disable(quiet)


def _within(seconds: float, open_client: Callable[[], Any]) -> Any:
    """Dask's own timeout does not cover a frozen scheduler, which accepts a connection and says nothing."""
    opened: Future[Any] = Future()

    def attempt() -> None:
        try:
            opened.set_result(open_client())
        except Exception as error:
            opened.set_exception(error)

    threading.Thread(target=attempt, daemon=True).start()
    if wait([opened], seconds).done:
        return opened.result()
    opened.add_done_callback(lambda late: late.exception() or late.result().close())
    raise TimeoutError(f"no answer in {seconds:g} s")
