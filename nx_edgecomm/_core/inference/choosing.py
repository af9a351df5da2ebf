"""Let the two models compete for each part of a graph."""

import numpy as np

from ..base.arrays import Flags, Indices, index_range, sum_by
from ..base.labels import (
    BACKGROUND,
    compact_groups,
    count_labels,
    keep_groups,
    label_parts,
    most_common,
    replace_labels,
)
from .blocks.savings import BlockSavings, block_savings
from .cohesion import excesses
from .overlapping.memberships import joined_labels
from .overlapping.state import group_savings, new_state
from .simple_graph import SimpleGraph

# A block is cohesive if the excess between its groups is over this share of that inside them.
# From 0.05 to 0.1, the mean F1 on real graphs changes by under 0.01.
_COHESIVE = 0.07
# Triangles and geometry let patches save up to 0.2 nats an edge more than the block that they are
# cut from. Planted overlapping groups lead by more, and begin to be lost at an allowance of 0.4.
_PATCH_ALLOWANCE = 0.3


def block_labels(graph: SimpleGraph, blocks: Indices) -> Indices:
    """Label the edges inside those blocks that are groups."""
    is_group = block_savings(graph, blocks).is_group
    return compact_groups(graph.inner_labels(keep_groups(blocks, is_group)))


def best_of_both(graph: SimpleGraph, cover: Indices, blocks: Indices, n_jobs: int = 1) -> Indices:
    """Keep each block that saves more than the groups in it, and elsewhere keep the groups.

    `cover` holds the overlapping model's group of each edge, and `blocks` the block of each node.
    """
    as_blocks = block_savings(graph, blocks)
    if not as_blocks.is_group.any():
        return cover
    block_stays, group_stays = _winners(graph, cover, blocks, as_blocks)
    if not block_stays.any():
        return cover
    labels = graph.inner_labels(keep_groups(blocks, block_stays))
    in_group = keep_groups(cover, group_stays) != BACKGROUND
    labels = replace_labels(labels, in_group, cover[in_group])

    # A partition has no overlap, so let nodes join further blocks and groups where that pays.
    labels = joined_labels(graph, labels, index_range(graph.n_nodes), n_jobs)
    has_block = sum_by(label_parts(blocks, graph.subgraph), block_stays, graph.n_subgraphs) > 0
    return graph.replace_where(has_block, cover, labels)


def _winners(
    graph: SimpleGraph, cover: Indices, blocks: Indices, as_blocks: BlockSavings
) -> tuple[Flags, Flags]:
    """Return which blocks stay, and which groups."""
    n_blocks = count_labels(blocks)
    owner = label_parts(blocks, graph.subgraph)

    # A group's saving is dealt to the blocks by its edge ends. Its *home* is the one with most.
    state = new_state(graph, cover)
    is_labelled = np.repeat(cover != BACKGROUND, 2)
    end_group = np.repeat(cover, 2)[is_labelled]
    end_block = blocks[graph.ends()[is_labelled]]
    per_end = group_savings(state) / sum_by(end_group, None, count_labels(cover))
    as_groups = sum_by(end_block, per_end[end_group], n_blocks)
    homes = most_common(end_group, end_block)

    # A few groups give a noisy cohesion, so that of the whole subgraph counts for each block too.
    between, inside = excesses(state, blocks, homes)
    cohesion = between - _COHESIVE * inside
    are_patches = sum_by(owner, cohesion, graph.n_subgraphs) > 0
    is_cohesive = (cohesion > 0) | are_patches[owner]
    n_edges = sum_by(blocks, graph.degrees, n_blocks) / 2
    allowance = _PATCH_ALLOWANCE * n_edges * is_cohesive
    block_stays = as_blocks.is_group & (as_blocks.shares + allowance >= as_groups)

    # Shares are rough. Where separate groups save more in all, they all stay.
    cover_wins = ~are_patches & (sum_by(owner, as_groups, graph.n_subgraphs) >= as_blocks.total)
    block_stays &= ~cover_wins[owner]
    return block_stays, ~block_stays[homes]
