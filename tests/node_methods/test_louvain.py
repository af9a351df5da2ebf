"""Louvain and Leiden, against NetworkX and dense formulas."""

from itertools import pairwise

import networkx as nx
import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import nx_edgecomm as ec
from nx_edgecomm._core.louvain import sequential
from nx_edgecomm._core.louvain.node_level import node_level
from nx_edgecomm._inputs.graph import arrays_of, names_of
from tests.datasets import array_graph, read_pairs
from tests.graphs import (
    any_graphs,
    random_labels,
    resolutions,
    seeds,
)


def potts(G, communities, resolution):
    pairs = resolution if G.is_directed() else resolution / 2
    return sum(G.subgraph(c).size("weight") - pairs * len(c) ** 2 for c in communities)


@given(any_graphs, seeds, resolutions, st.sampled_from(["modularity", "cpm"]))
def test_a_predicted_gain_is_the_real_gain(G, seed, resolution, metric):
    assume(G.size("weight"))
    graph = ec.convert(G)
    level = node_level(arrays_of(graph), resolution, metric)
    labels = random_labels(seed, len(G))

    def score():
        communities = names_of(graph).node_sets(labels)
        if metric == "cpm":
            return potts(G, communities, resolution) / G.size("weight")
        return nx.community.modularity(G, communities, resolution=resolution)

    before = score()
    assert level.quality(labels) == pytest.approx(before, abs=1e-9)
    gain = level.sweeper(level.partition(labels), 1)(np.arange(len(G), dtype=np.int32))
    assert gain / level.total == pytest.approx(score() - before, abs=1e-9)


@given(any_graphs, seeds, resolutions)
def test_louvain_levels_rise_and_nest(G, seed, resolution):
    options = {"seed": seed, "resolution": resolution}
    levels = list(ec.louvain_partitions(G, **options))
    scores = [ec.modularity(G, level, resolution=resolution) for level in levels]
    assert all(a < b for a, b in pairwise(scores))
    for fine, coarse in pairwise(levels[:-1]):
        assert all(any(part <= whole for whole in coarse) for part in fine)
    assert levels[-1] == ec.louvain_communities(G, **options)
    for number, level in enumerate(levels, 1):
        assert level == ec.louvain_communities(G, max_level=number, **options)


@pytest.mark.parametrize("method", [ec.louvain_communities, ec.leiden_communities])
def test_the_best_karate_partition_is_found(method):
    G = nx.karate_club_graph()
    scores = [ec.modularity(G, method(G, weight=None, seed=s), weight=None) for s in range(10)]
    assert max(scores) == pytest.approx(0.41979, abs=1e-5)


@given(any_graphs, seeds, resolutions, st.sampled_from(["modularity", "cpm"]))
def test_leiden_communities_are_connected(G, seed, resolution, metric):
    found = ec.leiden_communities(G, metric=metric, resolution=resolution, seed=seed)
    assert nx.community.is_partition(G, found)
    assert all(nx.is_connected(G.subgraph(c).to_undirected()) for c in found)


@pytest.mark.parametrize("create", [nx.Graph, nx.DiGraph])
def test_the_potts_model_has_no_resolution_limit(create):
    G = create(nx.ring_of_cliques(40, 4))
    assert len(ec.leiden_communities(G, seed=0)) < 40
    assert [*map(len, ec.leiden_communities(G, metric="cpm", resolution=0.5, seed=0))] == [4] * 40


def test_leiden_on_a_large_graph_skips_the_last_small_gains_unless_asked(monkeypatch):
    graph = array_graph(read_pairs("generated:20000"))

    def score(**options):
        return ec.modularity(graph, ec.leiden_communities(graph, seed=0, **options))

    to_the_end = score()
    monkeypatch.setattr(sequential, "_TAIL_FROM", graph.number_of_edges())
    assert to_the_end - 0.003 < score() < to_the_end == score(n_iterations=1000)
