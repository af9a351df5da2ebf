"""EdgeStream, beside a NetworkX graph that gets the same batches."""

import copy
import pickle
import sys
from itertools import combinations, count

import igraph
import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings

import nx_edgecomm as ec
from nx_edgecomm._core.streaming.live_graph import LiveGraph
from nx_edgecomm._core.streaming.region import region_of
from nx_edgecomm._inputs.graph import arrays_of
from tests import oracle
from tests.datasets import read_pairs
from tests.graphs import random_graph, resolutions, seeds


def add(stream, edges):
    stream.add_edges([edge[0] for edge in edges], [edge[1] for edge in edges])


def remove(stream, edges):
    stream.remove_edges([edge[0] for edge in edges], [edge[1] for edge in edges])


def clique(nodes):
    return list(combinations(nodes, 2))


def members(stream):
    return stream.communities().members(names=True)


def contents(stream):
    return stream.communities().to_pandas(names=True).to_numpy().tolist()


def random_batch(stream, G, rng):
    """Give the stream and G one batch, which may be a bad one."""
    pairs = rng.integers(rng.choice([4, 25]), size=(rng.integers(20), 2)).tolist()
    weights = rng.choice(
        [0, 1, 1, 2.5, 1e-12, 1e12], len(pairs), p=[0.1, 0.4, 0.3, 0.16, 0.02, 0.02]
    )
    columns = [u for u, _ in pairs], [v for _, v in pairs]
    live = [edge for edge in G.edges if rng.random() < 0.4]
    match rng.choice(["add", "remove", "bad weight", "unknown edge"], p=[0.5, 0.3, 0.1, 0.1]):
        case "add":
            stream.add_edges(*columns, weights)
            for (u, v), weight in zip(pairs, weights, strict=True):
                G.add_edge(u, v, weight=G.get_edge_data(u, v, {"weight": 0})["weight"] + weight)
        case "remove":
            remove(stream, [edge[::-1] for edge in live])
            G.remove_edges_from(live)
        case "bad weight":
            with pytest.raises(ValueError, match="not negative"):
                stream.add_edges([*columns[0], "new"], [*columns[1], 0], [*weights, -1])
        case "unknown edge":
            with pytest.raises(KeyError, match="not in the stream"):
                remove(stream, [*live, (0, -1)])


@settings(max_examples=25)
@given(seeds, resolutions)
def test_any_batches_leave_the_expected_edges_with_their_true_score(seed, resolution):
    rng = np.random.default_rng(seed)
    stream, G = ec.EdgeStream(resolution=resolution, seed=seed), nx.Graph()
    alive, dead = set(), set()
    for _ in range(12):
        random_batch(stream, G, rng)
        found = stream.communities()
        H = found.graph.to_networkx()
        assert set(map(frozenset, found.edges)) == set(map(frozenset, G.edges))
        assert (len(found.edges), len(H)) == (G.size(), len(G) - nx.number_of_isolates(G))
        for u, v, weight in H.edges(data="weight", default=1):
            assert weight == pytest.approx(G[u][v]["weight"])
        labels = [found.label(*edge) for edge in G.edges]
        expected = oracle.edge_modularity(G, labels, resolution=resolution)
        assert found.quality == pytest.approx(expected, abs=1e-9)

        assert len(set(found.names)) == len(found)
        assert dead.isdisjoint(found.names)
        dead |= alive - set(found.names)
        alive = set(found.names)

    for _ in range(5):
        add(stream, [])
    assert all(nx.is_connected(G.edge_subgraph(edges)) for edges in stream.communities())


@given(seeds, resolutions)
def test_a_move_gains_in_a_region_what_it_gains_in_the_graph(seed, resolution):
    rng = np.random.default_rng(seed)
    stream = ec.EdgeStream(random_graph(seed, create=nx.Graph), seed=seed)
    graph = stream._state.maintenance.graph
    edges = np.flatnonzero((rng.random(graph.n_live) < 0.3) & (graph.edges["weight"] > 0))
    region = region_of(graph, edges.astype(np.int32), resolution)
    _, before = np.unique(region.labels, return_inverse=True)
    after = np.append(rng.permutation(before)[: edges.size], before[edges.size :])

    scores = []
    for labels in (before, after):
        everywhere = graph.edges["label"].copy()
        everywhere[edges] = np.unique(region.labels)[labels[: edges.size]]
        truly = ec.edge_modularity(stream.communities().graph, everywhere, resolution=resolution)
        scores.append(truly - region.level.quality(labels.astype(np.int32)))
    assert scores[0] == pytest.approx(scores[1], abs=1e-12)


def test_communities_are_born_grow_merge_split_and_die():
    stream = ec.EdgeStream(nx.Graph(clique(range(100, 112)) + clique(range(200, 212))), seed=0)
    others = members(stream)
    add(stream, clique(range(6)))
    add(stream, clique(range(10, 14)))
    assert members(stream) == {**others, 2: set(range(6)), 3: set(range(10, 14))}
    add(stream, [(6, node) for node in range(6)])
    assert members(stream)[2] == set(range(7))

    bridges = [(u, v) for u in range(7) for v in range(10, 14)]
    add(stream, bridges)
    assert members(stream) == {**others, 2: {*range(7), *range(10, 14)}}
    remove(stream, bridges)
    assert members(stream) == {**others, 2: set(range(7)), 4: set(range(10, 14))}
    remove(stream, clique(range(7)))
    assert members(stream) == {**others, 4: set(range(10, 14))}


@pytest.mark.parametrize("seed", range(5))
def test_a_large_community_that_is_cut_splits_within_two_batches(seed):
    stream = ec.EdgeStream(nx.path_graph(6000), resolution=0, seed=seed)
    assert len(stream.communities()) == 1
    remove(stream, [(4000, 4001)])
    add(stream, [])
    add(stream, [])
    assert members(stream) == {0: set(range(4001)), 1: set(range(4001, 6000))}


def test_a_stream_from_empty_ends_near_a_fresh_run_and_keeps_its_names():
    stream = ec.EdgeStream(seed=0)
    *batches, last = np.array_split(read_pairs("generated:10000"), 50)
    for batch in batches:
        stream.add_edges(*batch.T)
    before = stream.communities().to_dict(names=True)
    stream.add_edges(*last[:5].T)
    found = stream.communities()
    assert found.quality > ec.edge_louvain_communities(found.graph, seed=0).quality - 0.02
    assert len(before.items() & found.to_dict(names=True).items()) > 0.9 * len(before)


def test_ctrl_c_at_any_line_leaves_the_stream_as_it_was():
    def batch(stream):
        stream.add_edges(range(0, 60, 2), range(1, 31), np.arange(30.0))

    def interrupted(stream, call, at_line):
        lines = count()

        def trace(frame, event, _):
            if "stream" not in frame.f_code.co_filename or frame.f_code.co_name == "keep":
                return None
            if event == "line" and frame.f_code.co_name != "_apply" and next(lines) == at_line:
                raise KeyboardInterrupt
            return trace

        earlier = sys.gettrace()
        sys.settrace(trace)
        try:
            call(stream)
        except KeyboardInterrupt:
            return True
        finally:
            sys.settrace(earlier)
        return False

    G = nx.karate_club_graph()
    stream, twin = ec.EdgeStream(G, seed=0), ec.EdgeStream(G, seed=0)
    for call in (batch, lambda stream: remove(stream, list(G.edges)[:70])):
        at_line = 0
        while interrupted(stream, call, at_line):
            assert pickle.dumps(stream) == pickle.dumps(twin)
            at_line += 11
        assert at_line > 200
        call(twin)
        assert contents(stream) == contents(twin)


@pytest.mark.parametrize("duplicate", [copy.copy, lambda s: pickle.loads(pickle.dumps(s))])
def test_a_stored_stream_goes_on_as_the_original_does(duplicate):
    G, rng = nx.gnm_random_graph(100, 300, seed=0), np.random.default_rng(0)
    nx.set_edge_attributes(G, 1, "weight")
    stream = ec.EdgeStream(G, seed=1)
    for _ in range(10):
        random_batch(stream, G, rng)
    twin = duplicate(stream)
    for each in (stream, twin):
        H, rng = G.copy(), np.random.default_rng(1)
        for _ in range(10):
            random_batch(each, H, rng)
    assert contents(stream) == contents(twin)
    assert stream.__getstate__()["random"] == twin.__getstate__()["random"]


def test_memory_follows_the_live_edges():
    stream = ec.EdgeStream(seed=0)
    sizes = []
    for step in range(60):
        add(stream, clique(range(10 * step, 10 * step + 11)))
        if step >= 3:
            remove(stream, clique(range(10 * step - 30, 10 * step - 19)))
        sizes.append(len(pickle.dumps(stream)))
    assert max(sizes[40:]) < 1.2 * max(sizes[:20])


def test_the_graph_and_earlier_results_never_change():
    G = nx.MultiGraph([(0, 1), (1, 0), (1, 2)])
    stream = ec.EdgeStream(G, seed=0)
    found = stream.communities()
    stream.add_edges([1, 5], [0, 6])
    stream.remove_edges([1], [2])
    assert G.size() == 3
    assert found.to_pandas()["weight"].tolist() == [2, 1]
    assert stream.communities().to_pandas()["weight"].tolist() == [3, 1]


def test_a_bipartite_stream_takes_the_ids_of_its_table_or_its_nodes():
    stream = ec.EdgeStream(ec.from_edges([7], [7], bipartite=True))
    stream.add_edges([8], [7])
    stream.remove_edges([(0, 7)], [(1, 7)])
    assert stream.communities().edges == (((0, 8), (1, 7)),)


def test_what_a_stream_cannot_hold_is_refused():
    with pytest.raises(nx.NetworkXNotImplemented):
        ec.EdgeStream(nx.DiGraph([(0, 1)]))
    stream = ec.EdgeStream()
    stream.add_edges([0], [1], [1e308])
    with pytest.raises(ValueError, match="finite"):
        stream.add_edges([2, 0], [3, 1], [1, 1e308])
    assert repr(stream) == "<EdgeStream: 1 community of 1 edges>"


@pytest.mark.parametrize("heavy", [1e308, 1e30])
def test_light_edges_count_again_once_the_heavy_ones_are_gone(heavy):
    stream = ec.EdgeStream(seed=0)
    light = clique(range(4)) + clique(range(4, 8))
    stream.add_edges([0, 4], [8, 9], [heavy, heavy])
    stream.add_edges(*zip(*light, strict=True), [1e-300] * 12)
    stream.remove_edges([0, 4], [8, 9])
    assert list(members(stream).values()) == [{0, 1, 2, 3}, {4, 5, 6, 7}]


@pytest.mark.parametrize(("first", "later"), [(1, "1"), ("1", 1), (7, "007")])
def test_one_id_in_two_types_gives_a_warning_also_across_batches(first, later):
    stream = ec.EdgeStream(ec.from_edges([first], ["a"]))
    stream.add_edges(["b"], [2])
    with pytest.warns(UserWarning, match="ids that differ in type"):
        stream.add_edges([later], ["a"])


def test_a_heavy_edge_that_goes_changes_the_resolution_everywhere():
    pairs = read_pairs("generated:10000")
    stream = ec.EdgeStream(seed=0)
    stream.add_edges(*np.append(pairs, [[-1, -2]], axis=0).T, [*[1] * len(pairs), 6000])
    stream.remove_edges([-1], [-2])
    fresh = ec.edge_louvain_communities(ec.from_edges(*pairs.T), seed=0)
    assert stream.communities().quality > fresh.quality - 0.005


def test_a_batch_may_name_igraphs_vertices():
    g = igraph.Graph.TupleList(["ab", "bc", "ca", "xy", "yz", "zx"])
    stream = pickle.loads(pickle.dumps(ec.EdgeStream(g, seed=0)))
    stream.add_edges(["a", 0, "c"], ["x", "x", "new"])
    stream.remove_edges(["b", "b"], ["a", 2])
    found = stream.communities()
    G = found.graph.to_networkx()
    assert dict(G.nodes(data="name")) == {0: "a", 2: "c", 3: "x", 4: "y", 5: "z", "new": None}
    assert G[0][3]["weight"] == 2
    h = igraph.Graph.TupleList([("new", "c"), "xa", "zx", "yz", "xy", "ca"])
    found.set_edge_attributes(h)
    found.set_node_attributes(h)
    assert h.es[2]["community"] == h.vs.find("y")["community"] == found.label(3, 5)


def test_vertex_ids_win_over_integer_names():
    stream = ec.EdgeStream(igraph.Graph([(0, 1), (1, 2)], vertex_attrs={"name": [2, 70, 0]}))
    stream.add_edges([70, 0], [9, 8])
    assert stream.communities().edges[2:] == ((1, 9), (0, 8))


def test_a_pickle_of_a_later_version_is_refused():
    state = ec.EdgeStream().__getstate__()
    with pytest.raises(ValueError, match="later release"):
        ec.EdgeStream().__setstate__(state | {"version": state["version"] + 1})


def test_the_sample_of_a_hub_stands_for_all_its_edges():
    star = ec.from_edges(np.zeros(3000, int), np.arange(1, 3001))
    labels = (np.arange(3000) % 100 == 0).astype(np.int32)
    edges = np.flatnonzero(labels).astype(np.int32)
    region = region_of(LiveGraph.from_labels(arrays_of(star), labels), edges, resolution=0.0)
    gain = region.level.quality(0 * region.labels) - region.level.quality(region.labels)
    assert gain == pytest.approx(1 - ec.edge_modularity(star, labels, resolution=0), rel=0.01)


@pytest.mark.parametrize("return_by", ["removal", "weight"])
def test_the_name_of_a_weightless_community_does_not_return(return_by):
    stream = ec.EdgeStream(ec.from_edges([0, 2], [1, 3], [1, 0]), seed=0)
    assert stream.communities().names == (0, 1)
    stream.add_edges([1], [2], [0])
    assert stream.communities().names == (0,)
    if return_by == "removal":
        stream.remove_edges([1], [2])
    else:
        stream.add_edges([2], [3], [1])
    names = stream.communities().names
    assert len(names) == 2
    assert 1 not in names
