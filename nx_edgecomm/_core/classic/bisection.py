"""Kernighan and Lin's bisection (Bell System Technical Journal 49, 291-307, 1970).

The *cost* of a node is what the cut would gain in weight if it changed sides. A pass takes the
cheapest node of each side in turn until one side has none left, and keeps the best prefix of swaps.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..base.arrays import Flags, Floats, Indices, index_range, span, unsigned
from ..base.jit import expect_work, helper, kernel, large_helper
from ..base.rows import Rows
from .heap import Heap, new_heap, pop, put

_USUAL_PASSES = 5
_HEAP_STEPS = 10  # for each entry


class _Pass(NamedTuple):
    """Each new cost of a node is one more *offer*. One whose cost no longer holds is passed over.

    So among equal costs, the node that had that cost first is taken, as in NetworkX.
    """

    is_second: Flags  # by node
    costs: Floats  # by node
    is_taken: Flags  # by node
    heaps: tuple[Heap, Heap]  # of offers, by side
    offered: Indices  # the node of each offer
    n_offers: Indices  # one number


def kernighan_lin(rows: Rows, is_second: Flags, most_passes: int) -> Flags:
    """Return the side of each node, after passes until one gains nothing."""
    expect_work(_USUAL_PASSES * _HEAP_STEPS * rows.indices.size)
    is_second = is_second.copy()
    n_second = np.count_nonzero(is_second)
    n_swaps = min(n_second, rows.size - n_second)
    for _ in range(most_passes if n_swaps else 0):
        swaps = np.empty((n_swaps, 2), np.int32)
        totals = np.empty(n_swaps)
        swap_all(rows, _new_pass(rows, is_second), swaps, totals)
        best = int(np.argmin(totals))
        if totals[best] >= 0:
            break
        is_second[swaps[: best + 1]] = [True, False]
    return is_second


def _new_pass(rows: Rows, is_second: Flags) -> _Pass:
    """Return a pass with the present costs, and no offer yet."""
    is_inside = rows.spread(is_second) == is_second[rows.indices]
    terms = np.where(is_inside, rows.data, -rows.data).tolist()
    # Python's sum, because its rounding differs between versions and decides ties.
    costs = [sum(terms[start:stop]) for start, stop in pairwise(rows.indptr.tolist())]
    most_offers = rows.size + rows.indices.size
    return _Pass(
        is_second,
        np.array(costs, np.float64),
        is_taken=np.zeros(rows.size, np.bool_),
        heaps=(new_heap(most_offers), new_heap(most_offers)),
        offered=index_range(most_offers),
        n_offers=np.zeros(1, np.int32),
    )


@kernel
def swap_all(rows: Rows, state: _Pass, swaps: Indices, totals: Floats) -> None:
    """Fill in the nodes of each swap, and the cost of all swaps up to it."""
    for node in range(state.costs.size):
        _offer(state, node)
    total = 0.0
    for swap in range(totals.size):
        cost = 0.0
        for side in range(2):
            node = _take_cheapest(state, state.heaps[side])
            swaps[swap, side] = node
            cost += state.costs[node]
            _update_neighbors(rows, state, node)
        total += cost
        totals[swap] = total


@large_helper
def _offer(state: _Pass, node: int) -> None:
    """Offer a node at its present cost."""
    offer = state.n_offers[0]
    state.n_offers[0] += 1
    state.offered[offer] = node
    put(state.heaps[1 if state.is_second[node] else 0], offer, state.costs[node], offer)


@helper
def _take_cheapest(state: _Pass, heap: Heap) -> int:
    """Take the node of the cheapest offer that still holds."""
    while True:
        cost = heap.entries[0]["key"]
        node = unsigned(state.offered[pop(heap)])
        if not state.is_taken[node] and state.costs[node] == cost:
            state.is_taken[node] = True
            return node


@helper
def _update_neighbors(rows: Rows, state: _Pass, node: int) -> None:
    """Change the costs of the neighbours as if a node had changed sides."""
    for entry in span(rows.indptr, node):
        neighbor = unsigned(rows.indices[entry])
        sign = -1.0 if state.is_second[neighbor] == state.is_second[node] else 1.0
        cost = state.costs[neighbor] + 2.0 * sign * rows.data[entry]
        if not state.is_taken[neighbor] and cost != state.costs[neighbor]:
            state.costs[neighbor] = cost
            _offer(state, neighbor)
