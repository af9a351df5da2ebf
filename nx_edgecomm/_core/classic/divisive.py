"""Girvan and Newman's method (PNAS 99, 7821-7826, 2002): remove the edge of most betweenness.

Removing (u, v) changes only the paths between the nodes nearer to u and those nearer to v. So the
scores are updated by searches from the smaller of these two sides. Updates leave rounding errors.
Where those could choose the edge, its component is scored afresh, as NetworkX would score it.
"""

from collections.abc import Iterator

import numpy as np

from ..base.arrays import Edges, Floats, Indices, index_range, sum_by
from ..base.components import pair_components
from ..base.jit import expect_work, kernel
from ..base.labels import compact, count_labels, group_by
from .betweenness import Network, add_betweenness, breadth_first

_ROUNDING = 1e-10  # of the highest score so far; updates were seen to drift by 1e-14 of it
_FIRST_SPLIT = 8  # it costs about so many times the first scores


class Division:
    """An undirected graph that loses edges. Parallel edges are one edge of the network.

    `pairs` are the network's edges, and `pair_of_edge` gives one for each of the graph's.
    """

    def __init__(
        self, network: Network, pairs: Edges, pair_of_edge: Indices, lengths: Floats | None
    ) -> None:
        self.network = network
        self.pairs = pairs
        self.labels = pair_components(pairs.n_nodes, pairs.sources, pairs.targets)
        self.scores = np.zeros(pairs.size)
        self.highest = 0.0
        self.is_exact = np.zeros(pairs.n_nodes, np.bool_)  # by component

        # The edges of a pair leave the shortest first, and those that are shortest share its score.
        self.lengths = np.ones(pair_of_edge.size) if lengths is None else lengths
        self.lengths = self.lengths[np.lexsort((self.lengths, pair_of_edge))]
        bounds, _ = group_by(pair_of_edge, pairs.size)
        self.first = bounds[:-1].copy()
        self.stop = bounds[1:]
        pair = np.sort(pair_of_edge)
        self.n_shortest = sum_by(pair, self.lengths == self.lengths[self.first[pair]], pairs.size)
        self.is_left = pairs.sources != pairs.targets

    def splits(self) -> Iterator[Indices]:
        """Yield the component of each node whenever there is one more."""
        expect_work(_FIRST_SPLIT * self.pairs.n_nodes * self.network.arcs.size)
        self._score_afresh(index_range(count_labels(self.labels)))
        while self.is_left.any():
            if self._remove(self._most_central()):
                yield compact(self.labels)

    def _most_central(self) -> int:
        """Return the first pair with the highest score for each of its shortest edges."""
        shares = np.where(self.is_left, self.scores / self.n_shortest, -np.inf)
        top = shares.max()
        self.highest = max(self.highest, top)
        leaders = np.flatnonzero(self.is_left & ~(shares < top - _ROUNDING * self.highest))
        if leaders.size == 1:
            return int(leaders[0])

        components = self.labels[self.pairs.sources[leaders]]
        self._score_afresh(components[~self.is_exact[components]])
        n_nodes = self.pairs.n_nodes
        normalized = self.scores[leaders] * (1 / (n_nodes * (n_nodes - 1)))  # it can make a tie
        return int(leaders[np.argmax(normalized / self.n_shortest[leaders])])

    def _score_afresh(self, components: Indices) -> None:
        """Work out the scores in these components from nothing."""
        if not components.size:
            return
        is_chosen = np.zeros(self.pairs.n_nodes, np.bool_)
        is_chosen[components] = True
        self.is_exact |= is_chosen
        is_source = is_chosen[self.labels]
        self.scores[is_source[self.pairs.sources]] = 0.0
        sources = np.flatnonzero(is_source).astype(np.int32)
        add_betweenness(self.network, sources, np.ones(self.pairs.n_nodes), 1.0, self.scores)

    def _remove(self, pair: int) -> bool:
        """Remove one of a pair's shortest edges. Return whether that splits its component."""
        u = int(self.pairs.sources[pair])
        v = int(self.pairs.targets[pair])
        self.first[pair] += 1
        others = self.lengths[self.first[pair] : self.stop[pair]]
        if others.size:
            self.n_shortest[pair] = np.count_nonzero(others == others[0])
        elif self.network.lengths.size:
            _cut(self.network, u, v)
        else:
            self._cut_and_update(u, v)
        self.is_left[pair] = others.size > 0

        if self.network.lengths.size:
            self.network.lengths[pair] = others[0] if others.size else np.inf
            self._score_afresh(self.labels[[u]])
        return self._relabel(u, v)

    def _cut_and_update(self, u: int, v: int) -> None:
        """Take the paths between the two sides out of the scores, cut, and put the new ones in."""
        from_u = self._hops(u)
        from_v = self._hops(v)
        smaller, larger = sorted((from_u < from_v, from_v < from_u), key=np.count_nonzero)
        sources = np.flatnonzero(smaller).astype(np.int32)
        targets = larger.astype(np.float64)
        add_betweenness(self.network, sources, targets, -2.0, self.scores)  # 2 for both directions
        _cut(self.network, u, v)
        add_betweenness(self.network, sources, targets, 2.0, self.scores)
        self.is_exact[self.labels[u]] = False

    def _relabel(self, u: int, v: int) -> bool:
        """Give u's component a new label if v is no longer in it, and return whether so."""
        is_with_u = self._hops(u) < np.inf
        if is_with_u[v]:
            return False
        new = count_labels(self.labels)
        self.is_exact[new] = self.is_exact[self.labels[u]]
        self.labels[is_with_u] = new
        return True

    def _hops(self, source: int) -> Floats:
        """Return the number of edges on a shortest path to each node."""
        hops = np.full(self.pairs.n_nodes, np.inf)
        count_hops(self.network, source, hops)
        return hops


@kernel
def count_hops(network: Network, source: int, hops: Floats) -> None:
    """Fill in the hops to the nodes that can be reached."""
    for node in network.order[: breadth_first(network, source)]:
        hops[node] = network.nodes[node]["distance"]
        network.nodes[node]["distance"] = np.inf


@kernel
def _cut(network: Network, u: int, v: int) -> None:
    """Remove the arcs between two nodes. The others keep their order."""
    for node_id, other in ((u, v), (v, u)):
        node = network.nodes[node_id]
        stop = node["stop"]
        node["stop"] = node["start"]
        for arc in network.arcs[node["start"] : stop]:
            if arc["node"] != other:
                network.arcs[node["stop"]] = arc
                node["stop"] += 1
