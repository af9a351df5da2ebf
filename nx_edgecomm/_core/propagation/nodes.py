"""Label propagation on nodes, whose links are stored."""

from typing import NamedTuple

import numpy as np
import scipy.sparse as sp

from ..base.adjacency import symmetric_rows
from ..base.arrays import Edges, Flags, Indices, Tick, chunks, index_range, no_tick
from ..base.jit import kernel
from ..base.labels import compact
from ..base.rows import Rows
from ..base.tally import Tally, new_tally, take_winner, vote_neighbors
from .rounds import new_salt, run_rounds

_NEVER = 2**31 - 1  # more rounds than any run has
_RANDOM_ROUNDS = 50  # labels that still move after so many are flowing down a slope of weights
_NO_SALT = 0  # with this salt, the highest label wins a tie


class _State(NamedTuple):
    """What the rounds change, by node."""

    labels: Indices  # each is the number of the node that had it first
    changed_in: Indices  # the round in which the node took its label
    pending: Flags  # the node needs a visit


def propagate(
    neighbors: Rows,
    rng: np.random.Generator | None,
    *,
    order: Indices | None = None,
    symmetric: bool = True,
    loyal: bool = True,
    max_iterations: int | None = None,
    freeze_after: int | None = None,
    tick: Tick = no_tick,
) -> tuple[Indices, bool]:
    """Let each node take the heaviest label in its row. Also return whether the labels settled.

    With a generator, the order and the ties are random. Without one, nodes update in the given
    order, and the highest label wins a tie. If `loyal`, a node's own label wins any tie that it
    is in. A node that has kept its label for `freeze_after` rounds keeps it for good.
    """
    size = neighbors.size
    followers = neighbors if symmetric else Rows.from_matrix(neighbors.to_matrix(size).T.tocsr())
    state = _State(
        labels=index_range(size),
        changed_in=np.zeros(size, np.int32),
        pending=np.ones(size, np.bool_),
    )
    tally = new_tally(size)
    patience = min(freeze_after or _NEVER, _NEVER)

    def one_round(number: int) -> int:
        """Update the pending nodes, and return how many are pending afterwards."""
        nonlocal order
        if number == _RANDOM_ROUNDS and order is None and symmetric:
            order = _downhill_order(neighbors)
        visits, salt = _plan_round(state.pending, rng, order)
        for start, stop in chunks(visits.size, neighbors.data.size):
            _update(
                neighbors,
                followers,
                state,
                tally,
                visits[start:stop],
                salt,
                number,
                patience,
                loyal,
            )
        return int(np.count_nonzero(state.pending))

    settled = run_rounds(one_round, size, max_iterations, tick)
    return compact(state.labels), settled


def neighbor_rows(edges: Edges, *, both_ways: bool) -> Rows:
    """Return each node's neighbours, or on arcs only its successors. A loop votes too."""
    weights = edges.scaled_weights()
    shape = (edges.n_nodes, edges.n_nodes)
    if edges.directed and not both_ways:
        successors = sp.csr_array((weights, (edges.sources, edges.targets)), shape)
        return Rows.from_matrix(successors)
    rows = symmetric_rows(edges, weights)
    loops = edges.sources == edges.targets
    if not loops.any():
        return rows
    looped = edges.sources[loops]
    votes = weights[loops] * (2 if edges.directed else 1)  # an arc is heard in both directions
    diagonal = sp.csr_array((votes, (looped, looped)), shape)
    return Rows.from_matrix(rows.to_matrix(edges.n_nodes) + diagonal)


def order_by_colour(edges: Edges, neighbors: Rows) -> Indices:
    """Return the nodes by their colour in a greedy colouring, highest degree first."""
    by_degree = np.argsort(-edges.degrees(), kind="stable").astype(np.int32)
    colours = np.full(edges.n_nodes, edges.n_nodes, np.int32)  # no node gets this colour
    barred_for = np.full(edges.n_nodes + 1, -1, np.int32)
    for start, stop in chunks(edges.n_nodes, neighbors.data.size):
        _colour(neighbors, by_degree[start:stop], colours, barred_for)
    return np.argsort(colours, kind="stable").astype(np.int32)


def _downhill_order(neighbors: Rows) -> Indices | None:
    """Return the nodes by their heaviest link, highest first, or None if all links are alike.

    Along a path of falling weights, each node follows the one before it. In random order a label
    gets a step or two further each round, which takes quadratic time. In this order it runs down
    the whole path in one round.
    """
    if neighbors.data.min() == neighbors.data.max():
        return None
    heaviest = np.zeros(neighbors.size)
    np.maximum.at(
        heaviest, neighbors.indices, neighbors.data
    )  # by column, as the links are symmetric
    return np.argsort(-heaviest, kind="stable").astype(np.int32)


def _plan_round(
    pending: Flags, rng: np.random.Generator | None, order: Indices | None
) -> tuple[Indices, int]:
    """Return the nodes in the order in which a round visits them, and the salt for its ties."""
    if order is not None:
        return order, _NO_SALT if rng is None else new_salt(rng)
    assert rng is not None
    nodes = np.flatnonzero(pending).astype(np.int32)
    visits = rng.permutation(nodes)
    return visits, new_salt(rng)


@kernel
def _update(
    neighbors: Rows,
    followers: Rows,
    state: _State,
    tally: Tally,
    order: Indices,
    salt: int,
    round_number: int,
    patience: int,
    loyal: bool,
) -> None:
    """Let each pending node of `order` take the heaviest label among its neighbours.

    A node's row of `followers` holds the nodes that it votes for.
    """
    labels, changed_in, pending = state
    for position in range(order.size):
        node = order[position]
        if pending[node] and round_number - changed_in[node] <= patience:
            node_salt = salt
            if salt != _NO_SALT:
                node_salt += int(node)  # so that each node breaks ties in its own way
            count = vote_neighbors(tally, neighbors, labels, node)
            winner = take_winner(tally, count, labels[node], node_salt, loyal)
            if winner != labels[node]:
                labels[node] = winner
                changed_in[node] = round_number
                # A follower that has this label already has only gained a vote.
                for entry in range(followers.indptr[node], followers.indptr[node + 1]):
                    follower = followers.indices[entry]
                    pending[follower] |= labels[follower] != winner
        pending[node] = False


@kernel
def _colour(neighbors: Rows, order: Indices, colours: Indices, barred_for: Indices) -> None:
    """Give each node of `order` the lowest colour that none of its neighbours has.

    barred_for[c] is the latest node that saw c at a neighbour, so it never needs clearing.
    """
    for position in range(order.size):
        node = order[position]
        for entry in range(neighbors.indptr[node], neighbors.indptr[node + 1]):
            neighbor = neighbors.indices[entry]
            barred_for[colours[neighbor]] = node
        colour = 0
        while barred_for[colour] == node:
            colour += 1
        colours[node] = colour
