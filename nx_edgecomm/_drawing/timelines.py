"""The picture of a timeline: a column of bars for each snapshot, and ribbons between them."""

from collections.abc import Hashable
from functools import partial
from itertools import pairwise
from typing import Any, NamedTuple

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from .._core.base.arrays import Floats, sum_by
from .._dynamic.matching import Links
from .._dynamic.timeline import History, Timeline
from .._inputs.wrappers import unwrap
from .._support.options import check_count
from .canvas import POINTS_PER_INCH, Axes, axes_for, check_type
from .coloring import Palette, choose_coloring
from .palette import COLORS, lasting_colors

_HALF_WIDTH = 0.07  # of a bar, in steps
_GAPS = 0.25  # all those of the fullest column, beside the bars of the highest
_RIBBON_OPACITY = 0.5
_FONT_SIZE = 9
_INK = "#222222"


class _Column(NamedTuple):
    """The bars of one snapshot's largest communities, by label. The y axis points down."""

    names: NDArray[Any]
    tops: Floats
    heights: Floats

    @property
    def middles(self) -> Floats:
        return self.tops + self.heights / 2


def draw_timeline(
    timeline: Timeline,
    ax: Axes = None,
    *,
    max_communities: int = 20,
    palette: Palette = None,
    highlight: Any = None,
) -> Axes:
    """Draw how communities last, merge and split from snapshot to snapshot.

    A bar is a community, as high as it has edges, and is named where it first shows. Ribbons lead
    to where it goes on. A dot marks a birth, and a cross a death. A dotted line spans the
    snapshots from which a community is missing. Snapshot t is at x = t.

    Parameters
    ----------
    timeline : Timeline
        From :func:`track_communities`.
    ax, palette, highlight
        As in :func:`draw`. A name has the same colour here and in the pictures of each snapshot.
    max_communities : int
        Show only this many communities of each snapshot, the largest.

    Returns
    -------
    matplotlib Axes
        The axes.

    Examples
    --------
    >>> import networkx as nx
    >>> import nx_edgecomm as ec
    >>> graphs = [nx.barbell_graph(5, 0), nx.complete_graph(10)]
    >>> ax = ec.draw_timeline(ec.track_communities(map(ec.link_communities, graphs)))
    >>> ticks = ax.set_xticks([0, 1], ["May", "June"])
    """
    check_type(timeline, Timeline, "track_communities")
    from matplotlib.collections import PolyCollection
    from matplotlib.ticker import MaxNLocator

    limit = check_count("max_communities", max_communities)
    history = unwrap(timeline)
    names = range(len(set().union(*(found.names for found in timeline))))
    assign = partial(lasting_colors, names)
    colors = choose_coloring(names, assign, palette, highlight, len(COLORS)).colors  # by name
    shown_links = [_among_largest(links, limit) for links in history.links]
    columns = _columns(history, shown_links, limit)

    ax = axes_for(ax, float(np.clip(2 + 0.7 * len(columns), 5, 14)), 5)
    for step, links in enumerate(shown_links):
        outlines = _ribbons(columns[step], columns[step + 1], links, step)
        tints = colors[_carriers(columns[step], columns[step + 1], links)]
        tints[:, 3] *= _RIBBON_OPACITY
        ax.add_collection(PolyCollection(list(outlines), facecolors=tints, linewidths=0))
    for step, column in enumerate(columns):
        ax.bar(step, column.heights, 2 * _HALF_WIDTH, column.tops, color=colors[column.names])

    depth = max(np.max(column.tops + column.heights, initial=1) for column in columns)
    ax.set(xlim=(-0.5, len(columns) - 0.5), ylim=(1.02 * depth, -0.02 * depth), yticks=[])
    ax.set(xlabel="snapshot", ylabel="edges")
    ax.xaxis.set_major_locator(MaxNLocator(20, integer=True, min_n_ticks=1))
    ax.spines[["left", "right", "top"]].set_visible(False)
    if max(map(len, timeline)) > limit:
        ax.set_title(f"the {limit:,} largest communities of each snapshot")
    _mark_births_and_deaths(ax, columns, history)
    _span_absences(ax, columns, history, colors)
    _name_bars(ax, columns, history.links, depth)
    return ax


def _among_largest(links: Links, limit: int) -> Links:
    is_shown = (links.old < limit) & (links.new < limit)
    return Links(links.old[is_shown], links.new[is_shown], links.overlap[is_shown])


def _columns(history: History, shown_links: list[Links], limit: int) -> list[_Column]:
    """Stack the bars of each snapshot, all in one order of the names."""
    names = [np.array(found.names[:limit], np.int64) for found in history.snapshots]
    heights = [unwrap(found).sizes[:limit].astype(float) for found in history.snapshots]
    gap = _GAPS * max(map(np.sum, heights)) / max(*map(len, names), 4)
    rank_of = _ranks(names, shown_links)
    columns = []
    for its_names, its_heights in zip(names, heights, strict=True):
        order = np.argsort([rank_of[name] for name in its_names.tolist()])
        tops = np.empty(order.size)
        tops[order] = np.cumsum(its_heights[order] + gap) - its_heights[order] - gap
        columns.append(_Column(its_names, tops, its_heights))
    return columns


def _ranks(names: list[NDArray[Any]], shown_links: list[Links]) -> dict[Hashable, int]:
    """Put the names in an order that keeps relatives together, so that few ribbons cross."""
    family = nx.Graph()
    family.add_nodes_from(np.concatenate(names).tolist())
    for (old, new), links in zip(pairwise(names), shown_links, strict=True):
        family.add_edges_from(zip(old[links.old].tolist(), new[links.new].tolist(), strict=True))
    return {name: rank for rank, name in enumerate(nx.dfs_preorder_nodes(family))}


def _carriers(left: _Column, right: _Column, links: Links) -> NDArray[Any]:
    """Return the name that colours each ribbon: where it starts, but in a split where it ends."""
    splits = np.bincount(links.old)[links.old] > 1
    return np.where(splits, right.names[links.new], left.names[links.old])


def _ribbons(left: _Column, right: _Column, links: Links, step: int) -> Floats:
    """Return the outline of each link, as links x points x 2."""
    start = _slots(left, links.old, links.overlap, right.tops[links.new])
    end = _slots(right, links.new, links.overlap, left.tops[links.old])
    along = np.linspace(0, 1, 24)
    eased = along**2 * (3 - 2 * along)
    upper, lower = start[..., None] + (end - start)[..., None] * eased
    x = step + _HALF_WIDTH + (1 - 2 * _HALF_WIDTH) * along
    around = np.broadcast_arrays(np.append(x, x[::-1]), np.hstack((upper, lower[:, ::-1])))
    return np.stack(around, axis=-1)


def _slots(column: _Column, labels: NDArray[Any], overlap: Floats, far_tops: Floats) -> Floats:
    """Share each bar out among its ribbons. Return their upper ends, and their lower ends."""
    overlap = overlap + 1e-9  # edges that weigh nothing link communities too
    parts = overlap / sum_by(labels, overlap, column.names.size)[labels]
    order = np.lexsort((far_tops, labels))
    earlier_bars = np.unique(labels[order], return_inverse=True)[1]  # the parts of each sum to 1
    ends = np.empty(labels.size)
    ends[order] = np.cumsum(parts[order]) - earlier_bars
    return column.tops[labels] + column.heights[labels] * np.array([ends - parts, ends])


def _mark_births_and_deaths(ax: Axes, columns: list[_Column], history: History) -> None:
    """Mark them, since a ribbon also ends where its community is too small to be shown."""
    lifetimes = history.lifetimes()
    births = []
    deaths = []
    for step, links in enumerate(history.links):
        for name, y in _unlinked(columns[step], links.old):
            if lifetimes[name][-1] == step:
                deaths.append((step + 3 * _HALF_WIDTH, y))
        for name, y in _unlinked(columns[step + 1], links.new):
            if lifetimes[name][0] == step + 1:
                births.append((step + 1 - 3 * _HALF_WIDTH, y))
    marks = [
        ax.scatter(*np.transpose(points), s=22, c=_INK, marker=marker, linewidths=1.2, label=label)
        for points, marker, label in ((births, "o", "birth"), (deaths, "x", "death"))
        if points
    ]
    if marks:
        ax.legend(handles=marks, frameon=False, loc="upper left", bbox_to_anchor=(1, 1))


def _unlinked(column: _Column, linked: NDArray[Any]) -> list[tuple[int, float]]:
    """Return the name and the middle of each bar whose label is not among these."""
    labels = np.setdiff1d(np.arange(column.names.size), linked)
    return list(zip(column.names[labels].tolist(), column.middles[labels].tolist(), strict=True))


def _span_absences(ax: Axes, columns: list[_Column], history: History, colors: Floats) -> None:
    """Join the bars of a community before and after the snapshots from which it is missing."""
    middles = [dict(zip(each.names.tolist(), each.middles, strict=True)) for each in columns]
    for name, steps in history.lifetimes().items():
        for left, back in pairwise(steps):
            if back > left + 1 and name in middles[left] and name in middles[back]:
                y = [middles[left][name], middles[back][name]]
                ax.plot([left, back], y, ":", color=colors[name], zorder=0.5, gid="absence")


def _name_bars(ax: Axes, columns: list[_Column], all_links: list[Links], depth: float) -> None:
    """Write each name beside the first of its bars that is high enough for it."""
    points_high = ax.bbox.height / ax.figure.dpi * POINTS_PER_INCH
    least_height = 0.7 * _FONT_SIZE * depth / points_high
    named = set()
    for step, column in enumerate(columns):
        for label, (name, top, height) in enumerate(zip(*column, strict=True)):
            if name not in named and height >= least_height:
                named.add(name)
                has_cross = step < len(all_links) and label not in all_links[step].old
                place = (step + (5 if has_cross else 1.5) * _HALF_WIDTH, top + height / 2)
                ax.text(*place, str(name), va="center", fontsize=_FONT_SIZE, color=_INK)
