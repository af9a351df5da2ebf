"""ALP: label propagation on the symmetrised line graph of a walk, which is never built.

An arc xy hears the arcs that leave y and those that enter x. This file runs the rounds.
`arc_graph` holds the links, `arc_schedule` spreads a round over threads, and `arc_updates` lets
one arc choose its label.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from ..base.arrays import Floats, Indices, Tick, index_range, no_tick
from .arc_graph import LineGraph
from .arc_nesting import merge_nested
from .arc_schedule import Schedule
from .rounds import new_salt, run_rounds

# Arcs drift between tied labels until a round improves this share of them, or for so many rounds.
_DRIFTING_SHARE = 3e-3
_DRIFTING_ROUNDS = 30

Support = Callable[[Indices], Floats]  # the weight behind the labels of the arcs at these positions


def propagate_arcs(
    graph: LineGraph,
    positions: Indices,
    size: int,
    rng: np.random.Generator,
    max_iterations: int | None,
    n_jobs: int = 1,
    tick: Tick = no_tick,
) -> tuple[Indices, Support, bool]:
    """Return the labels of all `size` arcs or edges, their support, and whether they settled.

    `positions` says which of them each arc of the line graph is. The others keep a label of their
    own, with no support.
    """
    schedule = Schedule(graph, n_jobs)
    rounds = _Rounds(schedule, rng)
    while True:
        settled = run_rounds(rounds.run_one, schedule.size, max_iterations, tick)
        schedule.free_scratch()
        if not settled:
            break
        rounds.awake = merge_nested(graph, schedule.state.labels)
        if not rounds.awake.size:
            break
    labels = index_range(size)
    labels[positions] = positions[schedule.state.labels[graph.near]]
    return labels, partial(_support_at, schedule, positions, size), settled


class _Rounds:
    """Which arcs each round visits, and whether they may still drift between tied labels."""

    def __init__(self, schedule: Schedule, rng: np.random.Generator) -> None:
        self.schedule = schedule
        self.rng = rng
        self.awake = index_range(schedule.size)  # the arcs that the next round visits
        self.drifting = True

    def run_one(self, number: int) -> int:
        """Update the arcs that are awake, and return how many need another visit."""
        improved = self.schedule.update(self.awake, new_salt(self.rng), self.drifting)
        if improved <= _DRIFTING_SHARE * self.schedule.size or number >= _DRIFTING_ROUNDS:
            self.drifting = False

        visit_again = self.schedule.state.tied & self.drifting
        self.schedule.wake(visit_again)
        self.awake = index_range(self.schedule.size)[visit_again]
        return self.awake.size


def _support_at(schedule: Schedule, positions: Indices, size: int, wanted: Indices) -> Floats:
    """Return the support of the arcs at the wanted positions, among the `size` of the input."""
    arc_at = np.full(size, -1, np.int32)
    arc_at[positions] = index_range(schedule.size)
    return schedule.support(arc_at[wanted])
