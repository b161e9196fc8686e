"""Matrix Market, in coordinate and array form."""

from ..graph import Graph, recounted
from .build import Grammar, Layout
from .errors import NOT_SQUARE, STORED_ZEROS
from .scores import COMPLEX, NO_VALUES, as_text, doubt_fractions
from .signatures import is_banner
from .source import Source

_FORMS = ("coordinate", "array")
_VALUES = {"pattern": 0, "real": 1, "double": 1, "integer": 1, "unsigned-integer": 1, "complex": 2}
_SYMMETRIES = ("general", "unsymmetric", "symmetric", "skew-symmetric", "hermitian")


def read(source: Source) -> Graph:
    banner = _read_banner(source)
    words, line = source.next_words("%#"), source.line - 1
    if not words:
        raise source.error(line or None, "the file is truncated: it ends before the size line")
    what = ["the number of rows", "the number of columns", "the number of entries"][
        : 2 if "array" in banner else 3
    ]
    if len(words) != len(what):
        raise source.error(
            line, f"expected a size line of {len(what)} numbers, found {' '.join(words)[:40]!r}"
        )
    size, columns, *declared = (
        source.count(word, name, line) for word, name in zip(words, what, strict=True)
    )
    if size != columns:
        raise source.error(line, NOT_SQUARE.format(size, columns))
    values = next((_VALUES[word] for word in banner if word in _VALUES), None)
    if declared:
        entries = declared[0]
        source.check_size(size, entries, line)
        layout, values = Layout.pairs, _count_values(source, values)
        width, shift, triangular = 0, 0, False
    else:
        # Symmetric arrays hold the lower triangle by columns, and skew-symmetric ones leave out the diagonal.
        shift, triangular = int("skew-symmetric" in banner), not banner.isdisjoint(_SYMMETRIES[2:])
        width = max(size - shift, 0)
        entries = width * (width + 1) // 2 if triangular else size * size
        source.check_size(size, entries, line)
        layout, values = Layout.cells, values or 1
    threshold = source.choices.threshold
    if threshold is not None and values != 1 and entries:
        raise source.error(None, COMPLEX if values else NO_VALUES)
    excess = f"more entries than the {entries:,} that line {line} declares"
    tally = source.parse(
        Grammar(
            layout,
            size=size,
            max_records=entries,
            excess=excess,
            values=values,
            width=width,
            shift=shift,
            triangular=triangular,
            threshold=as_text(threshold),
            either_sign="skew-symmetric" in banner,
        )
    )
    if tally.records < entries:
        cause = f"the file is truncated: it has {tally.records:,} of the {entries:,} entries that it declares"
        raise source.error(source.line - 1, cause)
    if tally.zeros.count:
        source.note(tally.zeros.line, STORED_ZEROS.format(tally.zeros.count))
    if tally.unscored.count:
        source.tell_of_scores(tally)
    graph = source.builder.finish(range(1, size + 1))
    if not declared:
        graph = recounted(graph, repeats=0)  # a dense matrix cannot repeat an edge, only mirror it
    if threshold is None:
        doubt_fractions(graph, lambda: tally.fractions.count > 0, source.remark)
    return graph


def _read_banner(source: Source) -> set[str]:
    """The banner's keywords."""
    for line, text in enumerate(source.sample()[0][:10], source.line):
        if is_banner(text):
            source.skip_to(line + 1)
            words = text.lower().partition("market")[2].split()
            for word in words:
                if word not in ("matrix", *_FORMS, *_VALUES, *_SYMMETRIES):
                    raise source.error(line, f"the banner has {word!r}, which describes no matrix")
            return set(words)
    source.note(None, "there is no Matrix Market banner; took the first row for the size of a sparse matrix")
    return set()


def _count_values(source: Source, declared: int | None) -> int:
    """How many numbers follow each pair. Some collections write banners that their entries contradict."""
    rows = [words for text in source.sample()[0] if (words := text.split()) and words[0][0] not in "%#"]
    found = len(rows[0]) - 2 if rows else 0
    if declared is None:
        return max(found, 0)
    if len(rows) > 2 and 0 <= found != declared and all(len(row) == found + 2 for row in rows):
        source.note(source.line, f"the entries have {found} values each, not the {declared} of the banner")
        return found
    return declared
