"""The levels on which the communities of the rounds merge, beside the dense product F F^T."""

import numpy as np
import pytest

from nx_edgecomm._core.louvain.node_level import NodeLevel
from nx_edgecomm._core.synchronous import coarse_level
from nx_edgecomm._core.synchronous.factors import _ENTRY, Piece
from tests import oracle


def random_level(n_groups, n_nodes, seed=0):
    """Return a level with three groups at each node, so that all are heard, and its links."""
    rng = np.random.default_rng(seed)
    entries = np.empty((n_nodes, 3), _ENTRY)
    entries["index"] = [rng.choice(n_groups, 3, replace=False) for _ in range(n_nodes)]
    entries["value"] = rng.uniform(0.1, 1, entries.shape)
    factor = np.zeros((n_nodes, n_groups))
    np.put_along_axis(factor, entries["index"], entries["value"], axis=1)
    links = factor.T @ factor
    piece = Piece(np.full(n_nodes, 3, np.int32), entries.ravel(), links.trace())
    return coarse_level.coarse_level([piece], links.sum(axis=1), 1.0), links


@pytest.mark.parametrize(("n_groups", "is_stored"), [(250, True), (270, False)])
def test_a_small_table_of_links_is_stored_however_few_the_entries(n_groups, is_stored):
    level, links = random_level(n_groups, 600)
    cheapest = level.cheapest_form()
    assert isinstance(cheapest, NodeLevel) == is_stored
    labels = np.arange(n_groups, dtype=np.int32) % 7
    assert cheapest.quality(labels) == pytest.approx(oracle.modularity(links, labels, 1), abs=1e-6)
