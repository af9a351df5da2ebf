"""Line graphs for those who want one: as a matrix, or as a NetworkX graph."""

from collections.abc import Hashable

import networkx as nx
import scipy.sparse as sp

from .._inputs.forms import GraphLike
from .._support.choices import ArcKind, EdgeKind, WalkRule
from .._support.size_guard import MAX_EDGES, check_max_edges
from .lazy_graph import lazy_line_graph
from .lines import Lines


def line_graph_matrix(
    G: GraphLike,
    *,
    kind: EdgeKind | ArcKind = "E",
    walk: WalkRule = "mass",
    alpha: float = 0.1,
    beta: float = 0.01,
    weight: Hashable = "weight",
    max_edges: int | None = MAX_EDGES,
) -> sp.csr_array:
    r"""Build a weighted line graph as a sparse matrix, with one row per edge.

    Let :math:`X_{ue}` be the weight of edge :math:`e` at its end :math:`u` (twice for a loop),
    :math:`s_u = \sum_e X_{ue}` and :math:`q_u = \sum_e X_{ue}^2`. Then

    .. math:: M_{ef} = \sum_u c_u X_{ue} X_{uf}

    with :math:`c_u = 1` for C, :math:`1 / (s_u - q_u / s_u)` for D and :math:`1 / s_u` for E.
    Only E keeps the diagonal. E1 is :math:`V^T A V`, with :math:`V_{ue} = X_{ue} / s_u`.

    Parameters
    ----------
    G : graph
        Any graph that :func:`convert` takes. Only the arc kinds take a directed one.
    kind : {"E", "C", "D", "E1", "v_T", "w_T", "v_S", "w_S", "unweighted"}
        The weighting. The last five are the arc kinds of
        :func:`arc_label_propagation_communities`: row ``xy`` has an entry in each column ``yz``.
        The arcs of an undirected graph are its edges, and then the same reversed.
    walk, alpha, beta
        For the arc kinds, as in :func:`arc_label_propagation_communities`.
    weight : hashable or None
        The edge attribute that holds the weight; None for an unweighted graph.
    max_edges : int or None
        The maximum number of edges that the line graph may have.

    Returns
    -------
    scipy.sparse.csr_array
        The matrix, in edge order. NetworkX, igraph and :func:`convert` count a loop twice, so
        halve the diagonal before you hand them E or E1.

    Raises
    ------
    ValueError
        Before building, if the line graph is larger than ``max_edges``.

    References
    ----------
    T. S. Evans and R. Lambiotte, "Line graphs, link partitions, and overlapping communities",
    Physical Review E 80, 016105, 2009.

    Examples
    --------
    >>> import networkx as nx
    >>> import nx_edgecomm as ec
    >>> ec.line_graph_matrix(nx.path_graph(3)).toarray().tolist()
    [[1.5, 0.5], [0.5, 1.5]]
    """
    lines = Lines.read(G, kind, weight, walk, alpha, beta)
    matrix = lines.matrix(max_edges)
    matrix.eliminate_zeros()
    return matrix


def line_graph(
    G: GraphLike,
    *,
    kind: EdgeKind | ArcKind = "E",
    walk: WalkRule = "mass",
    alpha: float = 0.1,
    beta: float = 0.01,
    weight: Hashable = "weight",
    max_edges: int | None = MAX_EDGES,
) -> nx.Graph:
    """Return a weighted line graph that stores only a snapshot of G.

    Louvain, Leiden and modularity on it run on the edges of G, and NetworkX's other functions
    work out its edges as they read them. The formulas, parameters and reference are those of
    :func:`line_graph_matrix`. ``max_edges`` limits kind E1, which is built, and any later call
    that has to build the graph.

    Returns
    -------
    networkx.Graph, or networkx.DiGraph for an arc kind
        A frozen graph whose nodes are the edges of G. A loop's ``weight`` is half its diagonal
        entry. ``copy()`` builds an ordinary graph; ``to_networkx()`` gives the same lazy one
        without the backend's tag.

    Examples
    --------
    >>> import networkx as nx
    >>> import nx_edgecomm as ec
    >>> L = ec.line_graph(nx.Graph([(0, 1), (0, 2), (1, 2), (2, 3), (2, 4), (3, 4)]))
    >>> L[0, 2][2, 3]
    {'weight': 0.25}
    >>> [sorted(edges) for edges in nx.community.louvain_communities(L, seed=0)]
    [[(0, 1), (0, 2), (1, 2)], [(2, 3), (2, 4), (3, 4)]]
    """
    lines = Lines.read(G, kind, weight, walk, alpha, beta)
    lines = lines.with_named_arcs()
    max_edges = check_max_edges(max_edges)
    return lazy_line_graph(lines, max_edges)
