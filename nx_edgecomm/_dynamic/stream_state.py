"""The inside of a stream: node ids beside the core's positions, and what a pickle holds."""

from typing import Any

import numpy as np
from numpy.lib.recfunctions import repack_fields
from numpy.typing import NDArray

from .._core.base.arrays import Edges, Indices
from .._core.base.weightless import place_weightless
from .._core.streaming.buckets import SPAN, Buckets
from .._core.streaming.journal import Table
from .._core.streaming.live_graph import COMMUNITY, EDGE, GONE, LiveGraph, as_edges
from .._core.streaming.maintenance import Maintenance
from .._core.streaming.schedule import Schedule
from .._core.synchronous.scoring import score
from .._inputs.graph import ArrayGraph, arrays_of, names_of
from .._inputs.names import ABSENT, Names, Node, look_up
from .._inputs.values import checked_weights, warn_of_new_twins
from .._results.edge_communities import EdgeCommunities

# Of a pickle. Whoever changes what is stored raises this, and adds a step to _migrated().
_VERSION = 2


class StreamState:
    """Batches are graphs without parallel edges. Each change goes through the core's journal."""

    def __init__(
        self,
        maintenance: Maintenance,
        ids: NDArray[np.object_],
        parameters: dict[str, Any],
        titles: dict[Node, Any],
    ) -> None:
        self.maintenance = maintenance
        self.ids = Table(ids)  # by position
        self.position_of = _positions_by_id(ids)
        self.parameters = parameters
        self.titles = titles  # by id: the vertex names of the igraph graph that it started from
        self.id_by_title = {title: node for node, title in titles.items() if title not in titles}

    def add(self, batch: ArrayGraph) -> None:
        edges = arrays_of(batch)
        positions = look_up(self.position_of, batch.nodes)
        is_new = positions == ABSENT
        positions[is_new] = self._add_nodes(names_of(batch).node_objects[is_new])
        edges = edges._replace(sources=positions[edges.sources], targets=positions[edges.targets])

        found = self.maintenance.graph.find(edges.sources, edges.targets)
        known = np.flatnonzero(found != GONE)
        with np.errstate(over="ignore"):
            sums = self.maintenance.graph.edges["weight"][found[known]] + edges.raw_weights()[known]
        sums = checked_weights(sums, lambda at: names_of(batch).edge_at(known[at]))
        self.maintenance.add(found[known], sums, edges.select(found == GONE))
        self._pack()

    def remove(self, batch: ArrayGraph) -> None:
        edges = arrays_of(batch)
        positions = look_up(self.position_of, batch.nodes)
        sources = positions[edges.sources]
        targets = positions[edges.targets]
        found = np.full(edges.size, GONE, np.int32)
        has_ends = (sources != ABSENT) & (targets != ABSENT)
        found[has_ends] = self.maintenance.graph.find(sources[has_ends], targets[has_ends])
        if (unknown := np.flatnonzero(found == GONE)).size:
            raise KeyError(
                f"edge {names_of(batch).edge_at(unknown[0])!r} is not in the stream, so nothing "
                f"was removed; drop the unknown pairs ({unknown.size:,} in all) from the batch"
            )
        self.maintenance.remove(found)
        self._pack()

    def result(self) -> EdgeCommunities:
        records, communities, nodes = self.maintenance.graph.packed()
        edges = as_edges(records, nodes.size)
        labels = records["label"].copy()
        bipartite = self.parameters["bipartite"]
        ids = self.ids.rows[nodes]
        titles = list(map(self.titles.get, ids)) if self.titles else None
        names = Names(edges, ids, multigraph=False, given_titles=titles, bipartite=bipartite)
        quality = _quality(edges, labels, self.maintenance.resolution)
        labels = place_weightless(edges, labels)
        graph = ArrayGraph(edges, names)
        lasting = communities["name"]
        return EdgeCommunities(graph, labels, quality, self.parameters, lasting, serials=lasting)

    def _add_nodes(self, ids: NDArray[np.object_]) -> Indices:
        warn_of_new_twins(ids.tolist(), self.position_of)
        journal = self.maintenance.graph.journal
        self.maintenance.graph.at_node.spans.grow(journal, ids.size)
        positions = self.ids.grow(journal, ids.size)
        self.ids.rows[positions] = ids
        position_of = self.position_of
        journal.note(lambda: [position_of.pop(each, None) for each in ids])
        position_of.update(zip(ids.tolist(), positions.tolist(), strict=True))
        return positions

    def _pack(self) -> None:
        """Forget the nodes without edges, whenever the core does."""
        nodes = self.maintenance.pack()
        if nodes is not None:
            ids = self.ids.rows[nodes]
            self.maintenance.graph.journal.set(self, "ids", Table(ids))
            self.maintenance.graph.journal.set(self, "position_of", _positions_by_id(ids))


def stored(state: StreamState) -> dict[str, Any]:
    """Return the state in plain arrays, which name no class of ours. Pickles hold these keys."""
    graph = state.maintenance.graph
    schedule = state.maintenance.schedule
    return {
        "version": _VERSION,
        "titles": state.titles,
        "parameters": state.parameters,
        "ids": state.ids.rows.tolist(),
        "random": schedule.rng.bit_generator.state,
        "counts": (schedule.n_batches, schedule.n_changes, graph.n_names),
        "edges": repack_fields(graph.edges.rows),  # without the bytes that only pad them
        "communities": graph.communities.rows,
        "at_node": (graph.at_node.spans.rows, graph.at_node.pool.rows),
        "in_community": (graph.in_community.spans.rows, graph.in_community.pool.rows),
        "sizes": (graph.unit, graph.n_live, graph.n_writes),
    }


def restored(state: dict[str, Any]) -> StreamState:
    """Undo stored(). The arrays are copied, so a copy of a stream shares nothing with it."""
    state = _migrated(state)

    def buckets(spans: NDArray[Any], pool: Indices) -> Buckets:
        return Buckets(Table(np.array(spans, SPAN)), Table(np.array(pool, np.int32)))

    n_batches, n_changes, n_names = state["counts"]
    graph = LiveGraph(
        Table(np.array(state["edges"], EDGE)),
        Table(np.array(state["communities"], COMMUNITY)),
        buckets(*state["at_node"]),
        buckets(*state["in_community"]),
        *state["sizes"],
    )
    graph.n_names = n_names
    rng = np.random.Generator(np.random.PCG64())
    rng.bit_generator.state = state["random"]
    schedule = Schedule(rng, n_batches, n_changes)
    maintenance = Maintenance(state["parameters"]["resolution"], graph, schedule)
    return StreamState(
        maintenance, np.fromiter(state["ids"], object), state["parameters"], state["titles"]
    )


def _migrated(state: dict[str, Any]) -> dict[str, Any]:
    """Return the state of a pickle as the present version stores it."""
    version = state.get("version", 1)
    if version > _VERSION:
        raise ValueError("this stream was pickled by a later release of nx-edgecomm; upgrade it")
    if version < 2:
        state = state | {"titles": {}}
    return state


def _positions_by_id(ids: NDArray[np.object_]) -> dict[Node, int]:
    return dict(zip(ids.tolist(), range(ids.size), strict=True))


def _quality(edges: Edges, labels: Indices, resolution: float) -> float:
    if not edges.size or (edges.weights is not None and not edges.weights.any()):
        return 0.0
    return score(edges, labels, resolution, 1, connected=False).quality
