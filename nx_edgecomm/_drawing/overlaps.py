"""The picture of the communities, linked by the nodes that they share."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import scipy.sparse as sp

from .._core.base.arrays import Edges, Floats, index_range
from .._core.measures.shares import as_shares
from .._inputs.forms import EdgeResult
from .._inputs.labelling import Labelling
from .._inputs.names import Node
from .._results.overlaps import shared_nodes
from .._results.tables import top_nodes
from .._support.options import check_count
from .canvas import Axes
from .coloring import Palette, coloring_of, rgba
from .communities import read_result
from .layout import given_positions, stress_layout
from .marks import Pies, solid_shares
from .network import Network
from .sizes import scale_by
from .titles import community_title

_LINK_COLOR = "#555555"
_MOST_NODES = 1000  # the layout takes their cube


def draw_community_graph(
    result: EdgeResult,
    pos: Mapping[Node, Any] | None = None,
    ax: Axes = None,
    *,
    max_nodes: int = 40,
    palette: Palette = None,
    highlight: Any = None,
    **style: Any,
) -> Axes:
    """Draw ``result.community_graph()``: a disc for each community, under its name.

    A disc grows with the community's edges. A link is wider and darker the more nodes its two
    communities share. A community that has only a number also shows the name of its heaviest
    node, if that is text.

    Parameters
    ----------
    result, ax, palette, highlight, **style
        As in :func:`draw`. ``labels`` and ``node_size`` go by the labels of the communities.
    pos : dict, optional
        Positions of the original nodes. A community is drawn at the centre of its members. By
        default, communities that share many nodes are close.
    max_nodes : int
        Show only this many communities, the largest. At most 1,000.

    Returns
    -------
    matplotlib Axes
        The axes.

    Examples
    --------
    >>> import networkx as nx
    >>> import nx_edgecomm as ec
    >>> found = ec.edge_louvain_communities(nx.les_miserables_graph(), seed=0)
    >>> ax = ec.draw_community_graph(found)
    """
    found = read_result(result)
    k = min(check_count("max_nodes", max_nodes, high=_MOST_NODES), found.n_communities)
    coloring = coloring_of(found, palette, highlight)
    links = _links(found, k)
    strength = links.scaled_weights()
    emphasis = _emphasis(strength, k)
    link_colors = np.tile(rgba([_LINK_COLOR]), (links.size, 1))
    link_colors[:, 3] = 0.1 + 0.7 * emphasis

    pies = Pies(solid_shares(index_range(k), k), coloring.colors[:k])
    hubs = [nodes[0] for nodes in top_nodes(found, found.names.titles)[:k]]
    titles = list(map(community_title, found.community_names, hubs))
    network = Network(links, range(k), pies, link_colors, titles, is_overview=True)
    network.node_scale = scale_by(found.sizes[:k], least=0.1, most=4.5)
    network.edge_scale = 0.3 + 3 * emphasis
    if k < found.n_communities:
        network.title = f"the {k:,} largest of {found.n_communities:,} communities"
    if pos is None:
        network.own_layout = stress_layout(links, stretch=1.8 - 0.6 * np.sqrt(emphasis))
    else:
        pos = dict(enumerate(_centres(found, k, given_positions(pos, found.names.nodes))))
    return network.draw(pos, ax, **style)


def _links(found: Labelling, k: int) -> Edges:
    """Return the graph of the k largest communities, weighted by the nodes that they share."""
    shared = shared_nodes(found, k)
    sources = shared.row.astype(np.int32)
    targets = shared.col.astype(np.int32)
    return Edges(k, sources, targets, shared.data.astype(np.float64), directed=False)


def _emphasis(strength: Floats, k: int) -> Floats:
    """Return the strengths to a power that leaves about one full link's ink for each community."""
    for power in (1, 1.5, 2, 3):
        if np.sum(strength**power) <= 0.7 * k:
            return strength**power
    return strength**4


def _centres(found: Labelling, k: int, xy: Floats) -> Floats:
    """Return the mean position of each community's members, which count by their shares."""
    members = sp.csr_array(as_shares(found.touched)[:, :k].T)
    members.data = members.data + 1e-9  # a community may weigh nothing
    return np.asarray(members @ xy / members.sum(axis=1)[:, None])
