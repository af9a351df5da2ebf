"""NetworkX's three label propagations."""

from collections.abc import Hashable, Iterator, ValuesView
from dataclasses import replace

import networkx as nx

from .._core.base.arrays import Indices
from .._core.base.labels import compact
from .._core.base.merging import merge_parallel
from .._core.propagation.nodes import neighbor_rows, order_by_colour, propagate
from .._inputs.graph import ArrayGraph, arrays_of, names_of, with_edges
from .._inputs.names import Node
from .._inputs.wrappers import unwrap
from .._linegraph.lazy_graph import LazyLineDiGraph
from .._search.propagation import arc_labels, propagated_labels
from .._support.seeds import Seed
from .declining import read_or_decline

_MAX_PASSES_IF_DIRECTED = 1000  # along arcs, labels can circle for ever


def asyn_lpa_communities(
    G: nx.Graph | ArrayGraph, weight: Hashable = None, seed: Seed = None
) -> Iterator[set[Node]]:
    if isinstance(G, LazyLineDiGraph):
        return _arc_label_propagation(G, weight, seed)
    graph = read_or_decline(G, weight)
    if weight is None:
        graph = _one_vote_per_neighbor(graph)
    limit = _MAX_PASSES_IF_DIRECTED if graph.is_directed() else None
    labels = propagated_labels(graph, max_iterations=limit, seed=seed)
    return _as_generator(graph, labels)


def fast_label_propagation_communities(
    G: nx.Graph | ArrayGraph, *, weight: Hashable = None, seed: Seed = None
) -> Iterator[set[Node]]:
    if isinstance(G, LazyLineDiGraph):
        return _arc_label_propagation(G, weight, seed)
    graph = read_or_decline(G, weight)
    labels = propagated_labels(graph, both_ways=True, loyal=False, max_iterations=None, seed=seed)
    return _as_generator(graph, labels)


def label_propagation_communities(G: nx.Graph | ArrayGraph) -> ValuesView[set[Node]]:
    """Propagate labels without chance: the nodes take turns by a colouring of the graph."""
    graph = read_or_decline(G, None)
    simple_graph = _one_vote_per_neighbor(graph)
    neighbors = neighbor_rows(arrays_of(simple_graph), both_ways=True)
    order = order_by_colour(arrays_of(graph), neighbors)
    labels, _ = propagate(neighbors, None, order=order)
    communities = names_of(graph).node_sets(labels)
    by_label = dict(enumerate(communities))
    return by_label.values()  # the type that NetworkX returns


def _arc_label_propagation(L: LazyLineDiGraph, weight: Hashable, seed: Seed) -> Iterator[set[Node]]:
    """Propagate labels on a lazy directed line graph, without building it."""
    recipe = unwrap(L)
    lines = recipe.lines
    if weight != "weight":  # the only attribute that its edges have
        lines = replace(lines, kind="unweighted")
    labels, _ = arc_labels(lines, max_iterations=None, seed=seed)
    labels = compact(labels)
    return _as_generator(recipe.bare_nodes(), labels)


def _one_vote_per_neighbor(graph: ArrayGraph) -> ArrayGraph:
    """Merge parallel edges, as NetworkX counts neighbours and not edges."""
    if not graph.is_multigraph():
        return graph
    merged, _ = merge_parallel(arrays_of(graph))
    return with_edges(graph, merged._replace(weights=None))


def _as_generator(graph: ArrayGraph, labels: Indices) -> Iterator[set[Node]]:
    """Return the communities in a generator, the type that NetworkX returns."""
    communities = names_of(graph).node_sets(labels)
    return (community for community in communities)
