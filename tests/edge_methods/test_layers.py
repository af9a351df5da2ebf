"""Edge modularity with layers, and the searches and ensembles that take them."""

from collections import Counter
from functools import partial

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import nx_edgecomm as ec
from nx_edgecomm._ensembles.null_model import rewired
from nx_edgecomm._inputs.graph import arrays_of
from tests import datasets, oracle
from tests.datasets import LAYERED_CASES, planted_layers, planted_rand_index
from tests.graphs import graphs, random_labels, resolutions, seeds

METHODS = [ec.edge_louvain_communities, ec.edge_leiden_communities]
kinds = st.sampled_from("CDE")
couplings = st.sampled_from([0, 0.3, 0.9, 1])


def explicit(G, layers, kind, coupling):
    """Return the mixed line graph, with a node's copy in each layer as a node of its own."""
    edges = list(G.edges(data="weight"))
    separate = nx.MultiGraph()
    for position, ((u, v, weight), layer) in enumerate(zip(edges, layers, strict=True)):
        separate.add_edge((u, layer), (v, layer), weight=weight, position=position)
    order = np.argsort([position for *_, position in separate.edges(data="position")])
    within = oracle.line_graph(separate, kind)[np.ix_(order, order)]
    return coupling * oracle.line_graph(G, kind) + (1 - coupling) * within


def work_and_friends():
    """Return two teams, and two circles of friends across them. Some pairs are both."""
    G = nx.MultiGraph()
    for kind, groups in {"work": ["abcdef", "ghijkl"], "friends": ["abcghi", "defjkl"]}.items():
        for group in groups:
            G.add_edges_from(nx.complete_graph(group).edges, kind=kind, group=group)
    return G


def is_right(found, G):
    return found == ec.EdgeCommunities.from_labels(G, "group")


@given(graphs(), seeds, kinds, couplings, resolutions)
def test_the_score_is_that_of_the_explicit_matrix(G, seed, kind, coupling, resolution):
    labels = random_labels(seed, G.size())
    layers = np.random.default_rng(seed).integers(3, size=G.size())
    options = {"kind": kind, "resolution": resolution}
    ours = ec.edge_modularity(G, labels, layer=layers, coupling=coupling, **options)
    M = explicit(G, layers, kind, coupling)
    assert ours == pytest.approx(oracle.modularity(M, labels, resolution), abs=1e-9)
    if coupling == 1:
        assert ours == ec.edge_modularity(G, labels, **options)


@given(graphs(), seeds, kinds, couplings, st.sampled_from(METHODS))
def test_a_search_reports_that_score_and_beats_the_layers_themselves(G, seed, kind, r, method):
    layers = np.random.default_rng(seed).integers(3, size=G.size())
    found = method(G, kind=kind, layer=layers, coupling=r, seed=seed)
    M = explicit(G, layers, kind, r)
    assert found.quality == pytest.approx(oracle.modularity(M, found.labels), abs=1e-9)
    assert G.size() < 100 or found.quality > oracle.modularity(M, layers)


@pytest.mark.parametrize("method", METHODS)
def test_planted_layers_are_found(method):
    scores = []
    for case in LAYERED_CASES:
        drawn = [planted_layers(*case, seed=seed) for seed in range(3)]
        runs = [(method(graph, layer=layers, seed=0), groups) for graph, layers, groups in drawn]
        scores.append(np.mean([planted_rand_index(*run) for run in runs]))
    assert np.mean(scores) >= 0.9
    assert min(scores) >= 0.8


def test_a_large_graph_keeps_its_layers_on_any_number_of_threads_and_from_any_start():
    graph, layers, groups = planted_layers(2, 4, 16, 8, 0.1, n_nodes=3200)
    search = partial(ec.edge_louvain_communities, graph, seed=0)
    found = search(layer=layers)
    assert planted_rand_index(found, groups) > 0.95
    assert search(layer=layers, n_jobs=2) == found
    assert search(layer=layers, initial=found).quality >= found.quality
    assert search(initial=found).parameters["search"] == "sequential"


@pytest.mark.parametrize("method", METHODS)
def test_no_coupling_keeps_each_community_in_one_layer_and_full_coupling_ignores_them(method):
    graph, layers, _ = planted_layers(*LAYERED_CASES[3])
    apart = method(graph, layer=layers, coupling=0, seed=0)
    assert len(set(zip(apart.labels, layers, strict=True))) == len(apart)
    assert method(graph, layer=layers, coupling=1, seed=0) == method(graph, seed=0)


def test_pairs_in_several_relations_get_several_labels():
    datasets.require_data()
    ties = pd.DataFrame(datasets.read_rows("aucs"), columns=["u", "v", "kind"])
    graph = ec.from_edges(ties["u"], ties["v"])
    ties["label"] = ec.edge_leiden_communities(graph, layer=ties["kind"], seed=0).labels
    assert (ties.groupby(["u", "v"])["label"].nunique() > 1).sum() > 100


def test_every_form_of_layer():
    G = work_and_friends()
    by_edge = nx.get_edge_attributes(G, "kind")
    values = list(by_edge.values())
    forms = [
        "kind",
        values,
        dict(reversed(by_edge.items())),
        pd.Series(by_edge).iloc[::-1],
        pd.Categorical(values),
        [(len(value), 1) for value in values],
        [frozenset([value]) for value in values],
        pd.PeriodIndex([f"2024-0{len(value)}" for value in values], freq="M"),
    ]
    assert not is_right(ec.edge_louvain_communities(G, seed=0), G)
    for layer in forms:
        assert is_right(ec.edge_louvain_communities(G, layer=layer, seed=0), G)
    *_, last = ec.edge_louvain_partitions(G, layer="kind", seed=0)
    assert is_right(last, G)
    assert (last.parameters["layer"], last.parameters["coupling"]) == ("kind", 0.3)


@pytest.mark.parametrize("name", ["edge_louvain", "edge_leiden", "consensus"])
def test_the_igraph_helpers_read_the_attribute(name):
    g = igraph.Graph.from_networkx(work_and_friends())
    found = getattr(ec.igraph, f"community_{name}")(g, layer="kind", seed=0)
    assert is_right(found.as_edge_communities(), g)


def test_the_consensus_helper_reads_the_layer_of_a_partial():
    g = igraph.Graph.from_networkx(work_and_friends())
    found = ec.igraph.community_consensus(g, method=partial(METHODS[1], layer="kind"), seed=0)
    assert is_right(found.as_edge_communities(), g)


def test_a_column_of_a_table_need_not_be_in_the_order_of_a_networkx_graph():
    with pytest.warns(UserWarning, match="in the order of G.edges"):
        ec.edge_louvain_communities(nx.path_graph(3), layer=pd.Series([0, 1]))


def test_scans_and_consensus():
    G = work_and_friends()
    score = ec.edge_modularity(G, ec.EdgeCommunities.from_labels(G, "group"), layer="kind")
    held = partial(ec.edge_leiden_communities, layer="kind")
    for options in ({"layer": "kind"}, {"method": held}):
        (point,) = ec.resolution_scan(G, [1], seed=0, **options)
        agreed = ec.consensus_communities(G, n_runs=3, seed=0, **options)
        for found in (point.result, agreed):
            assert is_right(found, G)
            assert found.quality == pytest.approx(score)


@given(graphs(), seeds)
def test_rewiring_keeps_the_neighbour_counts_of_each_layer(G, seed):
    rng = np.random.default_rng(seed)
    edges = arrays_of(ec.convert(G))
    layers = rng.integers(3, size=edges.size, dtype=np.int32)

    def counts(each):
        rows = zip(layers, each.sources, each.targets, each.raw_weights(), strict=True)
        links = {(layer, frozenset([u, v])) for layer, u, v, weight in rows if weight}
        return Counter((layer, node) for layer, pair in links for node in pair)

    assert counts(rewired(edges, None, rng, layers)) == counts(edges)


def test_layers_alone_are_not_significant_and_groups_in_them_are():
    G = nx.MultiGraph()
    for layer in range(3):
        noise = nx.gnm_random_graph(40, 160, seed=layer)
        G.add_edges_from(np.add(noise.edges, 40 * layer).tolist(), layer=layer)
    assert ec.significance(G, seed=0).z_score > 10
    assert abs(ec.significance(G, layer="layer", seed=0).z_score) < 3
    assert ec.significance(work_and_friends(), layer="kind", seed=0).z_score > 5


def test_layers_that_can_be_rewired_count_although_their_union_is_complete():
    G = nx.MultiGraph(nx.complete_graph(12))
    layers = ["full"] * G.size() + ["ring"] * 12
    graph = ec.from_edges(*zip(*G.edges(), *nx.cycle_graph(12).edges, strict=True))
    assert np.unique(ec.significance(graph, layer=layers, seed=0).null).size > 1


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"layer": "typo"}, ValueError, r"edge \(0, 1\) has no layer in the attribute 'typo'"),
        ({"layer": ["a", None, "b"]}, ValueError, r"edge \(1, 2\) has no layer"),
        ({"layer": np.array([1, 2, np.nan])}, ValueError, r"edge \(2, 3\) has no layer"),
        ({"layer": {(1, 0): "a"}}, ValueError, r"edge \(1, 2\) has no layer"),
        ({"layer": {0: "a"}}, ValueError, "no key of layer is an edge"),
        ({"layer": ["a"]}, ValueError, "1 values for 3 edges"),
        ({"layer": [["a"], ["b"], ["a"]]}, TypeError, "must be hashable"),
        ({"layer": [0, 1, 1], "kind": "E1"}, ValueError, "E1 takes no layers"),
        ({"layer": [0, 1, 1], "coupling": 2}, ValueError, "coupling must be"),
    ],
)
def test_bad_layers(options, error, message):
    score = partial(ec.edge_modularity, communities=[0, 0, 1])
    for function in (*METHODS, ec.edge_louvain_partitions, ec.significance, score):
        with pytest.raises(error, match=message):
            function(nx.path_graph(4), **options)


def test_where_a_layer_cannot_be_used():
    with pytest.raises(TypeError, match="pass one value for each edge"):
        ec.edge_louvain_communities(ec.from_edges([0], [1]), layer="kind")
    with pytest.raises(TypeError, match="a hierarchy takes no layers"):
        ec.community_hierarchy(work_and_friends(), method=METHODS[0], layer="kind")
