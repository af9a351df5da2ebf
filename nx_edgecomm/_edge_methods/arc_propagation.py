"""Arc label propagation (ALP): the communities that triangular walks find."""

from collections.abc import Hashable

from .._core.base.weightless import place_weightless
from .._core.propagation.edge_labels import edge_labels
from .._inputs.forms import GraphLike
from .._inputs.graph import arrays_of
from .._linegraph.lines import Lines
from .._results.edge_communities import EdgeCommunities
from .._search.flooding import warn_if_flooded
from .._search.propagation import arc_labels
from .._support.choices import ARC_KINDS, RECIPROCAL_RULES, ArcKind, Reciprocal, WalkRule
from .._support.options import check_choice, check_jobs, check_optional_count
from .._support.seeds import Seed, recorded_seed


def arc_label_propagation_communities(
    G: GraphLike,
    *,
    kind: ArcKind = "v_T",
    walk: WalkRule = "mass",
    alpha: float = 0.1,
    beta: float = 0.01,
    reciprocal: Reciprocal = "joint",
    max_iterations: int | None = 100,
    weight: Hashable = "weight",
    seed: Seed = None,
    n_jobs: int = 1,
    progress: bool = False,
) -> EdgeCommunities:
    r"""Cluster the arcs of a graph with arc label propagation (ALP).

    A walk that has crossed :math:`xy` prefers to go on to :math:`T`, the successors of :math:`y`
    that are also successors of :math:`x`. With :math:`d` successors in all, the mass walk has

    .. math:: w_T(xy, yz) = \begin{cases} (1 - \beta) / |T| & z \in T \\
              \beta / (d - |T|) & z \notin T \end{cases} \qquad
              v_T(xy, yz) = v(xy) \big( \alpha\, w_T(xy, yz) + (1 - \alpha) / m \big)

    where :math:`v` is :func:`arc_pagerank`. If :math:`|T|` is 0 or :math:`d`, then
    :math:`w_T = 1 / d`. With weights, each class is shared out by weight. Each arc takes the
    label that has the most weight on its steps, in and out, until none prefers another. Ties are
    broken at random, and only in the last rounds does an arc keep its label on a tie. A community
    that lies inside a dense one, and is no denser, then joins it; so a clique stays whole.

    Parameters
    ----------
    G : graph
        Any graph that :func:`convert` takes. An undirected edge is two arcs. Parallel arcs stay
        separate. A loop is a community of its own.
    kind : {"v_T", "w_T", "v_S", "w_S", "unweighted"}
        The weight of a step. ``S`` is the standard walk, which ignores triangles.
    walk : {"mass", "ratio"}
        With ``"mass"``, all steps that close no triangle share the probability ``beta``. With
        ``"ratio"``, each of them is ``beta`` times as likely as a step that closes one.
    alpha : float
        The chance, below 1, of following an arc and not teleporting. For the ``v`` kinds.
    beta : float
        From 0 to 1. Smaller values favour triangles more. It does not reliably change the
        number of communities.
    reciprocal : {"joint", "stronger", "pair"}
        How an undirected edge gets its label. Under ``"joint"`` its two arcs choose one together,
        and the steps between them do not count. Otherwise each arc chooses alone, which breaks up
        even a triangle, and the edge takes the label with more support, or one for each pair of
        labels. For the arcs' own labels, pass ``G.to_directed()``.
    max_iterations : int or None
        Stop after this many passes over the arcs, with a warning.
    weight, seed, n_jobs, progress
        As in :func:`edge_louvain_communities`.

    Returns
    -------
    EdgeCommunities
        The communities. Their ``quality`` is None.

    Warns
    -----
    RuntimeWarning
        If one community has taken over most of a dense graph.

    References
    ----------
    P. Boldi and M. Rosa, "Arc-community detection via triangular random walks", Eighth Latin
    American Web Congress (LA-WEB), 2012.

    Examples
    --------
    >>> import networkx as nx
    >>> import nx_edgecomm as ec
    >>> found = ec.arc_label_propagation_communities(nx.barbell_graph(5, 0), seed=0)
    >>> found.label(0, 1) == found.label(2, 3) != found.label(7, 8)
    True
    """
    check_choice("kind", kind, ARC_KINDS)
    check_choice("reciprocal", reciprocal, RECIPROCAL_RULES)
    max_iterations = check_optional_count("max_iterations", max_iterations)
    lines = Lines.read(G, kind, weight, walk, alpha, beta)
    undirected = not lines.graph.is_directed()
    joint = undirected and reciprocal == "joint"
    n_jobs = check_jobs(n_jobs)
    labels, support = arc_labels(lines, max_iterations, seed, n_jobs, progress, joint=joint)
    parameters = {
        "method": "arc_label_propagation",
        **lines.parameters,
        "reciprocal": reciprocal,
        "max_iterations": max_iterations,
        "weight": weight,
        "seed": recorded_seed(seed),
    }
    if undirected and not joint:
        labels = edge_labels(labels, support if reciprocal == "stronger" else None)
    del support  # which holds all the arrays of the search
    warn_if_flooded(arrays_of(lines.graph), labels)
    labels = place_weightless(arrays_of(lines.graph), labels)
    return EdgeCommunities(lines.graph, labels, None, parameters)
