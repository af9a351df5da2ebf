"""Labels for the edges that the models do not see or leave in the background."""

import numpy as np

from ..base.arrays import Edges, Indices, lighter_and_heavier, sum_by
from ..base.labels import BACKGROUND, compact_groups, count_labels, relabelled
from ..base.weightless import place_weightless
from ..louvain.multilevel import Search
from ..louvain.node_level import node_level
from .modularity import louvain_blocks
from .overlapping.memberships import join_loose_nodes, main_groups
from .overlapping.state import State, new_state
from .simple_graph import Simplified


def original_labels(edges: Edges, simple: Simplified, labels: Indices) -> Indices:
    """Hand the labels of the simple graph to the given edges. A loop follows its node."""
    handed = relabelled(simple.simple_edge, labels)
    is_loop = (edges.sources == edges.targets) & (edges.scaled_weights() > 0)
    if is_loop.any():
        main = _main_groups(edges, simple, new_state(simple.graph, labels))
        handed[is_loop] = main[edges.sources[is_loop]]
    return handed


def assign_background(edges: Edges, simple: Simplified, labels: Indices, search: Search) -> Indices:
    """Return a label for each given edge. Every group keeps its edges.

    Each node gets a *home*: its main group, the group of most of its neighbours, or a community
    of node Louvain among the nodes that are still loose. An edge without a group goes to the home
    of its lighter end.
    """
    state = new_state(simple.graph, labels)
    join_loose_nodes(state, least=1)
    home = _main_groups(edges, simple, state)

    is_loose = home == BACKGROUND
    among_loose = edges.select(is_loose[edges.sources] & is_loose[edges.targets])
    block = louvain_blocks(node_level(among_loose, resolution=1.0), search)
    has_company = sum_by(block, None, count_labels(block))[block] > 1
    block += count_labels(labels)
    home[has_company] = block[has_company]

    first = np.minimum(edges.sources, edges.targets)  # so that both ways round give one answer
    second = np.maximum(edges.sources, edges.targets)
    lighter, heavier = lighter_and_heavier(first, second, edges.strengths())
    handed = original_labels(edges, simple, state.labels)
    # A node that is still without a home has edges only to groups, or none that weigh.
    for fallback in (home[lighter], home[heavier], block[heavier]):
        handed = np.where(handed == BACKGROUND, fallback, handed)
    return compact_groups(place_weightless(edges, handed))


def _main_groups(edges: Edges, simple: Simplified, state: State) -> Indices:
    """Return the main group of each given node, or BACKGROUND."""
    main = np.full(edges.n_nodes, BACKGROUND, np.int32)
    main[simple.given_node] = main_groups(state)
    return main
