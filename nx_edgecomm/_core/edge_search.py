"""Edge-Louvain: where the search over edges starts, and how it runs."""

from collections.abc import Iterator

import numpy as np

from .arrays import Edges, Indices, identity, sum_by
from .edge_level import EdgeLevel
from .labels import count_labels, isolate
from .multilevel import Search
from .node_level import node_level

# With fewer edges, one node can hold several communities' worth, so each edge starts alone.
_NODE_START_FROM = 500
# Communities with this many edges on average merge alike whether or not single edges move first.
_COARSE = 64


def edge_louvain(
    search: Search,
    edges: Edges,
    level: EdgeLevel,
    kind: str,
    start: Indices | None,
    threshold: float,
) -> Iterator[Indices]:
    """Yield the partitions of edge-Louvain; without a start, begin from the nodes."""
    if start is None and edges.size < _NODE_START_FROM:
        start = identity(edges.size)
    if start is not None:
        return search.louvain(level, start, threshold)
    start = _owners(edges, kind)
    if kind != "C":  # whose communities gather round hubs, unlike those of nodes
        # Under D and E a cut edge is cut at one end only, so it costs half as much.
        resolution = level.penalty * level.total * (1 if kind == "E1" else 2)
        nodes = node_level(edges, resolution)
        start = search.move(nodes, identity(nodes.size))[0][start]
    start = isolate(start, level.out_volume == 0)
    coarse = edges.size >= _COARSE * count_labels(start)
    return search.louvain(level, start, threshold, merge_first=coarse)


def _owners(edges: Edges, kind: str) -> Indices:
    """Return the end that holds each edge more tightly: the heavier under C, else the lighter."""
    weights = edges.unit_weights()
    strength = sum_by(edges.sources, weights, edges.n_nodes)
    strength += sum_by(edges.targets, weights, edges.n_nodes)
    first_is_lighter = strength[edges.sources] <= strength[edges.targets]
    return np.where(first_is_lighter != (kind == "C"), edges.sources, edges.targets)
