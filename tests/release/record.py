"""Record the signatures and pickles of a release: python -m tests.release.record NAME.

Run it with that release first on the path. What it wrote is never edited.
"""

import json
import pickle
import sys
from pathlib import Path

import igraph
import networkx as nx
import scipy.sparse as sp

import nx_edgecomm as ec
from tests.graphs import bow_tie
from tests.release.surface import contents, parameters, public_objects, returned_classes


def samples():
    """Return a small object of each kind that a user can pickle."""
    G = bow_tie()
    nx.set_edge_attributes(G, {edge: 1 + sum(edge) % 3 for edge in G.edges}, "weight")
    multi = nx.MultiGraph([("a", "b", "x"), ("a", "b", "y"), ("b", (1, 2), "x"), ("b", "b", "z")])
    g = igraph.Graph(list(G.edges))
    found = ec.edge_louvain_communities(G, seed=0)
    used = ec.from_edges([7, 7, 3], [3, 3, 9], [0.5, 2, 1], directed=True, nodes=[1])
    assert (7, 3, 1) in used.edges  # fills its caches
    return {
        "result": found,
        "result-of-multigraph": ec.EdgeCommunities.from_labels(multi, ["p", "q", "q", "p"]),
        "result-of-arcs": ec.arc_label_propagation_communities(G.to_directed(), seed=0),
        "community": found[0],
        "aggregated-edges": found.aggregate_graph(),
        "aggregated-nodes": ec.aggregate_graph(G, [{0, 1}, {2, 3, 4}]),
        "graph": ec.convert(G),
        "graph-with-weight-name": ec.convert(nx.Graph([(0, 1, {"km": 2})]), weight="km"),
        "graph-with-keys": ec.convert(multi),
        "graph-from-edges": used,
        "graph-from-matrix": ec.convert(sp.csr_array([[0, 2], [2, 1]])),
        "dendrogram": ec.link_dendrogram(G),
        "dendrogram-of-multigraph": ec.link_dendrogram(multi),
        "hierarchy": ec.hierarchical_label_propagation(nx.barbell_graph(4, 0), seed=0),
        "scan": ec.resolution_scan(G, [0.5, 2], n_runs=2, seed=0),
        "scan-of-nodes": ec.resolution_scan(G, [1], method=ec.leiden_communities, seed=0),
        "igraph-edges": ec.igraph.community_edge_louvain(g, seed=0),
        "igraph-vertices": ec.igraph.community_louvain(g, seed=0),
        "callables": [item for name, item in public_objects().items() if _is_top_level(name)],
        **{f"lazy-{kind}": _lazy(G, kind) for kind in ("D", "E", "E1", "v_T")},
        **{f"lazy-{kind}-views": _views(_lazy(G, kind)) for kind in ("E", "E1", "v_T")},
        **{f"lazy-{kind}-unread-twin": _lazy(G, kind).to_networkx() for kind in ("E", "E1", "v_T")},
        **_named_and_inferred(),
        **_over_time(),
        "consensus": ec.consensus_communities(nx.karate_club_graph(), n_runs=3, seed=0),
        "selection": found.select([1], rest="drop"),
        "hierarchy-of-edges": ec.community_hierarchy(nx.barbell_graph(6, 1), seed=0),
        "significance": ec.significance(nx.karate_club_graph(), n_null=3, seed=0),
        # A real page holds megabytes of Bokeh, and is stored in the same way.
        "explorer": returned_classes()["Explorer"]("A title", "<p>A page</p>"),
    }


def _named_and_inferred():
    cliques = nx.barbell_graph(6, 1)
    inferred = ec.infer_edge_communities(cliques, seed=0)
    g = igraph.Graph(list(cliques.edges))
    g.vs["name"] = list("abcdefghijklm")
    two_mode = ec.from_edges([1, 1, 2, 2, 3], [1, 2, 1, 2, 3], [1, 2, 3, 4, 5], bipartite=True)
    return {
        "result-with-background": inferred,
        "result-with-names": inferred.named(["left", (2, 3)]),
        "background": inferred.background,
        "consensus-with-background": ec.consensus_communities(
            cliques, method=ec.infer_edge_communities, n_runs=2, seed=0
        ),
        "igraph-edges-with-names": ec.igraph.community_infer_edge(g, seed=0),
        "graph-two-mode": two_mode,
        "result-two-mode": ec.edge_louvain_communities(two_mode, seed=0),
        "stream-two-mode": ec.EdgeStream(two_mode, seed=0),
    }


def _over_time():
    stream = ec.EdgeStream(seed=0)
    stream.add_edges([*"abcxyz"], [*"bcayzx"], [1, 2, 3, 1, 1, 1])
    stream.add_edges([1, 2, 3], [2, 3, 1])
    stream.remove_edges([*"abc"], [*"bca"])
    apart = nx.disjoint_union(nx.complete_graph(5), nx.complete_graph(4))
    snapshots = [ec.link_communities(G) for G in (apart, nx.complete_graph(9), apart)]
    timeline = ec.track_communities(snapshots)
    return {
        "stream": stream,
        "stream-empty": ec.EdgeStream(resolution=2, seed=0),
        "result-of-stream": stream.communities(),
        "timeline": timeline,
        "result-of-timeline-renamed": timeline[2].named({0: "five"}),
    }


def _is_top_level(name):
    return "." not in name.removeprefix("igraph.").removeprefix("dask.")


def _lazy(G, kind):
    L = ec.line_graph(G, kind=kind)
    L.graph["title"] = kind
    L.nodes[0, 1]["colour"] = "red"
    return L


def _views(L):
    """Return views that have been read, so that what they work out on demand is in the pickle."""
    views = [L.to_networkx(), L.nodes, L.edges, L.edges(data=True), L.degree, L.adj, L[0, 1]]
    contents(views)
    return views


def record(name):
    folder = Path(__file__).parent / name
    folder.mkdir()
    expected = {}
    for kind, item in samples().items():
        (folder / f"{kind}.pickle").write_bytes(pickle.dumps(item, protocol=4))
        expected[kind] = contents(item)
    signatures = {name: parameters(item) for name, item in public_objects().items()}
    for file, table in {"contents.json": expected, "signatures.json": signatures}.items():
        lines = [f"{json.dumps(key)}: {json.dumps(value)}" for key, value in table.items()]
        (folder / file).write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")


if __name__ == "__main__":
    record(sys.argv[1])
