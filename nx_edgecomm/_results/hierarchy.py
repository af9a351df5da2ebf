"""Nested communities, of nodes or of edges."""

from abc import abstractmethod
from collections.abc import Hashable, Iterable, Sequence
from numbers import Integral
from typing import Any, TypeVar, overload

import networkx as nx

from .._core.base.arrays import Indices
from .._core.base.merging import super_graph
from .._inputs.convert import convert
from .._inputs.forms import GraphLike, NodeLabels
from .._inputs.graph import ArrayGraph, arrays_of, names_of
from .._inputs.names import Node
from .._inputs.nested_labels import read_nested_labels
from .._support.options import shown
from .aggregate import community_graph
from .edge_communities import EdgeCommunities
from .tables import as_frame
from .tree import Origin, Tree

Partition = TypeVar("Partition")

_MERGED_OR_OPENED = {"method": "community_hierarchy"}  # the parameters of all but the flat level


class _Levels(Sequence[Partition]):
    """What both kinds of hierarchy share."""

    _OF_EDGES: bool

    def __init__(
        self, graph: ArrayGraph, levels: list[Indices], origin: dict[str, Any] | None = None
    ) -> None:
        self._tree = Tree(graph, levels, self._OF_EDGES, Origin(**origin) if origin else None)

    def children(self, level: int, community: int) -> list[Any]:
        """Return the labels, one level down, of the communities inside this one.

        At level 0, return its nodes, or in an :class:`EdgeHierarchy` its edges.
        """
        inside = self._tree.children(level, community)
        if self._tree.check_level(level) > 0:
            return list(inside.tolist())
        names = names_of(self._tree.graph)
        if self._OF_EDGES:
            return list(names.edges_at(inside))
        return list(names.node_objects[inside].tolist())

    def cut(self, n_communities: int) -> Partition:
        """Return exactly this many communities, in the form of a level.

        Communities of the next finer level are merged by average linkage, as in
        :func:`community_hierarchy`. So all cuts and levels are nested. If you ask for more
        communities than the finest level has, Louvain and Leiden split those of that level further.

        Raises
        ------
        ValueError
            If that number is out of reach; the message gives the range. Unlinked communities
            never merge, and one that no search splits stays whole.

        Examples
        --------
        >>> import networkx as nx
        >>> import nx_edgecomm as ec
        >>> tree = ec.community_hierarchy(nx.ring_of_cliques(8, 6), seed=0)
        >>> len(tree.cut(3))
        3
        """
        if not isinstance(n_communities, Integral) or isinstance(n_communities, bool):
            raise ValueError(f"n_communities must be an integer; got {shown(n_communities)}")
        if n_communities in self._tree.counts:
            return self[self._tree.counts.index(n_communities)]
        cuts = self._tree.cuts
        labels = cuts.labels(int(n_communities))
        if labels is None:
            raise ValueError(
                f"n_communities must be from {cuts.fewest()} to {cuts.most()} here; got "
                f"{shown(n_communities)}. Unlinked communities never merge, and the finest ones "
                "have no parts"
            )
        return self._partition(labels)

    def to_pandas(self) -> Any:
        """Return a pandas DataFrame with one row for each community of each level.

        ==========  =======================================================================
        ``level``   counted from 0, the finest
        ``label``   its position in that level
        ``name``    its id, which is the same at every level that has this community;
                    it lasts when the hierarchy is passed as ``initial``
        ``parent``  the label of the community that holds it one level up; -1 at the top
        ``nodes``   the number of its nodes
        ``edges``   the number of its edges, or of those between its nodes
        ==========  =======================================================================

        Examples
        --------
        >>> import networkx as nx
        >>> import nx_edgecomm as ec
        >>> ec.community_hierarchy(nx.barbell_graph(6, 0), seed=0).to_pandas()
           level  label  name  parent  nodes  edges
        0      0      0     0       0      6     15
        1      0      1     1       0      6     15
        2      1      0     2      -1     12     31
        """
        return as_frame(self._tree.columns())

    def __len__(self) -> int:
        return len(self._tree.levels)

    @overload
    def __getitem__(self, level: int) -> Partition: ...
    @overload
    def __getitem__(self, level: slice) -> list[Partition]: ...
    def __getitem__(self, level: int | slice) -> Partition | list[Partition]:
        if isinstance(level, slice):
            return [self[each] for each in range(len(self))[level]]
        return self._level(self._tree.check_level(level))

    def __repr__(self) -> str:
        tree = self._tree
        counts = list(map(str, tree.counts))
        if tree.origin is not None:
            counts[tree.origin.flat] += " (flat)"
        size = f"{tree.items.size:,} {'edges' if self._OF_EDGES else 'nodes'}"
        return f"<{type(self).__name__}: {size} in levels of {', '.join(counts)} communities>"

    def __reduce__(self) -> tuple[Any, ...]:
        tree = self._tree
        origin = None if tree.origin is None else tree.origin._asdict()
        return type(self), (tree.graph, tree.levels, origin)

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Read a pickle of the first release, which holds attributes in place of arguments."""
        self._tree = Tree(state["_graph"], state["_levels"], self._OF_EDGES, origin=None)

    def __unwrap__(self) -> Tree:
        return self._tree

    @abstractmethod
    def _level(self, level: int) -> Partition:
        """Return a level, counted from 0, under the user's names."""

    @abstractmethod
    def _partition(self, labels: Indices) -> Partition:
        """Return any labels in the form of a level."""


class Hierarchy(_Levels[list[set[Node]]]):
    """Nested partitions of the nodes, finest first. Each is a list of sets, largest first.

    :func:`hierarchical_label_propagation` returns one, and so does :func:`community_hierarchy`
    with a node method.

    Examples
    --------
    >>> import networkx as nx
    >>> import nx_edgecomm as ec
    >>> hierarchy = ec.hierarchical_label_propagation(nx.barbell_graph(4, 0), seed=0)
    >>> hierarchy
    <Hierarchy: 8 nodes in levels of 2, 1 communities>
    >>> hierarchy.children(1, 0), hierarchy.children(0, 1)
    ([0, 1], [4, 5, 6, 7])
    """

    _OF_EDGES = False

    @classmethod
    def from_partitions(
        cls, G: GraphLike, partitions: Iterable[NodeLabels], *, weight: Hashable = "weight"
    ) -> "Hierarchy":
        """Make a hierarchy from levels that you have. Each is renumbered, largest first.

        Parameters
        ----------
        G : graph
            Any graph that :func:`convert` takes.
        partitions : iterable
            Partitions of the nodes, finest first. Each is sets of nodes, a dict from node to
            label, or one label per node.
        weight : hashable or None
            The edge attribute that holds the weight, for cuts and pictures.

        Raises
        ------
        ValueError
            If the partitions are not nested.

        Examples
        --------
        >>> import networkx as nx
        >>> import nx_edgecomm as ec
        >>> ec.Hierarchy.from_partitions(nx.path_graph(4), [[0, 1, 2, 2], [{0, 1}, {2, 3}]])
        <Hierarchy: 4 nodes in levels of 3, 2 communities>
        """
        graph = convert(G, weight=weight)
        return cls(graph, read_nested_labels(graph, partitions))

    def graph(self, level: int, *, members: bool = True) -> nx.Graph:
        """Return the super graph of a level, whose nodes are the numbers of its communities.

        Nodes carry ``members`` and edges a summed ``weight``. It has no loops. With
        ``members=False`` nodes carry nothing, and it can be saved as GraphML, GEXF, GML or JSON.
        """
        labels = self._tree.levels[self._tree.check_level(level)]
        between = super_graph(arrays_of(self._tree.graph), labels)
        return community_graph(between, self[level] if members else None)

    def _level(self, level: int) -> list[set[Node]]:
        return names_of(self._tree.graph).node_sets(self._tree.levels[level])

    def _partition(self, labels: Indices) -> list[set[Node]]:
        return names_of(self._tree.graph).node_sets_by_size(labels)


class EdgeHierarchy(_Levels[EdgeCommunities]):
    """Nested :class:`EdgeCommunities`, finest first.

    :func:`community_hierarchy` returns one. The edges of a community lie in one community of the
    next level. An edge may be in the background of a fine level, and labelled higher up. The
    ``names`` of a level are those of :meth:`to_pandas`. Only the flat level has a ``quality``.

    Examples
    --------
    >>> import networkx as nx
    >>> import nx_edgecomm as ec
    >>> tree = ec.community_hierarchy(nx.ring_of_cliques(4, 6), seed=0)
    >>> tree
    <EdgeHierarchy: 64 edges in levels of 4 (flat), 2, 1 communities>
    >>> tree[1]
    <EdgeCommunities: 2 communities of 62 edges, 2 in the background>
    """

    _OF_EDGES = True

    def __init__(
        self, graph: ArrayGraph, levels: list[Indices], origin: dict[str, Any] | None = None
    ) -> None:
        super().__init__(graph, levels, origin)
        self._built: dict[int, EdgeCommunities] = {}  # so that a level keeps its tables

    def _level(self, level: int) -> EdgeCommunities:
        if level not in self._built:
            tree = self._tree
            quality, parameters = None, _MERGED_OR_OPENED
            if tree.origin is not None and level == tree.origin.flat:
                quality, parameters = tree.origin.quality, tree.origin.parameters
            labels = tree.levels[level]
            names = tree.names[level]
            self._built[level] = EdgeCommunities(tree.graph, labels, quality, parameters, names)
        return self._built[level]

    def _partition(self, labels: Indices) -> EdgeCommunities:
        return EdgeCommunities(self._tree.graph, labels, None, _MERGED_OR_OPENED)


def hierarchy_of(tree: Tree) -> Hierarchy | EdgeHierarchy:
    """Return the public object around a tree."""
    origin = None if tree.origin is None else tree.origin._asdict()
    return (EdgeHierarchy if tree.of_edges else Hierarchy)(tree.graph, tree.levels, origin)
