"""Read two partitions of the same nodes, which come without a graph."""

from collections.abc import Mapping, Set
from typing import Any, NamedTuple

import numpy as np

from .._core.base.arrays import Indices
from .covers import comparable_members
from .indexes import index_of
from .names import Node
from .node_labels import check_partition_type, flatten
from .values import as_column, as_list, encode_ids, encode_labels, is_collection

_FORMS = "a result, sets of nodes, a dict from node to label, or one label per node"


class _Partition(NamedTuple):
    nodes: list[Node] | None  # None if only the order of the labels tells
    labels: Indices


def read_partition_pair(a: Any, b: Any) -> tuple[Indices, Indices]:
    """Return the labels of both, in one order of the nodes. Missing labels are BACKGROUND."""
    first = _read(a)
    second = _read(b)
    if first.nodes is None or second.nodes is None:
        if first.labels.size != second.labels.size:
            raise ValueError(
                f"a has {first.labels.size} nodes and b has {second.labels.size}; both must be "
                "partitions of the same nodes"
            )
        return _by_row(a, first), _by_row(b, second)

    ours, theirs = comparable_members(a, first.nodes, b, second.nodes)
    codes, nodes = encode_ids(ours + theirs)
    our_positions, their_positions = np.split(codes, [len(ours)])
    return (
        _in_order(first.labels, our_positions, list(nodes), "a"),
        _in_order(second.labels, their_positions, list(nodes), "b"),
    )


def _read(partition: Any) -> _Partition:
    check_partition_type(partition, _FORMS)
    if isinstance(partition, Mapping):
        return _Partition(list(partition), _encode(list(partition.values())))
    is_array = hasattr(partition, "__array__")
    items = as_list(as_column(partition, "labels")) if is_array else list(partition)
    index = index_of(partition)
    are_tuple_labels = index is not None and all(isinstance(item, tuple) for item in items)
    if all(map(is_collection, items)) and not are_tuple_labels:
        return _Partition(*flatten(items))
    if isinstance(partition, Set):
        raise TypeError(f"communities must be {_FORMS}; got one set, which has no order")
    return _Partition(None if index is None else index.tolist(), _encode(items))


def _encode(labels: list[Any]) -> Indices:
    codes, _ = encode_labels(labels, "node", background=np.nan)
    return codes


def _by_row(given: Any, partition: _Partition) -> Indices:
    """Return the labels of a partition that is compared with a plain list of labels."""
    if partition.nodes is None:
        return partition.labels
    if set(partition.nodes) == set(range(partition.labels.size)):
        ordered: Indices = partition.labels[np.argsort(np.array(partition.nodes))]
        return ordered
    if index_of(given) is not None:  # such as the row numbers of a filtered table
        return partition.labels
    raise ValueError(
        "a list of labels fits only a partition of the nodes 0, 1, 2, ...; pass "
        "dict(zip(nodes, labels)) in its place"
    )


def _in_order(labels: Indices, positions: Indices, nodes: list[Node], name: str) -> Indices:
    """Return the label of each node, which must have exactly one."""
    counts = np.bincount(positions, minlength=len(nodes))
    if (counts != 1).any():
        at = np.argmax(counts != 1)
        raise ValueError(
            f"node {nodes[at]!r} is in {counts[at] or 'no'} communities of {name}; both must be "
            "partitions of the same nodes. For other sets of nodes, use overlapping_nmi; for "
            "edges, make one a result with EdgeCommunities.from_labels"
        )
    ordered: Indices = labels[np.argsort(positions)]
    return ordered
