"""How the arcs of ALP choose their labels.

The arcs that have one turn and one near list are a *run*. They choose one after the other, and see
each other's choices. All else they see as it was last committed.
"""

from ..base.arrays import Indices, Records, widen
from ..base.jit import helper, hint, kernel, prefetch
from ..base.tally import TIE, scramble, take_winner, top_scores, vote
from ..walks.triangles import span, unsigned
from .arc_graph import LineGraph, far_list, link, near_list, opposite, plain_link
from .arc_scratch import (
    FIRST_ENTRY,
    N_HEARD,
    N_SLOTS,
    Scratch,
    clear,
    fill_scratch,
    find_leaders,
    relabel,
    slot_for,
)
from .arc_state import State, churn_around, commit
from .arc_triangles import find_mates, tell_mates

_SHORT_HISTOGRAM = 32  # one with more labels is not scanned for a mere tie
_CANCELLATION = 1e-14  # the rounding error of a subtraction, as a share of what was subtracted


@kernel
def choose_labels(
    graph: LineGraph,
    state: State,
    scratch: Scratch,
    order: Indices,
    choices: Records,
    notes: Records,
    salt: int,
    drifting: bool,
    at_once: bool,
) -> int:
    """Fill `choices` for the arcs of `order`, and return the number of notes to their mates.

    If that exceeds the room in `notes`, the call must be repeated with more. With `at_once`, each
    run commits its own choices and needs no notes. While `drifting`, a tie can take an arc from
    its label.
    """
    n_notes = 0
    start = 0
    while start < order.size:
        stop = _shuffle_run(graph, state, order, start, salt, choices)
        own_list = near_list(graph, order[start])
        fill_scratch(scratch, graph, state.labels, own_list, scramble(salt, own_list))
        for position in range(start, stop):
            _look_ahead(graph, state, order, choices, position, stop)
            choice = choices[position]
            n_notes = _visit(graph, state, scratch, choice, notes, n_notes, salt, drifting, at_once)
        clear(scratch, graph, own_list)
        if at_once:
            commit(graph, state, choices[start:stop])
        start = stop
    return n_notes


@helper
def _shuffle_run(
    graph: LineGraph, state: State, order: Indices, start: int, salt: int, choices: Records
) -> int:
    """Shuffle the arcs of the run at order[start] into `choices`; return their end."""
    own_list = near_list(graph, order[start])
    turn = state.turn[order[start]]
    stop = start
    while stop < order.size:
        arc = order[stop]
        if state.turn[arc] != turn or near_list(graph, arc) != own_list:
            break
        place = start + scramble(salt + 1, arc) % (stop - start + 1)
        choices[stop]["arc"] = choices[place]["arc"]
        choices[place]["arc"] = arc
        stop += 1
    return stop


@helper
def _visit(
    graph: LineGraph,
    state: State,
    scratch: Scratch,
    choice: Records,
    notes: Records,
    n_notes: int,
    salt: int,
    drifting: bool,
    at_once: bool,
) -> int:
    """Let one arc choose, and return the new number of notes."""
    arc = widen(choice["arc"])
    near = widen(graph.near[arc])
    far = graph.far[arc]
    tally = scratch.tally
    own_salt = salt + int(arc)

    # Count the votes, and choose.
    own, n_slots = slot_for(scratch, state.labels[near], widen(scratch.counts[N_SLOTS]))
    count = _vote_far(scratch, graph, state.labels, arc, n_slots)
    n_mates = find_mates(scratch, graph, state.labels, arc)
    echo = plain_link(graph, near, near) if graph.joint else 0.0
    count = _vote_mates(scratch, n_mates, own, echo, count)
    count, best, rival = _vote_near(scratch, graph, near, own_salt, count)
    choice["support"] = tally.score[own]
    choice["outvoted"] = tally.score[own] < (1.0 - TIE) * best
    winner = widen(take_winner(tally, count, own, own_salt, not drifting))
    choice["label"] = scratch.label_in[winner]

    # Tell the others. The churn that the arc knows of, or makes itself, must not wake it.
    known = churn_around(graph, state, arc)
    if winner != own:
        n_notes = tell_mates(
            scratch, graph, state, arc, n_mates, own, winner, notes, n_notes, at_once
        )
        if graph.joint:
            relabel(scratch, graph, near, winner)
            known += plain_link(graph, far, far)
    known += link(graph, near, scratch.churn, 0)

    # Sleep. A vote that goes over to the rival counts twice, so half the lead is safe.
    lead = max(best - rival, 0.0)
    state.tied[arc] = lead <= TIE * best
    state.wake_at[arc] = known + 0.5 * lead
    return n_notes


@helper
def _vote_far(scratch: Scratch, graph: LineGraph, labels: Indices, arc: int, n_slots: int) -> int:
    """Start the tally with the plain votes at the far end, and return the number of candidates."""
    far = graph.far[arc]
    own_list = near_list(graph, arc)
    first, end = span(graph.lists, opposite(graph, far_list(graph, arc)))
    count = 0
    for entry in range(first, end):
        slot, n_slots = slot_for(scratch, labels[unsigned(entry)], n_slots)
        if graph.joint and graph.lists.ends[unsigned(entry)] == own_list:
            if entry == far:
                continue
            # A parallel edge may have moved in this run.
            twin = graph.near[graph.arc_at[entry]]
            slot = widen(scratch.slot_at[twin - scratch.counts[FIRST_ENTRY]])
        count = vote(scratch.tally, count, unsigned(slot), plain_link(graph, far, entry))
    scratch.counts[N_SLOTS] = n_slots
    return count


@helper
def _vote_mates(scratch: Scratch, n_mates: int, own: int, echo: float, count: int) -> int:
    """Add the extra votes, and return the number of candidates.

    `echo` is the arc's vote for itself that the histogram will add, and is taken off here.
    """
    subtracted = echo
    for match in range(n_mates):
        extra = scratch.extras[match]
        count = vote(scratch.tally, count, unsigned(scratch.mate_slots[match]), extra)
        subtracted -= min(extra, 0.0)
    # What is left where weights cancel must not draw the arc from its label.
    return vote(scratch.tally, count, unsigned(own), _CANCELLATION * subtracted - echo)


@helper
def _vote_near(
    scratch: Scratch, graph: LineGraph, near: int, salt: int, count: int
) -> tuple[int, float, float]:
    """Add the plain votes at the near end, and scan its histogram only if a bound demands it.

    Return the number of candidates, the best score, and the most that another label can score.
    """
    tally = scratch.tally
    n_heard = scratch.counts[N_HEARD]
    is_long = n_heard > _SHORT_HISTOGRAM
    for column in range(scratch.leaders.size):
        count = vote(tally, count, unsigned(scratch.leaders[column]), 0.0)
    if is_long:  # a random label stands for those that may tie
        count = vote(tally, count, unsigned(scratch.heard[scramble(salt, near) % n_heard]), 0.0)
    for candidate in range(count):
        slot = unsigned(tally.candidates[candidate])
        tally.score[slot] += link(graph, near, scratch.sums, slot)
    best, second = top_scores(tally, count)

    bound = link(graph, near, scratch.ceiling, 0)  # on the score of a label that is no candidate
    if bound <= best * (1.0 + TIE if is_long else 1.0 - TIE):
        return count, best, max(second, bound)
    for position in range(n_heard):
        slot = unsigned(scratch.heard[position])
        score = link(graph, near, scratch.sums, slot)
        if score > (1.0 - TIE) * second and not tally.listed[slot]:
            count = vote(tally, count, slot, score)
    if is_long and graph.joint:  # labels have shrunk, so the next arc may get a tighter bound
        find_leaders(scratch, salt)
    best, second = top_scores(tally, count)
    return count, best, second


@hint
def _look_ahead(
    graph: LineGraph, state: State, order: Indices, choices: Records, position: int, stop: int
) -> None:
    """Start to load the far lists of the next arcs: first where they are, then what they hold."""
    last = order.size - 1
    later = min(position + 4, last)
    arc = choices[later]["arc"] if later < stop else order[later]
    prefetch(graph.lists.start, opposite(graph, far_list(graph, arc)))
    prefetch(graph.lists.ends, graph.far[arc])
    prefetch(graph.extra, graph.far[arc])

    sooner = min(position + 2, last)
    arc = choices[sooner]["arc"] if sooner < stop else order[sooner]
    heard = opposite(graph, far_list(graph, arc))
    first = graph.lists.start[heard]
    width = graph.terms.shape[1]
    prefetch(graph.lists.ends, first)
    prefetch(state.labels, first)
    prefetch(graph.terms, width * first)
    prefetch(graph.terms, width * first + 8)  # the next cache line
    prefetch(state.churn, state.churn.shape[1] * heard)
