"""A pass of one move over a large graph, on threads.

Only one thread can change the state, but most visits change nothing. So all threads first *screen*
the items: they plan each one's move, and drop the plan. Then one thread visits those that had a
plan. A large graph is screened on a single thread too, so that the result is the same.
"""

from collections.abc import Callable

import numpy as np

from ...base.arrays import Flags, Floats, Indices, uneven_chunks
from ...base.jit import helper
from ...base.threads import PerWorker, map_parts
from ...louvain.screening import SCREENED_FROM
from .state import State, log_size

# visit(items, has_plan) screens the items into `has_plan`, or moves them if that is empty.
Visit = Callable[[Indices, Flags], None]


def visit_all(
    state: State, new_visit: Callable[[State], Visit], order: Indices, work: Floats, n_jobs: int
) -> None:
    """Visit the items in `order`, given the work of each. A new visit has new scratch space."""
    if state.entries.size >= SCREENED_FROM:
        has_plan = np.zeros(order.size, np.bool_)
        visits = PerWorker(lambda: new_visit(_with_own_log(state)))
        parts = (slice(*part) for part in uneven_chunks(work))
        map_parts(lambda worker, part: visits[worker](order[part], has_plan[part]), parts, n_jobs)
        order = order[has_plan]
        work = work[has_plan]

    visit = new_visit(state)
    for start, stop in uneven_chunks(work):
        visit(order[start:stop], np.empty(0, np.bool_))


def _with_own_log(state: State) -> State:
    """Return the same state, in which a thread can plan moves without disturbing the others."""
    log = np.empty(state.nodes["degree"].max(), state.log.dtype)  # for the edges of one node
    return state._replace(log=log, counts=state.counts.copy())


@helper
def is_to_be_made(state: State, has_plan: Flags, place: int) -> bool:
    """Return whether there is a planned move to make. Screening only notes it, and drops it."""
    if has_plan.size:
        has_plan[place] = log_size(state) > 0
        state.counts[0]["n_logged"] = 0
    return log_size(state) > 0
