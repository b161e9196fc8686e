"""Loads the build of the core for this CPU, or the one that LAZYMC_ISA names."""

import os

from .._system import LIBRARY_SUFFIX
from . import _extension as core

LEVELS = ("baseline", "avx2", "avx512")


def _library(level: str) -> str:
    return os.path.join(os.path.dirname(core.__file__), f"libcore_{level}{LIBRARY_SUFFIX}")


def available_levels() -> list[str]:
    """The instruction sets that are both built and supported by this CPU, best first."""
    return [level for level in core.cpu_levels() if os.path.exists(_library(level))]


def _choose_level() -> str:
    available = available_levels()
    wanted = os.environ.get("LAZYMC_ISA", "").strip().lower()
    if not available:
        raise ImportError(f"{_library('baseline')} is missing; install lazymc again")
    if not wanted:
        return available[0]
    if wanted not in LEVELS:
        raise ImportError(f"LAZYMC_ISA={wanted!r} is not one of {', '.join(LEVELS)}")
    if wanted not in available:
        raise ImportError(f"LAZYMC_ISA={wanted}: this CPU or build offers only {', '.join(available)}")
    return wanted


ISA = _choose_level()
core.load_core(os.fsencode(_library(ISA)))

__all__ = ["ISA", "LEVELS", "available_levels", "core"]
