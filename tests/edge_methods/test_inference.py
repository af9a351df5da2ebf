import igraph
import networkx as nx
import numpy as np
import pytest
import scipy.sparse as sp

import nx_edgecomm as ec
from tests.benchmarks.ground_truth import scores, tidy
from tests.datasets import array_graph, read_communities, read_pairs, require_data
from tests.graphs import ring_of_copies

MODELS = ["auto", "overlapping", "blocks"]
SCHOOL = nx.planted_partition_graph(10, 20, 0.6, 0.03, seed=0)
CLASSES = SCHOOL.graph["partition"]
KARATE = nx.karate_club_graph()
FACTIONS = [
    {u for u in KARATE if KARATE.nodes[u]["club"] == club} for club in ("Mr. Hi", "Officer")
]


def groups_of(G, **options):
    return ec.infer_edge_communities(G, seed=0, **options).node_communities()


def two_cliques():
    return nx.compose(nx.complete_graph(5), nx.complete_graph(range(4, 9)))


def test_two_cliques_that_share_a_node():
    for seed in range(20):
        found = ec.infer_edge_communities(two_cliques(), seed=seed)
        assert found.node_communities() == [set(range(5)), set(range(4, 9))]


def test_there_is_no_resolution_limit():
    found = groups_of(nx.ring_of_cliques(1000, 4))
    assert sorted(map(sorted, found)) == np.arange(4000).reshape(-1, 4).tolist()


@pytest.mark.parametrize(
    "G",
    [
        nx.gnm_random_graph(500, 1500, seed=0),
        nx.gnp_random_graph(100, 0.5, seed=0),
        nx.barabasi_albert_graph(500, 3, seed=0),
        nx.random_labeled_tree(300, seed=0),
        nx.star_graph(100),
        nx.complete_graph(12),
        nx.gnm_random_graph(34, 78, seed=0),
        nx.gnm_random_graph(600, 400, seed=0),
        nx.cycle_graph(3),
        nx.path_graph(2000),
    ],
)
@pytest.mark.parametrize("weighted", [False, True])
def test_noise_has_no_groups_and_a_warning_says_so(G, weighted):
    pairs = np.array(G.edges)
    weights = np.random.default_rng(0).pareto(0.8, len(pairs)) if weighted else None
    with pytest.warns(UserWarning, match="no group stands out.*background='assign'"):
        found = ec.infer_edge_communities(ec.from_edges(*pairs.T, weights), seed=0)
    assert (len(found), len(found.background), found.quality) == (0, len(pairs), 0)


def test_pervasive_overlap_also_under_random_weights_and_directions():
    G, planted = ec.affiliation_graph(600, memberships=3, seed=0)
    rng = np.random.default_rng(0)
    pairs = rng.permuted(np.array(G.edges), axis=1)
    weighted = ec.from_edges(*pairs.T, rng.lognormal(0, 2, len(pairs)))
    for graph in (G, weighted, ec.from_edges(*pairs.T, directed=True)):
        assert ec.f1_score(groups_of(graph), planted) > 0.95


@pytest.mark.parametrize(
    ("model", "shape", "least"),
    [
        ("auto", (4, 250, 0.05, 0.01), 0.98),
        ("blocks", (4, 250, 0.05, 0.01), 0.98),
        ("auto", (50, 100, 0.08, 0.0008), 0.98),
        ("auto", (2, 500, 0.008, 0.00005), 0.95),  # too sparse to pay as overlapping groups
        ("overlapping", (4, 200, 0.04, 0.002), 0.95),
    ],
)
def test_large_sparse_groups(model, shape, least):
    G = nx.planted_partition_graph(*shape, seed=0)
    assert ec.f1_score(groups_of(G, model=model), G.graph["partition"]) > least


def test_groups_that_show_only_in_the_weights():
    u, v = np.triu_indices(200, 1)
    weights = np.random.default_rng(0).exponential(np.where(u // 20 == v // 20, 5, 1))
    planted = [set(range(start, start + 20)) for start in range(0, 200, 20)]
    assert ec.f1_score(groups_of(ec.from_edges(u, v, weights)), planted) > 0.95


def test_equal_weights_and_arcs_both_ways_change_nothing():
    G = nx.les_miserables_graph()
    plain = groups_of(G, weight=None)
    nx.set_edge_attributes(G, 0.3, "weight")
    assert groups_of(G) == groups_of(G.to_directed()) == plain


def test_loops_follow_their_node_and_zeros_stay_out():
    G = nx.MultiGraph(two_cliques())
    G.add_edges_from([(0, 0), (7, 7), (0, 1), ("alone", "alone")])
    G.add_weighted_edges_from([(0, 8, 0), (2, 3, 0), (1, 1, 0)])
    G.update(nx.complete_graph(range(10, 15)))
    found = ec.infer_edge_communities(G, seed=0)
    assert found.label(0, 0) == found.label(0, 1) != found.label(7, 7) == found.label(7, 8)
    assert set(found.background) == {("alone", "alone", 0), (0, 8, 0), (2, 3, 1), (1, 1, 0)}


def test_assigning_keeps_the_groups_and_labels_the_rest():
    G = nx.les_miserables_graph()
    kept = ec.infer_edge_communities(G, seed=0).labels
    assigned = ec.infer_edge_communities(G, background="assign", seed=0).labels
    assert kept.min() == -1 < assigned.min()
    matches = set(zip(kept[kept >= 0], assigned[kept >= 0], strict=True))
    assert len(matches) == len(dict(matches)) == len(set(dict(matches).values()))


def test_assigning_gives_a_sensible_few():
    assert 2 <= len(groups_of(nx.karate_club_graph(), background="assign")) <= 6
    for size in (3, 12):
        assert groups_of(nx.complete_graph(size), background="assign") == [set(range(size))]


def test_an_unknown_background():
    with pytest.raises(ValueError, match="background must be"):
        ec.infer_edge_communities(two_cliques(), background="drop")


def test_a_hub_is_in_all_its_cliques():
    found = groups_of(nx.windmill_graph(500, 8))
    assert sorted(map(sorted, found)) == [[0, *range(at, at + 7)] for at in range(1, 3501, 7)]


def test_a_node_that_large_cliques_share_is_not_cut_off():
    assert sorted(map(len, groups_of(nx.windmill_graph(2, 100)))) == [100, 100]


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize(("n_copies", "n_links"), [(3, 0), (10, 1), (6, 100)])
def test_a_school_beside_others_keeps_its_classes(model, n_copies, n_links):
    G, classes = ring_of_copies(SCHOOL, CLASSES, n_copies, n_links)
    assert ec.f1_score(groups_of(G, model=model), classes) >= 0.98


@pytest.mark.parametrize(("n_copies", "n_links"), [(1, 0), (7, 0), (7, 1), (14, 1)])
def test_football_beside_copies_of_itself(n_copies, n_links):
    require_data()
    football = array_graph(read_pairs("football")).to_networkx()
    G, conferences = ring_of_copies(football, read_communities("football"), n_copies, n_links)
    assert ec.f1_score(groups_of(G), conferences) >= 0.85


def test_football_beside_roads():
    require_data()
    pairs = np.concatenate((read_pairs("football"), 115 + read_pairs("road-luxembourg")[:60_000]))
    found = [group for group in groups_of(array_graph(pairs)) if min(group) < 115]
    assert ec.f1_score(found, read_communities("football")) >= 0.85


@pytest.mark.parametrize("weight", ["weight", None])
@pytest.mark.parametrize(("n_copies", "n_links"), [(1, 0), (3, 0), (3, 1)])
def test_the_karate_club_has_two_factions(weight, n_copies, n_links):
    G, factions = ring_of_copies(KARATE, FACTIONS, n_copies, n_links)
    runs = [ec.infer_edge_communities(G, weight=weight, seed=seed) for seed in range(5)]
    are_right = [len(run) == len(factions) and ec.f1_score(run, factions) >= 0.9 for run in runs]
    assert sum(are_right) >= 4  # without weights, 1 seed in 50 leaves one of three clubs whole


def test_few_small_random_graphs_pass_the_test_against_rewired_copies():
    G = nx.disjoint_union_all(nx.gnm_random_graph(30, 70, seed) for seed in range(60))
    components = [{node // 30 for node in group} for group in groups_of(G)]
    assert len(components) == len(set().union(*components))  # none is split


@pytest.mark.parametrize("model", MODELS)
def test_components_without_structure_inside_are_groups(model):
    G = nx.disjoint_union_all([nx.complete_graph(6)] * 5 + [nx.star_graph(5), nx.path_graph(2)])
    assert groups_of(G, model=model) == [set(range(at, at + 6)) for at in range(0, 30, 6)]


@pytest.mark.parametrize("model", MODELS)
def test_the_noise_around_a_clique_is_no_group(model):
    G = nx.gnm_random_graph(200, 2000, seed=0)
    G.update(nx.complete_graph(50))
    (found,) = groups_of(G, model=model)
    assert ec.f1_score([found], [set(range(50))]) > 0.9


def test_only_the_block_model_gives_each_node_one_group():
    G, _ = ec.affiliation_graph(200, memberships=1.5, sizes=(10, 20), seed=0)
    n_shared = [len(ec.infer_edge_communities(G, model=m, seed=0).border_nodes()) for m in MODELS]
    assert min(n_shared[:2]) > 80
    assert n_shared[2] == 0


def test_a_node_can_be_in_two_sparse_blocks():
    G = nx.planted_partition_graph(4, 250, 0.05, 0.01, seed=0)
    G.add_edges_from(("both", node) for node in range(0, 500, 10))
    assert sum("both" in group for group in groups_of(G)) == 2


def test_sparse_blocks_beside_overlapping_groups():
    """Each model wins its own part of one component."""
    sparse = nx.planted_partition_graph(2, 250, 0.06, 0.01, seed=0)
    dense, planted = ec.affiliation_graph(500, memberships=2, sizes=(25, 40), seed=0)
    G = nx.disjoint_union(dense, sparse)
    G.add_edges_from(np.random.default_rng(0).integers([0, 500], [500, 1000], (400, 2)).tolist())
    found = groups_of(G)
    assert ec.f1_score([group for group in found if len(group) < 100], planted) > 0.9
    halves = [set(range(500, 750)), set(range(750, 1000))]
    assert ec.f1_score([group for group in found if len(group) >= 100], halves) > 0.9


@pytest.mark.parametrize(
    ("name", "least"),
    [
        ("similarity-news-2", 0.6),
        ("yeast-krogan", 0.55),
        ("small-uk-faculty", 0.9),
        ("lfr-5", 0.92),
        ("agm-3", 0.88),
    ],
)
def test_real_groups_are_neither_cut_into_patches_nor_merged(name, least):
    require_data()
    found = groups_of(array_graph(read_pairs(f"groups/{name}")))
    truth = read_communities(f"groups/{name}")
    assert scores(tidy(found), truth)[0] > least


def biclusters(n_groups, size):
    inside = np.kron(np.eye(n_groups), np.ones((size, size)))
    spans = [range(at * size, (at + 1) * size) for at in range(n_groups)]
    return inside, [{(side, at) for side in (0, 1) for at in span} for span in spans]


@pytest.mark.parametrize("model", MODELS)
def test_two_mode_counts(model):
    inside, planted = biclusters(2, 20)
    for counts in (inside * 99 + 1, np.random.default_rng(0).poisson(4 * inside + 2)):
        graph = ec.convert(sp.csr_array(counts), bipartite=True)
        assert ec.f1_score(groups_of(graph, model=model), planted) >= 0.9


def test_sparse_biclusters_under_each_way_to_declare_the_sides():
    inside, planted = biclusters(5, 20)
    is_linked = np.random.default_rng(0).random(inside.shape) < 0.3 * inside + 0.02
    graph = ec.convert(sp.csr_array(is_linked), bipartite=True)
    found = ec.infer_edge_communities(graph, seed=0)
    assert ec.f1_score(found, planted) > 0.95

    G = graph.to_networkx()
    assert ec.infer_edge_communities(G, seed=0).quality != pytest.approx(found.quality, 0.02)
    nx.set_node_attributes(G, {node: node[0] for node in G}, "bipartite")
    g = igraph.Graph.Biadjacency(is_linked.astype(int).tolist())
    assert ec.infer_edge_communities(G, seed=0) == found
    assert ec.igraph.community_infer_edge(g, seed=0).quality == pytest.approx(found.quality, 0.02)


@pytest.mark.filterwarnings("ignore:no group")
@pytest.mark.parametrize(
    ("shape", "density"), [((25, 25), 0.4), ((5, 300), 0.5), ((300, 99), 0.03)]
)
def test_two_mode_noise_has_no_groups(shape, density):
    matrices = [np.random.default_rng(seed).random(shape) < density for seed in range(20)]
    found = [groups_of(ec.convert(sp.csr_array(each), bipartite=True)) for each in matrices]
    assert sum(map(bool, found)) <= 1


def test_active_nodes_are_no_block():
    u, v = np.triu_indices(60, 1)
    activity = np.random.default_rng(0).lognormal(0, 1, 60)
    weights = activity[u] * activity[v] * np.random.default_rng(1).lognormal(0, 0.3, u.size)
    with pytest.warns(UserWarning, match="no group stands out"):
        assert groups_of(ec.from_edges(u, v, weights), model="blocks") == []


def test_an_unknown_model():
    with pytest.raises(ValueError, match="model must be one of 'auto', 'overlapping', 'blocks'"):
        ec.infer_edge_communities(two_cliques(), model="sbm")


@pytest.mark.parametrize("is_linked", [False, True])
def test_pieces_too_sparse_to_be_overlapping_groups_are_blocks(is_linked):
    G = nx.disjoint_union_all(nx.random_regular_graph(3, 500, seed) for seed in range(2))
    if is_linked:  # and beside a group, so that the pieces are not searched together
        G.add_edge(0, 500)
        G.update(nx.complete_graph(range(1000, 1008)))
    assert groups_of(G)[:2] == [set(range(500)), set(range(500, 1000))]


def test_small_blocks_are_found_beyond_the_resolution_of_modularity():
    G = nx.planted_partition_graph(40, 25, 0.3, 0.006, seed=0)
    assert ec.f1_score(groups_of(G, model="blocks"), G.graph["partition"]) > 0.95
