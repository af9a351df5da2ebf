"""The Kernighan-Lin bisection equals NetworkX's for a seed."""

import networkx as nx
from hypothesis import given
from hypothesis import strategies as st

from tests.backend.ties import OURS, UNDIRECTED, community, compiled, graphs
from tests.graphs import seeds


@given(graphs(*UNDIRECTED), st.sampled_from([None, "weight", "function"]), st.booleans(), seeds)
def test_kernighan_lin(G, weight, has_start, seed):
    if weight == "function":
        weight = lambda u, v, _: None if u == v else len(f"{u}{v}") - 3  # noqa: E731
    start = (list(G)[::3], set(G) - set(list(G)[::3])) if has_start else None
    ours = compiled("kernighan_lin_bisection", G, start, 10, weight, seed)
    assert ours == community.kernighan_lin_bisection(G, start, 10, weight, seed)


def test_kernighan_lin_on_a_larger_graph_and_on_one_node():
    G = nx.planted_partition_graph(2, 150, 0.05, 0.02, seed=0)
    ours = community.kernighan_lin_bisection(G, seed=0, **OURS)
    assert ours == community.kernighan_lin_bisection(G, seed=0)
    assert community.kernighan_lin_bisection(nx.path_graph(1), **OURS) == ({0}, set())
