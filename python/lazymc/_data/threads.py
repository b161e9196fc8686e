"""How many threads a call may use when it is not told."""

import os
import sys
from functools import lru_cache

from .._native import core
from .._system import inherited_variable

_OPENMP = "OMP_NUM_THREADS"


def default_threads() -> int:
    return core.default_workers("distributed.nanny" in sys.modules and _dask_set_openmp())


def _dask_set_openmp() -> bool:
    """Whether OMP_NUM_THREADS is only left over from starting Dask workers.

    Dask passes variables to a worker by setting them in the process that starts it, and never removes them.
    """
    if sys.modules["multiprocessing"].parent_process() is not None:
        return False  # this may be one of the workers that it is meant for
    if (value := os.environ.get(_OPENMP)) is None:
        return False
    undecoded = getattr(os.environ, "_data", os.environ)  # decoding the names would slow each call
    return _added_by_dask(value, tuple(undecoded))


@lru_cache(maxsize=1)
def _added_by_dask(value: str, variables: object) -> bool:
    """The answer is kept until the value or the list of `variables` changes.

    Dask keeps the variables that are set already. It adds the others in the order of its configuration, and
    then PYTHONHASHSEED. `os.environ` keeps that order, so a user's variable is not among Dask's.
    """
    configured = sys.modules["dask"].config.get("distributed.nanny.pre-spawn-environ", {})
    names = [*(name for name in configured if configured[name] is not None), "PYTHONHASHSEED"]
    if _OPENMP not in names or value != str(configured[_OPENMP]) or inherited_variable(_OPENMP):
        return False
    place = {name: index for index, name in enumerate(os.environ)}
    if not all(name in place for name in names):
        return False
    earlier, later = names[: names.index(_OPENMP)], names[names.index(_OPENMP) + 1 :]
    own = place[_OPENMP]
    return all(place[name] < own for name in earlier) and any(place[name] > own for name in later)
