"""The graph that every function works on: arrays, and the names that they stand for."""

from collections.abc import Collection, Hashable, Iterator, Sequence
from typing import Any, NamedTuple

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from .._core.base.arrays import Edges, Floats, both_directions
from .names import Edge, Names, Node
from .wrappers import unwrap


class GraphParts(NamedTuple):
    """What an ArrayGraph holds."""

    arrays: Edges
    names: Names
    weight_name: Hashable  # the edge attribute from which the weights were read


class ArrayGraph:
    """An immutable graph held in arrays. Make one with :func:`convert` or :func:`from_edges`.

    Every function of this package takes it without converting again, and so do the functions
    of ``nx.community`` that the backend implements.

    Examples
    --------
    >>> import nx_edgecomm as ec
    >>> graph = ec.from_edges(["a", "b"], ["b", "c"])
    >>> graph
    <ArrayGraph: 3 nodes, 2 edges, undirected, unweighted>
    >>> graph.edges
    (('a', 'b'), ('b', 'c'))
    """

    __networkx_backend__ = "edgecomm"

    def __init__(
        self,
        arrays: Edges,
        names: Collection[Any] | Names,
        *,
        multigraph: bool | None = None,
        keys: Sequence[Hashable] | None = None,
        weight_name: Hashable = "weight",
    ) -> None:
        if not isinstance(names, Names):
            names = Names(arrays, names, multigraph, keys)
        self._arrays = arrays
        self._names = names
        self._weight_name = weight_name

    @property
    def nodes(self) -> tuple[Node, ...]:
        """The nodes, in input order."""
        return self._names.nodes

    @property
    def edges(self) -> tuple[Edge, ...]:
        """The edges in input order: ``(u, v)``, or ``(u, v, key)`` in a multigraph."""
        return self._names.edges

    def number_of_nodes(self) -> int:
        """Return the number of nodes."""
        return self._arrays.n_nodes

    def number_of_edges(self) -> int:
        """Return the number of edges."""
        return self._arrays.size

    def is_directed(self) -> bool:
        """Return whether the edges have a direction."""
        return self._arrays.directed

    def is_multigraph(self) -> bool:
        """Return whether the edges have keys, as parallel edges need."""
        return self._names.has_keys

    def to_undirected(self) -> "ArrayGraph":
        """Return the graph without directions. Reciprocal arcs become two parallel edges."""
        if not self.is_directed():
            return self
        return with_edges(self, self._arrays._replace(directed=False))

    def to_networkx(self) -> nx.Graph:
        """Return a new NetworkX graph with these nodes, edges and weights.

        The vertices of an igraph graph keep their ids as nodes, and their ``name`` attribute.
        """
        G = empty_networkx(self)
        G.add_nodes_from(self.nodes)
        titles = zip(self.nodes, self._names.given_titles or (), strict=False)
        G.add_nodes_from((node, {"name": title}) for node, title in titles if title is not None)
        if self._arrays.weights is None:
            G.add_edges_from((*edge, {}) for edge in self.edges)
        else:
            weighted = zip(self.edges, self._arrays.weights.tolist(), strict=True)
            G.add_edges_from((*edge, {self._weight_name: weight}) for edge, weight in weighted)
        return G

    def __len__(self) -> int:
        return self._arrays.n_nodes

    def __iter__(self) -> Iterator[Node]:
        return iter(self.nodes)

    def __contains__(self, node: object) -> bool:
        try:
            return node in self._names.node_index
        except TypeError:
            return False

    def __repr__(self) -> str:
        size = f"{len(self):,} nodes, {self.number_of_edges():,} edges"
        direction = "directed" if self.is_directed() else "undirected"
        weighting = "unweighted" if self._arrays.weights is None else "weighted"
        return f"<ArrayGraph: {size}, {direction}, {weighting}>"

    def __unwrap__(self) -> GraphParts:
        return GraphParts(self._arrays, self._names, self._weight_name)

    def __getstate__(self) -> dict[str, Any]:
        """Store what was given, without the tables built from it. Old pickles use these keys."""
        return {
            "_arrays": self._arrays,
            "_names": self._names.given_nodes,
            "_declared_multigraph": self._names.given_multigraph,
            "_declared_keys": self._names.given_keys,
            "_weight_name": self._weight_name,
            "_titles": self._names.given_titles,
            "_bipartite": self._names.bipartite,
            "_sides": self._names.given_sides,
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._arrays = state["_arrays"]
        self._names = Names(
            state["_arrays"],
            given_nodes=state["_names"],
            multigraph=state["_declared_multigraph"],
            given_keys=state["_declared_keys"],
            given_titles=state.get("_titles"),
            bipartite=state.get("_bipartite", False),
            given_sides=state.get("_sides"),
        )
        self._weight_name = state["_weight_name"]


def arrays_of(graph: ArrayGraph) -> Edges:
    """Return the graph as the core takes it."""
    return unwrap(graph).arrays


def names_of(graph: ArrayGraph) -> Names:
    """Return what translates between the graph's names and positions."""
    return unwrap(graph).names


def reweighted(graph: ArrayGraph, weights: Floats | None) -> ArrayGraph:
    """Return the same nodes and edges with other weights."""
    arrays, names, weight_name = unwrap(graph)
    return ArrayGraph(arrays._replace(weights=weights), names, weight_name=weight_name)


def with_edges(graph: ArrayGraph, edges: Edges) -> ArrayGraph:
    """Return the same nodes with other edges."""
    _, names, weight_name = unwrap(graph)
    renamed = Names(
        edges,
        names.given_nodes,
        given_titles=names.given_titles,
        bipartite=names.bipartite,
        given_sides=names.given_sides,
    )
    return ArrayGraph(edges, renamed, weight_name=weight_name)


def without_isolated_nodes(edges: Edges) -> tuple[Edges, NDArray[Any]]:
    """Number the nodes that have an edge from 0. Also return their former positions."""
    nodes, ends = np.unique(np.append(edges.sources, edges.targets), return_inverse=True)
    sources, targets = ends.astype(np.int32).reshape(2, -1)
    return edges._replace(n_nodes=nodes.size, sources=sources, targets=targets), nodes


def subgraph(graph: ArrayGraph, positions: NDArray[Any]) -> ArrayGraph:
    """Return some edges with their keys, and only the nodes that they touch."""
    edges, names, weight_name = unwrap(graph)
    part, nodes = without_isolated_nodes(edges.select(positions))
    titles = names.given_titles
    renamed = Names(
        part,
        names.node_objects[nodes].tolist(),
        names.has_keys,
        names.key_objects[positions].tolist() if names.has_keys else None,
        None if titles is None else [titles[node] for node in nodes.tolist()],
        names.bipartite,
        None if names.sides is None else names.sides[nodes],
    )
    return ArrayGraph(part, renamed, weight_name=weight_name)


def as_arcs(graph: ArrayGraph) -> ArrayGraph:
    """Return the edges as arcs, and after them their reverses. A loop stays one arc."""
    if graph.is_directed():
        return graph
    edges, names, _ = unwrap(graph)
    forward = np.arange(edges.size)
    backward = np.flatnonzero(edges.sources != edges.targets)
    arcs = both_directions(edges).select(np.append(forward, edges.size + backward))
    keys = None
    if names.has_keys:
        keys = names.key_objects[np.append(forward, backward)].tolist()
    return ArrayGraph(arcs, names.given_nodes, multigraph=names.has_keys, keys=keys)


def empty_networkx(graph: ArrayGraph) -> nx.Graph:
    """Return an empty NetworkX graph of the class that can hold this one."""
    if graph.is_multigraph():
        return nx.MultiDiGraph() if graph.is_directed() else nx.MultiGraph()
    return nx.DiGraph() if graph.is_directed() else nx.Graph()
