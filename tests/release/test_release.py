"""What was written against a release, or stored by it, still works.

The files of 0.1.0 (commit ca65b3c) are in this folder, and those of 0.2.0 (commit c3162fa) in v0_2_0/.
"""

import dataclasses
import pickle
import subprocess
import sys
from pathlib import Path

import lazymc
import pytest

HERE = Path(__file__).parent
FOLDERS = {"0.1.0": HERE, "0.2.0": HERE / "v0_2_0"}

each_release = pytest.mark.parametrize("release", FOLDERS)


@each_release
@pytest.mark.parametrize("name", ["program", "commands"])
def test_a_program_prints_what_it_printed(release, name, tmp_path):
    program = FOLDERS[release] / f"{name}.py"
    done = subprocess.run([sys.executable, program], cwd=tmp_path, capture_output=True, text=True)
    assert done.stderr == ""
    assert done.stdout == program.with_suffix(".txt").read_text()


def stored(release, kind):
    """Pairs of an object and what the release said of it, in plain values."""
    pytest.importorskip("numpy._core", reason="NumPy before 1.26.1 cannot open the pickles of NumPy 2")
    return pickle.loads((FOLDERS[release] / "objects.pickle").read_bytes())[kind]


@each_release
def test_pickled_graphs_open_whole(release):
    for graph, facts in stored(release, "graphs"):
        weights = None if graph.weights is None else graph.weights.tolist()
        counts = graph.dropped_loops, graph.merged_edges
        assert (graph.labels, list(graph.edges()), weights, counts, lazymc.max_clique(graph).size) == facts


@each_release
def test_pickled_configs_keep_their_fields_and_run(release):
    graph = lazymc.generate.planted(60, 0.3, 8, seed=1)
    for config, fields in stored(release, "configs"):
        assert dataclasses.asdict(config).items() >= fields.items()
        assert dataclasses.replace(config) == config
        assert lazymc.max_clique(graph, config=config).size == 8


@pytest.mark.parametrize(
    ("release", "values"), [("0.1.0", {"top_k": 16, "density_threshold": 0.5}), ("0.2.0", {})]
)
def test_newer_switches_follow_the_preset_that_was_pickled(release, values):
    (default, _), (paper, _), *_ = stored(release, "configs")
    assert default == lazymc.Config()
    assert paper == lazymc.Config.paper(**values)


@each_release
def test_pickled_results_open_whole(release):
    for result, (text, fields) in stored(release, "results"):
        now = result.to_dict()
        assert now.pop("stats").items() >= fields.pop("stats").items()
        assert (repr(result), now) == (text, fields)


@each_release
def test_a_pickled_result_still_has_its_graph(release):
    pytest.importorskip("matplotlib.pyplot").switch_backend("agg")
    result, _ = stored(release, "results")[0]
    assert str(result.size) in result.plot().get_title()


def test_a_pickled_independent_set_is_still_drawn_as_one():
    pytest.importorskip("matplotlib.pyplot").switch_backend("agg")
    result, _ = stored("0.2.0", "results")[1]
    assert "Independent set" in result.plot().get_title()
