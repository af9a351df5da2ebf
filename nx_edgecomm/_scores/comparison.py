"""How alike two partitions of the same edges are."""

from typing import Any, Literal

import numpy as np

from .._core.base.arrays import Indices
from .._core.base.labels import BACKGROUND, compact, split_by
from .._core.measures.covers import adjusted_rand_index
from .._inputs.edge_labels import read_labels_and_background
from .._inputs.forms import EdgeLabels
from .._inputs.graph import ArrayGraph
from .._inputs.labelling import Labelling
from .._inputs.wrappers import unwrap_if
from .._support.options import check_choice


def compare_communities(
    a: EdgeLabels, b: EdgeLabels, *, method: Literal["nmi", "ari", "vi"] = "nmi"
) -> float:
    r"""Return how alike two partitions of the same edges are.

    .. math:: \mathrm{NMI} = \frac{2 I}{H(a) + H(b)} \qquad \mathrm{VI} = H(a) + H(b) - 2 I

    :math:`H` is the entropy, in nats, of the community of a random edge, and :math:`I` the mutual
    information. Every edge counts once, whatever its weight. A background is one class.

    Parameters
    ----------
    a, b : EdgeCommunities, sets of edges, dict or labels
        At least one must be a result, whose graph says what the edges are. Two results are
        matched by their edges, which may be in another order.
    method : {"nmi", "ari", "vi"}
        The normalised mutual information, from 0 to 1; the adjusted Rand index, which is about 0
        by chance and at most 1; or the variation of information, a distance.

    Returns
    -------
    float
        The score. Equal partitions have 1, or 0 under ``"vi"``.

    References
    ----------
    L. Hubert and P. Arabie, "Comparing partitions", Journal of Classification 2, 193-218, 1985.

    M. Meilă, "Comparing clusterings: an information based distance", Journal of Multivariate
    Analysis 98, 873-895, 2007.

    Examples
    --------
    >>> import networkx as nx
    >>> import nx_edgecomm as ec
    >>> found = ec.EdgeCommunities.from_labels(nx.path_graph(5), [0, 0, 1, 1])
    >>> ec.compare_communities(found, ["x", "x", "y", "y"])
    1.0
    >>> round(ec.compare_communities(found, ["x", "x", "y", "z"], method="ari"), 4)
    0.5714
    """
    check_choice("method", method, ["nmi", "ari", "vi"])
    result = unwrap_if(a, Labelling) or unwrap_if(b, Labelling)
    if result is None:
        raise TypeError(
            "a or b must be the result of an edge method, which knows the edges; make one with "
            "EdgeCommunities.from_labels(G, labels). For sets of nodes, use overlapping_nmi"
        )
    other = unwrap_if(b, Labelling) or result
    is_mixed = result.graph.is_directed() != other.graph.is_directed()
    if is_mixed and not (_has_edges_of(result, other) and _has_edges_of(other, result)):
        raise ValueError(
            "one result is of a directed graph and the other of an undirected one, so their edges "
            "differ; compare their nodes with overlapping_nmi"
        )
    first = _classes(result.graph, a)
    second = _classes(result.graph, b)
    if np.array_equal(first, second):
        return 0.0 if method == "vi" else 1.0
    if method == "ari":
        return adjusted_rand_index(first, second)
    entropies = _entropy(first) + _entropy(second)
    information = max(entropies - _entropy(split_by(first, second)), 0.0)  # despite rounding
    return entropies - 2 * information if method == "vi" else 2 * information / entropies


def _has_edges_of(one: Labelling, other: Labelling) -> bool:
    """Return whether each edge of the other result matches a different one of this result."""
    positions = other.names.positions_in(one.names)
    return bool(np.array_equal(np.sort(positions), np.arange(one.labels.size)))


def _classes(graph: ArrayGraph, communities: Any) -> Indices:
    """Number the classes in order of first appearance, so that equal partitions look equal."""
    labels, _ = read_labels_and_background(graph, communities, background=np.nan)
    return compact(labels - BACKGROUND)


def _entropy(classes: Indices) -> float:
    """Return the entropy of the class of a random item, in nats."""
    shares = np.bincount(classes) / classes.size
    return float(-np.sum(shares * np.log(shares)))
