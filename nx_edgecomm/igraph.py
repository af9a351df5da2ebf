"""Helpers that follow igraph's habits and return igraph's types.

In every function, ``weights`` is None for an unweighted graph (even if the edges have a
``weight``), the name of an edge attribute, or one number per edge. Without a ``seed``, they draw
from igraph's generator, which by default is Python's ``random`` module.
"""

import random
from collections.abc import Callable, Iterable, Iterator, Mapping
from inspect import signature
from numbers import Integral, Real
from typing import TYPE_CHECKING, Any, cast

import numpy as np
from numpy.typing import NDArray

from ._core.base.arrays import Indices
from ._core.base.labels import BACKGROUND, largest_first
from ._core.louvain.multilevel import last
from ._drawing.igraph_style import igraph_style
from ._edge_methods.arc_propagation import arc_label_propagation_communities
from ._edge_methods.inference import infer_edge_communities
from ._edge_methods.line_baseline import line_graph_communities
from ._edge_methods.link_communities import link_communities
from ._edge_methods.louvain import edge_leiden_communities, edge_louvain_communities
from ._ensembles.consensus import consensus_communities
from ._hierarchies import hierarchy as hierarchies
from ._inputs.constraints import Fixed, series_as_dict
from ._inputs.convert import is_igraph
from ._inputs.forms import NodeLabels
from ._inputs.graph import ArrayGraph, arrays_of, with_edges
from ._inputs.indexes import in_edge_order
from ._inputs.labelling import Labelling
from ._inputs.readers import read_igraph, with_igraph_weights
from ._inputs.values import as_column
from ._inputs.wrappers import Wrapper, unwrap
from ._node_methods.hierarchy import hierarchical_label_propagation
from ._node_methods.louvain import leiden_communities, louvain_communities
from ._node_methods.propagation import label_propagation_communities
from ._results.edge_communities import EdgeCommunities
from ._results.hierarchy import EdgeHierarchy
from ._results.tree import Tree
from ._search.node_levels import leiden_search, louvain_search
from ._search.propagation import propagated_labels
from ._support.choices import Metric
from ._support.extras import import_extra
from ._support.seeds import Seed

if TYPE_CHECKING:
    import igraph
else:
    igraph = import_extra("igraph", "igraph")

__all__ = [
    "EdgeClustering",
    "community_arc_label_propagation",
    "community_consensus",
    "community_edge_leiden",
    "community_edge_louvain",
    "community_hierarchical_label_propagation",
    "community_hierarchy",
    "community_infer_edge",
    "community_label_propagation",
    "community_leiden",
    "community_line_graph",
    "community_link",
    "community_louvain",
]

Weights = str | Iterable[float] | None

# Options of igraph's own methods, and the names that they have here.
_OUR_NAME_FOR = {
    "initial_membership": "initial",
    "objective_function": "metric",
    "resolution_parameter": "resolution",
}


class EdgeClustering(igraph.Clustering):
    """An ``igraph.Clustering`` of edge ids, largest community first.

    Attributes
    ----------
    membership : list of int
        The community of each edge, by edge id. The background has -1 here, and is left out of
        the length, the sizes, the subgraphs and iteration.
    graph : igraph.Graph
        The graph that was clustered.
    quality : float or None
        The score that the method optimised.

    Examples
    --------
    >>> import igraph
    >>> import nx_edgecomm as ec
    >>> g = igraph.Graph([(0, 1), (0, 2), (1, 2), (2, 3), (2, 4), (3, 4)])
    >>> found = ec.igraph.community_edge_louvain(g, seed=0)
    >>> found.sizes(), list(found.as_cover())
    ([3, 3], [[0, 1, 2], [2, 3, 4]])
    """

    def __init__(self, graph: igraph.Graph, communities: EdgeCommunities) -> None:
        super().__init__(communities.labels.tolist())
        self.graph = graph
        self.quality = communities.quality
        self._communities = communities

    def __iter__(self) -> Iterator[list[int]]:
        # igraph would take -1 for an index, and add the background to the last community.
        found = unwrap(self._communities)
        return (found.edges_in(label).tolist() for label in range(len(self)))

    def sizes(self, *args: int) -> list[int]:
        """Return the number of edges in each community, or in those that are named."""
        sizes: list[int] = unwrap(self._communities).sizes.tolist()
        return [sizes[index] for index in args] if args else sizes

    def subgraph(self, index: int) -> igraph.Graph:
        """Return the graph of one community's edges and their ends."""
        return self.graph.subgraph_edges(self[index])

    def subgraphs(self) -> list[igraph.Graph]:
        """Return :meth:`subgraph` of every community."""
        labels = np.array(self.membership, np.int32)
        labelled = np.flatnonzero(labels != BACKGROUND)
        return list(_split(self.graph, labelled, labels[labelled])) if labelled.size else []

    def as_cover(self, min_share: float = 0.0, min_edges: int = 1) -> igraph.VertexCover:
        """Return the overlapping communities of vertices, as in ``node_communities``."""
        communities: list[Any] = self._communities.node_communities(min_share, min_edges)
        return igraph.VertexCover(self.graph, list(map(sorted, communities)))

    def as_edge_communities(self) -> EdgeCommunities:
        """Return the same result with this package's interface."""
        return self._communities

    def __plot__(self, backend: str, context: Any, *args: Any, **options: Any) -> Any:
        """Let ``igraph.plot`` draw the graph in our colours, with any of its own options."""
        g = self.graph
        has_positions = "layout" in g.attributes() or {"x", "y"} <= set(g.vertex_attributes())
        with_layout = g.vcount() > 0 and not has_positions and "layout" not in options
        style = igraph_style(unwrap(self), with_layout=with_layout)
        return g.__plot__(backend, context, *args, **(style | options))

    def __unwrap__(self) -> Labelling:
        return unwrap(self._communities)


def community_infer_edge(
    g: igraph.Graph, weights: Weights = None, **options: Any
) -> EdgeClustering:
    """Cluster the edges with :func:`~nx_edgecomm.infer_edge_communities` and its options.

    Edges in no community have -1 in ``membership``, unless you pass ``background="assign"``.

    Examples
    --------
    >>> import igraph
    >>> import nx_edgecomm as ec
    >>> g = igraph.Graph.Full(8) + igraph.Graph.Full(6) + [(0, 8)]
    >>> found = ec.igraph.community_infer_edge(g, seed=0)
    >>> found.sizes(), found.membership[-1]
    ([28, 15], -1)
    """
    return _edge_clustering(infer_edge_communities, g, weights, options)


def community_edge_louvain(
    g: igraph.Graph, weights: Weights = None, **options: Any
) -> EdgeClustering:
    """Cluster the edges with :func:`~nx_edgecomm.edge_louvain_communities` and its options.

    Examples
    --------
    >>> import igraph
    >>> import nx_edgecomm as ec
    >>> g = igraph.Graph([(0, 1), (0, 2), (1, 2), (2, 3), (2, 4), (3, 4)])
    >>> ec.igraph.community_edge_louvain(g, seed=0).membership
    [0, 0, 0, 1, 1, 1]
    """
    return _edge_clustering(edge_louvain_communities, g, weights, options)


def community_edge_leiden(
    g: igraph.Graph, weights: Weights = None, **options: Any
) -> EdgeClustering:
    """Cluster the edges with :func:`~nx_edgecomm.edge_leiden_communities`.

    The keys of ``fixed`` are edge ids, or pairs of vertex ids.

    Examples
    --------
    >>> import igraph
    >>> import nx_edgecomm as ec
    >>> g = igraph.Graph([(0, 1), (0, 2), (1, 2), (2, 3), (2, 4), (3, 4)])
    >>> ec.igraph.community_edge_leiden(g, seed=0).sizes()
    [3, 3]
    """
    graph = _read(g, weights)
    options = _options_for(edge_leiden_communities, options)
    fixed = series_as_dict(options.get("fixed"))
    if isinstance(fixed, Mapping):
        options["fixed"] = _with_ids_as_edges(graph, fixed)
    return EdgeClustering(g, edge_leiden_communities(graph, **options))


def community_line_graph(
    g: igraph.Graph, weights: Weights = None, **options: Any
) -> EdgeClustering:
    """Cluster the edges with :func:`~nx_edgecomm.line_graph_communities`.

    Examples
    --------
    >>> import igraph
    >>> import nx_edgecomm as ec
    >>> g = igraph.Graph([(0, 1), (0, 2), (1, 2), (2, 3), (2, 4), (3, 4)])
    >>> ec.igraph.community_line_graph(g, kind="D", seed=0).sizes()
    [3, 3]
    """
    return _edge_clustering(line_graph_communities, g, weights, options)


def community_arc_label_propagation(
    g: igraph.Graph, weights: Weights = None, **options: Any
) -> EdgeClustering:
    """Cluster the edges with :func:`~nx_edgecomm.arc_label_propagation_communities`.

    Examples
    --------
    >>> import igraph
    >>> import nx_edgecomm as ec
    >>> g = igraph.Graph([(0, 1), (0, 2), (1, 2), (2, 3), (2, 4), (3, 4)])
    >>> ec.igraph.community_arc_label_propagation(g, seed=0).n
    6
    """
    return _edge_clustering(arc_label_propagation_communities, g, weights, options)


def community_link(g: igraph.Graph, weights: Weights = None, **options: Any) -> EdgeClustering:
    """Cluster the edges with :func:`~nx_edgecomm.link_communities`, which takes no seed.

    Examples
    --------
    >>> import igraph
    >>> import nx_edgecomm as ec
    >>> len(ec.igraph.community_link(igraph.Graph.Famous("Zachary")))
    22
    """
    return _edge_clustering(link_communities, g, weights, options)


def community_consensus(g: igraph.Graph, weights: Weights = None, **options: Any) -> EdgeClustering:
    """Cluster the edges with :func:`~nx_edgecomm.consensus_communities`.

    Its ``method`` is a function such as :func:`~nx_edgecomm.edge_leiden_communities`, not a helper.

    Examples
    --------
    >>> import igraph
    >>> import nx_edgecomm as ec
    >>> g = igraph.Graph([(0, 1), (0, 2), (1, 2), (2, 3), (2, 4), (3, 4)])
    >>> found = ec.igraph.community_consensus(g, n_runs=5, seed=0)
    >>> found.sizes(), found.as_edge_communities().confidence.tolist()
    ([3, 3], [1.0, 1.0, 1.0, 1.0, 1.0, 1.0])
    """
    graph = _read(g, weights)
    options = _forwarded(options, "n_runs, executor")
    return EdgeClustering(g, consensus_communities(graph, **options))


def community_louvain(
    g: igraph.Graph,
    weights: Weights = None,
    *,
    resolution: float = 1,
    initial_membership: NodeLabels | None = None,
    **options: Any,
) -> igraph.VertexClustering:
    """Cluster the vertices with :func:`~nx_edgecomm.louvain_communities` and its options.

    ``initial_membership`` is igraph's name for ``initial``.

    Examples
    --------
    >>> import igraph
    >>> import nx_edgecomm as ec
    >>> g = igraph.Graph([(0, 1), (0, 2), (1, 2), (2, 3), (3, 4), (3, 5), (4, 5)])
    >>> ec.igraph.community_louvain(g, seed=0).membership
    [0, 0, 0, 1, 1, 1]
    """
    options = _with_start(options, initial_membership)
    options = _options_for(louvain_communities, options)
    graph, _, levels = louvain_search(_read(g, weights), resolution=resolution, **options)
    return _vertex_clustering(g, graph, last(levels), resolution)


def community_leiden(
    g: igraph.Graph,
    weights: Weights = None,
    *,
    metric: Metric = "modularity",
    resolution: float = 1,
    initial_membership: NodeLabels | None = None,
    **options: Any,
) -> igraph.VertexClustering:
    """Cluster the vertices with :func:`~nx_edgecomm.leiden_communities` and its options.

    As in igraph, the result's ``quality`` is the score that was raised, ``metric`` may be in
    capitals, a negative ``n_iterations`` sets no limit, and ``initial_membership`` is the start.

    Examples
    --------
    >>> import igraph
    >>> import nx_edgecomm as ec
    >>> g = igraph.Graph([(0, 1), (0, 2), (1, 2), (2, 3), (3, 4), (3, 5), (4, 5)])
    >>> round(ec.igraph.community_leiden(g, seed=0).modularity, 4)
    0.3571
    """
    if isinstance(metric, str):  # igraph writes "CPM", and takes any case
        metric = cast(Metric, metric.lower())
    options = _with_start(options, initial_membership)
    options = _options_for(leiden_communities, options | {"metric": metric})
    graph, objective, levels = leiden_search(_read(g, weights), resolution=resolution, **options)
    labels = last(levels)
    modularity_resolution = resolution if metric == "modularity" else 1
    quality = objective.level.quality(labels)
    return _vertex_clustering(g, graph, labels, modularity_resolution, quality=quality)


def community_label_propagation(
    g: igraph.Graph, weights: Weights = None, **options: Any
) -> igraph.VertexClustering:
    """Cluster the vertices with :func:`~nx_edgecomm.label_propagation_communities`.

    As in igraph, labels travel along the arcs of a directed graph: a vertex listens to its
    predecessors.

    Examples
    --------
    >>> import igraph
    >>> import nx_edgecomm as ec
    >>> g = igraph.Graph([(0, 1), (0, 2), (3, 4)], directed=True)
    >>> ec.igraph.community_label_propagation(g, seed=0).membership
    [0, 0, 0, 1, 1]
    """
    graph = _read(g, weights)
    arcs = arrays_of(graph)
    reverse = with_edges(graph, arcs._replace(sources=arcs.targets, targets=arcs.sources))
    labels = propagated_labels(reverse, **_options_for(label_propagation_communities, options))
    return _vertex_clustering(g, graph, labels)


def community_hierarchical_label_propagation(
    g: igraph.Graph, weights: Weights = None, **options: Any
) -> list[igraph.VertexClustering]:
    """Return the levels of :func:`~nx_edgecomm.hierarchical_label_propagation`, finest first.

    Examples
    --------
    >>> import igraph
    >>> import nx_edgecomm as ec
    >>> g = igraph.Graph([(0, 1), (1, 2), (2, 3)])
    >>> levels = ec.igraph.community_hierarchical_label_propagation(g, [5, 1, 5], seed=0)
    >>> [level.membership for level in levels]
    [[0, 0, 1, 1], [0, 0, 0, 0]]
    """
    graph = _read(g, weights)
    weight = None if weights is None else "weight"
    options = _options_for(hierarchical_label_propagation, options)
    hierarchy = hierarchical_label_propagation(graph, weight=weight, **options)
    return [_vertex_clustering(g, graph, labels) for labels in unwrap(hierarchy).levels]


def community_hierarchy(
    g: igraph.Graph, weights: Weights = None, **options: Any
) -> list[igraph.Clustering]:
    """Return the levels of :func:`~nx_edgecomm.community_hierarchy`, finest first.

    Each is an :class:`EdgeClustering` or, if ``method`` clusters nodes, a ``VertexClustering``.
    The list can be passed as ``initial``, and to :func:`~nx_edgecomm.explore` and
    :func:`~nx_edgecomm.draw_hierarchy`.

    Examples
    --------
    >>> import igraph
    >>> import nx_edgecomm as ec
    >>> g = igraph.Graph.Full(8) + igraph.Graph.Full(6) + [(0, 8)]
    >>> [level.sizes() for level in ec.igraph.community_hierarchy(g, seed=0)]
    [[28, 15], [44]]
    """
    graph = _read(g, weights)
    hierarchy = hierarchies.community_hierarchy(graph, **_forwarded(options, "max_nodes, initial"))
    if isinstance(hierarchy, EdgeHierarchy):
        return _Clusterings([EdgeClustering(g, level) for level in hierarchy], hierarchy)
    levels = [_vertex_clustering(g, graph, labels) for labels in unwrap(hierarchy).levels]
    return _Clusterings(levels, hierarchy)


class _Clusterings(list[igraph.Clustering]):
    """The levels as a list that remembers its hierarchy. Pickles name this class."""

    def __init__(self, levels: list[igraph.Clustering], hierarchy: Wrapper[Tree]) -> None:
        super().__init__(levels)
        self._hierarchy = hierarchy

    def __unwrap__(self) -> Tree:
        return unwrap(self._hierarchy)


def _forwarded(options: dict[str, Any], own: str) -> dict[str, Any]:
    """Return the options of a function that runs a `method`, whose `own` options are listed."""
    if "weight" in options:
        raise TypeError(
            f"there is no option 'weight'; choose from weights, method, {own}, seed, n_jobs, "
            "progress and the method's own"
        )
    if options.get("seed") is None:
        return {**options, "seed": _seed_from_igraph()}
    return options


def _read(g: igraph.Graph, weights: Weights) -> ArrayGraph:
    if isinstance(g, ArrayGraph):  # which is what a scan hands to its method
        raise TypeError(
            "g must be an igraph.Graph; got ArrayGraph. Here, and as the method of "
            "consensus_communities, significance or resolution_scan, use the function that this "
            "helper runs, such as edge_louvain_communities or leiden_communities: it takes igraph "
            "graphs too"
        )
    if not is_igraph(g):
        raise TypeError(
            f"g must be an igraph.Graph; got {type(g).__name__}. The functions of nx_edgecomm "
            "itself take other graphs"
        )
    if isinstance(weights, str):
        if weights not in g.edge_attributes() and g.ecount():
            raise KeyError(f"there is no edge attribute {weights!r} among {g.edge_attributes()}")
        return read_igraph(g, weights)
    graph = read_igraph(g, None)
    if weights is None:
        return graph
    column = as_column(weights, "weights")
    if len(column) != g.ecount():
        raise ValueError(f"got {len(column)} weights for {g.ecount()} edges; each edge needs one")
    return with_igraph_weights(graph, in_edge_order(graph, weights, column))


def _with_start(options: dict[str, Any], initial_membership: NodeLabels | None) -> dict[str, Any]:
    """Return the options with igraph's ``initial_membership`` as our ``initial``."""
    if initial_membership is None:
        return options
    if options.get("initial") is not None:
        raise TypeError("initial_membership and initial are one option; pass only one of them")
    return options | {"initial": initial_membership}


def _with_ids_as_edges(graph: ArrayGraph, fixed: Fixed) -> Fixed:
    """Replace each key that is the id of an edge by that edge. Others are left to be checked."""
    edges = graph.edges
    by_edge = {}
    for key, label in fixed.items():
        is_id = isinstance(key, Integral) and 0 <= int(key) < len(edges)
        edge = edges[key] if is_id else key
        if is_id and edge in fixed:
            raise ValueError(f"fixed holds edge {key} twice, also as {edge!r}; remove one of them")
        by_edge[edge] = label
    return by_edge


def _options_for(function: Callable[..., Any], options: dict[str, Any]) -> dict[str, Any]:
    """Check the options against the function that documents them, and apply igraph's habits."""
    allowed = [name for name in signature(function).parameters if name not in ("G", "weight")]
    unknown = [name for name in options if name not in allowed]
    if unknown and _OUR_NAME_FOR.get(unknown[0]) in allowed:
        raise TypeError(f"there is no option {unknown[0]!r}; use {_OUR_NAME_FOR[unknown[0]]}")
    if unknown:
        raise TypeError(
            f"there is no option {unknown[0]!r}; choose from weights, {', '.join(allowed)}"
        )
    n_iterations = options.get("n_iterations")
    if isinstance(n_iterations, Real) and float(n_iterations) < 0:
        options = {**options, "n_iterations": None}
    if "seed" in allowed and options.get("seed") is None:
        options = {**options, "seed": _seed_from_igraph()}
    return options


def _seed_from_igraph() -> Seed:
    """Return a seed from the generator that was given to igraph.set_random_number_generator."""
    # igraph does not hand its generator out, but uses it to place a random point.
    state = random.getstate()
    point = igraph.Graph.GRG(1, 0).vs[0]
    if random.getstate() == state:
        return int(point["x"] * 2**53)
    # It is Python's own. Undo the draw, so that the run is the one that seed=random gives.
    random.setstate(state)
    return cast(Seed, random)


def _split(g: igraph.Graph, edges: NDArray[Any], labels: Indices) -> Iterator[igraph.Graph]:
    """Yield a subgraph for each label of these edges, in order of label.

    Taking a subgraph costs as much as the graph that it is taken from, so halve again and again.
    """
    part = g.subgraph_edges(edges.tolist())  # its edges keep their order, and count from 0
    lowest, highest = int(labels.min()), int(labels.max())
    if lowest == highest:
        yield part
        return
    is_low = labels <= (lowest + highest) // 2
    for in_half in (is_low, ~is_low):
        yield from _split(part, np.flatnonzero(in_half), labels[in_half])


def _edge_clustering(
    method: Callable[..., EdgeCommunities],
    g: igraph.Graph,
    weights: Weights,
    options: dict[str, Any],
) -> EdgeClustering:
    return EdgeClustering(g, method(_read(g, weights), **_options_for(method, options)))


def _vertex_clustering(
    g: igraph.Graph, graph: ArrayGraph, labels: Indices, resolution: float = 1, **attributes: float
) -> igraph.VertexClustering:
    given = arrays_of(graph).weights
    weights = None if given is None else given.tolist()
    parameters = {"weights": weights, "resolution": resolution}
    membership = largest_first(labels).tolist()
    return igraph.VertexClustering(g, membership, params=attributes, modularity_params=parameters)
