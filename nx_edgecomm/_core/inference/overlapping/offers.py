"""What the neighbours of one node offer it, and what it would save by accepting.

Each edge of the node is *offered* to every group at its far end. Those are the node's *candidates*.
Nothing here changes the state.
"""

from typing import NamedTuple

import numpy as np

from ...base.arrays import Indices, Record, Records, unsigned, widen
from ...base.jit import helper
from ...base.labels import BACKGROUND
from .length import GROUP, SUBGRAPH, background_length, group_length
from .state import MANY_GROUPS, State, count_end, find_slot, places, slots_of, slots_to_scan

NO_OFFER = -1

_CHOICE = np.dtype(
    [
        ("label", np.int32),  # BACKGROUND while the edge is free
        ("first_offer", np.int32),  # its offers reach to the first of the next edge
    ]
)
_OFFER = np.dtype(
    [
        ("place", np.uint32),  # of the edge, among those of the node
        ("label", np.uint32),
        ("degree", np.int32),  # of the far end in the group, as it is now
        ("next", np.int32),  # the group's next offer, or NO_OFFER
    ]
)
_CANDIDATE = np.dtype(
    [
        ("n_edges", np.int32),  # the free edges that are offered to it
        ("first_offer", np.int32),
        ("n_priced", np.int32),  # n_edges when it was last priced
        ("degree", np.int32),  # of the node in it, as it is now
        ("saving", np.float64),  # as last priced
    ]
)


class Offers(NamedTuple):
    """Scratch space for one node."""

    choices: Records  # of _CHOICE, by the place of an edge
    offers: Records  # of _OFFER
    candidates: Records  # of _CANDIDATE, by label; all zero between two nodes
    labels: Indices  # those of the candidates; the caller keeps their count
    group: Records  # one GROUP, on which an offer is priced
    subgraph: Records  # one SUBGRAPH, with the free edges in its background


def new_offers(state: State) -> Offers:
    """Return empty scratch space for the nodes and labels of this state."""
    most_edges = int(state.nodes["degree"].max(initial=0))
    return Offers(
        choices=np.empty(most_edges + 1, _CHOICE),
        offers=np.empty(min(MANY_GROUPS * most_edges, state.slots.size), _OFFER),
        candidates=np.zeros(state.groups.size, _CANDIDATE),
        labels=np.empty(state.groups.size, np.int32),
        group=np.empty(1, GROUP),
        subgraph=np.empty(1, SUBGRAPH),
    )


@helper
def collect_offers(state: State, offers: Offers, node: Record, may_leave: bool) -> int:
    """List the offers for a node's free edges, and return the number of candidates.

    Background edges are free, and if the node `may_leave` its groups, all are.
    """
    offers.subgraph[0] = state.subgraphs[node["subgraph"]]
    subgraph = offers.subgraph[0]
    count = 0
    n_offers = 0
    for place in range(node["degree"]):
        entry = state.entries[node["start"] + place]
        edge = state.edges[entry["edge"]]
        choice = offers.choices[place]
        choice["first_offer"] = n_offers
        choice["label"] = BACKGROUND if may_leave else edge["label"]
        if choice["label"] != BACKGROUND:
            continue

        neighbor = state.nodes[entry["neighbor"]]
        slots = slots_to_scan(neighbor)
        if edge["label"] != BACKGROUND:
            subgraph["n_background"] += 1
            subgraph["score"] += edge["score"]
            if neighbor["n_groups"] > MANY_GROUPS:  # a hub offers only what the edge has already
                slot = find_slot(state.slots, neighbor, widen(edge["label"]))
                slots = places(slot, 1)

        for slot in slots:
            label = state.slots[slot]["label"]
            candidate = offers.candidates[label]
            if candidate["n_edges"] == 0:
                candidate["first_offer"] = NO_OFFER
                offers.labels[count] = label
                count += 1
            offer = offers.offers[unsigned(n_offers)]
            offer["place"] = place
            offer["label"] = label
            offer["degree"] = state.slots[slot]["degree"]
            offer["next"] = candidate["first_offer"]
            candidate["first_offer"] = n_offers
            candidate["n_edges"] += 1
            n_offers += 1
    offers.choices[node["degree"]]["first_offer"] = n_offers

    for slot in slots_of(node):
        candidate = offers.candidates[state.slots[slot]["label"]]
        if candidate["n_edges"]:
            candidate["degree"] = state.slots[slot]["degree"]
    return count


@helper
def price_offers(state: State, offers: Offers, node: Record, label: int) -> float:
    """Return what it saves if the free edges that are offered to a group go there.

    The saving is against the group without any edge that is offered to it.
    """
    subgraph = offers.subgraph[0]
    candidate = offers.candidates[label]
    offers.group[0] = state.groups[label]
    group = offers.group[0]
    degree = widen(candidate["degree"])

    for sign in (-1, 1):  # the node's present edges leave the group, and then the free ones join
        if sign > 0 and group["n_edges"] < state.groups[label]["n_edges"]:
            group["length"] = group_length(group, subgraph)
        n_edges = 0
        score = 0.0
        names = 0.0
        at = candidate["first_offer"] if sign > 0 or degree else NO_OFFER
        while at != NO_OFFER:
            offer = offers.offers[unsigned(at)]
            at = offer["next"]
            if sign > 0 and offers.choices[offer["place"]]["label"] != BACKGROUND:
                continue
            entry = state.entries[node["start"] + offer["place"]]
            edge = state.edges[entry["edge"]]
            is_new = edge["label"] != label
            if sign > 0 or not is_new:
                neighbor = state.nodes[entry["neighbor"]]
                count_end(group, neighbor, offer["degree"] + is_new, sign)
                count_end(group, node, degree + (sign > 0), sign)
                degree += sign
                n_edges += 1
                score += edge["score"]
                names += node["name_cost"] + neighbor["name_cost"]
        group["n_edges"] += sign * n_edges
        group["score"] += sign * score

    n_background = subgraph["n_background"]
    saving = background_length(subgraph, n_background, subgraph["score"]) + names
    saving -= background_length(subgraph, n_background - n_edges, subgraph["score"] - score)
    return saving + group["length"] - group_length(group, subgraph)


@helper
def accept_offers(state: State, offers: Offers, node: Record, label: int) -> None:
    """Choose a group for the free edges that are offered to it, and withdraw all their offers."""
    subgraph = offers.subgraph[0]
    at = offers.candidates[label]["first_offer"]
    while at != NO_OFFER:
        place = offers.offers[unsigned(at)]["place"]
        at = offers.offers[unsigned(at)]["next"]
        choice = offers.choices[place]
        if choice["label"] == BACKGROUND:
            choice["label"] = label
            subgraph["n_background"] -= 1
            subgraph["score"] -= state.edges[state.entries[node["start"] + place]["edge"]]["score"]
            for other in range(choice["first_offer"], offers.choices[place + 1]["first_offer"]):
                offers.candidates[offers.offers[unsigned(other)]["label"]]["n_edges"] -= 1


@helper
def clear_offers(offers: Offers, count: int) -> None:
    """Forget the candidates, for the next node."""
    for place in range(count):
        candidate = offers.candidates[offers.labels[place]]
        candidate["n_edges"] = 0
        candidate["n_priced"] = 0
        candidate["degree"] = 0
