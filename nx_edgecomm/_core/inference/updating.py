"""Keep earlier groups wherever a fresh search is not clearly better.

Two seeds disagree on many groups of a real graph, at nearly equal description lengths. So the
fresh groups only challenge the earlier ones, one small region at a time, where edges have changed.
"""

from typing import NamedTuple

import numpy as np

from ..base.arrays import Flags, Floats, Indices, index_range, sum_by
from ..base.components import pair_components
from ..base.labels import BACKGROUND, compact_groups, keep_groups, most_common, shifted
from .blocks.savings import block_savings
from .overlapping.memberships import joined_labels, main_groups, trimmed_labels
from .overlapping.state import group_savings, new_state
from .quality import Model, main_blocks
from .simple_graph import SimpleGraph, Simplified

# Fresh groups must save this many more nats for each edge, or this share more if that is less.
_MARGIN = 0.25
MANY_CHANGES = 0.1  # as a share of the edges of a region, or of the graph


class Earlier(NamedTuple):
    """Earlier labels, matched to the given edges of the present graph."""

    labels: Indices  # by edge; BACKGROUND for a new one
    is_new: Flags  # by edge
    is_changed: Flags  # by edge: inference has not seen it as it is now
    lost: Indices  # the label of each edge that is gone


def updated_labels(
    simple: Simplified, earlier: Earlier, fresh: Indices, model: Model, rng: np.random.Generator
) -> Indices:
    """Return the earlier labels of the simple edges, or the fresh ones where clearly better."""
    graph = simple.graph
    old = simple.simple_labels(earlier.labels)
    extended = joined_labels(graph, old, graph.nodes_of(simple.simple_flags(earlier.is_new)))
    old_savings = _group_savings(graph, extended, model)
    fresh_savings = _group_savings(graph, fresh, model)

    old_region, fresh_region = _regions(old, fresh, old_savings.size)
    n_regions = old_region.size + fresh_region.size

    def count(labels: Indices, region: Indices) -> Floats:
        """Return the number of these labels in each region."""
        is_group = (labels != BACKGROUND) & (labels < region.size)
        return sum_by(region[labels[is_group]], None, n_regions)

    # A region with many changes is open to challenge. One with few is so by chance, in proportion,
    # so that a slow drift over many calls is noticed too.
    is_changed = simple.simple_flags(earlier.is_changed)
    n_old = count(extended, old_region)
    n_edges = np.maximum(n_old, count(fresh, fresh_region))
    n_changes = count(fresh[is_changed], fresh_region) + count(earlier.lost, old_region)
    n_changes += count(earlier.labels[earlier.is_changed], old_region)
    is_open = n_changes > MANY_CHANGES * n_edges * rng.random(n_regions)
    if is_changed.sum() + earlier.lost.size > MANY_CHANGES * graph.n_edges:
        is_open[:] = True

    to_beat = sum_by(old_region, old_savings.clip(min=0), n_regions)
    gains = sum_by(fresh_region, fresh_savings, n_regions) - to_beat
    fresh_wins = is_open & ((to_beat == 0) | (gains > _MARGIN * np.minimum(n_old, to_beat)))

    comes = keep_groups(fresh, fresh_wins[fresh_region]) != BACKGROUND
    labels = keep_groups(extended, ~fresh_wins[old_region])
    labels[comes] = old_region.size + fresh[comes]
    is_doubted = np.append(is_open[old_region], np.zeros(fresh_region.size, np.bool_))
    labels = _without_weak_groups(graph, labels, is_doubted, model)
    if model == "blocks":  # in which no node has two groups
        labels = graph.inner_labels(main_groups(new_state(graph, labels)))
    return compact_groups(labels)


def _without_weak_groups(
    graph: SimpleGraph, labels: Indices, is_doubted: Flags, model: Model
) -> Indices:
    """Trim the doubted groups, and drop those that save nothing. `is_doubted` is by label."""
    doubted_edges = keep_groups(labels, is_doubted) != BACKGROUND
    labels = np.where(doubted_edges, trimmed_labels(new_state(graph, labels)), labels)
    # A background is dearer for each edge the smaller it is, so groups can prop each other up.
    while True:
        saved = _group_savings(graph, labels, model)
        kept = keep_groups(labels, (saved > 0) | ~is_doubted[: saved.size])
        if np.array_equal(kept, labels):
            return labels
        labels = kept


def _group_savings(graph: SimpleGraph, labels: Indices, model: Model) -> Floats:
    """Return each group's share in what the labels save; under "auto", with its better model."""
    state = new_state(graph, labels)
    as_groups = group_savings(state)
    if model == "overlapping":
        return as_groups
    main = main_groups(state)
    blocks = main_blocks(graph, state)
    saved = block_savings(graph, blocks)
    has_group = main != BACKGROUND
    as_blocks = np.full(as_groups.size, -np.inf)
    if saved.total.sum() > 0:  # or a block's share could be luck
        as_blocks[main[has_group]] = saved.shares[blocks[has_group]]
    return as_blocks if model == "blocks" else np.maximum(as_groups, as_blocks)


def _regions(earlier: Indices, fresh: Indices, n_earlier: int) -> tuple[Indices, Indices]:
    """Link each group to the other labels' group with most of its edges, if there is one.

    Return the connected component of each earlier group, and of each fresh one.
    """
    to_fresh = np.full(n_earlier, BACKGROUND, np.int32)
    matches = _best_matches(earlier, fresh)
    to_fresh[: matches.size] = shifted(matches, n_earlier)
    links = np.append(to_fresh, _best_matches(fresh, earlier))
    groups = index_range(links.size)
    links = np.where(links == BACKGROUND, groups, links)
    regions = pair_components(links.size, groups, links)
    return regions[:n_earlier], regions[n_earlier:]


def _best_matches(labels: Indices, others: Indices) -> Indices:
    """Return for each group the other label of most of its edges, which may be BACKGROUND."""
    labelled = labels != BACKGROUND
    matches = most_common(labels[labelled], others[labelled] - BACKGROUND) + BACKGROUND
    return np.maximum(matches, BACKGROUND)  # a label without edges has no match
