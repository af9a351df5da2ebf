import gc
import os
import shutil
import warnings
from functools import partial

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings

import nx_edgecomm as ec
from nx_edgecomm._core.base import jit, labels
from nx_edgecomm._ensembles.null_model import rewired
from nx_edgecomm._inputs.graph import arrays_of
from tests.core.base.small_core import write_core
from tests.graphs import graphs, seeds
from tests.methods import EDGE_METHODS, NODE_METHODS
from tests.processes import run_python

ANSWER = "from core.base import jit; jit.always_compile()\n"
ANSWER += "from core.walks.outer import answer; print(answer())"


def answer(root, before=""):
    cache = str(root / "cache")
    homes = {"NUMBA_CACHE_DIR": cache, "XDG_CACHE_HOME": cache, "NUMBA_DISABLE_JIT": "0"}
    return int(run_python("-c", before + ANSWER, cwd=root, **homes).stdout)


@pytest.mark.slow
def test_editing_a_helper_in_another_core_folder_refreshes_the_cache(tmp_path):
    for value in (1, 22):
        write_core(tmp_path, value)
        assert answer(tmp_path) == value
        assert list((tmp_path / "cache").rglob("*.nbi"))


@pytest.mark.slow
def test_a_new_zip_file_refreshes_the_cache(tmp_path):
    for value in (1, 22):
        write_core(tmp_path / "source", value)
        shutil.make_archive(tmp_path / "packed", "zip", tmp_path / "source")
        assert answer(tmp_path, "import sys; sys.path.insert(0, 'packed.zip')\n") == value


@pytest.mark.slow
def test_a_damaged_cache_is_made_anew(tmp_path):
    write_core(tmp_path, 7)
    answer(tmp_path)
    for pattern in ("*.nbi", "*.nbc"):
        (damaged,) = (tmp_path / "cache").rglob(pattern)
        damaged.write_bytes(b"")
        assert answer(tmp_path) == 7
        assert damaged.read_bytes()


@pytest.mark.slow
def test_a_full_disk_costs_only_the_cache(tmp_path):
    pytest.importorskip("resource")
    write_core(tmp_path, 7)
    no_room = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (10, 10))\n"
    assert answer(tmp_path, "import sys; sys.dont_write_bytecode = True\n" + no_room) == 7
    assert not list((tmp_path / "cache").rglob("*.nbi"))


@pytest.mark.skipif(not os.environ.get("NUMBA_BOUNDSCHECK"), reason="needs NUMBA_BOUNDSCHECK=1")
def test_the_run_with_bounds_checks_really_checks_compiled_code():
    assert jit.policy.mode == "compiled"
    one = np.zeros(1, np.int32)
    with pytest.raises(IndexError, match=r"^index is out of bounds"):  # NumPy words it otherwise
        labels._renumber(one + 5, one, one.copy())


def run_as(mode, method, G, **options):
    with pytest.MonkeyPatch.context() as patch, warnings.catch_warnings():
        patch.setattr(jit.policy, "mode", mode)
        warnings.simplefilter("ignore", UserWarning)  # but an overflow is still an error
        found = method(G, **options)
    return (found.labels.tolist(), found.quality) if hasattr(found, "labels") else found


@pytest.mark.parametrize("name", [*EDGE_METHODS, *(f"node {name}" for name in NODE_METHODS)])
@settings(max_examples=8)
@given(graphs(), seeds)
def test_plain_python_and_compiled_code_give_one_result(name, G, seed):
    method = EDGE_METHODS.get(name) or NODE_METHODS[name.removeprefix("node ")]
    assert run_as("python", method, G, seed=seed) == run_as("compiled", method, G, seed=seed)


@pytest.mark.parametrize("name", ["louvain-singletons", "alp"])
def test_they_also_agree_at_a_hub_with_a_hash_index(name):
    G = nx.wheel_graph(50)
    method = EDGE_METHODS[name]
    assert run_as("python", method, G, seed=0) == run_as("compiled", method, G, seed=0)


@pytest.mark.parametrize("G", [nx.karate_club_graph(), nx.davis_southern_women_graph()])
def test_they_also_agree_on_both_models_of_inference(G):
    method = partial(ec.infer_edge_communities, seed=0)
    assert run_as("python", method, G) == run_as("compiled", method, G)


@pytest.mark.parametrize(
    "call",
    [
        lambda G: nx.edge_betweenness_centrality(G, weight="weight"),
        lambda G: next(nx.community.girvan_newman(G)),
        lambda G: nx.community.greedy_modularity_communities(G, "weight"),
        lambda G: list(nx.community.k_clique_communities(G, 4)),
        lambda G: list(nx.community.asyn_fluidc(G, 3, seed=0)),
        lambda G: nx.community.kernighan_lin_bisection(G, seed=0),
    ],
)
def test_they_also_agree_on_the_textbook_methods(call):
    graph = ec.convert(nx.karate_club_graph())
    assert run_as("python", call, graph) == run_as("compiled", call, graph)


def test_they_also_agree_on_rewiring_and_on_a_consensus():
    G = nx.karate_club_graph()

    def null(G):
        edges = rewired(arrays_of(ec.convert(G)), None, np.random.default_rng(0))
        return ec.edge_louvain_communities(ec.from_edges(edges.sources, edges.targets), seed=0)

    for method in (null, partial(ec.consensus_communities, resolution=3, n_runs=3, seed=0)):
        assert run_as("python", method, G) == run_as("compiled", method, G)


def test_numbas_own_switch_gives_plain_python(monkeypatch):
    import numba

    G = nx.les_miserables_graph()
    expected = ec.edge_louvain_communities(G, seed=0)
    monkeypatch.setattr(numba.config, "DISABLE_JIT", True)
    monkeypatch.delattr(jit, "_compile_kernel")
    assert ec.edge_louvain_communities(G, seed=0) == expected


@pytest.mark.parametrize("is_enabled", [True, False])
def test_the_garbage_collector_is_left_as_it_was(is_enabled, monkeypatch):
    monkeypatch.setattr(jit, "_compile_kernel", lambda f: f)
    try:
        if not is_enabled:
            gc.disable()
        with pytest.raises(ZeroDivisionError):
            jit.kernel(divmod)(1, 0)
        assert gc.isenabled() == is_enabled
    finally:
        gc.enable()


def test_small_graphs_need_no_numba():
    code = (
        "import sys, networkx as nx\n"
        "from tests.methods import EDGE_METHODS, NODE_METHODS\n"
        "for method in [*EDGE_METHODS.values(), *NODE_METHODS.values()]:\n"
        "    method(nx.barbell_graph(3, 0), seed=0)\n"
        "print('numba' in sys.modules)"
    )
    assert run_python("-c", code).stdout.split() == ["False"]


@pytest.mark.parametrize(
    "graph", ["karate_club", pytest.param("les_miserables", marks=pytest.mark.slow)]
)
def test_inference_on_a_textbook_graph_needs_no_numba(graph, compiled):
    ec.infer_edge_communities(getattr(nx, f"{graph}_graph")(), seed=0)
    assert not compiled
    assert not jit.policy.uses_cache


@pytest.fixture
def compiled(monkeypatch):
    """Start as a new process does, and list the kernels that then run compiled."""
    names = []
    monkeypatch.setattr(jit, "policy", jit.Policy("when it pays"))
    monkeypatch.setattr(jit, "_compile_kernel", lambda f: names.append(f.__name__) or f)
    monkeypatch.setattr(jit, "_is_cached", lambda f: f is max)
    return names


def test_a_large_array_is_compiled_for_at_once(compiled):
    size = jit.kernel(len)
    size(np.zeros(100))
    assert not compiled
    size((1, np.zeros(200_000)))
    assert compiled == ["len"]


def test_a_middling_array_loads_what_is_cached_and_compiles_nothing(compiled):
    cached = jit.kernel(max)
    cached(np.zeros(100))
    jit.kernel(len)(np.zeros(50_000))
    assert not compiled
    cached(np.zeros(100))
    assert compiled == ["max"]


def test_many_small_calls_compile_only_the_kernels_that_they_use(compiled):
    busy = jit.kernel(len)
    for _ in range(3000):
        busy(np.zeros(1000))
    jit.kernel(round)(1.0)
    assert set(compiled) == {"len"}


def test_fewer_small_calls_are_enough_to_load_a_cached_kernel(compiled):
    for kernel in (jit.kernel(len), jit.kernel(max)):
        for _ in range(600):
            kernel(np.zeros(1000))
    assert set(compiled) == {"max"}


@pytest.mark.slow
def test_a_kernel_knows_whether_it_is_cached(tmp_path):
    def is_cached():
        code = "from core.walks.outer import answer; print(answer.is_cached())"
        done = run_python("-c", code, cwd=tmp_path, NUMBA_CACHE_DIR=str(tmp_path / "cache"))
        return done.stdout.strip() == "True"

    write_core(tmp_path, 1)
    assert not is_cached()
    answer(tmp_path)
    assert is_cached() or jit.policy.mode == "python"
    write_core(tmp_path, 22)
    assert not is_cached()
