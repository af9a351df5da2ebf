"""The result of every edge method."""

import operator
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence, Set
from dataclasses import replace
from itertools import pairwise
from typing import Any, Literal, overload

import networkx as nx
import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray

from .._core.base.arrays import Floats, Indices
from .._core.base.labels import BACKGROUND, communities_largest_first
from .._inputs.attributes import (
    read_attribute,
    with_absent_as,
    write_labels,
    write_node_values,
)
from .._inputs.community_names import read_names, renumbered_names
from .._inputs.convert import convert
from .._inputs.edge_labels import read_labels_and_background
from .._inputs.forms import EdgeLabels, GraphLike, IGraph
from .._inputs.graph import ArrayGraph, names_of
from .._inputs.labelling import Labelling, Whole
from .._inputs.names import Edge, Node
from .._inputs.rows import labels_of_rows
from .._inputs.stored import storable
from .._inputs.tables import read_columns
from .._inputs.values import as_members, is_collection
from .._support.options import check_choice, check_count, check_number
from .aggregate import aggregate_edge_partition
from .description import description, is_description, names_from
from .edge_lookup import EdgeLookup
from .edge_set import EdgeSet
from .html import summary_table
from .overlaps import overlap_graph
from .selection import selected
from .tables import as_frame, community_columns, edge_columns, label_column, node_columns


class EdgeCommunities(Sequence[Set[Edge]]):
    """A partition of a graph's edges: an immutable sequence of read-only sets, largest first.

    It holds arrays and builds Python objects on demand. On an undirected graph, ``in`` accepts
    an edge either way round. The edge methods return one; :meth:`from_labels` makes one from
    labels that you have.

    Edges labelled -1 are the :attr:`background`. The background is not an item of the sequence,
    and has no members.

    Examples
    --------
    >>> import networkx as nx
    >>> import nx_edgecomm as ec
    >>> bow_tie = nx.Graph([(0, 1), (0, 2), (1, 2), (2, 3), (2, 4), (3, 4)])
    >>> found = ec.edge_louvain_communities(bow_tie, seed=0)
    >>> list(found)
    [{(0, 1), (0, 2), (1, 2)}, {(2, 3), (2, 4), (3, 4)}]
    >>> found.memberships()[2]
    {0: 0.5, 1: 0.5}
    """

    def __init__(
        self,
        graph: ArrayGraph,
        labels: Indices,
        quality: float | None,
        parameters: Mapping[str, Any],
        names: Collection[Any] | None = None,
        confidence: Floats | None = None,
        serials: Collection[Any] | None = None,
        whole: tuple[Any, ...] | None = None,
    ) -> None:
        numbers = communities_largest_first(labels)
        by_number = None if names is None else renumbered_names(names, labels, numbers)
        lasting: Any = None
        if serials is not None:  # they are the names too, until the user gives others
            lasting = by_number if serials is names else renumbered_names(serials, labels, numbers)
        origin = None if whole is None else Whole(*whole)
        self._inner = Labelling(graph, numbers, by_number, confidence, lasting, origin)
        self._lookup = EdgeLookup(graph, self._inner.labels)
        self._quality = quality
        self._parameters = {
            name: value.item() if isinstance(value, np.generic) else value
            for name, value in parameters.items()
        }

    @classmethod
    def from_labels(
        cls,
        G: GraphLike,
        labels: EdgeLabels | str,
        *,
        weight: Hashable = "weight",
        background: Hashable = None,
    ) -> "EdgeCommunities":
        """Make a result from labels that you have. They are renumbered, largest first.

        What you called them stays in :attr:`names`.

        Parameters
        ----------
        G : graph
            The graph whose edges are labelled.
        labels : str, dict, sequence, or iterable of sets
            The name of an edge attribute, a dict from edge to label, one label per edge in
            order, or sets of edges.
        weight : hashable or None
            The edge attribute from which the nodes' shares are computed.
        background : hashable, optional
            The label that marks the edges in no community. Pass -1 for labels that this package
            wrote; edges without a label then join the background too. By default, -1 is an ordinary
            label. If `labels` is itself a result, its background is kept.

        Examples
        --------
        >>> import networkx as nx
        >>> import nx_edgecomm as ec
        >>> ec.EdgeCommunities.from_labels(nx.path_graph(4), ["x", "y", "y"]).labels.tolist()
        [1, 0, 0]
        >>> ec.EdgeCommunities.from_labels(nx.path_graph(4), ["x", "y", "y"], background="x")
        <EdgeCommunities: 1 community of 2 edges, 1 in the background>
        """
        graph = convert(G, weight=weight)
        if isinstance(labels, str):
            name = labels
            labels = read_attribute(G, name)
            if isinstance(background, int) and background == BACKGROUND:
                labels = with_absent_as(BACKGROUND, labels, G)
            if None in labels:
                edge = names_of(graph).edge_at(labels.index(None))
                raise ValueError(f"edge {edge!r} has no attribute {name!r}; every edge needs one")
        numbers, names = read_labels_and_background(graph, labels, background)
        return cls(graph, numbers, None, {"method": "from_labels"}, names)

    @property
    def graph(self) -> ArrayGraph:
        """The graph that was clustered, as it was then."""
        return self._inner.graph

    @property
    def nodes(self) -> tuple[Node, ...]:
        """The graph's nodes in input order: the rows of :meth:`membership_matrix`."""
        return self.graph.nodes

    @property
    def edges(self) -> tuple[Edge, ...]:
        """The edges in input order, with their keys in a multigraph."""
        return self.graph.edges

    @property
    def labels(self) -> Indices:
        """A read-only array with the community of each edge, from 0 to k - 1; -1 for none."""
        return np.frombuffer(self._inner.labels.data.toreadonly(), np.int32)

    @property
    def names(self) -> tuple[Hashable, ...]:
        """The name of each community, by label. Until it is :meth:`named`, that is its label.

        The methods that take ``names=True`` then give names, and None for the background.
        """
        return self._inner.community_names

    def named(self, names: Iterable[Hashable] | Mapping[int, Hashable]) -> "EdgeCommunities":
        """Return a copy whose communities have these names. The labels stay.

        Parameters
        ----------
        names : list, column, dict or table
            One name for each community in order of label, or a dict from some labels to their
            new names. No two may be equal. With rows of :meth:`describe`, each community is named
            by its first row, as in ``"team: red"``; one that has no row keeps its name.

        Examples
        --------
        >>> import networkx as nx
        >>> import nx_edgecomm as ec
        >>> found = ec.EdgeCommunities.from_labels(nx.path_graph(4), ["x", "y", "y"])
        >>> found.names, found.named({0: "long"}).names
        (('y', 'x'), ('long', 'x'))
        """
        if is_description(names):
            names = names_from(names)
        inner = replace(self._inner, given_names=read_names(names, self.names))
        return EdgeCommunities(*_arguments(inner, self._quality, self._parameters))

    def select(
        self,
        labels: Iterable[Any] | Hashable,
        *,
        rest: Literal["background", "drop"] = "background",
    ) -> "EdgeCommunities":
        """Return a result with only some of the communities.

        They keep their :attr:`names` and their colours, and are labelled from 0 again. Shares are
        then among these communities, and there is no ``quality``.

        Parameters
        ----------
        labels : label, labels or mask
            The communities to keep: their labels, their names, or True or False for each community.
            Integers are always read as labels.
        rest : {"background", "drop"}
            Whether the other edges become the background, or leave the result's graph together
            with the nodes that have no other edge.

        Examples
        --------
        >>> import networkx as nx
        >>> import nx_edgecomm as ec
        >>> found = ec.EdgeCommunities.from_labels(nx.path_graph(5), ["x", "y", "y", "z"])
        >>> around = found.select(found.memberships([1])[1], rest="drop")
        >>> around.names, around.nodes
        (('y', 'x'), (0, 1, 2, 3))
        >>> found.select(found.community_table()["edges"] >= 2).labels.tolist()
        [-1, 0, 0, -1]
        """
        check_choice("rest", rest, ["background", "drop"])
        part = selected(self._inner, labels, drops_rest=rest == "drop")
        parameters = {"method": "select", "of": self._parameters.get("method")}
        return EdgeCommunities(*_arguments(part, None, parameters))

    @property
    def confidence(self) -> Floats | None:
        """For a consensus, a read-only array with how sure each edge's label is; else None."""
        confidence = self._inner.confidence
        return None if confidence is None else np.frombuffer(confidence.data.toreadonly())

    @property
    def background(self) -> Set[Edge]:
        """The edges that are in no community, labelled -1. Most methods leave none."""
        return self._edge_set(BACKGROUND)

    @property
    def quality(self) -> float | None:
        """The score that the method optimised, or None if it has none."""
        return self._quality

    @property
    def parameters(self) -> dict[str, Any]:
        """The name of the method and its options."""
        return dict(self._parameters)

    def label(self, u: Node, v: Node, key: Hashable = None, *, names: bool = False) -> Any:
        """Return the community of one edge: its label or, with ``names=True``, its name.

        Parallel edges that are in different communities need their `key`.
        """
        edge = (u, v) if key is None else (u, v, key)
        labels = self._lookup.labels_of(edge)
        if not labels:
            raise KeyError(f"edge {edge!r} is not in the graph")
        if len(labels) > 1:
            raise ValueError(f"the parallel edges {edge!r} are in several communities; pass a key")
        (label,) = labels
        if not names:
            return label
        return None if label == BACKGROUND else self.names[label]

    def labels_of(
        self, sources: Iterable[Node], targets: Iterable[Node], *, names: bool = False
    ) -> NDArray[Any]:
        """Return the community of each row of a table, whatever the order of its rows.

        An undirected edge may be either way round. For a graph that was read with
        ``bipartite=True``, the ids are those of the table. Names of mixed types come as text.

        Raises
        ------
        KeyError
            If a pair is no edge.
        ValueError
            If a pair has parallel edges in several communities.

        Examples
        --------
        >>> import networkx as nx
        >>> import nx_edgecomm as ec
        >>> found = ec.EdgeCommunities.from_labels(nx.path_graph(4), ["x", "y", "y"])
        >>> found.labels_of([3, 0], [2, 1], names=True).tolist()
        ['y', 'x']
        """
        columns = read_columns({"sources": sources, "targets": targets})
        labels = labels_of_rows(self._inner.names, self._inner.labels, *columns.values())
        return label_column(self._inner, labels, names)

    def to_dict(self, *, names: bool = False) -> dict[Edge, Any]:
        """Return ``{edge: community}``, with plain ints or :attr:`names`."""
        shown: NDArray[Any] = self._inner.labels
        if names:
            shown = np.fromiter((*self.names, None), object)[shown]  # BACKGROUND is -1
        return dict(zip(self.edges, shown.tolist(), strict=True))

    def set_edge_attributes(
        self, G: nx.Graph | IGraph, name: Hashable = "community", *, names: bool = False
    ) -> None:
        """Write each edge's community, a plain int, into a NetworkX or igraph graph.

        If ``G`` lacks one of the edges, this raises ``ValueError`` and writes nothing. Edges that
        ``G`` has gained are left as they are.

        With ``names=True`` it writes :attr:`names`: as text, unless all are ints or all floats.
        Background edges then lack the attribute.
        """
        write_labels(G, name, self.graph, self._storable(self._inner.labels, names))

    def set_node_attributes(
        self, G: nx.Graph | IGraph, *, names: bool = False, prefix: str = ""
    ) -> None:
        """Write the main columns of :meth:`node_table` into a NetworkX or igraph graph.

        The attributes are ``community``, ``share``, ``n_communities``, ``participation`` and
        ``bridging``, each after the ``prefix``. `names` is as in :meth:`set_edge_attributes`.

        Examples
        --------
        >>> import networkx as nx
        >>> import nx_edgecomm as ec
        >>> G = nx.path_graph(4)
        >>> ec.EdgeCommunities.from_labels(G, ["x", "y", "y"]).set_node_attributes(G, names=True)
        >>> G.nodes[0]["community"], G.nodes[1]["participation"]
        ('x', 0.5)
        """
        columns = node_columns(self._inner)
        values = {prefix + "community": self._storable(columns["community"], names)}
        for title in ("share", "n_communities", "participation", "bridging"):
            values[prefix + title] = columns[title].tolist()
        write_node_values(G, self._inner.names, values)

    def members(self, min_share: float = 0.0, *, names: bool = False) -> dict[Hashable, set[Node]]:
        """Return ``{community: set of nodes}``, for every community.

        A node belongs where it has at least the share ``min_share`` of its weight, so a set may
        be empty.

        Examples
        --------
        >>> import networkx as nx
        >>> import nx_edgecomm as ec
        >>> ec.EdgeCommunities.from_labels(nx.path_graph(4), ["x", "y", "y"]).members(names=True)
        {'y': {1, 2, 3}, 'x': {0, 1}}
        """
        members = self._inner.members(check_number("min_share", min_share, high=1))
        return dict(zip(self.names if names else range(len(self)), members, strict=True))

    def memberships(
        self, nodes: Iterable[Node] | Node | None = None, *, names: bool = False
    ) -> dict[Node, dict[Any, float]]:
        """Return ``{node: {community: share of the node's weight}}``.

        The background is left out, and a loop counts twice. A node whose edges all weigh zero is
        shared out by their number, and a node in no community has an empty dict.

        Parameters
        ----------
        nodes : node or nodes, optional
            By default all. After the first call, the time depends only on those asked for.
        names : bool
            Give the communities' :attr:`names` in place of their labels.

        Examples
        --------
        >>> import networkx as nx
        >>> import nx_edgecomm as ec
        >>> ec.EdgeCommunities.from_labels(nx.path_graph(4), ["x", "y", "y"]).memberships([1])
        {1: {0: 0.5, 1: 0.5}}
        """
        matrix = self._inner.shares
        listed: Iterable[Node] = self.nodes
        if nodes is not None:
            given: Any = [nodes] if nodes in self.graph or not is_collection(nodes) else nodes
            positions = self._inner.names.required_positions(as_members(given))
            matrix = matrix[positions]
            listed = map(self.nodes.__getitem__, positions.tolist())
        labels = matrix.indices.tolist()
        if names:
            labels = list(map(self.names.__getitem__, labels))
        shares = matrix.data.tolist()
        spans = pairwise(matrix.indptr.tolist())
        return {
            node: dict(zip(labels[start:stop], shares[start:stop], strict=True))
            for node, (start, stop) in zip(listed, spans, strict=True)
        }

    def membership_matrix(self) -> sp.csr_array:
        """Return :meth:`memberships` as a sparse matrix: :attr:`nodes` by communities."""
        return self._inner.shares.copy()

    def node_communities(
        self, min_share: float = 0.0, min_edges: int = 1, *, distinct: bool = False
    ) -> list[set[Node]]:
        """Return overlapping sets of nodes, one per community. Empty sets are dropped.

        Parameters
        ----------
        min_share : float
            The share of its weight that a node must have in a community to belong to it.
        min_edges : int
            The number of edges that a community must have to be listed.
        distinct : bool
            Whether to list each set only once, where it first occurs. Different communities of
            edges can have the same nodes, above all under ``min_share``.
        """
        min_share = check_number("min_share", min_share, high=1)
        min_edges = check_count("min_edges", min_edges, low=0)
        cover = self._inner.node_sets(min_share, min_edges)
        if distinct:
            return list(map(set, dict.fromkeys(map(frozenset, cover))))
        return cover

    def border_nodes(self) -> set[Node]:
        """Return the nodes that touch several communities."""
        return set(self._inner.names.node_objects[self._inner.on_border].tolist())

    def aggregate_graph(self, *, members: bool = True) -> nx.Graph:
        """Return the graph in which each community's internal nodes are merged into one.

        Border nodes keep their names. A merged node prints as ``<interior 3>``, has that number
        as its ``.community``, and equals no node of yours. Nodes carry ``members``, and edges
        carry ``community`` and a summed ``weight``. Nodes without edges are left out. The edge
        modularity of kinds E and E1 is unchanged (Hollocou, Lutz and Bonald, Definition 4.2).

        Background edges stay as they are, with the community -1, so their ends are not merged.

        Parameters
        ----------
        members : bool
            False gives a graph that can be saved as GraphML, GEXF, GML or JSON: nodes carry no
            ``members``, and a merged node is the string ``"<interior 3>"``.
        """
        return aggregate_edge_partition(self._inner, members)

    def community_graph(self) -> nx.Graph:
        """Return the graph of the communities, linked by the nodes that they share.

        Its nodes are the labels, and carry ``name``, ``edges``, ``nodes`` and ``weight`` from
        :meth:`community_table`. The ``weight`` of an edge is the number of shared nodes.

        Examples
        --------
        >>> import networkx as nx
        >>> import nx_edgecomm as ec
        >>> found = ec.EdgeCommunities.from_labels(nx.cycle_graph(4), ["x", "y", "x", "y"])
        >>> list(found.community_graph().edges(data="weight"))
        [(0, 1, 2)]
        """
        return overlap_graph(self._inner)

    def community_table(self, min_share: float = 0.0) -> Any:
        """Return a pandas DataFrame with one row for each community, indexed by label.

        ================  ===================================================================
        ``name``          from :attr:`names`
        ``edges``         the number of its edges
        ``nodes``         the number of its members
        ``weight``        the total weight of its edges
        ``density``       edges / possible pairs; loops and parallel edges can take it past 1
        ``border_nodes``  how many of its nodes are also in another community
        ``top_nodes``     a list of the five nodes with most weight in it; igraph's by name
        ``confidence``    for a consensus, the mean over its edges
        ================  ===================================================================

        A two-mode graph also has ``nodes_0``, ``nodes_1``, ``top_nodes_0`` and ``top_nodes_1``,
        for each side.

        Parameters
        ----------
        min_share : float
            The share of its weight that a node must have in a community to count as a member.
            ``density`` is then among the members; ``edges`` and ``weight`` do not change.

        Examples
        --------
        >>> import networkx as nx
        >>> import nx_edgecomm as ec
        >>> found = ec.EdgeCommunities.from_labels(nx.path_graph(4), ["x", "y", "y"])
        >>> found.community_table()["top_nodes"].tolist()
        [[2, 1, 3], [0, 1]]
        """
        min_share = check_number("min_share", min_share, high=1)
        columns = community_columns(self._inner, min_share, mixed_as_text=True)
        return as_frame(columns).rename_axis("community")

    def node_table(self, *, names: bool = False) -> Any:
        r"""Return a pandas DataFrame with one row for each of the :attr:`nodes`.

        ====================  ==================================================================
        ``node``              the node; an igraph vertex also has its ``name``, if there is one
        ``degree``            the number of its edge ends, background included
        ``strength``          the total weight of its edges
        ``community``         where it has the largest share (on a tie, the lower label), or -1
        ``share``             that share, as in :meth:`memberships`
        ``n_communities``     the number of communities that it touches
        ``participation``     :math:`1 - \sum_c \text{share}_c^2`; 0 for a node in no community
        ``bridging``          strength × participation
        ``confidence``        for a consensus, the mean over its edge ends
        ``background_share``  the share of its whole weight that is in no community
        ``side``              in a two-mode graph, 0 or 1
        ====================  ==================================================================

        References
        ----------
        R. Guimerà and L. A. N. Amaral, "Functional cartography of complex metabolic networks",
        Nature 433, 895, 2005, for the participation.

        Examples
        --------
        >>> import networkx as nx
        >>> import nx_edgecomm as ec
        >>> found = ec.EdgeCommunities.from_labels(nx.path_graph(4), ["x", "y", "y"])
        >>> found.node_table()["bridging"].tolist()
        [0.0, 1.0, 0.0, 0.0]
        """
        return as_frame(node_columns(self._inner, names))

    def describe(self, *, nodes: Any = None, edges: Any = None, min_share: float = 0.0) -> Any:
        r"""Return a pandas DataFrame of the attribute values that stand out in each community.

        A category or tag has a row for each community in which it occurs. Suppose that it occurs in
        :math:`K` of all :math:`N` nodes with a value, and in :math:`k` of the :math:`n` members.
        Then

        .. math:: p = \sum_{i \ge k} \binom{K}{i} \binom{N - K}{n - i} \Big/ \binom{N}{n}

        A number has one row for each community, with a two-sided Mann-Whitney test. Edges are
        tested in the same way. :doc:`/attributes` explains the columns.

        Parameters
        ----------
        nodes : DataFrame, Series, dict or graph, optional
            Attributes of the nodes. A table is matched by its column ``node``, or else its index.
            Missing values are left out. Integers count as numbers, so turn codes into text.
        edges : DataFrame, Series, dict or graph, optional
            Attributes of the edges. A table is matched by its columns ``source``, ``target`` and
            perhaps ``key``; without them, by an index of edges, or else by row.
        min_share : float
            The share of its weight that a node must have in a community to count as a member.

        Returns
        -------
        pandas.DataFrame
            With the columns ``community``, ``of``, ``attribute``, ``value``, ``mean``, ``count``,
            ``share``, ``lift``, ``p_value`` and ``q_value``, in order of community and p-value.

        References
        ----------
        Y. Benjamini and Y. Hochberg, "Controlling the false discovery rate", Journal of the Royal
        Statistical Society B 57, 289-300, 1995, for the q-values.

        Examples
        --------
        >>> import networkx as nx
        >>> import nx_edgecomm as ec
        >>> G = nx.karate_club_graph()
        >>> found = ec.infer_edge_communities(G, seed=0)
        >>> table = found.describe(nodes=G)
        >>> sorted(found.named(table.query("q_value < 0.05")).names)
        ['club: Mr. Hi', 'club: Officer']
        """
        return description(self._inner, nodes, edges, check_number("min_share", min_share, high=1))

    def to_pandas(self, *, names: bool = False) -> Any:
        """Return one row per edge: source, target, key (in a multigraph), weight, community.

        A consensus also has the column confidence.
        """
        return as_frame(edge_columns(self._inner, names))

    def __len__(self) -> int:
        return self._inner.n_communities

    @overload
    def __getitem__(self, index: int) -> Set[Edge]: ...
    @overload
    def __getitem__(self, index: slice) -> list[Set[Edge]]: ...
    def __getitem__(self, index: int | slice) -> Set[Edge] | list[Set[Edge]]:
        if isinstance(index, slice):
            return [self[label] for label in range(len(self))[index]]
        if not -len(self) <= operator.index(index) < len(self):
            raise IndexError(f"there is no community {index} among {len(self)}")
        return self._edge_set(index % len(self))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, EdgeCommunities):
            return list(self) == other if isinstance(other, list) else NotImplemented
        if not np.array_equal(self._inner.labels, other.labels) or self.edges != other.edges:
            return False
        # Equal ids may stand for igraph vertices of different names.
        positions = self._inner.names.positions_in(names_of(other.graph))
        return np.array_equal(positions, np.arange(positions.size))

    def __repr__(self) -> str:
        return f"<EdgeCommunities: {self._summary()}>"

    def _repr_html_(self) -> str:
        return summary_table(self._summary(), self._inner)

    def __unwrap__(self) -> Labelling:
        return self._inner

    def __reduce__(self) -> tuple[Any, ...]:
        return EdgeCommunities, _arguments(self._inner, self._quality, self._parameters)

    def _storable(self, labels: Indices, as_names: bool) -> list[Any]:
        """Return these labels, or their names, as values that graph files can hold."""
        if not as_names:
            return list(labels.tolist())
        return list(np.array([*storable(self.names), None], object)[labels].tolist())

    def _edge_set(self, label: int) -> EdgeSet:
        positions = self._inner.edges_in(label)
        return EdgeSet(self.graph, self._inner.labels, label, positions, self._lookup)

    def _summary(self) -> str:
        noun = "community" if len(self) == 1 else "communities"
        quality = "" if self._quality is None else f", quality {self._quality:.4f}"
        n_background = self._inner.n_background
        n_labelled = self._inner.labels.size - n_background
        background = f", {n_background:,} in the background" if n_background else ""
        return f"{len(self):,} {noun} of {n_labelled:,} edges{background}{quality}"


def _arguments(
    inner: Labelling, quality: float | None, parameters: dict[str, Any]
) -> tuple[Any, ...]:
    """Return what makes a result with this inside. Pickles hold these values."""
    whole = None if inner.whole is None else tuple(inner.whole)
    optional = (inner.given_names, inner.confidence, inner.serials, whole)
    return inner.graph, inner.labels, quality, parameters, *optional
