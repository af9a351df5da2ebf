"""The picture of the dendrogram of link communities."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._core.base.arrays import Floats, Indices
from .._core.linkage.tree import Forest, leaf_positions
from .._inputs.wrappers import unwrap
from .._results.dendrogram import LinkDendrogram
from .._support.choices import Cut
from .canvas import Axes, axes_for, check_type
from .coloring import rgba
from .palette import GREY, community_colors

_MOST_MERGES = 20_000


def draw_dendrogram(
    dendrogram: LinkDendrogram, ax: Axes = None, *, cut: Cut | float = "density"
) -> Axes:
    """Draw the dendrogram of link communities, beside the partition density at each height.

    Parameters
    ----------
    dendrogram : LinkDendrogram
        From :func:`link_dendrogram`. Of a large one, the last 20,000 merges are drawn.
    ax : matplotlib Axes, optional
        As in :func:`draw`. The density is in its child axes.
    cut : {"density", "multilevel"} or float
        The communities to colour, as in :func:`link_communities`.

    Returns
    -------
    matplotlib Axes
        The axes.

    Examples
    --------
    >>> import networkx as nx
    >>> import nx_edgecomm as ec
    >>> ax = ec.draw_dendrogram(ec.link_dendrogram(nx.karate_club_graph()))
    """
    check_type(dendrogram, LinkDendrogram, "link_dendrogram")
    found = dendrogram.cut(cut)
    brackets, holders = _merge_brackets(dendrogram.linkage(), found.labels)
    colors = rgba([*community_colors(unwrap(found)), GREY])[holders[-_MOST_MERGES:]]

    ax = axes_for(ax, 9, 4.5)
    _draw_tree(ax, brackets[-_MOST_MERGES:], colors, n_leaves=found.labels.size)
    density_ax = _draw_density(ax, dendrogram)
    cut_height = found.parameters["similarity"]
    if cut_height is not None:
        ax.axhline(cut_height, color="black", linestyle=":", linewidth=1)
        density_ax.plot(found.quality, cut_height, "ko", markersize=4)
    return ax


def _merge_brackets(linkage: Floats, labels: Indices) -> tuple[Floats, NDArray[Any]]:
    """Return the four corners of the bracket that shows each merge, and its community.

    As in SciPy, clusters 0 to m - 1 are the leaves, and row t of `linkage` makes cluster m + t.
    """
    m = labels.size
    left = linkage[:, 0].astype(np.int32)
    right = linkage[:, 1].astype(np.int32)
    similarity = 1 - linkage[:, 2]
    merged_sizes = linkage[:, 3].astype(np.int32)
    sizes = np.append(np.ones(m, np.int32), merged_sizes)
    forest = Forest(left, right, link=left, size=sizes)  # placing the leaves reads no link
    first_leaf = leaf_positions(forest)

    # A cluster stands over the middle of its leaves, at the similarity of its merge.
    x = first_leaf + (sizes - 1) / 2
    y = np.append(np.ones(m), similarity)
    corners_x = np.column_stack((x[left], x[left], x[right], x[right]))
    corners_y = np.column_stack((y[left], similarity, similarity, y[right]))
    brackets = np.stack((corners_x, corners_y), axis=2)
    return brackets, _merge_holders(labels, first_leaf, sizes)


def _merge_holders(labels: Indices, first_leaf: Indices, sizes: Indices) -> NDArray[Any]:
    """Return the community that holds each merge, or -1 if none does."""
    m = labels.size
    leaf_order = np.argsort(first_leaf[:m])
    labels_in_order = labels[leaf_order]
    last_leaf = first_leaf + sizes - 1
    # A community is a run of leaves, so a merge lies inside one if both its outer leaves do.
    first_label = labels_in_order[first_leaf[m:]]
    last_label = labels_in_order[last_leaf[m:]]
    return np.where(first_label == last_label, first_label, -1)


def _draw_tree(ax: Axes, brackets: Floats, colors: Floats, n_leaves: int) -> None:
    """Draw the merges with the leaves at the bottom, and leave room on the right."""
    from matplotlib.collections import LineCollection

    width = 14 / np.sqrt(max(n_leaves, 1))
    width = float(np.clip(width, 0.3, 1.8))
    lines = LineCollection(list(brackets), colors=colors, linewidths=width)
    ax.add_collection(lines)
    ax.set_xlim(-1 - n_leaves / 100, 1.35 * (n_leaves + 1))
    ax.set_ylim(1.02, -0.02)
    ax.set_xticks([])
    ax.set_ylabel("similarity")
    ax.set_xlabel("edges", x=0.37)  # under the middle of the tree
    ax.spines[["top", "right", "bottom"]].set_visible(False)


def _draw_density(ax: Axes, dendrogram: LinkDendrogram) -> Axes:
    """Draw the partition density at each height, in new axes beside the tree, and return those."""
    density_ax = ax.inset_axes((0.78, 0, 0.22, 1), sharey=ax, xlabel="partition density")
    similarity, density = dendrogram.density_profile()
    # The curve starts at the leaves, where nothing is merged yet.
    x = np.append(0, density)
    y = np.append(1, similarity)
    density_ax.plot(x, y, "k", drawstyle="steps-pre", linewidth=1)
    density_ax.tick_params(labelleft=False)
    density_ax.spines[["top", "right"]].set_visible(False)
    return density_ax
