"""Layers, descriptions and parts of a result."""

import copy
import statistics
from unittest.mock import patch

import numpy as np
import pandas as pd

import nx_edgecomm as ec
from tests.datasets import (
    LAYERED_CASES,
    array_graph,
    planted_layers,
    planted_rand_index,
    read_pairs,
)

from .measure import Table, race, ratio_of, seeded, warm_up


def layers():
    title = "ARI on planted layers, over 20 seeds"
    table = Table(title, "case", "without layers", "edge-Louvain", "least", "edge-Leiden", "least")
    louvain, leiden = ec.edge_louvain_communities, ec.edge_leiden_communities
    warm_up(louvain)
    for case in LAYERED_CASES:
        drawn = [planted_layers(*case, seed=seed) for seed in range(20)]
        cells = []
        for method, coupling in ((louvain, 1), (louvain, 0.3), (leiden, 0.3)):
            scores = [
                planted_rand_index(method(graph, layer=layer, coupling=coupling, seed=0), groups)
                for graph, layer, groups in drawn
            ]
            cells += [statistics.mean(scores)] + [min(scores)] * (coupling < 1)
        table.add(", ".join(map(str, case)), *(f"{cell:.2f}" for cell in cells))

    columns = "graph", "seconds", "× the sequential search without", "× the default without"
    table = Table("A million edges in ten layers", *columns)
    graphs = {"planted layers": planted_layers(2, 10, 1000, 7, 0.1, n_nodes=32_000)[:2]}
    for name in ("com-dblp", "generated:1130000"):
        pairs = read_pairs(name)
        at_random = np.random.default_rng(0).integers(10, size=len(pairs))
        graphs[f"{name.partition(':')[0]}, layers at random"] = array_graph(pairs), at_random
    for name, (graph, layer) in graphs.items():
        default = seeded(louvain, graph)
        sequential = patch("nx_edgecomm._core.choice.LARGE", np.inf)(default)
        runs = race([seeded(louvain, graph, layer=layer), sequential, default], range(3))
        ours, *peers = (seconds for seconds, _ in runs)
        table.add(name, f"{ours:.1f}", *(ratio_of(ours, peer) for peer in peers))


def describing():
    graph = array_graph(read_pairs("com-dblp"))
    search = seeded(ec.edge_louvain_communities, graph)
    found = search(0)
    rng = np.random.default_rng(0)
    of_nodes = pd.Series(rng.integers(100, size=len(graph)).astype(str))
    of_edges = pd.Series(rng.integers(100, size=found.labels.size).astype(str))
    found.memberships([0])
    calls = {
        # A copy has worked nothing out yet.
        "`describe`, 100 categories of nodes": lambda _: copy.deepcopy(fresh).describe(
            nodes=of_nodes
        ),
        "`describe`, 100 categories of edges": lambda _: copy.deepcopy(fresh).describe(
            edges=of_edges
        ),
        "`memberships` of one node, after the first call": lambda seed: found.memberships([seed]),
        "`select` of one node's communities": lambda seed: found.select(
            found.memberships([seed])[seed], rest="drop"
        ),
    }
    fresh = search(0)
    (peer, _), *runs = race([search, *calls.values()])
    table = Table("Reading edge-Louvain's result on com-dblp", "call", "× edge-Louvain")
    for name, (seconds, _) in zip(calls, runs, strict=True):
        table.add(name, f"{seconds / peer:.2g}")
