"""infer_edge_communities: its cost, and what it finds in cases with a known answer."""

import warnings
from functools import partial
from itertools import combinations

import networkx as nx
import numpy as np
import scipy.sparse as sp

import nx_edgecomm as ec
from nx_edgecomm._ensembles.null_model import rewired
from nx_edgecomm._inputs.graph import arrays_of, with_edges
from tests.datasets import (
    DATA,
    REFERENCE_Q,
    array_graph,
    graphs_with_groups,
    read_communities,
    read_pairs,
)
from tests.graphs import ring_of_copies

from .ground_truth import REAL, SEEDS
from .measure import (
    Table,
    extra_megabytes,
    igraph_louvain,
    in_fresh_process,
    median_of,
    megabytes,
    networkit_louvain,
    race,
    ratio_of,
    seeded,
    shuffled,
    timed,
    warm_up,
)
from .scaling import LARGE

infer = partial(ec.infer_edge_communities, seed=0)


def cost():
    warnings.simplefilter("ignore")  # a star has no groups
    warm_up(infer)
    table = Table("Inference", "graph", "seconds", "× igraph", "nats saved", "bytes an edge")
    for name in REFERENCE_Q:
        pairs = read_pairs(name)
        sides = [shuffled(side, pairs) for side in (_inference, igraph_louvain)]
        (seconds, results), (peer_seconds, _) = race(sides)
        per_edge = megabytes(infer, name) * 1e6 / len(pairs)
        saved = median_of(results, "quality")
        ratio = ratio_of(seconds, peer_seconds)
        table.add(name, f"{seconds:.2f}", ratio, f"{saved:,.0f}", f"{per_edge:.0f}")
    table.add_geometric_mean("× igraph")

    table = Table("Inference, from 30,000 to 300,000 edges", "graph", "× the time")
    for family in ("generated", "star", "two-hubs"):
        graphs = (array_graph(read_pairs(f"{family}:{size}")) for size in (30_000, 300_000))
        (small, _), (large, _) = race([seeded(infer, graph) for graph in graphs], SEEDS)
        table.add(family, ratio_of(large, small))


def _inference(pairs):
    return seeded(ec.infer_edge_communities, array_graph(pairs))


def ten_million():
    table = Table("Inference, once", "edges", "seconds", "× NetworKit", "groups", "bytes an edge")
    table.add(*in_fresh_process(_ten_million_row))


def _ten_million_row():
    warm_up(infer)
    pairs = read_pairs(LARGE[-1])
    graph, runs = array_graph(pairs), []
    per_edge = extra_megabytes(lambda: runs.append(timed(infer, graph))) * 1e6 / len(pairs)
    [(seconds, found)] = runs
    ratio = ratio_of(seconds, timed(networkit_louvain(pairs), 0)[0])
    return f"{len(pairs):,}", f"{seconds:.0f}", ratio, f"{len(found):,}", f"{per_edge:.0f}"


def checks():
    warnings.simplefilter("ignore")  # of finding nothing
    known_answers()
    noise()
    agreement()


def known_answers():
    school = nx.planted_partition_graph(10, 20, 0.6, 0.03, seed=0)
    football = array_graph(read_pairs("football")).to_networkx()
    conferences = read_communities("football")
    sparse = nx.planted_partition_graph(4, 250, 0.05, 0.01, seed=0)
    karate = array_graph(read_pairs("groups/small-karate"))
    counts = sp.csr_array(np.kron(np.eye(2), np.ones((20, 20))) * 99 + 1)
    halves = [{(side, at + u) for side in (0, 1) for u in range(20)} for at in (0, 20)]
    cliques = [{0, *range(at, at + 7)} for at in range(1, 3501, 7)]
    cases = {
        "three schools": ring_of_copies(school, school.graph["partition"], 3, 0),
        "ten schools in a ring": ring_of_copies(school, school.graph["partition"], 10, 1),
        "football": (football, conferences),
        "seven copies of football": ring_of_copies(football, conferences, 7, 0),
        "fourteen in a ring": ring_of_copies(football, conferences, 14, 1),
        "fourteen, with ten links to the next": ring_of_copies(football, conferences, 14, 10),
        "four sparse blocks": (sparse, sparse.graph["partition"]),
        "500 cliques that share a node": (nx.windmill_graph(500, 8), cliques),
        "two-mode counts": (ec.convert(counts, bipartite=True), halves),
        "karate club": (karate, read_communities("groups/small-karate")),
    }
    table = Table("Inference on known answers", "graph", "F1")
    for title, (G, truth) in cases.items():
        table.add(title, f"{np.mean([ec.f1_score(infer(G, seed=s), truth) for s in SEEDS]):.3f}")

    names = [path.name.split(".")[0] for path in sorted(DATA.glob("unlabelled/*.gz"))]
    table = Table(f"Empty results among {len(names)} real graphs", "seed", "graphs")
    for seed in SEEDS:
        graphs = {name: array_graph(read_pairs(f"unlabelled/{name}")) for name in names}
        table.add(seed, ", ".join(name for name in names if not infer(graphs[name], seed=seed)))


def noise():
    def weighted(seed):
        pairs = np.array(nx.gnm_random_graph(200, 800, seed).edges)
        return ec.from_edges(*pairs.T, np.random.default_rng(seed).lognormal(0, 2, 800))

    def rewiring(name, seed):
        graph = array_graph(read_pairs(name))
        return with_edges(graph, rewired(arrays_of(graph), None, np.random.default_rng(seed)))

    real = [name for family in REAL for name in graphs_with_groups(family)]
    sorts = {
        "34 nodes, 78 edges": lambda seed: nx.gnm_random_graph(34, 78, seed),
        "5,000 nodes, 15,000 edges": lambda seed: nx.gnm_random_graph(5000, 15_000, seed),
        "heavy-tailed degrees": lambda seed: nx.barabasi_albert_graph(1000, 3, seed),
        "lognormal weights": weighted,
        "two-mode, small": lambda seed: nx.bipartite.random_graph(18, 14, 0.35, seed),
        "two-mode, large": lambda seed: nx.bipartite.random_graph(1000, 300, 0.02, seed),
        "rewired real graphs": lambda seed: rewiring(real[seed % len(real)], seed),
    }
    table = Table("Inference on 100 random graphs of each sort", "sort", "with any group")
    for title, make in sorts.items():
        table.add(title, sum(bool(infer(make(seed), seed=seed)) for seed in range(100)))


def agreement():
    columns = ["two seeds", "two consensuses of 10", "1% new edges, with `initial`"]
    table = Table("F1 between results", "graph", *columns)
    consensus = partial(ec.consensus_communities, method=ec.infer_edge_communities, n_runs=10)
    for name in ("football", "groups/yeast-collins", "facebook", "wikipedia-schools"):
        pairs = np.random.default_rng(0).permutation(read_pairs(name))
        graph = array_graph(pairs)
        runs = [infer(graph, seed=seed) for seed in SEEDS]
        agreed = [consensus(graph, seed=seed) for seed in SEEDS]
        earlier = [infer(array_graph(pairs[len(pairs) // 100 :]), seed=seed) for seed in SEEDS]
        updates = [(each, infer(graph, initial=each, seed=9)) for each in earlier]
        compared = (combinations(runs, 2), combinations(agreed, 2), updates)
        table.add(name, *(f"{np.mean([ec.f1_score(*two) for two in c]):.2f}" for c in compared))
