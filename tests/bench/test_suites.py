"""Every suite, end to end on a tiny graph, with no peer installed."""

import json
import subprocess
import sys
from pathlib import Path

import lazymc
import networkx as nx
import pytest

from bench import records
from bench.catalogue import SUITES
from bench.cli import main
from bench.papers.confirmation import WITNESSES
from bench.witness import within_distance
from tests.support.shared import shared_graph

BENCH = Path(__file__).parents[2] / "bench"
SLOW = {"cluster", "distance-random", "greedybb", "maximal-sparse", "simulation", "startup"}


@pytest.fixture
def graphs(tmp_path):
    folder = tmp_path / "graphs"
    folder.mkdir()
    nx.write_edgelist(nx.karate_club_graph(), folder / "karate.txt", data=False)
    write_answers(folder, max_clique=5, maximal_cliques=36, k_cliques_4=11, distance_2=18, distance_4=">=30")
    return folder


def write_answers(folder, **answers):
    rows = "".join(f"graphs/karate.txt\t{question}\t{answer}\n" for question, answer in answers.items())
    (folder.parent / "answers.tsv").write_text("file\tquestion\tanswer\n" + rows)


@pytest.fixture
def bench(tmp_path, monkeypatch):
    monkeypatch.delenv("LAZYMC_PEERS", raising=False)
    monkeypatch.setenv("LAZYMC_BENCH_CACHE", str(tmp_path / "cache"))
    monkeypatch.chdir(tmp_path)
    return lambda *arguments: main([*map(str, arguments), "--quick", "--cap", "60"])


def stored(suite):
    return records.load(Path("bench-results"), suite)


@pytest.mark.parametrize(
    "suite",
    [
        pytest.param(name, marks=[pytest.mark.slow] * (name in SLOW))
        for name in SUITES
        if name != "distance-open"
    ],
)
def test_a_suite_runs_and_its_programs_agree(bench, graphs, suite, capsys):
    assert bench("run", suite, graphs) == 0
    assert stored(suite).cases and all(record.ok for record in stored(suite) if not record.peer)
    assert capsys.readouterr().out.strip()


@pytest.mark.slow
def test_the_quick_reproduction_has_every_table_and_figure(bench):
    assert bench("reproduce") == 0
    page = Path("bench-results/report.html").read_text()
    assert all(f"Table {number}:" in page for number in ("I", "II", "III"))
    assert all(f'alt="Figure {number}:' in page for number in range(1, 8))


def test_a_missing_peer_is_reported_as_missing(bench, graphs, capsys):
    assert bench("run", "sparse", graphs) == 0
    assert "not measured (MC-BRB missing)" in capsys.readouterr().out


def test_an_answer_unlike_the_known_one_fails_the_run(bench, graphs, capsys):
    write_answers(graphs, max_clique=6)
    assert bench("run", "sparse", graphs) == 1
    fault = "karate: lazymc gives 5, lazymc, default gives 5; the known answer is 6"
    assert fault in capsys.readouterr().out


@pytest.mark.parametrize(("size", "code"), [(5, 0), (4, 1)])
def test_a_peer_gets_its_input_and_its_answer_is_checked(bench, graphs, tmp_path, monkeypatch, size, code):
    peer = tmp_path / "MC-BRB"
    peer.write_text(
        f'#!/bin/sh\necho "Maximum Clique Size: {size}, Total Time: $(wc -c <"$2/b_adj.bin"),000"\n'
    )
    peer.chmod(0o755)
    monkeypatch.setenv("LAZYMC_PEERS", str(tmp_path))
    assert bench("run", "sparse", graphs) == code
    assert stored("sparse").cases["karate", None]["MC-BRB"].seconds == 2 * 78 * 4 / 1000


def test_bad_input_is_one_line(bench, graphs, capsys):
    assert bench("run", "sparse", graphs / "absent.mtx") == bench("run", "sparse") == 1
    first, second = capsys.readouterr().err.splitlines()
    assert first.endswith("absent.mtx: no such file or folder") and "needs graph files" in second


def test_confirm_stores_a_witness_in_the_files_own_labels(bench, graphs, tmp_path):
    assert bench("confirm", graphs / "karate.txt", "-k", 2, "--witnesses", tmp_path) == 0
    witness = json.loads((tmp_path / "karate-2.json").read_text())
    assert len(witness["vertices"]) == 18
    assert nx.density(nx.power(nx.karate_club_graph(), 2).subgraph(witness["vertices"])) == 1


@pytest.mark.parametrize("path", sorted(WITNESSES.glob("*.json")), ids=lambda path: path.name)
def test_the_stored_witnesses_are_distance_cliques(path):
    witness = json.loads(path.read_text())
    graph = lazymc.read(shared_graph(f"distance/{witness['file']}"))
    assert len(witness["vertices"]) == witness["size"]
    assert within_distance(graph, witness["vertices"], witness["distance"])


def test_the_witness_check_is_exact_about_the_distance():
    path = lazymc.Graph.from_edges([(v, v + 1) for v in range(70)], num_vertices=72)
    assert within_distance(path, range(71), 70)
    assert not within_distance(path, range(71), 69)
    assert not within_distance(path, [0, 71], 100)
    assert not within_distance(path, [0, 0], 1)


def test_the_ablation_script_is_the_command(graphs):
    def output(argument):
        command = [sys.executable, BENCH / "ablation.py", argument]
        return subprocess.run(command, capture_output=True, text=True, check=True).stdout

    assert "--switch" in output("--help")
    assert output(graphs / "karate.txt").count(" ms ") == 3
