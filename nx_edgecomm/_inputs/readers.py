"""Read NetworkX graphs, igraph graphs and SciPy matrices into arrays, leaving them unchanged."""

from collections.abc import Hashable, Iterable, Iterator
from itertools import chain, compress, repeat
from operator import contains, methodcaller
from typing import Any, NamedTuple

import networkx as nx
import numpy as np
import scipy.sparse as sp

from .._core.base.arrays import Edges, Flags, Indices, check_size, index_range
from .graph import ArrayGraph, names_of, reweighted
from .names import ABSENT, Names, Node
from .node_ids import vertex_ids
from .sides import declared_sides
from .values import Column, WeightRangeError, as_list, checked_weights, is_missing
from .wide_tables import as_biadjacency

_values = methodcaller("values")
_MOST_GAPS = 4  # so a table by integer takes at most twice the memory of the numbers that are read

# How far rounding may part A[i, j] from A[j, i], as in np.corrcoef. Integers are exact.
_ROUNDING = {"float32": 1e-6, "float64": 1e-12, "float128": 1e-12}


def with_weights(graph: ArrayGraph, column: Column) -> ArrayGraph:
    """Return the graph with these weights, once they are checked."""
    return reweighted(graph, checked_weights(column, names_of(graph).edge_at))


def _weight_name(weight: Hashable) -> Hashable:
    """Return the name under which the graph writes its weights."""
    return "weight" if weight is None else weight


def read_networkx(G: nx.Graph, weight: Hashable) -> ArrayGraph:
    """Read the adjacency in bulk, which is several times faster than iterating over G.edges."""
    nodes = list(G)
    entries = read_entries(G, nodes)
    sources, targets = entries.edge_ends()
    data = entries.edge_data()
    keys = None
    if G.is_multigraph():  # each item of data is a bundle: {key: attributes}
        bundles = list(data)
        counts = np.fromiter(map(len, bundles), np.int64, len(bundles))
        sources = np.repeat(sources, counts)
        targets = np.repeat(targets, counts)
        keys = list(chain.from_iterable(bundles))
        data = chain.from_iterable(map(_values, bundles))

    arrays = Edges(len(nodes), sources, targets, None, G.is_directed())
    sides = declared_sides(G, arrays, nodes)
    names = Names(arrays, nodes, G.is_multigraph(), keys, given_sides=sides)
    graph = ArrayGraph(arrays, names, weight_name=_weight_name(weight))
    if weight is None or not any(entries.data()):  # most often no edge has any attribute
        return graph
    attributes = list(data)
    if not any(map(contains, attributes, repeat(weight))):
        return graph
    return with_weights(graph, [each.get(weight, 1) for each in attributes])


class Entries(NamedTuple):
    """The adjacency of a NetworkX graph, row after row. An undirected edge is in two rows."""

    sources: Indices
    targets: Indices
    is_edge: Flags  # whether G.edges reports the entry
    rows: list[dict[Node, Any]]

    def edge_ends(self) -> tuple[Indices, Indices]:
        """Return the ends of each linked pair, in the order of G.edges."""
        chosen = np.flatnonzero(self.is_edge)
        return self.sources.take(chosen), self.targets.take(chosen)

    def data(self) -> Iterator[Any]:
        """Return what the graph stores for each entry."""
        return chain.from_iterable(map(dict.values, self.rows))

    def edge_data(self) -> Iterator[Any]:
        """Return what the graph stores for each linked pair, in the order of G.edges."""
        return compress(self.data(), self.is_edge.tobytes())


def read_entries(G: nx.Graph, nodes: list[Node]) -> Entries:
    """Read the adjacency in its own order, with the nodes as their positions in `nodes`."""
    adjacency = dict(G.adjacency())
    rows = list(adjacency.values())
    if set(map(type, rows)) != {dict}:  # views filter anew on every pass
        rows = [dict(row.items()) for row in rows]
    degrees = np.fromiter(map(len, rows), np.int64, len(rows))
    n_entries = int(degrees.sum())
    check_size(n_entries, "edge ends")

    positions = _positions(
        nodes, chain(adjacency, chain.from_iterable(rows)), len(rows) + n_entries
    )
    row_nodes, targets = np.split(positions, [len(rows)])
    sources = np.repeat(row_nodes, degrees)
    if G.is_directed():
        return Entries(sources, targets, np.ones(n_entries, np.bool_), rows)
    # G.edges reports an edge at the earlier of its rows.
    row_of = np.argsort(row_nodes, kind="stable").astype(np.int32)
    return Entries(sources, targets, row_of.take(sources) <= row_of.take(targets), rows)


def _positions(nodes: list[Any], named: Iterable[Any], count: int) -> Indices:
    """Return where each named node is in `nodes`. Small integers need no look-up by hash."""
    are_integers = bool(nodes) and set(map(type, nodes)) <= {int, np.int32, np.int64}
    if are_integers and min(nodes) >= 0 and max(nodes) < _MOST_GAPS * count:
        position_of_number = np.full(int(max(nodes)) + 1, ABSENT, np.int32)
        position_of_number[np.fromiter(nodes, np.intp, len(nodes))] = index_range(len(nodes))
        numbers = np.fromiter(named, np.intp, count)
        positions = position_of_number.take(numbers)
        if numbers.min() < 0 or positions.min() == ABSENT:
            raise KeyError("the graph's adjacency names a node that the graph does not list")
        return positions
    position_of = dict(zip(nodes, range(len(nodes)), strict=True))
    return np.fromiter(map(position_of.__getitem__, named), np.int32, count)


def read_igraph(g: Any, weight: Hashable) -> ArrayGraph:
    """Read an igraph graph, whose nodes are its vertex ids."""
    check_size(2 * g.ecount(), "edge ends")
    ends = np.fromiter(chain.from_iterable(g.get_edgelist()), np.int32, 2 * g.ecount())
    arrays = Edges(g.vcount(), ends[::2].copy(), ends[1::2].copy(), None, g.is_directed())
    nodes, titles = vertex_ids(g)
    names = Names(arrays, nodes, given_titles=titles, given_sides=declared_sides(g, arrays, nodes))
    graph = ArrayGraph(arrays, names, weight_name=_weight_name(weight))
    if weight not in g.edge_attributes():
        return graph
    # igraph stores None on the edges that were never given the attribute.
    return with_igraph_weights(graph, [1 if value is None else value for value in g.es[weight]])


def with_igraph_weights(graph: ArrayGraph, column: Column) -> ArrayGraph:
    """Return the graph with these weights, or say how igraph comes to hold NaN."""
    try:
        return with_weights(graph, column)
    except WeightRangeError as error:
        if not any(map(is_missing, as_list(column))):
            raise
        raise WeightRangeError(
            f"{error}. igraph stores NaN for a weight that a file lacks; fill those in with "
            "g.es['weight'] = [1 if math.isnan(w) else w for w in g.es['weight']]"
        ) from None


def read_matrix(matrix: Any, weighted: bool, directed: bool | None) -> ArrayGraph:
    """Read a sparse adjacency matrix in row-major order."""
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(
            f"an adjacency matrix must be square; got shape {matrix.shape}. For a biadjacency "
            "matrix B, pass convert(B, bipartite=True)"
        )
    clean = _clean_copy(matrix, weighted)
    if directed is None:
        directed = not _is_symmetric(clean, _ROUNDING.get(matrix.dtype.name, 0.0))
    elif not directed:
        clean = _as_symmetric(clean)
    sources = np.repeat(index_range(clean.shape[0]), np.diff(clean.indptr))
    targets = clean.indices.astype(np.int32)
    arrays = Edges(clean.shape[0], sources, targets, clean.data if weighted else None, directed)
    if not directed:
        arrays = arrays.select(sources <= targets)
    return ArrayGraph(arrays, range(clean.shape[0]), multigraph=False)


def read_biadjacency(given: Any, weighted: bool, directed: bool) -> ArrayGraph:
    """Read a matrix whose rows and columns are different nodes, in row-major order."""
    matrix, row_ids, column_ids = as_biadjacency(given)
    if matrix.ndim != 2:
        raise ValueError(f"a biadjacency matrix has rows and columns; got shape {matrix.shape}")
    n_rows, n_columns = matrix.shape
    check_size(n_rows + n_columns, "nodes")
    clean = _clean_copy(matrix, weighted=False)  # weights are checked once the edges have names
    sources = np.repeat(index_range(n_rows), np.diff(clean.indptr))
    targets = n_rows + clean.indices.astype(np.int32)
    arrays = Edges(n_rows + n_columns, sources, targets, None, directed)
    rows = zip(repeat(0), row_ids or range(n_rows))
    columns = zip(repeat(1), column_ids or range(n_columns))
    graph = ArrayGraph(arrays, Names(arrays, [*rows, *columns], multigraph=False, bipartite=True))
    return with_weights(graph, clean.data) if weighted else graph


def _clean_copy(matrix: Any, weighted: bool) -> sp.csr_array:
    """Return a matrix as floats, without duplicate entries or stored zeros."""
    if matrix.dtype.kind not in "biuf":
        raise ValueError(f"weights must be real numbers; the matrix holds {matrix.dtype}")
    check_size(max(2 * matrix.nnz, matrix.shape[0]), "edge ends or nodes")
    entries = matrix.tocoo(copy=True)
    values = entries.data.astype(np.float64)  # so that summing duplicates cannot overflow
    clean = sp.csr_array((values, (entries.row, entries.col)), shape=matrix.shape)
    clean.eliminate_zeros()
    if matrix.dtype.kind == "b":
        clean.data[:] = 1.0
    if weighted:  # before any test of symmetry, which a NaN would fail
        checked_weights(clean.data, lambda at: tuple(int(ends[at]) for ends in clean.nonzero()))
    return clean


def _is_symmetric(matrix: sp.csr_array, tolerance: float) -> bool:
    """Return whether every entry has a mirror image, which differs by at most this share."""
    mirror = matrix.T.tocsr()
    return (
        np.array_equal(matrix.indptr, mirror.indptr)
        and np.array_equal(matrix.indices, mirror.indices)
        and np.allclose(matrix.data, mirror.data, rtol=tolerance, atol=0)
    )


def _as_symmetric(matrix: sp.csr_array) -> sp.csr_array:
    """Return a matrix whose upper triangle holds the undirected graph that the user means."""
    if not sp.triu(matrix, 1).nnz:
        return matrix.T.tocsr()
    if sp.tril(matrix, -1).nnz and (abs(matrix - matrix.T) > 1e-6 * abs(matrix)).nnz:
        raise ValueError(
            "directed=False needs a symmetric or a triangular matrix, or entries would be lost; "
            "pass A + A.T or A.maximum(A.T)"
        )
    return matrix
