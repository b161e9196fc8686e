"""Tables that must be rewritten before they are rows of edges or of cells."""

from .labels import whole_number
from .source import Source
from .table import Table


def spaced_bits(source: Source, table: Table) -> Source | None:
    """A matrix whose rows are strings of 0 and 1, with a blank put between its cells."""
    rows = [text.strip() for text in table.texts]
    if len(rows) < 2 or any(len(row) != len(rows[0]) or row.strip("01") for row in rows) or len(rows[0]) < 2:
        return None
    first, lines = source.line, iter(source.read_line, None)
    text = "".join(f"{line if line.lstrip()[:1] in '#%' else ' '.join(line)}\n" for line in lines)
    return source.within(text.encode("latin-1"), first)


def turned_rows(source: Source, table: Table) -> Source | None:
    """Two long rows of numbers, one for each end, as an edge list. PyTorch Geometric keeps edges so."""
    if not table.complete or len(table.rows) != 2 or source.choices.columns is not None:
        return None
    tails, heads = ([cell for cell in row.cells if cell] for row in table.rows)
    if len(tails) != len(heads) or len(tails) < 4:
        return None
    numbers = [whole_number(cell) for cell in tails + heads]
    # Two edges with a weight and a time each also make four columns.
    if not all(value is not None and (len(tails) > 4 or 0 <= value <= 8) for value in numbers):
        return None
    advice = "if each row is an edge, give the format edgelist"
    source.note(None, f"took the two rows for the two ends of {len(tails):,} edges; {advice}")
    text = "".join(f"{tail} {head}\n" for tail, head in zip(tails, heads, strict=True))
    return source.within(text.encode("latin-1"), 1)
