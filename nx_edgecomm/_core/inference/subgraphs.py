"""Sets of edges as graphs of their own."""

from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..base.arrays import Flags, Indices, index_range, sum_by
from ..base.components import pair_components
from ..base.labels import (
    BACKGROUND,
    compact,
    count_labels,
    group_by,
    label_parts,
    most_common,
    shifted,
    split_by,
)
from ..base.threads import map_parts
from ..louvain.multilevel import Search
from .simple_graph import SimpleGraph

# Smaller subgraphs are searched together, so that Python's share of the time stays small.
_BATCH_EDGES = 2**13


class Batch(NamedTuple):
    """Some labels of a graph, each as a subgraph. A node has a copy in each that it touches."""

    graph: SimpleGraph
    edges: Indices  # by edge of the batch: the edge of the whole graph
    labels: Indices  # by subgraph: the label in the whole graph


def batches(graph: SimpleGraph, labels: Indices) -> Iterator[Batch]:
    """Yield the subgraph of each label, the smallest first. A large one has a batch to itself."""
    labelled = np.flatnonzero(labels != BACKGROUND).astype(np.int32)
    sizes = sum_by(labels[labelled], None, count_labels(labels)).astype(np.int64)
    by_size = np.argsort(sizes, kind="stable").astype(np.int32)
    by_size = by_size[sizes[by_size] > 0]
    rank = np.empty(sizes.size, np.int32)
    rank[by_size] = index_range(by_size.size)

    # Sort the edges by rank, and number the copies of the nodes in that order too.
    bounds, order = group_by(rank[labels[labelled]], by_size.size)
    edges = labelled[order]
    end_rank = np.repeat(rank[labels[edges]], 2)
    end_node = np.column_stack((graph.sources[edges], graph.targets[edges])).ravel()
    end_copy = split_by(end_rank, end_node)
    copy_rank = label_parts(end_copy, end_rank)
    is_second = graph.is_second[label_parts(end_copy, end_node)]
    del labelled, order, end_rank, end_node

    firsts = np.flatnonzero(np.diff(bounds[1:] // _BATCH_EDGES, prepend=-1))
    for first, last in pairwise([*firsts.tolist(), by_size.size]):
        start, stop = bounds[first], bounds[last]
        low, high = np.searchsorted(copy_rank, np.array([first, last], np.int32)).tolist()
        batch = SimpleGraph(
            sources=end_copy[2 * start : 2 * stop : 2] - low,
            targets=end_copy[2 * start + 1 : 2 * stop : 2] - low,
            weights=None if graph.weights is None else graph.weights[edges[start:stop]],
            subgraph=copy_rank[low:high] - first,
            is_second=is_second[low:high],
        )
        yield Batch(batch, edges[start:stop], by_size[first:last])


def search_apart(
    find: Callable[[Batch, Search], Indices], graph: SimpleGraph, labels: Indices, search: Search
) -> Indices:
    """Return the groups that `find` gives to the edges of each batch. Other edges get none.

    Threads share the batches, but one with most of the edges has them all to itself.
    """
    waiting = list(batches(graph, labels))
    edges = [batch.edges for batch in waiting]
    of_largest = []
    if waiting and 2 * edges[-1].size > sum(map(len, edges)):
        of_largest.append(find(waiting.pop(), search))
    jobs = zip(waiting, search.forks(len(waiting)), strict=True)
    of_others = map_parts(lambda _, job: find(*job), jobs, search.n_jobs)

    found = graph.no_groups()
    n_groups = 0
    for batch_edges, groups in zip(edges, of_others + of_largest, strict=True):
        found[batch_edges] = shifted(groups, n_groups)
        n_groups += count_labels(groups)
    return found


def select_edges(graph: SimpleGraph, chosen: Flags) -> SimpleGraph:
    """Return the graph of the chosen edges. They, their nodes and subgraphs keep their order."""
    edges = graph.as_edges(graph.weights).select(chosen)
    has_node = edges.degrees() > 0
    new_node = np.cumsum(has_node, dtype=np.int32) - 1
    new_subgraph = np.cumsum(graph.sum_edges(chosen) > 0, dtype=np.int32) - 1
    return SimpleGraph(
        sources=new_node[edges.sources],
        targets=new_node[edges.targets],
        weights=edges.weights,
        subgraph=new_subgraph[graph.subgraph[has_node]],
        is_second=graph.is_second[has_node],
    )


def edge_components(graph: SimpleGraph) -> Indices:
    """Return the connected component of each edge."""
    return compact(pair_components(graph.n_nodes, graph.sources, graph.targets)[graph.sources])


def largest_components(graph: SimpleGraph) -> SimpleGraph:
    """Return the graph with only the largest connected component of each subgraph."""
    components = edge_components(graph)
    largest = most_common(graph.edge_subgraph, components)
    return select_edges(graph, components == largest[graph.edge_subgraph])
