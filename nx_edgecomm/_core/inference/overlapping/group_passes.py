"""A pass over the groups, which every move of a whole group makes."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...base.arrays import Flags, Indices, uneven_chunks, widen
from ...base.jit import helper
from ...base.labels import BACKGROUND, group_by
from .state import MANY_GROUPS, WORK_PER_ENTRY, State, plan


class Lists(NamedTuple):
    """The edges of each group as the pass began, and scratch space for one group's members."""

    bounds: Indices  # group c had edges[bounds[c]:bounds[c + 1]]
    edges: Indices
    members: Indices
    is_member: Flags  # by node; all false between two groups


def for_each_group(
    state: State, move: Callable[[Lists, Indices], None], chosen: Flags | None = None
) -> None:
    """Call move(lists, labels) for the chosen groups, smallest first. By default all are."""
    n_nodes = state.nodes.size
    n_labels = int(state.counts[0]["next_label"])
    sizes = state.groups["n_edges"][:n_labels].copy()
    if chosen is not None:
        sizes[~chosen] = 0
    order = np.argsort(sizes, kind="stable").astype(np.int32)
    order = order[sizes[order] > 0]
    if not order.size:
        return
    bounds, edges = group_by(state.labels - BACKGROUND, n_labels + 1)  # the background comes first
    lists = Lists(bounds[1:], edges, np.empty(n_nodes, np.int32), np.zeros(n_nodes, np.bool_))
    for start, stop in uneven_chunks(4.0 * WORK_PER_ENTRY * sizes[order]):
        move(lists, order[start:stop])


@helper
def list_members(state: State, lists: Lists, label: int) -> int:
    """Fill lists.members with a group's nodes, but none that is in many groups. Count them.

    A group that has changed in this pass gets none, and waits for the next.
    """
    edges = lists.edges[lists.bounds[label] : lists.bounds[label + 1]]
    if edges.size != state.groups[label]["n_edges"]:
        return 0
    count = 0
    for edge in edges:
        for node in (state.edges[edge]["source"], state.edges[edge]["target"]):
            if not lists.is_member[node] and state.nodes[node]["n_groups"] <= MANY_GROUPS:
                lists.is_member[node] = True
                lists.members[count] = node
                count += 1
    for node in lists.members[:count]:
        lists.is_member[node] = False
    return count


@helper
def plan_group(state: State, lists: Lists, old: int, new: int) -> None:
    """Plan that all edges of a group get another label."""
    for place in range(lists.bounds[old], lists.bounds[old + 1]):
        plan(state, widen(lists.edges[place]), new)
