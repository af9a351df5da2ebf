"""Node Louvain on each subgraph, from which both models start."""

from dataclasses import replace

import numpy as np

from ..base.arrays import Floats, Indices, index_range
from ..base.labels import compact
from ..louvain.multilevel import Search, last
from ..louvain.node_level import NodeLevel, node_level
from ..louvain.sequential import LOUVAIN_THRESHOLD
from .simple_graph import SimpleGraph


def modularity_level(graph: SimpleGraph, scores: Floats) -> NodeLevel:
    """Return the level on which each subgraph has its own null model, at resolution 1.

    The weights are exp(score). On a two-mode graph this is Barber's modularity.
    """
    edges = graph.as_edges(np.exp(scores))._replace(directed=graph.is_two_mode)
    return node_level(edges, resolution=1.0).with_own_nulls(graph.subgraph)


def louvain_blocks(level: NodeLevel, search: Search, resolution: float = 1.0) -> Indices:
    """Return the community of each node."""
    level = replace(level, penalty=resolution * level.penalty)
    return compact(last(search.louvain(level, index_range(level.size), LOUVAIN_THRESHOLD)))
