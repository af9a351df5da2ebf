"""Clique percolation, with NetworkX's signature."""

import math
from collections.abc import Collection, Iterable, Iterator
from itertools import chain, pairwise

import networkx as nx
import numpy as np

from .._core.base.arrays import MAX_INDEX, Indices
from .._core.classic.cliques.faces import percolate_faces
from .._core.classic.cliques.flooding import percolate_cliques
from .._inputs.graph import ArrayGraph, arrays_of, names_of
from .._inputs.names import Node, look_up
from .declining import read_or_decline
from .forwarding import plain

# Limits on what is stored: small cliques, or the members of maximal ones. Each takes 30 bytes.
_FEW = 2**22  # found within a second or so
_MOST = 2**25
_PER_EDGE = 16  # on top of those


def k_clique_communities(
    G: nx.Graph | ArrayGraph, k: int, cliques: Iterable[Collection[Node]] | None = None
) -> Iterator[frozenset[Node]]:
    if not 2 <= k < math.inf or (cliques is None and G.is_directed()):
        raise NotImplementedError("NetworkX answers or refuses this without a search")
    k = math.ceil(k)
    if cliques is None:
        communities = _of_graph(G, k)
    else:
        distinct = dict.fromkeys(frozenset(each) for each in cliques if len(each) >= k)
        communities = _of_cliques(distinct, k)
    yield from sorted(communities, key=len, reverse=True)


def _of_graph(G: nx.Graph | ArrayGraph, k: int) -> list[frozenset[Node]]:
    """Try both methods with few cliques, and then that for small cliques with many."""
    graph = read_or_decline(G, None)
    edges = arrays_of(graph)
    few, most = (min(limit + _PER_EDGE * edges.size, MAX_INDEX // 2) for limit in (_FEW, _MOST))
    found = percolate_faces(edges, k, few)
    if found is None:
        maximal = _maximal_cliques(plain(G), k, few)
        if maximal is not None:
            return _of_cliques(maximal, k)
        found = percolate_faces(edges, k, most)
    if found is None:
        raise MemoryError(
            f"clique percolation with k={k} would need too much memory: this graph has over "
            f"{most:,} cliques of under {k} nodes, and its maximal cliques have over {few:,} "
            "members. Choose a smaller k, drop weak edges, or use infer_edge_communities"
        )
    return _as_sets(names_of(graph).nodes, *found)


def _maximal_cliques(G: nx.Graph, k: int, most_members: int) -> list[list[Node]] | None:
    """Return the maximal cliques of at least k nodes, unless they have too many members."""
    cliques = []
    n_members = 0
    for clique in nx.find_cliques(G):
        if len(clique) >= k:
            cliques.append(clique)
            n_members += len(clique)
            if n_members > most_members:
                return None
    return cliques


def _of_cliques(cliques: Collection[Collection[Node]], k: int) -> list[frozenset[Node]]:
    """Return the communities of these cliques."""
    members = list(chain.from_iterable(cliques))
    position_of = {node: position for position, node in enumerate(dict.fromkeys(members))}
    sizes = np.fromiter(map(len, cliques), np.int32, len(cliques))
    return _as_sets(tuple(position_of), *percolate_cliques(sizes, look_up(position_of, members), k))


def _as_sets(nodes: tuple[Node, ...], bounds: Indices, members: Indices) -> list[frozenset[Node]]:
    """Return the nodes at members[bounds[c]:bounds[c + 1]], as one set for each c."""
    named = list(map(nodes.__getitem__, members.tolist()))
    return [frozenset(named[start:stop]) for start, stop in pairwise(bounds.tolist())]
