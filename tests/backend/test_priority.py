"""Setting our priority must neither slow a small script down nor break a call."""

from collections import defaultdict
from decimal import Decimal

import networkx as nx
import numpy as np
import pytest

import nx_edgecomm as ec
from nx_edgecomm._backend import long_calls, quality
from nx_edgecomm._backend.interface import interface
from nx_edgecomm._core.base import jit
from nx_edgecomm._core.base.compile_policy import Policy
from tests.processes import run_python

community = nx.community
HALVES = [{0, 1, 2}, {3, 4, 5}]


def with_priority(function, *arguments, **options):
    with nx.config.backend_priority(algos=["edgecomm"]):
        return function(*arguments, **options)


def barbell(weight=1, kind=nx.Graph):
    G = kind(nx.barbell_graph(3, 0))
    nx.set_edge_attributes(G, dict.fromkeys(G.edges, weight), "weight")
    return G


class YieldsSets(nx.Graph):
    def adjacency(self):
        return ((node, set(row)) for node, row in super().adjacency())


def test_small_calls_load_nothing_heavy():
    code = (
        "import sys, networkx as nx\n"
        "G, C = nx.les_miserables_graph(), nx.community\n"
        "nx.shortest_path(G, 'Valjean'), nx.line_graph(G)\n"
        "found = list(C.label_propagation_communities(G))\n"
        "C.modularity(G, found), C.partition_quality(G, found)\n"
        "C.modularity(G, C.asyn_lpa_communities(G, 'weight'))\n"
        "C.modularity(G, C.fast_label_propagation_communities(G))\n"
        "list(C.girvan_newman(nx.karate_club_graph())), C.greedy_modularity_communities(G)\n"
        "list(C.k_clique_communities(G, 3)), C.asyn_fluidc(G, 3), C.kernighan_lin_bisection(G)\n"
        "C.edge_betweenness_partition(G, 2)\n"
        "C.naive_greedy_modularity_communities(nx.path_graph(4))\n"
        "assert 'nx_edgecomm._backend.interface' in sys.modules\n"
        "heavy = {'numpy', 'numba', 'scipy'} & set(sys.modules)\n"
        "assert not heavy, heavy"
    )
    run_python("-c", code, NETWORKX_BACKEND_PRIORITY="edgecomm")


def test_what_stays_ours():
    small, large = nx.path_graph(3), nx.path_graph(30_000)
    for name in ("louvain_communities", "louvain_partitions", "leiden_communities"):
        assert interface.should_run(name, (small,), {})
    for name in ("asyn_lpa_communities", "fast_label_propagation_communities"):
        assert interface.should_run(name, (small.to_directed(),), {})
        assert interface.should_run(name, (large,), {})
        assert not interface.should_run(name, (), {"G": small, "seed": 0})
    assert interface.should_run("modularity", (large, [set(large)]), {})


def test_naming_the_backend_runs_ours_on_a_small_graph(monkeypatch):
    reads, read = [], quality.read_or_decline
    monkeypatch.setattr(
        quality, "read_or_decline", lambda *a, **k: reads.append(a) or read(*a, **k)
    )
    with_priority(community.modularity, barbell(), HALVES)
    assert not reads
    with_priority(community.modularity, barbell(), HALVES, backend="edgecomm")
    assert reads


@pytest.mark.parametrize("weight", [1e-200, 1e200, 10**200, Decimal(2), np.uint8(200), np.True_])
def test_small_scores_that_networkx_gets_wrong_stay_ours(weight):
    score = with_priority(community.modularity, barbell(weight), HALVES, resolution=1.0)
    assert score == pytest.approx(5 / 14)


def test_small_calls_that_networkx_refuses_stay_ours():
    assert with_priority(community.modularity, barbell(0), HALVES) == 0
    assert with_priority(community.modularity, nx.empty_graph(6), HALVES, None) == 0
    for wrap in (list, iter, lambda parts: (part for part in parts)):
        score = with_priority(community.modularity, barbell(), wrap(map(iter, HALVES)))
        assert score == pytest.approx(5 / 14)
        assert with_priority(community.is_partition, barbell(), wrap(map(iter, HALVES)))
    if hasattr(community, "is_cover"):
        score = with_priority(community.overlapping_modularity, barbell(), [*HALVES, {"other"}])
        assert score == pytest.approx(5 / 14)


@pytest.mark.parametrize(
    ("G", "options"),
    [
        (barbell(), {"weight": lambda u, v, data: 1}),
        (barbell(np.array(2.0)), {}),
        (barbell(kind=YieldsSets), {}),
        (barbell(), {"max_level": True}),
        (barbell(), {"max_level": np.array(2)}),
        (barbell(), {"resolution": True}),
        (barbell(), {"threshold": 10**400}),
    ],
)
def test_what_works_in_networkx_is_declined_and_not_refused(G, options):
    assert community.louvain_communities(G, seed=0, **options) == HALVES
    assert with_priority(community.louvain_communities, G, seed=0, **options) == HALVES
    assert community.louvain_communities(G, seed=0, backend="edgecomm", **options) == HALVES


@pytest.mark.parametrize("weight", ["2", None, [1]])
def test_a_weight_that_is_no_number_names_its_edge(weight):
    with pytest.raises(ValueError, match=r"edge \(0, 1\)"):
        with_priority(community.modularity, barbell(weight), HALVES)


def test_an_array_graph_warns_of_a_weight_that_it_lacks():
    with pytest.warns(UserWarning, match="'w2'"):
        community.modularity(ec.convert(barbell(2)), HALVES, weight="w2")


@pytest.fixture
def fresh_process(monkeypatch):
    monkeypatch.setattr(jit, "policy", Policy("when it pays"))
    monkeypatch.setattr(long_calls, "_spent", defaultdict(float))


@pytest.mark.usefixtures("fresh_process")
@pytest.mark.parametrize("name", long_calls.RULES)
def test_a_loop_of_calls_is_taken_over_sooner_if_its_kernels_are_cached(name, monkeypatch):
    G = nx.circulant_graph(100, range(1, 6))
    arguments = (G,) if name in ("girvan_newman", "edge_betweenness_centrality") else (G, 3)

    def calls_left_to_networkx(is_cached):
        long_calls._spent.clear()
        monkeypatch.setattr(jit.Kernel, "is_cached", lambda _: is_cached)
        return next(at for at in range(5000) if interface.should_run(name, arguments, {}))

    with_cache = calls_left_to_networkx(True)
    assert (jit.policy.uses_cache, jit.policy.mode) == (True, "when it pays")
    assert 1 < with_cache < calls_left_to_networkx(False) / 3
    assert jit.policy.mode == "compiled"
    assert not interface.should_run(name, (nx.path_graph(4), *arguments[1:]), {})


@pytest.mark.usefixtures("fresh_process")
def test_a_long_call_is_taken_at_once_unless_it_cannot_be_compiled():
    G = nx.barabasi_albert_graph(20_000, 3, seed=0)
    assert not interface.should_run("girvan_newman", (G, max), {})
    assert not interface.should_run("edge_betweenness_centrality", (G,), {"weight": max})
    assert not interface.should_run("lukes_partitioning", (G, 3), {})
    for name in ("girvan_newman", "greedy_modularity_communities"):
        assert interface.should_run(name, (G,), {})
    jit.policy.mode = "python"
    assert not interface.should_run("girvan_newman", (G,), {})


@pytest.mark.usefixtures("fresh_process")
def test_many_small_searches_load_the_cache_and_compile_nothing():
    G = nx.karate_club_graph()
    for n_calls, is_loaded in ((10, False), (50, True)):
        assert all(interface.should_run("louvain_communities", (G,), {}) for _ in range(n_calls))
        assert (jit.policy.uses_cache, jit.policy.mode) == (is_loaded, "when it pays")
