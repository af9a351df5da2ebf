"""Repeated rows, and tables and matrices of two kinds of node."""

import numpy as np
import pandas as pd
import polars as pl
import pytest
import scipy.sparse as sp
from hypothesis import given
from hypothesis import strategies as st

import nx_edgecomm as ec

rows = st.lists(st.tuples(st.integers(0, 4), st.integers(0, 4), st.integers(0, 9)), min_size=1)


def weights_of(graph):
    found = ec.EdgeCommunities.from_labels(graph, [0] * graph.number_of_edges())
    return dict(zip(graph.edges, found.to_pandas()["weight"], strict=True))


@given(rows, st.sampled_from(["sum", "max"]), st.booleans(), st.booleans(), st.booleans())
def test_repeated_rows_merge_as_pandas_groups_them(rows, rule, directed, bipartite, weighted):
    table = pd.DataFrame(rows, columns=["a", "b", "w"])
    options = {"parallel": rule, "directed": directed, "bipartite": bipartite}
    graph = ec.from_edges(table["a"], table["b"], table["w"] if weighted else None, **options)

    pairs = [((0, a), (1, b)) if bipartite else (a, b) for a, b, _ in rows]
    table["pair"] = pd.factorize(pd.Series(pairs if directed else list(map(frozenset, pairs))))[0]
    table["w"] = table["w"] if weighted else 1
    firsts = [pairs[row] for row in table.drop_duplicates("pair").index]
    expected = zip(firsts, table.groupby("pair")["w"].agg(rule), strict=True)
    assert list(weights_of(graph).items()) == list(expected)

    found = ec.EdgeCommunities.from_labels(graph, range(len(firsts)))
    assert found.labels_of(table["a"], table["b"]).tolist() == table["pair"].tolist()


def test_a_rectangular_matrix_is_the_same_graph_as_its_table():
    B = sp.coo_array(np.array([[0, 2, 0], [3, 1, 0]]))
    graph = ec.convert(B, bipartite=True)
    assert graph.nodes == ((0, 0), (0, 1), (1, 0), (1, 1), (1, 2))
    from_table = ec.from_edges(B.row, B.col, B.data, bipartite=True, nodes=graph.nodes)
    assert from_table.nodes == graph.nodes
    expected = {((0, 0), (1, 1)): 2, ((0, 1), (1, 0)): 3, ((0, 1), (1, 1)): 1}
    assert weights_of(graph) == weights_of(from_table) == expected
    assert not graph.is_directed()
    assert set(weights_of(ec.convert(B, bipartite=True, weight=None)).values()) == {1}


def test_bad_tables_are_refused():
    with pytest.raises(ValueError, match="parallel must be one of"):
        ec.from_edges([0], [1], parallel="mean")
    with pytest.raises(ValueError, match="finite"):
        ec.from_edges([0, 1], [1, 0], [1e308, 1e308], parallel="sum")
    with pytest.raises(ValueError, match=r"targets\[1\] is missing"):
        ec.from_edges([0, 1], ["a", None], bipartite=True)
    with pytest.raises(ValueError, match=r"must be \(0, source id\)"):
        ec.from_edges([0], [1], bipartite=True, nodes=[5])
    with pytest.raises(TypeError, match="for SciPy sparse matrices"):
        ec.convert(ec.from_edges([0], [1]), bipartite=True)
    with pytest.raises(TypeError, match="no index to name its rows"):
        ec.convert(pl.DataFrame({"tea": [1]}), bipartite=True)
    with pytest.raises(ValueError, match="not negative"):
        ec.convert(sp.csr_array([[-1.0, 2.0]]), bipartite=True)


WIDE = pd.DataFrame({"tea": [0, 3, 0], 7: [2, 1, 0]}, index=["bo", 7, "al"])


@pytest.mark.parametrize("dtype", [int, "float32", "Int64", object, "Sparse[int]"])
def test_a_wide_table_names_its_nodes_and_has_no_edge_at_a_zero(dtype):
    graph = ec.convert(WIDE.astype(dtype), bipartite=True)
    assert graph.nodes == ((0, "bo"), (0, 7), (0, "al"), (1, "tea"), (1, 7))
    assert weights_of(graph) == {
        ((0, "bo"), (1, 7)): 2,
        ((0, 7), (1, "tea")): 3,
        ((0, 7), (1, 7)): 1,
    }
    found = ec.EdgeCommunities.from_labels(graph, [0, 1, 2])
    assert found.labels_of([7, "bo"], ["tea", 7]).tolist() == [1, 0]


def test_a_dense_matrix_is_read_as_a_sparse_one():
    for cells in (WIDE.to_numpy(), WIDE.to_numpy() > 0):
        expected = weights_of(ec.convert(sp.csr_array(cells), bipartite=True))
        assert weights_of(ec.convert(cells, bipartite=True)) == expected


@pytest.mark.parametrize(
    ("table", "words"),
    [
        (WIDE.reset_index(), r"set_index\('index'\)"),
        (WIDE.where(WIDE > 0), r"fillna\(0\)"),
        (WIDE.astype("Int64").where(WIDE > 0), r"fillna\(0\)"),
        (WIDE.rename(index={"al": "bo"}), "2 rows are named 'bo'"),
        (WIDE.set_axis(["tea", None], axis=1), "name of a column is missing"),
        (-WIDE, r"edge \(\(0, 'bo'\), \(1, 7\)\) has the weight -2"),
        (np.ones(3), "has rows and columns"),
    ],
)
def test_bad_wide_tables_are_refused(table, words):
    with pytest.raises(ValueError, match=words):
        ec.convert(table, bipartite=True)
