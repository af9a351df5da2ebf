"""Constraints on Leiden: communities that are known beforehand, and a limit on size.

The items of each fixed label become one pinned group, so they neither part nor meet those of
another label. No move breaks a constraint, so it is enough to repair the start.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..base.arrays import Flags, Indices, index_range, sum_by
from ..base.labels import (
    compact,
    count_labels,
    factorize,
    isolate,
    label_parts,
    pair_keys,
    ranks_by_value,
    ranks_within,
)
from .level import Level, SizeLimit, count_items
from .multilevel import Search, last

FREE = -1  # the fixed label of an item that may go anywhere


class Constraints(NamedTuple):
    """Constraints that can be met: no fixed label has more than max_size items."""

    fixed: Indices | None  # by item: a label from 0, or FREE
    max_size: int | None  # the most items in one community


class Constrained(NamedTuple):
    """A search whose every partition meets the constraints."""

    groups: Indices  # by item: its group in the level
    level: Level
    start: Indices  # by group
    owners: Indices | None  # by group, as Search.leiden() takes them


def constrain(
    search: Search, level: Level, start: Indices, owners: Indices | None, constraints: Constraints
) -> Constrained:
    """Put constraints on a first level, and make its start meet them."""
    groups = index_range(level.size)
    if constraints.max_size is not None:
        level = replace(level, limit=SizeLimit(np.ones(level.size, np.int32), constraints.max_size))
    if constraints.fixed is not None:
        is_fixed = constraints.fixed != FREE
        groups = isolate(constraints.fixed, ~is_fixed)
        level = replace(level, pinned=is_fixed).aggregate(groups, search.n_jobs)
        start = compact(_commonest_labels(groups, start, is_fixed))
        if owners is not None:  # a pinned group is no part of any star
            owners = isolate(label_parts(groups, owners), label_parts(groups, is_fixed) > 0)
    return Constrained(groups, level, _repair(search, level, start, owners), owners)


def allowed_moves(constraints: Constraints, labels: Indices, wanted: Indices) -> Indices:
    """Give the items their wanted labels, as far as that breaks no constraint."""
    moving = np.flatnonzero(wanted != labels)
    if constraints.fixed is not None:
        moving = moving[constraints.fixed[moving] == FREE]
    if constraints.max_size is not None:
        room = constraints.max_size - np.bincount(labels)
        moving = moving[ranks_within(wanted[moving]) < room[wanted[moving]]]
    labels = labels.copy()
    labels[moving] = wanted[moving]
    return labels


def _commonest_labels(groups: Indices, labels: Indices, is_fixed: Flags) -> Indices:
    """Return for each group the label that most of its items have."""
    of_group = label_parts(groups, labels)
    fixed_groups = groups[is_fixed]
    fixed_labels = labels[is_fixed]
    pairs = factorize(pair_keys(fixed_groups, fixed_labels))
    votes = np.bincount(pairs)[pairs]
    is_commonest = ranks_by_value(fixed_groups, votes) == 0
    of_group[fixed_groups[is_commonest]] = fixed_labels[is_commonest]
    return of_group


def _repair(search: Search, level: Level, start: Indices, owners: Indices | None) -> Indices:
    """Dissolve each community that breaks a constraint, and let Louvain grow others inside it.

    With owners it dissolves into stars, which grow faster and end higher than single edges.
    """
    is_broken = _in_broken_community(level, start)
    if not is_broken.any():
        return start
    parts = start
    if owners is not None:
        parts = factorize(pair_keys(start, np.where(is_broken, owners, 0)))
        is_broken = _in_broken_community(level, parts)  # a star can be too large as well
    parts = isolate(parts, is_broken)
    return last(search.louvain(level.cut(start), parts, threshold=0.0))


def _in_broken_community(level: Level, labels: Indices) -> Flags:
    """Flag the groups whose community is too large, or holds two pinned groups."""
    is_broken = np.zeros(count_labels(labels), np.bool_)
    if level.pinned is not None:
        is_broken |= sum_by(labels[level.pinned], None, is_broken.size) > 1
    if level.limit is not None:
        is_broken |= count_items(level.limit, labels) > level.limit.most
    return is_broken[labels]
