"""Small graphs, and Hypothesis strategies for them."""

import networkx as nx
import numpy as np
from hypothesis import strategies as st

KINDS = ["C", "D", "E", "E1"]
ARC_KINDS = ["v_T", "w_T", "v_S", "w_S", "unweighted"]

BOW_TIE = dict(zip(KINDS, [1 / 10, 5 / 18, 1 / 3, 1 / 6], strict=True))
BEST_KNOWN = [
    (nx.karate_club_graph, None, [0.545707, 0.530005, 0.554204, 0.367350]),
    (nx.karate_club_graph, "weight", [0.523450, 0.532841, 0.559358, 0.397049]),
    (nx.les_miserables_graph, None, [0.595226, 0.624689, 0.647458, 0.503786]),
    (nx.les_miserables_graph, "weight", [0.525845, 0.610353, 0.634437, 0.510287]),
]

TIES = [(0, 5), (0, 4), (1, 6), (1, 5), (2, 6), (2, 5), (3, 5), (3, 6), (3, 4), (5, 6)]
ODD_NODES = [1, "a", (2, 3), frozenset()]

seeds = st.integers(0, 2**32 - 1)
kinds = st.sampled_from(KINDS)
arc_kinds = st.sampled_from(ARC_KINDS)
walks = st.fixed_dictionaries(
    {
        "walk": st.sampled_from(["mass", "ratio"]),
        "alpha": st.sampled_from([0, 0.1, 0.85]),
        "beta": st.sampled_from([0, 0.01, 0.6, 1]),
    }
)
steps = st.integers(1, 4)
resolutions = st.sampled_from([0, 0.5, 1, 3])


def bow_tie():
    return nx.Graph([(0, 1), (0, 2), (1, 2), (2, 3), (2, 4), (3, 4)])


def random_graph(seed, n_nodes=12, n_edges=30, create=nx.MultiGraph, hubs=False):
    """Return a graph with loops, some weights of zero and, if the class allows, parallel edges."""
    rng = np.random.default_rng(seed)
    odds = np.arange(1, n_nodes + 1) ** (-1.2 if hubs else 0.0)
    G = create()
    G.add_nodes_from(rng.permutation(n_nodes).tolist())
    for u, v in rng.choice(n_nodes, (n_edges, 2), p=odds / odds.sum()).tolist():
        G.add_edge(u, v, weight=float(rng.choice([0, 1, 1, 1, 2, rng.uniform(0.1, 5)])))
    return G


def melted(n_groups, size):
    """Return a complete graph whose edges weigh 1 inside the groups, and 0 between them."""
    G = nx.complete_graph(n_groups * size)
    nx.set_edge_attributes(G, {(u, v): int(u // size == v // size) for u, v in G.edges}, "weight")
    return G


def without_zeros(G):
    """Return a copy in which the edges of weight 0 weigh 1."""
    G = G.copy()
    for *_, data in G.edges(data=True):
        data["weight"] = data.get("weight") or 1
    return G


def graphs(*classes):
    """Draw tiny graphs, and larger ones whose hubs are crowded with labels."""
    create = st.sampled_from(classes or [nx.MultiGraph])
    return st.one_of(
        st.builds(random_graph, seeds, st.integers(1, 12), st.integers(1, 30), create),
        st.builds(random_graph, seeds, st.just(60), st.just(200), create, st.just(True)),
    )


any_graphs = graphs(nx.MultiGraph, nx.MultiDiGraph, nx.Graph, nx.DiGraph)
digraphs = graphs(nx.DiGraph, nx.MultiDiGraph)


def random_labels(seed, size):
    rng = np.random.default_rng(seed)
    labels = rng.integers(rng.integers(1, size + 2), size=size)
    return np.unique(labels, return_inverse=True)[1].astype(np.int32)


def as_sets(communities):
    return {frozenset(community) for community in communities}


def random_partition(seed, items):
    labels = random_labels(seed, len(items))
    groups = [set() for _ in range(labels.max() + 1)]
    for item, label in zip(items, labels, strict=True):
        groups[label].add(item)
    return groups


def labels_of(communities, items):
    label = {item: number for number, members in enumerate(communities) for item in members}
    return np.array([label[item] for item in items])


def ring_of_copies(G, groups, n_copies, n_links):
    """Return copies of a graph, each with random links to the next, and the groups of all."""
    n = len(G)
    ring = nx.disjoint_union_all([G] * n_copies)
    rng = np.random.default_rng(0)
    for at in range(n_copies):
        links = rng.integers(n, size=(n_links, 2)) + np.array([at, (at + 1) % n_copies]) * n
        ring.add_edges_from(links.tolist())
    return ring, [{node + at * n for node in group} for at in range(n_copies) for group in groups]
