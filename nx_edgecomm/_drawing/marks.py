"""The marks of a graph: lines with arrows, and pies.

Node areas are in points squared, as in matplotlib's scatter.
"""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
import scipy.sparse as sp

from .._core.base.arrays import Edges, Flags, Floats, Indices
from .._core.base.labels import factorize, pair_keys, ranks_within
from .canvas import POINTS_PER_INCH, Axes
from .coloring import rgba
from .palette import GREY, PALE
from .sizes import MANY_NODES

_BEND = 0.16
# How far along its edge each point of a curve is, shaped to broadcast over edges and (x, y).
_ALONG = np.linspace(0, 1, 17)[:, None, None]
_ARROW_AT = 11  # the point of a curve that carries the arrow
_PLAIN_ABOVE = 5000  # among more lines than this, arrows and bends would hide all else
_LINES_PER_PATH = 32
_EXACT_SLICES = 3000  # more pies are so small that their angles can be rounded
_ROUGH_ANGLE = 15
_SLIVER = 400  # degrees x diameter in points: a white outline would wash out a smaller slice


class Pies(NamedTuple):
    """How each node is coloured. One without shares is grey, or pale if it is loose."""

    shares: sp.csr_array  # nodes x communities
    colors: Floats  # communities x RGBA
    is_loose: Flags | bool = False  # by node
    is_square: Flags | None = None  # by node: whether it is on the second side of a two-mode graph


def solid_shares(labels: Indices, n_communities: int) -> sp.csr_array:
    """Return the shares of nodes that each lie wholly in one community, or in none."""
    nodes = np.flatnonzero(labels >= 0)
    entries = (np.ones(nodes.size), (nodes, labels[nodes]))
    return sp.csr_array(entries, shape=(labels.size, n_communities))


def fit_axes(ax: Axes, xy: Floats, areas: Floats, *, equal: bool, loops: bool) -> None:
    """Fit the axes round the nodes, with room for the largest."""
    ax.update_datalim(xy)
    radius_in_points = np.sqrt(areas.max(initial=0)) / 2
    radius_in_pixels = radius_in_points * ax.figure.dpi / POINTS_PER_INCH
    if loops:
        radius_in_pixels *= 3
    room_for_names = 0.06 if len(xy) <= MANY_NODES else 0.02
    ax.margins(room_for_names + 2 * radius_in_pixels / min(ax.bbox.size))
    ax.autoscale_view()
    if equal:
        ax.set_aspect("equal", adjustable="datalim")
        ax.apply_aspect()
    ax.set_axis_off()


def draw_lines(
    ax: Axes, xy: Floats, edges: Edges, colors: Floats, widths: Floats, areas: Floats
) -> None:
    """Draw the edges in order."""
    from matplotlib.collections import LineCollection

    has_one_width = np.unique(widths).size == 1
    if edges.size > _PLAIN_ABOVE:
        lines, colors, widths = _plain_lines(ax, xy, edges, colors, widths, areas)
    else:
        lines = _detailed_lines(ax, xy, edges, colors, widths, areas)
    if has_one_width:  # matplotlib is much faster then
        widths = widths[:1]
    collection = LineCollection(lines, colors=colors, linewidths=widths, zorder=1, gid="edges")
    ax.add_collection(collection, autolim=False)


def _plain_lines(
    ax: Axes, xy: Floats, edges: Edges, colors: Floats, widths: Floats, areas: Floats
) -> tuple[list[Floats], Floats, Floats]:
    """Return a few long paths of straight lines, then the loops, and the style of each."""
    is_loop = edges.sources == edges.targets
    links = edges.select(~is_loop)
    lines = np.stack((xy[links.sources], xy[links.targets]), axis=1)
    paths, firsts = _join_lines(lines, colors[~is_loop], widths[~is_loop])
    loops = edges.select(is_loop)
    if loops.size:
        paths.extend(_curves(xy, loops, factorize(loops.sources), _loop_radii(ax, areas)))
    styled_as = np.append(np.flatnonzero(~is_loop)[firsts], np.flatnonzero(is_loop))
    return paths, colors[styled_as], widths[styled_as]


def _detailed_lines(
    ax: Axes, xy: Floats, edges: Edges, colors: Floats, widths: Floats, areas: Floats
) -> Any:
    """Return a line for each edge, and draw the arrows. Edges with the same ends bend apart."""
    # A bundle is all the edges between two nodes.
    bundle = factorize(pair_keys(edges.sources, edges.targets, ordered=False))
    bundle_size = np.bincount(bundle)[bundle]
    is_bent = (bundle_size > 1) | (edges.sources == edges.targets)
    traced = np.flatnonzero(is_bent | edges.directed)  # an arrow needs a curve to sit on

    lines: Any = np.stack((xy[edges.sources], xy[edges.targets]), axis=1)
    if traced.size:
        loop_radii = _loop_radii(ax, areas)
        curves = _curves(xy, edges.select(traced), bundle[traced], loop_radii)
        bent_curves = curves[is_bent[traced]]
        lines = list(lines)
        for edge, curve in zip(np.flatnonzero(is_bent).tolist(), bent_curves, strict=True):
            lines[edge] = curve
    if edges.directed and edges.size:
        _draw_arrows(ax, curves, colors, line_width=float(widths.mean()))
    return lines


def draw_pies(ax: Axes, xy: Floats, pies: Pies, areas: Floats) -> None:
    """Draw each node as a pie of its shares, the largest nodes on top."""
    from matplotlib.collections import PathCollection
    from matplotlib.transforms import IdentityTransform

    is_blank = pies.shares.sum(axis=1) == 0
    blanks = np.column_stack((is_blank & ~np.asarray(pies.is_loose), is_blank & pies.is_loose))
    colors = np.vstack((pies.colors, rgba([GREY, PALE])))
    by_area = np.argsort(areas, kind="stable")
    shares = sp.csr_array(sp.hstack((pies.shares, sp.csr_array(blanks))))[by_area]
    shares.sort_indices()

    # One slice for each share, anticlockwise from the top. Each row adds up to one turn.
    rows = np.repeat(np.arange(by_area.size), np.diff(shares.indptr))
    ends = 360 * (np.cumsum(shares.data) - rows)
    angles = np.column_stack((ends - 360 * shares.data, ends))
    step = _ROUGH_ANGLE if shares.nnz > _EXACT_SLICES else 0.01
    angles = 90 + step * np.round(angles / step)
    is_seen = angles[:, 1] > angles[:, 0]
    nodes = by_area[rows[is_seen]]
    outlines = np.clip(areas[nodes] / 150, 0.15, 0.7)
    is_sliver = np.diff(angles[is_seen]).ravel() * np.sqrt(areas[nodes]) < _SLIVER
    outlines[is_sliver] = 0
    is_square = np.zeros(by_area.size, np.bool_) if pies.is_square is None else pies.is_square
    shapes = zip(angles[is_seen].tolist(), is_square[nodes].tolist(), strict=True)
    slices = PathCollection(
        [_slice(start, end, square) for (start, end), square in shapes],
        sizes=areas[nodes] / 4,  # these paths have radius 1, and those of scatter 1/2
        offsets=xy[nodes],
        offset_transform=ax.transData,
        zorder=2,
        gid="nodes",
        facecolors=colors[shares.indices[is_seen]],
        edgecolors="white",
        linewidths=outlines,
    )
    slices.set_transform(IdentityTransform())  # so a pie keeps its size when the user zooms
    ax.add_collection(slices, autolim=False)


@lru_cache(maxsize=512)
def _slice(start: float, end: float, is_square: bool) -> Any:
    """Return the slice between two angles, in degrees, of the unit circle or an equal square."""
    from matplotlib.path import Path

    is_whole = end - start > 359.98  # a full wedge would show a seam
    if not is_square:
        return Path.unit_circle() if is_whole else Path.wedge(start, end)
    corners = [angle for angle in (135, 225, 315, 405) if start < angle < end]
    angles = np.radians([start, *corners, end])
    rim = np.column_stack((np.cos(angles), np.sin(angles)))
    rim *= np.sqrt(np.pi) / 2 / np.abs(rim).max(axis=1, keepdims=True)
    return Path(rim if is_whole else np.vstack(((0, 0), rim, (0, 0))), closed=True)


def _draw_arrows(ax: Axes, curves: Floats, colors: Floats, line_width: float) -> None:
    """Put an arrowhead, without a shaft, on each curve."""
    x, y = curves[:, _ARROW_AT].T
    dx, dy = (curves[:, _ARROW_AT + 1] - curves[:, _ARROW_AT - 1]).T
    length = np.hypot(dx, dy) + 1e-300  # never 0, even if both ends are on one spot
    inches = (4 + 2.2 * line_width) / POINTS_PER_INCH
    ax.quiver(
        x,
        y,
        dx / length,
        dy / length,
        color=colors,
        angles="xy",
        pivot="middle",
        zorder=1.5,
        gid="arrows",
        units="inches",
        scale_units="inches",
        scale=1 / inches,
        width=inches / 5,
        headwidth=4,
        headlength=5,  # in widths, so the head is the whole arrow
        headaxislength=4.2,
    )


def _join_lines(lines: Floats, colors: Floats, widths: Floats) -> tuple[list[Floats], Flags]:
    """Make runs of straight lines of one style into one path each, with NaN for the gaps.

    Return the paths, and whether each line starts one.
    """
    if not len(lines):
        return [], np.zeros(0, bool)
    gaps = np.full((len(lines), 1, 2), np.nan)
    lines_and_gaps = np.concatenate((lines, gaps), axis=1)
    points = lines_and_gaps.reshape(-1, 2)  # three for each line: start, end and gap

    color_changes = np.diff(colors, axis=0).any(axis=1)
    width_changes = np.diff(widths) != 0
    starts_path = np.append(True, color_changes | width_changes)
    starts_path[::_LINES_PER_PATH] = True
    first_points = 3 * np.flatnonzero(starts_path)
    paths = np.split(points, first_points[1:])
    return paths, starts_path


def _loop_radii(ax: Axes, areas: Floats) -> Floats:
    """Return the radius, in units of x and of y, of a loop that clears each node's pie."""
    units_per_pixel = np.abs(ax.viewLim.size) / ax.bbox.size
    units_per_point = units_per_pixel * ax.figure.dpi / POINTS_PER_INCH
    radius_in_points = 0.6 * np.sqrt(areas) + 2
    return np.asarray(radius_in_points[:, None] * units_per_point)


def _curves(xy: Floats, edges: Edges, bundle: Indices, loop_radii: Floats) -> Floats:
    """Return an edges x points x 2 array of curves: a parabola, or a circle for a loop."""
    # Work in a unit square, so that a bend looks the same whatever the scales of x and y.
    extent = _extent(xy)
    start = xy[edges.sources] / extent
    end = xy[edges.targets] / extent
    step = end - start
    points = start + _ALONG * step

    # The edges of a bundle fan out to both sides. One that is alone stays straight.
    rank = ranks_within(bundle)
    bundle_size = np.bincount(bundle)[bundle]
    fan = (2 * rank + 1 - bundle_size) / np.sqrt(bundle_size)
    direction = np.sign(edges.targets - edges.sources)  # a reversed edge has its sides swapped
    side = fan * direction
    normal = np.column_stack((step[:, 1], -step[:, 0]))
    sideways = normal * side[:, None]
    parabola = 2 * _BEND * _ALONG * (1 - _ALONG)
    points += parabola * sideways

    # Each further loop at a node is wider. Other edges get a circle of radius 0.
    is_loop = edges.sources == edges.targets
    growth = np.where(is_loop, np.sqrt(1 + rank / 2), 0.0)
    radius = growth[:, None] * loop_radii[edges.sources] / extent
    turn = 2 * np.pi * _ALONG
    circle = np.concatenate((np.sin(turn), 1 - np.cos(turn)), axis=2)
    points += radius * circle

    points *= extent
    return np.asarray(points.transpose(1, 0, 2))


def _extent(xy: Floats) -> Floats:
    """Return the width and height of the layout. A nearly flat one counts as a square."""
    extent = np.ptp(xy, axis=0)
    longer = extent.max()
    is_flat = extent <= 0.2 * longer
    return np.where(is_flat, longer or 1.0, extent)
