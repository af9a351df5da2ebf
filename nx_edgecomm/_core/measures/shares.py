"""What a partition of the edges says about the nodes."""

import numpy as np
import scipy.sparse as sp

from ..base.arrays import Edges, Indices
from ..base.labels import BACKGROUND, count_labels


def as_shares(presence: sp.csr_array) -> sp.csr_array:
    """Return the matrix with each row divided by its sum."""
    shares = presence.copy()
    sums = np.repeat(shares.sum(axis=1), np.diff(shares.indptr))
    np.divide(shares.data, sums, out=shares.data, where=sums > 0)
    return shares


def node_presence(edges: Edges, labels: Indices) -> sp.csr_array:
    """Return each node's weight in each community, to scale; by count if it has no weight.

    A community that a node touches only by edges of weight zero is a stored zero. The
    background counts for nothing.
    """
    # Scaled by a power of two, sums of whole weights stay exact, and so do their ties.
    exact = np.ldexp(edges.raw_weights(), -np.frexp(edges.heaviest)[1])
    exact[edges.scaled_weights() == 0] = 0.0
    labelled = labels != BACKGROUND
    ends = np.append(edges.sources[labelled], edges.targets[labelled])
    weights = np.tile(exact[labelled], 2)
    weights[(edges.sum_at_ends(exact) == 0)[ends]] = 1.0
    shape = (edges.n_nodes, count_labels(labels))
    return sp.csr_array((weights, (ends, np.tile(labels[labelled], 2))), shape=shape)
