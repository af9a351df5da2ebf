"""Link communities, against all-pairs single linkage and the published values."""

import pickle
import random
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from scipy.cluster import hierarchy

import nx_edgecomm as ec
from nx_edgecomm._core.base import arrays
from tests.graphs import as_sets, bow_tie, graphs, random_graph, random_labels, seeds, without_zeros


def simple_graph(G, weight):
    H = nx.Graph()
    for u, v, w in G.edges(data=weight or "absent", default=1):
        if u != v and w:
            H.add_edge(u, v, weight=w + H.get_edge_data(u, v, {"weight": 0})["weight"])
    return H


def distances(G, weight):
    """Return 1 - similarity for every pair of edges, in SciPy's condensed order."""
    H = simple_graph(G, weight)
    A = nx.to_numpy_array(H)
    vector = dict(zip(H, A + np.diag(A.sum(axis=1) / (A > 0).sum(axis=1)), strict=True))
    ends = [{u, v} if u != v and w else set() for u, v, w in G.edges(data=weight or "-", default=1)]

    def distance(e, f):
        if len(e & f) != 1:
            return float(not e & f)
        a, b = (vector[node] for node in e ^ f)
        return 1 - a @ b / (a @ a + b @ b - a @ b)

    return np.array([distance(e, f) for e, f in combinations(ends, 2)])


def density(G, communities, weight="weight"):
    total = 0
    for edges in communities:
        H = simple_graph(G.edge_subgraph(edges), weight)
        m, n = H.size(), len(H)
        total += 2 * m * (m - n + 1) / ((n - 2) * (n - 1)) if n > 2 else 0
    return total / max(simple_graph(G, weight).size(), 1)


def with_twins(G):
    G = G.copy()
    for node in list(G)[:3]:
        for copy in range(4):
            G.add_edges_from(((node, copy), v, d) for _, v, d in list(G.edges(node, data=True)))
    return G


@given(graphs() | graphs(nx.Graph).map(with_twins), st.sampled_from(["weight", None]))
def test_the_dendrogram_is_single_linkage_on_all_pairs(G, weight):
    G = without_zeros(G)
    assume(1 < G.number_of_edges() < 300 and simple_graph(G, weight))
    dendrogram = pickle.loads(pickle.dumps(ec.link_dendrogram(G, weight=weight)))
    Z = dendrogram.linkage()
    assert hierarchy.is_valid_linkage(Z)
    assert hierarchy.is_monotonic(Z)
    expected = hierarchy.linkage(distances(G, weight).clip(0), "single")
    assert np.allclose(hierarchy.cophenet(Z), hierarchy.cophenet(expected), atol=1e-9)
    similarities, densities = dendrogram.density_profile()
    for similarity, score in list(zip(similarities, densities, strict=True))[::9]:
        found = dendrogram.cut(similarity)
        flat = hierarchy.fcluster(expected, 1 - similarity + 1e-9, "distance")
        assert found == ec.EdgeCommunities.from_labels(G, flat)
        assert found.quality == pytest.approx(score, abs=1e-9)
    best = dendrogram.cut().quality
    assert best == pytest.approx(densities.max(initial=0), abs=1e-9)
    assert dendrogram.cut("multilevel").quality >= best - 1e-9


@pytest.mark.parametrize("weight", ["weight", None])
def test_batches_and_threads_change_no_dendrogram(weight, monkeypatch):
    G = with_twins(random_graph(0, 200, 1000, nx.Graph, hubs=True))
    whole = ec.link_dendrogram(G, weight=weight)
    monkeypatch.setattr(arrays, "_WORK_PER_CALL", 256)
    for n_jobs in (1, 2, 3):
        in_parts = ec.link_dendrogram(G, weight=weight, n_jobs=n_jobs)
        assert np.array_equal(in_parts.linkage(), whole.linkage())
    assert ec.link_communities(G, weight=weight, n_jobs=-1) == whole.cut()


def test_a_bad_number_of_threads():
    with pytest.raises(ValueError, match="n_jobs, unless it is -1, must be a positive integer"):
        ec.link_communities(bow_tie(), n_jobs=0)


@given(graphs(), seeds)
def test_partition_density_equals_its_definition(G, seed):
    found = ec.EdgeCommunities.from_labels(G, random_labels(seed, G.number_of_edges()))
    assert ec.partition_density(G, found) == pytest.approx(density(G, found), abs=1e-9)


@pytest.mark.parametrize(
    ("make", "weight", "best", "similarity", "counts", "multilevel"),
    [
        (nx.karate_club_graph, None, 0.284758, 5 / 14, (22, 11), 0.402991),
        (nx.karate_club_graph, "weight", 0.294017, 0.460554, (38, 14), None),
        (nx.les_miserables_graph, None, 0.576546, 4 / 11, (52, 19), 0.598389),
        (nx.les_miserables_graph, "weight", 0.505974, 0.320872, (46, 21), None),
    ],
)
def test_reference_values_in_any_order(make, weight, best, similarity, counts, multilevel):
    rows, results = list(make().edges(data="weight")), set()
    for seed in range(10):
        random.Random(seed).shuffle(rows)
        graph = ec.from_edges(*zip(*rows, strict=True))
        found = ec.link_communities(graph, weight=weight)
        assert found.quality == pytest.approx(best, abs=1e-6)
        assert found.parameters["similarity"] == pytest.approx(similarity, abs=1e-6)
        assert (len(found), sum(len(c) > 1 for c in found)) == counts
        assert found == ec.link_communities(graph, weight=weight, cut=similarity - 1e-6)
        finer = ec.link_communities(graph, weight=weight, cut="multilevel")
        assert multilevel is None or finer.quality == pytest.approx(multilevel, abs=1e-6)
        results.add(frozenset(as_sets(finer)))
    assert len(results) == 1


@pytest.mark.parametrize("cut", ["best", 2, -0.1, None])
def test_an_unknown_cut(cut):
    with pytest.raises(ValueError, match=r"'density', 'multilevel'|from 0 to 1"):
        ec.link_communities(bow_tie(), cut=cut)


@pytest.mark.parametrize("G", [nx.Graph(), nx.path_graph(2), nx.Graph([(0, 0)])])
def test_too_few_edges_to_merge(G):
    dendrogram = ec.link_dendrogram(G)
    assert dendrogram.linkage().shape == (0, 4)
    assert len(dendrogram.cut("multilevel")) == G.size()
    assert "0 levels" in repr(dendrogram)
