"""Louvain and Leiden over any kind of level.

Both take turns at the two steps of the edge-Louvain paper: move groups between communities
(section 4.2), then make each community one group of a coarser level (section 4.1). A *sweep*
visits the groups of a level once. `labels[g]` is the community of group g.
"""

from collections import deque
from collections.abc import Generator, Iterable, Iterator
from dataclasses import dataclass
from itertools import count
from typing import NamedTuple, TypeVar

import numpy as np

from ..base.arrays import Indices, Tick, index_range, no_tick
from ..base.labels import (
    compact,
    count_labels,
    factorize,
    group_by,
    join_labels,
    label_parts,
    pair_keys,
    split_by,
)
from ..base.row_sums import entries_before
from ..base.threads import map_parts
from .level import Level, Partition

Item = TypeVar("Item")

_LONGEST_RUN = 32  # of consecutive groups in a visiting order
_FEWEST_RUNS = 4096  # a level with fewer groups is shuffled one by one
# Sweeps end when one adds this share to the earlier ones. The way up can be rougher, because
# the way down moves the same groups again.
_SETTLED = 0.02
_ROUGH = 0.12
_WORTH_MOVING = 6  # on the way down, a level must have this many times the groups of the last
_BLOCK_ENTRIES = 2**16
_MOST_BLOCKS = 64  # each needs scratch space for the whole level
_NEGLIGIBLE = 1e-12  # a gain in quality that may be rounding alone


class _Stage(NamedTuple):
    """One step of Louvain's way up."""

    level: Level
    labels: Indices  # the community of each group, which is a group of the next stage


def last(partitions: Iterable[Item]) -> Item:
    """Run a search to its end, and return its last partition."""
    return deque(partitions, maxlen=1).pop()


def nested(level: Level, partitions: Iterable[Indices]) -> Iterator[Indices]:
    """Run a search to its end, and yield its partitions nested, finest first.

    Leiden moves parts of communities, so its partitions cross. Here the last stays as it is, and
    each earlier one is cut into the connected pieces that lie inside a community of the next.
    """
    *earlier, coarser = partitions
    kept = [coarser]
    next_quality = level.quality(coarser) if earlier else 0.0
    for labels in reversed(earlier):
        overlaps = factorize(pair_keys(labels, coarser))
        pieces = level.cut(overlaps).components()
        quality = level.quality(pieces)
        if quality <= next_quality + _NEGLIGIBLE:  # so that quality never falls on the way up
            kept.append(pieces)
            coarser = pieces
            next_quality = quality
    yield from reversed(kept)


def visiting_order(size: int, rng: np.random.Generator) -> Indices:
    """Return a random order. A large one is shuffled in short runs, which suits the cache."""
    run_length = min(_LONGEST_RUN, 1 + size // _FEWEST_RUNS)
    n_runs = (size + run_length - 1) // run_length
    starts = run_length * rng.permutation(index_range(n_runs))
    runs = starts[:, None] + index_range(run_length)
    order = runs.ravel()
    return order[order < size]  # the highest run may reach past the end


@dataclass(frozen=True)
class Search:
    """One run's source of randomness and its progress report."""

    rng: np.random.Generator  # draws the visiting orders
    tick: Tick = no_tick  # called after each sweep
    n_jobs: int = 1  # threads, whose number never changes a result

    def forks(self, count: int) -> list["Search"]:
        """Return so many searches on one thread each, which may run in any order."""
        seeds = self.rng.integers(2**63, size=count)
        return [Search(np.random.default_rng(seed), self.tick) for seed in seeds]

    def move(
        self, level: Level, labels: Indices, *, merge_only: bool = False, settled: float = _SETTLED
    ) -> tuple[Indices, float]:
        """Move groups until a sweep adds at most the share `settled` to the gain so far.

        With merge_only there is one sweep, in which only groups that are alone may move.
        Return the new labels and the gain in quality.
        """
        labels = labels.copy()
        if not level.total or not level.rows.data.size:  # without links, no move gains
            return labels, 0.0
        if merge_only:
            settled = 1.0  # which the first sweep always meets
        total_gain = 0.0
        while True:
            partition = level.partition(labels, merge_only=merge_only)
            total_gain += self._sweep_until_settled(level, partition, settled)
            labels = compact(labels)
            # A group can found a community only while a label is spare. If none is left, the
            # next round sets more aside.
            all_labels_taken = count_labels(labels) == partition.n_labels
            could_use_more = partition.n_labels < level.size
            if not (all_labels_taken and could_use_more):
                return labels, total_gain

    def _sweep_until_settled(self, level: Level, partition: Partition, settled: float) -> float:
        """Sweep again and again in one random order, and return the gain in quality."""
        sweep = level.sweeper(partition, self.n_jobs)
        order = visiting_order(level.size, self.rng)
        total_gain = 0.0
        while True:
            gain = sweep(order) / level.total
            total_gain += gain
            self.tick()
            if gain <= max(settled * total_gain, _NEGLIGIBLE):
                return total_gain

    def louvain(
        self,
        level: Level,
        start: Indices,
        threshold: float,
        *,
        skip_first_moves: bool = False,
        connected: bool = False,
    ) -> Iterator[Indices]:
        """Yield nested partitions, finest first, and then the last one refined on the way down.

        With skip_first_moves, `start` is the first partition as it is, and its groups move only on
        the way down. With `connected`, each community of the last partition is connected.
        """
        labels = start
        if not skip_first_moves:
            labels, _ = self.move(level, start, settled=_ROUGH)
        yield labels

        stages, no_group_moved = yield from self._coarsen(level, labels, threshold)
        gain = 0.0
        if len(stages) > 1:
            labels, gain = self._refine_downward(stages)
        elif no_group_moved or skip_first_moves:  # nothing merged, so the first level settles
            labels, gain = self.move(level, labels)
        pieces = level.cut(labels).components() if connected else labels
        if gain or count_labels(pieces) > count_labels(labels):
            yield pieces

    def loosen(self, level: Level, start: Indices, small_parts: Indices) -> Indices:
        """Let parts of a start's communities leave them, where single groups would not.

        The parts come from Louvain inside each community, which begins at `small_parts`.
        """
        within = level.cut(start)
        labels = within.components()
        parts = factorize(pair_keys(small_parts, labels))
        parts = last(self.louvain(within, parts, _NEGLIGIBLE))
        parts = factorize(pair_keys(parts, labels))
        part_labels, _ = self.move(level.aggregate(parts), label_parts(parts, labels))
        return part_labels[parts]

    def _coarsen(
        self, level: Level, labels: Indices, threshold: float
    ) -> Generator[Indices, None, tuple[list[_Stage], bool]]:
        """Go up: aggregate and move while that gains. Yield each partition of the first level.

        Return the stages, finest first, and whether it ended at a level where no group moved.
        """
        stages = [_Stage(level, labels)]
        first_level_labels = labels
        while count_labels(labels) < level.size:
            coarser = level.aggregate(labels, self.n_jobs).cheapest_form(self.n_jobs)
            gain_over_singletons = coarser.singleton_quality() - level.singleton_quality()
            # In absolute value: a start may score less than singletons and be worth merging.
            if abs(gain_over_singletons) <= threshold:
                break
            level = coarser
            labels, gain = self.move(level, index_range(level.size), settled=_ROUGH)
            if not gain:
                return stages, True
            stages.append(_Stage(level, labels))
            first_level_labels = labels[first_level_labels]
            yield first_level_labels
        return stages, False

    def _refine_downward(self, stages: list[_Stage]) -> tuple[Indices, float]:
        """Go down: hand the communities to ever finer levels, whose groups move again.

        Return the labels of the first level and the gain. Emptying `stages` frees the levels.
        """
        level, labels = stages.pop()
        size_last_moved = level.size
        total_gain = 0.0
        while stages:
            level, coarser_group = stages.pop()
            labels = labels[coarser_group]
            is_first_level = not stages
            if is_first_level or level.size >= _WORTH_MOVING * size_last_moved:
                labels, gain = self.move(level, labels)
                total_gain += gain
                size_last_moved = level.size
        return labels, total_gain

    def leiden(
        self,
        level: Level,
        start: Indices,
        threshold: float,
        n_iterations: int | None,
        owners: Indices | None = None,
        settled: float = 0.0,
    ) -> Iterator[Indices]:
        """Yield each level of the first iteration, then the result of each that gains.

        Every community of every partition is connected. With `owners`, a node of each edge, the
        first refinement needs no search: it splits each community into stars.

        It also ends when an iteration adds at most the share `settled` to the gain since the
        first, whose own gain says more about the start than about what is left.
        """
        labels = start
        quality = level.quality(start, self.n_jobs)
        later_gain = 0.0
        iterations = count() if n_iterations is None else range(n_iterations)
        for iteration in iterations:
            is_first = iteration == 0
            labels, new_quality = yield from self._leiden_iteration(level, labels, owners, is_first)
            gain = new_quality - quality
            if not is_first and gain > _NEGLIGIBLE:
                yield labels
            if gain <= max(threshold, settled * later_gain, _NEGLIGIBLE):
                return
            quality += gain
            later_gain += 0.0 if is_first else gain

    def _leiden_iteration(
        self, level: Level, labels: Indices, owners: Indices | None, yield_levels: bool
    ) -> Generator[Indices, None, tuple[Indices, float]]:
        """Move, refine and aggregate until each community is one group.

        Unlike Louvain, it aggregates parts of communities, so that a part can still leave.
        Return the labels of the first level and their quality.
        """
        # groups[i] is the group of the current level that holds group i of the first.
        if owners is None:
            groups = index_range(level.size)
        else:
            labels, _ = self.move(level, labels)
            groups = split_by(labels, owners)  # a star: one community, one owner
            level = level.aggregate(groups, self.n_jobs)
            labels = label_parts(groups, labels)
        while True:
            labels, _ = self.move(level, labels)
            labels, parts = self._refine(level, labels)
            if yield_levels:
                yield compact(labels[groups])
            if count_labels(labels) == level.size:
                return compact(groups), level.singleton_quality()
            if count_labels(parts) == level.size:  # nothing merged, so the level would not shrink
                parts = labels
            level = level.aggregate(parts, self.n_jobs).cheapest_form(self.n_jobs)
            groups = parts[groups]
            labels = label_parts(parts, labels)

    def _refine(self, level: Level, labels: Indices) -> tuple[Indices, Indices]:
        """Return the connected pieces of the communities, and smaller connected parts of those.

        This is Leiden's refinement. No community affects another, so a large level is cut into
        *blocks* of whole communities, which fit the cache and split over threads.
        """
        blocks = _blocks(level, labels)
        if len(blocks) == 1:
            return self._refine_at_once(level, labels)
        searches = self.forks(len(blocks))

        def refine(_: int, number: int) -> tuple[Indices, Indices]:
            groups = blocks[number]
            search: Search = searches[number]
            return search._refine_at_once(level.select(groups), compact(labels[groups]))

        pieces, parts = zip(*map_parts(refine, range(len(blocks)), self.n_jobs), strict=True)
        return join_labels(blocks, pieces), join_labels(blocks, parts)

    def _refine_at_once(self, level: Level, labels: Indices) -> tuple[Indices, Indices]:
        """As _refine(), in one block."""
        within = level.cut(labels)
        parts, _ = self.move(within, index_range(within.size), merge_only=True)
        return within.components(), parts


def _blocks(level: Level, labels: Indices) -> list[Indices]:
    """Return the groups in blocks of whole communities, with about equally many entries each."""
    n_blocks = min(level.rows.data.size // _BLOCK_ENTRIES, _MOST_BLOCKS)
    if n_blocks < 2:
        return [index_range(level.size)]
    bounds, members = group_by(labels, count_labels(labels))
    before = entries_before(level.rows, labels)
    cuts = bounds[np.searchsorted(before, np.arange(1, n_blocks) * int(before[-1]) // n_blocks)]
    return [block for block in np.split(members, cuts) if block.size]
