"""Ctrl-C and progress bars while ALP and link communities work on threads."""

import signal
import threading
from functools import partial

import pytest

import nx_edgecomm as ec
from nx_edgecomm._core.base import arrays
from nx_edgecomm._core.linkage import similarity
from nx_edgecomm._core.propagation import arc_schedule
from tests.datasets import array_graph, read_pairs

GRAPH = array_graph(read_pairs("generated:500"))
alp = partial(ec.arc_label_propagation_communities, GRAPH, seed=0)
link = partial(ec.link_communities, GRAPH)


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


@pytest.mark.parametrize("call", [alp, link])
def test_progress_counts_on_threads(call, capsys):
    call(n_jobs=2, progress=True)
    last_state = capsys.readouterr().err.split("\r")[-1]
    assert int(last_state.split(":")[1].split()[0]) > 1  # as in "ALP: 12 sweeps"
