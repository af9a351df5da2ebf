"""The public names, loaded on first use by the package's __init__."""

from ._convert import convert, from_edges
from ._edge_louvain import edge_louvain_communities, edge_louvain_partitions
from ._edge_scores import edge_modularity
from ._graph import ArrayGraph
from ._result import EdgeCommunities

__all__ = [
    "ArrayGraph",
    "EdgeCommunities",
    "convert",
    "edge_louvain_communities",
    "edge_louvain_partitions",
    "edge_modularity",
    "from_edges",
]
