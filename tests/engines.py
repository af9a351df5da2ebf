"""Every engine behind the edge methods, called as a method is: f(G, seed=, weight=, ...)."""

import warnings
from contextlib import contextmanager
from unittest.mock import patch

import dask.dataframe as dd
import numpy as np
import pandas as pd

import nx_edgecomm as ec
from nx_edgecomm._core import choice
from nx_edgecomm._core.base.labels import BACKGROUND, isolate
from nx_edgecomm._inputs.graph import arrays_of, with_edges

_THRESHOLDS = {
    "sequential": {"LARGE": np.inf},
    "synchronous": {"LARGE": 1, "_HEAVY_NODES": np.inf, "HUGE": 0},
    "warm": {"LARGE": 1, "MOST_CHANGED": np.inf},
}


@contextmanager
def forced(search):
    """Force a search of edge-Louvain on a graph for which it would not be chosen."""
    with patch.multiple(choice, **_THRESHOLDS[search]):
        yield


def synchronous(G, method=ec.edge_louvain_communities, **options):
    with forced("synchronous"):
        return method(G, **options)


def warm(G, weight="weight", **options):
    """Start from the result without every twentieth edge."""
    graph = ec.convert(G, weight=weight)
    edges = arrays_of(graph)
    before = with_edges(graph, edges.select(np.arange(1, edges.size + 1) % 20 > 0))
    earlier = ec.edge_louvain_communities(before, **options)
    with forced("warm"):
        found = ec.edge_louvain_communities(graph, initial=earlier, **options)
    assert found.parameters["search"] == "warm" or not edges.raw_weights().any()
    return found


def stream(G, weight="weight", **options):
    """Add half of the edges, and then the others in four batches."""
    graph = ec.convert(G, weight=weight)
    edges = arrays_of(graph)
    found = ec.EdgeStream(**options)
    order = np.random.default_rng(0).permutation(edges.size)
    for batch in [order[::2], *np.array_split(order[1::2], 4)]:
        found.add_edges(edges.sources[batch], edges.targets[batch], edges.raw_weights()[batch])
    labels = found.communities().labels_of(edges.sources, edges.targets)
    return ec.EdgeCommunities.from_labels(graph, labels)


def on_dask(G, weight="weight", **options):
    graph = ec.convert(G, weight=weight)
    edges = arrays_of(graph)
    rows = pd.DataFrame({"source": edges.sources, "target": edges.targets})
    frame = dd.from_pandas(rows.assign(w=edges.raw_weights()), npartitions=1)
    with forced("synchronous"):
        labels = ec.dask.edge_louvain(frame, weight="w", **options).compute()["community"]
    labels = labels.to_numpy()
    return ec.EdgeCommunities.from_labels(graph, isolate(labels, labels == BACKGROUND))


def finest_level(G, **options):
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*max_nodes=")
        tree = ec.community_hierarchy(
            G, method=ec.edge_louvain_communities, max_nodes=90, **options
        )
    return tree[0]


ENGINES = {
    "synchronous": synchronous,
    "synchronous-leiden": lambda G, **options: synchronous(
        G, ec.edge_leiden_communities, **options
    ),
    "warm": warm,
    "stream": stream,
    "dask": on_dask,
    "consensus": lambda G, **options: ec.consensus_communities(G, n_runs=3, **options),
    "hierarchy": finest_level,
}
