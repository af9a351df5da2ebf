import copy
import pickle
from decimal import Decimal
from fractions import Fraction

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp
from hypothesis import given

import nx_edgecomm as ec
from nx_edgecomm._inputs.graph import arrays_of
from tests.graphs import graphs
from tests.oracle import edge_list

CLASSES = [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph]


def weights_of(graph):
    return arrays_of(graph).raw_weights().tolist()


def views_of(G):
    yield G
    yield G.subgraph(list(G)[::2])
    yield G.subgraph(list(G)[::-5])
    yield G.edge_subgraph(edge_list(G)[::2])
    yield nx.restricted_view(G, list(G)[:1], [])
    yield G.reverse(copy=False) if G.is_directed() else G.to_directed(as_view=True)
    if not G.is_multigraph():
        yield G.to_undirected(as_view=True)


@given(graphs(*CLASSES))
def test_networkx_graphs_and_views_keep_their_order(G):
    before = copy.deepcopy(G)
    for view in views_of(G):
        graph = ec.convert(view)
        assert graph.nodes == tuple(view)
        assert graph.edges == tuple(edge_list(view))
        assert weights_of(graph) == [w for *_, w in view.edges(data="weight")]
        assert graph.is_directed() == view.is_directed()
        assert graph.is_multigraph() == view.is_multigraph()
    assert nx.utils.graphs_equal(G, before)
    assert nx.utils.graphs_equal(ec.convert(G).to_networkx(), G)


@pytest.mark.parametrize(
    "names",
    [[3, 0, 9, 4], [3, -1, 9, 4], [3, 10**30, 9, 4], np.array([3, 0, 9, 4]), [3, True, 9, 4.0]],
)
def test_integers_of_any_size_and_type_as_nodes(names):
    G = nx.relabel_nodes(nx.cycle_graph(4), dict(enumerate(names)))
    G.add_edge(3.0, np.uint8(9))  # other objects for the same nodes
    graph = ec.convert(G)
    assert (graph.nodes, graph.edges) == (tuple(G), tuple(G.edges))


@pytest.mark.parametrize("hidden", [-1, 1, 5])
def test_a_neighbor_that_is_no_node_is_refused(hidden):
    class Hiding(nx.Graph):
        def __iter__(self):
            return iter([0, 2])

    with pytest.raises(LookupError):
        ec.convert(Hiding([(0, 2), (0, hidden)]))


def test_a_missing_weight_is_one_and_none_is_unweighted():
    G = nx.Graph([(0, 1, {"cost": Fraction(5, 2)}), (1, 2), (2, 3, {"cost": Decimal(4)})])
    graph = ec.convert(G, weight="cost")
    assert weights_of(graph) == weights_of(ec.convert(graph)) == [2.5, 1, 4]
    assert weights_of(ec.convert(graph, weight="cost")) == [2.5, 1, 4]
    assert weights_of(ec.convert(graph, weight=None)) == [1, 1, 1]


@pytest.mark.parametrize("bad", [-1, np.nan, np.inf, "2.5", None, 1j, [1], 10**400])
def test_a_bad_weight_names_its_edge(bad):
    G = nx.Graph([("a", "b", {"weight": 1}), ("b", "c", {"weight": bad})])
    with pytest.raises(ValueError, match=r"edge \('b', 'c'\) has the weight"):
        ec.convert(G)
    with pytest.raises(ValueError, match=r"edge \('b', 'c'\) has the weight"):
        ec.from_edges(["a", "b"], ["b", "c"], [1, bad])
    assert ec.convert(G, weight=None).number_of_edges() == 2


@pytest.mark.parametrize("column", [np.array(["2.5"]), pd.Series(["2.5"])])
def test_a_column_of_text_is_called_text(column):
    with pytest.raises(ValueError, match="it is text"):
        ec.from_edges([0], [1], column)


@pytest.mark.parametrize(
    "column",
    [
        [1, None],
        np.array([1, np.nan]),
        pd.Series([1, None], dtype="Int64"),
        pd.Series(["a", None]),
        pd.Series(["a", None], dtype="string"),
        pd.Series(["a", None], dtype="category"),
        pd.Series(pd.to_datetime(["2020-01-01", None])),
        np.ma.masked_array([1, 2], [False, True]),
    ],
)
def test_a_missing_id_names_its_row(column):
    with pytest.raises(ValueError, match=r"targets\[1\] is missing"):
        ec.from_edges(np.array([5, 6]), column)


@pytest.mark.parametrize("wrap", [list, tuple, iter, np.array, pd.Series])
@pytest.mark.parametrize("ids", [(0, 1, 2), (10**12, -4, 7), ("x", "y", "z"), (0.5, 1.5, 2.5)])
def test_from_edges_keeps_rows_and_ids(wrap, ids):
    a, b, c = ids
    graph = ec.from_edges(wrap([c, a, b, a]), wrap([a, b, a, b]), wrap([1, 2, 3, 4]))
    assert graph.nodes == (c, a, b)
    assert graph.edges == ((c, a, 0), (a, b, 0), (b, a, 1), (a, b, 2))
    assert {type(node) for node in graph} == {type(a)}
    assert weights_of(graph) == [1, 2, 3, 4]


def test_from_edges_does_not_merge_ids_of_different_types():
    with pytest.warns(UserWarning, match="differ in type"):
        assert ec.from_edges([1, "1"], [(1, 2), 1]).nodes == (1, (1, 2), "1")
    huge = np.array([2**63 + 1], np.uint64)
    assert ec.from_edges(huge, np.array([2**62 + 1]), nodes=[3]).nodes == (3, 2**63 + 1, 2**62 + 1)


def test_from_edges_copies_its_input():
    ends, weights = np.array([0, 1], np.int32), np.array([1.0, 2.0])
    graph = ec.from_edges(ends, ends + 1, weights, directed=True, nodes=range(4))
    ends[:], weights[:] = 0, -1
    graph = pickle.loads(pickle.dumps(graph))
    assert (graph.edges, weights_of(graph), len(graph)) == (((0, 1), (1, 2)), [1, 2], 4)


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        (([0, 1], [1]), ValueError, "2 sources, 1 targets"),
        (([0], [1], [1, 2]), ValueError, "2 weights"),
        (("source", "target"), TypeError, "table column"),
        ((np.zeros((2, 2)), [0, 1]), ValueError, "one-dimensional"),
        (([[0]], [1]), TypeError, "hashable"),
    ],
)
def test_from_edges_refuses(arguments, error, message):
    with pytest.raises(error, match=message):
        ec.from_edges(*arguments)


def test_igraph():
    g = igraph.Graph(5, [(3, 1), (0, 1), (1, 3), (2, 2)])
    g.es[0]["weight"] = 4
    graph = ec.convert(g)
    assert graph.edges == ((1, 3, 0), (0, 1, 0), (1, 3, 1), (2, 2, 0))
    assert (len(graph), weights_of(graph)) == (5, [4, 1, 1, 1])


@pytest.mark.parametrize("container", ["array", "matrix"])
@pytest.mark.parametrize("layout", ["csr", "csc", "coo", "lil", "dok", "bsr", "dia"])
@pytest.mark.parametrize("dtype", [bool, np.int8, np.float32])
def test_matrix_formats(container, layout, dtype):
    dense = np.array([[3, 0, 2], [0, 0, 100], [2, 100, 0]]).astype(dtype)
    graph = ec.convert(getattr(sp, f"{layout}_{container}")(dense))
    assert graph.edges == ((0, 0), (0, 2), (1, 2))
    assert weights_of(graph) == ([1, 1, 1] if dtype is bool else [3, 2, 100])
    assert not graph.is_directed()


@pytest.mark.parametrize("index", [np.int32, np.int64])
def test_an_untidy_matrix_is_read_clean_and_left_alone(index):
    parts = [1.0, 0.0, 5.0, 1.0, 5.0, 2.0], [2, 0, 1, 2, 0, 0], [0, 4, 5, 6]
    matrix = sp.csr_array((3, 3))
    matrix.data, matrix.indices = np.array(parts[0]), np.array(parts[1], index)
    matrix.indptr = np.array(parts[2], index)
    graph = ec.convert(matrix)
    assert (graph.edges, weights_of(graph)) == (((0, 1), (0, 2)), [5, 2])
    assert (matrix.data.tolist(), matrix.indices.tolist(), matrix.indptr.tolist()) == parts


def test_the_direction_of_a_matrix():
    upper = sp.csr_array([[0, 2], [0, 0]])
    assert ec.convert(upper).is_directed()
    assert ec.convert(upper + upper.T, directed=True).edges == ((0, 1), (1, 0))
    for triangle in (upper, upper.T):
        assert ec.convert(triangle, directed=False).edges == ((0, 1),)
    with pytest.raises(ValueError, match="symmetric or a triangular"):
        ec.convert(upper + 2 * upper.T, directed=False)


@pytest.mark.parametrize(
    ("G", "options", "error", "message"),
    [
        (sp.csr_array((2, 3)), {}, ValueError, "square"),
        (sp.csr_array([[0, np.nan], [np.nan, 0]]), {}, ValueError, r"edge \(0, 1\)"),
        (sp.csr_array([[1j]]), {}, ValueError, "real numbers"),
        (np.eye(2), {}, TypeError, "csr_array"),
        ([(0, 1)], {}, TypeError, "from_edges"),
        (nx.path_graph(2), {"directed": True}, ValueError, "to_directed"),
        (nx.path_graph(2), {"weight": [1]}, TypeError, "name of an edge attribute"),
    ],
)
def test_convert_refuses(G, options, error, message):
    with pytest.raises(error, match=message):
        ec.convert(G, **options)


def test_the_advice_for_a_negative_weight_keeps_distrust_from_becoming_trust():
    with pytest.raises(ValueError, match=r"-1.*clip them at 0, or leave those edges out$"):
        ec.from_edges([0], [1], [-1])
