"""The warning that one label has run over much of a graph."""

import numpy as np

from .._core.base.arrays import Edges, Indices
from .._core.base.labels import BACKGROUND
from .._support.warning import warn

_FEWEST_EDGES = 1000  # in a smaller community, that may well be the answer
_LOWEST_SHARE = 0.4  # of all edges
_LOWEST_LEAD = 3  # times the next community; two large ones side by side are no flood
_LOWEST_DEGREE = 5  # a sparser one is a few hubs with their leaves
_HIGHEST_DENSITY = 0.5  # a denser one is nearly a clique


def warn_if_flooded(edges: Edges, labels: Indices, advice: str | None = None) -> None:
    """Warn if one community of edges dwarfs all others, and no shape of it explains that."""
    sizes = np.bincount(labels[labels != BACKGROUND], minlength=2)
    runner_up, size = np.sort(sizes)[-2:]
    if size < max(_FEWEST_EDGES, _LOWEST_SHARE * edges.size, _LOWEST_LEAD * runner_up):
        return
    inside = labels == sizes.argmax()
    n_nodes = np.count_nonzero(edges.select(inside).degrees())
    degree = 2 * size / n_nodes
    full_degree = (n_nodes - 1) * (2 if edges.directed else 1)
    if _LOWEST_DEGREE <= degree <= _HIGHEST_DENSITY * full_degree:
        undirected = " on the undirected graph" if edges.directed else ""
        advice = advice or (
            f"edge_louvain_communities{undirected}, whose resolution sets the size of the "
            "communities"
        )
        warn(
            f"label propagation flooded this dense graph: one community holds "
            f"{size / edges.size:.0%} of the edges. Use {advice}",
            RuntimeWarning,
        )
