"""A stream that starts from given communities."""

import pickle

import networkx as nx
import pytest
from hypothesis import given

import nx_edgecomm as ec
from tests import oracle
from tests.graphs import graphs, random_labels, seeds


def test_it_starts_with_the_given_communities_and_their_numbers():
    G = nx.les_miserables_graph()
    best = ec.edge_leiden_communities(G, seed=0)
    best = best.named(range(100, 100 + len(best)))
    for initial in (best, best.to_dict(names=True)):
        stream = ec.EdgeStream(G, initial=initial, seed=0)
        assert stream.communities().to_dict(names=True) == best.to_dict(names=True)
        assert stream.communities().quality == pytest.approx(best.quality)
        stream.add_edges([*"abc"], [*"bca"])
        assert set(stream.communities().names) == {*best.names, 100 + len(best)}


def test_new_and_background_edges_are_placed_and_other_names_become_numbers():
    G = nx.disjoint_union(nx.complete_graph(6), nx.complete_graph(5))
    labels = {edge: "left" if edge[0] < 6 else "right" for edge in G.edges}
    del labels[0, 1]
    labels[6, 7] = -1
    found = ec.EdgeStream(G, initial=labels, seed=0).communities()
    assert found.node_communities() == [set(range(6)), set(range(6, 11))]
    assert set(map(type, found.names)) == {int}


@given(graphs(), seeds)
def test_any_start_gives_a_stream_that_goes_on(G, seed):
    labels = random_labels(seed, G.size())
    labels[::5][1:] = -1
    stream = pickle.loads(pickle.dumps(ec.EdgeStream(G, initial=labels, seed=seed)))
    stream.add_edges([0, 100], [100, 101])
    stream.remove_edges(*([end] for end in next(iter(G.edges()))))
    found = stream.communities()
    assert len(set(found.names)) == len(found)
    H = found.graph.to_networkx()
    labels = [found.label(*edge) for edge in H.edges]
    assert found.quality == pytest.approx(oracle.edge_modularity(H, labels), abs=1e-6)


def test_a_start_needs_its_graph():
    with pytest.raises(TypeError, match="pass G too"):
        ec.EdgeStream(initial=[0])
