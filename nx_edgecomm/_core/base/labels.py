"""Bookkeeping on arrays of labels, in which labels[i] is the community of item i."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .arrays import Floats, Indices, index_range, sum_by
from .jit import kernel

BACKGROUND = -1  # the label of an edge that is in no community


def count_labels(labels: Indices) -> int:
    """Return k for labels that run from 0 to k - 1."""
    return int(labels.max(initial=-1)) + 1


def compact(labels: Indices) -> Indices:
    """Renumber small non-negative labels from 0, in order of first appearance."""
    renumbered = np.empty_like(labels)
    new_label = np.full(count_labels(labels), -1, np.int32)
    _renumber(labels, new_label, renumbered)
    return renumbered


def compact_groups(labels: Indices) -> Indices:
    """Renumber as `compact` does, but let the background keep its label."""
    renumbered = labels.copy()
    labelled = labels != BACKGROUND
    renumbered[labelled] = compact(labels[labelled])
    return renumbered


def factorize(values: NDArray[Any]) -> Indices:
    """Turn any sortable values into labels from 0, in order of first appearance."""
    return compact(_sorted_ranks(values))


def _sorted_ranks(values: NDArray[Any]) -> Indices:
    """Return the place of each value among the distinct values, in sorted order."""
    _, ranks = np.unique(values, return_inverse=True)
    return ranks.astype(np.int32)


def distinct(values: NDArray[Any]) -> NDArray[Any]:
    """Return the distinct values from 0 up, in order. np.unique would hash, which is slower."""
    values = np.sort(values)
    return values[np.diff(values, prepend=-1) > 0]


def pair_keys(first: Indices, second: Indices, *, ordered: bool = True) -> NDArray[np.int64]:
    """Return one integer for each pair, equal only for equal pairs."""
    if not ordered:
        return pair_keys(np.minimum(first, second), np.maximum(first, second))
    return (first.astype(np.int64) << 32) | second


def largest_first(labels: Indices) -> Indices:
    """Renumber labels by falling size; equal sizes keep their order of first appearance."""
    labels = compact(labels)
    by_size = np.argsort(-sum_by(labels, None, count_labels(labels)), kind="stable")
    rank = np.empty(by_size.size, np.int32)
    rank[by_size] = index_range(by_size.size)
    _renumber(labels, rank, labels)  # in place, and faster than rank[labels]
    return labels


def communities_largest_first(labels: Indices) -> Indices:
    """Renumber as `largest_first` does, but let the background keep its label."""
    labelled = labels != BACKGROUND
    if labelled.all():
        return largest_first(labels)
    renumbered = np.full(labels.size, BACKGROUND, np.int32)
    renumbered[labelled] = largest_first(labels[labelled])
    return renumbered


def isolate(labels: Indices, chosen: NDArray[np.bool_]) -> Indices:
    """Give each chosen item a label of its own."""
    first_free = count_labels(labels)
    labels = labels.copy()
    labels[chosen] = np.arange(first_free, first_free + np.count_nonzero(chosen))
    return compact(labels)


def count_members(labels: Indices, n_labels: int, among: NDArray[Any] | None = None) -> Floats:
    """Return how many items have each label, where each counts as much as `among` says."""
    return sum_by(labels - BACKGROUND, among, n_labels + 1)[1:]


def relabelled(labels: Indices, new_label: Indices) -> Indices:
    """Replace each label c by new_label[c]. The background stays."""
    return np.append(new_label, np.int32(BACKGROUND))[labels]  # -1 reads the last item


def keep_groups(labels: Indices, kept: NDArray[np.bool_]) -> Indices:
    """Send the items of all labels to the background, except those for which `kept` is true."""
    return np.where(np.append(kept, False)[labels], labels, np.int32(BACKGROUND))  # -1 reads False


def shifted(labels: Indices, first: int) -> Indices:
    """Let the labels count from `first`. The background stays."""
    return np.where(labels == BACKGROUND, labels, labels + first)


def replace_labels(labels: Indices, chosen: NDArray[Any], others: Indices) -> Indices:
    """Give the chosen items other labels, which are new to the rest. The background stays one."""
    labels = labels.copy()
    labels[chosen] = shifted(others, count_labels(labels))
    return compact_groups(labels)


def label_parts(parts: Indices, labels: Indices) -> Indices:
    """Return the label of each part, where all items of a part have the same label."""
    of_part = np.empty(count_labels(parts), np.int32)
    of_part[parts] = labels
    return of_part


def split_by(labels: Indices, owners: Indices) -> Indices:
    """Label the items by their pair of label and owner, label after label, without a sort."""
    bounds, members = group_by(labels, count_labels(labels))
    parts = np.empty_like(labels)
    _number_pairs(bounds, members, owners, np.full(count_labels(owners), -1, np.int32), parts)
    return parts


def most_common(labels: Indices, values: Indices) -> Indices:
    """Return for each label the value that most of its items have; -1 if it has no item."""
    pairs = split_by(labels, values)
    by_count = np.argsort(sum_by(pairs, None, count_labels(pairs)), kind="stable")
    common = np.full(count_labels(labels), -1, np.int32)
    common[label_parts(pairs, labels)[by_count]] = label_parts(pairs, values)[by_count]  # last wins
    return common


def join_labels(blocks: Sequence[Indices], labels_by_block: Sequence[Indices]) -> Indices:
    """Return the labels of all items, given those of each block. No two blocks share a label."""
    joined = np.empty(sum(block.size for block in blocks), np.int32)
    first_free = 0
    for block, labels in zip(blocks, labels_by_block, strict=True):
        joined[block] = labels + first_free
        first_free += count_labels(labels)
    return joined


def group_by(labels: Indices, n_labels: int) -> tuple[Indices, Indices]:
    """Return (bounds, members): label c is held by members[bounds[c]:bounds[c + 1]], in order."""
    bounds = np.zeros(n_labels + 2, np.int32)  # the sort needs one place more than it returns
    members = np.empty_like(labels)
    _counting_sort(labels, bounds, members)
    return bounds[:-1], members


def ranks_within(labels: Indices) -> Indices:
    """Return, for each item, the number of earlier items with its label."""
    bounds, members = group_by(labels, count_labels(labels))
    ranks = np.empty_like(labels)
    # An item's place among all members, less the place where its label starts.
    ranks[members] = index_range(labels.size) - bounds[labels[members]]
    return ranks


def ranks_by_value(labels: NDArray[Any], values: NDArray[Any]) -> Indices:
    """Return each item's place within its label, from the largest value down. Ties keep order."""
    order = np.argsort(-values, kind="stable")
    ranks = np.empty(order.size, np.int32)
    ranks[order] = ranks_within(labels[order].astype(np.int32, copy=False))
    return ranks


@kernel
def _renumber(labels: Indices, new_label: Indices, renumbered: Indices) -> None:
    """Fill `renumbered` by item. new_label is by old label, and -1 until that is first seen."""
    count = 0
    for item in range(labels.size):
        label = labels[item]
        if new_label[label] < 0:
            new_label[label] = count
            count += 1
        renumbered[item] = new_label[label]


@kernel
def _number_pairs(
    bounds: Indices, members: Indices, owners: Indices, latest: Indices, parts: Indices
) -> None:
    """Fill `parts` by item. latest[owner] is the last part of that owner so far, or -1."""
    n_parts = 0
    for label in range(bounds.size - 1):
        first_part = n_parts
        for item in members[bounds[label] : bounds[label + 1]]:
            if latest[owners[item]] < first_part:  # none yet, or that of an earlier label
                latest[owners[item]] = n_parts
                n_parts += 1
            parts[item] = latest[owners[item]]


@kernel
def _counting_sort(labels: Indices, bounds: Indices, members: Indices) -> None:
    """Fill `members` with the items in order of label, and `bounds` with where labels start."""
    # Count two places to the right, so that the running sum puts c's start in bounds[c + 1].
    for item in range(labels.size):
        bounds[labels[item] + 2] += 1
    for label in range(2, bounds.size):
        bounds[label] += bounds[label - 1]

    # Placing the members of c moves bounds[c + 1] on to their end, which is the start of c + 1.
    for item in range(labels.size):
        cursor = labels[item] + 1
        members[bounds[cursor]] = item
        bounds[cursor] += 1
