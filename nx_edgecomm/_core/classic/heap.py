"""A binary heap of numbered items, whose keys can change. The least key is on top."""

from typing import NamedTuple

import numpy as np

from ..base.arrays import Indices, Records, unsigned
from ..base.jit import helper, large_helper

_ABSENT = -1
_ENTRY = np.dtype([("key", np.float64), ("tie", np.int64), ("item", np.int64)])


class Heap(NamedTuple):
    """Entry p comes before its children, 2p + 1 and 2p + 2. Among equal keys the least tie wins."""

    entries: Records  # of _ENTRY
    place: Indices  # by item, or _ABSENT
    size: Indices  # one number: the entries in use


def new_heap(n_items: int) -> Heap:
    """Return an empty heap for the items below n_items."""
    return Heap(
        np.empty(n_items, _ENTRY), np.full(n_items, _ABSENT, np.int32), np.zeros(1, np.int32)
    )


@helper
def put(heap: Heap, item: int, key: float, tie: int) -> None:
    """Add an item, or change its key."""
    place = heap.place[item]
    if place == _ABSENT:
        place = heap.size[0]
        heap.size[0] += 1
    _settle(heap, unsigned(place), unsigned(item), key, np.int64(tie))


@helper
def pop(heap: Heap) -> int:
    """Remove the item on top, and return it."""
    item = unsigned(heap.entries[0]["item"])
    remove(heap, item)
    return item


@helper
def remove(heap: Heap, item: int) -> None:
    """Remove an item, if it is there. The last entry fills its place."""
    place = heap.place[item]
    if place == _ABSENT:
        return
    heap.place[item] = _ABSENT
    heap.size[0] -= 1
    last = heap.entries[heap.size[0]]
    if place < heap.size[0]:
        _settle(heap, unsigned(place), last["item"], last["key"], last["tie"])


@large_helper
def _settle(heap: Heap, hole: int, item: int, key: float, tie: np.int64) -> None:
    """Move a hole up or down to where an entry belongs, and write the entry there."""
    while hole > 0 and not _precedes(heap, (hole - 1) // 2, key, tie):
        hole = _move(heap, (hole - 1) // 2, hole)
    while 2 * hole + 1 < heap.size[0]:
        child = 2 * hole + 1
        left = heap.entries[unsigned(child)]
        if child + 1 < heap.size[0] and _precedes(heap, child + 1, left["key"], left["tie"]):
            child += 1
        if not _precedes(heap, child, key, tie):
            break
        hole = _move(heap, child, hole)

    entry = heap.entries[hole]
    entry["key"] = key
    entry["tie"] = tie
    entry["item"] = item
    heap.place[item] = hole


@helper
def _precedes(heap: Heap, place: int, key: float, tie: np.int64) -> bool:
    """Return whether the entry at a place comes before one with this key and tie."""
    entry = heap.entries[unsigned(place)]
    return entry["key"] < key or (entry["key"] == key and entry["tie"] < tie)


@helper
def _move(heap: Heap, place: int, hole: int) -> int:
    """Move an entry into the hole, and return the new hole."""
    heap.entries[unsigned(hole)] = heap.entries[unsigned(place)]
    heap.place[unsigned(heap.entries[unsigned(hole)]["item"])] = hole
    return place
