"""Each threshold that chooses a search, from both sides."""

import numpy as np
import pytest

import nx_edgecomm as ec
from nx_edgecomm._core import choice
from nx_edgecomm._core.choice import choose_search
from nx_edgecomm._core.louvain.objective import Objective
from nx_edgecomm._inputs.graph import arrays_of
from tests.datasets import array_graph, read_pairs, weak_blocks
from tests.engines import forced

SEQUENTIAL, SYNCHRONOUS, WARM = "sequential", "synchronous", "warm"


def chosen(n_edges=40_000, n_nodes=1000, lightest=1, kind="E", resolution=1, **situation):
    """Choose for a ring whose edges repeat, in which two edge ends meet with the chance 1 / n."""
    sources = np.arange(n_edges) % n_nodes
    weights = np.append(lightest, np.ones(n_edges - 1))
    edges = arrays_of(ec.from_edges(sources, (sources + 1) % n_nodes, weights))
    return choose_search(Objective(edges, kind, resolution), **situation)


@pytest.mark.parametrize(
    ("situation", "expected"),
    [
        ({"n_edges": 39_999}, SEQUENTIAL),
        ({"n_edges": 40_000}, SYNCHRONOUS),
        ({"kind": "D"}, SEQUENTIAL),
        ({"n_nodes": 240}, SEQUENTIAL),
        ({"n_nodes": 260}, SYNCHRONOUS),
        ({"n_nodes": 240, "resolution": 0.5}, SEQUENTIAL),
        ({"resolution": 4.1}, SEQUENTIAL),
        ({"resolution": 3.9}, SYNCHRONOUS),
        ({"lightest": 1e-21}, SEQUENTIAL),
        ({"lightest": 1e-19}, SYNCHRONOUS),
        ({"lightest": 0}, SYNCHRONOUS),
        ({"has_start": True}, SEQUENTIAL),
        ({"has_start": True, "changed_share": 0.11}, SEQUENTIAL),
        ({"has_start": True, "changed_share": 0.1}, WARM),
        ({"has_start": True, "changed_share": 0, "n_edges": 39_999}, SEQUENTIAL),
    ],
    ids=str,
)
def test_the_choice(situation, expected):
    assert chosen(**situation) == expected


@pytest.mark.parametrize(("size", "search"), [(39_999, SEQUENTIAL), (40_000, SYNCHRONOUS)])
def test_a_result_records_its_search_and_a_stream_asks_the_same(size, search):
    graph = ec.from_edges(*read_pairs("generated:50000")[:size].T)
    found = ec.edge_louvain_communities(graph, threshold=1e-12, seed=0)
    assert found.parameters["search"] == search
    assert ec.EdgeStream(graph, seed=0).communities() == found


def test_a_large_graph_without_weight_is_searched_sequentially():
    graph = ec.from_edges(np.arange(40_000), np.arange(40_000) + 1, np.zeros(40_000))
    found = ec.edge_louvain_communities(graph)
    again = ec.edge_louvain_communities(graph, initial=found)
    assert found.parameters["search"] == again.parameters["search"] == SEQUENTIAL


@pytest.mark.parametrize(
    ("noise", "room", "search"),
    [(0.3, 0, SYNCHRONOUS), (0.68, 0, SEQUENTIAL), (0.68, -1, SYNCHRONOUS)],
)
def test_weak_groups_go_to_the_sequential_search_if_it_has_room(noise, room, search, monkeypatch):
    pairs = weak_blocks(10, 400, 45_000, noise)
    monkeypatch.setattr(choice, "HUGE", len(pairs) + room)
    found = ec.edge_louvain_communities(array_graph(pairs), seed=0)
    with forced(search):
        assert found == ec.edge_louvain_communities(array_graph(pairs), seed=0)
    assert found.parameters["search"] == search
