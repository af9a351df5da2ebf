"""A list of edges for each key, such as a node or a community, that is cheap to change.

All lists lie in one pool. One that outgrows its room moves to the end, with twice as much. An edge
that has left stays listed, as *stale*, until half of its list is.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..base.arrays import Flags, Indices, index_range
from ..base.labels import distinct, group_by, pair_keys
from .journal import Journal, Table

SPAN = np.dtype([(field, np.int32) for field in ("start", "size", "room", "stale")])


class Buckets:
    """The list of key k starts at pool[spans["start"][k]], and has spans["size"][k] edges."""

    def __init__(self, spans: Table, pool: Table) -> None:
        self.spans = spans
        self.pool = pool

    @classmethod
    def of(cls, keys: Indices, edges: Indices, n_keys: int) -> "Buckets":
        """Return the buckets in which keys[i] lists edges[i]."""
        bounds, order = group_by(keys, n_keys)
        spans = np.zeros(n_keys, SPAN)
        spans["start"] = bounds[:-1]
        spans["size"] = np.diff(bounds)
        spans["room"] = spans["size"]
        return cls(Table(spans), Table(edges[order]))

    def lengths(self, keys: Indices) -> Indices:
        """Return the length of each list, stale edges included."""
        return self.spans["size"][keys]

    def read(self, keys: Indices, counts: Indices | None = None) -> tuple[Indices, Indices]:
        """Return each listed edge's place in `keys`, and the edges. Some may be stale or repeat.

        With `counts`, read only so many of each list, evenly spread.
        """
        spans = self.spans.rows[keys]
        owners, steps = _ranges(spans["size"] if counts is None else counts)
        if counts is not None:
            stride = spans["size"] / np.maximum(counts, 1)
            steps = (steps * stride[owners]).astype(np.int32)
        return owners, self.pool.rows[spans["start"][owners] + steps]

    def add(self, journal: Journal, keys: Indices, edges: Indices) -> None:
        """List edges[i] under keys[i]."""
        order = np.argsort(keys, kind="stable")
        keys, counts = np.unique(keys, return_counts=True)
        self._make_room(journal, keys, self.lengths(keys) + counts)
        owners, steps = _ranges(counts)
        ends = self.spans["start"][keys] + self.lengths(keys)
        journal.write(self.pool.rows, ends[owners] + steps, edges[order])
        journal.add(self.spans["size"], keys, counts)

    def forget(
        self, journal: Journal, keys: Indices, belongs: Callable[[Indices, Indices], Flags]
    ) -> None:
        """Note that each of the keys has lost an edge. belongs(keys, edges) tells those left."""
        journal.add(self.spans["stale"], keys, 1)
        keys = np.unique(keys[2 * self.spans["stale"][keys] > self.lengths(keys)])
        owners, edges = self.read(keys)
        kept = belongs(keys[owners], edges)
        # An edge that left and came back is there twice.
        pairs = distinct(pair_keys(keys[owners[kept]], edges[kept]))
        journal.write(self.spans["size"], keys, 0)
        journal.write(self.spans["stale"], keys, 0)
        self.add(journal, (pairs >> 32).astype(np.int32), pairs.astype(np.int32))

    def _make_room(self, journal: Journal, keys: Indices, sizes: NDArray[Any]) -> None:
        """Move the lists that have no room for these sizes."""
        is_full = sizes > self.spans["room"][keys]
        keys = keys[is_full]
        rooms = 2 * sizes[is_full]
        starts = self.pool.size + np.cumsum(rooms) - rooms
        _, edges = self.read(keys)
        owners, steps = _ranges(self.lengths(keys))
        self.pool.grow(journal, int(rooms.sum()))
        self.pool.rows[starts[owners] + steps] = edges  # new rows, which an undo drops anyway
        journal.write(self.spans["start"], keys, starts)
        journal.write(self.spans["room"], keys, rooms)


def _ranges(lengths: NDArray[Any]) -> tuple[Indices, Indices]:
    """Return (i, j) for each j below lengths[i], as two arrays."""
    owners = np.repeat(index_range(lengths.size), lengths)
    firsts = np.cumsum(lengths, dtype=np.int32) - lengths.astype(np.int32)
    return owners, index_range(owners.size) - firsts[owners]
