"""The public names. The package's __init__ imports each on its first use: see _homes.py."""

from ._drawing.communities import draw, draw_aggregate
from ._drawing.dendrograms import draw_dendrogram
from ._drawing.explorer.explore import Explorer, explore
from ._drawing.hierarchies import draw_hierarchy
from ._drawing.nodes import draw_memberships, draw_neighborhood
from ._drawing.overlaps import draw_community_graph
from ._drawing.scans import draw_scan
from ._drawing.timelines import draw_timeline
from ._drawing.walks import draw_walk
from ._dynamic.stream import EdgeStream
from ._dynamic.timeline import Timeline
from ._dynamic.tracking import track_communities
from ._edge_methods.arc_propagation import arc_label_propagation_communities
from ._edge_methods.inference import infer_edge_communities
from ._edge_methods.line_baseline import line_graph_communities
from ._edge_methods.link_communities import link_communities, link_dendrogram
from ._edge_methods.louvain import (
    edge_leiden_communities,
    edge_louvain_communities,
    edge_louvain_partitions,
)
from ._edge_methods.node_pairs import node_pair_communities
from ._ensembles.consensus import consensus_communities
from ._ensembles.scan import resolution_scan
from ._ensembles.significance import Significance, significance
from ._generators import affiliation_graph, overlapping_sbm
from ._hierarchies.hierarchy import community_hierarchy
from ._inputs.convert import convert
from ._inputs.graph import ArrayGraph
from ._inputs.tables import from_edges
from ._linegraph.builders import line_graph, line_graph_matrix
from ._node_methods.bipartite import bipartite_louvain_communities
from ._node_methods.hierarchy import hierarchical_label_propagation
from ._node_methods.louvain import leiden_communities, louvain_communities, louvain_partitions
from ._node_methods.propagation import label_propagation_communities
from ._precompile import precompile
from ._results.dendrogram import LinkDendrogram
from ._results.edge_communities import EdgeCommunities
from ._results.hierarchy import EdgeHierarchy, Hierarchy
from ._results.scan_point import ScanPoint
from ._scores.comparison import compare_communities
from ._scores.covers import f1_score, omega_index, overlapping_nmi
from ._scores.edge_partitions import edge_modularity, partition_density
from ._scores.node_partitions import aggregate_graph, community_strengths, modularity
from ._scores.pagerank import arc_pagerank
from ._scores.rand_index import probabilistic_rand_index
from ._scores.stability import stability

__all__ = [
    "ArrayGraph",
    "EdgeCommunities",
    "EdgeHierarchy",
    "EdgeStream",
    "Explorer",
    "Hierarchy",
    "LinkDendrogram",
    "ScanPoint",
    "Significance",
    "Timeline",
    "affiliation_graph",
    "aggregate_graph",
    "arc_label_propagation_communities",
    "arc_pagerank",
    "bipartite_louvain_communities",
    "community_hierarchy",
    "community_strengths",
    "compare_communities",
    "consensus_communities",
    "convert",
    "draw",
    "draw_aggregate",
    "draw_community_graph",
    "draw_dendrogram",
    "draw_hierarchy",
    "draw_memberships",
    "draw_neighborhood",
    "draw_scan",
    "draw_timeline",
    "draw_walk",
    "edge_leiden_communities",
    "edge_louvain_communities",
    "edge_louvain_partitions",
    "edge_modularity",
    "explore",
    "f1_score",
    "from_edges",
    "hierarchical_label_propagation",
    "infer_edge_communities",
    "label_propagation_communities",
    "leiden_communities",
    "line_graph",
    "line_graph_communities",
    "line_graph_matrix",
    "link_communities",
    "link_dendrogram",
    "louvain_communities",
    "louvain_partitions",
    "modularity",
    "node_pair_communities",
    "omega_index",
    "overlapping_nmi",
    "overlapping_sbm",
    "partition_density",
    "precompile",
    "probabilistic_rand_index",
    "resolution_scan",
    "significance",
    "stability",
    "track_communities",
]
