"""The pictures of a graph, whole or aggregated, with the communities of its edges or nodes."""

from collections.abc import Hashable, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np
import scipy.sparse as sp

from .._core.base.arrays import Indices
from .._core.base.labels import BACKGROUND, largest_first
from .._inputs.convert import convert, is_igraph
from .._inputs.forms import EdgeResult, GraphLike, NodeLabels
from .._inputs.graph import ArrayGraph, arrays_of, names_of
from .._inputs.labelling import Labelling
from .._inputs.names import Node
from .._inputs.node_labels import read_named_node_labels
from .._inputs.wrappers import unwrap_if
from .._support.options import check_count
from .aggregates import aggregate_picture
from .canvas import Axes, read_names, require_matplotlib, short_name, thinned
from .coloring import Coloring, Palette, choose_coloring, coloring_of
from .marks import Pies, solid_shares
from .network import Network
from .node_colors import read_node_colors
from .palette import partition_colors
from .sizes import read_sizes
from .titles import titled, titled_graph

_MOST_LANDMARKS = 24


def draw(
    result: EdgeResult | GraphLike,
    pos: Mapping[Node, Any] | None = None,
    ax: Axes = None,
    *,
    communities: NodeLabels | None = None,
    legend: bool = False,
    palette: Palette = None,
    highlight: Any = None,
    node_color: Any = None,
    **style: Any,
) -> Axes:
    """Draw the edges in the colours of their communities, and each node as a pie of its shares.

    Communities that touch get unlike colours, and keep them in every picture. Background edges
    are thin and pale grey, and the nodes that have no others are small. The second side of a
    two-mode graph is drawn as squares.

    Parameters
    ----------
    result : EdgeCommunities, igraph.VertexClustering or graph
        What a method returned, or a graph that goes with ``communities``.
    pos : dict, optional
        From node to (x, y), or one point per node in the order of ``result.nodes``. The default
        layout keeps communities together.
    ax : matplotlib Axes, optional
        By default the current axes if they are empty, and otherwise a new figure.
    communities : list of sets, dict or list of labels, optional
        A partition of the graph's nodes. Edges between its communities are thin and pale grey.
    legend : bool
        List the names of the communities beside the picture.
    palette : list, dict, str or Colormap, optional
        Colours for the communities from the largest down, which are reused if they run out; a
        dict from a community's name to its colour, with grey for the rest; or a colormap.
    highlight : name or list of names, optional
        Colour only these communities.
    node_color : colour, dict or list, optional
        One colour for all nodes, or colours by node; nodes that a dict leaves out keep their pies.
        Numbers in place of colours are shown on a colour bar.
    **style
        ``labels``, ``with_labels`` and ``font_size``, as in NetworkX. By default, nodes are named
        where there is room. Above 150 nodes, only the large communities are named. ``node_size`` is
        an area, one for each node, ``"degree"`` or ``"strength"``. ``width`` is a number or
        ``"weight"``. ``alpha`` is the opacity of the edges. ``seed`` gives another default layout
        of a large graph.

    Returns
    -------
    matplotlib Axes
        The axes.

    Examples
    --------
    >>> import networkx as nx
    >>> import nx_edgecomm as ec
    >>> G = nx.karate_club_graph()
    >>> ax = ec.draw(ec.edge_louvain_communities(G, seed=0), highlight=[0, 1], width="weight")
    >>> ax = ec.draw(G, communities=ec.louvain_communities(G, seed=0))
    """
    require_matplotlib()
    subject: Any = result
    if communities is None and _is_vertex_clustering(subject):
        communities = subject.membership
        subject = subject.graph
    if communities is None:
        found = read_result(subject)
        coloring = coloring_of(found, palette, highlight)
        pies = Pies(found.shares, coloring.colors, found.is_loose, found.names.sides)
        network = _network(found.graph, found.labels, pies, coloring)
        listed = found.labels
    else:
        graph = titled_graph(convert(subject))
        listed, names = _read_partition(graph, communities)
        assign = partial(partition_colors, arrays_of(graph), listed)
        coloring = choose_coloring(names, assign, palette, highlight)
        pies = Pies(solid_shares(listed, len(names)), coloring.colors, False, names_of(graph).sides)
        network = _network(graph, _inner_labels(graph, listed), pies, coloring)
    if legend:
        network.legend = (coloring, listed)
    if node_color is not None:
        network.node_colors = read_node_colors(node_color, network.nodes)
        if network.node_colors.scale is not None:
            network.color_bar = (network.node_colors.scale, "")
    return network.draw(pos, ax, **style)


def draw_aggregate(
    result: EdgeResult,
    pos: Mapping[Node, Any] | None = None,
    ax: Axes = None,
    *,
    max_nodes: int = 60,
    legend: bool = False,
    palette: Palette = None,
    highlight: Any = None,
    **style: Any,
) -> Axes:
    """Draw the aggregated graph: the border nodes, and one large node for each interior.

    Background edges are thin and pale grey. Unlike in ``aggregate_graph``, they keep no node out
    of its interior, and the nodes that have no others are drawn as one.

    Parameters
    ----------
    result, ax, legend, palette, highlight, **style
        As in :func:`draw`.
    pos : dict, optional
        Positions of the original nodes. An interior is drawn at the centre of its members.
    max_nodes : int
        Show only this many nodes: the largest interiors, and the best-linked border nodes.

    Returns
    -------
    matplotlib Axes
        The axes.

    Examples
    --------
    >>> import networkx as nx
    >>> import nx_edgecomm as ec
    >>> ax = ec.draw_aggregate(ec.edge_louvain_communities(nx.karate_club_graph(), seed=0))
    """
    found = read_result(result)
    max_nodes = check_count("max_nodes", max_nodes)
    coloring = coloring_of(found, palette, highlight)
    network, own_pos = aggregate_picture(found, coloring, max_nodes, pos)
    if legend:
        network.legend = (coloring, found.labels)
    style["labels"] = read_names(style.get("labels"), found.names.nodes)  # of the original nodes
    style["node_size"] = read_sizes(style.get("node_size"), found.names.nodes)
    return network.draw(own_pos, ax, **style)


def read_result(given: object) -> Labelling:
    """Return the inside of an edge method's result, and refuse anything else."""
    require_matplotlib()
    result = unwrap_if(given, Labelling)
    if result is None:
        raise TypeError(
            f"this draws the result of an edge method; got {type(given).__name__}. Make one from "
            "labels with EdgeCommunities.from_labels. For a partition of the nodes, use "
            "draw(G, communities=...)"
        )
    return titled(result)


def _is_vertex_clustering(given: object) -> bool:
    """Return whether this is igraph's partition of the vertices, without importing igraph."""
    return is_igraph(getattr(given, "graph", None)) and hasattr(given, "crossing")


def _read_partition(graph: ArrayGraph, communities: Any) -> tuple[Indices, Sequence[Hashable]]:
    """Return each node's label, with the largest community first, and the name of each label."""
    given, names = read_named_node_labels(graph, communities)
    labels = largest_first(given)
    _, first_members = np.unique(labels, return_index=True)
    return labels, [names[label] for label in given[first_members].tolist()]


def _inner_labels(graph: ArrayGraph, node_labels: Indices) -> Indices:
    """Label each edge as both its ends are, or as background if they differ."""
    edges = arrays_of(graph)
    labels = node_labels[edges.sources]
    labels[labels != node_labels[edges.targets]] = BACKGROUND
    return labels


def _network(graph: ArrayGraph, labels: Indices, pies: Pies, coloring: Coloring) -> Network:
    """Return the picture of a graph whose edges have these labels."""
    edges = arrays_of(graph)
    network = Network(edges, graph.nodes, pies, coloring.of(labels), names_of(graph).titles)
    network.node_scale = thinned(np.asarray(pies.is_loose))
    network.edge_scale = thinned(labels == BACKGROUND)
    network.edge_labels = labels
    network.landmarks = _landmarks(graph, pies.shares, coloring)
    return network


def _landmarks(graph: ArrayGraph, shares: sp.csr_array, coloring: Coloring) -> dict[int, str]:
    """Return the name of each large community by its hub: a node well linked, and mostly in it.

    A community that has only a number goes by its hub's name, if that is text.
    """
    lit = np.flatnonzero(coloring.is_lit)[:_MOST_LANDMARKS]
    if not lit.size:
        return {}
    degrees = arrays_of(graph).degrees()
    merit = sp.csc_array(shares[:, lit].power(2).multiply(degrees[:, None] + 1))
    hubs = np.ravel(merit.argmax(axis=0))
    landmarks: dict[int, str] = {}
    for label, hub in zip(lit.tolist(), hubs.tolist(), strict=True):
        name = coloring.names[label]
        title = names_of(graph).titles[hub]
        goes_by_hub = isinstance(name, int) and isinstance(title, str)
        landmarks.setdefault(hub, short_name(title if goes_by_hub else name))
    return landmarks
