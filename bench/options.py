"""The command line's grammar."""

import argparse
import os
from pathlib import Path

from bench.catalogue import SUITES
from bench.papers.confirmation import WITNESSES

RESULTS = Path("bench-results")
_ROOT = Path(__file__).parents[1]
PAGES = [
    *(_ROOT / "docs" / f"{name}.md" for name in ("performance", "reproduction", "limits")),
    _ROOT / "README.md",
]


def _positive(text: str) -> float:
    if not 0 < float(text) <= 1e6:
        raise argparse.ArgumentTypeError(f"{text} is not above 0 and at most a million")
    return float(text)


def _count(text: str) -> int:
    _positive(text)
    return int(text)


def _inputs(parser: argparse.ArgumentParser) -> None:
    cache = os.environ.get("LAZYMC_BENCH_CACHE") or Path.home() / ".cache" / "lazymc-bench"
    parser.add_argument(
        "graphs", nargs="*", type=Path, metavar="GRAPHS", help="graph files, or folders of them"
    )
    parser.add_argument(
        "--answers", type=Path, help="known answers (default: an answers.tsv in or above the folder)"
    )
    parser.add_argument(
        "--cache",
        type=Path,
        default=cache,
        help="for converted inputs (default: LAZYMC_BENCH_CACHE, or %(default)s)",
    )


def _method(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--quick", action="store_true", help="small generated graphs and samples, short caps, no repeats")
    add("--cap", type=_positive, metavar="SECONDS", help="stop a run after this long (default: 60; quick: 2)")
    add("--peer-cap", type=_positive, metavar="SECONDS", help="the same for peers alone (default: --cap)")
    add(
        "--enough",
        type=_positive,
        metavar="RATIO",
        help="stop a peer that is over a second and this far behind",
    )
    add("--repeats", type=_count, metavar="N", help="take the best of this many runs (default: 3; quick: 1)")
    add(
        "--short",
        type=_positive,
        default=1.0,
        metavar="SECONDS",
        help="repeat only runs under this (default: 1)",
    )
    add("--no-race", action="store_true", help="let every peer run to the cap, even behind a faster peer")
    add(
        "--again",
        choices=("lazymc", "all"),
        default="none",
        help="measure these again despite stored records",
    )


def parser() -> argparse.ArgumentParser:
    top = argparse.ArgumentParser(
        prog="python -m bench",
        description="Compare lazymc with its peers, and repeat the papers' experiments. "
        "Peers are executables in the folder that LAZYMC_PEERS names.",
    )
    commands = top.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, about: str, *, stores: bool = True) -> argparse.ArgumentParser:
        added = commands.add_parser(name, help=about, description=about)
        if stores:
            added.add_argument(
                "--results", type=Path, default=RESULTS, help="the records' folder (default: %(default)s)"
            )
        return added

    command("list", "show the suites, and which peers were found", stores=False)
    run = command("run", "run one suite, resuming from its records, and print its tables")
    prepare = command("prepare", "only write the inputs that a suite's peers need", stores=False)
    for one in (run, prepare):
        one.add_argument("suite", choices=SUITES, metavar="SUITE", help="see `list`")
    reproduce = command("reproduce", "run the five papers' experiments and write the report")
    confirm = command(
        "confirm", "solve distance cliques under shuffled labels and other rules; store the witnesses"
    )
    for one in (run, prepare, reproduce, confirm):
        _inputs(one)
    for one in (run, reproduce, confirm):
        _method(one)
    confirm.add_argument("-k", type=_count, default=4, help="the distance (default: 4)")
    confirm.add_argument(
        "--witnesses", type=Path, default=WITNESSES, help="their folder (default: bench/witnesses)"
    )
    show = command("show", "print the tables of stored records")
    show.add_argument("suites", nargs="*", metavar="SUITE", help="without any, the verdicts of all")
    command("report", "write CSV files, plots and one HTML page from stored records")
    docs = command("docs", "fold records into the manual's data file, and rewrite its figures", stores=False)
    add = docs.add_argument
    add("pages", nargs="*", type=Path, default=PAGES, metavar="PAGE", help="default: those of the manual")
    add("--results", nargs="+", type=Path, metavar="FOLDER", help=f"folders of records (default: {RESULTS})")
    add("--data", type=Path, metavar="FILE", help="default: measurements.csv beside the first page")
    return top
