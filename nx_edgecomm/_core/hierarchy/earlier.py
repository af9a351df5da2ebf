"""An earlier hierarchy, matched to the items of the present graph."""

from typing import NamedTuple

import numpy as np

from ..base.arrays import Flags, Indices
from ..base.labels import BACKGROUND, count_labels, count_members, most_common, relabelled


class Earlier(NamedTuple):
    """Arrays by present item."""

    levels: list[Indices]  # finest first; BACKGROUND for a new item
    flat: int  # the level that was the method's own answer
    fallback_depths: Indices  # how far below that level a fallback first cut the item's community
    is_touched: Flags  # it is at a node whose edges have changed
    is_free: Flags  # it is new, or at a node that has changed much; so it may move

    def at_depth(self, depth: int) -> Indices:
        """Return the labels so many levels below the flat one, or the finest."""
        return self.levels[max(self.flat - depth, 0)]


class Start(NamedTuple):
    """Earlier parts of the communities that are being searched. Arrays by item."""

    parts: Indices  # no part lies in two communities; BACKGROUND for an item that has none
    is_touched: Flags
    is_free: Flags

    def select(self, positions: Indices) -> "Start":
        return Start(self.parts[positions], self.is_touched[positions], self.is_free[positions])


def start_inside(labels: Indices, earlier: Earlier, depth: int) -> Start:
    """Return the earlier parts at this depth of the communities one level up, which are `labels`.

    An item that has moved to another community than most of its part is free to move again.
    """
    old_parents = earlier.at_depth(depth - 1)
    has_moved = _have_strayed(old_parents, labels)
    n_moved = count_members(old_parents, count_labels(old_parents), among=has_moved)
    has_lost_company = np.append(n_moved > 0, False)[old_parents]

    parts = earlier.at_depth(depth)
    is_stray = _have_strayed(parts, labels) | (old_parents == BACKGROUND)
    return Start(
        parts=np.where(is_stray, np.int32(BACKGROUND), parts),
        is_touched=earlier.is_touched | is_stray | has_lost_company,
        is_free=earlier.is_free | is_stray,
    )


def homes(labels: Indices, others: Indices, n_labels: int) -> Indices:
    """Return for each community the other one that holds most of its items, or BACKGROUND."""
    in_both = (labels != BACKGROUND) & (others != BACKGROUND)
    found = most_common(labels[in_both], others[in_both])
    return np.append(found, np.full(n_labels - found.size, BACKGROUND, np.int32))


def _have_strayed(old: Indices, labels: Indices) -> Flags:
    """Flag the items that are not where most of their old community is."""
    home = relabelled(old, homes(old, labels, count_labels(old)))
    return (old != BACKGROUND) & (home != labels)
