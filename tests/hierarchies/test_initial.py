"""community_hierarchy from an earlier one."""

import pickle
from itertools import combinations, pairwise

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import nx_edgecomm as ec
from tests.datasets import array_graph, read_pairs, require_data
from tests.graphs import random_graph, seeds
from tests.hierarchies.checks import (
    METHODS,
    as_sets,
    check_table,
    name_of,
    named,
    node_sets,
    quietly,
    schools,
)

each_method = pytest.mark.parametrize("method", METHODS, ids=name_of)


def best_f1(tree, nodes):
    found = [each for level in tree for each in node_sets(level)]
    return max(2 * len(each & nodes) / (len(each) + len(nodes)) for each in found)


@each_method
def test_an_unchanged_graph_keeps_everything_under_another_seed(method):
    G = nx.disjoint_union(nx.powerlaw_cluster_graph(300, 4, 0.6, seed=0), nx.complete_graph(30))
    tree = quietly(G, method, max_nodes=12, seed=0)
    assert list(quietly(G, method, max_nodes=12, seed=1)) != list(tree)
    again = quietly(G, method, max_nodes=12, seed=1, initial=pickle.loads(pickle.dumps(tree)))
    assert list(again) == list(tree)
    assert again.to_pandas().equals(tree.to_pandas())


@each_method
def test_a_change_in_one_component_leaves_the_other_alone(method):
    parts = [nx.powerlaw_cluster_graph(250, 4, 0.6, seed=seed) for seed in (0, 1)]
    G = nx.disjoint_union_all(parts)
    tree = quietly(G, method, max_nodes=15, seed=0)
    G.remove_nodes_from(range(490, 500))
    G.add_edges_from(combinations(range(400, 410), 2))
    later = quietly(G, method, max_nodes=15, seed=1, initial=tree)
    check_table(G, later)
    untouched = {each: name for each, name in named(tree).items() if np.max(list(each)) < 250}
    assert len(untouched) > 5  # so that the next line compares something
    assert untouched.items() <= named(later).items()


@each_method
def test_a_new_group_gets_a_new_name_and_that_of_a_lost_one_is_never_used_again(method):
    G, classes, _ = schools(2, 5)
    tree = quietly(G, method, max_nodes=45, seed=0)
    used = set(named(tree).values())
    G.remove_nodes_from(classes[-1])
    smaller = quietly(G, method, max_nodes=45, seed=1, initial=tree)
    assert used - set(named(smaller).values())

    planted = set(range(1000, 1012))
    G.add_edges_from([*combinations(planted, 2), (1000, 0), (1001, 30)])
    later = quietly(G, method, max_nodes=45, seed=2, initial=smaller)
    assert best_f1(later, planted) > 0.9
    assert len(later[-1]) == 1
    new_names = set(named(later).values()) - set(named(smaller).values())
    assert new_names
    assert not new_names & used


@each_method
def test_a_community_that_changes_a_little_keeps_its_name(method):
    G, classes, _ = schools(2, 5)
    tree = quietly(G, method, seed=0)
    G.add_edges_from(("new", node) for node in sorted(classes[3])[:12])
    later = quietly(G, method, seed=1, initial=tree)
    assert best_f1(later, classes[3] | {"new"}) > 0.6
    assert named(later) != named(tree)
    assert set(named(later).values()) == set(named(tree).values())


@each_method
@settings(max_examples=10)
@given(seed=seeds, limits=st.lists(st.sampled_from([None, 2, 5, 5, 5]), min_size=3, max_size=3))
def test_any_changes_leave_a_sound_hierarchy(method, seed, limits):
    rng = np.random.default_rng(seed)
    G = nx.MultiGraph(nx.ring_of_cliques(5, 7))
    tree = None
    for step, max_nodes in enumerate(limits):
        G.add_edges_from(random_graph(seed + step, 45, rng.integers(1, 40)).edges(data=True))
        G.remove_nodes_from(rng.integers(45, size=rng.integers(6)).tolist())
        tree = quietly(G, method, max_nodes=max_nodes, seed=step, initial=tree)
        check_table(G, tree)
        assert all(len(finer) > len(coarser) for finer, coarser in pairwise(tree))
        assert all(len(nodes) <= (max_nodes or 99) for nodes in node_sets(tree[0]))
        counts = range(len(tree[-1]), len(tree[0]), 9)
        assert [len(tree.cut(count)) for count in counts] == list(counts)


def test_a_community_that_falls_apart_is_split():
    G = nx.disjoint_union(nx.barbell_graph(6, 0), nx.complete_graph(60))
    tree = ec.community_hierarchy(G, method=ec.leiden_communities, seed=0)
    assert len(tree[0]) == 2
    G.remove_edge(5, 6)
    later = ec.community_hierarchy(G, method=ec.leiden_communities, seed=0, initial=tree)
    assert [len(level) for level in later] == [3]


@pytest.mark.parametrize(
    "method", [ec.edge_louvain_communities, ec.leiden_communities], ids=name_of
)
def test_a_gradual_drift_is_followed(method):
    G = nx.planted_partition_graph(4, 30, 0.5, 0.02, seed=0)
    other = nx.relabel_nodes(G, {node: node % 30 * 4 + node // 30 for node in G})
    graph = ec.convert(G)
    edges = np.array([*G.edges, *other.edges]).T
    tree = None
    for share in np.linspace(0.01, 0.99, 25):  # so slowly that no node is ever free
        weights = np.repeat([1 - share, share], G.size())
        graph = ec.from_edges(*edges, weights, nodes=np.arange(120), parallel="sum")
        tree = ec.community_hierarchy(graph, method=method, seed=0, initial=tree)
    found = tree[0] if method is ec.leiden_communities else tree[0].node_communities(0.4)
    assert ec.f1_score(found, [set(range(at, 120, 4)) for at in range(4)]) > 0.9


def test_a_tiny_change_does_not_replace_an_unlucky_run():
    G = nx.ring_of_cliques(12, 10)
    good = ec.community_hierarchy(G, method=ec.leiden_communities, seed=0)
    cls, (graph, levels, origin) = good.__reduce__()
    unlucky = cls(graph, levels[1:], origin | {"names": origin["names"][1:]})  # cliques in pairs
    for n_new, n_communities in [(1, 6), (12, 12)]:
        G.add_edges_from((10 * at + 3, (10 * at + 55) % 120) for at in range(n_new))
        later = ec.community_hierarchy(G, method=ec.leiden_communities, seed=0, initial=unlucky)
        assert len(later[0]) == n_communities


def test_other_options_and_another_limit_take_effect():
    G = nx.les_miserables_graph()
    options = {"method": ec.leiden_communities, "seed": 0}
    tree = quietly(G, max_nodes=8, **options)
    assert len(quietly(G, initial=tree, resolution=5, **options)[0]) > 12
    assert len(quietly(G, initial=tree, **options)[0]) < 8
    finer = quietly(G, initial=tree, max_nodes=5, **options)
    assert max(map(len, finer[0])) <= 5
    assert len(named(tree).items() - named(finer).items()) <= 2  # a fallback's parts


def test_parts_that_a_fallback_made_are_not_taken_for_inferred_groups():
    G = nx.disjoint_union_all([nx.complete_graph(20)] * 2)
    tree = quietly(G, ec.infer_edge_communities, max_nodes=8, seed=0)
    assert len(ec.community_hierarchy(G, initial=tree, seed=0)[0]) == 2
    G.add_edges_from((40, node) for node in range(15))
    with pytest.warns(UserWarning, match="^2 communities have"):
        later = ec.community_hierarchy(G, max_nodes=8, initial=tree, seed=0)
    assert not later[0].background
    assert len(set(as_sets(tree[0])) - set(as_sets(later[0]))) <= 1


def test_levels_from_elsewhere_are_a_start_and_keep_their_names():
    G = nx.ring_of_cliques(6, 6)
    earlier = ec.Hierarchy.from_partitions(G, [[(5 - node // 6) for node in G], [0] * 36])
    tree = ec.community_hierarchy(G, method=ec.leiden_communities, initial=earlier, seed=0)
    assert named(earlier).items() <= named(tree).items()


def test_a_hierarchy_of_the_other_kind_or_of_another_graph():
    G = nx.barbell_graph(6, 0)
    tree = ec.community_hierarchy(G, seed=0)
    with pytest.raises(TypeError, match="hierarchy of edges, but this method clusters nodes"):
        ec.community_hierarchy(G, method=ec.leiden_communities, initial=tree)
    with pytest.warns(UserWarning, match="no edge of the initial hierarchy") as caught:
        other = ec.community_hierarchy(nx.relabel_nodes(G, str), initial=tree, seed=0)
    assert (len(caught), other.to_pandas().name.tolist()) == (1, [3, 4, 5])


@pytest.mark.parametrize(("share", "least"), [(0.001, 0.9), (0.01, 0.7)])
def test_wikipedia_after_new_edges(share, least):
    require_data()
    pairs = read_pairs("wikipedia-schools")
    n = pairs.max() + 1
    options = {"method": ec.leiden_communities, "max_nodes": 50}
    tree = ec.community_hierarchy(array_graph(pairs), seed=0, **options)
    new = np.random.default_rng(0).integers(n, size=(int(share * len(pairs)), 2))
    planted = range(n, n + 20)
    graph = array_graph(np.vstack((pairs, new, list(combinations(planted, 2)), [(0, n)])))
    later = ec.community_hierarchy(graph, seed=1, initial=tree, **options)

    before, after = named(tree), named(later)
    finest = set(as_sets(later[0]))
    kept = [each in finest and after[each] == before[each] for each in as_sets(tree[0])]
    assert np.mean(kept) >= least
    fresh = ec.modularity(graph, ec.leiden_communities(graph, seed=2))
    assert max(ec.modularity(graph, level) for level in later) > fresh - 0.01
    assert best_f1(later, set(planted)) > 0.95
