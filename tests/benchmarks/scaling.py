"""How time and memory grow with the edges."""

import nx_edgecomm as ec
from tests.datasets import array_graph, read_pairs

from .measure import Table, race, seeded, warm_up


def growth():
    table = Table("Ten times the edges", "method", "graph", "edges", "seconds", "times as long")
    for title, method, size in [
        ("edge-Louvain", ec.edge_louvain_communities, 100_000),
        ("ALP", ec.arc_label_propagation_communities, 20_000),
    ]:
        warm_up(method)
        for family in ("generated", "star", "two-hubs"):
            graphs = [array_graph(read_pairs(f"{family}:{m}")) for m in (size, 10 * size)]
            (small, _), (large, _) = race([seeded(method, graph) for graph in graphs])
            times = f"{small:.3f} to {large:.2f}", f"{large / small:.1f}"
            table.add(title, family, f"{size:,} to {10 * size:,}", *times)
