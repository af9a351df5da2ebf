"""Kernighan and Lin's bisection, with NetworkX's signature."""

from collections.abc import Collection, Hashable, Iterator
from typing import Any

import networkx as nx
import numpy as np

from .._core.base.rows import Rows
from .._core.classic.bisection import kernighan_lin
from .._inputs.graph import ArrayGraph
from .._inputs.names import Node
from .forwarding import plain
from .ordered import OrderedGraph, plain_numbers, read_ordered
from .quality import is_partition


def kernighan_lin_bisection(
    G: nx.Graph | ArrayGraph,
    partition: tuple[Collection[Node], Collection[Node]] | None = None,
    max_iter: int = 10,
    weight: Any = "weight",
    seed: Any = None,
) -> tuple[set[Node], set[Node]]:
    G = plain(G)
    graph = read_ordered(G)
    rows = _weighted_rows(graph, weight, G.is_multigraph())  # this may decline, so it comes first
    if partition is None:
        order = list(range(len(G)))
        nx.utils.create_py_random_state(seed).shuffle(order)
        is_second = np.argsort(order) < len(G) // 2
    else:
        is_second = np.fromiter(map(_first_set(G, partition).__contains__, graph.nodes), np.bool_)
    is_second = kernighan_lin(rows, is_second, max_iter)
    first, second = graph.names().node_sets(is_second.astype(np.int32), 2)
    return first, second


def _first_set(G: nx.Graph, partition: Any) -> set[Node]:
    """Check a given start, and return its first set, which NetworkX returns second."""
    try:
        first, second = map(list, partition)
    except (TypeError, ValueError) as error:
        raise nx.NetworkXError("partition must be two sets") from error
    if not is_partition(G, [first, second]):
        raise nx.NetworkXError("partition invalid: each node must be in exactly one of the sets")
    return set(first)


def _weighted_rows(graph: OrderedGraph, weight: Any, is_multigraph: bool) -> Rows:
    """Return the weight of each entry. Parallel edges add up, and None hides an edge."""
    entries = graph.entries
    values: Iterator[Any]
    if callable(weight):
        nodes = graph.names().node_objects
        values = map(weight, nodes[entries.sources], nodes[entries.targets], entries.data())
    elif is_multigraph:
        values = (_total(bundle, weight) for bundle in entries.data())
    else:
        values = (attributes.get(weight, 1) for attributes in entries.data())
    return graph.rows(plain_numbers(0 if value is None else value for value in values))


def _total(bundle: dict[Hashable, dict[Hashable, Any]], weight: Hashable) -> Any:
    return sum(attributes.get(weight, 1) for attributes in bundle.values())
