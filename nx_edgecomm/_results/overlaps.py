"""The graph of the communities, linked by the nodes that they share."""

import networkx as nx
import numpy as np
import scipy.sparse as sp

from .._inputs.labelling import Labelling
from .._inputs.stored import storable
from .tables import community_columns

_MOST_PAIRS = 5_000_000  # of communities; as NetworkX edges, these take gigabytes


def shared_nodes(found: Labelling, n_largest: int | None = None) -> sp.coo_array:
    """Return how many nodes each two (of the largest) communities share, above the diagonal."""
    member = found.presence[found.on_border][:, :n_largest]
    member.data = np.ones(member.nnz, np.int64)
    at_one_node = np.diff(member.indptr).astype(np.float64)
    n_pairs = min(np.sum(at_one_node * (at_one_node - 1)), member.shape[1] ** 2) / 2
    if n_pairs > _MOST_PAIRS:
        raise ValueError(
            f"up to {n_pairs:,.0f} pairs of communities share a node, too many for a graph; use "
            "fewer communities, or the columns of membership_matrix() that you need"
        )
    return sp.coo_array(sp.triu(member.T @ member, k=1))


def overlap_graph(found: Labelling) -> nx.Graph:
    """Return the graph of community_graph()."""
    links = shared_nodes(found)
    columns = community_columns(found)
    values = {title: columns[title].tolist() for title in ("edges", "nodes", "weight")}
    values["name"] = storable(found.community_names)
    rows = (dict(zip(values, row, strict=True)) for row in zip(*values.values(), strict=True))
    G = nx.Graph()
    G.add_nodes_from(enumerate(rows))
    G.add_weighted_edges_from(
        zip(links.row.tolist(), links.col.tolist(), links.data.tolist(), strict=True)
    )
    return G
