"""Whole processes on small graphs, with an empty compile cache."""

import statistics
import tempfile
from functools import partial

from tests.processes import run_python

from .measure import Table, as_installed, first_and_later_seconds, ratio_of, timed

START = "import networkx as nx, nx_edgecomm as ec; G = nx.les_miserables_graph(); "
PEER = "import networkx as nx; nx.community.louvain_communities(nx.les_miserables_graph(), seed=0)"
CALLS = [
    "edge_louvain_communities(G, seed=0)",
    "edge_leiden_communities(G, seed=0)",
    "arc_label_propagation_communities(G, seed=0)",
    "link_communities(G)",
    "line_graph_communities(G, seed=0)",
    "leiden_communities(G, seed=0)",
    "hierarchical_label_propagation(G, seed=0)",
]
LOOP = """
import time, networkx as nx, nx_edgecomm as ec
graphs = [nx.gnm_random_graph(12, 30, seed=seed) for seed in range(2000)]
for number, G in enumerate(graphs):
    if number == 1500:
        start = time.perf_counter()
    ec.edge_louvain_communities(G, seed=0)
print(time.perf_counter() - start)
"""
COMPILED = "from nx_edgecomm._core.base import jit; jit.always_compile()\n"


SCRIPT = (
    "import networkx as nx; G = nx.les_miserables_graph(); nx.shortest_path(G, 'Valjean'); "
    "nx.community.modularity(G, [set(G)]); "
)
SCRIPTS = {
    "`shortest_path` and `modularity`": SCRIPT,
    "those and Louvain": SCRIPT + "nx.community.louvain_communities(G, seed=0)",
}


def run():
    _with_empty_cache(_tables)


def priority():
    _with_empty_cache(_priority_table)


def _with_empty_cache(print_tables):
    with as_installed(), tempfile.TemporaryDirectory() as cache:
        print_tables(partial(run_python, "-c", NUMBA_CACHE_DIR=cache))


def _priority_table(run_code):
    table = Table("A script on Les Misérables, under our priority", "calls", "× without it")
    settings = ({"NETWORKX_BACKEND_PRIORITY": "edgecomm"}, {})
    for calls, code in SCRIPTS.items():
        turns = [[timed(run_code, code, **each)[0] for each in settings] for _ in range(10)][1:]
        table.add(calls, ratio_of(statistics.median(ours / peer for ours, peer in turns), 1))


def _tables(run_code):
    table = Table("A process on Les Misérables", "call", "× NetworkX's Louvain")
    for call in CALLS:
        codes = (f"{START}ec.{call}", PEER)
        turns = [[timed(run_code, code)[0] for code in codes] for _ in range(4)][1:]
        table.add(call, ratio_of(statistics.median(ours / peer for ours, peer in turns), 1))

    table = Table("The last 500 of 2,000 small graphs", "× a warm compiled process")
    fresh, warm = (float(run_code(code).stdout) for code in (LOOP, COMPILED + LOOP))
    table.add(ratio_of(fresh, warm))

    table = Table("50,000 edges, in seconds", "empty compile cache", "later process")
    code = START + "ec.edge_louvain_communities(nx.gnm_random_graph(10_000, 50_000, seed=0))"
    table.add(*(f"{seconds:.1f}" for seconds in first_and_later_seconds(code)))
