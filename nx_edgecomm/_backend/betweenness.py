"""Edge betweenness, and the two methods that remove edges by it."""

from collections.abc import Callable, Hashable, Iterator
from itertools import chain
from typing import Any, NamedTuple

import networkx as nx
import numpy as np

from .._core.base.arrays import Floats, Indices, index_range, sum_by
from .._core.base.labels import count_labels
from .._core.classic.betweenness import Network, add_betweenness, new_network
from .._core.classic.divisive import Division
from .._inputs.graph import ArrayGraph
from .._inputs.names import Edge, Node
from .forwarding import plain
from .ordered import OrderedGraph, plain_numbers, read_ordered


class _Measured(NamedTuple):
    """A graph with the length of each edge. A pair is as long as its shortest edge."""

    graph: OrderedGraph
    network: Network
    pair_of_edge: Indices
    lengths: Floats | None  # by edge

    def division(self) -> Division:
        return Division(self.network, self.graph.pairs, self.pair_of_edge, self.lengths)


def edge_betweenness_centrality(
    G: nx.Graph | ArrayGraph,
    k: int | None = None,
    normalized: bool = True,
    weight: Hashable = None,
    seed: Any = None,
) -> dict[Edge, float]:
    G = plain(G)
    graph, network, pair_of_edge, lengths = _measure(G, weight)
    n_nodes = len(graph.nodes)
    sources = index_range(n_nodes)
    if k is not None:
        sources = sources[nx.utils.create_py_random_state(seed).sample(range(n_nodes), k)]
    scores = np.zeros(graph.pairs.size)
    add_betweenness(network, sources, np.ones(n_nodes), 1.0, scores)

    if n_nodes > 1 and normalized:
        scores *= 1 / (sources.size * (n_nodes - 1))
    elif n_nodes > 1:
        scores *= n_nodes / (sources.size * (1 if G.is_directed() else 2))
    if not G.is_multigraph():
        return dict(zip(graph.names().edges, scores.tolist(), strict=True))

    # The shortest of parallel edges share the score.
    is_shortest = np.ones(pair_of_edge.size, np.bool_)
    if lengths is not None:
        is_shortest = lengths == network.lengths[pair_of_edge]
    shares = scores / sum_by(pair_of_edge, is_shortest, scores.size)
    by_edge = np.where(is_shortest, shares[pair_of_edge], 0.0)
    return dict(zip(G.edges, by_edge.tolist(), strict=True))


def girvan_newman(
    G: nx.Graph | ArrayGraph, most_valuable_edge: Callable[[nx.Graph], Edge] | None = None
) -> Iterator[tuple[set[Node], ...]]:
    G = plain(G)
    if most_valuable_edge is not None or not G.number_of_edges():
        raise NotImplementedError("there is nothing to compile")
    measured = _measure(G.copy().to_undirected(), None)  # ties go by the order of this copy
    names = measured.graph.names()
    for labels in measured.division().splits():
        yield tuple(names.node_sets(labels))


def edge_betweenness_partition(
    G: nx.Graph | ArrayGraph, number_of_sets: int, *, weight: Hashable = None
) -> list[set[Node]]:
    G = plain(G)
    if G.is_directed() or not 1 < number_of_sets < len(G):
        raise NotImplementedError("NetworkX answers or refuses this without a search")
    measured = _measure(G.copy(), weight)  # ties go by the order of this copy
    division = measured.division()
    levels = chain([division.labels], division.splits())
    labels = next(labels for labels in levels if count_labels(labels) >= number_of_sets)
    return measured.graph.names().node_sets(labels)


def _measure(G: nx.Graph, weight: Hashable) -> _Measured:
    """Read a graph and its lengths, which must be positive."""
    if callable(weight):
        raise NotImplementedError("a function as the weight cannot be compiled")
    graph = read_ordered(G)
    pair_of_edge = index_range(graph.pairs.size)
    data = graph.entries.edge_data()
    if G.is_multigraph():
        bundles = list(data)
        pair_of_edge = np.repeat(pair_of_edge, [len(bundle) for bundle in bundles])
        data = chain.from_iterable(bundle.values() for bundle in bundles)

    lengths = None
    shortest = None
    if weight is not None:
        lengths = plain_numbers(attributes.get(weight, 1) for attributes in data)
        if np.any(lengths <= 0):
            raise NotImplementedError("only positive lengths are compiled")
        shortest = np.full(graph.pairs.size, np.inf)
        np.minimum.at(shortest, pair_of_edge, lengths)
    network = new_network(graph.rows(), graph.pair_of_row_entry(), shortest)
    return _Measured(graph, network, pair_of_edge, lengths)
