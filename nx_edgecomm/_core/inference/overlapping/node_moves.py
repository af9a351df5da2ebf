"""A node chooses its groups again."""

from functools import partial

import numpy as np

from ...base.arrays import Flags, Indices, Record, unsigned, widen
from ...base.jit import helper, kernel, large_helper
from ...base.labels import BACKGROUND
from ...louvain.multilevel import visiting_order
from ..logs import ROUNDING
from .length import subgraph_length
from .offers import Offers, accept_offers, clear_offers, collect_offers, new_offers, price_offers
from .screening import Visit, is_to_be_made, visit_all
from .state import (
    MANY_GROUPS,
    WORK_PER_ENTRY,
    State,
    keep_if_shorter,
    look_around,
    plan,
)


def sweep_nodes(state: State, rng: np.random.Generator, n_jobs: int = 1) -> None:
    """Let each node that is awake leave its groups and join the best ones, in random order."""
    awake = np.flatnonzero(state.nodes["is_awake"]).astype(np.int32)
    _visit(state, awake[visiting_order(awake.size, rng)], MANY_GROUPS, n_jobs)


def add_memberships(state: State, nodes: Indices, n_jobs: int = 1) -> None:
    """Let these nodes join further groups where that shortens the description."""
    _visit(state, nodes, 0, n_jobs)


def _visit(state: State, order: Indices, most_left: int, n_jobs: int) -> None:
    def new_visit(state: State) -> Visit:
        return partial(_sweep_nodes, state, new_offers(state), most_left)

    work = WORK_PER_ENTRY * state.nodes["degree"][order].astype(float)
    visit_all(state, new_visit, order, work, n_jobs)


@kernel
def _sweep_nodes(
    state: State, offers: Offers, most_left: int, order: Indices, has_plan: Flags
) -> None:
    """Let each node in `order` choose groups, and keep them if that shortens the description."""
    for place in range(order.size):
        node = state.nodes[order[place]]
        if not _is_interior(state, node):
            look_around(state, node)
            plan_groups(state, offers, node, most_left)
        if is_to_be_made(state, has_plan, place):
            subgraph = state.subgraphs[node["subgraph"]]
            keep_if_shorter(state, subgraph, subgraph_length(subgraph))
        node["is_awake"] = False


@helper
def _is_interior(state: State, node: Record) -> bool:
    """Return whether a node has several edges, all in one group. It would hardly ever leave."""
    if node["degree"] < 3 or node["n_groups"] != 1:
        return False
    return state.slots[node["start"]]["degree"] == node["degree"]


@large_helper
def plan_groups(state: State, offers: Offers, node: Record, most_left: int) -> None:
    """Plan that a node's free edges join the group that saves most, again while one does.

    A node in at most `most_left` groups leaves them first, which frees all its edges.
    """
    count = collect_offers(state, offers, node, node["n_groups"] <= most_left)
    n_left = count
    n_joined = 0
    least = 1
    while True:
        n_left, most_edges = _drop_candidates(offers, n_left, least)
        if not n_left:
            break
        best = BACKGROUND
        best_saving = ROUNDING
        for place in range(n_left):
            label = unsigned(offers.labels[place])
            candidate = offers.candidates[label]
            if 2 * candidate["n_edges"] < most_edges:  # it may lose its edges before its turn
                continue
            if candidate["n_priced"] != candidate["n_edges"]:
                candidate["n_priced"] = candidate["n_edges"]
                candidate["saving"] = price_offers(state, offers, node, label)
            if candidate["saving"] > best_saving:
                best = label
                best_saving = candidate["saving"]
                if n_joined >= MANY_GROUPS:  # a hub takes them as they come, in linear time
                    accept_offers(state, offers, node, best)
                    best = BACKGROUND
                    best_saving = ROUNDING
        if best != BACKGROUND:
            if offers.candidates[best]["n_edges"] > 1:
                least = 2  # beside a firm membership, one of a single edge would be trimmed
            accept_offers(state, offers, node, best)
            n_joined += 1
    clear_offers(offers, count)

    for place in range(node["degree"]):
        edge = widen(state.entries[node["start"] + place]["edge"])
        label = widen(offers.choices[place]["label"])
        if label != state.edges[edge]["label"]:
            plan(state, edge, label)


@helper
def _drop_candidates(offers: Offers, count: int, least: int) -> tuple[int, int]:
    """Move those candidates to the front that may still pay. Count them, and the most edges of one.

    A group that the node is not in needs at least `least` edges.
    """
    n_left = 0
    most_edges = 0
    for place in range(count):
        label = unsigned(offers.labels[place])
        candidate = offers.candidates[label]
        has_failed = candidate["n_priced"] > 0 and candidate["saving"] <= ROUNDING
        if candidate["n_edges"] >= (1 if candidate["degree"] else least) and not has_failed:
            offers.labels[place] = offers.labels[n_left]
            offers.labels[n_left] = label
            n_left += 1
            if candidate["n_edges"] > most_edges:
                most_edges = candidate["n_edges"]
    return n_left, most_edges
