"""Programs that are a Python call: lazymc, and igraph, NetworKit and NetworkX on a graph of their own."""

import functools
import importlib.util
import os
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, TypeVar

import lazymc
from lazymc._data.limits import Limits
from lazymc._native.requests import Search
from lazymc._run.solve import compute
from lazymc.graph import rows_of

from bench.cases import Program
from bench.inputs import converted, edge_array, weights_of
from bench.instances import Instance, generated
from bench.timing import Finding, Outcome, Stats, time_call

T = TypeVar("T")


def plain(answer: object) -> Finding:
    return None if answer is None else str(answer), {}


def call(
    name: str,
    instance: Instance,
    function: Callable[[Any], T],
    judge: Callable[[T], Finding] = plain,
    *,
    convert: Callable[[lazymc.Graph], Any] = lambda graph: graph,
    library: str = "",
) -> Program:
    """Time `function` on the loaded graph; not reading or `convert`. A peer names its `library`."""

    def prepare() -> Callable[[], T]:
        argument = convert(instance.load())
        if not library:
            warm_up()
        return lambda: function(argument)

    def run(cap: float) -> Outcome:
        # Before the fork, so that every run shares one import and one reading.
        if library and importlib.util.find_spec(library):
            importlib.import_module(library)
        warm_up()
        instance.load()
        return time_call(prepare, judge, cap)

    return Program(name, run, peer=bool(library))


def from_file(
    name: str,
    setup: Callable[[], Callable[[Path], object]],
    kind: str,
    *,
    instance: Instance,
    cache: Path,
    peer: bool = False,
    one_core: bool = False,
) -> Program:
    """Time the function that `setup` returns, reading included, on the instance converted to `kind`."""
    convert = functools.partial(converted, instance, kind, cache)

    def prepare(path: Path, rehearsal: Path) -> Callable[[], object]:
        if one_core:
            use_one_core()
        function = setup()
        function(rehearsal)
        return lambda: function(path)

    def run(cap: float) -> Outcome:
        warm_up()
        rehearsal = converted(tiny(cache), kind, cache)
        return time_call(functools.partial(prepare, convert(), rehearsal), plain, cap)

    return Program(name, run, peer, convert)


def tiny(cache: Path) -> Instance:
    """A graph to rehearse on, so that what a call imports on first use is not on the clock."""
    return generated(cache, "gnp-12-0.5", lambda: lazymc.generate.gnp(12, 0.5, seed=1))


def use_one_core() -> None:
    """The reader takes every core that the process may use, whatever the search's `threads`."""
    os.sched_setaffinity(0, [max(os.sched_getaffinity(0))])


def warm_up() -> None:
    """Import the package and touch its pages, which a fresh fork would otherwise do on the clock."""
    for name in dir(lazymc):
        getattr(lazymc, name)
    lazymc.max_clique(lazymc.Graph.from_edges([(0, 1), (1, 2)]), threads=1)


def result_stats(result: lazymc.CliqueResult) -> Stats:
    return {
        "size": result.size,
        **{name: value for name, value in vars(result.stats).items() if name != "seconds"},
    }


def clique_judge(
    instance: Instance, *, exact: bool = True, by_weight: bool = False
) -> Callable[[lazymc.CliqueResult], Finding]:
    def judge(result: lazymc.CliqueResult) -> Finding:
        if len(set(result.vertices)) != result.size or not lazymc.is_clique(instance.load(), result.vertices):
            raise ValueError("the witness is not a clique")
        if exact and not result.optimal:
            raise ValueError("the clique was not proved to be optimal")
        return str(result.weight if by_weight else result.size) if exact else None, result_stats(result)

    return judge


def max_clique(
    instance: Instance, name: str = "lazymc", *, threads: int | None = 1, **options: Any
) -> Program:
    return call(
        name,
        instance,
        functools.partial(lazymc.max_clique, threads=threads, **options),
        clique_judge(instance),
    )


def answer(graph: lazymc.Graph, request: Search[T], threads: int | None = 1) -> T:
    """Put a request to the core, with switches that the public functions do not offer."""
    with Limits(threads, None, False) as limits:
        return compute(rows_of(graph), request, limits)


def length(items: Iterable[object]) -> int:
    """Visit every item, as a user's loop would."""
    count = 0
    for _ in items:
        count += 1
    return count


def drain(stream: lazymc.CliqueStream) -> int:
    with stream:
        return sum(len(batch) for batch in stream.batches())


def to_igraph(graph: lazymc.Graph) -> Any:
    import igraph

    return igraph.Graph(n=graph.num_vertices, edges=edge_array(graph).tolist())


def to_networkx(graph: lazymc.Graph) -> Any:
    import networkx

    copy = networkx.Graph()
    copy.add_nodes_from((v, {"weight": weight}) for v, weight in enumerate(weights_of(graph).tolist()))
    copy.add_edges_from(edge_array(graph).tolist())
    return copy


def igraph_call(
    instance: Instance, function: Callable[[Any], T], judge: Callable[[T], Finding] = plain
) -> Program:
    return call("igraph", instance, function, judge, convert=to_igraph, library="igraph")


def networkx_call(
    instance: Instance, function: Callable[[Any, Any], T], judge: Callable[[T], Finding] = plain
) -> Program:
    """`function` takes the module and the graph. Backends are off, or lazymc could get the call."""

    def convert(graph: lazymc.Graph) -> tuple[Any, Any]:
        import networkx

        networkx.config.backend_priority = []
        return networkx, to_networkx(graph)

    return call(
        "NetworkX", instance, lambda both: function(*both), judge, convert=convert, library="networkx"
    )


def networkit_maximal_cliques(instance: Instance) -> Program:
    def convert(graph: lazymc.Graph) -> Any:
        import networkit

        networkit.setNumberOfThreads(1)
        copy = networkit.Graph(graph.num_vertices)
        for u, v in edge_array(graph).tolist():
            copy.addEdge(u, v)
        return networkit.clique.MaximalCliques(copy)

    # Only the search is timed: handing its cliques to Python, to count them, is not.
    return call(
        "NetworKit",
        instance,
        lambda search: search.run(),
        lambda search: plain(len(search.getCliques())),
        convert=convert,
        library="networkit",
    )
