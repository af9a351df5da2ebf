"""The few ways in which work and data are handed to Dask.

Every task is pure, and nothing is scattered. So Dask can make again whatever a worker loses.

A kept result is always passed to a task as an argument of its own. From inside a list or tuple,
Dask takes only its key, and may forget the result before the task is started.
"""

import sys
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import dask
from dask.delayed import Delayed, delayed

_FAN_IN = 4  # results that one task merges
_BATCH = 4  # results that travel to the client at once


def send(value: Any) -> Delayed:
    """Send a value once, for many tasks to read. The scheduler keeps it while they may rerun."""
    # Dask warns of a large task in case it is sent many times, and advises to scatter.
    with dask.config.set({"distributed.admin.large-graph-warning-threshold": sys.maxsize}):
        return delayed(value, traverse=False).persist()


def keep(tasks: Sequence[Delayed]) -> list[Delayed]:
    """Start these tasks, and leave their results with the workers."""
    return list(dask.persist(*tasks))


def fetch(kept: Sequence[Delayed]) -> Iterator[Any]:
    """Yield the results of kept tasks, a few at a time: in transit they take twice the room."""
    for start in range(0, len(kept), _BATCH):
        yield from dask.compute(*kept[start : start + _BATCH])


def merged(merge: Callable[..., Any], parts: Sequence[Delayed]) -> Delayed:
    """Merge parts in a tree of calls merge(*some_parts), so that none holds them all."""
    while True:
        starts = range(0, len(parts), _FAN_IN)
        parts = [delayed(merge)(*parts[start : start + _FAN_IN]) for start in starts]
        if len(parts) == 1:
            return parts[0]


class Kept(Delayed):
    """A kept result that outlives our call. Once its client has closed, using it says so."""

    __slots__ = ("_clients",)

    def __init__(self, kept: Delayed) -> None:
        super().__init__(kept.key, kept.dask)
        self._clients = [task.client for task in kept.dask.values() if hasattr(task, "client")]

    @property
    def dask(self) -> Any:
        if any(client.status in ("closing", "closed") for client in self._clients):
            return delayed(_report_closed)(dask_key_name=self.key).dask
        return super().dask

    def __reduce__(self) -> tuple[Any, ...]:
        return Delayed, (self.key, self.dask)


def _report_closed() -> None:
    raise RuntimeError(
        "the communities were held by the workers of a distributed.Client that has since closed; "
        "compute or write the result of edge_louvain before the client closes"
    )
