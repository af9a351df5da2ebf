"""Edge labels with their running description length, and the log through which they change.

A move is *planned*, by adding its changes to the log. Then it is made, and undone again unless the
length fell. A small move is first priced on a copy of a group's sums.
"""

from typing import NamedTuple

import numpy as np

from ...base.arrays import Floats, Indices, Record, Records, chunks, sum_by, unsigned, widen
from ...base.jit import helper, hint, kernel, large_helper, prefetch
from ...base.labels import BACKGROUND, count_labels, group_by
from ..logs import ROUNDING, log_count
from ..simple_graph import SimpleGraph
from .length import GROUP, SUBGRAPH, group_length, subgraph_length

MANY_GROUPS = 32  # a node in more groups than this is never scanned, which keeps hubs cheap
WORK_PER_ENTRY = 16  # of a move, beside that of a plain pass over the graph

# Fields that are only used as an index have no sign: see unsigned().
_NODE = np.dtype(
    [
        ("start", np.uint32),  # its first entry, and its first slot
        ("degree", np.int32),
        ("n_groups", np.int32),  # the slots in use
        ("subgraph", np.uint32),
        ("name_cost", np.float64),  # ln(n_ends / degree), the nats that it takes to name it
        ("is_second", np.bool_),
        ("is_awake", np.bool_),  # its edges have changed since it was last swept
    ],
    align=True,
)
_EDGE = np.dtype(
    [("source", np.uint32), ("target", np.uint32), ("label", np.int32), ("score", np.float64)],
)
_SLOT = np.dtype([("label", np.uint32), ("degree", np.int32)])  # a node's edges in one group
_CHANGE = np.dtype([("edge", np.uint32), ("label", np.int32)])  # once made: the former label
_COUNTS = np.dtype(
    [
        ("next_label", np.int64),  # no label from here on is in use
        ("n_logged", np.int64),
        ("n_made", np.int64),  # of those changes
    ]
)


class State(NamedTuple):
    """The labels of a search, and all that is needed to price a move."""

    nodes: Records  # of _NODE
    entries: Records  # the graph's adjacency
    edges: Records  # of _EDGE
    slots: Records  # of _SLOT: each node's groups, in order of label
    groups: Records  # of GROUP, by label
    subgraphs: Records  # of SUBGRAPH
    stale: Indices  # scratch space for the labels of the stale groups
    log: Records  # of _CHANGE: the present move
    counts: Records  # one _COUNTS

    @property
    def labels(self) -> Indices:
        """A copy of the label of each edge."""
        return self.edges["label"].copy()


def new_state(graph: SimpleGraph, labels: Indices) -> State:
    """Return the state of these labels, in which all nodes are awake."""
    sizes = graph.sizes
    n_sides = 2 if graph.is_two_mode else 1
    subgraphs = np.zeros(graph.n_subgraphs, SUBGRAPH)
    subgraphs["n_ends"] = 2 * sizes.n_edges / n_sides
    subgraphs["n_unlinked"] = sizes.n_pairs - sizes.n_edges
    subgraphs["log_pairs"] = np.log(2 * sizes.n_pairs / n_sides)
    subgraphs["is_weighted"] = sizes.is_weighted

    nodes = np.zeros(graph.n_nodes, _NODE)
    nodes["start"] = graph.adjacency.indptr[:-1]
    nodes["degree"] = graph.degrees
    nodes["subgraph"] = graph.subgraph
    nodes["name_cost"] = np.log(subgraphs["n_ends"][graph.subgraph] / graph.degrees)
    nodes["is_second"] = graph.is_second
    nodes["is_awake"] = True

    # All edges start in the background.
    edges = np.empty(graph.n_edges, _EDGE)
    edges["source"] = graph.sources
    edges["target"] = graph.targets
    edges["label"] = BACKGROUND
    edges["score"] = graph.scores
    end_names = graph.degrees * nodes["name_cost"]
    subgraphs["summed"] = sum_by(graph.subgraph, end_names, graph.n_subgraphs)
    subgraphs["n_background"] = sizes.n_edges
    subgraphs["score"] = graph.sum_edges(graph.scores)

    state = State(
        nodes,
        graph.adjacency.entries,
        edges,
        slots=np.empty(2 * graph.n_edges, _SLOT),
        groups=np.zeros(0, GROUP),
        subgraphs=subgraphs,
        stale=np.empty(0, np.int32),
        log=np.empty(2 * graph.n_edges, _CHANGE),  # no move relabels an edge more than twice
        counts=np.zeros(1, _COUNTS),
    )
    subgraphs["plain_length"] = lengths(state)
    state = with_room(state, count_labels(labels))
    set_labels(state, labels)
    return state


def with_room(state: State, n_new: int) -> State:
    """Return the state with room for so many new groups. The given one must not be used again."""
    n_labels = state.counts[0]["next_label"]
    groups = np.zeros(n_labels + n_new, GROUP)
    groups[:n_labels] = state.groups[:n_labels]
    return state._replace(groups=groups, stale=np.empty(groups.size, np.int32))


def set_labels(state: State, labels: Indices) -> None:
    """Give the edges these labels, for which there must be room."""
    n_labels = max(state.counts[0]["next_label"], count_labels(labels))
    state.counts[0]["next_label"] = n_labels
    changed = np.flatnonzero(labels != state.edges["label"]).astype(np.int32)
    # In order of label, each new slot comes last at its node, and none has to make way.
    changed = changed[group_by(labels[changed] - BACKGROUND, n_labels + 1)[1]]
    for start, stop in chunks(changed.size, 4 * changed.size):
        _take_labels(state, labels, changed[start:stop])


def lengths(state: State) -> Floats:
    """Return the description length of each subgraph."""
    by_subgraph = np.empty(state.subgraphs.size)
    _fill_lengths(state.subgraphs, by_subgraph)
    return by_subgraph


def savings(state: State) -> Floats:
    """Return by how many nats the groups shorten the description of each subgraph."""
    saved = state.subgraphs["plain_length"] - lengths(state)
    return np.where(state.subgraphs["n_groups"] > 0, saved, 0.0)


def group_savings(state: State) -> Floats:
    """Return each group's share in savings(): its own terms, and of the rest a part by edges."""
    total = savings(state)
    groups = state.groups[: state.counts[0]["next_label"]]
    own = groups["end_names"] - groups["length"]
    rest = total - sum_by(groups["subgraph"], own, total.size)
    n_labelled = sum_by(groups["subgraph"], groups["n_edges"], total.size)
    shares: Floats = (
        own + (rest / np.maximum(n_labelled, 1))[groups["subgraph"]] * groups["n_edges"]
    )
    return shares


@kernel
def _fill_lengths(subgraphs: Records, by_subgraph: Floats) -> None:
    """Set by_subgraph[s] to the description length of subgraph s."""
    for subgraph in range(by_subgraph.size):
        by_subgraph[subgraph] = subgraph_length(subgraphs[subgraph])


@kernel
def _take_labels(state: State, labels: Indices, edges: Indices) -> None:
    """Give each of these edges its label."""
    for edge in edges:
        plan(state, widen(edge), widen(labels[edge]))
    follow_log(state)
    commit(state)


@helper
def plan(state: State, edge: int, label: int) -> None:
    """Add to the log that an edge is to get another label."""
    counts = state.counts[0]
    change = state.log[counts["n_logged"]]
    change["edge"] = edge
    change["label"] = label
    counts["n_logged"] += 1


@helper
def log_size(state: State) -> int:
    """Return the number of changes in the log."""
    return int(state.counts[0]["n_logged"])


@large_helper
def follow_log(state: State) -> None:
    """Make the changes that were added to the log, or undo those that were cut from it.

    Both are the same step: the edge and the log swap their labels.
    """
    counts = state.counts[0]
    places = range(counts["n_made"], counts["n_logged"])
    if counts["n_made"] > counts["n_logged"]:
        places = range(counts["n_made"] - 1, counts["n_logged"] - 1, -1)
    counts["n_made"] = counts["n_logged"]

    n_stale = 0
    for place in places:
        _look_ahead(state, place)
        change = state.log[place]
        edge = state.edges[change["edge"]]
        edge["label"], change["label"] = change["label"], edge["label"]
        for sign in (-1, 1):
            label = widen(change["label"] if sign < 0 else edge["label"])
            _move_edge(state, edge, label, sign)
            if label != BACKGROUND and not state.groups[label]["is_stale"]:
                state.groups[label]["is_stale"] = True
                state.stale[n_stale] = label
                n_stale += 1

    for place in range(n_stale):
        group = state.groups[state.stale[place]]
        subgraph = state.subgraphs[group["subgraph"]]
        subgraph["summed"] -= group["length"]
        group["length"] = group_length(group, subgraph)
        subgraph["summed"] += group["length"]
        group["is_stale"] = False


@hint
def _look_ahead(state: State, place: int) -> None:
    """Start to load a far edge, the nodes of a nearer one, and the groups at the nearest."""
    if place + 12 < state.counts[0]["n_logged"]:
        prefetch(state.edges, state.log[place + 12]["edge"])
        nearer = state.edges[state.log[place + 8]["edge"]]
        prefetch(state.nodes, nearer["source"])
        prefetch(state.nodes, nearer["target"])
        nearest = state.edges[state.log[place + 4]["edge"]]
        prefetch(state.slots, state.nodes[nearest["source"]]["start"])
        prefetch(state.slots, state.nodes[nearest["target"]]["start"])


@helper
def keep_if_shorter(state: State, subgraph: Record, before: float) -> bool:
    """Finish the move in the log, and undo it unless the length has fallen. Empty the log."""
    follow_log(state)
    is_shorter = subgraph_length(subgraph) < before - ROUNDING
    if not is_shorter:
        state.counts[0]["n_logged"] = 0
        follow_log(state)
    commit(state)
    return is_shorter


@helper
def commit(state: State) -> None:
    """Empty the log, whose changes have been made, and wake the ends of their edges."""
    counts = state.counts[0]
    for place in range(counts["n_logged"]):
        edge = state.edges[state.log[place]["edge"]]
        state.nodes[edge["source"]]["is_awake"] = True
        state.nodes[edge["target"]]["is_awake"] = True
    counts["n_logged"] = 0
    counts["n_made"] = 0


@helper
def entries_of(node: Record) -> range:
    """Return the places of a node's edges in state.entries."""
    return places(node["start"], node["degree"])


@helper
def slots_of(node: Record) -> range:
    """Return the slots that hold a node's groups."""
    return places(node["start"], node["n_groups"])


@helper
def slots_to_scan(node: Record) -> range:
    """Return the slots that hold a node's groups, or none if it is in very many."""
    n_groups = node["n_groups"] if node["n_groups"] <= MANY_GROUPS else 0
    return places(node["start"], n_groups)


@helper
def places(start: int, count: int) -> range:
    """Return so many positions from `start` on, as unsigned indices."""
    return range(np.uint64(start), np.uint64(start + count))


@hint
def look_around(state: State, node: Record) -> None:
    """Start to load a node's edges and neighbours, and then the neighbours' groups."""
    for entry in entries_of(node):
        prefetch(state.nodes, state.entries[entry]["neighbor"])
        prefetch(state.edges, state.entries[entry]["edge"])
    for entry in entries_of(node):
        prefetch(state.slots, state.nodes[state.entries[entry]["neighbor"]]["start"])


@helper
def degree_in(state: State, node: Record, label: int) -> int:
    """Return the number of a node's edges in a group."""
    slot = find_slot(state.slots, node, label)
    is_there = slot < node["start"] + node["n_groups"] and state.slots[slot]["label"] == label
    return widen(state.slots[slot]["degree"]) if is_there else 0


@helper
def count_end(group: Record, node: Record, degree: int, sign: int) -> None:
    """Add one edge end to a group's sums, or with a sign of -1 take it from them.

    `degree` is the node's degree in the group with that edge. So at 1 the node joins or leaves.
    """
    group["log_degrees"] += sign * log_count(degree)
    group["end_names"] += sign * node["name_cost"]
    if degree == 1:
        group["n_nodes"] += sign
        group["volume"] += sign * node["degree"]
        group["names"] += sign * node["name_cost"]
        if node["is_second"]:
            group["n_second"] += sign
            group["second_volume"] += sign * node["degree"]


@helper
def _move_edge(state: State, edge: Record, label: int, sign: int) -> None:
    """Add an edge to the counts of a label, or with a sign of -1 take it from them."""
    source = state.nodes[edge["source"]]
    target = state.nodes[edge["target"]]
    subgraph = state.subgraphs[source["subgraph"]]
    if label == BACKGROUND:
        subgraph["n_background"] += sign
        subgraph["score"] += sign * edge["score"]
        subgraph["summed"] += sign * (source["name_cost"] + target["name_cost"])
        return

    group = state.groups[unsigned(label)]
    group["subgraph"] = source["subgraph"]
    subgraph["n_groups"] -= group["n_edges"] > 0
    group["n_edges"] += sign
    subgraph["n_groups"] += group["n_edges"] > 0
    group["score"] += sign * edge["score"]
    count_end(group, source, _change_degree(state.slots, source, label, sign), sign)
    count_end(group, target, _change_degree(state.slots, target, label, sign), sign)


@helper
def _change_degree(slots: Records, node: Record, label: int, sign: int) -> int:
    """Change a node's degree in a group by 1 or -1. Return the higher of the two degrees."""
    slot = find_slot(slots, node, label)
    end = widen(node["start"] + node["n_groups"])
    if slot == end or slots[slot]["label"] != label:  # the node joins: open a slot
        for later in range(end, slot, -1):
            slots[later] = slots[later - 1]
        slots[slot]["label"] = label
        slots[slot]["degree"] = 0
        node["n_groups"] += 1

    old = widen(slots[slot]["degree"])
    slots[slot]["degree"] = old + sign
    if old + sign == 0:  # the node leaves: close its slot
        for later in range(slot + 1, end):
            slots[later - 1] = slots[later]
        node["n_groups"] -= 1
    return old + 1 if sign > 0 else old


@helper
def find_slot(slots: Records, node: Record, label: int) -> int:
    """Return the slot of a label at a node, or where it would go, by binary search."""
    low = widen(node["start"])
    high = low + widen(node["n_groups"])
    while low < high:
        middle = unsigned((low + high) // 2)
        if slots[middle]["label"] < label:
            low = middle + 1
        else:
            high = middle
    return unsigned(low)
