"""Run many tasks on one graph: here, on threads, or on the user's executor."""

import os
import sys
from collections.abc import Callable, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from queue import SimpleQueue
from threading import Event
from typing import Any, TypeVar
from uuid import uuid4

from .._core.base.arrays import Tick
from .._core.base.threads import cancelled_by, map_parts
from .._inputs.forms import GraphLike

Result = TypeVar("Result")
Work = Callable[[GraphLike, Any], Result]


def run_tasks(
    work: Work[Result],
    graph: GraphLike,
    tasks: Sequence[Any],
    executor: Any,
    n_jobs: int,
    tick: Tick,
) -> list[Result]:
    """Return work(graph, task) for each task, in order."""
    if executor is None:
        return _on_own_threads(work, graph, tasks, n_jobs, tick)
    if isinstance(executor, ThreadPoolExecutor):
        stop = Event()
        try:
            return _gather(executor, cancelled_by(stop, work), graph, tasks, len(tasks), tick)
        finally:
            stop.set()
    if hasattr(executor, "get_executor"):
        executor = executor.get_executor()
    if not hasattr(executor, "submit"):
        raise TypeError(f"executor must be a concurrent.futures.Executor; got {executor!r}")
    client = getattr(executor, "_client", None)  # Dask's executor has no public way to it
    if client is not None and hasattr(client, "scatter"):
        return _gather(executor, work, _store(client, graph), tasks, len(tasks), tick)
    # Each submission carries the graph, so each worker gets one batch.
    n_workers = n_jobs if n_jobs > 1 else getattr(executor, "_max_workers", os.cpu_count() or 1)
    return _gather(executor, work, graph, tasks, min(n_workers, len(tasks)), tick)


def _on_own_threads(
    work: Work[Result], graph: GraphLike, tasks: Sequence[Any], n_jobs: int, tick: Tick
) -> list[Result]:
    """Run the tasks on this thread and n_jobs - 1 more."""

    def run(_: int, task: Any) -> Result:
        result = work(graph, task)
        tick()
        return result

    return map_parts(run, tasks, n_jobs)


def _store(client: Any, graph: Any) -> Any:
    """Send the graph to a Dask cluster once, and return the future that stands for it.

    It goes as a task, which the scheduler keeps. Scattered data would need a worker to be there
    already, and would be lost with that worker.
    """
    import cloudpickle  # comes with Dask
    import dask

    packed = cloudpickle.dumps(graph)  # bytes, which the scheduler passes on without opening
    # Dask warns of a large task in case it is sent many times, and advises to scatter.
    with dask.config.set({"distributed.admin.large-graph-warning-threshold": sys.maxsize}):
        return client.submit(cloudpickle.loads, packed, key=f"graph-{uuid4().hex}")


def _gather(
    executor: Executor,
    work: Work[Result],
    graph: Any,
    tasks: Sequence[Any],
    n_batches: int,
    tick: Tick,
) -> list[Result]:
    """Deal the tasks out to this many batches, and return their results in the tasks' order."""
    results: list[Any] = [None] * len(tasks)
    batches = {}
    # Not as_completed(): it locks all futures at once, and Ctrl-C can leave them locked.
    done: SimpleQueue[Future[list[Result]]] = SimpleQueue()
    try:
        for first in range(n_batches):
            batch = slice(first, None, n_batches)
            future = executor.submit(_run_batch, work, graph, tasks[batch])
            batches[future] = batch
            future.add_done_callback(done.put)
        for _ in batches:
            future = done.get()
            results[batches[future]] = future.result()
            for _ in future.result():
                tick()
    finally:
        for future in batches:
            future.cancel()
    return results


def _run_batch(work: Work[Result], graph: GraphLike, tasks: Sequence[Any]) -> list[Result]:
    return [work(graph, task) for task in tasks]
