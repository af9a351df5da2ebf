"""The normalised mutual information of two covers.

Each community is a random variable: whether it holds a node that is picked at random from all n.
"""

import numpy as np
import scipy  # loads scipy.special only when this score needs it
import scipy.sparse as sp

from ..base.arrays import Floats
from .overlaps import overlap_blocks


def overlapping_nmi(cover: sp.csr_array, other: sp.csr_array) -> float:
    """Return the mean of what each cover says about the other, over the larger entropy."""
    larger_entropy = max(_cover_entropy(cover), _cover_entropy(other))
    if not larger_entropy:  # every community holds every node
        return 1.0
    information = (_information(cover, other) + _information(other, cover)) / 2
    return float(np.clip(information / larger_entropy, 0, 1))


def _cover_entropy(cover: sp.csr_array) -> float:
    """Return the sum of the entropies of the communities."""
    sizes = cover.sum(axis=0)
    return float(_entropy(sizes, cover.shape[0]).sum())


def _entropy(size: Floats, n: int) -> Floats:
    """Return the entropy of a community of each size."""
    entr = scipy.special.entr
    return np.asarray(entr(size / n) + entr(1 - size / n))


def _mutual(size: Floats, other_size: Floats, shared: Floats, n: int) -> Floats:
    """Return the mutual information of two communities, or 0 if they differ more than agree."""
    # They agree on the nodes in both or in neither, and differ on those in only one.
    entr = scipy.special.entr
    agreeing = entr(shared / n) + entr((n - size - other_size + shared) / n)
    differing = entr((size - shared) / n) + entr((other_size - shared) / n)
    mutual = _entropy(size, n) + _entropy(other_size, n) - agreeing - differing
    return np.where(agreeing >= differing, mutual, 0.0)


def _information(cover: sp.csr_array, other: sp.csr_array) -> float:
    """Sum, over the communities of a cover, the most that one of the other's says about each."""
    n = cover.shape[0]
    sizes = cover.sum(axis=0)
    other_sizes = other.sum(axis=0)
    telling = _sizes_that_tell_from_apart(sizes, other_sizes, n)
    information = 0.0
    for block, shared in overlap_blocks(cover, other):
        # Compare the communities that meet, pair by pair.
        own_sizes = sizes[block]
        met_sizes = other_sizes[shared.col]
        best = np.zeros(own_sizes.size)
        np.maximum.at(best, shared.row, _mutual(own_sizes[shared.row], met_sizes, shared.data, n))

        # A community can also tell about one that it does not meet, and then only sizes matter.
        distinct, size_index = np.unique(own_sizes, return_inverse=True)
        for other_size, count in telling:
            if_apart = _mutual(distinct, other_size, np.zeros_like(distinct), n)
            if if_apart.any():
                n_met = np.bincount(shared.row[met_sizes == other_size], minlength=best.size)
                misses_one = n_met < count
                best = np.maximum(best, if_apart[size_index] * misses_one)
        information += best.sum()
    return float(information)


def _sizes_that_tell_from_apart(
    sizes: Floats, other_sizes: Floats, n: int
) -> list[tuple[Floats, int]]:
    """Return each of the other sizes, with its count, that can tell without sharing a node."""
    distinct = np.unique(sizes)
    none_shared = np.zeros_like(distinct)
    counted = zip(*np.unique(other_sizes, return_counts=True), strict=True)
    return [
        (size, count) for size, count in counted if _mutual(distinct, size, none_shared, n).any()
    ]
