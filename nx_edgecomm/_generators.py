"""Random graphs with planted overlapping communities."""

import math
from collections.abc import Iterator
from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from ._support.options import check_amount, check_count, check_number, shown
from ._support.seeds import Seed, make_rng
from ._support.size_guard import MAX_EDGES, SizeGuard


def overlapping_sbm(
    n_blocks: int,
    *,
    block_size: int = 10,
    overlap: int = 2,
    p_in: float = 0.95,
    p_out: float = 0.05,
    max_edges: int | None = MAX_EDGES,
    seed: Seed = None,
) -> tuple[nx.Graph, list[set[int]]]:
    r"""Return a random graph on a chain of overlapping blocks, and those blocks.

    .. math:: P(u \sim v) = \begin{cases} p_\mathrm{in} & \text{if a block holds both} \\
              p_\mathrm{out} & \text{otherwise} \end{cases}

    Parameters
    ----------
    n_blocks, block_size : int
        The number of blocks, and of nodes in each.
    overlap : int
        The number of nodes that a block shares with the next; fewer than ``block_size``.
    p_in, p_out : float
        The two probabilities.
    max_edges : int or None
        The maximum number of edges that the graph may be expected to have.
    seed : int or random generator, optional
        The same seed gives the same graph.

    Returns
    -------
    networkx.Graph, list of sets
        The graph, on the nodes 0 to n - 1, and the blocks.

    References
    ----------
    A. Hollocou, Q. Lutz and T. Bonald, "A fast agglomerative algorithm for edge clustering", 2018.

    Examples
    --------
    >>> import nx_edgecomm as ec
    >>> G, blocks = ec.overlapping_sbm(2, block_size=3, overlap=1, p_in=1, p_out=0)
    >>> G.number_of_edges(), blocks
    (6, [{0, 1, 2}, {2, 3, 4}])
    """
    n_blocks = check_amount("n_blocks", n_blocks)
    block_size = check_amount("block_size", block_size)
    stride = block_size - check_count("overlap", overlap, low=0)
    if stride < 1:
        raise ValueError(f"overlap must be less than block_size, {block_size}; got {overlap}")
    p_in = check_number("p_in", p_in, high=1)
    p_out = check_number("p_out", p_out, high=1)
    rng = make_rng(seed)
    n = (n_blocks - 1) * stride + block_size
    inside = n_blocks * math.comb(block_size, 2) - (n_blocks - 1) * math.comb(overlap, 2)
    expected = round(p_in * inside + p_out * (math.comb(n, 2) - inside))
    SizeGuard(max_edges, False, "lower p_out").check(expected, "about ")

    nodes = np.arange(n)
    last_block = np.minimum(nodes // stride, n_blocks - 1)  # the last that holds each node
    block_end = last_block * stride + block_size
    G = nx.empty_graph(n)
    G.add_edges_from(_as_edges(_draw_pairs(nodes + 1, block_end, p_in, rng)))
    G.add_edges_from(_as_edges(_draw_pairs(block_end, np.full(n, n), p_out, rng)))
    starts = range(0, n_blocks * stride, stride)
    return G, [set(range(start, start + block_size)) for start in starts]


def affiliation_graph(
    n: int,
    *,
    memberships: float = 2,
    sizes: tuple[int, int] = (10, 50),
    noise: float = 0.1,
    seed: Seed = None,
) -> tuple[nx.Graph, list[set[int]]]:
    r"""Return a random graph in which every node is in several groups, and those groups.

    The nodes are split into groups at random, once for each membership. Each group links its
    own pairs, a small group more densely than a large one, and any pair may be linked by noise.

    .. math:: P(u \sim v) = 1 - (1 - \varepsilon) \prod_{c \ni u, v} (1 - p_c), \qquad
              p_c = \min(1, 2 / \sqrt{|c|})

    Parameters
    ----------
    n : int
        The number of nodes.
    memberships : float
        The number of groups of each node; at least 1. With 1.5, about half of the nodes are in
        one group, and the others in two.
    sizes : (int, int)
        The minimum and maximum size of a group. Sizes are spread about evenly between them.
    noise : float
        The expected share of the edges that no group made, from 0 to below 1. It sets
        :math:`\varepsilon`. If too few pairs are left for that share, the graph is complete.
    seed : int or random generator, optional
        The same seed gives the same graph.

    Returns
    -------
    networkx.Graph, list of sets
        The graph, on the nodes 0 to n - 1, and the groups.

    References
    ----------
    J. Yang and J. Leskovec, "Community-affiliation graph model for overlapping network community
    detection", ICDM, 2012. The way to deal the groups, and their densities, are ours.

    Examples
    --------
    >>> import nx_edgecomm as ec
    >>> G, groups = ec.affiliation_graph(200, memberships=3, seed=0)
    >>> len(G), sum(0 in group for group in groups)
    (200, 3)
    """
    n = check_amount("n", n)
    memberships = check_number("memberships", memberships, low=1, high=n)
    fewest, most = _check_sizes(sizes, n)
    noise = check_number("noise", noise, high=1, below=True)
    rng = make_rng(seed)
    degree = memberships * (most - 1) * _density(most) / (1 - noise)
    if n * degree / 2 > MAX_EDGES:
        raise ValueError(
            f"this could draw {n * degree / 2:,.0f} edges, and the limit is {MAX_EDGES:,}; "
            "lower n, memberships, sizes or noise"
        )

    # A fraction of a membership is a last deal, of only some of the nodes.
    full_deals, left_over = divmod(round(n * memberships), n)
    deals = [n] * full_deals + [_most_that_fit(left_over, fewest, most)]
    members = np.concatenate([rng.permutation(n)[:count] for count in deals])
    group_sizes = np.concatenate([_draw_sizes(count, fewest, most, rng) for count in deals])
    inside = _draw_inside(members, group_sizes, rng)

    wanted = len(inside) * noise / (1 - noise)
    unlinked = math.comb(n, 2) - len(inside)
    chance = min(1.0, wanted / max(unlinked, 1))
    stray = _draw_pairs(np.arange(1, n + 1), np.full(n, n), chance, rng)

    G = nx.empty_graph(n)
    # In sorted order, so that the order of the edges does not give the groups away.
    G.add_edges_from(_as_edges(np.unique(np.concatenate((inside, stray)), axis=0)))
    groups = np.split(members, np.cumsum(group_sizes)[:-1])
    return G, [set(group.tolist()) for group in groups]


def _check_sizes(sizes: Any, n: int) -> tuple[int, int]:
    """Return the fewest and the most nodes of a group, if n nodes can be dealt into such groups."""
    try:
        fewest, most = sizes
    except (TypeError, ValueError):
        raise ValueError(f"sizes must be a pair such as (10, 50); got {shown(sizes)}") from None
    fewest = check_amount("the first of sizes", fewest, low=2)
    most = check_amount("the second of sizes", most, low=fewest)
    if _most_that_fit(n, fewest, most) < n:
        raise ValueError(
            f"{n} nodes cannot be split into groups of {fewest} to {most}; change n or widen sizes"
        )
    return fewest, min(most, n)


def _most_that_fit(count: int, fewest: int, most: int) -> int:
    """Return how many of `count` nodes can be split into groups of the allowed sizes."""
    return min(count, count // fewest * most)


def _density(size: int) -> float:
    """Return the chance that a group of this size links a pair of its nodes."""
    return min(1.0, 2 / math.sqrt(size))


def _draw_sizes(total: int, fewest: int, most: int, rng: np.random.Generator) -> NDArray[Any]:
    """Draw sizes from `fewest` to `most` that sum to `total`."""
    n_groups = np.clip(round(2 * total / (fewest + most)), math.ceil(total / most), total // fewest)
    sizes = rng.integers(fewest, most + 1, n_groups)
    # Spread what is missing, or too much, over the groups that have room for the change.
    missing = total - sizes.sum()
    room = most - sizes if missing > 0 else sizes - fewest
    if missing:
        sizes += np.sign(missing) * rng.multivariate_hypergeometric(room, abs(missing))
    return sizes


def _draw_inside(
    members: NDArray[Any], sizes: NDArray[Any], rng: np.random.Generator
) -> NDArray[Any]:
    """Draw the distinct edges of all groups, whose nodes follow each other in `members`."""
    group_size = np.repeat(sizes, sizes)  # both by place in `members`
    group_end = np.repeat(np.cumsum(sizes), sizes)
    edges = []
    for size in np.unique(sizes):  # groups of one size have one density
        places = np.flatnonzero(group_size == size)
        rows, partners = _draw_pairs(places + 1, group_end[places], _density(size), rng).T
        edges.append(np.column_stack((members[places[rows]], members[partners])))
    return np.unique(np.sort(np.concatenate(edges), axis=1), axis=0)


def _draw_pairs(
    first: NDArray[Any], stop: NDArray[Any], chance: float, rng: np.random.Generator
) -> NDArray[Any]:
    """Draw each pair (u, v) with first[u] <= v < stop[u] by this chance, without listing all."""
    bounds = np.append(0, np.cumsum(stop - first))  # numbers the pairs, node by node
    n_pairs = bounds[-1]
    drawn = np.sort(rng.choice(n_pairs, rng.binomial(n_pairs, chance), replace=False))
    sources = np.searchsorted(bounds, drawn, side="right") - 1
    targets = first[sources] + drawn - bounds[sources]
    return np.column_stack((sources, targets))


def _as_edges(pairs: NDArray[Any]) -> Iterator[tuple[int, int]]:
    """Return the rows of an m x 2 array as pairs of Python integers."""
    return zip(pairs[:, 0].tolist(), pairs[:, 1].tolist(), strict=True)
