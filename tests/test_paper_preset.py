"""Config.paper() is the program that the LazyMC paper measured."""

import lazymc
import pytest
from lazymc import Config

from bench import families
from bench.papers.lazymc_preset import hierarchy
from tests.support.shared import shared_graph


def test_bio_hs_cx_gives_the_figures_of_tables_1_and_3():
    graph = lazymc.read(shared_graph("sparse/bio-HS-CX.edges.gz"))
    stats = lazymc.max_clique(graph, config=Config.paper(), threads=1).stats
    assert (stats.degree_heuristic_size, stats.coreness_heuristic_size) == (86, 86)
    survivors = [
        getattr(stats, f"{name}_survivors") for name in ("coreness", "filter_1", "filter_2", "filter_3")
    ]
    per_thousand = [round(1000 * count / graph.num_vertices, 3) for count in survivors]
    assert per_thousand == pytest.approx([31.271, 10.673, 3.626, 2.719], abs=0.03)  # a vertex is 0.23


@pytest.mark.parametrize("shape", [families.wheel, hierarchy])
def test_a_giant_hub_does_not_stall_the_degree_heuristic(shape):
    result = lazymc.max_clique(shape(400_000), config=Config.paper(), threads=1, time_limit=10)
    assert result.optimal and result.size == 3
