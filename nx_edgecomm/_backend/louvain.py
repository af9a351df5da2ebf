"""Louvain and Leiden, with NetworkX's signatures.

None of these is itself a generator: a refusal must come before NetworkX hands back the result.
"""

from collections.abc import Hashable, Iterator
from itertools import islice
from typing import NamedTuple

import networkx as nx

from .._core.base.arrays import Indices
from .._core.louvain.multilevel import last, nested
from .._inputs.graph import ArrayGraph, names_of
from .._inputs.names import Names, Node
from .._search.node_levels import leiden_search, louvain_search
from .._support.choices import METRICS, Metric
from .._support.seeds import Seed
from .declining import check_max_level, check_or_decline, read_or_decline

Partition = list[set[Node]]

_DEFAULT_THETA = 0.01  # NetworkX's default, and the only value that we accept
_EVERY_LEVEL = 2**31 - 1  # a max_level that no search reaches


class _Levels(NamedTuple):
    """A search that yields the labels of one level at a time, and the names of its nodes."""

    labels: Iterator[Indices]
    names: Names

    def last_partition(self) -> Partition:
        return self.names.node_sets(last(self.labels))

    def partitions(self) -> Iterator[Partition]:
        return (self.names.node_sets(labels) for labels in self.labels)


def louvain_communities(
    G: nx.Graph | ArrayGraph,
    weight: Hashable = "weight",
    resolution: float = 1,
    threshold: float = 1e-7,
    max_level: int | None = None,
    seed: Seed = None,
) -> Partition:
    levels = _louvain(G, weight, resolution, threshold, max_level, seed)
    return levels.last_partition()


def louvain_partitions(
    G: nx.Graph | ArrayGraph,
    weight: Hashable = "weight",
    resolution: float = 1,
    threshold: float = 1e-7,
    seed: Seed = None,
) -> Iterator[Partition]:
    levels = _louvain(G, weight, resolution, threshold, max_level=None, seed=seed)
    return levels.partitions()


def leiden_communities(
    G: nx.Graph | ArrayGraph,
    *,
    weight: Hashable = "weight",
    resolution: float = 1.0,
    max_level: int | None = None,
    seed: Seed = None,
    metric: Metric = "cpm",
    theta: float = _DEFAULT_THETA,
) -> Partition:
    levels = _leiden(G, weight, resolution, max_level, seed, metric, theta)
    return levels.last_partition()


def leiden_partitions(
    G: nx.Graph | ArrayGraph,
    *,
    weight: Hashable = "weight",
    metric: Metric = "cpm",
    resolution: float = 1.0,
    seed: Seed = None,
    theta: float = _DEFAULT_THETA,
) -> Iterator[Partition]:
    levels = _leiden(G, weight, resolution, _EVERY_LEVEL, seed, metric, theta)
    return levels.partitions()


def leiden_communities_before_3_7(
    G: nx.Graph | ArrayGraph,
    weight: Hashable = "weight",
    resolution: float = 1,
    max_level: int | None = None,
    seed: Seed = None,
) -> Partition:
    """Run Leiden with the older signature, which knows only modularity."""
    levels = _leiden(G, weight, resolution, max_level, seed, metric="modularity")
    return levels.last_partition()


def leiden_partitions_before_3_7(
    G: nx.Graph | ArrayGraph, weight: Hashable = "weight", resolution: float = 1, seed: Seed = None
) -> Iterator[Partition]:
    """Return Leiden's levels with the older signature, which knows only modularity."""
    levels = _leiden(G, weight, resolution, _EVERY_LEVEL, seed, metric="modularity")
    return levels.partitions()


def _louvain(
    G: nx.Graph | ArrayGraph,
    weight: Hashable,
    resolution: float,
    threshold: float,
    max_level: int | None,
    seed: Seed,
) -> _Levels:
    """Check the arguments now, and return the levels of Louvain."""
    check_max_level(max_level)
    check_or_decline(resolution, threshold)
    graph, _, levels = louvain_search(
        G,
        resolution=resolution,
        threshold=threshold,
        max_level=max_level,
        weight=weight,
        seed=seed,
        read=read_or_decline,
    )
    return _Levels(levels, names_of(graph))


def _leiden(
    G: nx.Graph | ArrayGraph,
    weight: Hashable,
    resolution: float,
    max_level: int | None,
    seed: Seed,
    metric: Metric,
    theta: float = _DEFAULT_THETA,
) -> _Levels:
    """Check the arguments now, and return the levels of Leiden."""
    check_max_level(max_level)
    if metric not in METRICS:
        raise nx.NetworkXError(f"leiden only supports metric 'cpm' or 'modularity'; got {metric!r}")
    if theta != _DEFAULT_THETA:
        raise NotImplementedError("the refinement is greedy, so theta must keep its default")
    check_or_decline(resolution)
    graph, objective, levels = leiden_search(
        G, metric=metric, resolution=resolution, weight=weight, seed=seed, read=read_or_decline
    )
    if max_level is not None:  # without it only the last level is read, which nesting leaves alone
        levels = islice(nested(objective.level, levels), min(max_level, _EVERY_LEVEL))
    return _Levels(levels, names_of(graph))
