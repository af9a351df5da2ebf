"""The real graphs, which are not part of the repository, and the generated benchmark graphs."""

import gzip
import os
from itertools import combinations
from pathlib import Path

import numpy as np

import nx_edgecomm as ec

ROOT = Path(__file__).parents[1]
DATA = Path(os.environ.get("EDGECOMM_DATA", ROOT.parent / "shared" / "data"))
MISSING = f"the real graphs are not in {DATA}; set EDGECOMM_DATA to their folder"

# Q(E) that igraph's Leiden reaches on the explicit line graph.
REFERENCE_Q = {
    "openflights": 0.7113,
    "facebook": 0.8501,
    "as-22july06": 0.7588,
    "wikipedia-schools": 0.5340,
    "com-dblp": 0.8743,
    "generated": 0.537,
}


def require_data():
    import pytest

    if not DATA.is_dir():
        pytest.skip(MISSING)


def read_rows(name, part="edges"):
    with gzip.open(DATA / f"{name}.{part}.tsv.gz", "rt", encoding="utf-8") as file:
        return [line.rstrip("\n").split("\t") for line in file][1:]


def read_communities(name):
    with gzip.open(DATA / f"{name}.communities.txt.gz", "rt", encoding="utf-8") as file:
        return [set(map(int, line.split())) for line in file]


def graphs_with_groups(family):
    """Return the names of one family's graphs in the folder `groups`."""
    paths = sorted(DATA.glob(f"groups/{family}*.edges.tsv.gz"))
    if not paths:
        raise FileNotFoundError(f"no {family} graph is in {DATA / 'groups'}; see docs/internals.md")
    return [f"groups/{path.name.removesuffix('.edges.tsv.gz')}" for path in paths]


def edge_layers():
    """Return the layers in which each pair of people in aucs is linked."""
    layers = {}
    for u, v, layer in read_rows("aucs"):
        layers.setdefault((int(u), int(v)), set()).add(layer)
    return layers


def planted_groups(n_nodes=600, n_groups=150, size=10):
    """Return the groups behind each edge; a pair in one of the random groups has the chance 0.7."""
    rng, groups = np.random.default_rng(0), {}
    for group in range(n_groups):
        for pair in combinations(sorted(rng.choice(n_nodes, size, replace=False).tolist()), 2):
            if rng.random() < 0.7:
                groups.setdefault(pair, set()).add(group)
    return groups


# Partitions, layers, groups in each partition; a layer's mean degree, and its share of noise.
LAYERED_CASES = [
    (3, 3, 8, 8, 0.1),
    (3, 6, 8, 6, 0.1),
    (2, 8, 8, 4, 0.15),
    (1, 6, 8, 3, 0.2),
    (3, 6, 16, 6, 0.1),
    (2, 4, 4, 6, 0.1),
]


def planted_layers(n_partitions, n_layers, n_groups, degree, noise, *, n_nodes=256, seed=0):
    """Return a multigraph whose layers show unrelated partitions in turn.

    With it come each edge's layer, and its planted group; -1 for an edge between groups.
    """
    rng, size = np.random.default_rng(seed), n_nodes // n_groups
    seats = [rng.permutation(n_nodes) for _ in range(n_partitions)]
    parts = []
    for layer in range(n_layers):
        u, anywhere = rng.integers(n_nodes, size=(2, n_nodes * degree // 2))
        v = np.where(rng.random(u.size) < noise, anywhere, u - u % size + anywhere % size)
        u, v = np.divmod(
            np.unique((np.minimum(u, v) * n_nodes + np.maximum(u, v))[u != v]), n_nodes
        )
        shown = layer % n_partitions
        group = np.where(u // size == v // size, shown * n_groups + u // size, -1)
        parts.append((seats[shown][u], seats[shown][v], np.full(u.size, layer), group))
    sources, targets, layers, groups = map(np.concatenate, zip(*parts, strict=True))
    return ec.from_edges(sources, targets), layers, groups


def planted_rand_index(found, groups):
    """Return the adjusted Rand index over the edges inside planted groups."""
    import igraph

    inside = groups >= 0
    labels = found.labels[inside].tolist(), groups[inside].tolist()
    return igraph.compare_communities(*labels, method="adjusted_rand")


def read_pairs(name):
    """Return an m x 2 array of a graph's edges, without loops.

    "generated", "star" and "two-hubs" take a number of edges, as in "star:20000".
    """
    family, _, size = name.partition(":")
    if family in _GENERATORS:
        return _GENERATORS[family](int(size or 100_000))
    pairs = np.loadtxt(DATA / f"{name}.edges.tsv.gz", np.int64, skiprows=1, usecols=(0, 1))
    return pairs[pairs[:, 0] != pairs[:, 1]]


def array_graph(pairs, directed=False):
    """Return the graph on the nodes 0 to n - 1, as igraph would hold it."""
    return ec.from_edges(*pairs.T, directed=directed, nodes=np.arange(pairs.max() + 1))


def weighted_graph(name):
    sources, targets, weights = np.array(read_rows(name), float).T
    return ec.from_edges(sources.astype(int), targets.astype(int), weights)


def overlapping_groups(n_edges, seed=0):
    """Return about this many edges, most of them inside groups of 24 heavy-tailed nodes."""
    rng = np.random.default_rng(seed)
    n_nodes = n_edges // 8
    odds = np.arange(1, n_nodes + 1) ** -0.6
    odds /= odds.sum()
    groups = rng.choice(n_nodes, (n_edges // 110, 24), p=odds)
    inside = groups[
        rng.integers(len(groups), size=(n_edges, 1)), rng.integers(24, size=(n_edges, 2))
    ]
    pairs = np.concatenate((inside, rng.choice(n_nodes, (n_edges // 10, 2), p=odds)))
    pairs = np.sort(pairs[pairs[:, 0] != pairs[:, 1]], axis=1)
    keys = rng.permutation(np.unique(pairs[:, 0] * n_nodes + pairs[:, 1]))
    return np.column_stack(np.divmod(keys, n_nodes))


def weak_blocks(n_blocks, size, n_edges, noise, seed=0):
    """Return about this many random edges, of which the share `noise` ignore the blocks."""
    rng = np.random.default_rng(seed)
    pairs = rng.integers(n_blocks * size, size=(n_edges, 2))
    inside = rng.random(n_edges) >= noise
    pairs[inside, 1] = pairs[inside, 0] // size * size + pairs[inside, 1] % size
    return np.unique(np.sort(pairs[pairs[:, 0] != pairs[:, 1]], axis=1), axis=0)


def star(n_edges):
    return np.column_stack((np.zeros(n_edges, np.int64), np.arange(1, n_edges + 1)))


def two_hubs(n_edges):
    return np.column_stack((np.arange(n_edges) % 2, np.arange(n_edges) // 2 + 2))


_GENERATORS = {"generated": overlapping_groups, "star": star, "two-hubs": two_hubs}
