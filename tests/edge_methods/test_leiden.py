"""Edge-Leiden."""

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import nx_edgecomm as ec
from nx_edgecomm._core.louvain import sequential
from tests.datasets import array_graph, read_pairs
from tests.engines import forced
from tests.graphs import (
    graphs,
    kinds,
    random_graph,
    random_labels,
    resolutions,
    seeds,
)


@settings(max_examples=100)
@given(
    graphs() | st.builds(random_graph, seeds, st.just(400), st.just(700)),
    kinds,
    seeds,
    resolutions,
    st.booleans(),
)
def test_leiden_communities_are_connected(G, kind, seed, resolution, from_any_start):
    initial = random_labels(seed, G.number_of_edges()) if from_any_start else None
    found = ec.edge_leiden_communities(
        G, kind=kind, seed=seed, resolution=resolution, initial=initial
    )
    score = ec.edge_modularity(G, found, kind=kind, resolution=resolution)
    assert found.quality == pytest.approx(score, abs=1e-9)
    if kind != "E1":
        assert all(nx.is_connected(G.edge_subgraph(edges)) for edges in found)


def test_more_iterations_of_leiden_never_lose():
    graph = array_graph(read_pairs("generated:5000"))
    scores = [
        ec.edge_leiden_communities(graph, n_iterations=n, seed=0).quality for n in (1, 2, None)
    ]
    assert ec.edge_louvain_communities(graph, seed=0).quality < scores[0] < scores[1] <= scores[2]


def test_a_large_graph_skips_the_last_small_gains_unless_asked(monkeypatch):
    graph = array_graph(read_pairs("generated:20000"))

    def score(**options):
        return ec.edge_leiden_communities(graph, seed=0, **options).quality

    to_the_end = score()
    monkeypatch.setattr(sequential, "_TAIL_FROM", graph.number_of_edges())
    assert score(n_iterations=2) < score() < to_the_end
    assert score(n_iterations=1000) == to_the_end <= score(threshold=0)


@forced("synchronous")
def test_a_large_graph_starts_where_the_rounds_end():
    graph = array_graph(read_pairs("generated:20000"))
    found = ec.edge_leiden_communities(graph, n_iterations=1, seed=0)
    assert found.parameters["search"] == "synchronous"
    assert found.quality > ec.edge_louvain_communities(graph, seed=0).quality
    assert found == ec.edge_leiden_communities(graph, n_iterations=1, seed=0, n_jobs=2)
