"""What Louvain and Leiden maximise, and the first level of their search."""

from dataclasses import dataclass
from functools import cached_property

from ..base.arrays import Edges, index_range
from ..base.layers import Layers, NodeCopies, separate_layers
from .level import Level
from .node_level import node_level
from .weightings import edge_level


@dataclass(frozen=True)
class Objective:
    """Kind "A" clusters the nodes. The others cluster the edges, as nodes of that line graph."""

    edges: Edges
    kind: str  # "A", "C", "D", "E" or "E1"
    resolution: float  # higher gives smaller communities
    metric: str = "modularity"  # or "cpm", the constant Potts model
    layers: Layers | None = None

    @cached_property
    def copies(self) -> NodeCopies:
        """The graph from which a search starts. Without layers, each node is its only copy."""
        if self.layers is None:
            return NodeCopies(self.edges, index_range(self.edges.n_nodes))
        return separate_layers(self.edges, self.layers.of_edge)

    @cached_property
    def level(self) -> Level:
        """The first level, in which each node or each edge is a group."""
        if self.kind == "A":
            return node_level(self.edges, self.resolution, self.metric)
        return edge_level(self.edges, self.kind, self.resolution, self.metric, self.layers)
