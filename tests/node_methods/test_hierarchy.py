"""Hierarchical label propagation."""

import pickle
from itertools import pairwise

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import nx_edgecomm as ec
from nx_edgecomm._core.base.arrays import Edges
from nx_edgecomm._core.propagation.nodes import neighbor_rows, propagate
from tests import oracle
from tests.datasets import array_graph, read_pairs, require_data
from tests.graphs import as_sets, graphs, labels_of, seeds


@given(graphs(nx.MultiGraph, nx.MultiDiGraph), seeds, st.sampled_from([None, 1, 3]))
def test_levels_nest_and_end_with_the_components(G, seed, freeze_after):
    hierarchy = ec.hierarchical_label_propagation(
        G, weight=None, seed=seed, freeze_after=freeze_after
    )
    assert as_sets(hierarchy[-1]) == as_sets(nx.connected_components(G.to_undirected()))
    assert all(len(fine) > len(coarse) for fine, coarse in pairwise(hierarchy))
    for level, communities in enumerate(hierarchy):
        below = hierarchy[level - 1] if level else {node: {node} for node in G}
        for community, members in enumerate(communities):
            children = hierarchy.children(level, community)
            assert set().union(*(below[child] for child in children)) == members


@given(graphs(nx.MultiGraph, nx.MultiDiGraph), seeds)
def test_super_graphs_sum_the_weights_and_have_no_loops(G, seed):
    hierarchy = ec.hierarchical_label_propagation(G, seed=seed)
    for level, communities in enumerate(hierarchy):
        member = np.array([[node in c for c in communities] for node in G], float)
        expected = member.T @ oracle.adjacency(G) @ member
        np.fill_diagonal(expected, 0)
        assert np.allclose(oracle.adjacency(hierarchy.graph(level)), expected)
        assert not nx.number_of_selfloops(hierarchy.graph(level))
    assert list(pickle.loads(pickle.dumps(hierarchy))) == hierarchy[:]


def test_frozen_nodes_stop_updating():
    G = nx.gnm_random_graph(500, 2500, seed=0)
    A = nx.to_numpy_array(G)
    frozen = ec.hierarchical_label_propagation(G, freeze_after=1, seed=0)
    with pytest.warns(RuntimeWarning, match="flooded"):
        free = ec.hierarchical_label_propagation(G, seed=0)
    assert oracle.is_fixed_point(A, labels_of(free[0], G))
    assert not oracle.is_fixed_point(A, labels_of(frozen[0], G))


def test_a_level_or_community_that_does_not_exist():
    hierarchy = ec.hierarchical_label_propagation(nx.path_graph(2))
    with pytest.raises(IndexError, match="no level 1 among 1"):
        hierarchy.graph(1)
    with pytest.raises(IndexError, match="no community 3 among 1"):
        hierarchy.children(0, 3)


def test_the_roads_of_luxembourg():
    require_data()
    graph = array_graph(read_pairs("road-luxembourg"))
    hierarchy = ec.hierarchical_label_propagation(graph, seed=0)
    assert max(ec.modularity(graph, level) for level in hierarchy) > 0.97
    assert len(ec.hierarchical_label_propagation(graph, weight=None, seed=0)) <= 7


def test_a_label_runs_down_a_long_slope_of_weights_in_few_rounds():
    nodes = np.random.default_rng(0).permutation(2001).astype(np.int32)
    path = Edges(2001, nodes[:-1], nodes[1:], np.arange(1.0, 2001), directed=False)
    neighbors = neighbor_rows(path, both_ways=True)
    labels, settled = propagate(neighbors, np.random.default_rng(0), loyal=False, max_iterations=60)
    assert settled
    assert not labels.any()


def test_a_flood_gives_a_warning_but_a_clique_does_not():
    with pytest.warns(RuntimeWarning, match="flooded.*100% of the edges. Use community_hierarchy"):
        ec.hierarchical_label_propagation(nx.barabasi_albert_graph(300, 10, seed=0), seed=0)
    assert len(ec.hierarchical_label_propagation(nx.complete_graph(60), seed=0)[0]) == 1
