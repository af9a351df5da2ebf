"""Hierarchical label propagation."""

from collections.abc import Hashable

from .._core.base.adjacency import symmetric_rows
from .._core.base.arrays import Indices, index_range
from .._core.base.labels import largest_first
from .._core.base.merging import super_graph
from .._core.hierarchy.items import Items
from .._core.propagation.nodes import propagate
from .._inputs.convert import convert
from .._inputs.forms import GraphLike
from .._inputs.graph import arrays_of
from .._results.hierarchy import Hierarchy
from .._search.flooding import warn_if_flooded
from .._support.options import check_optional_count
from .._support.progress import progress_bar
from .._support.seeds import Seed, make_rng


def hierarchical_label_propagation(
    G: GraphLike,
    *,
    freeze_after: int | None = None,
    weight: Hashable = "weight",
    seed: Seed = None,
    progress: bool = False,
) -> Hierarchy:
    r"""Find nested node communities by label propagation on ever smaller super graphs (hLP).

    At each level, every node takes :math:`\arg\max_c \sum_{j \in c} (A_{ij} + A_{ji})` until none
    prefers another label. A tie is drawn at random, even if the node's own label is in it. The
    communities become the nodes of the next graph. Loops take no part, and the last level is the
    connected components over edges of positive weight.

    Parameters
    ----------
    G : graph
        Any graph that :func:`convert` takes.
    freeze_after : int, optional
        A node stops updating once its label has held for this many rounds.
    weight : hashable or None
        The edge attribute that holds the weight. Super edges vote with their summed weight; with
        None, each has one vote, as in the paper.
    seed, progress
        As in :func:`louvain_communities`.

    Returns
    -------
    Hierarchy
        The levels, finest first. Each has fewer communities than the one before.

    Warns
    -----
    RuntimeWarning
        If one community of the first level takes over a dense graph.

    References
    ----------
    R. A. Rossi, N. K. Ahmed, E. Koh and S. Kim, "Fast hierarchical graph clustering in
    linear-time", Companion Proceedings of the Web Conference, 2020.

    Examples
    --------
    >>> import networkx as nx
    >>> import nx_edgecomm as ec
    >>> hierarchy = ec.hierarchical_label_propagation(nx.barbell_graph(4, 0), seed=0)
    >>> list(hierarchy)
    [[{0, 1, 2, 3}, {4, 5, 6, 7}], [{0, 1, 2, 3, 4, 5, 6, 7}]]
    """
    freeze_after = check_optional_count("freeze_after", freeze_after)
    rng = make_rng(seed)
    graph = convert(G, weight=weight)
    arrays = arrays_of(graph)
    edges = arrays._replace(weights=arrays.scaled_weights())  # so that no sum overflows
    of_node = index_range(len(graph))  # the super node that holds each original node
    levels: list[Indices] = []
    with progress_bar(progress, "hLP") as tick:
        while True:
            neighbors = symmetric_rows(edges, edges.scaled_weights())
            if not neighbors.data.size:
                break
            labels, _ = propagate(neighbors, rng, loyal=False, freeze_after=freeze_after, tick=tick)
            of_node = labels[of_node]
            levels.append(largest_first(of_node))
            edges = super_graph(edges, labels)
            if weight is None:
                edges = edges._replace(weights=None)
    levels = levels or [of_node]
    inner_labels = Items(arrays, are_edges=False).edge_labels(levels[0])
    warn_if_flooded(arrays, inner_labels, "community_hierarchy")
    return Hierarchy(graph, levels)
