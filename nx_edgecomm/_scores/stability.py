"""The score of a partition under longer random walks."""

from collections.abc import Hashable
from typing import Literal

from .._core.louvain.objective import Objective
from .._core.walks.stability import walk_stability
from .._inputs.convert import convert, convert_undirected
from .._inputs.edge_labels import read_edge_labels
from .._inputs.forms import EdgeLabels, GraphLike, NodeLabels
from .._inputs.graph import arrays_of
from .._inputs.node_labels import read_node_labels
from .._support.choices import EDGE_KINDS, EdgeKind
from .._support.options import check_amount, check_choice, check_resolution


def stability(
    G: GraphLike,
    communities: EdgeLabels | NodeLabels,
    *,
    kind: EdgeKind | Literal["A"] = "E",
    steps: int = 1,
    resolution: float = 1,
    weight: Hashable = "weight",
) -> float:
    r"""Return the Markov stability: how well random walks stay in the community where they began.

    .. math:: R(M, n) = Q\big( M (K^{-1} M)^{n - 1} \big)

    :math:`Q` is modularity, and :math:`K` holds the row sums of :math:`M`. Neither :math:`M` nor
    its power is formed: the time is at most that of communities × steps passes over the edges.

    Parameters
    ----------
    G : graph
        Any graph that :func:`convert` takes. Only kind A takes a directed one, on which walks
        that reach a dead end are left out.
    communities : EdgeCommunities, sets, dict or labels
        A partition of the edges, or for kind A of the nodes.
    kind : {"E", "C", "D", "E1", "A"}
        :math:`M`: a line graph, or the adjacency matrix.
    steps : int
        :math:`n`. One step gives the modularity.
    resolution, weight
        As in :func:`edge_modularity`.

    Returns
    -------
    float
        The score.

    References
    ----------
    T. S. Evans and R. Lambiotte, "Line graphs, link partitions, and overlapping communities",
    Physical Review E 80, 016105, 2009.

    Examples
    --------
    >>> import networkx as nx
    >>> import nx_edgecomm as ec
    >>> bow_tie = nx.Graph([(0, 1), (0, 2), (1, 2), (2, 3), (2, 4), (3, 4)])
    >>> [round(ec.stability(bow_tie, [0, 0, 0, 1, 1, 1], steps=n), 4) for n in (1, 2, 3)]
    [0.3333, 0.25, 0.1875]
    """
    check_choice("kind", kind, (*EDGE_KINDS, "A"))
    steps = check_amount("steps", steps)
    resolution = check_resolution(resolution)
    if kind == "A":
        graph = convert(G, weight=weight)
        labels, _ = read_node_labels(graph, communities)
    else:
        graph = convert_undirected(G, weight)
        labels = read_edge_labels(graph, communities)
    if steps == 1 or not graph.number_of_edges():
        return Objective(arrays_of(graph), kind, resolution).level.quality(labels)
    return walk_stability(arrays_of(graph), kind, labels, steps, resolution)
