"""How time and memory grow with the edges."""

import multiprocessing
import signal
import tempfile
import time
from functools import partial
from pathlib import Path

import numpy as np

import nx_edgecomm as ec
from tests.datasets import array_graph, read_pairs

from .measure import (
    Table,
    in_fresh_process,
    median_of,
    megabytes,
    networkit_louvain,
    on_two_threads,
    peak_megabytes,
    race,
    ratio_of,
    seeded,
    timed,
    warm_up,
)

LARGE = [f"generated:{m}" for m in (112_000, 1_120_000, 3_400_000, 11_200_000)]  # less repeats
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


def large_graphs():
    warm_up(ec.edge_louvain_communities, ec.louvain_communities)
    peers = ["× NetworKit", "× our node Louvain"]
    table = Table("Generated graphs", "edges", "seconds", *peers, "Q(E)", "bytes an edge")
    for name in LARGE:
        pairs = read_pairs(name)
        graph = array_graph(pairs)
        ours = seeded(ec.edge_louvain_communities, graph)
        runners = [ours, networkit_louvain(pairs), seeded(ec.louvain_communities, graph)]
        (seconds, results), *others = race(runners, range(3))
        memory = megabytes(ec.edge_louvain_communities, name)
        table.add(
            *[f"{len(pairs):,}", f"{seconds:.3g}"],
            *(ratio_of(seconds, peer) for peer, _ in others),
            *[f"{median_of(results, 'quality'):.4f}", f"{memory * 1e6 / len(pairs):.0f}"],
        )


def two_threads():
    """Compare two threads with two processes, which show what the machine can give."""
    warm_up(ec.edge_louvain_communities)
    run = partial(ec.edge_louvain_communities, array_graph(read_pairs(LARGE[-1])))

    def two_processes(seed):
        fork = multiprocessing.get_context("fork")
        processes = [fork.Process(target=run, kwargs={"seed": seed}) for _ in range(2)]
        for process in processes:
            process.start()
        for process in processes:
            process.join()

    table = Table("Ten million edges", "seconds on one", "two threads", "two processes", "serial")
    for seed in range(3):
        one, gain, serial = on_two_threads(run, [seed])
        both, _ = timed(two_processes, seed)
        table.add(f"{one:.1f}", f"{gain:.2f}", ratio_of(2 * one, both), f"{serial:.0%}")


def hundred_million():
    table = Table("In a fresh process", "edges", "seconds", "Q(E)", "peak MB in all")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "pairs.npy"
        in_fresh_process(_save_pairs, "generated:112000000", path)
        table.add(*in_fresh_process(_cluster_saved, path))


def _save_pairs(name, path):
    np.save(path, read_pairs(name).astype(np.int32))


def _cluster_saved(path):
    warm_up(ec.edge_louvain_communities)
    pairs = np.load(path)
    seconds, found = timed(ec.edge_louvain_communities, array_graph(pairs), seed=0)
    return f"{len(pairs):,}", f"{seconds:.0f}", f"{found.quality:.4f}", f"{peak_megabytes():,.0f}"


def threads():
    columns = "seconds on one", "times as fast on two", "serial share"
    table = Table("Two threads", "call", "graph", *columns)
    for title, name, call in [
        ("inference", "com-dblp", ec.infer_edge_communities),
        ("edge-Leiden", "com-dblp", partial(ec.edge_leiden_communities, n_iterations=2)),
        ("node Louvain", LARGE[2], ec.louvain_communities),
        ("node Leiden", "com-dblp", partial(ec.leiden_communities, n_iterations=3)),
        ("ALP", "generated", ec.arc_label_propagation_communities),
        ("link communities", "facebook", partial(_unseeded, ec.link_communities)),
        ("arc_pagerank", "facebook", partial(_unseeded, ec.arc_pagerank)),
        ("resolution_scan", "wikipedia-schools", partial(ec.resolution_scan, **SCAN)),
    ]:
        warm_up(partial(call, seed=0, n_jobs=2))
        one, gain, serial = on_two_threads(partial(call, array_graph(read_pairs(name))), range(3))
        table.add(title, name, f"{one:.2f}", f"{gain:.2f}", f"{serial:.0%}")


def _unseeded(function, graph, seed, n_jobs):
    return function(graph, n_jobs=n_jobs)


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
        "inference": ec.infer_edge_communities,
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
