"""How files of some formats begin: those that several modules look for, and those refused by name."""

import re

BINARY_FORMATS = {
    b"\x93NUMPY": "npy",
    b"MATLAB 5.0 MAT-file": "mat",
    b"MATLAB 7.3 MAT-file": "mat",
    b"PAR1\x15": "parquet",
}

_UNREAD = ", which lazymc does not read"
_FOREIGN_BYTES: dict[bytes | tuple[bytes, ...], str] = {
    b"\x89HDF": "HDF5" + _UNREAD,
    b"\xd0\xcf\x11\xe0": "an .xls workbook, or one with a password: save it as .xlsx or CSV",
    (b"ARROW1\0", b"FEA1"): "Arrow or Feather: load it as a data frame, or save it as Parquet",
    (b"\x80\x02c", b"\x80\x03c", b"\x80\x04\x95", b"\x80\x05\x95"): "a Python pickle" + _UNREAD,
    (b"RDX2\n", b"RDX3\n", b"X\n\0\0\0"): "R's .RData or .rds" + _UNREAD,
    b"SQLite format 3": "an SQLite database: export the edges as CSV",
    b"\xe2\x9b\xbe gt": "graph-tool's .gt" + _UNREAD,
    b">>planar_code": "plantri's planar code" + _UNREAD,
    b"%PDF-": "a PDF document",
}

# Patterns for the start of a text, less its comments, that could otherwise pass for a list of names.
_FOREIGN_TEXT = {
    r"version https://git-lfs": "a Git LFS pointer, not the file itself",
    r"(?i)<(!doctype html|html)": "a web page; the download may have failed",
    r"(?is)<.*?xgmml": "XGMML" + _UNREAD,
    r"(?s)<.*?<gxl\b|<gxl\b": "GXL" + _UNREAD,
    r"(?is)@(prefix|base)\s.*?<|prefix\s+\w*:\s*<|<\w+:[^\s>]+>\s+<\w+:[^\n]*\.(\n|$)|<.*?rdf:RDF": "RDF"
    + _UNREAD,
    r"<\?xml|<(\w+)[^>]*>(?s:.*)</": "XML, but neither GraphML nor GEXF",
    r"(array\()?\[\[[^\n,]*\]\n": "an array as NumPy prints it: save it with numpy.save or numpy.savetxt",
    r"(\[,[0-9]+\]\s+)+\[1,\]": "a matrix as R prints it: save it with write.csv",
    r"[^\n]*\|[^\n]*\n\|? ?:?---+:? ?[|+]": "a table drawn in Markdown or by a database: save it as CSV",
    r'[\[{]\s*["\[{]|\[\s*-?[0-9]+\s*,[^\n]*\]|(\[\]|\{\})$': "JSON" + _UNREAD,
    r"(?is)(//[^\n]*\n|/\*.*?\*/\s*)*+(strict\s+)?(di)?graph\b[^\n{]*\n?\s*\{(?!['}])": "Graphviz DOT"
    + _UNREAD,
    r"(graph|flowchart) (TD|TB|BT|LR|RL);?\n[^\n]*(--|\[|==)": "Mermaid" + _UNREAD,
    r"\[?\(\s*[^\s,()]+\s*,[^\n()]+\)\s*(,\s*\(|,?\s*\n|\]|$|\()": "a list of tuples: remove the brackets",
    r"(?i)(node|edge)def>": "GDF" + _UNREAD,
    r"(?i)dl[\s,]+(n[rcm]?|format)(\s*=|\s+[0-9]+[\s,]+(format|data|labels))": "UCINET DL" + _UNREAD,
    r"(?i)\*(node|tie) (data|properties)": "Netdraw's VNA" + _UNREAD,
    r"(?i)\*nodes\b": "Network Workbench's NWB" + _UNREAD,
    r"LEDA\.GRAPH": "LEDA" + _UNREAD,
    r"\(tlp\s": "Tulip's TLP" + _UNREAD,
    r"(Weighted)?AdjacencyGraph\n": "the AdjacencyGraph format of PBBS and Ligra" + _UNREAD,
    r">>digraph6<<|&[?-~]+$": "digraph6" + _UNREAD,
    r"(?i)(create|merge)\s*\(\w*\s*[:{)]": "Cypher" + _UNREAD,
    r"(?i)(create table|insert into)\s[^\n]*\(": "SQL: export the edges as CSV",
    r"(?i)@relation\s[^\n]*\n@attribute": "Weka's ARFF" + _UNREAD,
    r"format-version:": "an OBO ontology" + _UNREAD,
    r"NAME\s*:[^\n]*\n(COMMENT|TYPE)\s*:": "TSPLIB" + _UNREAD,
    r"(---|!!python\S*)\n[\w-]+:|!!python|([^\n:]*:[^\n]*\n)*(nodes|edges|links):\n- ": "YAML" + _UNREAD,
    r"(?i)[^\n]*\n[0-9 ]+\n[rcpiq][suhzr][ae]( +[0-9]+){3,4}\n\(": "Harwell-Boeing or Rutherford-Boeing"
    + _UNREAD,
    r"\S+ [0-9]+\n(\S+ 0\n|\S+ [1-9][0-9]*\n(?=\S+ \{))*\S+ \{": "NetworkX's multiline adjacency list"
    + _UNREAD,
}


def foreign_binary(head: bytes) -> str | None:
    """What a file is, if its first bytes show a format that is not read."""
    return next((what for magic, what in _FOREIGN_BYTES.items() if head.startswith(magic)), None)


def foreign_text(lines: list[str], text: str, suffix: str) -> str | None:
    """The same for the first lines of a text. `text` is the start of those that are no comments."""
    if suffix == ".hgr":  # its rows are numbers like any edge list's
        return "an hMETIS hypergraph" + _UNREAD
    if _is_trivial_graph_format(lines, suffix):
        return "Trivial Graph Format" + _UNREAD
    # Plain rows are spared the patterns, which take milliseconds to compile.
    if not any(mark in text for mark in "<>[{(*@:=&!|") and not text.startswith(
        ("LEDA.", "Adjacency", "Weighted", "DL ", "dl ")
    ):
        return None
    return next((what for pattern, what in _FOREIGN_TEXT.items() if re.match(pattern, text)), None)


def _is_trivial_graph_format(lines: list[str], suffix: str) -> bool:
    """A line for each vertex and its label, then a lone #, and then the edges."""
    if "#" not in lines[1:]:
        return suffix == ".tgf"
    rows = [words for line in lines if (words := line.split())]
    split = rows.index(["#"])
    vertices = {row[0] for row in rows[:split]}
    is_declared = all(len(row) > 1 and vertices.issuperset(row[:2]) for row in rows[split + 1 :])
    return len(vertices) == split > 1 and is_declared and (split + 1 < len(rows) or suffix == ".tgf")


def is_banner(line: str) -> bool:
    """Whether a line is Matrix Market's first, rather than a comment that mentions the format."""
    text = line.lstrip().lower()
    joined = "".join(text.lstrip("%").split())
    spaced = joined.startswith(("matrixmarketmatrixcoordinate", "matrixmarketmatrixarray"))
    return text.startswith("%") and (spaced or text.lstrip("%").startswith("matrixmarket"))


def is_steiner(text: str) -> bool:
    """Whether text starts as SteinLib's format does, which PACE used in 2018."""
    return re.match(r"(?i)33D32945 STP|SECTION\s+(Graph\s+Nodes|Comment)\s", text) is not None
