"""The pieces of a graph that are searched apart: its components, cut further at very sparse cuts.

How fine a group either model can resolve depends on the size of the graph. So a part that hangs
on a few edges is given its own null model, as it would have without them.
"""

from typing import NamedTuple

import numpy as np

from ..base.arrays import Flags, Floats, Indices, sum_by
from ..base.labels import BACKGROUND, count_labels, count_members, keep_groups, label_parts
from ..louvain.multilevel import Search
from .blocks.savings import block_savings
from .blocks.state import block_sums
from .modularity import louvain_blocks, modularity_level
from .simple_graph import SimpleGraph
from .subgraphs import batches, edge_components, select_edges

_RESOLUTION = 0.1  # so low that Louvain leaves only sparse cuts
# Boundary edges for each inner edge. Up to 0.03 the scores on real graphs stay level; 0.1 loses.
_SPARSE = 0.03
NEARLY_ALL = 0.9  # a piece with this share of the edges is searched as the whole would be


class Pieces(NamedTuple):
    """The outcome of find_pieces()."""

    labels: Indices  # by edge; BACKGROUND for one that is cut
    sizes: Floats  # by piece: its edges
    is_block: Flags  # by piece: the block model has shown it to be a group of its component


def find_pieces(graph: SimpleGraph, search: Search) -> Pieces:
    """Return the connected pieces that are left without the edges of the sparse cuts."""
    labels = edge_components(graph)
    is_cut = np.zeros(graph.n_edges, np.bool_)
    in_block = np.zeros(graph.n_edges, np.bool_)
    tried = labels
    while True:
        sizes = sum_by(labels[~is_cut], None, count_labels(labels))
        could_be_cut = sizes > 2 / _SPARSE
        cut_now = np.zeros(graph.n_edges, np.bool_)
        for batch in batches(graph, keep_groups(tried, could_be_cut)):
            blocks, is_isolated = _nearly_isolated_blocks(batch.graph, search)
            source_block = blocks[batch.graph.sources]
            target_block = blocks[batch.graph.targets]
            among_isolated = is_isolated[source_block] & is_isolated[target_block]
            in_block[batch.edges] |= among_isolated
            cut_now[batch.edges] = among_isolated & (source_block != target_block)
        if not cut_now.any():
            n_outside = sum_by(labels[~in_block], None, count_labels(labels))
            return Pieces(labels, sizes, is_block=n_outside == 0)

        # What is much smaller now may have sparse cuts of its own.
        size_before = sizes[labels]
        is_cut |= cut_now
        labels = graph.no_groups()
        labels[~is_cut] = edge_components(select_edges(graph, ~is_cut))
        size_now = count_members(labels, count_labels(labels))[labels]
        tried = np.where(size_now < NEARLY_ALL * size_before, labels, BACKGROUND)


def _nearly_isolated_blocks(graph: SimpleGraph, search: Search) -> tuple[Indices, Flags]:
    """Return a coarse partition, and which of its blocks have a very small boundary."""
    level = modularity_level(graph, np.zeros(graph.n_edges))
    blocks = louvain_blocks(level, search, _RESOLUTION)
    sums = block_sums(graph, blocks)
    is_isolated = sums["volume"] - 2 * sums["n_edges"] <= _SPARSE * sums["n_edges"]
    # A random tree has sparse cuts too, but they save nothing.
    saved = block_savings(graph, blocks)
    pays = saved.total[label_parts(blocks, graph.subgraph)] > 0
    return blocks, is_isolated & saved.is_group & pays
