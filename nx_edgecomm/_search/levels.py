"""Louvain and Leiden for every caller: options are checked at once, levels found on constraint."""

import sys
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice
from typing import TypeVar

from .._core.base.arrays import Indices
from .._core.louvain.constraints import Constraints
from .._core.louvain.multilevel import Search, last
from .._core.louvain.objective import Objective
from .._core.louvain.sequential import LARGE_FOR_LEIDEN, sequential_leiden, sequential_louvain
from .._core.synchronous.in_memory import all_levels, last_level, suits_rounds
from .._core.synchronous.scoring import Scored
from .._support.options import check_jobs, check_number, check_optional_count
from .._support.progress import progress_bar
from .._support.seeds import Seed, make_rng
from .warm_start import WarmStart, warmed

Item = TypeVar("Item")


def louvain_levels(
    objective: Objective,
    start: Indices | None = None,
    *,
    threshold: float = 1e-7,
    max_level: int | None = None,
    seed: Seed = None,
    n_jobs: int = 1,
    progress: bool = False,
) -> Iterator[Indices]:
    """Return an iterator over the labels at each level of Louvain."""
    threshold = check_number("threshold", threshold)
    run = partial(sequential_louvain, objective, start=start, threshold=threshold)
    return _levels(run, "Louvain", max_level, seed, n_jobs, progress)


def edge_louvain_levels(
    objective: Objective,
    start: Indices | WarmStart | None,
    *,
    every_level: bool,
    threshold: float,
    max_level: int | None,
    seed: Seed,
    n_jobs: int,
    progress: bool,
) -> Iterator[Scored]:
    """Return an iterator over the scored levels of edge-Louvain, or over just the last."""
    threshold = check_number("threshold", threshold)

    def run(search: Search) -> Iterator[Scored]:
        if isinstance(start, WarmStart):
            yield warmed(objective, start, search)
            return
        if start is None and suits_rounds(objective):
            if every_level or max_level is not None:
                yield from islice(all_levels(objective, search, threshold), max_level)
            else:
                yield last_level(objective, search, threshold)
            return
        levels = islice(sequential_louvain(objective, search, start, threshold), max_level)
        for labels in levels if every_level else [last(levels)]:
            yield Scored(labels, objective.level.quality(labels))

    return _levels(run, "Louvain", max_level, seed, n_jobs, progress)


def leiden_levels(
    objective: Objective,
    start: Indices | None = None,
    *,
    constraints: Constraints | None = None,
    threshold: float = 1e-5,
    n_iterations: int | None = None,
    max_level: int | None = None,
    seed: Seed = None,
    n_jobs: int = 1,
    progress: bool = False,
) -> Iterator[Indices]:
    """Return an iterator over the labels at each level, and then each iteration, of Leiden."""
    threshold = check_number("threshold", threshold)
    n_iterations = check_optional_count("n_iterations", n_iterations)

    def run(search: Search) -> Iterator[Indices]:
        labels = start
        # On a smaller graph the start takes little of the time, and moves in turn end higher.
        is_large = objective.edges.size >= LARGE_FOR_LEIDEN
        if start is None and is_large and suits_rounds(objective):
            labels = last_level(objective, search, threshold).labels
        return sequential_leiden(objective, search, labels, threshold, n_iterations, constraints)

    return _levels(run, "Leiden", max_level, seed, n_jobs, progress)


def _levels(
    run: Callable[[Search], Iterator[Item]],
    title: str,
    max_level: int | None,
    seed: Seed,
    n_jobs: int,
    progress: bool,
) -> Iterator[Item]:
    """Check the options now, and run the search under a progress bar as its levels are read."""
    max_level = check_optional_count("max_level", max_level, high=sys.maxsize)
    n_jobs = check_jobs(n_jobs)
    rng = make_rng(seed)

    def levels() -> Iterator[Item]:
        with progress_bar(progress, title) as tick:
            yield from islice(run(Search(rng, tick, n_jobs)), max_level)

    return levels()
