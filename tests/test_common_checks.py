"""What every edge method and every engine must do. A line in methods.py or engines.py adds one.

First come the inputs that broke other libraries, and then what a right answer looks like.
"""

import copy
import json
import random
import re
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import pytest
import scipy.sparse as sp
from hypothesis import given, settings

import nx_edgecomm as ec
from tests.datasets import array_graph, read_pairs
from tests.engines import ENGINES
from tests.graphs import KINDS, ODD_NODES, TIES, graphs, melted, seeds
from tests.methods import EDGE_METHODS
from tests.oracle import edge_list
from tests.processes import run_python

METHODS = EDGE_METHODS | ENGINES

# The checks that cannot apply, with the methods and the reason.
EXCUSED = {
    "test_ties_do_not_cycle": ("dask", "too slow for a hundred runs, and it is synchronous too"),
    "test_the_resolution_sets_the_scale": ("alp|infer|link|node-pair|explicit-v_T", "it has none"),
    "test_the_weights_decide_between_two_groupings": ("node-pair", "it is given the groups"),
    "test_edges_of_weight_zero_add_nothing": ("node-pair", "its formula labels them"),
}


@pytest.fixture(params=METHODS)
def method(request):
    names, reason = EXCUSED.get(request.function.__name__, ("$^", ""))
    if re.match(names, request.param):
        pytest.skip(reason)
    return METHODS[request.param]


@pytest.mark.parametrize("name", METHODS)
@settings(max_examples=12)
@given(graphs(nx.Graph), seeds)
def test_every_edge_has_one_label_and_the_input_is_unchanged(name, G, seed):
    method = METHODS[name]
    before = copy.deepcopy(G)
    found = method(G, seed=seed)
    assert nx.utils.graphs_equal(G, before)
    assert sorted(edge for community in found for edge in community) == sorted(edge_list(G))
    assert [len(community) for community in found] == sorted(np.bincount(found.labels))[::-1]
    assert found == method(G, seed=seed)


def test_ties_do_not_cycle(method):
    graph = ec.convert(nx.Graph(TIES))
    assert all(method(graph, seed=seed).labels.size == len(TIES) for seed in range(100))


@pytest.mark.parametrize(
    "G",
    [nx.Graph(), nx.empty_graph(3), igraph.Graph(3), sp.csr_array((3, 3)), ec.from_edges([], [])],
)
def test_no_edges(method, G):
    found = method(G)
    assert list(found) == found.node_communities() == []
    assert found.quality in (0, None)
    assert len(found.to_pandas()) == len(found.aggregate_graph()) == len(found.border_nodes()) == 0
    assert "0 communities" in found._repr_html_()


def test_nodes_of_any_type_come_back(method):
    found = method(nx.complete_graph(ODD_NODES))
    assert all(a is b for a, b in zip(found.nodes, ODD_NODES, strict=True))
    assert set().union(*found.node_communities()) == set(ODD_NODES)
    assert found.aggregate_graph().size("weight") == 6


def test_labels_can_be_written(method, tmp_path):
    G = nx.les_miserables_graph()
    found = method(G, seed=np.int64(0))
    found.set_edge_attributes(G)
    for form in ("graphml", "gexf", "gml"):
        getattr(nx, f"write_{form}")(G, tmp_path / form)
        again = getattr(nx, f"read_{form}")(tmp_path / form)
        assert ec.EdgeCommunities.from_labels(again, "community") == list(found)
    json.dumps(
        [list(found.to_dict().values()), found.memberships(), found.parameters, found.quality]
    )


def test_label_i_belongs_to_igraph_edge_i(method):
    pairs = list(nx.convert_node_labels_to_integers(nx.les_miserables_graph()).edges)
    random.Random(0).shuffle(pairs)
    found = method(igraph.Graph(pairs), seed=0)
    assert found.edges == tuple(pairs)
    assert found == method(array_graph(np.array(pairs)), seed=0)


@pytest.mark.slow
def test_the_hash_seed_does_not_matter():
    code = (
        "import networkx as nx; from tests.methods import *\n"
        "for method in EDGE_METHODS.values():\n"
        "    print(method(nx.les_miserables_graph(), seed=1).labels.tolist())\n"
        "for method in NODE_METHODS.values():\n"
        "    print(*map(sorted, method(nx.les_miserables_graph(), seed=1)))"
    )
    assert len({run_python("-c", code, PYTHONHASHSEED=seed).stdout for seed in "12"}) == 1


@pytest.mark.parametrize("every", [1, 3])
def test_weights_of_zero(method, every):
    G = nx.karate_club_graph()
    nx.set_edge_attributes(G, dict.fromkeys(list(G.edges)[::every], 0), "weight")
    found = method(G, seed=0)
    assert found.labels.size == 78
    assert np.isfinite(found.quality or 0)
    assert np.allclose(found.membership_matrix().sum(axis=1), 1)


@pytest.mark.parametrize("factor", [2.0**-500, 2.0**500])
def test_the_scale_of_the_weights_does_not_matter(method, factor):
    G = nx.karate_club_graph()
    found = method(G, seed=0)
    scores = [ec.edge_modularity(G, found, kind=kind) for kind in KINDS]
    for *_, data in G.edges(data=True):
        data["weight"] *= factor
    assert [ec.edge_modularity(G, found, kind=kind) for kind in KINDS] == pytest.approx(scores)
    assert method(G, seed=0) == found


def test_a_cover_holds_both_ends_and_no_isolated_node(method):
    G = nx.karate_club_graph()
    G.add_node("alone")
    found = method(G, seed=0)
    assert found.node_communities() == [{node for edge in c for node in edge} for c in found]


def test_a_matrix_gives_the_result_of_its_graph(method):
    G = nx.Graph(nx.to_scipy_sparse_array(nx.karate_club_graph()))
    matrix = nx.to_scipy_sparse_array(G, dtype=np.float32, format="coo")
    assert method(matrix, seed=0) == method(G, seed=0)


def test_weights_as_text(method):
    with pytest.raises(ValueError, match=r"edge \(0, 1\) has the weight '2\.5': it is text"):
        method(nx.Graph([(0, 1, {"weight": "2.5"})]))


def test_a_weight_that_no_edge_has(method):
    G = nx.karate_club_graph()
    with pytest.warns(UserWarning, match="no edge has the attribute 'wieght'") as caught:
        found = method(G, weight="wieght", seed=0)
    assert [Path(warning.filename).parent for warning in caught] == [Path(__file__).parent]
    assert found == method(G, weight=None, seed=0)


@pytest.mark.parametrize("name", ["star:200000", "two-hubs:200000"])
@pytest.mark.parametrize(
    "method",
    [
        *(key for key in EDGE_METHODS if "explicit" not in key),  # which refuse the line graph
        *(pytest.param(key, marks=pytest.mark.slow) for key in ENGINES),
    ],
)
def test_hubs(method, name):
    """Twenty billion pairs of edges: a method that visits them all would not end."""
    assert METHODS[method](array_graph(read_pairs(name)), seed=0).labels.size == 200_000


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("tiny", [1e-310, 5e-324])
def test_a_weight_that_underflows_counts_as_zero(method, tiny):
    def cluster(weight):
        G = nx.karate_club_graph()
        G.add_weighted_edges_from([(0, "leaf", weight), (5, 30, weight), ("a", "b", weight)])
        return method(G, seed=0)

    assert cluster(tiny).labels.tolist() == cluster(0.0).labels.tolist()


def agreement(found, group_of):
    """Return the adjusted Rand index with the nodes' groups, on the edges inside those."""
    inside = [(u, v) for u, v in found.edges if group_of(u) == group_of(v)]
    labels = [found.label(*edge) for edge in inside]
    groups = [group_of(u) for u, _ in inside]
    return igraph.compare_communities(labels, groups, method="adjusted_rand")


def planted():
    return nx.planted_partition_graph(8, 14, 0.85, 0.015, seed=0)


def test_planted_groups_come_back(method):
    assert agreement(method(planted(), seed=0), lambda node: node // 14) > 0.8


def test_a_renumbering_changes_little(method):
    rng = random.Random(0)
    G = planted()
    numbers = rng.sample(list(G), len(G))
    shuffled = ec.from_edges(*np.array(numbers)[rng.sample(list(G.edges), G.size())].T)
    assert agreement(method(shuffled, seed=0), lambda node: numbers.index(node) // 14) > 0.8


@pytest.mark.parametrize("heavy", ["rows", "columns"])
def test_the_weights_decide_between_two_groupings(method, heavy):
    G = nx.cartesian_product(nx.complete_graph(9), nx.complete_graph(9))
    side = ["rows", "columns"].index(heavy)
    for u, v, data in G.edges(data=True):
        data["weight"] = 30 if u[side] == v[side] else 1
    found = method(G, seed=0)
    assert agreement(found, lambda node: node[side]) > 0.8


def test_the_resolution_sets_the_scale(method):
    pairs = nx.ring_of_cliques(12, 6)
    pairs.add_edges_from((u, u + 6) for u in pairs if u // 6 % 2 == 0)
    coarse, fine = (method(pairs, resolution=each, seed=0) for each in (0.3, 5))
    assert agreement(fine, lambda node: node // 6) > 0.8
    assert len(coarse) <= 6


def test_edges_of_weight_zero_add_nothing(method):
    found = method(melted(2, 6), seed=0)
    assert sorted(found.node_communities(), key=min) == [set(range(6)), set(range(6, 12))]
    assert len(found) == 2
    assert not found.border_nodes()
