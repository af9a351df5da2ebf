"""Whether the members of a community differ from all items, in a category or in a number.

`members` is an items x communities matrix of ones. Its items are those that have a value.
"""

from typing import Any, NamedTuple

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray

from ..base.arrays import Floats, Indices
from ..base.labels import factorize, label_parts, pair_keys

# If one value holds a larger share of the items, their ranks are far from normal.
_MOSTLY_TIED = 2 / 3

Counts = NDArray[np.int64]


class Findings(NamedTuple):
    """The tests of one attribute. Each array has one entry for each row of the table."""

    community: Indices
    value: Indices  # the category; for a number, 1 if it is high and 0 if it is low
    mean: Floats
    n_members: Counts  # with this category, or with any number
    share: Floats
    lift: Floats
    p_value: Floats
    n_tests: int  # also those that have no row, because no member has the category


def category_findings(members: sp.csr_array, holds: sp.csr_array) -> Findings:
    """Test each category in each community. `holds` is an items x categories matrix of ones."""
    n_items = members.shape[0]
    sizes = members.sum(axis=0)
    totals = holds.sum(axis=0)
    counts = sp.coo_array(members.T @ holds)
    size = sizes[counts.row]
    total = totals[counts.col]
    share = counts.data / size
    return Findings(
        community=counts.row,
        value=counts.col,
        mean=np.full(counts.nnz, np.nan),
        n_members=counts.data.astype(np.int64),
        share=share,
        lift=share * n_items / total,
        p_value=_upper_tail(counts.data, size, total, n_items),
        n_tests=int(np.count_nonzero(sizes) * np.count_nonzero(totals)),
    )


def number_findings(members: sp.csr_array, values: Floats) -> Findings:
    """Test the members against the other items, by the two-sided test of Mann and Whitney."""
    from scipy.special import ndtr

    communities = np.flatnonzero(members.sum(axis=0))
    by_community = sp.csr_array(members.T)[communities]
    size = by_community.sum(axis=1)
    n_items = float(values.size)

    # The normal approximation, with the corrections for ties and for continuity.
    distinct, place, n_tied = np.unique(values, return_inverse=True, return_counts=True)
    centred_ranks = np.cumsum(n_tied) - (n_tied + n_items) / 2
    excess = by_community @ centred_ranks[place]
    rank_variance = n_tied @ centred_ranks**2 / max(n_items * (n_items - 1), 1)
    spread = np.sqrt(size * (n_items - size) * rank_variance)
    z_score = _divide(np.abs(excess) - 0.5, spread)
    p_value = np.minimum(2 * ndtr(-z_score), 1.0)
    is_high = excess > 0

    # It would make much of one rare value among zeros. The exact test of such counts bounds it.
    if n_tied.max() > _MOSTLY_TIED * n_items:
        usual = distinct[n_tied.argmax()]
        for is_rare, is_toward in ((values > usual, is_high), (values < usual, ~is_high)):
            total = np.full(size.size, np.count_nonzero(is_rare))
            tail = _upper_tail(by_community @ is_rare.astype(float), size, total, values.size)
            applies = is_toward & is_rare.any()
            p_value[applies] = np.maximum(p_value, np.minimum(2 * tail, 1.0))[applies]

    with np.errstate(invalid="ignore", over="ignore"):  # infinite values have no mean
        mean = by_community @ values / size
        lift = _divide(mean - values.mean(), np.full(size.size, values.std()))
    return Findings(
        community=communities.astype(np.int32),
        value=is_high.astype(np.int32),
        mean=mean,
        n_members=size.astype(np.int64),
        share=np.full(size.size, np.nan),
        lift=lift if distinct.size > 1 else np.zeros(size.size),
        p_value=p_value,
        n_tests=communities.size,
    )


def q_values(p_values: Floats, n_tests: int) -> Floats:
    """Return the correction of Benjamini and Hochberg. The tests that are not listed have p = 1."""
    order = np.argsort(p_values)
    scaled = p_values[order] * n_tests / np.arange(1, order.size + 1)
    corrected = np.empty(order.size)
    corrected[order] = np.minimum.accumulate(scaled[::-1])[::-1]
    return np.minimum(corrected, 1.0)


def _upper_tail(
    count: NDArray[Any], size: NDArray[Any], total: NDArray[Any], n_items: int
) -> Floats:
    """Return the chance that `size` random items hold at least `count` of `total` marked ones."""
    from scipy.stats import hypergeom

    # SciPy takes up to 0.1 ms for each, and small communities repeat the same few cases.
    count, size, total = (each.astype(np.int32) for each in (count, size, total))
    case = factorize(pair_keys(factorize(pair_keys(count, size)), total))
    example = label_parts(case, np.arange(case.size, dtype=np.int32))
    tails: Floats = hypergeom.sf(count[example] - 1, n_items, total[example], size[example])
    return tails[case].clip(0, 1)


def _divide(above: Floats, below: Floats) -> Floats:
    """Return the ratios, and 0 where `below` is 0."""
    ratio: Floats = np.divide(above, below, out=np.zeros(below.size), where=below != 0)
    return ratio
