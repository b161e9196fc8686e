"""Describes lazymc's NetworkX backend. Every `import networkx` runs this, so it must import nothing."""

FUNCTIONS = {
    "enumerate_all_cliques": "The cliques come in the same order as NetworkX's.",
    "find_cliques": "The cliques come in another order than NetworkX's.",
    "find_cliques_recursive": "The same as `find_cliques`: there is no recursion limit.",
    "k_clique_communities": "Declined when `cliques` is given.",
    "make_clique_bipartite": "The cliques are numbered in another order than NetworkX's.",
    "make_max_clique_graph": "The cliques are numbered in another order than NetworkX's.",
    "max_weight_clique": "Declined when the positive weights add up to 2**62 or more.",
    "maximum_independent_set": "A largest set, if that can be proved in a short time.",
    "min_weighted_vertex_cover": "A lightest cover, if that can be proved in a short time.",
    "node_clique_number": "Declined when `cliques` is given.",
}


def backend_info() -> dict[str, object]:
    return {
        "backend_name": "lazymc",
        "project": "lazymc",
        "package": "lazymc",
        "short_summary": "Fast exact clique search.",
        "functions": {name: {"additional_docs": note} for name, note in FUNCTIONS.items()},
    }
