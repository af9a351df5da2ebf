"""Sweeps of edge levels on threads, with one result however many there are.

A move rewrites the histograms at its nodes, so only one thread can move groups. But in a nearly
settled partition most visits end without a move. So all threads first *screen* the groups, which
only reads the histograms. Then one thread visits those that were *eager* to move, in the usual way.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from ..base.arrays import Flags, Indices, chunks
from ..base.labels import count_labels
from ..base.tally import Tally, new_tally
from ..base.threads import PerWorker, map_parts
from .level import Partition, Sweep, sequential_sweep

SCREENED_FROM = 2**18  # entries of a level
_FEWEST_MEMBERS = 4  # per community; with fewer, most groups move, and would be visited twice
_COST = 4  # of an entry, so that there are enough parts to keep the threads equally busy

# visit(tally, eager, order) screens the groups into `eager`, or moves them if that is empty.
Visit = Callable[[Tally, Flags, Indices], float]
# list_awake(groups) moves those that are worth a visit to the front, and returns their number.
ListAwake = Callable[[Indices], int]


def screened_sweep(
    visit: Visit, list_awake: ListAwake, partition: Partition, n_entries: int, n_jobs: int
) -> Sweep:
    """Return a sweep, which screens the groups first where that pays."""
    tallies = PerWorker(lambda: new_tally(partition.n_labels))
    move = sequential_sweep(
        lambda order: visit(tallies[0], np.empty(0, np.bool_), order), n_entries
    )
    n_groups = partition.labels.size
    if n_entries < SCREENED_FROM or n_groups < _FEWEST_MEMBERS * count_labels(partition.labels):
        return move

    def screen(eager: Flags, worker: int, part: tuple[int, int]) -> None:
        groups = np.arange(*part, dtype=np.int32)  # any order would do, and this suits the cache
        visit(tallies[worker], eager, groups[: list_awake(groups)])

    def sweep(order: Indices) -> float:
        eager = np.zeros(n_groups, np.bool_)
        map_parts(partial(screen, eager), chunks(n_groups, _COST * n_entries), n_jobs)
        return move(order[eager.take(order)])

    return sweep
