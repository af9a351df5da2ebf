"""Edges in layers, such as kinds of relation or months."""

from typing import NamedTuple

import numpy as np

from .arrays import Edges, Indices
from .labels import count_labels, label_parts, split_by


class Layers(NamedTuple):
    """The layers of a graph, and how strongly they are tied to each other."""

    of_edge: Indices  # from 0 up
    coupling: float  # the chance that a walker at a node may leave its layer


class NodeCopies(NamedTuple):
    """The graph in which each layer has its own copy of its nodes."""

    edges: Edges
    original: Indices  # the node of each copy


def separate_layers(edges: Edges, layer_of_edge: Indices) -> NodeCopies:
    """Return the same edges, in the same order, between the copies of their ends."""
    ends = np.append(edges.sources, edges.targets)
    copies = split_by(ends, np.tile(layer_of_edge, 2))
    sources, targets = np.split(copies, 2)
    separate = edges._replace(n_nodes=count_labels(copies), sources=sources, targets=targets)
    return NodeCopies(separate, label_parts(copies, ends))
