"""Random graphs with the degrees of a given one."""

from itertools import pairwise

import numpy as np

from .._core.base.arrays import Edges, Flags, Indices, index_range, linking_edges, sum_by
from .._core.base.labels import count_labels, factorize, group_by, label_parts, pair_keys
from .._core.base.layers import separate_layers
from .._core.base.swaps import swap_ends

# A link swaps only with others whose edges run in the same way: from its tail, to it, or both.
_FORWARD, _BACKWARD, _BOTH_WAYS = range(3)


def rewired(
    edges: Edges, sides: Flags | None, rng: np.random.Generator, layers: Indices | None = None
) -> Edges:
    """Return a random graph in which each node has as many neighbours as before.

    The edges between two nodes move as one *link*, with their weights. Loops and edges of weight
    0 stay. With `sides`, which is by node, every link still joins the two sides. With `layers`,
    which is by edge, all this holds within each layer.
    """
    if layers is None:
        return _rewired(edges, sides, np.zeros(edges.size, np.int32), rng)
    separate, original = separate_layers(edges, layers)
    null = _rewired(separate, None if sides is None else sides[original], layers, rng)
    return edges._replace(sources=original[null.sources], targets=original[null.targets])


def _rewired(edges: Edges, sides: Flags | None, layers: Indices, rng: np.random.Generator) -> Edges:
    """Do as rewired(), for layers that share no node."""
    moving = linking_edges(edges)
    sources = edges.sources[moving]
    targets = edges.targets[moving]
    link = factorize(pair_keys(sources, targets, ordered=False))  # by moving edge
    n_links = count_labels(link)
    is_reversed = sources != label_parts(link, sources)[link] if sides is None else sides[sources]
    tails = label_parts(link, np.where(is_reversed, targets, sources))
    heads = label_parts(link, np.where(is_reversed, sources, targets))

    classes = np.full(n_links, _BOTH_WAYS, np.int32)
    if edges.directed:
        classes[sum_by(link, is_reversed, n_links) == 0] = _FORWARD
        classes[sum_by(link, ~is_reversed, n_links) == 0] = _BACKWARD
    classes += 3 * label_parts(link, layers[moving])
    is_oriented = np.tile([True, True, sides is not None], count_labels(layers))  # by class
    bounds, order = group_by(classes, is_oriented.size)
    # The pairs that an edge of weight 0 holds come last, so that they stay taken.
    staying = edges.select((edges.sources != edges.targets) & (edges.scaled_weights() == 0))
    tails = np.append(tails[order], staying.sources)
    heads = np.append(heads[order], staying.targets)
    links = Edges(edges.n_nodes, tails, heads, None, directed=False)
    swap_ends(links, classes[order], is_oriented, rng)

    # Deal the new pairs out afresh, so that no weight clings to a node.
    place = index_range(n_links)
    for start, stop in pairwise(bounds.tolist()):
        place[order[start:stop]] = start + rng.permutation(stop - start)
    new_tails = links.sources[place[link]]
    new_heads = links.targets[place[link]]
    null = edges._replace(sources=edges.sources.copy(), targets=edges.targets.copy())
    null.sources[moving] = np.where(is_reversed, new_heads, new_tails)
    null.targets[moving] = np.where(is_reversed, new_tails, new_heads)
    return null


def has_same_pairs(edges: Edges, other: Edges, layers: Indices | None = None) -> bool:
    """Return whether the two graphs link the same pairs of nodes, in each layer."""
    keys = [pair_keys(each.sources, each.targets, ordered=each.directed) for each in (edges, other)]
    if layers is not None:
        keys = np.split(pair_keys(factorize(np.concatenate(keys)), np.tile(layers, 2)), 2)
    return np.array_equal(np.unique(keys[0]), np.unique(keys[1]))
