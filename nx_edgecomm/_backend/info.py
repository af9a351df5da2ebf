"""What NetworkX reads on every `import networkx`. Only the standard library may load here."""

from typing import Any

_ORDER = "A seed gives other communities than it does in NetworkX."
_LEIDEN = f"{_ORDER} The refinement is greedy, so we run only with the default ``theta``."

# Every function that we implement, and what NetworkX should add to its docstring.
_NOTES = {
    "asyn_fluidc": None,
    "asyn_lpa_communities": f"{_ORDER} On a directed graph it stops and warns after 1,000 passes.",
    "edge_betweenness_centrality": None,
    "edge_betweenness_partition": None,
    "fast_label_propagation_communities": _ORDER,
    "girvan_newman": None,
    "greedy_modularity_communities": None,
    "is_cover": None,
    "is_partition": None,
    "k_clique_communities": "The largest community comes first.",
    "kernighan_lin_bisection": None,
    "label_propagation_communities": None,
    "leiden_communities": _LEIDEN,
    "leiden_partitions": _LEIDEN,
    "line_graph": "With ``kind``, it returns a weighted line graph that stores only ``G``.",
    "louvain_communities": _ORDER,
    "louvain_partitions": f"{_ORDER} The last level is refined, so it need not be nested.",
    "modularity": None,
    "overlapping_modularity": None,
    "partition_quality": None,
}


def get_info() -> dict[str, Any]:
    """Describe the backend, for NetworkX's docstrings."""
    functions = {}
    for name, note in _NOTES.items():
        functions[name] = {"additional_docs": note} if note else {}
    return {
        "backend_name": "edgecomm",
        "project": "nx-edgecomm",
        "package": "nx_edgecomm",
        "short_summary": "Compiled community detection, for nodes and edges.",
        "functions": functions,
    }
