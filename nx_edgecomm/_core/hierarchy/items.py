"""What a hierarchy groups, the nodes or the edges of a graph, behind one interface."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import scipy.sparse as sp

from ..base.arrays import Edges, Flags, Floats, Indices, sum_by
from ..base.labels import BACKGROUND, count_labels, count_members, label_parts, split_by
from ..base.weightless import place_weightless
from ..measures.shares import as_shares, node_presence


class Subgraphs(NamedTuple):
    """Communities as graphs of their own. A node has a copy in each that it belongs to."""

    items: "Items"  # of all the subgraphs side by side
    positions: Indices  # by item: where it is in the whole graph
    labels: Indices  # by item: its community
    nodes: Indices  # by copy: its node in the whole graph
    node_labels: Indices  # by copy: its community
    whole: Edges  # the graph that they were taken from


@dataclass(frozen=True, eq=False)
class Items:
    """The nodes or the edges of a graph. Labels go by item, and BACKGROUND is in no community."""

    edges: Edges
    are_edges: bool
    sides: Flags | None = None  # by node of a two-mode graph: whether it is on the second side

    @property
    def size(self) -> int:
        return self.edges.size if self.are_edges else self.edges.n_nodes

    @cached_property
    def is_follower(self) -> Flags:
        """Flag the edges of weight 0 between nodes that have weight. They make no node a member."""
        if not self.are_edges:
            return np.zeros(self.size, np.bool_)
        has_weight = self.edges.strengths() > 0
        is_between = has_weight[self.edges.sources] & has_weight[self.edges.targets]
        return is_between & (self.edges.scaled_weights() == 0)

    def place_weightless(self, labels: Indices) -> Indices:
        """Put the edges of weight 0 into communities of their ends."""
        return place_weightless(self.edges, labels) if self.are_edges else labels

    def at_nodes(self, chosen: Flags) -> Flags:
        """Flag the chosen nodes, or the edges that end at one."""
        if not self.are_edges:
            return chosen
        return chosen[self.edges.sources] | chosen[self.edges.targets]

    def edge_labels(self, labels: Indices) -> Indices:
        """Return the community that holds each edge, or BACKGROUND."""
        if self.are_edges:
            return labels
        label = labels[self.edges.sources]
        return np.where(label == labels[self.edges.targets], label, np.int32(BACKGROUND))

    def count_edges(self, labels: Indices) -> Floats:
        """Return the number of edges in each community."""
        return count_members(self.edge_labels(labels), count_labels(labels))

    def count_nodes(self, labels: Indices) -> Floats:
        """Return the number of nodes in each community."""
        of_copy = self.subgraphs(labels).node_labels if self.are_edges else labels
        return count_members(of_copy, count_labels(labels))

    def shares(self, labels: Indices) -> sp.csr_array:
        """Return the nodes x communities matrix of each node's share in each community."""
        if self.are_edges:
            return as_shares(node_presence(self.edges, labels))
        entries = (np.ones(self.size), labels, np.arange(self.size + 1))
        return sp.csr_array(entries, shape=(self.size, count_labels(labels)))

    def subgraphs(self, labels: Indices) -> Subgraphs:
        """Return the subgraph of each community, without the followers."""
        labels = np.where(self.is_follower, np.int32(BACKGROUND), labels)
        positions = np.flatnonzero(labels != BACKGROUND).astype(np.int32)
        item_labels = labels[positions]
        inner = self.edges.select(self.edge_labels(labels) != BACKGROUND)
        ends = np.column_stack((inner.sources, inner.targets)).ravel()
        if self.are_edges:
            end_labels = np.repeat(item_labels, 2)
            copies = split_by(end_labels, ends)
            nodes = label_parts(copies, ends)
            node_labels = label_parts(copies, end_labels)
        else:
            copies = np.cumsum(labels != BACKGROUND, dtype=np.int32)[ends] - 1
            nodes = positions
            node_labels = item_labels
        edges = inner._replace(
            n_nodes=nodes.size, sources=copies[0::2].copy(), targets=copies[1::2].copy()
        )
        items = Items(edges, self.are_edges, None if self.sides is None else self.sides[nodes])
        return Subgraphs(items, positions, item_labels, nodes, node_labels, self.edges)


def parents_of(labels: Indices, coarser: Indices) -> Indices:
    """Return for each community the coarser one that holds it."""
    labelled = labels != BACKGROUND
    return label_parts(labels[labelled], coarser[labelled])


def count_parts(parts: Indices, labels: Indices, n_labels: int) -> Floats:
    """Return the number of parts in each community. The numbers of the parts may have gaps."""
    has_part = parts != BACKGROUND
    pairs = split_by(labels[has_part], parts[has_part])
    return sum_by(label_parts(pairs, labels[has_part]), None, n_labels)
