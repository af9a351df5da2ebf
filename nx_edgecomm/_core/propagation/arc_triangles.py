"""The extra votes that an arc exchanges with its *mates*, the entries next to it on triangles.

The mates of the arc xy are each yz for which xz is an arc, and each wx for which wy is.
"""

from ..base.arrays import Indices, Records
from ..base.jit import helper
from ..walks.triangles import span, unsigned
from .arc_graph import LineGraph, extra_link, far_list, near_list, opposite
from .arc_scratch import Scratch
from .arc_state import State


@helper
def find_mates(scratch: Scratch, graph: LineGraph, labels: Indices, arc: int) -> int:
    """Fill scratch.mates, scratch.mate_slots and scratch.extras, and return the number of mates.

    The labels that the arc hears at its far end must have slots already.
    """
    ends = graph.lists.ends
    own_list = far_list(graph, arc)

    # The mates at the far end are those whose other end is a neighbour of the near one.
    n_found = _find_shared(scratch, graph, opposite(graph, own_list))
    for match in range(n_found):
        mate = scratch.found[match]
        scratch.mates[match] = mate
        scratch.mate_slots[match] = scratch.slot_of[labels[mate]]
        scratch.extras[match] = extra_link(graph, graph.far[arc], mate)
    n_mates = n_found

    # For the mates at the near end it is the other way round. An edge has found those already.
    if not graph.joint:
        n_found = _find_shared(scratch, graph, own_list)
    first, end = span(graph.lists, opposite(graph, near_list(graph, arc)))
    previous = -1
    for match in range(n_found):
        shared = ends[scratch.found[match]]
        if shared == previous:  # parallel arcs close one triangle
            continue
        previous = shared
        for mate in range(scratch.after_entry[shared] - 1, end):
            if ends[mate] != shared:
                break
            scratch.mates[n_mates] = mate
            scratch.mate_slots[n_mates] = scratch.slot_at[mate - first]
            scratch.extras[n_mates] = extra_link(graph, graph.near[arc], mate)
            n_mates += 1
    return n_mates


@helper
def tell_mates(
    scratch: Scratch,
    graph: LineGraph,
    state: State,
    arc: int,
    n_mates: int,
    old: int,
    new: int,
    notes: Records,
    n_notes: int,
    at_once: bool,
) -> int:
    """Take from each mate as much of its lead as a move between these two slots could cost it.

    Unless the runs go one at a time and commit `at_once`, a mate that is not in this run may be in
    another thread's, and so gets a note. Return the new number of notes. Those that find no room
    are counted, but not written.
    """
    now = state.turn[arc]
    first, end = span(graph.lists, near_list(graph, arc))
    for match in range(n_mates):
        mate = graph.arc_at[scratch.mates[match]]
        turn = state.turn[mate]
        if turn > now:  # it will see the move
            continue
        in_run = turn == now and first <= graph.near[mate] < end

        # A rival label gains the vote. If the mate's label also loses it, that is double.
        slot = scratch.mate_slots[match]
        may_be_moving = turn == now and not in_run
        share = 1.0 if slot == old or may_be_moving else 0.5 * (slot != new)
        loss = share * scratch.extras[match]
        if loss <= 0.0:
            continue
        if in_run or at_once:
            state.wake_at[mate] -= loss
            continue
        if n_notes < notes.size:
            notes[n_notes]["arc"] = mate
            notes[n_notes]["loss"] = loss
        n_notes += 1
    return n_notes


@helper
def _find_shared(scratch: Scratch, graph: LineGraph, far: int) -> int:
    """Fill scratch.found with the entries of a list whose end is marked; return their number."""
    first, end = span(graph.lists, far)
    count = 0
    for entry in range(first, end):
        scratch.found[unsigned(count)] = entry  # kept only if it counts: a branch here mispredicts
        count += scratch.after_entry[unsigned(graph.lists.ends[unsigned(entry)])] != 0
    return count
