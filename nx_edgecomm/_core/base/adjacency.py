"""A graph's adjacency matrix, in each form that the methods read."""

from itertools import pairwise
from typing import Any

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray

from .arrays import Edges, Indices, check_size, chunks, index_range, unsigned
from .jit import helper, kernel, prefetch
from .rows import Rows
from .threads import for_each_chunk

Weights = NDArray[Any]  # in 32 or 64 bits; empty if all are 1


def symmetric_rows(edges: Edges, weights: Weights, n_jobs: int = 1, *, loops: bool = False) -> Rows:
    """Return A + A^T without zeros, in input order. Parallel edges stay separate entries.

    With `loops`, a loop is two entries. Each thread reads all edges, and writes its own rows.
    """
    check_size(2 * edges.size, "edge ends")
    parts = [
        (edges.sources[start:stop], edges.targets[start:stop], weights[start:stop])
        for start, stop in chunks(edges.size, edges.size // 4)
    ]

    def count(low: int, high: int) -> None:
        for sources, targets, some_weights in parts:
            _count_entries(sources, targets, some_weights, loops, low, high, indptr[1:])

    def write(low: int, high: int) -> None:
        for sources, targets, some_weights in parts:
            _write_entries(sources, targets, some_weights, loops, low, high, next_entry, rows)

    # The degrees say where each row starts.
    indptr = np.zeros(edges.n_nodes + 1, np.int32)
    equal_nodes = np.arange(n_jobs + 1) * edges.n_nodes // n_jobs
    for_each_chunk(count, pairwise(equal_nodes.tolist()), n_jobs)
    np.cumsum(indptr, out=indptr)

    n_entries = int(indptr[-1])
    data = np.empty(n_entries if weights.size else 0, weights.dtype)
    rows = Rows(indptr, np.empty(n_entries, np.int32), data)
    next_entry = indptr.copy()
    equal_entries = np.searchsorted(indptr, np.arange(n_jobs + 1) * n_entries // n_jobs)
    if n_entries:
        for_each_chunk(write, pairwise(equal_entries.tolist()), n_jobs)
    return rows


@helper
def weight_of(weights: Weights, position: int) -> float:
    """Return one of the weights, which are all 1 if the array is empty."""
    return np.float64(weights[position]) if weights.size else 1.0


@kernel
def _count_entries(
    sources: Indices,
    targets: Indices,
    weights: Weights,
    loops: bool,
    low: int,
    high: int,
    degrees: Indices,
) -> None:
    """Add these edges to the degrees of the nodes from low up to high."""
    for edge in range(sources.size):
        if weight_of(weights, edge) > 0.0 and (loops or sources[edge] != targets[edge]):
            for node in (unsigned(sources[edge]), unsigned(targets[edge])):
                if low <= node < high:
                    degrees[node] += 1


@kernel
def _write_entries(
    sources: Indices,
    targets: Indices,
    weights: Weights,
    loops: bool,
    low: int,
    high: int,
    next_entry: Indices,
    rows: Rows,
) -> None:
    """Write the rows of the nodes from low up to high. next_entry[u] is u's first free place."""
    last = sources.size - 1
    for edge in range(sources.size):
        far = min(edge + 32, last)
        near = min(edge + 16, last)
        for ends in (sources, targets):
            # Only this thread's nodes: reading what another thread writes would stall both.
            prefetch(next_entry, ends[far] if low <= ends[far] < high else low)
            prefetch(rows.indices, next_entry[ends[near] if low <= ends[near] < high else low])

        u = unsigned(sources[edge])
        v = unsigned(targets[edge])
        if weight_of(weights, edge) > 0.0 and (loops or u != v):
            for node, neighbor in ((u, v), (v, u)):
                if low <= node < high:
                    entry = unsigned(next_entry[node])
                    rows.indices[entry] = neighbor
                    if weights.size:
                        rows.data[entry] = weights[edge]
                    next_entry[node] = entry + 1


def adjacency(edges: Edges) -> sp.csr_array:
    """Return A in scaled weights. An undirected loop counts twice."""
    shape = (edges.n_nodes, edges.n_nodes)
    half = sp.csr_array((edges.scaled_weights(), (edges.sources, edges.targets)), shape)
    half.eliminate_zeros()
    return half if edges.directed else (half + half.T).tocsr()


def matrix_edges(matrix: sp.csr_array, directed: bool) -> Edges:
    """Return the graph whose adjacency matrix this is: the reverse of adjacency()."""
    rows = Rows.from_matrix(matrix)
    sources = rows.spread(index_range(rows.size))
    edges = Edges(rows.size, sources, rows.indices, rows.data, directed)
    if not directed:
        edges = edges.select(sources <= rows.indices)
        weights = edges.raw_weights()  # select() made a copy, so the matrix is safe
        weights[edges.sources == edges.targets] /= 2  # the diagonal counts a loop twice
    return edges
