"""Who is a member: drop the weakest memberships, and let loose nodes join."""

from functools import partial

import numpy as np

from ...base.arrays import Indices, Record, chunks, index_range, widen
from ...base.jit import helper, kernel
from ...base.labels import BACKGROUND
from ...base.tally import Tally, new_tally, take_score, vote
from ...base.threads import for_each_chunk
from ..simple_graph import SimpleGraph
from .node_moves import add_memberships
from .state import (
    WORK_PER_ENTRY,
    State,
    commit,
    degree_in,
    entries_of,
    follow_log,
    new_state,
    plan,
    slots_of,
    slots_to_scan,
)

_SMALL_SHARE = 0.2  # of the edges that a node has in its main group


def trimmed_labels(state: State, n_jobs: int = 1) -> Indices:
    """Return the labels with the edges of weak memberships in the background.

    A membership is weak if it is a single edge beside a firmer membership, or if it is small
    both for its node and for its group. A group of one edge goes too.
    """
    labels = state.labels
    parts = chunks(state.nodes.size, WORK_PER_ENTRY * labels.size)
    for_each_chunk(partial(_trim, state, labels), parts, n_jobs)  # two ends can only agree
    return labels


def joined_labels(graph: SimpleGraph, labels: Indices, nodes: Indices, n_jobs: int = 1) -> Indices:
    """Return the labels after these nodes have joined what groups they can. No label is lost."""
    state = new_state(graph, labels)
    add_memberships(state, nodes, n_jobs)
    join_loose_nodes(state, least=2, nodes=nodes)
    return np.where(labels == BACKGROUND, trimmed_labels(state, n_jobs), labels)


def main_groups(state: State) -> Indices:
    """Return the group in which each node has most edges, or BACKGROUND if it has none."""
    main = np.empty(state.nodes.size, np.int32)
    _fill_main_groups(state, main)
    return main


def join_loose_nodes(state: State, least: int, nodes: Indices | None = None) -> None:
    """Let each node without a group join the one that holds over half of its neighbours.

    It must hold at least `least` of them. By default all nodes take part.
    """
    order = index_range(state.nodes.size) if nodes is None else nodes
    tally = new_tally(state.groups.size)
    for start, stop in chunks(order.size, WORK_PER_ENTRY * state.edges.size):
        _join(state, tally, least, order[start:stop])


@kernel
def _trim(state: State, labels: Indices, start: int, stop: int) -> None:
    """Set labels[e] to BACKGROUND for the weak edges of the nodes from start to stop."""
    for node_id in range(start, stop):
        node = state.nodes[node_id]
        _, most_edges = _main_group(state, node)
        for entry in entries_of(node):
            edge = state.entries[entry]["edge"]
            label = widen(state.edges[edge]["label"])
            if label == BACKGROUND:
                continue
            group = state.groups[label]
            n_edges = degree_in(state, node, label)
            is_single = n_edges == 1 and (most_edges > 1 or group["n_edges"] == 1)
            half_the_mean = group["n_edges"] / group["n_nodes"]
            if is_single or n_edges < min(_SMALL_SHARE * most_edges, half_the_mean):
                labels[edge] = BACKGROUND


@kernel
def _fill_main_groups(state: State, main: Indices) -> None:
    """Set main[u] to the group in which u has most edges."""
    for node in range(main.size):
        main[node], _ = _main_group(state, state.nodes[node])


@helper
def _main_group(state: State, node: Record) -> tuple[int, int]:
    """Return the group in which a node has most edges, and their number."""
    best = BACKGROUND
    most_edges = 0
    for slot in slots_of(node):
        held = state.slots[slot]
        if held["degree"] > most_edges:
            best = held["label"]
            most_edges = held["degree"]
    return best, most_edges


@kernel
def _join(state: State, tally: Tally, least: int, order: Indices) -> None:
    """Let the loose nodes in `order` join, with their edges to the members."""
    for node_id in order:
        node = state.nodes[node_id]
        if node["n_groups"]:
            continue
        count = 0
        for entry in entries_of(node):
            for slot in slots_to_scan(state.nodes[state.entries[entry]["neighbor"]]):
                count = vote(tally, count, state.slots[slot]["label"], 1.0)

        best = BACKGROUND
        to_beat = max(0.5 * node["degree"], least - 1.0)
        for label in tally.candidates[:count]:
            n_neighbors = take_score(tally, label)
            if n_neighbors > to_beat:
                best = label
                to_beat = n_neighbors

        if best != BACKGROUND:
            for entry in entries_of(node):
                if degree_in(state, state.nodes[state.entries[entry]["neighbor"]], best):
                    plan(state, widen(state.entries[entry]["edge"]), best)
            follow_log(state)
            commit(state)
