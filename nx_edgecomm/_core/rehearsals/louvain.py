"""The rehearsals of edge-Louvain."""

from contextlib import AbstractContextManager

import numpy as np

from ..base.arrays import Edges, index_range
from ..base.compile_assistant import compiling_in_parallel
from ..choice import LARGE
from ..louvain.multilevel import Search, last
from ..louvain.objective import Objective
from ..louvain.sequential import sequential_louvain
from ..synchronous.in_memory import synchronous_louvain


def compiling_louvain(edges: Edges) -> AbstractContextManager[None]:
    """Return a block in which other cores help to compile the search that this graph needs."""
    if edges.size < LARGE:
        return compiling_in_parallel(_sequential_search)
    return compiling_in_parallel(_synchronous_search, _sequential_search)  # most need the first


def _sequential_search() -> None:
    for kind in ("A", "E"):  # on many edges, the search starts by clustering the nodes
        last(sequential_louvain(_ring(kind), _search(), None, 0.0))


def _synchronous_search() -> None:
    synchronous_louvain(_ring("E"), _search(), 0.0, every_level=False, is_patient=True)


def _ring(kind: str) -> Objective:
    """Return the objective on a ring of 24 nodes."""
    nodes = index_range(24)
    edges = Edges(nodes.size, nodes, np.roll(nodes, 1), weights=None, directed=False)
    return Objective(edges, kind, resolution=1.0)


def _search() -> Search:
    return Search(np.random.default_rng(0), tick=lambda: None)
