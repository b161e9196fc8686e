"""Other people's executables, as black boxes in the folder that LAZYMC_PEERS names."""

import os
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

from bench.cases import Program
from bench.inputs import converted
from bench.instances import Instance
from bench.timing import Outcome, time_process

Parser = Callable[[str, float], Outcome]


@dataclass(frozen=True)
class Peer:
    """`command` is an executable and its arguments, with `{input}`, `{k}` and `{threads}` to fill in."""

    name: str
    command: str
    input: str
    parse: Parser
    start_up: float = 0.1
    """Seconds that the process needs besides reading and what its timer counts."""
    reading_rate: float = 5e6
    """The fewest bytes of text that it reads in a second."""

    @property
    def executable(self) -> Path | None:
        folder = os.environ.get("LAZYMC_PEERS")
        path = Path(folder, self.command.split()[0]).absolute() if folder else None
        return path if path and path.is_file() and os.access(path, os.X_OK) else None

    def _allowance(self, path: Path) -> float:
        """Seconds that the process gets above its cap, so that the cap bounds its solve alone."""
        if path.is_dir():
            return self.start_up + sum(file.stat().st_size for file in path.iterdir()) / 100e6
        return self.start_up + path.stat().st_size / self.reading_rate

    def on(self, instance: Instance, cache: Path, *, k: int = 0, threads: int = 1) -> Program:
        def prepare() -> Path | None:
            return converted(instance, self.input, cache) if self.executable else None

        def run(cap: float) -> Outcome:
            executable, *arguments = self.command.split()
            if (path := prepare()) is None:
                return Outcome("missing", note=f"no {executable} in the folder LAZYMC_PEERS")
            filled = [argument.format(input=path.absolute(), k=k, threads=threads) for argument in arguments]
            return time_process(
                [str(self.executable), *filled],
                self.parse,
                cap,
                reading=self._allowance(path),
                folder=path.parent,  # some write their answer to a file
                environment=dict.fromkeys(("OMP_NUM_THREADS", "PARLAY_NUM_THREADS"), str(threads)),
            )

        return Program(self.name, run, peer=True, prepare=prepare)


def _find(pattern: str, output: str) -> str:
    found = re.findall(pattern, output, re.M)
    if not found:
        raise ValueError(pattern)
    return str(found[-1]).replace(",", "")


def _own_timer(answer: str, *timers: str, unit: float = 1.0, tick: float = 1e-6) -> Parser:
    """Sum the times that the peer prints. A time that rounds to zero counts as half a tick of its clock."""

    def parse(output: str, wall: float) -> Outcome:
        seconds = unit * sum(float(_find(timer, output)) for timer in timers)
        return Outcome("ok", max(seconds, tick / 2), _find(answer, output), {"process_seconds": wall})

    return parse


def _whole_process(answer: str) -> Parser:
    return lambda output, wall: Outcome("ok", wall, _find(answer, output))


def _pmc(output: str, wall: float) -> Outcome:
    if "Heuristic found optimal solution" in output:
        return _own_timer(r"clique of size (\d+)", r"clique of size \d+ in (\S+) seconds")(output, wall)
    return _own_timer(r"Size \(omega\): (\d+)", r"Time taken: (\S+)")(output, wall)


def _vertex_cover(output: str, wall: float) -> Outcome:
    """It prints no time. Unless it was built to print `Seconds: T` for its solve, its reading counts too."""
    size = r"VC size:\s+(\d+)"
    return (_own_timer(size, r"Seconds: (\S+)") if "Seconds:" in output else _whole_process(size))(
        output, wall
    )


def comparable_counts(counts: Iterable[int]) -> str:
    """Counts by size, up to the first that a 128-bit peer may have overflowed on the way to."""
    kept = []
    for count in counts:
        if not 0 < count < 1 << 100:
            break
        kept.append(str(count))
    return " ".join(kept)


def _sweep(output: str, wall: float) -> Outcome:
    counts = map(int, re.findall(r"^ +\d+ +(-?\d+)$", output, re.M))
    return Outcome("ok", float(_find(r"Total Time: +(\S+)", output)), comparable_counts(counts))


_CLISAT = _own_timer(r"omega:(\d+)", r"ts\(s\):(\S+)", r"tp\(s\):(\S+)")
_DOMEGA = _own_timer(r"Maximum clique size: (\d+)", r"Total running time: (\S+)")
_K_CLIQUES = r"Number of \d+-cliques: (\d+)"

MC_BRB = Peer(
    "MC-BRB",
    "MC-BRB MC-BRB {input}",
    "csr",
    _own_timer(r"Maximum Clique Size: ([\d,]*\d)", r"Total Time: ([\d,]+)", unit=1e-6),
)
AUTHORS_LAZYMC = Peer(
    "The paper's LazyMC",
    "MC -d 0.1 -H 2 -p 128 -s -i {input}",
    "graph.bin",
    _own_timer(r"Maximum clique size: (\d+)", r"Completed MC in (\S+)"),
    reading_rate=100e6,
)
PMC = Peer("PMC", "pmc -f {input} -a 0 -t {threads}", "graph.mtx", _pmc)
DOMEGA_LS = Peer("dOmega-LS", "dOmega-LS -a {input} -m {threads}", "metis.graph", _DOMEGA)
DOMEGA_BS = Peer("dOmega-BS", "dOmega-BS -a {input} -m {threads}", "metis.graph", _DOMEGA)
MOMC = Peer("MoMC", "MoMC {input}", "graph.clq", _own_timer(r"Max_CLQ (\d+)", r" Time (\S+)", tick=0.01))
CLISAT_DEGREE = Peer("CliSAT 1", "CliSAT {input} 1000000 1", "graph.clq", _CLISAT, start_up=0.2)
CLISAT_COLOUR = Peer("CliSAT 2", "CliSAT {input} 1000000 2", "graph.clq", _CLISAT, start_up=0.2)
GLASGOW = Peer(
    "Glasgow",
    "glasgow_clique_solver {input}",
    "graph.clq",
    _own_timer(r"^omega = (\d+)", r"^runtime = (\d+)", unit=1e-3, tick=1e-3),
    reading_rate=1.2e6,
)
CLIQUER = Peer("Cliquer", "cliquer -q -q {input}", "weighted.clq", _whole_process(r"weight=(\d+)"))
TSM_MWC = Peer(
    "TSM-MWC",
    "tsm-mwc {input}",
    "own-weights.clq",
    _own_timer(r"max_weight (\d+)", r"init_time (\S+)", r"search_time (\S+)"),
)
OTCLIQUE = Peer(
    "OTClique",
    "otclique {input}",
    "own-weights.clq",
    _own_timer(r"^Maximum weight = (\d+)", r"^\d+ \d+ (\d+)$", unit=1e-3, tick=1e-3),
)
DISTANCE_PAPER = Peer(
    "McCreesh-Prosser",
    "solve_max_clique {input} --power {k} --lgd --parallel-search",
    "graph.clq",
    _own_timer(r"\A(\d+) \d+$", r"^(\d+)[ \d]*\s*\Z", unit=1e-3, tick=1e-3),
    reading_rate=2e6,
)
GREEDYBB = Peer("GreedyBB", "greedy_bb -f {input}", "graph.clq", _own_timer(r"\[w:(\d+),", r",t:(\S+?)s,"))
QUICK_CLIQUES = Peer(
    "quick-cliques",
    "qc --input-file={input} --algorithm=degeneracy",
    "metis.graph",
    _own_timer(r"(\d+) maximal cliques", r"maximal cliques, in (\S+) seconds"),
)
DDEGCOL = Peer("DDegCol", "DDegCol {k} {input}", "edges.el", _whole_process(_K_CLIQUES))
DDEGREE = Peer("DDegree", "DDegree {k} {input}", "edges.el", _whole_process(_K_CLIQUES))
EBBKC = Peer(
    "EBBkC",
    "BBkC e {input} {k} 2",
    "csr",
    _own_timer(_K_CLIQUES, r"runtime (\S+) ms", unit=1e-3),
    start_up=0.7,
)
PIVOTSCALE = Peer(
    "PivotScale",
    "pivotscale -f {input} -s -c {k}",
    "edges.el",
    _own_timer(r"^k: +\d+ +(\d+)", r"Total Time: +(\S+)"),
)
PIVOTSCALE_SWEEP = Peer("PivotScale sweep", "pivotscale-sweep -f {input} -s -c {k}", "edges.el", _sweep)
WE_GOT_YOU_COVERED = Peer("WeGotYouCovered", "vc_solver {input}", "graph.gr", _vertex_cover)
KAMIS = Peer(
    "KaMIS",
    "weighted_branch_reduce {input} --time_limit=1000000",
    "seeded.graph",
    _own_timer(r"^MIS_weight (\d+)", r"^time (\S+)"),
)
NUMVC = Peer("NuMVC", "numvc {input} 0 {k}", "graph.clq", _whole_process(r"vertex cover size = (\d+)"))

PEERS = [peer for peer in list(globals().values()) if isinstance(peer, Peer)]
