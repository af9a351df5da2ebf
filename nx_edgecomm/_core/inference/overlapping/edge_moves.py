"""The smallest move: one edge takes another label."""

from functools import partial

import numpy as np

from ...base.arrays import Flags, Indices, Record, Records, index_range, unsigned, widen
from ...base.jit import helper, kernel
from ...base.labels import BACKGROUND
from ..logs import ROUNDING, log_count
from .length import GROUP, background_price, group_length, light_saving
from .screening import Visit, is_to_be_made, visit_all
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


def sweep_edges(state: State, n_jobs: int = 1) -> None:
    """Let each edge take the best of the background and the groups that its ends share."""

    def new_visit(state: State) -> Visit:
        return partial(_sweep_edges, state, np.empty(1, GROUP))

    work = np.broadcast_to(float(WORK_PER_ENTRY), state.edges.size)
    visit_all(state, new_visit, index_range(state.edges.size), work, n_jobs)


@kernel
def _sweep_edges(state: State, copy: Records, order: Indices, has_plan: Flags) -> None:
    """Move each edge in `order` to its best label."""
    for place in range(order.size):
        edge_id = unsigned(order[place])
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
        if is_to_be_made(state, has_plan, place):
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
