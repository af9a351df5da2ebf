"""Some edges of a live graph as a level of their own, on which the usual searches run.

The rest of a community becomes one pinned group, its *anchor*, which has its true weight at the
region's nodes and its true volume. So a move gains on this level what it gains in the graph.
"""

from typing import NamedTuple

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray

from ..base.arrays import Floats, Indices, index_range, lighter_and_heavier, sum_by
from ..base.labels import compact, label_parts
from ..base.rows import Rows
from ..louvain.edge_level import EdgeLevel
from .live_graph import GONE, UNPLACED, LiveGraph

# Of a hub's edges, so many are read, and more for each that is in the region. They stand for all.
_SAMPLE = 64
_SAMPLE_PER_EDGE = 16
_LIGHTEST = 1e-280  # as a share of the total; as everywhere, a lighter weight counts as 0


class Region(NamedTuple):
    """The groups of the level are the edges, and then the anchors."""

    edges: Indices  # their positions in the graph
    level: EdgeLevel
    labels: Indices  # by group: its label in the graph
    sizes: Floats  # by group: the number of edges that it stands for
    owners: Indices  # by group: an edge's lighter end; each anchor has a number of its own

    def start(self) -> Indices:
        """Return the present labels from 0, with each new or weightless edge alone."""
        labels = self.labels.copy()
        is_alone = (labels == UNPLACED) | (self.level.out_volume == 0)
        labels[is_alone] = labels.max(initial=0) + 1 + np.arange(is_alone.sum())
        return compact(labels)


def region_of(graph: LiveGraph, edges: Indices, resolution: float) -> Region:
    """Return the region of these edges, which are distinct and include all that are unplaced."""
    held = graph.edges.rows.take(edges)
    weights = held["weight"] / graph.unit
    is_placed = held["label"] != UNPLACED
    total = graph.volume + 2 * weights[~is_placed].sum()
    ends = np.concatenate((held["source"], held["target"]))
    nodes, column_of_end, n_inside = np.unique(ends, return_inverse=True, return_counts=True)
    columns, outer_labels, outer_weights = _surroundings(graph, edges, nodes, n_inside)

    # What each community that is met has outside the region.
    met = np.concatenate((held["label"][is_placed], outer_labels))
    numbers = compact(met)
    inner, outer = np.split(numbers, [met.size - outer_labels.size])
    labels = label_parts(numbers, met)
    sizes = graph.communities["size"][labels] - sum_by(inner, None, labels.size)
    volumes = graph.communities["volume"][labels] - 2 * sum_by(
        inner, weights[is_placed], labels.size
    )
    volumes = np.maximum(volumes, sum_by(outer, outer_weights, labels.size))  # against rounding
    has_anchor = sizes > 0
    anchor_of = edges.size + np.cumsum(has_anchor, dtype=np.int32) - 1

    groups = np.concatenate((np.tile(index_range(edges.size), 2), anchor_of[outer]))
    columns = np.concatenate((column_of_end.astype(np.int32), columns))
    values = _as_shares(np.concatenate((weights, weights, outer_weights)), total)
    volumes = _as_shares(np.concatenate((2 * weights, volumes[has_anchor])), total)
    strength = sum_by(columns, values, nodes.size)
    matrix = sp.csr_array((values, (groups, columns)), shape=(volumes.size, nodes.size))
    matrix.eliminate_zeros()
    matrix.data /= np.sqrt(strength)[matrix.indices]
    pinned = index_range(volumes.size) >= edges.size
    rows = Rows.from_matrix(matrix)
    level = EdgeLevel(rows, volumes, volumes, 0.0, 1.0, resolution, nodes.size, 0, pinned=pinned)

    sources, targets = np.split(column_of_end.astype(np.int32), 2)
    lighter, _ = lighter_and_heavier(sources, targets, strength)
    owners = np.concatenate((lighter, nodes.size + np.arange(np.count_nonzero(has_anchor))))
    return Region(
        edges,
        level,
        labels=np.concatenate((held["label"], labels[has_anchor])),
        sizes=np.concatenate((np.ones(edges.size), sizes[has_anchor])),
        owners=owners.astype(np.int32),
    )


def _surroundings(
    graph: LiveGraph, edges: Indices, nodes: Indices, n_inside: NDArray[np.intp]
) -> tuple[Indices, Indices, Floats]:
    """Return the place in `nodes`, the label and the weight of the other edges at those nodes."""
    lengths = graph.at_node.lengths(nodes)
    counts = np.minimum(lengths, _SAMPLE + _SAMPLE_PER_EDGE * n_inside)
    columns, nearby = graph.at_node.read(nodes, counts)
    is_inside = np.zeros(graph.edges.size, np.bool_)
    is_inside[edges] = True
    is_outer = ~is_inside[nearby] & (graph.edges["label"][nearby] != GONE)
    held = graph.edges.rows.take(nearby[is_outer])
    columns = columns[is_outer]

    weights = held["weight"] / graph.unit * (lengths / counts)[columns]
    weights[held["source"] == held["target"]] *= 2
    counted = weights >= _LIGHTEST
    return columns[counted], held["label"][counted], weights[counted]


def _as_shares(weights: Floats, total: float) -> Floats:
    """Return the weights as shares of the total."""
    shares = weights / total if total > 0 else np.zeros(weights.size)
    shares[shares < _LIGHTEST] = 0.0
    return shares
