"""Levels whose links are implied: groups of edges, as a groups x nodes matrix F.

F[g, u] is the weight of group g at node u, times a factor of that node. For the modularity of
the edge-Louvain paper it is w_u(g) / sqrt(w_u). The line graph is never built.

The link between groups g and h is the sum over u of F[g, u] * F[h, facing(u, mirror)]. With
mirror = 0, facing(u) is u and the links are F F^T. That is the paper's line graph E, and less its
diagonal C or D. Only E1 has mirror = 1, where each node has two columns that face each other.
"""

from dataclasses import dataclass, replace
from functools import partial
from typing import Self

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray

from ..base.arrays import Flags, Floats, Indices, chunks, index_range, span, sum_by, unsigned
from ..base.components import no_holders, row_components
from ..base.histograms import (
    SCAN_LIMIT,
    Histograms,
    build_histograms,
    churn_around,
    finish_scores,
    list_candidates,
    prefetch_label,
    relabel_row,
)
from ..base.jit import helper, hint, kernel, prefetch
from ..base.labels import count_labels, group_by
from ..base.row_sums import merge_rows
from ..base.rows import Rows, facing, multiply
from ..base.tally import Tally, vote
from .level import Level, Partition, Sweep, best_move, may_move, positive_part, shortlist, transfer
from .node_level import NodeLevel
from .screening import screened_sweep

# With more candidates than this, only the most promising are looked up at crowded nodes.
_LONG_LIST = 20
_SHORT_LIST = 6
_MOST_WORK_PER_ENTRY = 100  # of F: links that cost more multiplications are not stored
_ROUNDED_UP = 1 + 2.0**-23  # so that 32 bits do not round a sum below itself


@dataclass(frozen=True)
class EdgeLevel(Level):
    """A level whose rows are those of F."""

    rows: Rows
    n_nodes: int  # the number of columns of F: with a mirror, two for each node
    mirror: int  # 0 or 1

    def sweeper(self, partition: Partition, n_jobs: int) -> Sweep:
        histograms = build_histograms(self.rows, self.n_nodes, partition.labels, n_jobs)
        churn_limit = np.full(self.size, -1.0, np.float32)  # below any churn, so all start awake
        # Without a mirror, a self link is cheap enough to compute at each visit.
        self_links = self.self_links() if self.mirror else np.empty(0)
        visit = partial(
            _sweep, self.rows, self.mirror, self_links, partition, histograms, churn_limit
        )
        list_awake = partial(_list_awake, self.rows, self.mirror, histograms, churn_limit)
        return screened_sweep(visit, list_awake, partition, self.rows.data.size, n_jobs)

    def self_links(self) -> Floats:
        """Return each group's link to itself."""
        links = np.empty(self.size)
        dense_row = np.zeros(self.n_nodes)
        for start, stop in chunks(self.size, self.rows.data.size):
            _fill_self_links(self.rows, self.mirror, dense_row, links, start, stop)
        return links

    def aggregate(self, labels: Indices, n_jobs: int = 1) -> Self:
        """Sum the rows of each community, and drop its internal nodes.

        The paper merges those into one node with a loop. Here `inside` keeps their links.
        """
        merged, products = merge_rows(self.rows, labels, self.n_nodes, self.mirror, n_jobs)
        rows, n_nodes = _without_internal_nodes(merged, self.n_nodes, self.mirror)
        coarser = self._coarsened(labels, rows, absorbed=2 * products)  # once in each direction
        return replace(coarser, n_nodes=n_nodes)

    def cheapest_form(self, n_jobs: int = 1) -> Level:
        """Store the links if the groups are so few that there are about as many as entries."""
        n_entries = self.rows.data.size
        if self.size**2 > 2 * n_entries:
            return self
        groups_at = sum_by(self.rows.indices, None, self.n_nodes)
        work = np.sum(groups_at**2)  # each node links every pair of its groups
        if work > _MOST_WORK_PER_ENTRY * n_entries:
            return self
        factor = self.rows.to_matrix(self.n_nodes)
        links = Rows.from_matrix(multiply(factor, self.by_node(), diagonal=False))
        volumes = self.out_volume, self.in_volume
        terms = self.inside, self.total, self.penalty
        return NodeLevel(links, *volumes, *terms, pinned=self.pinned, limit=self.limit)

    def by_node(self) -> sp.csr_array:
        """Return the nodes x groups matrix that turns the rows into the links."""
        faced_columns = self.rows.indices ^ self.mirror  # facing(), which only kernels can call
        mirrored = self.rows._replace(indices=faced_columns)
        return mirrored.to_matrix(self.n_nodes).T.tocsr()

    def select(self, groups: Indices) -> Self:
        return self._selected(groups, self.rows.take(groups, index_range(self.n_nodes)))

    def cut(self, labels: Indices) -> Self:
        """Give each community its own copy of the nodes that it touches, so none is shared."""
        bounds, members = group_by(labels, count_labels(labels))
        indices = np.empty_like(self.rows.indices)
        copy_of = np.full(self.n_nodes, -1, np.int32)
        n_copies = 0
        for start, stop in chunks(bounds.size - 1, indices.size):
            part = bounds[start : stop + 1]
            n_copies = _copy_nodes(
                self.rows, self.mirror, part, members, copy_of, n_copies, indices
            )
        rows = self.rows._replace(indices=indices)
        n_columns = 2 * n_copies if self.mirror else n_copies
        return replace(self, rows=rows, n_nodes=n_columns)

    def outer_links(self) -> Floats:
        column_sums = sum_by(self.rows.indices ^ self.mirror, self.rows.data, self.n_nodes)
        all_links: Floats = self.rows.to_matrix(self.n_nodes) @ column_sums
        return all_links - self.self_links()

    def components(self) -> Indices:
        """Label the groups by component, where those that share a node are joined."""
        nodes = self.rows.indices >> self.mirror  # facing columns are one node
        return row_components(self.rows._replace(indices=nodes), no_holders(self.n_nodes))


def _without_internal_nodes(rows: Rows, n_columns: int, mirror: int) -> tuple[Rows, int]:
    """Drop the columns that link no two groups. Return the rows and the number of columns left."""
    on_border = _border_columns(rows, n_columns, mirror)
    rows = rows.keep(on_border[rows.indices])
    new_column = np.cumsum(on_border, dtype=np.int32) - 1
    rows = rows._replace(indices=new_column[rows.indices])
    return rows, int(np.count_nonzero(on_border))


def _border_columns(rows: Rows, n_columns: int, mirror: int) -> Flags:
    """Flag the columns that may link two groups: the paper's border nodes (Definition 4.1)."""
    groups_at = sum_by(rows.indices, None, n_columns)
    if not mirror:
        return groups_at > 1
    # A link needs an entry in each of two facing columns, which stay or go together.
    pairs = groups_at.reshape(-1, 2)
    both_in_use = pairs.min(axis=1) > 0
    return np.repeat(both_in_use, 2)


@kernel
def _sweep(
    rows: Rows,
    mirror: int,
    self_links: Floats,
    partition: Partition,
    histograms: Histograms,
    churn_limit: NDArray[np.float32],
    tally: Tally,
    eager: Flags,
    order: Indices,
) -> float:
    """Move each group in `order` to its best community, and return the gain times `total`.

    `rows` is F, and the histograms hold its sums by node and community. `self_links` is by group,
    and is read only with a mirror. Unless `eager` is empty, the sweep is a screening: nothing
    moves, and eager[g] is set if group g would.

    A group's *churn* is the weight that has changed community at its nodes so far, in the unit of
    its links. After a visit it sleeps until that passes churn_limit[group], when enough has
    moved to overturn its last choice. This is a rule of thumb: it ignores that volumes change.
    """
    total_gain = 0.0
    for position in range(order.size):
        _look_ahead(rows, histograms, partition.labels, order, position)
        group = unsigned(order[position])
        churn = churn_around(histograms, rows, group, mirror)
        if churn <= churn_limit[group] or not may_move(partition, group):
            continue

        # Sum the group's links to the communities around it. Its own is the first candidate.
        # A crowded node offers only two of its communities, so one that is only there is missed.
        old = unsigned(partition.labels[group])
        count = vote(tally, 0, old, 0.0)
        count, incomplete = list_candidates(
            histograms, rows, group, mirror, SCAN_LIMIT, tally, count
        )
        if incomplete:
            if count > _LONG_LIST:
                count = shortlist(partition, group, tally, count, _SHORT_LIST)
            finish_scores(histograms, rows, group, mirror, SCAN_LIMIT, tally, count)

        self_link = self_links[group] if mirror else _squared_norm(rows, group)
        new, gain, margin = best_move(partition, group, self_link, tally, count)
        if eager.size:
            eager[group] = gain > 0.0
            if gain <= 0.0:
                churn_limit[group] = (churn + positive_part(margin)) * _ROUNDED_UP
            continue

        # Move, and keep the histograms in step.
        if gain > 0.0:
            total_gain += gain
            transfer(partition, group, new)
            relabel_row(histograms, rows, group, old, new)
            churn += self_link  # what its own move added, which must not wake it

        churn_limit[group] = (churn + positive_part(margin)) * _ROUNDED_UP

        # Crowded nodes will list this community to the next group that comes by.
        for entry in span(rows.indptr, group):
            node = histograms.nodes[unsigned(rows.indices[entry])]
            node["recent"] = new
    return total_gain


@kernel
def _list_awake(
    rows: Rows,
    mirror: int,
    histograms: Histograms,
    churn_limit: NDArray[np.float32],
    groups: Indices,
) -> int:
    """Move the groups that do not sleep to the front of `groups`, and return their number."""
    count = 0
    for position in range(groups.size):
        group = unsigned(groups[position])
        limit = churn_limit[group]
        groups[count] = group  # written always and kept if awake, to spare a branch
        count += limit < 0.0 or churn_around(histograms, rows, group, mirror) > limit
    return count


@helper
def _squared_norm(rows: Rows, row: int) -> float:
    """Return the sum of a row's squares, which is its self link if there is no mirror."""
    total = 0.0
    for entry in span(rows.indptr, row):
        total += rows.data[entry] * rows.data[entry]
    return total


@hint
def _look_ahead(
    rows: Rows, histograms: Histograms, labels: Indices, order: Indices, position: int
) -> None:
    """Start to load the histograms at both ends of the edges that come next."""
    # In two stages, because a node's record says where its slots are.
    far_group = order[min(position + 8, order.size - 1)]
    near_group = order[min(position + 4, order.size - 1)]
    last_entry = rows.data.size - 1
    for end in range(min(2, rows.data.size)):
        far_entry = min(rows.indptr[far_group] + end, last_entry)
        prefetch(histograms.nodes, rows.indices[far_entry])
        near_entry = min(rows.indptr[near_group] + end, last_entry)
        prefetch_label(histograms, unsigned(rows.indices[near_entry]), unsigned(labels[near_group]))


@kernel
def _fill_self_links(
    rows: Rows, mirror: int, dense_row: Floats, links: Floats, start: int, stop: int
) -> None:
    """Set links[g] to the link of g to itself, for the groups from start to stop.

    `dense_row` is scratch space by column, and all zero between two groups.
    """
    for group in range(start, stop):
        row_start = rows.indptr[group]
        row_stop = rows.indptr[group + 1]
        for entry in range(row_start, row_stop):
            dense_row[rows.indices[entry]] = rows.data[entry]
        link = 0.0
        for entry in range(row_start, row_stop):
            link += rows.data[entry] * dense_row[facing(unsigned(rows.indices[entry]), mirror)]
        for entry in range(row_start, row_stop):
            dense_row[rows.indices[entry]] = 0.0
        links[group] = link


@kernel
def _copy_nodes(
    rows: Rows,
    mirror: int,
    bounds: Indices,
    members: Indices,
    copy_of: Indices,
    n_copies: int,
    indices: Indices,
) -> int:
    """Fill `indices` with each entry's column in its community's own copy of the node.

    Community c has the groups members[bounds[c]:bounds[c + 1]]. copy_of[u] is the latest copy of
    node u, or -1. Return the number of copies so far.
    """
    for community in range(bounds.size - 1):
        first_copy = n_copies
        for member in span(bounds, community):
            for entry in span(rows.indptr, unsigned(members[member])):
                # With a mirror, column = 2 * node + side. Without, it is the node.
                column = unsigned(rows.indices[entry])
                node = column >> mirror
                side = column & mirror
                if copy_of[node] < first_copy:  # none yet, or that of an earlier community
                    copy_of[node] = n_copies
                    n_copies += 1
                indices[entry] = (copy_of[node] << mirror) | side
    return n_copies
