"""The graph of the communities, on which they are merged."""

from typing import NamedTuple

import numpy as np
import scipy
import scipy.sparse as sp

from ..base.adjacency import adjacency
from ..base.arrays import Edges, Floats, Indices, sum_by
from ..base.labels import BACKGROUND, count_labels, ranks_by_value
from .items import Items

# A node links every pair of its communities, so a hub counts only in those where it has most.
_MOST_SHARES = 32
FAINT = 1e-12  # the weight of a link that is to count only when no other is left


class Links(NamedTuple):
    """With the nodes' shares θ, adjacency matrix A and strengths k: W = θᵀAθ and V = θᵀk."""

    weights: sp.coo_array  # W above its diagonal
    volumes: Floats  # V

    def merged(self, groups: Indices) -> "Links":
        """Return the links between groups of these communities."""
        volumes = sum_by(groups, self.volumes, count_labels(groups))
        old = self.weights
        return _summed(groups[old.row], groups[old.col], old.data, volumes)

    def plus(self, first: Indices, second: Indices, weights: Floats) -> "Links":
        """Return the links with further ones."""
        old = self.weights
        first = np.append(old.row, first)
        second = np.append(old.col, second)
        return _summed(first, second, np.append(old.data, weights), self.volumes)

    def within(self, parents: Indices) -> "Links":
        """Return only the links between communities that have the same parent."""
        old = self.weights
        kept = parents[old.row] == parents[old.col]
        return _summed(old.row[kept], old.col[kept], old.data[kept], self.volumes)

    def as_edges(self) -> Edges:
        """Return the graph whose nodes are the communities."""
        sources = self.weights.row.astype(np.int32, copy=False)
        targets = self.weights.col.astype(np.int32, copy=False)
        return Edges(self.volumes.size, sources, targets, self.weights.data, directed=False)


def community_links(items: Items, labels: Indices) -> tuple[Links, Indices]:
    """Return the links between the communities, and each node's main community or BACKGROUND."""
    edges = items.edges._replace(directed=False)
    between_nodes = adjacency(edges)
    strengths = edges.strengths()
    shares = items.shares(labels).tocoo()
    volumes = sum_by(shares.col, shares.data * strengths[shares.row], shares.shape[1])

    rank = ranks_by_value(shares.row, shares.data)
    main = np.full(edges.n_nodes, BACKGROUND, np.int32)
    main[shares.row[rank == 0]] = shares.col[rank == 0]
    counts = rank < _MOST_SHARES
    entries = (shares.data[counts], (shares.row[counts], shares.col[counts]))
    theta = sp.csr_array(entries, shape=shares.shape)
    weights = sp.coo_array(sp.triu(theta.T.tocsr() @ (between_nodes @ theta), k=1))
    links = Links(weights, volumes)

    # What is connected in the graph must be so here: through a hub, or through the background.
    hubs = shares.row[~counts]
    at_hubs = shares.data[~counts] * strengths[hubs] / _MOST_SHARES
    first, second = _meeting_in_background(between_nodes, main)
    links = links.plus(
        np.append(shares.col[~counts], first),
        np.append(main[hubs], second),
        FAINT * np.append(at_hubs, np.ones(first.size)),
    )
    return links, main


def _meeting_in_background(between_nodes: sp.csr_array, main: Indices) -> tuple[Indices, Indices]:
    """Return the communities nearest to the two ends of each edge at a node that has none."""
    is_loose = main == BACKGROUND
    if is_loose.all() or not is_loose.any():
        return main[:0], main[:0]
    members = np.flatnonzero(~is_loose)
    _, _, nearest = scipy.sparse.csgraph.dijkstra(
        between_nodes, indices=members, unweighted=True, min_only=True, return_predecessors=True
    )
    is_reached = nearest >= 0
    pairs = between_nodes.tocoo()
    chosen = is_loose[pairs.row] & is_reached[pairs.row]
    return main[nearest[pairs.row[chosen]]], main[nearest[pairs.col[chosen]]]


def _summed(first: Indices, second: Indices, weights: Floats, volumes: Floats) -> Links:
    """Return one link for each pair of different communities whose weights add up to something."""
    kept = (first != second) & (weights > 0)
    pairs = (np.minimum(first, second)[kept], np.maximum(first, second)[kept])
    matrix = sp.csr_array((weights[kept], pairs), shape=(volumes.size, volumes.size))
    return Links(matrix.tocoo(), volumes)
