"""Edge-Louvain from its own result on nearly the same large graph: one batch of a stream."""

from typing import Any, NamedTuple

import numpy as np

from .._core.base.arrays import Indices
from .._core.base.labels import count_labels
from .._core.choice import Found, choose_search
from .._core.louvain.multilevel import Search
from .._core.louvain.objective import Objective
from .._core.streaming.maintenance import Maintenance
from .._core.synchronous.scoring import score
from .._inputs.changes import changes_since
from .._inputs.graph import ArrayGraph, arrays_of
from .._inputs.names import ABSENT
from .._inputs.wrappers import unwrap
from .._results.edge_communities import EdgeCommunities

_TRUSTED = ("edge_louvain", "edge_leiden", "edge_stream")


class WarmStart(NamedTuple):
    """An earlier result, matched to the present graph."""

    labels: Indices  # by edge; each new or weightless one is alone
    changed: Indices  # the edges that are new or have another weight
    lost: Indices  # the label of each edge that is gone


def warm_start(graph: ArrayGraph, earlier: object, objective: Objective) -> WarmStart | None:
    """Return the start, if it is an earlier result from which the warm search should run."""
    edges = arrays_of(graph)
    if not isinstance(earlier, EdgeCommunities) or not _is_trusted(earlier.parameters, objective):
        return None
    positions, is_changed, lost = changes_since(unwrap(earlier), graph)
    is_new = positions == ABSENT
    changed = np.flatnonzero(is_changed).astype(np.int32)
    is_weightless = edges.scaled_weights() == 0
    if not changed.size + lost.size or is_weightless.all():
        return None
    share = (changed.size + lost.size) / edges.size
    if choose_search(objective, has_start=True, changed_share=share) != "warm":
        return None

    labels = earlier.labels[positions]
    alone = np.flatnonzero(is_new | is_weightless)
    labels[alone] = len(earlier) + np.arange(alone.size)
    return WarmStart(labels, changed, lost[lost < count_labels(labels)])


def warm_louvain(objective: Objective, search: Search, start: WarmStart) -> Found:
    """Return the updated communities, each of which is connected."""
    maintenance = Maintenance.start(objective, start.labels, search.rng)
    maintenance.update(start.changed, start.lost)
    labels = maintenance.graph.edges["label"].copy()
    del maintenance
    search.tick()
    scored = score(objective.edges, labels, objective.resolution, search.n_jobs, connected=True)
    return Found(scored.labels, scored.quality, "warm")


def _is_trusted(options: dict[str, Any], objective: Objective) -> bool:
    """Return whether a result with these parameters ended a free search for the same objective."""
    is_same = options.get("kind") == objective.kind == "E"
    is_same = is_same and options.get("resolution") == objective.resolution
    is_free = all(options.get(limit) is None for limit in ("max_level", "max_size", "fixed"))
    return is_same and is_free and options["method"] in _TRUSTED
