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


def test_groups_that_move_in_turn_gain_what_they_report():
    level, links = random_level(300, 600)
    labels = np.arange(level.size, dtype=np.int32)
    sweep = level.sweeper(level.partition(labels), n_jobs=1)
    for _ in range(2):
        before = oracle.modularity(links, labels, 1)
        gain = sweep(np.arange(level.size, dtype=np.int32)) / level.total
        assert gain > 0
        assert gain == pytest.approx(oracle.modularity(links, labels, 1) - before)


@pytest.mark.parametrize("batched_from", [0, np.inf])
def test_no_group_joins_a_listed_community_that_has_emptied(batched_from, monkeypatch):
    monkeypatch.setattr(coarse_level, "BATCHED_FROM", batched_from)
    level, links = random_level(300, 600)
    labels = np.arange(level.size, dtype=np.int32) % 280
    before = oracle.modularity(links, labels, 1)
    partition = level.partition(labels)
    level.sweeper(partition, n_jobs=1)(np.arange(level.size, dtype=np.int32))
    assert oracle.modularity(links, labels, 1) > before
    vacant = partition.vacant[1 : partition.vacant[0] + 1]
    assert sorted(vacant) == sorted(set(range(partition.n_labels)) - set(labels))
