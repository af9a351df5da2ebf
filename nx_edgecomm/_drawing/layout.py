"""Where the nodes go."""

from collections import defaultdict
from collections.abc import Sequence, Sized
from typing import Any

import numpy as np
import scipy  # loads scipy.spatial only when a picture needs it
import scipy.sparse as sp

from .._core.base.arrays import Edges, Floats, Indices
from .._core.base.labels import BACKGROUND
from .._core.measures.shares import as_shares, node_presence
from .._inputs.names import Node
from .._inputs.per_node import read_per_node
from .._inputs.values import is_table
from .._support.seeds import Seed, make_rng
from .forces import force_layout

# The stress layout is clearer, but takes the cube of a component's nodes, and the square of all.
_STRESS_COMPONENT = 400
_STRESS_NODES = 2000
_BACKGROUND_STRETCH = 2.0  # so long that these edges do not pull communities into each other
_LEAST_STIFFNESS = 0.15
_STRESS_ROUNDS = 150
_SPREAD_ROUNDS = 30
_TINY = 1e-9  # added to a distance, so that dividing by it is safe
_CLEARANCE = 1.1  # the least distance between nodes, where a typical edge is about 2 long


def given_positions(pos: Any, nodes: Sequence[Node]) -> Floats:
    """Return the positions as an array, from a dict, a table, an array or igraph's layout."""
    if is_table(pos) and len(pos) == 2 and set(nodes) <= set(getattr(pos, "keys", list)()):
        pos = dict(pos.items())  # DataFrame(pos) has a column for each node
    if isinstance(pos, Sized) or not hasattr(pos, "__getitem__"):
        pos = read_per_node(pos, nodes, "pos", "point")
    points = []
    for node in nodes:
        try:
            points.append(pos[node])
        except (LookupError, TypeError):
            raise ValueError(f"pos has no position for the node {node!r}") from None
    try:
        xy = np.array(points or np.empty((0, 2)), np.float64)
    except (TypeError, ValueError, OverflowError):
        xy = np.empty(0)  # refused below
    if xy.shape != (len(nodes), 2) or not np.isfinite(xy).all():
        raise ValueError("pos must give each node two finite numbers, x and y")
    return xy


def default_layout(
    edges: Edges, labels: Indices | None, seed: Seed, pie_shares: sp.csr_array | None = None
) -> Floats:
    """Return a position for each node that keeps together the communities of these edge labels.

    Nodes are at least about 1 apart. Only the layout of a large graph depends on the seed.
    Components are packed by the shares that the picture shows, by default those of the labels.
    """
    rng = make_rng(seed)
    shares = sp.csr_array((edges.n_nodes, 0))
    at_home = np.ones(edges.size)
    stretch: Floats | float = 1.0
    if labels is not None and np.any(labels != BACKGROUND):
        shares = as_shares(node_presence(edges, labels))
        at_home = _at_home(edges, labels, shares)
        stretch = np.where(labels == BACKGROUND, _BACKGROUND_STRETCH, 1.6 - 0.8 * at_home)
    if _suits_stress(edges):
        return stress_layout(edges, stretch, shares if pie_shares is None else pie_shares)
    return force_layout(edges, np.maximum(at_home**2, _LEAST_STIFFNESS), shares, rng)


def _suits_stress(edges: Edges) -> bool:
    from scipy.sparse.csgraph import connected_components

    n = edges.n_nodes
    if not _STRESS_COMPONENT < n <= _STRESS_NODES:
        return n <= _STRESS_COMPONENT
    links = sp.csr_array((np.ones(edges.size), (edges.sources, edges.targets)), shape=(n, n))
    _, component = connected_components(links, directed=False)
    return bool(np.bincount(component).max() <= _STRESS_COMPONENT)


def _at_home(edges: Edges, labels: Indices, shares: sp.csr_array) -> Floats:
    """Return, from 0 to 1, how much both ends of each edge belong to its community."""
    at_home = np.zeros(edges.size)
    labelled = labels != BACKGROUND
    source_share = shares[edges.sources[labelled], labels[labelled]]
    target_share = shares[edges.targets[labelled], labels[labelled]]
    at_home[labelled] = np.sqrt(source_share * target_share)
    return at_home


def stress_layout(
    edges: Edges, stretch: Floats | float = 1.0, shares: sp.csr_array | None = None
) -> Floats:
    """Place each component so that distances follow path lengths, and pack the components.

    Given the nodes x communities shares, components of one main community lie together.
    """
    from scipy.sparse.csgraph import connected_components, shortest_path

    if edges.n_nodes == 0:
        return np.empty((0, 2))
    lengths = _edge_lengths(edges, stretch)
    distance = shortest_path(lengths, directed=False)
    n_components, component = connected_components(lengths, directed=False)
    components = [np.flatnonzero(component == c).astype(np.int32) for c in range(n_components)]
    components.sort(key=len, reverse=True)

    xy = np.empty((edges.n_nodes, 2))
    pieces_of = defaultdict(list)
    for nodes in components:
        xy[nodes] = _place_component(distance[np.ix_(nodes, nodes)])
        pieces_of[_main_community(shares, nodes)].append(nodes)

    # Pack the pieces of each community, and then the communities.
    for pieces in pieces_of.values():
        _pack(xy, pieces)
    communities = [np.concatenate(pieces) for pieces in pieces_of.values()]
    _pack(xy, sorted(communities, key=len, reverse=True))
    return xy


def _main_community(shares: sp.csr_array | None, nodes: Indices) -> int:
    """Return the community in which these nodes have most shares, or BACKGROUND."""
    if shares is None:
        return BACKGROUND
    totals = shares[nodes].sum(axis=0)
    return int(totals.argmax()) if totals.any() else BACKGROUND


def _pack(xy: Floats, node_sets: list[Indices]) -> None:
    """Move each set of nodes as a whole, so that the sets lie side by side."""
    packed = _pack_in_rows([xy[nodes] for nodes in node_sets])
    xy[np.concatenate(node_sets)] = np.vstack(packed)


def _edge_lengths(edges: Edges, stretch: Floats | float) -> sp.csr_array:
    """Return the nodes x nodes matrix of the length that each edge should have."""
    degree = edges.degrees()
    # Edges among well-linked nodes are longer, which leaves room inside cliques.
    degree_product = degree[edges.sources] * degree[edges.targets]
    length = (degree_product + 3.0) ** 0.2 * stretch
    lengths = np.zeros((edges.n_nodes, edges.n_nodes))  # dense, so parallel edges do not add up
    lengths[edges.sources, edges.targets] = length
    return sp.csr_array(lengths)


def _place_component(distance: Floats) -> Floats:
    """Return positions for a connected graph, given the wanted distance between all its nodes."""
    n = len(distance)
    if n < 3:  # on a horizontal line
        return np.column_stack((distance[0], np.zeros(n)))
    xy = _classical_scaling(distance)
    rng = np.random.default_rng(0)
    xy += rng.normal(0, 0.01, (n, 2))  # parts nodes that start on one spot
    xy = _lower_stress(xy, distance)
    return _spread_out(xy)


def _classical_scaling(distance: Floats) -> Floats:
    """Return a first guess: the two main axes of points that have these distances."""
    squared = distance**2
    centred = squared - squared.mean(axis=0)
    inner_products = (centred.mean(axis=1, keepdims=True) - centred) / 2
    values, vectors = np.linalg.eigh(inner_products)
    largest_two = slice(-1, -3, -1)  # eigh lists the eigenvalues in rising order
    variances = values[largest_two].clip(min=0)
    return np.asarray(vectors[:, largest_two] * np.sqrt(variances))


def _lower_stress(xy: Floats, distance: Floats) -> Floats:
    """Move the nodes by stress majorisation (Gansner, Koren and North, 2004).

    The stress is the sum over all pairs of (drawn distance - distance)^2 / distance^2.
    """
    n = len(distance)
    weight = np.divide(1, distance**2, out=np.zeros((n, n)), where=distance > 0)
    laplacian = np.diag(weight.sum(axis=1)) - weight
    inverse = np.linalg.inv(laplacian + 1 / n)  # without the 1 / n, there is no inverse
    weighted_distance = weight * distance
    for _ in range(_STRESS_ROUNDS):
        drawn_distance = scipy.spatial.distance.cdist(xy, xy) + _TINY
        pull = weighted_distance / drawn_distance
        total_pull = pull.sum(axis=1, keepdims=True)
        xy = inverse @ (total_pull * xy - pull @ xy)
    return xy


def _spread_out(xy: Floats) -> Floats:
    """Push apart the nodes that are closer than the clearance."""
    own_distance = np.eye(len(xy))  # a node is 0 from itself, and must not be divided by that
    for _ in range(_SPREAD_ROUNDS):
        drawn_distance = scipy.spatial.distance.cdist(xy, xy) + own_distance + _TINY
        shortfall = _CLEARANCE / drawn_distance - 1
        push = shortfall.clip(min=0) / 3
        total_push = push.sum(axis=1, keepdims=True)
        xy = xy + total_push * xy - push @ xy
    return xy


def _pack_in_rows(parts: list[Floats], gap: float = 2.0) -> list[Floats]:
    """Lay the parts out in rows, on an area that is a little wider than high.

    The rows flow round the first part, which is the largest.
    """
    sizes = np.array([np.ptp(part, axis=0) + gap for part in parts])
    widest = sizes[:, 0].max()
    area = sizes.prod(axis=1).sum()
    row_width = max(widest, 1.3 * np.sqrt(area))

    first_width, first_height = sizes[0]
    placed: list[Floats] = []
    x = 0.0
    y = 0.0
    row_height = 0.0
    for part, (width, height) in zip(parts, sizes, strict=True):
        if x + width > row_width:  # start a new row below
            y -= row_height
            row_height = 0.0
            fits_beside = first_width + width <= row_width and height - y <= first_height
            x = first_width if fits_beside else 0.0
            y = y if fits_beside else min(y, -first_height)
        left = part[:, 0].min()
        top = part[:, 1].max()
        if placed:
            row_height = max(row_height, height)
        placed.append(part - (left, top) + (x, y))
        x += width
    return placed
