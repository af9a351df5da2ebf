"""Local moving under the block model. What moves is a *unit*: one node, or a whole block."""

from typing import NamedTuple

import numpy as np

from ...base.arrays import Flags, Floats, Indices, Record, Records, uneven_chunks, unsigned
from ...base.jit import helper, kernel
from ...base.labels import count_labels, group_by, label_parts
from ...base.tally import Tally, new_tally, take_score, vote
from ...louvain.multilevel import Search, visiting_order
from ..logs import ROUNDING
from ..simple_graph import Adjacency, SimpleGraph
from .length import Terms, block_terms, exchanged, total_cost, total_fit
from .state import Partition, block_sums, read, update_terms

_SETTLED = 0.001  # sweeps end when one adds this share to the earlier ones
_WORK_PER_ENTRY = 4


class _Units(NamedTuple):
    """Sets of nodes, each inside one block."""

    of_node: Indices
    bounds: Indices  # unit i has nodes[bounds[i]:bounds[i + 1]]
    nodes: Indices
    sums: Records  # of BLOCK, by unit
    subgraph: Indices  # by unit
    is_awake: Flags  # by unit: a neighbour has moved since its last visit


class _Links(NamedTuple):
    """Scratch space by label: one unit's edges into each block."""

    n_edges: Tally
    score: Floats


def move_units(graph: SimpleGraph, partition: Partition, unit_of: Indices, search: Search) -> float:
    """Move each unit to its best block until the sweeps settle, and return the gain in nats."""
    n_units = count_labels(unit_of)
    units = _Units(
        unit_of,
        *group_by(unit_of, n_units),
        sums=block_sums(graph, unit_of),
        subgraph=label_parts(unit_of, graph.subgraph),
        is_awake=np.ones(n_units, np.bool_),
    )
    links = _Links(new_tally(partition.blocks.size), np.zeros(partition.blocks.size))
    order = visiting_order(n_units, search.rng)
    parts = list(uneven_chunks(_WORK_PER_ENTRY * units.sums["volume"][order]))
    scores = graph.residual_scores

    total_gain = 0.0
    while True:
        gain = 0.0
        for start, stop in parts:
            gain += _sweep(graph.adjacency, scores, partition, units, links, order[start:stop])
        total_gain += gain
        search.tick()
        if gain <= _SETTLED * total_gain:
            return total_gain


@kernel
def _sweep(
    adjacency: Adjacency,
    scores: Floats,
    partition: Partition,
    units: _Units,
    links: _Links,
    order: Indices,
) -> float:
    """Move each unit in `order` that is awake to its best block, and return the gain."""
    total_gain = 0.0
    for unit in order:
        if not units.is_awake[unit]:
            continue
        units.is_awake[unit] = False
        nodes = units.nodes[units.bounds[unit] : units.bounds[unit + 1]]
        own = partition.labels[nodes[0]]

        count = vote(links.n_edges, 0, own, 0.0)  # so that staying comes first, and wins a tie
        for node in nodes:
            for entry in adjacency.entries[adjacency.indptr[node] : adjacency.indptr[node + 1]]:
                if units.of_node[entry["neighbor"]] != unit:
                    label = unsigned(partition.labels[entry["neighbor"]])
                    count = vote(links.n_edges, count, label, 1.0)
                    links.score[label] += scores[entry["edge"]]

        best = own
        if count > 1:
            subgraph = units.subgraph[unit]
            best, gain = _move_to_best(partition, subgraph, units.sums[unit], links, count)
            total_gain += gain
        for label in links.n_edges.candidates[:count]:
            take_score(links.n_edges, label)
            links.score[label] = 0.0

        if best != own:
            for node in nodes:
                partition.labels[node] = best
                for entry in adjacency.entries[adjacency.indptr[node] : adjacency.indptr[node + 1]]:
                    if partition.labels[entry["neighbor"]] != best:
                        units.is_awake[units.of_node[entry["neighbor"]]] = True
    return total_gain


@helper
def _move_to_best(
    partition: Partition, subgraph_id: int, unit: Record, links: _Links, count: int
) -> tuple[int, float]:
    """Move a unit's sums from the first candidate to the best. Return that, and the gain."""
    subgraph = partition.subgraphs[subgraph_id]
    own = links.n_edges.candidates[0]
    total = read(partition.totals[subgraph_id])
    staying = _value(subgraph, total)
    without = _terms_with(subgraph, partition.blocks[own], unit, links, own, -1)
    total = exchanged(total, read(partition.terms[own]), without)

    best = own
    best_gain = 0.0
    for label in links.n_edges.candidates[1:count]:
        joined = _terms_with(subgraph, partition.blocks[label], unit, links, label, 1)
        gain = _value(subgraph, exchanged(total, read(partition.terms[label]), joined)) - staying
        if gain > best_gain + ROUNDING:
            best = label
            best_gain = gain

    if best != own:
        _add_unit(partition.blocks[own], unit, links, own, -1)
        _add_unit(partition.blocks[best], unit, links, best, 1)
        update_terms(partition, subgraph_id, own)
        update_terms(partition, subgraph_id, best)
    return best, best_gain


@helper
def _value(subgraph: Record, total: Terms) -> float:
    """Return what the search maximises."""
    return total_fit(subgraph, total) - subgraph["cost_factor"] * total_cost(subgraph, total)


@helper
def _terms_with(
    subgraph: Record, block: Record, unit: Record, links: _Links, label: int, sign: int
) -> Terms:
    """Return the terms that a block would have after _add_unit()."""
    return block_terms(
        subgraph,
        block["n_nodes"] + sign * unit["n_nodes"],
        block["n_second"] + sign * unit["n_second"],
        block["volume"] + sign * unit["volume"],
        block["second_volume"] + sign * unit["second_volume"],
        block["n_edges"] + sign * (unit["n_edges"] + int(links.n_edges.score[label])),
        block["score"] + sign * (unit["score"] + links.score[label]),
    )


@helper
def _add_unit(block: Record, unit: Record, links: _Links, label: int, sign: int) -> None:
    """Add a unit to the sums of the block of this label, or with a sign of -1 take it out."""
    block["n_nodes"] += sign * unit["n_nodes"]
    block["n_second"] += sign * unit["n_second"]
    block["volume"] += sign * unit["volume"]
    block["second_volume"] += sign * unit["second_volume"]
    block["n_edges"] += sign * (unit["n_edges"] + int(links.n_edges.score[label]))
    block["score"] += sign * (unit["score"] + links.score[label])
