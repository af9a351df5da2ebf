"""Our labels as igraph's types."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from .._core.base.arrays import Indices
from .._core.base.labels import BACKGROUND, largest_first
from .._drawing.igraph_style import igraph_style
from .._inputs.graph import ArrayGraph, arrays_of
from .._inputs.labelling import Labelling
from .._inputs.wrappers import unwrap
from .._results.edge_communities import EdgeCommunities
from .._support.extras import import_extra

if TYPE_CHECKING:
    import igraph
else:
    igraph = import_extra("igraph", "igraph")


class EdgeClustering(igraph.Clustering):
    """An ``igraph.Clustering`` of edge ids, largest community first.

    Attributes
    ----------
    membership : list of int
        The community of each edge, by edge id. The background has -1 here, and is left out of
        the length, the sizes, the subgraphs and iteration.
    graph : igraph.Graph
        The graph that was clustered.
    quality : float or None
        The score that the method optimised.

    Examples
    --------
    >>> import igraph
    >>> import nx_edgecomm as ec
    >>> g = igraph.Graph([(0, 1), (0, 2), (1, 2), (2, 3), (2, 4), (3, 4)])
    >>> found = ec.igraph.community_edge_louvain(g, seed=0)
    >>> found.sizes(), list(found.as_cover())
    ([3, 3], [[0, 1, 2], [2, 3, 4]])
    """

    def __init__(self, graph: igraph.Graph, communities: EdgeCommunities) -> None:
        super().__init__(communities.labels.tolist())
        self.graph = graph
        self.quality = communities.quality
        self._communities = communities

    def __iter__(self) -> Iterator[list[int]]:
        # igraph would take -1 for an index, and add the background to the last community.
        found = unwrap(self._communities)
        return (found.edges_in(label).tolist() for label in range(len(self)))

    def sizes(self, *args: int) -> list[int]:
        """Return the number of edges in each community, or in those that are named."""
        sizes: list[int] = unwrap(self._communities).sizes.tolist()
        return [sizes[index] for index in args] if args else sizes

    def subgraph(self, index: int) -> igraph.Graph:
        """Return the graph of one community's edges and their ends."""
        return self.graph.subgraph_edges(self[index])

    def subgraphs(self) -> list[igraph.Graph]:
        """Return :meth:`subgraph` of every community."""
        labels = np.array(self.membership, np.int32)
        labelled = np.flatnonzero(labels != BACKGROUND)
        return list(_split(self.graph, labelled, labels[labelled])) if labelled.size else []

    def as_cover(self, min_share: float = 0.0, min_edges: int = 1) -> igraph.VertexCover:
        """Return the overlapping communities of vertices, as in ``node_communities``."""
        communities: list[Any] = self._communities.node_communities(min_share, min_edges)
        return igraph.VertexCover(self.graph, list(map(sorted, communities)))

    def as_edge_communities(self) -> EdgeCommunities:
        """Return the same result with this package's interface."""
        return self._communities

    def __plot__(self, backend: str, context: Any, *args: Any, **options: Any) -> Any:
        """Let ``igraph.plot`` draw the graph in our colours, with any of its own options."""
        g = self.graph
        has_positions = "layout" in g.attributes() or {"x", "y"} <= set(g.vertex_attributes())
        with_layout = g.vcount() > 0 and not has_positions and "layout" not in options
        style = igraph_style(unwrap(self), with_layout=with_layout)
        return g.__plot__(backend, context, *args, **(style | options))

    def __unwrap__(self) -> Labelling:
        return unwrap(self._communities)


def vertex_clustering(
    g: igraph.Graph, graph: ArrayGraph, labels: Indices, resolution: float = 1, **attributes: float
) -> igraph.VertexClustering:
    given = arrays_of(graph).weights
    weights = None if given is None else given.tolist()
    parameters = {"weights": weights, "resolution": resolution}
    membership = largest_first(labels).tolist()
    return igraph.VertexClustering(g, membership, params=attributes, modularity_params=parameters)


def _split(g: igraph.Graph, edges: NDArray[Any], labels: Indices) -> Iterator[igraph.Graph]:
    """Yield a subgraph for each label of these edges, in order of label.

    Taking a subgraph costs as much as the graph that it is taken from, so halve again and again.
    """
    part = g.subgraph_edges(edges.tolist())  # its edges keep their order, and count from 0
    lowest, highest = int(labels.min()), int(labels.max())
    if lowest == highest:
        yield part
        return
    is_low = labels <= (lowest + highest) // 2
    for in_half in (is_low, ~is_low):
        yield from _split(part, np.flatnonzero(in_half), labels[in_half])
