"""A part of a result, and the tables and pictures of two-mode results."""

import pickle

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.colors import to_hex

import nx_edgecomm as ec
from nx_edgecomm._drawing.coloring import coloring_of
from nx_edgecomm._drawing.igraph_style import igraph_style
from nx_edgecomm._inputs.wrappers import unwrap
from tests.drawing.test_pictures import marks
from tests.graphs import any_graphs, graphs, random_labels, seeds

from_labels = ec.EdgeCommunities.from_labels


def path_result():
    return from_labels(nx.path_graph(7), [*"xxxyyz"])


@given(any_graphs, seeds, st.sampled_from(["background", "drop"]))
def test_a_selection_has_the_same_edges_names_and_colours(G, seed, rest):
    found = from_labels(G, random_labels(seed, G.size()))
    rng = np.random.default_rng(seed)
    chosen = np.flatnonzero(rng.random(len(found)) < 0.5)
    part = pickle.loads(pickle.dumps(found.select(rng.permutation(chosen), rest=rest)))
    assert list(map(set, part)) == [set(found[label]) for label in chosen]
    assert part.names == tuple(found.names[label] for label in chosen)
    if rest == "drop":
        assert set(part.nodes) == {node for edge in part.edges for node in edge[:2]}
        assert not part.background
    else:
        assert part.edges == found.edges
    weights = found.community_table()["weight"].to_numpy()[chosen]
    assert part.community_table()["weight"].to_numpy() == pytest.approx(weights)

    again = part.named(map(str, part.names)).select(range(1, len(part)))
    for palette in (None, ["red", "blue", "green"], "viridis"):
        whole = coloring_of(unwrap(found), palette).colors[chosen]
        assert np.array_equal(coloring_of(unwrap(part), palette).colors, whole)
        assert np.array_equal(coloring_of(unwrap(again), palette).colors, whole[1:])


def test_a_selection_keeps_confidence_lasting_colours_and_vertex_names():
    g = igraph.Graph.from_networkx(nx.les_miserables_graph(), vertex_attr_hashable="name")
    found = ec.track_communities([ec.consensus_communities(g, n_runs=3, seed=0)])[0]
    part = found.select(3, rest="drop")
    columns = ["name", "top_nodes", "confidence"]
    assert list(part.community_table()[columns].loc[0]) == list(
        found.community_table()[columns].loc[3]
    )
    assert np.array_equal(coloring_of(unwrap(part)).colors[0], coloring_of(unwrap(found)).colors[3])
    part.set_edge_attributes(g, names=True)
    assert g.es["community"] == [3 if label == 3 else None for label in found.labels]


def test_every_way_to_choose():
    found = path_result()
    by_size = found.community_table().sort_values("edges")
    forms = [[2, 1, 2], {"y", "z"}, [False, True, True], by_size["edges"] < 3, by_size.index[:2]]
    for labels in forms:
        assert found.select(labels).names == ("y", "z")
    assert found.select("z").names == found.select(2).names == ("z",)
    for labels in (3, -1, "w", [[0]], None, 1.5):
        with pytest.raises(KeyError, match="there is no community"):
            found.select(labels)
    with pytest.raises(ValueError, match="2 True or False values for 3"):
        found.select(pd.Series([True, False]))
    with pytest.raises(ValueError, match="rest must be"):
        found.select(0, rest="keep")


def test_the_memberships_of_some_nodes():
    found = path_result()
    assert found.memberships(np.array([5, 0])) == {5: {1: 0.5, 2: 0.5}, 0: {0: 1.0}}
    assert found.memberships(3) == {3: found.memberships()[3]}
    assert found.memberships([]) == {}
    with pytest.raises(KeyError, match="node 'ann' is not in the graph"):
        found.memberships("ann")


@given(graphs(nx.Graph), seeds, st.sampled_from([0.2, 0.5, 1]))
def test_the_table_under_a_least_share(G, seed, min_share):
    found = from_labels(G, random_labels(seed, G.size()) % 4, weight=None, background=3)
    members = list(found.members(min_share).values())
    for row, nodes, edges in zip(
        found.community_table(min_share).itertuples(), members, found, strict=True
    ):
        inside = [edge for edge in edges if set(edge) <= nodes]
        n_pairs = len(nodes) * (len(nodes) - 1) / 2
        assert (row.edges, row.nodes) == (len(edges), len(nodes))
        assert row.density == pytest.approx(len(inside) / n_pairs if n_pairs else 0)
        assert row.border_nodes == sum(sum(node in each for each in members) > 1 for node in nodes)
        assert set(row.top_nodes) <= nodes
        assert len(row.top_nodes) == min(5, len(nodes))


def slices_of(ax, pos):
    """Return each node's colours, and whether it is a square."""
    pies = marks(ax, "nodes")
    node_at = {xy: node for node, xy in pos.items()}
    colors, is_square = {}, {}
    for xy, color, path in zip(
        pies.get_offsets(), pies.get_facecolors(), pies.get_paths(), strict=True
    ):
        colors.setdefault(node_at[tuple(xy)], []).append(to_hex(color))
        is_square[node_at[tuple(xy)]] = path.CURVE4 not in path.codes
    return colors, is_square


def test_node_colours():
    found, pos = path_result(), {node: (node, node**2) for node in range(7)}

    def colors(node_color):
        return slices_of(ec.draw(found, pos, node_color=node_color), pos)[0]

    assert colors({3: "black", 5: None, 99: "red"}) == colors(None) | {3: ["#000000"]}
    assert colors({}) == colors(None)
    assert (
        colors("red")
        == colors((1, 0, 0))
        == colors(["red"] * 7)
        == {node: ["#ff0000"] for node in pos}
    )
    assert colors(pd.Series({6: 10, 0: 20})) == colors(None) | {6: ["#440154"], 0: ["#fde725"]}
    with pytest.raises(ValueError, match="'reed', which is no colour"):
        colors({3: "reed"})
    with pytest.raises(ValueError, match="no key of node_color"):
        colors({"3": "red"})


def tastes():
    graph = ec.from_edges(["ann", "ann", "bo", "bo", "cy"], [1, 2, 1, 3, 3], bipartite=True)
    return from_labels(graph, [0, 0, 0, 1, 1])


def test_two_mode_tables_show_each_side(tmp_path):
    table = tastes().community_table().iloc[:, -4:]
    assert table.to_dict("list") == {
        "nodes_0": [2, 2],
        "nodes_1": [2, 1],
        "top_nodes_0": [["ann", "bo"], ["bo", "cy"]],
        "top_nodes_1": [[1, 2], [3]],
    }
    table.to_parquet(tmp_path / "table.parquet")
    assert list(tastes().community_table(0.6)["nodes_0"]) == [1, 1]
    assert list(tastes().select(1, rest="drop").node_table()["side"]) == [0, 0, 1]
    assert "bo, cy | 3" in tastes()._repr_html_()


def test_a_two_mode_result_can_be_explored():
    graph = ec.from_edges([*"aab"], [1, 2, 3], bipartite=True)
    assert "2 communities" in repr(ec.explore(from_labels(graph, [0, 0, 1])))


def test_the_sides_are_numbered_as_the_attribute_has_them():
    G = nx.path_graph(3)
    nx.set_node_attributes(G, {0: 1, 1: 0, 2: 1}, "bipartite")
    assert list(from_labels(G, [0, 0]).node_table()["side"]) == [1, 0, 1]


def test_the_second_side_is_drawn_as_squares():
    found = tastes()
    pos = {node: (at, at**2) for at, node in enumerate(found.nodes)}
    expected = {node: node[0] == 1 for node in pos}
    assert slices_of(ec.draw(found, pos), pos)[1] == expected
    assert slices_of(ec.draw(found.graph, pos, communities=[set(pos)]), pos)[1] == expected
    shapes = igraph_style(unwrap(found), with_layout=False)["vertex_shape"]
    assert [shape == "rectangle" for shape in shapes] == list(expected.values())
    paths = marks(ec.draw_neighborhood(found, (0, "ann")), "nodes").get_paths()
    assert [path.CURVE4 not in path.codes for path in paths] == [True, True, False]


def test_one_label_and_the_memberships_by_name():
    found = path_result().select(["x", "z"])
    assert [found.label(node, node + 1, names=True) for node in (0, 3, 5)] == ["x", None, "z"]
    assert found.memberships([3, 4, 6], names=True) == {3: {"x": 1.0}, 4: {}, 6: {"z": 1.0}}
