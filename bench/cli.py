"""The commands. Exit codes: 0 done, 1 bad input or a wrong or failed run, 2 bad usage, 130 interrupted."""

import argparse
import math
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path

from bench import options, records
from bench.cases import Context, Suite
from bench.catalogue import EXPERIMENTS, SUITES
from bench.instances import discover
from bench.papers import confirmation
from bench.programs.peers import PEERS
from bench.records import Record, Results
from bench.report import measurements, text
from bench.report.blocks import Block, Table, Verdict, seconds
from bench.runner import Method, cases_of, run_suite


def _print(blocks: Iterable[Block]) -> None:
    for table in text.tables(blocks):
        print(text.plain(table), end="\n\n")


def _note(message: str) -> None:
    print(text.printable(message), file=sys.stderr, flush=True)


def _tell(fresh: list[Record]) -> None:
    case = records.label((fresh[0].graph, fresh[0].k))
    _note(
        f"{fresh[0].suite}: {case}: " + "; ".join(f"{record.program} {seconds(record)}" for record in fresh)
    )


def _blocks(suite: Suite, results: Results) -> list[Block]:
    if not results.cases:
        return []
    return [Table("Faults", ["Fault"], [[fault] for fault in results.faults()]), *suite.report(results)]


def _stored(folder: Path) -> tuple[dict[str, list[Block]], list[Record]]:
    loaded = {name: records.load(folder, name) for name in SUITES}
    if not any(results.cases for results in loaded.values()):
        raise ValueError(f"{folder}: no records here; run a suite first")
    sections = {name: _blocks(SUITES[name], results) for name, results in loaded.items()}
    return sections, [record for results in loaded.values() for record in results]


def _context(args: argparse.Namespace) -> Context:
    return Context(discover(args.graphs, args.answers), args.cache.absolute(), getattr(args, "quick", False))


def _measure(suite: Suite, args: argparse.Namespace) -> Results:
    cap = args.cap or (2.0 if args.quick else 60.0)
    method = Method(
        cap=cap,
        peer_cap=args.peer_cap or cap,
        repeats=args.repeats or (1 if args.quick else 3),
        short=args.short,
        enough=args.enough or math.inf,
        race=not args.no_race,
        again=args.again,
    )
    return run_suite(suite, _context(args), method, args.results, _tell)


def _run(args: argparse.Namespace, suite: Suite | None = None) -> bool:
    suite = suite or SUITES[args.suite]
    results = _measure(suite, args)
    _print(_blocks(suite, results))
    return not results.faults()


def _confirm(args: argparse.Namespace) -> bool:
    return _run(args, confirmation.suite(args.k, args.witnesses))


def _reproduce(args: argparse.Namespace) -> bool:
    faults = [f"{suite.name}: {fault}" for suite in EXPERIMENTS for fault in _measure(suite, args).faults()]
    for fault in faults:
        _note(fault)
    return _report(args) and not faults


def _prepare(args: argparse.Namespace) -> bool:
    for case in cases_of(SUITES[args.suite], _context(args)):
        for program in case.programs:
            program.prepare()
    return True


def _list(args: argparse.Namespace) -> bool:
    suites = [
        (suite.name, "optional" if suite.default_graphs else "needed", suite.about)
        for suite in SUITES.values()
    ]
    peers = [(peer.name, "found" if peer.executable else "missing", peer.command) for peer in PEERS]
    _print(
        [
            Table("Suites", ("Name", "Graphs", "Measures"), suites),
            Table("Peers", ("Name", "State", "Command"), peers),
        ]
    )
    return True


def _show(args: argparse.Namespace) -> bool:
    if unknown := [name for name in args.suites if name not in SUITES]:
        raise ValueError(f"there is no suite named {unknown[0]}")
    sections, _ = _stored(args.results)
    for name in args.suites:
        _print(sections[name])
    if not args.suites:
        _print(block for blocks in sections.values() for block in blocks if isinstance(block, Verdict))
    return True


def _report(args: argparse.Namespace) -> bool:
    from bench.report.files import write_report  # only this and `docs` need Matplotlib

    sections, stored = _stored(args.results)
    print(write_report(args.results, {name: blocks for name, blocks in sections.items() if blocks}, stored))
    return True


def _docs(args: argparse.Namespace) -> bool:
    from bench.report import pages

    path = args.data or args.pages[0].with_name("measurements.csv")
    rows = measurements.read(path)
    if missing := [folder for folder in args.results or () if not folder.is_dir()]:
        raise ValueError(f"{missing[0]}: no such folder")
    for suite in SUITES.values():
        if (results := measurements.newest(args.results or [options.RESULTS], suite.name)).cases:
            before = {row.figure.case for row in rows if row.suite == suite.name}
            rows = measurements.folded(rows, suite, results)
            after = {row.figure.case for row in rows if row.suite == suite.name}
            _note(f"{suite.name}: {len(after)} cases in the manual, where there were {len(before)}")
    pages.filled(args.pages, rows, SUITES)  # a bad marker must leave every file as it was
    measurements.write(path, rows)
    for file, content in pages.filled(args.pages, measurements.read(path), SUITES).items():
        file.write_text(content, encoding="utf-8")
    return True


_COMMANDS = {
    "list": _list,
    "prepare": _prepare,
    "reproduce": _reproduce,
    "confirm": _confirm,
    "show": _show,
    "report": _report,
    "docs": _docs,
}


def main(arguments: Sequence[str] | None = None) -> int:
    args = options.parser().parse_args(arguments)
    try:
        return 0 if _COMMANDS.get(args.command, _run)(args) else 1
    except (OSError, ValueError, ModuleNotFoundError) as error:
        _note(f"bench: {error}")
        return 1
    except KeyboardInterrupt:
        _note("bench: interrupted; the same command resumes")
        return 130
