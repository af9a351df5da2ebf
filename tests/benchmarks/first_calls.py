"""The first calls of a fresh process, with a warm compile cache and with an empty one."""

import json
import resource
import tempfile
from statistics import median

from tests.datasets import DATA, ROOT
from tests.processes import run_python

from .measure import Table, as_installed, ratio_of
from .release import package_at

RELEASE = "2101791"
TURNS = 7

# This uses nothing of ours, and no NumPy, whose import is part of our cost.
OPENFLIGHTS = f"""
import gzip, networkx as nx
with gzip.open({str(DATA / "openflights.edges.tsv.gz")!r}, "rt") as file:
    pairs = [line.split()[:2] for line in file][1:]
G = nx.Graph((int(u), int(v)) for u, v in pairs if u != v)
"""
KARATE = "import networkx as nx; G = nx.karate_club_graph()\n"
LES_MISERABLES = "import networkx as nx; G = nx.les_miserables_graph()\n"
TUTORIAL = """
found = nx.community.louvain_communities(G, seed=0)
nx.community.modularity(G, found)
nx.community.partition_quality(G, found)
list(nx.community.label_propagation_communities(G))
list(nx.community.asyn_lpa_communities(G, seed=0))
for resolution in (0.5, 2):
    nx.community.louvain_communities(G, resolution=resolution, seed=0)
"""
CALLS = """
import time, nx_edgecomm as ec
seconds = []
for _ in range({n_calls}):
    start = time.{clock}()
    {function}(G, seed=0)
    seconds.append(time.{clock}() - start)
print(seconds)
"""
EDGE_LOUVAIN = "ec.edge_louvain_communities"
METHODS = {"edge-Louvain": EDGE_LOUVAIN, "inference": "ec.infer_edge_communities"}


def warm_cache():
    with as_installed(), tempfile.TemporaryDirectory() as cache:
        # The idle threads of OpenBLAS spin at import, which costs CPU time but no wait.
        settings = {"NUMBA_CACHE_DIR": cache, "OPENBLAS_NUM_THREADS": "1"}
        _warm_turn(**settings)  # fills the cache
        turns = [_warm_turn(**settings) for _ in range(TURNS)]
    ten_calls, later_calls, tutorial = zip(*turns, strict=True)
    slowest = max(median(call) for call in zip(*later_calls, strict=True))

    table = Table("Openflights with a warm compile cache", "CPU time of", "ratio")
    table.add("ten edge-Louvains, over ten of NetworkX's Louvain", f"{median(ten_calls):.2f}")
    table.add("the slowest after the first, over full speed", f"{slowest:.2f}")
    table.add("a tutorial script under our priority, over without", f"{median(tutorial):.2f}")


def _warm_turn(**settings):
    ours = _call_seconds(OPENFLIGHTS, EDGE_LOUVAIN, 30, **settings)
    peer = _call_seconds(OPENFLIGHTS, "nx.community.louvain_communities", 10)
    full_speed = median(ours[10:])
    later_calls = [seconds / full_speed for seconds in ours[1:10]]

    script = OPENFLIGHTS + TUTORIAL
    with_us = _process_seconds(script, NETWORKX_BACKEND_PRIORITY="edgecomm", **settings)
    return sum(ours[:10]) / sum(peer), later_calls, with_us / _process_seconds(script)


def warm_priority():
    """Scripts around the sizes at which a priority takes over, which is where it can lose most."""
    ring = "import networkx as nx; C = nx.community; G = nx.watts_strogatz_graph({}, 8, 0.2, 0)\n"
    scripts = {
        "Girvan-Newman, every level": (100, "list(C.girvan_newman(G))"),
        "Girvan-Newman, one split": (250, "next(C.girvan_newman(G))"),
        "edge betweenness": (530, "nx.edge_betweenness_centrality(G)"),
        "greedy modularity": (3300, "C.greedy_modularity_communities(G)"),
        "clique percolation": (16_000, "list(C.k_clique_communities(G, 3))"),
        "fluid communities": (16_000, "C.asyn_fluidc(G, 5, seed=0)"),
        "Kernighan-Lin": (10_000, "C.kernighan_lin_bisection(G, seed=0)"),
        "1,000 small greedy calls": (
            20,
            "[C.greedy_modularity_communities(G) for _ in range(1000)]",
        ),
        "1,000 small Louvain calls": (20, "[C.louvain_communities(G) for _ in range(1000)]"),
        "30 Louvain calls": (300, "[C.louvain_communities(G) for _ in range(30)]"),
    }
    with as_installed(), tempfile.TemporaryDirectory() as cache:
        settings = {"NUMBA_CACHE_DIR": cache, "OPENBLAS_NUM_THREADS": "1"}
        run_python("-c", "import nx_edgecomm as ec; ec.precompile()", **settings)
        table = Table("Scripts with a warm cache, in CPU seconds", "script", "without us", "with")
        one_kernel = "import nx_edgecomm as ec; ec.louvain_communities(nx.path_graph(20_000))"
        for title, (size, code) in {"one loading of Numba": (10, ""), **scripts}.items():
            theirs = ring.format(size) + code
            ours = theirs + ("" if code else one_kernel)
            turns = [
                (
                    _process_seconds(theirs),
                    _process_seconds(ours, NETWORKX_BACKEND_PRIORITY="edgecomm", **settings),
                )
                for _ in range(3)
            ]
            table.add(title, *(f"{median(side):.2f}" for side in zip(*turns, strict=True)))


def empty_cache():
    """This is in wall-clock time, so it needs idle cores."""
    title = f"The first call on openflights with an empty compile cache, beside {RELEASE}"
    table = Table(title, "method", "seconds", "× the release")
    with as_installed(), package_at(RELEASE) as release:
        for name, function in METHODS.items():
            for folder in (ROOT, release):  # to write the bytecode
                run_python("-c", f"import numba, nx_edgecomm as ec; {function}", cwd=folder)
            turns = [[_cold_seconds(function, each) for each in (ROOT, release)] for _ in range(3)]
            seconds = median(ours for ours, _ in turns)
            table.add(name, f"{seconds:.1f}", _median_ratio(turns))


def _cold_seconds(function, folder):
    with tempfile.TemporaryDirectory() as cache:
        settings = {"cwd": folder, "NUMBA_CACHE_DIR": cache}
        return _call_seconds(OPENFLIGHTS, function, 1, clock="perf_counter", **settings)[0]


def small_graphs():
    table = Table(f"A first call beside {RELEASE}, in CPU time", "graph", *METHODS)
    with as_installed(), package_at(RELEASE) as release:
        for name, graph in {"karate club": KARATE, "Les Misérables": LES_MISERABLES}.items():
            table.add(name, *(_small_ratio(graph, each, release) for each in METHODS.values()))


def _small_ratio(graph, function, release):
    turns = [
        [_call_seconds(graph, function, 1, cwd=folder)[0] for folder in (ROOT, release)]
        for _ in range(1 + TURNS)
    ]
    return _median_ratio(turns[1:])


def _median_ratio(turns):
    return ratio_of(median(ours / theirs for ours, theirs in turns), 1)


def _call_seconds(graph, function, n_calls, clock="process_time", **settings):
    """Return the time of each call in a fresh process. The first includes our imports."""
    code = graph + CALLS.format(function=function, n_calls=n_calls, clock=clock)
    return json.loads(run_python("-c", code, **settings).stdout)


def _process_seconds(code, **settings):
    """Return the CPU time of a whole process."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    run_python("-c", code, **settings)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
