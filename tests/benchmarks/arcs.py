"""ALP beside label propagation on the explicit line graph."""

import random
import statistics

import nx_edgecomm as ec
from tests.datasets import array_graph, read_pairs

from .line_graphs import as_igraph
from .measure import Table, igraph_louvain, megabytes, race, ratio_of, seeded, warm_up

alp = ec.arc_label_propagation_communities


def explicit_propagation(graph):
    def run(seed):
        random.seed(seed)
        matrix = ec.line_graph_matrix(graph, kind="v_T")
        g, weights = as_igraph(matrix + matrix.T)
        return g.community_label_propagation(weights)

    return run


def speed():
    warm_up(alp)
    columns = ["graph", "seconds", "communities", "bytes an edge", "peer", "× peer"]
    table = Table("ALP", *columns)
    for name in ("usf-word-association", "openflights", "com-dblp"):
        pairs, directed = read_pairs(name), name.startswith("usf")
        graph = array_graph(pairs, directed)
        peer, run = "line graph and igraph's label propagation", explicit_propagation(graph)
        if name == "com-dblp":
            peer, run = "igraph's node Louvain", igraph_louvain(pairs)
        (seconds, results), (peer_seconds, _) = race([seeded(alp, graph), run], range(3))
        count = f"{statistics.median(map(len, results)):,}"
        memory = f"{megabytes(alp, name, directed) * 1e6 / len(pairs):.0f}"
        table.add(name, f"{seconds:.2f}", count, memory, peer, ratio_of(seconds, peer_seconds))
