"""Average linkage, against the dense formula and the plain greedy algorithm."""

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import nx_edgecomm as ec
from nx_edgecomm._core.base.labels import compact_groups
from nx_edgecomm._core.hierarchy import average_linkage as merging
from nx_edgecomm._core.hierarchy.items import Items
from nx_edgecomm._core.hierarchy.links import community_links
from nx_edgecomm._inputs.graph import arrays_of
from tests.graphs import any_graphs, random_labels, seeds


def dense_links(edges, theta):
    A = np.zeros((edges.n_nodes, edges.n_nodes))
    np.add.at(A, (edges.sources, edges.targets), edges.scaled_weights())
    A += A.T
    return theta.T @ A @ theta, theta.T @ A.sum(axis=1)


def greedy(W, V):
    """Yield the groups after each merge of the pair with the highest linkage."""
    groups = [[label] for label in range(len(V))]
    while len(groups) > 1:
        linkage, a, b = max(
            (W[np.ix_(one, other)].sum() / (V[one].sum() * V[other].sum()), a, b)
            for a, one in enumerate(groups)
            for b, other in enumerate(groups[:a])
        )
        if not linkage:
            return
        groups[b] += groups.pop(a)
        yield {frozenset(group) for group in groups}


def as_groups(labels):
    return {frozenset(np.flatnonzero(labels == label).tolist()) for label in set(labels)}


def weighted_at_random(G, seed):
    for *_, data in G.edges(data=True):
        data["weight"] = np.random.default_rng([seed, *_]).uniform(0.5, 2)
    return Items(arrays_of(ec.convert(G)), are_edges=False)


@given(any_graphs, seeds, st.booleans())
def test_links_equal_the_dense_formula(G, seed, of_edges):
    graph = ec.convert(G)
    items = Items(arrays_of(graph), of_edges)
    labels = random_labels(seed, items.size) % 20
    if of_edges:
        found = ec.EdgeCommunities.from_labels(graph, compact_groups(labels) - 1, background=-1)
        labels, theta = found.labels.copy(), found.membership_matrix().toarray()
    else:
        theta = np.eye(labels.max() + 1)[labels]
    W, V = dense_links(items.edges, theta)
    links, _ = community_links(items, labels)
    assert links.weights.toarray() == pytest.approx(np.triu(W, k=1), abs=1e-9)
    assert links.volumes == pytest.approx(V)


@given(seeds, st.integers(2, 14), st.sampled_from([0.15, 0.4, 1]))
def test_rounds_merge_as_the_greedy_algorithm_does(seed, n, density):
    G = nx.gnp_random_graph(n, density, seed=seed)
    G.add_edges_from((node, node) for node in range(n))  # so that none ties, or weighs nothing
    items = weighted_at_random(G, seed)
    merges = merging.average_linkage(community_links(items, np.arange(n, dtype=np.int32))[0])
    assert merges.fewest == nx.number_connected_components(G)
    for groups in greedy(*dense_links(items.edges, np.eye(n))):
        assert as_groups(merges.groups(len(groups))) == groups


def test_early_merges_give_nearly_the_exact_groups(monkeypatch):
    G = nx.random_geometric_graph(1500, 0.05, seed=0)
    links, _ = community_links(weighted_at_random(G, 0), np.arange(1500, dtype=np.int32))
    quick = merging.average_linkage(links)
    monkeypatch.setattr(merging, "_ONE_IN", 10**9)
    exact = merging.average_linkage(links)
    for count in (700, 100):
        assert ec.f1_score(as_groups(quick.groups(count)), as_groups(exact.groups(count))) > 0.95


@pytest.mark.parametrize("shape", [nx.star_graph, nx.path_graph])
def test_rounds_are_few_where_only_one_pair_is_mutual(shape, monkeypatch):
    G = shape(20_000)
    nx.set_edge_attributes(G, {edge: 1.0 + edge[1] for edge in G.edges}, "weight")
    items = Items(arrays_of(ec.convert(G)), are_edges=False)
    rounds = []
    linkages = merging.linkages
    monkeypatch.setattr(merging, "linkages", lambda links: rounds.append(1) or linkages(links))
    links, _ = community_links(items, np.arange(len(G), dtype=np.int32))
    assert merging.average_linkage(links).fewest == 1
    assert len(rounds) < 1000


def test_a_hub_links_its_many_communities_without_all_their_pairs():
    items = Items(arrays_of(ec.convert(nx.star_graph(5000))), are_edges=True)
    links, _ = community_links(items, np.arange(5000, dtype=np.int32))
    assert links.weights.nnz < 40 * 5000
    assert merging.average_linkage(links).fewest == 1
