"""For each node, the weight of every label present there, with constant-time updates.

This is w_u(C) in the gain formula of the edge-Louvain paper, up to a factor for each node. A
*row* is a group of edges, its *entries* are its weights at the nodes, and its *label* is its
community.

A node has one *slot* for each entry there, so it never runs out. Its labels are packed at the
front of its slots, so a scan costs their number and not the degree. The first is its *leader*: a
label takes that place when it grows heavier than the one there. A leader that shrinks stays, so
it is only a good guess at the heaviest.

A node with more than SCAN_LIMIT labels is *crowded*: it gets a hash index, and readers look up
their candidates there instead of scanning it. That keeps hubs from costing d^2.
"""

from bisect import bisect_left
from functools import partial
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .arrays import Indices, Record, Records, check_size, chunks, span, sum_by, unsigned
from .jit import helper, hint, kernel, prefetch
from .rows import Rows, facing
from .tally import Tally, vote
from .threads import for_each_chunk

SCAN_LIMIT = 16
_EMPTY = -1  # no slot
_ENTRIES_PER_THREAD = 2**17  # with fewer, a thread would cost more than it saves
_STEPS_PER_LOOKUP = 4  # a look-up in the index costs about as much as scanning this many slots

# A place in `slots`. Those read from 32-bit fields are widened, so that helpers compile once.
_Slot = int | np.intp

_NODE = np.dtype(
    [
        ("start", np.int32),  # the first slot, which holds the leader
        ("size", np.int32),  # the number of labels here
        ("capacity", np.int32),  # the number of slots, but 0 until the node has an index
        ("recent", np.int32),  # a label that readers should also try at a crowded node
        ("churn", np.float64),  # total weight that has changed label here
    ],
    align=True,
)
_SLOT = np.dtype(
    [
        ("label", np.int32),
        ("count", np.int32),  # of entries; unlike a sum of floats, it returns to exactly 0
        ("weight", np.float64),  # the sum of those entries
    ],
    align=True,
)


class Histograms(NamedTuple):
    """The histograms of all nodes, in three flat arrays."""

    nodes: Records  # of _NODE; an extra one at the end marks where the slots stop
    slots: Records  # of _SLOT, node after node
    table: Indices  # the hash indexes: two *cells* per slot, each _EMPTY or the number of a slot


def empty_histograms(room: NDArray[Any]) -> Histograms:
    """Return histograms without entries, in which node u can hold room[u] labels."""
    n_slots = int(room.sum())
    check_size(n_slots, "histogram slots")
    nodes = np.zeros(room.size + 1, _NODE)
    nodes["start"][1:] = np.cumsum(room)
    slots = np.empty(n_slots, _SLOT)
    table = np.empty(2 * n_slots, np.int32)  # a node clears its cells when it gets an index
    return Histograms(nodes, slots, table)


def build_histograms(rows: Rows, n_nodes: int, labels: Indices, n_jobs: int = 1) -> Histograms:
    """Return the histograms in which row r adds its entries to labels[r].

    Each thread reads all rows, and fills the histograms of its own share of the nodes.
    """
    histograms = empty_histograms(sum_by(rows.indices, None, n_nodes))
    n_entries = rows.data.size
    n_shares = min(n_jobs, 1 + n_entries // _ENTRIES_PER_THREAD)
    first_slots = (np.arange(n_shares + 1) * n_entries // n_shares).tolist()
    shares = list(pairwise(bisect_left(histograms.nodes["start"], slot) for slot in first_slots))
    for start, stop in chunks(rows.size, n_entries // n_shares):
        for_each_chunk(partial(_fill, histograms, rows, labels, start, stop), shares, n_jobs)
    return histograms


@kernel
def _fill(
    histograms: Histograms, rows: Rows, labels: Indices, start: int, stop: int, low: int, high: int
) -> None:
    """Add the rows from start to stop, each under its label, at the nodes from low up to high."""
    last_entry = rows.data.size - 1
    row_ahead = start
    for row in range(start, stop):
        for entry in span(rows.indptr, row):
            # Prefetch in two stages, because a node's record says where its slots are.
            far_node = rows.indices[min(entry + 24, last_entry)]
            prefetch(histograms.nodes, far_node if low <= far_node < high else low)
            near = min(entry + 12, last_entry)
            while rows.indptr[row_ahead + 1] <= near:
                row_ahead += 1
            near_node = unsigned(rows.indices[near])
            if low <= near_node < high:
                prefetch_label(histograms, near_node, unsigned(labels[row_ahead]))

            node_id = unsigned(rows.indices[entry])
            if low <= node_id < high:
                add_entry(histograms, node_id, unsigned(labels[row]), rows.data[entry])


@hint
def prefetch_label(histograms: Histograms, node_id: int, label: int) -> None:
    """Start to load what it takes to find a label at a node."""
    node = histograms.nodes[node_id]
    prefetch(histograms.slots, node["start"])
    size = unsigned(node["size"])
    prefetch(histograms.slots, node["start"] + min(size, 4))  # 4 slots fill a cache line
    prefetch(histograms.slots, node["start"] + min(size, 8))
    cell = _home_cell(node, label) if node["capacity"] else 0
    prefetch(histograms.table, cell)


@helper
def relabel_row(histograms: Histograms, rows: Rows, row: int, old: int, new: int) -> None:
    """Move a row's entries from one label to another."""
    for entry in span(rows.indptr, row):
        ahead = entry + 4
        if ahead < rows.indptr[row + 1]:
            id_ahead = unsigned(rows.indices[ahead])
            prefetch_label(histograms, id_ahead, old)
            prefetch_label(histograms, id_ahead, new)

        node_id = unsigned(rows.indices[entry])
        weight = rows.data[entry]
        remove_entry(histograms, node_id, old, weight)
        add_entry(histograms, node_id, new, weight)
        histograms.nodes[node_id]["churn"] += weight


@helper
def list_candidates(
    histograms: Histograms, rows: Rows, row: int, mirror: int, limit: int, tally: Tally, count: int
) -> tuple[int, bool]:
    """Score labels by the sum over u of rows[row, u] * (the label's weight at the node facing u).

    That is the row's link to each community. The tally holds `count` candidates already. A node
    with more than `limit` labels votes only for its leader, and names its recent label.
    Return the number of candidates, and whether their scores still need `finish_scores`.
    """
    incomplete = False
    for entry in span(rows.indptr, row):
        _prefetch_slots(histograms, rows, entry + 6, mirror)
        node = histograms.nodes[facing(unsigned(rows.indices[entry]), mirror)]
        n_voting = unsigned(node["size"])
        if n_voting > limit:
            incomplete = True
            n_voting = 1
            count = vote(tally, count, unsigned(node["recent"]), 0.0)
        first = unsigned(node["start"])
        factor = rows.data[entry]
        for place in range(n_voting):
            held = histograms.slots[first + place]
            count = vote(tally, count, unsigned(held["label"]), factor * held["weight"])
    return count, incomplete


@hint
def _prefetch_slots(histograms: Histograms, rows: Rows, entry: int, mirror: int) -> None:
    """Start to load the slots of the node that an entry faces, if there is such an entry."""
    if entry < rows.data.size:
        node = histograms.nodes[facing(unsigned(rows.indices[entry]), mirror)]
        prefetch(histograms.slots, node["start"])


@helper
def finish_scores(
    histograms: Histograms, rows: Rows, row: int, mirror: int, limit: int, tally: Tally, count: int
) -> None:
    """Add the votes that `list_candidates` left out, for the candidates alone."""
    for entry in span(rows.indptr, row):
        ahead = entry + 4
        if ahead < rows.indptr[row + 1] and count < 8:
            id_ahead = facing(unsigned(rows.indices[ahead]), mirror)
            if histograms.nodes[id_ahead]["size"] > limit:
                for candidate in range(count):
                    prefetch_label(histograms, id_ahead, unsigned(tally.candidates[candidate]))

        node = histograms.nodes[facing(unsigned(rows.indices[entry]), mirror)]
        if node["size"] > limit:
            _score_candidates(histograms, node, rows.data[entry], tally, count)


@helper
def weight_at(histograms: Histograms, node_id: int, label: int) -> float:
    """Return a label's weight at a node, or 0 if it is not there."""
    slot = _find(histograms, histograms.nodes[node_id], label)
    return 0.0 if slot == _EMPTY else histograms.slots[slot]["weight"]


@helper
def churn_around(histograms: Histograms, rows: Rows, row: int, mirror: int) -> float:
    """Return the total weight of the votes that have changed label among those a row hears.

    It only grows. Between two visits, no link of the row changes by more than it grew.
    """
    churn = 0.0
    for entry in span(rows.indptr, row):
        node = histograms.nodes[facing(unsigned(rows.indices[entry]), mirror)]
        churn += rows.data[entry] * node["churn"]
    return churn


@helper
def _score_candidates(
    histograms: Histograms, node: Record, factor: float, tally: Tally, count: int
) -> None:
    """Add factor * (its weight at a crowded node) to each candidate's score.

    The leader is passed over, because it has voted in `list_candidates`.
    """
    first = unsigned(node["start"])
    size = unsigned(node["size"])
    if size <= _STEPS_PER_LOOKUP * count:  # a scan is cheaper
        for place in range(1, size):
            held = histograms.slots[first + place]
            label = unsigned(held["label"])
            is_candidate = tally.listed[label]  # used as 0 or 1, to spare a branch
            tally.score[label] += is_candidate * factor * held["weight"]
    else:
        for candidate in range(count):
            cell = _home_cell(node, unsigned(tally.candidates[candidate]))
            prefetch(histograms.slots, histograms.table[cell])
        for candidate in range(count):
            label = unsigned(tally.candidates[candidate])
            cell = _probe(histograms, node, label)
            slot = histograms.table[cell]
            if slot > first:  # neither _EMPTY nor the leader
                tally.score[label] += factor * histograms.slots[slot]["weight"]


@helper
def add_entry(histograms: Histograms, node_id: int, label: int, weight: float) -> int:
    """Add one entry of this weight to a label at a node. Return its number of entries there."""
    node = histograms.nodes[node_id]
    slots = histograms.slots
    first = unsigned(node["start"])
    slot = _find(histograms, node, label)
    if slot == _EMPTY:  # the label is new here, and takes the next free slot
        slot = first + node["size"]
        node["size"] += 1
        slots[slot]["label"] = label
        slots[slot]["count"] = 0
        slots[slot]["weight"] = 0.0
        if node["capacity"]:
            cell = _probe(histograms, node, label)
            histograms.table[cell] = slot
        elif node["size"] > SCAN_LIMIT:
            node["capacity"] = histograms.nodes[node_id + 1]["start"] - node["start"]
            _build_index(histograms, node)
    held = slots[unsigned(slot)]
    held["count"] += 1
    held["weight"] += weight
    n_entries = int(held["count"])

    # The label may overtake the leader.
    if held["weight"] > slots[first]["weight"]:
        _swap(histograms, node, slot, first)
    return n_entries


@helper
def remove_entry(histograms: Histograms, node_id: int, label: int, weight: float) -> int:
    """Take one entry of this weight from a label that is at a node. Return how many are left."""
    node = histograms.nodes[node_id]
    slot = _find(histograms, node, label)
    held = histograms.slots[unsigned(slot)]
    held["weight"] -= weight
    held["count"] -= 1
    n_entries = int(held["count"])
    if n_entries == 0:
        node["size"] -= 1
        last = node["start"] + node["size"]
        _swap(histograms, node, slot, last)  # so that the labels stay packed
        if node["capacity"]:
            _unindex(histograms, node, label)
    return n_entries


@helper
def _find(histograms: Histograms, node: Record, label: int) -> _Slot:
    """Return the slot that holds a label at a node, or _EMPTY."""
    if node["capacity"]:
        cell = _probe(histograms, node, label)
        return np.intp(histograms.table[cell])
    first = unsigned(node["start"])
    for place in range(node["size"]):
        if histograms.slots[first + place]["label"] == label:
            return first + place
    return _EMPTY


@helper
def _swap(histograms: Histograms, node: Record, slot_a: _Slot, slot_b: _Slot) -> None:
    """Exchange what two slots of a node hold, and keep its index true."""
    a = histograms.slots[slot_a]
    b = histograms.slots[slot_b]
    if node["capacity"]:
        cell_a = _probe(histograms, node, unsigned(a["label"]))
        cell_b = _probe(histograms, node, unsigned(b["label"]))
        histograms.table[cell_a] = slot_b
        histograms.table[cell_b] = slot_a
    a["label"], b["label"] = b["label"], a["label"]
    a["count"], b["count"] = b["count"], a["count"]
    a["weight"], b["weight"] = b["weight"], a["weight"]


@helper
def _probe(histograms: Histograms, node: Record, label: int) -> int:
    """Return the cell that points to a label, or the empty cell where it would go.

    This is linear probing. At most half of a node's cells are in use, so it ends soon.
    """
    cell = _home_cell(node, label)
    while histograms.table[cell] != _EMPTY:
        slot = unsigned(histograms.table[cell])
        if histograms.slots[slot]["label"] == label:
            break
        cell = _next_cell(node, cell)
    return cell


@helper
def _home_cell(node: Record, label: int) -> int:
    """Return the cell of a node at which the search for a label starts."""
    scrambled = (int(label) * 0x9E3779B1) & 0xFFFFFFFF  # Fibonacci hashing, to 32 bits
    offset = (scrambled * int(node["capacity"])) >> 31  # below 2 * capacity, without a division
    return 2 * node["start"] + offset


@helper
def _next_cell(node: Record, cell: int) -> int:
    """Return the cell after this one. A node's first cell follows its last."""
    end = 2 * (node["start"] + node["capacity"])
    return cell + 1 if cell + 1 < end else 2 * node["start"]


@helper
def _build_index(histograms: Histograms, node: Record) -> None:
    """Clear the cells of a node, and point one at each of its labels."""
    for cell in range(2 * node["start"], 2 * (node["start"] + node["capacity"])):
        histograms.table[cell] = _EMPTY
    for slot in range(node["start"], node["start"] + node["size"]):
        cell = _probe(histograms, node, unsigned(histograms.slots[slot]["label"]))
        histograms.table[cell] = slot


@helper
def _unindex(histograms: Histograms, node: Record, label: int) -> None:
    """Take a label out of a node's index."""
    cell = _probe(histograms, node, label)
    histograms.table[cell] = _EMPTY

    # A search stops at the gap, so the labels in the cells after it are put in anew.
    cell = _next_cell(node, cell)
    while histograms.table[cell] != _EMPTY:
        slot = histograms.table[cell]
        histograms.table[cell] = _EMPTY
        new_cell = _probe(histograms, node, unsigned(histograms.slots[slot]["label"]))
        histograms.table[new_cell] = slot
        cell = _next_cell(node, cell)
