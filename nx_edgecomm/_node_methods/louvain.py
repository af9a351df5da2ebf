"""Node communities by Louvain and Leiden."""

from collections.abc import Hashable, Iterator

from .._core.louvain.multilevel import last
from .._inputs.constraints import Fixed
from .._inputs.forms import GraphLike, NodeLabels
from .._inputs.graph import names_of
from .._inputs.names import Node
from .._search.node_levels import leiden_search, louvain_search
from .._support.choices import Metric
from .._support.seeds import Seed
from .._support.size_guard import MAX_EDGES


def louvain_communities(
    G: GraphLike,
    *,
    resolution: float = 1,
    threshold: float = 1e-7,
    max_level: int | None = None,
    initial: NodeLabels | None = None,
    steps: int = 1,
    weight: Hashable = "weight",
    max_edges: int | None = MAX_EDGES,
    seed: Seed = None,
    n_jobs: int = 1,
    progress: bool = False,
) -> list[set[Node]]:
    r"""Cluster the nodes of an undirected or directed graph with Louvain.

    Nodes, and then whole groups of nodes, move between communities to maximise
    :func:`modularity`. Without directions, moving node :math:`i` of weight :math:`d_i` from
    community :math:`a` to :math:`b` gains

    .. math:: \Delta Q = \frac{2}{v} \Big[ C_{ib} - C_{ia} - \gamma \frac{d_i (v_b - v_a)}{v} \Big]

    where :math:`C_{ic}` is the weight between the node and community :math:`c`, :math:`v_c` the
    volume of that community without the node, and :math:`v` the volume of the graph.

    Parameters
    ----------
    G : graph
        Any graph that :func:`convert` takes.
    resolution : float
        :math:`\gamma`. Above 1 it favours smaller communities, below 1 larger ones.
    threshold : float
        Stop merging after a level that gains no more than this.
    max_level : int, optional
        Return this level of :func:`louvain_partitions`, counted from 1.
    initial : sets of nodes, dict or labels, optional
        Where to start; by default each node is alone. Sets or a dict may be of a graph that has
        since gained or lost nodes; new nodes start alone.
    steps : int
        Above 1, maximise the :func:`stability` of walks this long. Their graph is then built.
    weight : hashable or None
        The edge attribute that holds the weight; None for an unweighted graph.
    max_edges : int or None
        The maximum number of edges that the graph of longer walks may have.
    seed : int or random generator, optional
        The same seed gives the same result.
    n_jobs : int
        The number of threads; -1 for one per core. It never changes the result, and helps only
        on large graphs.
    progress : bool
        Show a progress bar.

    Returns
    -------
    list of sets
        A partition of the nodes, largest community first.

    References
    ----------
    V. D. Blondel, J.-L. Guillaume, R. Lambiotte and E. Lefebvre, "Fast unfolding of communities in
    large networks", Journal of Statistical Mechanics, P10008, 2008; as taught in T. Bonald, "Graph
    clustering", lecture notes, Institut Polytechnique de Paris, 2020.

    Examples
    --------
    >>> import networkx as nx
    >>> import nx_edgecomm as ec
    >>> ec.louvain_communities(nx.barbell_graph(3, 0), seed=0)
    [{0, 1, 2}, {3, 4, 5}]
    """
    graph, _, levels = louvain_search(
        G,
        resolution=resolution,
        threshold=threshold,
        max_level=max_level,
        initial=initial,
        steps=steps,
        weight=weight,
        max_edges=max_edges,
        seed=seed,
        n_jobs=n_jobs,
        progress=progress,
    )
    return names_of(graph).node_sets_by_size(last(levels))


def louvain_partitions(
    G: GraphLike,
    *,
    resolution: float = 1,
    threshold: float = 1e-7,
    max_level: int | None = None,
    initial: NodeLabels | None = None,
    steps: int = 1,
    weight: Hashable = "weight",
    max_edges: int | None = MAX_EDGES,
    seed: Seed = None,
    n_jobs: int = 1,
    progress: bool = False,
) -> Iterator[list[set[Node]]]:
    """Yield each level of Louvain, finest first.

    The parameters, formula and reference are those of :func:`louvain_communities`, which returns
    the last level. Each level has a higher modularity than the one before and merges its
    communities. Only the last need not be nested: it is refined on the way back down.

    Yields
    ------
    list of sets
        One level.

    Examples
    --------
    >>> import networkx as nx
    >>> import nx_edgecomm as ec
    >>> levels = list(ec.louvain_partitions(nx.path_graph(64), seed=0))
    >>> len(levels[0]) > len(levels[-1])
    True
    """
    graph, _, levels = louvain_search(
        G,
        resolution=resolution,
        threshold=threshold,
        max_level=max_level,
        initial=initial,
        steps=steps,
        weight=weight,
        max_edges=max_edges,
        seed=seed,
        n_jobs=n_jobs,
        progress=progress,
    )
    return map(names_of(graph).node_sets_by_size, levels)


def leiden_communities(
    G: GraphLike,
    *,
    metric: Metric = "modularity",
    resolution: float = 1,
    threshold: float = 1e-5,
    n_iterations: int | None = None,
    initial: NodeLabels | None = None,
    fixed: Fixed | None = None,
    max_size: int | None = None,
    weight: Hashable = "weight",
    seed: Seed = None,
    n_jobs: int = 1,
    progress: bool = False,
) -> list[set[Node]]:
    r"""Cluster the nodes with Leiden. Every community is connected (weakly, on arcs).

    Leiden improves on Louvain by splitting each community into well-connected parts before it
    aggregates, so that a part can later move to another community. It maximises :func:`modularity`
    or the constant Potts model,

    .. math:: H = \sum_c \big( w_c - \gamma n_c^2 / 2 \big)

    where community :math:`c` holds :math:`n_c` nodes and the weight :math:`w_c`. On a directed
    graph the second term is not halved.

    Parameters
    ----------
    G : graph
        Any graph that :func:`convert` takes.
    metric : {"modularity", "cpm"}
        What is maximised.
    resolution : float
        :math:`\gamma`. Under ``"cpm"`` it is a density: without weights, use a value below 1.
    threshold : float
        Stop after an iteration that gains no more than this, as a share of the total weight.
        From 250,000 edges on, also stop when an iteration gains at most 1% of the total gain since
        the first iteration. To continue longer, pass a threshold below the default, or
        `n_iterations`.
    n_iterations : int, optional
        The maximum number of iterations.
    fixed : dict, optional
        A label for some nodes. Those with one label end up together, even if that community is
        then not connected, and those with different labels apart. See :doc:`/steering`.
    max_size : int, optional
        The maximum number of nodes in one community.
    initial, weight, seed, n_jobs, progress
        As in :func:`louvain_communities`.

    Returns
    -------
    list of sets
        A partition of the nodes, largest community first.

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
    >>> ec.leiden_communities(nx.barbell_graph(3, 0), metric="cpm", resolution=0.5, seed=0)
    [{0, 1, 2}, {3, 4, 5}]
    >>> ec.leiden_communities(nx.barbell_graph(3, 0), fixed={2: "a", 3: "a"}, max_size=2, seed=0)
    [{0, 1}, {2, 3}, {4, 5}]
    """
    graph, _, levels = leiden_search(
        G,
        metric=metric,
        resolution=resolution,
        threshold=threshold,
        n_iterations=n_iterations,
        initial=initial,
        fixed=fixed,
        max_size=max_size,
        weight=weight,
        seed=seed,
        n_jobs=n_jobs,
        progress=progress,
    )
    return names_of(graph).node_sets_by_size(last(levels))
