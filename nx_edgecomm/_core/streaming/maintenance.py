"""Incremental maintenance: what a stream does after each batch, so that its communities stay good.

1. The changed edges, and those of the nodes that changed most, move at once.
2. A community is re-optimised by Louvain once a share of its edges has changed, or a larger share
   of the graph's.
3. One that has lost edges is checked a little later, and split if it has fallen apart.
"""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from ..base.arrays import Edges, Floats, Indices, index_range, sum_by
from ..base.labels import BACKGROUND, compact, count_labels, distinct, isolate
from ..choice import edge_louvain
from ..louvain.multilevel import Search, last
from ..louvain.objective import Objective
from ..synchronous.scoring import score
from .live_graph import GONE, LiveGraph, as_edges
from .naming import Adopted, adopt, name_newborn, retire_weightless_names
from .region import Region, region_of
from .schedule import Schedule

_THRESHOLD = 1e-12
_WOKEN_PER_CHANGE = 3  # a node's edges wake if it has at most so many for each that changed
_WORTH_RENAMING = 0.003  # the gain in quality, per share of the volume, for which names may change
_WEIGHT_DRIFT = 1e6  # a factor by which the total may leave the unit; beyond it, sums lose digits


@dataclass
class Maintenance:
    """A live graph with its communities. Nodes are positions, which pack() changes."""

    resolution: float
    graph: LiveGraph
    schedule: Schedule

    @classmethod
    def start(
        cls, objective: Objective, labels: Indices, rng: np.random.Generator
    ) -> "Maintenance":
        """Return the maintenance of these communities."""
        graph = LiveGraph.from_labels(objective.edges, labels)
        schedule = Schedule(rng)
        schedule.restart_waits(graph, index_range(graph.communities.size))
        return cls(objective.resolution, graph, schedule)

    @classmethod
    def resume(
        cls,
        objective: Objective,
        labels: Indices,
        names: NDArray[np.int64],
        n_names: int,
        rng: np.random.Generator,
    ) -> "Maintenance":
        """Do as start(), with a name for each label. The background's edges arrive as a batch."""
        is_placed = labels != BACKGROUND
        placed = replace(objective, edges=objective.edges.select(is_placed))
        maintenance = cls.start(placed, labels[is_placed], rng)
        graph = maintenance.graph
        graph.communities["name"][:] = names
        graph.n_names = n_names
        if not is_placed.all():
            new = objective.edges.select(~is_placed)
            maintenance.add(index_range(0), np.empty(0), new)
        graph.journal.keep()
        return maintenance

    def add(self, known: Indices, weights: Floats, new: Edges) -> None:
        """Give the known edges these weights, and add the new ones."""
        graph = self.graph
        self.schedule.begin_batch(graph)
        heaviest = max(weights.max(initial=0.0), new.raw_weights().max(initial=0.0))
        if heaviest > graph.unit or not graph.n_live:
            graph.change_unit(float(heaviest) or 1.0)
        before = graph.volume
        is_large = new.size >= max(graph.n_live, 1)
        retire_weightless_names(graph, graph.edges["label"][known])
        graph.reweigh(known, weights)
        added = graph.add(new.sources, new.targets, new.raw_weights())
        if is_large:
            self._start_afresh()
        else:
            after = graph.volume + 2 * np.sum(new.raw_weights() / graph.unit)
            self.update(np.append(known, added), index_range(0), _share_changed(before, after))
        name_newborn(graph)

    def remove(self, edges: Indices) -> None:
        graph = self.graph
        self.schedule.begin_batch(graph)
        labels = graph.edges["label"][edges]
        before = graph.volume
        graph.remove(edges)
        retire_weightless_names(graph, graph.alive(graph.communities["volume"] == 0))
        after = graph.volume
        if after * _WEIGHT_DRIFT < max(before, 1.0):
            graph.change_unit(None)
        self.schedule.plan_checks(graph, labels, after_removal=True)
        self._move(self._woken(edges))
        self._do_what_is_due(labels, _share_changed(before, after))
        name_newborn(graph)

    def update(self, changed: Indices, lost: Indices, share: float = 0.0) -> None:
        """Update the communities to these changed edges, and to lost ones of these labels.

        `share` is that of the whole weight which came or went with them.
        """
        self._move(np.append(changed, self._woken(changed)))
        self._do_what_is_due(np.append(self.graph.edges["label"][changed], lost), share)

    def pack(self) -> Indices | None:
        """Drop what is dead, if that has become worth it. Return the nodes that are then left."""
        old = self.graph
        if old.n_writes <= old.n_live:
            return None
        edges, communities, nodes = old.packed()
        packed = LiveGraph.of(edges, communities, nodes.size)
        old.journal.set(self, "graph", replace(packed, n_names=old.n_names, journal=old.journal))
        return nodes

    def _woken(self, changed: Indices) -> Indices:
        """Return the edges of the nodes at which a large share has changed."""
        held = self.graph.edges.rows.take(changed)
        ends = np.concatenate((held["source"], held["target"]))
        nodes, counts = np.unique(ends, return_counts=True)
        is_shaken = self.graph.at_node.lengths(nodes) <= _WOKEN_PER_CHANGE * counts
        return self.graph.edges_at(nodes[is_shaken])

    def _start_afresh(self) -> None:
        """Cluster all edges anew, which costs no more than a batch of half of them."""
        edges = np.flatnonzero(self.graph.edges["label"] != GONE).astype(np.int32)
        held = self.graph.edges.rows.take(edges)
        objective = Objective(as_edges(held, self.graph.at_node.spans.size), "E", self.resolution)
        found = last(edge_louvain(objective, Search(self.schedule.rng), None, _THRESHOLD))
        adopted = self._adopt(edges, held["label"], np.ones(edges.size), found.labels)
        self.schedule.restart_waits(self.graph, adopted.labels)

    def _move(self, edges: Indices) -> None:
        """Let each of these edges take its best community."""
        if edges.size:
            region = region_of(self.graph, distinct(edges), self.resolution)
            moved, _ = Search(self.schedule.rng).move(region.level, region.start())
            found = region.level.cut(moved).components()
            adopted = self._adopt(region.edges, region.labels, region.sizes, found)
            self.schedule.plan_checks(self.graph, adopted.left, after_removal=False)

    def _do_what_is_due(self, disturbed: Indices, share: float) -> None:
        """Re-optimise and check communities. `disturbed` has the label of each changed edge."""
        graph = self.graph
        schedule = self.schedule
        edges = graph.edges_in(schedule.count_changes(graph, disturbed, share))
        if edges.size:
            region = region_of(graph, edges, self.resolution)
            found = _reoptimised(region, Search(schedule.rng))
            labels = self._adopt(edges, region.labels, region.sizes, found).labels
            schedule.cancel_checks(graph, np.delete(labels, found[edges.size :]))
            n_searched = sum_by(found[: edges.size], None, labels.size)
            is_mostly_searched = 2 * n_searched > graph.communities["size"][labels]
            schedule.restart_waits(graph, labels[is_mostly_searched], least=0.5)

        due = schedule.due_checks(graph)
        if due.size:
            schedule.cancel_checks(graph, due)
            self._split(graph.edges_in(due))

    def _split(self, edges: Indices) -> None:
        """Split the communities of these edges, which are whole, into their connected pieces."""
        held = self.graph.edges.rows.take(edges)
        ends = compact(np.append(held["source"], held["target"]))
        subgraph = Edges(count_labels(ends), ends[: edges.size], ends[edges.size :], None, False)
        labels = compact(held["label"].copy())  # contiguous, as the kernel is compiled for
        pieces = compact(score(subgraph, labels, self.resolution, 1, connected=True).labels)
        if count_labels(pieces) > count_labels(labels):
            self._adopt(edges, held["label"], np.ones(edges.size), pieces)

    def _adopt(self, edges: Indices, old: Indices, sizes: Floats, found: Indices) -> Adopted:
        """Do as adopt() does, and start the waits of the new communities."""
        adopted = adopt(self.graph, edges, old, sizes, found)
        self.schedule.restart_waits(self.graph, adopted.new)
        return adopted


def _share_changed(before: float, after: float) -> float:
    """Return the difference between two volumes, as a share of the larger."""
    return abs(after - before) / max(after, before) if max(after, before) > 0 else 0.0


def _reoptimised(region: Region, search: Search) -> Indices:
    """Improve the communities by Louvain. Cluster the region anew too, in case they are stale."""
    level = region.level
    improved = last(search.louvain(level, region.start(), _THRESHOLD, connected=True))
    stars = isolate(region.owners, level.out_volume == 0)
    fresh = last(search.louvain(level, stars, _THRESHOLD, skip_first_moves=True, connected=True))
    margin = _WORTH_RENAMING * level.out_volume[: region.edges.size].sum()
    return fresh if level.quality(fresh) > level.quality(improved) + margin else improved
