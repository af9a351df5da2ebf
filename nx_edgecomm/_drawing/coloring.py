"""The colours of one picture, after the user's palette and highlight, and their legend."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence, Set
from functools import partial
from numbers import Integral
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._core.base.arrays import Flags, Floats
from .._core.base.labels import BACKGROUND
from .._inputs.labelling import Labelling
from .._inputs.values import as_members, is_collection
from .canvas import PLAIN_TEXT, Axes, short_name
from .palette import COLORS, GREY, PALE, community_colors

Palette = Any  # a list of colours, a dict from community to colour, or a colormap or its name

_FADED = "#DDDDDD"  # for the communities that are not highlighted
_MOST_LISTED = len(COLORS)
_LONGEST_ENTRY = 48
_MOST_DISTINCT = 32  # a colormap with more colours than this is a gradient


class Coloring(NamedTuple):
    """The colour and the name of each community."""

    colors: Floats  # labels x RGBA
    names: Sequence[Hashable]
    is_lit: Flags  # by label: False if a highlight or a palette passes it over

    def of(self, labels: NDArray[Any]) -> Floats:
        """Return the colour of each label, which may be the background's."""
        background_first = np.vstack((rgba([PALE]), self.colors))
        return np.asarray(background_first[labels - BACKGROUND])

    def legend_inches(self) -> float:
        """Return about how wide the legend will be."""
        entries = (short_name(name, _LONGEST_ENTRY) for name in self.names[:_MOST_LISTED])
        return 0.9 + 0.06 * max(map(len, entries), default=0)

    def add_legend(self, ax: Axes, labels: NDArray[Any]) -> None:
        """List the communities among these labels, if any, to the right of the axes."""
        from matplotlib.lines import Line2D
        from matplotlib.patches import Patch

        communities = np.unique(labels[labels != BACKGROUND])
        listed = communities[self.is_lit[communities]][:_MOST_LISTED].tolist()
        handles: list[Any] = [Patch(color=self.colors[label]) for label in listed]
        entries = [short_name(self.names[label], _LONGEST_ENTRY) for label in listed]
        if len(listed) < communities.size:
            handles.append(Patch(color="none"))
            entries.append(f"and {communities.size - len(listed):,} more")
        if np.any(labels == BACKGROUND):
            handles.append(Line2D([], [], color=PALE, linewidth=1))
            entries.append("background")
        if not handles:
            return
        legend = ax.legend(
            handles,
            ["-"] * len(handles),  # matplotlib would drop a name that starts with an underscore
            title="community",
            frameon=False,
            loc="center left",
            bbox_to_anchor=(1, 0.5),
            fontsize="small" if len(handles) > 12 else None,
        )
        for text, entry in zip(legend.get_texts(), entries, strict=True):
            text.set(text=entry, **PLAIN_TEXT)


def rgba(colors: Sequence[str]) -> Floats:
    """Return one row of red, green, blue and opacity for each colour."""
    from matplotlib.colors import to_rgba_array

    distinct, which = np.unique(np.array(colors, str), return_inverse=True)
    return np.asarray(to_rgba_array(distinct.tolist())[which])


def coloring_of(found: Labelling, palette: Palette = None, highlight: Any = None) -> Coloring:
    """Return the colours of an edge method's result."""
    assign = partial(community_colors, found)
    n_shades = None if found.serials is None else len(COLORS)  # the same in every snapshot
    if found.whole is not None:
        n_shades = found.whole.n_communities
    return choose_coloring(found.community_names, assign, palette, highlight, n_shades)


def choose_coloring(
    names: Sequence[Hashable],
    assign: Callable[[Sequence[str]], list[str]],
    palette: Palette,
    highlight: Any,
    n_shades: int | None = None,
) -> Coloring:
    """Read the user's options. `assign` deals a list of colours out to the communities.

    A gradient is cut into `n_shades` colours, by default one for each community.
    """
    is_lit = np.ones(len(names), bool)
    if isinstance(palette, Mapping):
        chosen = _labels_named(list(palette), names, "palette")
        colors = np.tile(rgba([GREY]), (len(names), 1))
        colors[chosen] = rgba(_as_hex(palette.values()))
        is_lit = np.isin(np.arange(len(names)), chosen)
    else:
        colors = rgba(assign(_color_list(palette, n_shades or len(names))))
    if highlight is not None:
        is_one = not is_collection(highlight) or (type(highlight) is tuple and highlight in names)
        chosen = _labels_named([highlight] if is_one else as_members(highlight), names, "highlight")
        is_lit = np.isin(np.arange(len(names)), chosen)
        colors[~is_lit] = rgba([_FADED])
    return Coloring(colors, names, is_lit)


def _labels_named(wanted: list[Any], names: Sequence[Hashable], option: str) -> list[int]:
    """Return the labels of communities given by name or, if no name is a number, by label."""
    label_of: dict[Hashable, int] = {name: label for label, name in enumerate(names)}
    if not any(isinstance(name, Integral) for name in names):
        label_of = {label: label for label in range(len(names))} | label_of
    for name in wanted:
        if not isinstance(name, Hashable) or name not in label_of:
            examples = ", ".join(map(repr, names[:3]))
            raise ValueError(
                f"{option} holds {name!r}, which names no community; the names start {examples}"
            )
    return [label_of[name] for name in wanted]


def _color_list(palette: Palette, n_communities: int) -> Sequence[str]:
    """Return the colours of a list or a colormap."""
    from matplotlib import colormaps
    from matplotlib.colors import Colormap

    if palette is None:
        return COLORS
    if isinstance(palette, str) and palette in colormaps:
        palette = colormaps[palette]
    if isinstance(palette, Colormap):
        count = palette.N if palette.N <= _MOST_DISTINCT else max(n_communities, 1)
        palette = palette(np.linspace(0, 1, min(count, palette.N)))
    is_list = isinstance(palette, Iterable) and not isinstance(palette, str | Set)
    colors = _as_hex(palette) if is_list else []
    if not colors:
        raise ValueError(
            "palette must be a list of colours, a dict from community to colour, or a colormap "
            f"such as 'tab20'; got {palette!r}"
        )
    return colors


def _as_hex(colors: Iterable[Any]) -> list[str]:
    from matplotlib.colors import is_color_like, to_hex

    given = list(colors)
    for color in given:
        if not is_color_like(color):
            raise ValueError(f"palette holds {color!r}, which is no colour that matplotlib knows")
    return [to_hex(color, keep_alpha=True) for color in given]
