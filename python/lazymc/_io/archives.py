"""Finds the one graph in a zip or tar archive. Nothing is extracted to disk."""

import re
import shutil
import tarfile
import tempfile
import zipfile
from collections.abc import Callable, Iterable
from contextlib import ExitStack
from posixpath import basename
from typing import Any

from .errors import GraphFormatError
from .suffixes import SUFFIXES, suffix_of

_PAPERWORK = re.compile(
    r"(\.|(readme|licen[cs]e|citation)([._-]|$)|meta\.|ent\.).*|.*\.(html?|md|pdf|png|bib)", re.I
)


def spool(stream: Any, stack: ExitStack) -> Any:
    """A seekable copy of a pipe."""
    copy = stack.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
    shutil.copyfileobj(stream, copy)
    copy.seek(0)
    return copy


def open_zip(stream: Any, name: str, stack: ExitStack) -> tuple[str, Any] | str:
    """The name and content of the graph, or the format if the archive is one itself."""
    try:
        archive = stack.enter_context(zipfile.ZipFile(stream))
        members = [member.filename for member in archive.infolist() if not member.filename.endswith("/")]
        if members and all(member.endswith(".npy") for member in members):
            return "npz"
        if "xl/workbook.xml" in members:
            return "xlsx"
        if "[Content_Types].xml" in members or "mimetype" in members:
            raise GraphFormatError(
                name,
                None,
                "this is a document, or a spreadsheet such as .ods or .xlsb: save it as .xlsx or CSV",
            )
        chosen = _choose(members, name)
        return chosen, stack.enter_context(archive.open(chosen))
    except (RuntimeError, UnicodeDecodeError) as error:  # a password, or an unknown compression
        raise GraphFormatError(name, None, f"the archive cannot be opened: {error}") from None


def open_tar(stream: Any, name: str, stack: ExitStack) -> tuple[str, Any]:
    archive = stack.enter_context(tarfile.open(fileobj=stream, mode="r:"))  # noqa: SIM115
    members = {member.name: member for member in archive if member.isfile()}
    while stream.read(1 << 20):  # a compressed stream checks its sum only at the end
        pass
    chosen = _choose(members, name)
    return chosen, archive.extractfile(members[chosen])


def _choose(members: Iterable[str], name: str) -> str:
    candidates = [member for member in members if not _PAPERWORK.fullmatch(basename(member))]

    def is_main_matrix(member: str) -> bool:
        # SuiteSparse puts NAME_b.mtx, NAME_coord.mtx and the like beside NAME/NAME.mtx.
        stem = member.removesuffix(".mtx")
        beside = all(other == member or other.startswith(stem + "_") for other in candidates)
        return stem != member and beside and stem.split("/")[-2:] == [basename(stem)] * 2

    preferences: list[Callable[[str], bool]] = [
        lambda member: suffix_of(member) in SUFFIXES or basename(member).startswith("out."),
        is_main_matrix,
    ]
    for preferred in preferences:
        candidates = list(filter(preferred, candidates)) or candidates
    if len(candidates) == 1:
        return candidates[0]
    if not candidates:
        raise GraphFormatError(name, None, "the archive holds no graph")
    listed = ", ".join(candidates[:5]) + (", ..." if len(candidates) > 5 else "")
    raise GraphFormatError(name, None, f"the archive holds several files ({listed}): extract the one to read")
