"""community_hierarchy, without an earlier one."""

import pickle
import re
from functools import partial
from itertools import pairwise

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import nx_edgecomm as ec
from tests.graphs import graphs, seeds
from tests.hierarchies.checks import (
    EDGE_METHODS,
    METHODS,
    are_nested,
    as_sets,
    check_table,
    name_of,
    node_sets,
    quietly,
    schools,
)

each_method = pytest.mark.parametrize("method", METHODS, ids=name_of)
SHAPES = {
    "empty": nx.Graph(),
    "no edges": nx.empty_graph(3),
    "triangle": nx.cycle_graph(3),
    "clique": nx.complete_graph(12),
    "star": nx.star_graph(25),
    "components": nx.disjoint_union_all([nx.complete_graph(n) for n in (1, 2, 3, 7, 7, 9)] * 3),
    "cliques on paths": nx.disjoint_union(nx.barbell_graph(8, 4), nx.ring_of_cliques(5, 6)),
    "les miserables": nx.les_miserables_graph(),
}


def cut_range(tree):
    with pytest.raises(ValueError, match="n_communities must be from") as error:
        tree.cut(10**9)
    return tuple(map(int, re.search(r"from (\d+) to (\d+)", str(error.value)).groups()))


def check(G, method, max_nodes, seed, **options):
    tree = quietly(G, method, max_nodes=max_nodes, seed=seed, **options)
    check_table(G, tree)
    assert all(len(finer) > len(coarser) for finer, coarser in pairwise(tree))
    if max_nodes:
        assert all(len(nodes) <= max_nodes for nodes in node_sets(tree[0]))
    if method not in EDGE_METHODS:
        assert all(nx.community.is_partition(G, level) for level in tree)
    elif method is not ec.infer_edge_communities or options.get("background") == "assign":
        assert not any(level.background for level in tree)

    low, high = cut_range(tree)
    assert low == len(tree[-1])
    counts = {low, min(low + 1, high), (low + high) // 2, max(high - 1, low), high}
    cuts = [tree.cut(count) for count in counts]
    assert list(map(len, cuts)) == list(counts)
    in_order = map(as_sets, sorted([*cuts, *tree], key=len, reverse=True))
    assert all(are_nested(*pair) for pair in pairwise(in_order))
    for count in (low - 1, high + 1):
        with pytest.raises(ValueError, match=f"from {low} to {high} here; got {count}"):
            tree.cut(count)
    return tree


@each_method
@pytest.mark.parametrize("shape", SHAPES)
def test_plain_shapes(method, shape):
    check(SHAPES[shape], method, 4, seed=0)


@each_method
@settings(max_examples=12)
@given(G=graphs(nx.MultiGraph, nx.Graph), max_nodes=st.sampled_from([None, 2, 3, 8]), seed=seeds)
def test_any_graph(method, G, max_nodes, seed):
    check(G, method, max_nodes, seed)


@settings(max_examples=25)
@given(
    graphs(nx.MultiDiGraph, nx.DiGraph),
    st.sampled_from(
        [
            (ec.infer_edge_communities, {"background": "assign"}),
            (ec.infer_edge_communities, {"background": "assign", "model": "blocks"}),
            (ec.leiden_communities, {"metric": "cpm", "resolution": 0.1}),
            (ec.louvain_communities, {"steps": 2}),
        ]
    ),
    seeds,
)
def test_arcs_and_options(G, choice, seed):
    check(G, choice[0], 3, seed, **choice[1])


@each_method
def test_the_flat_answer_is_a_level_and_those_above_it_halve(method):
    G = nx.ring_of_cliques(60, 6)
    options = {} if method is ec.infer_edge_communities else {"resolution": 3}
    flat = method(G, seed=3, **options)
    levels = list(ec.community_hierarchy(G, method=method, seed=3, **options))
    assert levels[0] == flat  # and without max_nodes, nothing here is opened
    assert [len(level) for level in levels] == [len(flat) >> at for at in range(len(levels))]
    assert len(levels[-1]) == 1
    if method in EDGE_METHODS:
        kept = (levels[0].quality, levels[0].parameters, levels[0].names)
        assert kept == (flat.quality, flat.parameters, flat.names)


def test_ten_schools_of_ten_classes():
    G, classes, whole_schools = schools(10, 10)
    tree = ec.community_hierarchy(G, seed=0)
    assert ec.f1_score(node_sets(tree[0]), classes) > 0.95  # so no class was opened
    assert ec.f1_score(node_sets(tree.cut(10)), whole_schools) > 0.95
    assert 10 in map(len, tree)  # although it is no half of 25
    assert len(tree.cut(10).background) == 200  # the links between schools


@pytest.mark.parametrize("method", METHODS[1:], ids=name_of)
def test_modularity_finds_the_classes_below_its_resolution_limit(method):
    G, classes, _ = schools(12, 3)
    flat = method(G, resolution=0.3, seed=0)
    assert len(flat) <= 12
    tree = ec.community_hierarchy(G, method=method, resolution=0.3, seed=0)
    opened = tree.cut(36)
    if method in EDGE_METHODS:
        opened = opened.node_communities(min_share=0.4)
    assert ec.f1_score(opened, classes) > 0.9


def paired_classes():
    chances = np.kron(np.eye(12), [[0.78, 0.18], [0.18, 0.78]]) + 0.02
    return nx.stochastic_block_model([15] * 24, chances.tolist(), seed=0)


@pytest.mark.parametrize("background", ["keep", "assign"])
def test_inference_opens_a_group_that_holds_two_classes(background):
    G = paired_classes()
    tree = ec.community_hierarchy(G, background=background, seed=0)
    assert len(ec.infer_edge_communities(G, seed=0)) == 12
    assert ec.f1_score(tree[0].node_communities(min_share=0.4), G.graph["partition"]) > 0.9
    assert bool(tree[0].background) == (background == "keep")


def test_a_cut_labels_no_edge_that_the_next_level_does_not():
    fine = [0, 0, 0, 1, 1, 1, 2, 2, 2, 3, 3, 3, -1, -1]
    coarse = [0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 0, -1]
    triangles = [(at + u, at + v) for at in (0, 3, 6, 9) for u, v in [(0, 1), (1, 2), (0, 2)]]
    graph = ec.from_edges(*np.array([*triangles, (0, 3), (1, 4)]).T)
    tree = ec.EdgeHierarchy(graph, [np.array(each, np.int32) for each in (fine, coarse)])
    assert tree.cut(3).labels.tolist() == [0, 0, 0, 0, 0, 0, 1, 1, 1, 2, 2, 2, 0, -1]


def test_groups_merge_through_the_background():
    tree = ec.community_hierarchy(nx.barbell_graph(8, 6), seed=0)
    assert [len(level) for level in tree] == [2, 1]


@pytest.mark.parametrize("method", [ec.infer_edge_communities, ec.leiden_communities], ids=name_of)
def test_a_fallback_cuts_cliques_into_few_parts_and_says_how_many(method):
    G = nx.disjoint_union_all([nx.complete_graph(n) for n in (30, 30, 30, 8)])
    with pytest.warns(UserWarning, match="^3 communities have more than max_nodes=20") as caught:
        tree = ec.community_hierarchy(G, method=method, max_nodes=20, seed=0)
    assert caught[0].filename == __file__
    assert len(tree) == 2
    assert len(tree[0]) <= 3 * (4 if method in EDGE_METHODS else 2) + 1
    assert sum(map(len, tree[0])) == sum(map(len, tree[1]))


@pytest.mark.parametrize("method", METHODS[1:], ids=name_of)
def test_a_fallback_fills_the_parts_of_a_star(method):
    G = nx.disjoint_union_all([nx.star_graph(90), *[nx.complete_graph(5)] * 30])
    with pytest.warns(UserWarning, match="^1 community has"):
        tree = ec.community_hierarchy(G, method=method, max_nodes=10, seed=0)
    assert len(tree[0]) == 30 + 10


def test_a_sparse_group_without_parts_is_cut_into_connected_ones():
    G = nx.planted_partition_graph(3, 100, 0.1, 0.002, seed=0)
    with pytest.warns(UserWarning, match="^3 communities"):
        tree = ec.community_hierarchy(G, max_nodes=40, seed=0)
    assert all(nx.is_connected(nx.Graph(list(edges))) for edges in tree[0])


@each_method
def test_weights_decide_the_parts_and_the_merges(method):
    G = nx.complete_graph(32)
    for u, v in G.edges:
        G[u][v]["w"] = 30.0 if u // 8 == v // 8 else 3.0 if u // 16 == v // 16 else 0.1
    tree = quietly(G, method, weight="w", seed=0)
    for size in (8, 16):
        found = tree.cut(32 // size)
        sets = found.node_communities(min_share=0.5) if method in EDGE_METHODS else found
        assert sorted(map(sorted, sets)) == [
            list(range(at, at + size)) for at in range(0, 32, size)
        ]


@each_method
def test_a_stored_hierarchy_has_the_same_levels_and_cuts(method):
    tree = quietly(SHAPES["les miserables"], method, max_nodes=25, seed=0, n_jobs=2)
    stored = pickle.dumps(tree)
    _, high = cut_range(tree)
    loaded = pickle.loads(stored)
    assert [loaded.cut(n) for n in range(1, high + 1)] == [tree.cut(n + 1) for n in range(high)]
    assert loaded.to_pandas().equals(tree.to_pandas())
    assert list(quietly(SHAPES["les miserables"], method, max_nodes=25, seed=0)) == list(tree)
    assert b"_core.hierarchy" not in stored  # whose classes may move


def test_a_partial_is_a_method_with_options():
    G = SHAPES["les miserables"]
    method = partial(ec.leiden_communities, resolution=3, weight=None)
    assert ec.community_hierarchy(G, method=method, seed=0)[0] == method(G, seed=0)


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"method": ec.link_communities}, TypeError, "one of ec.infer.*got 'link_communities'"),
        ({"method": "leiden"}, TypeError, "got 'leiden'"),
        ({"max_nodes": 1}, ValueError, "max_nodes must be an integer of at least 2"),
        ({"max_nodes": 2.5}, ValueError, "max_nodes must be"),
        ({"max_nodes": 0, "method": ec.leiden_communities}, ValueError, "positive integer"),
        ({"resolution": 2}, TypeError, "no option 'resolution'.*background, model"),
        ({"method": ec.leiden_communities, "fixed": {0: 1}}, TypeError, "fixed cannot hold"),
        ({"initial": [{0, 1}]}, TypeError, "an earlier hierarchy; got list"),
        ({"n_jobs": 0}, ValueError, "n_jobs"),
    ],
)
def test_bad_options(options, error, message):
    with pytest.raises(error, match=message):
        ec.community_hierarchy(nx.path_graph(3), **options)


@pytest.mark.parametrize("count", [2.0, "2", None, True])
def test_a_cut_needs_an_integer(count):
    with pytest.raises(ValueError, match="must be an integer"):
        ec.community_hierarchy(nx.barbell_graph(6, 0), seed=0).cut(count)
