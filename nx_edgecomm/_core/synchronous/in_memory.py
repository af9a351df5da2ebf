"""Edge-Louvain in rounds for a graph in memory: when it is the better search, and its levels."""

from collections.abc import Iterator

import numpy as np

from ..base.arrays import Edges, Indices
from ..base.labels import isolate
from ..louvain.multilevel import Search, last
from ..louvain.objective import Objective
from ..louvain.sequential import sequential_louvain
from .blocks import LocalBlocks
from .choosing import View
from .driver import SynchronousSearch
from .scoring import Scored, score
from .steps import label_edges

ROUNDS_FROM = 40_000  # edges; on fewer, moves in turn are as fast and score a little higher
# Edges that move at once, and never found a community, go astray if a single node can fill one.
# This bounds the chance that two random edge ends are at one node, times the resolution.
_HEAVY_NODES = 0.004
_LIGHTEST = 1e-20  # as a share of the heaviest weight; the rounds hold weights in 32 bits


def suits_rounds(objective: Objective) -> bool:
    """Return whether the rounds should search, if no start is given."""
    edges = objective.edges
    if objective.kind != "E" or objective.metric != "modularity" or edges.size < ROUNDS_FROM:
        return False
    if edges.weights is not None:
        lightest = edges.weights.min(where=edges.weights > 0, initial=np.inf)
        if not _LIGHTEST <= lightest / edges.heaviest <= 1:
            return False
    strength = edges.strengths()
    same_node = np.sum((strength / strength.sum()) ** 2)
    return bool(same_node * max(objective.resolution, 1) < _HEAVY_NODES)


def last_level(objective: Objective, search: Search, threshold: float) -> Scored:
    """Return the communities, each of which is connected."""
    rounds = _started_rounds(objective, search)
    if rounds is None:
        labels = last(sequential_louvain(objective, search, None, threshold))
        return Scored(labels, objective.level.quality(labels))
    rounds.finish(threshold)
    view = rounds.view
    del rounds  # to free the arcs
    labels = _labels(objective.edges, view, search)
    del view
    return _scored(objective, labels, search, connected=True)


def all_levels(objective: Objective, search: Search, threshold: float) -> Iterator[Scored]:
    """Yield nested levels of rising quality, and then what last_level() returns."""
    rounds = _started_rounds(objective, search)
    if rounds is None:
        for labels in sequential_louvain(objective, search, None, threshold):
            yield Scored(labels, objective.level.quality(labels))
        return
    start = _labels(objective.edges, rounds.view, search)
    merges = rounds.finish(threshold)
    labels = _labels(objective.edges, rounds.view, search)
    del rounds
    final = _scored(objective, labels, search, connected=True)

    quality = -np.inf
    for merged in [None, *merges]:
        labels = start if merged is None else merged[start]
        level = _scored(objective, labels, search, connected=False)
        if quality < level.quality < final.quality:  # moves made at once may lose
            quality = level.quality
            yield level
    yield final


def _started_rounds(objective: Objective, search: Search) -> SynchronousSearch | None:
    """Return the rounds after their start, or None if the edges must move in turn after all."""
    rounds = SynchronousSearch(
        LocalBlocks(objective.edges, search.n_jobs), objective.resolution, search
    )
    communities = rounds.cluster_nodes()
    if communities.oscillate:
        return None
    rounds.start(communities)
    return rounds


def _labels(edges: Edges, view: View, search: Search) -> Indices:
    """Return the present label of each edge."""
    labels = np.empty(edges.size, np.int32)
    label_edges(view, edges.sources, edges.targets, labels, search.n_jobs)
    return labels


def _scored(objective: Objective, labels: Indices, search: Search, *, connected: bool) -> Scored:
    """Leave each edge that weighs nothing alone, and score the labels."""
    edges = objective.edges
    if edges.weights is not None and not edges.weights.all():
        labels = isolate(labels, edges.weights == 0)
    return score(edges, labels, objective.resolution, search.n_jobs, connected=connected)
