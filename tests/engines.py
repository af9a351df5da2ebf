"""Force a search of edge-Louvain on a graph for which it would not be chosen."""

from contextlib import contextmanager
from unittest.mock import patch

import numpy as np

from nx_edgecomm._core import choice

_THRESHOLDS = {
    "sequential": {"LARGE": np.inf, "LARGE_FOR_LEIDEN": np.inf},
    "synchronous": {"LARGE": 1, "LARGE_FOR_LEIDEN": 1, "_HEAVY_NODES": np.inf},
    "warm": {"LARGE": 1},
}


@contextmanager
def forced(search):
    with patch.multiple(choice, **_THRESHOLDS[search]):
        yield
