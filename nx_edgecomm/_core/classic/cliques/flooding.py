"""Percolation over a list of cliques, such as the maximal ones, by breadth-first search.

See Reid, McDaid and Hurley, ASONAM 2012, 274-281. A clique that has been reached is dropped from
the lists of its nodes, so that no later one looks at it again.
"""

from typing import NamedTuple

import numpy as np

from ...base.arrays import Indices, index_range, span, unsigned
from ...base.jit import expect_work, helper, kernel
from ...base.labels import compact, count_labels, group_by, label_parts, split_by

_UNREACHED = -1
_WORK_PER_CALL = 2**22
_USUAL_VISITS = 20  # of each member


class _Flood(NamedTuple):
    bounds: Indices  # clique c has members[bounds[c]:bounds[c + 1]], the rarest first
    members: Indices
    starts: Indices  # node u is in cliques[starts[u]:stops[u]], and in some that were reached
    stops: Indices
    cliques: Indices
    labels: Indices  # by clique, or _UNREACHED
    queue: Indices  # the cliques that have been reached
    member_of: Indices  # by node: the last clique from the queue that it is in
    compared_with: Indices  # by clique: the last clique from the queue that it was compared with
    counts: Indices  # of the cliques that are done, that are reached, and that were tried as seeds


def percolate_cliques(sizes: Indices, members: Indices, k: int) -> tuple[Indices, Indices]:
    """Return (bounds, members) of the communities. The cliques' members follow each other."""
    expect_work(_USUAL_VISITS * members.size)
    clique_of = np.repeat(index_range(sizes.size), sizes)
    node_bounds, places = group_by(members, count_labels(members))
    flood = _Flood(
        bounds=np.append(np.int32(0), np.cumsum(sizes, dtype=np.int32)),
        members=members[np.lexsort((np.diff(node_bounds)[members], clique_of))],
        starts=node_bounds[:-1],
        stops=node_bounds[1:].copy(),
        cliques=clique_of[places],
        labels=np.full(sizes.size, _UNREACHED, np.int32),
        queue=np.empty(sizes.size, np.int32),
        member_of=np.full(node_bounds.size, -1, np.int32),
        compared_with=np.full(sizes.size, -1, np.int32),
        counts=np.zeros(3, np.int32),
    )
    while flood.counts[0] < sizes.size:
        _flood(flood, k)

    labels = flood.labels[clique_of]
    memberships = split_by(labels, members)  # numbered label after label
    communities = compact(label_parts(memberships, labels))
    return group_by(communities, count_labels(communities))[0], label_parts(memberships, members)


@kernel
def _flood(flood: _Flood, k: int) -> None:
    """Go on with the search until it is done, or it is time to see Ctrl-C."""
    n_done, n_reached, seed = flood.counts
    work = 0
    while n_done < flood.queue.size and work < _WORK_PER_CALL:
        if n_done == n_reached:  # a new community
            while flood.labels[seed] != _UNREACHED:
                seed += 1
            flood.labels[seed] = seed
            flood.queue[n_reached] = seed
            n_reached += 1
        clique = flood.queue[n_done]
        n_done += 1
        members = flood.members[flood.bounds[clique] : flood.bounds[clique + 1]]
        for node in members:
            flood.member_of[node] = clique

        # A clique that shares k - 1 members has one beside the k - 2 that are most common.
        for node in members[: max(members.size - (k - 2), 0)]:
            work += 1 + k * int(flood.stops[node] - flood.starts[node])
            n_reached = _reach_through(flood, clique, node, k, n_reached)
    flood.counts[0] = n_done
    flood.counts[1] = n_reached
    flood.counts[2] = seed


@helper
def _reach_through(flood: _Flood, clique: int, node: int, k: int, n_reached: int) -> int:
    """Reach the adjacent cliques that hold this node, and return how many are reached by now."""
    stop = flood.starts[node]
    for other in flood.cliques[flood.starts[node] : flood.stops[node]]:
        if flood.labels[other] != _UNREACHED:
            continue
        if flood.compared_with[other] != clique and _count_shared(flood, clique, other) >= k - 1:
            flood.labels[other] = flood.labels[clique]
            flood.queue[n_reached] = other
            n_reached += 1
        else:
            flood.compared_with[other] = clique
            flood.cliques[stop] = other
            stop += 1
    flood.stops[node] = stop
    return n_reached


@helper
def _count_shared(flood: _Flood, clique: int, other: int) -> int:
    """Return how many members another clique shares with the one whose members are marked."""
    count = 0
    for entry in span(flood.bounds, other):
        count += flood.member_of[unsigned(flood.members[entry])] == clique
    return count
