"""ALP, against the dense oracle."""

import statistics
from functools import partial
from unittest.mock import patch

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import nx_edgecomm as ec
from nx_edgecomm._core.propagation import arc_schedule
from nx_edgecomm._core.propagation.arc_graph import implicit_line_graph
from nx_edgecomm._core.propagation.arc_nesting import merge_nested
from nx_edgecomm._linegraph.lines import Lines
from tests import oracle
from tests.datasets import DATA, ROOT, array_graph, read_pairs, require_data
from tests.graphs import (
    ARC_KINDS,
    arc_kinds,
    as_sets,
    digraphs,
    graphs,
    labels_of,
    random_graph,
    seeds,
    walks,
    without_zeros,
)
from tests.processes import run_python

alp = ec.arc_label_propagation_communities
explicit_alp = partial(ec.line_graph_communities, kind="v_T", algorithm="label_propagation")
may_flood = pytest.mark.filterwarnings("ignore:label propagation flooded")


@settings(max_examples=200)
@given(digraphs, arc_kinds, walks, seeds, st.sampled_from(["weight", None]))
def test_labels_are_a_fixed_point(G, kind, walk, seed, weight):
    found = alp(G, kind=kind, seed=seed, weight=weight, **walk)
    M = oracle.arc_line_graph(oracle.arcs_of(G, weight=weight), kind, **walk)
    assert oracle.is_fixed_point(M + M.T, found.labels)


@may_flood
@pytest.mark.parametrize("kind", ARC_KINDS)
@pytest.mark.parametrize("weight", ["weight", None])
def test_labels_are_a_fixed_point_at_crowded_hubs(kind, weight):
    for seed in range(5):
        G = random_graph(seed, 1500, 6000, nx.DiGraph, hubs=True)
        G.add_edges_from([(v, u) for u, v in list(G.edges)[::2]], weight=3)
        M = ec.line_graph_matrix(G, kind=kind, weight=weight)
        assert oracle.is_fixed_point(M + M.T, alp(G, kind=kind, weight=weight, seed=seed).labels)


@given(graphs(nx.Graph, nx.MultiGraph), arc_kinds, walks, seeds, st.sampled_from(["weight", None]))
def test_joint_labels_are_a_fixed_point(G, kind, walk, seed, weight):
    M = oracle.arc_line_graph(oracle.arcs_of(G, weight=weight), kind, **walk)
    for method in (alp, explicit_alp):
        found = method(G, kind=kind, seed=seed, weight=weight, **walk)
        assert oracle.is_fixed_point(oracle.joint_links(M), found.labels)


@may_flood
@pytest.mark.parametrize("kind", ARC_KINDS)
@pytest.mark.parametrize("weight", ["weight", None])
def test_joint_labels_are_a_fixed_point_at_crowded_hubs(kind, weight):
    for seed in range(2):
        G = random_graph(seed, 1000, 3000, nx.MultiGraph, hubs=True)
        links = oracle.joint_links(ec.line_graph_matrix(G, kind=kind, weight=weight))
        assert oracle.is_fixed_point(links, alp(G, kind=kind, weight=weight, seed=seed).labels)


def batched_alp(G, **options):
    """Run ALP as on a large graph: in batches, with long runs, and with notes that overrun."""
    with patch.multiple(
        arc_schedule, _BATCHED_FROM=0, _FREE_WORK=0, _FIRST_NOTES=1, _FEWEST_BATCHES=4
    ):
        return alp(G, **options)


@given(digraphs | graphs(), arc_kinds, walks, seeds, st.sampled_from(["weight", None]))
def test_batches_end_at_a_fixed_point(G, kind, walk, seed, weight):
    found = batched_alp(G, kind=kind, seed=seed, weight=weight, **walk)
    M = oracle.arc_line_graph(oracle.arcs_of(G, weight=weight), kind, **walk)
    links = M + M.T if G.is_directed() else oracle.joint_links(M)
    assert oracle.is_fixed_point(links, found.labels)


@may_flood
@pytest.mark.parametrize("create", [nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize("weight", ["weight", None])
def test_batches_end_at_one_fixed_point_on_any_number_of_threads(create, weight):
    for n_nodes, hubs in ((600, True), (150, False)):
        G = random_graph(0, n_nodes, 2000, create, hubs=hubs)
        found = batched_alp(G, weight=weight, seed=0)
        M = ec.line_graph_matrix(G, kind="v_T", weight=weight)
        links = M + M.T if G.is_directed() else oracle.joint_links(M)
        assert oracle.is_fixed_point(links, found.labels)
        assert found == batched_alp(G, weight=weight, seed=0, n_jobs=3)


def test_threads_change_no_arcs_support():
    G = random_graph(0, 150, 1000, nx.Graph)
    one, three = (batched_alp(G, reciprocal="stronger", seed=0, n_jobs=n) for n in (1, 3))
    assert one == three


@pytest.mark.parametrize("method", [alp, explicit_alp])
def test_undirected_graphs_are_not_broken_apart(method):
    def median_count(G, **options):
        graph = ec.convert(G, weight=None)
        return statistics.median(len(method(graph, seed=seed, **options)) for seed in range(60))

    assert list(map(len, method(nx.caveman_graph(200, 3), seed=0))) == [3] * 200
    assert median_count(nx.complete_graph(5)) == 1
    # About three seeds in four give 5 or 6, and the others 13 or 14, as under igraph.
    assert 4 <= median_count(nx.karate_club_graph(), beta=0.2) <= 8
    assert 7 <= median_count(nx.karate_club_graph(), kind="w_S") <= 17


@pytest.mark.parametrize("algorithm", ["louvain", "leiden"])
def test_modularity_joins_the_arcs_only_when_asked(algorithm):
    G = nx.karate_club_graph()
    cluster = partial(ec.line_graph_communities, G, kind="w_T", algorithm=algorithm, seed=0)
    assert cluster().parameters["reciprocal"] == "stronger"
    found = cluster(reciprocal="joint")
    M = oracle.arc_line_graph(oracle.arcs_of(G), "w_T")
    assert found.quality == pytest.approx(oracle.modularity(M, np.tile(found.labels, 2)))


@given(digraphs, seeds)
def test_the_rule_for_edges_leaves_directed_graphs_alone(G, seed):
    assert alp(G, seed=seed) == alp(G, seed=seed, reciprocal="stronger")


@pytest.mark.parametrize("method", [alp, explicit_alp])
@pytest.mark.parametrize("directed", [False, True])
def test_a_warning_says_that_a_dense_graph_was_flooded(method, directed):
    G = nx.gnp_random_graph(100, 0.4, seed=0, directed=directed)
    with pytest.warns(RuntimeWarning, match=r"holds \d+% of the edges. Use edge_louvain_comm"):
        method(G, kind="unweighted", seed=0)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("G", "kind"),
    [
        (nx.star_graph(2000), "unweighted"),
        (nx.complete_graph(50), "v_T"),
        (nx.disjoint_union_all([nx.complete_graph(25)] * 3), "unweighted"),
        (nx.complete_graph(20, nx.DiGraph), "v_T"),
    ],
    ids=["star", "clique", "cliques", "directed"],
)
def test_a_star_or_a_clique_is_one_community_without_a_warning(G, kind):
    graph = ec.convert(G)
    counts = [len(alp(graph, kind=kind, seed=seed)) for seed in range(20)]
    assert counts.count(nx.number_connected_components(G.to_undirected())) >= 19


@pytest.mark.parametrize(("inner_weight", "n_labels"), [(1, 1), (1.05, 1), (1.2, 2)])
def test_a_nested_community_stays_only_if_it_is_denser(inner_weight, n_labels):
    pairs = np.array(nx.complete_graph(10).edges)
    is_inner = pairs.min(axis=1) >= 3
    clique = ec.from_edges(*pairs.T, np.where(is_inner, inner_weight, 1))
    walk = Lines.read(clique, "v_T", "weight", "mass", 0.1, 0.01).walk()
    graph, positions = implicit_line_graph(walk, len(pairs), joint=True)
    labels = is_inner[positions][graph.arc_at].astype(np.int32)
    merge_nested(graph, labels)
    assert len(set(labels)) == n_labels


@pytest.mark.filterwarnings("error")
def test_two_large_groups_are_no_flood():
    G = nx.random_partition_graph([100, 120], 0.3, 0.002, seed=0)
    assert len(alp(G, kind="unweighted", seed=0)[0]) > 0.4 * G.size()


def test_ties_at_a_hub_are_broken_evenly():
    G = nx.DiGraph([("in", "hub"), *(("hub", leaf) for leaf in range(100))])
    G.add_edges_from((leaf, -1 - leaf) for leaf in range(100))
    graph = ec.convert(G)
    runs = (alp(graph, kind="w_S", seed=seed) for seed in range(100))
    assert len({next(v for u, v in found[0] if u == "hub") for found in runs}) > 45


@given(graphs(nx.Graph), seeds, st.sampled_from([alp, ec.line_graph_communities]))
def test_the_rules_for_undirected_edges(G, seed, method):
    G = without_zeros(G)
    arcs = oracle.arcs_of(G)
    digraph = ec.from_edges(*zip(*arcs, strict=True), directed=True, nodes=G)
    labels = method(digraph, kind="w_T", seed=seed).labels
    M = oracle.arc_line_graph(arcs, "w_T")
    support = ((M + M.T) * np.equal.outer(labels, labels)).sum(axis=1).reshape(2, -1)
    forward, backward = labels.reshape(2, -1)

    by_pair = method(G, kind="w_T", seed=seed, reciprocal="pair")
    pairs = [frozenset(pair) for pair in zip(forward, backward, strict=True)]
    assert by_pair == ec.EdgeCommunities.from_labels(G, [hash(pair) for pair in pairs])
    clear = ~np.isclose(*support)
    stronger = method(G, kind="w_T", seed=seed, reciprocal="stronger").labels[clear]
    expected = np.where(support[0] > support[1], forward, backward)[clear]
    assert (np.equal.outer(stronger, stronger) == np.equal.outer(expected, expected)).all()


def test_loops_are_alone():
    G = nx.complete_graph(4, nx.DiGraph)
    G.add_edges_from([(0, 0), (1, 1)])
    assert as_sets(alp(G, seed=0)) >= as_sets([[(0, 0)], [(1, 1)]])


def test_a_warning_says_that_the_limit_stopped_it():
    with pytest.warns(RuntimeWarning, match="max_iterations=1 "):
        alp(nx.karate_club_graph(), max_iterations=1)


def test_networkx_runs_alp_on_the_lazy_line_graph():
    G = nx.les_miserables_graph()
    L = nx.line_graph(G, kind="v_T", max_edges=0, backend="edgecomm")
    for weight in ("weight", None):
        found = nx.community.asyn_lpa_communities(L, weight=weight, seed=0)
        M = nx.to_numpy_array(L, weight=weight)
        assert oracle.is_fixed_point(M + M.T, labels_of(found, L))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"kind": "T"}, "'v_T', 'w_T', 'v_S', 'w_S', 'unweighted'; got 'T'"),
        ({"walk": "lazy"}, "'mass', 'ratio'; got 'lazy'"),
        ({"alpha": 1}, "alpha must be a number from 0 to below 1; got 1"),
        ({"alpha": float("nan")}, "from 0 to below 1"),
        ({"beta": -0.1}, "beta must be a number from 0 to 1"),
    ],
)
@pytest.mark.parametrize(
    "function", [alp, ec.line_graph_matrix, ec.line_graph, ec.line_graph_communities]
)
def test_errors_list_what_is_allowed(function, options, message):
    with pytest.raises(ValueError, match=message):
        function(nx.path_graph(3), **options)


def test_weights_that_the_mass_walk_cannot_resolve():
    G = nx.DiGraph([(0, 1), (0, 2), (1, 2), (1, 3, {"weight": 1e-14})])
    with pytest.raises(ValueError, match="walk='ratio'"):
        alp(G)
    assert alp(G, walk="ratio").labels.size == 4


@pytest.mark.parametrize(("kind", "count"), [("w_T", 7070), ("v_T", 7221)])
def test_the_word_associations(kind, count):
    require_data()
    graph = array_graph(read_pairs("usf-word-association"), directed=True)
    median = statistics.median(len(alp(graph, kind=kind, seed=seed)) for seed in range(3))
    assert median == pytest.approx(count, rel=0.05)


def test_the_example():
    require_data()
    output = run_python(ROOT / "docs/examples/word_associations.py", DATA, "keyboard").stdout
    piano, computer = (
        next(line for line in output.splitlines() if word in line)
        for word in ("->PIANO", "->COMPUTER")
    )
    assert piano != computer
