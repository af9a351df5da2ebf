"""Hand out the levels of a search one by one."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import TypeVar

from ._core.arrays import Indices, Tick
from ._options import check_optional_count, progress_bar

Item = TypeVar("Item")


def run_levels(
    search: Callable[[Tick], Iterator[Indices]], title: str, progress: bool, max_level: int | None
) -> Iterator[Indices]:
    """Check max_level at once, and search only when a level is asked for."""
    max_level = check_optional_count("max_level", max_level)

    def levels() -> Iterator[Indices]:
        with progress_bar(progress, title) as tick:
            yield from islice(search(tick), max_level)

    return levels()


def last(items: Iterable[Item]) -> Item:
    return deque(items, maxlen=1).pop()
