"""Greedy modularity, with NetworkX's signature."""

import math
from collections.abc import Hashable
from itertools import pairwise
from numbers import Number
from typing import Any

import networkx as nx
import numpy as np

from .._core.base.arrays import Edges, Floats, Indices, index_range, sum_by
from .._core.base.labels import label_parts
from .._core.base.merging import merge_parallel
from .._core.classic.greedy import Shares, greedy_merging
from .._inputs.graph import ArrayGraph, arrays_of, names_of
from .._inputs.names import Node
from .declining import read_or_decline
from .forwarding import plain
from .ordered import plain_numbers


def greedy_modularity_communities(
    G: nx.Graph | ArrayGraph,
    weight: Hashable = None,
    resolution: float = 1,
    cutoff: int = 1,
    best_n: int | None = None,
) -> list[frozenset[Node]]:
    most = len(G) if best_n is None else best_n
    graph = read_or_decline(G, None)
    edges = arrays_of(graph)
    if not (edges.size and 1 <= cutoff <= most <= len(G)) or best_n == 1:
        raise NotImplementedError("NetworkX answers or refuses this without a search")
    if callable(weight):
        raise NotImplementedError("a function as the weight cannot be compiled")

    names = names_of(graph)
    ranks = _ranks(names.nodes)
    pairs, shares = _as_shares(G, edges, weight)
    [resolution] = plain_numbers([resolution]).tolist()
    labels = greedy_merging(pairs, shares, ranks, resolution, math.floor(cutoff), math.floor(most))

    # The largest come first, and equal ones in the order of the nodes with their highest names.
    by_rank = np.argsort(ranks).astype(np.int32)
    highest = label_parts(labels[by_rank], by_rank)  # the last wins
    order = np.lexsort((highest, -sum_by(labels, None, highest.size)))
    places = np.argsort(order).astype(np.int32)
    n_too_many = max(order.size - math.floor(most), 0)  # components, of which the largest unite
    labels = np.maximum(places - n_too_many, 0)[labels]
    return [frozenset(community) for community in names.node_sets(labels)]


def _as_shares(G: nx.Graph | ArrayGraph, edges: Edges, weight: Hashable) -> tuple[Edges, Shares]:
    """Return the weight of each linked pair and of each node, as shares of the total."""
    if weight is None:
        total = edges.size
        leaving = sum_by(edges.sources, None, edges.n_nodes)
        entering = sum_by(edges.targets, None, edges.n_nodes)
        if not edges.directed:
            leaving = entering = leaving + entering
    else:  # NetworkX's own sums, whose rounding decides ties
        G = plain(G)
        weights = plain_numbers(value for *_, value in G.edges(data=weight, default=1))
        edges = edges._replace(weights=weights)
        total = G.size(weight)
        leaving = _degrees(G.out_degree if edges.directed else G.degree, weight)
        entering = _degrees(G.in_degree, weight) if edges.directed else leaving

    links = edges.select(edges.sources != edges.targets)._replace(directed=False)
    pairs, _ = merge_parallel(links)
    if not total:  # no weight speaks for any merger
        return pairs._replace(weights=np.full(pairs.size, -1.0)), Shares(0 * leaving, 0 * entering)
    unit = 1 / total
    if not abs(unit) * np.abs(edges.raw_weights()).sum() < 1e100:
        raise NotImplementedError("the total weight is too near to 0")
    half = 1.0 if edges.directed else 0.5
    shares = Shares(leaving * unit * half, entering * unit * half)
    return pairs._replace(weights=unit * pairs.raw_weights()), shares


def _degrees(view: Any, weight: Hashable) -> Floats:
    return np.array([degree for _, degree in view(weight=weight)], np.float64)


def _ranks(nodes: tuple[Node, ...]) -> Indices:
    """Return the place of each node in order of name. Names without an order keep the graph's."""
    for names in (nodes, map(_sort_key, nodes)):
        keys: list[Any] = list(names)
        try:
            order = sorted(range(len(keys)), key=keys.__getitem__)
            is_total = all(keys[one] <= keys[other] for one, other in pairwise(order))
        except TypeError:
            continue
        if not is_total:
            raise NotImplementedError("among sets as names, NetworkX's heaps decide the ties")
        return np.argsort(order).astype(np.int32)
    return index_range(len(nodes))


def _sort_key(node: Any) -> tuple[Any, ...]:
    """Return a key that puts names of different types apart, and keeps the order within a type."""
    if isinstance(node, tuple):
        return ("tuple", tuple(map(_sort_key, node)))
    if isinstance(node, Number | str):
        return ("str" if isinstance(node, str) else "number", node)
    has_order = any("__lt__" in vars(kind) for kind in type(node).__mro__[:-1])
    return (type(node).__qualname__, node if has_order else 0)
