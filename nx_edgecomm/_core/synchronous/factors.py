"""The matrix F of a coarse level: F[g, u] is group g's weight at node u, over sqrt(strength)."""

from typing import NamedTuple

import numpy as np

from ..base.arrays import Indices, Records, row_chunks, span, unsigned
from ..base.jit import helper, kernel, prefetch
from ..base.labels import count_labels
from ..base.tally import Tally, new_tally, take_score, vote
from ..base.threads import PerWorker, map_parts
from .blocks import Block, Scratch
from .steps import tally_arcs
from .summaries import put_heaviest_first

_ENTRY = np.dtype([("index", np.int32), ("value", np.float32)])


class Lists(NamedTuple):
    """A sparse matrix with 8 bytes an entry."""

    indptr: Indices
    data: Records  # of _ENTRY

    @property
    def size(self) -> int:
        return self.indptr.size - 1


class Piece(NamedTuple):
    """F at some consecutive nodes, without those that link no two groups."""

    lengths: Indices  # by node
    entries: Records  # node after node, the WIDTH heaviest first
    squares: float  # what this piece adds to the links inside groups


class Grouping(NamedTuple):
    """How the labels of the arcs become the groups of a coarse level."""

    group: Indices  # by label
    most_labels: int  # of one node that take part


def piece_of(block: Block, scratch: Scratch, grouping: Grouping) -> Piece:
    """Return F at the nodes of a block."""
    group, most_labels = grouping
    piece = _new_piece(block.indptr)
    piece = _trimmed(piece, *_list_labels(block, scratch.tally, most_labels, piece))
    piece.entries["index"] = group[piece.entries["index"]]
    return piece


def merged_pieces(by_node: Lists, labels: Indices, n_jobs: int) -> list[Piece]:
    """Return F for the communities of these groups. Each piece's `squares` are newly inside."""
    n_labels = count_labels(labels)
    tallies = PerWorker(lambda: new_tally(n_labels))

    def merge(worker: int, part: tuple[int, int]) -> Piece:
        indptr = by_node.indptr[part[0] : part[1] + 1]
        piece = _new_piece(indptr)
        lists = Lists(indptr, by_node.data)
        return _trimmed(piece, *_merge_nodes(lists, labels, tallies[worker], piece))

    return map_parts(merge, row_chunks(by_node.indptr, cost=4), n_jobs)


def _new_piece(indptr: Indices) -> Piece:
    """Return room for nodes that have at most the entries of these rows."""
    return Piece(np.empty(indptr.size - 1, np.int32), np.empty(indptr[-1] - indptr[0], _ENTRY), 0.0)


def _trimmed(piece: Piece, n_nodes: int, n_entries: int, squares: float) -> Piece:
    """Return the part of a piece that was filled."""
    entries = piece.entries.view(np.int64)[:n_entries].copy()  # records are slow to copy
    return Piece(piece.lengths[:n_nodes].copy(), entries.view(_ENTRY), squares)


def joined(pieces: list[Piece]) -> Lists:
    """Return the pieces as one matrix, and empty the list."""
    lengths = np.concatenate([np.zeros(1, np.int32), *(piece.lengths for piece in pieces)])
    entries = np.concatenate([piece.entries.view(np.int64) for piece in pieces])
    pieces.clear()
    return Lists(np.cumsum(lengths, dtype=np.int32), entries.view(_ENTRY))


def entries_by_group(by_node: Lists, n_groups: int) -> Indices:
    """Return the number of nodes at which each group has an entry."""
    counts = np.zeros(n_groups, np.int32)
    _count_entries(by_node, 0, by_node.size, counts)
    return counts


def transposed(by_node: Lists, n_groups: int, n_jobs: int) -> Lists:
    """Return F by group. Each thread takes a share of the nodes, and the order stays theirs."""
    bounds = np.searchsorted(by_node.indptr, np.arange(n_jobs + 1) * by_node.data.size // n_jobs)
    shares = list(enumerate(zip(bounds[:-1].tolist(), bounds[1:].tolist(), strict=True)))
    counts = np.zeros((n_jobs, n_groups), np.int32)
    map_parts(lambda _, s: _count_entries(by_node, *s[1], counts[s[0]]), shares, n_jobs)

    indptr = np.zeros(n_groups + 1, np.int32)
    np.cumsum(counts.sum(axis=0), out=indptr[1:])
    next_entry = indptr[:-1] + np.cumsum(counts, axis=0, dtype=np.int32) - counts
    rows = Lists(indptr, np.empty(by_node.data.size, _ENTRY))
    map_parts(lambda _, s: _write_entries(by_node, *s[1], next_entry[s[0]], rows), shares, n_jobs)
    return rows


@kernel
def _count_entries(by_node: Lists, start: int, stop: int, counts: Indices) -> None:
    """Count the entries of each group at the nodes from start to stop."""
    for entry in range(by_node.indptr[start], by_node.indptr[stop]):
        counts[by_node.data[entry]["index"]] += 1


@kernel
def _write_entries(by_node: Lists, start: int, stop: int, next_entry: Indices, rows: Lists) -> None:
    """Write those entries into the rows. next_entry[g] is the first free place of group g."""
    last = by_node.data.size - 1
    for node in range(start, stop):
        for entry in span(by_node.indptr, node):
            prefetch(rows.data, next_entry[by_node.data[min(entry + 16, last)]["index"]])
            group = unsigned(by_node.data[entry]["index"])
            place = unsigned(next_entry[group])
            rows.data[place]["index"] = node
            rows.data[place]["value"] = by_node.data[entry]["value"]
            next_entry[group] = place + 1


@kernel
def _list_labels(
    block: Block, tally: Tally, most_labels: int, piece: Piece
) -> tuple[int, int, float]:
    """Fill a piece from a block's arcs. Return its nodes and entries, and the sum of squares."""
    n_nodes = 0
    n_entries = 0
    squares = 0.0
    for row in range(block.indptr.size - 1):
        count, strength = tally_arcs(block, tally, row)
        if count:
            scale = 1.0 / np.sqrt(strength)
            kept, more = _append_node(piece, n_nodes, n_entries, tally, count, most_labels, scale)
            n_nodes += kept > 0
            n_entries += kept
            squares += more
    return n_nodes, n_entries, squares


@kernel
def _merge_nodes(
    by_node: Lists, labels: Indices, tally: Tally, piece: Piece
) -> tuple[int, int, float]:
    """Fill a piece with the sums by label. Return its nodes and entries, and the links absorbed."""
    n_nodes = 0
    n_entries = 0
    absorbed = 0.0
    for node in range(by_node.indptr.size - 1):
        count = 0
        for entry in span(by_node.indptr, node):
            value = np.float64(by_node.data[entry]["value"])
            group = unsigned(by_node.data[entry]["index"])
            count = vote(tally, count, unsigned(labels[group]), value)
            absorbed -= value * value
        put_heaviest_first(tally, count)
        kept, squares = _append_node(piece, n_nodes, n_entries, tally, count, count, 1.0)
        n_nodes += kept > 0
        n_entries += kept
        absorbed += squares
    return n_nodes, n_entries, absorbed


@helper
def _append_node(
    piece: Piece, node: int, start: int, tally: Tally, count: int, most: int, scale: float
) -> tuple[int, float]:
    """Move the tally, times `scale`, to a piece. Return the entries kept and the sum of squares.

    A node with one label is internal, and keeps none.
    """
    kept = min(count, most) if count > 1 else 0
    piece.lengths[node] = kept
    squares = 0.0
    for candidate in range(count):
        label = unsigned(tally.candidates[candidate])
        value = scale * take_score(tally, label)
        squares += value * value
        if candidate < kept:
            piece.entries[start + candidate]["index"] = label
            piece.entries[start + candidate]["value"] = value
    return kept, squares
