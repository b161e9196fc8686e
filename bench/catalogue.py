"""Every suite, by name."""

from bench.papers import confirmation, greedybb, k_listing, lazymc_paper, pattabiraman
from bench.papers import distance as distance_paper
from bench.suites import distance, independent, k_cliques, long_runs, maximal, maximum, reading, weighted

COMPARISONS = [
    s
    for m in (maximum, reading, distance, weighted, independent, maximal, k_cliques, long_runs)
    for s in m.SUITES
]
EXPERIMENTS = [s for m in (lazymc_paper, distance_paper, pattabiraman, greedybb, k_listing) for s in m.SUITES]
SUITES = {suite.name: suite for suite in [*COMPARISONS, *EXPERIMENTS, confirmation.suite()]}
