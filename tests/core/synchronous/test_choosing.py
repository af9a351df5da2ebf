"""An edge's choice of label, beside the formula over dense shares."""

from itertools import product

import numpy as np
import pytest

from nx_edgecomm._core.base.tally import new_tally
from nx_edgecomm._core.synchronous.choosing import (
    View,
    clearly_leads,
    close_node,
    open_node,
    reconsider,
)
from nx_edgecomm._core.synchronous.steps import label_edges
from nx_edgecomm._core.synchronous.summaries import WHOLE, WIDTH, new_summaries, write_summary

N_NODES = 14
N_LABELS = WIDTH  # so that the summaries are complete


def random_view(seed):
    """Return a view, and the shares by node and label. Some nodes have one label, others all."""
    rng = np.random.default_rng(seed)
    weights = rng.exponential(size=(N_NODES, N_LABELS)) ** 2
    weights *= rng.random(weights.shape) < rng.random((N_NODES, 1))
    weights[np.arange(N_NODES), rng.integers(3, size=N_NODES)] += 1
    summaries = new_summaries(N_NODES)
    for node, row in enumerate(weights):
        tally = new_tally(N_LABELS)
        tally.score[:] = row
        tally.candidates[:N_LABELS] = np.argsort(-row)
        write_summary(summaries, node, tally, np.count_nonzero(row), row.sum())
    strength = weights.sum(axis=1)
    cost = (WHOLE * rng.uniform(0, 0.6, N_LABELS)).astype(np.int32)
    view = View(summaries, (WHOLE / strength).astype(np.float32), cost, 0.01 * WHOLE)
    return view, weights / strength[:, None]


def values(view, shares, u, v):
    """Return the value of each label that is at either end."""
    both = shares[u] + shares[v]
    return np.where(both > 0, both - view.cost / WHOLE, -np.inf)


@pytest.mark.parametrize("seed", range(4))
def test_an_edge_takes_the_label_of_the_highest_value_without_itself(seed):
    view, shares = random_view(seed)
    weight = 0.5
    opened = np.zeros(N_LABELS, np.int32)
    for u in range(N_NODES):
        best_two = open_node(view, u, opened)
        for v, own in product(range(N_NODES), range(N_LABELS)):
            without = shares.copy()
            for end in (u, v):
                without[end, own] -= weight * view.unit_share[end] / WHOLE
            value = values(view, shares, u, v)
            value[own] = without[[u, v], own].clip(0).sum() - view.cost[own] / WHOLE + 0.01 * weight
            assert reconsider(view, opened, best_two, u, v, weight, own) == value.argmax()
        close_node(view, u, opened)


@pytest.mark.parametrize("seed", range(4))
def test_an_edge_is_labelled_alike_whether_or_not_a_label_clearly_leads(seed):
    view, shares = random_view(seed)
    pairs = list(product(range(N_NODES), repeat=2))
    assert {bool(clearly_leads(view, u, v)) for u, v in pairs} == {True, False}
    sources, targets = np.array(pairs, np.int32).T.copy()
    labels = np.empty_like(sources)
    label_edges(view, sources, targets, labels)
    assert labels.tolist() == [values(view, shares, u, v).argmax() for u, v in pairs]
