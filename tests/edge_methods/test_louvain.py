import random
from itertools import pairwise

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import nx_edgecomm as ec
from tests import oracle
from tests.datasets import REFERENCE_Q, array_graph, read_pairs, require_data
from tests.graphs import BEST_KNOWN, BOW_TIE, KINDS, bow_tie, graphs, kinds, resolutions, seeds

starts = st.sampled_from([None, "singletons"])


@pytest.mark.parametrize("initial", [None, "singletons"])
@pytest.mark.parametrize("kind", KINDS)
def test_bow_tie(kind, initial):
    for seed in range(20):
        found = ec.edge_louvain_communities(bow_tie(), kind=kind, seed=seed, initial=initial)
        assert found.labels.tolist() == [0, 0, 0, 1, 1, 1]
        assert found.quality == pytest.approx(BOW_TIE[kind], abs=1e-12)


@pytest.mark.parametrize(("make", "weight", "references"), BEST_KNOWN)
def test_best_of_20_seeds_is_near_the_best_known(make, weight, references):
    graph = ec.convert(make(), weight=weight)
    for kind, reference in zip(KINDS, references, strict=True):
        runs = [ec.edge_louvain_communities(graph, kind=kind, seed=seed) for seed in range(20)]
        assert max(run.quality for run in runs) == pytest.approx(reference, abs=0.005)


@pytest.mark.parametrize("name", [name for name in REFERENCE_Q if name != "com-dblp"])
def test_quality_on_the_benchmark_graphs(name):
    if name != "generated":
        require_data()
    graph = array_graph(read_pairs(name))
    runs = [ec.edge_louvain_communities(graph, seed=seed).quality for seed in range(3)]
    assert np.median(runs) > REFERENCE_Q[name] - 0.01


def check_levels(G, **options):
    levels = list(ec.edge_louvain_partitions(G, **options))
    assert levels[-1] == ec.edge_louvain_communities(G, **options)
    for depth, level in enumerate(levels, 1):
        assert level == ec.edge_louvain_communities(G, max_level=depth, **options)
    for finer, coarser in pairwise(levels):
        assert coarser.quality > finer.quality
    for finer, coarser in pairwise(levels[:-1]):
        assert len(set(zip(finer.labels, coarser.labels, strict=True))) == len(finer)
    return levels


@given(graphs(), kinds, resolutions, seeds, starts)
def test_levels_nest_and_rise(G, kind, resolution, seed, initial):
    M = oracle.line_graph(G, kind)
    for level in check_levels(G, kind=kind, resolution=resolution, seed=seed, initial=initial):
        expected = oracle.modularity(M, level.labels, resolution)
        assert level.quality == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("p_in", [0.1, 0.8])
def test_the_start_from_node_communities_is_as_good_as_singletons(kind, p_in):
    G = ec.convert(nx.planted_partition_graph(20, 40, p_in, 0.003, seed=1))
    check_levels(G, kind=kind, seed=0)
    from_nodes, from_singletons = (
        np.median(
            [
                ec.edge_louvain_communities(G, kind=kind, seed=s, initial=initial).quality
                for s in range(9)
            ]
        )
        for initial in (None, "singletons")
    )
    assert from_nodes > from_singletons - 0.01


def test_a_high_threshold_stops_after_the_first_level():
    G = nx.les_miserables_graph()
    levels = list(ec.edge_louvain_partitions(G, threshold=1, seed=0))
    assert levels == [ec.edge_louvain_communities(G, max_level=1, seed=0)]


def test_resolution_sets_the_size():
    G = nx.les_miserables_graph()
    counts = [len(ec.edge_louvain_communities(G, resolution=r, seed=0)) for r in (0, 1, 5, 1e100)]
    assert counts[0] == 1 < counts[1] < counts[2] < counts[3] == 254


@pytest.mark.parametrize("kind", ["C", "D"])
def test_a_matching_stays_apart(kind):
    found = ec.edge_louvain_communities(nx.Graph([(0, 1), (2, 3)]), kind=kind)
    assert (len(found), found.quality) == (2, 0)


@pytest.mark.parametrize("leaves", [10, 3000])
def test_a_star_stays_apart_under_e_and_together_under_d(leaves):
    assert len(ec.edge_louvain_communities(nx.star_graph(leaves), seed=0)) == leaves
    assert len(ec.edge_louvain_communities(nx.star_graph(leaves), kind="D", seed=0)) == 1


@pytest.mark.parametrize("form", [lambda found: found, list, ec.EdgeCommunities.to_dict])
def test_initial_from_a_graph_that_has_changed(form):
    G = nx.ring_of_cliques(4, 5)
    earlier = ec.edge_louvain_communities(G, seed=0)
    G.remove_edge(1, 2)
    G.add_edges_from([("x", "y"), ("y", "z")])
    G = nx.Graph([(v, u, data) for u, v, data in reversed(list(G.edges(data=True)))])
    found = ec.edge_louvain_communities(G, initial=form(earlier), seed=1)
    assert len(found[found.label("x", "y")]) == 2
    kept = [edge for edge in earlier.edges if edge != (1, 2)]
    assert len({(earlier.label(*edge), found.label(*edge)) for edge in kept}) == 4 == len(found) - 1


def test_initial_is_really_the_start():
    G = nx.cycle_graph(36)
    for shift in range(3):
        arcs = {(u, (u + 1) % 36): (u + shift) % 36 // 4 for u in G}
        found = ec.edge_louvain_communities(G, initial=arcs, seed=0)
        assert found == ec.EdgeCommunities.from_labels(G, arcs)


def test_an_initial_of_another_graph_warns():
    with pytest.warns(UserWarning, match="every edge starts alone"):
        ec.edge_louvain_communities(bow_tie(), initial=[{("a", "b")}])


@pytest.mark.parametrize("make", [int, random.Random, np.random.default_rng, np.random.RandomState])
def test_one_seed_gives_one_result(make):
    G = ec.convert(nx.gnm_random_graph(60, 200, seed=0))
    first, again, other = (ec.edge_louvain_communities(G, seed=make(seed)) for seed in (1, 1, 2))
    assert first == again != other


def test_progress_is_shown_only_on_request(capsys):
    quiet = ec.edge_louvain_communities(bow_tie(), seed=0)
    assert capsys.readouterr() == ("", "")
    assert ec.edge_louvain_communities(bow_tie(), seed=0, progress=True) == quiet
    assert "sweeps" in capsys.readouterr().err


@pytest.mark.parametrize(
    "option",
    [
        {"kind": "e"},
        {"resolution": -1},
        {"resolution": np.nan},
        {"resolution": "1"},
        {"threshold": -1},
        {"max_level": 0},
        {"max_level": 1.5},
        {"initial": "random"},
        {"seed": "x"},
    ],
)
def test_bad_options_are_refused_before_the_first_level(option):
    with pytest.raises(ValueError, match=f"{next(iter(option))} must be"):
        ec.edge_louvain_partitions(bow_tie(), **option)


@pytest.mark.parametrize("G", [nx.DiGraph([(0, 1)]), ec.from_edges([0], [1], directed=True)])
def test_a_directed_graph_names_both_ways_out(G):
    with pytest.raises(nx.NetworkXNotImplemented, match=r"to_undirected\(\).*ALP"):
        ec.edge_louvain_communities(G)
    assert len(ec.edge_louvain_communities(G.to_undirected())) == 1


def test_a_start_may_fall_apart_into_singletons():
    star = array_graph(read_pairs("star:5000"))
    assert len(ec.edge_louvain_communities(star, initial=[0] * 5000, seed=0)) == 5000


def is_connected(edges):
    return nx.is_connected(nx.Graph([edge[:2] for edge in edges]))


@pytest.mark.parametrize("n_bridges", [0, 1])
@pytest.mark.parametrize(("n_cliques", "resolution"), [(6, 1), (20, 6)])
def test_a_warm_start_splits_a_community_that_fell_apart(n_cliques, resolution, n_bridges):
    G = nx.caveman_graph(n_cliques, 10)
    before = ec.edge_louvain_communities(G, seed=0)
    G.remove_edges_from([(u, v) for u in range(5) for v in range(5, 10)][n_bridges:])
    G.add_edge(59, "pendant")
    after = ec.edge_louvain_communities(G, initial=before, resolution=resolution, seed=0)
    assert after.label(1, 2) != after.label(6, 7)
    if (n_cliques, n_bridges) == (6, 0):
        assert after.quality == pytest.approx(0.8279, abs=5e-5)


@given(graphs(), st.sampled_from("CDE"), resolutions, seeds, st.integers(1, 4))
def test_every_final_community_is_connected(G, kind, resolution, seed, n_labels):
    start = np.random.default_rng(seed).integers(n_labels, size=G.number_of_edges())
    options = {"kind": kind, "resolution": resolution, "seed": seed}
    assert all(map(is_connected, ec.edge_louvain_communities(G, initial=start, **options)))


def test_moves_leave_no_community_in_pieces():
    G = nx.gnm_random_graph(1500, 2500, seed=0)
    for seed in range(10):
        assert all(map(is_connected, ec.edge_louvain_communities(G, seed=seed, resolution=3)))


@pytest.mark.parametrize("method", [ec.edge_louvain_communities, ec.edge_leiden_communities])
def test_heavy_nodes_do_not_trap_the_search(method):
    weights = np.random.default_rng(0).pareto(0.8, 4950) + 1
    clique = ec.from_edges(*np.array(nx.complete_graph(100).edges).T, weights)
    path = ec.from_edges(*np.repeat(nx.path_graph(7).edges, 100, axis=0).T)
    for seed in range(3):
        assert method(clique, kind="D", resolution=0.5, seed=seed).quality > 0.807 - 0.02
        assert method(path, seed=seed).quality == pytest.approx(0.5)


def test_a_dense_graph_is_refused_under_e1_with_its_size():
    clique = ec.from_edges(*np.triu_indices(1000, 1))
    with pytest.raises(ValueError, match=r"too dense for kind E1.* about 12 GB; use kind='E'"):
        ec.edge_louvain_communities(clique, kind="E1")


@pytest.mark.parametrize(("size", "from_nodes"), [(499, False), (500, True)])
def test_from_500_edges_on_the_search_starts_from_the_nodes(size, from_nodes):
    graph = ec.from_edges(*read_pairs("generated:20000")[:size].T)
    default, alone = (
        ec.edge_louvain_communities(graph, initial=initial, max_level=1, seed=0)
        for initial in (None, "singletons")
    )
    assert (default != alone) == from_nodes
