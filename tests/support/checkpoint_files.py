"""Edits checkpoints."""

import json

from lazymc._run.pieces.checkpoint import checksum


def rewrite(path, field, value):
    """Changes a field, and mends the checksum."""
    body = json.loads(path.read_text())
    del body["checksum"]
    *outer, last = field.split(".")
    (body[outer[0]] if outer else body)[last] = value
    path.write_text(json.dumps(body | {"checksum": checksum(body)}))
