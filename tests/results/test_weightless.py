"""Edges of weight 0 in what is made of a result. The common checks cover each method."""

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from scipy.cluster.hierarchy import fcluster

import nx_edgecomm as ec
from tests.graphs import graphs, melted, seeds

HALVES = [set(range(4)), set(range(4, 8))]


@given(graphs(), seeds)
def test_each_community_is_connected_and_has_members(G, seed):
    found = ec.edge_louvain_communities(G, seed=seed)
    assert all(nx.is_connected(G.edge_subgraph(edges)) for edges in found)
    assert all(found.members().values())
    for edges in found:
        if not G.edge_subgraph(edges).size("weight"):  # only where its whole component has none
            component = nx.node_connected_component(G, next(iter(edges))[0])
            assert set(edges) == set(G.subgraph(component).edges)


def test_tables_and_graphs_count_only_members():
    found = ec.edge_louvain_communities(melted(2, 4), seed=0)
    table = found.community_table()
    assert table[["nodes", "density", "border_nodes"]].to_numpy().tolist() == [[4, 1, 0]] * 2
    assert sorted(map(set, table["top_nodes"]), key=min) == HALVES
    assert not found.community_graph().edges
    merged = [members for _, members in found.aggregate_graph().nodes(data="members")]
    assert sorted(merged, key=min) == HALVES


def test_a_node_without_weight_is_shared_out_by_count():
    G = melted(2, 4)
    G.add_edges_from([("x", 0), ("x", 1), ("x", 2), ("x", 7)], weight=0)
    assert sorted(ec.edge_louvain_communities(G, seed=0).memberships()["x"].values()) == [
        0.25,
        0.75,
    ]


def test_constraints_come_first():
    found = ec.edge_leiden_communities(melted(2, 4), max_size=8, fixed={(0, 7): "apart"}, seed=0)
    assert len(found[0]) == 8
    assert found[found.names.index("apart")] == {(0, 7)}


def test_the_linkage_has_the_communities_of_the_cuts():
    dendrogram = ec.link_dendrogram(melted(2, 4))
    flat = fcluster(dendrogram.linkage(), 0.5, "distance")
    assert ec.EdgeCommunities.from_labels(melted(2, 4), flat) == dendrogram.cut(0.5)


def test_a_hierarchy_opens_only_what_has_too_many_members():
    tree = ec.community_hierarchy(melted(3, 5), method=ec.edge_leiden_communities, max_nodes=5)
    assert tree.to_pandas().query("level == 0")["nodes"].tolist() == [5, 5, 5]


@pytest.mark.parametrize(
    "show",
    [ec.draw, ec.draw_aggregate, ec.draw_community_graph, ec.explore],
    ids=lambda show: show.__name__,
)
@pytest.mark.parametrize("pos", [None, np.arange(16.0).reshape(8, 2)], ids=["layout", "given"])
def test_a_community_without_members_is_shown(show, pos):
    G = melted(2, 4)
    found = ec.EdgeCommunities.from_labels(G, [u // 4 + v // 4 for u, v in G.edges])
    assert found.members()[0] == set()
    shown = show(found, pos=pos)
    assert "Community 0" in shown._repr_html_() if show is ec.explore else shown.has_data()
    assert len(ec.track_communities([found, found])[1]) == 3


def test_a_node_whose_weight_is_in_the_background_is_no_member():
    path = ec.from_edges([0, 1, 2], [1, 2, 3], [1, 0, 1])
    assert ec.EdgeCommunities.from_labels(path, [0, 0, -1], background=-1).members() == {0: {0, 1}}
