"""Edge-Louvain in rounds, which these tests also force on small graphs."""

from itertools import pairwise

import networkx as nx
import numpy as np
import pytest
import scipy.sparse as sp
from hypothesis import assume, given
from scipy.sparse.csgraph import connected_components

import nx_edgecomm as ec
from nx_edgecomm._core.base import jit
from nx_edgecomm._core.choice import choose_search
from nx_edgecomm._core.louvain.objective import Objective
from nx_edgecomm._inputs.graph import arrays_of
from tests import oracle
from tests.datasets import array_graph, read_pairs, weak_blocks
from tests.engines import forced
from tests.graphs import graphs, resolutions, seeds


def in_rounds(method, G, **options):
    with forced("synchronous"):
        return (
            list(method(G, **options)) if "partitions" in method.__name__ else method(G, **options)
        )


def suits(graph):
    return choose_search(Objective(arrays_of(graph), "E", 1)) == "synchronous"


@pytest.fixture(scope="module")
def large():
    graph = array_graph(read_pairs("generated:120000"))
    assert suits(graph)
    return graph


@given(graphs(), resolutions, seeds)
def test_levels_are_scored_as_the_dense_formula_does_and_end_connected(G, resolution, seed):
    assume(G.size("weight"))
    options = {"resolution": resolution, "seed": seed}
    levels = in_rounds(ec.edge_louvain_partitions, G, **options)
    for level in levels:
        expected = oracle.edge_modularity(G, level.labels, resolution=resolution)
        assert level.quality == pytest.approx(expected, abs=1e-12)

    found = in_rounds(ec.edge_louvain_communities, G, **options)
    assert found.labels.tolist() == levels[-1].labels.tolist()
    for community in found:
        assert nx.is_connected(G.edge_subgraph(community))


def test_levels_are_nested_and_rise(large):
    levels = list(ec.edge_louvain_partitions(large, seed=0))
    assert len(levels) > 2
    assert all(finer.quality < coarser.quality for finer, coarser in pairwise(levels))
    for finer, coarser in pairwise(levels[:-1]):
        assert len(set(zip(finer.labels, coarser.labels, strict=True))) == len(finer)
    second = ec.edge_louvain_communities(large, seed=0, max_level=2)
    assert np.array_equal(second.labels, levels[1].labels)


def test_rounds_score_nearly_as_high_as_the_sequential_search(large):
    found = ec.edge_louvain_communities(large, seed=0)
    assert found.quality == pytest.approx(ec.edge_modularity(large, found), abs=1e-12)
    assert found.quality > sequentially(large, seed=0).quality - 0.004


@pytest.mark.parametrize("weighted", [False, True])
def test_threads_change_nothing(weighted):
    pairs = read_pairs("generated:300000")
    weights = np.random.default_rng(0).exponential(size=len(pairs)) if weighted else None
    graph = ec.from_edges(*pairs.T, weights)
    one, three = (ec.edge_louvain_communities(graph, seed=1, n_jobs=n) for n in (1, 3))
    assert np.array_equal(one.labels, three.labels)
    assert one.quality == three.quality


def test_plain_python_gives_the_compiled_result(monkeypatch):
    G = nx.les_miserables_graph()
    compiled = in_rounds(ec.edge_louvain_communities, G, seed=0)
    monkeypatch.setattr(jit.policy, "mode", "python")
    assert list(in_rounds(ec.edge_louvain_communities, G, seed=0)) == list(compiled)


def sequentially(graph, **options):
    with forced("sequential"):
        return ec.edge_louvain_communities(graph, **options)


def test_weak_groups_come_back_as_with_the_sequential_search():
    pairs = weak_blocks(10, 400, 50_000, noise=0.62)
    graph = array_graph(pairs)
    assert suits(graph)
    found = in_rounds(ec.edge_louvain_communities, graph, seed=0)
    assert found.quality > sequentially(graph, seed=0).quality - 0.01
    first, second = (pairs // 400).T
    inside = ec.from_edges(*pairs[first == second].T)
    inner = ec.EdgeCommunities.from_labels(inside, found.labels[first == second])
    assert ec.compare_communities(inner, first[first == second], method="ari") > 0.7


def test_nodes_that_oscillate_hand_over_to_the_sequential_search():
    graph = ec.convert(sp.csr_array(np.ones((100, 1000))), bipartite=True)
    assert suits(graph)
    found = in_rounds(ec.edge_louvain_communities, graph, seed=0)
    assert found.quality > 0.49
    assert found.parameters["search"] == "sequential"
    assert in_rounds(ec.edge_louvain_partitions, graph, seed=0)[-1] == found


@pytest.mark.parametrize(("resolution", "weighted"), [(1, True), (0.3, False), (4, False)])
def test_rounds_heed_the_weights_and_the_resolution(resolution, weighted):
    pairs = read_pairs("generated:50000")
    weights = np.where(pairs[:, 0] % 5 == pairs[:, 1] % 5, 20.0, 1.0) if weighted else None
    graph = ec.from_edges(*pairs.T, weights)
    options = {"resolution": resolution, "seed": 0}
    found = in_rounds(ec.edge_louvain_communities, graph, **options)
    assert found.quality > sequentially(graph, **options).quality - 0.01


def test_on_a_random_graph_the_rounds_score_nearly_as_high():
    graph = array_graph(weak_blocks(1, 10_000, 60_000, noise=1))
    found = in_rounds(ec.edge_louvain_communities, graph, seed=0)
    assert found.quality > sequentially(graph, seed=0).quality - 0.008


def test_sparse_blocks_are_refined_on_the_way_down_and_end_connected():
    pairs = weak_blocks(20, 1000, 60_000, noise=0.35)
    graph = array_graph(pairs)
    found = in_rounds(ec.edge_louvain_communities, graph, seed=0)
    assert found.parameters["search"] == "synchronous"
    assert found.quality > sequentially(graph, seed=0).quality - 0.01

    # Give each community its own copy of the nodes, and count the components.
    _, copies = np.unique(pairs + len(graph) * found.labels[:, None], return_inverse=True)
    apart = sp.coo_array((np.ones(len(pairs)), copies.reshape(-1, 2).T), (copies.max() + 1,) * 2)
    assert connected_components(apart, directed=False)[0] == len(found)


def test_the_nodes_start_at_the_resolution_of_the_edges():
    graph = array_graph(weak_blocks(8, 100, 12_000, noise=0.3))
    found = in_rounds(ec.edge_louvain_communities, graph, resolution=4, seed=0)
    assert found.quality > sequentially(graph, resolution=4, seed=0).quality - 0.03
