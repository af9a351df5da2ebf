"""Levels whose links are stored: groups of nodes, as an adjacency matrix without a diagonal."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Self

import numpy as np

from ..base.adjacency import symmetric_rows
from ..base.arrays import (
    Edges,
    Flags,
    Floats,
    Indices,
    Records,
    index_range,
    span,
    sum_by,
    unsigned,
)
from ..base.components import row_components
from ..base.jit import helper, hint, kernel, prefetch
from ..base.row_sums import merge_links
from ..base.rows import Rows, prefetch_row
from ..base.tally import Tally, new_tally, vote_neighbors
from .batches import BATCHED_FROM, BatchSweep, allow_for, propose
from .level import (
    Level,
    Partition,
    Sweep,
    best_move,
    may_move,
    potts_penalty,
    sequential_sweep,
    transfer,
)

_CACHED_NODES = 100_000  # the labels of fewer stay in the processor's cache
_CACHED_COMMUNITIES = 30_000


@dataclass(frozen=True)
class NodeLevel(Level):
    """A level in which rows[g, h] is the link between two different groups g and h."""

    rows: Rows

    def sweeper(self, partition: Partition, n_jobs: int) -> Sweep:
        n_entries = self.rows.data.size
        if n_entries < BATCHED_FROM:
            tally = new_tally(partition.n_labels)
            pending = np.ones(self.size, np.bool_)
            return sequential_sweep(
                partial(_sweep, self.rows, partition, tally, pending), n_entries
            )
        choose = partial(_choose, self.rows, partition)
        check_conflicts = partial(_check_conflicts, self.rows, partition.labels)
        return BatchSweep(partition, n_entries, n_jobs, choose, check_conflicts)

    def aggregate(self, labels: Indices, n_jobs: int = 1) -> Self:
        links, diagonal = merge_links(self.rows, labels, n_jobs)
        return self._coarsened(labels, links, absorbed=diagonal)

    def select(self, groups: Indices) -> Self:
        new_column = np.full(self.size, -1, np.int32)
        new_column[groups] = index_range(groups.size)
        return self._selected(groups, self.rows.take(groups, new_column))

    def cut(self, labels: Indices) -> Self:
        within = labels[self.rows.indices] == self.rows.spread(labels)
        return replace(self, rows=self.rows.keep(within))

    def outer_links(self) -> Floats:
        return sum_by(self.rows.spread(index_range(self.size)), self.rows.data, self.size)

    def components(self) -> Indices:
        return row_components(self.rows, holder=index_range(self.size))


def node_level(edges: Edges, resolution: float, metric: str = "modularity") -> NodeLevel:
    """Return the first level for modularity, or for the constant Potts model ("cpm")."""
    weights = edges.scaled_weights()
    out_volume = sum_by(edges.sources, weights, edges.n_nodes)
    in_volume = sum_by(edges.targets, weights, edges.n_nodes)
    if edges.directed:  # the links are A + A^T, so everything else doubles too
        out_volume *= 2
        in_volume *= 2
    else:
        out_volume += in_volume
        in_volume = out_volume
    total = float(out_volume.sum())
    penalty = resolution / total if total else 0.0
    if metric == "cpm":
        out_volume = np.ones(edges.n_nodes)
        in_volume = out_volume
        doubling = 2 if edges.directed else 1
        penalty = potts_penalty(doubling * resolution, edges.heaviest)
    loops = 2 * float(weights[edges.sources == edges.targets].sum())
    links = symmetric_rows(edges, weights)
    return NodeLevel(links, out_volume, in_volume, inside=loops, total=total, penalty=penalty)


@kernel
def _sweep(rows: Rows, partition: Partition, tally: Tally, pending: Flags, order: Indices) -> float:
    """Move each node in `order` to its best community, and return the gain times `total`.

    `rows` holds the links. Only `pending` nodes are visited: at first all, and then those with a
    neighbour that has moved to another community than theirs.
    """
    total_gain = 0.0
    for position in range(order.size):
        _look_ahead(rows, partition.labels, pending, order, position)
        node = unsigned(order[position])
        if not pending[node] or not may_move(partition, node):
            continue
        pending[node] = False
        count = vote_neighbors(tally, rows, partition.labels, node)
        target, gain, _ = best_move(partition, node, 0.0, tally, count)  # no self link is stored
        if gain > 0.0:
            transfer(partition, node, target)
            total_gain += gain
            _wake_neighbors(rows, partition.labels, pending, node)
    return total_gain


@kernel
def _choose(
    rows: Rows, partition: Partition, tally: Tally, order: Indices, proposals: Records
) -> None:
    """Note the best move of each node in `order`."""
    for position in range(order.size):
        prefetch_row(rows, order, position)
        _prefetch_votes(rows, partition, tally, order, position)
        node = unsigned(order[position])
        count = vote_neighbors(tally, rows, partition.labels, node)
        target, gain, _ = best_move(partition, node, 0.0, tally, count)
        propose(partition, node, target, gain, proposals, position)


@hint
def _prefetch_votes(
    rows: Rows, partition: Partition, tally: Tally, order: Indices, position: int
) -> None:
    """Start to load the labels around a later node, and the communities around the next."""
    if partition.communities.size > _CACHED_COMMUNITIES:
        near = order[min(position + 1, order.size - 1)]
        for entry in range(rows.indptr[near], rows.indptr[near + 1]):
            label = partition.labels[rows.indices[entry]]
            prefetch(partition.communities, label)
            prefetch(tally.score, label)
    if partition.labels.size > _CACHED_NODES:
        far = order[min(position + 3, order.size - 1)]
        for entry in range(rows.indptr[far], rows.indptr[far + 1]):
            prefetch(partition.labels, rows.indices[entry])


@kernel
def _check_conflicts(
    rows: Rows,
    labels: Indices,
    pending: Flags,
    places: Indices,
    batch: Indices,
    proposals: Records,
    start: int,
    stop: int,
) -> None:
    """Let the proposals from start to stop allow for earlier ones, and wake their neighbours.

    Several threads may wake one node at once, because all write the same value.
    """
    for position in range(start, stop):
        prefetch_row(rows, batch, position)
        node = unsigned(batch[position])
        target = proposals[position]["target"]
        for entry in span(rows.indptr, node):
            neighbor = unsigned(rows.indices[entry])
            if not pending[neighbor] and labels[neighbor] != target:
                pending[neighbor] = True
            earlier = places[neighbor]
            if earlier < position:
                link = rows.data[entry]
                allow_for(proposals, position, labels[node], earlier, labels[neighbor], link)


@helper
def _wake_neighbors(rows: Rows, labels: Indices, pending: Flags, node: int) -> None:
    """Wake a node's neighbours in other communities."""
    own = labels[node]
    for entry in span(rows.indptr, node):
        neighbor = unsigned(rows.indices[entry])
        pending[neighbor] |= labels[neighbor] != own  # a branch here mispredicts


@hint
def _look_ahead(rows: Rows, labels: Indices, pending: Flags, order: Indices, position: int) -> None:
    """Start to load the links of a node that comes later, and the labels around the next."""
    far = order[min(position + 4, order.size - 1)]
    prefetch(rows.indices, rows.indptr[far])
    prefetch(rows.data, rows.indptr[far])
    near = order[min(position + 1, order.size - 1)]
    if pending[near] and labels.size > _CACHED_NODES:
        for entry in range(rows.indptr[near], rows.indptr[near + 1]):
            prefetch(labels, rows.indices[entry])
