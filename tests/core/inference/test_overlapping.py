from functools import partial

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from nx_edgecomm._core.base import arrays
from nx_edgecomm._core.base.arrays import index_range
from nx_edgecomm._core.inference.logs import log_choose
from nx_edgecomm._core.inference.overlapping import screening
from nx_edgecomm._core.inference.overlapping.absorbing import absorb_groups
from nx_edgecomm._core.inference.overlapping.edge_moves import sweep_edges
from nx_edgecomm._core.inference.overlapping.group_moves import dissolve_groups, merge_groups
from nx_edgecomm._core.inference.overlapping.growing import grow_groups
from nx_edgecomm._core.inference.overlapping.memberships import join_loose_nodes
from nx_edgecomm._core.inference.overlapping.node_moves import add_memberships, sweep_nodes
from nx_edgecomm._core.inference.overlapping.search import shortest_state
from nx_edgecomm._core.inference.overlapping.state import lengths, new_state, savings, with_room
from nx_edgecomm._core.inference.simple_graph import simplify
from nx_edgecomm._core.louvain.multilevel import Search
from nx_edgecomm._inputs.graph import arrays_of
from tests.core.inference.formulas import ln_choose, overlapping_length, samples, side_by_side
from tests.datasets import array_graph, read_pairs
from tests.graphs import seeds


@settings(max_examples=30)
@given(samples(most=3), seeds, st.sampled_from([0, 3, 30]))
def test_the_running_length_is_the_formula_after_every_kind_of_move(samples, seed, n_groups):
    rng = np.random.default_rng(seed)
    graph, _ = side_by_side(samples)
    start = rng.integers(-1, n_groups, graph.n_edges, dtype=np.int32)
    state = new_state(graph, np.where(start < 0, start, start + n_groups * graph.edge_subgraph))
    state = with_room(state, graph.n_nodes)
    shortening = [
        lambda state: grow_groups(state, rng),
        lambda state: sweep_nodes(state, rng),
        lambda state: add_memberships(state, index_range(graph.n_nodes)),
        sweep_edges,
        merge_groups,
        dissolve_groups,
    ]
    post_processing = [absorb_groups, lambda state: join_loose_nodes(state, least=1)]
    for move in rng.permutation([*shortening, *post_processing]):
        before = lengths(state)
        move(state)
        expected = [
            overlapping_length(sample, state.labels[graph.edge_subgraph == at])
            for at, sample in enumerate(samples)
        ]
        assert lengths(state) == pytest.approx(expected)
        assert move in post_processing or np.all(lengths(state) < before + 1e-4)


@settings(max_examples=10)
@given(samples(), seeds)
def test_after_edge_sweeps_no_edge_is_better_off_elsewhere(samples, seed):
    """These moves are priced without being made, so the prices are checked by making them."""
    (sample,) = samples
    graph, _ = side_by_side(samples)
    state = new_state(graph, np.random.default_rng(seed).integers(-1, 8, graph.n_edges, np.int32))
    for _ in range(30):
        sweep_edges(state)
    labels = state.labels
    shortest = lengths(state)[0]
    for edge, ends in enumerate(sample.pairs):
        at_ends = [set(labels[(sample.pairs == node).any(axis=1)]) for node in ends]
        for label in {-1} | set.intersection(*at_ends):
            moved = labels.copy()
            moved[edge] = label
            assert lengths(new_state(graph, moved))[0] > shortest - 1e-5


@pytest.mark.parametrize(("n", "k"), [(10, 3), (4100, 3), (9000, 4000), (10**15, 7), (10**6, 5000)])
def test_binomials_of_any_size(n, k):
    assert log_choose(n, k) == pytest.approx(ln_choose(n, k), rel=1e-11)


@pytest.mark.parametrize("move", [merge_groups, dissolve_groups])
def test_the_search_leaves_no_merge_and_no_dissolving_that_pays(move):
    graph = simplify(arrays_of(array_graph(read_pairs("generated:6000"))), None).graph
    state = shortest_state(graph, Search(np.random.default_rng(0)))
    before = lengths(state).sum()
    move(state)
    assert before - lengths(state).sum() < 3  # nats; without those moves, 10 to 50


@pytest.mark.parametrize("move", [sweep_edges, partial(sweep_nodes, rng=np.random.default_rng(0))])
def test_a_screened_pass_saves_nearly_as_much(move, monkeypatch):
    graph = simplify(arrays_of(array_graph(read_pairs("generated:20000"))), None).graph
    grown = with_room(new_state(graph, graph.no_groups()), graph.n_nodes)
    grow_groups(grown, np.random.default_rng(0))

    def gain(**options):
        state = new_state(graph, grown.labels)
        move(state, **options)
        assert lengths(state) == pytest.approx(lengths(new_state(graph, state.labels)))
        return savings(state)[0] - savings(grown)[0]

    plain = gain()
    monkeypatch.setattr(screening, "SCREENED_FROM", 0)
    monkeypatch.setattr(arrays, "_WORK_PER_CALL", 5000)
    assert gain(n_jobs=3) > 0.8 * plain > 100
