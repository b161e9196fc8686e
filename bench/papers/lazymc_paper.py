"""The runs behind LazyMC's Tables I to III and Figures 1 to 7, all under `Config.paper()`."""

import functools
import os
from collections.abc import Iterator

import lazymc
import numpy as np

from bench.cases import Case, Context, Suite
from bench.inputs import adjacency, edge_array
from bench.papers import lazymc_report as report
from bench.papers.graphs import sparse_mix
from bench.programs import calls, peers
from bench.programs.ablations import ablation
from bench.timing import Finding

SWITCHES = {
    report.PREPOPULATE_ALL: "prepopulate=all",
    report.PREPOPULATE_NONE: "prepopulate=none",
    report.NO_EARLY_EXIT: "early_exit",
    report.NO_SECOND_EXIT: "second_exit",
    **{report.phi(value): f"density_threshold={value}" for value in report.PHIS},
}
RIVALS = (peers.PMC, peers.DOMEGA_LS, peers.DOMEGA_BS, peers.MC_BRB)


def properties(graph: lazymc.Graph) -> Finding:
    """Table I and Figure 1: a vertex may be searched at coreness ω - 1, and must be above it."""
    omega = lazymc.max_clique(graph).size
    cores = lazymc.core_numbers(graph)
    coreness = np.array([cores[label] for label in graph.labels], dtype=np.int32)
    ends = coreness[edge_array(graph)]
    lower, higher = ends.min(axis=1), ends.max(axis=1)
    counts = {
        "vertices": graph.num_vertices,
        "edges": graph.num_edges,
        "max_degree": np.diff(adjacency(graph)[0]).max(initial=0),
        "degeneracy": coreness.max(initial=0),
        "size": omega,
        "must_vertices": np.sum(coreness >= omega),
        "may_vertices": np.sum(coreness >= omega - 1),
        "must_edges": np.sum(lower >= omega),
        "may_edges": np.sum(lower >= omega - 1),
        "attached_edges": np.sum(higher >= omega - 1),
    }
    return str(omega), {name: int(count) for name, count in counts.items()}


def _cases(context: Context) -> Iterator[Case]:
    cores = len(os.sched_getaffinity(0))
    fewer = [1 << power for power in range(cores.bit_length()) if 1 << power < cores]
    for graph in context.graphs:
        solve = functools.partial(calls.max_clique, graph, config=lazymc.Config.paper())
        programs = [
            solve(report.BASELINE, threads=cores),
            *(solve(f"threads = {threads}", threads=threads) for threads in fewer),
            *ablation(graph, report.ABLATED, SWITCHES, paper=True),
            calls.call(report.PROPERTIES, graph, properties, lambda found: found),
            *(peer.on(graph, context.cache, threads=cores) for peer in RIVALS),
        ]
        yield Case(graph, programs, "max_clique")


SUITES = [
    Suite("lazymc-paper", "LazyMC's Tables I to III and Figures 1 to 7", _cases, report.blocks, sparse_mix)
]
