"""What a stream does after each batch, so that its communities stay good and keep their names.

1. The changed edges, and those of the nodes that changed most, move at once.
2. A community is *tidied* by Louvain once a share of its edges has changed, or a
   larger share of the graph's. So each change pays for tidying a few edges.
3. One that has lost edges is *checked* a little later, and split if it has fallen apart.

All waits are drawn at random, so that the work spreads over the batches.
"""

from dataclasses import dataclass, field
from functools import partial

import numpy as np

from ..base.arrays import Edges, Floats, Indices, Records, index_range, sum_by
from ..base.components import no_holders, row_components
from ..base.heirs import NO_ANCESTOR, ancestors
from ..base.labels import compact, count_labels, isolate, split_by
from ..base.rows import Rows
from ..choice import edge_louvain
from ..louvain.multilevel import Search, last
from ..louvain.objective import Objective
from .journal import Journal
from .live_graph import COMMUNITY, EDGE, GONE, LiveGraph, as_edges, distinct
from .region import Region, region_of

_UNNAMED = -1  # a community that is born in this batch, and may not outlive it
_THRESHOLD = 1e-12
_WOKEN_PER_CHANGE = 3  # a node's edges wake if it has at most so many for each that changed
_TIDIED_PER_CHANGE = 3
_WORTH_RENAMING = 0.003  # the gain in quality, per share of the volume, for which names may change
_REVIEW_AFTER = 0.5  # of the graph's edges have changed
_SMALL_BATCH = 200  # edges; a smaller batch takes as long, so it may as well tidy as much
_LATEST_CHECK = 2  # batches after a removal
_CHECKED_PER_BATCH = 15_000  # edges, in communities that only moves may have torn
_WEIGHT_DRIFT = 1e6  # a factor by which the total may leave the unit; beyond it, sums lose digits


def _no_graph() -> LiveGraph:
    return LiveGraph.of(np.zeros(0, EDGE), np.zeros(0, COMMUNITY), 0)


@dataclass
class Upkeep:
    """A live graph with its communities. Nodes are positions, which pack() changes."""

    resolution: float
    rng: np.random.Generator
    graph: LiveGraph = field(default_factory=_no_graph)
    n_batches: int = 0
    n_changes: int = 0
    n_names: int = 0  # that were ever given
    journal: Journal = field(default_factory=Journal)

    @classmethod
    def resumed(cls, objective: Objective, labels: Indices, rng: np.random.Generator) -> "Upkeep":
        """Return the upkeep of a graph that has communities already."""
        edges = objective.edges
        records = np.empty(edges.size, EDGE)
        records["source"] = edges.sources
        records["target"] = edges.targets
        records["label"] = labels
        records["weight"] = edges.raw_weights()
        communities = np.zeros(count_labels(labels), COMMUNITY)
        communities["name"] = index_range(communities.size)
        communities["check"] = np.inf
        graph = LiveGraph.of(records, communities, edges.n_nodes)
        upkeep = cls(objective.resolution, rng, graph, n_names=communities.size)
        upkeep._rest(index_range(communities.size), least=0.0)
        return upkeep

    def respond(self, changed: Indices, lost: Indices, share: float = 0.0) -> None:
        """Update the communities to these changed edges, and to lost ones of these labels.

        `share` is that of the whole weight which came or went with them.
        """
        self._move(distinct(np.concatenate((changed, self._woken(changed)))))
        disturbed = np.concatenate((self.graph.edges["label"][changed], lost))
        self._tidy_and_check(disturbed, share)

    def add(self, known: Indices, new: Edges, weights: Floats) -> None:
        """Give the known edges these weights, and add the new ones."""
        self._begin()
        heaviest = max(weights.max(initial=0.0), new.raw_weights().max(initial=0.0))
        if heaviest > self.graph.unit or not self.graph.n_live:
            self._change_unit(float(heaviest) or 1.0)
        before = self.graph.volume
        is_large = new.size >= self.graph.n_live
        self.graph.reweigh(self.journal, known, weights)
        added = self.graph.add(self.journal, new.sources, new.targets, new.raw_weights())
        changed = np.concatenate((known, added))
        if is_large and new.size:
            self._start_afresh()
        else:
            after = self.graph.volume + 2 * np.sum(new.raw_weights() / self.graph.unit)
            self.respond(changed, index_range(0), _share_changed(before, after))
        self._name_newborn()

    def remove(self, edges: Indices) -> None:
        self._begin()
        labels = self.graph.edges["label"][edges]
        before = self.graph.volume
        self.graph.remove(self.journal, edges)
        after = self.graph.volume
        if after * _WEIGHT_DRIFT < max(before, 1.0):
            self._change_unit(None)
        self._plan_checks(labels, _LATEST_CHECK)
        self._move(distinct(self._woken(edges)))
        self._tidy_and_check(labels, _share_changed(before, after))
        self._name_newborn()

    def pack(self) -> Indices | None:
        """Drop what is dead, if that has become worth it. Return the nodes that are then left."""
        if self.graph.n_writes <= self.graph.n_live:
            return None
        edges, communities, nodes = self.graph.packed()
        self.journal.set(self, "graph", LiveGraph.of(edges, communities, nodes.size))
        return nodes

    def _begin(self) -> None:
        generator = self.rng.bit_generator
        self.journal.note(partial(setattr, generator, "state", generator.state))
        self.journal.set(self, "n_batches", self.n_batches + 1)

    def _change_unit(self, unit: float | None) -> None:
        """Scale the volumes to a larger unit, or with None sum them anew from the edges."""
        communities = self.graph.communities
        if unit is None:
            edges = self.graph.edges.rows.compress(self.graph.edges["label"] >= 0)
            unit = float(edges["weight"].max(initial=0.0)) or 1.0
            volumes = 2 * sum_by(edges["label"], edges["weight"] / unit, communities.size)
        else:
            volumes = communities["volume"] * min(self.graph.unit / unit, 1.0)
        self.journal.write(communities["volume"], index_range(communities.size), volumes)
        self.journal.set(self.graph, "unit", unit)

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
        found = last(edge_louvain(objective, Search(self.rng), None, _THRESHOLD)).labels
        labels, _ = self._adopt(edges, held["label"], np.ones(edges.size), found)
        self._rest(labels, least=0.0)

    def _move(self, edges: Indices) -> None:
        """Let each of these edges take its best community."""
        if edges.size:
            region = region_of(self.graph, edges, self.resolution)
            moved, _ = Search(self.rng).move(region.level, region.start())
            _, left = self._adopt_in(region, region.level.cut(moved).components())
            self._plan_checks(left, max(self.graph.n_live // _CHECKED_PER_BATCH, _LATEST_CHECK))

    def _tidy_and_check(self, disturbed: Indices, share: float) -> None:
        """Do what is due. `disturbed` has the label of each edge that changed."""
        communities = self.graph.communities
        n_changes = max(disturbed.size, int(share * self.graph.n_live))  # a heavy edge is several
        self.journal.set(self, "n_changes", self.n_changes + n_changes)
        wear = max(_SMALL_BATCH / max(disturbed.size, 1), 1.0)
        self.journal.add(communities["patience"], disturbed, -wear)

        is_worn = (communities["patience"] < 0) | (communities["review"] < self.n_changes)
        edges = self.graph.edges_in(self._alive(is_worn))
        if edges.size:
            region = region_of(self.graph, edges, self.resolution)
            found = _tidied(region, Search(self.rng))
            labels, _ = self._adopt_in(region, found)
            self.journal.write(communities["check"], np.delete(labels, found[edges.size :]), np.inf)
            n_tidied = sum_by(found[: edges.size], None, labels.size)
            self._rest(labels[2 * n_tidied > communities["size"][labels]], least=0.5)

        due = self._alive(communities["check"] <= self.n_batches)
        if due.size:
            self.journal.write(communities["check"], due, np.inf)
            self._split(self.graph.edges_in(due))

    def _split(self, edges: Indices) -> None:
        """Split the communities of these edges, which are whole, into their connected pieces."""
        held = self.graph.edges.rows.take(edges)
        ends = np.column_stack((held["source"], held["target"])).ravel()
        pieces = _pieces(compact(held["label"]), ends)
        if count_labels(pieces) > distinct(held["label"]).size:
            self._adopt(edges, held["label"], np.ones(edges.size), pieces)

    def _adopt_in(self, region: Region, found: Indices) -> tuple[Indices, Indices]:
        return self._adopt(region.edges, region.labels, region.sizes, found)

    def _adopt(
        self, edges: Indices, old: Indices, sizes: Floats, found: Indices
    ) -> tuple[Indices, Indices]:
        """Make the communities found those of the graph, and hand the names on.

        `old`, `sizes` and `found` are by group: first the edges, and then any anchors. Return the
        label of each community found, and those that edges have left.
        """
        communities = self.graph.communities
        named = np.flatnonzero(old >= 0)
        named = named[communities["name"][old[named]] != _UNNAMED]
        ancestor = ancestors(old[named], found[named], sizes[named], count_labels(found))
        is_heir = ancestor != NO_ANCESTOR
        names = np.full(ancestor.size, _UNNAMED)
        names[is_heir] = communities["name"][ancestor[is_heir]]

        # An anchor keeps its label, whatever becomes of its name, so that its edges need no visit.
        anchors = old[edges.size :]
        labels = np.where(np.isin(ancestor, anchors), NO_ANCESTOR, ancestor)
        labels[found[edges.size :]] = anchors
        needs_label = labels == NO_ANCESTOR
        labels[needs_label] = self.graph.new_labels(self.journal, int(needs_label.sum()))
        self.journal.write(communities["name"], labels, names)
        left = self.graph.relabel(self.journal, edges, labels[found[: edges.size]])
        self._rest(labels[needs_label], least=0.0)
        return labels, left

    def _name_newborn(self) -> None:
        names = self.graph.communities["name"]
        newborn = self._alive(names == _UNNAMED)
        self.journal.write(names, newborn, self.n_names + np.arange(newborn.size))
        self.journal.set(self, "n_names", self.n_names + newborn.size)

    def _rest(self, labels: Indices, least: float) -> None:
        """Draw how long these communities may wait to be tidied."""
        communities = self.graph.communities
        luck = least + self.rng.random(labels.size)
        patience = luck * communities["size"][labels] / _TIDIED_PER_CHANGE
        review = self.n_changes + (0.5 + luck) * _REVIEW_AFTER * self.graph.n_live
        self.journal.write(communities["patience"], labels, patience)
        self.journal.write(communities["review"], labels, review)

    def _plan_checks(self, labels: Indices, longest_wait: int) -> None:
        """See that these communities are checked after at most so many batches."""
        checks = self.graph.communities["check"]
        labels = distinct(labels)
        labels = labels[checks[labels] > self.n_batches + longest_wait]
        waits = self.rng.integers(longest_wait + 1, size=labels.size)
        self.journal.write(checks, labels, self.n_batches + waits)

    def _alive(self, chosen: Records) -> Indices:
        """Return the chosen labels that have edges."""
        return np.flatnonzero(chosen & (self.graph.communities["size"] > 0)).astype(np.int32)


def _share_changed(before: float, after: float) -> float:
    """Return the difference between two volumes, as a share of the larger."""
    return abs(after - before) / max(after, before) if max(after, before) > 0 else 0.0


def _pieces(labels: Indices, ends: Indices) -> Indices:
    """Label edges by connected piece of their community. `ends` has both nodes of each in turn."""
    copies = split_by(np.repeat(labels, 2), ends)  # each community gets its own copy of a node
    rows = Rows(2 * index_range(labels.size + 1), copies, np.empty(0))
    return row_components(rows, no_holders(count_labels(copies)))


def _tidied(region: Region, search: Search) -> Indices:
    """Improve the communities by Louvain. Cluster the region anew too, in case they are stale."""
    level = region.level
    improved = last(search.louvain(level, region.start(), _THRESHOLD, connected=True))
    stars = isolate(region.owners, level.out_volume == 0)
    fresh = last(search.louvain(level, stars, _THRESHOLD, skip_first_moves=True, connected=True))
    margin = _WORTH_RENAMING * level.out_volume[: region.edges.size].sum()
    return fresh if level.quality(fresh) > level.quality(improved) + margin else improved
