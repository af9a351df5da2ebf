"""Edge communities by modularity, without the line graph."""

import sys
from collections.abc import Hashable, Iterable, Iterator
from itertools import islice
from typing import Any, Literal

from .._core.base.arrays import Indices, index_range
from .._core.base.labels import count_labels, label_parts, largest_first
from .._core.base.weightless import place_weightless
from .._core.choice import (
    MOST_CHANGED,
    Found,
    challenged,
    choose_search,
    edge_louvain,
    leiden_start,
)
from .._core.louvain.constraints import FREE, allowed_moves
from .._core.louvain.multilevel import Search, last
from .._core.louvain.objective import Objective
from .._core.louvain.sequential import LEIDEN_THRESHOLD, sequential_leiden
from .._core.rehearsals.louvain import compiling_louvain
from .._inputs.changes import changes_since
from .._inputs.community_names import fill_names
from .._inputs.constraints import Fixed, read_constraints
from .._inputs.convert import convert_undirected
from .._inputs.edge_labels import read_edge_labels
from .._inputs.forms import EdgeLabels, GraphLike
from .._inputs.graph import ArrayGraph, arrays_of
from .._inputs.layers import COUPLING, Layer, read_layers, recorded_layers
from .._inputs.wrappers import unwrap
from .._results.edge_communities import EdgeCommunities
from .._search.running import run_lazily
from .._search.warm_start import changed_share, is_result_for, warm_louvain
from .._support.choices import EDGE_KINDS, EdgeKind
from .._support.options import (
    check_choice,
    check_jobs,
    check_number,
    check_optional_count,
    check_resolution,
)
from .._support.progress import progress_bar
from .._support.seeds import Seed, make_rng, recorded_seed

Initial = EdgeLabels | Literal["singletons"] | None


def edge_louvain_communities(
    G: GraphLike,
    *,
    kind: EdgeKind = "E",
    resolution: float = 1,
    threshold: float = 1e-7,
    max_level: int | None = None,
    initial: EdgeLabels | Literal["singletons"] | None = None,
    layer: Layer = None,
    coupling: float = COUPLING,
    weight: Hashable = "weight",
    seed: Seed = None,
    n_jobs: int = 1,
    progress: bool = False,
) -> EdgeCommunities:
    r"""Cluster the edges of an undirected graph with edge-Louvain.

    Edges, and then whole groups of edges, move between communities to maximise
    :func:`edge_modularity`. For kind E, moving a group with weight :math:`x_u` at node :math:`u`
    and volume :math:`k` from community :math:`a` to :math:`b` gains

    .. math:: \Delta Q = \frac{2}{W} \Big[ \sum_u \frac{x_u}{s_u} (Y_{ub} - Y_{ua})
              - \gamma \frac{k (K_b - K_a)}{W} \Big]

    where :math:`s_u` is the weight of node :math:`u`, :math:`Y_{uc}` the weight of community
    :math:`c` there and :math:`K_c` its volume, both without the group. A volume is twice the
    weight of the edges in it, and :math:`W = \sum_u s_u` is the volume of the whole graph.

    Parameters
    ----------
    G : graph
        Any undirected graph that :func:`convert` takes.
    kind : {"E", "C", "D", "E1"}
        The line graph whose modularity is maximised. It is never built.
    resolution : float
        :math:`\gamma`. Above 1 it favours smaller communities, below 1 larger ones.
    threshold : float
        Stop merging after a level that gains no more than this. It does not apply to single moves.
    max_level : int, optional
        Return this level of :func:`edge_louvain_partitions`, counted from 1. On a large graph
        the first level may be the start itself.
    initial : "singletons", EdgeCommunities, sets of edges, dict or labels, optional
        Where to start. From 500 edges on, the nodes are clustered first, and each edge starts in
        the community of its lighter end (kind C: with the other edges of its heavier end). In
        smaller graphs, or with ``"singletons"``, each edge starts alone, as in the paper.
        An earlier result may be of a graph that has since changed; new edges start alone. If over
        10% of the edges or of the weight have changed, a fresh search replaces a poor outcome.
    layer : hashable, sequence or dict, optional
        The layer of each edge, such as its type or its month: the name of an edge attribute, or
        one hashable value for each edge. Parallel edges in different layers can then get different
        labels. Kind E1 takes no layers. See :doc:`/layers`.
    coupling : float
        From 0, which clusters each layer alone, to 1, which ignores the layers.
    weight : hashable or None
        The edge attribute that holds the weight; None for an unweighted graph.
    seed : int or random generator, optional
        The same seed gives the same result.
    n_jobs : int
        The number of threads; -1 for one per core. It never changes the result, and helps only
        on large graphs.
    progress : bool
        Show a progress bar.

    Returns
    -------
    EdgeCommunities
        The communities, with their edge modularity as ``quality``. ``parameters["search"]`` is
        ``"sequential"``, ``"synchronous"`` or ``"warm"``; see the Notes.

    Raises
    ------
    networkx.NetworkXNotImplemented
        If the graph is directed.

    Notes
    -----
    The objective and the aggregation are the paper's. The search differs from its Algorithm 1:

    - Large graphs start from node communities; see `initial`.
    - Local moving stops when its gains are small, and skips groups whose neighbours barely changed.
    - At a node with many communities, only the likeliest of them are tried.
    - A group may leave to found a community.
    - After the last merge, the groups of the finer levels move again.

    That is the *sequential* search. From 40,000 edges on, kind E without layers has two others:

    - Without `initial`, the *synchronous* search moves all edges at once, in rounds. It is faster
      and leaner, and scores slightly lower. If it finds no clear groups, the sequential search
      takes over. Above two million edges the synchronous search always finishes, and the score can
      then be lower.
    - If `initial` is a result for the same resolution, and at most 10% of the graph has changed,
      the *warm* search looks only around the changes. It has one level.

    A move that gains a little may remain at the end. Under C, D and E, each community of the
    result is a connected set of edges.

    References
    ----------
    A. Hollocou, Q. Lutz and T. Bonald, "A fast agglomerative algorithm for edge clustering", 2018.

    Examples
    --------
    >>> import networkx as nx
    >>> import nx_edgecomm as ec
    >>> bow_tie = nx.Graph([(0, 1), (0, 2), (1, 2), (2, 3), (2, 4), (3, 4)])
    >>> found = ec.edge_louvain_communities(bow_tie, seed=0)
    >>> found
    <EdgeCommunities: 2 communities of 6 edges, quality 0.3333>
    >>> found.border_nodes()
    {2}
    """
    options = _read_options("edge_louvain", kind, resolution, threshold, initial, weight, seed)
    graph, objective = _read_objective(G, options, layer, coupling)
    options |= recorded_layers(layer, coupling)
    every_level = max_level is not None
    levels = _louvain(
        graph, objective, options, initial, max_level, every_level, seed, n_jobs, progress
    )
    with compiling_louvain(arrays_of(graph)):
        return last(levels)


def edge_louvain_partitions(
    G: GraphLike,
    *,
    kind: EdgeKind = "E",
    resolution: float = 1,
    threshold: float = 1e-7,
    max_level: int | None = None,
    initial: EdgeLabels | Literal["singletons"] | None = None,
    layer: Layer = None,
    coupling: float = COUPLING,
    weight: Hashable = "weight",
    seed: Seed = None,
    n_jobs: int = 1,
    progress: bool = False,
) -> Iterator[EdgeCommunities]:
    """Yield each level of edge-Louvain, finest first.

    The parameters, formula and reference are those of :func:`edge_louvain_communities`, which
    returns the last level. Each level has a higher quality than the one before and merges its
    communities. Only the last need not be nested: it is refined on the way back down.

    Yields
    ------
    EdgeCommunities
        One level.

    Examples
    --------
    >>> import networkx as nx
    >>> import nx_edgecomm as ec
    >>> levels = list(ec.edge_louvain_partitions(nx.les_miserables_graph(), seed=0))
    >>> len(levels[0]) > len(levels[-1]) and levels[0].quality < levels[-1].quality
    True
    """
    options = _read_options("edge_louvain", kind, resolution, threshold, initial, weight, seed)
    graph, objective = _read_objective(G, options, layer, coupling)
    options |= recorded_layers(layer, coupling)
    every_level = True
    return _louvain(
        graph, objective, options, initial, max_level, every_level, seed, n_jobs, progress
    )


def edge_leiden_communities(
    G: GraphLike,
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
    weight: Hashable = "weight",
    seed: Seed = None,
    n_jobs: int = 1,
    progress: bool = False,
) -> EdgeCommunities:
    """Cluster the edges with edge-Leiden: slower than edge-Louvain, but with a higher score.

    Each iteration splits the communities into connected parts and moves those, by the formula of
    :func:`edge_louvain_communities`. Under C, D and E, every community is a connected set of edges.

    Parameters
    ----------
    G, kind, resolution, layer, coupling, weight, seed, n_jobs, progress
        As in :func:`edge_louvain_communities`.
    threshold : float
        Stop after an iteration that gains no more than this. From 250,000 edges on, also stop
        when an iteration gains at most 15% of the total gain since the first. To continue longer,
        pass a threshold below the default, or `n_iterations`.
    n_iterations : int, optional
        The maximum number of iterations.
    initial : "singletons", EdgeCommunities, sets of edges, dict or labels, optional
        Where to start. By default, from 500 edges on, at the result of edge-Louvain.
    fixed : dict, optional
        A label for some edges. Those with one label end up together, even if that community is
        then not connected, and those with different labels apart. The labels become the ``names``
        of their communities. See :doc:`/steering`.
    max_size : int, optional
        The maximum number of edges in one community.

    Returns
    -------
    EdgeCommunities
        The communities, with their edge modularity as ``quality``.

    Raises
    ------
    ValueError
        If `fixed` and `max_size` cannot be met.

    References
    ----------
    V. A. Traag, L. Waltman and N. J. van Eck, "From Louvain to Leiden: guaranteeing well-connected
    communities", Scientific Reports 9, 5233, 2019.

    Examples
    --------
    >>> import networkx as nx
    >>> import nx_edgecomm as ec
    >>> bow_tie = nx.Graph([(0, 1), (0, 2), (1, 2), (2, 3), (2, 4), (3, 4)])
    >>> ec.edge_leiden_communities(bow_tie, kind="E1", seed=0)
    <EdgeCommunities: 2 communities of 6 edges, quality 0.1667>
    >>> ec.edge_leiden_communities(bow_tie, fixed={(0, 1): "left"}, max_size=3, seed=0).names
    ('left', 1)
    """
    options = _read_options("edge_leiden", kind, resolution, threshold, initial, weight, seed)
    threshold = options["threshold"]
    n_iterations = check_optional_count("n_iterations", n_iterations)
    n_jobs = check_jobs(n_jobs)
    graph, objective = _read_objective(G, options, layer, coupling)
    options |= recorded_layers(layer, coupling)
    start = _read_start(graph, initial)
    constraints, fixed_names = read_constraints(graph, "edge", fixed, max_size)

    with compiling_louvain(objective.edges), progress_bar(progress, "Leiden") as tick:
        search = Search(make_rng(seed), tick, n_jobs)
        start, search_name = leiden_start(objective, search, start, threshold)
        levels = sequential_leiden(objective, search, start, threshold, n_iterations, constraints)
        labels = last(levels)
    quality = objective.level.quality(labels, n_jobs)
    placed = place_weightless(objective.edges, labels)
    if constraints is not None:
        placed = allowed_moves(constraints, labels, placed)
    labels = largest_first(placed)  # the numbers that the result will have

    parameters = options | {"n_iterations": n_iterations, "search": search_name}
    if max_size is not None:
        parameters["max_size"] = max_size
    if constraints is None or constraints.fixed is None:
        return EdgeCommunities(graph, labels, quality, parameters)
    names = _names_by_label(labels, constraints.fixed, fixed_names)
    return EdgeCommunities(graph, labels, quality, parameters | {"fixed": "given"}, names)


def _louvain(
    graph: ArrayGraph,
    objective: Objective,
    options: dict[str, Any],
    initial: Initial,
    max_level: int | None,
    every_level: bool,
    seed: Seed,
    n_jobs: int,
    progress: bool,
) -> Iterator[EdgeCommunities]:
    """Read the start now, and return an iterator over the levels, or over just the last."""
    max_level = check_optional_count("max_level", max_level, high=sys.maxsize)
    threshold = options["threshold"]

    share = 0.0
    is_warm = False
    if isinstance(initial, EdgeCommunities):
        earlier = unwrap(initial).labels
        changes = changes_since(initial.graph, graph)
        share = changed_share(changes)
        if is_result_for(initial.parameters, objective):
            is_warm = choose_search(objective, has_start=True, changed_share=share) == "warm"
    start = None if is_warm else _read_start(graph, initial)

    def run(search: Search) -> Iterator[EdgeCommunities]:
        levels: Iterable[Found]
        if is_warm:
            levels = [warm_louvain(objective, search, earlier, changes)]
        else:
            levels = edge_louvain(objective, search, start, threshold, every_level)
        if share > MOST_CHANGED:
            levels = challenged(levels, objective, search, threshold)
        for level in islice(levels, max_level):
            parameters = options | {"max_level": max_level, "search": level.search}
            labels = place_weightless(objective.edges, level.labels)
            yield EdgeCommunities(graph, labels, level.quality, parameters)

    return run_lazily(run, "Louvain", seed, n_jobs, progress)


def _read_options(
    method: str,
    kind: str,
    resolution: float,
    threshold: float,
    initial: Initial,
    weight: Hashable,
    seed: Seed,
) -> dict[str, Any]:
    """Check the options that both methods have, and return them as the result records them."""
    if isinstance(initial, str):
        check_choice("a named initial", initial, ["singletons"])
    return {
        "method": method,
        "kind": check_choice("kind", kind, EDGE_KINDS),
        "resolution": check_resolution(resolution),
        "initial": initial if initial is None or isinstance(initial, str) else "given",
        "weight": weight,
        "seed": recorded_seed(seed),
        "threshold": check_number("threshold", threshold),
    }


def _read_objective(
    G: GraphLike, options: dict[str, Any], layer: Layer, coupling: float
) -> tuple[ArrayGraph, Objective]:
    """Return the graph in arrays, and the modularity that these options define on it."""
    graph = convert_undirected(G, options["weight"])
    layers = read_layers(G, graph, layer, coupling, options["kind"])
    return graph, Objective(arrays_of(graph), options["kind"], options["resolution"], layers=layers)


def _read_start(graph: ArrayGraph, initial: Initial) -> Indices | None:
    """Return the label of each edge at the start, or None to leave that to the search."""
    if isinstance(initial, str):
        return index_range(graph.number_of_edges())
    return None if initial is None else read_edge_labels(graph, initial, partial=True)


def _names_by_label(labels: Indices, fixed: Indices, fixed_names: list[Hashable]) -> list[Hashable]:
    """Name each community by the fixed label of its edges, and the others by numbers."""
    is_fixed = fixed != FREE
    homes = label_parts(fixed[is_fixed], labels[is_fixed])
    known = dict(zip(homes.tolist(), fixed_names, strict=True))
    return fill_names(known, count_labels(labels))
