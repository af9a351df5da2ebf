"""Sweeps that split over threads, and give one result however many there are.

The visiting order is cut into *batches*. All groups of a batch first *propose* a move, on any
number of threads, from the partition as it stands. Then one thread *commits* those moves in
order, unless the earlier ones have changed the volumes so much that a move no longer gains.

Earlier moves change links too: two neighbours may each propose to join the other. A level that
knows its links takes such *conflicts* off beforehand. Then every move that is made truly gains.
"""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from ..base.arrays import Flags, Indices, Records, chunks, unsigned, widen
from ..base.jit import helper, kernel, prefetch
from ..base.tally import Tally, new_tally
from ..base.threads import PerWorker, for_each_chunk, map_parts
from .level import Partition, fits, may_move, transfer

BATCHED_FROM = 2**19  # entries of a level; on a smaller one, threads would cost more than they save
_N_BATCHES = 32  # so few neighbours choose at the same time that they seldom swap
_DEALT_AT_ONCE = 8
_PARTS_PER_BATCH = 8
_NOWHERE = 2**31 - 1  # a position after all others
_STAYS = -1
_FOUNDS = -2

_PROPOSAL = np.dtype(
    [
        ("target", np.int32),  # a label, _STAYS or _FOUNDS
        ("links_gained", np.float64),  # its links to the target, less those to its own community
    ],
    align=True,
)

# choose(tally, groups, proposals) sets proposals[i] for groups[i], by propose().
Choose = Callable[[Tally, Indices, Records], object]
# check_conflicts(pending, places, batch, proposals, start, stop) may call allow_for() on the
# proposals from start to stop, and sets pending[g] for the groups to ask again. places[g] is the
# position of group g's proposal, or beyond the end. Without it, each sweep asks all groups.
CheckConflicts = Callable[[Flags, Indices, Indices, Records, int, int], None]


class BatchSweep:
    """A sweep in batches, for any level that can say what its groups propose."""

    def __init__(
        self,
        partition: Partition,
        n_entries: int,
        n_jobs: int,
        choose: Choose,
        check_conflicts: CheckConflicts | None = None,
    ) -> None:
        self.partition = partition
        self.n_entries = n_entries
        self.n_jobs = n_jobs
        self.choose = choose
        self.check_conflicts = check_conflicts
        self.pending = np.ones(partition.labels.size, np.bool_)  # by group: whether to ask it
        self.places = np.full(partition.labels.size, _NOWHERE, np.int32)
        self.tallies = PerWorker(lambda: new_tally(partition.n_labels))

    def __call__(self, order: Indices) -> float:
        """Visit the groups in this order, and return the gain times `total`."""
        if self.check_conflicts is None:
            self.pending[:] = True
        return sum(self._run_batch(batch) for batch in _deal(order))

    def _run_batch(self, batch: Indices) -> float:
        """Ask the groups of a batch, and move them. The batch is overwritten."""
        batch = batch[: _keep_pending(self.partition, self.pending, batch)]
        proposals = np.empty(batch.size, _PROPOSAL)

        def choose(worker: int, part: tuple[int, int]) -> None:
            self.choose(self.tallies[worker], batch[slice(*part)], proposals[slice(*part)])

        map_parts(choose, self._parts(batch.size), self.n_jobs)
        n_proposals = _keep_proposals(batch, proposals, self.places)
        batch, proposals = batch[:n_proposals], proposals[:n_proposals]
        if self.check_conflicts is not None:
            check_conflicts = partial(
                self.check_conflicts, self.pending, self.places, batch, proposals
            )
            for_each_chunk(check_conflicts, self._parts(n_proposals), self.n_jobs)
        return _commit(self.partition, batch, proposals, self.places, self.pending)

    def _parts(self, n_groups: int) -> list[tuple[int, int]]:
        """Cut these groups into enough parts to keep the threads equally busy."""
        work = n_groups * self.n_entries // self.partition.labels.size
        evening_out = 1 if self.n_jobs == 1 else _PARTS_PER_BATCH * self.n_jobs // 2
        return list(chunks(n_groups, work * evening_out))


def no_proposals() -> Records:
    """Return an array of proposals without room for any."""
    return np.empty(0, _PROPOSAL)


def _deal(order: Indices) -> Iterator[Indices]:
    """Deal the order out to the batches like cards, a few groups at a time.

    Groups with close numbers are often linked, and should see each other's moves.
    """
    n_dealt = order.size - order.size % (_N_BATCHES * _DEALT_AT_ONCE)
    rounds = order[:n_dealt].reshape(-1, _N_BATCHES, _DEALT_AT_ONCE)
    for number in range(_N_BATCHES):
        yield rounds[:, number].flatten()
    yield order[n_dealt:].copy()


@helper
def propose(
    partition: Partition, group: int, target: int, gain: float, proposals: Records, position: int
) -> None:
    """Note the move of a group that best_move() has found."""
    proposals[position]["target"] = _STAYS
    if gain > 0.0:
        is_new = partition.communities[target]["size"] == 0
        proposals[position]["target"] = _FOUNDS if is_new else target
        proposals[position]["links_gained"] = 0.5 * gain + _extra_cost(partition, group, target)


@helper
def allow_for(
    proposals: Records, position: int, own: int, earlier: int, left: int, link: float
) -> None:
    """Lower a proposal by what it loses if the earlier one of a neighbour is committed.

    `own` and `left` are the present communities of the two, and `link` is between them.
    """
    if left == proposals[position]["target"]:  # the neighbour is gone on arrival
        proposals[position]["links_gained"] -= link
    if proposals[earlier]["target"] == own:  # the neighbour is left behind
        proposals[position]["links_gained"] -= link


@kernel
def _keep_pending(partition: Partition, pending: Flags, batch: Indices) -> int:
    """Move the groups that are to be asked to the front of the batch, and return their number."""
    count = 0
    for position in range(batch.size):
        group = unsigned(batch[position])
        batch[count] = group  # written always and kept if pending, to spare a branch
        count += pending[group] and may_move(partition, group)
        pending[group] = False
    return count


@kernel
def _keep_proposals(batch: Indices, proposals: Records, places: Indices) -> int:
    """Move the groups that propose a move to the front, note their places, and count them."""
    count = 0
    for position in range(batch.size):
        if proposals[position]["target"] != _STAYS:
            batch[count] = batch[position]
            proposals[count]["target"] = proposals[position]["target"]
            proposals[count]["links_gained"] = proposals[position]["links_gained"]
            places[batch[count]] = count
            count += 1
    return count


@kernel
def _commit(
    partition: Partition, batch: Indices, proposals: Records, places: Indices, pending: Flags
) -> float:
    """Make the moves that still gain, and return the gain times `total`. Others may ask again."""
    total_gain = 0.0
    for position in range(batch.size):
        ahead = min(position + 8, batch.size - 1)
        prefetch(partition.communities, proposals[ahead]["target"])
        prefetch(partition.communities, partition.labels[batch[ahead]])

        group = unsigned(batch[position])
        places[group] = _NOWHERE
        target = widen(proposals[position]["target"])
        if target == _FOUNDS:
            has_company = partition.communities[partition.labels[group]]["size"] > 1
            is_open = has_company and partition.vacant[0] > 0
            target = partition.vacant[partition.vacant[0]] if is_open else partition.labels[group]
        else:
            still_exists = partition.communities[target]["size"] > 0
            is_open = still_exists and fits(partition, group, target)
        gain = 2.0 * (proposals[position]["links_gained"] - _extra_cost(partition, group, target))
        if is_open and gain > 0.0 and may_move(partition, group):
            transfer(partition, group, target)
            total_gain += gain
        else:
            pending[group] = True
    return total_gain


@helper
def _extra_cost(partition: Partition, group: int, target: int) -> float:
    """Return how much more penalty a group pays in the target community than in its own."""
    home = partition.communities[partition.labels[group]]
    there = partition.communities[target]
    out_volume = partition.out_volume[group]
    in_volume = partition.in_volume[group]
    more_in = there["in_volume"] - (home["in_volume"] - in_volume)
    more_out = there["out_volume"] - (home["out_volume"] - out_volume)
    return 0.5 * partition.penalty * (out_volume * more_in + in_volume * more_out)
