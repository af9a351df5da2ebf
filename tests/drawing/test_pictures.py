"""What the pictures show."""

from itertools import combinations, cycle

import igraph
import matplotlib.pyplot as plt
import networkx as nx
import numpy as np
import pytest
from matplotlib.colors import to_hex

import nx_edgecomm as ec
from nx_edgecomm._drawing.palette import COLORS, community_colors
from nx_edgecomm._inputs.wrappers import unwrap
from tests.graphs import random_graph
from tests.processes import run_python

PALETTE = [color.lower() for color in COLORS]
ODD_NAME = r"$\bad$ <b>&"


def color_of(label):
    """Return the colour of one of the nine largest communities."""
    return PALETTE[:9][label]


def colors_of(found):
    return [color.lower() for color in community_colors(unwrap(found))]


def marks(ax, name):
    return next(each for each in ax.collections if each.get_gid() == name)


def drawn_edges(ax, pos):
    """Return {(u, v): (colour, width)}, from where the lines start and end."""
    node_at = {tuple(np.round(xy, 9)): node for node, xy in pos.items()}
    lines = marks(ax, "edges")
    styles = zip(map(to_hex, lines.get_colors()), cycle(lines.get_linewidths()), strict=False)
    ends = (
        tuple(node_at[tuple(np.round(line[i], 9))] for i in (0, -1))
        for line in lines.get_segments()
    )
    return dict(zip(ends, styles, strict=True))


def drawn_pies(ax, pos):
    """Return {node: {colour: share}}, from the areas of the wedges."""
    node_at, pies, found = {tuple(xy): node for node, xy in pos.items()}, marks(ax, "nodes"), {}
    for xy, path, color in zip(
        pies.get_offsets(), pies.get_paths(), pies.get_facecolors(), strict=True
    ):
        x, y = np.concatenate([c(np.linspace(0, 1, 50)) for c, _ in path.iter_bezier()]).T
        area = abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2
        found.setdefault(node_at[tuple(xy)], {})[to_hex(color)] = area / np.pi
    return found


def all_pictures(G):
    found = ec.arc_label_propagation_communities(G, seed=0)
    hierarchy, undirected = ec.hierarchical_label_propagation(G, seed=0), G.to_undirected()
    yield ec.draw(found, legend=True)
    yield ec.draw_aggregate(found, legend=True)
    yield ec.draw_community_graph(found)
    yield ec.draw_community_graph(found, nx.random_layout(G, seed=0), width="weight")
    yield ec.draw(G, communities=[{node} for node in G], legend=True, node_size="strength")
    yield ec.draw_memberships(found, G if len(G) < 20 else None)
    yield ec.draw_dendrogram(ec.link_dendrogram(undirected))
    yield ec.draw_hierarchy(hierarchy, -1)
    yield ec.draw_walk(G)
    yield ec.draw_scan(ec.resolution_scan(undirected, [0, 1], n_runs=2))
    if G:
        yield ec.draw_hierarchy(hierarchy, 0, 0)
        yield ec.draw_neighborhood(found, next(iter(G)))


def test_each_edge_has_its_colour_and_each_pie_its_shares():
    G = nx.les_miserables_graph()
    found, pos = ec.edge_louvain_communities(G, resolution=3, seed=0), nx.circular_layout(G)
    colors = colors_of(found)
    assert len(found) > len(PALETTE)
    ax = ec.draw(found, pos)
    assert {e: color for e, (color, _) in drawn_edges(ax, pos).items()} == {
        edge: colors[label] for edge, label in found.to_dict().items()
    }
    pies = drawn_pies(ax, pos)
    for node, shares in found.memberships().items():
        expected = {colors[label]: share for label, share in shares.items()}
        assert pies[node] == pytest.approx(expected, abs=1e-3)


def test_many_edges_share_paths_and_keep_their_colours():
    G = nx.gnm_random_graph(200, 6000, seed=0)
    found, drawn = ec.edge_louvain_communities(G, seed=0), {}
    lines = marks(ec.draw(found, {node: (node, node**2) for node in G}), "edges")
    for path, color in zip(lines.get_paths(), lines.get_colors(), strict=True):
        drawn.update({(u, v): to_hex(color) for u, v, _ in path.vertices[:, 0].reshape(-1, 3)})
    colors = colors_of(found)
    assert drawn == {edge: colors[label] for edge, label in found.to_dict().items()}


def test_arcs_show_their_direction_and_reciprocal_ones_bend_apart():
    found = ec.EdgeCommunities.from_labels(nx.DiGraph([(0, 1), (1, 0), (1, 2)]), [0, 1, 2])
    ax = ec.draw(found, {0: (0, 0), 1: (1, 0), 2: (1, 1)})
    arrows = marks(ax, "arrows")
    left, up, right = np.argsort(arrows.U)
    assert np.allclose([arrows.U[left], arrows.V[up], arrows.U[right]], [-1, 1, 1], atol=0.2)
    assert arrows.Y[left] * arrows.Y[right] < 0
    assert to_hex(arrows.get_facecolors()[right]) == color_of(found.label(0, 1))


@pytest.mark.parametrize("make", [nx.karate_club_graph, nx.les_miserables_graph])
def test_names_are_whole_and_apart(make):
    ax = ec.draw(ec.edge_louvain_communities(make(), seed=0))
    ax.figure.canvas.draw()
    boxes = [text.get_window_extent() for text in ax.texts]
    assert len(boxes) >= 0.95 * len(make())
    assert all(ax.figure.bbox.contains(*corner) for box in boxes for corner in box.corners())
    assert not any(a.padded(-1).overlaps(b.padded(-1)) for a, b in combinations(boxes, 2))


def test_the_arguments_of_networkx():
    found, (_, ax) = ec.edge_louvain_communities(nx.path_graph(3)), plt.subplots()
    assert ec.draw(found, ax=ax, labels={1: "middle"}, width=3) is ax
    assert [text.get_text() for text in ax.texts] == ["middle"]
    assert not ec.draw(found, with_labels=False).texts
    with pytest.raises(ValueError, match="no position for the node 2"):
        ec.draw(found, {0: (0, 0), 1: (1, 1)})
    with pytest.raises(TypeError, match="result of an edge method"):
        ec.draw(nx.path_graph(3))
    assert {text.get_text() for text in ec.draw(found, labels=["a", "b", "c"]).texts} == set("abc")
    for call, message in [
        (lambda: ec.draw(found, labels=["a"]), "a list of 3 texts"),
        (lambda: ec.draw(found, edge_color="red"), "no style 'edge_color'; choose from labels"),
        (lambda: ec.draw(found, ax), "pos must be a dict"),
        (lambda: ec.draw_memberships(found, 1), r"such as \[1\]"),
        (lambda: ec.draw_dendrogram(found), "what link_dendrogram returns"),
        (lambda: ec.draw_hierarchy(found, 0), "hierarchical_label_propagation returns"),
        (lambda: ec.draw_scan(found), "what resolution_scan returns"),
    ]:
        with pytest.raises(TypeError, match=message):
            call()
    g = igraph.Graph.Famous("Zachary")
    assert len(ec.draw(ec.igraph.community_edge_louvain(g), g.layout("circle")).texts) > 30


def test_a_loop_reaches_out_from_under_its_node():
    ax = ec.draw(ec.EdgeCommunities.from_labels(nx.Graph([(0, 0), (0, 1)]), [0, 1]), node_size=400)
    ax.figure.canvas.draw()
    loop = ax.transData.transform(marks(ax, "edges").get_segments()[0])
    assert np.ptp(loop, axis=0).min() * 72 / ax.figure.dpi > 20
    assert all(ax.bbox.contains(*point) for point in loop)


def test_components_do_not_overlap():
    G = nx.disjoint_union_all(
        [nx.complete_graph(6), nx.cycle_graph(8), nx.path_graph(2), nx.empty_graph(2)]
    )
    xy = {int(text.get_text()): text.xy for text in ec.draw(ec.link_communities(G)).texts}
    corners = [np.array([xy[node] for node in c]) for c in nx.connected_components(G)]
    for a, b in combinations(corners, 2):
        assert ((a.max(axis=0) < b.min(axis=0)) | (b.max(axis=0) < a.min(axis=0))).any()


@pytest.mark.parametrize(
    "G",
    [
        nx.Graph(),
        nx.empty_graph(2),
        nx.Graph([(0, 0)]),
        nx.complete_graph([ODD_NAME, 1, (2, 3), frozenset()]),
        random_graph(0, create=nx.MultiDiGraph),
    ],
)
def test_every_picture_renders_odd_graphs(G):
    texts = []
    for ax in all_pictures(G):
        ax.figure.canvas.draw()  # would fail on the formula \bad
        texts += [text.get_text() for text in (*ax.texts, *ax.get_yticklabels())]
        plt.close("all")
    assert (ODD_NAME in texts) == (ODD_NAME in G)


def test_overviews_of_a_large_graph():
    found = ec.edge_louvain_communities(nx.barabasi_albert_graph(1500, 2, seed=0), seed=0)
    assert (
        ec.draw_aggregate(found).get_title()
        == f"60 of {len(found.aggregate_graph())} aggregated nodes"
    )
    assert len(ec.draw_neighborhood(found, 0, max_neighbors=10).texts) == 10


def test_the_neighbourhood_and_the_memberships():
    G = nx.les_miserables_graph()
    found = ec.edge_louvain_communities(G, seed=0)
    ax = ec.draw_neighborhood(found, "Valjean")
    names = [text.get_text() for text in ax.texts]
    assert sorted(names) == sorted(G["Valjean"])
    colors = list(map(to_hex, marks(ax, "edges").get_colors()))
    assert colors == [color_of(found.label("Valjean", name)) for name in names]
    recolored = ec.draw_neighborhood(found, "Valjean", recolor=True)
    assert to_hex(marks(recolored, "edges").get_colors()[0]) == PALETTE[0]

    bars = ec.draw_memberships(found, ["Valjean"]).patches
    assert {to_hex(bar.get_facecolor()): bar.get_width() for bar in bars} == pytest.approx(
        {color_of(label): share for label, share in found.memberships()["Valjean"].items()}
    )
    with pytest.raises(KeyError, match="'Hugo' is not in the graph"):
        ec.draw_neighborhood(found, "Hugo")


def test_interiors_sit_at_the_centre_of_their_members():
    G = nx.karate_club_graph()
    found, pos = ec.edge_louvain_communities(G, seed=0), nx.spring_layout(G, seed=0)
    small = found.aggregate_graph()
    centres = {u: np.mean([pos[v] for v in vs], axis=0) for u, vs in small.nodes(data="members")}
    drawn = drawn_edges(ec.draw_aggregate(found, pos), centres)
    assert {frozenset(edge): color for edge, (color, _) in drawn.items()} == {
        frozenset((u, v)): color_of(label)
        for u, v, label in small.edges(data="community")
        if u != v
    }


def test_the_dendrogram_colours_the_merges_inside_each_community():
    dendrogram = ec.link_dendrogram(nx.karate_club_graph(), weight=None)
    ax = ec.draw_dendrogram(dendrogram)
    colors = list(map(to_hex, ax.collections[0].get_colors()))
    assert [colors.count(color) for color in PALETTE[:9]] == [
        len(c) - 1 for c in dendrogram.cut()[:9]
    ]
    assert ax.child_axes[0].lines[0].get_xdata().max() == pytest.approx(0.284758, abs=1e-6)


def test_drilling_down_shows_the_children():
    hierarchy = ec.hierarchical_label_propagation(nx.grid_2d_graph(12, 12), seed=0)
    for level in (0, 1):
        ax = ec.draw_hierarchy(hierarchy, level, 1, with_labels=True)
        assert {text.get_text() for text in ax.texts} == set(map(str, hierarchy.children(level, 1)))
        assert set(map(to_hex, marks(ax, "nodes").get_facecolors())) == {PALETTE[1]}


def test_a_walk_is_widest_where_it_spends_its_time():
    G = nx.karate_club_graph()
    pos, time = nx.circular_layout(G), ec.arc_pagerank(G, alpha=0.85, beta=0.2)
    widths = [
        (width, time[u, v] + time[v, u])
        for (u, v), (_, width) in drawn_edges(ec.draw_walk(G, pos), pos).items()
    ]
    assert np.corrcoef(np.transpose(widths))[0, 1] == pytest.approx(1)


def test_the_scan():
    scan = ec.resolution_scan(nx.karate_club_graph(), [10, 0.1, 1], seed=0)
    [line] = ec.draw_scan(scan).lines
    assert line.get_xydata().tolist() == sorted([p.resolution, p.n_communities] for p in scan)


def test_without_matplotlib_the_error_names_the_extra():
    code = (
        "import sys; sys.modules['matplotlib'] = None\n"
        "import nx_edgecomm as ec\n"
        "for name in [name for name in ec.__all__ if name.startswith('draw')]:\n"
        "    try: getattr(ec, name)(None, None)\n"
        "    except ImportError as error: print(error)"
    )
    n_pictures = sum(name.startswith("draw") for name in ec.__all__)
    assert run_python("-c", code).stdout.count("nx-edgecomm[plot]") == n_pictures


def test_the_background_is_thin_and_grey_and_in_no_pie():
    G = nx.Graph([(0, 1), (0, 2), (1, 2), (2, 3), (2, 4), (3, 4)])
    found = ec.EdgeCommunities.from_labels(G, [0, 0, 0, -1, 1, -1], background=-1)
    pos, pale = nx.circular_layout(G), "#cccccc"
    ax = ec.draw(found, pos, legend=True, width=2)
    assert drawn_edges(ax, pos) == {
        edge: (pale, 0.8) if label == -1 else (color_of(label), 2)
        for edge, label in found.to_dict().items()
    }
    pies = drawn_pies(ax, pos)
    assert pies[2] == pytest.approx({color_of(0): 2 / 3, color_of(1): 1 / 3}, abs=0.01)
    assert (list(pies[3]), list(pies[4])) == ([pale], [color_of(1)])
    assert [text.get_text() for text in ax.get_legend().texts] == ["0", "1", "background"]

    ax = ec.draw_aggregate(found)
    assert {text.get_text() for text in ax.texts} == {
        "2",
        "2 nodes",
        "1 node",
        "1 node in no community",
    }
    for picture in (ax, ec.draw_neighborhood(found, 2, recolor=True)):
        lines = marks(picture, "edges")
        colors = np.array(list(map(to_hex, lines.get_colors())))
        widths = np.array(lines.get_linewidths())
        assert set(colors) == {pale, color_of(0), color_of(1)}
        assert widths[colors == pale].max() < widths[colors != pale].min()

    ax = ec.draw_memberships(found, [3, 4])
    assert [to_hex(bar.get_facecolor()) for bar in ax.patches] == [color_of(1)]
    assert [text.get_text() for text in ax.get_legend().texts] == ["1", "background"]


@pytest.mark.parametrize("n_edges", [0, 12])
def test_pictures_of_nothing_but_background(n_edges):
    G = random_graph(0, 5, n_edges, nx.MultiDiGraph)
    found = ec.EdgeCommunities.from_labels(G, [-1] * n_edges, background=-1)
    _, axes = plt.subplots(4)
    ec.draw(found, ax=axes[0], legend=True)
    ec.draw_aggregate(found, nx.circular_layout(G), axes[1])
    ec.draw_neighborhood(found, 0, axes[2], recolor=True)
    ec.draw_memberships(found, ax=axes[3])
    axes[0].figure.canvas.draw()
    assert list(map(to_hex, marks(axes[0], "edges").get_colors())) == ["#cccccc"] * n_edges


def test_joined_lines_keep_the_background_thin():
    G = nx.complete_graph(102)
    found = ec.EdgeCommunities.from_labels(G, np.arange(G.size()) % 11, background=0)
    lines = marks(ec.draw(found, nx.circular_layout(G), width=1, with_labels=False), "edges")
    styles = set(zip(map(to_hex, lines.get_colors()), lines.get_linewidths(), strict=True))
    assert styles == {("#cccccc", 0.4), *((color, 1) for color in colors_of(found))}


def test_an_edge_hierarchy_is_drawn_by_level_and_by_community():
    tree = ec.community_hierarchy(nx.ring_of_cliques(8, 6), seed=0)

    def names(*arguments):
        ax = ec.draw_hierarchy(tree, *arguments, with_labels=True)
        return sorted(text.get_text().split(" · ") for text in ax.texts)

    assert [label for label, _ in names(0)] == list("01234567")
    assert all(int(node) in tree[0].members()[int(label)] for label, node in names(0))
    assert [int(label) for label, _ in names(1, 0)] == tree.children(1, 0)
    assert {int(node) for (node,) in names(0, -1)} == tree[0].members()[7]
    assert len(names(-1)) == 1


def test_a_level_without_communities_is_an_empty_picture():
    with pytest.warns(UserWarning, match="no group"):
        tree = ec.community_hierarchy(nx.path_graph(4), seed=0)
    assert not ec.draw_hierarchy(tree, 0).texts


@pytest.mark.parametrize("of", ["edges", "nodes", "isolated nodes"])
def test_the_pieces_of_a_community_lie_together(of):
    G = nx.empty_graph(18)
    if of != "isolated nodes":
        G.add_edges_from((node, node + 1) for node in range(0, 18, 2))
    labels = np.arange(18) // 2 % 2
    if of == "edges":
        ax = ec.draw(ec.EdgeCommunities.from_labels(G, labels[::2]), with_labels=False)
    else:
        ax = ec.draw(G, communities=labels, with_labels=False)
    pies = marks(ax, "nodes")
    is_first = np.array([to_hex(color) == color_of(0) for color in pies.get_facecolors()])
    a, b = pies.get_offsets()[is_first], pies.get_offsets()[~is_first]
    assert ((a.max(axis=0) < b.min(axis=0)) | (b.max(axis=0) < a.min(axis=0))).any()
