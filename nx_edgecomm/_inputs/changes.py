"""What has changed in a graph since an earlier state of it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .._core.base.arrays import Flags, Floats, Indices
from .graph import ArrayGraph, arrays_of, names_of


@dataclass(frozen=True, eq=False)
class Changes:
    """An earlier graph, matched to the present one. The weights of both have one unit."""

    positions: Indices  # by edge: where it was in the earlier graph, or ABSENT
    is_changed: Flags  # by edge: it is new, or has another weight
    is_lost: Flags  # by earlier edge
    weights: Floats
    old_weights: Floats  # by earlier edge

    @cached_property
    def differences(self) -> Floats:
        """The weight that each edge has gained or lost."""
        return np.abs(self.weights - np.append(self.old_weights, 0.0)[self.positions])

    @cached_property
    def share(self) -> float:
        """The weight that came or went, over the more that the graph has or had."""
        changed = self.differences.sum() + self.old_weights[self.is_lost].sum()
        return float(changed / (max(self.weights.sum(), self.old_weights.sum()) or 1.0))


def changes_since(earlier: ArrayGraph, graph: ArrayGraph) -> Changes:
    """Match the edges of a graph to those of an earlier one."""
    edges = arrays_of(graph)
    old = arrays_of(earlier)
    positions = names_of(graph).positions_in(names_of(earlier))
    is_lost = np.ones(old.size + 1, np.bool_)  # ABSENT is the last place
    is_lost[positions] = False
    is_changed = np.append(old.raw_weights(), np.nan)[positions] != edges.raw_weights()
    unit = max(edges.heaviest, old.heaviest)  # so that no sum overflows
    weights = edges.raw_weights() / unit
    return Changes(positions, is_changed, is_lost[:-1], weights, old.raw_weights() / unit)
