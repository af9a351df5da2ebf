"""Progress bars."""

from collections.abc import Iterator
from contextlib import contextmanager

from .._core.base.arrays import Tick
from .._core.base.threads import end_if_cancelled


@contextmanager
def progress_bar(
    shown: bool, title: str, unit: str = " sweeps", total: int | None = None
) -> Iterator[Tick]:
    """Yield the function that advances a bar by one step."""
    if not shown:
        yield end_if_cancelled
        return
    from tqdm import tqdm

    with tqdm(desc=title, unit=unit, total=total) as bar:

        def tick() -> None:
            end_if_cancelled()
            bar.update()

        yield tick
