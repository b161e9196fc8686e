"""Write a report: a CSV file for each table, an SVG file for each chart, and one HTML page of it all."""

import base64
import re
from collections.abc import Iterable, Mapping, Sequence
from html import escape
from pathlib import Path

from bench.records import Record
from bench.report import charts
from bench.report.blocks import Block, Chart, Table, Verdict, verdict_table
from bench.report.spreadsheets import write_rows, write_table
from bench.report.text import numeric_columns, printable

_STYLE = """
body { font: 15px/1.45 system-ui, sans-serif; max-width: 84rem; margin: 2rem auto; padding: 0 1rem; }
h2 { margin-top: 3rem; border-bottom: 2px solid #1c1c1c; }
nav a { margin-right: 1rem; white-space: nowrap; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums; }
th, td { padding: .2rem .6rem; text-align: left; border-bottom: 1px solid #ddd; }
th { vertical-align: bottom; border-bottom-color: #1c1c1c; }
tbody tr:hover { background: #f2f6fa; }
.number { text-align: right; }
td.number { white-space: nowrap; }
.note { color: #555; font-size: 13px; }
img { max-width: 100%; margin-top: 1.5rem; display: block; }
"""


def slug(title: str) -> str:
    return re.sub(r"[^a-z0-9]+", "-", title.lower()).strip("-")


def has_data(block: Block) -> bool:
    if isinstance(block, Chart):
        return any(block.series.values())
    return not isinstance(block, Table) or bool(block.rows)


def machine_table(records: Iterable[Record]) -> Table:
    """One row for each machine and commit that the records come from."""
    columns = {
        "CPU": "cpu",
        "Cores": "cores",
        "Instruction set": "isa",
        "Python": "python",
        "Commit": "commit",
    }
    rows = dict.fromkeys((*(r.machine[key] for key in columns.values()), r.date[:10]) for r in records)
    return Table("Machines", (*columns, "Date"), list(rows))


def write_report(folder: Path, sections: Mapping[str, Sequence[Block]], records: Sequence[Record]) -> Path:
    """Write everything under `folder`, and return the page."""
    for kind in ("csv", "plots"):
        (folder / kind).mkdir(parents=True, exist_ok=True)
    write_rows(folder / "csv" / "records.csv", _record_rows(records))
    verdicts = verdict_table(b for blocks in sections.values() for b in blocks if isinstance(b, Verdict))
    links = " ".join(f'<a href="#{slug(name)}">{escape(name)}</a>' for name in sections)
    body = [f"<nav>{links}</nav>", *map(_html_table, filter(has_data, [machine_table(records), verdicts]))]
    for name, blocks in sections.items():
        body.append(f'<h2 id="{slug(name)}">{escape(name)}</h2>')
        for block in filter(has_data, blocks):
            if isinstance(block, Table):
                write_table(folder / "csv" / f"{name}-{slug(block.title)}.csv", block)
                body.append(_html_table(block))
            elif isinstance(block, Chart):
                image = charts.svg(block).encode()
                (folder / "plots" / f"{name}-{slug(block.title)}.svg").write_bytes(image)
                source = "data:image/svg+xml;base64," + base64.b64encode(image).decode()
                body.append(f'<img alt="{escape(block.title)}" src="{source}">')
    page = folder / "report.html"
    head = '<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">'
    page.write_text(
        f'<!doctype html>\n<html lang="en"><head>{head}<title>lazymc benchmarks</title>'
        f"<style>{_STYLE}</style></head><body>\n<h1>lazymc benchmarks</h1>\n"
        + "\n".join(body)
        + "\n</body></html>\n",
        encoding="utf-8",
    )
    return page


def _record_rows(records: Sequence[Record]) -> list[Sequence[object]]:
    counters = sorted(
        {name for r in records for name, value in r.stats.items() if not isinstance(value, list)}
    )
    machine = list(records[0].machine) if records else []
    rows = [
        (
            *(r.suite, r.graph, r.k, r.program, r.status, r.seconds, len(r.runs), r.answer, r.date),
            *map(r.machine.get, machine),
            *map(r.stats.get, counters),
        )
        for r in records
    ]
    header = ("suite", "graph", "k", "program", "status", "seconds", "repeats", "answer", "date")
    return [(*header, *machine, *counters), *rows]


def _html_table(table: Table) -> str:
    classes = [' class="number"' if numeric else "" for numeric in numeric_columns(table)]

    def row(cells: Sequence[object], tag: str) -> str:
        pairs = zip(cells, classes, strict=True)
        return (
            "<tr>"
            + "".join(f"<{tag}{kind}>{escape(printable(cell))}</{tag}>" for cell, kind in pairs)
            + "</tr>"
        )

    rows = "\n".join(row(cells, "td") for cells in table.rows)
    note = f'<p class="note">{escape(table.note)}</p>' if table.note else ""
    return (
        f'<h3>{escape(table.title)}</h3><div class="scroll"><table><thead>{row(table.header, "th")}</thead>'
        f"<tbody>\n{rows}\n</tbody></table></div>{note}"
    )
