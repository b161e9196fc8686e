"""Tables as aligned text for a terminal, and as Markdown."""

import re
from collections.abc import Iterable

from bench.report.blocks import Block, Table, Verdict, verdict_table

_NUMERIC = re.compile(
    r"(|-|tie|no difference|missing|skipped|failed|timeout|error|[<>≥+-]? ?[\d.,]+([×%KMG]| MB)?)$"
)


def printable(value: object) -> str:
    """Escape control characters: cells hold file names and other programs' output."""
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in str(value))


def tables(blocks: Iterable[Block]) -> list[Table]:
    """The tables that have rows, then one of the verdicts."""
    listed = list(blocks)
    verdicts = verdict_table(block for block in listed if isinstance(block, Verdict))
    return [block for block in [*listed, verdicts] if isinstance(block, Table) and block.rows]


def numeric_columns(table: Table) -> list[bool]:
    return [all(_NUMERIC.match(str(cell)) for cell in column) for column in zip(*table.rows, strict=True)]


def plain(table: Table) -> str:
    cells = [[printable(cell) for cell in row] for row in [table.header, *table.rows]]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    aligns = [str.rjust if numeric else str.ljust for numeric in numeric_columns(table)]
    lines = [
        "  ".join(align(cell, width) for cell, width, align in zip(row, widths, aligns, strict=True)).rstrip()
        for row in cells
    ]
    return "\n".join(filter(None, [printable(table.title), *lines, table.note]))


def markdown_text(value: object) -> str:
    return re.sub(r"([\\`*\[\]|$&~]|<(?! )|(?<![^\W_])_|_(?![^\W_]))", r"\\\1", printable(value))


def markdown(table: Table) -> str:
    rule = "|" + "".join("--:|" if numeric else "---|" for numeric in numeric_columns(table))
    header, *rows = ("| " + " | ".join(map(markdown_text, row)) + " |" for row in [table.header, *table.rows])
    return "\n".join([header, rule, *rows] + (["", table.note] if table.note else []))
