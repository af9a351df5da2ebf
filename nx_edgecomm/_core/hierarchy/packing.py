"""The last resort for a community that is too large: pack its items into parts that just fit."""

import numpy as np

from ..base.arrays import Indices, chunks
from ..base.jit import kernel
from ..base.labels import (
    BACKGROUND,
    compact_groups,
    count_labels,
    count_members,
    keep_groups,
    ranks_by_value,
    replace_labels,
    split_by,
)
from .earlier import Start
from .items import Subgraphs


def packed_parts(max_nodes: int, subgraphs: Subgraphs, start: Start | None) -> Indices:
    """Return the part of each item. Earlier parts stay if they fit and are at least half full."""
    items = subgraphs.items
    kept = np.full(items.size, BACKGROUND, np.int32)
    if start is not None:
        n_nodes = items.count_nodes(start.parts)
        fits = (max_nodes <= 2 * n_nodes) & (n_nodes <= max_nodes)
        kept = compact_groups(keep_groups(start.parts, fits))
    rest = items.subgraphs(np.where(kept == BACKGROUND, subgraphs.labels, np.int32(BACKGROUND)))

    # Count the nodes of each community from its heaviest, so that a hub meets its closest first.
    ranks = ranks_by_value(rest.node_labels, rest.items.edges.strengths())
    pack = _packed_edges if items.are_edges else _packed_nodes
    return replace_labels(kept, rest.positions, pack(rest, ranks, max_nodes))


def _packed_nodes(subgraphs: Subgraphs, ranks: Indices, max_nodes: int) -> Indices:
    """Cut each community into the fewest parts, of equal size."""
    labels = subgraphs.labels
    sizes = count_members(labels, count_labels(labels))[labels]
    n_parts = np.ceil(sizes / max_nodes)
    return split_by(labels, (ranks * n_parts // sizes).astype(np.int32))


def _packed_edges(subgraphs: Subgraphs, ranks: Indices, max_nodes: int) -> Indices:
    """Tile each adjacency matrix: half a part's nodes as rows, with as many columns as fit."""
    edges = subgraphs.items.edges
    row = np.minimum(ranks[edges.sources], ranks[edges.targets])
    column = np.maximum(ranks[edges.sources], ranks[edges.targets])
    band = split_by(subgraphs.labels, row // (max_nodes // 2))
    order = np.lexsort((row, column, band)).astype(np.int32)

    parts = np.empty(edges.size, np.int32)
    latest_part = np.full(edges.n_nodes, -1, np.int32)
    filling = np.array([-1, 0, -1], np.int64)
    for start, stop in chunks(edges.size, edges.size):
        some = order[start:stop]
        _fill_parts(
            edges.sources, edges.targets, band, some, max_nodes, latest_part, filling, parts
        )
    return parts


@kernel
def _fill_parts(
    sources: Indices,
    targets: Indices,
    band: Indices,
    order: Indices,
    max_nodes: int,
    latest_part: Indices,
    filling: np.ndarray,
    parts: Indices,
) -> None:
    """Put the edges into one part after another. Each band begins a new one.

    `filling` holds the present part, its number of nodes and its band, from one call to the next.
    """
    part, n_nodes, present_band = filling[0], filling[1], filling[2]
    for edge in order:
        u = sources[edge]
        v = targets[edge]
        n_new = int(latest_part[u] != part) + int(latest_part[v] != part and u != v)
        if band[edge] != present_band or n_nodes + n_new > max_nodes:
            part += 1
            present_band = band[edge]
            n_nodes = 0
            n_new = 1 + int(u != v)
        n_nodes += n_new
        latest_part[u] = part
        latest_part[v] = part
        parts[edge] = part
    filling[0], filling[1], filling[2] = part, n_nodes, present_band
