"""Smaller graphs, made by summing edges and merging nodes."""

import numpy as np

from .arrays import Edges, Flags, Indices, index_range, sum_by
from .labels import BACKGROUND, count_labels, factorize, pair_keys


def merge_parallel(
    edges: Edges, labels: Indices | None = None, *, largest: bool = False
) -> tuple[Edges, Indices]:
    """Sum the edges that have the same ends, and the same label if labels are given.

    With `largest`, keep the largest weight instead. Also return the position of each first edge.
    """
    sum_of_edge = factorize(pair_keys(edges.sources, edges.targets, ordered=edges.directed))
    if labels is not None:
        sum_of_edge = factorize(pair_keys(sum_of_edge, labels - BACKGROUND))
    first = _first_positions(sum_of_edge)
    if largest:
        weights = np.zeros(first.size)
        np.maximum.at(weights, sum_of_edge, edges.raw_weights())
    else:
        weights = sum_by(sum_of_edge, edges.raw_weights(), first.size)
    return edges.select(first)._replace(weights=weights), first


def _first_positions(labels: Indices) -> Indices:
    """Return the position at which each label first appears."""
    _, first = np.unique(labels, return_index=True)
    return first.astype(np.int32)


def merge_internal_nodes(
    edges: Edges, labels: Indices, kept: Flags
) -> tuple[Edges, Indices, Indices]:
    """Replace the internal nodes of community c by the one node n_nodes + c.

    This is the aggregated graph of the edge-Louvain paper (Definition 4.2). `labels` is by edge,
    and `kept`, which holds at least the border nodes, by node. The nodes that have only background
    edges and are not kept become one more node, after those of the communities.

    Return the summed edges, their labels, and the node that now stands for each old one.
    """
    n_communities = count_labels(labels)
    interior = np.full(edges.n_nodes, BACKGROUND, np.int32)
    labelled = labels != BACKGROUND
    for chosen in (labelled, labelled & (edges.scaled_weights() > 0)):  # weight has the last word
        interior[edges.sources[chosen]] = labels[chosen]
        interior[edges.targets[chosen]] = labels[chosen]
    interior[interior == BACKGROUND] = n_communities

    stays = kept | (edges.degrees() == 0)
    new_node = np.where(stays, index_range(edges.n_nodes), edges.n_nodes + interior)
    renamed = edges._replace(
        n_nodes=edges.n_nodes + n_communities + 1,
        sources=new_node[edges.sources],
        targets=new_node[edges.targets],
    )
    summed, first = merge_parallel(renamed, labels)
    return summed, labels[first], new_node


def contract(edges: Edges, labels: Indices, n_labels: int) -> Edges:
    """Return the graph of the communities: weights add up, and inner edges become a loop."""
    sources = labels[edges.sources]
    targets = labels[edges.targets]
    renamed = Edges(n_labels, sources, targets, edges.weights, edges.directed)
    summed, _ = merge_parallel(renamed)
    return summed


def super_graph(edges: Edges, labels: Indices) -> Edges:
    """Return the graph of the communities without its loops."""
    between = labels[edges.sources] != labels[edges.targets]
    return contract(edges.select(between), labels, count_labels(labels))
