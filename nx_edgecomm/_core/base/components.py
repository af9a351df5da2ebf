"""Connected components, by union-find."""

import numpy as np

from .arrays import Indices, chunks, index_range, span, unsigned
from .jit import helper, kernel
from .labels import compact, group_by
from .rows import Rows


def row_components(rows: Rows, holder: Indices) -> Indices:
    """Label the rows by component, where each row is joined to the holders of its columns.

    holder[j] is a row, or -1: then the first row with an entry in column j becomes its holder.
    """
    parent = index_range(rows.size)
    for start, stop in chunks(rows.size, rows.indices.size):
        _join_rows(rows.indptr, rows.indices, holder, parent, start, stop)
    flatten(parent)
    return compact(parent)


def pair_components(n_items: int, first: Indices, second: Indices) -> Indices:
    """Label the items by component, where first[i] is joined to second[i]."""
    indptr, pairs = group_by(first.astype(np.int32, copy=False), n_items)
    rows = Rows(indptr, second[pairs].astype(np.int32, copy=False), np.empty(0))  # no value is read
    return row_components(rows, holder=index_range(n_items))


def no_holders(n_columns: int) -> Indices:
    """Return the holders with which row_components() joins the rows that share a column."""
    return np.full(n_columns, -1, np.int32)


@kernel
def _join_rows(
    indptr: Indices, indices: Indices, holder: Indices, parent: Indices, start: int, stop: int
) -> None:
    """Join each row from start to stop with the holders of its columns."""
    for row in range(start, stop):
        for entry in span(indptr, row):
            column = unsigned(indices[entry])
            if holder[column] < 0:
                holder[column] = row
            else:
                join(parent, row, unsigned(holder[column]))


@helper
def join(parent: Indices, one: int, other: int) -> None:
    """Unite two sets. The lower root stays one, so no item's parent is above it."""
    root = _root(parent, one)
    other_root = _root(parent, other)
    if root < other_root:
        parent[other_root] = root
    else:
        parent[root] = other_root


@helper
def _root(parent: Indices, item: int) -> int:
    """Return the root of an item's set, and halve the path there."""
    while parent[item] != item:
        grandparent = unsigned(parent[unsigned(parent[item])])
        parent[item] = grandparent
        item = grandparent
    return item


@kernel
def flatten(parent: Indices) -> None:
    """Point each item at its root. Parents come first, so theirs is known by then."""
    for item in range(parent.size):
        parent[item] = parent[parent[item]]
