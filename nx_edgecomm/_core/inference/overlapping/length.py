"""The description length of a labelled graph, in nats, term by term.

    L = background_length + (the name costs of both ends of each background edge)
        + (the sum of group_length over the groups) - ln K!

The K groups could be listed in any order, which is what the last term takes off.
"""

import math

import numpy as np

from ...base.arrays import Record
from ...base.jit import helper, large_helper
from ..logs import log_choose, log_count, log_factorial, score_saving

# The sums from which a group's length follows. A move is priced on a copy of them.
GROUP = np.dtype(
    [
        ("n_nodes", np.int64),
        ("n_second", np.int64),  # of those, the ones on the second side of a two-mode graph
        ("n_edges", np.int64),
        ("volume", np.int64),  # the sum of its members' degrees in the whole subgraph
        ("second_volume", np.int64),  # of that, the part on the second side
        ("names", np.float64),  # the sum of its members' name costs
        ("end_names", np.float64),  # the sum of the name costs of its edges' ends
        ("log_degrees", np.float64),  # the sum of ln d! over the inner degrees d
        ("score", np.float64),  # the sum of its edges' normal scores
        ("length", np.float64),  # group_length(), as last worked out
        ("subgraph", np.int32),
        ("is_stale", np.bool_),  # it has changed since its length was worked out
    ],
    align=True,
)

SUBGRAPH = np.dtype(
    [
        ("n_ends", np.int64),  # the edge ends on one side: 2m, or m in a two-mode graph
        ("n_unlinked", np.int64),  # the pairs of nodes without an edge
        ("log_pairs", np.float64),  # ln of the ordered pairs: ln 2N, or ln N in a two-mode graph
        ("is_weighted", np.bool_),
        ("plain_length", np.float64),  # L without any group
        ("n_groups", np.int64),  # that have edges
        ("n_background", np.int64),
        ("score", np.float64),  # of the background
        ("summed", np.float64),  # the background's name costs, and the groups' lengths
    ],
    align=True,
)


@helper
def subgraph_length(subgraph: Record) -> float:
    """Return L."""
    background = background_length(subgraph, subgraph["n_background"], subgraph["score"])
    return subgraph["summed"] + background - log_factorial(subgraph["n_groups"])


@helper
def background_length(subgraph: Record, n_edges: int, score: float) -> float:
    """Return what it takes to describe such a background, less the name costs of its edges' ends.

    Its edges are chosen among the pairs that no group has linked. That choice takes all nodes as
    alike, so log_pairs for each edge is taken off, and the name costs stand in for it.
    """
    which_pairs = log_choose(subgraph["n_unlinked"] + n_edges, n_edges)
    alike = n_edges * subgraph["log_pairs"]
    return which_pairs - alike - light_saving(score, n_edges)


@helper
def background_price(subgraph: Record, n_edges: int) -> float:
    """Return what the last of so many edges adds to background_length(), apart from its score."""
    return math.log((subgraph["n_unlinked"] + n_edges) / n_edges) - subgraph["log_pairs"]


@helper
def light_saving(score: float, n_edges: int) -> float:
    """Return what a background saves by being lighter than the groups."""
    return score_saving(score, n_edges) if score < 0 else 0.0


@large_helper
def group_length(group: Record, subgraph: Record) -> float:
    """Return what it takes to name a group's members and to describe its edges."""
    if group["n_edges"] == 0:
        return 0.0
    edges = edges_length(
        group["n_nodes"], group["n_second"], group["n_edges"], group["score"], subgraph
    )
    return group["names"] + edges - _degree_correction(group, subgraph)


@helper
def edges_length(
    n_nodes: int, n_second: int, n_edges: int, score: float, subgraph: Record
) -> float:
    """Return what it takes to describe the edges among named members, taken as alike."""
    n_pairs = count_pairs(n_nodes, n_second)
    sizes = math.log(4.0 * n_pairs * (n_pairs - n_nodes + 2))  # how many nodes and edges
    length = sizes - member_orders(n_nodes, n_second) + log_choose(n_pairs, n_edges)
    if subgraph["is_weighted"]:
        length += 0.5 * log_count(n_edges + 1)  # its mean score
        length -= score_saving(max(score, 0.0), n_edges)
    return length


@helper
def count_pairs(n_nodes: int, n_second: int) -> int:
    """Return how many pairs of a group's members could be linked."""
    if n_second:
        return (n_nodes - n_second) * n_second
    return n_nodes * (n_nodes - 1) // 2


@helper
def member_orders(n_nodes: int, n_second: int) -> float:
    """Return ln of the number of orders in which a group's members could be named."""
    return log_factorial(n_nodes - n_second) + log_factorial(n_second)


@helper
def facing_volume(group: Record, is_second: bool) -> int:
    """Return the volume of those members to which a node of this side could be linked."""
    if group["n_second"] and not is_second:
        return group["second_volume"]
    return group["volume"] - group["second_volume"]


@helper
def _degree_correction(group: Record, subgraph: Record) -> float:
    """Return what a group saves by not taking its members as alike, in the better of two ways.

    It may state the inner degrees, or draw the edges' ends by their degree in the whole subgraph.
    """
    n_second = group["n_second"]
    n_ends = group["n_edges"] if n_second else 2 * group["n_edges"]  # on one side
    volume = group["volume"] - group["second_volume"]
    alike, stated, drawn = _side_lengths(group["n_nodes"] - n_second, n_ends, volume, subgraph)
    if n_second:
        second = _side_lengths(n_second, n_ends, group["second_volume"], subgraph)
        alike += second[0]
        stated += second[1]
        drawn += second[2]
    stated -= group["log_degrees"]
    drawn += group["end_names"]
    correction = max(alike - min(stated, drawn), 0.0)
    if n_second:  # or a star, whose pairs are all linked, would be paid for its even degrees
        correction *= 1.0 - group["n_edges"] / count_pairs(group["n_nodes"], n_second)
    return correction


@helper
def _side_lengths(
    n_nodes: int, n_ends: int, volume: int, subgraph: Record
) -> tuple[float, float, float]:
    """Return what the ends on one side cost: alike, with stated degrees, and drawn by degree."""
    alike = n_ends * log_count(n_nodes)
    stated = log_choose(n_ends - 1, n_nodes - 1) + log_factorial(n_ends)
    drawn = n_ends * math.log(volume / subgraph["n_ends"]) + log_count(n_ends)
    return alike, stated, drawn
