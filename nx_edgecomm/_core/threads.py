"""Run independent kernel calls on threads. Kernels release the GIL."""

from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor


def for_each_chunk(
    work: Callable[[int, int], object], parts: Iterable[tuple[int, int]], n_jobs: int
) -> None:
    """Call work(start, stop) for each part. No two parts may write to the same place."""
    if n_jobs == 1:
        for part in parts:
            work(*part)
        return
    pool = ThreadPoolExecutor(n_jobs)
    try:
        for future in [pool.submit(work, *part) for part in parts]:
            future.result()
    finally:
        pool.shutdown(cancel_futures=True)  # on Ctrl-C, wait only for the running calls
