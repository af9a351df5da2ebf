"""Helpers that follow igraph's habits and return igraph's types.

In every function, ``weights`` is None for an unweighted graph (even if the edges have a
``weight``), the name of an edge attribute, or one number per edge. Without a ``seed``, they draw
from igraph's generator, which by default is Python's ``random`` module.
"""

from collections.abc import Callable, Mapping
from concurrent.futures import Executor
from typing import TYPE_CHECKING, Any, Literal, cast

import scipy.sparse as sp

from ._core.inference.quality import Model
from ._core.louvain.multilevel import last
from ._core.louvain.sequential import LEIDEN_THRESHOLD
from ._edge_methods.arc_propagation import arc_label_propagation_communities
from ._edge_methods.inference import infer_edge_communities
from ._edge_methods.line_baseline import line_graph_communities
from ._edge_methods.link_communities import link_communities
from ._edge_methods.louvain import edge_leiden_communities, edge_louvain_communities
from ._ensembles.consensus import consensus_communities
from ._ensembles.edge_method import EdgeMethod
from ._hierarchies import hierarchy as hierarchies
from ._igraph.arguments import (
    Weights,
    explains_unknown_options,
    igraph_seed,
    iteration_limit,
    one_start,
    read_weighted,
    refuse_weight,
    with_ids_as_edges,
)
from ._igraph.clusterings import EdgeClustering, vertex_clustering
from ._inputs.constraints import Fixed, series_as_dict
from ._inputs.forms import EdgeLabels, NodeLabels
from ._inputs.graph import arrays_of, with_edges
from ._inputs.layers import COUPLING, Layer, layer_numbers
from ._inputs.wrappers import Wrapper, unwrap
from ._node_methods.hierarchy import hierarchical_label_propagation
from ._results.edge_communities import EdgeCommunities
from ._results.hierarchy import EdgeHierarchy
from ._results.tree import Tree
from ._search.node_levels import leiden_search, louvain_search
from ._search.propagation import propagated_labels
from ._support.choices import Algorithm, ArcKind, Cut, EdgeKind, Metric, Reciprocal, WalkRule
from ._support.extras import import_extra
from ._support.seeds import Seed
from ._support.size_guard import MAX_EDGES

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


@explains_unknown_options
def community_infer_edge(
    g: igraph.Graph,
    weights: Weights = None,
    *,
    background: Literal["keep", "assign"] = "keep",
    model: Model = "auto",
    initial: EdgeLabels | None = None,
    seed: Seed = None,
    n_jobs: int = 1,
    progress: bool = False,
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
    found = infer_edge_communities(
        read_weighted(g, weights),
        background=background,
        model=model,
        initial=initial,
        seed=igraph_seed(seed),
        n_jobs=n_jobs,
        progress=progress,
    )
    return EdgeClustering(g, found)


@explains_unknown_options
def community_edge_louvain(
    g: igraph.Graph,
    weights: Weights = None,
    *,
    kind: EdgeKind = "E",
    resolution: float = 1,
    threshold: float = 1e-7,
    max_level: int | None = None,
    initial: EdgeLabels | Literal["singletons"] | None = None,
    layer: Layer = None,
    coupling: float = COUPLING,
    seed: Seed = None,
    n_jobs: int = 1,
    progress: bool = False,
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
    graph = read_weighted(g, weights)
    found = edge_louvain_communities(
        graph,
        kind=kind,
        resolution=resolution,
        threshold=threshold,
        max_level=max_level,
        initial=initial,
        layer=None if layer is None else layer_numbers(g, graph, layer),
        coupling=coupling,
        seed=igraph_seed(seed),
        n_jobs=n_jobs,
        progress=progress,
    )
    return EdgeClustering(g, found)


@explains_unknown_options
def community_edge_leiden(
    g: igraph.Graph,
    weights: Weights = None,
    *,
    kind: EdgeKind = "E",
    resolution: float = 1,
    threshold: float = LEIDEN_THRESHOLD,
    n_iterations: int | None = None,
    initial: EdgeLabels | Literal["singletons"] | None = None,
    fixed: Fixed | None = None,
    max_size: int | None = None,
    layer: Layer = None,
    coupling: float = COUPLING,
    seed: Seed = None,
    n_jobs: int = 1,
    progress: bool = False,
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
    graph = read_weighted(g, weights)
    fixed = series_as_dict(fixed)
    found = edge_leiden_communities(
        graph,
        kind=kind,
        resolution=resolution,
        threshold=threshold,
        n_iterations=iteration_limit(n_iterations),
        initial=initial,
        fixed=with_ids_as_edges(graph, fixed) if isinstance(fixed, Mapping) else fixed,
        max_size=max_size,
        layer=None if layer is None else layer_numbers(g, graph, layer),
        coupling=coupling,
        seed=igraph_seed(seed),
        n_jobs=n_jobs,
        progress=progress,
    )
    return EdgeClustering(g, found)


@explains_unknown_options
def community_line_graph(
    g: igraph.Graph,
    weights: Weights = None,
    *,
    kind: EdgeKind | ArcKind = "E",
    algorithm: Algorithm | Callable[[sp.csr_array], NodeLabels] = "louvain",
    resolution: float = 1,
    steps: int = 1,
    walk: WalkRule = "mass",
    alpha: float = 0.1,
    beta: float = 0.01,
    reciprocal: Reciprocal | None = None,
    max_edges: int | None = MAX_EDGES,
    seed: Seed = None,
    progress: bool = False,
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
    found = line_graph_communities(
        read_weighted(g, weights),
        kind=kind,
        algorithm=algorithm,
        resolution=resolution,
        steps=steps,
        walk=walk,
        alpha=alpha,
        beta=beta,
        reciprocal=reciprocal,
        max_edges=max_edges,
        seed=igraph_seed(seed),
        progress=progress,
    )
    return EdgeClustering(g, found)


@explains_unknown_options
def community_arc_label_propagation(
    g: igraph.Graph,
    weights: Weights = None,
    *,
    kind: ArcKind = "v_T",
    walk: WalkRule = "mass",
    alpha: float = 0.1,
    beta: float = 0.01,
    reciprocal: Reciprocal = "joint",
    max_iterations: int | None = 100,
    seed: Seed = None,
    n_jobs: int = 1,
    progress: bool = False,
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
    found = arc_label_propagation_communities(
        read_weighted(g, weights),
        kind=kind,
        walk=walk,
        alpha=alpha,
        beta=beta,
        reciprocal=reciprocal,
        max_iterations=max_iterations,
        seed=igraph_seed(seed),
        n_jobs=n_jobs,
        progress=progress,
    )
    return EdgeClustering(g, found)


@explains_unknown_options
def community_link(
    g: igraph.Graph,
    weights: Weights = None,
    *,
    cut: Cut | float = "density",
    n_jobs: int = 1,
    progress: bool = False,
) -> EdgeClustering:
    """Cluster the edges with :func:`~nx_edgecomm.link_communities`, which takes no seed.

    Examples
    --------
    >>> import igraph
    >>> import nx_edgecomm as ec
    >>> len(ec.igraph.community_link(igraph.Graph.Famous("Zachary")))
    22
    """
    found = link_communities(
        read_weighted(g, weights),
        cut=cut,
        n_jobs=n_jobs,
        progress=progress,
    )
    return EdgeClustering(g, found)


def community_consensus(
    g: igraph.Graph,
    weights: Weights = None,
    *,
    method: Callable[..., EdgeCommunities] = edge_louvain_communities,
    n_runs: int = 20,
    executor: Executor | None = None,
    seed: Seed = None,
    n_jobs: int = 1,
    progress: bool = False,
    **options: Any,
) -> EdgeClustering:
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
    graph = read_weighted(g, weights)
    refuse_weight(options, "n_runs, executor")
    found = consensus_communities(
        graph,
        method=method,
        n_runs=n_runs,
        executor=executor,
        seed=igraph_seed(seed),
        n_jobs=n_jobs,
        progress=progress,
        **EdgeMethod.read(method, options).with_layers_of(g, graph).options,
    )
    return EdgeClustering(g, found)


@explains_unknown_options
def community_louvain(
    g: igraph.Graph,
    weights: Weights = None,
    *,
    resolution: float = 1,
    threshold: float = 1e-7,
    max_level: int | None = None,
    initial: NodeLabels | None = None,
    steps: int = 1,
    max_edges: int | None = MAX_EDGES,
    seed: Seed = None,
    n_jobs: int = 1,
    progress: bool = False,
    initial_membership: NodeLabels | None = None,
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
    graph, _, levels = louvain_search(
        read_weighted(g, weights),
        resolution=resolution,
        threshold=threshold,
        max_level=max_level,
        initial=one_start(initial, initial_membership),
        steps=steps,
        max_edges=max_edges,
        seed=igraph_seed(seed),
        n_jobs=n_jobs,
        progress=progress,
    )
    return vertex_clustering(g, graph, last(levels), resolution)


@explains_unknown_options
def community_leiden(
    g: igraph.Graph,
    weights: Weights = None,
    *,
    metric: Metric = "modularity",
    resolution: float = 1,
    threshold: float = 1e-5,
    n_iterations: int | None = None,
    initial: NodeLabels | None = None,
    fixed: Fixed | None = None,
    max_size: int | None = None,
    seed: Seed = None,
    n_jobs: int = 1,
    progress: bool = False,
    initial_membership: NodeLabels | None = None,
) -> igraph.VertexClustering:
    """Cluster the vertices with :func:`~nx_edgecomm.leiden_communities` and its options.

    As in igraph, the result's ``quality`` is the score that was maximised, ``metric`` may be in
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
    graph, objective, levels = leiden_search(
        read_weighted(g, weights),
        metric=metric,
        resolution=resolution,
        threshold=threshold,
        n_iterations=iteration_limit(n_iterations),
        initial=one_start(initial, initial_membership),
        fixed=fixed,
        max_size=max_size,
        seed=igraph_seed(seed),
        n_jobs=n_jobs,
        progress=progress,
    )
    labels = last(levels)
    modularity_resolution = resolution if metric == "modularity" else 1
    quality = objective.level.quality(labels)
    return vertex_clustering(g, graph, labels, modularity_resolution, quality=quality)


@explains_unknown_options
def community_label_propagation(
    g: igraph.Graph,
    weights: Weights = None,
    *,
    max_iterations: int | None = 100,
    seed: Seed = None,
    progress: bool = False,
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
    graph = read_weighted(g, weights)
    arcs = arrays_of(graph)
    reverse = with_edges(graph, arcs._replace(sources=arcs.targets, targets=arcs.sources))
    labels = propagated_labels(
        reverse, max_iterations=max_iterations, seed=igraph_seed(seed), progress=progress
    )
    return vertex_clustering(g, graph, labels)


@explains_unknown_options
def community_hierarchical_label_propagation(
    g: igraph.Graph,
    weights: Weights = None,
    *,
    freeze_after: int | None = None,
    seed: Seed = None,
    progress: bool = False,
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
    graph = read_weighted(g, weights)
    weight = None if weights is None else "weight"
    hierarchy = hierarchical_label_propagation(
        graph, weight=weight, freeze_after=freeze_after, seed=igraph_seed(seed), progress=progress
    )
    return [vertex_clustering(g, graph, labels) for labels in unwrap(hierarchy).levels]


def community_hierarchy(
    g: igraph.Graph,
    weights: Weights = None,
    *,
    method: Callable[..., Any] = infer_edge_communities,
    max_nodes: int | None = None,
    initial: Any = None,
    seed: Seed = None,
    n_jobs: int = 1,
    progress: bool = False,
    **options: Any,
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
    graph = read_weighted(g, weights)
    refuse_weight(options, "max_nodes, initial")
    hierarchy = hierarchies.community_hierarchy(
        graph,
        method=method,
        max_nodes=max_nodes,
        initial=initial,
        seed=igraph_seed(seed),
        n_jobs=n_jobs,
        progress=progress,
        **options,
    )
    if isinstance(hierarchy, EdgeHierarchy):
        return _Clusterings([EdgeClustering(g, level) for level in hierarchy], hierarchy)
    levels = [vertex_clustering(g, graph, labels) for labels in unwrap(hierarchy).levels]
    return _Clusterings(levels, hierarchy)


class _Clusterings(list[igraph.Clustering]):
    """The levels as a list that remembers its hierarchy. Pickles name this class."""

    def __init__(self, levels: list[igraph.Clustering], hierarchy: Wrapper[Tree]) -> None:
        super().__init__(levels)
        self._hierarchy = hierarchy

    def __unwrap__(self) -> Tree:
        return unwrap(self._hierarchy)
