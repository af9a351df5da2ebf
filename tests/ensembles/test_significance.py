"""The test against chance, and its null model."""

import math
from collections import Counter
from functools import partial

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import nx_edgecomm as ec
from tests.datasets import require_data, weighted_graph

CAVES = nx.connected_caveman_graph(8, 6)
NOT_REWIRED = "no edge could be rewired"


def null_graphs(G, n_null):
    """Return the random graphs that the method is given."""
    seen = []

    def record(graph):
        seen.append(graph.to_networkx())
        return ec.EdgeCommunities(graph, np.zeros(graph.number_of_edges(), np.int32), 0.0, {})

    ec.significance(G, method=record, n_null=n_null, seed=0)
    return seen[1:]


def scoring(qualities):
    """Return the test in which the real graph, and then each random one, has these qualities."""
    waiting = iter(qualities)

    def method(graph):
        return ec.EdgeCommunities(graph, np.zeros(len(graph.edges), np.int32), next(waiting), {})

    return ec.significance(CAVES, method=method, n_null=len(qualities) - 1, seed=0)


def what_is_kept(G):
    weighted = list(G.edges(data="weight"))
    staying = Counter((u, v, weight) for u, v, weight in weighted if u == v or not weight)
    moving = [(u, v, weight) for u, v, weight in weighted if u != v and weight]
    links = {}
    for u, v, weight in moving:
        links.setdefault(frozenset((u, v)), []).append(weight)
    arcs = {(u, v) for u, v, _ in moving}
    if not G.is_directed():
        arcs |= {(v, u) for u, v in arcs}
    ends = [(u, "out", (v, u) in arcs) for u, v in arcs] + [(v, "in") for _, v in arcs]
    return list(G), staying, sorted(map(sorted, links.values())), Counter(ends)


rows = st.lists(st.tuples(st.integers(0, 7), st.integers(0, 7), st.integers(0, 3)), max_size=30)


@pytest.mark.filterwarnings(f"ignore:{NOT_REWIRED}")
@given(rows, st.booleans(), st.booleans())
def test_the_null_keeps_degrees_weights_loops_mutual_arcs_and_sides(rows, directed, bipartite):
    columns = np.array(rows, int).reshape(-1, 3).T
    graph = ec.from_edges(*columns, directed=directed, bipartite=bipartite)
    before = what_is_kept(graph.to_networkx())
    for null in null_graphs(graph, 2):
        assert what_is_kept(null) == before
        assert not bipartite or all(u[0] != v[0] for u, v in null.edges())
    assert what_is_kept(graph.to_networkx()) == before


@pytest.mark.parametrize(
    ("G", "n_graphs"),
    [
        (nx.cycle_graph(6), 70),  # 60 hexagons, and 10 pairs of triangles
        (nx.DiGraph([(0, 3), (1, 4), (2, 5)]), 6),
    ],
)
def test_every_graph_with_the_degrees_is_equally_likely(G, n_graphs):
    nulls = null_graphs(G, 12 * n_graphs)
    counts = Counter(frozenset(map(frozenset, null.edges)) for null in nulls)
    assert len(counts) == n_graphs
    assert stats.chisquare(list(counts.values())).pvalue > 0.01


def test_no_edge_moves_onto_one_of_weight_zero():
    G = nx.karate_club_graph()
    nx.set_edge_attributes(G, dict.fromkeys(list(G.edges)[::4], 0), "weight")
    for null in null_graphs(G, 5):
        assert len(set(map(frozenset, null.edges()))) == 78
        assert set(map(frozenset, null.edges())) != set(map(frozenset, G.edges))


def test_p_and_z():
    null = [1.0, 2.0, 3.0 - 1e-14, 7.0]
    test = scoring([3.0, *null])
    assert (test.quality, test.null.tolist(), test.p_value) == (3, null, 3 / 5)
    assert test.z_score == pytest.approx(stats.zmap([3.0], null, ddof=1)[0])
    assert "p = 0.6" in repr(test)


@pytest.mark.parametrize(
    ("quality", "z", "p"), [(0.1, 0, 1), (1, math.inf, 0.25), (0, -math.inf, 1)]
)
def test_a_null_without_spread(quality, z, p):
    test = scoring([quality, 0.1, 0.1, 0.1])
    assert (test.z_score, test.p_value) == (z, p)


def test_few_random_graphs_are_significant():
    tests = [ec.significance(nx.gnm_random_graph(40, 100, seed), seed=seed) for seed in range(40)]
    assert sum(test.p_value <= 0.05 for test in tests) <= 5


def test_netscience_is_significant():
    require_data()
    assert ec.significance(weighted_graph("netscience"), seed=0).p_value <= 0.05


@pytest.mark.parametrize(
    ("method", "G"),
    [
        (partial(ec.edge_leiden_communities, kind="D"), CAVES),
        (ec.link_communities, CAVES),
        (ec.infer_edge_communities, CAVES),  # which must not warn of the random graphs
        (ec.arc_label_propagation_communities, CAVES.to_directed()),
    ],
)
def test_each_method_tells_caves_from_chance(method, G):
    test = ec.significance(G, method=method, n_null=4, seed=0)
    assert test.p_value == 1 / 5
    assert test.z_score > 3


def test_inference_on_noise_warns_once_and_is_not_significant():
    noise = nx.gnm_random_graph(60, 150, seed=0)
    with pytest.warns(UserWarning, match="no group stands out") as caught:
        test = ec.significance(noise, method=ec.infer_edge_communities, n_null=3, seed=0)
    assert (len(caught), test.z_score, test.p_value) == (1, 0, 1)


@pytest.mark.parametrize(
    "G", [nx.Graph(), nx.path_graph(2), nx.star_graph(5), nx.complete_graph(9)]
)
def test_a_graph_that_cannot_be_rewired_is_never_significant(G):
    with pytest.warns(UserWarning, match=f"{NOT_REWIRED}.*can show nothing"):
        test = ec.significance(G, resolution=2, n_null=5, seed=0)
    assert (test.z_score, test.p_value) == (0, 1)


def test_a_complete_graph_is_tested_by_its_weights():
    G = nx.complete_graph(12)
    nx.set_edge_attributes(G, {(u, v): 20 if u // 4 == v // 4 else 1 for u, v in G.edges}, "w")
    with pytest.warns(UserWarning, match="only the weights were shuffled"):
        assert ec.significance(G, weight="w", seed=0).p_value == 1 / 21


def test_refusals():
    with pytest.raises(ValueError, match="initial describes the real graph"):
        ec.significance(CAVES, initial=ec.link_communities(CAVES))
    with pytest.raises(ValueError, match="node_communities describes the real graph"):
        ec.significance(CAVES, method=partial(ec.node_pair_communities, node_communities=[CAVES]))
    with pytest.raises(TypeError, match="must cluster the edges"):
        ec.significance(CAVES, method=ec.leiden_communities)
    with pytest.raises(ValueError, match="n_null must be an integer of at least 2"):
        ec.significance(CAVES, n_null=1)
    with pytest.raises(ValueError, match="finite quality"):
        scoring([1.0, math.nan, 0.0])


@pytest.mark.parametrize("directed", [False, True])
def test_the_null_keeps_the_sides_that_attributes_declare(directed):
    G = nx.bipartite.random_graph(10, 12, 0.3, seed=0, directed=directed)
    nx.set_edge_attributes(G, 1, "weight")
    for null in null_graphs(G, 3):
        assert what_is_kept(null) == what_is_kept(G)
        assert all((u < 10) != (v < 10) for u, v in null.edges)
        assert set(null.edges) != set(G.edges)


def test_two_sides_alone_are_not_significant():
    """Against copies that mixed the sides, z was 9.7."""
    G = nx.bipartite.random_graph(25, 25, 0.4, seed=0)
    assert abs(ec.significance(G, seed=0).z_score) < 3


@pytest.mark.parametrize("weight", ["weight", None])
def test_inference_finds_the_karate_club_significant(weight):
    """Its factions cost a little more than they save, and the copies have no groups at all."""
    G = nx.karate_club_graph()
    test = ec.significance(G, method=ec.infer_edge_communities, weight=weight, seed=0)
    assert test.quality == ec.infer_edge_communities(G, weight=weight, seed=0).quality < 0
    assert test.p_value <= 0.05
    assert test.z_score > 2
