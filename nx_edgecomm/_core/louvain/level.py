"""What node and edge levels share: the objective, and the choice of a group's best move.

A *group* is what moves as one: at first an edge or a node, and after aggregation a whole
community of the level below (M in section 4.2 of the edge-Louvain paper). A *level* is a set of
groups with *links* between them. For edges, the links are the weights of the line graph. A
group's *volume* is the sum of its links, and in the paper it is w(M), up to a constant factor.

Take a group of volume k out of its community. To it, a community c of volume K_c is worth

    value(c) = (its links to the groups of c) - penalty * k * K_c

and a move from a to b gains 2 * (value(b) - value(a)) / total. That is the paper's Delta Q. For
modularity, `total` is the sum of all links and `penalty` is resolution / total.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, Self

import numpy as np

from ..base.arrays import Flags, Floats, Indices, Records, chunks, index_range, sum_by, unsigned
from ..base.jit import helper
from ..base.labels import count_labels
from ..base.tally import Tally, take_score

# A move must beat the rounding error of its own terms, or equal gains could cycle for ever.
_ROUNDING = 1e-13
# Few groups ever leave for a new community, so labels are not set aside for all of them.
_SPARE_ONE_IN = 32
_LEAST_SPARE = 1024
_HIGHEST_PENALTY = 1e200  # forbids every merge, yet its products with volumes stay finite
_COMMUNITY = np.dtype(
    [
        ("out_volume", np.float64),  # K_out, the sum over its groups
        ("in_volume", np.float64),  # K_in
        ("size", np.int32),  # the number of groups
        ("n_items", np.int32),  # the nodes or edges in them; 0 unless there is a size limit
    ],
    align=True,
)

Sweep = Callable[[Indices], float]  # visits the groups in this order; returns gain * total


class SizeLimit(NamedTuple):
    """How many *items*, which are the user's nodes or edges, one community may hold."""

    n_items: Indices  # by group
    most: int


class Partition(NamedTuple):
    """The communities of a level while its groups move."""

    labels: Indices  # the community of each group
    out_volume: Floats  # by group
    in_volume: Floats  # by group
    communities: Records  # of _COMMUNITY, by label
    vacant: Indices  # a stack of unused labels; vacant[0] is its height
    penalty: float  # that of the level
    merge_only: bool  # Leiden's refinement: only a group that is still alone may move
    pinned: Flags  # by group: whether it may not move; empty if all may
    n_items: Indices  # by group; empty unless there is a size limit
    most_items: int  # in one community; 0 unless there is a size limit

    @property
    def n_labels(self) -> int:
        """The number of labels that there is room for."""
        return self.communities.size


@dataclass(frozen=True)
class Level(ABC):
    """Groups of nodes or of edges that move as one. A partition of the groups scores

        (inside + links between groups of one community - penalty * sum of K_out * K_in) / total

    where K is the volume of a community, and a link counts once in each direction.
    """

    rows: Any  # one for each group: its links, or a factor from which they follow
    out_volume: Floats  # by group; under the constant Potts model, the number of its members
    in_volume: Floats  # the same array as out_volume, unless the graph is directed
    inside: float  # the links within single groups, which no move changes
    total: float  # the sum of all links, those inside included
    penalty: float  # what two units of volume pay for sharing a community
    # By group. Others may join a pinned group, but it never moves, so two of them never meet.
    pinned: Flags | None = field(default=None, kw_only=True)
    # No move takes a community beyond the limit.
    limit: SizeLimit | None = field(default=None, kw_only=True)

    @property
    def size(self) -> int:
        """The number of groups."""
        return self.rows.size

    @abstractmethod
    def sweeper(self, partition: Partition, n_jobs: int) -> Sweep:
        """Return the function that moves groups between the communities of this partition."""

    @abstractmethod
    def aggregate(self, labels: Indices, n_jobs: int = 1) -> Self:
        """Return the level whose groups are these communities."""

    def select(self, groups: Indices) -> Self:
        """Return the level of only these groups, in this order. Plain Louvain needs none."""
        raise NotImplementedError

    def cut(self, labels: Indices) -> Self:
        """Return this level without its links between communities. Plain Louvain needs none."""
        raise NotImplementedError

    def components(self) -> Indices:
        """Label the groups by connected component. Plain Louvain needs none."""
        raise NotImplementedError

    def outer_links(self) -> Floats:
        """Return the sum of each group's links to the others. Plain Louvain needs none."""
        raise NotImplementedError

    def with_own_nulls(self, subgraph: Indices) -> Self:
        """Give each of these unlinked sets of groups its own null model, at resolution 1."""
        # A pair of groups pays k_g k_h / (the volume of its subgraph), so each takes the root.
        roots = np.sqrt(sum_by(subgraph, self.out_volume, count_labels(subgraph)))
        scale = np.divide(1.0, roots, out=np.zeros(roots.size), where=roots > 0)[subgraph]
        out_volume = scale * self.out_volume
        in_volume = out_volume if self.in_volume is self.out_volume else scale * self.in_volume
        return replace(self, out_volume=out_volume, in_volume=in_volume, penalty=1.0)

    def cheapest_form(self, n_jobs: int = 1) -> "Level":
        """Return an equal level on which groups move fastest."""
        return self

    def quality(self, labels: Indices, n_jobs: int = 1) -> float:
        """Score a partition of the groups."""
        if np.array_equal(labels, index_range(self.size)):  # where searches often start
            return self.singleton_quality()
        return self.aggregate(labels, n_jobs).singleton_quality()

    def singleton_quality(self) -> float:
        """Score the partition in which each group is alone."""
        expected = self.penalty * float(np.sum(self.out_volume * self.in_volume))
        return (self.inside - expected) / self.total if self.total else 0.0

    def partition(self, labels: Indices, *, merge_only: bool = False) -> Partition:
        """Start moving from these labels, which the moves then change in place."""
        n_labels = count_labels(labels)
        n_spare = max(self.size // _SPARE_ONE_IN, _LEAST_SPARE)
        room = min(self.size, n_labels + n_spare)

        communities = np.zeros(room, _COMMUNITY)
        used = communities[:n_labels]
        used["out_volume"], used["in_volume"] = self._volumes(labels)
        used["size"] = sum_by(labels, None, n_labels)
        if self.limit is not None:
            used["n_items"] = count_items(self.limit, labels)

        vacant = np.arange(room, -1, -1, dtype=np.int32)  # falling, so the lowest spare is on top
        vacant[0] = room - n_labels
        pinned = np.zeros(0, np.bool_) if self.pinned is None else self.pinned
        limit = SizeLimit(np.zeros(0, np.int32), 0) if self.limit is None else self.limit
        return Partition(
            labels,
            self.out_volume,
            self.in_volume,
            communities,
            vacant,
            self.penalty,
            merge_only,
            pinned,
            limit.n_items,
            limit.most,
        )

    def _coarsened(self, labels: Indices, rows: Any, absorbed: float) -> Self:
        """Return the level of these communities, given its rows and the links now inside."""
        out_volume, in_volume = self._volumes(labels)
        inside = self.inside + absorbed
        pinned = None
        if self.pinned is not None:
            pinned = sum_by(labels[self.pinned], None, out_volume.size) > 0
        limit = None
        if self.limit is not None:
            limit = self.limit._replace(n_items=count_items(self.limit, labels))
        return replace(
            self,
            rows=rows,
            out_volume=out_volume,
            in_volume=in_volume,
            inside=inside,
            pinned=pinned,
            limit=limit,
        )

    def _selected(self, groups: Indices, rows: Any) -> Self:
        """Return the level of some groups, given their rows. Moves gain as much as they do here."""
        out_volume = self.out_volume[groups]
        in_volume = out_volume if self.in_volume is self.out_volume else self.in_volume[groups]
        pinned = None if self.pinned is None else self.pinned[groups]
        limit = None
        if self.limit is not None:
            limit = self.limit._replace(n_items=self.limit.n_items[groups])
        return replace(
            self, rows=rows, out_volume=out_volume, in_volume=in_volume, pinned=pinned, limit=limit
        )

    def _volumes(self, labels: Indices) -> tuple[Floats, Floats]:
        """Return K_out and K_in of each community."""
        n_labels = count_labels(labels)
        out_volume = sum_by(labels, self.out_volume, n_labels)
        if self.in_volume is self.out_volume:
            return out_volume, out_volume
        return out_volume, sum_by(labels, self.in_volume, n_labels)


def count_items(limit: SizeLimit, labels: Indices) -> Indices:
    """Return the number of items in each community."""
    n_items = sum_by(labels, limit.n_items.astype(np.float64), count_labels(labels))
    return n_items.astype(np.int32)


def sequential_sweep(visit: Sweep, n_entries: int) -> Sweep:
    """Return the sweep that gives a kernel the visiting order in short parts."""

    def sweep(order: Indices) -> float:
        # Not map(), whose loop would not stop for Ctrl-C.
        return sum(visit(order[start:stop]) for start, stop in chunks(order.size, n_entries))

    return sweep


def potts_penalty(resolution: float, unit: float) -> float:
    """Return the constant Potts model's penalty on a level whose links are in this unit."""
    if not unit:
        return _HIGHEST_PENALTY
    return min(resolution / unit, _HIGHEST_PENALTY)


@helper
def may_move(partition: Partition, group: int) -> bool:
    """Return whether a group may move: unless pinned, and with merge_only just while alone."""
    if partition.pinned.size and partition.pinned[group]:
        return False
    if not partition.merge_only:
        return True
    own = partition.labels[group]
    return partition.communities[own]["size"] == 1


@helper
def fits(partition: Partition, group: int, label: int) -> bool:
    """Return whether another community has room for a group."""
    if not partition.most_items:
        return True
    room = partition.most_items - partition.communities[label]["n_items"]
    return partition.n_items[group] <= room


@helper
def shortlist(partition: Partition, group: int, tally: Tally, count: int, length: int) -> int:
    """Keep only the first candidate and the most promising others; return how many are left.

    The first is the group's own community. The others are ranked by their value so far.
    """
    candidates = tally.candidates
    communities = partition.communities
    cost = partition.penalty * partition.out_volume[group]  # per unit of a community's volume
    n_kept = 1
    for candidate in range(1, count):
        label = unsigned(candidates[candidate])
        if not fits(partition, group, label):
            take_score(tally, label)
            continue
        value = tally.score[label] - cost * communities[label]["in_volume"]

        # One step of insertion sort: candidates[1:n_kept] stay in order of falling value.
        place = n_kept
        while place > 1:
            above = unsigned(candidates[place - 1])
            value_above = tally.score[above] - cost * communities[above]["in_volume"]
            if value_above >= value:
                break
            candidates[place] = above
            place -= 1
        candidates[place] = label

        if n_kept < length:
            n_kept += 1
        else:  # the list is full, so the worst drops out
            take_score(tally, unsigned(candidates[n_kept]))
    return n_kept


@helper
def best_move(
    partition: Partition, group: int, self_link: float, tally: Tally, count: int
) -> tuple[int, float, float]:
    """Choose the best for a group: its own community, one in the tally, or a new one.

    The tally holds the group's links to each community, and is cleared. The score of its own
    community includes `self_link`, its link to itself. Return the label, the gain times `total`,
    and the *margin*: by how much the value of that community exceeds that of the next best.
    """
    own = unsigned(partition.labels[group])
    home = partition.communities[own]
    out_volume = partition.out_volume[group]
    in_volume = partition.in_volume[group]
    # With directions, k * K in the value becomes the mean of k_out * K_in and k_in * K_out.
    out_cost = 0.5 * partition.penalty * out_volume
    in_cost = 0.5 * partition.penalty * in_volume
    home_cost = out_cost * home["in_volume"] + in_cost * home["out_volume"]
    tolerance = _ROUNDING * (tally.score[own] + home_cost)

    # The value of staying. The first alternative is to found a community, which is worth 0.
    stay = 0.0
    best = -np.inf
    target = own
    if home["size"] > 1:
        self_cost = 2.0 * out_cost * in_volume  # the group's own part of home_cost
        stay = tally.score[own] - self_link - home_cost + self_cost  # both without the group
        n_vacant = partition.vacant[0]
        if n_vacant:
            best = 0.0
            target = unsigned(partition.vacant[n_vacant])

    # The two best alternatives, once the other communities are counted in.
    second = -np.inf
    for candidate in range(count):
        label = unsigned(tally.candidates[candidate])
        link = take_score(tally, label)
        if link > second and label != own and link > 0.0 and fits(partition, group, label):
            there = partition.communities[label]
            value = link - out_cost * there["in_volume"] - in_cost * there["out_volume"]
            if value > best:
                second = best
                best = value
                target = label
            elif value > second:
                second = value

    if best > stay + tolerance:
        gain = 2.0 * (best - stay)
        runner_up = second if second > stay else stay
        return target, gain, best - positive_part(runner_up)  # to be alone is worth 0
    return own, 0.0, stay - positive_part(best)


@helper
def positive_part(value: float) -> float:
    """Return max(value, 0), which as a builtin is slower to run and to compile."""
    return value if value > 0.0 else 0.0


@helper
def transfer(partition: Partition, group: int, target: int) -> None:
    """Put a group in the target community, and update volumes, sizes and vacant labels."""
    own = unsigned(partition.labels[group])
    vacant = partition.vacant
    home = partition.communities[own]
    there = partition.communities[target]

    if there["size"] == 0:  # a new community, whose label is on top of the stack
        vacant[0] -= 1
        there["out_volume"] = 0.0  # rounding may have left a trace
        there["in_volume"] = 0.0
    there["size"] += 1
    there["out_volume"] += partition.out_volume[group]
    there["in_volume"] += partition.in_volume[group]

    home["size"] -= 1
    home["out_volume"] -= partition.out_volume[group]
    home["in_volume"] -= partition.in_volume[group]
    if home["size"] == 0:  # its label goes on the stack
        vacant[0] += 1
        vacant[vacant[0]] = own

    if partition.most_items:
        there["n_items"] += partition.n_items[group]
        home["n_items"] -= partition.n_items[group]
    partition.labels[group] = target
