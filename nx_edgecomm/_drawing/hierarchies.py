"""The picture of one level of a hierarchy, or of the inside of one community."""

from collections.abc import Mapping, Sequence, Sized
from typing import Any

import numpy as np

from .._core.base.arrays import Edges, Indices, index_range
from .._core.base.labels import BACKGROUND, count_members, label_parts, ranks_by_value
from .._core.base.merging import super_graph
from .._core.hierarchy.links import community_links
from .._inputs.graph import names_of
from .._inputs.labelling import Labelling
from .._inputs.names import Node
from .._inputs.per_node import read_per_node
from .._inputs.wrappers import Wrapper, unwrap_if
from .._results.tables import top_nodes
from .._results.tree import Tree
from .canvas import Axes, require_matplotlib, short_name
from .coloring import rgba
from .dendrograms import draw_dendrogram as draw_dendrogram  # old pickles look for it here
from .explorer.views import link_ranks
from .marks import Pies, solid_shares
from .network import Network
from .palette import GREY, level_colors
from .sizes import scale_by
from .titles import community_title, titled

_LINKS_OF_A_COMMUNITY = 3  # where nearly all touch, all links would hide them


def draw_hierarchy(
    hierarchy: Wrapper[Tree],
    level: int,
    community: int | None = None,
    *,
    pos: Mapping[Node, Any] | None = None,
    ax: Axes = None,
    **style: Any,
) -> Axes:
    """Draw the super graph of one level, or drill down into one of its communities.

    A node's size shows its members. Its colour is that of the community that holds it one level
    up, which in a drill-down is the one community shown. A community of edges is named by its
    label and its heaviest node; one of nodes by its label and its hub, if the hub's name is text.
    Where there are many links, each community keeps its three strongest.

    Parameters
    ----------
    hierarchy : Hierarchy or EdgeHierarchy
        From :func:`community_hierarchy` or :func:`hierarchical_label_propagation`.
    level : int
        Counted from 0, the finest.
    community : int, optional
        Draw the children of this community of the level; at level 0, its nodes and edges.
    pos, ax, **style
        As in :func:`draw`, for the nodes that are drawn.

    Returns
    -------
    matplotlib Axes
        The axes.

    Examples
    --------
    >>> import networkx as nx
    >>> import nx_edgecomm as ec
    >>> hierarchy = ec.hierarchical_label_propagation(nx.les_miserables_graph(), seed=0)
    >>> ax = ec.draw_hierarchy(hierarchy, 0, community=1)
    """
    require_matplotlib()
    tree = unwrap_if(hierarchy, Tree)
    if tree is None:
        raise TypeError(
            "this draws what ec.community_hierarchy or ec.hierarchical_label_propagation returns; "
            f"got {type(hierarchy).__name__}"
        )
    tree = titled(tree)
    level = tree.check_level(level)
    if community is None:
        network = _communities(tree, level, index_range(tree.counts[level]))
        network.title = f"level {level}"
        return network.draw(pos, ax, **style)

    if level > 0:
        network = _communities(tree, level - 1, tree.children(level, community))
    else:
        network = _inside(tree, tree.check_community(0, community))
        nodes = tree.graph.nodes
        pos = _by_node_if_for_all(pos, nodes, "pos", "point")
        style["labels"] = _by_node_if_for_all(style.get("labels"), nodes, "labels", "text")
        style["node_size"] = _by_node_if_for_all(
            style.get("node_size"), nodes, "node_size", "number"
        )
    network.title = f"level {level}, inside community {community}"
    return network.draw(pos, ax, **style)


def _communities(tree: Tree, level: int, shown: Indices) -> Network:
    """Return the picture of some communities of a level."""
    labels = tree.levels[level]
    is_top = level == len(tree.levels) - 1  # which colours itself
    holders = shown if is_top else tree.parents[level][shown]
    colors = level_colors(tree, level if is_top else level + 1)
    if tree.of_edges:
        links = _among(community_links(tree.items, labels)[0].as_edges(), shown)
    else:
        links = _among(super_graph(tree.items.edges, labels), shown)
    if links.size > _LINKS_OF_A_COMMUNITY * shown.size:
        links = links.select(link_ranks(links) < _LINKS_OF_A_COMMUNITY)

    network = _network(links, shown.tolist(), holders, colors)
    network.node_scale = scale_by(count_members(labels, tree.counts[level])[shown], 0.2, 3)
    if tree.of_edges:
        heaviest = top_nodes(Labelling(tree.graph, labels), names_of(tree.graph).titles)
        network.titles = [f"{label} · {short_name(heaviest[label][0])}" for label in shown]
        network.is_overview = True
    else:
        hubs = names_of(tree.graph).titles[_hubs(tree.items.edges, labels)[shown]]
        network.titles = list(map(community_title, shown.tolist(), hubs))
    return network


def _hubs(edges: Edges, node_labels: Indices) -> Indices:
    """Return the node of highest degree in each community."""
    hubs = index_range(edges.n_nodes)[ranks_by_value(node_labels, edges.degrees()) == 0]
    return label_parts(node_labels[hubs], hubs)


def _inside(tree: Tree, label: int) -> Network:
    """Return the picture of the nodes and edges of a community of level 0."""
    only = np.where(tree.levels[0] == label, np.int32(0), np.int32(BACKGROUND))
    subgraph = tree.items.subgraphs(only)
    names = names_of(tree.graph)
    nodes = names.node_objects[subgraph.nodes].tolist()
    color = level_colors(tree, 0)[label]
    network = _network(subgraph.items.edges, nodes, subgraph.node_labels, [color])
    network.titles = names.titles[subgraph.nodes]
    if names.sides is not None:
        network.pies = network.pies._replace(is_square=names.sides[subgraph.nodes])
    return network


def _network(edges: Edges, nodes: list[Any], holders: Indices, colors: list[str]) -> Network:
    """Return grey edges between nodes that have the colours of their holders."""
    pies = Pies(solid_shares(holders, len(colors)), rgba(colors))
    network = Network(edges, nodes, pies, np.tile(rgba([GREY]), (edges.size, 1)))
    if edges.weights is not None:
        network.edge_scale = scale_by(edges.weights, least=0.5, most=2)
    return network


def _among(edges: Edges, shown: Indices) -> Edges:
    """Return the graph of the shown nodes, which count from 0 in that order."""
    place = np.full(edges.n_nodes, -1, np.int32)
    place[shown] = index_range(shown.size)
    sources, targets = place[edges.sources], place[edges.targets]
    renamed = edges._replace(n_nodes=shown.size, sources=sources, targets=targets)
    return renamed.select((sources >= 0) & (targets >= 0))


def _by_node_if_for_all(values: Any, nodes: Sequence[Node], name: str, what: str) -> Any:
    """Read a list for the whole graph in the graph's order, though only a part is drawn."""
    is_for_all = (
        isinstance(values, Sized) and not isinstance(values, str) and len(values) == len(nodes)
    )
    return read_per_node(values, nodes, name, what) if is_for_all else values
