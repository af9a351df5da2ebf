"""Greedy modularity (Clauset, Newman and Moore, Physical Review E 70, 066111, 2004).

The two linked communities whose merger gains most are merged, again and again. With a and b the
shares of the weight that leave and enter a community, a pair with the share w gains

    w - resolution * (a_u * b_v + b_u * a_v).

Each community has a row of its pairs. A heap holds the best pair of each row, as last seen. Only
the merged row is looked at after a merger: it has every pair that has changed. Other rows may have
gone stale, which shows when they come to the top. They then leave out their pairs with rows that
were merged later, or else all leaves of a hub would go stale at each of its mergers.
"""

from typing import NamedTuple

import numpy as np

from ..base.arrays import Edges, Floats, Indices, Record, Records, check_size, index_range, unsigned
from ..base.components import pair_components
from ..base.jit import expect_work, helper, kernel, large_helper
from ..base.labels import group_by
from .heap import Heap, new_heap, put, remove

_GONE = -1
_WORK_PER_CALL = 2**22
_VISITS = 20  # of each pair, on a small graph

_PAIR = np.dtype([("gain", np.float64), ("ends", np.int64)])  # the sum of its ends, or _GONE
_COMMUNITY = np.dtype(
    [
        ("a", np.float64),
        ("b", np.float64),
        ("rank", np.int32),  # the highest among its nodes
        ("merged_at", np.int32),  # the number of its last merger, or 0
        ("shared", np.int32),  # during a merger: its pair with the shorter row, or _GONE
        ("start", np.int32),  # its row is in the pool from start to stop, with room up to end
        ("stop", np.int32),
        ("end", np.int32),
        ("absorbed_by", np.int32),  # itself while it lasts
    ]
)
_PROGRESS = np.dtype([("n_communities", np.int64), ("pool_used", np.int64), ("is_done", np.bool_)])


class _State(NamedTuple):
    communities: Records  # of _COMMUNITY, each under the number of one of its nodes
    pairs: Records  # of _PAIR
    pool: Indices  # the pairs of the rows
    heap: Heap  # of communities
    progress: Records  # one _PROGRESS


class Shares(NamedTuple):
    """By node: the shares of the total weight that leave and enter it."""

    a: Floats
    b: Floats


def greedy_merging(
    pairs: Edges, shares: Shares, ranks: Indices, resolution: float, fewest: int, most: int
) -> Indices:
    """Return the community of each node. Those of different components are never merged.

    `pairs` has no loops and no parallel edges, and its weights are shares. Merging goes on down
    to `most` communities, and then while it loses nothing, down to `fewest`. Among pairs of equal
    gain, that with the lowest ranks is merged.
    """
    check_size(8 * pairs.size, "row entries")
    expect_work(_VISITS * pairs.size)
    state = _new_state(pairs, shares, ranks, resolution)
    progress = state.progress[0]
    while not progress["is_done"]:
        if progress["pool_used"] > state.pool.size // 2:
            _repack(state)
        merge_best(state, resolution, fewest, most)
    absorbed_by = state.communities["absorbed_by"]
    return pair_components(pairs.n_nodes, index_range(pairs.n_nodes), absorbed_by.copy())


def _new_state(edges: Edges, shares: Shares, ranks: Indices, resolution: float) -> _State:
    """Return the state in which each node is alone."""
    a, b = shares
    u, v = edges.sources, edges.targets
    pairs = np.empty(edges.size, _PAIR)
    pairs["gain"] = edges.raw_weights() - resolution * (a[u] * b[v] + b[u] * a[v])
    pairs["ends"] = u.astype(np.int64) + v

    bounds, ends = group_by(np.column_stack((u, v)).ravel(), edges.n_nodes)
    pool = np.empty(4 * ends.size, np.int32)
    pool[: ends.size] = ends // 2
    communities = np.empty(edges.n_nodes, _COMMUNITY)
    communities["a"] = a
    communities["b"] = b
    communities["rank"] = ranks
    communities["merged_at"] = 0
    communities["shared"] = _GONE
    communities["start"] = bounds[:-1]
    communities["stop"] = communities["end"] = bounds[1:]
    communities["absorbed_by"] = index_range(edges.n_nodes)

    progress = np.array([(edges.n_nodes, ends.size, False)], _PROGRESS)
    state = _State(communities, pairs, pool, new_heap(edges.n_nodes), progress)
    _fill_heap(state)
    return state


def _repack(state: _State) -> None:
    """Move the rows to the front of the pool, without room between them."""
    rows = state.communities
    lengths = rows["stop"] - rows["start"]
    stops = np.cumsum(lengths)
    shifts = rows["stop"] - stops
    state.pool[: stops[-1]] = state.pool[np.arange(stops[-1]) + np.repeat(shifts, lengths)]
    rows["start"] = stops - lengths
    rows["stop"] = rows["end"] = stops
    state.progress[0]["pool_used"] = stops[-1]


@kernel
def _fill_heap(state: _State) -> None:
    """Put the best pair of each row into the heap."""
    for community in range(state.communities.size):
        _rescan(state, community)


@kernel
def merge_best(state: _State, resolution: float, fewest: int, most: int) -> None:
    """Merge pairs until that is done, or the pool is half used, or it is time to see Ctrl-C."""
    progress = state.progress[0]
    work = 0
    while work < _WORK_PER_CALL and progress["pool_used"] <= state.pool.size // 2:
        if progress["n_communities"] <= fewest or not state.heap.size[0]:
            progress["is_done"] = True
            return
        top = state.heap.entries[0]
        one = unsigned(top["item"])
        other = _rescan(state, one)
        work += _length(state.communities[one])
        if other == _GONE or top["item"] != one:  # it was stale
            continue
        is_loss = top["key"] > 0
        if is_loss and progress["n_communities"] <= most:
            progress["is_done"] = True
            return

        if _length(state.communities[one]) < _length(state.communities[other]):
            one, other = other, one
        _absorb(state, one, other, resolution)
        _rescan(state, unsigned(one))
        work += _length(state.communities[one])
        progress["n_communities"] -= 1


@large_helper
def _rescan(state: _State, own: int) -> int:
    """Drop a row's pairs that are gone, update the heap, and return its best partner or _GONE."""
    row = state.communities[own]
    best = _GONE
    best_gain = -np.inf
    best_rank = 0
    stop = unsigned(row["start"])
    for pair_id in state.pool[row["start"] : row["stop"]]:
        pair = state.pairs[unsigned(pair_id)]
        if pair["ends"] == _GONE:
            continue
        state.pool[unsigned(stop)] = pair_id
        stop += 1
        if pair["gain"] < best_gain:
            continue
        partner = state.communities[unsigned(pair["ends"] - own)]
        is_better = pair["gain"] > best_gain or partner["rank"] < best_rank
        if is_better and partner["merged_at"] <= row["merged_at"]:
            best = unsigned(pair["ends"] - own)
            best_gain = pair["gain"]
            best_rank = unsigned(partner["rank"])
    row["stop"] = stop

    if best == _GONE:
        remove(state.heap, own)
    else:
        low = unsigned(min(row["rank"], best_rank))
        high = unsigned(max(row["rank"], best_rank))
        put(state.heap, own, -best_gain, low * state.communities.size + high)
    return best


@helper
def _absorb(state: _State, kept_id: int, lost_id: int, resolution: float) -> None:
    """Merge two communities, and update the gain of each pair that either is in."""
    kept = state.communities[kept_id]
    lost = state.communities[lost_id]
    _make_room(state, kept, _length(lost))
    shorter = state.pool[lost["start"] : lost["stop"]]
    for pair_id in shorter:
        if state.pairs[pair_id]["ends"] != _GONE:
            state.communities[state.pairs[pair_id]["ends"] - lost_id]["shared"] = pair_id
    state.pairs[kept["shared"]]["ends"] = _GONE

    # A neighbour of both gains the sum. A neighbour of one pays for the other's weight.
    for pair_id in state.pool[kept["start"] : kept["stop"]]:
        pair = state.pairs[unsigned(pair_id)]
        if pair["ends"] == _GONE:
            continue
        neighbor = state.communities[unsigned(pair["ends"] - kept_id)]
        if neighbor["shared"] == _GONE:
            pair["gain"] -= resolution * _expected(lost, neighbor)
        else:
            pair["gain"] += state.pairs[neighbor["shared"]]["gain"]
            state.pairs[neighbor["shared"]]["ends"] = _GONE
            neighbor["shared"] = _GONE
    for pair_id in shorter:
        pair = state.pairs[pair_id]
        if pair["ends"] != _GONE:
            neighbor = state.communities[pair["ends"] - lost_id]
            neighbor["shared"] = _GONE
            pair["gain"] -= resolution * _expected(kept, neighbor)
            pair["ends"] += kept_id - lost_id
            state.pool[kept["stop"]] = pair_id
            kept["stop"] += 1

    kept["a"] += lost["a"]
    kept["b"] += lost["b"]
    kept["rank"] = max(kept["rank"], lost["rank"])
    kept["merged_at"] = 1 + state.communities.size - state.progress[0]["n_communities"]
    kept["shared"] = _GONE
    lost["stop"] = lost["start"]
    lost["absorbed_by"] = kept_id
    remove(state.heap, lost_id)


@helper
def _make_room(state: _State, row: Record, n_new: int) -> None:
    """If so many more pairs do not fit into a row, move it to the free end of the pool."""
    if row["stop"] + n_new <= row["end"]:
        return
    progress = state.progress[0]
    length = _length(row)
    start = progress["pool_used"]
    for place in range(length):
        state.pool[start + place] = state.pool[row["start"] + place]
    progress["pool_used"] += 2 * (length + n_new)
    row["start"] = start
    row["stop"] = start + length
    row["end"] = progress["pool_used"]


@helper
def _expected(one: Record, other: Record) -> float:
    """Return the share of the weight that chance would put between two communities."""
    return one["a"] * other["b"] + other["a"] * one["b"]


@helper
def _length(row: Record) -> int:
    """Return the number of pairs in a row, of which some may be gone."""
    return unsigned(row["stop"] - row["start"])
