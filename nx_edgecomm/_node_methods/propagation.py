"""Node communities by label propagation."""

from collections.abc import Hashable

from .._inputs.convert import convert
from .._inputs.forms import GraphLike
from .._inputs.graph import names_of
from .._inputs.names import Node
from .._search.propagation import propagated_labels
from .._support.seeds import Seed


def label_propagation_communities(
    G: GraphLike,
    *,
    max_iterations: int | None = 100,
    weight: Hashable = "weight",
    seed: Seed = None,
    progress: bool = False,
) -> list[set[Node]]:
    r"""Cluster the nodes by label propagation.

    Each node starts with its own label. In random order, each takes

    .. math:: \arg\max_c \sum_{j \in c} A_{ij}

    until none prefers another. A node keeps its label on a tie; other ties are broken at random.
    On a directed graph, a node takes its label from its successors.

    Parameters
    ----------
    G : graph
        Any graph that :func:`convert` takes.
    max_iterations : int or None
        Stop after this many passes over the nodes, with a warning. Without a limit, labels always
        settle on an undirected graph, but may oscillate on directed cycles.
    weight, seed, progress
        As in :func:`louvain_communities`.

    Returns
    -------
    list of sets
        A partition of the nodes, largest community first.

    References
    ----------
    U. N. Raghavan, R. Albert and S. Kumara, "Near linear time algorithm to detect community
    structures in large-scale networks", Physical Review E 76, 036106, 2007.

    Examples
    --------
    >>> import networkx as nx
    >>> import nx_edgecomm as ec
    >>> ec.label_propagation_communities(nx.barbell_graph(4, 0), seed=0)
    [{0, 1, 2, 3}, {4, 5, 6, 7}]
    """
    graph = convert(G, weight=weight)
    labels = propagated_labels(graph, max_iterations=max_iterations, seed=seed, progress=progress)
    return names_of(graph).node_sets_by_size(labels)
