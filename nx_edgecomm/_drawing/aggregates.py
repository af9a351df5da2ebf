"""The picture of the aggregated graph: border nodes, and one node for each interior."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray

from .._core.base.arrays import Edges, Floats, Indices, index_range
from .._core.base.labels import BACKGROUND
from .._core.base.merging import merge_internal_nodes
from .._inputs.labelling import Labelling
from .._inputs.names import Node
from .canvas import short_name
from .coloring import Coloring
from .layout import given_positions
from .marks import Pies, solid_shares
from .network import Network
from .sizes import scale_by

_OPAQUE_EDGES = 200  # more are drawn faint, so that the names can be read over them
_HIDDEN = -1  # the place of a node that is not in the picture


def aggregate_picture(
    found: Labelling, coloring: Coloring, max_nodes: int, pos: Any
) -> tuple[Network, dict[Node, Any] | None]:
    """Return the picture and, given positions of the original nodes, those of its own."""
    aggregate = _aggregate(found)
    interiors = aggregate.interiors()
    borders = aggregate.borders()
    shown = _choose_nodes(interiors, borders, max_nodes)

    network = _aggregate_network(found, aggregate, shown, coloring)
    n_aggregated = interiors.size + borders.size
    if shown.size < n_aggregated:
        network.title = f"{shown.size:,} of {n_aggregated:,} aggregated nodes"
    if pos is None:
        return network, None
    network.node_scale *= 0.5  # on a map, the hubs lie close together
    centres = aggregate.centres(given_positions(pos, found.names.nodes), shown)
    return network, dict(zip(network.nodes, centres, strict=True))


class _Aggregate(NamedTuple):
    """The graph in which the interior of community c is the one node `first_interior + c`.

    Border nodes keep their numbers, which are all below `first_interior`. The nodes that have
    only background edges form one more interior, the last.
    """

    edges: Edges
    labels: Indices  # by edge
    new_node: Indices  # by original node: the node that stands for it
    n_members: NDArray[Any]  # by node: how many original nodes it stands for
    first_interior: int

    def interiors(self) -> NDArray[Any]:
        """Return the interiors that have members, that of the largest community first."""
        communities = np.flatnonzero(self.n_members[self.first_interior :])
        return self.first_interior + communities

    def borders(self) -> NDArray[Any]:
        """Return the border nodes, the best linked first."""
        degree = self.edges.degrees()[: self.first_interior]
        by_degree = np.argsort(-degree, kind="stable")
        n_borders = np.count_nonzero(degree)  # internal nodes gave their edges to an interior
        return by_degree[:n_borders]

    def centres(self, xy: Floats, shown: NDArray[Any]) -> Floats:
        """Return the mean position of each shown node's members, which are at `xy`."""
        sums = np.zeros((self.edges.n_nodes, 2))
        np.add.at(sums, self.new_node, xy)
        return np.asarray(sums[shown] / self.n_members[shown, None])


def _aggregate(found: Labelling) -> _Aggregate:
    edges = found.arrays
    scaled = edges._replace(weights=edges.scaled_weights())  # so that no sum overflows
    summed, labels, new_node = merge_internal_nodes(scaled, found.labels, found.on_border)
    n_members = np.bincount(new_node, minlength=summed.n_nodes)
    return _Aggregate(summed, labels, new_node, n_members, first_interior=edges.n_nodes)


def _choose_nodes(interiors: NDArray[Any], borders: NDArray[Any], max_nodes: int) -> NDArray[Any]:
    """Take the first of each kind. Interiors get a quarter of the room, or all that is spare."""
    room_for_interiors = max(max_nodes - borders.size, max_nodes // 4)
    candidates = np.append(interiors[:room_for_interiors], borders)
    return candidates[:max_nodes]


def _aggregate_network(
    found: Labelling, aggregate: _Aggregate, shown: NDArray[Any], coloring: Coloring
) -> Network:
    """Return the picture of the shown nodes and the edges among them."""
    edges, labels = _edges_among(aggregate, shown)
    nodes = _node_names(found.names.nodes, found, aggregate, shown)
    titles = _node_names(found.names.titles, found, aggregate, shown)

    # An interior has the one colour of its community; a border node, listed after, is a pie.
    is_border = shown < aggregate.first_interior
    k = found.n_communities
    community = shown[~is_border] - aggregate.first_interior
    interior_shares = solid_shares(np.where(community < k, community, BACKGROUND), k)
    shares = sp.csr_array(sp.vstack((interior_shares, found.shares[shown[is_border]])))
    is_loose = shown == aggregate.first_interior + k
    is_square = np.zeros(shown.size, np.bool_)
    if found.names.sides is not None:
        is_square[is_border] = found.names.sides[shown[is_border]]
    pies = Pies(shares, coloring.colors, is_loose, is_square)

    edge_colors = coloring.of(labels)
    edge_colors[:, 3] *= np.clip(_OPAQUE_EDGES / max(edges.size, 1), 0.3, 1)
    network = Network(edges, nodes, pies, edge_colors, titles, is_overview=True)
    n_members = np.where(is_loose, 0, aggregate.n_members[shown])  # loose nodes stay smallest
    interior_scale = scale_by(n_members, least=0.8, most=5)
    network.node_scale = np.where(is_border, 0.8, interior_scale)
    in_background = labels == BACKGROUND
    weights = np.where(in_background, 0.0, edges.raw_weights())  # the background stays thinnest
    network.edge_scale = scale_by(weights, least=0.4, most=3) * np.where(in_background, 0.6, 1.0)
    return network


def _edges_among(aggregate: _Aggregate, shown: NDArray[Any]) -> tuple[Edges, Indices]:
    """Return the edges between two shown nodes, numbered by place in `shown`, and their labels."""
    edges = aggregate.edges
    place = np.full(edges.n_nodes, _HIDDEN, np.int32)
    place[shown] = index_range(shown.size)
    sources = place[edges.sources]
    targets = place[edges.targets]
    kept = (sources != _HIDDEN) & (targets != _HIDDEN) & (sources != targets)
    renumbered = edges._replace(n_nodes=shown.size, sources=sources, targets=targets)
    return renumbered.select(kept), aggregate.labels[kept]


def _node_names(
    original_names: Any, found: Labelling, aggregate: _Aggregate, shown: NDArray[Any]
) -> list[Node]:
    """Name a border node as the user does, and an interior by its size."""
    names: list[Node] = []
    for node in shown.tolist():
        if node < aggregate.first_interior:
            names.append(original_names[node])
        else:
            community = node - aggregate.first_interior
            size = int(aggregate.n_members[node])
            is_loose = community == found.n_communities
            is_named = not is_loose and not isinstance(found.community_names[community], int)
            prefix = f"{short_name(found.community_names[community], 16)}: " if is_named else ""
            names.append(_Interior(community, size, is_loose, prefix))
    return names


@dataclass(frozen=True)
class _Interior:
    """The name of an interior in a picture."""

    community: int  # keeps interiors of one size apart as keys of `pos`
    size: int
    is_loose: bool  # whether its nodes have only background edges
    prefix: str  # the name of its community, if that is more than a number

    def __str__(self) -> str:
        noun = "node" if self.size == 1 else "nodes"
        where = " in no community" if self.is_loose else ""
        return f"{self.prefix}{self.size:,} {noun}{where}"
