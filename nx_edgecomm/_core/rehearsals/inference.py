"""The rehearsal of inference."""

from contextlib import AbstractContextManager
from itertools import combinations

import numpy as np

from ..base.arrays import Edges
from ..base.compile_assistant import compiling_in_parallel
from ..inference.search import infer_labels
from ..inference.simple_graph import simplify
from ..louvain.multilevel import Search


def compiling_inference() -> AbstractContextManager[None]:
    """Return a block in which other cores help to compile inference."""
    return compiling_in_parallel(_two_cliques)


def _two_cliques() -> None:
    """Search two cliques with an edge between them. Both models find groups there."""
    pairs = [*combinations(range(5), 2), (4, 5), *combinations(range(5, 10), 2)]
    sources, targets = np.array(pairs, np.int32).T.copy()
    edges = Edges(10, sources, targets, weights=None, directed=False)
    search = Search(np.random.default_rng(0), tick=lambda: None)
    infer_labels(simplify(edges, sides=None).graph, "auto", search)
