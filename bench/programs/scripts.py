"""Programs that are a fresh Python process, for start-up time and for peak memory with reading included."""

import json
import sys
from collections.abc import Callable, Sequence

import lazymc

from bench.cases import Program
from bench.instances import Instance
from bench.timing import Outcome, time_process

_MEASURED = """
import json, re, sys, time
import lazymc
graph = lazymc.read(sys.argv[1])
start = time.perf_counter()
answer = {expression}
seconds = time.perf_counter() - start
peak = 1024 * int(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1])
stats = dict(peak_bytes=peak, vertices=graph.num_vertices, edges=graph.num_edges)
print(json.dumps(dict(seconds=seconds, answer=str(answer), stats=stats)))
"""
_READING = 30.0


def measured(name: str, instance: Instance, expression: str) -> Program:
    """Read the instance as `graph` and evaluate `expression`, recording the peak memory of the process."""
    command = [sys.executable, "-c", _MEASURED.format(expression=expression), str(instance.path)]

    def parse(output: str, wall: float) -> Outcome:
        return Outcome("ok", **json.loads(output.strip().rpartition("\n")[2]))

    return Program(name, lambda cap: time_process(command, parse, cap, reading=_READING))


def command(name: str, instance: Instance, *flags: str) -> Program:
    """The solve time that the command reports. Like a peer, it reads the graph in a process of its own."""
    arguments = [sys.executable, "-m", "lazymc", str(instance.path), "--json", "--stats", "--quiet", *flags]

    def parse(output: str, wall: float) -> Outcome:
        found = json.loads(output)
        vertices, stats = set(found["vertices"]), found["stats"]
        if not (found["optimal"] and lazymc.is_clique(instance.load(), vertices)):
            return Outcome("failed", note="no clique was proved to be optimal")
        return Outcome("ok", found["seconds"]["solve"], str(len(vertices)), {"size": len(vertices), **stats})

    return Program(name, lambda cap: time_process(arguments, parse, cap, reading=_READING))


def best_of_many(
    name: str, arguments: Sequence[str], accept: Callable[[str], bool], *, peer: bool
) -> Program:
    """The least wall time of several starts of the interpreter."""

    def parse(output: str, wall: float) -> Outcome:
        if not accept(output):
            raise ValueError(output)
        return Outcome("ok", wall)

    def run(cap: float) -> Outcome:
        outcomes = [time_process([sys.executable, *arguments], parse, cap) for _ in range(5)]
        return min(outcomes, key=lambda outcome: (outcome.status == "ok", outcome.seconds))

    return Program(name, run, peer)
