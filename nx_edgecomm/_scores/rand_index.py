"""The score of edge communities against a similarity of edges."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._core.base.arrays import Edges, index_range
from .._core.base.labels import BACKGROUND, group_by
from .._inputs.forms import EdgeResult
from .._inputs.labelling import Labelling
from .._inputs.names import Edge
from .._inputs.wrappers import unwrap_if
from .._support.choices import SAMPLINGS, Sampling
from .._support.options import check_amount, check_choice
from .._support.seeds import Seed, make_rng


def probabilistic_rand_index(
    communities: EdgeResult,
    similarity: Callable[[Edge, Edge], float],
    *,
    sampling: Sampling = "uniform",
    n_samples: int = 100_000,
    seed: Seed = None,
) -> float:
    r"""Estimate how well edge communities agree with a similarity of edges.

    .. math:: \mathrm{PRI} = \mathbb{E} \big[ \pm \sigma(e, f) \big]

    The sign is + if the two edges share a community. This is the paper's sum, per pair. A
    background edge shares one with no other.

    Parameters
    ----------
    communities : EdgeCommunities
        A result. :meth:`EdgeCommunities.from_labels` makes one from other labels.
    similarity : callable
        :math:`\sigma`, called with two different edges as ``communities.edges`` spells them.
    sampling : {"uniform", "node", "degree"}
        Draw any two edges; or two that leave one node, which is drawn uniformly or by its
        out-degree among the nodes that have two. An undirected edge leaves both its ends.
    n_samples : int
        The number of pairs to draw.
    seed : int or random generator, optional
        The same seed gives the same result.

    Returns
    -------
    float
        The score: from -1 to 1, for a similarity from 0 to 1.

    References
    ----------
    P. Boldi and M. Rosa, "Arc-community detection via triangular random walks", Eighth Latin
    American Web Congress (LA-WEB), 2012.

    Examples
    --------
    >>> import networkx as nx
    >>> import nx_edgecomm as ec
    >>> found = ec.EdgeCommunities.from_labels(nx.path_graph(3), [0, 1])
    >>> ec.probabilistic_rand_index(found, lambda e, f: 0.5, n_samples=10)
    -0.5
    """
    check_choice("sampling", sampling, SAMPLINGS)
    n_samples = check_amount("n_samples", n_samples)
    rng = make_rng(seed)
    result = unwrap_if(communities, Labelling)
    if result is None:
        raise TypeError("communities must be a result; make one with EdgeCommunities.from_labels")
    if not callable(similarity):
        raise TypeError("similarity must be a function of two edges that returns a number")
    names = result.names
    first, second = _draw_pairs(result.arrays, sampling, n_samples, rng)
    values = np.fromiter(map(similarity, names.edges_at(first), names.edges_at(second)), float)
    if not np.isfinite(values).all():
        at = np.argmin(np.isfinite(values))
        pair = f"{names.edge_at(first[at])!r} and {names.edge_at(second[at])!r}"
        raise ValueError(f"the similarity of {pair} is not a finite number")
    together = result.labels[first] == result.labels[second]
    together &= result.labels[first] != BACKGROUND
    return float(np.where(together, values, -values).mean())


def _draw_pairs(
    edges: Edges, sampling: str, count: int, rng: np.random.Generator
) -> tuple[NDArray[Any], NDArray[Any]]:
    """Draw a pool of edges, and two different edges from it. A pool is a node's edges, or all."""
    positions = index_range(edges.size)
    pools = edges.sources
    if sampling == "uniform":
        pools = np.zeros_like(pools)
    elif not edges.directed:
        reverse = edges.sources != edges.targets
        positions = np.concatenate((positions, positions[reverse]))
        pools = np.concatenate((pools, edges.targets[reverse]))
    bounds, members = group_by(pools, edges.n_nodes)
    sizes = np.diff(bounds)
    odds = (sizes > 1) * (sizes if sampling == "degree" else 1)
    if not odds.any():
        raise ValueError(f"the graph has no pair of edges for sampling={sampling!r} to draw")
    pool = rng.choice(odds.size, count, p=odds / odds.sum())
    first = rng.integers(sizes[pool])
    second = (first + rng.integers(1, sizes[pool])) % sizes[pool]
    return positions[members[bounds[pool] + first]], positions[members[bounds[pool] + second]]
