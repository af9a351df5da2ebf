"""The picture of a triangular walk."""

from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np
import scipy.sparse as sp

from .._core.base.arrays import Edges, Floats
from .._inputs.convert import convert
from .._inputs.forms import GraphLike
from .._inputs.graph import arrays_of, names_of
from .._inputs.names import Node
from .._scores.pagerank import arc_pagerank
from .._support.choices import WalkRule
from .._support.options import check_number
from .canvas import Axes, require_matplotlib
from .marks import Pies
from .network import Network
from .titles import titled_graph


def draw_walk(
    G: GraphLike,
    pos: Mapping[Node, Any] | None = None,
    ax: Axes = None,
    *,
    walk: WalkRule = "mass",
    alpha: float = 0.85,
    beta: float = 0.2,
    weight: Hashable = "weight",
    vmax: float | None = None,
    **style: Any,
) -> Axes:
    """Draw each arc as wide and as dark as the time that a triangular walk spends on it.

    An undirected edge shows the time in both directions.

    Parameters
    ----------
    G, walk, alpha, beta, weight
        As in :func:`arc_pagerank`, with defaults that show more contrast.
    vmax : float, optional
        The share of time at the top of the scale, by default the largest. Give two pictures the
        same one to compare them.
    pos, ax, **style
        As in :func:`draw`, but ``alpha`` is the walk's.

    Returns
    -------
    matplotlib Axes
        The axes.

    Examples
    --------
    >>> import networkx as nx
    >>> import nx_edgecomm as ec
    >>> ax = ec.draw_walk(nx.karate_club_graph(), weight=None)
    """
    require_matplotlib()
    graph = titled_graph(convert(G, weight=weight))
    edges = arrays_of(graph)
    ranks = arc_pagerank(graph, walk=walk, alpha=alpha, beta=beta)
    time_on_arcs = np.fromiter(ranks.values(), float)
    time = _time_on_edges(edges, time_on_arcs)
    longest = time.max(initial=0) or 1
    if vmax is not None:
        longest = check_number("vmax", vmax, low=1e-300, high=1e300)

    scale = _blue_scale(longest)
    no_shares = Pies(sp.csr_array((len(graph), 0)), np.empty((0, 4)))  # so every node is grey
    network = Network(edges, graph.nodes, no_shares, scale.to_rgba(time), names_of(graph).titles)
    network.node_scale = 0.6
    network.edge_scale = 0.2 + 2 * np.minimum(time / longest, 1)
    network.color_bar = (scale, "share of time")
    return network.draw(pos, ax, **style)


def _time_on_edges(edges: Edges, time_on_arcs: Floats) -> Floats:
    """Add up both directions of each undirected edge. The reversed arcs come after the edges."""
    if edges.directed:
        return time_on_arcs
    time = time_on_arcs[: edges.size].copy()
    has_reverse = edges.sources != edges.targets  # a loop is one arc
    time[has_reverse] += time_on_arcs[edges.size :]
    return time


def _blue_scale(longest: float) -> Any:
    """Return the colour scale from 0 to the longest time."""
    from matplotlib import cm, colormaps, colors

    levels = np.linspace(0.3, 1, 256)  # paler blues would vanish on white
    blues = colors.ListedColormap(colormaps["Blues"](levels))
    return cm.ScalarMappable(colors.Normalize(0, longest), blues)
