"""What there is to explore in a result: its communities, and the view that each one opens."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import scipy.sparse as sp

from ..._core.base.arrays import Edges, Floats, Indices
from ..._inputs.graph import ArrayGraph

NO_PARENT = -1  # of a group in the first view
BACKGROUND_COLOR = "#b4b4b4"
MOST_VIEWS = 3000  # each needs a layout of its own


class View(NamedTuple):
    """One picture: some nodes or some groups, and the links among them."""

    of_nodes: bool
    items: Indices  # positions of nodes or of groups, the largest first
    sizes: Floats  # by item
    links: Edges  # between places in `items`: each pair once, and no loop


class Group(NamedTuple):
    """A community, or the background, as the page describes it."""

    title: str
    tag: str  # written beside its disc
    color: str
    facts: str
    top_nodes: list[str]
    parent: int = NO_PARENT
    note: str = ""  # shown above the view that it opens


@dataclass
class Outline:
    """A result in the terms of the page, before it is cut down and laid out."""

    graph: ArrayGraph
    title: str
    of_edges: bool  # whether the communities are made of edges, or of nodes
    legend: str  # what the discs and lines of groups mean
    first_view: View
    views: dict[int, View]  # by the group that opens it
    listed: list[int]  # groups that have no disc, but are listed beside their parent's view
    describe: Callable[[int], Group]
    members: sp.csr_array  # nodes x groups: the weight with which a node pulls at a group's disc
    shares: sp.csr_array  # nodes x groups: what the page says of a node
    background: Floats  # by node: the share of its weight that is in no community
    notes: list[str]


def isolated_notes(edges: Edges) -> list[str]:
    """Return a note on the nodes that no community of edges can show, if there are any."""
    n_isolated = np.count_nonzero(edges.degrees() == 0)
    return [f"Not shown: {counted(n_isolated, 'node')} without edges."] if n_isolated else []


def counted(count: Any, one: str, many: str = "") -> str:
    """Return "1 node" or "2,000 nodes"."""
    return f"{count:,} {one if count == 1 else many or one + 's'}"
