"""A graph whose edges come, go and change community. Every change goes through a journal."""

from dataclasses import dataclass, field, replace

import numpy as np

from ..base.arrays import Edges, Flags, Floats, Indices, Records, index_range, sum_by
from ..base.labels import count_labels, distinct, pair_keys
from .buckets import Buckets
from .journal import Journal, Table

GONE = -1  # the label of an edge that was removed, and the position of one that is not there
UNPLACED = -2  # the label of a new edge, until its batch ends

EDGE = np.dtype(
    [("source", np.int32), ("target", np.int32), ("label", np.int32), ("weight", np.float64)],
    align=True,
)
COMMUNITY = np.dtype(
    [
        ("name", np.int64),
        ("size", np.int64),  # its edges; a label with none is never used again
        ("volume", np.float64),  # twice their weight, in the graph's unit
        ("patience", np.float64),  # the changes in it after which it is re-optimised
        ("deadline", np.float64),  # the count of all changes at which it is re-optimised anyway
        ("check", np.float64),  # the batch in which it is checked for being connected
    ]
)


@dataclass
class LiveGraph:
    """Removed edges, and nodes and communities without edges, keep their rows until packed()."""

    edges: Table  # of EDGE
    communities: Table  # of COMMUNITY, by label
    at_node: Buckets  # a loop is listed once
    in_community: Buckets
    unit: float  # a weight; volumes are divided by it, so that they cannot overflow
    n_live: int  # edges
    n_writes: int = 0  # edges that came, went or moved since it was packed
    n_names: int = 0  # that were ever given
    journal: Journal = field(default_factory=Journal)

    @classmethod
    def of(cls, edges: Records, communities: Records, n_nodes: int) -> "LiveGraph":
        """Return the graph of these edges, and fill in the communities' sizes and volumes."""
        unit = float(edges["weight"].max(initial=0.0)) or 1.0
        labels = edges["label"].copy()
        communities["size"] = sum_by(labels, None, communities.size)
        communities["volume"] = 2 * sum_by(labels, edges["weight"] / unit, communities.size)
        positions = index_range(edges.size)
        at_node = Buckets.of(*_ends(edges, positions), n_nodes)
        in_community = Buckets.of(labels, positions, communities.size)
        return cls(Table(edges), Table(communities), at_node, in_community, unit, edges.size)

    @classmethod
    def from_labels(cls, edges: Edges, labels: Indices) -> "LiveGraph":
        """Return a graph whose communities are named by their labels."""
        records = np.empty(edges.size, EDGE)
        records["source"] = edges.sources
        records["target"] = edges.targets
        records["label"] = labels
        records["weight"] = edges.raw_weights()
        communities = np.zeros(count_labels(labels), COMMUNITY)
        communities["name"] = index_range(communities.size)
        communities["check"] = np.inf
        return replace(cls.of(records, communities, edges.n_nodes), n_names=communities.size)

    @property
    def volume(self) -> float:
        """That of all communities together."""
        return float(self.communities["volume"].sum())

    def packed(self) -> tuple[Records, Records, Indices]:
        """Return the live edges and communities, renumbered, and the nodes that are left."""
        edges = self.edges.rows.compress(self.edges["label"] != GONE)
        is_used = np.zeros(self.at_node.spans.size, np.bool_)
        is_used[edges["source"]] = True
        is_used[edges["target"]] = True
        is_alive = self.communities["size"] > 0
        for column, kept in (("source", is_used), ("target", is_used), ("label", is_alive)):
            if not kept.all():
                edges[column] = (np.cumsum(kept, dtype=np.int32) - 1)[edges[column]]
        return edges, self.communities.rows[is_alive], np.flatnonzero(is_used).astype(np.int32)

    def find(self, sources: Indices, targets: Indices) -> Indices:
        """Return the position of the edge between each pair of nodes, or GONE."""
        from_source = self.at_node.lengths(sources) <= self.at_node.lengths(targets)
        nearby = self.edges_at(distinct(np.where(from_source, sources, targets)))
        if not nearby.size:
            return np.full(sources.size, GONE, np.int32)
        held = self.edges.rows.take(nearby)
        keys = pair_keys(held["source"], held["target"], ordered=False)
        wanted = pair_keys(sources, targets, ordered=False)
        order = np.argsort(keys)
        nearest = order[np.minimum(np.searchsorted(keys[order], wanted), keys.size - 1)]
        return np.where(keys[nearest] == wanted, nearby[nearest], GONE)

    def edges_at(self, nodes: Indices) -> Indices:
        """Return the edges at these nodes; twice, if both of their ends are among them."""
        _, edges = self.at_node.read(nodes)
        return edges[self._is_live(nodes, edges)]

    def edges_in(self, labels: Indices) -> Indices:
        """Return the edges of these communities, in order of position."""
        owners, edges = self.in_community.read(labels)
        return distinct(edges[self._has_label(labels[owners], edges)])

    def alive(self, chosen: Flags) -> Indices:
        """Return the chosen labels that have edges."""
        return np.flatnonzero(chosen & (self.communities["size"] > 0)).astype(np.int32)

    def change_unit(self, unit: float | None) -> None:
        """Scale the volumes to a larger unit, or with None sum them anew from the edges."""
        communities = self.communities
        if unit is None:
            edges = self.edges.rows.compress(self.edges["label"] >= 0)
            unit = float(edges["weight"].max(initial=0.0)) or 1.0
            volumes = 2 * sum_by(edges["label"], edges["weight"] / unit, communities.size)
        else:
            volumes = communities["volume"] * min(self.unit / unit, 1.0)
        self.journal.write(communities["volume"], index_range(communities.size), volumes)
        self.journal.set(self, "unit", unit)

    def add(self, sources: Indices, targets: Indices, weights: Floats) -> Indices:
        """Add edges that are in no community yet, and return their positions."""
        positions = self.edges.grow(self.journal, sources.size)
        new = self.edges.rows[self.edges.size - sources.size :]
        new["source"] = sources
        new["target"] = targets
        new["label"] = UNPLACED
        new["weight"] = weights
        self.at_node.add(self.journal, *_ends(new, positions))
        self.journal.set(self, "n_live", self.n_live + positions.size)
        return positions

    def reweigh(self, edges: Indices, weights: Floats) -> None:
        """Give these edges other weights."""
        self._count(edges, -1)
        self.journal.write(self.edges["weight"], edges, weights)
        self._count(edges, +1)

    def remove(self, edges: Indices) -> None:
        self.relabel(edges, np.full(edges.size, GONE, np.int32))
        nodes, _ = _ends(self.edges.rows.take(edges), edges)
        self.at_node.forget(self.journal, nodes, self._is_live)
        self.journal.set(self, "n_live", self.n_live - edges.size)

    def relabel(self, edges: Indices, labels: Indices) -> Indices:
        """Give the edges these labels. Return the label that each one that moved has left."""
        old = self.edges["label"][edges]
        moves = old != labels
        edges, labels, old = edges[moves], labels[moves], old[moves]
        self._count(edges, -1)
        self.journal.write(self.edges["label"], edges, labels)
        self._count(edges, +1)
        self.in_community.add(self.journal, labels[labels >= 0], edges[labels >= 0])
        self.in_community.forget(self.journal, old[old >= 0], self._has_label)
        self.journal.set(self, "n_writes", self.n_writes + edges.size)
        return old[old >= 0]

    def new_labels(self, count: int) -> Indices:
        """Return labels that no edge has had."""
        self.in_community.spans.grow(self.journal, count)
        labels = self.communities.grow(self.journal, count)
        self.communities["check"][labels] = np.inf
        return labels

    def _count(self, edges: Indices, sign: int) -> None:
        """Add edges to the sizes and volumes of their communities, or with -1 take them off."""
        held = self.edges.rows.take(edges)
        held = held.compress(held["label"] >= 0)
        self.journal.add(self.communities["size"], held["label"], sign)
        volumes = 2 * sign * (held["weight"] / self.unit)
        self.journal.add(self.communities["volume"], held["label"], volumes)

    def _is_live(self, _: Indices, edges: Indices) -> Flags:
        return np.asarray(self.edges["label"][edges] != GONE)

    def _has_label(self, labels: Indices, edges: Indices) -> Flags:
        return np.asarray(self.edges["label"][edges] == labels)


def as_edges(records: Records, n_nodes: int) -> Edges:
    """Return records of EDGE as the rest of the core takes a graph."""
    weights = None if np.all(records["weight"] == 1) else records["weight"].copy()
    return Edges(n_nodes, records["source"].copy(), records["target"].copy(), weights, False)


def _ends(records: Records, positions: Indices) -> tuple[Indices, Indices]:
    """Return the ends of the edges, of a loop only one, and the position of each end's edge."""
    is_link = records["source"] != records["target"]
    nodes = np.concatenate((records["source"], records["target"][is_link]))
    return nodes, np.concatenate((positions, positions[is_link]))
