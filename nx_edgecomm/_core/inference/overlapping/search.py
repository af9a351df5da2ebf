"""The search for the overlapping groups with the shortest description."""

from collections.abc import Callable
from functools import partial

import numpy as np

from ...base.arrays import Indices
from ...base.labels import BACKGROUND, count_labels, keep_groups
from ...louvain.multilevel import Search
from ..contrast import stands_out
from ..logs import ROUNDING
from ..modularity import louvain_blocks, modularity_level
from ..simple_graph import SimpleGraph
from .absorbing import absorb_groups
from .edge_moves import sweep_edges
from .group_moves import dissolve_weak_groups, merge_groups
from .growing import grow_groups
from .memberships import join_loose_nodes, trimmed_labels
from .node_moves import sweep_nodes
from .state import State, lengths, new_state, savings, set_labels, with_room

_MOST_ROUNDS = 4
_QUICK_ROUNDS = 2
_SETTLED = 0.02  # rounds end when one adds this share to the saving so far
_IDLE = 0.003  # a move that adds less than this share is not tried again
_FRUITLESS = 0.001  # later growing ends once a stretch of seeds adds less than this share
_MUCH_BACKGROUND = 0.2  # with a smaller share of the edges, Louvain has little to add
_ABSORBING_PASSES = 3
_FEW_ABSORBED = 0.2  # after a pass that takes under this share of the groups, the next takes few
_JOINING_PASSES = 2

_Move = Callable[[State], None]


def find_cover(graph: SimpleGraph, search: Search, *, quick: bool = False) -> Indices:
    """Return the group of each edge, or BACKGROUND."""
    state = shortest_state(graph, search, quick=quick)
    _drop_leftovers(graph, state)
    labels = _where_it_pays(graph, state, graph.no_groups())

    # Post-processing costs nats. Where the evidence is so thin that it costs all, it is left out.
    _post_process(state, search.n_jobs)
    return _where_it_pays(graph, state, labels)


def shortest_state(graph: SimpleGraph, search: Search, *, quick: bool = False) -> State:
    """Return the state with the least description length found, starting from no groups.

    A `quick` search makes two rounds, and leaves large sparse groups to the block model.
    """

    def grow(state: State) -> None:
        grow_groups(state, search.rng, least_gain=_FRUITLESS * _saving(state))

    move_nodes = partial(sweep_nodes, rng=search.rng, n_jobs=search.n_jobs)
    move_edges = partial(sweep_edges, n_jobs=search.n_jobs)
    tidying: list[_Move] = [move_nodes, move_edges, merge_groups, dissolve_weak_groups, move_nodes]
    moves = [grow, *tidying]
    state = new_state(graph, graph.no_groups())
    for number in range(_QUICK_ROUNDS if quick else _MOST_ROUNDS):
        state = with_room(state, graph.n_nodes)
        gains = _run(moves, state, search)
        if number == 0 and not quick and _has_much_background(graph, state):
            state = _with_louvain_groups(graph, state, tidying, search)
        elif sum(gains) <= _SETTLED * _saving(state) + ROUNDING:
            break
        else:
            least = _IDLE * _saving(state)
            moves = [move for move, gain in zip(moves, gains, strict=True) if gain > least]
    return with_room(state, 0)


def _saving(state: State) -> float:
    """Return what the groups save in those subgraphs in which they pay."""
    return float(savings(state).clip(min=0).sum())


def _has_much_background(graph: SimpleGraph, state: State) -> bool:
    """Return whether growing has left much of some subgraph unexplained."""
    return bool(np.any(state.subgraphs["n_background"] > _MUCH_BACKGROUND * graph.sizes.n_edges))


def _run(moves: list[_Move], state: State, search: Search) -> list[float]:
    """Make one pass of each move, and return what each saved."""
    state.nodes["is_awake"] = True
    gains = []
    for move in moves:
        before = lengths(state).sum()
        move(state)
        gains.append(float(before - lengths(state).sum()))
        search.tick()
    return gains


def _with_louvain_groups(
    graph: SimpleGraph, state: State, moves: list[_Move], search: Search
) -> State:
    """Make a group of the background inside each node community, and keep them if that pays.

    Growing misses sparse groups, which have no dense core, and tiny ones that only pay together.
    """
    labels = state.labels
    before = lengths(state)
    blocks = louvain_blocks(modularity_level(graph, graph.scores), search)
    inner = graph.inner_labels(blocks)
    is_new = (labels == BACKGROUND) & (inner != BACKGROUND)
    state = with_room(state, count_labels(blocks))
    set_labels(state, np.where(is_new, count_labels(labels) + inner, labels))
    _run(moves, state, search)
    is_shorter = lengths(state) < before
    set_labels(state, np.where(is_shorter[graph.edge_subgraph], state.labels, labels))
    return state


def _drop_leftovers(graph: SimpleGraph, state: State) -> None:
    """Drop the groups that are no denser inside than across their boundary."""
    labels = state.labels
    used = np.flatnonzero(state.groups["n_edges"][: count_labels(labels)])
    groups = state.groups[used]
    is_kept = np.zeros(count_labels(labels), np.bool_)
    is_kept[used] = stands_out(graph, groups, groups["subgraph"])
    set_labels(state, keep_groups(labels, is_kept))


def _post_process(state: State, n_jobs: int) -> None:
    """Join patches into groups, drop weak memberships, and let loose nodes join."""
    set_labels(state, trimmed_labels(state, n_jobs))
    for _ in range(_ABSORBING_PASSES):
        n_groups = state.subgraphs["n_groups"].sum()
        absorb_groups(state)
        if state.subgraphs["n_groups"].sum() >= (1 - _FEW_ABSORBED) * n_groups:
            break
    set_labels(state, trimmed_labels(state, n_jobs))
    for _ in range(_JOINING_PASSES):
        join_loose_nodes(state, least=2)


def _where_it_pays(graph: SimpleGraph, state: State, others: Indices) -> Indices:
    """Return the state's labels in the subgraphs where they save nats, and elsewhere the others."""
    return graph.replace_where(savings(state) > ROUNDING, others, state.labels)
