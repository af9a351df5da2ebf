"""Palettes, highlights, sizes and names; node partitions, the community graph and igraph.plot."""

from itertools import combinations

import igraph
import matplotlib.pyplot as plt
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from matplotlib.colors import to_hex

import nx_edgecomm as ec
from tests.drawing.test_pictures import ODD_NAME, PALETTE, colors_of, drawn_edges, drawn_pies, marks

RED, BLUE, GREY, PALE, FADED = "#ff0000", "#0000ff", "#bbbbbb", "#cccccc", "#dddddd"
PATH = nx.path_graph(5)
POS = {node: (node, node**2) for node in PATH}


def path_result(names="abcd"):
    return ec.EdgeCommunities.from_labels(PATH, list(names))


def path_colors(**options):
    drawn = drawn_edges(ec.draw(path_result(), POS, **options), POS)
    return [drawn[edge][0] for edge in PATH.edges]


def legend_of(ax):
    return [text.get_text() for text in ax.get_legend().texts]


def areas_of(ax, pos):
    pies = marks(ax, "nodes")
    area_at = dict(zip(map(tuple, pies.get_offsets()), 4 * pies.get_sizes(), strict=True))
    return [area_at[tuple(xy)] for xy in pos.values()]


def test_palettes_and_highlights():
    assert path_colors(palette=["red", (0, 0, 1)]) == [RED, BLUE, RED, BLUE]
    assert path_colors(palette={"b": "red", 3: "blue"}) == [GREY, RED, GREY, BLUE]
    assert path_colors(palette="tab10") == list(map(to_hex, plt.get_cmap("tab10").colors[:4]))
    assert path_colors(palette=plt.get_cmap("bwr"))[::3] == [BLUE, RED]
    assert path_colors(highlight="c") == [FADED, FADED, PALETTE[2], FADED]
    assert path_colors(highlight=["a", 3]) == [PALETTE[0], FADED, FADED, PALETTE[3]]
    assert legend_of(ec.draw(path_result(), highlight="c", legend=True)) == ["c", "and 3 more"]


def test_names_that_are_numbers_come_before_labels():
    drawn = drawn_edges(ec.draw(path_result([3, 2, 1, 0]), POS, palette={0: "red"}), POS)
    assert [edge for edge, (color, _) in drawn.items() if color == RED] == [(3, 4)]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"palette": "red"}, "palette must be a list"),
        ({"palette": []}, "palette must be a list"),
        ({"palette": ["reed"]}, "'reed', which is no colour"),
        ({"palette": {"e": "red"}}, "'e', which names no community"),
        ({"highlight": [4]}, "4, which names no community"),
        ({"alpha": 2}, "alpha must be a number from 0 to 1"),
        ({"node_size": "size"}, "'degree' or 'strength'"),
        ({"node_size": [1, 1, 1, 1, np.nan]}, "node_size must be a number"),
        ({"width": "wide"}, "a number or 'weight'"),
    ],
)
def test_bad_styles(options, message):
    with pytest.raises(ValueError, match=message):
        ec.draw(path_result(), **options)


def test_the_names_of_communities_stay_text():
    names = [ODD_NAME, "_hidden", "c", "d"]
    for ax in (ec.draw(path_result(names), legend=True), ec.draw_memberships(path_result(names))):
        ax.figure.canvas.draw()
        assert legend_of(ax) == names


def test_sizes_widths_and_opacity():
    G = nx.path_graph(5)
    nx.set_edge_attributes(G, dict(zip(G.edges, [4, 1, 9, 2], strict=True)), "weight")
    found = ec.EdgeCommunities.from_labels(G, [0, 0, 1, 1])
    ax = ec.draw(found, POS, node_size=[50, 10, 30, 20, 40], width="weight", alpha=0.3)
    assert areas_of(ax, POS) == [50, 10, 30, 20, 40]
    widths = [drawn_edges(ax, POS)[edge][1] for edge in G.edges]
    assert np.corrcoef(widths, np.sqrt([4, 1, 9, 2]))[0, 1] == pytest.approx(1)
    assert set(marks(ax, "edges").get_colors()[:, 3]) == {0.3}
    for by, weight in [("degree", None), ("strength", "weight")]:
        areas = areas_of(ec.draw(found, POS, node_size=by), POS)
        expected = [value for _, value in G.degree(weight=weight)]
        assert np.corrcoef(areas, expected)[0, 1] == pytest.approx(1)


@pytest.mark.parametrize(
    ("communities", "names"),
    [
        ([{0, 1}, {2, 3, 4}], ["1", "0"]),
        ({4: "b", 3: "b", 2: "b", 1: "a", 0: "a"}, ["b", "a"]),
        (pd.Series([7, 7, 5, 5, 5]), ["5", "7"]),
    ],
)
def test_a_partition_of_the_nodes(communities, names):
    ax = ec.draw(PATH, POS, communities=communities, legend=True)
    large, small = PALETTE[:2]
    assert [list(drawn_pies(ax, POS)[node]) for node in PATH] == [[small]] * 2 + [[large]] * 3
    assert [drawn_edges(ax, POS)[edge][0] for edge in PATH.edges] == [small, PALE, large, large]
    assert legend_of(ax) == names


def test_linked_communities_of_nodes_differ_though_colours_repeat():
    G = nx.gnm_random_graph(80, 400, seed=0)
    pos = {node: (node, node**2) for node in G}
    pies = marks(ec.draw(G, pos, communities=list(G), with_labels=False), "nodes")
    color = dict(zip(pies.get_offsets()[:, 0], map(to_hex, pies.get_facecolors()), strict=True))
    assert all(color[u] != color[v] for u, v in G.edges)


def test_igraph_results_show_the_names_of_vertices():
    g = igraph.Graph.TupleList(["ab", "ac", "bc", "cd", "ce", "de"])
    found = ec.igraph.community_edge_louvain(g, seed=0)
    for ax in (ec.draw(found), ec.draw(g.community_multilevel())):
        assert {text.get_text() for text in ax.texts} == set("abcde")
    assert "c" in {text.get_text() for text in ec.draw_aggregate(found).texts}
    assert ec.draw_neighborhood(found, 2).get_title() == "c"
    assert [text.get_text() for text in ec.draw_memberships(found).get_yticklabels()] == ["c"]


def test_igraph_plots_edge_clusterings():
    g = igraph.Graph.Full(8) + igraph.Graph.Full(6) + [(0, 8)] + 1
    labelled = ec.EdgeCommunities.from_labels(g, [0] * 28 + [1] * 15 + [-1], background=-1)
    found = ec.igraph.EdgeClustering(g, labelled)
    artist = igraph.plot(found, target=plt.subplots()[1])
    artist.figure.canvas.draw()
    edges = list(map(to_hex, artist.get_edges().get_edgecolor()))
    assert edges == [PALETTE[0]] * 28 + [PALETTE[1]] * 15 + [PALE]
    vertices = list(map(to_hex, artist.get_vertices().get_facecolor()))
    assert vertices == [PALETTE[0]] * 8 + [PALETTE[1]] * 6 + [PALE]
    artist = igraph.plot(found, target=plt.subplots()[1], layout="circle", vertex_color="red")
    assert set(map(to_hex, artist.get_vertices().get_facecolor())) == {RED}
    assert np.hypot(*artist.get_vertices().get_offsets().T).tolist() == pytest.approx([1] * 15)


def test_the_community_graph():
    G = nx.les_miserables_graph()
    found = ec.edge_louvain_communities(G, seed=0)
    found = found.named([f"group {label}" for label in range(len(found))])
    ax = ec.draw_community_graph(found)
    pos = {found.names.index(text.get_text()): text.xy for text in ax.texts}
    assert {label: list(pie) for label, pie in drawn_pies(ax, pos).items()} == {
        label: [color] for label, color in enumerate(colors_of(found))
    }
    members = found.members()
    shared = {(a, b): len(members[a] & members[b]) for a, b in combinations(range(len(found)), 2)}
    widths = {pair: width for pair, (_, width) in drawn_edges(ax, pos).items()}
    assert set(widths) == {pair for pair, count in shared.items() if count}
    assert all(
        (widths[e] < widths[f]) == (shared[e] < shared[f]) for e, f in combinations(widths, 2)
    )
    ax = ec.draw_community_graph(found, max_nodes=2)
    assert (len(ax.texts), ax.get_title()) == (2, f"the 2 largest of {len(found)} communities")


@pytest.mark.parametrize("with_labels", [None, True])
def test_names_on_a_map_do_not_pile_up(with_labels):
    G = nx.complete_graph([f"airport {number}" for number in range(20)])
    G.add_edge("airport 0", "far away")
    found = ec.EdgeCommunities.from_labels(G, np.arange(G.size()) % 3)
    pos = dict(zip(G, np.random.default_rng(0).normal(size=(21, 2)), strict=True))
    pos |= {"far away": (30, 30), "airport 0": (-30, -30)}
    ax = ec.draw_aggregate(found, pos, with_labels=with_labels)
    ax.figure.canvas.draw()
    boxes = [text.get_window_extent().padded(-1) for text in ax.texts]
    assert len(boxes) >= (21 if with_labels else 10)
    assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))


def test_each_community_has_its_own_piece_of_a_bar():
    found = ec.EdgeCommunities.from_labels(nx.star_graph(30), range(30))
    bars = ec.draw_memberships(found, [1, 0]).patches[1:]
    assert [bar.get_x() for bar in bars] == pytest.approx(np.arange(30) / 30)
    assert [to_hex(bar.get_facecolor()) for bar in bars] == colors_of(found)


def test_two_walks_can_share_a_scale():
    ax = ec.draw_walk(nx.path_graph(3), vmax=0.8)
    assert ax.figure.axes[-1].get_ylim() == (0, 0.8)


def test_a_large_directed_graph_is_drawn_whole_with_its_communities_named():
    G = nx.DiGraph(nx.random_partition_graph([400] * 3, 0.012, 0.0003, seed=0))
    G.add_edge(0, 0)
    found = ec.EdgeCommunities.from_labels(G, ["xyz"[u // 400] for u, _ in G.edges])
    ax = ec.draw(found)
    assert sorted(text.get_text() for text in ax.texts) == list("xyz")
    *paths, loop = marks(ax, "edges").get_paths()
    assert sum(len(path.vertices) for path in paths) == 3 * (G.size() - 1)
    assert np.allclose(loop.vertices[0], loop.vertices[-1])
    assert len(np.unique(marks(ax, "nodes").get_offsets(), axis=0)) == 1200


@pytest.mark.parametrize("recolor", [False, True])
def test_the_legend_of_a_neighbourhood_lists_the_communities_of_its_spokes(recolor):
    ax = ec.draw_neighborhood(path_result(["a", ODD_NAME, "c", "d"]), 2, recolor=recolor)
    ax.figure.canvas.draw()
    assert legend_of(ax) == [ODD_NAME, "c"]
    listed = [to_hex(patch.get_facecolor()) for patch in ax.get_legend().get_patches()]
    assert listed == list(map(to_hex, marks(ax, "edges").get_colors()))


def test_communities_that_have_only_numbers_show_the_names_of_their_hubs():
    G = nx.Graph([("ann", 1), ("ann", 2), ("ann", 3), ("bob", 4), ("bob", 5)])
    found = ec.EdgeCommunities.from_labels(G, [0, 0, 0, 1, 1])

    def texts(ax):
        return sorted(text.get_text() for text in ax.texts)

    assert texts(ec.draw_community_graph(found)) == ["0 · ann", "1 · bob"]
    assert texts(ec.draw_community_graph(found.named({1: "band"}))) == ["0 · ann", "band"]
    assert texts(ec.draw_community_graph(path_result([0, 0, 1, 1]))) == ["0", "1"]
    hierarchy = ec.hierarchical_label_propagation(G, seed=0)
    assert texts(ec.draw_hierarchy(hierarchy, 0)) == ["0 · ann", "1 · bob"]


def test_two_mode_nodes_show_their_ids():
    graph = ec.from_edges(["ann", "ann", "bob"], ["tea", "bob", "tea"], bipartite=True)
    found = ec.EdgeCommunities.from_labels(graph, [0, 0, 0])
    names = {"ann", "tea", "bob (source)", "bob (target)"}
    hierarchy = ec.community_hierarchy(graph, method=ec.louvain_communities, resolution=0.1, seed=0)
    for ax in (
        ec.draw(found),
        ec.draw(graph, communities=[set(graph)]),
        ec.draw_walk(graph),
        ec.draw_hierarchy(hierarchy, 0, 0),
    ):
        assert {text.get_text() for text in ax.texts} == names
    assert ec.draw_neighborhood(found, (0, "ann")).get_title() == "ann"
    assert ec.draw_community_graph(found).texts[0].get_text() == "0 · ann"
    assert found.community_table()["top_nodes"][0][0] == (0, "ann")  # the result is as it was
