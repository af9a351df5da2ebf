"""One node-link picture, which several public pictures fill in their own way."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._core.base.arrays import Edges, Floats, Indices
from .._inputs.names import Node
from .._support.options import check_number
from .._support.seeds import Seed
from .._support.warning import warn
from .canvas import Axes, axes_for, read_names, short_name
from .coloring import Coloring
from .layout import default_layout, given_positions
from .marks import Pies, draw_lines, draw_pies, fit_axes
from .name_tags import draw_names
from .node_colors import NodeColors
from .sizes import LARGEST_SIZE, MANY_NODES, edge_opacities, edge_widths, node_areas

_NAMED_UP_TO = 150
_READABLE_EDGES = 500_000
_LANDMARK_SCALE = 1.2  # of the font, so that these few names stand out from a full picture


@dataclass
class Network:
    """What to draw. The user's style comes later, in `draw`."""

    edges: Edges
    nodes: Sequence[Node]
    pies: Pies
    edge_colors: Floats  # edges x RGBA
    titles: Sequence[Any] | NDArray[Any] | None = None  # by node: its name, if not the node itself
    node_colors: NodeColors | None = None  # these replace pies, but the layout follows the pies
    node_scale: Floats | float = 1.0  # multiplies each node's area
    edge_scale: Floats | float = 1.0  # multiplies each edge's width
    edge_labels: Indices | None = None  # the communities that the default layout keeps together
    own_layout: Floats | None = None  # takes the place of the default layout
    landmarks: dict[int, str] | None = None  # by position: the names in a full default layout
    is_overview: bool = False  # whether its nodes are few, but may be crowded and are all named
    title: str = ""
    legend: tuple[Coloring, NDArray[Any]] | None = None  # with the labels to list
    color_bar: tuple[Any, str] | None = None  # a matplotlib ScalarMappable, and its label

    def draw(
        self,
        pos: Mapping[Node, Any] | None = None,
        ax: Axes = None,
        *,
        labels: Mapping[Node, Any] | None = None,
        with_labels: bool | None = None,
        node_size: Any = None,
        width: float | str | None = None,
        alpha: float | None = None,
        font_size: float = 8,
        seed: Seed = 0,
        **unknown: Any,
    ) -> Axes:
        """Draw the picture. The keywords are the `**style` of the public functions."""
        _refuse_styles(unknown)
        labels = read_names(labels, self.nodes)
        font_size = check_number("font_size", font_size, 1, LARGEST_SIZE)
        areas = node_areas(node_size, self.edges, self.nodes, self.node_scale)
        widths = edge_widths(width, self.edges, self.edge_scale)
        if self.edges.size > _READABLE_EDGES:
            warn(
                f"a picture of {self.edges.size:,} edges is slow to draw and hard to read; use "
                "draw_community_graph or draw_aggregate for an overview"
            )
        xy = self._positions(pos, seed)
        opacities = edge_opacities(alpha, self.edges, xy)

        inches = 1.3 * np.sqrt(len(self.nodes))
        inches = float(np.clip(inches, 7 if self.is_overview else 4.5, 11))
        ax = axes_for(ax, inches + self._legend_inches(), 0.8 * inches)
        self._draw_captions(ax)  # first, because captions take room from the axes
        has_loops = bool(np.any(self.edges.sources == self.edges.targets))
        fit_axes(ax, xy, areas, equal=pos is None, loops=has_loops)
        self._draw_edges(ax, xy, widths, opacities, areas)
        pies = self.pies if self.node_colors is None else self.node_colors.paint(self.pies)
        draw_pies(ax, xy, pies, areas)

        forced = bool(with_labels) or labels is not None
        if with_labels is False:
            return ax
        if forced or len(self.nodes) <= _NAMED_UP_TO:
            names = self._names(labels)
        else:
            names = (self.landmarks or {}) if pos is None else {}
            font_size *= _LANDMARK_SCALE
        self._draw_names(ax, xy, areas, names, font_size, forced)
        return ax

    def _positions(self, pos: Any, seed: Seed) -> Floats:
        if pos is not None:
            return given_positions(pos, self.nodes)
        if self.own_layout is not None:
            return self.own_layout
        return default_layout(self.edges, self.edge_labels, seed, self.pies.shares)

    def _draw_edges(
        self, ax: Axes, xy: Floats, widths: Floats, opacities: Floats, areas: Floats
    ) -> None:
        """Draw the grey edges first, then the faint, and then the rest, one colour at a time."""
        red, green, blue, own_opacity = self.edge_colors.T
        is_colored = (red != green) | (green != blue)
        tone = np.where(is_colored, blue, -blue)  # the palest grey goes lowest
        order = np.lexsort((red, green, tone, opacities, is_colored))  # the last key counts most
        colors = np.column_stack((red, green, blue, own_opacity * opacities))
        draw_lines(ax, xy, self.edges.select(order), colors[order], widths[order], areas)

    def _legend_inches(self) -> float:
        return self.legend[0].legend_inches() if self.legend else 0.0

    def _draw_captions(self, ax: Axes) -> None:
        if self.title:
            ax.set_title(self.title, size="medium")
        if self.color_bar:
            scale, label = self.color_bar
            ax.figure.colorbar(scale, ax=ax, label=label, shrink=0.5)
        if self.legend:
            coloring, labels = self.legend
            coloring.add_legend(ax, labels)
            ax.set_axis_off()
            ax.figure.figure.draw_without_rendering()  # settles the room that is left

    def _names(self, labels: Mapping[Node, Any] | None) -> dict[int, str]:
        """Return the text for each node that has one, by position, the best linked first."""
        positions = np.argsort(-self.edges.degrees(), kind="stable").tolist()
        if labels is None:
            titles = self.nodes if self.titles is None else self.titles
            return {at: short_name(titles[at]) for at in positions}
        return {at: str(labels[self.nodes[at]]) for at in positions if self.nodes[at] in labels}

    def _draw_names(
        self,
        ax: Axes,
        xy: Floats,
        areas: Floats,
        names: dict[int, str],
        font_size: float,
        forced: bool,
    ) -> None:
        """Write the names. Among many small nodes, they keep off only the named ones."""
        is_full = len(self.nodes) > MANY_NODES
        obstacles = np.full(len(self.nodes), not is_full)
        obstacles[list(names)] = True
        has_few = len(names) <= _NAMED_UP_TO
        leaders = has_few and (forced or self.is_overview or len(self.nodes) > _NAMED_UP_TO)
        options = {"force": forced, "leaders": leaders}
        draw_names(ax, xy, areas, self.edges, names, font_size, obstacles=obstacles, **options)


def _refuse_styles(unknown: Mapping[str, Any]) -> None:
    if unknown:
        first = next(iter(unknown))
        raise TypeError(
            f"there is no style {first!r}; choose from labels, with_labels, "
            "node_size, width, alpha, font_size and seed"
        )
