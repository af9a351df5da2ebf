"""The smallest move: one edge takes another label."""

import numpy as np

from ...base.arrays import Record, Records, chunks, widen
from ...base.jit import helper, kernel
from ...base.labels import BACKGROUND
from ..logs import ROUNDING, log_count
from .length import GROUP, background_price, group_length, light_saving
from .state import (
    WORK_PER_ENTRY,
    State,
    commit,
    count_end,
    degree_in,
    follow_log,
    plan,
    slots_to_scan,
)


def sweep_edges(state: State) -> None:
    """Let each edge take the best of the background and the groups that its ends share."""
    for start, stop in chunks(state.edges.size, WORK_PER_ENTRY * state.edges.size):
        _sweep_edges(state, np.empty(1, GROUP), start, stop)


@kernel
def _sweep_edges(state: State, copy: Records, start: int, stop: int) -> None:
    """Move each edge from start to stop to its best label."""
    for edge_id in range(start, stop):
        edge = state.edges[edge_id]
        own = widen(edge["label"])
        scanned = state.nodes[edge["source"]]
        other = state.nodes[edge["target"]]
        if other["n_groups"] < scanned["n_groups"]:
            scanned, other = other, scanned

        best = widen(BACKGROUND)
        best_cost = background_cost(state, edge)
        for slot in slots_to_scan(scanned):
            label = widen(state.slots[slot]["label"])
            if label != own and degree_in(state, other, label):
                cost = cost_in(state, copy, edge, label)
                if cost < best_cost:
                    best = label
                    best_cost = cost

        if best == own:
            continue
        own_cost = background_cost(state, edge)
        if own != BACKGROUND:
            own_cost = cost_in(state, copy, edge, own)
        if best_cost < own_cost - ROUNDING:
            plan(state, edge_id, best)
            follow_log(state)
            commit(state)


@helper
def background_cost(state: State, edge: Record) -> float:
    """Return the length of the background with an edge, less that without it."""
    source = state.nodes[edge["source"]]
    target = state.nodes[edge["target"]]
    subgraph = state.subgraphs[source["subgraph"]]
    n_edges = subgraph["n_background"]
    score = subgraph["score"]
    if edge["label"] != BACKGROUND:
        n_edges += 1
        score += edge["score"]
    cost = background_price(subgraph, n_edges) + source["name_cost"] + target["name_cost"]
    if subgraph["is_weighted"]:
        cost += light_saving(score - edge["score"], n_edges - 1) - light_saving(score, n_edges)
    return cost


@helper
def cost_in(state: State, copy: Records, edge: Record, label: int) -> float:
    """Return the length of a group with an edge, less that without it. `copy` is scratch space."""
    source = state.nodes[edge["source"]]
    target = state.nodes[edge["target"]]
    subgraph = state.subgraphs[source["subgraph"]]
    is_new = edge["label"] != label
    sign = 1 if is_new else -1

    copy[0] = state.groups[label]
    group = copy[0]
    group["n_edges"] += sign
    group["score"] += sign * edge["score"]
    count_end(group, source, degree_in(state, source, label) + is_new, sign)
    count_end(group, target, degree_in(state, target, label) + is_new, sign)
    cost = sign * (group_length(group, subgraph) - group["length"])

    is_only_edge = group["n_edges"] == is_new
    if is_only_edge:  # then the group counts in ln K! only with it
        cost -= log_count(subgraph["n_groups"] + is_new)
    return cost
