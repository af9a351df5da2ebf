"""A rehearsal that misses a kernel, or has other types, leaves it to one core."""

import networkx as nx
import numba
import pytest

import nx_edgecomm as ec
from nx_edgecomm._core.base import compile_assistant, jit
from nx_edgecomm._core.rehearsals import inference, louvain
from tests.datasets import array_graph, read_pairs


@pytest.fixture
def signatures(monkeypatch):
    """Return a function that lists the kernels of a call, with the types of their arguments."""

    def record(function, *arguments, **options):
        recorder = compile_assistant._Recorder()
        monkeypatch.setattr(jit, "policy", recorder)
        function(*arguments, **options)
        return {(kernel, *map(numba.typeof, given)) for kernel, given in recorder.calls.items()}

    return record


def test_the_rehearsals_of_louvain_cover_a_real_search(signatures):
    graph = array_graph(read_pairs("generated:800"))
    real = signatures(ec.edge_louvain_communities, graph, seed=0)
    assert real <= signatures(louvain._sequential_search)
    assert real < signatures(louvain._both_searches)


def test_the_rehearsal_of_inference_covers_a_real_search(signatures):
    G = nx.ring_of_cliques(4, 6)
    real = signatures(ec.infer_edge_communities, G, seed=0)
    assert real <= signatures(inference._two_cliques)
