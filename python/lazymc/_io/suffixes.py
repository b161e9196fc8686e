"""What a file's extension suggests."""

import os

SUFFIXES = {
    **dict.fromkeys((".mtx", ".mm"), "mtx"),
    **dict.fromkeys((".clq", ".wclq", ".col", ".dimacs", ".mis"), "dimacs"),
    **dict.fromkeys((".graph", ".metis", ".mgraph", ".chaco"), "metis"),
    **dict.fromkeys((".edges", ".edgelist", ".el", ".ncol", ".konect"), "edgelist"),
    **dict.fromkeys((".net", ".paj", ".pajek"), "pajek"),
    **dict.fromkeys((".adjlist", ".adj"), "adjlist"),
    **{".csv": "csv", ".tsv": "tsv", ".b": "dimacs-binary", ".gr": "pace"},
    **{".graphml": "graphml", ".gml": "gml", ".npz": "npz"},
    **dict.fromkeys((".g6", ".graph6"), "graph6"),
    **dict.fromkeys((".s6", ".sparse6"), "sparse6"),
    **{f".{format}": format for format in ("sif", "lgl", "gexf", "mat", "npy", "parquet", "xlsx")},
}
WRITE_FORMATS = ("mtx", "dimacs", "metis", "edgelist", "csv", "tsv")

_PACKED = (".gz", ".bz2", ".xz", ".zip", ".tar", ".tgz")


def suffix_of(name: str) -> str:
    """The extension that tells of the graph's format, such as ".mtx" for "a.MTX.gz"."""
    stem, suffix = os.path.splitext(name.lower())
    return suffix_of(stem) if suffix in _PACKED else suffix
