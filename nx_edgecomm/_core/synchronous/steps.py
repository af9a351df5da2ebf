"""The steps that run on each block. All read the state as it stood before the step."""

from typing import NamedTuple

import numpy as np

from ..base.adjacency import weight_of
from ..base.arrays import Indices, Records, Singles, chunks, span, unsigned, widen
from ..base.jit import helper, hint, kernel, prefetch
from ..base.tally import Tally, scramble, take_score, vote
from ..base.threads import PerWorker, map_parts
from .blocks import Block, Scratch
from .choosing import (
    View,
    best_candidate,
    clearly_leads,
    close_node,
    label_of,
    open_node,
    reconsider,
)
from .summaries import NO_LABEL, WIDTH, put_heaviest_first, write_summary

N_TURNS = 4  # the nodes move in so many sets, one after the other
NODE = np.dtype([("label", np.int32), ("strength", np.float32)])

_CACHED_NODES = 50_000  # what is known of fewer stays in the processor's cache
_CACHED_SUMMARIES = 8_000  # these fill half a megabyte
_MOVING = int(0.8 * 2**31)  # so many of 2^31 edges may move in a round; all at once would swap


class NodeTurn(NamedTuple):
    """What the nodes of one turn read."""

    labels: Indices  # by node
    cost: Singles  # by label: what a unit of weight pays for being in that community
    cost_per_volume: float
    salt: int  # decides which nodes move in which turn
    number: int


class EdgeRound(NamedTuple):
    """What the edges read in one round."""

    view: View
    salt: int  # decides which edges may move


@kernel
def move_nodes(block: Block, scratch: Scratch, new_labels: Indices, now: NodeTurn) -> None:
    """Let the nodes whose turn it is take their best community, as in node Louvain.

    scratch.volumes gets the changes.
    """
    labels, cost, cost_per_volume, salt, turn = now
    tally = scratch.tally
    for row in range(new_labels.size):
        new_labels[row] = labels[block.first + row]

    for team in range(block.first // N_TURNS, (block.first + new_labels.size) // N_TURNS + 1):
        _look_ahead(block, tally, labels, cost, salt, turn, team)
        row = _row_in_turn(block, salt, turn, team)
        if not 0 <= row < new_labels.size:
            continue

        count = 0
        strength = 0.0
        for arc in span(block.indptr, row):
            weight = weight_of(block.weights, arc)
            strength += weight
            neighbor = unsigned(block.neighbors[arc])
            if neighbor != block.first + row:
                count = vote(tally, count, unsigned(labels[neighbor]), weight)

        own = unsigned(new_labels[row])
        best = own
        cost_of_others = np.float64(cost[own]) - cost_per_volume * strength
        best_value = tally.score[own] - strength * cost_of_others
        for candidate in range(count):
            label = unsigned(tally.candidates[candidate])
            value = take_score(tally, label) - strength * np.float64(cost[label])
            if value > best_value:
                best = label
                best_value = value
        if best != own:
            new_labels[row] = best
            scratch.volumes[own] -= int(strength / scratch.unit)
            scratch.volumes[best] += int(strength / scratch.unit)


@helper
def _row_in_turn(block: Block, salt: int, turn: int, team: int) -> int:
    """Return the row that moves now, of a *team* of N_TURNS consecutive nodes."""
    return N_TURNS * team + (scramble(salt, team) + turn) % N_TURNS - block.first


@hint
def _look_ahead(
    block: Block, tally: Tally, labels: Indices, cost: Singles, salt: int, turn: int, team: int
) -> None:
    """Start to load the labels around a later node, and what is known of those around the next."""
    if labels.size < _CACHED_NODES:
        return
    last_row = block.indptr.size - 2
    far = min(_row_in_turn(block, salt, turn, team + 3), last_row)
    for arc in range(block.indptr[far], block.indptr[far + 1]):
        prefetch(labels, block.neighbors[arc])
    near = min(_row_in_turn(block, salt, turn, team + 1), last_row)
    for arc in range(block.indptr[near], block.indptr[near + 1]):
        label = labels[block.neighbors[arc]]
        prefetch(cost, label)
        prefetch(tally.score, label)
        prefetch(tally.listed, label)


@kernel
def start_edges(block: Block, scratch: Scratch, summaries: Records, nodes: Records) -> None:
    """Give each arc the label of its edge's lighter end, and summarise. `nodes` is of NODE."""
    for row in range(block.indptr.size - 1):
        node = block.first + row
        own = nodes[node]
        count = 0
        for arc in span(block.indptr, row):
            prefetch(nodes, block.neighbors[min(arc + 16, block.neighbors.size - 1)])
            other = nodes[unsigned(block.neighbors[arc])]
            is_lighter = own["strength"] < other["strength"]
            is_lighter |= (own["strength"] == other["strength"]) & (node < block.neighbors[arc])
            label = unsigned(own["label"] if is_lighter else other["label"])
            count = _set_label(block, scratch, count, arc, label)
        _summarise(scratch, summaries, row, count)


@kernel
def rename_edges(block: Block, scratch: Scratch, summaries: Records, new_label: Indices) -> None:
    """Replace each arc's label c by new_label[c], and summarise."""
    for row in range(block.indptr.size - 1):
        count = 0
        for arc in span(block.indptr, row):
            label = unsigned(new_label[unsigned(block.labels[arc])])
            count = _set_label(block, scratch, count, arc, label)
        _summarise(scratch, summaries, row, count)


@kernel
def move_edges(block: Block, scratch: Scratch, summaries: Records, now: EdgeRound) -> None:
    """Let most edges take their best label, and summarise. Both ends make the same choice."""
    view, salt = now
    last_arc = block.neighbors.size - 1
    for row in range(block.indptr.size - 1):
        node = unsigned(block.first + row)
        best_two = open_node(view, node, scratch.shares)
        count = 0
        for arc in span(block.indptr, row):
            if view.unit_share.size > _CACHED_SUMMARIES:
                ahead = widen(block.neighbors[min(arc + 12, last_arc)])
                prefetch(view.summaries, WIDTH * ahead)
                prefetch(view.unit_share, ahead)

            neighbor = unsigned(block.neighbors[arc])
            weight = weight_of(block.weights, arc)
            own = unsigned(block.labels[arc])
            label = reconsider(view, scratch.shares, best_two, node, neighbor, weight, own)
            if label != own and not _may_move(salt, node, neighbor):
                label = own
            count = _set_label(block, scratch, count, arc, label)
        close_node(view, node, scratch.shares)
        _summarise(scratch, summaries, row, count)


@helper
def _may_move(salt: int, node: int, neighbor: int) -> bool:
    """Return whether an edge may move in this round. Both of its ends get the same answer."""
    low, high = (node, neighbor) if node < neighbor else (neighbor, node)
    return scramble(salt + low, high) < _MOVING


def label_edges(
    view: View, sources: Indices, targets: Indices, labels: Indices, n_jobs: int = 1
) -> None:
    """Set labels[e] to the best label at the ends of edge e, or to NO_LABEL if they have none.

    The edge's own weight is in the summaries, so as a rule that is the label of its arcs.
    """
    shares = PerWorker(lambda: np.zeros(view.cost.size, np.int32))

    def run(worker: int, bounds: tuple[int, int]) -> None:
        part = slice(*bounds)
        _label_edges(view, shares[worker], sources[part], targets[part], labels[part])

    map_parts(run, chunks(sources.size, 4 * sources.size), n_jobs)


@kernel
def _label_edges(
    view: View, shares: Indices, sources: Indices, targets: Indices, labels: Indices
) -> None:
    """Do the work of label_edges(). `shares` is scratch space by label."""
    last = sources.size - 1
    for edge in range(sources.size):
        prefetch(view.summaries, WIDTH * widen(sources[min(edge + 8, last)]))
        prefetch(view.summaries, WIDTH * widen(targets[min(edge + 8, last)]))
        u = unsigned(sources[edge])
        v = unsigned(targets[edge])
        if view.summaries[v, 0]["share"] < view.summaries[u, 0]["share"]:
            u, v = v, u  # so v has labels if either has, and its heaviest is the likeliest
        labels[edge] = view.summaries[v, 0]["label"]
        if labels[edge] != NO_LABEL and not clearly_leads(view, u, v):
            candidate, _ = best_candidate(view, shares, open_node(view, u, shares), v, NO_LABEL)
            labels[edge] = label_of(candidate)
            close_node(view, u, shares)


@helper
def tally_arcs(block: Block, tally: Tally, row: int) -> tuple[int, float]:
    """Sum a node's arcs by label, heaviest first. Return the number of labels and the strength."""
    count = 0
    strength = 0.0
    for arc in span(block.indptr, row):
        weight = weight_of(block.weights, arc)
        strength += weight
        count = vote(tally, count, unsigned(block.labels[arc]), weight)
    put_heaviest_first(tally, count)
    return count, strength


@helper
def _set_label(block: Block, scratch: Scratch, count: int, arc: int, label: int) -> int:
    """Give an arc its label, and add it to the tally. Return the number of labels there."""
    block.labels[arc] = label
    return vote(scratch.tally, count, label, weight_of(block.weights, arc))


@helper
def _summarise(scratch: Scratch, summaries: Records, row: int, count: int) -> None:
    """Turn the tally into a node's summary, and add its weights to the volumes.

    The last place of the volumes is no label's: it sums the links inside the communities.
    """
    tally = scratch.tally
    strength = 0.0
    for candidate in range(count):
        strength += tally.score[unsigned(tally.candidates[candidate])]
    put_heaviest_first(tally, count)
    write_summary(summaries, row, tally, count, strength)
    squares = 0.0
    for candidate in range(count):
        label = unsigned(tally.candidates[candidate])
        weight = take_score(tally, label)
        scratch.volumes[label] += 1 + int(weight / scratch.unit)  # never 0
        squares += weight * weight
    if count:
        scratch.volumes[-1] += int(squares / strength / scratch.unit)
