"""Edge communities made from node communities."""

from collections.abc import Hashable

from .._core.base.labels import factorize, pair_keys
from .._inputs.convert import convert
from .._inputs.forms import GraphLike, NodeLabels
from .._inputs.graph import arrays_of
from .._inputs.node_labels import read_node_labels
from .._results.edge_communities import EdgeCommunities


def node_pair_communities(
    G: GraphLike, node_communities: NodeLabels, *, weight: Hashable = "weight"
) -> EdgeCommunities:
    r"""Label each edge with the communities of its two ends: a baseline for edge methods.

    .. math:: \lambda(xy) = \big( f(x), f(y) \big)

    The order of the pair counts only on a directed graph.

    Parameters
    ----------
    G : graph
        Any graph that :func:`convert` takes.
    node_communities : sets of nodes, dict or labels
        :math:`f`, a partition of all the nodes.
    weight : hashable or None
        The edge attribute from which the nodes' shares are computed.

    Returns
    -------
    EdgeCommunities
        The communities. Their ``quality`` is None.

    References
    ----------
    P. Boldi and M. Rosa, "Arc-community detection via triangular random walks", Eighth Latin
    American Web Congress (LA-WEB), 2012.

    Examples
    --------
    >>> import networkx as nx
    >>> import nx_edgecomm as ec
    >>> list(ec.node_pair_communities(nx.path_graph(5), [{0, 1, 2}, {3, 4}]))
    [{(0, 1), (1, 2)}, {(2, 3)}, {(3, 4)}]
    """
    graph = convert(G, weight=weight)
    labels, _ = read_node_labels(graph, node_communities)
    edges = arrays_of(graph)
    pairs = pair_keys(labels[edges.sources], labels[edges.targets], ordered=edges.directed)
    return EdgeCommunities(graph, factorize(pairs), None, {"method": "node_pair", "weight": weight})
