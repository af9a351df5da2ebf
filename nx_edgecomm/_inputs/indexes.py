"""Decide whether a column with an index, such as a pandas Series, is read by key or by row.

An index that holds the nodes or the edges makes the column a mapping. Any other index, such as
the row numbers that a filtered table keeps, says nothing, and the rows count.
"""

from collections.abc import Sequence
from numbers import Integral
from typing import Any

from .._support.warning import warn
from .graph import ArrayGraph, names_of
from .names import Names, Node
from .stored import originals
from .values import Column, as_list


def index_of(values: object) -> Any:
    """Return the index of a Series or a DataFrame, and None for anything else."""
    index = getattr(values, "index", None)  # a list has a method of this name
    return index if hasattr(index, "is_unique") else None


def node_keys(values: Any, nodes: Sequence[Node], name: str) -> list[Node] | None:
    """Return the node of each row if the index gives it, and None if the rows count."""
    index = index_of(values)
    if index is None:
        return None
    keys = index.tolist()
    if index.dtype.kind == "O":  # it may be the column `node` of node_table()
        by_text = originals(nodes)
        keys = list(map(by_text.get, keys, keys))
    if keys == list(nodes):
        return None
    n_held = len(set(keys).intersection(nodes))
    if n_held == 0:
        if set(map(str, keys)) == set(map(str, nodes)):
            raise TypeError(
                f"the index of {name} holds the nodes in another type, such as {keys[0]!r}; "
                "convert it with .index.astype, or pass .to_numpy() to go by row"
            )
        return None
    if len(keys) != len(nodes):  # the rows cannot fit
        return keys
    if n_held < len(nodes):
        # Row numbers meet integer nodes by chance. Names do not: one of them is wrong.
        return None if all(isinstance(key, Integral) for key in keys) else keys
    if not _is_default(index):
        return keys
    by_node = values.iloc[index.get_indexer(list(nodes))]
    if not by_node.reset_index(drop=True).equals(values):
        warn(
            f"the index of {name} could be row numbers or nodes, and the graph lists its nodes in "
            "another order. The rows are read in the graph's order; pass .to_dict() to go by "
            "node, or .to_numpy() to go by row"
        )
    return None


def edge_keys(values: Any, names: Names) -> list[Any] | None:
    """Return the edge of each row if the index gives it, and None if the rows count."""
    index = index_of(values)
    if index is None or index.dtype.kind != "O":  # edges are tuples
        return None
    keys = index.tolist()
    found = list(map(names.find_edge, keys))
    if not all(found):
        keys = list(map(names.restored_edge, keys))
        found = list(map(names.find_edge, keys))
    n_held = sum(map(bool, found))
    if len(keys) != names.ends.size:  # the rows cannot fit
        return keys if n_held else None
    if all(row in positions for row, positions in enumerate(found)):
        return None  # only the rows can tell apart parallel edges that are listed without keys
    # Two levels of row numbers meet a few edges by chance.
    return keys if 2 * n_held > len(keys) else None


def in_edge_order(graph: ArrayGraph, weights: Any, column: Column) -> Column:
    """Return the column that was read from these weights, reordered if their index holds edges."""
    names = names_of(graph)
    keys = edge_keys(weights, names)
    if keys is None:
        return column
    weight_at = {}
    for key, weight in zip(keys, as_list(column), strict=True):
        weight_at.update(dict.fromkeys(names.find_edge(key), weight))
    if len(weight_at) != len(keys) or len(keys) != names.ends.size:
        raise ValueError(
            "the index of weights holds edges, but not each edge once; correct it, or pass "
            ".to_numpy() to go by row"
        )
    return [weight_at[position] for position in range(len(keys))]


def warn_of_unaligned(columns: dict[str, Any]) -> None:
    """Warn if two columns hold the same rows of a table in different orders."""
    indexes = {name: index_of(column) for name, column in columns.items()}
    indexed = [(name, index) for name, index in indexes.items() if index is not None]
    for name, index in indexed[1:]:
        first_name, first = indexed[0]
        if not index.equals(first) and set(index) == set(first):
            warn(
                f"{first_name} and {name} have the same index in different orders, and are paired "
                "by row; align them with .reindex(), or pass .to_numpy() to go by row"
            )


def _is_default(index: Any) -> bool:
    """Return whether this is the index that pandas gives to a table that has none."""
    is_from_zero = getattr(index, "start", None) == 0 and index.step == 1
    return is_from_zero and index.name is None
