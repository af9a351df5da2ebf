"""The sequential search, for a graph that does not suit the rounds and fits into one task."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._core.base.arrays import Edges, Indices, index_range
from .._core.base.labels import pair_keys
from .._core.base.merging import merge_parallel
from .._core.louvain.multilevel import Search, last
from .._core.louvain.objective import Objective
from .._core.louvain.sequential import LOUVAIN_THRESHOLD, sequential_louvain
from .._core.synchronous.blocks import Block
from .._core.synchronous.summaries import NO_LABEL


class PairLabels(NamedTuple):
    """The community of each pair of nodes that has weight."""

    keys: NDArray[np.int64]  # sorted
    labels: Indices  # by key
    of_node: Indices  # one of the node's communities, or NO_LABEL

    def look_up(self, sources: Indices, targets: Indices) -> Indices:
        """Return the label of each row. A pair without weight gets one from its ends."""
        keys = pair_keys(sources, targets, ordered=False)
        nearest = np.minimum(np.searchsorted(self.keys, keys), self.keys.size - 1)
        of_an_end = np.maximum(self.of_node[sources], self.of_node[targets])
        return np.where(self.keys[nearest] == keys, self.labels[nearest], of_an_end)


def search_sequentially(resolution: float, seed: int, *blocks: Block) -> PairLabels:
    """Cluster the graph of all blocks, whose arcs are sorted. Parallel edges act as one."""
    degree = np.concatenate([np.diff(block.indptr) for block in blocks])
    sources = np.repeat(index_range(degree.size), degree)
    targets = np.concatenate([block.neighbors for block in blocks])
    weights = np.concatenate([block.weights for block in blocks]).astype(np.float64)
    arcs = Edges(degree.size, sources, targets, weights if weights.size else None, directed=False)
    edges, _ = merge_parallel(arcs.select(sources <= targets))
    edges.raw_weights()[edges.sources == edges.targets] /= 2  # both arcs of a loop were summed

    objective = Objective(edges, "E", resolution)
    search = Search(np.random.default_rng(seed))
    labels = last(sequential_louvain(objective, search, None, LOUVAIN_THRESHOLD))
    of_node = np.full(edges.n_nodes, NO_LABEL, np.int32)
    of_node[edges.sources] = labels
    of_node[edges.targets] = labels
    return PairLabels(pair_keys(edges.sources, edges.targets), labels, of_node)
