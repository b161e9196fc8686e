"""Time one run in a process of its own, so that a cap can stop it and a crash cannot take the harness."""

import contextlib
import multiprocessing
import os
import resource
import signal
import subprocess
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from multiprocessing.connection import Connection
from typing import Any, Literal, TypeVar

Status = Literal["ok", "capped", "skipped", "missing", "failed"]
Stats = dict[str, Any]
Finding = tuple[str | None, Stats]
"""The answer to check against other programs (None for a heuristic), and the counters to store."""

T = TypeVar("T")
UNTIMED_CAP = 900.0


@dataclass(frozen=True)
class Outcome:
    """How a run ended. For a capped run, `seconds` is a lower bound."""

    status: Status
    seconds: float = 0.0
    answer: str | None = None
    stats: Stats = field(default_factory=dict)
    note: str = ""


def resident_bytes(*, peak: bool = False) -> int:
    """Read from /proc, because the peak that getrusage gives survives fork and exec."""
    with open("/proc/self/status") as status:
        wanted = "VmHWM:" if peak else "VmRSS:"
        return next(int(line.split()[1]) * 1024 for line in status if line.startswith(wanted))


def time_call(prepare: Callable[[], Callable[[], T]], judge: Callable[[T], Finding], cap: float) -> Outcome:
    """In a forked child, time the call that `prepare` returns. Only that call is timed and capped."""

    def child(pipe: Connection) -> None:
        os.setsid()
        try:
            call = prepare()
            before = resident_bytes()
            pipe.send("started")
            start = time.perf_counter()
            result = call()
            seconds = time.perf_counter() - start
            pipe.send("stopped")
            peak = resident_bytes(peak=True)
            answer, stats = judge(result)
            pipe.send(Outcome("ok", seconds, answer, {"peak_bytes": peak, "idle_bytes": before, **stats}))
        except ModuleNotFoundError as error:
            pipe.send(Outcome("missing", note=str(error)))
        except Exception as error:
            pipe.send(Outcome("failed", note=f"{type(error).__name__}: {error}"))

    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)
    process = context.Process(target=child, args=(sender,))
    process.start()
    sender.close()
    try:
        return _await_outcome(receiver, cap)
    finally:
        assert process.pid is not None
        _kill_group(process.pid)
        process.kill()
        process.join()
        receiver.close()


def _await_outcome(pipe: Connection, cap: float) -> Outcome:
    running = False
    try:
        while pipe.poll(cap if running else UNTIMED_CAP):
            message = pipe.recv()
            if isinstance(message, Outcome):
                return message
            running = message == "started"
    except EOFError:
        return Outcome("failed", note="the process died")
    return Outcome("capped", cap) if running else Outcome("failed", note="set-up or checking did not end")


def time_process(
    command: Sequence[str],
    parse: Callable[[str, float], Outcome],
    cap: float,
    *,
    reading: float = 0.0,
    folder: os.PathLike[str] | None = None,
    environment: Mapping[str, str] | None = None,
) -> Outcome:
    """Run a command and give `parse` its output and wall time. It gets `reading` seconds above the cap."""
    with _large_stack():
        start = time.perf_counter()
        process = subprocess.Popen(
            command,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            errors="replace",
            cwd=folder,
            env={**os.environ, **(environment or {})},
            start_new_session=True,
        )
    with process:
        try:
            output, _ = process.communicate(timeout=cap + reading)
        except subprocess.TimeoutExpired:
            return Outcome("capped", cap)
        finally:
            if process.returncode is None:
                _kill_group(process.pid)
    wall = time.perf_counter() - start
    try:
        if process.returncode >= 0:
            return parse(output, wall)
    except ValueError:
        pass
    return Outcome("failed", note=f"exit code {process.returncode}: {output.strip()[-200:]}")


@contextlib.contextmanager
def _large_stack() -> Iterator[None]:
    """Children started here inherit a stack of 4 GiB: several peers keep their matrices on it."""
    usual, most = resource.getrlimit(resource.RLIMIT_STACK)
    resource.setrlimit(resource.RLIMIT_STACK, (4 << 30 if most == resource.RLIM_INFINITY else most, most))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_STACK, (usual, most))


def _kill_group(leader: int) -> None:
    with contextlib.suppress(ProcessLookupError):
        os.killpg(leader, signal.SIGKILL)
