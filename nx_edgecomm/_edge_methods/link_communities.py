"""Link communities: single linkage of the edges, by the similarity of their neighbourhoods."""

from collections.abc import Hashable

from .._inputs.convert import convert_undirected
from .._inputs.forms import GraphLike
from .._results.dendrogram import LinkDendrogram, check_cut
from .._results.edge_communities import EdgeCommunities
from .._support.choices import Cut
from .._support.options import check_jobs


def link_dendrogram(
    G: GraphLike, *, weight: Hashable = "weight", n_jobs: int = 1, progress: bool = False
) -> LinkDendrogram:
    """Return the hierarchy of link communities, to cut as often as you like.

    The parameters, formula and reference are those of :func:`link_communities`.

    Examples
    --------
    >>> import networkx as nx
    >>> import nx_edgecomm as ec
    >>> bow_tie = nx.Graph([(0, 1), (0, 2), (1, 2), (2, 3), (2, 4), (3, 4)])
    >>> similarity, density = ec.link_dendrogram(bow_tie).density_profile()
    >>> similarity.tolist(), density.round(2).tolist()
    ([1.0, 0.6, 0.2], [0.0, 1.0, 0.33])
    """
    n_jobs = check_jobs(n_jobs)
    return LinkDendrogram(convert_undirected(G, weight), weight, progress, n_jobs)


def link_communities(
    G: GraphLike,
    *,
    cut: Cut | float = "density",
    weight: Hashable = "weight",
    n_jobs: int = 1,
    progress: bool = False,
) -> EdgeCommunities:
    r"""Cluster the edges by single linkage on the similarity of their neighbourhoods.

    .. math:: S(ik, jk) = \frac{a_i \cdot a_j}{|a_i|^2 + |a_j|^2 - a_i \cdot a_j}

    :math:`a_i` holds the weights of the edges of node :math:`i`, and their mean in place
    :math:`i`. Without weights, this is the Jaccard similarity of the inclusive neighbourhoods.
    Memory is linear in the edges, but time grows with the sum of squared degrees.

    Parameters
    ----------
    G : graph
        Any undirected graph that :func:`convert` takes. Parallel edges act as one, with their
        summed weight. A loop is a community of its own.
    cut : {"density", "multilevel"} or float
        The level of the greatest :func:`partition_density`; the densest cut that may sit at
        another height in each branch; or the least similarity at which edges merge. Of equally
        dense cuts, the finest is taken. Density counts edges and ignores their weights.
    weight, n_jobs, progress
        As in :func:`edge_louvain_communities`.

    Returns
    -------
    EdgeCommunities
        The communities, with their partition density as ``quality``, and the height of the cut
        as ``parameters["similarity"]``.

    References
    ----------
    Y.-Y. Ahn, J. P. Bagrow and S. Lehmann, "Link communities reveal multiscale complexity in
    networks", Nature 466, 761-764, 2010.

    Examples
    --------
    >>> import networkx as nx
    >>> import nx_edgecomm as ec
    >>> ec.link_communities(nx.les_miserables_graph(), weight=None)
    <EdgeCommunities: 52 communities of 254 edges, quality 0.5765>
    """
    cut = check_cut(cut)
    return link_dendrogram(G, weight=weight, n_jobs=n_jobs, progress=progress).cut(cut)
