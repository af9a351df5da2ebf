"""Starts from the result of an earlier graph."""

import networkx as nx
import numpy as np
import pytest
from hypothesis import given

import nx_edgecomm as ec
from nx_edgecomm._core import choice
from nx_edgecomm._inputs.graph import names_of
from tests.datasets import read_pairs, weak_blocks
from tests.graphs import any_graphs


@given(any_graphs, any_graphs)
def test_edges_are_matched_in_bulk_as_they_are_one_by_one(G, H):
    for ours, theirs in [(ec.convert(G), ec.convert(H)), (from_rows(G), from_rows(H))]:
        ours, theirs = names_of(ours), names_of(theirs)
        if ours.edges != theirs.edges:
            expected = [[*theirs.find_edge(edge), -1][0] for edge in ours.edges]
            assert ours.positions_in(theirs).tolist() == expected


def from_rows(G):
    return ec.from_edges(*np.array(list(G.edges())).T, directed=G.is_directed())


@pytest.fixture
def earlier(monkeypatch):
    monkeypatch.setattr(choice, "LARGE", 1000)
    pairs = read_pairs("generated:10000")
    return pairs, ec.edge_louvain_communities(ec.from_edges(*pairs[:-100].T), seed=0)


def test_a_small_change_is_searched_in_one_level_that_keeps_most(earlier):
    pairs, before = earlier
    G = nx.Graph(pairs[:100:-1].tolist())
    [found] = ec.edge_louvain_partitions(G, initial=before, seed=0)
    assert found.quality == pytest.approx(ec.edge_modularity(G, found), abs=1e-12)
    assert found.quality > ec.edge_louvain_communities(G, seed=0).quality - 0.005
    assert all(nx.is_connected(G.edge_subgraph(edges)) for edges in found)
    kept = pairs[101:-100].T
    labels = before.labels_of(*kept), found.labels_of(*kept)
    together = np.histogram2d(*labels, [np.arange(len(each) + 1) for each in (before, found)])[0]
    assert together.max(axis=1).sum() > 0.9 * kept.shape[1]


def test_an_unchanged_graph_is_searched_warm_and_other_starts_are_not(earlier):
    _, before = earlier

    def run(initial, **options):
        return ec.edge_louvain_communities(before.graph, initial=initial, seed=0, **options)

    assert run(before).parameters["search"] == "warm"
    assert run(before) == before
    assert run(before.to_dict()).parameters["search"] == "sequential"
    assert run(before, resolution=0.2) == run(before.to_dict(), resolution=0.2)
    first_level = run(None, max_level=1)
    assert run(first_level).quality > before.quality - 0.005 > first_level.quality


@pytest.mark.usefixtures("earlier")
@pytest.mark.parametrize(
    ("weight", "search"), [(900, "warm"), (1100, "sequential"), (1e6, "sequential")]
)
def test_the_share_of_the_weight_that_changed_counts_too(weight, search):
    pairs = read_pairs("generated:10400")[:9000]
    mistaken = ec.from_edges(*pairs.T, np.append(weight, np.ones(len(pairs) - 1)))
    before = ec.edge_louvain_communities(mistaken, seed=0)
    corrected = ec.from_edges(*pairs.T)
    found = ec.edge_louvain_communities(corrected, initial=before, seed=0)
    assert found.parameters["search"] == search
    assert found.quality > ec.edge_louvain_communities(corrected, seed=0).quality - 0.005


def test_a_result_of_a_very_different_graph_is_no_trap():
    pairs = weak_blocks(5, 100, 6000, noise=0.5)
    weights = np.random.default_rng(0).lognormal(0, 2, len(pairs))
    before = ec.edge_louvain_communities(ec.from_edges(*pairs.T, weights), seed=0)
    graph = ec.from_edges(*pairs.T)
    fresh, found, trapped = (
        ec.edge_louvain_communities(graph, initial=initial, seed=0).quality
        for initial in (None, before, before.labels)
    )
    assert found > fresh - 0.005 > trapped
