"""The search for the overlapping groups with the shortest description."""

from collections.abc import Callable
from functools import partial

import numpy as np

from ...base.arrays import Floats, Indices
from ...base.labels import BACKGROUND, compact_groups, count_labels, keep_groups
from ...louvain.multilevel import Search
from ..contrast import stands_out
from ..logs import ROUNDING
from ..modularity import louvain_blocks, modularity_level
from ..simple_graph import SimpleGraph
from .absorbing import absorb_groups
from .edge_moves import sweep_edges
from .group_moves import dissolve_groups, merge_groups
from .growing import grow_groups
from .memberships import join_loose_nodes, trimmed_labels
from .node_moves import sweep_nodes
from .state import State, lengths, new_state, savings, with_room

_MOST_ROUNDS = 4
_SETTLED = 0.005  # rounds end when one adds this share to the saving so far
_IDLE = 0.001  # from the second round on, a move that adds less than this share is not tried again
_MUCH_BACKGROUND = 0.2  # with a smaller share of the edges, Louvain has little to add
_ABSORBING_PASSES = 3
_JOINING_PASSES = 2

_Move = Callable[[State], None]


def find_cover(graph: SimpleGraph, search: Search, *, quick: bool = False) -> Indices:
    """Return the group of each edge, or BACKGROUND."""
    shortest = _without_leftovers(graph, shortest_labels(graph, search, quick=quick))
    labels = graph.no_groups()
    # Post-processing costs nats. Where the evidence is so thin that it costs all, it is left out.
    for candidate in (shortest, _post_processed(graph, shortest)):
        pays = overlapping_savings(graph, candidate) > ROUNDING
        labels = graph.replace_where(pays, labels, candidate)
    return labels


def overlapping_savings(graph: SimpleGraph, labels: Indices) -> Floats:
    """Return by how many nats these labels shorten the description of each subgraph."""
    return savings(new_state(graph, labels))


def shortest_labels(graph: SimpleGraph, search: Search, *, quick: bool = False) -> Indices:
    """Return the labels with the least description length found, starting from no groups.

    A `quick` search makes two rounds, and leaves large sparse groups to the block model.
    """
    grow: _Move = partial(grow_groups, rng=search.rng)
    move_nodes = partial(sweep_nodes, rng=search.rng)
    sweeps: list[_Move] = [move_nodes, sweep_edges]
    regrouping: list[_Move] = [merge_groups, merge_groups, dissolve_groups, move_nodes]

    state = with_room(new_state(graph, graph.no_groups()), graph.n_nodes)
    _run([grow, *sweeps], state, search)
    labels = state.labels
    has_much_background = state.subgraphs["n_background"] > _MUCH_BACKGROUND * graph.sizes.n_edges
    if has_much_background.any() and not quick:
        # Large sparse groups have no dense core to grow from, so try Louvain's as well.
        _run(regrouping, state, search)
        grown = state.labels
        grown_lengths = lengths(state)
        del state  # two states at once would double the memory
        state = new_state(graph, _with_louvain_groups(graph, labels, search))
        _run([*sweeps, *regrouping], state, search)
        labels = graph.replace_where(lengths(state) < grown_lengths, grown, state.labels)

    moves = [grow, *sweeps, *regrouping]
    for _ in range(1 if quick else _MOST_ROUNDS - 1):
        del state
        state = with_room(new_state(graph, compact_groups(labels)), graph.n_nodes)
        gains = _run(moves, state, search)
        labels = state.labels
        saving = savings(state).clip(min=0).sum()
        if sum(gains) <= _SETTLED * saving + ROUNDING:
            break
        moves = [move for move, gain in zip(moves, gains, strict=True) if gain > _IDLE * saving]
    return compact_groups(labels)


def _run(moves: list[_Move], state: State, search: Search) -> list[float]:
    """Make one pass of each move, and return what each saved."""
    gains = []
    for move in moves:
        before = lengths(state).sum()
        move(state)
        gains.append(float(before - lengths(state).sum()))
        search.tick()
    return gains


def _with_louvain_groups(graph: SimpleGraph, labels: Indices, search: Search) -> Indices:
    """Return the labels with a new group for the background inside each node community."""
    blocks = louvain_blocks(modularity_level(graph, graph.scores), search)
    inner = graph.inner_labels(blocks)
    is_new = (labels == BACKGROUND) & (inner != BACKGROUND)
    return compact_groups(np.where(is_new, count_labels(labels) + inner, labels))


def _post_processed(graph: SimpleGraph, labels: Indices) -> Indices:
    """Join patches into groups, drop weak memberships, and let loose nodes join."""
    state = new_state(graph, trimmed_labels(new_state(graph, labels)))
    for _ in range(_ABSORBING_PASSES):
        absorb_groups(state)
    state = new_state(graph, trimmed_labels(state))
    for _ in range(_JOINING_PASSES):
        join_loose_nodes(state, least=2)
    return compact_groups(state.labels)


def _without_leftovers(graph: SimpleGraph, labels: Indices) -> Indices:
    """Drop the groups that are no denser inside than across their boundary."""
    groups = new_state(graph, labels).groups[: count_labels(labels)]
    return compact_groups(keep_groups(labels, stands_out(graph, groups, groups["subgraph"])))
