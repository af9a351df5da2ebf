"""What ALP keeps between two visits, and how an arc that changes its label tells the others.

An arc's *lead* is how far its label is ahead of the next best. It sleeps until the *churn* around
it, the weight of the votes that have changed label, could have used up that lead.
"""

from typing import NamedTuple

import numpy as np

from ..base.arrays import Flags, Floats, Indices, Records
from ..base.jit import helper, kernel
from .arc_graph import LineGraph, far_list, link, near_list, opposite, term

NO_TURN = -1  # of an arc that the round does not visit

CHOICE = np.dtype(
    [
        ("arc", np.int32),
        ("label", np.int32),  # the one that it takes or keeps
        ("support", np.float64),  # the score of the label that it had
        ("outvoted", np.bool_),  # that label has lost by more than a tie
    ],
    align=True,
)
NOTE = np.dtype(
    [
        ("arc", np.int32),
        ("loss", np.float64),  # the churn on one of its triangles
    ],
    align=True,
)


class State(NamedTuple):
    """What the rounds change."""

    labels: Indices  # by entry: the number of the arc that had the label first
    turn: Indices  # by arc: when the present round visits it, or NO_TURN
    wake_at: Floats  # by arc: the churn around it that could use up its lead
    tied: Flags  # by arc: it has no lead
    churn: Floats  # by list and column: the sum of the terms of the entries that changed label
    stirred: Flags  # by list: this round has changed a label in it


def initial_state(graph: LineGraph) -> State:
    """Give each arc a label of its own."""
    size = graph.near.size
    n_lists = graph.lists.lengths.size
    return State(
        labels=graph.arc_at.copy(),
        turn=np.full(size, NO_TURN, np.int32),
        wake_at=np.zeros(size),
        tied=np.zeros(size, np.bool_),
        churn=np.zeros((n_lists, graph.n_columns)),
        stirred=np.zeros(n_lists, np.bool_),
    )


@kernel
def commit_batch(graph: LineGraph, state: State, choices: Records, notes: Records) -> None:
    """Give the arcs the labels that they chose, and deliver the notes about that."""
    commit(graph, state, choices)
    for position in range(notes.size):
        state.wake_at[notes[position]["arc"]] -= notes[position]["loss"]


@helper
def commit(graph: LineGraph, state: State, choices: Records) -> None:
    """Give the arcs the labels that they chose, and count the churn at their lists."""
    for position in range(choices.size):
        arc = choices[position]["arc"]
        label = choices[position]["label"]
        near = graph.near[arc]
        far = graph.far[arc]
        if label != state.labels[near]:
            for entry, twin in ((near, far), (far, near)):
                own_list = graph.lists.ends[twin]
                state.labels[entry] = label
                state.stirred[own_list] = True
                for column in range(state.churn.shape[1]):
                    state.churn[own_list, column] += term(graph, entry, column)


@helper
def churn_around(graph: LineGraph, state: State, arc: int) -> float:
    """Return the plain weight of all changes of label that an arc has heard. It only grows."""
    at_near = opposite(graph, near_list(graph, arc))
    at_far = opposite(graph, far_list(graph, arc))
    churn = link(graph, graph.near[arc], state.churn, at_near)
    return churn + link(graph, graph.far[arc], state.churn, at_far)


@kernel
def flag_stirred(graph: LineGraph, state: State, awake: Flags, start: int, stop: int) -> None:
    """Set awake[arc], from start to stop, if it hears a stirred list and its lead may be gone."""
    for arc in range(start, stop):
        at_near = opposite(graph, near_list(graph, arc))
        at_far = opposite(graph, far_list(graph, arc))
        if state.stirred[at_near] or state.stirred[at_far]:
            awake[arc] |= churn_around(graph, state, arc) > state.wake_at[arc]
