"""The fixed points at which ALP has cut a clique in two.

If the arcs at a few nodes of a clique have one label, the arcs among the other nodes can keep
another. That second community lies inside the first and is no denser, so it is none.
"""

import numpy as np

from ..base.arrays import Indices, index_range, sum_by
from ..base.labels import count_labels, distinct, label_parts, ranks_by_value, split_by
from .arc_graph import LineGraph

_NO_DENSER = 1.1  # with 1, half of the seeds still split a clique whose weights vary by chance


def merge_nested(graph: LineGraph, labels: Indices) -> Indices:
    """Give each such community the label around it. Return the arcs that can hear the change.

    `labels` is by entry, and changes in place.
    """
    n_labels = graph.near.size
    nodes = graph.node_at()
    memberships = split_by(labels, nodes)
    label = label_parts(memberships, labels)
    node = label_parts(memberships, nodes)
    del memberships, nodes  # the peak of ALP's memory is in this function
    n_nodes = sum_by(label, None, n_labels)

    # A community is nested if one other is the largest at each of its nodes.
    is_largest = ranks_by_value(node, n_nodes[label]) == 0
    largest = label_parts(node[is_largest], label[is_largest])[node]
    around = index_range(n_labels)
    around[label] = largest
    is_nested = sum_by(label, largest != around[label], n_labels) == 0
    inner = np.flatnonzero(is_nested & (n_nodes < n_nodes[around]))
    outer = around[inner]

    # Compare it with the other pairs of nodes in the outer one, most of which must be linked.
    pairs = n_nodes[inner] * (n_nodes[inner] - 1)  # ordered, as an edge has two entries
    other_pairs = n_nodes[outer] * (n_nodes[outer] - 1) - pairs
    is_dense = 2 * sum_by(labels, None, n_labels)[outer] > other_pairs
    weight = sum_by(labels, graph.weights, n_labels)
    merges = is_dense & (weight[inner] * other_pairs <= _NO_DENSER * weight[outer] * pairs)

    new_label = index_range(n_labels)
    new_label[inner[merges]] = outer[merges]
    labels[:] = new_label[labels]
    is_changed = sum_by(node, new_label[label] != label, count_labels(node)) > 0
    return distinct(graph.arc_at[is_changed[graph.node_at()]])
