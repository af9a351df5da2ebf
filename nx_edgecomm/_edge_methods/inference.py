"""Edge communities with nothing to tune: those that describe the graph most briefly."""

from collections.abc import Hashable
from typing import Any, Literal, get_args

import numpy as np

from .._core.inference.assigning import assign_background, original_labels
from .._core.inference.quality import Model, total_saving
from .._core.inference.search import infer_labels
from .._core.inference.simple_graph import simplify
from .._core.inference.updating import Earlier, updated_labels
from .._core.louvain.multilevel import Search
from .._core.rehearsals.inference import compiling_inference
from .._inputs.changes import changes_since
from .._inputs.convert import convert
from .._inputs.edge_labels import read_earlier_groups
from .._inputs.forms import EdgeLabels, GraphLike
from .._inputs.graph import ArrayGraph, arrays_of, names_of
from .._inputs.labelling import Labelling
from .._inputs.wrappers import unwrap_if
from .._results.edge_communities import EdgeCommunities
from .._support.options import check_choice, check_jobs
from .._support.progress import progress_bar
from .._support.seeds import Seed, make_rng, recorded_seed
from .._support.warning import warn

_NOTHING_FOUND = (
    "no group stands out from a random graph with these degrees, so every edge is in the "
    "background. A small graph may hold too little evidence, and a complete one holds none. To "
    "label every edge anyway, pass background='assign' or use edge_louvain_communities"
)


def infer_edge_communities(
    G: GraphLike,
    *,
    background: Literal["keep", "assign"] = "keep",
    model: Model = "auto",
    initial: EdgeLabels | None = None,
    weight: Hashable = "weight",
    seed: Seed = None,
    n_jobs: int = 1,
    progress: bool = False,
) -> EdgeCommunities:
    r"""Find overlapping communities, and their number, by minimum description length.

    There is nothing to tune. Two models compete to describe the graph in the fewest nats. In the
    *overlapping* model, each of :math:`K` communities names its members once, at :math:`w_u =
    \ln(2m / k_u)` for node :math:`u`, and pays :math:`F_c` to say which of their pairs are linked:

    .. math:: L = B + \sum_{uv \in \text{background}} (w_u + w_v)
              + \sum_c \Big( F_c + \sum_{u \in c} w_u \Big) - \ln K!

    The *block* model is a degree-corrected planted partition. A block with :math:`e_r` inner
    edges, where chance gives :math:`E_r`, saves :math:`e_r \ln(e_r / E_r)`, less the cost of
    naming its nodes. It finds communities that are large and sparse.

    Edges that no community explains stay in the *background*, with the label -1, so a random graph
    almost never has a community. :doc:`/inference` gives both models in full, and how one is
    chosen.

    Parameters
    ----------
    G : graph
        Any graph that :func:`convert` takes. The edges between two nodes, in either direction,
        count as one of their summed weight. A loop follows its node. The two sides of a bipartite
        graph are used if it declares them: by ``bipartite=True``, by NetworkX's node attribute
        ``bipartite`` or by igraph's ``type``.
    background : {"keep", "assign"}
        With ``"assign"`` every edge gets a community: a node without one joins that of most of
        its neighbours, and Louvain clusters the nodes that remain.
    model : {"auto", "overlapping", "blocks"}
        By default each part of the graph gets the model that describes it better. Choose
        ``"overlapping"`` for small dense communities and the most overlap, or ``"blocks"`` for
        broad communities that share no node.
    initial : result, sets of edges, dict or sequence, optional
        Earlier communities, also of a graph that has since changed; -1 marks the background. They
        stay unless a fresh search clearly beats them. If they were inferred with the same `model`,
        they can be replaced only where the graph has changed.
    weight : hashable or None
        The edge attribute that holds the weight. The communities depend only on the order of the
        weights, but ``"assign"`` uses their values. An edge of weight 0 takes no part.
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
        Its ``node_communities()`` are the members. Its ``quality`` is the number of nats that the
        labels save under `model`; for ``"auto"``, under the better of the two. It can be negative
        under ``"assign"``, and in a small graph whose communities were found by a test against
        rewired copies.

    Warns
    -----
    UserWarning
        If the result has edges but no community.

    References
    ----------
    J. Rissanen, "Modeling by shortest data description", Automatica 14, 465-471, 1978.

    L. Zhang and T. P. Peixoto, "Statistical inference of assortative community structures",
    Physical Review Research 2, 043271, 2020.

    Examples
    --------
    >>> import networkx as nx
    >>> import nx_edgecomm as ec
    >>> G = nx.compose(nx.complete_graph(5), nx.complete_graph(range(4, 9)))
    >>> ec.infer_edge_communities(G, seed=0).node_communities()
    [{0, 1, 2, 3, 4}, {4, 5, 6, 7, 8}]
    >>> len(ec.infer_edge_communities(nx.karate_club_graph(), seed=0))
    2
    """
    background = check_choice("background", background, ["keep", "assign"])
    model = check_choice("model", model, get_args(Model))
    n_jobs = check_jobs(n_jobs)
    rng = make_rng(seed)
    graph = convert(G, weight=weight)
    edges = arrays_of(graph)
    simple = simplify(edges, names_of(graph).sides)
    earlier = None if initial is None else _read_earlier(graph, initial, model, background)
    with compiling_inference(), progress_bar(progress, "Inference") as tick:
        search = Search(rng, tick, n_jobs)
        groups = infer_labels(simple.graph, model, search)
        if earlier is not None:
            groups = updated_labels(simple, earlier, groups, model, rng)
        if background == "assign":
            labels = assign_background(edges, simple, groups, search)
        else:
            labels = original_labels(edges, simple, groups)

    parameters = {
        "method": "infer_edge",
        "background": background,
        "model": model,
        "initial": None if initial is None else "given",
        "weight": weight,
        "seed": recorded_seed(seed),
    }
    found = EdgeCommunities(graph, labels, total_saving(simple, labels, model), parameters)
    if edges.size and not found:
        warn(_NOTHING_FOUND)
    return found


def _read_earlier(graph: ArrayGraph, initial: Any, model: Model, background: str) -> Earlier:
    """Match `initial` to the graph. Only a result of the same model has been tested before."""
    labels, is_new, _ = read_earlier_groups(graph, initial)
    result = unwrap_if(initial, Labelling)
    if result is not None:
        found = initial if isinstance(initial, EdgeCommunities) else initial.as_edge_communities()
        options = found.parameters
        is_inferred = options.get("of", options.get("method")) == "infer_edge"
        is_alike = options.get("model") == model and options.get("background") in (
            "keep",
            background,
        )
        if is_inferred and is_alike:
            changes = changes_since(result.graph, graph)
            return Earlier(labels, is_new, changes.is_changed, result.labels[changes.is_lost])
    return Earlier(labels, is_new, np.ones_like(is_new), lost=np.empty(0, np.int32))
