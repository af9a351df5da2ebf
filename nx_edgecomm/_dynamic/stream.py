"""Edge communities that follow a changing graph."""

from collections.abc import Callable, Hashable, Iterable
from threading import RLock
from typing import Any

import numpy as np

from .._core.base.arrays import index_range
from .._core.louvain.objective import Objective
from .._core.streaming.maintenance import Maintenance
from .._inputs.convert import convert_undirected
from .._inputs.forms import EdgeLabels, GraphLike
from .._inputs.graph import ArrayGraph, arrays_of, names_of
from .._inputs.names import Node
from .._inputs.tables import from_edges, merged, read_columns
from .._inputs.values import Column, as_list
from .._results.edge_communities import EdgeCommunities
from .._support.options import check_resolution
from .._support.seeds import Seed, make_rng, recorded_seed
from .stream_start import resumed
from .stream_state import StreamState, restored, stored


class EdgeStream:
    """An undirected graph that changes in batches, with edge communities whose names last.

    It maximises the edge modularity of kind E, as :func:`edge_louvain_communities` does. The cost
    of a batch depends on the communities that it touches. After an error or Ctrl-C, the stream is
    as it was before the batch. A pickled stream continues exactly as the original would.

    Parameters
    ----------
    G : graph, optional
        The edges to start from. Parallel ones are summed, and `G` itself never changes.
    resolution : float
        Above 1 it favours smaller communities, below 1 larger ones.
    initial : EdgeCommunities, sets of edges, dict or labels, optional
        The communities of `G` to start from, in place of a search. Edges without a label, or with
        the label -1, are added as if they were new. Its names are kept if all are integers from 0
        up. Parallel edges take the label of the first.
    weight : hashable or None
        The edge attribute of `G` that holds the weight.
    seed : int or random generator, optional
        The same seed and the same batches give the same result.

    Notes
    -----
    Names are ints. When a community splits, its largest part keeps the name; when several merge,
    the one that brings most edges gives its name. A name that has died is never used again.
    If all edges of a community weigh 0, its name does not last beyond the next removal.

    References
    ----------
    A. Hollocou, Q. Lutz and T. Bonald, "A fast agglomerative algorithm for edge clustering", 2018,
    for the objective.

    Examples
    --------
    >>> import nx_edgecomm as ec
    >>> stream = ec.EdgeStream(seed=0)
    >>> stream.add_edges([0, 1, 2, 3, 4, 5], [1, 2, 0, 4, 5, 3])
    >>> stream.communities().members(names=True)
    {0: {0, 1, 2}, 1: {3, 4, 5}}
    >>> stream.add_edges([8, 9, 10], [9, 10, 8])
    >>> stream.remove_edges([0, 1, 2], [1, 2, 0])
    >>> stream.communities().members(names=True)
    {1: {3, 4, 5}, 2: {8, 9, 10}}
    """

    def __init__(
        self,
        G: GraphLike | None = None,
        *,
        resolution: float = 1,
        initial: EdgeLabels | None = None,
        weight: Hashable = "weight",
        seed: Seed = None,
    ) -> None:
        resolution = check_resolution(resolution)
        graph = from_edges([], []) if G is None else convert_undirected(G, weight)
        parameters = {
            "method": "edge_stream",
            "kind": "E",
            "resolution": resolution,
            "seed": recorded_seed(seed),
            "bipartite": names_of(graph).bipartite,
        }
        self._lock = RLock()
        rng = make_rng(seed)
        titles = dict(zip(graph.nodes, names_of(graph).ids.distinct_names() or (), strict=False))
        simple = merged(graph, "sum") if graph.is_multigraph() else graph
        if initial is None:
            nothing = Objective(arrays_of(from_edges([], [])), "E", resolution)
            maintenance = Maintenance.start(nothing, index_range(0), rng)
            self._state = StreamState(maintenance, np.empty(0, object), parameters, titles)
            self._apply(StreamState.add, simple)
        elif G is None:
            raise TypeError("initial labels the edges of G, so pass G too, such as initial.graph")
        else:
            objective = Objective(arrays_of(simple), "E", resolution)
            maintenance = resumed(graph, objective, initial, rng)
            ids = names_of(graph).node_objects.copy()
            self._state = StreamState(maintenance, ids, parameters, titles)

    def add_edges(
        self,
        sources: Iterable[Node],
        targets: Iterable[Node],
        weights: Iterable[float] | None = None,
    ) -> None:
        """Add a batch of edges, given as in :func:`from_edges`, and update the communities.

        A pair of nodes is one edge, either way round: adding it again adds to its weight. If `G`
        was read with ``bipartite=True``, so is the batch. If `G` is an igraph graph with distinct
        vertex names, a batch may use names or ids. A number that could be both is read as an id.

        Raises
        ------
        ValueError
            If an id is missing or a weight is unusable. Nothing is then added.
        """
        self._apply(StreamState.add, self._batch(sources, targets, weights))

    def remove_edges(self, sources: Iterable[Node], targets: Iterable[Node]) -> None:
        """Remove a batch of edges with all their weight, and update the communities.

        A community that has fallen apart is split at most two batches later.

        Raises
        ------
        KeyError
            If a pair is no edge. Nothing is then removed.
        """
        self._apply(StreamState.remove, self._batch(sources, targets, None))

    def communities(self) -> EdgeCommunities:
        """Return the current communities, with their lasting ``names``, as an unchanging result.

        Its graph has the current edges, the oldest first, and only the nodes that they touch.
        """
        with self._lock:
            return self._settled().result()

    def __repr__(self) -> str:
        found = self.communities()
        noun = "community" if len(found) == 1 else "communities"
        return f"<EdgeStream: {len(found):,} {noun} of {found.labels.size:,} edges>"

    def __getstate__(self) -> dict[str, Any]:
        with self._lock:
            return stored(self._settled())

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._lock = RLock()
        self._state = restored(state)

    def _batch(self, sources: Any, targets: Any, weights: Any) -> ArrayGraph:
        bipartite = self._state.parameters["bipartite"]
        if bipartite:  # unless the ids have their sides already, as those of a result do
            sources, targets = read_columns({"sources": sources, "targets": targets}).values()
            bipartite = not (_are_on_side(sources, 0) and _are_on_side(targets, 1))
        if id_by_title := self._state.id_by_title:
            columns = read_columns({"sources": sources, "targets": targets}).values()
            sources, targets = (_translated(column, id_by_title) for column in columns)
        return from_edges(sources, targets, weights, parallel="sum", bipartite=bipartite)

    def _apply(self, change: Callable[[StreamState, ArrayGraph], None], batch: ArrayGraph) -> None:
        """Make a change final, if it runs to its end. Otherwise the next call takes it back."""
        with self._lock:
            change(self._settled(), batch)
            self._state.maintenance.graph.journal.keep()

    def _settled(self) -> StreamState:
        """Return the state, without what is left of a batch that failed."""
        self._state.maintenance.graph.journal.undo()
        return self._state


def _are_on_side(ids: Iterable[Node], side: int) -> bool:
    return all(isinstance(each, tuple) and len(each) == 2 and each[0] == side for each in ids)


def _translated(column: Column, id_by_title: dict[Any, Node]) -> list[Node]:
    """Replace each name of an igraph vertex by its id. What is unhashable is refused later."""
    nodes = as_list(column)
    return [id_by_title.get(node, node) if isinstance(node, Hashable) else node for node in nodes]
