"""Louvain on bipartite graphs."""

from collections.abc import Hashable, Iterable
from typing import Any

import networkx as nx
import numpy as np
import scipy.sparse as sp

from .._core.base.arrays import Flags
from .._inputs.convert import convert, is_igraph
from .._inputs.forms import GraphLike, NodeLabels
from .._inputs.graph import ArrayGraph, arrays_of, names_of, with_edges
from .._inputs.names import Node
from .._inputs.node_labels import read_node_set
from .._support.seeds import Seed
from .louvain import louvain_communities


def bipartite_louvain_communities(
    G: GraphLike,
    top_nodes: Iterable[Node] | None = None,
    *,
    directed: bool = True,
    resolution: float = 1,
    threshold: float = 1e-7,
    max_level: int | None = None,
    initial: NodeLabels | None = None,
    weight: Hashable = "weight",
    seed: Seed = None,
    n_jobs: int = 1,
    progress: bool = False,
) -> list[set[Node]]:
    r"""Cluster both sides of a bipartite graph together with Louvain.

    With the biadjacency matrix :math:`B`, this maximises the :func:`modularity` of

    .. math:: A = \begin{bmatrix} 0 & B \\ 0 & 0 \end{bmatrix} \quad \text{or} \quad
              A = \begin{bmatrix} 0 & B \\ B^T & 0 \end{bmatrix}

    Parameters
    ----------
    G : graph
        A bipartite graph. A matrix is read as :math:`A`, not as :math:`B`.
    top_nodes : iterable, optional
        One side. By default it comes from ``bipartite=True``, from NetworkX's node attribute
        ``bipartite`` or igraph's ``type``, or else from the edges where they leave no doubt.
    directed : bool
        Read every edge as an arc from the top side to the other, so that the null model too
        links only unlike nodes. If False, read the graph as undirected.
    resolution, threshold, max_level, initial, weight, seed, n_jobs, progress
        As in :func:`louvain_communities`.

    Returns
    -------
    list of sets
        A partition of the nodes of both sides, largest community first.

    Raises
    ------
    ValueError
        If an edge joins two nodes of one side, or the sides are in doubt.

    References
    ----------
    T. Bonald, "Graph clustering", lecture notes, Institut Polytechnique de Paris, 2020, section 11.

    Examples
    --------
    >>> import networkx as nx
    >>> import nx_edgecomm as ec
    >>> G = nx.Graph([(0, 4), (1, 4), (1, 5), (0, 5), (2, 6), (3, 6), (2, 5)])
    >>> ec.bipartite_louvain_communities(G, [0, 1, 2, 3], seed=0)
    [{0, 1, 4, 5}, {2, 3, 6}]
    """
    graph = convert(G, weight=weight)
    on_top = _given_side(G, graph, top_nodes)
    if on_top is None:
        on_top = _side_from_edges(graph, must_be_unique=directed)
    edges = arrays_of(graph)
    forward = on_top[edges.sources]
    one_sided = forward == on_top[edges.targets]
    if one_sided.any():
        edge = names_of(graph).edge_at(np.argmax(one_sided))
        raise ValueError(
            f"edge {edge!r} joins two nodes of one side; correct "
            "top_nodes, or use louvain_communities on a graph that is not bipartite"
        )
    oriented = edges._replace(
        sources=np.where(forward, edges.sources, edges.targets),
        targets=np.where(forward, edges.targets, edges.sources),
        directed=bool(directed),
    )
    return louvain_communities(
        with_edges(graph, oriented),
        resolution=resolution,
        threshold=threshold,
        max_level=max_level,
        initial=initial,
        seed=seed,
        n_jobs=n_jobs,
        progress=progress,
    )


def _given_side(G: Any, graph: ArrayGraph, top_nodes: Iterable[Node] | None) -> Flags | None:
    """Return which nodes are on the top side, if the caller or the nodes' attributes say."""
    if top_nodes is not None:
        positions = read_node_set(graph, top_nodes, "top_nodes")
        return np.bincount(positions, minlength=len(graph)) > 0
    declared = names_of(graph).sides
    if isinstance(G, ArrayGraph) and declared is not None:
        return ~declared
    sides: list[Any] = []
    if isinstance(G, nx.Graph):
        sides = [side for _, side in G.nodes(data="bipartite")]
    elif is_igraph(G) and "type" in G.vertex_attributes():
        sides = G.vs["type"]
    if None in sides or len(set(sides)) != 2:
        return None
    return np.array([side == sides[0] for side in sides])


def _side_from_edges(graph: ArrayGraph, must_be_unique: bool) -> Flags:
    """Work out from the edges which nodes are on the top side."""
    from scipy.sparse.csgraph import connected_components

    edges = arrays_of(graph)
    n = len(graph)
    sends = np.bincount(edges.sources, minlength=n) > 0
    if edges.directed and not sends[edges.targets].any():
        return sends
    # Give each node two copies and join unlike copies: a bipartite component falls into two.
    half = sp.csr_array((np.ones(edges.size), (edges.sources, edges.targets)), (n, n))
    doubled = sp.block_array([[None, half], [half, None]])
    _, component = connected_components(doubled, directed=False)
    first, second = component.reshape(2, n)
    linked_components = np.unique(np.minimum(first, second)[sends])
    if must_be_unique and linked_components.size > 1:
        raise ValueError("the graph is disconnected, so its sides are in doubt; pass top_nodes")
    return first < second
