"""Translate between the user's nodes and edges, and their positions in the arrays."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterator, Sequence
from functools import cached_property
from itertools import chain, pairwise, repeat
from operator import itemgetter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._core.base.arrays import Edges, Flags, Indices, index_range
from .._core.base.labels import (
    count_labels,
    factorize,
    group_by,
    largest_first,
    pair_keys,
    ranks_within,
    split_by,
)
from .node_ids import NodeIds, comparable
from .stored import as_tuples, originals
from .values import as_members, encode

Node = Hashable
Edge = tuple[Any, ...]  # (u, v), or (u, v, key) in a multigraph

ABSENT = -1  # the position of what the graph does not hold


class Names:
    """The names of one graph's nodes and edges. Each table is built when it is first needed."""

    def __init__(
        self,
        ends: Edges,
        given_nodes: Collection[Any],
        multigraph: bool | None = None,
        given_keys: Sequence[Hashable] | None = None,
        given_titles: list[Any] | None = None,
        bipartite: bool = False,
        given_sides: Flags | None = None,
    ) -> None:
        self.ends = ends._replace(weights=None)
        self.given_nodes = given_nodes  # a list, a range or an array
        self.given_multigraph = multigraph  # None: a multigraph if any edge repeats
        self.given_keys = given_keys  # None: parallel edges are numbered from 0
        self.given_titles = given_titles  # the names of igraph's vertices, whose nodes are ids
        self.bipartite = bipartite  # whether the nodes are (0, source id) and (1, target id)
        self.given_sides = given_sides  # what the attributes of the nodes declare

    @property
    def ids(self) -> NodeIds:
        """What the nodes are matched by, with those of another graph."""
        return NodeIds(self.given_nodes, self.given_titles)

    @cached_property
    def has_keys(self) -> bool:
        """Whether edges are named with a key, as in a multigraph."""
        if self.given_multigraph is not None:
            return self.given_multigraph
        pairs = np.sort(self._pair_keys())
        return bool((pairs[1:] == pairs[:-1]).any())

    @cached_property
    def sides(self) -> Flags | None:
        """Whether each node is on the second side. None unless all edges join declared sides."""
        is_second = self.given_sides
        if self.bipartite:
            is_second = np.fromiter(map(itemgetter(0), self.given_nodes), np.bool_)
        if is_second is None:
            return None
        is_one_sided = is_second[self.ends.sources] == is_second[self.ends.targets]
        return None if is_one_sided.any() else is_second

    # From positions to names.

    @cached_property
    def nodes(self) -> tuple[Node, ...]:
        if isinstance(self.given_nodes, np.ndarray):
            return tuple(self.given_nodes.tolist())
        return tuple(self.given_nodes)

    @cached_property
    def edges(self) -> tuple[Edge, ...]:
        return tuple(self.edges_at(index_range(self.ends.size)))

    @cached_property
    def node_objects(self) -> NDArray[np.object_]:
        """The nodes in an array, which many positions can index at once."""
        return np.fromiter(self.nodes, object, self.ends.n_nodes)

    @cached_property
    def titles(self) -> NDArray[np.object_]:
        """What tables and pictures show for each node: an igraph vertex's name, or the node."""
        if self.given_titles is None:
            return self.node_objects
        pairs = zip(self.nodes, self.given_titles, strict=True)
        return np.fromiter((node if title is None else title for node, title in pairs), object)

    @cached_property
    def key_objects(self) -> NDArray[Any]:
        """The key of each edge."""
        if self.given_keys is not None:
            return np.fromiter(self.given_keys, object, self.ends.size)
        return ranks_within(factorize(self._pair_keys()))

    def edges_at(self, positions: NDArray[Any]) -> Iterator[Edge]:
        sources = self.node_objects[self.ends.sources[positions]].tolist()
        targets = self.node_objects[self.ends.targets[positions]].tolist()
        if not self.has_keys:
            return zip(sources, targets, strict=True)
        keys = self.key_objects[positions].tolist()
        return zip(sources, targets, keys, strict=True)

    def edge_at(self, position: int | np.integer[Any]) -> Edge:
        return next(self.edges_at(np.array([position])))

    def node_sets(self, labels: Indices, n_labels: int = 0) -> list[set[Node]]:
        """Turn labels from 0 to k - 1, one per node, into k sets of nodes."""
        bounds, members = group_by(labels, n_labels or count_labels(labels))
        return self.split_nodes(members, bounds)

    def node_sets_by_size(self, labels: Indices) -> list[set[Node]]:
        """Turn one label per node into sets of nodes, the largest first."""
        return self.node_sets(largest_first(labels))

    def split_nodes(self, members: NDArray[Any], bounds: NDArray[Any]) -> list[set[Node]]:
        """Return the nodes at members[bounds[c]:bounds[c + 1]], as one set for each c."""
        nodes = self.node_objects[members].tolist()
        return [set(nodes[start:stop]) for start, stop in pairwise(bounds.tolist())]

    # From names to positions.

    @cached_property
    def node_index(self) -> dict[Node, int]:
        return dict(zip(self.nodes, range(self.ends.n_nodes), strict=True))

    @cached_property
    def edge_index(self) -> dict[Edge, int]:
        return dict(zip(self.edges, range(self.ends.size), strict=True))

    def node_positions(self, nodes: Sequence[Node]) -> Indices:
        """Return where each node is, or ABSENT."""
        return look_up(self.node_index, nodes)

    def restored_positions(self, nodes: Sequence[Any]) -> Indices:
        """Do as node_positions(), also for nodes in the form in which a table holds them."""
        positions = self.node_positions(nodes)
        if (positions == ABSENT).any():
            positions = self.node_positions(list(map(self.restored_node, nodes)))
        return positions

    def required_positions(self, nodes: Sequence[Node]) -> Indices:
        """Return where the nodes are in the graph, which must hold them all."""
        positions = self.restored_positions(nodes)
        missing = np.flatnonzero(positions == ABSENT)
        if missing.size:
            raise KeyError(f"node {nodes[missing[0]]!r} is not in the graph")
        return positions

    def find_edge(self, edge: object) -> list[int]:
        """Return the positions of an edge; without its key, of every edge between its ends."""
        if not isinstance(edge, tuple) or len(edge) not in (2, 3):
            return []
        u, v, *key = edge
        pairs = [(u, v)] if self.ends.directed else [(u, v), (v, u)]
        try:
            if self.has_keys and not key:
                return self._find_parallel(pairs)
            return self._find_one(pairs, key)
        except TypeError:  # unhashable, so no edge of ours
            return []

    def restored_node(self, stored: Any) -> Any:
        """Return the node that a table or a file holds in this form, and anything else as it is."""
        if isinstance(stored, str):
            return self._node_by_text.get(stored, stored)
        return as_tuples(stored)

    def restored_edge(self, stored: Any) -> Any:
        """Do as restored_node(), for an edge."""
        if not isinstance(stored, tuple | list) or len(stored) not in (2, 3):
            return stored
        u, v, *keys = stored
        if keys and isinstance(keys[0], str):
            keys = [self._key_by_text.get(keys[0], keys[0])]
        return (self.restored_node(u), self.restored_node(v), *map(as_tuples, keys))

    def node_positions_in(self, other: "Names") -> Indices:
        """Return where each of our nodes is in another graph, or ABSENT."""
        return match_nodes(self.ids, other.ids)

    def positions_in(self, other: "Names") -> Indices:
        """Return where each of our edges is in another graph, or ABSENT."""
        our_nodes, their_nodes = comparable(self.ids, other.ids)
        is_by_name = our_nodes is not self.given_nodes or their_nodes is not other.given_nodes
        if not is_by_name and self._has_edges_of(other):
            return index_range(self.ends.size)
        # Number the edges of both graphs, the other's first, so that equal edges share a number.
        theirs, ours = _shared_codes(their_nodes, our_nodes)
        sources = np.concatenate((theirs[other.ends.sources], ours[self.ends.sources]))
        targets = np.concatenate((theirs[other.ends.targets], ours[self.ends.targets]))
        if not other.ends.directed:
            sources, targets = np.minimum(sources, targets), np.maximum(sources, targets)
        numbers = split_by(sources, targets)
        if self.has_keys:  # without them, an edge matches the first of any parallel ones
            keys = _shared_codes(other.key_objects, self.key_objects)
            numbers = split_by(numbers, np.concatenate(keys))

        positions = np.full(count_labels(numbers), other.ends.size, np.int32)
        np.minimum.at(positions, numbers[: other.ends.size], index_range(other.ends.size))
        positions[positions == other.ends.size] = ABSENT
        return positions[numbers[other.ends.size :]]

    def _find_one(self, pairs: list[tuple[Node, Node]], key: list[Hashable]) -> list[int]:
        if not self.has_keys and key == [0]:  # as a multigraph would name the same edge
            key = []
        for pair in pairs:
            position = self.edge_index.get((*pair, *key))
            if position is not None:
                return [position]
        return []

    def _find_parallel(self, pairs: list[tuple[Node, Node]]) -> list[int]:
        positions: set[int] = set()
        for pair in pairs:
            positions.update(self._parallel_index.get(pair, ()))
        return sorted(positions)

    @cached_property
    def _node_by_text(self) -> dict[Hashable, Node]:
        """The nodes behind their texts in tables, and igraph's vertices behind their names."""
        vertex_names = zip(self.ids.distinct_names() or (), self.nodes, strict=False)
        return originals(self.nodes) | dict(vertex_names)

    @cached_property
    def _key_by_text(self) -> dict[Hashable, Hashable]:
        return originals(self.given_keys or ())

    @cached_property
    def _parallel_index(self) -> dict[Edge, list[int]]:
        index = defaultdict(list)
        for position, (u, v, _) in enumerate(self.edges):
            index[u, v].append(position)
        return dict(index)

    def _has_edges_of(self, other: "Names") -> bool:
        """Compare the arrays first, which spares a look-up for each edge of an unchanged graph."""
        return (
            np.array_equal(self.ends.sources, other.ends.sources)
            and np.array_equal(self.ends.targets, other.ends.targets)
            and (self.given_nodes is other.given_nodes or self.nodes == other.nodes)
            and (self.given_keys == other.given_keys or self.edges == other.edges)
        )

    def _pair_keys(self) -> NDArray[np.int64]:
        return pair_keys(self.ends.sources, self.ends.targets, ordered=self.ends.directed)


def look_up(position_of: dict[Node, int], nodes: Sequence[Node]) -> Indices:
    """Return the position of each node, or ABSENT."""
    found = map(position_of.get, nodes, repeat(ABSENT))
    return np.fromiter(found, np.int32, len(nodes))


def match_nodes(ours: NodeIds, theirs: NodeIds) -> Indices:
    """Return where each of our nodes is among theirs, or ABSENT."""
    our_keys, their_keys = map(as_members, comparable(ours, theirs))
    position_of = dict(zip(their_keys, range(len(their_keys)), strict=True))
    return look_up(position_of, our_keys)


def _shared_codes(first: Collection[Any], second: Collection[Any]) -> tuple[Indices, Indices]:
    """Return codes for the items of two collections, which are equal where the items are."""
    both = [
        np.arange(each.start, each.stop, each.step) if isinstance(each, range) else each
        for each in (first, second)
    ]
    arrays = [each for each in both if isinstance(each, np.ndarray) and each.dtype.kind == "i"]
    codes, _ = encode(np.concatenate(arrays) if len(arrays) == 2 else [*chain(*map(_items, both))])
    return codes[: len(first)], codes[len(first) :]


def _items(values: Collection[Any]) -> Collection[Any]:
    return values.tolist() if isinstance(values, np.ndarray) else values
