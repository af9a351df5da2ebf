"""The hierarchy of link communities, and its cuts."""

from collections.abc import Hashable

import numpy as np

from .._core.base.arrays import Floats, index_range, linking_edges
from .._core.base.labels import compact, factorize, pair_keys
from .._core.base.merging import merge_parallel
from .._core.base.weightless import edges_to_follow, place_weightless
from .._core.linkage.density import partition_density
from .._core.linkage.similarity import spanning_links
from .._core.linkage.tree import LinkTree, merge_links
from .._inputs.graph import ArrayGraph, arrays_of
from .._inputs.names import Edge
from .._support.choices import CUTS, Cut
from .._support.options import check_choice, check_number
from .._support.progress import progress_bar
from .edge_communities import EdgeCommunities


class LinkDendrogram:
    """The hierarchy of link communities. :func:`link_dendrogram` returns one.

    Examples
    --------
    >>> import networkx as nx
    >>> import nx_edgecomm as ec
    >>> dendrogram = ec.link_dendrogram(nx.karate_club_graph(), weight=None)
    >>> dendrogram.cut()
    <EdgeCommunities: 22 communities of 78 edges, quality 0.2848>
    >>> dendrogram.linkage().shape
    (77, 4)
    """

    def __init__(
        self, graph: ArrayGraph, weight: Hashable, progress: bool, n_jobs: int = 1
    ) -> None:
        self._graph = graph
        self._weight = weight
        # The tree's leaves are the edges that take part, with parallel ones as one.
        arrays = arrays_of(graph)
        self._positions = linking_edges(arrays)
        edges = arrays._replace(weights=arrays.scaled_weights()).select(self._positions)
        simple, first = merge_parallel(edges)
        self._leaves = factorize(pair_keys(edges.sources, edges.targets, ordered=False))
        self._first_edge = self._positions[first]  # by leaf
        with progress_bar(progress, "link similarities", " chunks") as tick:
            self._tree = LinkTree.grow(simple, *spanning_links(simple, n_jobs, tick))

    @property
    def edges(self) -> tuple[Edge, ...]:
        """The edges in input order: the leaves of :meth:`linkage`."""
        return self._graph.edges

    def cut(self, cut: Cut | float = "density") -> EdgeCommunities:
        """Return the communities of one cut, as :func:`link_communities` does."""
        cut = check_cut(cut)
        if cut == "multilevel":
            similarity = None
            of_leaf = self._tree.best_cut()
        else:
            similarity = self._tree.best_similarity() if isinstance(cut, str) else cut
            of_leaf = self._tree.cut_at(similarity)
        size = self._graph.number_of_edges()
        labels = size + index_range(size)  # an edge that takes no part stays alone
        labels[self._positions] = compact(of_leaf)[self._leaves]
        arrays = arrays_of(self._graph).select(self._positions)
        parameters = {
            "method": "link",
            "cut": cut,
            "similarity": None if similarity == np.inf else similarity,
            "weight": self._weight,
        }
        quality = partition_density(arrays, labels[self._positions])
        labels = place_weightless(arrays_of(self._graph), labels)
        return EdgeCommunities(self._graph, labels, quality, parameters)

    def density_profile(self) -> tuple[Floats, Floats]:
        """Return each level's similarity, falling, and the partition density of a cut there."""
        return self._tree.profile()

    def linkage(self) -> Floats:
        """Return the matrix that ``scipy.cluster.hierarchy`` takes, with distance 1 - similarity.

        SciPy needs one tree, so components and loops join at distance 1.
        """
        size = self._graph.number_of_edges()
        tree = self._tree
        first_edge = self._first_edge
        # Join parallel and weightless edges first, then follow the tree, and then join the rest.
        links = [
            (index_range(size), edges_to_follow(arrays_of(self._graph)), np.zeros(size)),
            (self._positions, first_edge[self._leaves], np.zeros(self._leaves.size)),
            (first_edge[tree.first], first_edge[tree.second], 1 - tree.similarity),
            (np.zeros(size, np.int32), index_range(size), np.ones(size)),
        ]
        first, second, distance = map(np.concatenate, zip(*links, strict=True))
        forest, _ = merge_links(size, first, second)
        return np.column_stack(
            (forest.left, forest.right, distance[forest.link], forest.size[size:])
        )

    def __repr__(self) -> str:
        levels = self.density_profile()[0].size
        return f"<LinkDendrogram: {self._graph.number_of_edges():,} edges, {levels:,} levels>"


def check_cut(cut: Cut | float) -> Cut | float:
    if isinstance(cut, str):
        return check_choice("cut, unless it is a similarity,", cut, CUTS)
    return check_number("a similarity to cut at", cut, high=1)
