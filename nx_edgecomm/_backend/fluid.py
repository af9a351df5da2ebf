"""Fluid communities, with NetworkX's signature."""

import random
from collections.abc import Iterator
from typing import Any

import networkx as nx

from .._core.base.components import pair_components
from .._core.base.labels import compact, count_labels, group_by
from .._core.classic.fluid import fluid_labels
from .._inputs.graph import ArrayGraph
from .._inputs.names import Node
from .forwarding import plain
from .ordered import read_ordered


def asyn_fluidc(
    G: nx.Graph | ArrayGraph, k: int, max_iter: int = 100, seed: Any = None
) -> Iterator[set[Node]]:
    generator = nx.utils.create_py_random_state(seed)
    if type(generator) is not random.Random:
        raise NotImplementedError("only the draws of Python's own generator can be replayed")
    graph = read_ordered(plain(G))
    pairs = graph.pairs
    is_connected = count_labels(pair_components(pairs.n_nodes, pairs.sources, pairs.targets)) == 1
    if not (isinstance(k, int) and 0 < k <= len(G) and is_connected and max_iter > 0):
        raise NotImplementedError("NetworkX refuses this")

    nodes, labels = fluid_labels(graph.rows(), int(k), max_iter, generator)
    bounds, places = group_by(compact(labels), k)
    return iter(graph.names().split_nodes(nodes[places], bounds))
