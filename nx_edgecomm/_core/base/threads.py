"""Run independent kernel calls on threads. Kernels release the GIL."""

from collections import deque
from collections.abc import Callable, Iterable
from concurrent.futures import CancelledError, ThreadPoolExecutor
from threading import Event, local
from typing import Any, TypeVar

Part = TypeVar("Part")
Result = TypeVar("Result")

_thread = local()  # has `stop` while this thread runs work from cancelled_by()


def cancelled_by(stop: Event, work: Callable[..., Any]) -> Callable[..., Any]:
    """Return the same function, which ends at its next sweep once `stop` is set.

    Only the main thread sees Ctrl-C, so it has to tell the others.
    """

    def run(*arguments: Any) -> Any:
        _thread.stop = stop
        try:
            return work(*arguments)
        finally:
            del _thread.stop

    return run


def end_if_cancelled() -> None:
    """Raise CancelledError if this thread has been told to stop."""
    if hasattr(_thread, "stop") and _thread.stop.is_set():
        raise CancelledError


def map_parts(
    work: Callable[[int, Part], Result], parts: Iterable[Part], n_jobs: int
) -> list[Result]:
    """Return work(worker, part) for each part, in order. No two parts may write to one place.

    `worker` is below n_jobs, and picks the scratch space of the thread that runs the part. No
    thread outlives the call, so forking stays safe. After Ctrl-C the other threads end with their
    present part, or sooner if it calls end_if_cancelled().
    """
    waiting = deque(enumerate(parts))
    results: list[Any] = [None] * len(waiting)

    def run(worker: int) -> None:
        try:
            while True:
                try:
                    number, part = waiting.popleft()
                except IndexError:
                    return
                results[number] = work(worker, part)
        finally:
            waiting.clear()  # also after an error

    n_helpers = min(n_jobs, len(waiting)) - 1
    if n_helpers <= 0:
        run(0)
        return results
    stop = Event()
    with ThreadPoolExecutor(n_helpers) as pool:
        try:
            run_helper = cancelled_by(stop, run)
            futures = [pool.submit(run_helper, worker + 1) for worker in range(n_helpers)]
            run(0)
            for future in futures:
                future.result()  # raises what the work raised
        finally:
            waiting.clear()  # Ctrl-C may also come while the threads start
            stop.set()
    return results


def for_each_chunk(
    work: Callable[[int, int], object], parts: Iterable[tuple[int, int]], n_jobs: int
) -> None:
    """Call work(start, stop) for each part. No two parts may write to the same place."""
    map_parts(lambda _, part: work(*part), parts, n_jobs)


class PerWorker(dict[int, Result]):
    """The scratch space of each worker, made when it is first needed."""

    def __init__(self, make: Callable[[], Result]) -> None:
        self.make = make

    def __missing__(self, worker: int) -> Result:
        self[worker] = self.make()
        return self[worker]
