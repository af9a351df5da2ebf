"""Which communities of one snapshot go on in which of the next."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray

from .._core.base.arrays import Floats, Indices, index_range, sum_by
from .._core.base.labels import BACKGROUND, pair_keys, ranks_by_value
from .._core.base.matching import UNMATCHED, match_labels
from .._inputs.labelling import Labelling
from .._inputs.names import ABSENT, Names, Node, look_up

_LEAST_COSINE = 0.5  # of two communities that are taken for the same
_LEAST_OVERLAP = 0.4  # of any other link, as a part of the smaller; noise and turnover thin it
_MOST_PER_ROW = 32  # a node in k communities before and after would give k * k pairs


class Links(NamedTuple):
    """Community old[i] of one snapshot goes on in community new[i] of the next. Both are labels."""

    old: Indices
    new: Indices
    overlap: Floats  # about the number of members that went this way


def links_between(before: Labelling, after: Labelling) -> Links:
    """Pair the communities that stayed much the same, and link the rest by the members left over.

    Pairing first is what tells overlap from change: a node that stays in one group and joins
    another has not moved from the first to the second.
    """
    positions, n_nodes = _common_positions(before.names, after.names)
    old = _memberships(before, index_range(before.arrays.n_nodes), n_nodes)
    new = _memberships(after, positions, n_nodes)

    same = _most_alike(*_edge_incidences(before, after, positions))
    unpaired_old = _scale_columns(old, same.sum(axis=1) == 0)
    unpaired_new = _scale_columns(new, same.sum(axis=0) == 0)
    same = same + _most_alike(unpaired_old, unpaired_new)

    carried = old @ same  # the old memberships, under the new labels
    stayed = carried.minimum(new)
    moved = _overlaps(old - stayed @ same.T, new - stayed)
    smaller = np.minimum(_sizes(old)[moved.row], _sizes(new)[moved.col])
    is_link = moved.data > _LEAST_OVERLAP * smaller

    pairs = same.tocoo()
    return Links(
        np.append(pairs.row, moved.row[is_link]).astype(np.int32),
        np.append(pairs.col, moved.col[is_link]).astype(np.int32),
        np.append(carried.multiply(new).sum(axis=0)[pairs.col], moved.data[is_link]),
    )


def similar_pairs(before: Labelling, after: Labelling) -> sp.coo_array:
    """Return an old x new matrix of the cosines of edges plus those of members, where over 1/2."""
    positions, n_nodes = _common_positions(before.names, after.names)
    old = _memberships(before, index_range(before.arrays.n_nodes), n_nodes)
    new = _memberships(after, positions, n_nodes)
    by_edges = _high_cosines(*_edge_incidences(before, after, positions))
    return sp.coo_array(by_edges + _high_cosines(old, new))


def share_no_node(before: Names, after: Names) -> bool:
    """Return whether both snapshots have nodes, and none is in both."""
    have_nodes = before.ends.n_nodes > 0 and after.ends.n_nodes > 0
    return have_nodes and set(_identities(before)).isdisjoint(_identities(after))


def _common_positions(before: Names, after: Names) -> tuple[Indices, int]:
    """Return where each later node is among the nodes of both snapshots, and their number."""
    position_of = dict(zip(_identities(before), range(before.ends.n_nodes), strict=True))
    positions = look_up(position_of, _identities(after))
    newcomers = np.flatnonzero(positions == ABSENT)
    positions[newcomers] = before.ends.n_nodes + np.arange(newcomers.size)
    return positions, before.ends.n_nodes + newcomers.size


def _identities(names: Names) -> Sequence[Node]:
    """Return what tells the nodes apart over time: igraph numbers each graph's vertices anew."""
    return names.ids.distinct_names() or names.nodes


def _memberships(found: Labelling, positions: Indices, n_nodes: int) -> sp.csr_array:
    """Return the nodes x communities matrix of weight beside the mean member's, at most 1.

    So a node at the end of one stray edge counts for little, and a hub for no more than others.
    """
    k = found.n_communities
    entries = found.presence.tocoo()
    means = sum_by(entries.col, entries.data, k) / np.bincount(entries.col, minlength=k).clip(1)
    mean = means[entries.col]
    levels = np.divide(entries.data, mean, out=np.ones(mean.size), where=entries.data < mean)
    return sp.csr_array((levels, (positions[entries.row], entries.col)), shape=(n_nodes, k))


def _edge_incidences(
    before: Labelling, after: Labelling, positions: Indices
) -> tuple[sp.csr_array, sp.csr_array]:
    """Return each snapshot's matrix of edge counts: pairs of nodes x communities."""
    sources = np.append(before.arrays.sources, positions[after.arrays.sources])
    targets = np.append(before.arrays.targets, positions[after.arrays.targets])
    keys = pair_keys(sources, targets, ordered=before.arrays.directed and after.arrays.directed)
    pairs, pair_of_edge = np.unique(keys, return_inverse=True)

    def incidence(found: Labelling, rows: NDArray[Any]) -> sp.csr_array:
        labelled = found.labels != BACKGROUND
        places = (rows[labelled], found.labels[labelled])
        return sp.csr_array((np.ones(places[0].size), places), (pairs.size, found.n_communities))

    old_rows, new_rows = np.split(pair_of_edge, [before.arrays.size])
    return incidence(before, old_rows), incidence(after, new_rows)


def _most_alike(old: sp.csr_array, new: sp.csr_array) -> sp.csr_array:
    """Return an old x new matrix with a 1 for each two columns that are taken for the same."""
    cosines = _high_cosines(old, new)
    partner = match_labels(cosines.row, cosines.col, cosines.data, new.shape[1])
    paired = np.flatnonzero(partner != UNMATCHED)
    return sp.csr_array((np.ones(paired.size), (partner[paired], paired)), shape=cosines.shape)


def _high_cosines(old: sp.csr_array, new: sp.csr_array) -> sp.coo_array:
    """Return the cosine of each old column with each new one that could be the same."""
    shared = _overlaps(old, new)
    lengths = np.sqrt(_sizes(old)[shared.row] * _sizes(new)[shared.col])
    alike = shared.data > _LEAST_COSINE * lengths
    places = (shared.row[alike], shared.col[alike])
    return sp.coo_array((shared.data[alike] / lengths[alike], places), shape=shared.shape)


def _overlaps(old: sp.csr_array, new: sp.csr_array) -> sp.coo_array:
    """Return the product of each old column with each new one."""
    return sp.coo_array(_strongest(old).T @ _strongest(new))


def _strongest(matrix: sp.csr_array) -> sp.csr_array:
    """Return the matrix with only the largest entries of each crowded row."""
    if np.diff(matrix.indptr).max(initial=0) <= _MOST_PER_ROW:
        return matrix
    entries = matrix.tocoo()
    kept = ranks_by_value(entries.row, entries.data) < _MOST_PER_ROW
    return sp.csr_array((entries.data[kept], (entries.row[kept], entries.col[kept])), matrix.shape)


def _sizes(matrix: sp.csr_array) -> Floats:
    """Return the product of each column with itself."""
    return sum_by(matrix.indices, matrix.data**2, matrix.shape[1])


def _scale_columns(matrix: sp.csr_array, factors: NDArray[Any]) -> sp.csr_array:
    scaled = matrix.data * factors[matrix.indices]
    return sp.csr_array((scaled, matrix.indices, matrix.indptr), matrix.shape)
