"""How an edge chooses its label from the summaries of its ends.

For kind E, a community c is worth to an edge uv of weight w

    w * (the share of c at u + the share of c at v - cost[c])

with cost[c] = 2 * resolution * (the volume of c) / total, all without the edge itself.

A *candidate* is that value and the label in one integer, so max() finds the best and breaks ties,
without a branch. One end is *opened*: its shares are spread over an array by label, once for all
its edges. The other end's summary is then read in a single pass.
"""

from typing import NamedTuple

import numpy as np

from ..base.arrays import Indices, Records, Singles, unsigned, widen
from ..base.jit import helper
from .summaries import WHOLE, WIDTH

HIGHEST_COST = 16 * WHOLE  # far above any sum of shares, yet a candidate still fits into 64 bits
_NO_CANDIDATE = -(2**63)
_LABEL_BITS = 32
_ROUNDING = 16  # of shares; a move must gain more


class View(NamedTuple):
    """What an edge knows of the graph in a round."""

    summaries: Records  # nodes x WIDTH
    unit_share: Singles  # by node: the share that a weight of 1 has there
    cost: Indices  # by label, as a share
    cost_per_weight: float  # what an edge of weight 1 adds to the cost of its community


@helper
def open_node(view: View, node: int, shares: Indices) -> tuple[int, int]:
    """Spread a node's shares by label. Return the two best candidates of this node alone."""
    best = _NO_CANDIDATE
    second = _NO_CANDIDATE
    for place in range(WIDTH):
        item = view.summaries[node, place]
        if not item["share"]:  # nor have those after it
            break
        label = unsigned(item["label"])
        shares[label] = item["share"]
        candidate = _candidate(view, label, widen(item["share"]))
        second = max(second, min(best, candidate))
        best = max(best, candidate)
    return best, second


@helper
def close_node(view: View, node: int, shares: Indices) -> None:
    """Clear what open_node() has spread."""
    for place in range(WIDTH):
        shares[view.summaries[node, place]["label"]] = 0


@helper
def best_candidate(
    view: View, shares: Indices, best_two: tuple[int, int], neighbor: int, own: int
) -> tuple[int, int]:
    """Return an edge's best candidate other than `own`, and own's share at the neighbour.

    The edge runs from the open node, whose best candidates are `best_two`, to the neighbour.
    """
    best = _best_other(best_two, own)
    own_share = 0
    for place in range(WIDTH):
        label = unsigned(view.summaries[neighbor, place]["label"])
        share = widen(view.summaries[neighbor, place]["share"])
        candidate = _candidate(view, label, share + shares[label])
        own_share += share * (label == own)
        best = max(best, candidate if (label != own) & (share > 0) else _NO_CANDIDATE)
    return best, own_share


@helper
def reconsider(
    view: View,
    shares: Indices,
    best_two: tuple[int, int],
    node: int,
    neighbor: int,
    weight: float,
    own: int,
) -> int:
    """Return the best label for an edge at the open node, which now has the label `own`."""
    at_each_end = 2.0 * weight if node == neighbor else weight
    own_part = _share(view, neighbor, at_each_end)  # the edge's own share at the neighbour
    # What a move must beat: the value of staying, so far without the neighbour.
    stay = _ROUNDING + int(view.cost_per_weight * weight) - widen(view.cost[own])
    stay += max(shares[own] - _share(view, node, at_each_end), 0)

    # The neighbour's two heaviest labels bound both values, which settles nine edges in ten.
    leads = view.summaries[neighbor, 0]["label"] == own
    least_to_stay = stay + leads * max(view.summaries[neighbor, 0]["share"] - own_part, 0)
    most_to_move = max(_best_other(best_two, own) >> _LABEL_BITS, 0)
    most_to_move += view.summaries[neighbor, widen(leads)]["share"]  # its heaviest but `own`
    if most_to_move <= least_to_stay:
        return own

    candidate, at_neighbor = best_candidate(view, shares, best_two, neighbor, own)
    stay += max(at_neighbor - own_part, 0)
    return label_of(candidate) if candidate >> _LABEL_BITS > stay else own


@helper
def clearly_leads(view: View, u: int, v: int) -> bool:
    """Return whether the heaviest label at v is surely the best for an edge from u to v."""
    label = unsigned(view.summaries[v, 0]["label"])
    leads_at_u = widen(view.summaries[u, 0]["label"] == label)
    least = widen(view.summaries[v, 0]["share"]) + leads_at_u * view.summaries[u, 0]["share"]
    most_of_others = widen(view.summaries[v, 1]["share"]) + view.summaries[u, leads_at_u]["share"]
    return least - view.cost[label] > most_of_others


@helper
def _best_other(best_two: tuple[int, int], own: int) -> int:
    """Return the open node's best candidate other than `own`."""
    return best_two[1] if label_of(best_two[0]) == own else best_two[0]


@helper
def label_of(candidate: int) -> int:
    """Return a candidate's label."""
    return candidate & (2**_LABEL_BITS - 1)


@helper
def _candidate(view: View, label: int, share: int) -> int:
    """Return the candidate for a label that has this share at both ends together."""
    value = share - widen(view.cost[label])
    return value * 2**_LABEL_BITS + label


@helper
def _share(view: View, node: int, weight: float) -> int:
    """Return the share that this weight has at a node."""
    return widen(weight * np.float64(view.unit_share[node]))
