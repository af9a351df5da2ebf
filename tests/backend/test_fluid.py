"""Fluid communities equal NetworkX's for a seed."""

import random

import networkx as nx
from hypothesis import given
from hypothesis import strategies as st

from tests.backend.ties import community, compiled, graphs
from tests.graphs import seeds


@given(graphs(nx.Graph), st.integers(1, 5), st.sampled_from([1, 2, 100]), seeds)
def test_fluid_communities(G, k, max_iter, seed):
    G = G.subgraph(max(nx.connected_components(G), key=len))
    one, other = random.Random(seed), random.Random(seed)
    ours = compiled("asyn_fluidc", G, min(k, len(G)), max_iter, one)
    assert list(ours) == list(community.asyn_fluidc(G, min(k, len(G)), max_iter, other))
    assert one.getstate() == other.getstate()
