"""The igraph helpers."""

import pickle
import random
from functools import partial

import igraph
import networkx as nx
import pytest

import nx_edgecomm as ec

HELPERS = [getattr(ec.igraph, name) for name in ec.igraph.__all__ if name.startswith("community")]
# On these small graphs, weights and chance show best where inference must label every edge.
HELPERS[HELPERS.index(ec.igraph.community_infer_edge)] = partial(
    ec.igraph.community_infer_edge, background="assign"
)
VERTEX_HELPERS = [
    ec.igraph.community_hierarchical_label_propagation,
    ec.igraph.community_label_propagation,
    ec.igraph.community_leiden,
    ec.igraph.community_louvain,
]


@pytest.fixture
def g():
    G = nx.convert_node_labels_to_integers(nx.les_miserables_graph())
    rows = list(G.edges(data="weight"))
    random.Random(0).shuffle(rows)
    return igraph.Graph([row[:2] for row in rows], edge_attrs={"weight": [row[2] for row in rows]})


def all_memberships(found):
    return [level.membership for level in (found if isinstance(found, list) else [found])]


def membership(found):
    return all_memberships(found)[0]


@pytest.mark.parametrize("helper", HELPERS)
def test_weights_follow_igraph(g, helper):
    seed = {} if helper is ec.igraph.community_link else {"seed": 0}
    by_name = all_memberships(helper(g, "weight", **seed))
    assert by_name == all_memberships(helper(g, g.es["weight"], **seed))
    assert by_name != all_memberships(helper(g, **seed))
    with pytest.raises(ValueError, match="2 weights for 254 edges"):
        helper(g, [1, 9])
    with pytest.raises(KeyError, match="no edge attribute 'wieght'"):
        helper(g, "wieght")
    with pytest.raises(ValueError, match="it is text"):
        helper(g, ["2.5"] * 254)
    with pytest.raises(TypeError, match="no option 'weight'; choose from weights, "):
        helper(g, weight="weight")
    with pytest.raises(TypeError, match=r"must be an igraph\.Graph"):
        helper(nx.path_graph(3))


@pytest.mark.parametrize(
    "helper", [each for each in HELPERS if each is not ec.igraph.community_link]
)
def test_python_random_seeds_a_run(helper):
    ring = igraph.Graph.Lattice([100], nei=2)  # symmetric, so that chance places the borders

    def run(seed):
        random.seed(seed)
        return tuple(membership(helper(ring)))

    runs = [run(seed) for seed in range(5)]
    assert len(set(runs)) > 1
    assert runs == [run(seed) for seed in range(5)]


@pytest.mark.parametrize("helper", HELPERS)
@pytest.mark.parametrize("n", [0, 3])
def test_no_edges(helper, n):
    expected = list(range(n)) if helper in VERTEX_HELPERS else []
    assert membership(helper(igraph.Graph(n))) == expected


def test_an_edge_clustering(g):
    found = ec.igraph.community_edge_louvain(g, "weight", seed=0)
    g.es["community"] = found.membership
    assert found.quality == pytest.approx(ec.edge_modularity(g, g.es["community"]))
    assert found.quality == pytest.approx(ec.edge_modularity(g, found))
    assert found.as_edge_communities() == ec.edge_louvain_communities(g, seed=0)
    cover = found.as_cover()
    assert isinstance(cover, igraph.VertexCover)
    for label, (size, subgraph) in enumerate(zip(found.sizes(), found.subgraphs(), strict=True)):
        assert subgraph.es["community"] == found.subgraph(label).es["community"] == [label] * size
        assert cover[label] == sorted({end for e in g.es(community=label) for end in e.tuple})


@pytest.mark.parametrize("helper", [ec.igraph.community_louvain, ec.igraph.community_leiden])
def test_a_vertex_clustering_reports_the_modularity_that_was_raised(g, helper):
    found = helper(g, "weight", resolution=2, seed=0)
    assert type(found) is igraph.VertexClustering
    assert found.modularity == pytest.approx(ec.modularity(g, found, resolution=2))
    assert found.modularity > g.community_multilevel("weight", resolution=2).modularity - 0.01


def test_labels_travel_along_arcs_as_in_igraph():
    g = igraph.Graph([(0, 1), (0, 2), (3, 4)], directed=True)
    ours = ec.igraph.community_label_propagation(g)
    assert sorted(ours) == sorted(g.community_label_propagation())


def test_minus_one_iterations_means_no_limit(g):
    runs = [ec.igraph.community_leiden(g, n_iterations=n, seed=0) for n in (-1, None)]
    assert runs[0].membership == runs[1].membership


@pytest.mark.parametrize(
    "helper", [each for each in HELPERS if each is not ec.igraph.community_link]
)
def test_the_generator_given_to_igraph_seeds_a_run(helper):
    ring = igraph.Graph.Lattice([40], nei=2)

    def run(seed):
        igraph.set_random_number_generator(random.Random(seed))
        try:
            return tuple(membership(helper(ring)))
        finally:
            igraph.set_random_number_generator(random)

    runs = [run(seed) for seed in range(5)]
    assert len(set(runs)) > 1
    assert runs == [run(seed) for seed in range(5)]
    random.seed(1)
    assert membership(helper(ring)) == membership(helper(ring, seed=random.Random(1)))


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("metric", ["CPM", "Modularity"])
def test_leiden_takes_igraphs_words_and_reports_its_quality(g, metric, directed):
    g.add_edge(3, 3, weight=2)
    g = g.as_directed("acyclic") if directed else g
    found = ec.igraph.community_leiden(g, "weight", metric=metric, resolution=0.5, n_iterations=-2)
    pairs = [(edge["weight"], *edge.tuple) for edge in g.es]
    total = sum(weight for weight, _, _ in pairs)
    inside = sum(weight for weight, u, v in pairs if found.membership[u] == found.membership[v])
    penalty = 0.5 * sum(size**2 for size in found.sizes()) / (1 if directed else 2)
    expected = (inside - penalty) / total if metric == "CPM" else found.modularity
    assert found.quality == pytest.approx(expected)


def test_igraphs_own_option_names_point_to_ours(g):
    with pytest.raises(TypeError, match="'objective_function'; use metric"):
        ec.igraph.community_leiden(g, objective_function="CPM")
    with pytest.raises(TypeError, match="'initial_membership'; use initial"):
        ec.igraph.community_edge_leiden(g, initial_membership=[0] * 254)


@pytest.mark.parametrize("helper", [ec.igraph.community_edge_louvain, ec.igraph.community_leiden])
def test_a_helper_as_the_method_of_a_scan_names_the_cure(g, helper):
    with pytest.raises(TypeError, match="resolution_scan, use the function that this helper runs"):
        ec.resolution_scan(g, [1], method=helper)


def test_a_weight_that_a_file_lacks_names_the_cure(tmp_path):
    path = tmp_path / "graph.graphml"
    nx.write_graphml(nx.Graph([(0, 1, {"weight": 2.0}), (1, 2, {})]), path)
    g = igraph.Graph.Read_GraphML(str(path))
    for call in (
        lambda: ec.convert(g),
        lambda: ec.igraph.community_louvain(g, "weight"),
        lambda: ec.igraph.community_louvain(g, g.es["weight"]),
    ):
        with pytest.raises(ValueError, match=r"edge \(1, 2\).*a file lacks.*isnan"):
            call()


def test_any_clustering_of_the_edges_is_read(g):
    labels = [edge % 5 for edge in range(g.ecount())]
    expected = ec.edge_modularity(g, labels)
    assert ec.edge_modularity(g, igraph.Clustering(labels)) == expected
    assert ec.edge_modularity(g, igraph.VertexClustering(g.linegraph(), labels)) == expected
    ring = igraph.Graph.Ring(6)  # with as many edges as vertices
    with pytest.raises(ValueError, match="not of nodes"):
        ec.edge_modularity(ring, igraph.VertexClustering(ring, [0, 0, 0, 1, 1, 1]))


@pytest.mark.parametrize("n_labels", [1, 2, 37])
def test_subgraphs_equal_those_taken_one_by_one(g, n_labels):
    g.add_vertices(1)
    g.add_edges([(0, 0), g.es[0].tuple], {"weight": [1, 1]})
    g.vs["id"], g.es["id"], g["title"] = range(g.vcount()), range(g.ecount()), "a novel"
    labels = [edge % n_labels for edge in range(g.ecount())]
    found = ec.igraph.EdgeClustering(g, ec.EdgeCommunities.from_labels(g, labels))

    def contents(part):
        return part.get_edgelist(), part.vs["id"], part.es["id"], part["title"]

    expected = [contents(found.subgraph(label)) for label in range(n_labels)]
    assert list(map(contents, found.subgraphs())) == expected
    assert ec.igraph.community_link(igraph.Graph(2)).subgraphs() == []


def test_inference_leaves_a_bridge_in_the_background_unless_told_to_assign_it():
    g = igraph.Graph.Full(8) + igraph.Graph.Full(6) + [(0, 8)]
    found = ec.igraph.community_infer_edge(g, seed=0)
    assert found.membership == [0] * 28 + [1] * 15 + [-1]
    assert list(found.as_cover()) == [list(range(8)), list(range(8, 14))]
    assert found.quality == ec.infer_edge_communities(g, seed=0).quality
    assert sum(ec.igraph.community_infer_edge(g, background="assign", seed=0).sizes()) == 44
    with pytest.warns(UserWarning, match="background"):
        assert list(ec.igraph.community_infer_edge(igraph.Graph.Star(9), seed=0)) == []


@pytest.mark.parametrize("helper", [ec.igraph.community_louvain, ec.igraph.community_leiden])
def test_initial_membership(helper):
    ring = igraph.Graph.Ring(64)  # which has many best partitions
    arcs = [(vertex + 3) % 64 // 8 for vertex in range(64)]
    earlier = helper(ring, initial_membership=arcs, seed=0)
    assert earlier.membership == arcs == helper(ring, initial=arcs, seed=0).membership
    assert helper(ring + 1, initial_membership=earlier, seed=0).membership == [*arcs, 8]
    with pytest.raises(TypeError, match="pass only one"):
        helper(ring, initial_membership=arcs, initial=arcs)


def test_fixed_and_max_size():
    g = igraph.Graph.Famous("Zachary")
    found = ec.igraph.community_leiden(g, fixed={0: "a", 33: "a", 1: "b"}, max_size=5, seed=0)
    assert found.membership[0] == found.membership[33] != found.membership[1]
    assert max(found.sizes()) == 5

    fixed = {0: "a", 77: "a", g.es[1].tuple: "b"}
    found = ec.igraph.community_edge_leiden(g, fixed=fixed, max_size=5, seed=0)
    names = found.as_edge_communities().names
    assert [names[found.membership[edge]] for edge in (0, 77, 1)] == ["a", "a", "b"]
    assert max(found.sizes()) == 5
    with pytest.raises(ValueError, match="78, which is no edge"):
        ec.igraph.community_edge_leiden(g, fixed={78: "a"})
    with pytest.raises(ValueError, match="edge 0 twice"):
        ec.igraph.community_edge_leiden(g, fixed={0: "a", g.es[0].tuple: "b"})


@pytest.mark.parametrize("method", [ec.infer_edge_communities, ec.leiden_communities])
def test_a_hierarchy_is_a_list_of_clusterings_that_can_be_passed_back(method):
    g = igraph.Graph.from_networkx(nx.les_miserables_graph())
    levels = ec.igraph.community_hierarchy(g, "weight", method=method, seed=0)
    tree = ec.community_hierarchy(g, method=method, seed=0)
    if method is ec.leiden_communities:
        assert [list(map(set, level)) for level in levels] == list(tree)
    else:
        assert [level.as_edge_communities() for level in levels] == list(tree)
    stored = pickle.loads(pickle.dumps(levels))
    again = ec.igraph.community_hierarchy(g, "weight", method=method, initial=stored)
    assert [level.membership for level in again] == [level.membership for level in levels]
    assert repr(ec.explore(levels)) == repr(ec.explore(tree))
    with pytest.raises(TypeError, match="no option 'weight'"):
        ec.igraph.community_hierarchy(g, weight="weight")
