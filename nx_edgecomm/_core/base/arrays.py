"""The array types of the core, and the size limit that their 32-bit indices set."""

from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import Any, NamedTuple, cast

import numpy as np
from numpy.typing import DTypeLike, NDArray

from .jit import helper, kernel

Indices = NDArray[np.int32]
Floats = NDArray[np.float64]
Singles = NDArray[np.float32]  # for large arrays that only guide a search
Flags = NDArray[np.bool_]
Records = NDArray[Any]  # an array with named fields
Record = Any  # one item of such an array; a change to it changes the array
Tick = Callable[[], object]  # called after each sweep, for progress bars

# A 32-bit index as a 64-bit one, so that a large helper is compiled for one type only.
widen = cast(Callable[[Any], int], np.intp)

MAX_INDEX = 2**31 - 1
_LIGHTEST = 1e-280  # as a share of the heaviest weight
_WORK_PER_CALL = 2**18  # about how many entries one kernel call handles


class Edges(NamedTuple):
    """A graph in which edge e runs from sources[e] to targets[e]."""

    n_nodes: int  # nodes count from 0
    sources: Indices  # by edge
    targets: Indices
    weights: Floats | None  # None: every edge weighs 1
    directed: bool  # if not, each edge is still listed only once

    @property
    def size(self) -> int:
        """The number of edges."""
        return self.sources.size

    @property
    def heaviest(self) -> float:
        """The largest weight, or 1 if none is positive."""
        if self.weights is None:
            return 1.0
        return float(self.weights.max(initial=0.0)) or 1.0

    def raw_weights(self) -> Floats:
        """Return the weights as they were given: no copy, unless they are all 1."""
        return np.ones(self.size) if self.weights is None else self.weights

    def scaled_weights(self) -> Floats:
        """Return a copy of the weights scaled to at most 1, so that no product overflows.

        The very lightest count as 0, so that dividing by a weight cannot overflow.
        """
        if self.weights is None:
            return np.ones(self.size)
        scaled = self.weights / self.heaviest
        scaled[scaled < _LIGHTEST] = 0.0
        return scaled

    def strengths(self) -> Floats:
        """Return the scaled weight at each node, in which a loop counts twice."""
        return self.sum_at_ends(None if self.weights is None else self.scaled_weights())

    def degrees(self) -> Floats:
        """Return the number of edge ends at each node."""
        return self.sum_at_ends(None)

    def sum_at_ends(self, values: NDArray[Any] | None) -> Floats:
        """Return the sum of the edges' values at each node, in which a loop counts twice."""
        sums = sum_by(self.sources, values, self.n_nodes)
        sums += sum_by(self.targets, values, self.n_nodes)
        return sums

    def select(self, chosen: NDArray[Any]) -> "Edges":
        """Return the graph of the edges that a mask or positions choose. All nodes stay."""
        weights = None if self.weights is None else self.weights[chosen]
        return self._replace(
            sources=self.sources[chosen], targets=self.targets[chosen], weights=weights
        )


def both_directions(edges: Edges) -> Edges:
    """Return the arcs of a graph: if it is undirected, its edges and then their reverses."""
    if edges.directed:
        return edges
    check_size(4 * edges.size, "arc ends")
    sources = np.concatenate((edges.sources, edges.targets))
    targets = np.concatenate((edges.targets, edges.sources))
    weights = None if edges.weights is None else np.tile(edges.weights, 2)
    return Edges(edges.n_nodes, sources, targets, weights, directed=True)


def lighter_and_heavier(
    sources: Indices, targets: Indices, weight: NDArray[Any]
) -> tuple[Indices, Indices]:
    """Return both ends of each edge in order of their `weight`. On a tie the source is lighter."""
    in_order = weight[sources] <= weight[targets]
    return np.where(in_order, sources, targets), np.where(in_order, targets, sources)


def linking_edges(edges: Edges) -> Indices:
    """Return the positions of the edges that are no loops and weigh something."""
    taking_part = (edges.sources != edges.targets) & (edges.scaled_weights() > 0)
    return np.flatnonzero(taking_part).astype(np.int32)


def check_size(count: int, what: str) -> None:
    """Refuse a count that a 32-bit index cannot hold."""
    if count >= MAX_INDEX:
        raise OverflowError(
            f"this needs {count:,} {what}, but indices are 32-bit and stop at {MAX_INDEX:,}; "
            "cluster a smaller part of the graph"
        )


def index_range(size: int) -> Indices:
    """Return 0, 1, ..., size - 1. As labels, they leave each item alone."""
    return np.arange(size, dtype=np.int32)


def kernel_array(values: NDArray[Any], dtype: DTypeLike) -> NDArray[Any]:
    """Return the values in the one layout that kernels are compiled for, copied only if need be."""
    if type(values) is np.ndarray and values.dtype == dtype and values.flags.carray:
        return values  # np.require() takes longer to see this than a small kernel takes to run
    return np.require(values, dtype, ("C_CONTIGUOUS", "ALIGNED", "WRITEABLE"))


def sum_by(index: NDArray[Any], values: NDArray[Any] | None, size: int) -> Floats:
    """Return the sum of the values at each index; without values, the count."""
    # Unlike bincount, this neither copies the index to 64 bits nor holds the GIL.
    sums = np.zeros(size)
    if values is None:
        values = np.ones(1)
        stride = 0  # every item reads that single 1
    else:
        values = kernel_array(values, np.float64)
        stride = 1
    _add_at(kernel_array(index, np.int32), values, stride, sums)
    return sums


def chunks(size: int, work: int) -> Iterator[tuple[int, int]]:
    """Cut range(size) into short kernel calls: Python sees Ctrl-C only between two calls.

    `work` is the cost of the whole range. Yield (start, stop) for each call.
    """
    step = max(1, size * _WORK_PER_CALL // max(work, 1))
    for start in range(0, size, step):
        yield start, min(start + step, size)


def row_chunks(indptr: Indices, cost: int = 1) -> list[tuple[int, int]]:
    """Cut the rows of a sparse matrix into short kernel calls, given the cost of an entry."""
    n_rows = indptr.size - 1
    step = _WORK_PER_CALL // cost
    cuts = np.arange(step, indptr[-1], step, dtype=indptr.dtype)
    starts = set(indptr.searchsorted(cuts).tolist()) - {n_rows}
    return list(pairwise([0, *sorted(starts), n_rows]))


def uneven_chunks(work: Floats) -> Iterator[tuple[int, int]]:
    """Cut a range into short kernel calls, given the work of each item."""
    call_of_item = (work.cumsum() / _WORK_PER_CALL).astype(np.int64)
    starts = 1 + np.flatnonzero(call_of_item[1:] != call_of_item[:-1])
    return pairwise([0, *starts.tolist(), work.size] if work.size else [])


def no_tick() -> None:
    """Report no progress."""


@helper
def unsigned(index: Any) -> int:
    """Return an index from 0 up as it is, but in 64 bits and so that the compiler knows its sign.

    A negative index counts from the end, so Numba otherwise tests the sign at each use. In the
    innermost loops that takes up to a third of the time.
    """
    return int(index) & MAX_INDEX


@helper
def span(indptr: Indices, row: int) -> range:
    """Return the positions of a row's entries in a sparse matrix, as unsigned indices."""
    return range(np.uint64(indptr[row]), np.uint64(indptr[row + 1]))


@kernel
def _add_at(index: Indices, values: Floats, stride: int, sums: Floats) -> None:
    """Add each item's value to sums[index[item]]. With a stride of 0, all share values[0]."""
    for item in range(index.size):
        sums[index[item]] += values[item * stride]
