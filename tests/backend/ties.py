"""Graphs on which ties and rounding decide, and a way to be sure that our own code runs."""

import random

import networkx as nx
from hypothesis import strategies as st

from nx_edgecomm._backend import interface
from tests.graphs import seeds

community = nx.community
OURS = {"backend": "edgecomm"}
UNDIRECTED = (nx.Graph, nx.MultiGraph)
ALL = (*UNDIRECTED, nx.DiGraph, nx.MultiDiGraph)
NAMES = {
    "integers": lambda node: node,
    "text": str,
    "tuples": lambda node: (node % 3, str(node)),
    "mixed": lambda node: [node, str(node), (node, "x"), node + 0.5][node % 4],
}
WEIGHTS = {
    "none": None,
    "ties": lambda rng: rng.randint(1, 3),
    "tenths": lambda rng: rng.randint(1, 4) / 10,
    "any": lambda rng: rng.lognormvariate(0, 1),
}
weights = st.sampled_from([None, "weight"])


@st.composite
def graphs(draw, *kinds):
    """Random or symmetric graphs, with loops and parallel edges, added in random order."""
    rng = random.Random(draw(seeds))
    n = draw(st.integers(2, 18))
    shape = draw(st.sampled_from(["sparse", "dense", "grid", "ring", "twins"]))
    if shape == "grid":
        pairs = list(nx.convert_node_labels_to_integers(nx.grid_2d_graph(3, n // 3 + 1)).edges)
    elif shape == "ring":
        pairs = list(nx.circulant_graph(n, [1, 2]).edges)
    else:
        n_edges = n * (5 if shape == "dense" else 1) + 2
        pairs = [(rng.randrange(n), rng.randrange(n)) for _ in range(n_edges)]
    if shape == "twins":
        pairs += [(u + n, v + n) for u, v in pairs]
    rng.shuffle(pairs)
    name = NAMES[draw(st.sampled_from(list(NAMES)))]
    weigh = WEIGHTS[draw(st.sampled_from(list(WEIGHTS)))]
    G = draw(st.sampled_from(kinds))()
    G.add_nodes_from(map(name, rng.sample(range(n), n)))
    for u, v in pairs:
        G.add_edge(name(u), name(v), **({"weight": weigh(rng)} if weigh else {}))
    return G


def compiled(name, *arguments, **options):
    """Call our own function, which cannot fall back."""
    return getattr(interface.interface, name)._function(*arguments, **options)
