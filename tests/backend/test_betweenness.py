"""Edge betweenness and Girvan-Newman equal NetworkX's, to the last bit."""

import random

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.backend.ties import ALL, OURS, UNDIRECTED, community, compiled, graphs, weights
from tests.graphs import seeds


@given(graphs(*ALL), weights, st.booleans(), st.sampled_from([None, 1, 2]), seeds)
def test_edge_betweenness(G, weight, normalized, k, seed):
    ours = compiled("edge_betweenness_centrality", G, k, normalized, weight, seed)
    theirs = nx.edge_betweenness_centrality(G, k, normalized, weight, seed)
    assert list(ours.items()) == list(theirs.items())


@pytest.mark.parametrize("weight", [None, "weight"])
def test_edge_betweenness_rounds_as_networkx_where_paths_are_countless(weight):
    G = nx.convert_node_labels_to_integers(nx.grid_graph([18, 18, 18]))  # over 2^53 paths
    options = {"k": 4, "weight": weight, "seed": 0}
    assert nx.edge_betweenness_centrality(G, **options, **OURS) == nx.edge_betweenness_centrality(
        G, **options
    )


def test_a_node_that_is_named_like_an_edge_keeps_that_edge():
    G = nx.Graph([(0, 1), (1, (0, 1))])
    assert nx.edge_betweenness_centrality(G, normalized=False, **OURS) == dict.fromkeys(G.edges, 2)


@settings(max_examples=60)
@given(graphs(*ALL))
def test_girvan_newman(G):
    assert list(compiled("girvan_newman", G)) == list(community.girvan_newman(G))


@pytest.mark.parametrize("G", [nx.karate_club_graph(), nx.hypercube_graph(4), nx.cycle_graph(30)])
def test_girvan_newman_through_every_level(G):
    before = G.copy()
    assert list(community.girvan_newman(G, **OURS)) == list(community.girvan_newman(G))
    assert nx.utils.graphs_equal(G, before)


@settings(max_examples=60)
@given(graphs(*UNDIRECTED), weights, st.floats(0, 1))
def test_edge_betweenness_partition(G, weight, share):
    count = 1 + round(share * (len(G) - 1))
    ours = community.edge_betweenness_partition(G, count, weight=weight, **OURS)
    assert ours == community.edge_betweenness_partition(G, count, weight=weight)


@pytest.mark.parametrize("seed", range(8))
def test_only_the_shortest_parallel_edges_share_a_score(seed):
    rng = random.Random(seed)
    G = nx.MultiGraph()
    for u, v in list(nx.cycle_graph(8).edges) * 4:
        G.add_edge(u, v, weight=rng.randint(1, 3))
    ours = compiled("edge_betweenness_partition", G, 4, weight="weight")
    assert ours == community.edge_betweenness_partition(G, 4, weight="weight")
