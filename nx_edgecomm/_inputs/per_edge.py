"""The one door for a value per edge, such as a layer or an attribute."""

from collections.abc import Iterable, Mapping
from typing import Any

from .indexes import edge_keys
from .names import Names
from .values import Column, as_column, as_list


def read_per_edge(values: Any, names: Names, name: str) -> Column:
    """Return the values in the order of the edges, with None where a dict or an index has none."""
    if isinstance(values, Mapping):
        return _by_edge(values.keys(), values.values(), names, name)
    column = as_column(values, name)
    keys = edge_keys(values, names)
    if keys is not None:
        return _by_edge(keys, as_list(column), names, name)
    if len(column) != names.ends.size:
        raise ValueError(
            f"{name} has {len(column):,} values for {names.ends.size:,} edges; pass one for each "
            "edge of the graph, in order, or a dict from edge to value"
        )
    return column


def _by_edge(edges: Iterable[Any], values: Iterable[Any], names: Names, name: str) -> list[Any]:
    """Put each value at its edge. Edges that the graph lacks are ignored, unless all are."""
    column: list[Any] = [None] * names.ends.size
    has_match = False
    for edge, value in zip(edges, values, strict=True):
        for position in names.find_edge(edge) or names.find_edge(names.restored_edge(edge)):
            column[position] = value
            has_match = True
    if column and not has_match:
        raise ValueError(
            f"no key of {name} is an edge of the graph, such as {names.edge_at(0)!r}; pass a dict "
            "from edge to value, or one value for each edge"
        )
    return column
