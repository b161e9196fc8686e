"""The switches of the maximum clique pipeline."""

from dataclasses import dataclass, fields
from numbers import Real
from typing import Any, Literal

from ._data.checks import one_of, whole_number

_PAPER: dict[str, Any] = {
    "density_threshold": 0.5,
    "core_probe": False,
    "peeling_order": False,
    "bit_filters": False,
    "colour_filter": False,
    "dense_core": False,
    "unit_propagation": False,
    "reordering": False,
    "colouring_order": False,
    "local_search": False,
    "matching_bound": False,
    "folding": False,
    "domination": False,
    "bisection": True,
}
# A switch of the paper, and the faster technique that leaves it nothing to act on.
_REPLACED_BY = {
    "prepopulate": "bit_filters",
    "second_exit": "bit_filters",
    "hash_threshold": "bit_filters",
    "top_k": "core_probe",
}


@dataclass(frozen=True, kw_only=True)
class Config:
    """`Config()` is the fastest setting known; `Config.paper()` is LazyMC as published.

    No switch changes the size of the answer. Start ablations from `Config.paper(...)`.
    """

    density_threshold: float = 0.95
    """φ: a denser subproblem goes to vertex cover, the rest to colouring. 0 is always cover, 1 never."""
    prepopulate: Literal["must", "all", "none"] = "must"
    """Which neighbourhoods of the lazy graph are built before the search."""
    early_exit: bool = True
    """Give up an intersection, or a root's filtering, once its result cannot be large enough."""
    second_exit: bool = True
    """Also end an intersection once it is known to be large enough. Off whenever `early_exit` is."""
    hash_threshold: int = 16
    """A neighbourhood of greater degree becomes a hash set, any other a sorted array."""
    top_k: int = 16
    """How many vertices of highest degree the degree heuristic starts from."""
    core_probe: bool = True
    """Seek the first cliques at the end of a peeling, in place of the paper's two heuristics."""
    peeling_order: bool = True
    """Order the vertices as they are peeled, in place of by coreness and then degree."""
    bit_filters: bool = True
    """Filter each root on bitsets, in place of the lazy graph's hash sets."""
    colour_filter: bool = True
    """Colour the whole core once, and skip the roots that see too few colours."""
    dense_core: bool = True
    """Search the dense end of the order as one bit matrix, in place of root by root."""
    unit_propagation: bool = True
    """Tighten the colouring bound by recolouring and unit propagation."""
    reordering: bool = True
    """Filter and order a subproblem afresh as it shrinks, and choose its solver again."""
    colouring_order: bool = True
    """With `dense_core`, order a hard core by a colouring with few classes, if one can be found."""
    local_search: bool = True
    """Spend a share of a hard subproblem's work on a tabu search for a better clique."""
    matching_bound: bool = True
    """Use the linear relaxation of vertex cover; unless φ is 1, choose cover wherever that is strong."""
    folding: bool = True
    """In vertex cover, fold vertices of degree two."""
    domination: bool = True
    """In vertex cover, drop a dominated vertex without branching on it."""
    bisection: bool = False
    """Find the smallest cover by binary search on its size, in place of one branch and bound."""

    def __post_init__(self) -> None:
        threshold = self.density_threshold
        if isinstance(threshold, bool) or not isinstance(threshold, Real):
            raise TypeError(f"density_threshold must be a number, not {threshold!r}")
        if not 0 <= threshold <= 1:
            raise ValueError(f"density_threshold must be between 0 and 1, not {threshold}")
        object.__setattr__(self, "density_threshold", float(threshold))
        one_of("prepopulate", self.prepopulate, ("must", "all", "none"))
        for name in ("hash_threshold", "top_k"):
            object.__setattr__(self, name, min(whole_number(name, getattr(self, name), 0), 2**62))
        for field in fields(self):
            value = getattr(self, field.name)
            if field.type is bool and not isinstance(value, bool):
                raise TypeError(f"{field.name} must be True or False, not {value!r}")
            replacement = _REPLACED_BY.get(field.name)
            if replacement and value != field.default and getattr(self, replacement):
                raise ValueError(
                    f"{field.name} has no effect while {replacement} is on, as it is by default: "
                    f"start from the paper preset, Config.paper({field.name}={value!r})"
                )

    @classmethod
    def paper(cls, **changes: Any) -> "Config":
        """LazyMC as published, with these fields changed."""
        return cls(**_PAPER | changes)
