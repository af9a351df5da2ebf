"""How the names of a stream's communities pass on to those that a search finds."""

from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats, Indices
from ..base.labels import count_labels
from ..base.matching import UNMATCHED, match_labels
from .live_graph import LiveGraph

_UNNAMED = -1  # a community that is born in this batch, and may not outlive it


class Adopted(NamedTuple):
    """Labels of the live graph."""

    labels: Indices  # of each community that was found
    new: Indices  # those that no edge had before
    left: Indices  # those that an edge has left


def adopt(graph: LiveGraph, edges: Indices, old: Indices, sizes: Floats, found: Indices) -> Adopted:
    """Make the communities found those of the graph, and hand the names on.

    `old`, `sizes` and `found` are by group: first the edges, and then any anchors.
    """
    communities = graph.communities
    named = np.flatnonzero(old >= 0)
    named = named[communities["name"][old[named]] != _UNNAMED]
    ancestor = match_labels(old[named], found[named], sizes[named], count_labels(found))
    is_matched = ancestor != UNMATCHED
    names = np.full(ancestor.size, _UNNAMED)
    names[is_matched] = communities["name"][ancestor[is_matched]]

    # An anchor keeps its label, whatever becomes of its name, so that its edges need no visit.
    anchors = old[edges.size :]
    labels = np.where(np.isin(ancestor, anchors), UNMATCHED, ancestor)
    labels[found[edges.size :]] = anchors
    needs_label = labels == UNMATCHED
    labels[needs_label] = graph.new_labels(int(needs_label.sum()))
    graph.journal.write(communities["name"], labels, names)
    left = graph.relabel(edges, labels[found[: edges.size]])
    return Adopted(labels, labels[needs_label], left)


def retire_weightless_names(graph: LiveGraph, labels: Indices) -> None:
    """Take the names from those of these communities that weigh nothing.

    A result shows such a name only while its edges touch no others, so it may seem to have died.
    """
    weightless = labels[graph.communities["volume"][labels] == 0]
    graph.journal.write(graph.communities["name"], weightless, _UNNAMED)


def name_newborn(graph: LiveGraph) -> None:
    """Give a new name to each community that has outlived its first batch."""
    names = graph.communities["name"]
    newborn = graph.alive(names == _UNNAMED)
    graph.journal.write(names, newborn, graph.n_names + np.arange(newborn.size))
    graph.journal.set(graph, "n_names", graph.n_names + newborn.size)
