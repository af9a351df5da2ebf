"""compare_communities, against igraph and scikit-learn."""

from itertools import product

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import nx_edgecomm as ec

label_pairs = st.lists(st.tuples(st.integers(-1, 3), st.integers(-1, 3)), min_size=1, max_size=25)


def on_a_path(labels):
    return ec.EdgeCommunities.from_labels(nx.path_graph(len(labels) + 1), labels, background=-1)


@given(label_pairs)
def test_scores_equal_those_of_igraph_with_the_background_as_one_class(pairs):
    a, b = map(list, zip(*pairs, strict=True))
    shifted = [[label + 1 for label in labels] for labels in (a, b)]
    for ours, theirs in {"nmi": "nmi", "vi": "vi", "ari": "adjusted_rand"}.items():
        score = ec.compare_communities(on_a_path(a), on_a_path(b), method=ours)
        if len(set(a)) == len(set(b)) == len(set(pairs)):  # where igraph may divide 0 by 0
            assert score == (ours != "vi")
        else:
            assert score == pytest.approx(igraph.compare_communities(*shifted, theirs), abs=1e-12)


@given(label_pairs)
def test_scores_equal_those_of_scikit_learn(pairs):
    metrics = pytest.importorskip("sklearn.metrics")
    a, b = map(list, zip(*pairs, strict=True))
    nmi = ec.compare_communities(on_a_path(a), b)
    ari = ec.compare_communities(a, on_a_path(b), method="ari")
    assert nmi == pytest.approx(metrics.normalized_mutual_info_score(a, b), abs=1e-12)
    assert ari == pytest.approx(metrics.adjusted_rand_score(a, b), abs=1e-12)


def test_results_are_matched_by_their_edges():
    G = nx.karate_club_graph()
    found = ec.edge_louvain_communities(G, seed=0)
    turned = nx.Graph((v, u) for u, v in reversed(list(G.edges)))
    same = ec.EdgeCommunities.from_labels(turned, found.to_dict())
    assert ec.compare_communities(found, same) == ec.compare_communities(list(found), same) == 1
    assert ec.compare_communities(on_a_path([]), on_a_path([])) == 1


def test_refusals():
    short, long = on_a_path([0, 1]), on_a_path([0, 1, 1])
    for pair in ((short, long), (long, short)):
        with pytest.raises(ValueError, match=r"edge \(2, 3\)"):
            ec.compare_communities(*pair)
    with pytest.raises(ValueError, match="method must be one of"):
        ec.compare_communities(short, short, method="rand")


@pytest.mark.parametrize("order", [1, -1])
def test_arcs_and_edges_are_refused_either_way_round(order):
    graphs = [nx.Graph([(0, 1), (1, 2)]), nx.DiGraph([(1, 0), (1, 2)])]
    results = [ec.EdgeCommunities.from_labels(G, [0, 1]) for G in graphs]
    with pytest.raises(ValueError, match="one result is of a directed graph"):
        ec.compare_communities(*results[::order])


def forms_by_name(names, labels):
    """Return a partition of named nodes in each form, none of which keeps their order."""
    by_node = dict(sorted(zip(names, labels, strict=True), key=lambda pair: -pair[1]))
    sets = [{node for node in names if by_node[node] == label} for label in set(labels)]
    g = igraph.Graph(len(names), vertex_attrs={"name": list(by_node)})
    return [by_node, sets, pd.Series(by_node), igraph.VertexClustering(g, by_node.values())]


@pytest.mark.parametrize("names", ["abcdefg", range(7)])
def test_partitions_of_the_nodes_score_as_in_igraph(names):
    a, b = [0, 0, 1, 1, 2, 2, 0], [1, 0, 0, 0, 2, 2, 1]
    forms = [forms_by_name(names, labels) for labels in (a, b)]
    if names == range(7):  # here numbers are vertex ids, and rows are nodes
        forms = [
            [*each[:3], labels, np.array(labels), igraph.Clustering(labels)]
            for each, labels in zip(forms, (a, b), strict=True)
        ]
    for ours, theirs in {"nmi": "nmi", "vi": "vi", "ari": "adjusted_rand"}.items():
        expected = pytest.approx(igraph.compare_communities(a, b, theirs))
        for first, second in product(*forms):
            assert ec.compare_communities(first, second, method=ours) == expected


@pytest.mark.parametrize(
    ("a", "b", "words"),
    [
        ([{0, 1}, {1, 2}], [{0, 1, 2}], "1 is in 2 communities of a.*overlapping_nmi"),
        ([{0, 1}, {2}], {0: 0, 1: 0}, "2 is in no communities of b"),
        ([0, 0, 1], [0, 1], "a has 3 nodes and b has 2"),
        ([0, 1], [{"x"}, {"y"}], r"dict\(zip"),
    ],
)
def test_what_are_not_partitions_of_the_same_nodes_is_refused(a, b, words):
    with pytest.raises(ValueError, match=words):
        ec.compare_communities(a, b)
