"""Arrays and tables that another library loads: NumPy's .npy, SciPy's .npz, MATLAB's .mat, and Parquet."""

from typing import Any

import numpy as np

from ..graph import Graph
from .adjacency import add_matrix, from_named_matrix
from .choices import Choices
from .edges import from_table
from .errors import NOT_SQUARE
from .frames import Frame
from .records import Records
from .source import Source


def _read_matrix(source: Source, matrix: Any, first_label: int = 0) -> Graph:
    if source.choices.columns is not None:
        raise source.error(None, "this is a matrix, which has no columns to choose")
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise source.error(None, NOT_SQUARE.format(*(*matrix.shape, 1, 1)[:2]))
    size = matrix.shape[0]
    source.check_size(size, getattr(matrix, "nnz", size), None)
    with source.explaining_faults():
        names = range(first_label, first_label + size)
        return add_matrix(source.builder, matrix, names, source.choices.threshold, source.remark)


def _read_table(source: Source, table: Frame | Records, choices: Choices) -> Graph:
    with source.explaining_faults():
        graph, source.columns = from_table(table, None, choices, source.remark)
    return graph


def read_npz(source: Source) -> Graph:
    sparse = source.library("scipy.sparse", ".npz", "scipy")
    try:
        matrix = sparse.load_npz(source.input.rewound())
        if hasattr(matrix, "check_format"):
            matrix.check_format(full_check=True)
    except (ValueError, KeyError, TypeError, NotImplementedError, OverflowError, MemoryError) as error:
        cause = f"this is no sparse matrix as scipy.sparse.save_npz writes: {error}"
        raise source.error(None, cause) from None
    return _read_matrix(source, matrix)


def read_npy(source: Source) -> Graph:
    """A square matrix, a row for each edge, or a column for each edge."""
    with source.blaming_the_file("NumPy array"):
        array = np.load(source.input.rewound(), allow_pickle=False)
    if array.ndim == 1 and array.dtype.names:
        return _read_table(source, Records(array), source.choices)
    if array.ndim != 2:
        cause = f"the array has the shape {array.shape}, and is neither one matrix nor one list of edges"
        raise source.error(None, cause)
    rows, columns = array.shape
    if source.choices.columns is None and array.dtype.kind in "biufc":
        is_binary = array.size > 0 and bool(np.all((array == 0) | (array == 1)))
        if rows == columns <= 3 and not is_binary and not np.array_equal(array, array.T):
            source.remark(
                "read as an adjacency matrix; if each row is an edge, choose the columns of its ends"
            )
        if rows == columns or (is_binary and rows > 1 and columns > 2):
            return _read_matrix(source, array)
        if rows == 2 and (columns > 3 or (columns == 3 and array.dtype.kind != "f")):
            if columns == 3:
                source.remark(
                    "took each column for an edge; if each row is one, choose the columns of its ends"
                )
            array = array.T
        elif columns > max(rows, 4):
            return _read_matrix(source, array)
    return _read_table(source, Records(array), source.choices)


def read_mat(source: Source) -> Graph:
    """SuiteSparse's Problem.A, or else the one square matrix. MATLAB numbers the vertices from 1."""
    if source.peek(10) == b"MATLAB 7.3":
        raise source.error(None, "this .mat file is of version 7.3, which is HDF5: save it with -v7")
    matlab = source.library("scipy.io", ".mat", "scipy")
    with source.blaming_the_file("MATLAB file"):
        found = _matrices(matlab.loadmat(source.input.rewound()))
    if "Problem.A" in found:
        found = {"Problem.A": found["Problem.A"]}
    square = {
        name: matrix for name, matrix in found.items() if matrix.shape[0] == matrix.shape[-1] > 1
    } or found
    if len(square) != 1:
        listed = ", ".join(f"{name} is {' by '.join(map(str, m.shape))}" for name, m in square.items())
        raise source.error(None, f"expected one square matrix, but {listed[:300] or 'there is none'}")
    [matrix] = square.values()
    if hasattr(matrix, "check_format"):
        with source.blaming_the_file("MATLAB file"):
            matrix.check_format(full_check=True)
    return _read_matrix(source, matrix, first_label=1)


def _matrices(variables: dict[str, Any], prefix: str = "") -> dict[str, Any]:
    """The arrays of numbers by name, with those in structures and cells."""
    found = {}
    for name, value in variables.items():
        if name.startswith("__") or not hasattr(value, "dtype"):
            continue
        if value.dtype.kind in "biufc":
            found[prefix + name] = value
        elif value.dtype.kind in "OV":
            for at, item in enumerate(value.flat, 1):
                path = prefix + name + (f"({at})" if value.size > 1 else "")
                fields = {f".{field}": item[field] for field in value.dtype.names or ()}
                found |= _matrices(fields or {"": item}, path)
    return found


def read_parquet(source: Source) -> Graph:
    parquet = source.library("pyarrow.parquet", "Parquet", "parquet")
    with source.blaming_the_file("Parquet file"):
        frame = Frame(parquet.ParquetFile(source.input.rewound()).read())
    if source.choices.columns is None and frame.is_matrix():
        with source.explaining_faults():
            return from_named_matrix(frame, True, source.choices.threshold, source.remark)
    return _read_table(source, frame, source.choices)
