"""Labels for the edges of weight 0, which no search places because they pull on nothing.

Each follows one other edge, whatever the labels are. So nested partitions stay nested, and
connected communities stay connected.
"""

import numpy as np

from .arrays import Edges, Indices, index_range, lighter_and_heavier
from .components import pair_components
from .labels import ranks_by_value


def place_weightless(edges: Edges, labels: Indices) -> Indices:
    """Return the labels, with each edge of weight 0 in a community of one of its ends."""
    if edges.weights is None or edges.scaled_weights().all():
        return labels
    return labels[edges_to_follow(edges)]


def edges_to_follow(edges: Edges) -> Indices:
    """Return for each edge of weight 0 the heaviest edge at its lighter end; for others, itself."""
    weights = edges.scaled_weights()
    followed = index_range(edges.size)
    weightless = followed[weights == 0]
    ends = np.append(edges.sources, edges.targets)
    is_heaviest = ranks_by_value(ends, np.tile(weights, 2)) == 0
    heaviest = np.empty(edges.n_nodes, np.int32)
    heaviest[ends[is_heaviest]] = np.tile(followed, 2)[is_heaviest]

    # An end without any weight has no such edge, so it counts as the heavier.
    strength = edges.strengths()
    strength[strength == 0] = np.inf
    placed = edges.select(weightless)
    near, far = lighter_and_heavier(placed.sources, placed.targets, strength)
    followed[weightless] = heaviest[near]

    # Edges between two such ends go by component: with an edge that leaves it, or by themselves.
    is_adrift = strength[near] == np.inf
    component = pair_components(edges.n_nodes, near[is_adrift], far[is_adrift])
    of_component = np.empty(edges.n_nodes, np.int32)
    of_component[component[far[is_adrift]][::-1]] = weightless[is_adrift][::-1]  # the first wins
    of_component[component[far[~is_adrift]]] = heaviest[near[~is_adrift]]
    followed[weightless[is_adrift]] = of_component[component[far[is_adrift]]]
    return followed
