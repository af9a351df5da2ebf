"""Other graphs, weights and arguments give NetworkX's answer or its error."""

import inspect
from decimal import Decimal
from fractions import Fraction
from itertools import islice

import networkx as nx
import numpy as np
import pytest

import nx_edgecomm as ec
from nx_edgecomm._backend import interface
from tests.backend.ties import ALL, OURS, community


@pytest.fixture
def forwards(monkeypatch):
    """Record the calls that go back to NetworkX."""
    names, forwarded = [], interface.forwarded
    monkeypatch.setattr(interface, "forwarded", lambda name: names.append(name) or forwarded(name))
    return names


CALLS = {
    "asyn_fluidc": lambda G, **how: list(community.asyn_fluidc(G, 2, seed=0, **how)),
    "betweenness": lambda G, **how: nx.edge_betweenness_centrality(G, weight="weight", **how),
    "partition": lambda G, **how: community.edge_betweenness_partition(
        G, 2, weight="weight", **how
    ),
    "girvan_newman": lambda G, **how: list(islice(community.girvan_newman(G, **how), 2)),
    "greedy": lambda G, **how: community.greedy_modularity_communities(G, "weight", **how),
    "cliques": lambda G, **how: set(community.k_clique_communities(G, 3, **how)),
    "bisection": lambda G, **how: community.kernighan_lin_bisection(G, seed=0, **how),
}


@pytest.mark.parametrize("name", CALLS)
def test_our_own_graphs_and_views(name, forwards):
    G = nx.florentine_families_graph()
    nx.set_edge_attributes(G, {edge: 1 + at % 4 for at, edge in enumerate(G.edges)}, "weight")
    for graph in (ec.convert(G), nx.line_graph(G, kind="E", **OURS)):
        assert CALLS[name](graph) == CALLS[name](graph.to_networkx())
    view = G.subgraph(nx.ego_graph(G, "Medici"))
    assert CALLS[name](view, **OURS) == CALLS[name](view)
    assert not forwards


def outcome(call, *arguments, **options):
    try:
        return call(*arguments, **options)
    except Exception as error:
        return type(error)


@pytest.mark.parametrize("name", CALLS)
@pytest.mark.parametrize("kind", ALL)
@pytest.mark.parametrize("edges", [[], [(0, 0)], [(0, 1)], [(0, 1), (2, 3)]])
def test_tiny_graphs_give_the_same_answer_or_error(name, kind, edges):
    G = kind(edges)
    if name != "bisection" or len(G) > 1:  # where we have an answer, and NetworkX has none
        assert outcome(CALLS[name], G, **OURS) == outcome(CALLS[name], G)


@pytest.mark.parametrize("name", ["betweenness", "partition", "greedy", "bisection"])
@pytest.mark.parametrize(
    "odd", [0, -2, 10**30, 10**400, np.float32(0.1), Fraction(1, 3), Decimal(2), np.inf, None, "2"]
)
def test_odd_weights_give_the_same_answer_or_error(name, odd):
    G = nx.barbell_graph(4, 1)
    G.add_edges_from([(0, 1), (3, 4)], weight=odd)
    ours, theirs = outcome(CALLS[name], G, **OURS), outcome(CALLS[name], G)
    assert ours == theirs


def test_what_cannot_be_compiled_runs_the_code_of_networkx(forwards):
    G = nx.karate_club_graph()
    tree = nx.path_graph(2)
    calls = [
        lambda G, **how: next(community.girvan_newman(G, lambda H: max(H.edges), **how)),
        lambda G, **how: nx.edge_betweenness_centrality(G, weight=lambda u, v, _: u + v, **how),
        lambda G, **how: list(community.asyn_fluidc(G, 2, seed=np.random.default_rng(0), **how)),
        lambda G, **how: community.edge_current_flow_betweenness_partition(G, 2, **how),
        lambda _, **how: community.naive_greedy_modularity_communities(nx.path_graph(8), **how),
        lambda _, **how: community.lukes_partitioning(tree, 5, **how),
    ]
    for call in calls:
        forwards.clear()
        assert call(G, **OURS) == call(ec.convert(G), **OURS) == call(G)
        assert forwards


def test_sets_as_names_follow_networkx():
    G = nx.relabel_nodes(nx.cycle_graph(12), lambda node: frozenset({node}))
    ours = community.greedy_modularity_communities(G, **OURS)
    assert ours == community.greedy_modularity_communities(G)


def test_generators_are_lazy():
    G = nx.DiGraph()
    levels = community.girvan_newman(G, **OURS)
    refused = [community.k_clique_communities(G, k, **OURS) for k in (1, 3)]
    G.add_edge(0, 1)
    assert inspect.isgenerator(levels)
    assert next(levels) == ({0}, {1})
    with pytest.raises(nx.NetworkXError, match="k must be greater than 1"):
        next(refused[0])
    with pytest.raises(nx.NetworkXNotImplemented):
        next(refused[1])
