"""`fixed` and `max_size` hold, on every path of both Leidens."""

from collections import Counter
from contextlib import contextmanager

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import nx_edgecomm as ec
from nx_edgecomm._core.base import arrays
from nx_edgecomm._core.louvain import multilevel, node_level, screening, starts
from nx_edgecomm._core.louvain.constraints import FREE, Constraints, constrain
from nx_edgecomm._core.louvain.objective import Objective
from nx_edgecomm._inputs.graph import arrays_of
from tests import oracle
from tests.datasets import array_graph, read_pairs, require_data
from tests.engines import forced
from tests.graphs import (
    KINDS,
    any_graphs,
    graphs,
    kinds,
    labels_of,
    random_labels,
    resolutions,
    seeds,
)

# The mean over the seeds 0 to 19 of five iterations of leidenalg 0.12.0's Optimiser, with
# max_comm_size=10 and community_constraint_enforcement=100, without which it passes the limit.
LEIDENALG_ON_FOOTBALL = 0.5281

metrics = st.sampled_from(["modularity", "cpm"])


@contextmanager
def sizes_lowered(lowered=True):
    """Send small graphs through batches, screening, blocks and the start from the nodes."""
    with pytest.MonkeyPatch.context() as patch:
        if lowered:
            patch.setattr(node_level, "BATCHED_FROM", 0)
            patch.setattr(screening, "SCREENED_FROM", 0)
            patch.setattr(multilevel, "_BLOCK_ENTRIES", 100)
            patch.setattr(starts, "_NODE_START_FROM", 1)
            patch.setattr(arrays, "_WORK_PER_CALL", 500)
        yield


def random_options(seed, items):
    """Return constraints that can be met, and often a start that breaks them."""
    rng = np.random.default_rng([seed, len(items)])  # Hypothesis repeats its seeds
    chosen = rng.permutation(len(items))[: int(rng.choice([0, 0.1, 0.3, 1]) * len(items))]
    n_labels = rng.choice([1, 3, 20])
    fixed = {items[at]: int(rng.integers(n_labels)) for at in chosen}
    least = max(Counter(fixed.values()).values(), default=1)
    max_size = rng.choice([None, None, least, least + 1, least + 5])
    starts = [None, None, [0] * len(items), random_labels(seed, len(items))]
    return {"fixed": fixed, "max_size": max_size, "initial": starts[rng.integers(4)], "seed": seed}


def assert_met(items, labels, fixed, max_size, **_):
    label_of = dict(zip(items, labels.tolist(), strict=True))
    pairs = {(given, label_of[item]) for item, given in fixed.items()}
    assert len(pairs) == len({given for given, _ in pairs}), "a fixed label was split"
    assert len(pairs) == len({found for _, found in pairs}), "two fixed labels met"
    assert max_size is None or np.bincount(labels).max() <= max_size


def assert_connected_through_fixed(links, items, labels, fixed):
    joined = nx.from_numpy_array(links + links.T > 0)
    for label in set(fixed.values()):
        nx.add_path(joined, [at for at, item in enumerate(items) if fixed.get(item) == label])
    for label in set(labels):
        assert nx.is_connected(joined.subgraph(np.flatnonzero(labels == label).tolist()))


@settings(max_examples=150)
@given(any_graphs, metrics, resolutions, seeds, st.booleans())
def test_constraints_on_nodes_hold(G, metric, resolution, seed, lowered):
    nodes = list(G)
    options = random_options(seed, nodes)
    if metric == "cpm":
        resolution /= 10
    with sizes_lowered(lowered):
        found = ec.leiden_communities(G, metric=metric, resolution=resolution, **options)
    assert sum(map(len, found)) == len(G)
    labels = labels_of(found, nodes)
    assert_met(nodes, labels, **options)
    assert_connected_through_fixed(nx.to_numpy_array(G), nodes, labels, options["fixed"])


@settings(max_examples=150)
@given(graphs(), kinds, resolutions, seeds, st.booleans())
def test_constraints_on_edges_hold(G, kind, resolution, seed, lowered):
    edges = list(G.edges)
    options = random_options(seed, edges)
    fixed = options["fixed"]
    with sizes_lowered(lowered):
        found = ec.edge_leiden_communities(G, kind=kind, resolution=resolution, **options)
    assert_met(edges, found.labels, **options)
    links = oracle.line_graph(G, kind)
    assert found.quality == pytest.approx(oracle.modularity(links, found.labels, resolution))
    if kind != "E1":
        links = oracle.line_graph(G, "E", None)  # edges of weight 0 join others too
        assert_connected_through_fixed(links, edges, found.labels, fixed)
    assert fixed.items() <= found.to_dict(names=True).items()
    assert len(set(found.names)) == len(found)


@settings(max_examples=30)
@given(graphs(nx.Graph), kinds, metrics, seeds)
def test_constraints_hold_on_a_lazy_line_graph(G, kind, metric, seed):
    lines = ec.line_graph(G, kind=kind)
    nodes = list(lines)
    options = random_options(seed, nodes)
    found = ec.leiden_communities(lines, metric=metric, resolution=0.1, **options)
    assert_met(nodes, labels_of(found, nodes), **options)


@pytest.mark.parametrize("max_size", [None, 40])
def test_constraints_hold_from_the_rounds_and_on_any_number_of_threads(max_size):
    graph = ec.from_edges(*read_pairs("generated:3000").T)
    fixed = {edge: at % 7 for at, edge in enumerate(graph.edges[::25])}
    options = {"fixed": fixed, "max_size": max_size, "n_iterations": 2, "seed": 0}
    with forced("synchronous"), sizes_lowered():
        found = ec.edge_leiden_communities(graph, **options)
        assert found == ec.edge_leiden_communities(graph, n_jobs=2, **options)
    assert_met(graph.edges, found.labels, **options)


def test_a_batch_does_not_overfill_the_community_that_all_propose():
    with sizes_lowered():
        found = ec.leiden_communities(nx.star_graph(600), resolution=0.1, max_size=7, seed=0)
    assert list(map(len, found[:2])) == [7, 1]


@pytest.mark.parametrize("kind", ["C", "E"])
def test_the_edges_of_a_crowded_hub_fill_their_communities(kind):
    star = nx.star_graph(1000)
    found = ec.edge_leiden_communities(star, kind=kind, resolution=0.2, max_size=10, seed=0)
    assert max(map(len, found)) == 10
    assert len(found) <= 110


def test_one_fixed_item_gathers_its_clique():
    G = nx.ring_of_cliques(6, 15)  # enough edges to start from the nodes
    found = ec.leiden_communities(G, fixed={15 * c + 7: c for c in range(6)}, seed=0)
    assert sorted(map(sorted, found)) == np.arange(90).reshape(6, 15).tolist()
    fixed = {(15 * c + 7, 15 * c + 8): f"clique {c}" for c in range(6)}
    names = ec.edge_leiden_communities(G, fixed=fixed, seed=0).to_dict(names=True)
    assert all(names[u, v] == f"clique {u // 15}" for u, v in G.edges if u // 15 == v // 15)


@pytest.mark.parametrize("kind", KINDS)
def test_fixed_labels_stay_apart_where_every_merge_gains(kind):
    fixed = {(0, 1): "a", (32, 33): "b"}
    G = nx.karate_club_graph()
    found = ec.edge_leiden_communities(G, kind=kind, resolution=0, fixed=fixed, seed=0)
    assert sorted(found.names) == ["a", "b"]


@pytest.mark.parametrize("stray", [0, 63])
def test_a_fixed_label_starts_where_most_of_its_items_are(stray):
    ring = Objective(arrays_of(ec.convert(nx.cycle_graph(64))), "A", resolution=1.0)
    fixed = np.full(64, FREE, np.int32)
    fixed[[stray, 20, 21]] = 0
    arcs = np.arange(64, dtype=np.int32) // 8
    search = multilevel.Search(np.random.default_rng(0))
    constrained = constrain(search, ring.level, arcs, None, Constraints(fixed, None))
    start = constrained.start[constrained.groups]
    assert np.flatnonzero(start == start[stray]).tolist() == sorted([stray, *range(16, 24)])


@given(graphs(), kinds, seeds)
def test_a_start_that_meets_the_constraints_is_never_made_worse(G, kind, seed):
    options = random_options(seed, list(G.edges))
    first = ec.edge_leiden_communities(G, kind=kind, **options)
    second = ec.edge_leiden_communities(G, kind=kind, **options | {"initial": first, "seed": 0})
    assert second.quality >= first.quality - 1e-9


def test_football_scores_as_in_leidenalg_under_the_same_limit():
    require_data()
    graph = array_graph(read_pairs("football"))
    runs = [ec.leiden_communities(graph, max_size=10, seed=seed) for seed in range(20)]
    assert max(len(found[0]) for found in runs) == 10
    scores = [nx.community.modularity(graph.to_networkx(), found) for found in runs]
    assert np.mean(scores) >= LEIDENALG_ON_FOOTBALL - 0.01


@pytest.mark.parametrize("method", [ec.leiden_communities, ec.edge_leiden_communities])
def test_constraints_that_every_partition_meets_change_nothing(method):
    for G in (nx.empty_graph(0), nx.empty_graph(3), nx.les_miserables_graph()):
        assert method(G, fixed={}, max_size=10**30, seed=0) == method(G, seed=0)


def test_nodes_without_edges_can_be_fixed():
    found = ec.leiden_communities(nx.empty_graph(4), fixed={0: "a", 1: "b", 3: "a"}, max_size=2)
    assert found == [{0, 3}, {1}, {2}]


@pytest.mark.parametrize(
    ("label", "names"), [("x", (0, 1, "x")), (0, (3, 1, 0)), ("1", (0, 3, "1")), (1.0, (0, 3, 1))]
)
def test_other_communities_are_named_by_numbers_that_no_fixed_label_has(label, names):
    G = nx.disjoint_union_all(map(nx.complete_graph, [5, 4, 3]))
    found = ec.edge_leiden_communities(G, resolution=0.1, fixed={(10, 9): label}, seed=0)
    assert found.names == names


def test_a_pair_fixes_all_its_parallel_edges():
    G = nx.MultiGraph([(0, 1), (0, 1), (1, 2)])
    found = ec.edge_leiden_communities(G, fixed={(1, 0): "a"}, max_size=2, resolution=100)
    assert list(found.to_dict(names=True).values()) == ["a", "a", 1]
    assert {"fixed": "given", "max_size": 2}.items() <= found.parameters.items()
    with pytest.raises(ValueError, match="2 edges have the fixed label 'a', but max_size is 1"):
        ec.edge_leiden_communities(G, fixed={(1, 0): "a"}, max_size=1)


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"fixed": {0: "b", 1: "a", 2: "a"}, "max_size": 1}, ValueError, "2 nodes .* label 'a'"),
        ({"fixed": {9: "a"}}, ValueError, "9, which is no node"),
        ({"fixed": {0: None}}, ValueError, "label of 0 is missing"),
        ({"fixed": {"a": [0, 1]}}, TypeError, "from node to one hashable label"),
        ({"fixed": [True, False, False]}, TypeError, "must be a dict from node to label"),
        ({"max_size": 0}, ValueError, "max_size must be a positive integer"),
        ({"max_size": 2.5}, ValueError, "max_size must be a positive integer"),
    ],
)
def test_bad_constraints_on_nodes_are_refused(options, error, message):
    with pytest.raises(error, match=message):
        ec.leiden_communities(nx.path_graph(3), **options)


@pytest.mark.parametrize(
    ("fixed", "message"),
    [
        ({(0, 1): "a", (1, 0): "b"}, "fixed both to 'a' and to 'b'"),
        ({(0, 2): "a"}, "which is no edge"),
        ({0: "a"}, "which is no edge"),
    ],
)
def test_bad_constraints_on_edges_are_refused(fixed, message):
    with pytest.raises(ValueError, match=message):
        ec.edge_leiden_communities(nx.path_graph(3), fixed=fixed)


@pytest.mark.parametrize("constraint", [{"max_size": 5}, {"fixed": {(0, 1): "a"}}])
def test_a_consensus_refuses_constraints(constraint):
    with pytest.raises(ValueError, match="a consensus could break"):
        ec.consensus_communities(nx.path_graph(9), method=ec.edge_leiden_communities, **constraint)


def test_a_scan_keeps_the_fixed_names():
    options = {"method": ec.edge_leiden_communities, "fixed": {(0, 1): "a"}, "seed": 0}
    (point,) = ec.resolution_scan(nx.karate_club_graph(), [1], **options)
    assert point.result.to_dict(names=True)[0, 1] == "a"


def test_a_series_is_read_by_its_index():
    G = nx.karate_club_graph()
    g = igraph.Graph(list(G.edges))
    for method, graph, fixed in [
        (ec.leiden_communities, G, {0: "a", 33: "a", 1: "b"}),
        (ec.edge_leiden_communities, G, {(0, 1): "a", (32, 33): "a"}),
        (ec.igraph.community_edge_leiden, g, {0: "a", 77: "a"}),
    ]:
        found = list(method(graph, fixed=pd.Series(fixed), seed=0))
        assert found == list(method(graph, fixed=fixed, seed=0)) != list(method(graph, seed=0))
    with pytest.raises(ValueError, match="holds 0 twice"):
        ec.leiden_communities(G, fixed=pd.Series(["a", "b"], index=[0, 0]))


def test_a_start_that_is_too_large_is_repaired_into_good_communities():
    ring = Objective(arrays_of(ec.convert(nx.ring_of_cliques(6, 5))), "A", resolution=1.0)
    search = multilevel.Search(np.random.default_rng(0))
    together = np.zeros(30, np.int32)
    start = constrain(search, ring.level, together, None, Constraints(None, max_size=5)).start
    assert start.tolist() == (np.arange(30) // 5).tolist()
