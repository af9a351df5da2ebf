"""Resolution scans, and with them the other ensembles, on every kind of executor."""

import multiprocessing
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial
from itertools import combinations
from threading import Event

import igraph
import networkx as nx
import numpy as np
import pytest

import nx_edgecomm as ec

G = nx.les_miserables_graph()
STARTED, RELEASED = Event(), Event()


def held_louvain(graph, **options):
    """Wait for the test, in a worker that is a thread of this process."""
    STARTED.set()
    RELEASED.wait(20)
    return ec.edge_louvain_communities(graph, **options)


def scan(**options):
    return ec.resolution_scan(G, [0.5, 1, 4], n_runs=4, seed=0, **options)


def consensus_and_test(**options):
    found = ec.consensus_communities(G, resolution=3, n_runs=4, seed=0, **options)
    test = ec.significance(G, n_null=3, seed=0, **options)
    return found, found.confidence.tolist(), test.quality, test.null.tolist()


@pytest.fixture
def shipments(monkeypatch):
    """Record each time that this process pickles a graph."""
    sent, get_state = [], ec.ArrayGraph.__getstate__
    monkeypatch.setattr(
        ec.ArrayGraph, "__getstate__", lambda self: sent.append(1) or get_state(self)
    )
    return sent


def test_each_point_holds_the_best_run_and_the_agreement():
    runs = []

    def recorded(graph, **options):
        runs.append(ec.edge_louvain_communities(graph, **options))
        return runs[-1]

    for at, point in enumerate(scan(method=recorded, kind="D")):
        own = runs[4 * at : 4 * at + 4]
        assert point.quality == max(run.quality for run in own) == point.result.quality
        score = ec.edge_modularity(G, point.result, kind="D", resolution=point.resolution)
        assert (point.quality, point.n_communities) == (pytest.approx(score), len(point.result))
        pairs = combinations([run.labels.tolist() for run in own], 2)
        indices = [igraph.compare_communities(*pair, method="adjusted_rand") for pair in pairs]
        assert point.agreement == pytest.approx(np.mean(indices))


def test_node_methods():
    for point in scan(method=ec.leiden_communities, weight=None):
        score = nx.community.modularity(G, point.result, None, point.resolution)
        assert point.quality == pytest.approx(score)
    unweighted = partial(ec.leiden_communities, weight=None)
    assert scan(method=unweighted) == scan(method=ec.leiden_communities, weight=None)
    assert ec.resolution_scan(G, [1], method=ec.louvain_communities)[0].agreement is None


def test_threads_give_the_same_scan():
    with ThreadPoolExecutor(3) as executor:
        assert scan() == scan(n_jobs=2) == scan(n_jobs=-1) == scan(executor=executor)
    assert consensus_and_test(n_jobs=2) == consensus_and_test()


@pytest.mark.slow
def test_processes_give_the_same_scan_and_get_the_graph_once_each(shipments):
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as executor:
        assert scan(executor=executor) == scan()
        assert len(shipments) == 2
        assert consensus_and_test(executor=executor) == consensus_and_test()


@pytest.mark.filterwarnings("ignore::ResourceWarning", "ignore::DeprecationWarning")
@pytest.mark.slow
def test_dask_gives_the_same_scan_and_gets_the_graph_once(shipments):
    from distributed import Client, LocalCluster

    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}
    with LocalCluster(n_workers=2, **options) as cluster, Client(cluster) as client:
        assert scan(executor=client.get_executor()) == scan()
        assert len(shipments) == 1
        assert scan(executor=client) == scan()
        assert consensus_and_test(executor=client) == consensus_and_test()


@pytest.mark.filterwarnings("ignore::ResourceWarning", "ignore::DeprecationWarning")
def test_dask_may_start_without_workers_and_lose_the_one_that_has_the_graph():
    from distributed import Client, LocalCluster

    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}
    cluster = LocalCluster(n_workers=0, processes=False, protocol="tcp://", **options)
    with cluster, Client(cluster, timeout=10) as client, ThreadPoolExecutor(1) as pool:
        cluster.adapt(minimum=0, maximum=1, interval="50ms", wait_count=1000)
        running = pool.submit(scan, method=held_louvain, executor=client)
        try:
            assert STARTED.wait(20)
            [worker] = cluster.scheduler.workers
            client.sync(cluster.scheduler.remove_worker, worker, stimulus_id="lost")
            cluster.scale(2)
        finally:
            RELEASED.set()
        assert running.result(60) == scan()


@pytest.mark.parametrize("method", [ec.louvain_communities, ec.leiden_communities])
@pytest.mark.parametrize("weight", ["weight", None])
def test_a_lazy_line_graph_is_not_built(method, weight):
    lazy = ec.line_graph(G, kind="D", max_edges=0)
    built = ec.line_graph(G, kind="D").copy()
    [point] = ec.resolution_scan(lazy, [2], method=method, weight=weight, n_runs=2, seed=0)
    assert point.quality == pytest.approx(nx.community.modularity(built, point.result, weight, 2))
    bound = partial(method, weight=weight)
    assert ec.resolution_scan(lazy, [2], method=bound, n_runs=2, seed=0, n_jobs=2) == [point]


def test_the_edges_of_a_lazy_line_graph_can_be_scanned():
    lazy = ec.line_graph(nx.barbell_graph(4, 0))
    direct = ec.resolution_scan(lazy, [1], seed=0)
    wrapped = lambda graph, **options: ec.edge_louvain_communities(graph, **options)  # noqa: E731
    assert ec.resolution_scan(lazy, [1], method=wrapped, seed=0) == direct
    assert len(direct[0].result.edges) == lazy.number_of_edges()


@pytest.mark.parametrize("n_jobs", [1, 2])
def test_errors_reach_the_caller(n_jobs):
    with pytest.raises(ValueError, match="kind must be one of"):
        scan(kind="F", n_jobs=n_jobs)
    with pytest.raises(ValueError, match="reports a quality"):
        scan(method=ec.line_graph_communities, algorithm="label_propagation", n_jobs=n_jobs)
    with pytest.raises(TypeError, match="one result from each run"):
        scan(method=ec.edge_louvain_partitions)
    with pytest.raises(ValueError, match="sides of a bipartite graph"):
        scan(method=ec.bipartite_louvain_communities)
    with pytest.raises(ValueError, match="resolution must be"):
        ec.resolution_scan(G, [1, -1])
    with pytest.raises(TypeError, match="executor must be"):
        scan(executor=4)
