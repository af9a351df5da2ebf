"""Scores of a partition of the edges."""

from collections.abc import Hashable

from .._core.base.arrays import linking_edges
from .._core.linkage import density
from .._core.louvain.weightings import edge_level
from .._inputs.convert import convert_undirected
from .._inputs.edge_labels import read_edge_labels
from .._inputs.forms import EdgeLabels, GraphLike
from .._inputs.graph import arrays_of
from .._inputs.layers import COUPLING, Layer, read_layers
from .._support.choices import EDGE_KINDS, EdgeKind
from .._support.options import check_choice, check_resolution


def edge_modularity(
    G: GraphLike,
    communities: EdgeLabels,
    *,
    kind: EdgeKind = "E",
    resolution: float = 1,
    layer: Layer = None,
    coupling: float = COUPLING,
    weight: Hashable = "weight",
) -> float:
    r"""Return the modularity of an edge partition on a line graph, without building it.

    .. math:: Q = \frac{1}{W} \sum_c \sum_{e, f \in c}
              \Big( M_{ef} - \gamma \frac{k_e k_f}{W} \Big)

    :math:`M` is the line graph of this ``kind``, :math:`k` its row sums and :math:`W` their
    total. Where :math:`W = 0`, the score is 0. With layers, :math:`M` is replaced by
    :math:`r M + (1 - r) M_\text{layer}`, where :math:`M_\text{layer}` is the line graph of the
    separate layers.

    Parameters
    ----------
    G : graph
        Any undirected graph that :func:`convert` takes.
    communities : EdgeCommunities, sets of edges, dict or labels
        A partition of all the edges. Each edge in a result's background counts as a community of
        its own; in any other form, -1 is a label like the rest.
    kind : {"E", "C", "D", "E1"}
        The line graph.
    resolution : float
        :math:`\gamma`.
    layer, coupling
        The layer of each edge, and :math:`r`, as in :func:`edge_louvain_communities`.
    weight : hashable or None
        The edge attribute that holds the weight; None for an unweighted graph.

    Returns
    -------
    float
        The score.

    References
    ----------
    T. S. Evans and R. Lambiotte, "Line graphs, link partitions, and overlapping communities",
    Physical Review E 80, 016105, 2009. Kind E is the edge modularity of Hollocou, Lutz and Bonald,
    2018.

    M. De Domenico, A. Lancichinetti, A. Arenas and M. Rosvall, Physical Review X 5, 011027, 2015,
    whose relax rate is the coupling.

    Examples
    --------
    >>> import networkx as nx
    >>> import nx_edgecomm as ec
    >>> bow_tie = nx.Graph([(0, 1), (0, 2), (1, 2), (2, 3), (2, 4), (3, 4)])
    >>> round(ec.edge_modularity(bow_tie, [0, 0, 0, 1, 1, 1], kind="D"), 4)
    0.2778
    """
    check_choice("kind", kind, EDGE_KINDS)
    resolution = check_resolution(resolution)
    graph = convert_undirected(G, weight)
    labels = read_edge_labels(graph, communities)
    layers = read_layers(G, graph, layer, coupling, kind)
    return edge_level(arrays_of(graph), kind, resolution, layers=layers).quality(labels)


def partition_density(
    G: GraphLike, communities: EdgeLabels, *, weight: Hashable = "weight"
) -> float:
    r"""Return the partition density of edge communities: 1 for cliques, 0 for trees.

    .. math:: D = \frac{2}{m} \sum_c m_c \frac{m_c - n_c + 1}{(n_c - 2)(n_c - 1)}

    Community :math:`c` has :math:`m_c` of the :math:`m` edges, and :math:`n_c` nodes. One of two
    nodes adds 0. Parallel edges count once, and loops not at all.

    Parameters
    ----------
    G, communities
        As in :func:`edge_modularity`.
    weight : hashable or None
        Edges of weight zero are left out; other weights make no difference.

    Returns
    -------
    float
        The score.

    References
    ----------
    Y.-Y. Ahn, J. P. Bagrow and S. Lehmann, "Link communities reveal multiscale complexity in
    networks", Nature 466, 761-764, 2010.

    Examples
    --------
    >>> import networkx as nx
    >>> import nx_edgecomm as ec
    >>> ec.partition_density(nx.barbell_graph(3, 0), [0, 0, 0, 1, 2, 2, 2])
    0.8571428571428571
    """
    graph = convert_undirected(G, weight)
    chosen = linking_edges(arrays_of(graph))
    labels = read_edge_labels(graph, communities)
    return density.partition_density(arrays_of(graph).select(chosen), labels[chosen])
