"""Read `fixed` and `max_size`, and refuse the constraints that cannot be met."""

from collections.abc import Callable, Hashable, Mapping
from typing import Any, Literal

import numpy as np

from .._core.base.arrays import Indices
from .._core.louvain.constraints import FREE, Constraints
from .._support.options import check_optional_count
from .graph import ArrayGraph, names_of
from .indexes import index_of
from .values import is_missing, is_table

Fixed = Mapping[Any, Hashable]  # from node or edge to label
Item = Literal["node", "edge"]


def read_constraints(
    graph: ArrayGraph, item: Item, fixed: Fixed | None, max_size: int | None
) -> tuple[Constraints | None, list[Hashable]]:
    """Return the constraints, or None if all partitions meet them; and the fixed labels."""
    n_items = len(graph) if item == "node" else graph.number_of_edges()
    max_size = check_optional_count("max_size", max_size)
    if max_size is not None and max_size >= n_items:
        max_size = None
    fixed = series_as_dict(fixed)
    given = _distinct_labels(item, fixed)
    if fixed is None or not given:
        return (None if max_size is None else Constraints(None, max_size)), given

    labels = _label_items(_finder(graph, item), n_items, item, fixed, given)
    sizes = np.bincount(labels[labels != FREE])
    if max_size is not None and sizes.max() > max_size:
        raise ValueError(
            f"{sizes.max():,} {item}s have the fixed label {given[sizes.argmax()]!r}, but "
            f"max_size is {max_size:,}; raise max_size, or fix fewer of them"
        )
    return Constraints(labels, max_size), given


def series_as_dict(series: Any) -> Any:
    """Return a pandas Series as a dict by its index, and anything else as it is."""
    if index_of(series) is None or is_table(series):
        return series
    if not series.index.is_unique:
        repeated = series.index[series.index.duplicated()].tolist()[0]
        raise ValueError(f"the index of fixed holds {repeated!r} twice; drop one of those rows")
    return dict(zip(series.index.tolist(), series.tolist(), strict=True))


def _distinct_labels(item: Item, fixed: Fixed | None) -> list[Hashable]:
    """Check the labels, and return each once."""
    if fixed is None:
        return []
    if not isinstance(fixed, Mapping):
        raise TypeError(
            f"fixed must be a dict from {item} to label, without the {item}s that are free; "
            f"got a {type(fixed).__name__}"
        )
    for key, label in fixed.items():
        if not isinstance(label, Hashable):
            raise TypeError(
                f"fixed gives {key!r} a {type(label).__name__}; it must be a dict from {item} to "
                "one hashable label, such as a number or a text"
            )
        if is_missing(label):
            raise ValueError(
                f"the fixed label of {key!r} is missing (None or NaN); leave free {item}s out"
            )
    return list(dict.fromkeys(fixed.values()))


def _finder(graph: ArrayGraph, item: Item) -> Callable[[Any], list[int]]:
    """Return the function that gives the positions of a node, or of an edge and its parallels."""
    names = names_of(graph)
    if item == "edge":
        return names.find_edge
    return lambda node: [names.node_index[node]] if node in graph else []


def _label_items(
    find: Callable[[Any], list[int]], n_items: int, item: Item, fixed: Fixed, given: list[Hashable]
) -> Indices:
    """Return for each item the position of its label in `given`, or FREE."""
    number_of = {label: number for number, label in enumerate(given)}
    labels = np.full(n_items, FREE, np.int32)
    for key, label in fixed.items():
        positions = find(key)
        if not positions:
            raise ValueError(f"fixed holds {key!r}, which is no {item} of this graph; remove it")
        for position in positions:
            if labels[position] not in (FREE, number_of[label]):  # as of (u, v) and (v, u)
                raise ValueError(
                    f"{item} {key!r} is fixed both to {given[labels[position]]!r} and to "
                    f"{label!r}; it can have only one label"
                )
            labels[position] = number_of[label]
    return labels
