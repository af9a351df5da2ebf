"""Greedy modularity equals NetworkX's, ties included."""

import random

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from nx_edgecomm._core.base import jit
from nx_edgecomm._core.classic import greedy
from tests.backend.ties import ALL, OURS, community, compiled, graphs, weights


@settings(max_examples=300)
@given(graphs(*ALL), weights, st.sampled_from([1, 0, 0.5, 3, -1]), st.data())
def test_greedy_modularity(G, weight, resolution, data):
    cutoff = data.draw(st.just(1) | st.integers(1, len(G)))
    best_n = data.draw(st.none() | st.integers(max(cutoff, 2), len(G)))
    ours = compiled("greedy_modularity_communities", G, weight, resolution, cutoff, best_n)
    assert community.is_partition(G, ours)
    assert {type(each) for each in ours} == {frozenset}
    try:
        theirs = community.greedy_modularity_communities(G, weight, resolution, cutoff, best_n)
    except TypeError:  # it cannot compare mixed names
        return
    assert ours == theirs


@pytest.mark.parametrize("seed", range(3))
def test_greedy_modularity_while_its_rows_are_repacked(seed, monkeypatch):
    repacks, repack = [], greedy._repack
    monkeypatch.setattr(greedy, "_repack", lambda state: repacks.append(repack(state)))
    G = nx.powerlaw_cluster_graph(300, 3, 0.3, seed)
    ours = community.greedy_modularity_communities(G, **OURS)
    assert ours == community.greedy_modularity_communities(G)
    assert repacks


def test_greedy_modularity_where_networkx_fails():
    cliques = nx.barbell_graph(4, 0)
    for names in ([0, "1", 2, (3,), 4j, 5.5, b"6", 7], [object() for _ in cliques]):
        G = nx.relabel_nodes(cliques, dict(enumerate(names)))
        found = community.greedy_modularity_communities(G, **OURS)
        assert set(found) == {frozenset(names[:4]), frozenset(names[4:])}
    nx.set_edge_attributes(cliques, 0, "weight")
    assert len(community.greedy_modularity_communities(cliques, "weight", **OURS)) == 8


@pytest.mark.parametrize("seed", range(4))
def test_greedy_modularity_keeps_the_order_within_each_type_of_name(seed):
    G = nx.relabel_nodes(
        nx.cycle_graph(11), dict(enumerate(random.Random(seed).sample(range(11), 11)))
    )
    G.add_node("alone")
    ours = compiled("greedy_modularity_communities", G)
    assert ours == community.greedy_modularity_communities(G)


def test_a_merger_that_gains_nothing_is_made():
    G = nx.Graph([(0, 1, {"weight": 0}), (2, 3, {"weight": 1})])
    assert compiled("greedy_modularity_communities", G, "weight") == [{0, 1}, {2, 3}]


def test_the_leaves_of_a_hub_are_not_looked_at_after_each_merger(monkeypatch):
    rescans, rescan = [], greedy._rescan
    monkeypatch.setattr(jit.policy, "mode", "python")
    monkeypatch.setattr(greedy, "_rescan", lambda *given: rescans.append(0) or rescan(*given))
    assert len(compiled("greedy_modularity_communities", nx.star_graph(100))) == 1
    assert len(rescans) < 500
