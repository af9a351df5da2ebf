"""The public names, loaded on first use by the package's __init__."""

from ._bipartite import bipartite_louvain_communities
from ._convert import convert, from_edges
from ._edge_louvain import edge_louvain_communities, edge_louvain_partitions
from ._edge_scores import edge_modularity
from ._graph import ArrayGraph
from ._hierarchy import Hierarchy, hierarchical_label_propagation
from ._node_louvain import leiden_communities, louvain_communities, louvain_partitions
from ._node_scores import aggregate_graph, community_strengths, modularity
from ._propagation import label_propagation_communities
from ._result import EdgeCommunities

__all__ = [
    "ArrayGraph",
    "EdgeCommunities",
    "Hierarchy",
    "aggregate_graph",
    "bipartite_louvain_communities",
    "community_strengths",
    "convert",
    "edge_louvain_communities",
    "edge_louvain_partitions",
    "edge_modularity",
    "from_edges",
    "hierarchical_label_propagation",
    "label_propagation_communities",
    "leiden_communities",
    "louvain_communities",
    "louvain_partitions",
    "modularity",
]
