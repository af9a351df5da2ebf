"""What holds for every hierarchy, checked on plain sets."""

import warnings
from itertools import pairwise

import networkx as nx
import numpy as np

import nx_edgecomm as ec
from tests.graphs import ring_of_copies

EDGE_METHODS = [ec.infer_edge_communities, ec.edge_louvain_communities, ec.edge_leiden_communities]
METHODS = [*EDGE_METHODS, ec.louvain_communities, ec.leiden_communities]


def name_of(method):
    return method.__name__.removesuffix("_communities")


def quietly(G, method, **options):
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*(max_nodes=|no group stands out|has no effect)")
        return ec.community_hierarchy(G, method=method, **options)


def as_sets(level):
    return [frozenset(community) for community in level]


def node_sets(level):
    if isinstance(level, ec.EdgeCommunities):
        return list(level.members().values())
    return level


def are_nested(finer, coarser):
    holder = {item: label for label, items in enumerate(coarser) for item in items}
    holders = [{holder.get(item) for item in items} for items in finer]
    return all(len(each) == 1 and None not in each for each in holders)


def named(tree):
    """Return the name of each distinct community, by its members."""
    levels = [as_sets(level) for level in tree]
    return {levels[row.level][row.label]: row.name for row in tree.to_pandas().itertuples()}


def check_table(G, tree):
    """The table and children() agree with the levels, which are nested."""
    levels = [as_sets(level) for level in tree]
    nodes = [node_sets(level) for level in tree]
    assert all(are_nested(*pair) for pair in pairwise(levels))
    assert all(sorted(level, key=len, reverse=True) == level for level in levels)
    table = tree.to_pandas()
    assert list(table) == ["level", "label", "name", "parent", "nodes", "edges"]
    expected = [(at, label) for at, level in enumerate(levels) for label in range(len(level))]
    assert list(zip(table.level, table.label, strict=True)) == expected
    names = named(tree)
    assert len(set(names.values())) == len(names)
    for row in table.itertuples():
        members = levels[row.level][row.label]
        assert row.name == names[members]
        assert row.nodes == len(nodes[row.level][row.label])
        if isinstance(tree, ec.EdgeHierarchy):
            assert (row.edges, row.name) == (len(members), tree[row.level].names[row.label])
        else:
            assert row.edges == G.subgraph(members).size()
        if row.level == 0:
            assert set(tree.children(0, row.label)) == members
        if row.level == len(tree) - 1:
            assert row.parent == -1
        else:
            assert members <= levels[row.level + 1][row.parent]
            assert row.label in tree.children(row.level + 1, row.parent)


def schools(n_schools, n_classes, seed=0):
    """Return a ring of planted schools, their classes of 20, and the schools."""
    G = nx.planted_partition_graph(n_classes, 20, 0.5, 0.02, seed=seed)
    ring, classes = ring_of_copies(G, G.graph["partition"], n_schools, n_links=20)
    return ring, classes, [set(each.tolist()) for each in np.split(np.arange(len(ring)), n_schools)]
