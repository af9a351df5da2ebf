"""Edge betweenness by Brandes' algorithm (Social Networks 30, 136-145, 2008).

From each source, a search counts the shortest paths to every node. Then, from the farthest node
back, each hands its *dependency*, the paths that go on through it, to the edges that lead to it.
"""

from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats, Indices, Record, Records, chunks, index_range, sum_by, unsigned
from ..base.jit import expect_work, helper, kernel
from ..base.rows import Rows
from .heap import Heap, new_heap, pop, put

_ARC = np.dtype([("node", np.uint32), ("edge", np.uint32)])
_NODE = np.dtype(
    [
        ("start", np.uint32),  # its arcs reach from start to stop
        ("stop", np.uint32),
        ("first_step", np.uint32),  # likewise the last steps of its shortest paths
        ("next_step", np.uint32),
        ("distance", np.float64),  # infinite until the search gets there
        ("n_paths", np.float64),
        ("dependency", np.float64),
    ]
)


class Network(NamedTuple):
    """A graph from which edges can be removed, with scratch space for a search."""

    nodes: Records  # of _NODE
    arcs: Records  # of _ARC, with the node that each leads to
    lengths: Floats  # by edge; empty if all are 1
    steps: Records  # of _ARC, with the node that each comes from
    order: Indices  # the nodes that the search has settled, the nearest first


def new_network(rows: Rows, edge_of_entry: Indices, lengths: Floats | None) -> Network:
    """Return the network with these arcs. The two arcs of an undirected edge share its number."""
    nodes = np.zeros(rows.size, _NODE)
    nodes["start"] = rows.indptr[:-1]
    nodes["stop"] = rows.indptr[1:]
    in_degrees = sum_by(rows.indices, None, rows.size)
    nodes["first_step"] = np.cumsum(in_degrees) - in_degrees
    nodes["distance"] = np.inf

    arcs = np.empty(rows.indices.size, _ARC)
    arcs["node"] = rows.indices
    arcs["edge"] = edge_of_entry
    lengths = np.empty(0) if lengths is None else lengths
    return Network(nodes, arcs, lengths, np.empty_like(arcs), index_range(rows.size))


def add_betweenness(
    network: Network, sources: Indices, targets: Floats, factor: float, scores: Floats
) -> None:
    """Add to each edge's score `factor` times its share of the paths from sources to targets.

    `targets` is by node: 1 for a target, and else 0.
    """
    work = sources.size * network.arcs.size
    expect_work(work)
    heap = new_heap(network.nodes.size) if network.lengths.size else None
    for start, stop in chunks(sources.size, work // 8):
        if heap is None:
            add_by_hops(network, sources[start:stop], targets, factor, scores)
        else:
            add_by_lengths(network, heap, sources[start:stop], targets, factor, scores)


@kernel
def add_by_hops(
    network: Network, sources: Indices, targets: Floats, factor: float, scores: Floats
) -> None:
    """Do as add_betweenness() where all edges have one length."""
    for source in sources:
        n_settled = breadth_first(network, source)
        _hand_back(network, n_settled, targets, factor, scores)


@kernel
def add_by_lengths(
    network: Network, heap: Heap, sources: Indices, targets: Floats, factor: float, scores: Floats
) -> None:
    """Do as add_betweenness() where edges have positive lengths."""
    for source in sources:
        n_settled = _dijkstra(network, heap, source)
        _hand_back(network, n_settled, targets, factor, scores)


@helper
def breadth_first(network: Network, source: int) -> int:
    """Count the shortest paths from a source, and return the number of nodes that they reach."""
    _reach(network.nodes[source], 0.0, 1.0)
    network.order[0] = source
    n_reached = 1
    place = 0
    while place < n_reached:
        node_id = unsigned(network.order[unsigned(place)])
        node = network.nodes[node_id]
        further = node["distance"] + 1.0
        n_paths = node["n_paths"]
        for entry in _arcs_of(node):
            arc = network.arcs[entry]
            neighbor = network.nodes[arc["node"]]
            if neighbor["distance"] >= further:
                if neighbor["distance"] > further:
                    _reach(neighbor, further, 0.0)
                    network.order[unsigned(n_reached)] = arc["node"]
                    n_reached += 1
                neighbor["n_paths"] += n_paths
                _add_step(network, neighbor, node_id, arc["edge"])
        place += 1
    return n_reached


@helper
def _dijkstra(network: Network, heap: Heap, source: int) -> int:
    """Do as breadth_first(), by lengths. Of equally near nodes, the first to be so comes first."""
    _reach(network.nodes[source], 0.0, 1.0)
    put(heap, source, 0.0, 0)
    n_updates = 0
    n_settled = 0
    while heap.size[0]:
        node_id = pop(heap)
        node = network.nodes[node_id]
        if n_settled:  # NetworkX adds the paths of the first step last, which shows beyond 2^53
            node["n_paths"] += network.nodes[network.steps[node["first_step"]]["node"]]["n_paths"]
        network.order[n_settled] = node_id
        n_settled += 1

        for entry in _arcs_of(node):
            arc = network.arcs[entry]
            neighbor = network.nodes[arc["node"]]
            distance = node["distance"] + network.lengths[arc["edge"]]
            if distance < neighbor["distance"]:
                _reach(neighbor, distance, 0.0)
                n_updates += 1
                put(heap, arc["node"], distance, n_updates)
                _add_step(network, neighbor, node_id, arc["edge"])
            elif distance == neighbor["distance"]:
                neighbor["n_paths"] += node["n_paths"]
                _add_step(network, neighbor, node_id, arc["edge"])
    return n_settled


@helper
def _hand_back(
    network: Network, n_settled: int, targets: Floats, factor: float, scores: Floats
) -> None:
    """Score the edges of a finished search, and forget its distances."""
    for place in range(n_settled - 1, -1, -1):
        node_id = unsigned(network.order[place])
        node = network.nodes[node_id]
        node["distance"] = np.inf
        per_path = (targets[node_id] + node["dependency"]) / node["n_paths"]
        if per_path == 0.0:
            continue
        for entry in range(np.uint64(node["first_step"]), np.uint64(node["next_step"])):
            step = network.steps[entry]
            nearer = network.nodes[step["node"]]
            share = nearer["n_paths"] * per_path
            scores[step["edge"]] += factor * share
            nearer["dependency"] += share


@helper
def _reach(node: Record, distance: float, n_paths: float) -> None:
    """Give a node a shorter distance, for which it knows no last step yet."""
    node["distance"] = distance
    node["n_paths"] = n_paths
    node["dependency"] = 0.0
    node["next_step"] = node["first_step"]


@helper
def _add_step(network: Network, node: Record, nearer: int, edge: int) -> None:
    """Note that shortest paths reach a node over an edge."""
    step = network.steps[node["next_step"]]
    step["node"] = nearer
    step["edge"] = edge
    node["next_step"] += 1


@helper
def _arcs_of(node: Record) -> range:
    """Return the places of a node's arcs."""
    return range(np.uint64(node["start"]), np.uint64(node["stop"]))
