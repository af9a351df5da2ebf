"""How time and memory grow with the edges."""

import signal
import time
from functools import partial

import numpy as np

import nx_edgecomm as ec
from tests.datasets import array_graph, read_pairs

from .measure import Table, megabytes, race, seeded, timed, warm_up

SCAN = {"resolutions": [0.5, 1, 2, 4], "n_runs": 3}


def growth():
    table = Table("Ten times the edges", "method", "graph", "edges", "seconds", "times as long")
    for title, method, size in [
        ("edge-Louvain", ec.edge_louvain_communities, 100_000),
        ("ALP", ec.arc_label_propagation_communities, 20_000),
    ]:
        warm_up(method)
        for family in ("generated", "star", "two-hubs"):
            graphs = [array_graph(read_pairs(f"{family}:{m}")) for m in (size, 10 * size)]
            (small, _), (large, _) = race([seeded(method, graph) for graph in graphs])
            times = f"{small:.3f} to {large:.2f}", f"{large / small:.1f}"
            table.add(title, family, f"{size:,} to {10 * size:,}", *times)


def ten_million():
    name = "generated:11200000"  # repeats are dropped
    graph = array_graph(read_pairs(name))
    warm_up(ec.edge_louvain_communities)
    seconds, found = timed(ec.edge_louvain_communities, graph, seed=0)
    table = Table("Ten million generated edges", "edges", "seconds", "Q(E)", "MB beyond the input")
    memory = f"{megabytes(ec.edge_louvain_communities, name):,.0f}"
    table.add(f"{graph.number_of_edges():,}", f"{seconds:.0f}", f"{found.quality:.4f}", memory)


def threads():
    warm_up(ec.edge_louvain_communities, ec.arc_pagerank)
    table = Table("Two threads", "call", "graph", "seconds on one", "times as fast on two")
    for title, name, call in [
        ("resolution_scan", "wikipedia-schools", partial(ec.resolution_scan, **SCAN)),
        ("resolution_scan", "generated", partial(ec.resolution_scan, **SCAN)),
        (
            "arc_pagerank",
            "facebook",
            lambda graph, seed, n_jobs: ec.arc_pagerank(graph, n_jobs=n_jobs),
        ),
    ]:
        graph = array_graph(read_pairs(name))
        (one, _), (two, _) = race(
            [seeded(call, graph, n_jobs=n_jobs) for n_jobs in (1, 2)], range(11)
        )
        table.add(title, name, f"{one:.2f}", f"{one / two:.2f}")


def longest_wait(call):
    """Return the longest stretch of a call in which Python could not have seen Ctrl-C."""
    seen = [time.perf_counter()]
    signal.signal(signal.SIGALRM, lambda *_: seen.append(time.perf_counter()))
    signal.setitimer(signal.ITIMER_REAL, 0.01, 0.01)
    call()
    signal.setitimer(signal.ITIMER_REAL, 0)
    return np.diff([*seen, time.perf_counter()]).max()


def interruption():
    graph = array_graph(read_pairs("com-dblp"))
    table = Table("The longest wait for Ctrl-C on com-dblp", "method", "seconds")
    for title, method in {
        "edge-Louvain": ec.edge_louvain_communities,
        "edge-Louvain, E1": partial(ec.edge_louvain_communities, kind="E1"),
        "edge-Leiden": partial(ec.edge_leiden_communities, n_iterations=1),
        "ALP": partial(ec.arc_label_propagation_communities, kind="w_T"),
        "link communities": ec.link_communities,
        "explicit line graph": ec.line_graph_communities,
        "node Leiden": partial(ec.leiden_communities, n_iterations=1),
        "hLP": ec.hierarchical_label_propagation,
    }.items():
        warm_up(method)
        table.add(title, f"{longest_wait(partial(method, graph)):.2f}")
