"""community_hierarchy: its best level, what survives a change, and its time."""

import warnings
from functools import partial
from itertools import chain, combinations

import numpy as np

import nx_edgecomm as ec
from nx_edgecomm._inputs.wrappers import unwrap
from tests.datasets import array_graph, graphs_with_groups, read_communities, read_pairs
from tests.hierarchies.checks import as_sets, named, node_sets, schools

from .ground_truth import METHODS, REAL, SEEDS, mean_of, scores, tidy
from .measure import Table, race, seeded, warm_up


def levels_of(function, **options):
    def run(pairs, seed):
        return map(node_sets, function(array_graph(pairs), seed=seed, **options))

    return run


def flat(title):
    return lambda pairs, seed: [METHODS[title](pairs, seed)]


def best_level():
    ways = {
        "hierarchy of inference": levels_of(ec.community_hierarchy),
        "hierarchy of Leiden": levels_of(ec.community_hierarchy, method=ec.leiden_communities),
        "levels of Louvain": levels_of(ec.louvain_partitions),
        **{title: flat(title) for title in ("inference", "igraph's Infomap", "igraph's Leiden")},
    }
    table = Table("The best level, chosen by the known groups", "method", "F1", "NMI")
    for title, way in ways.items():
        by_graph = {}
        for name in chain.from_iterable(map(graphs_with_groups, REAL)):
            pairs = np.unique(np.sort(read_pairs(name), axis=1), axis=0)
            truth = tidy(read_communities(name))
            best = [max(scores(tidy(each), truth) for each in way(pairs, seed)) for seed in SEEDS]
            by_graph[name] = np.mean(best, axis=0)
        table.add(title, *(f"{score:.3f}" for score in mean_of(by_graph, REAL)))

    table = Table("Ten schools of ten classes", "seed", "F1 of classes", "F1 of `cut(10)`")
    for seed in SEEDS:
        G, classes, whole = schools(10, 10, seed)
        tree = ec.community_hierarchy(G, seed=seed)
        f1 = ec.f1_score(node_sets(tree[0]), classes), ec.f1_score(node_sets(tree.cut(10)), whole)
        table.add(seed, *(f"{each:.3f}" for each in f1))


def after_new_edges(pairs, method, share, seed):
    """Return the share of the finest communities that stay, the F1 of a planted one, and more."""
    n = pairs.max() + 1
    rng = np.random.default_rng(seed)
    planted = set(range(n, n + 20))
    new = rng.integers(n, size=(int(share * len(pairs)), 2))
    edges = np.vstack((pairs, new, list(combinations(planted, 2)), [(0, n)]))
    _, firsts = np.unique(np.sort(edges, axis=1), axis=0, return_index=True)
    graph = array_graph(edges[np.sort(firsts)])
    options = {"method": method, "max_nodes": 50}
    tree = ec.community_hierarchy(array_graph(pairs), seed=seed, **options)
    later = ec.community_hierarchy(graph, seed=seed + 100, initial=tree, **options)
    before, after, finest = named(tree), named(later), set(as_sets(later[0]))
    kept = np.mean([each in finest and after[each] == before[each] for each in as_sets(tree[0])])
    f1 = max(2 * len(each & planted) / (len(each) + 20) for each in node_sets(later[0]))
    return kept, f1, graph, later


def modularity_lost(graph, tree, seed):
    fresh = ec.leiden_communities(graph, seed=seed)
    return ec.modularity(graph, fresh) - ec.modularity(graph, tree[unwrap(tree).origin.flat])


def lasting():
    pairs = read_pairs("wikipedia-schools")
    columns = ["new edges", "kept, median", "least", "F1 of planted", "most modularity lost"]
    table = Table("wikipedia-schools with `max_nodes=50`", "method", *columns)
    for title, method, n_runs in [
        ("Leiden", ec.leiden_communities, 20),
        ("edge-Louvain", ec.edge_louvain_communities, 3),
        ("inference", ec.infer_edge_communities, 3),
    ]:
        for share in (0.001, 0.01):
            runs = [after_new_edges(pairs, method, share, seed) for seed in range(n_runs)]
            kept, f1, graphs, trees = zip(*runs, strict=True)
            lost = ""
            if method is ec.leiden_communities:
                lost = f"{max(map(modularity_lost, graphs, trees, range(200, 300))):.4f}"
            figures = (f"{each:.2f}" for each in (np.median(kept), min(kept), min(f1)))
            table.add(title, f"{share:.1%}", *figures, lost)


def speed():
    from graspologic_native import hierarchical_leiden

    pairs = read_pairs("com-dblp")
    graph = array_graph(pairs)
    rows = [(str(u), str(v), 1.0) for u, v in pairs.tolist()]
    methods = {"Leiden": ec.leiden_communities, "inference": ec.infer_edge_communities}
    table = Table("com-dblp with `max_nodes=100`", "method", "seconds", "× flat", "× graspologic")
    for title, method in methods.items():
        bounded = partial(ec.community_hierarchy, method=method, max_nodes=100)
        warm_up(bounded)
        runners = [
            seeded(bounded, graph),
            seeded(method, graph),
            lambda seed: hierarchical_leiden(rows, max_cluster_size=100, seed=seed + 1),
        ]
        (ours, _), (alone, _), (peer, _) = race(runners, SEEDS)
        table.add(title, f"{ours:.1f}", f"{ours / alone:.2f}", f"{ours / peer:.2f}")


def run():
    with warnings.catch_warnings(action="ignore"):  # of fallbacks
        best_level()
        lasting()


def run_speed():
    with warnings.catch_warnings(action="ignore"):
        speed()
