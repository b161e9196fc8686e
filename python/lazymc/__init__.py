"""Fast exact clique search: maximum, weighted, distance, maximal and k-cliques.

A name is imported when it is first used, so that the command starts quickly and can report a failed import.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING

__version__ = "0.3.0"

_NAMES_BY_MODULE = {
    "_io": ("GraphFormatError", "read", "write"),
    "ablation": ("ablate",),
    "all_maximum": ("all_max_cliques", "clique_numbers"),
    "communities": ("k_clique_communities",),
    "config": ("Config",),
    "distance": ("max_distance_clique",),
    "graph": ("Graph",),
    "independent": ("max_independent_set", "max_weight_independent_set"),
    "kcliques": ("clique_counts", "count_k_cliques", "k_clique_counts_by_vertex", "k_cliques"),
    "maximal": ("count_maximal_cliques", "maximal_cliques"),
    "maximum": ("core_numbers", "heuristic_clique", "is_clique", "max_clique"),
    "results": ("CliqueResult",),
    "stream": ("CliqueStream",),
    "weighted": ("max_weight_clique",),
}

if TYPE_CHECKING:
    from . import generate as generate
    from ._io import GraphFormatError as GraphFormatError
    from ._io import read as read
    from ._io import write as write
    from .ablation import ablate as ablate
    from .all_maximum import all_max_cliques as all_max_cliques
    from .all_maximum import clique_numbers as clique_numbers
    from .communities import k_clique_communities as k_clique_communities
    from .config import Config as Config
    from .distance import max_distance_clique as max_distance_clique
    from .graph import Graph as Graph
    from .independent import max_independent_set as max_independent_set
    from .independent import max_weight_independent_set as max_weight_independent_set
    from .kcliques import clique_counts as clique_counts
    from .kcliques import count_k_cliques as count_k_cliques
    from .kcliques import k_clique_counts_by_vertex as k_clique_counts_by_vertex
    from .kcliques import k_cliques as k_cliques
    from .maximal import count_maximal_cliques as count_maximal_cliques
    from .maximal import maximal_cliques as maximal_cliques
    from .maximum import core_numbers as core_numbers
    from .maximum import heuristic_clique as heuristic_clique
    from .maximum import is_clique as is_clique
    from .maximum import max_clique as max_clique
    from .results import CliqueResult as CliqueResult
    from .stream import CliqueStream as CliqueStream
    from .weighted import max_weight_clique as max_weight_clique
else:
    _HOMES = {name: module for module, names in _NAMES_BY_MODULE.items() for name in names}
    __all__ = sorted([*_HOMES, "generate"])

    def __getattr__(name):
        if name not in __all__:
            raise AttributeError(f"module 'lazymc' has no attribute {name!r}")
        module = _import_module(f".{_HOMES.get(name, name)}", __name__)
        globals()[name] = getattr(module, name) if name in _HOMES else module
        return globals()[name]

    def __dir__():
        return sorted({*globals(), *__all__})
