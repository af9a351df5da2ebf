"""The line graphs C, D, E and E1 in factored form, as first levels for the edge engine.

Let X[e, u] be the weight of edge e at node u. A node's *strength* s is the sum of its column
(w_u in the edge-Louvain paper), and q is the sum of the squares. In C, D and E, the link between
edges e and f is the sum over u of c_u X[e, u] X[f, u]. So the factor F is X with each column
times sqrt(c_u), and the kinds differ in c_u and in whether an edge links to itself.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray

from ..base.arrays import (
    Edges,
    Floats,
    check_size,
    index_range,
    lighter_and_heavier,
    sum_by,
)
from ..base.layers import Layers, separate_layers
from ..base.rows import Rows, multiply
from .edge_level import EdgeLevel
from .level import potts_penalty

# The most that one weight may exceed all others at its node before sums lose the others.
_DOMINANCE = 1e10
_DOMINANT_SHARE = 0.75  # of a node's strength; above a half, so at most one entry has it
# E1 is refused where it needs more entries than both of these allow.
_E1_ENTRIES = 200_000_000
_E1_ENTRIES_PER_EDGE = 300
_E1_BYTES_PER_ENTRY = 24  # at the peak of a search


class _Factor(NamedTuple):
    """One kind of line graph, as a level needs it."""

    rows: Rows  # F, with one row for each edge
    volume: Floats  # the sum of each edge's links
    unit: float  # what a link of 1 weighs in the line graph of the weights as given
    inside: float = 0.0  # the sum of the diagonal; with a mirror, edge_level() works it out
    mirror: int = 0


def edge_level(
    edges: Edges,
    kind: str,
    resolution: float,
    metric: str = "modularity",
    layers: Layers | None = None,
) -> EdgeLevel:
    """Return the level in which each edge is a group, linked as in this kind of line graph."""
    make_factor = {"C": _factor_c, "D": _factor_d, "E": _factor_e, "E1": _factor_e1}[kind]
    n_columns = edges.n_nodes
    if layers is None:
        rows, volume, unit, inside, mirror = make_factor(edges)
    else:
        (rows, volume, unit, inside, mirror), n_columns = _coupled(make_factor, edges, layers)
    total = float(volume.sum())
    penalty = resolution / total if total else 0.0
    if metric == "cpm":
        volume = np.ones(rows.size)
        penalty = potts_penalty(resolution, unit)
    if mirror:
        n_columns *= 2
    level = EdgeLevel(rows, volume, volume, inside, total, penalty, n_columns, mirror)
    if mirror:
        level = replace(level, inside=float(level.self_links().sum()))
    return level


def _coupled(
    make_factor: Callable[[Edges], _Factor], edges: Edges, layers: Layers
) -> tuple[_Factor, int]:
    """Return the factor of r M + (1 - r) M_layer, and its number of columns.

    M_layer is the line graph of the separate layers. Both factors are made as one, of a graph
    that has each edge twice, so that they have the same scale. An edge's two rows are then joined.
    """
    check_size(4 * edges.size, "entries for layers")
    separate = separate_layers(edges, layers.of_edge).edges
    twice = Edges(
        edges.n_nodes + separate.n_nodes,
        np.column_stack((edges.sources, edges.n_nodes + separate.sources)).ravel(),
        np.column_stack((edges.targets, edges.n_nodes + separate.targets)).ravel(),
        None if edges.weights is None else np.repeat(edges.weights, 2),
        directed=False,
    )
    rows, volume, unit, inside, _ = make_factor(twice)

    r = layers.coupling
    rows.data[:] *= np.where(rows.indices < edges.n_nodes, np.sqrt(r), np.sqrt(1 - r))
    rows = rows._replace(indptr=rows.indptr[::2].copy())
    if r == 0:
        rows = rows.keep(rows.data > 0)
    volume = r * volume[::2] + (1 - r) * volume[1::2]
    if inside:  # only E has a diagonal
        inside = float(np.einsum("i,i", rows.data, rows.data))
    return _Factor(rows, volume, unit, inside), twice.n_nodes


def _factor_c(edges: Edges) -> _Factor:
    """The plain line graph: c_u = 1, without a diagonal."""
    rows, strength = _incidence_and_strength(edges)
    others, spread = node_spread(rows, strength)
    root = strength * np.sqrt(spread)  # the links at a node add up to s^2 - q
    volume, shrunk_by = _scale_without_diagonal(rows, strength, others, spread, root)
    unit = edges.heaviest * (shrunk_by * edges.heaviest)  # a link is a product of two weights
    return _Factor(rows.keep(rows.data > 0), volume, unit)


def _factor_d(edges: Edges) -> _Factor:
    """A walk that never stays on its edge: c_u = 1 / (s - q / s), without a diagonal."""
    rows, strength = _incidence_and_strength(edges)
    others, spread = node_spread(rows, strength)
    root = np.sqrt(strength) * (spread > 0)  # the links at a node add up to s, if it has any
    volume, shrunk_by = _scale_without_diagonal(rows, strength, others, spread, root)
    unit = edges.heaviest * shrunk_by
    return _Factor(rows.keep(rows.data > 0), volume, unit)


def _factor_e(edges: Edges) -> _Factor:
    """The line graph of the paper, which is twice its H: c_u = 1 / s, with the diagonal."""
    rows, strength = _incidence_and_strength(edges)
    volume = 2 * edges.scaled_weights()
    rows.data[:] /= np.sqrt(strength)[rows.indices]
    sum_of_squares = float(np.einsum("i,i", rows.data, rows.data))
    return _Factor(rows, volume, unit=edges.heaviest, inside=sum_of_squares)


def _factor_e1(edges: Edges) -> _Factor:
    """A walk that crosses one edge on its way: V A V^T, where V = X / s and A is the adjacency.

    Write A = U + U^T. F has V in its even columns and V U in its odd ones, so the product of
    facing columns is V U V^T + V U^T V^T.
    """
    shares, strength = _incidence_and_strength(edges)
    volume = 2 * edges.scaled_weights()
    shares.data[:] /= strength[shares.indices]
    degree = np.bincount(shares.indices, minlength=edges.n_nodes)
    hop = _stay_or_hop(edges, degree)
    _check_e1_entries(int(degree @ np.diff(hop.indptr)), edges.size)
    factor = multiply(shares.to_matrix(edges.n_nodes), hop)
    return _Factor(Rows.from_matrix(factor), volume, unit=edges.heaviest, mirror=1)


def _check_e1_entries(n_entries: int, n_edges: int) -> None:
    """Refuse a factor of E1 that is both large and out of all proportion to the graph."""
    if n_entries > max(_E1_ENTRIES, _E1_ENTRIES_PER_EDGE * n_edges):
        gigabytes = n_entries * _E1_BYTES_PER_ENTRY / 1e9
        raise ValueError(
            f"this graph is too dense for kind E1, which would store up to {n_entries:,} entries "
            f"and need about {gigabytes:,.0f} GB; use kind='E', with a lower resolution if you "
            "want larger communities"
        )
    check_size(n_entries, "stored entries for kind E1")


def incidence(edges: Edges) -> Rows:
    """Return X, the edges x nodes matrix of scaled weights, without zeros. A loop counts twice."""
    ends = np.column_stack((edges.sources, edges.targets)).ravel()
    indptr = 2 * index_range(edges.size + 1)
    weights = np.repeat(edges.scaled_weights(), 2)
    # The first entry of a loop takes the weight of both.
    loops = 2 * np.flatnonzero(edges.sources == edges.targets)
    weights[loops] *= 2
    weights[loops + 1] = 0
    rows = Rows(indptr, ends, weights)
    return rows if weights.all() else rows.keep(weights > 0)


def _incidence_and_strength(edges: Edges) -> tuple[Rows, Floats]:
    """Return X and the sum of each of its columns."""
    rows = incidence(edges)
    return rows, sum_by(rows.indices, rows.data, edges.n_nodes)


def node_spread(rows: Rows, strength: Floats) -> tuple[Floats, Floats]:
    """Return the share of its node that each entry leaves to others, and 1 - q / s^2 by node.

    That *spread* is the chance that two edges drawn by weight at the node are different ones.
    """
    share = rows.data / strength[rows.indices]
    dominant = share > _DOMINANT_SHARE  # here 1 - share cancels, so the others are summed instead
    rest = sum_by(rows.indices, np.where(dominant, 0.0, share), strength.size)
    others = np.where(dominant, rest[rows.indices], 1 - share)
    spread = sum_by(rows.indices, share * others, strength.size)
    return others, spread


def _scale_without_diagonal(
    rows: Rows, strength: Floats, others: Floats, spread: Floats, root: Floats
) -> tuple[Floats, float]:
    """Scale X in place, so that the links between different edges at node u add up to root[u]^2.

    `others` and `spread` are those of node_spread(). Only ratios matter, so `root` is first
    scaled, also in place, to at most 1. Return the volumes of the edges, and the number by which
    that divided all links.
    """
    largest = float(root.max(initial=0.0)) or 1.0
    root /= largest

    # The products of the shares at a node add up to its spread, so that is divided out.
    share = rows.data / strength[rows.indices]
    scale = np.divide(root, np.sqrt(spread), out=np.zeros_like(root), where=spread > 0)
    scale = scale[rows.indices]
    factor = share * scale
    # At its node, an entry links to the sum of the other entries, which is others * scale.
    volume = _sum_rows(rows, factor * (others * scale))

    # Shrinking a dominant entry and growing the rest keeps their products, which are the links.
    balance = np.clip(spread * _DOMINANCE, np.finfo(float).tiny, 1.0)
    balance = np.sqrt(balance)[rows.indices]
    rows.data[:] = np.where(share > _DOMINANT_SHARE, factor * balance, factor / balance)
    return volume, largest * largest


def _sum_rows(rows: Rows, per_entry: Floats) -> Floats:
    """Return the sum of these values over the entries of each row."""
    row_of_entry = rows.spread(index_range(rows.size))
    return sum_by(row_of_entry, per_entry, rows.size)


def _stay_or_hop(edges: Edges, degree: NDArray[np.intp]) -> sp.csr_array:
    """Return the matrix with the identity in its even columns and U in its odd ones.

    U leads from each node to its neighbours of higher degree only, so a hub adds little to the
    rows of its edges.
    """
    n_nodes = edges.n_nodes
    check_size(2 * n_nodes, "columns for kind E1")
    rank = np.argsort(np.argsort(degree, kind="stable"))  # by degree, and then by node number
    low, high = lighter_and_heavier(edges.sources, edges.targets, rank)
    values = np.concatenate((np.ones(n_nodes), edges.scaled_weights()))
    rows = np.concatenate((index_range(n_nodes), low))
    columns = np.concatenate((2 * index_range(n_nodes), 2 * high + 1))
    return sp.csr_array((values, (rows, columns)), shape=(n_nodes, 2 * n_nodes))
