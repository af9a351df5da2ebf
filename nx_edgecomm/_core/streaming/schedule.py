"""When a stream re-optimises a community, and when it checks that one is still connected.

All waits are drawn at random, so that the work spreads over the batches.
"""

from dataclasses import dataclass
from functools import partial

import numpy as np

from ..base.arrays import Indices
from ..base.labels import distinct
from .live_graph import LiveGraph

_EDGES_PER_CHANGE = 3  # each change pays for re-optimising so many edges
_DEADLINE = 0.5  # any community is due once about this share of the graph's edges has changed
# Heavy edges change the total weight, and so the resolution of every community at once. Their
# excess counts so many times, which makes all due once that total has changed by 15%.
_HEAVY_CHANGE = 5
_SMALL_BATCH = 200  # edges; a smaller batch takes as long, so it may as well re-optimise as much
_LATEST_CHECK = 2  # batches after a removal
_CHECKED_PER_BATCH = 15_000  # edges, in communities that only moves may have torn


@dataclass
class Schedule:
    """The clock of a stream. The waits themselves are in the rows of the communities."""

    rng: np.random.Generator
    n_batches: int = 0
    n_changes: int = 0

    def begin_batch(self, graph: LiveGraph) -> None:
        generator = self.rng.bit_generator
        graph.journal.note(partial(setattr, generator, "state", generator.state))
        graph.journal.set(self, "n_batches", self.n_batches + 1)

    def restart_waits(self, graph: LiveGraph, labels: Indices, least: float = 0.0) -> None:
        """Draw how long these communities may wait to be re-optimised."""
        luck = least + self.rng.random(labels.size)
        patience = luck * graph.communities["size"][labels] / _EDGES_PER_CHANGE
        deadline = self.n_changes + (0.5 + luck) * _DEADLINE * graph.n_live
        graph.journal.write(graph.communities["patience"], labels, patience)
        graph.journal.write(graph.communities["deadline"], labels, deadline)

    def count_changes(self, graph: LiveGraph, disturbed: Indices, share: float) -> Indices:
        """Count changes in these communities, and return those that are due to be re-optimised.

        `share` is that of the whole weight which came or went: a heavy edge counts as several.
        """
        communities = graph.communities
        excess = max(int(share * graph.n_live) - disturbed.size, 0)
        n_changes = disturbed.size + _HEAVY_CHANGE * excess
        graph.journal.set(self, "n_changes", self.n_changes + n_changes)
        wear = max(_SMALL_BATCH / max(disturbed.size, 1), 1.0)
        graph.journal.add(communities["patience"], disturbed, -wear)
        is_due = (communities["patience"] < 0) | (communities["deadline"] < self.n_changes)
        return graph.alive(is_due)

    def plan_checks(self, graph: LiveGraph, labels: Indices, *, after_removal: bool) -> None:
        """See that these communities, which have lost edges, are checked in time."""
        longest_wait = _LATEST_CHECK
        if not after_removal:
            longest_wait = max(graph.n_live // _CHECKED_PER_BATCH, _LATEST_CHECK)
        checks = graph.communities["check"]
        labels = distinct(labels)
        labels = labels[checks[labels] > self.n_batches + longest_wait]
        waits = self.rng.integers(longest_wait + 1, size=labels.size)
        graph.journal.write(checks, labels, self.n_batches + waits)

    def due_checks(self, graph: LiveGraph) -> Indices:
        """Return the communities that are to be checked now."""
        return graph.alive(graph.communities["check"] <= self.n_batches)

    def cancel_checks(self, graph: LiveGraph, labels: Indices) -> None:
        graph.journal.write(graph.communities["check"], labels, np.inf)
