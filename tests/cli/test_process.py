"""What only a real process shows: pipes, signals, terminals and imports."""

import json
import os
import pty
import select
import signal
import subprocess
import sys
import termios
from contextlib import contextmanager

import lazymc
import pytest

from tests.support import assert_clique

COMMAND = [sys.executable, "-m", "lazymc"]
PIPES = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}


def finish(*arguments, **settings):
    return subprocess.run([*COMMAND, *arguments], **PIPES | settings, timeout=60)


@contextmanager
def started(*arguments, **settings):
    # A background job may ignore these signals, and so would its children unless it has a handler.
    previous = {n: signal.signal(n, signal.default_int_handler) for n in (signal.SIGINT, signal.SIGHUP)}
    with subprocess.Popen([*COMMAND, *arguments], **PIPES | settings) as process:
        for number, handler in previous.items():
            signal.signal(number, handler)
        try:
            yield process
        finally:
            process.kill()


@contextmanager
def showing_progress(*arguments):
    """The command, with a terminal as standard error, once its bar shows a best clique."""
    screen, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, (24, 100))
    try:
        with started(*arguments, stderr=terminal) as process:
            shown = b""
            while b"best" not in shown or b"bound" not in shown:
                assert select.select([screen], [], [], 60)[0] and len(shown) < 100_000, shown
                shown += os.read(screen, 4096)
            yield process
    finally:
        os.close(screen)
        os.close(terminal)


def test_standard_input(folder):
    done = finish("-", "--json", input=(folder / "g.txt").read_bytes())
    assert (done.returncode, json.loads(done.stdout)["size"], done.stderr) == (0, 4, b"")


@pytest.mark.parametrize(
    ("signal_number", "code", "flags"),
    [
        (signal.SIGINT, 130, []),
        (signal.SIGTERM, 143, ["--checkpoint", "saved"]),
        (signal.SIGHUP, -signal.SIGHUP, ["--checkpoint", "saved"]),
    ],
)
def test_a_signal_prints_the_best_clique(hard, signal_number, code, flags):
    with showing_progress(hard, "--json", *flags) as process:
        process.send_signal(signal_number)
        result = json.loads(process.communicate(timeout=60)[0])
    assert process.returncode == code and result["size"] > 20 and not result["optimal"]
    assert_clique(lazymc.read(hard), result["vertices"])
    if flags:
        assert (
            json.loads(finish(hard, "--json", "--time-limit", "0", *flags).stdout)["size"] >= result["size"]
        )


def test_no_progress_is_drawn_off_a_terminal(hard):
    done = finish(hard, "--time-limit", "0.5", "--threads", "1")
    assert (done.returncode, done.stderr) == (3, b"lazymc: note: the time limit ended the search early\n")


def test_a_closed_pipe_ends_quietly(hard):
    with started("maximal", hard) as process:
        assert process.stdout.readline()
        process.stdout.close()
        assert (process.wait(60), process.stderr.read()) == (0, b"")


@pytest.mark.parametrize("arguments", [["maximal", "g.txt"], ["convert", "g.txt", "-", "--to", "mtx"]])
def test_a_full_disk_is_one_line_and_a_failure(arguments):
    with open("/dev/full", "wb") as full:
        done = finish(*arguments, stdout=full)
    assert done.returncode == 1 and b"No space left" in done.stderr and done.stderr.count(b"\n") == 1


def test_an_unknown_instruction_set_is_one_line():
    done = finish("g.txt", env=os.environ | {"LAZYMC_ISA": "mmx"})
    assert done.returncode == 1
    assert done.stderr == b"lazymc: error: LAZYMC_ISA='mmx' is not one of baseline, avx2, avx512\n"


def test_the_command_imports_only_what_it_needs():
    script = (
        "import sys, lazymc.cli as c; print('numpy' in sys.modules); c.main(['g.txt']); print(*sys.modules)"
    )
    early, *_, modules = subprocess.check_output([sys.executable, "-c", script], text=True).splitlines()
    heavy = {
        "scipy",
        "networkx",
        "matplotlib",
        "distributed",
        "tqdm",
        "lazymc._run.pieces",
        "lazymc.generate",
    }
    assert early == "False" and not heavy & set(modules.split())


@pytest.mark.parametrize("name", ["/dev/stdout", "/dev/fd/1", "link"])
@pytest.mark.parametrize("command", ["count g.txt -k 4 -o", "convert g.txt --to edgelist"])
def test_output_to_a_descriptor_adds_to_the_file_behind_it(folder, command, name):
    (folder / "link").symlink_to("/dev/stdout")
    (folder / "log").write_bytes(b"earlier\n")
    with open(folder / "log", "ab") as log:
        assert finish(*command.split(), name, stdout=log).returncode == 0
    assert (folder / "log").read_bytes() == b"earlier\n" + finish(*command.split(), "-").stdout
