"""Percolation by union-find over the (k - 1)-cliques, the *faces* of the k-cliques.

See Kumpula et al., Physical Review E 78, 026109, 2008. The cliques form a prefix tree: a clique's
nodes are in rising order, and its *parent* is the clique without the last. No k-clique is stored.
"""

from typing import NamedTuple

import numpy as np

from ...base.arrays import Edges, Floats, Indices, index_range, uneven_chunks, unsigned
from ...base.components import flatten, join
from ...base.jit import expect_work, helper, kernel
from ...base.labels import distinct, group_by, pair_keys

_ROOT = -1  # the parent of a single node


class _Tree(NamedTuple):
    """Cliques by size and then by their nodes. The first ones are the nodes themselves."""

    last: Indices  # by clique: its highest node
    parent: Indices
    first_child: Indices  # a clique's children end where those of the next begin


def percolate_faces(edges: Edges, k: int, most_cliques: int) -> tuple[Indices, Indices] | None:
    """Return (bounds, members) of the communities, or None if that takes too many cliques."""
    by_degree = np.argsort(edges.degrees(), kind="stable").astype(np.int32)  # few children each
    tree = _nodes_and_edges(edges, np.argsort(by_degree).astype(np.int32))
    first = edges.n_nodes  # of the largest cliques so far
    for _ in range(k - 3):
        if first == tree.last.size:
            break
        taller = _with_children(tree, first, most_cliques)
        if taller is None:
            return None
        first = tree.last.size
        tree = taller

    roots = index_range(tree.last.size - first)
    if k == 2:  # the faces are the nodes
        roots = index_range(first)
        _join_ends(tree, roots)
        first = 0
    elif roots.size:
        scratch = np.empty((3, max(k, edges.n_nodes)), np.int32)
        for start, stop in uneven_chunks(k * _work(tree, first)):
            join_faces(tree, first, k, scratch, roots, first + start, first + stop)
    flatten(roots)
    bounds, members = _members(tree, first, roots, edges.n_nodes)
    return bounds, by_degree[members]


def _nodes_and_edges(edges: Edges, rank: Indices) -> _Tree:
    """Return the tree of the cliques of one and two nodes, which are numbered by rank."""
    links = edges.select(edges.sources != edges.targets)
    keys = distinct(pair_keys(rank[links.sources], rank[links.targets], ordered=False))
    lower = (keys >> 32).astype(np.int32)
    n_nodes = edges.n_nodes
    return _Tree(
        last=np.append(index_range(n_nodes), keys.astype(np.int32)),
        parent=np.append(np.full(n_nodes, _ROOT, np.int32), lower),
        first_child=n_nodes + group_by(lower, n_nodes)[0],
    )


def _work(tree: _Tree, first: int) -> Floats:
    """Return for each clique from `first` on about how many steps it takes to extend it."""
    n_children = np.diff(tree.first_child).astype(np.float64)
    work: Floats = n_children[tree.parent[first:]] + n_children[tree.last[first:]]
    expect_work(int(work.sum()))
    return work / 16


def _with_children(tree: _Tree, first: int, most_cliques: int) -> _Tree | None:
    """Return the tree with the children of the cliques from `first` on, or None if too many."""
    size = tree.last.size
    scratch = np.empty((3, int(np.diff(tree.first_child).max())), np.int32)
    counts = np.empty(size - first, np.int32)
    children = []
    n_cliques = size
    for start, stop in uneven_chunks(_work(tree, first)):
        cliques = index_range(stop - start) + (first + start)
        n_later = tree.first_child[tree.parent[cliques] + 1] - cliques - 1
        found = np.empty(n_later.sum(), np.int32)
        n_found = _extend(tree, cliques, scratch, counts[start:stop], found)
        children.append(found[:n_found].copy())
        n_cliques += n_found
        if n_cliques > most_cliques:
            return None
    return _Tree(
        last=np.concatenate([tree.last, *children]),
        parent=np.append(tree.parent, np.repeat(np.arange(first, size, dtype=np.int32), counts)),
        first_child=np.append(tree.first_child, size + np.cumsum(counts, dtype=np.int32)),
    )


def _members(tree: _Tree, first: int, roots: Indices, n_nodes: int) -> tuple[Indices, Indices]:
    """Return the nodes of each set of faces. A face that is alone is in no k-clique."""
    bounds, faces = group_by(roots, roots.size)
    sets = np.flatnonzero(np.diff(bounds) > 1).astype(np.int32)
    member_bounds = np.zeros(sets.size + 1, np.int32)
    members = np.empty(roots.size, np.int32)  # each node of a set has brought a face
    seen_in = np.full(n_nodes, -1, np.int32)
    _list_members(tree, first, sets, bounds, faces, seen_in, member_bounds, members)
    return member_bounds, members[: member_bounds[-1]]


@kernel
def _extend(
    tree: _Tree, cliques: Indices, scratch: Indices, counts: Indices, found: Indices
) -> int:
    """List the nodes that extend each clique, and count them. Return their number in all."""
    n_found = 0
    for place in range(cliques.size):
        clique = cliques[place]
        counts[place] = _match(tree, clique, tree.last[clique], scratch)
        for sibling in scratch[0, : counts[place]]:
            found[n_found] = tree.last[sibling]
            n_found += 1
    return n_found


@helper
def _match(tree: _Tree, clique: int, other: int, scratch: Indices) -> int:
    """Count the later siblings of a clique that end in the same node as a child of `other`.

    Row 0 of the scratch space gets those siblings, and row 1 those children.
    """
    sibling = unsigned(clique + 1)
    siblings_end = tree.first_child[tree.parent[clique] + 1]
    child = unsigned(tree.first_child[other])
    children_end = tree.first_child[other + 1]
    count = 0
    while sibling < siblings_end and child < children_end:  # without a branch that mispredicts
        scratch[0, unsigned(count)] = sibling
        scratch[1, unsigned(count)] = child
        difference = int(tree.last[unsigned(sibling)] - tree.last[unsigned(child)])
        count += difference == 0
        sibling += difference <= 0
        child += difference >= 0
    return count


@kernel
def join_faces(
    tree: _Tree, first: int, k: int, scratch: Indices, roots: Indices, start: int, stop: int
) -> None:
    """Unite the faces of each k-clique that extends a face from start to stop."""
    nodes = scratch[2]
    for face in range(start, stop):
        if face + 1 == tree.first_child[tree.parent[face] + 1]:  # it has no later sibling
            continue
        prefix = face
        for place in range(k - 2, -1, -1):
            nodes[place] = tree.last[prefix]
            prefix = tree.parent[prefix]

        # One face of a k-clique is this, one a sibling, and each other lacks an earlier node.
        for lacking in range(k - 2):
            count = _match(tree, face, _find_without(tree, nodes[: k - 1], lacking), scratch)
            if not count:
                break
            for row in range(0 if lacking == 0 else 1, 2):
                for other in scratch[row, :count]:
                    if roots[unsigned(other - first)] != roots[unsigned(face - first)]:
                        join(roots, unsigned(face - first), unsigned(other - first))


@helper
def _find_without(tree: _Tree, nodes: Indices, lacking: int) -> int:
    """Return the clique of all these nodes but one, by a binary search at each step down."""
    clique = _ROOT
    for place in range(nodes.size):
        if place == lacking:
            continue
        if clique == _ROOT:
            clique = unsigned(nodes[place])
            continue
        low = unsigned(tree.first_child[clique])
        high = unsigned(tree.first_child[clique + 1])
        while high - low > 1:
            middle = (low + high) // 2
            if tree.last[unsigned(middle)] <= nodes[place]:
                low = middle
            else:
                high = middle
        clique = low
    return clique


@kernel
def _join_ends(tree: _Tree, roots: Indices) -> None:
    """Unite the two ends of each edge."""
    for edge in range(roots.size, tree.last.size):
        join(roots, unsigned(tree.parent[edge]), unsigned(tree.last[edge]))


@kernel
def _list_members(
    tree: _Tree,
    first: int,
    sets: Indices,
    bounds: Indices,
    faces: Indices,
    seen_in: Indices,
    member_bounds: Indices,
    members: Indices,
) -> None:
    """List the nodes of each set once. seen_in[node] is the last set that it was found in."""
    count = 0
    for place in range(sets.size):
        for face in faces[bounds[sets[place]] : bounds[sets[place] + 1]]:
            prefix = first + face
            while prefix != _ROOT:
                node = tree.last[prefix]
                if seen_in[node] != place:
                    seen_in[node] = place
                    members[count] = node
                    count += 1
                prefix = tree.parent[prefix]
        member_bounds[place + 1] = count
