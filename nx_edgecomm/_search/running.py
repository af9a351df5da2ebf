"""Run a search lazily, with the options that all searches share."""

from collections.abc import Callable, Iterator
from typing import TypeVar

from .._core.louvain.multilevel import Search
from .._support.options import check_jobs
from .._support.progress import progress_bar
from .._support.seeds import Seed, make_rng

Item = TypeVar("Item")


def run_lazily(
    run: Callable[[Search], Iterator[Item]], title: str, seed: Seed, n_jobs: int, progress: bool
) -> Iterator[Item]:
    """Check the options now, and run the search under a progress bar as its levels are read."""
    n_jobs = check_jobs(n_jobs)
    rng = make_rng(seed)

    def levels() -> Iterator[Item]:
        with progress_bar(progress, title) as tick:
            yield from run(Search(rng, tick, n_jobs))

    return levels()
