"""Louvain and Leiden inside communities, and from earlier parts that are to stay."""

from typing import NamedTuple

import numpy as np

from ..base.arrays import Flags, Floats, Indices, index_range, sum_by
from ..base.labels import (
    BACKGROUND,
    compact,
    count_labels,
    count_members,
    isolate,
    label_parts,
    replace_labels,
    split_by,
)
from ..louvain.constraints import FREE, Constraints, constrain
from ..louvain.level import Level
from ..louvain.multilevel import Search, last
from ..louvain.objective import Objective
from ..louvain.sequential import LEIDEN_THRESHOLD, LOUVAIN_THRESHOLD
from .earlier import Start
from .items import Subgraphs, count_parts

_LEIDEN_ITERATIONS = 2
_ROUNDING = 1e-9
# Earlier parts give way if a fresh search scores this much more. Seeds seldom differ by as much,
# on a whole graph and inside its communities.
FLAT_MARGIN = 0.01
_INNER_MARGIN = 0.03


class Separate(NamedTuple):
    """A level that consists of subgraphs, each with a modularity of its own."""

    level: Level
    subgraph: Indices  # by group
    totals: Floats  # by subgraph: the sum of its links

    @classmethod
    def whole(cls, level: Level) -> "Separate":
        """Return a level as one subgraph."""
        return cls(level, np.zeros(level.size, np.int32), np.array([level.total]))

    def qualities(self, parts: Indices) -> Floats:
        """Score a partition of each subgraph; 0 for one without links."""
        coarse = self.level.aggregate(parts)
        expected = coarse.penalty * coarse.out_volume * coarse.in_volume
        owners = label_parts(parts, self.subgraph)
        lost = sum_by(owners, coarse.outer_links() + expected, self.totals.size)
        return 1 - np.divide(lost, self.totals, out=np.ones(lost.size), where=self.totals > 0)


def modularity_parts(
    kind: str, is_leiden: bool, search: Search, subgraphs: Subgraphs, start: Start | None
) -> Indices:
    """Return the part of each item; BACKGROUND in a community that modularity does not split."""
    separate = _separate(subgraphs, kind)
    alone = index_range(separate.level.size)
    if is_leiden:
        found = search.leiden(separate.level, alone, LEIDEN_THRESHOLD, _LEIDEN_ITERATIONS)
    else:
        found = search.louvain(separate.level, alone, LOUVAIN_THRESHOLD, connected=True)
    parts = last(found)
    if start is not None:
        kept = kept_parts(separate, start, parts, _INNER_MARGIN, search)
        is_kept = _are_split(separate, kept)[separate.subgraph]
        parts = replace_labels(parts, is_kept, kept[is_kept])
    parts = compact(subgraphs.items.place_weightless(parts))
    return np.where(_are_split(separate, parts)[separate.subgraph], parts, np.int32(BACKGROUND))


def kept_parts(
    separate: Separate,
    start: Start,
    fresh: Indices,
    margin: float,
    search: Search,
    max_size: int | None = None,
) -> Indices:
    """Return the earlier parts, in which only free items have moved.

    Where the `fresh` parts score more by over the margin, all items of the touched parts are free.
    """
    is_new = start.parts == BACKGROUND
    old = isolate(start.parts, is_new)
    in_touched_part = count_members(old, count_labels(old), among=start.is_touched)[old] > 0
    pieces = separate.level.cut(old).components()  # a part may have fallen apart
    old = split_by(old, np.where(in_touched_part, pieces, np.int32(0)))
    is_free = start.is_free | is_new
    parts = _with_pins(separate.level, old, fresh, is_free, max_size, search)

    is_behind = separate.qualities(parts) < separate.qualities(fresh) - margin
    is_freed = is_behind[separate.subgraph] & (in_touched_part | is_free)
    return _with_pins(separate.level, parts, fresh, is_freed, max_size, search)


def _separate(subgraphs: Subgraphs, kind: str) -> Separate:
    """Return the first level of these subgraphs, at resolution 1."""
    edges = subgraphs.items.edges
    if edges.weights is not None:  # so that a light community is searched as well as a heavy one
        heaviest = np.full(count_labels(subgraphs.labels), np.finfo(float).tiny)
        edge_labels = subgraphs.node_labels[edges.sources]
        np.maximum.at(heaviest, edge_labels, edges.weights)
        edges = edges._replace(weights=edges.weights / heaviest[edge_labels])
    level = Objective(edges, kind, resolution=1.0).level
    totals = sum_by(subgraphs.labels, level.out_volume, count_labels(subgraphs.labels))
    return Separate(level.with_own_nulls(subgraphs.labels), subgraphs.labels, totals)


def _are_split(separate: Separate, parts: Indices) -> Flags:
    """Return for each subgraph whether its parts score above the whole, and are no mere dust.

    Under kind E a star scores most with every edge alone.
    """
    n_subgraphs = separate.totals.size
    n_parts = count_parts(parts, separate.subgraph, n_subgraphs)
    is_dust = 2 * n_parts > count_members(separate.subgraph, n_subgraphs)
    return (n_parts > 1) & ~is_dust & (separate.qualities(parts) > _ROUNDING)


def _with_pins(
    level: Level,
    labels: Indices,
    fresh: Indices,
    is_free: Flags,
    max_size: int | None,
    search: Search,
) -> Indices:
    """Run Leiden, in which the items that are not free keep their labels.

    The free ones start in their fresh parts: single moves would not gather a new group.
    """
    if not is_free.any():
        return labels
    labels = replace_labels(labels, is_free, fresh[is_free])
    fixed = np.where(is_free, np.int32(FREE), labels)
    groups, level, start, _ = constrain(search, level, labels, None, Constraints(fixed, max_size))
    return last(search.leiden(level, start, LEIDEN_THRESHOLD, None))[groups]
