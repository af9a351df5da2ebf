"""How alike two partitions of the same edges, or of the same nodes, are."""

from typing import Any, Literal

import numpy as np

from .._core.base.arrays import Indices
from .._core.base.labels import BACKGROUND, compact, split_by
from .._core.measures.covers import adjusted_rand_index
from .._inputs.edge_labels import read_labels_and_background
from .._inputs.forms import EdgeLabels, NodeLabels
from .._inputs.labelling import Labelling
from .._inputs.partition_pairs import read_partition_pair
from .._inputs.wrappers import unwrap_if
from .._support.options import check_choice


def compare_communities(
    a: EdgeLabels | NodeLabels,
    b: EdgeLabels | NodeLabels,
    *,
    method: Literal["nmi", "ari", "vi"] = "nmi",
) -> float:
    r"""Return how alike two partitions of the same edges, or of the same nodes, are.

    .. math:: \mathrm{NMI} = \frac{2 I}{H(a) + H(b)} \qquad \mathrm{VI} = H(a) + H(b) - 2 I

    :math:`H` is the entropy, in nats, of the community of a random edge, and :math:`I` the mutual
    information. Every edge counts once, whatever its weight. A background is one class.

    Parameters
    ----------
    a, b : EdgeCommunities, sets, dict or labels
        If one is a result, both are partitions of its edges. Two results are matched by their
        edges, which may be in another order. Otherwise both are partitions of the same nodes.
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
    >>> ec.compare_communities([{"a", "b"}, {"c"}], {"c": 0, "b": 1, "a": 1})
    1.0
    """
    check_choice("method", method, ["nmi", "ari", "vi"])
    result = unwrap_if(a, Labelling) or unwrap_if(b, Labelling)
    labels = read_partition_pair(a, b) if result is None else _edge_labels(result, a, b)
    # Number the classes in order of first appearance, so that equal partitions look equal.
    first, second = (compact(each - BACKGROUND) for each in labels)
    if np.array_equal(first, second):
        return 0.0 if method == "vi" else 1.0
    if method == "ari":
        return adjusted_rand_index(first, second)
    entropies = _entropy(first) + _entropy(second)
    information = max(entropies - _entropy(split_by(first, second)), 0.0)  # despite rounding
    return entropies - 2 * information if method == "vi" else 2 * information / entropies


def _edge_labels(result: Labelling, a: Any, b: Any) -> tuple[Indices, Indices]:
    """Return the labels of both partitions, in the order of the result's edges."""
    other = unwrap_if(b, Labelling) or result
    is_mixed = result.graph.is_directed() != other.graph.is_directed()
    if is_mixed and not (_has_edges_of(result, other) and _has_edges_of(other, result)):
        raise ValueError(
            "one result is of a directed graph and the other of an undirected one, so their edges "
            "differ; compare their nodes with overlapping_nmi"
        )
    first, _ = read_labels_and_background(result.graph, a, background=np.nan)
    second, _ = read_labels_and_background(result.graph, b, background=np.nan)
    return first, second


def _has_edges_of(one: Labelling, other: Labelling) -> bool:
    """Return whether each edge of the other result matches a different one of this result."""
    positions = other.names.positions_in(one.names)
    return bool(np.array_equal(np.sort(positions), np.arange(one.labels.size)))


def _entropy(classes: Indices) -> float:
    """Return the entropy of the class of a random item, in nats."""
    shares = np.bincount(classes) / classes.size
    return float(-np.sum(shares * np.log(shares)))
