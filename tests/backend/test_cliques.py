"""Clique percolation finds NetworkX's communities."""

import random

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from nx_edgecomm._backend import cliques
from tests.backend.ties import OURS, UNDIRECTED, community, compiled, graphs


@settings(max_examples=100)
@given(graphs(*UNDIRECTED), st.integers(2, 6))
def test_both_kinds_of_clique_percolation(G, k):
    theirs = list(community.k_clique_communities(G, k))
    for given_cliques in (None, nx.find_cliques(G)):
        ours = list(compiled("k_clique_communities", G, k, given_cliques))
        assert len(ours) == len(theirs)
        assert set(ours) == set(theirs)
        assert ours == sorted(ours, key=len, reverse=True)


@pytest.mark.parametrize("k", range(3, 9))
def test_clique_percolation_among_overlapping_cliques(k):
    rng = random.Random(k)
    G = nx.compose_all(
        nx.complete_graph(rng.sample(range(90), k + at % 3)) for at in range(160 // k)
    )
    theirs = set(community.k_clique_communities(G, k))
    assert set(community.k_clique_communities(G, k, **OURS)) == theirs
    assert set(community.k_clique_communities(G, k, nx.find_cliques(G), **OURS)) == theirs
    assert len(theirs) > 1


def test_each_method_of_percolation_takes_what_the_other_cannot(monkeypatch):
    monkeypatch.setattr(cliques, "_PER_EDGE", 0)
    monkeypatch.setattr(cliques, "_FEW", 300)
    monkeypatch.setattr(cliques, "_MOST", 3000)
    few_maximal = nx.barbell_graph(40, 0)
    assert list(map(len, community.k_clique_communities(few_maximal, 20, **OURS))) == [40, 40]
    many_maximal = nx.complete_multipartite_graph(*[3] * 6)
    assert list(community.k_clique_communities(many_maximal, 4, **OURS)) == [set(many_maximal)]
    with pytest.raises(MemoryError, match="k=6 would need too much memory"):
        next(community.k_clique_communities(many_maximal, 6, **OURS))
