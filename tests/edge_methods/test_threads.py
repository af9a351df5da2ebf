"""Ctrl-C and progress bars while ALP, link communities and inference work on threads."""

import signal
import threading
import time
from functools import partial

import networkx as nx
import pytest

import nx_edgecomm as ec
from nx_edgecomm._core.base import arrays
from nx_edgecomm._core.inference import search, subgraphs
from nx_edgecomm._core.inference.overlapping import screening
from nx_edgecomm._core.linkage import similarity
from nx_edgecomm._core.propagation import arc_schedule
from tests.datasets import array_graph, read_pairs

GRAPH = array_graph(read_pairs("generated:500"))
alp = partial(ec.arc_label_propagation_communities, GRAPH, seed=0)
link = partial(ec.link_communities, GRAPH)
infer = partial(ec.infer_edge_communities, nx.les_miserables_graph(), seed=0)


@pytest.fixture(autouse=True)
def everything_is_large(monkeypatch):
    monkeypatch.setattr(arc_schedule, "_BATCHED_FROM", 0)
    monkeypatch.setattr(arrays, "_WORK_PER_CALL", 200)


@pytest.mark.parametrize(
    ("call", "module", "kernel"),
    [(alp, arc_schedule, "choose_labels"), (link, similarity, "_compare_nodes")],
)
def test_ctrl_c_ends_the_threads_and_the_next_call_works(call, module, kernel, monkeypatch):
    before = call()
    other_threads = set(threading.enumerate())
    real = getattr(module, kernel)
    helped, pressed = threading.Event(), threading.Event()

    def press_ctrl_c_once_another_thread_works(*arguments):
        if threading.current_thread() is not threading.main_thread():
            helped.set()
            pressed.wait(10)  # or this thread could take all parts
        elif helped.wait(10):
            pressed.set()
            signal.default_int_handler(signal.SIGINT, None)
        return real(*arguments)

    with monkeypatch.context() as patch:
        patch.setattr(module, kernel, press_ctrl_c_once_another_thread_works)
        with pytest.raises(KeyboardInterrupt):
            call(n_jobs=2)
    assert set(threading.enumerate()) <= other_threads
    assert call(n_jobs=2) == before


@pytest.mark.parametrize("call", [alp, link, infer])
def test_progress_counts_on_threads(call, capsys):
    call(n_jobs=2, progress=True)
    last_state = capsys.readouterr().err.split("\r")[-1]
    assert int(last_state.split(":")[1].split()[0]) > 1  # as in "ALP: 12 sweeps"


@pytest.mark.parametrize("model", ["auto", "overlapping", "blocks"])
@pytest.mark.parametrize("largest", [500, 8000], ids=["no piece is most", "one piece is most"])
def test_threads_never_change_what_inference_finds(model, largest, monkeypatch):
    monkeypatch.setattr(subgraphs, "_BATCH_EDGES", 100)
    monkeypatch.setattr(screening, "SCREENED_FROM", 1000)
    pieces = [nx.Graph(read_pairs(f"generated:{size}").tolist()) for size in (largest, 700, 900)]
    G = nx.disjoint_union_all([*pieces, *[nx.les_miserables_graph()] * 3])
    one, *more = (ec.infer_edge_communities(G, model=model, seed=0, n_jobs=n) for n in (1, 2, 5))
    assert len(one) > 10
    assert more == [one, one]


def test_ctrl_c_ends_a_long_search_on_another_thread(monkeypatch):
    started, ran_to_the_end = threading.Event(), threading.Event()

    def long_search(graph, own_search, quick):
        started.set()
        for _ in range(1000):
            own_search.tick()
            time.sleep(0.01)
        ran_to_the_end.set()

    def either_search(*arguments, **options):
        if threading.current_thread() is not threading.main_thread():
            long_search(*arguments, **options)
        elif started.wait(10):
            signal.default_int_handler(signal.SIGINT, None)

    monkeypatch.setattr(search, "find_cover", either_search)
    monkeypatch.setattr(search, "find_blocks", either_search)
    for progress in (False, True):
        started.clear()
        with pytest.raises(KeyboardInterrupt):
            infer(n_jobs=2, progress=progress)
        assert not ran_to_the_end.is_set()
