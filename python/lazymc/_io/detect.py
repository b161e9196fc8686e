"""Tells a file's format from its first lines. The extension counts only where the content leaves a choice."""

import re

from .signatures import foreign_binary, foreign_text, is_banner, is_steiner
from .source import Source
from .suffixes import SUFFIXES

_PROBLEMS = ("edge", "edges", "col", "clq", "clique", "sp", "tw", "td", "tdp", "cep", "tww", "ocr", "ds")
_LOADED = {
    "npz": "NumPy .npz archive",
    "npy": "NumPy .npy array",
    "mat": "MATLAB .mat file",
    "parquet": "Parquet file",
    "xlsx": "Excel .xlsx workbook",
}


def detect(source: Source, format: str | None) -> tuple[str, Source]:
    """The format to read, which is `format` if that is given, and a source that is ready for it."""
    found = source.input.binary_format
    if format in _LOADED and format != found:
        raise source.error(None, f"this is no {_LOADED[format]}")
    if found == "xlsx":
        from .spreadsheet import as_text

        source, format = as_text(source), None if format == found else format
    elif found:
        if format not in (None, found):
            raise source.error(None, f"this is a {_LOADED[found]}")
        return found, source
    if what := foreign_binary(source.peek(32)):
        raise source.error(None, f"this is {what}")
    if format == "dimacs-binary" or (format in (None, "dimacs") and _is_binary_dimacs(source.peek(1 << 14))):
        return "dimacs-binary", source
    source.expect_text()
    if format == "matrix":
        return _table_format(source, format)
    if format is not None:
        return format, source
    lines, complete = source.sample()
    if any(map(is_banner, lines[:10])):
        return "mtx", source
    if complete and not any(line.strip() for line in lines):
        raise source.error(None, "the file is empty")
    hint = SUFFIXES.get(source.input.suffix)
    format = _marked_format(source, lines, hint) or _bare_format(source, lines, complete, hint)
    return (format, source) if format else _table_format(source, None)


def _is_binary_dimacs(head: bytes) -> bool:
    match = re.match(rb" *[0-9]{1,9} *\r?\n(?=[cp]\s)", head)
    return match is not None and (
        len(head) == 1 << 14 or re.search(rb"\np[ \t]+[a-z]+[ \t]+[0-9]+[ \t]+[0-9]", head) is not None
    )


def _marked_format(source: Source, lines: list[str], hint: str | None) -> str | None:
    """A format that has keywords."""
    data = [text for line in lines if (text := line.strip()) and text[0] not in "#%"]
    text = "\n".join(data[:40])
    if text.startswith("<"):
        markup = "\n".join(data)
        in_comment = markup.rfind("<!--") > markup.rfind("-->") and hint in ("graphml", "gexf")
        if root := re.search(r"<(?:\w+:)?(graphml|gexf)\b", markup):
            return root[1]
        if in_comment:
            return hint
    if text.startswith("*") and re.search(r"(?im)^\* *(vertices|vertex|network|arcs|edges)", text):
        return "pajek"
    if "[" in text and re.search(r"(?m)(^|\s)graph\s*\[", text):
        return "gml"
    if is_steiner(text):
        return "pace"
    plain = [line for line in data if line[0] not in "cC"][:12]
    if plain and plain[0][0] in "pPeEnN" and _is_dimacs(plain, hint):
        return "dimacs"
    for line in plain[1:4]:  # below a title
        if line[0] in "*pP" and re.match(r"(?i)\*vertices\s+\d|p\s+(edges?|col|tw)\s+\d+\s+\d+$", line):
            return "pajek" if line[0] == "*" else "dimacs"
    if what := foreign_text(lines, text, source.input.suffix):
        raise source.error(None, f"this is {what}")
    if data and not plain and hint == "dimacs":
        return "dimacs"  # cut short within its comments
    return None


def _is_dimacs(lines: list[str], hint: str | None) -> bool:
    body = [line for line in lines if re.match(r"(?i)[ena]\s+\d+\s+-?\d", line)]
    if problem := re.match(r"(?i)p\s+([a-z]\w*)\s+-?\d", lines[0]):
        known = problem[1].lower() in _PROBLEMS
        return known or bool(body) or hint in ("dimacs", "pace") or (len(lines) > 1 and lines[1][0].isdigit())
    return len(body) >= max(len(lines) - 1, 1) and (len(body) > 1 or hint == "dimacs")


def _bare_format(source: Source, lines: list[str], complete: bool, hint: str | None) -> str | None:
    """One of the formats that have no keywords, and are no table either."""
    if hint == "adjlist":
        return None
    if re.match(r"%\s*(sym|asym|bip)\b|# source target$", next(filter(None, map(str.strip, lines)), "")):
        return "edgelist"
    rows = [line.split() for line in lines if not line.lstrip().startswith(("%", "#"))]
    filled = [row for row in rows if row]
    if hint == "metis" and len({len(row) for row in filled[1:] if all(map(str.isdecimal, row))}) > 2:
        return hint  # whatever is wrong with its first line
    is_unguided = source.choices.header is None and source.choices.columns is None
    if filled and 2 <= len(filled[0]) <= 4 and all(map(str.isdecimal, filled[0])) and is_unguided:
        from .metis import fits as is_metis

        if hint not in ("edgelist", "csv", "tsv") and is_metis(
            source, rows[rows.index(filled[0]) :], complete, hint
        ):
            return "metis"
        if _lacks_only_a_banner(filled, complete, hint):
            return "mtx"
    if hint in ("graph6", "sparse6") or all(len(row) == 1 for row in filled):
        from .graph6 import fits as is_graph6

        if is_graph6(lines) or (hint in ("graph6", "sparse6") and len(filled[0] if filled else "") < 2):
            return "sparse6" if any(row[0].startswith((":", ">>s")) for row in filled) else "graph6"
    if hint == "lgl" or (len(rows) < len(lines) and all(len(row) < 3 for row in filled)):
        from .lgl import fits as is_lgl

        if (hint == "lgl" and len(rows) < len(lines)) or is_lgl(source, lines):
            return "lgl"
    return None


def _table_format(source: Source, format: str | None) -> tuple[str, Source]:
    """Which kind of delimited text it is, unless `format` says."""
    from .adjacency_list import could_be as could_be_lists
    from .adjacency_list import fits as is_adjacency_list
    from .matrix import fits as is_matrix
    from .matrix import is_ragged_triangle
    from .reshaped import spaced_bits, turned_rows
    from .sif import fits as is_sif
    from .table import Table

    table, hint = Table.of(source), SUFFIXES.get(source.input.suffix)
    if spaced := spaced_bits(source, table):
        return "matrix", spaced
    if format is not None:
        return format, source
    if source.choices.columns is not None:
        return "edgelist", source
    if is_ragged_triangle(table):
        cause = "this seems to be one triangle of a matrix: give every row all its cells, which may be empty"
        raise source.error(None, cause)
    if hint == "adjlist":
        return "matrix" if not could_be_lists(table) and is_matrix(source, table) else hint, source
    if turned := turned_rows(source, table):
        return "edgelist", turned
    if hint == "edgelist":
        return hint, source
    if hint != "sif" and is_matrix(source, table):
        return "matrix", source
    if is_sif(table, hint == "sif"):
        return "sif", source
    return "adjlist" if is_adjacency_list(source, table) else "edgelist", source


def _lacks_only_a_banner(rows: list[list[str]], complete: bool, hint: str | None) -> bool:
    size, entries = rows[0], rows[1:]
    if len(size) != 3:
        return False
    pairs = bool(entries) and all(len(row) == 2 for row in entries)
    if hint == "mtx":
        return pairs or size[0] == size[1]
    return size[0] == size[1] and pairs and (not complete or size[2] == str(len(entries)))
