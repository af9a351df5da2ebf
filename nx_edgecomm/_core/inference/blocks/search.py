"""The search for the planted partition that saves most."""

import numpy as np

from ...base.arrays import Flags, Floats, Indices, index_range
from ...base.labels import compact, replace_labels
from ...louvain.multilevel import Search
from ..modularity import louvain_blocks, modularity_level
from ..simple_graph import SimpleGraph
from .moves import move_units
from .state import fits_and_costs, new_partition

# Moves and merges cannot split a block, so one start is finer than modularity would have it.
_RESOLUTIONS = (1.0, 4.0)
_SETTLED = 0.001  # rounds end when merging adds this share to the gain so far


def find_blocks(graph: SimpleGraph, search: Search, *, quick: bool = False) -> Indices:
    """Return the block of each node. A subgraph in which no partition saves anything is one.

    A `quick` search makes only the first start.
    """
    level = modularity_level(graph, graph.residual_scores)
    best = graph.subgraph
    best_savings = np.zeros(graph.n_subgraphs)
    for resolution in _RESOLUTIONS[:1] if quick else _RESOLUTIONS:
        blocks = improved(graph, louvain_blocks(level, search, resolution), search)
        fits, costs = fits_and_costs(new_partition(graph, blocks))
        best = replace_blocks(graph, fits - costs > best_savings, best, blocks)
        best_savings = np.maximum(best_savings, fits - costs)
    return best


def improved(
    graph: SimpleGraph, blocks: Indices, search: Search, cost_factor: Floats | float = 1.0
) -> Indices:
    """Move nodes and merge blocks in turn, to maximise fit - cost_factor * cost."""
    partition = new_partition(graph, blocks, cost_factor)
    total_gain = 0.0
    while True:
        total_gain += move_units(graph, partition, index_range(graph.n_nodes), search)
        gain = move_units(graph, partition, compact(partition.labels), search)
        total_gain += gain
        if gain <= _SETTLED * total_gain:
            return compact(partition.labels)


def replace_blocks(graph: SimpleGraph, chosen: Flags, blocks: Indices, others: Indices) -> Indices:
    """Return the blocks, with the other ones in the chosen subgraphs."""
    replaced = chosen[graph.subgraph]
    return replace_labels(blocks, replaced, others[replaced])
