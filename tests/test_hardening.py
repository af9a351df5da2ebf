"""Threads, processes, Ctrl-C, read-only installs and size limits."""

import shutil
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
import scipy.sparse as sp

import nx_edgecomm as ec
from nx_edgecomm._core.base import arrays
from tests.datasets import ROOT, array_graph, read_pairs
from tests.methods import EDGE_METHODS, NODE_METHODS
from tests.processes import run_python

posix_only = pytest.mark.skipif(sys.platform != "linux", reason="needs fork and signals")


def test_calls_from_several_threads_at_once():
    graph = array_graph(read_pairs("generated:600"))
    methods = [*EDGE_METHODS.values(), *NODE_METHODS.values()] * 2
    with ThreadPoolExecutor(4) as pool:
        together = list(pool.map(lambda method: method(graph, seed=0), methods))
    assert together == [method(graph, seed=0) for method in methods]


def test_the_number_of_threads_changes_no_result():
    graph = array_graph(read_pairs("generated:50000"))
    assert ec.arc_pagerank(graph) == ec.arc_pagerank(graph, n_jobs=3)
    runs = [ec.arc_label_propagation_communities(graph, seed=0, n_jobs=n) for n in (1, 2)]
    assert runs[0] == runs[1]
    with pytest.raises(ValueError, match="n_jobs, unless it is -1, must be a positive integer"):
        ec.arc_pagerank(graph, n_jobs=0)


@posix_only
@pytest.mark.parametrize("start", ["fork", "spawn"])
@pytest.mark.slow
def test_calls_from_other_processes(start):
    code = f"""
import multiprocessing, functools, networkx as nx, nx_edgecomm as ec
G = nx.les_miserables_graph()
for method in (
    functools.partial(ec.edge_leiden_communities, seed=0),
    functools.partial(ec.arc_label_propagation_communities, seed=0, n_jobs=2),
    functools.partial(ec.link_communities, n_jobs=2),
):
    here = method(G)
    with multiprocessing.get_context({start!r}).Pool(2) as pool:
        print(pool.map(method, [G, G]) == [here, here])
"""
    assert run_python("-c", code).stdout.split() == ["True"] * 3


@posix_only
@pytest.mark.slow
def test_ctrl_c_ends_a_call_that_would_run_for_hours_and_the_next_call_works():
    code = """
import signal, networkx as nx, numpy as np, nx_edgecomm as ec
signal.signal(signal.SIGALRM, signal.default_int_handler)
small, n = nx.karate_club_graph(), 10**6
star = ec.from_edges(np.zeros(n, int), np.arange(1, n + 1), np.arange(1, n + 1))
for call in (
    lambda G, size: ec.link_communities(G, n_jobs=2),
    lambda G, size: ec.stability(G, ec.edge_louvain_communities(G, seed=0), steps=size),
    lambda G, size: ec.resolution_scan(G, range(min(size, 20_000)), seed=0, n_jobs=2),
):
    before = call(small, 2)
    signal.setitimer(signal.ITIMER_REAL, 1.5)
    try:
        call(star, 10**6)
    except KeyboardInterrupt:
        print(call(small, 2) == before)
"""
    assert run_python("-c", code).stdout.split() == ["True"] * 3


@pytest.mark.slow
def test_an_install_with_nowhere_to_keep_a_cache(tmp_path):
    """A file stands where each cache folder would go, which stops root too."""
    package = tmp_path / "nx_edgecomm"
    shutil.copytree(ROOT / "nx_edgecomm", package, ignore=shutil.ignore_patterns("__pycache__"))
    for folder in package.glob("_core/*/"):
        blocked = folder / "__pycache__"
        blocked.touch()
    code = "import nx_edgecomm as ec\n"
    code += "from nx_edgecomm._core.base import jit; jit.always_compile()\n"
    code += "print(ec.__file__, ec.modularity(ec.from_edges([0], [1]), [0, 1]))"
    homes = dict.fromkeys(
        ["HOME", "XDG_CACHE_HOME", "LOCALAPPDATA", "NUMBA_CACHE_DIR"], str(blocked)
    )
    done = run_python("-W", "error", "-c", code, cwd=tmp_path, **homes)
    assert done.stdout.split() == [str(package / "__init__.py"), "-0.5"]
    assert not list(tmp_path.rglob("*.nbi"))


def test_more_nodes_than_an_index_can_hold():
    with pytest.raises(OverflowError, match="indices are 32-bit"):
        ec.convert(sp.coo_array((2**31, 2**31)))


@pytest.mark.parametrize("name", ["louvain-E1", "alp", "explicit-C", "explicit-E1"])
def test_methods_that_outgrow_the_indices_refuse(name, monkeypatch):
    graph = array_graph(read_pairs("generated:600"))
    monkeypatch.setattr(arrays, "MAX_INDEX", 3 * graph.number_of_edges())
    with pytest.raises(OverflowError, match="indices are 32-bit"):
        EDGE_METHODS[name](graph)
