"""A rehearsal that misses a kernel, or has other types, leaves it to one core."""

import networkx as nx
import pytest

import nx_edgecomm as ec
from nx_edgecomm._core.base import compile_assistant, jit
from nx_edgecomm._core.louvain.objective import Objective
from nx_edgecomm._core.rehearsals import inference, louvain
from nx_edgecomm._core.synchronous.in_memory import synchronous_louvain
from nx_edgecomm._inputs.graph import arrays_of
from tests.datasets import array_graph, read_pairs


@pytest.fixture
def signatures(monkeypatch):
    """Return a function that lists the kernels of a call, with the types of their arguments."""

    def record(function, *arguments, **options):
        recorder = compile_assistant._Recorder()
        monkeypatch.setattr(jit, "policy", recorder)
        function(*arguments, **options)
        return {(kernel, jit.signature_of(given)) for kernel, given in recorder.calls.items()}

    return record


def test_the_sequential_rehearsal_covers_a_real_search(signatures):
    graph = array_graph(read_pairs("generated:800"))
    real = signatures(ec.edge_louvain_communities, graph, seed=0)
    assert real <= signatures(louvain._sequential_search)


def test_the_synchronous_rehearsal_covers_a_real_search(signatures):
    objective = Objective(arrays_of(array_graph(read_pairs("generated:800"))), "E", 1.0)
    options = {"every_level": False, "is_patient": True}
    real = signatures(synchronous_louvain, objective, louvain._search(), 1e-7, **options)
    assert real <= signatures(louvain._synchronous_search)


def test_the_rehearsal_of_inference_covers_a_real_search(signatures):
    G = nx.ring_of_cliques(4, 6)
    real = signatures(ec.infer_edge_communities, G, seed=0)
    assert real <= signatures(inference._two_cliques)
