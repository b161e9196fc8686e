"""Labels and other text from users, made safe to print."""

_ESCAPES = {"\n": "\\n", "\r": "\\r", "\t": "\\t"}
_AMBIGUOUS = frozenset(" ,;|\"'\\")


def printable(text: str) -> str:
    """`text` with control and other invisible characters written as backslash escapes."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else _ESCAPES.get(c) or ascii(c)[1:-1] for c in text)


def label_text(label: object) -> str:
    """A label as one word of a line: bare where that is unambiguous, else in double quotes with escapes."""
    text = str(label)
    if text and text.isprintable() and text[0] not in "#%" and _AMBIGUOUS.isdisjoint(text):
        return text
    return '"' + printable(text.replace("\\", "\\\\").replace('"', '\\"')) + '"'
