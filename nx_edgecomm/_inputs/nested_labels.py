"""Read partitions of the nodes that must be nested."""

from itertools import pairwise
from typing import Any

import numpy as np

from .._core.base.arrays import Indices, index_range
from .._core.base.labels import label_parts, largest_first
from .graph import ArrayGraph
from .node_labels import read_node_labels
from .values import is_collection, is_table


def read_nested_labels(graph: ArrayGraph, partitions: Any) -> list[Indices]:
    """Return one label per node for each partition, with the largest community first."""
    if is_table(partitions):
        raise TypeError(
            "partitions must be a list, and this is a table; pass its columns of labels, as in "
            "[table['fine'], table['coarse']]"
        )
    if not is_collection(partitions) or hasattr(partitions, "keys"):
        raise TypeError(f"partitions must be a list, finest first; got {type(partitions).__name__}")
    levels = [_read_level(graph, level, each) for level, each in enumerate(partitions)]
    if not levels:
        raise ValueError("partitions is empty; a hierarchy needs at least one level")
    for level, (finer, coarser) in enumerate(pairwise(levels)):
        parted = _parted_nodes(finer, coarser)
        if parted is not None:
            u, v = (graph.nodes[node] for node in parted)
            is_reversed = all(_parted_nodes(*pair) is None for pair in pairwise(levels[::-1]))
            fix = "reverse them" if is_reversed else "leave one of the two out"
            raise ValueError(
                f"the partitions are not nested, finest first: nodes {u!r} and {v!r} are together "
                f"in level {level}, but apart in level {level + 1}; {fix}"
            )
    return levels


def _read_level(graph: ArrayGraph, level: int, partition: Any) -> Indices:
    try:
        labels, _ = read_node_labels(graph, partition)
    except (TypeError, ValueError) as error:
        kind = TypeError if isinstance(error, TypeError) else ValueError
        raise kind(f"level {level} of the partitions is no partition: {error}") from None
    return largest_first(labels)


def _parted_nodes(finer: Indices, coarser: Indices) -> tuple[int, int] | None:
    """Return two nodes that are together in the finer labels but not in the coarser, if any are."""
    example = label_parts(finer, index_range(finer.size))[finer]
    parted = np.flatnonzero(coarser != coarser[example])
    return (int(parted[0]), int(example[parted[0]])) if parted.size else None
