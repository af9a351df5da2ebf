"""The synchronous search of a graph in memory, and its levels."""

from collections.abc import Iterator

import numpy as np

from ..base.arrays import Edges, Indices
from ..base.labels import isolate
from ..louvain.multilevel import Search
from ..louvain.objective import Objective
from .blocks import LocalBlocks
from .choosing import View
from .driver import SynchronousSearch
from .scoring import Scored, score
from .steps import label_edges


def synchronous_louvain(
    objective: Objective, search: Search, threshold: float, *, every_level: bool, is_patient: bool
) -> Iterator[Scored] | None:
    """Return the levels or only the last, which is connected; or None if the start is poor."""
    edges = objective.edges
    rounds = SynchronousSearch(LocalBlocks(edges, search.n_jobs), objective.resolution, search)
    communities = rounds.cluster_nodes(is_patient)
    if communities.are_poor:
        return None
    rounds.start(communities)
    start = _labels(edges, rounds.view, search) if every_level else None
    merges = rounds.finish(threshold)

    view = rounds.view
    del rounds, communities  # to free the arcs
    labels = _labels(edges, view, search)
    del view
    final = _scored(objective, labels, search, connected=True)
    return iter([final]) if start is None else _rising(objective, search, start, merges, final)


def _rising(
    objective: Objective, search: Search, start: Indices, merges: list[Indices], final: Scored
) -> Iterator[Scored]:
    """Yield those of the start and its merges whose quality rises, and then the final level."""
    quality = -np.inf
    for merged in [None, *merges]:
        labels = start if merged is None else merged[start]
        level = _scored(objective, labels, search, connected=False)
        if quality < level.quality < final.quality:  # moves made at once may lose
            quality = level.quality
            yield level
    yield final


def _labels(edges: Edges, view: View, search: Search) -> Indices:
    """Return the present label of each edge."""
    labels = np.empty(edges.size, np.int32)
    label_edges(view, edges.sources, edges.targets, labels, search.n_jobs)
    return labels


def _scored(objective: Objective, labels: Indices, search: Search, *, connected: bool) -> Scored:
    """Leave each edge that weighs nothing alone, and score the labels."""
    edges = objective.edges
    if edges.weights is not None and (is_weightless := edges.scaled_weights() == 0).any():
        labels = isolate(labels, is_weightless)
    return score(edges, labels, objective.resolution, search.n_jobs, connected=connected)
