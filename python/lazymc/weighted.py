"""The clique of greatest total vertex weight."""

from collections.abc import Iterable

import numpy as np

from ._data.limits import Limits
from ._data.progress import ProgressOption
from ._io import as_graph
from ._run.question import CheckpointPath, Question, solve
from ._run.weights import WeightsLike, as_integers, total, weights_of
from .graph import GraphLike, Label, clique_indices, naming_of, rows_of, subgraph
from .results import CliqueResult, Statistics


def max_weight_clique(
    graph: GraphLike,
    weights: WeightsLike = None,
    *,
    containing: Iterable[Label] = (),
    threads: int | None = None,
    time_limit: float | None = None,
    progress: ProgressOption = False,
    checkpoint: CheckpointPath | None = None,
    executor: object = None,
) -> CliqueResult:
    """A heaviest clique, or the heaviest that holds all of `containing`.

    `weights` is a mapping from label to number, a sequence in the order of the graph's vertices, or the name
    of a NetworkX or igraph vertex attribute. The default is the file's weights, or the attribute "weight".

    Integers are added exactly. A vertex of zero or negative weight joins only through `containing`, so the
    result may be the empty clique. At the time limit it is the best so far, with a bound on the weight.
    """
    whole = as_graph(graph, threads, progress)
    with Limits(threads, time_limit, progress) as limits:
        numbers = weights_of(graph, whole, weights)
        fixed = clique_indices(whole, containing, "containing")
        kept = rows_of(whole).common_neighbours(fixed) if len(fixed) else None
        searched = whole if kept is None else subgraph(whole, kept)
        units, exponent = as_integers(searched, numbers if kept is None else numbers[kept])
        held = total(numbers[fixed])

        def to_weight(value: int) -> float:
            return held + (value if isinstance(held, int) else _at_least(value, exponent))

        limits.to_value = to_weight
        question = Question("max_weight_clique", searched, "weighted", {"weights": units}, local=True)
        complete, tally = solve(question, limits, checkpoint, executor)
        clique = np.sort(tally["clique"] if kept is None else np.concatenate([fixed, kept[tally["clique"]]]))
        weight = total(numbers[clique])
        optimal = complete or tally["bound"] <= tally["value"]
        bound = weight if optimal else max(weight, to_weight(tally["bound"]))
        stats = Statistics._of(limits.elapsed, limits.threads, tally.get("stats", {}))
        kind = CliqueResult._kind_containing(len(fixed))
        result = limits.partial = CliqueResult(
            naming_of(whole).labels_of(clique), weight, optimal, bound, stats, whole, kind
        )
        return result


def _at_least(units: int, exponent: int) -> float:
    """units * 2**exponent, rounded up."""
    with np.errstate(over="ignore", under="ignore"):
        return float(
            np.ldexp(float(units) if float(units) >= units else np.nextafter(float(units), np.inf), exponent)
        )
