"""What was written against release 0.1.0 (commit ca65b3c), or stored by it, still works."""

import dataclasses
import pickle
import subprocess
import sys
from pathlib import Path

import lazymc
import pytest

HERE = Path(__file__).parent


@pytest.mark.parametrize("name", ["program", "commands"])
def test_a_program_prints_what_it_printed(name, tmp_path):
    done = subprocess.run([sys.executable, HERE / f"{name}.py"], cwd=tmp_path, capture_output=True, text=True)
    assert done.stderr == ""
    assert done.stdout == (HERE / f"{name}.txt").read_text()


def stored(kind):
    """Pairs of an object and what the release said of it, in plain values."""
    pytest.importorskip("numpy._core", reason="NumPy before 1.26.1 cannot open the pickles of NumPy 2")
    return pickle.loads((HERE / "objects.pickle").read_bytes())[kind]


def test_pickled_graphs_open_whole():
    for graph, facts in stored("graphs"):
        weights = None if graph.weights is None else graph.weights.tolist()
        counts = graph.dropped_loops, graph.merged_edges
        assert (graph.labels, list(graph.edges()), weights, counts, lazymc.max_clique(graph).size) == facts


def test_pickled_configs_keep_their_fields_and_run():
    graph = lazymc.generate.planted(60, 0.3, 8, seed=1)
    for config, fields in stored("configs"):
        assert dataclasses.asdict(config).items() >= fields.items()
        assert dataclasses.replace(config) == config
        assert lazymc.max_clique(graph, config=config).size == 8


def test_newer_switches_follow_the_preset_that_was_pickled():
    (default, _), (paper, _), *_ = stored("configs")
    assert default == lazymc.Config()
    assert paper == lazymc.Config.paper(top_k=16, density_threshold=0.5)


def test_pickled_results_open_whole():
    for result, (text, fields) in stored("results"):
        now = result.to_dict()
        assert now.pop("stats").items() >= fields.pop("stats").items()
        assert (repr(result), now) == (text, fields)


def test_a_pickled_result_still_has_its_graph():
    pytest.importorskip("matplotlib.pyplot").switch_backend("agg")
    result, _ = stored("results")[0]
    assert str(result.size) in result.plot().get_title()
