"""The graph as the models see it: pairs of different nodes, each linked or not."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..base.arrays import Edges, Flags, Floats, Indices, Records, check_size, linking_edges, sum_by
from ..base.labels import (
    BACKGROUND,
    count_labels,
    factorize,
    group_by,
    label_parts,
    pair_keys,
    replace_labels,
)
from .scores import normal_scores, without_node_effects

_ENTRY = np.dtype([("neighbor", np.uint32), ("edge", np.uint32)])  # for the reason, see unsigned()


class Adjacency(NamedTuple):
    """Node u has the edges in entries[indptr[u]:indptr[u + 1]]."""

    indptr: Indices
    entries: Records  # of _ENTRY


@dataclass(frozen=True, eq=False)
class SimpleGraph:
    """An undirected graph without loops, parallel edges or isolated nodes.

    It consists of *subgraphs*, which share no node. Each has its own null model and its own
    description length, so that one search can handle many small graphs at once.
    """

    sources: Indices  # by edge; in a two-mode graph, on the first side
    targets: Indices
    weights: Floats | None  # by edge
    subgraph: Indices  # by node
    is_second: Flags  # by node: whether it is on the second side of a two-mode graph

    @property
    def n_nodes(self) -> int:
        return self.subgraph.size

    @property
    def n_edges(self) -> int:
        return self.sources.size

    @cached_property
    def n_subgraphs(self) -> int:
        return count_labels(self.subgraph)

    @cached_property
    def is_two_mode(self) -> bool:
        return bool(self.is_second.any())

    @cached_property
    def adjacency(self) -> Adjacency:
        """The edges at each node."""
        node_at = self.ends()
        indptr, ends = group_by(node_at, self.n_nodes)
        entries = np.empty(ends.size, _ENTRY)
        entries["neighbor"] = node_at[ends ^ 1]
        entries["edge"] = ends >> 1
        return Adjacency(indptr, entries)

    @cached_property
    def degrees(self) -> Indices:
        """By node."""
        return self.as_edges().degrees().astype(np.int32)

    @cached_property
    def edge_subgraph(self) -> Indices:
        """By edge."""
        return self.subgraph[self.sources]

    @cached_property
    def scores(self) -> Floats:
        """By edge: its weight as a normal score within its subgraph. Equal weights give 0."""
        if self.weights is None:
            return np.zeros(self.n_edges)
        return normal_scores(self.weights, self.edge_subgraph)

    @cached_property
    def residual_scores(self) -> Floats:
        """By edge: its score, less what its two ends contribute to all their edges."""
        if self.weights is None:
            return self.scores
        return without_node_effects(self.as_edges(self.scores))

    @cached_property
    def sizes(self) -> "Sizes":
        """The counts of each subgraph."""
        n_nodes = sum_by(self.subgraph, None, self.n_subgraphs)
        n_second = sum_by(self.subgraph, self.is_second, self.n_subgraphs)
        return Sizes(
            n_nodes,
            n_second,
            n_edges=self.sum_edges(None),
            n_pairs=self.count_pairs(n_nodes, n_second),
            is_weighted=self.sum_edges(self.scores != 0) > 0,
        )

    def count_pairs(self, n_nodes: Floats, n_second: Floats) -> Floats:
        """Return how many pairs could be linked among so many nodes."""
        if self.is_two_mode:
            return (n_nodes - n_second) * n_second
        return n_nodes * (n_nodes - 1) / 2

    def sum_edges(self, values: NDArray[Any] | None) -> Floats:
        """Return the sum of the edges' values in each subgraph; without values, their number."""
        if self.n_subgraphs == 1:  # as most large graphs are, for which this is ten times as fast
            return np.array([self.n_edges if values is None else values.sum()], np.float64)
        return sum_by(self.edge_subgraph, values, self.n_subgraphs)

    def count_groups(self, labels: Indices) -> Floats:
        """Return the number of groups in each subgraph. The labels count from 0 without a gap."""
        labelled = labels != BACKGROUND
        owner = label_parts(labels[labelled], self.edge_subgraph[labelled])
        return sum_by(owner, None, self.n_subgraphs)

    def nodes_of(self, chosen: Flags) -> Indices:
        """Return the nodes at the chosen edges."""
        return np.flatnonzero(self.as_edges().select(chosen).degrees()).astype(np.int32)

    def ends(self) -> Indices:
        """Return the node at each end. Edge e has the ends 2e and 2e + 1."""
        return np.column_stack((self.sources, self.targets)).ravel()

    def as_edges(self, weights: Floats | None = None) -> Edges:
        """Return the same graph as a list of edges."""
        return Edges(self.n_nodes, self.sources, self.targets, weights, directed=False)

    def no_groups(self) -> Indices:
        """Return the labels that leave every edge in the background."""
        return np.full(self.n_edges, BACKGROUND, np.int32)

    def inner_labels(self, blocks: Indices) -> Indices:
        """Label each edge by the block that holds both its ends, or else as BACKGROUND."""
        block = blocks[self.sources]
        return np.where(block == blocks[self.targets], block, np.int32(BACKGROUND))

    def replace_where(self, chosen: Flags, labels: Indices, others: Indices) -> Indices:
        """Return the edge labels, with the other ones in the chosen subgraphs."""
        replaced = chosen[self.edge_subgraph]
        return replace_labels(labels, replaced, others[replaced])


class Sizes(NamedTuple):
    """Arrays by subgraph."""

    n_nodes: Floats
    n_second: Floats  # the nodes on the second side
    n_edges: Floats
    n_pairs: Floats  # that could be linked
    is_weighted: Flags  # whether its weights differ


class Simplified(NamedTuple):
    """A simple graph, and how it stands for the given one."""

    graph: SimpleGraph
    simple_edge: Indices  # by given edge; -1 for a loop, and for an edge without weight
    given_node: Indices  # by simple node

    def simple_labels(self, labels: Indices) -> Indices:
        """Hand labels from the given edges to the simple ones. Of parallel edges, the last wins.

        One in the background takes no part, so that a new parallel edge does not undo a label.
        """
        is_seen = (self.simple_edge >= 0) & (labels != BACKGROUND)
        handed = self.graph.no_groups()
        handed[self.simple_edge[is_seen]] = labels[is_seen]
        return handed

    def simple_flags(self, flags: Flags) -> Flags:
        """Return for each simple edge whether the flag of any of its given edges is set."""
        return self.simple_labels(np.where(flags, 0, BACKGROUND)) != BACKGROUND


def simplify(edges: Edges, sides: Flags | None) -> Simplified:
    """Drop directions, loops and edges without weight, and sum the edges of each pair.

    `sides` says of each node whether it is on the second side. The result is one subgraph.
    """
    kept = linking_edges(edges)
    linking = edges.select(kept)
    pair = factorize(pair_keys(linking.sources, linking.targets, ordered=False))
    n_edges = count_labels(pair)
    check_size(2 * n_edges, "edge ends")
    simple_edge = np.full(edges.size, -1, np.int32)
    simple_edge[kept] = pair

    has_edge = linking.degrees() > 0
    given_node = np.flatnonzero(has_edge).astype(np.int32)
    simple_node = np.cumsum(has_edge, dtype=np.int32) - 1
    is_reversed = linking.sources > linking.targets if sides is None else sides[linking.sources]
    sources = np.empty(n_edges, np.int32)
    targets = np.empty(n_edges, np.int32)
    sources[pair] = simple_node[np.where(is_reversed, linking.targets, linking.sources)]
    targets[pair] = simple_node[np.where(is_reversed, linking.sources, linking.targets)]

    weights = sum_by(pair, linking.scaled_weights(), n_edges)
    graph = SimpleGraph(
        sources,
        targets,
        weights if np.any(weights != weights[:1]) else None,
        subgraph=np.zeros(given_node.size, np.int32),
        is_second=np.zeros(given_node.size, np.bool_) if sides is None else sides[given_node],
    )
    return Simplified(graph, simple_edge, given_node)
