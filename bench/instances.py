"""The graphs of a run, and the answers known for them."""

import csv
import functools
import hashlib
import re
import warnings
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import lazymc

Answers = dict[str, dict[str, str]]
_EXTENSIONS = re.compile(r"(\.(gz|bz2|xz|b|mtx|txt|csv|tsv|edges|w?clq|graph|gr|net))+$")
_NOT_GRAPHS = re.compile(r"^(\..*|answers\.tsv|sources\.tsv|README.*|LICENSE.*|.*\.(py|md))$")


@dataclass(frozen=True)
class Instance:
    """A graph file. `chosen` says that the user named it, and not only its folder."""

    name: str
    path: Path
    answers: dict[str, str] = field(default_factory=dict, compare=False)
    chosen: bool = False

    @functools.cached_property
    def digest(self) -> str:
        """Ties records and converted inputs to the file's content."""
        with self.path.open("rb") as file:
            return hashlib.file_digest(file, "sha1").hexdigest()[:12]

    def load(self) -> lazymc.Graph:
        return _read(self.path, self.digest)


@functools.lru_cache(maxsize=1)
def _read(path: Path, digest: str) -> lazymc.Graph:
    return lazymc.read(path)


def read_answers(path: Path) -> Answers:
    """Map `folder/file` to its questions and their answers."""
    answers: Answers = defaultdict(dict)
    with path.open(newline="", encoding="utf-8") as file:
        rows = csv.DictReader(file, delimiter="\t")
        for row in rows:
            if not all(row.get(column) for column in ("file", "question", "answer")):
                raise ValueError(f"{path}:{rows.line_num}: expected the columns file, question and answer")
            answers[row["file"]][row["question"]] = row["answer"]
    return answers


def discover(paths: Iterable[Path], answers: Path | None = None) -> list[Instance]:
    """List the named files and those in the named folders, with the answers.tsv in or above their folder."""
    files: dict[Path, bool] = {}
    for path in map(Path.absolute, paths):
        if path.is_dir():
            found = [p for p in sorted(path.iterdir()) if p.is_file() and not _NOT_GRAPHS.match(p.name)]
            if not found:
                raise ValueError(f"{path}: the folder holds no graph")
            files |= dict.fromkeys(found, False)
        elif path.is_file():
            files[path] = True
        else:
            raise ValueError(f"{path}: no such file or folder")

    table = functools.cache(read_answers)
    uses = Counter(_EXTENSIONS.sub("", file.name) for file in files)
    instances = []
    for file, chosen in files.items():
        stem, place = _EXTENSIONS.sub("", file.name), f"{file.parent.name}/{file.name}"
        beside = (folder / "answers.tsv" for folder in file.parents[:2])
        source = answers or next(filter(Path.is_file, beside), None)
        known = table(source) if source else {}
        facts = known.get(place) or known.get(file.name, {})
        instances.append(Instance(stem if uses[stem] == 1 else place, file, facts, chosen))
    return instances


def having(instances: Sequence[Instance], question: str) -> list[Instance]:
    """Thin folders down to the graphs with a known answer to `question`, if any graph has one."""
    known = [i for i in instances if any(asked.startswith(question) for asked in i.answers)]
    return [i for i in instances if not known or i.chosen or i in known]


def generated(cache: Path, name: str, make: Callable[[], lazymc.Graph], suffix: str = "mtx") -> Instance:
    """Write a generated graph to the cache once, so that peers can read it too. "clq" keeps its weights."""
    path = cache / "generated" / f"{name}.{suffix}"
    if not path.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
        with warnings.catch_warnings(action="ignore"):  # that the file numbers the vertices from 1
            lazymc.write(make(), path)
    return Instance(name, path, chosen=True)
