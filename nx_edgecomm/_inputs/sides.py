"""The two sides of a bipartite graph, as the attributes of its nodes declare them."""

from typing import Any

import networkx as nx
import numpy as np

from .._core.base.arrays import Edges, Flags


def declared_sides(G: Any, edges: Edges, nodes: Any) -> Flags | None:
    """Return whether each node is on the second side, or None if G does not declare two sides.

    They are declared by NetworkX's node attribute "bipartite", or by igraph's "type". Every node
    with an edge must have one of two values. If those are not 0 and 1, the first side is that of
    the first such node.
    """
    if not edges.size:
        return None
    if isinstance(G, nx.Graph):
        if "bipartite" not in G.nodes[nodes[edges.sources[0]]]:  # spares most graphs the scan
            return None
        values = [value for _, value in G.nodes(data="bipartite")]
    elif "type" in G.vertex_attributes():
        values = G.vs["type"]
    else:
        return None

    has_edge = np.zeros(edges.n_nodes, np.bool_)
    has_edge[edges.sources] = True
    has_edge[edges.targets] = True
    try:
        code_of = dict.fromkeys(values)
    except TypeError:  # lists, for example, which are no sides
        return None
    code_of = {value: code for code, value in enumerate(code_of)}
    codes = np.fromiter(map(code_of.__getitem__, values), np.int32, len(values))
    in_use = np.unique(codes[has_edge])
    if in_use.size != 2 or code_of.get(None, -1) in in_use:
        return None
    is_numbered = {code_of.get(0), code_of.get(1)} == set(in_use.tolist())
    is_second: Flags = codes != (code_of[0] if is_numbered else codes[np.argmax(has_edge)])
    return is_second
