"""Label matching: which new community carries on an old one."""

from typing import Any

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray

from .arrays import Indices
from .labels import ranks_by_value

UNMATCHED = -1


def match_labels(old: Indices, new: Indices, amounts: NDArray[Any], n_new: int) -> Indices:
    """Return the old label that each new community carries on, or UNMATCHED.

    amounts[i] went from old[i] to new[i]. Each old community points to where most of it went,
    and each new one takes the largest of those. Ties go to the lower label.
    """
    ancestor = np.full(n_new, UNMATCHED, np.int32)
    if not old.size:
        return ancestor
    labels, row = np.unique(old, return_inverse=True)
    flows = sp.csr_array((amounts, (row, new)), shape=(labels.size, n_new)).tocoo()
    largest = np.flatnonzero(ranks_by_value(flows.row, flows.data) == 0)
    taken = largest[ranks_by_value(flows.col[largest], flows.data[largest]) == 0]
    ancestor[flows.col[taken]] = labels[flows.row[taken]]
    return ancestor
