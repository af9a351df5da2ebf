import pickle
from itertools import pairwise

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import nx_edgecomm as ec
from tests.hierarchies.checks import are_nested, check_table


def test_children_are_the_subsets_one_level_down():
    G = nx.grid_2d_graph(12, 12)
    hierarchy = ec.hierarchical_label_propagation(G, seed=0)
    stored = pickle.dumps(hierarchy)
    levels = list(hierarchy)
    assert len(levels) > 1
    for level, communities in enumerate(levels):
        for label, community in enumerate(communities):
            if level == 0:
                expected = [node for node in G if node in community]
            else:
                expected = [at for at, part in enumerate(levels[level - 1]) if part <= community]
            assert hierarchy.children(level, label) == expected
            assert hierarchy.children(level - len(levels), label - len(communities)) == expected
    assert pickle.dumps(hierarchy) == stored


def test_the_table_and_cuts_of_hlp():
    G = nx.grid_2d_graph(12, 12)
    hierarchy = ec.hierarchical_label_propagation(G, seed=0)
    check_table(G, hierarchy)
    cuts = [hierarchy.cut(count) for count in range(len(hierarchy[0]), 0, -1)]
    assert list(map(len, cuts)) == list(range(len(hierarchy[0]), 0, -1))
    assert all(are_nested(*pair) for pair in pairwise(cuts))
    assert all(level in cuts for level in hierarchy)
    assert all(nx.is_connected(G.subgraph(nodes)) for cut in cuts for nodes in cut)


def test_levels_from_anywhere_in_any_form():
    G = nx.disjoint_union(nx.path_graph(6), nx.path_graph(2))
    fine = [{6, 7}, {0}, {1}, {2, 3}, {4, 5}]
    coarse = dict(zip(G, "abaaccdd", strict=True)) | {2: "b", 3: "b", 4: "a", 5: "a"}
    hierarchy = ec.Hierarchy.from_partitions(G, iter([np.arange(8), fine, coarse]))
    assert hierarchy[2] == [{0, 4, 5}, {1, 2, 3}, {6, 7}]
    check_table(G, hierarchy)
    assert hierarchy.cut(4) == [{1, 2, 3}, {4, 5}, {6, 7}, {0}]  # linked siblings go first
    assert hierarchy.cut(2) == [set(range(6)), {6, 7}]
    with pytest.raises(ValueError, match="from 2 to 8 here; got 1"):
        hierarchy.cut(1)


def test_a_cut_merges_siblings_that_have_no_link():
    hierarchy = ec.Hierarchy.from_partitions(nx.empty_graph(4), [range(4), [0, 0, 0, 0]])
    assert [len(hierarchy.cut(count)) for count in (2, 3)] == [2, 3]


@pytest.mark.parametrize(
    ("partitions", "error", "message"),
    [
        ([[0, 0, 1], [0, 1, 1]], ValueError, "nodes 0 and 1 are together in level 0.*leave one"),
        ([[0, 0, 0], [0, 1, 1]], ValueError, "not nested.*reverse them"),
        ([[0, 1, 2], [{0, 1}]], ValueError, "level 1 .* node 2 is in no communities"),
        ([{0, 1}, {2}], TypeError, "level 0 of the partitions is no partition"),
        ([], ValueError, "at least one level"),
        ({0: 0, 1: 0, 2: 1}, TypeError, "must be a list, finest first; got dict"),
        (pd.DataFrame({"fine": [0, 1, 2]}), TypeError, "pass its columns"),
    ],
)
def test_what_is_not_nested_partitions_is_refused(partitions, error, message):
    with pytest.raises(error, match=message):
        ec.Hierarchy.from_partitions(nx.path_graph(3), partitions)
