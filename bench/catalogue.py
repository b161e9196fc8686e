"""Every suite, by name."""

from bench.papers import confirmation, greedybb, k_listing, lazymc_paper, lazymc_preset, pattabiraman
from bench.papers import distance as distance_paper
from bench.suites import (
    applied,
    distance,
    growth,
    independent,
    k_cliques,
    long_runs,
    maximal,
    maximum,
    reading,
    small_cliques,
    threads,
    weighted,
)

COMPARISONS = [
    s
    for m in (
        maximum,
        small_cliques,
        threads,
        reading,
        distance,
        weighted,
        applied,
        independent,
        maximal,
        k_cliques,
        growth,
        long_runs,
    )
    for s in m.SUITES
]
EXPERIMENTS = [
    s
    for m in (lazymc_paper, lazymc_preset, distance_paper, pattabiraman, greedybb, k_listing)
    for s in m.SUITES
]
SUITES = {suite.name: suite for suite in [*COMPARISONS, *EXPERIMENTS, confirmation.suite()]}
