"""Colours that the user gives to single nodes, in place of their pies."""

from collections.abc import Sequence
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
import scipy.sparse as sp

from .._core.base.arrays import Floats, Indices
from .._inputs.names import Node
from .._inputs.per_node import read_per_node
from .._inputs.values import is_missing
from .marks import Pies, solid_shares


class NodeColors(NamedTuple):
    """The nodes that have a colour of their own."""

    positions: Indices
    colors: Floats  # positions x RGBA
    scale: Any = None  # a matplotlib ScalarMappable, if the colours stand for numbers

    def paint(self, pies: Pies) -> Pies:
        """Return the pies in which each of these nodes is wholly of its colour."""
        own = np.full(pies.shares.shape[0], -1, np.int32)
        own[self.positions] = np.arange(self.positions.size)
        others = pies.shares.multiply((own < 0)[:, None])
        shares = sp.csr_array(sp.hstack((others, solid_shares(own, self.positions.size))))
        shares.eliminate_zeros()
        return pies._replace(shares=shares, colors=np.vstack((pies.colors, self.colors)))


def read_node_colors(given: Any, nodes: Sequence[Node]) -> NodeColors:
    """Read one colour for all nodes, or a colour or a number for some or all of them."""
    from matplotlib.cm import ScalarMappable
    from matplotlib.colors import is_color_like, to_rgba_array

    if isinstance(given, str) or (isinstance(given, tuple) and is_color_like(given)):
        given = dict.fromkeys(nodes, given)
    by_node = read_per_node(given, nodes, "node_color", "colour")
    listed = [(at, by_node[node]) for at, node in enumerate(nodes) if node in by_node]
    if by_node and nodes and not listed:
        raise ValueError(f"no key of node_color is a node of the picture, such as {nodes[0]!r}")
    listed = [(at, value) for at, value in listed if np.ndim(value) or not is_missing(value)]
    positions = np.array([at for at, _ in listed], np.int32)
    values = [value for _, value in listed]

    if values and all(isinstance(value, Real) for value in values):
        scale = ScalarMappable(cmap="viridis")
        return NodeColors(positions, scale.to_rgba(np.array(values, float)), scale)
    for value in values:
        if not is_color_like(value):
            raise ValueError(
                f"node_color holds {value!r}, which is no colour that matplotlib knows; give only "
                "colours or only numbers, and map categories to colours first"
            )
    return NodeColors(positions, to_rgba_array(values))
