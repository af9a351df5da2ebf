"""The papers' experiments, with our figure beside each paper's."""

import random
import statistics
from collections import Counter, defaultdict
from functools import partial

import igraph
import networkx as nx
import numpy as np

import nx_edgecomm as ec
from nx_edgecomm._core.base import jit
from tests.datasets import array_graph, edge_layers, planted_groups, read_pairs, read_rows

from .measure import Table, extra_megabytes, in_fresh_process, race, seeded, warm_up

alp = ec.arc_label_propagation_communities
BLOCK_METHODS = {
    "edge-Louvain": ec.edge_louvain_communities,
    **{f"explicit {k}": partial(ec.line_graph_communities, kind=k) for k in ("C", "D", "E1")},
}


def _block_megabytes(title, n_blocks):
    jit.always_compile()  # or the measured call would load Numba
    method = BLOCK_METHODS[title]
    method(ec.overlapping_sbm(20, seed=0)[0])
    graph = ec.convert(ec.overlapping_sbm(n_blocks, seed=0)[0])
    return extra_megabytes(lambda: method(graph))


def overlapping_blocks():
    shares = np.arange(11) / 10
    models = [ec.overlapping_sbm(20, seed=seed) for seed in range(20)]
    scores = {}
    for title, method in BLOCK_METHODS.items():
        results = [(method(G, seed=0), blocks) for G, blocks in models]
        by_graph = [
            [ec.f1_score(found.node_communities(share), blocks) for share in shares]
            for found, blocks in results
        ]
        scores[title] = np.mean(by_graph, axis=0)
    table = Table("Mean F1 on 20 graphs of 20 blocks", "min_share", *(f"{s:g}" for s in shares))
    for title, row in scores.items():
        table.add(title, *(f"{score:.2f}" for score in row))
    ours = scores["edge-Louvain"]
    table.add("edge-Louvain ÷ explicit D", *(f"{x:.2f}" for x in ours / scores["explicit D"]))

    graph = ec.convert(ec.overlapping_sbm(60, seed=0)[0])
    runs = race([seeded(method, graph) for method in BLOCK_METHODS.values()], range(3))
    memory = [in_fresh_process(_block_megabytes, title, 60) for title in BLOCK_METHODS]
    table = Table(
        "Explicit line graphs ÷ edge-Louvain; time and memory on 60 blocks",
        *["line graph", "time", "paper", "memory", "paper", "mean F1", "paper"],
    )
    published = [("over 5", 10, 0.67), ("over 5", 10, 1.0), ("over 5", 100, 1.03)]
    for at, (title, paper) in enumerate(zip(list(scores)[1:], published, strict=True), 1):
        table.add(
            *[title, f"{runs[at][0] / runs[0][0]:.1f}", paper[0]],
            *[f"{memory[at] / memory[0]:.0f}", paper[1]],
            *[f"{scores[title].mean() / ours.mean():.2f}", f"{paper[2]:.2f}"],
        )


def aggregated_graphs():
    table = Table(
        "Aggregated graphs", "graph", "nodes", "paper", "edges", "paper", "seconds", "paper"
    )
    for name, paper in [
        ("openflights", (426, "6,940", 16.9)),
        ("wikipedia-schools", ("not given", "not given", 281)),
    ]:
        graph = array_graph(read_pairs(name))
        [(seconds, results)] = race([seeded(ec.edge_louvain_communities, graph)], range(3))
        small = [found.aggregate_graph() for found in results]
        nodes, edges = (statistics.median(map(size, small)) for size in (len, nx.number_of_edges))
        table.add(name, f"{nodes:,}", paper[0], f"{edges:,}", paper[1], f"{seconds:.2f}", paper[2])


def karate():
    G = ec.convert(nx.karate_club_graph(), weight=None)
    table = Table("Karate, best of 20 seeds", "score", "value", "paper", "communities", "paper")
    for kind, steps, *paper in [
        ("A", 1, 0.42, 4),
        ("A", 11, 0.078, 2),
        ("C", 1, 0.5, 4),
        ("D", 1, 0.53, 7),
        ("D", 10, "not given", 2),
        ("E", 1, "not given", "not given"),
        ("E1", 1, 0.36, 3),
    ]:
        method = partial(ec.line_graph_communities, kind=kind, algorithm="leiden")
        method = ec.louvain_communities if kind == "A" else method
        score = partial(ec.stability, G, kind=kind, steps=steps)
        best = max((method(G, steps=steps, seed=seed) for seed in range(20)), key=score)
        name = f"Q({kind})" if steps == 1 else f"R({kind},{steps})"
        table.add(name, f"{score(best):.4f}", paper[0], len(best), paper[1])


def word_arcs():
    names = dict(read_rows("usf-word-association", "nodes"))
    return [(names[u], names[v], float(w)) for u, v, w in read_rows("usf-word-association")]


def around(found, word):
    """Return the word's neighbours, or on arcs its successors, by community, largest first."""
    groups = defaultdict(list)
    for (u, v), label in found.to_dict().items():
        if u == word or (v == word and found.parameters["kind"] == "D"):
            groups[label].append((v if u == word else u).lower())
    return sorted(groups.values(), key=len, reverse=True)


def bright():
    arcs, total, strength = word_arcs(), Counter(), Counter()
    for cue, _, count in arcs:
        total[cue] += count
    for cue, response, count in arcs:
        if response in total and response != cue:
            strength[tuple(sorted((cue, response)))] += count / total[cue]
    G = nx.Graph([pair for pair, value in strength.items() if value > 0.025])
    groups = around(ec.edge_leiden_communities(G, kind="D", resolution=10, seed=0), "BRIGHT")
    table = Table("BRIGHT, under D at resolution 10", "figure", "here", "paper")
    table.add("links in the graph", f"{G.size():,}", "58,536")
    table.add("links of BRIGHT", G.degree["BRIGHT"], 29)
    table.add("its communities", len(groups), 11)
    table.add("its links in the largest", len(groups[0]), 16)
    print("\n" + "; ".join(", ".join(words) for words in groups) + ".")


def word_associations():
    cues, responses, _ = zip(*word_arcs(), strict=True)
    graph = ec.from_edges(cues, responses, directed=True)
    columns = ["kind", "communities", "paper", "reciprocal pairs with one label", "paper"]
    table = Table("Word associations, median of 5 seeds", *columns)
    for kind, count, alike in [("w_T", "7,070", "3,038"), ("v_T", "7,221", "3,028")]:
        results = [alp(graph, kind=kind, seed=seed) for seed in range(5)]
        agreeing = [
            sum(u < v and labels.get((v, u)) == label for (u, v), label in labels.items())
            for labels in map(ec.EdgeCommunities.to_dict, results)
        ]
        medians = [f"{statistics.median(x):,}" for x in (map(len, results), agreeing)]
        table.add(kind, medians[0], count, medians[1], alike)
    table = Table("The responses to KEYBOARD", "method", "communities")
    for title, method in [("ALP, v_T", alp), ("Louvain, v_T", ec.line_graph_communities)]:
        groups = around(method(graph, kind="v_T", seed=0), "KEYBOARD")
        table.add(title, "; ".join(", ".join(words) for words in groups))


def karate_walks():
    G = ec.convert(nx.karate_club_graph(), weight=None)
    columns = ["reciprocal", "median communities", "runs with 4 to 8", "paper"]
    table = Table("ALP on karate, v_T with beta = 0.2, 200 seeds", *columns)
    for rule in ("joint", "stronger", "pair"):
        counts = [len(alp(G, beta=0.2, reciprocal=rule, seed=seed)) for seed in range(200)]
        near = statistics.mean(4 <= count <= 8 for count in counts)
        table.add(rule, f"{statistics.median(counts):g}", f"{near:.0%}", 6)


def from_nodes(cluster):
    return lambda graph, seed: ec.node_pair_communities(graph, cluster(graph, seed))


def infomap(graph, seed):
    random.seed(seed)
    return igraph.Graph(len(graph), graph.edges).community_infomap(trials=1)


# Each method with its communities and three indices on the DBLP graph of Boldi and Rosa.
TABLE_II = [
    ("ALP, v_T", partial(alp, kind="v_T"), "0.74, 0.71, 0.75"),
    ("ALP, w_T", partial(alp, kind="w_T"), "0.72, 0.75, 0.75"),
    ("ALP, v_S", partial(alp, kind="v_S"), "0.02, 0.16, 0.18"),
    ("ALP, w_S", partial(alp, kind="w_S"), "0.02, 0.08, 0.03"),
    ("ALP, unweighted", partial(alp, kind="unweighted"), "0.02, 0.08, 0.03"),
    ("ALP, v_T, arc by arc", partial(alp, reciprocal="stronger"), "0.74, 0.71, 0.75"),
    ("Louvain, v_T", partial(ec.line_graph_communities, kind="v_T"), "0.01, 0.69, 0.53"),
    ("Louvain, w_T", partial(ec.line_graph_communities, kind="w_T"), "0.02, 0.71, 0.53"),
    ("Louvain, v_S", partial(ec.line_graph_communities, kind="v_S"), "0.01, 0.44, 0.39"),
    ("Louvain, w_S", partial(ec.line_graph_communities, kind="w_S"), "0.01, 0.43, 0.39"),
    (
        "Louvain, unweighted",
        partial(ec.line_graph_communities, kind="unweighted"),
        "0.01, 0.16, 0.15",
    ),
    ("Evans and Lambiotte, D", partial(ec.edge_louvain_communities, kind="D"), "0.01, 0.58, 0.44"),
    ("link communities", lambda graph, seed: ec.link_communities(graph), "0.28, 0.31, 0.51"),
    ("node Infomap", from_nodes(infomap), "0.05, 0.27, 0.29"),
    (
        "node Louvain",
        from_nodes(lambda G, seed: ec.louvain_communities(G, seed=seed)),
        "0.01, 0.28, 0.28",
    ),
]


def rand_indices():
    truths = {"aucs": edge_layers(), "generated": planted_groups()}
    columns = [column for name in truths for column in (f"{name}: communities", "PRI u, n, d")]
    table = Table("Probabilistic Rand index", "method", *columns, "paper, on DBLP")
    for title, method, paper in TABLE_II:
        cells = []
        for tags in truths.values():
            found = method(array_graph(np.array(list(tags))), seed=0)

            def cosine(e, f, tags=tags):
                return len(tags[e] & tags[f]) / (len(tags[e]) * len(tags[f]) or 1) ** 0.5

            scores = (
                ec.probabilistic_rand_index(found, cosine, sampling=sampling, seed=0)
                for sampling in ("uniform", "node", "degree")
            )
            cells += [len(found), ", ".join(f"{score:.3f}" for score in scores)]
        table.add(title, *cells, paper)


def road_levels():
    graph = array_graph(read_pairs("road-luxembourg"))
    hierarchy = ec.hierarchical_label_propagation(graph, weight=None, seed=0)
    table = Table("hLP on road-luxembourg", "level", "communities", "paper", "super edges", "Q")
    paper = {2: "9,400", 3: "2,023", 4: "372", 5: "48"}
    for level, found in enumerate(hierarchy):
        links, score = hierarchy.graph(level).size(), ec.modularity(graph, found)
        table.add(
            level + 1, f"{len(found):,}", paper.get(level + 1, ""), f"{links:,}", f"{score:z.4f}"
        )


def run():
    warm_up(ec.edge_louvain_communities)  # overlapping_blocks() warms the others on small graphs
    for experiment in (
        overlapping_blocks,
        aggregated_graphs,
        karate,
        bright,
        karate_walks,
        word_associations,
        rand_indices,
        road_levels,
    ):
        experiment()
