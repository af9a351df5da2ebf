"""This checkout beside the release: which results differ, and the ratio of their times.

Each runs in a process of its own, and the two take turns.
"""

import hashlib
import json
import statistics
import subprocess
import sys
import tempfile
import warnings
from contextlib import contextmanager
from functools import cache, partial

import networkx as nx

import nx_edgecomm as ec
from tests.datasets import ROOT, array_graph, read_pairs
from tests.graphs import ARC_KINDS
from tests.methods import EDGE_METHODS, NODE_METHODS

from .measure import Table, ratio_of, timed

RELEASE = "7eb6aa0"
GRAPHS = ["karate", "les-miserables", "openflights"]
TIMED_GRAPHS = ["openflights", "facebook", "generated:300000"]
TIMED_METHODS = ["louvain-E", "louvain", "alp"]
TURNS = 9

METHODS = {
    **EDGE_METHODS,
    **NODE_METHODS,
    **{
        f"alp-{k}": partial(ec.arc_label_propagation_communities, kind=k, reciprocal="stronger")
        for k in ARC_KINDS
    },
    "explicit-E1": partial(ec.line_graph_communities, kind="E1", algorithm="leiden"),
    "explicit-steps": partial(ec.line_graph_communities, steps=2),
    "link-multilevel": lambda G, seed: ec.link_communities(G, cut="multilevel"),
    "hlp-levels": lambda G, seed: ec.hierarchical_label_propagation(G, seed=seed)[-2:][0],
    "bipartite": lambda G, seed: ec.bipartite_louvain_communities(_doubled(G), seed=seed),
}
# These build tens of millions of links there.
TOO_LARGE = {("openflights", "explicit-E1"), ("openflights", "explicit-steps")}


def labels():
    """Print the runs whose labels are not those of the release."""
    cases = [(graph, method) for graph in GRAPHS for method in METHODS if method != "infer"]
    runs = [(*case, seed) for case in cases if case not in TOO_LARGE for seed in range(3)]
    with _both_versions() as (ours, theirs):
        differing = [run for run in runs if ours(*run)[1] != theirs(*run)[1]]
    table = Table(f"Labels beside {RELEASE}: {len(differing)} of {len(runs)} differ", "run")
    for run in differing:
        table.add(run)


def speed():
    table = Table(f"Time beside {RELEASE}", "graph", *TIMED_METHODS)
    with _both_versions() as versions:
        for graph in TIMED_GRAPHS:
            table.add(graph, *(_ratio(versions, graph, method) for method in TIMED_METHODS))
    table.add_geometric_mean(*TIMED_METHODS)


def ten_million():
    table = Table(f"Edge-Louvain on ten million edges beside {RELEASE}", "our time over theirs")
    with _both_versions() as versions:
        for run in versions:
            run("generated", "louvain-E", 0)  # to compile
        table.add(ratio_of(*(run("generated:11200000", "louvain-E", 0)[0] for run in versions)))


def _ratio(versions, graph, method):
    turns = [[run(graph, method, seed)[0] for run in versions] for seed in range(TURNS + 1)]
    return ratio_of(statistics.median(ours / theirs for ours, theirs in turns[1:]), 1)


@contextmanager
def package_at(commit):
    """Yield a temporary folder that holds the package as it was at a commit."""
    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.check_output(["git", "archive", commit, "nx_edgecomm"], cwd=ROOT)
        subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
        yield folder


@contextmanager
def _both_versions():
    with package_at(RELEASE) as folder, _worker(str(ROOT)) as ours, _worker(folder) as theirs:
        yield ours, theirs


@contextmanager
def _worker(folder):
    """Yield a function that runs one case with the package that is in this folder."""
    code = (
        f"import sys; sys.path.insert(0, {folder!r})\n"
        f"import nx_edgecomm; assert nx_edgecomm.__file__.startswith({folder!r})\n"
        "from tests.benchmarks.release import serve; serve()"
    )
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-c", code], cwd=ROOT, **pipes) as process:

        def run(*case):
            print(json.dumps(case), file=process.stdin, flush=True)
            return json.loads(process.stdout.readline())

        yield run


def serve():
    """Answer each case on standard input with its seconds and a digest of its result."""
    warnings.simplefilter("ignore")
    for line in sys.stdin:
        graph, method, seed = json.loads(line)
        seconds, found = timed(METHODS[method], _graph(graph), seed=seed)
        is_of_edges = isinstance(found, ec.EdgeCommunities)
        listed = found.labels.tolist() if is_of_edges else [sorted(nodes) for nodes in found]
        digest = hashlib.sha256(repr(listed).encode()).hexdigest()
        print(json.dumps([seconds, digest]), flush=True)


@cache
def _graph(name):
    small = {"karate": nx.karate_club_graph, "les-miserables": nx.les_miserables_graph}
    return ec.convert(small[name]()) if name in small else array_graph(read_pairs(name))


def _doubled(graph):
    """Return the bipartite graph from a copy of each edge's first end to one of its second."""
    return nx.DiGraph(((0, u), (1, v)) for u, v in graph.edges)
