"""The communities from which a stream starts, if the user gives them."""

from collections.abc import Collection
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._core.base.arrays import MAX_INDEX
from .._core.base.labels import BACKGROUND, compact_groups, label_parts
from .._core.base.merging import merge_parallel
from .._core.louvain.objective import Objective
from .._core.streaming.maintenance import Maintenance
from .._inputs.edge_labels import read_earlier_groups
from .._inputs.graph import ArrayGraph, arrays_of
from .._inputs.values import as_members


def resumed(
    graph: ArrayGraph, objective: Objective, initial: Any, rng: np.random.Generator
) -> Maintenance:
    """Return the maintenance of these communities. `objective` has one edge for each pair."""
    given, _, names = read_earlier_groups(graph, initial)
    _, first_edges = merge_parallel(arrays_of(graph))
    given = given[first_edges]
    labels = compact_groups(given)
    is_labelled = labels != BACKGROUND
    numbers = _as_numbers(names)
    lasting = numbers[label_parts(labels[is_labelled], given[is_labelled])]
    return Maintenance.resume(objective, labels, lasting, int(numbers.max(initial=-1)) + 1, rng)


def _as_numbers(names: Collection[Any]) -> NDArray[np.int64]:
    """Return the names if a stream could have given them, and otherwise their positions."""
    # The background may be among them, as -1 or None.
    listed = [BACKGROUND if name is None else name for name in as_members(names)]
    if all(isinstance(name, Integral) and BACKGROUND <= int(name) < MAX_INDEX for name in listed):
        return np.array(listed, np.int64)
    return np.arange(len(listed))
