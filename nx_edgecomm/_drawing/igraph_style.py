"""What igraph's own drawing needs to show edge communities."""

from typing import Any

import numpy as np

from .._inputs.labelling import Labelling
from .layout import default_layout
from .palette import PALE, community_colors


def igraph_style(found: Labelling, *, with_layout: bool) -> dict[str, Any]:
    """Return options of igraph.plot: edges by community, and each vertex by its main one."""
    colors = np.array([*community_colors(found), PALE])  # the background's -1 reads the last
    main = np.full(found.arrays.n_nodes, -1)
    members = np.flatnonzero(found.shares.sum(axis=1))
    if members.size:
        main[members] = np.ravel(found.shares[members].argmax(axis=1))
    style = {"edge_color": colors[found.labels].tolist(), "vertex_color": colors[main].tolist()}
    if found.names.sides is not None:
        style["vertex_shape"] = np.where(found.names.sides, "rectangle", "circle").tolist()
    if with_layout:
        style["layout"] = default_layout(found.arrays, found.labels, seed=0).tolist()
    return style
