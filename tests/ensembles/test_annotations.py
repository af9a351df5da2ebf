"""A user's method may be annotated with names that exist only for type checkers."""

import sys
from functools import partial
from typing import TYPE_CHECKING

import networkx as nx
import pytest

import nx_edgecomm as ec
from tests.graphs import bow_tie

if TYPE_CHECKING:
    from nx_edgecomm import ArrayGraph

pytestmark = pytest.mark.skipif(
    sys.version_info < (3, 14), reason="earlier Pythons cannot define such a function"
)


@pytest.mark.parametrize("wrap", [lambda method: method, partial], ids=["function", "partial"])
def test_consensus_and_significance_run_it_with_a_seed(wrap):
    seeds = []

    def method(G: ArrayGraph, seed: int | None = None) -> ec.EdgeCommunities:
        seeds.append(seed)
        return ec.EdgeCommunities.from_labels(G, [0] * G.number_of_edges())

    G = nx.cycle_graph(8)
    assert len(ec.consensus_communities(G, method=wrap(method), n_runs=2, seed=0)) == 1
    assert ec.significance(G, method=wrap(method), n_null=2, seed=0).p_value == 1
    assert set(map(type, seeds)) == {int}


def test_a_scan_of_a_lazy_line_graph_runs_it():
    def method(G: ArrayGraph, resolution, seed, weight):
        return [set(G)]

    lines = ec.line_graph(bow_tie(), kind="C")
    [point] = ec.resolution_scan(lines, [1], method=method, weight=None, n_runs=1)
    assert point.result == [set(lines)]
