"""Louvain on bipartite graphs."""

import igraph
import networkx as nx
import pytest
import scipy.sparse as sp

import nx_edgecomm as ec
from tests.graphs import (
    as_sets,
)


@pytest.mark.parametrize("directed", [True, False])
def test_bipartite_louvain_is_louvain_on_the_block_matrix(directed):
    G = nx.davis_southern_women_graph()
    women, nodes = G.graph["top"], list(G)
    B = nx.bipartite.biadjacency_matrix(G, women, G.graph["bottom"])
    A = sp.block_array([[None, B], [B.T * (not directed), None]])

    def best(method, graph, index, **options):
        runs = (method(graph, seed=seed, **options) for seed in range(20))
        return max(ec.modularity(A, [map(index, c) for c in run]) for run in runs)

    found = best(ec.bipartite_louvain_communities, G, nodes.index, directed=directed)
    assert found == pytest.approx(best(ec.louvain_communities, A, int))
    assert found == pytest.approx(0.3455 if directed else 0.3360, abs=1e-4)


def test_the_sides_come_from_attributes_or_edges():
    G = nx.disjoint_union(nx.complete_bipartite_graph(2, 3), nx.complete_bipartite_graph(1, 2))
    expected = {frozenset(range(5)), frozenset(range(5, 8))}
    bare = nx.Graph(list(G.edges))
    for graph in (
        G,
        nx.DiGraph(list(G.edges)),
        igraph.Graph.Bipartite([0, 0, 1, 1, 1, 0, 1, 1], list(G.edges)),
    ):
        assert as_sets(ec.bipartite_louvain_communities(graph, seed=0)) == expected
    assert as_sets(ec.bipartite_louvain_communities(bare, directed=False, seed=0)) == expected
    assert len(ec.bipartite_louvain_communities(nx.path_graph(6), seed=0)) > 1
    with pytest.raises(ValueError, match="pass top_nodes"):
        ec.bipartite_louvain_communities(bare)
    with pytest.raises(ValueError, match="two nodes of one side"):
        ec.bipartite_louvain_communities(nx.cycle_graph(3))
    with pytest.raises(ValueError, match="top_nodes holds 9"):
        ec.bipartite_louvain_communities(G, [0, 9])


def test_a_start_and_threads():
    ring = nx.cycle_graph(36)  # every rotation of its best partition is as good
    for shift in (0, 2, 4):
        start = [{(node + shift) % 36 for node in range(at, at + 6)} for at in range(0, 36, 6)]
        found = ec.bipartite_louvain_communities(ring, initial=start, n_jobs=2, seed=0)
        assert sorted(map(sorted, found)) == sorted(map(sorted, start))
    with pytest.raises(ValueError, match="n_jobs"):
        ec.bipartite_louvain_communities(ring, n_jobs=0)


def test_the_sides_of_a_table_are_known():
    graph = ec.from_edges([1, 1, 2, 3], [1, 2, 2, 3], bipartite=True)
    assert {(0, 3), (1, 3)} in ec.bipartite_louvain_communities(graph, seed=0)
