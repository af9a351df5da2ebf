"""Louvain and Leiden for each kind of graph: the first level, and where the search starts.

Kind "A" clusters the nodes. The other kinds cluster the edges, as nodes of that line graph.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from ..base.arrays import Edges, Indices, index_range, lighter_and_heavier, sum_by
from ..base.labels import count_labels, factorize, isolate, pair_keys
from .constraints import Constraints, constrain
from .level import Level
from .multilevel import Search, last
from .node_level import node_level
from .weightings import edge_level

# With fewer edges, one node can hold several communities' worth, so each edge starts alone.
_NODE_START_FROM = 500
# A start with this many edges per community is merged at once: moving single edges first would
# take long, and hardly change which communities merge.
_COARSE = 64
# With fewer owners than this, counted by their weight, the nodes are too coarse a guide.
_FEW_OWNERS = 300
_MOST_TRIES = 8

LOUVAIN_THRESHOLD = 1e-7  # the defaults
LEIDEN_THRESHOLD = 1e-5
# On a large graph some part always gains a little, so Leiden would take dozens of iterations
# to meet the threshold. From this many edges on, it ends when one adds this share to the others.
LARGE_FOR_LEIDEN = 250_000
_TAIL = 0.15
_NODE_TAIL = 0.01  # on com-dblp this gives up 0.001 of modularity, and two thirds of the time


@dataclass(frozen=True)
class Objective:
    """What a search raises."""

    edges: Edges
    kind: str  # "A", "C", "D", "E" or "E1"
    resolution: float  # higher gives smaller communities
    metric: str = "modularity"  # or "cpm", the constant Potts model

    @cached_property
    def level(self) -> Level:
        """The first level, in which each node or each edge is a group."""
        if self.kind == "A":
            return node_level(self.edges, self.resolution, self.metric)
        return edge_level(self.edges, self.kind, self.resolution, self.metric)

    def louvain(self, search: Search, start: Indices | None, threshold: float) -> Iterator[Indices]:
        """Yield the levels of Louvain. Without a start, many edges begin from their nodes."""
        run = partial(search.louvain, self.level, threshold=threshold, connected=self.kind != "A")
        alone = index_range(self.level.size)
        if start is not None:
            if count_labels(start) < start.size:
                start = search.loosen(self.level, start, self._small_parts())
            return run(start)
        if not self._leans_on_nodes:
            return run(alone)

        start = self._isolate_unlinked(self._start_from_nodes(search))
        is_coarse = self.edges.size >= _COARSE * count_labels(start)
        levels = run(start, skip_first_moves=is_coarse)
        if not self._has_heavy_nodes():
            return levels

        # Also try the paper's start, with parallel edges as one. Few bundles allow several tries.
        bundles = self._bundles()
        bundle_size = self.edges.size // count_labels(bundles)
        tries = [
            run(bundles, skip_first_moves=bundle_size > 1)
            for _ in range(min(bundle_size, _MOST_TRIES))
        ]
        finished = (list(each) for each in [levels, *tries])
        return iter(max(finished, key=lambda each: self.level.quality(each[-1])))

    def leiden(
        self,
        search: Search,
        start: Indices | None,
        threshold: float,
        n_iterations: int | None,
        constraints: Constraints | None = None,
    ) -> Iterator[Indices]:
        """Yield the levels of Leiden. Many edges begin from the result of Louvain."""
        owners = None
        if self._leans_on_nodes:
            if start is None:
                start = last(self.louvain(search, None, threshold))
            start = self._isolate_unlinked(start)
            owners = self._owners()
        settled = 0.0
        asks_for_more = n_iterations is not None or threshold < LEIDEN_THRESHOLD
        if self.edges.size >= LARGE_FOR_LEIDEN and not asks_for_more:
            settled = _TAIL if self._leans_on_nodes else _NODE_TAIL
        start = self._or_singletons(start)
        if constraints is None:
            return search.leiden(self.level, start, threshold, n_iterations, owners, settled)

        groups, level, start, owners = constrain(search, self.level, start, owners, constraints)
        levels = search.leiden(level, start, threshold, n_iterations, owners, settled)
        return (labels[groups] for labels in levels)

    @property
    def _leans_on_nodes(self) -> bool:
        """Whether the search takes short cuts through the nodes that own the edges."""
        many = self.edges.size >= _NODE_START_FROM
        return many and self.kind != "A" and self.metric == "modularity"

    def _has_heavy_nodes(self) -> bool:
        """Return whether so few nodes own the weight that a start from them may be a trap."""
        if self.kind == "C" or not self.level.total:  # under C, heavy nodes are the communities
            return False
        owned = sum_by(self._owners(), self.level.out_volume, self.edges.n_nodes)
        same_owner = np.sum((owned / self.level.total) ** 2)  # the chance, for two random edges
        return bool(same_owner * _FEW_OWNERS > 1)

    def _bundles(self) -> Indices:
        """Label the edges by their pair of ends."""
        pairs = pair_keys(self.edges.sources, self.edges.targets, ordered=False)
        return self._isolate_unlinked(factorize(pairs))

    def _small_parts(self) -> Indices:
        """Label the groups by small sets that seldom need to part: stars, or single groups."""
        return self._owners() if self._leans_on_nodes else index_range(self.level.size)

    def _or_singletons(self, start: Indices | None) -> Indices:
        """Return the start, or without one the labels that leave each group alone."""
        return index_range(self.level.size) if start is None else start

    def _start_from_nodes(self, search: Search) -> Indices:
        """Label each edge by the community of its owner, after one level of node moves."""
        owners = self._owners()
        if self.kind == "C":  # whose communities gather round hubs, unlike those of nodes
            return owners
        # Under D and E a cut edge is cut at one end only, so it costs half as much.
        # Halving the cost of a cut is the same as doubling the resolution.
        resolution = self.resolution if self.kind == "E1" else 2 * self.resolution
        nodes = node_level(self.edges, resolution)
        node_labels, _ = search.move(nodes, index_range(nodes.size))
        return node_labels[owners]

    def _isolate_unlinked(self, labels: Indices) -> Indices:
        """Leave each edge without links alone: no move gains for it, so none would free it."""
        return isolate(labels, self.level.out_volume == 0)

    def _owners(self) -> Indices:
        """Return the end that holds each edge more tightly.

        That is the lighter, of whose weight the edge is a larger share. Under C links are not
        shares but products, so it is the heavier.
        """
        edges = self.edges
        lighter, heavier = lighter_and_heavier(edges.sources, edges.targets, edges.strengths())
        return heavier if self.kind == "C" else lighter
