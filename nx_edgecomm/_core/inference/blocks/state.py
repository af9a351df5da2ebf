"""A partition of the nodes with its running fit and cost."""

from typing import NamedTuple

import numpy as np

from ...base.arrays import Flags, Floats, Indices, Record, Records, unsigned
from ...base.jit import helper, kernel
from ...base.labels import count_labels, label_parts
from ..simple_graph import SimpleGraph
from .length import BLOCK, SUBGRAPH, Terms, exchanged, terms_of, total_cost, total_fit

_TERMS = np.dtype([(field, np.float64) for field in Terms._fields])


class Partition(NamedTuple):
    """The blocks of all subgraphs."""

    labels: Indices  # by node
    blocks: Records  # of BLOCK, by label
    terms: Records  # of _TERMS, by label
    subgraphs: Records  # of SUBGRAPH
    totals: Records  # of _TERMS, by subgraph: the sum over its blocks


def new_partition(
    graph: SimpleGraph, labels: Indices, cost_factor: Floats | float = 1.0
) -> Partition:
    """Return the partition with these labels, which count from 0 without a gap."""
    subgraphs = np.zeros(graph.n_subgraphs, SUBGRAPH)
    subgraphs["n_nodes"] = graph.sizes.n_nodes
    subgraphs["n_second"] = graph.sizes.n_second
    subgraphs["n_edges"] = graph.sizes.n_edges
    subgraphs["score"] = graph.sum_edges(graph.residual_scores)
    subgraphs["is_weighted"] = graph.sizes.is_weighted
    subgraphs["cost_factor"] = cost_factor

    blocks = block_sums(graph, labels)
    terms = np.zeros(blocks.size, _TERMS)
    partition = Partition(labels.copy(), blocks, terms, subgraphs, np.zeros(subgraphs.size, _TERMS))
    _take_blocks(partition, label_parts(labels, graph.subgraph))
    return partition


def block_sums(graph: SimpleGraph, labels: Indices) -> Records:
    """Return the sums of each set of nodes."""
    blocks = np.zeros(count_labels(labels), BLOCK)
    _add_nodes(labels, graph.degrees, graph.is_second, blocks)
    _add_inner_edges(labels, graph.sources, graph.targets, graph.residual_scores, blocks)
    return blocks


def fits_and_costs(partition: Partition) -> tuple[Floats, Floats]:
    """Return the fit and the cost of each subgraph."""
    fits = np.empty(partition.subgraphs.size)
    costs = np.empty_like(fits)
    _fill_totals(partition, fits, costs)
    return fits, costs


@helper
def update_terms(partition: Partition, subgraph: int, label: int) -> None:
    """Work out the terms of a block whose sums have changed, and the total of its subgraph."""
    new = terms_of(partition.subgraphs[subgraph], partition.blocks[label])
    total = exchanged(read(partition.totals[subgraph]), read(partition.terms[label]), new)
    _write(partition.terms[label], new)
    _write(partition.totals[subgraph], total)


@helper
def read(terms: Record) -> Terms:
    """Return stored terms as a value, on which a move can be priced."""
    return Terms(terms[0], terms[1], terms[2], terms[3], terms[4], terms[5], terms[6])


@helper
def _write(record: Record, terms: Terms) -> None:
    """Store terms."""
    record["n_blocks"] = terms.n_blocks
    record["fit"] = terms.fit
    record["cost"] = terms.cost
    record["n_inner"] = terms.n_inner
    record["inner_score"] = terms.inner_score
    record["n_assortative"] = terms.n_assortative
    record["expected"] = terms.expected


@kernel
def _add_nodes(labels: Indices, degrees: Indices, is_second: Flags, blocks: Records) -> None:
    """Add each node to the sums of its block."""
    for node in range(labels.size):
        block = blocks[labels[node]]
        block["n_nodes"] += 1
        block["volume"] += degrees[node]
        if is_second[node]:
            block["n_second"] += 1
            block["second_volume"] += degrees[node]


@kernel
def _add_inner_edges(
    labels: Indices, sources: Indices, targets: Indices, scores: Floats, blocks: Records
) -> None:
    """Add each edge with both ends in one block to the sums of that block."""
    for edge in range(sources.size):
        label = labels[unsigned(sources[edge])]
        if label == labels[unsigned(targets[edge])]:
            blocks[label]["n_edges"] += 1
            blocks[label]["score"] += scores[edge]


@kernel
def _take_blocks(partition: Partition, subgraph_of: Indices) -> None:
    """Work out the terms of all blocks."""
    for label in range(subgraph_of.size):
        update_terms(partition, subgraph_of[label], label)


@kernel
def _fill_totals(partition: Partition, fits: Floats, costs: Floats) -> None:
    """Fill `fits` and `costs` by subgraph."""
    for subgraph in range(fits.size):
        total = read(partition.totals[subgraph])
        fits[subgraph] = total_fit(partition.subgraphs[subgraph], total)
        costs[subgraph] = total_cost(partition.subgraphs[subgraph], total)
