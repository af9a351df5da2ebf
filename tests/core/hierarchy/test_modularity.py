"""Each community, searched as a graph of its own, has that graph's modularity."""

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import nx_edgecomm as ec
from nx_edgecomm._core.base.labels import compact, split_by
from nx_edgecomm._core.hierarchy.items import Items
from nx_edgecomm._core.hierarchy.modularity import _separate
from nx_edgecomm._inputs.graph import arrays_of
from tests.graphs import any_graphs, graphs, kinds, random_labels, seeds


def qualities(G, kind, seed):
    items = Items(arrays_of(ec.convert(G)), are_edges=kind != "A")
    labels = compact(random_labels(seed, items.size) % 3)
    parts = split_by(labels, random_labels(seed + 1, items.size) % 4)
    subgraphs = items.subgraphs(labels)
    return labels, parts, _separate(subgraphs, kind).qualities(compact(parts[subgraphs.positions]))


@given(any_graphs, seeds)
def test_of_nodes(G, seed):
    labels, parts, found = qualities(G, "A", seed)
    nodes = np.array(G)
    for label, quality in enumerate(found):
        H = G.subgraph(nodes[labels == label].tolist())
        sets = [set(nodes[parts == part].tolist()) for part in set(parts[labels == label])]
        expected = nx.community.modularity(H, sets) if H.size("weight") else 0
        assert quality == pytest.approx(expected, abs=1e-9)


@given(graphs(), kinds, st.integers(0, 1000))
def test_of_edges(G, kind, seed):
    labels, parts, found = qualities(G, kind, seed)
    edges = arrays_of(ec.convert(G))
    for label, quality in enumerate(found):
        inside = edges.select(labels == label)
        graph = ec.from_edges(inside.sources, inside.targets, inside.weights, parallel="keep")
        expected = ec.edge_modularity(graph, parts[labels == label], kind=kind)
        assert quality == pytest.approx(expected, abs=1e-7)
