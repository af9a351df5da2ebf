"""Read a value per node, such as a position or a name.

A list is in the order of the graph's nodes, as labels and the rows of every result are.
"""

from collections.abc import Mapping, Sequence, Set, Sized
from typing import Any

import numpy as np

from .._support.warning import warn
from .indexes import index_of, node_keys
from .names import Node
from .values import as_column, as_list, is_collection, is_table


def read_per_node(values: Any, nodes: Sequence[Node], name: str, what: str) -> Mapping[Node, Any]:
    """Return the values by node. Some nodes may have none."""
    if isinstance(values, Mapping):
        return values
    if hasattr(values, "items") and index_of(values) is None:
        return dict(values.items())
    expected = f"{name} must be a dict from node to {what}, or a list of {len(nodes)} {what}s"
    is_listing = isinstance(values, Sized) and not isinstance(values, str | bytes | Set)
    if not is_listing:
        raise TypeError(f"{expected}; got {type(values).__name__}")

    rows = _rows(values, name)
    keys = node_keys(values, nodes, name)
    if keys is not None:
        return dict(zip(keys, rows, strict=True))
    are_row_numbers = set(nodes) <= set(range(len(rows)))
    if len(rows) > len(nodes) and are_row_numbers:  # the list of a graph of which this is a part
        return dict(enumerate(rows))
    if len(rows) != len(nodes):
        raise TypeError(f"{expected}; got {len(rows)}")
    if are_row_numbers and index_of(values) is None and list(nodes) != list(range(len(nodes))):
        start = ", ".join(map(repr, nodes[:3]))
        warn(
            f"{name} is read in the order of the graph's nodes ({start}, ...), not by their "
            f"numbers; pass dict(enumerate({name})) to go by number, or another dict"
        )
    return dict(zip(nodes, rows, strict=True))


def _rows(values: Any, name: str) -> list[Any]:
    """Return one item for each row of a list, a column, a table or a matrix."""
    if is_table(values) or getattr(values, "ndim", 1) > 1:
        return list(np.asarray(values).tolist())
    return as_list(as_column(values, name)) if is_collection(values) else list(values)
