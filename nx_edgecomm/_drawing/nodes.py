"""Pictures of single nodes: their edges by community, and their shares."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray

from .._core.base.arrays import Edges, Flags, Floats, Indices, index_range
from .._core.base.labels import BACKGROUND, communities_largest_first, count_labels, ranks_within
from .._inputs.forms import EdgeResult
from .._inputs.labelling import Labelling
from .._inputs.names import Node
from .._inputs.values import as_members
from .._support.options import check_count
from .canvas import PLAIN_TEXT, Axes, axes_for, read_names, short_name, thinned
from .coloring import Coloring, Palette, coloring_of, rgba
from .communities import read_result
from .marks import Pies, draw_lines, draw_pies
from .palette import COLORS, GREY, PALE


def draw_neighborhood(
    result: EdgeResult,
    node: Node,
    ax: Axes = None,
    *,
    labels: Mapping[Node, Any] | None = None,
    max_neighbors: int = 48,
    recolor: bool = False,
    palette: Palette = None,
) -> Axes:
    """Draw one node's edges as spokes, grouped by community. Loops are left out.

    A legend names their communities. Background edges come last, thin and pale grey.

    Parameters
    ----------
    result, ax, palette
        As in :func:`draw`.
    node : node
        The centre.
    labels : dict, optional
        Names to show in place of the nodes.
    max_neighbors : int
        Show only this many spokes: from each community, those to the best-linked neighbours.
    recolor : bool
        Give the default colours, in order, to this node's communities, and grey to all others.

    Returns
    -------
    matplotlib Axes
        The axes.

    Examples
    --------
    >>> import networkx as nx
    >>> import nx_edgecomm as ec
    >>> found = ec.edge_louvain_communities(nx.les_miserables_graph(), seed=0)
    >>> ax = ec.draw_neighborhood(found, "Valjean")
    """
    found = read_result(result)
    max_neighbors = check_count("max_neighbors", max_neighbors)
    centre = found.names.required_positions([node])[0]
    spokes = _choose_spokes(found, centre, max_neighbors)
    if recolor and palette is not None:
        raise ValueError("recolor and palette both choose the colours; give only one of them")
    coloring = coloring_of(found, palette)
    if recolor:
        coloring.colors[:] = rgba([GREY])
        communities = found.labels[spokes.edges]
        labelled = communities != BACKGROUND
        coloring.colors[communities[labelled]] = rgba(COLORS)[spokes.groups[labelled] % len(COLORS)]

    ax = axes_for(ax, 7 + coloring.legend_inches(), 7)
    coloring.add_legend(ax, found.labels[spokes.edges])
    ax.set_axis_off()
    ax.figure.figure.draw_without_rendering()  # settles the room that the legend leaves
    nodes = found.names.nodes
    labels = read_names(labels, nodes)
    rim = _rim_positions(spokes.groups)
    _draw_star(ax, found, spokes, rim, coloring)
    names = [_name(found, neighbor, labels) for neighbor in spokes.neighbors.tolist()]
    _name_rim(ax, rim, names)
    _fit_round_names(ax)

    title = _name(found, centre, labels)
    if spokes.edges.size < spokes.n_candidates:
        title += f": {spokes.edges.size} of {spokes.n_candidates:,} edges"
    ax.set_title(title, **PLAIN_TEXT)
    return ax


def draw_memberships(
    result: EdgeResult,
    nodes: Iterable[Node] | None = None,
    ax: Axes = None,
    *,
    labels: Mapping[Node, Any] | None = None,
    max_nodes: int = 25,
    palette: Palette = None,
) -> Axes:
    """Draw one bar for each node, split into its shares of the communities.

    A node that has only background edges gets a thin grey line.

    Parameters
    ----------
    result, ax, palette
        As in :func:`draw`.
    nodes : iterable, optional
        By default the ``max_nodes`` best-linked border nodes, or any nodes if there are none.
    labels : dict, optional
        Names to show in place of the nodes.

    Returns
    -------
    matplotlib Axes
        The axes.

    Examples
    --------
    >>> import networkx as nx
    >>> import nx_edgecomm as ec
    >>> ax = ec.draw_memberships(ec.edge_louvain_communities(nx.karate_club_graph(), seed=0))
    """
    found = read_result(result)
    max_nodes = check_count("max_nodes", max_nodes)
    all_nodes = found.names.nodes
    labels = read_names(labels, all_nodes)
    if nodes is None:
        shown = _best_linked_borders(found, max_nodes)
    elif isinstance(nodes, Iterable) and not isinstance(nodes, str):
        shown = found.names.required_positions(as_members(nodes))
    else:
        raise TypeError(f"nodes must be a list of nodes, such as [{nodes!r}]")

    coloring = coloring_of(found, palette)
    names = [_name(found, position, labels) for position in shown.tolist()]
    height = 1.5 + 0.22 * max(shown.size, 6)
    ax = axes_for(ax, 8.5, height)
    _draw_bars(ax, found.shares[shown], coloring, names, found.is_loose[shown])
    return ax


def _name(found: Labelling, position: int, labels: Mapping[Node, Any] | None) -> str:
    title = found.names.titles[position]
    return short_name(title if labels is None else labels.get(found.names.nodes[position], title))


class _Spokes(NamedTuple):
    """The edges to draw at one node, community by community."""

    centre: int
    edges: NDArray[Any]  # by spoke: its position in the graph
    neighbors: Indices  # by spoke: the node at its far end
    groups: Indices  # by spoke: its community, numbered from the one with most edges here
    n_candidates: int  # how many edges there were to choose from


def _choose_spokes(found: Labelling, centre: int, max_spokes: int) -> _Spokes:
    """Take edges from each community in proportion: those to the best-linked neighbours."""
    edges = found.arrays
    leaves = edges.sources == centre
    enters = edges.targets == centre
    touching = np.flatnonzero(leaves != enters)  # a loop does both
    neighbors = np.where(leaves[touching], edges.targets[touching], edges.sources[touching])

    degree = edges.degrees()[neighbors]
    by_degree = np.argsort(-degree, kind="stable")
    touching = touching[by_degree]
    neighbors = neighbors[by_degree]
    groups = communities_largest_first(found.labels[touching])
    groups[groups == BACKGROUND] = count_labels(groups)  # after every community
    chosen = _first_of_each_group(groups, max_spokes)
    return _Spokes(centre, touching[chosen], neighbors[chosen], groups[chosen], touching.size)


def _first_of_each_group(groups: Indices, count: int) -> NDArray[Any]:
    """Choose `count` items, about the same fraction of each group. Return them group by group."""
    group_size = np.bincount(groups)[groups]
    fraction_ahead = ranks_within(groups) / group_size
    by_fraction = np.lexsort((groups, fraction_ahead))
    chosen = np.sort(by_fraction[:count])
    by_group = np.argsort(groups[chosen], kind="stable")
    return chosen[by_group]


def _rim_positions(groups: Indices) -> Floats:
    """Place the spokes on the unit circle, clockwise from the top, with a gap between groups."""
    slot = np.arange(groups.size) + groups
    n_slots = slot.max(initial=0) + 2  # the slot at the top stays empty too
    angles = np.pi / 2 - 2 * np.pi * (slot + 1) / n_slots
    return np.column_stack((np.cos(angles), np.sin(angles)))


def _draw_star(
    ax: Axes, found: Labelling, spokes: _Spokes, rim: Floats, coloring: Coloring
) -> None:
    """Draw the spokes and their ends. In this picture, spoke i ends at node i; the hub is last."""
    edges = found.arrays
    n_spokes = spokes.edges.size
    hub = np.int32(n_spokes)
    tips = index_range(n_spokes)
    is_outward = edges.sources[spokes.edges] == spokes.centre
    sources = np.where(is_outward, hub, tips)
    targets = np.where(is_outward, tips, hub)
    star = Edges(n_spokes + 1, sources, targets, weights=None, directed=edges.directed)

    xy = np.vstack((rim, (0, 0)))
    is_loose = found.is_loose
    areas = np.append(130 * thinned(is_loose[spokes.neighbors]), 1100)
    labels = found.labels[spokes.edges]
    widths = 1.8 * thinned(labels == BACKGROUND)
    draw_lines(ax, xy, star, coloring.of(labels), widths, areas)

    nodes = np.append(spokes.neighbors, spokes.centre)
    sides = None if found.names.sides is None else found.names.sides[nodes]
    draw_pies(ax, xy, Pies(found.shares[nodes], coloring.colors, is_loose[nodes], sides), areas)


def _name_rim(ax: Axes, rim: Floats, names: list[str]) -> None:
    """Write each name outside the rim: upright if it is short, and otherwise along its spoke."""
    for (x, y), name in zip(rim.tolist(), names, strict=True):
        if len(name) <= 2:
            radius = 1.12
            angle = 0
            align = "center"
        else:
            radius = 1.08
            angle = np.degrees(np.arctan2(y, x))
            align = "left"
            if x < 0:  # or it would be upside down
                angle += 180
                align = "right"
        ax.text(
            radius * x,
            radius * y,
            name,
            rotation=angle,
            rotation_mode="anchor",
            ha=align,
            va="center",
            size=8,
            **PLAIN_TEXT,
        )


def _fit_round_names(ax: Axes) -> None:
    """Leave the longest name its room, however large the axes are."""
    lengths = [max(text.get_window_extent().size) for text in ax.texts]
    longest = max(lengths, default=0)
    room_for_star = 1 - 2 * longest / min(ax.bbox.size)  # as a fraction of the axes
    reach = 1.17 / max(room_for_star, 0.3)
    ax.set(xlim=(-reach, reach), ylim=(-reach, reach), aspect="equal")


def _best_linked_borders(found: Labelling, max_nodes: int) -> NDArray[Any]:
    """Return the border nodes of highest degree, or any nodes if there is no border."""
    edges = found.arrays
    candidates = np.flatnonzero(found.on_border)
    if candidates.size == 0:
        candidates = np.arange(edges.n_nodes)
    degree = edges.degrees()[candidates]
    members_first = np.lexsort((-degree, found.is_loose[candidates]))
    return candidates[members_first[:max_nodes]]


def _draw_bars(
    ax: Axes, shares: sp.csr_array, coloring: Coloring, names: list[str], is_loose: Flags
) -> None:
    """Draw each row of shares as one bar, with a piece for each community, the first at the top."""
    y = np.arange(len(names))
    pieces = sp.coo_array(shares.sorted_indices())
    pieces.eliminate_zeros()
    bars_before = np.unique(pieces.row, return_inverse=True)[1]  # each adds up to 1
    starts = np.cumsum(pieces.data) - pieces.data - bars_before
    listed = pieces.col
    if pieces.nnz:
        colors = coloring.of(pieces.col)
        ax.barh(
            pieces.row, pieces.data, left=starts, color=colors, edgecolor="white", linewidth=0.5
        )
    if is_loose.any():
        ax.hlines(y[is_loose], 0, 1, color=PALE, linewidth=1)
        listed = np.append(listed, BACKGROUND)
    ax.set_yticks(y, names, **PLAIN_TEXT)
    bottom = max(len(names), 1) - 0.4
    ax.set(xlim=(0, 1), ylim=(bottom, -0.6), xlabel="share of the node's weight")
    ax.spines[["top", "right"]].set_visible(False)
    coloring.add_legend(ax, listed)
