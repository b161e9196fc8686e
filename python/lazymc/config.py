"""The switches of the maximum clique pipeline."""

from dataclasses import dataclass, field, fields
from numbers import Real
from typing import Any, Literal, TypeVar

from ._data.checks import one_of, whole_number

__all__ = ["Config"]

T = TypeVar("T")

# A switch of the paper, and the faster technique that leaves it nothing to act on.
REPLACED_BY = {
    "prepopulate": "bit_filters",
    "second_exit": "bit_filters",
    "hash_threshold": "bit_filters",
    "top_k": "core_probe",
}


def _switch(fastest: T, *, paper: T) -> T:
    return field(default=fastest, metadata={"paper": paper})


@dataclass(frozen=True, kw_only=True)
class Config:
    """`Config()` is the fastest setting known; `Config.paper()` is LazyMC as published.

    No switch changes the size of the answer. Start ablations from `Config.paper(...)`.
    """

    density_threshold: float = _switch(0.95, paper=0.1)
    """φ: a denser subproblem goes to vertex cover, the rest to colouring. 0 is always cover, 1 never."""
    prepopulate: Literal["must", "all", "none"] = "must"
    """Which neighbourhoods of the lazy graph are built before the search."""
    early_exit: bool = True
    """Give up an intersection, or a root's filtering, once its result cannot be large enough."""
    second_exit: bool = True
    """Also end an intersection once it is known to be large enough. Off whenever `early_exit` is."""
    hash_threshold: int = 16
    """A neighbourhood of greater degree becomes a hash set, any other a sorted array."""
    top_k: int = _switch(16, paper=128)
    """How many vertices of highest degree the degree heuristic starts from."""
    core_probe: bool = _switch(True, paper=False)
    """Seek the first cliques at the end of a peeling, in place of the paper's two heuristics."""
    peeling_order: bool = _switch(True, paper=False)
    """Order the vertices as they are peeled, in place of by coreness and then degree."""
    bit_filters: bool = _switch(True, paper=False)
    """Filter each root on bitsets, in place of the lazy graph's hash sets."""
    colour_filter: bool = _switch(True, paper=False)
    """Colour the whole core once, and skip the roots that see too few colours."""
    dense_core: bool = _switch(True, paper=False)
    """Search the dense end of the order as one bit matrix, in place of root by root."""
    unit_propagation: bool = _switch(True, paper=False)
    """Tighten the colouring bound by recolouring and unit propagation."""
    reordering: bool = _switch(True, paper=False)
    """Filter and order a subproblem afresh as it shrinks, and choose its solver again."""
    colouring_order: bool = _switch(True, paper=False)
    """With `dense_core`, order a hard core by a colouring with few classes, if one can be found."""
    local_search: bool = _switch(True, paper=False)
    """Spend a share of a hard subproblem's work on a tabu search for a better clique."""
    matching_bound: bool = _switch(True, paper=False)
    """Use the linear relaxation of vertex cover; unless φ is 1, choose cover wherever that is strong."""
    folding: bool = _switch(True, paper=False)
    """In vertex cover, fold vertices of degree two."""
    domination: bool = _switch(True, paper=False)
    """Drop a dominated vertex without branching on it: in vertex cover, and before an analysis."""
    bisection: bool = _switch(False, paper=True)
    """Find the smallest cover by binary search on its size, in place of one branch and bound."""
    components: bool = _switch(True, paper=False)
    """Solve the components of the conflicts, the pairs that are not adjacent, one by one."""
    clusters: bool = _switch(True, paper=False)
    """Bound a hard graph by the best cliques of the clusters of its conflicts, and branch on that."""
    relaxation: bool = _switch(True, paper=False)
    """Bound a hard graph by a linear programme over independent sets, and branch on that."""
    cuts: bool = _switch(True, paper=False)
    """With `relaxation`, add Chvátal-Gomory cuts at the root."""
    symmetry: bool = _switch(True, paper=False)
    """Branch on orbits, where a hard graph or a subproblem of it is symmetric."""
    transversals: bool = _switch(True, paper=False)
    """Where a colouring has hardly more classes than the best clique, seek a vertex of each class."""
    sparse_conflicts: bool = _switch(True, paper=False)
    """Where conflicts are few, reduce them as a sparse independent set problem."""
    ceilings: bool = _switch(True, paper=False)
    """Lower the upper bound as the search goes, by ruling out larger sizes first."""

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
        for switch in fields(self):
            name, value = switch.name, getattr(self, switch.name)
            if switch.type is bool and not isinstance(value, bool):
                raise TypeError(f"{name} must be True or False, not {value!r}")
            replacement = REPLACED_BY.get(name)
            # The paper's value comes along with the preset, and is no request for an effect.
            is_preset = value == switch.default or (value == _PAPER.get(name) and self._likeness() > 0.1)
            if replacement and getattr(self, replacement) and not is_preset:
                raise ValueError(
                    f"{name} has no effect while {replacement} is on, as it is by default: "
                    f"start from the paper preset, Config.paper({name}={value!r})"
                )

    @classmethod
    def paper(cls, **changes: Any) -> "Config":
        """LazyMC as published, with these fields changed."""
        return cls(**_PAPER | changes)

    def _likeness(self) -> float:
        """Of the switches that the paper sets otherwise than the default, the share set as it does."""
        alike = [value == _PAPER[name] for name, value in vars(self).items() if name in _PAPER]
        return sum(alike) / len(alike)

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A switch that is newer than the pickle is set as in the preset that the pickle is nearer to."""
        vars(self).update(state)
        vars(self).update(vars(Config.paper() if self._likeness() > 0.5 else Config()) | state)


_PAPER = {switch.name: switch.metadata["paper"] for switch in fields(Config) if switch.metadata}
