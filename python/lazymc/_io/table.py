"""The first rows of a file of delimited text, split into cells, from which its shape is judged."""

import re
from typing import NamedTuple

from .cells import is_whole
from .encodings import decode_leniently
from .source import Source

_SPREADSHEET_ERRORS = ("#DIV/0!", "#N/A", "#NAME?", "#NUM!", "#REF!", "#VALUE!")


class Row(NamedTuple):
    line: int
    cells: list[str]
    had_dict: bool = False
    """Whether it ended in a dict of attributes, as NetworkX writes, which is not among the cells."""

    @property
    def filled(self) -> int:
        return len(self.cells) - self.cells.count("")

    @property
    def is_numeric(self) -> bool:
        """Whether it starts with two whole numbers."""
        return len(self.cells) > 1 and is_whole(self.cells[0]) and is_whole(self.cells[1])

    def cell(self, place: int) -> str:
        return self.cells[place] if place < len(self.cells) else ""

    def decoded(self) -> list[str]:
        return [decode_leniently(cell.encode("latin-1")) for cell in self.cells]

    def starting_with(self, places: tuple[int, int]) -> "Row":
        others = [cell for at, cell in enumerate(self.cells) if at not in places]
        return Row(self.line, [*map(self.cell, places), *others]) if len(self.cells) > max(places) else self


class Table:
    """Cells are Latin-1, as Source gives them."""

    def __init__(self, source: Source, delimiter: str | None = None) -> None:
        lines, self.complete = source.sample()
        records = _records(lines, source.line)
        if records and re.fullmatch(r"(?i)sep=[,;|\t]", records[0][1]):  # as Excel writes
            delimiter = records.pop(0)[1][-1]
            source.skip_to(source.line + 1)
        self.texts = [text for _, text in records if text.lstrip()[0] not in "#%"]
        named = [text.lstrip() for text in self.texts if not text.lstrip()[0].isdigit()]
        single = named and all(re.match(r"'[^']*'([ \t,;|]|$)", text) for text in named[1:] or named)
        self.quote = "'" if single else '"'
        self.delimiter = delimiter or self._choose_delimiter(self.texts or [text for _, text in records])
        rows = [row for line, text in records if (row := Row(line, self.split(text))).filled]
        marked = {line for line, text in records if text.lstrip()[0] in "#%"}
        # A mark at the start of a second cell shows that names such as #tag occur.
        tags = [row for row in rows if len(row.cells) > 1 and all(map(_is_name, row.cells[:2]))]
        self.has_tags = any(row.cells[1][0] in "#%" or row.cells[0] in _SPREADSHEET_ERRORS for row in tags)
        if self.has_tags:
            marked -= {row.line for row in tags}
        self.rows = [_without_dict(row) for row in rows if row.line not in marked]
        self.comments = [(line, text) for line, text in records if line in marked]
        """Lines and texts of those above the first row."""
        if self.rows:
            self.comments = [(line, text) for line, text in self.comments if line < self.rows[0].line]

    @classmethod
    def of(cls, source: Source) -> "Table":
        """The table at the start of the source, which is sampled only once."""
        if not isinstance(source.table, Table):
            source.table = cls(source)
        return source.table

    @property
    def score_key(self) -> str:
        """What stands before the weight, if rows end in NetworkX's dict of attributes."""
        dicts = "".join(text for text in self.texts if text.rstrip().endswith("}"))
        match = re.search(r"'weight': (np\.\w+\()?", dicts) if dicts else None
        return match[0] if match else ""

    def every_record(self, source: Source) -> list[tuple[int, str]]:
        """Reads the rest of the source, for a table that the core does not parse. The texts are decoded."""
        first = source.line
        lines = [source.decode(line.encode("latin-1")) for line in iter(source.read_line, None)]
        return _records(lines, first)

    def split(self, text: str, delimiter: str | None = None) -> list[str]:
        delimiter, quote = delimiter or self.delimiter, self.quote
        if quote not in text:
            cells = text.replace("\t", " ").split(" ") if delimiter == " " else text.split(delimiter)
            return (
                [cell for cell in cells if cell]
                if delimiter == " "
                else [cell.strip(" \t") for cell in cells]
            )
        quoted = f"{quote}((?:[^{quote}]|{quote}{quote})*+){quote}"
        if delimiter == " ":
            found = re.findall(rf"{quoted}(?![^ \t])|([^ \t]+)", text)
        else:
            found = re.findall(rf"(?: *{quoted} *|([^{delimiter}]*))[{delimiter}]", text + delimiter)
        return [inner.replace(quote * 2, quote) or bare.strip(" \t") for inner, bare in found]

    def _mask_quoted(self, text: str) -> str:
        """Hides the delimiters within quotes."""
        quoted = rf"(?<![^ \t,;|]){self.quote}((?:[^{self.quote}]|{self.quote * 2})*+){self.quote}"
        return re.sub(quoted, lambda match: match[1] if match[1].isdecimal() else "name", text)

    def _choose_delimiter(self, texts: list[str]) -> str:
        """The one that splits most rows; then one that finds numbers, or equally many cells in each row."""
        # NetworkX ends each row with a dict of attributes.
        texts = [text.partition(" {")[0] if text.endswith("}") else text for text in texts[:40]]
        texts = [self._mask_quoted(text) if self.quote in text else text for text in texts]
        scores = {}
        for rank, delimiter in enumerate(" |,;\t"):
            if delimiter == " " or any(delimiter in text for text in texts):
                rows = [row for text in texts if (row := Row(0, self.split(text, delimiter))).filled]
                widths = [len(row.cells) for row in rows if len(row.cells) > 1]
                usual = max(map(widths.count, set(widths)), default=0)
                most = 2 * len(widths) > len(rows) or (len(rows) == 2 and len(rows[1].cells) > 1)
                numeric = sum(row.is_numeric for row in rows)
                # Names may hold spaces, so that blanks are the last resort; but gene names may hold bars.
                preferred = delimiter != "|" or any(" | " in text or " " not in text for text in texts)
                even = 0 if delimiter == " " else usual
                scores[delimiter] = (most, 2 * numeric >= len(rows) and numeric, preferred, even, rank)
        best = max(scores, key=scores.__getitem__)
        # Equally many tabs in every row part the columns, though some cells are empty or hold spaces.
        is_table = len({text.count("\t") for text in texts}) == 1 and texts[0].rstrip().count("\t") > 1
        if is_table and best in " \t" and scores["\t"][1] + 1 >= scores[" "][1]:
            return "\t"
        if best == "\t" and scores[" "][1] == scores[best][1] > 0:
            gaps = any("\t\t" in text or text.startswith("\t") for text in texts)
            return best if gaps or not texts[0][0].isdigit() else " "
        return best if scores[best][0] else " "


def _without_dict(row: Row) -> Row:
    starts = (
        [at for at, cell in enumerate(row.cells) if at > 1 and cell[:1] == "{"]
        if row.cells[-1][-1:] == "}"
        else []
    )
    return Row(row.line, row.cells[: starts[0]], had_dict=True) if starts else row


def _is_name(cell: str) -> bool:
    return bool(cell.strip("#%")) and cell[1:2] not in (" ", "#", "%")


def _records(lines: list[str], first: int) -> list[tuple[int, str]]:
    """The lines that are not blank, with their numbers; those within quotes are joined."""
    records, at = [], 0
    while at < len(lines):
        text, span = lines[at], 1
        if text.count('"') % 2 and re.search(r'(^|[,;|\t])"', text) and text[0] not in "#%":
            span = next((more + 2 for more, later in enumerate(lines[at + 1 :]) if later.count('"') % 2), 1)
        if text.strip():
            records.append((first + at, "\n".join(lines[at : at + span])))
        at += span
    return records
