"""The large moves: two groups merge, or a group dissolves."""

from functools import partial

from ...base.arrays import Flags, Indices, widen
from ...base.jit import helper, kernel
from ...base.labels import BACKGROUND
from ...base.tally import Tally, new_tally, take_score, vote
from .group_passes import Lists, for_each_group, list_members, plan_group
from .length import subgraph_length
from .node_moves import plan_groups
from .offers import Offers, new_offers
from .state import (
    State,
    degree_in,
    entries_of,
    follow_log,
    group_savings,
    keep_if_shorter,
    plan,
    slots_to_scan,
)

# Ties to a partner, for each edge of the group. Merges with fewer saved nothing on 13 graphs.
_FEWEST_TIES = 0.5
_WEAK = 2.0  # nats for each member. Groups that save more are hardly ever dissolved.


def merge_groups(state: State) -> None:
    """Try each group as a part of the group that it is closest to."""
    for_each_group(state, partial(_merge, state, new_tally(state.groups.size)))


def dissolve_weak_groups(state: State) -> None:
    """Try to do without each group that saves little for its size."""
    saved = group_savings(state)
    dissolve_groups(state, saved < _WEAK * state.groups["n_nodes"][: saved.size])


def dissolve_groups(state: State, chosen: Flags | None = None) -> None:
    """Try to do without each chosen group: its members join others."""
    for_each_group(state, partial(_dissolve, state, new_offers(state)), chosen)


@kernel
def _merge(state: State, tally: Tally, lists: Lists, order: Indices) -> None:
    """Give each group in `order` to its partner, with the background edges between the two."""
    for label in order:
        members = lists.members[: list_members(state, lists, label)]
        partner = _closest_group(state, tally, members, widen(label))
        if partner == BACKGROUND:
            continue
        subgraph = state.subgraphs[state.groups[label]["subgraph"]]
        before = subgraph_length(subgraph)
        plan_group(state, lists, label, partner)
        follow_log(state)
        for member in members:
            for entry in entries_of(state.nodes[member]):
                edge = state.entries[entry]["edge"]
                neighbor = state.nodes[state.entries[entry]["neighbor"]]
                if state.edges[edge]["label"] == BACKGROUND and degree_in(state, neighbor, partner):
                    plan(state, widen(edge), partner)
            follow_log(state)
        keep_if_shorter(state, subgraph, before)


@helper
def _closest_group(state: State, tally: Tally, members: Indices, own: int) -> int:
    """Return the group in which the members have most neighbours for its size, if there is one."""
    count = 0
    for member in members:
        node = state.nodes[member]
        n_inner = degree_in(state, node, own)
        n_background = node["degree"]
        for slot in slots_to_scan(node):
            held = state.slots[slot]
            count = vote(tally, count, held["label"], float(held["degree"] + n_inner))
            n_background -= held["degree"]
        if not n_background:
            continue
        for entry in entries_of(node):
            if state.edges[state.entries[entry]["edge"]]["label"] == BACKGROUND:
                for slot in slots_to_scan(state.nodes[state.entries[entry]["neighbor"]]):
                    count = vote(tally, count, state.slots[slot]["label"], 1.0)

    best = BACKGROUND
    best_score = 0.0
    fewest_ties = _FEWEST_TIES * state.groups[own]["n_edges"]
    for label in tally.candidates[:count]:
        n_ties = take_score(tally, label)
        score = n_ties / (state.groups[label]["n_nodes"] + members.size)
        if label != own and score > best_score and n_ties > fewest_ties:
            best = label
            best_score = score
    return best


@kernel
def _dissolve(state: State, offers: Offers, lists: Lists, order: Indices) -> None:
    """Send each group in `order` to the background, and let its members join other groups."""
    for label in order:
        members = lists.members[: list_members(state, lists, label)]
        if not members.size:
            continue
        subgraph = state.subgraphs[state.groups[label]["subgraph"]]
        before = subgraph_length(subgraph)
        plan_group(state, lists, label, widen(BACKGROUND))
        for member in members:
            follow_log(state)
            plan_groups(state, offers, state.nodes[member], widen(0))
        keep_if_shorter(state, subgraph, before)
