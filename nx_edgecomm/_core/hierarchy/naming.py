"""Lasting names: one number for each distinct community of a hierarchy, at whatever levels."""

from itertools import pairwise

import numpy as np
import scipy.sparse as sp

from ..base.arrays import Floats, Indices, index_range, sum_by
from ..base.labels import (
    BACKGROUND,
    compact,
    count_labels,
    count_members,
    label_parts,
    relabelled,
    split_by,
)
from ..base.matching import UNMATCHED, match_labels
from .items import parents_of

_LEAST_JACCARD = 1 / 3  # half of the members stay, and as many are new


def first_names(levels: list[Indices], flat: int) -> list[Indices]:
    """Return the name of each label at each level. At the flat level, names are the labels."""
    numbers = _distinct_numbers(levels)
    in_order = np.concatenate([numbers[flat], *numbers])
    names = label_parts(in_order, compact(in_order))
    return [names[each] for each in numbers]


def lasting_names(
    levels: list[Indices],
    old_levels: list[Indices],
    old_names: list[Indices],
    positions: Indices,
    first_unused: int,
) -> list[Indices]:
    """Name each community after the earlier one that is most like it, or else with a new number.

    `positions` says where each item was among the earlier ones, and is -1 for a new one.
    """
    numbers = _distinct_numbers(levels)
    old_numbers = _distinct_numbers(old_levels)
    matched = [relabelled(positions, labels) for labels in old_levels]
    shared = _shared_items(matched, old_numbers, levels, numbers)
    sizes = _sizes(levels, numbers)
    union = _sizes(old_levels, old_numbers)[shared.row] + sizes[shared.col] - shared.data
    jaccard = shared.data / union
    is_alike = jaccard >= _LEAST_JACCARD
    ancestor = match_labels(
        shared.row[is_alike], shared.col[is_alike], jaccard[is_alike], sizes.size
    )

    is_new = ancestor == UNMATCHED
    names = np.empty(sizes.size, np.int32)
    names[is_new] = first_unused + index_range(int(np.count_nonzero(is_new)))
    old_name = label_parts(np.concatenate(old_numbers), np.concatenate(old_names))
    names[~is_new] = old_name[ancestor[~is_new]]
    return [names[each] for each in numbers]


def _distinct_numbers(levels: list[Indices]) -> list[Indices]:
    """Number the communities of all levels from 0. One that stands in several has one number."""
    numbers = [index_range(count_labels(levels[0]))]
    n_distinct = numbers[0].size
    for finer, coarser in pairwise(levels):
        parents = parents_of(finer, coarser)
        sizes = count_members(coarser, count_labels(coarser))
        stands = count_members(finer, parents.size) == sizes[parents]
        of_parent = np.full(sizes.size, -1, np.int32)
        of_parent[parents[stands]] = numbers[-1][stands]
        unnumbered = np.flatnonzero(of_parent < 0)
        of_parent[unnumbered] = n_distinct + index_range(unnumbered.size)
        n_distinct += unnumbered.size
        numbers.append(of_parent)
    return numbers


def _sizes(levels: list[Indices], numbers: list[Indices]) -> Floats:
    """Return the number of items in each distinct community."""
    sizes = np.zeros(count_labels(np.concatenate(numbers)))
    for labels, each in zip(levels, numbers, strict=True):
        sizes[each] = count_members(labels, each.size)
    return sizes


def _shared_items(
    old_levels: list[Indices],
    old_numbers: list[Indices],
    levels: list[Indices],
    numbers: list[Indices],
) -> sp.coo_array:
    """Return how many items each earlier community shares with each present one."""
    # Items with the same labels throughout are counted together.
    classes = np.zeros(levels[0].size, np.int32)
    for labels in [*old_levels, *levels]:
        classes = split_by(classes, labels - BACKGROUND)
    examples = label_parts(classes, index_range(classes.size))
    old = _memberships(examples, old_levels, old_numbers)
    new = _memberships(examples, levels, numbers)
    new.data *= np.repeat(sum_by(classes, None, examples.size), np.diff(new.indptr))
    return sp.coo_array(old.T @ new)


def _memberships(items: Indices, levels: list[Indices], numbers: list[Indices]) -> sp.csr_array:
    """Return the matrix of these items by the distinct communities, with a 1 for each member."""
    rows = []
    columns = []
    for labels, each in zip(levels, numbers, strict=True):
        members = np.flatnonzero(labels[items] != BACKGROUND)
        rows.append(members)
        columns.append(each[labels[items[members]]])
    row = np.concatenate(rows)
    shape = (items.size, count_labels(np.concatenate(numbers)))
    matrix = sp.csr_array((np.ones(row.size), (row, np.concatenate(columns))), shape=shape)
    matrix.data[:] = 1.0  # a community that stands in several levels has been counted in each
    return matrix
