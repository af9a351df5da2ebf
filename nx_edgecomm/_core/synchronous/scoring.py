"""The exact quality of edge labels and their connected pieces, in a few bytes an edge.

The edges are read community by community, so one record for each node serves all of them in turn.
"""

from typing import NamedTuple

import numpy as np

from ..base.adjacency import weight_of
from ..base.arrays import (
    Edges,
    Floats,
    Indices,
    Records,
    index_range,
    row_chunks,
    sum_by,
    unsigned,
)
from ..base.components import flatten, join
from ..base.jit import helper, kernel, prefetch
from ..base.labels import compact, count_labels, group_by
from ..base.threads import PerWorker, map_parts

_VISIT = np.dtype(
    [
        ("place", np.int32),  # of the latest edge here, among `members`; -1 before the first
        ("weight", np.float64),  # of that edge's community here, so far
        ("inverse_strength", np.float64),
    ],
    align=True,
)


class Scored(NamedTuple):
    """Edge labels, with their edge modularity."""

    labels: Indices
    quality: float


def score(
    edges: Edges, labels: Indices, resolution: float, n_jobs: int, *, connected: bool
) -> Scored:
    """Score labels under kind E. With `connected`, first split each community into its pieces.

    An edge that weighs nothing must be alone.
    """
    weights = np.empty(0) if edges.weights is None else edges.scaled_weights()
    strength = edges.strengths()
    bounds, members = group_by(labels, count_labels(labels))
    parent = index_range(edges.size)  # by place among `members`
    visits = PerWorker(lambda: _new_visits(strength))

    def walk(worker: int, part: tuple[int, int]) -> float:
        own_bounds = bounds[part[0] : part[1] + 1]
        ends = edges.sources, edges.targets
        return _walk(*ends, weights, own_bounds, members, visits[worker], parent)

    inside = sum(map_parts(walk, row_chunks(bounds, cost=4), n_jobs))
    if connected:  # which leaves the links inside as they are
        flatten(parent)
        labels = np.empty_like(labels)
        labels[members] = compact(parent)
    total = strength.sum()
    volumes = 2 * sum_by(labels, weights if weights.size else None, count_labels(labels))
    return Scored(labels, float(inside / total - resolution * np.sum((volumes / total) ** 2)))


def _new_visits(strength: Floats) -> Records:
    """Return the records of nodes that no edge has visited yet."""
    visits = np.zeros(strength.size, _VISIT)
    visits["place"] = -1
    np.divide(1.0, strength, out=visits["inverse_strength"], where=strength > 0)
    return visits


@kernel
def _walk(
    sources: Indices,
    targets: Indices,
    weights: Floats,
    bounds: Indices,
    members: Indices,
    visits: Records,
    parent: Indices,
) -> float:
    """Join the edges of these communities that share a node, and return the links inside them.

    Those are the sum of (the weight of a community at a node)^2 / (the node's strength).
    """
    last = members.size - 1
    inside = 0.0
    for community in range(bounds.size - 1):
        first = unsigned(bounds[community])
        for place in range(first, bounds[community + 1]):
            for ends in (sources, targets):
                prefetch(ends, members[min(place + 24, last)])
                prefetch(visits, ends[members[min(place + 12, last)]])

            edge = unsigned(members[place])
            weight = weight_of(weights, edge)
            for node in (unsigned(sources[edge]), unsigned(targets[edge])):
                inside += _visit(visits[node], first, place, weight, parent)
    return inside


@helper
def _visit(visit: Records, first: int, place: int, weight: float, parent: Indices) -> float:
    """Add an edge at a node, and return the links that it adds. Its community starts at `first`."""
    before = 0.0
    if first <= visit["place"] <= place:
        before = float(visit["weight"])
        earlier = unsigned(visit["place"])
        if parent[place] != parent[earlier]:
            join(parent, place, earlier)
    visit["place"] = place
    visit["weight"] = before + weight
    return weight * visit["inverse_strength"] * (2.0 * before + weight)
