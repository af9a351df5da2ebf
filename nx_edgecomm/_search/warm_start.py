"""Edge-Louvain from its own result on an earlier state of a large graph: one batch of a stream."""

from typing import Any

import numpy as np

from .._core.base.arrays import Indices
from .._core.base.labels import count_labels
from .._core.choice import Found
from .._core.louvain.multilevel import Search
from .._core.louvain.objective import Objective
from .._core.streaming.maintenance import Maintenance
from .._core.synchronous.scoring import score
from .._inputs.changes import Changes
from .._inputs.names import ABSENT

_TRUSTED = ("edge_louvain", "edge_leiden", "edge_stream")


def changed_share(changes: Changes) -> float:
    """Return the share of the edges that has changed, or that of the weight if it is more."""
    n_changes = np.count_nonzero(changes.is_changed) + np.count_nonzero(changes.is_lost)
    return max(n_changes / max(changes.weights.size, 1), changes.share)


def warm_louvain(objective: Objective, search: Search, earlier: Indices, changes: Changes) -> Found:
    """Return the earlier labels brought up to date. Each community is connected."""
    edges = objective.edges
    labels = earlier[changes.positions]
    alone = np.flatnonzero((changes.positions == ABSENT) | (edges.scaled_weights() == 0))
    labels[alone] = count_labels(earlier) + np.arange(alone.size)
    changed = np.flatnonzero(changes.is_changed).astype(np.int32)
    lost = earlier[changes.is_lost]

    maintenance = Maintenance.start(objective, labels, search.rng)
    maintenance.update(changed, lost[lost < count_labels(labels)], changes.share)
    labels = maintenance.graph.edges["label"].copy()
    del maintenance
    search.tick()
    scored = score(edges, labels, objective.resolution, search.n_jobs, connected=True)
    return Found(scored.labels, scored.quality, "warm")


def is_result_for(options: dict[str, Any], objective: Objective) -> bool:
    """Return whether a result with these parameters ended a free search for the same objective."""
    is_same = options.get("kind") == objective.kind == "E"
    is_same = is_same and options.get("resolution") == objective.resolution
    is_same = is_same and options.get("layer") is None
    is_free = all(options.get(limit) is None for limit in ("max_level", "max_size", "fixed"))
    return is_same and is_free and options["method"] in _TRUSTED
