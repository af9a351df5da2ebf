"""Groups within groups, from any of five flat methods."""

from collections.abc import Callable, Hashable
from typing import Any

from .._core.base.arrays import MAX_INDEX, Indices
from .._core.base.labels import communities_largest_first, count_labels
from .._core.hierarchy.coarser import coarser_levels
from .._core.hierarchy.finer import finer_levels
from .._core.hierarchy.items import Items
from .._core.hierarchy.naming import first_names, lasting_names
from .._core.louvain.multilevel import Search
from .._edge_methods.inference import infer_edge_communities
from .._inputs.convert import convert
from .._inputs.forms import GraphLike
from .._inputs.graph import arrays_of, names_of
from .._inputs.wrappers import Wrapper
from .._results.hierarchy import EdgeHierarchy, Hierarchy, hierarchy_of
from .._results.tree import Origin, Tree, search_method
from .._support.options import check_count, check_jobs
from .._support.progress import progress_bar
from .._support.seeds import Seed, make_rng
from .._support.warning import warn
from .flat import FlatMethod
from .initial import Initial, read_initial


def community_hierarchy(
    G: GraphLike,
    *,
    method: Callable[..., Any] = infer_edge_communities,
    max_nodes: int | None = None,
    initial: Wrapper[Tree] | None = None,
    weight: Hashable = "weight",
    seed: Seed = None,
    n_jobs: int = 1,
    progress: bool = False,
    **options: Any,
) -> EdgeHierarchy | Hierarchy:
    r"""Find nested communities: a method's answer, with finer levels below and coarser above.

    The method's own answer is the *flat* level. Each of its communities is searched again as a
    graph of its own, and so are their parts. Inference leaves a group whole if it has no groups
    inside. Modularity finds parts in anything, so it splits only what exceeds `max_nodes`.

    Each level above has about half as many communities as the one below, until only the
    connected components are left. They merge by average linkage: first the pair with the highest

    .. math:: \frac{W_{ab}}{V_a V_b}, \qquad W = \theta^T A \theta, \quad V = \theta^T k

    where :math:`\theta_{ua}` is node :math:`u`'s share in community :math:`a`, :math:`A` the
    adjacency matrix and :math:`k` the nodes' weights. See :doc:`/hierarchies`.

    Parameters
    ----------
    G : graph
        Any graph that the method takes.
    method : function
        :func:`infer_edge_communities`, :func:`edge_louvain_communities`,
        :func:`edge_leiden_communities`, :func:`louvain_communities` or
        :func:`leiden_communities`.
    max_nodes : int, optional
        The maximum number of nodes in a community of the finest level. At least 2 for edges.
    initial : hierarchy, optional
        An earlier hierarchy, also of a graph that has since changed. What the changes did not
        touch stays as it was, and communities keep their names.
    weight, seed, n_jobs, progress
        As in :func:`edge_louvain_communities`.
    **options
        Passed to the method; any but ``fixed``. Below the flat level, ``model``, ``background``
        and ``kind`` still apply, and modularity has the resolution 1.

    Returns
    -------
    EdgeHierarchy or Hierarchy
        The levels, finest first: of edges for an edge method, and otherwise of nodes.

    Warns
    -----
    UserWarning
        If a fallback had to cut communities that exceed `max_nodes`, but which the method does
        not split, such as a clique or a star.

    References
    ----------
    T. Bonald, B. Charpentier, A. Galland and A. Hollocou, "Hierarchical graph clustering using
    node pair sampling", KDD Workshop on Mining and Learning with Graphs, 2018, for the linkage.

    Examples
    --------
    >>> import networkx as nx
    >>> import nx_edgecomm as ec
    >>> G = nx.les_miserables_graph()
    >>> tree = ec.community_hierarchy(G, method=ec.leiden_communities, max_nodes=12, seed=0)
    >>> max(map(len, tree[0])) <= 12, len(tree.cut(4))
    (True, 4)
    """
    n_jobs = check_jobs(n_jobs)
    running = {"weight": weight, "seed": seed, "n_jobs": n_jobs, "progress": progress}
    flat_method = FlatMethod.read(method, options, running)
    if max_nodes is not None:
        max_nodes = check_count("max_nodes", max_nodes, low=2 if flat_method.of_edges else 1)
    graph = convert(G, weight=flat_method.running["weight"])
    items = Items(arrays_of(graph), flat_method.of_edges, names_of(graph).sides)
    before = None if initial is None else read_initial(graph, items, initial)

    flat = flat_method.run(graph) if before is None else flat_method.update(graph, before)
    earlier = None if before is None else before.trusted_for(flat_method.recipe, max_nodes)
    how = search_method(*flat_method.recipe)
    rng = make_rng(flat_method.running["seed"])
    with progress_bar(progress, "Hierarchy") as tick:
        search = Search(rng, tick, n_jobs)
        finer = finer_levels(items, flat.labels, how, max_nodes or MAX_INDEX, earlier, search)
        followed = earlier if before and before.was_made_by(flat_method.recipe) else None
        coarser = coarser_levels(items, flat.labels, followed, at_gaps=how.model is not None)
    levels = [communities_largest_first(each) for each in (*finer.levels, flat.labels, *coarser)]
    if finer.n_fallbacks:
        warn(_fallback_warning(finer.n_fallbacks, max_nodes))

    names, first_unused = _names(levels, len(finer.levels), before)
    origin = Origin(
        *flat_method.recipe,
        max_nodes,
        flat=len(finer.levels),
        quality=flat.quality,
        parameters=flat.parameters,
        seed=int(rng.integers(2**63)),
        names=names,
        first_unused=first_unused,
        fallback_depths=finer.fallback_depths,
        drift=0.0 if before is None or before.is_challenged else before.drift,
    )
    return hierarchy_of(Tree(graph, levels, items.are_edges, origin))


def _names(levels: list[Indices], flat: int, before: Initial | None) -> tuple[list[Indices], int]:
    """Return the names at each level, and the lowest above all that have ever been used."""
    if before is None:
        names = first_names(levels, flat)
        return names, max(map(count_labels, names))
    old = before.tree
    names = lasting_names(levels, old.levels, old.names, before.positions, old.first_unused)
    return names, max(old.first_unused, *map(count_labels, names))


def _fallback_warning(count: int, max_nodes: int | None) -> str:
    subject = "1 community has" if count == 1 else f"{count:,} communities have"
    return (
        f"{subject} more than max_nodes={max_nodes} nodes, but no parts that the method can find, "
        "as in a clique or a star. A fallback made parts that fit, which need not be real groups; "
        "a higher max_nodes leaves more communities whole"
    )
