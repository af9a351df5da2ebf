"""The line graph on which ALP runs, held as lists at the nodes of the graph.

Each arc has an *entry* in one list at each of its ends. A node has two lists, of the arcs that
leave it and of those that enter it, and the entries of each hear the *opposite* one.

If `joint`, the two arcs of an undirected edge hold one label, and count as one arc in these files.
A node then has one list, which is its own opposite.

The link between two entries that hear each other is the weight of the steps between their arcs:

    sum over the columns c of term(a, c) * term(b, c ^ 1)
    + on a triangle, extra[a] * term(b, _WEIGHT) + extra[b] * term(a, _WEIGHT)

The entry at the end of higher degree is the arc's *near* one, and the other its *far* one.
"""

from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats, Indices, check_size, chunks, index_range, widen
from ..base.jit import helper, kernel
from ..walks.arc_walks import Walk
from ..walks.triangles import Lists, unsigned

# The columns of the terms. Where all weights are 1, the flat part counts as plain, and two suffice.
# A last column that is all ones is not stored.
_PLAIN, _WEIGHT, _FLAT, _ONE = range(4)


class LineGraph(NamedTuple):
    """Where the arcs lie in the lists. They are numbered in the order of their near entries."""

    lists: Lists  # an entry's `end` is the list that holds the other entry of its arc
    arc_at: Indices  # by entry
    terms: Floats  # by entry and column: those of `Walk`, for the arc that enters the list's node
    extra: Floats  # by entry: Walk.extra of that arc
    near: Indices  # by arc: an entry
    far: Indices
    joint: bool

    @property
    def n_columns(self) -> int:
        """The number of terms of an entry, whether stored or not."""
        return 4 if self.terms.shape[1] > _FLAT else 2

    @property
    def weights(self) -> Floats | None:
        """The weight of each entry's arc, unless all are 1."""
        return self.terms[:, _WEIGHT] if self.terms.shape[1] > _WEIGHT else None

    def node_at(self) -> Indices:
        """Return the node whose list holds each entry."""
        n_lists = self.lists.lengths.size
        n_nodes = n_lists if self.joint else n_lists // 2
        return np.repeat(index_range(n_lists) % max(n_nodes, 1), self.lists.lengths)


def implicit_line_graph(walk: Walk, size: int, *, joint: bool) -> tuple[LineGraph, Indices]:
    """Return the line graph, and the place of its arcs among the input's `size` arcs or edges.

    This frees the arrays of the walk as it goes, unless the caller keeps them.
    """
    arcs = walk.arcs
    positions = walk.positions
    n_arcs = positions.size
    n_leaving = 0 if joint else n_arcs  # so many entries come before those of the arcs that enter
    terms = _terms_by_entry(walk, n_leaving)
    extra = walk.extra
    del walk
    extra = np.append(np.zeros(n_leaving), extra[arcs.incoming])

    degree = arcs.successors.lengths + arcs.predecessors.lengths
    if joint:
        # The arc at an entry enters the list's node. The other arc of its edge has the twin.
        lists = arcs.predecessors
        entering = arcs.incoming
        del arcs
        position_at = positions[entering]
        twin = _twins(position_at, size)
        position_at %= max(size, 1)
    else:
        # First come the lists of the arcs that leave, and then of those that enter.
        lists = _both_lists(arcs.successors, arcs.predecessors)
        entering = arcs.incoming
        del arcs
        position_at = np.append(positions, positions[entering])
        twin = np.append(np.empty_like(entering), entering)
        twin[entering] = n_arcs + index_range(n_arcs)
        degree = np.tile(degree, 2)
    del positions

    near = np.empty(twin.size // 2, np.int32)
    arc_at = np.empty_like(twin)
    _number_arcs(lists, twin, degree, near, arc_at)
    far = twin[near]
    positions = position_at[near]
    return LineGraph(lists, arc_at, terms, extra, near, far, joint), positions


def _terms_by_entry(walk: Walk, n_leaving: int) -> Floats:
    """Return LineGraph.terms: first for so many arcs that leave a node, then for all that enter."""
    n_arcs = walk.positions.size
    weighted = (walk.weights != 1).any()
    has_flat = weighted and walk.flat.any()
    terms = np.zeros((n_leaving + n_arcs, 3 if has_flat else 2 if weighted else 1))
    if weighted:
        terms[:n_leaving, _WEIGHT] = walk.weights[:n_leaving]
    for start, stop in chunks(n_arcs, 16 * n_arcs):  # short, so that the copies stay small
        arcs = walk.arcs.incoming[start:stop]
        rows = terms[n_leaving + start : n_leaving + stop]
        rows[:, _PLAIN] = walk.plain[arcs]
        rows[:, _FLAT if has_flat else _PLAIN] += walk.flat[arcs]
        if weighted:
            rows[:, _WEIGHT] = walk.weights[arcs]
    return terms


def _twins(position_at: Indices, n_edges: int) -> Indices:
    """Return the other entry of each entry's edge e, whose arcs are at e and n_edges + e."""
    entry_at = np.empty(2 * n_edges, np.int32)
    entry_at[position_at] = index_range(position_at.size)
    return entry_at[position_at - n_edges]  # below 0, this counts from the end


def _both_lists(successors: Lists, predecessors: Lists) -> Lists:
    """Return the lists of the successors of all nodes, followed by those of their predecessors."""
    n_nodes = successors.lengths.size
    n_arcs = successors.ends.size
    check_size(2 * max(n_nodes, n_arcs), "arc ends")
    start = np.append(successors.start[:-1], n_arcs + predecessors.start)
    return Lists(start, np.append(n_nodes + successors.ends, predecessors.ends))


@kernel
def _number_arcs(
    lists: Lists, twin: Indices, degree: Indices, near: Indices, arc_at: Indices
) -> None:
    """Fill `near` and `arc_at`, given each entry's twin and the degree of each list's node."""
    arc = 0
    for here in range(degree.size):
        for entry in range(lists.start[here], lists.start[here + 1]):
            there = lists.ends[entry]
            if degree[here] > degree[there] or (degree[here] == degree[there] and here < there):
                near[arc] = entry
                arc_at[entry] = arc
                arc_at[twin[entry]] = arc
                arc += 1


@helper
def near_list(graph: LineGraph, arc: int) -> int:
    """Return the list that holds an arc's near entry."""
    return widen(graph.lists.ends[graph.far[arc]])


@helper
def far_list(graph: LineGraph, arc: int) -> int:
    """Return the list that holds an arc's far entry."""
    return widen(graph.lists.ends[graph.near[arc]])


@helper
def opposite(graph: LineGraph, own: int) -> int:
    """Return the list that the entries of this one hear."""
    if graph.joint:
        return own
    n_nodes = graph.lists.start.size // 2
    return own + n_nodes if own < n_nodes else own - n_nodes


@helper
def term(graph: LineGraph, entry: int, column: int) -> float:
    """Return one of the terms of an entry."""
    if column < graph.terms.shape[1]:
        return graph.terms[unsigned(entry), column]
    return 1.0


@helper
def link(graph: LineGraph, entry: int, sums: Floats, row: int) -> float:
    """Return an entry's link, triangles aside, to entries whose terms add up to sums[row]."""
    theirs = unsigned(row)
    total = term(graph, entry, _WEIGHT) * sums[theirs, _PLAIN]
    total += term(graph, entry, _PLAIN) * sums[theirs, _WEIGHT]
    if graph.terms.shape[1] > _FLAT:
        total += sums[theirs, _FLAT] + term(graph, entry, _FLAT) * sums[theirs, _ONE]
    return total


@helper
def plain_link(graph: LineGraph, entry: int, other: int) -> float:
    """Return the link between two entries, triangles aside."""
    total = term(graph, entry, _WEIGHT) * term(graph, other, _PLAIN)
    total += term(graph, entry, _PLAIN) * term(graph, other, _WEIGHT)
    if graph.terms.shape[1] > _FLAT:
        total += term(graph, other, _FLAT) + term(graph, entry, _FLAT)
    return total


@helper
def extra_link(graph: LineGraph, entry: int, other: int) -> float:
    """Return what a triangle adds to the link between two entries."""
    onward = graph.extra[entry] * term(graph, other, _WEIGHT)
    return onward + graph.extra[other] * term(graph, entry, _WEIGHT)
