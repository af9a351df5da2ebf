"""Read a value per edge, such as a layer or an attribute."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from itertools import cycle
from typing import Any

from .indexes import edge_keys
from .names import Names
from .values import Column, as_column, as_list


def read_per_edge(values: Any, names: Names, name: str) -> Column:
    """Return the values in the order of the edges, with None where a dict or an index has none."""
    if isinstance(values, Mapping):
        return _by_edge(values.keys(), values.values(), names, name)
    refuse_view(values, name)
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


def refuse_view(values: Any, name: str) -> None:
    """Refuse a view such as G.degree, whose pairs would pass for values."""
    if type(values).__module__.startswith("networkx"):
        raise TypeError(
            f"{name} is a {type(values).__name__}, which lists pairs; pass a dict, as from "
            "dict(G.degree), nx.get_node_attributes or nx.get_edge_attributes"
        )


def _by_edge(edges: Iterable[Any], values: Iterable[Any], names: Names, name: str) -> list[Any]:
    """Put each value at its edge. Edges that the graph lacks are ignored, unless all are.

    The values of a pair go to its parallel edges in order, or a single one to all of them.
    """
    values_at = defaultdict(list)
    for edge, value in zip(edges, values, strict=True):
        positions = names.find_edge(edge) or names.find_edge(names.restored_edge(edge))
        values_at[tuple(positions)].append(value)
    values_at.pop((), None)
    if names.ends.size and not values_at:
        raise ValueError(
            f"no key of {name} is an edge of the graph, such as {names.edge_at(0)!r}; pass a dict "
            "from edge to value, or one value for each edge"
        )

    column: list[Any] = [None] * names.ends.size
    for parallel, listed in values_at.items():
        if len(listed) not in (1, len(parallel)) and any(each != listed[0] for each in listed):
            raise ValueError(
                f"{name} has {len(listed)} values for {len(parallel)} edges between the ends of "
                f"{names.edge_at(parallel[0])!r}; give each edge one"
            )
        for position, value in zip(parallel, cycle(listed)):
            column[position] = value
    return column
