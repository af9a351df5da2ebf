"""The levels on which the communities of the rounds merge.

As in EdgeLevel, the link between groups g and h is the sum over nodes u of F[g, u] * F[h, u].
Here F is read both by group and by node, and a group hears only the heaviest groups at each of
its nodes. So a sweep needs no histograms, writes nothing but labels, and splits over threads.
"""

from dataclasses import dataclass
from functools import partial
from typing import Self

import numpy as np

from ..base.arrays import Floats, Indices, Records, Singles, row_chunks, span, unsigned
from ..base.jit import helper, kernel, prefetch
from ..base.labels import count_labels
from ..base.rows import Rows
from ..base.tally import Tally, new_tally, take_score, vote
from ..base.threads import PerWorker, for_each_chunk, map_parts
from ..louvain.batches import BATCHED_FROM, BatchSweep, no_proposals, propose
from ..louvain.level import (
    Level,
    Partition,
    Sweep,
    best_move,
    positive_part,
    sequential_sweep,
    transfer,
)
from ..louvain.node_level import NodeLevel
from .factors import Lists, Piece, entries_by_group, joined, merged_pieces, transposed
from .summaries import WIDTH, put_heaviest_first

_MOST_PAIRS_PER_ENTRY = 100
# A table of links with this many cells is always affordable; twice as many raise the peak memory.
# Large groups that hear only the heaviest others misjudge their moves, and can lose 0.003.
_SMALL_TABLE = 2**16
_COST = 4  # of an entry of F, in stored links


@dataclass(frozen=True)
class CoarseLevel(Level):
    """A level whose `rows` are F by node. F by group is as large, and made only when needed."""

    @property
    def size(self) -> int:
        return self.out_volume.size

    def sweeper(self, partition: Partition, n_jobs: int) -> Sweep:
        by_node = self.rows
        by_group = transposed(by_node, self.size, n_jobs)
        # Once communities have formed, the heaviest groups at a hub say little about them. So
        # groups hear the heaviest communities instead, as they stand before the sweep.
        are_alone = count_labels(partition.labels) == self.size
        heard = by_node if are_alone else _communities_by_node(by_node, partition, n_jobs)
        choose = partial(_choose, by_group, heard, are_alone, partition)
        work = _COST * by_node.data.size
        if work >= BATCHED_FROM:
            return BatchSweep(partition, work, n_jobs, choose)
        tally = new_tally(partition.n_labels)
        return sequential_sweep(lambda order: choose(tally, order, no_proposals()), work)

    def aggregate(self, labels: Indices, n_jobs: int = 1) -> Self:
        pieces = merged_pieces(self.rows, labels, n_jobs)
        absorbed = sum(piece.squares for piece in pieces)
        return self._coarsened(labels, joined(pieces), absorbed)

    def cheapest_form(self, n_jobs: int = 1) -> Level:
        """Store all links exactly, if the groups are few enough for a table of them."""
        by_node = self.rows
        is_linked = entries_by_group(by_node, self.size) > 0
        linked = np.flatnonzero(is_linked)
        n_entries = by_node.data.size
        if linked.size**2 > max(n_entries, _SMALL_TABLE):
            return self
        n_pairs = np.sum(np.diff(by_node.indptr).astype(np.float64) ** 2)
        if n_pairs > _MOST_PAIRS_PER_ENTRY * n_entries:
            return self

        place = np.cumsum(is_linked, dtype=np.int32) - 1  # of a group in the table
        table = np.zeros((linked.size, linked.size), np.float32)
        by_group = transposed(by_node, self.size, n_jobs)
        fill = partial(_fill_links, by_group, by_node, place, table)
        for_each_chunk(fill, row_chunks(by_group.indptr, cost=WIDTH), n_jobs)
        del by_group, fill
        rows = _sparse_links(table, linked.astype(np.int32), self.size)
        return NodeLevel(
            rows, self.out_volume, self.in_volume, self.inside, self.total, self.penalty
        )


def coarse_level(pieces: list[Piece], volumes: Floats, resolution: float) -> Level:
    """Return the level of these pieces, whose groups have these volumes. It empties the list."""
    inside = sum(piece.squares for piece in pieces)
    total = float(volumes.sum())
    return CoarseLevel(joined(pieces), volumes, volumes, inside, total, resolution / total)


def _communities_by_node(by_node: Lists, partition: Partition, n_jobs: int) -> Lists:
    """Return F for the communities, in the same room as that for their groups."""
    heard = Lists(by_node.indptr, np.empty_like(by_node.data))
    tallies = PerWorker(lambda: new_tally(partition.n_labels))

    def list_communities(worker: int, part: tuple[int, int]) -> None:
        _list_communities(by_node, partition.labels, tallies[worker], heard, *part)

    map_parts(list_communities, row_chunks(heard.indptr, _COST), n_jobs)
    return heard


def _sparse_links(table: Singles, linked: Indices, n_groups: int) -> Rows:
    """Return the links of all groups, from the table of the linked ones, which it completes."""
    indptr = np.zeros(n_groups + 1, np.int32)
    table += table.T
    indptr[linked + 1] = np.count_nonzero(table, axis=1)
    np.cumsum(indptr, out=indptr)
    is_link = table > 0
    columns = np.broadcast_to(linked, table.shape)[is_link]
    return Rows(indptr, columns, table[is_link].astype(np.float64))


@kernel
def _list_communities(
    by_node: Lists, labels: Indices, tally: Tally, heard: Lists, first: int, last: int
) -> None:
    """Write the heaviest communities of the nodes from first up to last. Spare places get 0."""
    for node in range(first, last):
        start = unsigned(by_node.indptr[node])
        stop = unsigned(by_node.indptr[node + 1])
        count = 0
        for entry in range(start, stop):
            value = np.float64(by_node.data[entry]["value"])
            group = unsigned(by_node.data[entry]["index"])
            count = vote(tally, count, unsigned(labels[group]), value)
        put_heaviest_first(tally, count)
        for place in range(stop - start):
            label = unsigned(tally.candidates[min(place, count - 1)])
            heard.data[start + place]["index"] = label
            heard.data[start + place]["value"] = take_score(tally, label)


@kernel
def _choose(
    by_group: Lists,
    by_node: Lists,
    lists_groups: bool,
    partition: Partition,
    tally: Tally,
    order: Indices,
    proposals: Records,
) -> float:
    """Note the best move of each group in `order`. `by_node` lists groups, or communities.

    If `proposals` is empty, each group moves at once. Return the gain of that, times `total`.
    """
    total_gain = 0.0
    for position in range(order.size):
        group = unsigned(order[position])
        prefetch(by_group.data, by_group.indptr[order[min(position + 2, order.size - 1)]])
        holds_it = group if lists_groups else partition.labels[group]
        count = 0
        for entry in span(by_group.indptr, group):
            value = np.float64(by_group.data[entry]["value"])
            start, stop = _places_heard(by_group, by_node, entry)
            for place in range(start, stop):
                index = unsigned(by_node.data[place]["index"])
                others = np.float64(by_node.data[place]["value"]) - value * (index == holds_it)
                label = unsigned(partition.labels[index]) if lists_groups else index
                count = vote(tally, count, label, value * positive_part(others))
        target, gain, _ = best_move(partition, group, 0.0, tally, count)
        if proposals.size:
            propose(partition, group, target, gain, proposals, position)
        elif gain > 0.0 and _may_join(partition, target):
            transfer(partition, group, target)
            total_gain += gain
    return total_gain


@helper
def _may_join(partition: Partition, label: int) -> bool:
    """Return whether a label is in use or the next new one: a listed community may have emptied."""
    vacant = partition.vacant
    return partition.communities[label]["size"] > 0 or label == vacant[vacant[0]]


@kernel
def _fill_links(
    by_group: Lists, by_node: Lists, place: Indices, table: Singles, first: int, last: int
) -> None:
    """Fill the table's rows for the groups from first up to last. `place` is by group.

    Each link at a node is added once, in the row of the group that comes later there.
    """
    for group in range(first, last):
        row = place[group]
        for entry in span(by_group.indptr, group):
            value = by_group.data[entry]["value"]
            other, _ = _places_heard(by_group, by_node, entry)
            while by_node.data[other]["index"] != group:
                column = unsigned(place[unsigned(by_node.data[other]["index"])])
                table[row, column] += value * by_node.data[other]["value"]
                other += 1


@helper
def _places_heard(by_group: Lists, by_node: Lists, entry: int) -> tuple[int, int]:
    """Return where the heaviest groups at an entry's node start and stop. Prefetch later ones."""
    last = by_group.data.size - 1
    prefetch(by_node.indptr, by_group.data[min(entry + 12, last)]["index"])
    prefetch(by_node.data, by_node.indptr[by_group.data[min(entry + 6, last)]["index"]])
    node = unsigned(by_group.data[entry]["index"])
    start = unsigned(by_node.indptr[node])
    return start, min(start + WIDTH, unsigned(by_node.indptr[node + 1]))
