import copy
import pickle
from html.parser import HTMLParser

import igraph
import networkx as nx
import numpy as np
import pytest
from hypothesis import given

import nx_edgecomm as ec
from nx_edgecomm._inputs.names import Names
from tests import oracle
from tests.graphs import bow_tie, graphs, random_labels, seeds

from_labels = ec.EdgeCommunities.from_labels
any_graph = graphs(nx.Graph, nx.MultiGraph, nx.DiGraph, nx.MultiDiGraph)


@pytest.fixture
def found():
    return from_labels(bow_tie(), [5, 5, 9, 9, 9, 9])


def test_a_sequence_of_sets_largest_first(found):
    assert found == [{(1, 2), (2, 3), (2, 4), (3, 4)}, {(0, 1), (0, 2)}]
    assert found.labels.tolist() == [1, 1, 0, 0, 0, 0]
    assert found[-1] == found[1:][0] == {(1, 0), (2, 0)}
    assert (1, 0) in found[1]
    assert not any(item in found[0] for item in [(0, 1), (0, 9), 1, ([], [])])
    assert found[1] - {(1, 0)} == {(0, 2)}
    assert found[1] | {(1, 0)} == {(0, 1), (0, 2)}
    assert found[1] ^ {(1, 0), (7, 8)} == {(0, 2), (7, 8)}
    with pytest.raises(IndexError):
        found[2]


def test_it_cannot_be_changed(found):
    with pytest.raises(ValueError, match="read-only"):
        found.labels[0] = 0
    with pytest.raises(AttributeError):
        found.quality = 1
    found.parameters.clear()
    found.membership_matrix().data[:] = 0
    assert not hasattr(found[0], "add")
    assert found.parameters == {"method": "from_labels"}
    assert found.memberships()[2] == {0: 0.75, 1: 0.25}


def test_it_gives_the_graph_that_was_clustered():
    graph = ec.convert(bow_tie())
    assert from_labels(graph, range(6)).graph is graph


def test_it_pickles():
    found = ec.edge_louvain_communities(nx.MultiGraph(nx.les_miserables_graph()), seed=4)
    again = pickle.loads(pickle.dumps(found))
    assert again == found == copy.deepcopy(found)
    assert (again.quality, again.parameters["seed"]) == (found.quality, 4)
    assert not again.labels.flags.writeable


def test_label_follows_direction_and_keys():
    arcs = from_labels(nx.DiGraph([(0, 1), (1, 0), (1, 2)]), [0, 1, 0])
    assert (arcs.label(0, 1), arcs.label(1, 0)) == (0, 1)
    with pytest.raises(KeyError, match="not in the graph"):
        arcs.label(2, 1)
    multi = from_labels(nx.MultiGraph([(0, 1, "a"), (0, 1, "b"), (1, 2, "a")]), [0, 1, 0])
    assert (multi.label(1, 0, "b"), multi.label(2, 1)) == (1, 0)
    with pytest.raises(ValueError, match="pass a key"):
        multi.label(0, 1)


@given(any_graph, seeds)
def test_node_views_equal_the_oracle(G, seed):
    found = from_labels(G, random_labels(seed, G.number_of_edges()))
    held = np.eye(len(found))[found.labels]
    weighed, counted = (oracle.incidence_and_adjacency(G, w)[0] @ held for w in ("weight", None))
    shares = np.where(weighed.any(axis=1, keepdims=True), weighed, counted)
    shares /= np.maximum(shares.sum(axis=1, keepdims=True), 1e-300)
    nodes = np.array(G)
    assert np.allclose(found.membership_matrix().toarray(), shares)
    for node, row in zip(G, shares, strict=True):
        assert found.memberships()[node] == pytest.approx({c: row[c] for c in row.nonzero()[0]})
    assert found.border_nodes() == set(nodes[np.count_nonzero(shares, axis=1) > 1])
    assert found.node_communities() == [set(nodes[each > 0]) for each in shares.T if each.any()]
    expected = [set(nodes[shares[:, c] > 0.37]) for c in range(len(found)) if len(found[c]) >= 2]
    assert found.node_communities(0.37, 2) == [members for members in expected if members]


def test_a_share_on_the_limit_counts():
    G = nx.star_graph(10)
    nx.set_edge_attributes(G, 0.1, "weight")
    assert 0 in from_labels(G, [0] * 7 + [1] * 3).node_communities(min_share=0.3)[1]


@given(graphs(nx.Graph, nx.MultiGraph), seeds)
def test_the_aggregated_graph_conserves_quality(G, seed):
    found = ec.edge_louvain_communities(G, seed=seed)
    aggregated = found.aggregate_graph()
    labels = [label for *_, label in aggregated.edges(data="community")]
    for kind in ("E", "E1"):
        expected = oracle.edge_modularity(G, found.labels, kind)
        assert oracle.edge_modularity(aggregated, labels, kind) == pytest.approx(expected, abs=1e-9)
    assert type(aggregated) is type(G)
    assert set(aggregated) & set(G) == found.border_nodes()
    members = [node for _, held in aggregated.nodes(data="members") for node in held]
    assert sorted(members) == sorted(node for node in G if G.degree(node))


def test_merged_nodes_do_not_collide_even_with_earlier_ones():
    once = from_labels(bow_tie(), [0, 0, 0, 1, 1, 1]).aggregate_graph()
    assert sorted(w for *_, w in once.edges(data="weight")) == [1, 1, 2, 2]
    twice = from_labels(once, [0, 0, 1, 0]).aggregate_graph()
    assert len(twice) == 2  # the old <interior 0>, now on the border, and a new one


@given(any_graph, seeds)
def test_attributes_go_there_and_back(G, seed):
    found = from_labels(G, random_labels(seed, G.number_of_edges()))
    found.set_edge_attributes(G, "side")
    assert nx.get_edge_attributes(G, "side") == found.to_dict()
    assert from_labels(G, "side") == from_labels(G, list(found)) == found


def test_attributes_are_written_by_edge_and_not_by_position(found):
    G = nx.Graph([(9, 4), *((v, u) for u, v in reversed(found.edges))])
    found.set_edge_attributes(G)
    assert all(G.edges[edge]["community"] == label for edge, label in found.to_dict().items())
    assert G[9][4] == {}
    g = igraph.Graph(found.edges[::-1])
    found.set_edge_attributes(g)
    assert g.es["community"] == found.labels.tolist()[::-1]


def test_nothing_is_written_to_a_graph_that_lacks_an_edge(found):
    G = bow_tie()
    G.remove_edge(3, 4)
    with pytest.raises(ValueError, match=r"\(3, 4\) has a community but is not in"):
        found.set_edge_attributes(G)
    assert not nx.get_edge_attributes(G, "community")
    with pytest.raises(ValueError, match="has no attribute 'community'"):
        from_labels(G, "community")


def test_to_pandas():
    found = from_labels(ec.from_edges([1, 1, 2.5], [(2, 3), (2, 3), 1], [3, 4, 5]), [0, 1, 1])
    assert found.to_pandas().to_dict("list") == {
        "source": ["1", "1", "2.5"],
        "target": ["(2, 3)", "(2, 3)", "1"],
        "key": [0, 1, 0],
        "weight": [3, 4, 5],
        "community": [1, 0, 0],
    }


def test_names_stay_text_in_the_notebook_view():
    names = ["<script>x</script>", "a&amp;b", "$1 and $2"]
    page = from_labels(nx.cycle_graph(names), [0, 0, 1])._repr_html_()
    parser, texts = HTMLParser(), []
    parser.handle_data = texts.append
    parser.feed(page)
    assert all(name in "".join(texts) for name in names)
    assert "<script" not in page
    assert all(text.count("$") < 2 for text in texts)


def test_views_of_a_large_result_are_short():
    found = ec.edge_louvain_communities(nx.gnm_random_graph(3000, 9000, seed=0), seed=0)
    assert len(repr(found)) < 80
    assert len(repr(found[0])) < 200
    assert len(found._repr_html_()) < 5000


def test_distinct_lists_each_set_of_nodes_once():
    found = ec.link_communities(nx.les_miserables_graph())
    cover = found.node_communities(0.2)
    firsts = [nodes for at, nodes in enumerate(cover) if nodes not in cover[:at]]
    assert (len(cover), len(firsts)) == (39, 31)
    assert found.node_communities(0.2, distinct=True) == firsts


def test_parallel_edges_are_read_once_however_often_their_pair_is_asked_for(monkeypatch):
    found = from_labels(nx.MultiGraph([(0, 1)] * 4 + [(1, 2)]), [0, 0, 0, 1, 2])
    asked = []
    find_edge = Names.find_edge
    monkeypatch.setattr(Names, "find_edge", lambda *both: asked.append(1) or find_edge(*both))
    assert [(1, 0) in community for community in found] == [True, True, False]
    assert len(asked) == 1
    assert [1, 0] not in found[0]
    assert (1, 0) in pickle.loads(pickle.dumps(found[1]))
