"""The edges that are in no community: in results, scores, warm starts, scans and igraph."""

import pickle
from collections import Counter

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings

import nx_edgecomm as ec
from tests.graphs import KINDS, any_graphs, bow_tie, graphs, random_labels, seeds, without_zeros

from_labels = ec.EdgeCommunities.from_labels
few = settings(max_examples=20)
LABELS = [0, 0, 0, -1, 1, -1]  # of the bow tie


def with_background(G, seed):
    """Return a result in which none, some or all of the edges are in the background."""
    labels = random_labels(seed, G.number_of_edges())
    rng = np.random.default_rng(seed)
    labels[rng.random(labels.size) < rng.choice([0, 0.3, 0.6, 1])] = -1
    return from_labels(G, labels, background=-1)


def each_alone(found):
    return [f"alone {at}" if label == -1 else label for at, label in enumerate(found.labels)]


@few
@given(any_graphs, seeds)
def test_communities_and_shares_are_those_of_the_graph_without_the_background(G, seed):
    G = without_zeros(G)
    found = with_background(G, seed)
    labelled = {edge: label for edge, label in found.to_dict().items() if label != -1}
    assert set(found.background) == set(found.edges) - set(labelled)
    H = G.copy()
    H.remove_edges_from(found.background)
    plain = from_labels(H, labelled)
    assert list(map(set, found)) == list(map(set, plain))
    assert found.membership_matrix().toarray() == pytest.approx(plain.membership_matrix().toarray())
    assert found.node_communities(0.3, 2) == plain.node_communities(0.3, 2)
    assert found.border_nodes() == plain.border_nodes()
    for score in (ec.f1_score, ec.overlapping_nmi, ec.omega_index):
        assert score(found, [set(G)]) == score(plain, [set(G)])
    assert ("background" in found._repr_html_()) == (H.size() < G.size())


@few
@given(any_graphs, seeds)
def test_the_background_survives_storing(G, seed):
    found = with_background(G, seed)
    found.set_edge_attributes(G)
    table = found.to_pandas()
    for form in ("community", found.to_dict(), table["community"].to_numpy(), list(found)):
        assert from_labels(G, form, background=-1) == found
    assert from_labels(G, found) == found
    assert pickle.loads(pickle.dumps(found)) == found
    assert set(pickle.loads(pickle.dumps(found.background))) == set(found.background)


def test_the_background_is_no_item():
    found = from_labels(bow_tie(), LABELS, background=-1)
    assert (len(found), found[-1], found.label(3, 2)) == (2, {(2, 4)}, -1)
    assert (3, 2) in found.background
    assert found.memberships()[3] == {}
    assert repr(found) == "<EdgeCommunities: 2 communities of 4 edges, 2 in the background>"
    assert ">background</td>" in found._repr_html_()
    assert found != from_labels(bow_tie(), LABELS)


def test_any_label_can_mark_the_background_and_none_does_by_default():
    G = bow_tie()
    words = ["a", "a", "a", "noise", "b", "noise"]
    by_edge = pd.Series(dict(zip(G.edges, words, strict=True)))[::-1]
    plain = from_labels(G, LABELS)
    assert (len(plain), len(plain.background)) == (3, 0)
    for form, label in [
        (words, "noise"),
        (by_edge, "noise"),
        (np.array(LABELS) + 1, 0),
        (np.array(LABELS, float), -1),
        (igraph.Clustering(plain.labels.tolist()), 1),
        (plain, 1),
        (list(plain), 1),
    ]:
        assert from_labels(G, form, background=label).labels.tolist() == LABELS
    assert not from_labels(G, words, background="absent").background
    with pytest.warns(UserWarning, match="no label is -1.*did you mean '-1'"):
        from_labels(G, list(map(str, LABELS)), background=-1)
    with pytest.raises(TypeError, match="background must be one label"):
        from_labels(G, LABELS, background=[-1])
    with pytest.raises(ValueError, match="is in no community"):
        from_labels(G, {(0, 1): -1}, background=-1)


@settings(max_examples=8)
@given(graphs(), seeds)
def test_in_scores_and_as_a_start_each_background_edge_is_alone(G, seed):
    found = with_background(G, seed)
    alone = each_alone(found)
    for kind in KINDS:
        assert ec.edge_modularity(G, found, kind=kind) == ec.edge_modularity(G, alone, kind=kind)
    assert ec.stability(G, found, steps=2) == ec.stability(G, alone, steps=2)
    assert ec.partition_density(G, found) == ec.partition_density(G, alone)
    for method in (ec.edge_louvain_communities, ec.edge_leiden_communities):
        assert method(G, initial=found, seed=0) == method(G, initial=alone, seed=0)


def test_two_background_edges_are_not_together():
    found = from_labels(nx.path_graph(3), [-1, -1], background=-1)
    assert ec.probabilistic_rand_index(found, lambda e, f: 1, n_samples=5) == -1


@few
@given(graphs(nx.Graph, nx.MultiGraph), seeds)
def test_an_aggregated_graph_keeps_the_background_and_the_modularity(G, seed):
    found = with_background(G, seed)
    small = found.aggregate_graph()
    again = from_labels(small, "community", background=-1)
    ends = [Counter(frozenset(edge[:2]) for edge in each.background) for each in (found, again)]
    assert ends[0] == ends[1]
    assert ec.edge_modularity(small, again) == pytest.approx(ec.edge_modularity(G, found))
    assert found.aggregate_graph(members=False).size() == small.size()


def test_a_scan_keeps_the_background_and_compares_it_as_one_class():
    runs = iter([LABELS, [1, 1, 1, 2, 0, 2], [-1] * 6, [-1] * 6])

    def method(G, resolution, seed):
        return ec.EdgeCommunities(G, np.array(next(runs), np.int32), 1.0, {})

    some, nothing = ec.resolution_scan(bow_tie(), [1, 2], method=method, n_runs=2)
    assert (some.result.labels.tolist(), some.n_communities, some.agreement) == (LABELS, 2, 1)
    assert (nothing.n_communities, nothing.agreement) == (0, 1)


@pytest.mark.parametrize(
    ("labels", "communities"), [(LABELS, [[0, 1, 2], [4]]), ([-1] * 6, []), ([], [])]
)
def test_igraph_leaves_the_background_out(labels, communities):
    g = igraph.Graph(5, list(bow_tie().edges)[: len(labels)])
    found = ec.igraph.EdgeClustering(g, from_labels(g, labels, background=-1))
    sizes = list(map(len, communities))
    assert (found.membership, list(found), found.sizes()) == (labels, communities, sizes)
    assert [part.ecount() for part in found.subgraphs()] == sizes
    assert len(found) == len(found.as_cover()) == found.size_histogram().n == len(sizes)
    assert f"{len(sizes)} clusters" in str(found)
    assert found.compare_to([label + 1 for label in labels]) == 0
    assert ec.edge_modularity(g, found) == ec.edge_modularity(g, found.as_edge_communities())


def test_the_node_table_shows_how_much_of_a_node_is_background():
    graph = ec.from_edges([0, 0, 0, 4, 4], [1, 2, 3, 5, 6], [3, 90, 7, 0, 0], nodes=[9])
    table = ec.EdgeCommunities.from_labels(graph, [0, -1, -1, 1, -1], background=-1).node_table()
    assert list(table)[-1] == "background_share"
    assert table["share"][1] == 1
    assert table["background_share"].tolist() == pytest.approx([0, 0.97, 0, 1, 1, 0.5, 0, 1])
