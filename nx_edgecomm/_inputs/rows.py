"""Find the edges that the rows of a table name, all at once."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._core.base.arrays import Indices, index_range
from .._core.base.labels import count_labels, factorize, group_by, pair_keys, ranks_within, split_by
from .names import ABSENT, Names
from .stored import as_tuples, in_one_type
from .values import Column, as_list, as_members, encode, encode_ids


def labels_of_rows(names: Names, labels: Indices, sources: Column, targets: Column) -> Indices:
    """Return the label of the edge in each row. Refuse unknown pairs and ambiguous ones."""
    ends = names.ends
    keys = pair_keys(ends.sources, ends.targets, ordered=ends.directed)
    order = np.lexsort((labels, keys))  # so that parallel edges differ if the outer two do
    keys = keys[order]
    rows = _positions(names, sources, 0), _positions(names, targets, 1)
    wanted = pair_keys(*rows, ordered=ends.directed)  # negative if an end is ABSENT
    first = np.searchsorted(keys, wanted, "left")
    stop = np.searchsorted(keys, wanted, "right")

    def describe(faulty: NDArray[np.bool_]) -> str:
        row = int(np.argmax(faulty))
        pair = tuple(as_list(column[row : row + 1])[0] for column in (sources, targets))
        return f"{pair!r}, in row {row},"

    if (unknown := first == stop).any():
        raise KeyError(
            f"the pair {describe(unknown)} is no edge of the graph; there are "
            f"{np.count_nonzero(unknown):,} such rows, which you can drop"
        )
    found: Indices = labels[order[first]]
    if (ambiguous := found != labels[order[stop - 1]]).any():
        raise ValueError(
            f"the pair {describe(ambiguous)} has parallel edges in several communities; use "
            'to_pandas(), or cluster a graph from from_edges(..., parallel="sum")'
        )
    return found


def edges_of_rows(
    names: Names, sources: Column, targets: Column, keys: Column | None = None
) -> tuple[NDArray[Any], NDArray[Any]]:
    """Return the rows and the edges that go together, in pairs. Other rows are left out.

    Without keys, the rows of a pair of nodes go to its parallel edges in order. One row goes to
    all of them, and outside a multigraph several rows may go to one edge.
    """
    ends = names.ends
    tails = np.append(ends.sources, _positions(names, sources, 0))
    heads = np.append(ends.targets, _positions(names, targets, 1))
    pair = factorize(pair_keys(tails, heads, ordered=ends.directed))
    if keys is not None:
        pair = split_by(pair, encode([*in_one_type(names.key_objects), *as_list(keys)])[0])
    of_edge, of_row = np.split(pair, [ends.size])
    edge_bounds, edges = group_by(of_edge, count_labels(pair))
    n_edges = np.diff(edge_bounds)[of_row]  # by row
    n_rows = np.bincount(of_row)[of_row]

    is_ambiguous = names.has_keys & (n_edges > 0) & (n_rows > 1) & (n_edges != n_rows)
    if is_ambiguous.any():
        row = int(is_ambiguous.argmax())
        raise ValueError(
            f"row {row} is one of {n_rows[row]} for a pair that has {n_edges[row]} edges in the "
            "multigraph; give the table one row for each edge, or a column key"
        )
    first = edge_bounds[of_row] + np.where(n_edges == n_rows, ranks_within(of_row), 0)
    n_served = np.where(n_rows == 1, n_edges, np.minimum(n_edges, 1))
    rows = np.repeat(index_range(of_row.size), n_served)
    return rows, edges[first[rows] + ranks_within(rows)]


def _positions(names: Names, column: Column, side: int) -> Indices:
    """Return the position of each row's node. Each distinct id is looked up once."""
    if len(column) and isinstance(column[0], list | np.ndarray):
        column = list(map(as_tuples, column))
    codes, distinct = encode_ids(column)
    ids: list[Any] = as_members(distinct)
    positions = names.restored_positions(ids)
    if names.bipartite:  # the table's own ids, before the nodes that they became
        on_side = names.node_positions([(side, each) for each in ids])
        positions = np.where(on_side == ABSENT, positions, on_side)
    return positions[codes]
