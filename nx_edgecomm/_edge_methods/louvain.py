"""Edge communities by modularity, without the line graph."""

from collections.abc import Callable, Hashable, Iterator
from functools import partial
from itertools import starmap
from typing import Any, Literal

from .._core.base.arrays import Indices, index_range
from .._core.base.labels import count_labels, label_parts, largest_first
from .._core.louvain.constraints import FREE
from .._core.louvain.multilevel import last
from .._core.louvain.objective import Objective
from .._core.louvain.sequential import LEIDEN_THRESHOLD
from .._inputs.community_names import fill_names
from .._inputs.constraints import Fixed, read_constraints
from .._inputs.convert import convert_undirected
from .._inputs.edge_labels import read_edge_labels
from .._inputs.forms import EdgeLabels, GraphLike
from .._inputs.graph import arrays_of
from .._results.edge_communities import EdgeCommunities
from .._search.levels import edge_louvain_levels, leiden_levels
from .._search.warm_start import WarmStart, warm_start
from .._support.choices import EDGE_KINDS, EdgeKind
from .._support.options import check_choice, check_jobs, check_resolution
from .._support.seeds import Seed, recorded_seed


def edge_louvain_communities(
    G: GraphLike,
    *,
    kind: EdgeKind = "E",
    resolution: float = 1,
    threshold: float = 1e-7,
    max_level: int | None = None,
    initial: EdgeLabels | Literal["singletons"] | None = None,
    weight: Hashable = "weight",
    seed: Seed = None,
    n_jobs: int = 1,
    progress: bool = False,
) -> EdgeCommunities:
    r"""Cluster the edges of an undirected graph with edge-Louvain.

    Edges, and then whole groups of edges, move between communities while that raises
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
        The line graph whose modularity is raised. It is never built.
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
        An earlier result may be of a graph that has since
        gained or lost edges; new edges start alone. If it is of the same
        objective and up to a tenth of 40,000 edges or more have changed, only their surroundings
        are searched again, in one level.
    weight : hashable or None
        The edge attribute that holds the weight; None for an unweighted graph.
    seed : int or random generator, optional
        One seed gives one result.
    n_jobs : int
        The number of threads; -1 for one per core. It never changes the result, and helps only
        on large graphs.
    progress : bool
        Show a progress bar.

    Returns
    -------
    EdgeCommunities
        The communities, with their edge modularity as ``quality``.

    Raises
    ------
    networkx.NetworkXNotImplemented
        If the graph is directed.

    Notes
    -----
    The objective and the aggregation are the paper's. The search differs from its Algorithm 1:

    - Large graphs start from node communities; see `initial`.
    - Sweeps end once they add little, and skip groups around which little has changed.
    - At a node with many communities, only the likeliest of them are tried.
    - A group may leave to found a community.
    - After the last merge, the groups of the finer levels move again.
    - From 40,000 edges on, under E and without `initial`, all edges move at once, in rounds. That
      is faster and leaner. It scores about 0.001 lower, and up to 0.01 on random graphs.

    So a move that gains a little may remain at the end. Under C, D and E, each community of the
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
    run = _Run("edge_louvain", G, kind, resolution, initial, weight, seed, n_jobs, progress)
    search = partial(edge_louvain_levels, every_level=False)
    return run.result(*last(run.levels(search, threshold=threshold, max_level=max_level)))


def edge_louvain_partitions(
    G: GraphLike,
    *,
    kind: EdgeKind = "E",
    resolution: float = 1,
    threshold: float = 1e-7,
    max_level: int | None = None,
    initial: EdgeLabels | Literal["singletons"] | None = None,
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
    run = _Run("edge_louvain", G, kind, resolution, initial, weight, seed, n_jobs, progress)
    search = partial(edge_louvain_levels, every_level=True)
    return starmap(run.result, run.levels(search, threshold=threshold, max_level=max_level))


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
    weight: Hashable = "weight",
    seed: Seed = None,
    n_jobs: int = 1,
    progress: bool = False,
) -> EdgeCommunities:
    """Cluster the edges with edge-Leiden: slower than edge-Louvain, and to a higher quality.

    Each iteration splits the communities into connected parts and moves those, by the formula of
    :func:`edge_louvain_communities`. Under C, D and E, every community is a connected set of edges.

    Parameters
    ----------
    G, kind, resolution, weight, seed, n_jobs, progress
        As in :func:`edge_louvain_communities`.
    threshold : float
        Stop after an iteration that gains no more than this. From 250,000 edges on, also stop
        after one that adds no more than 15% to the gain since the first. To go on from there,
        pass a threshold below the default, or `n_iterations`.
    n_iterations : int, optional
        The most iterations to run.
    initial : "singletons", EdgeCommunities, sets of edges, dict or labels, optional
        Where to start. By default, from 500 edges on, at the result of edge-Louvain.
    fixed : dict, optional
        A label for some edges. Those with one label end up together, even if that community is
        then not connected, and those with different labels apart. The labels become the ``names``
        of their communities. See :doc:`/steering`.
    max_size : int, optional
        The most edges in one community.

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
    run = _Run("edge_leiden", G, kind, resolution, initial, weight, seed, n_jobs, progress)
    constraints, fixed_names = read_constraints(run.graph, "edge", fixed, max_size)
    if fixed_names:
        run.parameters["fixed"] = "given"
    if max_size is not None:
        run.parameters["max_size"] = max_size
    search = partial(leiden_levels, constraints=constraints)
    labels = last(run.levels(search, threshold=threshold, n_iterations=n_iterations))
    quality = run.objective.level.quality(labels, check_jobs(n_jobs))
    if constraints is None or constraints.fixed is None:
        return run.result(labels, quality)
    labels = largest_first(labels)  # the numbers that the result will have
    names = _names_by_label(labels, constraints.fixed, fixed_names)
    return EdgeCommunities(run.graph, labels, quality, run.parameters, names)


def _names_by_label(labels: Indices, fixed: Indices, fixed_names: list[Hashable]) -> list[Hashable]:
    """Name each community by the fixed label of its edges, and the others by numbers."""
    is_fixed = fixed != FREE
    homes = label_parts(fixed[is_fixed], labels[is_fixed])
    known = dict(zip(homes.tolist(), fixed_names, strict=True))
    return fill_names(known, count_labels(labels))


class _Run:
    """The checked input of one search over the edges."""

    def __init__(
        self,
        method: str,
        G: GraphLike,
        kind: str,
        resolution: float,
        initial: EdgeLabels | Literal["singletons"] | None,
        weight: Hashable,
        seed: Seed,
        n_jobs: int,
        progress: bool,
    ) -> None:
        kind = check_choice("kind", kind, EDGE_KINDS)
        resolution = check_resolution(resolution)
        self.running: dict[str, Any] = {"seed": seed, "n_jobs": n_jobs, "progress": progress}
        self.graph = convert_undirected(G, weight)
        self.objective = Objective(arrays_of(self.graph), kind, resolution)
        self.start: Indices | WarmStart | None = None  # None leaves the choice to the objective
        if isinstance(initial, str):
            check_choice("a named initial", initial, ["singletons"])
            self.start = index_range(self.graph.number_of_edges())
        elif initial is not None:
            if method == "edge_louvain":
                self.start = warm_start(self.graph, initial, self.objective)
            if self.start is None:
                self.start = read_edge_labels(self.graph, initial, partial=True)
            initial = "given"
        self.parameters = {
            "method": method,
            "kind": kind,
            "resolution": resolution,
            "initial": initial,
            "weight": weight,
            "seed": recorded_seed(seed),
        }

    def levels(self, search: Callable[..., Iterator[Any]], **options: Any) -> Iterator[Any]:
        """Start a search, which yields its levels, and note its options."""
        self.parameters.update(options)
        return search(self.objective, self.start, **self.running, **options)

    def result(self, labels: Indices, quality: float) -> EdgeCommunities:
        """Hand the labels back under the user's names."""
        return EdgeCommunities(self.graph, labels, quality, self.parameters)
