"""Communities that come back after they were missing from some snapshots."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._core.base.labels import pair_keys, ranks_by_value
from .._core.base.matching import UNMATCHED, match_labels
from .._inputs.labelling import Labelling
from .matching import similar_pairs


def recalled_names(remembered: Sequence[Labelling], now: Labelling) -> NDArray[Any]:
    """Return for each community the name that it takes up again, or UNMATCHED.

    `remembered` are the last snapshots, with their lasting names, the latest last. Names and
    communities are matched by their best likeness in any of those. A match with the latest
    snapshot is left out: that is no return, and the links between the two decide.
    """
    recalled = np.full(now.n_communities, UNMATCHED, np.int32)
    if len(remembered) < 2:
        return recalled
    rows = []
    for age, before in enumerate(reversed(remembered)):
        pairs = similar_pairs(before, now)
        names = np.array(before.serials, np.int32)[pairs.row]
        rows.append((names, pairs.col, pairs.data, np.full(pairs.nnz, age)))
    names, labels, likeness, ages = map(np.concatenate, zip(*rows, strict=True))

    _, pair = np.unique(pair_keys(names, labels), return_inverse=True)
    is_best = ranks_by_value(pair, likeness) == 0  # on a tie, the later snapshot
    names, labels, likeness, ages = (each[is_best] for each in (names, labels, likeness, ages))
    matched = match_labels(names, labels, likeness, now.n_communities)
    is_return = (matched[labels] == names) & (ages > 0)
    recalled[labels[is_return]] = names[is_return]
    return recalled
