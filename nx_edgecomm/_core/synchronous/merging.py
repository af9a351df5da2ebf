"""Louvain on the communities of the rounds, with few sweeps over the levels that are costly."""

from collections.abc import Iterator

from ..base.arrays import Indices, index_range
from ..base.labels import compact, label_parts
from ..louvain.level import Level
from ..louvain.multilevel import Search, visiting_order
from .coarse_level import CoarseLevel

# Gains in quality, after which another sweep going up or going down still pays.
_WORTH_MERGING = 0.02  # less takes up to 18% longer, and gains under 0.001
_WORTH_REFINING = 7e-4  # with 0.02, sparse blocks lose 0.017
_MOST_SWEEPS = 4  # moves made at once could swap for ever
_SHRINKING = 1.5  # a level is kept for the way down if it has so many times fewer entries


def merge_groups(level: Level, search: Search, threshold: float) -> Iterator[Indices]:
    """Yield nested communities of the groups, finest first, and then the last ones refined."""
    level = level.cheapest_form(search.n_jobs)
    labels = index_range(level.size)
    kept: list[tuple[Level, Indices]] = []  # levels, and their group for each of the first's
    while isinstance(level, CoarseLevel):
        if not kept or _SHRINKING * level.rows.data.size <= kept[-1][0].rows.data.size:
            kept.append((level, labels))
        moved, gain = _merge(level, search)
        labels = moved[labels]
        yield labels
        if gain <= threshold:
            break
        level = level.aggregate(moved, search.n_jobs).cheapest_form(search.n_jobs)
    else:
        *nested, refined = search.louvain(level, index_range(level.size), threshold)
        yield from (moved[labels] for moved in nested)
        labels = refined[labels]

    while kept:
        level, groups = kept.pop()
        labels = _refine(level, label_parts(groups, labels), search)[groups]
    yield labels


def _merge(level: Level, search: Search) -> tuple[Indices, float]:
    """Move groups that start alone. Return their labels, and the gain that they expect."""
    labels = index_range(level.size)
    sweep = level.sweeper(level.partition(labels), search.n_jobs)
    order = visiting_order(level.size, search.rng)
    total_gain = 0.0
    for _ in range(_MOST_SWEEPS):
        gain = sweep(order) / level.total
        total_gain += gain
        search.tick()
        if gain <= _WORTH_MERGING:
            break
    return compact(labels), total_gain


def _refine(level: Level, labels: Indices, search: Search) -> Indices:
    """Move groups between these communities, which they hear afresh before each sweep."""
    for _ in range(_MOST_SWEEPS):
        sweep = level.sweeper(level.partition(labels), search.n_jobs)
        gain = sweep(visiting_order(level.size, search.rng)) / level.total
        labels = compact(labels)
        search.tick()
        if gain <= _WORTH_REFINING:
            break
    return labels
