"""Grow new groups whole. No single edge would leave the background to found one.

Each edge has a *price*: about what its description costs now. From a seed edge, a set of nodes
grows by the neighbour whose edges into it are dearest. The best prefix of that order is then
tried as a group, with all edges among its nodes.
"""

import math
from typing import NamedTuple

import numpy as np

from ...base.arrays import Flags, Floats, Indices, Record, Records, chunks, unsigned, widen
from ...base.jit import helper, kernel
from ...base.labels import BACKGROUND
from ...base.tally import scramble
from ...louvain.multilevel import visiting_order
from ..logs import ROUNDING, log_count
from .edge_moves import cost_in
from .length import (
    GROUP,
    background_price,
    count_pairs,
    edges_length,
    member_orders,
    subgraph_length,
)
from .state import (
    WORK_PER_ENTRY,
    State,
    degree_in,
    entries_of,
    follow_log,
    keep_if_shorter,
    lengths,
    log_size,
    plan,
)

_PATIENCE = 4  # steps past the best prefix
_LARGEST = 256  # nodes in a grown set; sweeps and merges take it further
_MOST_EXPANSIONS = 8  # of one node in a pass, which keeps a pass near linear time
_WORTH_TRYING = -3.0  # prices are rough, so a prefix is tried even if it seems to lose this much
_NOISE = 2.0  # added to prices at most, when a seed is chosen
_HEAVY = 0.5  # nats by which a unit of normal score draws an edge into a growing set

# What a growing set knows of one node.
_REACH = np.dtype(
    [
        ("price", np.float64),  # the sum over its edges into the set
        ("score", np.float64),  # likewise
        ("n_edges", np.int32),  # their number
        ("place", np.int32),  # in the set, counted from 1; 0 outside it
        ("n_expansions", np.int32),  # how many sets it has been in
        ("is_close", np.bool_),
    ],
    align=True,
)


class _Growth(NamedTuple):
    """Scratch space for one pass."""

    prices: Floats  # by edge
    salt: int  # from which each edge gets its noise
    seen: Flags  # by edge: it has been a seed, or in a set that was tried
    reach: Records  # of _REACH, by node
    members: Indices  # the set, in order of joining
    close: Indices  # the nodes with many edges into the set, of which one joins next
    copy: Records  # one GROUP


def grow_groups(state: State, rng: np.random.Generator, least_gain: float = -np.inf) -> None:
    """From each node in random order, grow a set and keep it as a group if that saves nats.

    The pass ends early once sets with as many edges as the graph have saved under `least_gain`.
    """
    n_nodes = state.nodes.size
    n_edges = state.edges.size
    growth = _Growth(
        prices=np.empty(n_edges),
        salt=int(rng.integers(2**31)),
        seen=np.zeros(n_edges, np.bool_),
        reach=np.zeros(n_nodes, _REACH),
        members=np.empty(_LARGEST, np.int32),
        close=np.empty(n_nodes, np.int32),
        copy=np.empty(1, GROUP),
    )
    for start, stop in chunks(n_edges, WORK_PER_ENTRY * n_edges):
        _price_edges(state, growth.prices, start, stop)
    order = visiting_order(n_nodes, rng)
    while order.size:
        before = lengths(state).sum()
        for start, stop in chunks(2 * n_edges, 8 * n_edges):
            order = order[_grow_from(state, growth, order, stop - start) :]
        if before - lengths(state).sum() < least_gain:
            return


@kernel
def _price_edges(state: State, prices: Floats, start: int, stop: int) -> None:
    """Fill in the prices of the edges from start to stop."""
    for edge in range(start, stop):
        prices[edge] = _price(state, state.edges[edge])


@helper
def _price(state: State, edge: Record) -> float:
    """Return what a background edge costs, or an edge's share in the cost of its group."""
    source = state.nodes[edge["source"]]
    target = state.nodes[edge["target"]]
    subgraph = state.subgraphs[source["subgraph"]]
    label = widen(edge["label"])
    if label == BACKGROUND:
        price = background_price(subgraph, subgraph["n_background"])
        return price + source["name_cost"] + target["name_cost"]

    # The edges share the cost of the pairs, and a member's edges the cost of naming it.
    group = state.groups[label]
    any_order = member_orders(group["n_nodes"], group["n_second"])
    pairs = group["length"] - group["names"] + any_order - log_count(subgraph["n_groups"])
    price = pairs / group["n_edges"]
    price += (source["name_cost"] - any_order / group["n_nodes"]) / degree_in(state, source, label)
    price += (target["name_cost"] - any_order / group["n_nodes"]) / degree_in(state, target, label)
    return price


@kernel
def _grow_from(state: State, growth: _Growth, order: Indices, most_entries: int) -> int:
    """Grow one set from each node in `order`, and try its best prefix.

    Stop once the members of the sets have so many entries, and return how many nodes were used.
    """
    n_entries = 0
    for place in range(order.size):
        if n_entries >= most_entries:
            return place
        seed = widen(order[place])
        partner = _choose_seed(state, growth, seed)
        if partner >= 0:
            size, best_size, saving = _grow(state, growth, seed, partner)
            if saving > _WORTH_TRYING:
                _try_group(state, growth, best_size)
            n_entries += _clear(state, growth, size)
    return order.size


@helper
def _choose_seed(state: State, growth: _Growth, node: int) -> int:
    """Return the far end of a node's dearest edge that is not yet seen, or -1."""
    if growth.reach[node]["n_expansions"] >= _MOST_EXPANSIONS:
        return -1
    best = -1
    best_price = -np.inf
    for entry in entries_of(state.nodes[node]):
        edge = state.entries[entry]["edge"]
        neighbor = state.entries[entry]["neighbor"]
        noise = _NOISE * scramble(growth.salt, edge) / 2**31
        price = growth.prices[edge] + noise + _HEAVY * state.edges[edge]["score"]
        is_free = growth.reach[neighbor]["n_expansions"] < _MOST_EXPANSIONS
        if price > best_price and is_free and not growth.seen[edge]:
            best = widen(entry)
            best_price = price
    if best < 0:
        return -1
    growth.seen[state.entries[best]["edge"]] = True
    return int(state.entries[best]["neighbor"])


@helper
def _grow(state: State, growth: _Growth, seed: int, partner: int) -> tuple[int, int, float]:
    """Grow a set from two nodes. Return its size, that of its best prefix, and what that saves."""
    subgraph = state.subgraphs[state.nodes[seed]["subgraph"]]
    size = 0
    n_second = 0
    n_close = 0
    n_edges = 0
    score = 0.0
    # The prices of the set's edges, less the names of its nodes, plus what ln K! gains.
    worth = log_count(subgraph["n_groups"] + 1)
    best_size = 0
    best_saving = -np.inf
    joining = int(seed)
    while joining >= 0:
        node = state.nodes[joining]
        reach = growth.reach[joining]
        n_second += int(node["is_second"])
        n_edges += int(reach["n_edges"])
        score += reach["score"]
        worth += reach["price"] - node["name_cost"]
        growth.members[size] = joining
        size += 1
        reach["place"] = size
        reach["n_expansions"] += 1
        least = reach["n_edges"] // 2 if reach["n_edges"] > 4 else 2
        n_close = _expand(state, growth, node, n_close, least)

        if size > 2:
            saving = worth - edges_length(size, n_second, n_edges, score, subgraph)
            if saving > best_saving:
                best_size = size
                best_saving = saving
            if size == _LARGEST or size == best_size + _PATIENCE:
                break
        if size == 1:
            joining = partner
        else:
            density = n_edges / count_pairs(size, n_second)
            joining = _choose_next(state, growth, node, density, n_close)
    return size, best_size, best_saving


@helper
def _expand(state: State, growth: _Growth, node: Record, n_close: int, least: int) -> int:
    """Tell a new member's neighbours of their edges into the set. Return how many are close.

    Close nodes are those that may join and have at least `least` such edges.
    """
    count = 0
    for place in range(n_close):
        reach = growth.reach[unsigned(growth.close[place])]
        reach["is_close"] = (reach["n_edges"] >= least) & (reach["place"] == 0)
        growth.close[count] = growth.close[place]
        count += reach["is_close"]

    is_weighted = state.subgraphs[node["subgraph"]]["is_weighted"]
    for entry in entries_of(node):
        edge = state.entries[entry]["edge"]
        neighbor = state.entries[entry]["neighbor"]
        reach = growth.reach[neighbor]
        reach["price"] += growth.prices[edge]
        if is_weighted:
            reach["score"] += state.edges[edge]["score"]
        reach["n_edges"] += 1
        may_join = (reach["place"] == 0) & (reach["n_expansions"] < _MOST_EXPANSIONS)
        if may_join & (reach["n_edges"] >= least) & (not reach["is_close"]):
            reach["is_close"] = True
            growth.close[count] = neighbor
            count += 1
    return count


@helper
def _choose_next(state: State, growth: _Growth, last: Record, density: float, n_close: int) -> int:
    """Return the node that should join the set next, or -1.

    That is the best of the close nodes, or without one the best neighbour of the last member.
    """
    inner_price = math.log((1.0 - density) / density) if density < 0.5 else 0.0
    best = -1
    best_saving = -np.inf
    for node in growth.close[:n_close]:
        saving = _saving_by(state, growth, unsigned(node), inner_price)
        if saving > best_saving:
            best = int(node)
            best_saving = saving
    if best >= 0:
        return best
    for entry in entries_of(last):
        neighbor = widen(state.entries[entry]["neighbor"])
        saving = _saving_by(state, growth, neighbor, inner_price)
        if saving > best_saving:
            best = int(neighbor)
            best_saving = saving
    return best


@helper
def _saving_by(state: State, growth: _Growth, node: int, inner_price: float) -> float:
    """Return what a node saves by joining, if an edge inside has this price; -inf if it may not."""
    reach = growth.reach[node]
    if reach["place"] or reach["n_expansions"] >= _MOST_EXPANSIONS:
        return -np.inf
    saving = reach["price"] + _HEAVY * reach["score"]
    return saving - inner_price * reach["n_edges"] - state.nodes[node]["name_cost"]


@helper
def _try_group(state: State, growth: _Growth, size: int) -> None:
    """Make a group of the edges among the first members, and keep it if that saves nats."""
    counts = state.counts[0]
    new = widen(counts["next_label"])
    subgraph = state.subgraphs[state.nodes[growth.members[0]]["subgraph"]]
    before = subgraph_length(subgraph)
    for member in growth.members[:size]:
        place = growth.reach[member]["place"]
        for entry in entries_of(state.nodes[member]):
            if 0 < growth.reach[state.entries[entry]["neighbor"]]["place"] < place:
                growth.seen[state.entries[entry]["edge"]] = True
                plan(state, widen(state.entries[entry]["edge"]), new)
    follow_log(state)

    # An edge that was taken from another group may be better off there.
    n_edges = log_size(state)
    for place in range(n_edges):
        change = state.log[place]
        old = widen(change["label"])
        if old != BACKGROUND:
            edge = state.edges[change["edge"]]
            cost = cost_in(state, growth.copy, edge, old)
            if cost < cost_in(state, growth.copy, edge, new) - ROUNDING:
                plan(state, widen(change["edge"]), old)
                follow_log(state)

    if keep_if_shorter(state, subgraph, before):
        counts["next_label"] += 1
        for place in range(n_edges):
            edge_id = state.log[place]["edge"]
            growth.prices[edge_id] = _price(state, state.edges[edge_id])


@helper
def _clear(state: State, growth: _Growth, size: int) -> int:
    """Forget the set, for the next one. Return the number of its members' entries."""
    n_entries = 0
    for member in growth.members[:size]:
        growth.reach[member]["place"] = 0
        n_entries += state.nodes[member]["degree"]
        for entry in entries_of(state.nodes[member]):
            reach = growth.reach[state.entries[entry]["neighbor"]]
            reach["price"] = 0.0
            reach["score"] = 0.0
            reach["n_edges"] = 0
            reach["is_close"] = False
    return n_entries
