"""Read a partition or a cover of the nodes, in any of the forms that users hold one."""

from collections.abc import Iterable, Mapping, Sequence, Set
from itertools import chain
from typing import Any

import networkx as nx
import numpy as np
import scipy.sparse as sp

from .._core.base.arrays import Indices, index_range
from .._core.base.labels import count_labels, isolate
from .._support.warning import warn
from .graph import ArrayGraph, names_of
from .indexes import index_of, node_keys
from .names import ABSENT, Node, match_nodes
from .node_ids import NodeIds, clustered_ids
from .values import as_column, as_list, as_members, encode_labels, is_collection

_FORMS = "sets of nodes, a dict from node to label, or one label per node"
_UNLABELLED = -1  # a node that the input does not mention


def read_node_labels(graph: ArrayGraph, communities: Any) -> tuple[Indices, int]:
    """Return one label per node, and the number of communities.

    Sets of nodes keep their positions, and labels that run from 0 to k - 1 their values.
    """
    labels, names = read_named_node_labels(graph, communities)
    return labels, len(names)


def read_node_start(graph: ArrayGraph, initial: Any) -> Indices | None:
    """Return the labels at which a search starts, if the user gave any.

    They may be of an earlier state of the graph: nodes that are gone are ignored, and new ones
    are alone.
    """
    if initial is None:
        return None
    labels, _ = _read(graph, initial, partial=True)
    is_new = labels == _UNLABELLED
    if is_new.size and is_new.all():
        warn("no node of the initial partition is in this graph, so every node starts alone")
    return isolate(labels, is_new)


def read_named_node_labels(graph: ArrayGraph, communities: Any) -> tuple[Indices, Sequence[Any]]:
    """Return one label per node, and what each label was given as, or the position of its set."""
    return _read(graph, communities, partial=False)


def _read(graph: ArrayGraph, communities: Any, partial: bool) -> tuple[Indices, Sequence[Any]]:
    """Return for each node a small number or, if partial, _UNLABELLED; and the numbers' names."""
    check_partition_type(communities, _FORMS)
    if isinstance(communities, Mapping):
        return _by_node(graph, list(communities), list(communities.values()), partial)
    is_array = hasattr(communities, "__array__")
    items = as_list(as_column(communities, "labels")) if is_array else list(communities)
    if all(map(is_collection, items)) and not _are_tuple_labels(graph, communities, items):
        _refuse_pairs(graph, items)
        nodes, codes = flatten(items)
        labels = _one_label_each(graph, nodes, codes, partial, clustered_ids(communities))
        return labels, range(len(items))
    if isinstance(communities, Set):
        raise TypeError(f"communities must be {_FORMS}; got one set, which has no order")
    if index_of(communities) is not None:
        keys = node_keys(communities, graph.nodes, "the labels")
        if keys is not None:
            return _by_node(graph, keys, items, partial)
    if len(items) != len(graph):
        advice = ", or if the graph has changed, pass sets of nodes or a dict" if partial else ""
        raise ValueError(
            f"got {len(items)} labels for {len(graph)} nodes; every node needs one{advice}"
        )
    return _number(items)


def check_partition_type(communities: object, forms: str) -> None:
    """Refuse what is no collection, and the collections that only look like a partition."""
    if isinstance(communities, nx.Graph | ArrayGraph) or sp.issparse(communities):
        raise TypeError(f"communities must be {forms}; got a {type(communities).__name__}")
    if not is_collection(communities):
        raise TypeError(f"communities must be {forms}; got {communities!r}")


def read_node_set(graph: ArrayGraph, nodes: Iterable[Node], name: str) -> Indices:
    """Return the positions of some nodes."""
    members = as_members(nodes)
    is_mask = len(members) == len(graph) and set(map(type, members)) <= {bool, np.bool_}
    if is_mask and len(graph) > 2:
        raise TypeError(f"{name} must list nodes; got one True or False for each node")
    positions = names_of(graph).node_positions(members)
    if (positions < 0).any():
        raise ValueError(f"{name} holds {members[np.argmin(positions)]!r}, which is no node")
    return positions


def flatten(communities: Iterable[Iterable[Node]]) -> tuple[list[Node], Indices]:
    """Return every member of every community, and the position of its community."""
    lists = list(map(as_members, communities))
    sizes = np.fromiter(map(len, lists), np.int64, len(lists))
    return list(chain.from_iterable(lists)), np.repeat(index_range(len(lists)), sizes)


def cover_matrix(nodes: Indices, labels: Indices, n_nodes: int) -> sp.csr_array:
    """Return the nodes x communities matrix with a 1 for each membership."""
    cover = sp.csr_array((np.ones(nodes.size), (nodes, labels)), (n_nodes, count_labels(labels)))
    cover.data[:] = 1.0
    return cover


def _are_tuple_labels(graph: ArrayGraph, communities: Any, items: list[Any]) -> bool:
    """Return whether these are labels such as (3, 4) under an index of nodes."""
    index = index_of(communities)
    if index is None or not all(isinstance(item, tuple) for item in items):
        return False
    return set(index) == set(graph) and sum(map(len, items)) != len(graph)


def _refuse_pairs(graph: ArrayGraph, items: list[Any]) -> None:
    """Refuse (node, label) pairs, as from G.nodes(data=...), which look like communities."""
    are_pairs = all(isinstance(item, tuple) and len(item) == 2 for item in items)
    if items and are_pairs and len(items) == len(graph) and all(u in graph for u, _ in items):
        raise TypeError(
            f"communities must be {_FORMS}; got pairs such as {items[0]!r}. If each is a node and "
            "its label, pass dict(pairs)"
        )


def _by_node(
    graph: ArrayGraph, nodes: list[Node], labels: list[Any], partial: bool
) -> tuple[Indices, Sequence[Any]]:
    codes, names = _number(labels)
    return _one_label_each(graph, nodes, codes, partial), names


def _number(labels: list[Any]) -> tuple[Indices, Sequence[Any]]:
    codes, names = encode_labels(labels, "node")
    numbers = range(count_labels(codes))
    if set(labels) == set(numbers):
        return np.array(labels, np.int32), numbers
    return codes, as_members(names)


def _one_label_each(
    graph: ArrayGraph,
    nodes: list[Node],
    codes: Indices,
    partial: bool,
    clustered: NodeIds | None = None,
) -> Indices:
    """Spread the codes over the graph. The nodes may be the ids of `clustered` igraph vertices."""
    if clustered is None:
        positions = names_of(graph).node_positions(nodes)
    else:
        positions = match_nodes(clustered, names_of(graph).ids)[np.array(nodes, np.int32)]
    if partial:
        codes = codes[positions != ABSENT]
        positions = positions[positions != ABSENT]
    if (positions < 0).any():
        node = nodes[np.argmin(positions)]
        raise ValueError(f"{node!r} has a community but is not a node of this graph")
    counts = np.bincount(positions, minlength=len(graph))
    is_wrong = counts > 1 if partial else counts != 1
    if is_wrong.any():
        at = np.argmax(is_wrong)
        raise ValueError(
            f"node {graph.nodes[at]!r} is in {counts[at] or 'no'} communities; "
            "every node needs exactly one"
        )
    labels = np.full(len(graph), _UNLABELLED, np.int32)
    labels[positions] = codes
    return labels
