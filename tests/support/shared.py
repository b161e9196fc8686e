"""The public graphs in ../shared/graphs, beside the checkout. Tests skip where they are absent.

The graphs under large/ are generated: LAZYMC_LARGE_GRAPHS names their folder.
"""

import csv
import os
import re
from pathlib import Path
from typing import NamedTuple

import pytest

GRAPHS = Path(__file__).resolve().parents[3] / "shared" / "graphs"


def _locate(file):
    folder, _, name = file.partition("/")
    large = os.environ.get("LAZYMC_LARGE_GRAPHS")
    return Path(large, name) if folder == "large" and large else GRAPHS / file


def shared_graph(file):
    """The path of a file such as "dense/keller4.clq". Skips the test if it is absent."""
    path = _locate(file)
    if not path.exists():
        pytest.skip(f"{file} is not here")
    return path


class Answer(NamedTuple):
    file: str
    question: str
    value: int
    exact: bool
    """False if the value is only a lower bound."""

    @property
    def path(self):
        return shared_graph(self.file)

    @property
    def k(self):
        """The number that ends a question such as distance_2."""
        return int(self.question.rpartition("_")[2])

    def __str__(self):
        return f"{self.file}:{self.question}"


def answers(question, folder="", table="answers.tsv"):
    """The rows of the table whose whole question matches a pattern, for files that start with `folder`.

    Use as `@pytest.mark.parametrize("row", answers("max_clique", "sparse/"), ids=str)`.
    """
    table = GRAPHS / table
    if not table.exists():
        return []
    return [
        Answer(row["file"], row["question"], int(row["answer"].lstrip(">= ")), row["answer"][0] != ">")
        for row in csv.DictReader(table.read_text().splitlines(), delimiter="\t")
        if re.fullmatch(question, row["question"]) and row["file"].startswith(folder)
    ]
