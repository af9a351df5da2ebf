"""One partition from many, and how well they support it. A *run* is one label per edge."""

from collections.abc import Sequence

import numpy as np
import scipy.sparse as sp

from .._core.base.arrays import Floats, Indices, index_range, sum_by
from .._core.base.labels import (
    BACKGROUND,
    compact,
    count_labels,
    label_parts,
    ranks_by_value,
    split_by,
)
from .._core.base.rows import Rows
from .._core.louvain.edge_level import EdgeLevel
from .._core.louvain.multilevel import Search, last

_MOST_ROUNDS = 10  # of voting
# Where runs disagree, Louvain would go on joining crumbs for dozens of levels. The vote is faster.
_THRESHOLD = 1e-3


def consensus_labels(runs: Sequence[Indices], search: Search) -> Indices:
    """Return the labels on which the runs agree. Memory is linear in edges times runs."""
    labels = np.full(runs[0].size, BACKGROUND, np.int32)
    labelled = 2 * sum(run != BACKGROUND for run in runs) > len(runs)
    if not np.any(labelled):
        return labels

    # Edges that no run parts stay together, as one bundle.
    bundles = np.zeros(np.count_nonzero(labelled), np.int32)
    for run in runs:
        bundles = split_by(bundles, run[labelled] - BACKGROUND)
    sizes = sum_by(bundles, None, count_labels(bundles))
    held_by = _holders([label_parts(bundles, run[labelled]) for run in runs])

    of_bundle = _median_partition(held_by, sizes, len(runs), search)
    for _ in range(_MOST_ROUNDS):
        before = of_bundle
        of_bundle = _vote(held_by, sizes, before)
        if np.array_equal(of_bundle, before):
            break
    labels[labelled] = of_bundle[bundles]
    return labels


def confidence_in(labels: Indices, runs: Sequence[Indices]) -> Floats:
    """Return for each edge the mean Jaccard index of its community and its community in a run.

    For an edge in the background, it is the share of the runs that leave it there.
    """
    in_background = labels == BACKGROUND
    size = _size_of_class(labels - BACKGROUND)
    total = np.zeros(labels.size)
    for run in runs:
        shared = _size_of_class(split_by(labels - BACKGROUND, run - BACKGROUND))
        jaccard = shared / (size + _size_of_class(run - BACKGROUND) - shared)
        total += np.where(run == BACKGROUND, in_background, jaccard * ~in_background)
    return total / len(runs)


def _size_of_class(classes: Indices) -> Floats:
    """Return for each item the number of items in its class."""
    return sum_by(classes, None, count_labels(classes))[classes]


def _holders(runs: Sequence[Indices]) -> sp.csr_array:
    """Return a matrix of ones, with a row for each item and a column for each run's communities."""
    blocks = []
    for run in runs:
        items = np.flatnonzero(run != BACKGROUND)
        entries = np.ones(items.size), (items, run[items])
        blocks.append(sp.csr_array(entries, shape=(run.size, count_labels(run))))
    return sp.hstack(blocks, format="csr")


def _median_partition(held_by: sp.csr_array, sizes: Floats, n_runs: int, search: Search) -> Indices:
    """Seek the labels of the bundles that disagree with the runs on the fewest pairs of edges.

    With F the bundles' edges in each community of each run, F F^T counts the runs that join a
    pair. That is the form of a line graph, so edge-Louvain clusters it without the product. A
    penalty of half the runs makes a pair worth joining if most runs join it.
    """
    factor = Rows.from_matrix(sp.csr_array(sp.diags_array(sizes) @ held_by))
    level = EdgeLevel(
        rows=factor,
        out_volume=sizes,
        in_volume=sizes,
        inside=float(np.sum(factor.data**2)),
        total=float(np.sum((held_by.T @ sizes) ** 2)),
        penalty=n_runs / 2,
        n_nodes=held_by.shape[1],
        mirror=0,
    )
    return compact(last(search.louvain(level, index_range(level.size), _THRESHOLD)))


def _vote(held_by: sp.csr_array, sizes: Floats, labels: Indices) -> Indices:
    """Let each community of each run vote, on all its bundles, for the label most like itself.

    A vote weighs their Jaccard index. So the edges on which no majority agrees do not stay as
    crumbs, but go where most runs put them.
    """
    members = sp.csr_array((sizes, (index_range(labels.size), labels)))
    shared = (held_by.T @ members).tocoo()
    voter, label = shared.coords
    union = (held_by.T @ sizes)[voter] + members.sum(axis=0)[label] - shared.data
    jaccard = sp.csr_array((shared.data / union, shared.coords), shape=shared.shape)
    votes = held_by @ _largest_of_each_row(jaccard)
    return compact(_largest_of_each_row(votes).indices.astype(np.int32))


def _largest_of_each_row(matrix: sp.csr_array) -> sp.csr_array:
    """Keep one entry of each row that has any: the largest, and on a tie the leftmost."""
    entries = matrix.sorted_indices().tocoo()
    rows, columns = entries.coords
    best = ranks_by_value(rows, entries.data) == 0
    return sp.csr_array((entries.data[best], (rows[best], columns[best])), shape=matrix.shape)
