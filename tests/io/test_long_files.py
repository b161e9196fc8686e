"""Files of many blocks, which several threads parse."""

import gzip
import signal
import subprocess
import sys
import threading

import numpy as np
import pytest
from lazymc import GraphFormatError
from lazymc._io import containers, source
from lazymc.graph import rows_of

SIZE = 5000
PAIRS = np.random.default_rng(0).integers(1, SIZE + 1, (120_000, 2))
ARCS = np.unique([u * 2**20 + v for pair in PAIRS.tolist() for u, v in (pair, pair[::-1]) if u != v])
MTX = f"%%MatrixMarket matrix coordinate pattern general\n{SIZE} {SIZE} {len(PAIRS)}\n"


def rows(pattern):
    return pattern * len(PAIRS) % tuple(PAIRS.ravel().tolist())


def metis():
    lists = np.split(ARCS % 2**20, np.searchsorted(ARCS, np.arange(2, SIZE + 1) * 2**20))
    return f"{SIZE} {len(ARCS) // 2}\n" + "".join(" ".join(map(str, row.tolist())) + "\n" for row in lists)


TEXTS = {
    "mtx": lambda: MTX + rows("%d %d\r\n"),
    "numbers": lambda: rows("%d\t%d\r"),
    "names": lambda: rows("n%d n%d\n"),
    "quotes over lines": lambda: "source,target,text\n" + rows('%d,%d,"a\n1,2\n"\n'),
    "metis": metis,
    "pajek": lambda: f"*Vertices {SIZE}\n*Arcs\n" + rows("%d %d\n") + "*Edges\n",
}


@pytest.mark.parametrize("kind", TEXTS)
def test_every_edge_arrives_whatever_the_threads(parse, kind):
    text = TEXTS[kind]()
    one, three = parse(text, threads=1), parse(text, threads=3)
    assert one.labels == three.labels
    assert np.array_equal(rows_of(one).neighbours, rows_of(three).neighbours)
    numbers = np.array([int(str(label).lstrip("n")) for label in three.labels])
    tails, heads = rows_of(three).arcs(0, three.num_vertices)
    assert np.array_equal(np.sort(numbers[tails] * 2**20 + numbers[heads]), ARCS)
    assert np.all(np.diff(tails.astype(np.int64) * 2**20 + heads) > 0)


@pytest.fixture
def packed(monkeypatch):
    """A compressed file that is unpacked ahead of the parser. No thread may outlive the reading."""
    monkeypatch.setattr(containers, "_LONG_FILE", 0)
    yield lambda text: gzip.compress(text.encode(), 1)
    assert "lazymc-read" not in [thread.name for thread in threading.enumerate()]


@pytest.mark.parametrize("kind", ["mtx", "pajek"])
def test_unpacking_ahead_gives_the_same_graph(parse, packed, kind):
    text = TEXTS[kind]()
    assert np.array_equal(rows_of(parse(packed(text), threads=2)).neighbours, rows_of(parse(text)).neighbours)


def test_a_fault_on_either_side_ends_unpacking_ahead(parse, packed):
    body = rows("%d %d\n")
    whole = packed(body)
    for content, cause in (
        (whole[:-5000], "truncated"),
        (whole[:-8] + bytes(4) + whole[-4:], "damaged"),
        (packed(body + "7\n" + "1 2\n" * 4_000_000), f"line {len(PAIRS) + 1}: expected the two ends"),
    ):
        with pytest.raises(GraphFormatError, match=cause):
            parse(content, threads=2)


def test_the_first_error_is_reported_on_its_own_line(parse):
    lines = rows("%d %d\r\n").splitlines(keepends=True)
    lines[100_000], lines[115_000] = "1 x\r\n", "y 1\r\n"
    with pytest.raises(GraphFormatError, match=r"line 100003: .*'x'"):
        parse(MTX + "".join(lines), threads=3)


def test_a_line_beyond_the_limit_is_refused(parse, monkeypatch):
    monkeypatch.setattr(source, "MAX_LINE", 1 << 20)
    with pytest.raises(GraphFormatError, match="line 301: the line is longer than the limit"):
        parse("a b\n" * 300 + "c" * (3 << 20))


def test_progress_rises_to_the_size_of_the_file(parse):
    reports, text = [], rows("%d %d\n")
    parse(text, progress=reports.append)
    done = [report.done for report in reports if report.phase == "reading"]
    assert len(set(done)) > 2 and done == sorted(done) and done[-1] == reports[0].total == len(text)


def test_ctrl_c_ends_a_read_from_an_endless_pipe():
    script = "import lazymc\ntry: lazymc.read('-')\nexcept KeyboardInterrupt: raise SystemExit(42)"
    with subprocess.Popen([sys.executable, "-c", script], stdin=subprocess.PIPE, bufsize=0) as child:
        child.stdin.write(b"1 2\n" * 500_000)
        child.send_signal(signal.SIGINT)
        try:
            for _ in range(1000):
                child.stdin.write(b"1 2\n" * 50_000)
        except BrokenPipeError:
            assert child.wait(30) == 42
        else:
            pytest.fail("the reader went on after the interrupt")
