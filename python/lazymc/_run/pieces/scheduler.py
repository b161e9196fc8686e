"""Connects the command's `--scheduler` to Dask, which is imported only then."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

_CONNECT_SECONDS = 5


@contextmanager
def connect(address: str | None) -> Iterator[object]:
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
    try:
        # A client that meets an unknown scheme stalls the exit for ten seconds.
        comm.registry.get_backend(comm.addressing.parse_address(address)[0])
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError) as error:
        raise ConnectionError(f"cannot reach a Dask scheduler at {address!r}: {error}") from None
    try:
        yield client
    finally:
        # A client that is closed while it seeks a lost scheduler logs tracebacks, which bury the error.
        quiet = logging.root.manager.disable
        logging.disable(max(quiet, logging.ERROR))
        try:
            client.close()  # type: ignore[no-untyped-call]
        finally:
            logging.disable(quiet)
