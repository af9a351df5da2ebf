"""What the explorer's page holds. test_explorer_in_browser.py tests what it does."""

import html
import json
import re
from collections import Counter

import igraph
import networkx as nx
import pytest

import nx_edgecomm as ec
from nx_edgecomm._drawing.explorer import outline, views
from tests.datasets import array_graph, read_pairs, require_data
from tests.hierarchies.checks import quietly

G = nx.les_miserables_graph()


def content_of(found, **options):
    page = html.unescape(ec.explore(found, **options)._repr_html_())
    return json.loads(re.search(r'id="content">(.*?)</script>', page)[1])


def nodes_and_pairs(content, view):
    names = [content["nodes"]["names"][node] for node in view["items"]]
    ends = zip(view["sources"], view["targets"], strict=True)
    return set(names), {frozenset((names[u], names[v])) for u, v in ends}


def test_views_hold_the_communities_and_the_background():
    found = ec.EdgeCommunities.from_labels(G, [e % 4 for e in range(254)], background=3)
    content = content_of(found)
    for view, edges in zip(content["views"][1:], [*found, found.background], strict=True):
        assert nodes_and_pairs(content, view) == (
            set(nx.Graph(list(edges))),
            set(map(frozenset, edges)),
        )
    memberships = found.memberships()
    for name, shares in zip(content["nodes"]["names"], content["nodes"]["shares"], strict=True):
        assert dict(shares) == pytest.approx(memberships.get(name, {}), abs=1e-3)
    assert content["notes"] == []


def test_a_hierarchy_opens_on_the_children_of_each_community():
    graph = nx.relabel_nodes(nx.grid_2d_graph(12, 12), str)
    hierarchy = ec.hierarchical_label_propagation(graph, seed=0)
    content = content_of(hierarchy)
    assert not all(view["ofNodes"] for view in content["views"][1:])
    titles = [group["title"] for group in content["groups"]]
    for view in content["views"][1:]:
        level, label = map(int, re.findall(r"\d+", titles[view["group"]]))
        children = hierarchy.children(level, label)
        if level == 0:
            pairs = set(map(frozenset, graph.subgraph(children).edges))
            assert nodes_and_pairs(content, view) == (set(children), pairs)
        else:
            expected = {f"Level {level - 1}, community {child}" for child in children}
            assert {titles[group] for group in view["items"]} == expected


def test_every_edge_of_an_edge_hierarchy_is_in_one_view_that_can_be_reached():
    with pytest.warns(UserWarning, match="max_nodes"):
        tree = ec.community_hierarchy(G, max_nodes=8, seed=0)
    content = content_of(tree)
    groups = content["groups"]
    view_of = {view["group"]: view for view in content["views"]}

    def pairs_below(group):
        view = view_of[group]
        if view["ofNodes"]:
            return list(nodes_and_pairs(content, view)[1])
        backgrounds = [each for each in content["listed"] if groups[each]["parent"] == group]
        assert len(view["items"]) > 1  # no click is wasted on a community that is not split
        assert all(groups[child]["parent"] == group for child in view["items"])
        return [pair for child in [*view["items"], *backgrounds] for pair in pairs_below(child)]

    assert Counter(pairs_below(-1)) == Counter(map(frozenset, G.edges))
    assert len(content["listed"]) > 1
    for number, group in enumerate(groups):
        if number not in content["listed"]:
            level, label = map(int, re.findall(r"\d+", group["title"]))
            assert set(pairs_below(number)) == set(map(frozenset, tree[level][label]))
    memberships = tree[0].memberships()
    for name, shares in zip(content["nodes"]["names"], content["nodes"]["shares"], strict=True):
        expected = sorted(memberships[name].values(), reverse=True)
        assert [share for _, share in shares] == pytest.approx(expected, abs=1e-3)
    expected = tree[0].node_table()["background_share"].tolist()
    assert content["nodes"]["background"] == pytest.approx(expected, abs=1e-3)


@pytest.mark.parametrize("graph", [nx.Graph(), nx.path_graph(3), nx.barbell_graph(6, 1)])
def test_small_edge_hierarchies_with_given_positions(graph):
    tree = quietly(graph, ec.infer_edge_communities, seed=0)
    content = content_of(tree, pos=nx.circular_layout(graph))
    assert sorted(content["nodes"]["names"]) == sorted(map(str, graph))


def test_igraph_names_and_given_positions_are_used():
    g = igraph.Graph([(0, 1), (1, 2), (0, 2)], vertex_attrs={"name": ["a", "b", "c"]})
    content = content_of(
        ec.igraph.community_edge_louvain(g, resolution=0.1), pos=[(1, 1), (3, 1), (1, 2)]
    )
    assert content["nodes"]["names"] == ["a", "b", "c"]
    assert content["views"][1]["x"] == [0, 100_000, 0]
    assert content["views"][1]["y"] == [0, 0, 50_000]


@pytest.mark.parametrize("method", [ec.edge_louvain_communities, ec.hierarchical_label_propagation])
def test_a_large_result_is_cut_down_with_a_note(method, monkeypatch):
    monkeypatch.setattr(outline, "MOST_VIEWS", 2)
    monkeypatch.setattr(views, "MOST_IN_A_VIEW", (8, 10))
    content = content_of(method(G, seed=0))
    assert len(content["views"]) == 3
    assert "2 largest of" in content["notes"][0]
    assert "only the best-linked" in content["notes"][1]
    for view in content["views"][1:]:
        assert len(view["items"]) == 8
        assert len(view["sources"]) <= 10
        assert "the 8 best-linked of" in view["note"]


@pytest.mark.parametrize("method", [ec.edge_louvain_communities, ec.hierarchical_label_propagation])
@pytest.mark.parametrize("edges", [[], [(0, 0)], [(0, 1), (0, 1), (1, 0)]])
def test_tiny_graphs(method, edges):
    graph = nx.MultiGraph(edges)
    assert content_of(method(graph, seed=0))["nodes"]["names"] == list(map(str, graph))


def test_what_is_no_result_is_refused():
    with pytest.raises(TypeError, match=r"result of an edge method.*got Graph"):
        ec.explore(G)


def test_wikipedia_schools_is_under_10_mb(tmp_path):
    require_data()
    found = ec.edge_louvain_communities(array_graph(read_pairs("wikipedia-schools")), seed=0)
    ec.explore(found, pos={node: (node, node % 97) for node in found.nodes}).save(tmp_path / "a")
    assert (tmp_path / "a").stat().st_size < 10_000_000


def test_a_community_that_weighs_nothing_lies_among_its_nodes():
    found = ec.EdgeCommunities.from_labels(ec.from_edges([0, 1, 2], [1, 2, 3], [1, 0, 1]), range(3))
    first = content_of(found, pos=[(0, 0), (1, 0), (2, 0), (3, 0)])["views"][0]
    assert first["x"] == [0, 50_000, 100_000]


def test_no_name_can_end_the_script_that_holds_it():
    found = ec.EdgeCommunities.from_labels(nx.Graph([("</script>", "<!--")]), [0])
    assert content_of(found)["nodes"]["names"] == ["</script>", "<!--"]


def test_a_view_that_is_cut_down_keeps_the_heaviest_links(monkeypatch):
    monkeypatch.setattr(views, "MOST_IN_A_VIEW", (8, 2))
    graph = nx.complete_graph("abcd")
    nx.set_edge_attributes(graph, {("a", "d"): 9, ("b", "c"): 9}, "weight")
    content = content_of(ec.EdgeCommunities.from_labels(graph, [0] * 6))
    assert nodes_and_pairs(content, content["views"][1])[1] == {frozenset("ad"), frozenset("bc")}


def test_the_shares_that_do_not_fit_a_page_are_summed(monkeypatch):
    found = ec.EdgeCommunities.from_labels(nx.star_graph(20), range(20))
    nodes = content_of(found)["nodes"]
    assert (len(nodes["shares"][0]), nodes["others"][0]) == (20, 0)
    monkeypatch.setattr("nx_edgecomm._drawing.explorer.content._MOST_SHARES", 35)
    nodes = content_of(found)["nodes"]
    assert (len(nodes["shares"][0]), nodes["others"][0]) == (15, 0.25)


def test_the_share_of_background_takes_huge_weights():
    graph = ec.from_edges([0, 0, 1], [1, 2, 2], [1e308] * 3)
    found = ec.EdgeCommunities.from_labels(graph, [0, 0, -1], background=-1)
    assert content_of(found)["nodes"]["background"] == [0, 0.5, 0.5]


def test_the_notes_tell_missing_lines_from_missing_nodes(monkeypatch):
    monkeypatch.setattr(views, "MOST_IN_A_VIEW", (8, 4))
    content = content_of(ec.EdgeCommunities.from_labels(nx.complete_graph(4), [0] * 6))
    assert content["notes"] == ["Cut down to fit a page: some lines are left out of 1 view."]
    assert content["views"][1]["note"].endswith("has all its nodes, but 4 of 6 linked pairs.")


def test_the_page_of_an_edge_hierarchy_says_what_is_in_no_community():
    graph = nx.ring_of_cliques(4, 6)
    graph.add_node("alone")
    content = content_of(ec.community_hierarchy(graph, seed=0))
    assert content["title"] == "62 edges in 2 communities at level 1, and 2 in the background"
    assert content["notes"] == ["Not shown: 1 node without edges."]


@pytest.mark.parametrize("method", [ec.edge_louvain_communities, ec.hierarchical_label_propagation])
def test_two_mode_nodes_show_their_ids(method):
    content = content_of(
        method(ec.from_edges(["ann", "ann"], ["tea", "jam"], bipartite=True), seed=0)
    )
    assert sorted(content["nodes"]["names"]) == ["ann", "jam", "tea"]
    assert content["groups"][0]["tag"] == "0 · ann"
