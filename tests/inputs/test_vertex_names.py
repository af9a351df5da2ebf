"""igraph numbers each graph's vertices anew, so two graphs are matched by their names."""

import igraph
import networkx as nx
import pytest

import nx_edgecomm as ec

from_labels = ec.EdgeCommunities.from_labels
ROWS = ["ab", "bc", "ca", "xy", "yz", "zx", "zw"]
SHUFFLED = ["yx", "ba", "wz", "cb", "zy", "ac", "xz"]
TRUTH = [set("wxyz"), set("abc")]


def side(name):
    return int(name in "abc")


def clustered(rows):
    """Return a graph, and the result that has its two components as communities."""
    g = igraph.Graph.TupleList(rows)
    return g, from_labels(g, [side(u) for u, _ in rows])


def of_vertices(g):
    return igraph.VertexClustering(g, list(map(side, g.vs["name"])))


@pytest.mark.parametrize("score", [ec.f1_score, ec.overlapping_nmi, ec.omega_index])
def test_covers_are_matched_by_name(score):
    g, found = clustered(ROWS)
    h, other = clustered(SHUFFLED)
    by_id = [{3, 4, 5, 6}, {0, 1, 2}]
    for ours in (found, ec.igraph.EdgeClustering(g, found), of_vertices(g)):
        for theirs in (other, of_vertices(h), of_vertices(h).as_cover(), TRUTH, by_id):
            assert score(ours, theirs) == score(theirs, ours) == pytest.approx(1)


@pytest.mark.parametrize("make", [igraph.Graph.TupleList, nx.Graph])
def test_a_result_fits_the_same_graph_in_another_order(make):
    g, found = clustered(ROWS)
    h = make(SHUFFLED)
    expected = [side(u) for u, _ in (h.edges if make is nx.Graph else SHUFFLED)]
    assert from_labels(h, found).labels.tolist() == expected
    assert ec.compare_communities(found, from_labels(h, expected)) == 1
    assert ec.edge_modularity(h, found) == pytest.approx(ec.edge_modularity(g, found))
    assert ec.modularity(h, of_vertices(g)) == pytest.approx(of_vertices(g).modularity)

    found.set_edge_attributes(h)
    found.set_node_attributes(h)
    H = h if make is nx.Graph else h.to_networkx(vertex_attr_hashable="name")
    assert all(label == side(u) for u, _, label in H.edges(data="community"))
    assert dict(H.nodes(data="community")) == {name: side(name) for name in "abcwxyz"}


def test_a_start_is_matched_by_name():
    # A ring has many best partitions, so only the start decides which comes out.
    names = "abcdefghi"
    ring = list(zip(names, names[1:] + "a", strict=True))
    g = igraph.Graph.TupleList(ring)
    h = igraph.Graph.TupleList(ring[1:] + ring[:1])
    thirds = [0, 0, 0, 1, 1, 1, 2, 2, 2]
    turned = thirds[1:] + thirds[:1]
    edges = ec.edge_louvain_communities(h, initial=from_labels(g, thirds), seed=0)
    assert edges == from_labels(h, turned)
    start = igraph.VertexClustering(g, thirds)
    vertices = ec.igraph.community_leiden(h, initial_membership=start, seed=0)
    assert vertices.compare_to(turned) == 0


def test_other_vertices_with_the_same_ids_do_not_match():
    _, found = clustered(ROWS)
    h = igraph.Graph.TupleList(map(str.upper, ROWS))
    other = from_labels(h, found.labels)
    assert found != other
    assert ec.f1_score(found, other) == 0
    for write in (found.set_edge_attributes, found.set_node_attributes):
        with pytest.raises(ValueError, match="matched by name"):
            write(h)
    assert h.attributes() == h.edge_attributes() == []


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        ([*"abcd"], None),
        ([*"abcd"], [*"ddba"]),
        ([3, 2, 1, 0], None),
        ([["a"], ["b"], ["c"], ["d"]], [*"dcba"]),
        ([1, "b", "c", None], ["1", "b", "c", "None"]),  # as igraph reads its own files
    ],
)
def test_ids_count_where_names_cannot(ours, theirs):
    g, h = (igraph.Graph([(0, 1), (1, 2), (2, 3)]) for _ in range(2))
    g.vs["name"] = ours
    if theirs is not None:
        h.vs["name"] = theirs
    found = from_labels(g, [0, 0, 1])
    assert from_labels(h, found).labels.tolist() == [0, 0, 1]
    assert ec.f1_score(found, from_labels(h, [0, 0, 1])) == 1
    found.set_node_attributes(h)
    assert h.vs["community"] == [0, 0, 0, 1]


def test_to_networkx_keeps_the_ids_and_adds_the_names():
    g = igraph.Graph([(0, 1), (1, 2)], vertex_attrs={"name": ["a", None, "c"]})
    found = from_labels(g, [0, 1])
    G = found.graph.to_networkx()
    assert dict(G.nodes(data=True)) == {0: {"name": "a"}, 1: {}, 2: {"name": "c"}}
    assert from_labels(G, found) == found


@pytest.mark.parametrize("method", [ec.leiden_communities, ec.edge_louvain_communities])
def test_an_earlier_hierarchy_is_matched_by_name(method):
    def named_levels(g, **options):
        tree = ec.community_hierarchy(g, method=method, seed=0, **options)
        covers = (getattr(level, "node_communities", level.__iter__)() for level in tree)
        return tree, [sorted(sorted(g.vs[list(each)]["name"]) for each in c) for c in covers]

    ring = list(zip("abcdefghi", "bcdefghia", strict=True))
    earlier, expected = named_levels(igraph.Graph.TupleList(ring))
    turned = igraph.Graph.TupleList(ring[1:] + ring[:1])
    assert named_levels(turned, initial=earlier)[1] == expected
