"""Timing, peak memory and tables, the same for every benchmark."""

import ctypes
import gc
import multiprocessing
import os
import random
import statistics
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from unittest.mock import patch

import igraph
import numpy as np

from tests.datasets import array_graph, read_pairs
from tests.processes import run_python

SEEDS = range(5)


def timed(function, *arguments, **options):
    gc.collect()
    start = time.perf_counter()
    result = function(*arguments, **options)
    return time.perf_counter() - start, result


def race(runners, seeds=SEEDS):
    """Run each runner(seed) in turn, so that noise hits all alike.

    Return, for each runner, its median seconds and its results.
    """
    runs = [[timed(runner, seed) for runner in runners] for seed in seeds]
    return [
        (statistics.median(seconds for seconds, _ in own), [result for _, result in own])
        for own in zip(*runs, strict=True)
    ]


def median_of(results, attribute):
    return statistics.median(getattr(result, attribute) for result in results)


def igraph_louvain(pairs):
    g = igraph.Graph(edges=pairs)

    def run(seed):
        random.seed(seed)  # igraph draws from Python's generator
        return g.community_multilevel()

    return run


def networkit_graph(pairs):
    import networkit

    networkit.setNumberOfThreads(1)
    graph = networkit.Graph(int(pairs.max()) + 1)
    graph.addEdges(tuple(pairs.T.astype("uint64", order="C")))
    return graph


def networkit_louvain(pairs):
    import networkit

    graph = networkit_graph(pairs)

    def run(seed):
        networkit.setSeed(seed, False)
        return networkit.community.PLM(graph, refine=True).run().getPartition().getVector()

    return run


def shuffled(prepare, pairs, seeds=SEEDS):
    """Return a runner for race() that has other node ids for each seed: some peers follow them."""
    orders = [np.random.default_rng([1, seed]).permutation(pairs.max() + 1) for seed in seeds]
    runners = [prepare(order[pairs]) for order in orders]
    return lambda seed: runners[seed](seed)


def seeded(method, graph, **options):
    return lambda seed: method(graph, seed=seed, **options)


def warm_up(*methods, directed=False):
    from nx_edgecomm._core.base import jit  # not at the top: the release has no such module

    jit.always_compile()
    for name in ("generated:5000", "generated:50000"):  # large graphs have kernels of their own
        graph = array_graph(read_pairs(name), directed)
        for method in methods:
            method(graph)


def on_two_threads(call, seeds=SEEDS):
    """Return the seconds of call(seed, n_jobs) on one thread, its speed-up on two, and the share
    of its work that stays serial: that which the run on two does while no pool is open.
    """
    from nx_edgecomm._core.base import threads

    pooled = []

    @contextmanager
    def watched_pool(n_threads):
        start = time.thread_time()
        with ThreadPoolExecutor(n_threads) as pool:
            yield pool
        pooled.append(time.thread_time() - start)

    def work_outside_pools(n_jobs, seed):
        pooled.clear()
        start = time.thread_time()
        call(seed=seed, n_jobs=n_jobs)
        return time.thread_time() - start - sum(pooled)

    with patch.object(threads, "ThreadPoolExecutor", watched_pool):
        (one, whole), (two, serial) = race([partial(work_outside_pools, n) for n in (1, 2)], seeds)
    return one, one / two, statistics.median(serial) / statistics.median(whole)


def in_fresh_process(function, *arguments):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def extra_megabytes(call):
    """Return the peak resident memory during call(), less that before it. Linux only."""
    gc.collect()
    ctypes.CDLL(None).malloc_trim(0)  # or the call would reuse freed pages unseen
    Path("/proc/self/clear_refs").write_text("5")
    before = _status("VmRSS")
    call()
    return (_status("VmHWM") - before) / 1e6


def peak_megabytes():
    return _status("VmHWM") / 1e6


def _status(field):
    lines = Path("/proc/self/status").read_text().splitlines()
    return 1024 * next(int(line.split()[1]) for line in lines if line.startswith(field))


def _memory_here(method, name, directed):
    warm_up(method, directed=directed)
    graph = array_graph(read_pairs(name), directed)
    return extra_megabytes(lambda: method(graph))


def megabytes(method, name, directed=False):
    """Return the memory that method(graph) needs beyond its input, in a fresh process."""
    return in_fresh_process(_memory_here, method, name, directed)


@contextmanager
def as_installed():
    """Let new processes keep bytecode, as an installed package does, whatever the settings."""
    with (
        tempfile.TemporaryDirectory() as bytecode,
        patch.dict(os.environ, PYTHONPYCACHEPREFIX=bytecode, PYTHONDONTWRITEBYTECODE=""),
    ):
        yield


def first_and_later_seconds(code):
    """Time a whole process with an empty compile cache, and then a second one."""
    with tempfile.TemporaryDirectory() as cache:
        return [timed(run_python, "-c", code, NUMBA_CACHE_DIR=cache)[0] for _ in range(2)]


def ratio_of(seconds, peer_seconds):
    return f"{seconds / peer_seconds:.2f}"


class Table:
    """Prints Markdown row by row."""

    def __init__(self, title, *columns):
        self.columns, self.rows = columns, []
        print(f"\n### {title}\n")
        self._print(columns)
        self._print(["---", *["--:"] * (len(columns) - 1)])

    def add(self, *cells):
        self.rows.append(cells)
        self._print(cells)

    def add_geometric_mean(self, *columns):
        cells = ["geometric mean"] + [""] * (len(self.columns) - 1)
        for at in map(self.columns.index, columns):
            values = [float(row[at]) for row in self.rows if row[at]]
            cells[at] = f"{statistics.geometric_mean(values):.2f}"
        self._print(cells)

    def _print(self, cells):
        print("| " + " | ".join(map(str, cells)) + " |", flush=True)
