"""Inference from an earlier result."""

import igraph
import networkx as nx
import numpy as np
import pytest

import nx_edgecomm as ec
from tests.datasets import array_graph, read_pairs, require_data

infer = ec.infer_edge_communities
SCHOOL = nx.planted_partition_graph(10, 20, 0.6, 0.03, seed=0)
CLASSES = SCHOOL.graph["partition"]


def best_match(group, found):
    return max(
        2 * len(group & each) / (len(group) + len(each)) for each in found.node_communities()
    )


@pytest.fixture(scope="module")
def landscape():
    """A graph without true groups, on which seeds disagree, and one result."""
    G = nx.random_geometric_graph(600, 0.08, seed=0)
    return G, infer(G, seed=0)


def test_on_an_unchanged_graph_nothing_changes(landscape):
    G, earlier = landscape
    assert ec.f1_score(infer(G, seed=1), earlier) < 0.9
    assert list(infer(G, initial=earlier, seed=1)) == list(earlier)


def test_a_planted_group_comes_a_removed_one_goes_and_the_others_stay(landscape):
    G, earlier = landscape
    G = G.copy()
    removed = earlier.node_communities()[-1]
    G.remove_edges_from(list(G.subgraph(removed).edges))
    planted = set(range(0, 600, 50))
    G.update(nx.complete_graph(planted))
    found = infer(G, initial=earlier, seed=1)
    assert best_match(planted, found) > 0.9
    assert best_match(removed, found) < 0.5
    assert ec.f1_score(found, earlier) > 0.9


def test_wikipedia_after_one_percent_of_new_edges():
    require_data()
    pairs = np.random.default_rng(0).permutation(read_pairs("wikipedia-schools"))
    earlier = infer(array_graph(pairs[len(pairs) // 100 :]), seed=0)
    assert ec.f1_score(infer(array_graph(pairs), initial=earlier, seed=1), earlier) >= 0.9


@pytest.mark.parametrize("model", ["auto", "overlapping", "blocks"])
def test_groups_merge_split_and_take_new_nodes(model):
    earlier = infer(SCHOOL, model=model, seed=0)
    G = SCHOOL.copy()
    rng = np.random.default_rng(0)
    G.add_edges_from((u, v) for u in range(20) for v in range(20, 40) if rng.random() < 0.6)
    G.add_edges_from(("new", node) for node in range(180, 192))
    merged = infer(G, model=model, initial=earlier, seed=0)
    expected = [set(range(40)), *CLASSES[2:9], {"new", *CLASSES[9]}]
    assert set(map(frozenset, merged.node_communities())) == set(map(frozenset, expected))
    assert ec.f1_score(infer(SCHOOL, model=model, initial=merged, seed=0), CLASSES) > 0.99


def test_groups_follow_a_change_of_the_weights_alone():
    u, v = np.triu_indices(60, 1)
    earlier = infer(ec.from_edges(u, v, 1 + (u // 20 == v // 20)), seed=0)
    found = infer(ec.from_edges(u, v, 1 + (u % 3 == v % 3)), initial=earlier, seed=0)
    assert ec.f1_score(found, [set(range(start, 60, 3)) for start in range(3)]) == 1


def test_a_group_whose_edges_lose_their_weight_is_gone():
    G = nx.ring_of_cliques(30, 6)
    earlier = infer(G, seed=0)
    nx.set_edge_attributes(G, {(u, v): 0 for u, v in G.edges if 0 < u < 6 and v < 6}, "weight")
    assert len(infer(G, initial=earlier, seed=0)) == 29


def test_assigned_labels_are_not_taken_for_inferred_ones():
    G = nx.gnm_random_graph(100, 300, seed=0)
    with pytest.warns(UserWarning, match="no group stands out"):
        assert not infer(G, initial=infer(G, background="assign", seed=0), seed=0)


def test_a_gradual_drift_is_followed():
    """No step changes a tenth of any class."""
    moved = nx.relabel_nodes(SCHOOL, lambda node: node % 10 * 20 + node // 10)
    rng = np.random.default_rng(0)
    first, second = (rng.permutation(np.array(G.edges)) for G in (SCHOOL, moved))
    found = None
    for done in np.linspace(0, len(first), 41, dtype=int):
        graph = ec.from_edges(*np.concatenate((first[done:], second[:done])).T, parallel="max")
        found = infer(graph, initial=found, seed=int(done))
    truth = [{node % 10 * 20 + node // 10 for node in group} for group in CLASSES]
    assert ec.f1_score(found, truth) > 0.9


@pytest.mark.parametrize(
    "label_of",
    [
        lambda u, v: 0,
        lambda u, v: -1,
        lambda u, v: (7 * u + 3 * v) % 9,
        lambda u, v: u // 40 if u // 20 == v // 20 else -1,
        lambda u, v: u // 10 if u // 10 == v // 10 else -1,
    ],
)
def test_the_data_overrules_wrong_labels(label_of):
    initial = {edge: label_of(*edge) for edge in SCHOOL.edges}
    assert ec.f1_score(infer(SCHOOL, initial=initial, seed=0), CLASSES) > 0.99


@pytest.mark.parametrize("method", [ec.edge_louvain_communities, ec.link_communities])
def test_no_start_makes_groups_of_noise(method):
    G = nx.gnm_random_graph(300, 1200, seed=0)
    with pytest.warns(UserWarning, match="no group stands out"):
        assert not infer(G, initial=method(G), seed=0)


def test_every_form_of_start():
    g = igraph.Graph(list(SCHOOL.edges))
    earlier = ec.igraph.community_infer_edge(g, seed=0)
    found = earlier.as_edge_communities()
    for initial in (earlier, found, found.to_dict(), found.labels, list(found)):
        again = ec.igraph.community_infer_edge(g, initial=initial, seed=1)
        assert again.membership == earlier.membership
    assert again.as_edge_communities().parameters["initial"] == "given"
    with pytest.warns(UserWarning, match="no edge of the initial partition is in this graph"):
        assert len(infer(SCHOOL, initial={("a", "b"): 0}, seed=0)) == 10
    with pytest.raises(TypeError, match="a result, sets of edges"):
        infer(SCHOOL, initial="singletons")
    assert not infer(nx.Graph(), initial=found)
