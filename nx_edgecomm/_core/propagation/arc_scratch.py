"""A thread's scratch space in ALP, filled once for a *run* of arcs that are near one node.

It holds a histogram of the labels that those arcs hear at the node, and a table of the node's
neighbours. So a visit reads only the lists at the arc's far end, and a hub costs its degree and
not the square of that.

Each label that comes up gets a *slot*, a small number that indexes the histogram and the tally.
"""

from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats, Indices, widen
from ..base.jit import helper, kernel
from ..base.tally import Tally, new_tally
from ..walks.triangles import span, unsigned
from .arc_graph import LineGraph, far_list, near_list, opposite, term

NO_SLOT = 0  # this slot stays empty

# The items of Scratch.counts.
N_SLOTS, N_HEARD, _N_AT_FIRST, FIRST_ENTRY = range(4)


class Scratch(NamedTuple):
    """The room in which one thread works. Its tables are all zeros between two nodes."""

    counts: Indices  # slots in use; length of `heard`, now and at first; the list's first entry
    slot_of: Indices  # by label, or NO_SLOT
    label_in: Indices  # by slot
    slot_at: Indices  # by entry of the heard list, counted from its first
    heard: Indices  # the slots that are or were in the histogram, perhaps with repeats
    sums: Floats  # the histogram, by slot and column: the sum of the terms of its entries
    leaders: Indices  # by column: a slot that was the heaviest when it last grew
    ceiling: Floats  # one row, by column: no slot but the leader weighs more
    churn: Floats  # one row, by column: the terms of the entries that changed label in this run
    after_entry: Indices  # by list: 1 + the node's first entry that ends there, or 0
    tally: Tally  # by slot: the scores of the labels that the present arc hears
    found: Indices  # the entries of a far list that lie on triangles
    mates: Indices  # the entries next to the present arc on triangles
    mate_slots: Indices  # their labels
    extras: Floats  # the extra weight of its link to each of them


def new_scratch(graph: LineGraph, n_slots: int = 1) -> Scratch:
    """Return room for any node, as long as so many slots are enough."""
    n_labels = graph.near.size
    longest = graph.lists.scratch().size
    width = graph.n_columns
    return Scratch(
        counts=np.zeros(4, np.int32),
        slot_of=np.zeros(n_labels, np.int32),
        label_in=np.empty(n_slots, np.int32),
        slot_at=np.empty(longest, np.int32),
        heard=np.empty(2 * longest, np.int32),
        sums=np.zeros((n_slots, width)),
        leaders=np.zeros(width, np.int32),
        ceiling=np.zeros((1, width)),
        churn=np.zeros((1, width)),
        after_entry=np.zeros(graph.lists.lengths.size, np.int32),
        tally=new_tally(n_slots),
        found=np.empty(longest, np.int32),
        mates=np.empty(2 * longest, np.int32),
        mate_slots=np.empty(2 * longest, np.int32),
        extras=np.empty(2 * longest),
    )


@kernel
def slots_needed(graph: LineGraph, turn: Indices, order: Indices) -> int:
    """Return enough slots for each run of these arcs that has one turn and one near list."""
    most = 0
    total = 0
    for position in range(order.size):
        arc = order[position]
        before = order[max(position - 1, 0)]
        own_list = near_list(graph, arc)
        if position == 0 or turn[arc] != turn[before] or own_list != near_list(graph, before):
            first, end = span(graph.lists, opposite(graph, own_list))
            total = end - first
        first, end = span(graph.lists, opposite(graph, far_list(graph, arc)))
        total += 1 + end - first
        most = max(most, total)
    return 1 + min(most, graph.near.size)  # with NO_SLOT


@helper
def fill_scratch(
    scratch: Scratch, graph: LineGraph, labels: Indices, own_list: int, draw: int
) -> None:
    """Prepare for the arcs of one list. The random `draw` picks among tied leaders."""
    first, end = span(graph.lists, opposite(graph, own_list))
    n_slots = 1
    for entry in range(first, end):
        slot, n_slots = slot_for(scratch, labels[unsigned(entry)], n_slots)
        scratch.slot_at[unsigned(entry - first)] = slot
        for column in range(scratch.leaders.size):
            scratch.sums[unsigned(slot), column] += term(graph, entry, column)
    for slot in range(1, n_slots):
        scratch.heard[slot - 1] = slot
    scratch.counts[N_SLOTS] = n_slots
    scratch.counts[N_HEARD] = n_slots - 1
    scratch.counts[_N_AT_FIRST] = n_slots - 1
    scratch.counts[FIRST_ENTRY] = first
    find_leaders(scratch, draw)
    _mark_neighbors(scratch, graph, own_list, True)


@helper
def clear(scratch: Scratch, graph: LineGraph, own_list: int) -> None:
    """Undo `fill_scratch`, and all that the arcs have added since."""
    for slot in range(1, scratch.counts[N_SLOTS]):
        scratch.slot_of[unsigned(scratch.label_in[slot])] = NO_SLOT
    for column in range(scratch.leaders.size):
        scratch.churn[0, column] = 0.0
        for position in range(scratch.counts[N_HEARD]):
            scratch.sums[unsigned(scratch.heard[position]), column] = 0.0
    _mark_neighbors(scratch, graph, own_list, False)


@helper
def slot_for(scratch: Scratch, label: int, n_slots: int) -> tuple[int, int]:
    """Return a label's slot, which is the next free one if it has none, and the new n_slots."""
    known = widen(scratch.slot_of[unsigned(label)])
    is_new = known == NO_SLOT
    slot = known + is_new * n_slots  # in sums, because a branch here mispredicts
    scratch.slot_of[unsigned(label)] = slot
    scratch.label_in[unsigned(slot)] = label
    return slot, n_slots + is_new


@helper
def relabel(scratch: Scratch, graph: LineGraph, entry: int, new: int) -> None:
    """Move an entry of the heard list to another slot of the histogram."""
    position = entry - scratch.counts[FIRST_ENTRY]
    old = scratch.slot_at[position]
    scratch.slot_at[position] = new
    if new > scratch.counts[_N_AT_FIRST]:
        scratch.heard[scratch.counts[N_HEARD]] = new
        scratch.counts[N_HEARD] += 1
    for column in range(scratch.leaders.size):
        moved = term(graph, entry, column)
        scratch.sums[old, column] -= moved
        scratch.sums[new, column] += moved
        scratch.churn[0, column] += moved
        _challenge(scratch, new, column)


@helper
def find_leaders(scratch: Scratch, draw: int) -> None:
    """Let each column's heaviest slot lead, and lower the ceiling to the next heaviest."""
    n_heard = scratch.counts[N_HEARD]
    for column in range(scratch.leaders.size):
        scratch.leaders[column] = scratch.heard[draw % int(n_heard)] if n_heard else NO_SLOT
        scratch.ceiling[0, column] = 0.0
        for position in range(n_heard):
            _challenge(scratch, scratch.heard[position], column)


@helper
def _challenge(scratch: Scratch, slot: int, column: int) -> None:
    """Let a slot lead if it is heavier than the leader. The other one stays under the ceiling."""
    leader = scratch.leaders[column]
    if slot != leader:
        weight = scratch.sums[unsigned(slot), column]
        leading = scratch.sums[unsigned(leader), column]
        scratch.ceiling[0, column] = max(scratch.ceiling[0, column], min(weight, leading))
        if weight > leading:
            scratch.leaders[column] = slot


@helper
def _mark_neighbors(scratch: Scratch, graph: LineGraph, own_list: int, marked: bool) -> None:
    """Fill or clear scratch.after_entry for the lists of one node, whose ends are distinct."""
    for side in range(1 if graph.joint else 2):
        first, end = span(graph.lists, opposite(graph, own_list) if side else own_list)
        for entry in range(end - 1, first - 1, -1):  # backward, so that the first one stays
            scratch.after_entry[unsigned(graph.lists.ends[entry])] = marked * (entry + 1)
