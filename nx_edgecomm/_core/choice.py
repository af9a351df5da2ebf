"""Which search edge-Louvain runs. Edge-Leiden, streams and Dask ask here too.

sequential    edges move one after the other; it suits every graph, kind and start
synchronous   edges move at once, in rounds; on large graphs it is faster and leaner
warm          only the surroundings of changed edges are searched again
"""

from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple

import numpy as np

from .base.arrays import Floats, Indices
from .louvain.multilevel import Search, last
from .louvain.objective import Objective
from .louvain.sequential import sequential_louvain
from .synchronous.in_memory import synchronous_louvain

SearchName = Literal["sequential", "synchronous", "warm"]

LARGE = 40_000  # edges; on fewer, the sequential search is quick anyway, and scores a little higher
# Up to this many edges the sequential search needs at most 0.5 GB, so it takes over from a
# synchronous one that finds no clear groups.
HUGE = 2_000_000
# Beyond this share of a graph, the changes can make an earlier result a trap: from it, the
# sequential search ended up to 0.08 below a fresh one. So a fresh one then challenges it.
MOST_CHANGED = 0.1
_WORTH_CHANGING = 0.003  # the challenger must win by more than seeds do
# Edges that move at once, and never found a community, go astray if a single node can fill one.
# This bounds the chance that two random edge ends are at one node, times the resolution.
_HEAVY_NODES = 0.004
_LIGHTEST = 1e-20  # as a share of the heaviest weight; the rounds hold weights in 32 bits


class Found(NamedTuple):
    """One level of edge-Louvain."""

    labels: Indices
    quality: float
    search: SearchName


def choose_search(
    objective: Objective, *, has_start: bool = False, changed_share: float = np.inf
) -> SearchName:
    """Return the search to run.

    `changed_share` is known if the start is the result for this objective on an earlier graph.
    """
    edges = objective.edges
    if objective.kind != "E" or objective.metric != "modularity" or edges.size < LARGE:
        return "sequential"
    if objective.layers is not None:
        return "sequential"
    if changed_share <= MOST_CHANGED and edges.raw_weights().any():
        return "warm"
    if has_start:
        return "sequential"
    if edges.weights is not None:
        weights = edges.scaled_weights()
        if not _LIGHTEST <= weights.min(where=weights > 0, initial=np.inf) <= 1:
            return "sequential"
    is_suited = suits_synchronous(edges.size, edges.strengths(), objective.resolution)
    return "synchronous" if is_suited else "sequential"


def suits_synchronous(n_edges: int, strength: Floats, resolution: float) -> bool:
    """Return whether a graph is large, and no single nodes weigh too much. Dask knows only this."""
    same_node = np.sum((strength / strength.sum()) ** 2)
    return n_edges >= LARGE and bool(same_node * max(resolution, 1) < _HEAVY_NODES)


def edge_louvain(
    objective: Objective,
    search: Search,
    start: Indices | None,
    threshold: float,
    every_level: bool = False,
) -> Iterator[Found]:
    """Yield the levels of the synchronous or the sequential search, or only the last."""
    if choose_search(objective, has_start=start is not None) == "synchronous":
        unused = search.rng.bit_generator.state
        is_patient = objective.edges.size > HUGE
        scored = synchronous_louvain(
            objective, search, threshold, every_level=every_level, is_patient=is_patient
        )
        if scored is not None:
            yield from (Found(labels, quality, "synchronous") for labels, quality in scored)
            return
        search.rng.bit_generator.state = unused  # so that the attempt changes nothing
    levels = sequential_louvain(objective, search, start, threshold)
    for labels in levels if every_level else [last(levels)]:
        yield Found(labels, objective.level.quality(labels), "sequential")


def challenged(
    levels: Iterable[Found], objective: Objective, search: Search, threshold: float
) -> list[Found]:
    """Return these levels, or the result of a fresh search if that is clearly better."""
    levels = list(levels)
    fresh = last(edge_louvain(objective, search, None, threshold))
    return [fresh] if fresh.quality > levels[-1].quality + _WORTH_CHANGING else levels


def leiden_start(
    objective: Objective, search: Search, start: Indices | None, threshold: float
) -> tuple[Indices | None, SearchName]:
    """Return where Leiden starts, or None for its own start; and the search that this took."""
    if choose_search(objective, has_start=start is not None) == "sequential":
        return start, "sequential"
    found = last(edge_louvain(objective, search, None, threshold))
    return found.labels, found.search
