"""Labels, covers and per-node lists in every container: read rightly, or refused."""

import io

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import scipy.sparse as sp
from hypothesis import given
from hypothesis import strategies as st

import nx_edgecomm as ec

TRIANGLES = nx.Graph(["ab", "bc", "ac", "cd", "de", "ef", "df"])
SIDE = {"a": 0, "d": 1, "b": 0, "e": 1, "c": 0, "f": 1}
Q = pytest.approx(nx.community.modularity(TRIANGLES, ["abc", "def"]))
NUMBERED = nx.relabel_nodes(TRIANGLES, dict(zip("adbecf", range(6), strict=True)))
COLUMNS = [list, np.array, pd.Series, pd.Index, pd.Categorical, pl.Series, pa.array]
COLUMNS.append(lambda values: pa.chunked_array([pa.array(values).dictionary_encode()]))


def karate():
    G = nx.karate_club_graph()
    found = ec.EdgeCommunities.from_labels(G, [u % 3 for u, _ in G.edges])
    found.set_edge_attributes(G)
    return G, found


@given(st.permutations(list(SIDE)))
def test_an_index_of_nodes_is_a_mapping(order):
    labels = pd.Series(SIDE)[order]
    assert ec.modularity(TRIANGLES, labels) == Q
    assert ec.modularity(TRIANGLES, labels.map(lambda side: (side, "x"))) == Q
    assert ec.modularity(NUMBERED, labels.rename(list(SIDE).index).rename_axis("node")) == Q


def test_row_numbers_keep_row_order():
    assert ec.modularity(TRIANGLES, pd.Series([0, 0, 0, 1, 1, 1])) == Q
    assert ec.modularity(NUMBERED, pd.Series([0, 0, 0, 1, 1, 1], [0, 1, 2, 4, 7, 9])) == Q
    with pytest.warns(UserWarning, match=r"\.to_dict\(\).*\.to_numpy\(\)"):
        assert ec.modularity(NUMBERED, pd.Series([0, 0, 0, 1, 1, 1])) == Q
    assert ec.modularity(NUMBERED, pd.Series([0] * 6)) == pytest.approx(0)  # both readings agree


def test_an_index_that_nearly_holds_the_nodes_is_refused():
    with pytest.raises(ValueError, match="'A' has a community but is not a node"):
        ec.modularity(TRIANGLES, pd.Series(SIDE).rename({"a": "A"}))
    with pytest.raises(TypeError, match="another type"):
        ec.modularity(NUMBERED, pd.Series([0, 1] * 3, list("012345")))


def test_an_index_of_edges_is_a_mapping():
    G, found = karate()
    table = found.to_pandas()
    shuffled = table.sample(frac=1, random_state=0).set_index(["target", "source"])
    assert ec.EdgeCommunities.from_labels(G, shuffled["community"]) == found
    assert ec.EdgeCommunities.from_labels(G, table["community"].rename(lambda i: 2 * i)) == found
    graph = ec.from_edges(table["source"], table["target"], shuffled["weight"])
    assert nx.utils.edges_equal(graph.to_networkx().edges(data="weight"), G.edges(data="weight"))
    with pytest.warns(UserWarning, match="same index in different orders"):
        ec.from_edges(table["source"], table["target"], table["weight"].sort_values())


def test_igraph_weights_go_by_an_index_of_edges():
    g = igraph.Graph([(0, 1), (1, 2), (2, 3)])
    weights = pd.Series({(2, 3): 5.0, (1, 0): 9.0, (1, 2): 1.0})
    found = ec.igraph.community_edge_louvain(g, weights=weights, seed=0)
    assert found.quality == ec.igraph.community_edge_louvain(g, weights=[9, 1, 5], seed=0).quality


def test_parallel_edges_under_an_index_without_keys_go_by_row():
    labels = pd.Series([0, 1], pd.MultiIndex.from_tuples([(0, 1), (0, 1)]))
    assert len(ec.EdgeCommunities.from_labels(ec.from_edges([0, 0], [1, 1]), labels)) == 2


@pytest.mark.parametrize("column", COLUMNS)
def test_every_column_holds_labels_members_and_ids(column):
    sides = [column(list("abc")), column(list("def"))]
    assert ec.modularity(TRIANGLES, column(list("xxxyyy"))) == Q
    assert ec.modularity(TRIANGLES, sides) == Q
    assert ec.f1_score(sides, [set("abc"), set("def")]) == 1
    graph = ec.from_edges(column([2**60 + 1, 5]), column([7, 8]), column([0.5, 2.0]))
    assert graph.edges == ((2**60 + 1, 7), (5, 8))
    assert len(ec.bipartite_louvain_communities(graph, column([7, 8]), seed=0)) == 2


@pytest.mark.parametrize("column", COLUMNS)
@pytest.mark.parametrize("values", [["x", None, "z"], [1, None, 3]])
def test_a_null_is_missing_in_every_column(column, values):
    with pytest.raises(ValueError, match=r"sources\[1\] is missing"):
        ec.from_edges(column(values), list("abc"))
    with pytest.raises(ValueError, match="label 1 is missing"):
        ec.modularity(nx.path_graph(3), column(values))
    with pytest.raises(ValueError, match="has the weight"):
        ec.from_edges([0, 1, 2], [1, 2, 3], column(values))


def test_a_categorical_null_from_parquet_is_missing():
    file = io.BytesIO()
    pd.DataFrame({"a": pd.Categorical(["x", None, "z"])}).to_parquet(file)
    with pytest.raises(ValueError, match=r"sources\[1\] is missing"):
        ec.from_edges(pq.read_table(file)["a"], list("abc"))


def test_an_empty_id_warns():
    with pytest.warns(UserWarning, match="empty text.*na_values"):
        assert ec.from_edges(["a", "b"], ["", ""]).nodes == ("a", "", "b")


def test_a_column_of_lists_is_communities():
    table = {"node": list(SIDE), "side": list(SIDE.values())}
    for grouped in (
        pd.DataFrame(table).groupby("side")["node"].agg(set),
        pd.DataFrame(table).groupby("side")["node"].agg(tuple),
        pl.DataFrame(table).group_by("side").agg("node")["node"],
        pa.table(table).group_by("side").aggregate([("node", "list")])["node_list"],
    ):
        assert ec.modularity(TRIANGLES, grouped) == Q
        assert ec.omega_index(grouped, [set("abc"), set("def")]) == 1


def test_what_only_looks_like_labels_is_refused():
    G, found = karate()
    rows = G.edges(data="community")
    for wrong in (rows, list(rows), G.edges(data="absent"), found.to_dict().items(), set(G.edges)):
        with pytest.raises(TypeError, match="communities must be"):
            ec.edge_modularity(G, wrong)
    for wrong in (G.nodes(data="club"), G.degree, set(G), G, found.membership_matrix()):
        with pytest.raises(TypeError, match="communities must be"):
            ec.modularity(G, wrong)
    with pytest.raises(TypeError, match="True or False"):
        ec.bipartite_louvain_communities(nx.path_graph(3), np.array([True, False, True]))


@pytest.mark.parametrize("score", [ec.f1_score, ec.overlapping_nmi, ec.omega_index])
def test_what_only_looks_like_a_cover_is_refused(score):
    G, found = karate()
    shares = found.membership_matrix().toarray()
    for wrong in (
        shares,
        shares > 0,
        (shares.T > 0).astype(int).tolist(),
        pl.DataFrame(shares),
        pa.table({"node": [0, 2], "side": [5, 6]}),
        [set(community) for community in found],
        G.nodes(data="club"),
        dict(G.degree).items(),
        [[{0, 1}, {2}]],
    ):
        for pair in ((wrong, found), (found, wrong)):
            with pytest.raises(TypeError, match="a cover must be"):
                score(*pair)
    assert score(np.array([[0, 1], [2, 3]]), [[0, 1], [2, 3]]) == 1
    assert score([{(0, 0), (0, 1)}, {(1, 1)}], [[(0, 0), (0, 1)], [(1, 1)]]) == 1


def test_one_id_in_two_types_warns():
    table = pd.read_csv(io.StringIO("1,2\n2,3\n3,1\n3,x"), names=["a", "b"])
    with pytest.warns(UserWarning, match=r"1 and '1'.*dtype=str"):
        ec.from_edges(table["a"], table["b"])
    for number, text in [(7, "007"), (1.0, "1"), (b"a", "a")]:
        with pytest.warns(UserWarning, match="differ in type"):
            ec.from_edges([number], [text])
    with pytest.warns(UserWarning, match="differ in type"):
        ec.f1_score([{1, 2}], [{"1", "2"}])
    assert len(ec.from_edges([1, 2], ["x", "3"])) == 4


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_a_matrix_is_symmetric_up_to_rounding(dtype):
    dense = np.corrcoef(np.random.default_rng(0).random((12, 9)), dtype=dtype)
    dense = np.where((dense > 0.2) & ~np.eye(12, dtype=bool), dense, 0)
    assert (dense != dense.T).any()
    graph = ec.convert(sp.csr_array(dense))
    assert not graph.is_directed()
    assert graph.number_of_edges() == np.count_nonzero(dense) // 2


@pytest.mark.parametrize("pair", [(10**14, 10**14 + 1), (1, 1.000001), (1e-30, 2e-30)])
def test_a_real_difference_is_a_direction(pair):
    matrix = sp.csr_array([[0, pair[0]], [pair[1], 0]])
    assert ec.convert(matrix).is_directed()
    with pytest.raises(nx.NetworkXNotImplemented, match=r"A\.maximum\(A\.T\)"):
        ec.edge_modularity(matrix, [0, 0])


def test_a_dropped_weight_name_warns_of_what_is_there():
    G = nx.Graph([(0, 1, {"weight": 2, "w2": 3})])
    with pytest.warns(UserWarning, match="'w2'.*have 'weight'"):
        nx.community.modularity(ec.convert(G), [{0, 1}], weight="w2")
    with pytest.warns(UserWarning, match="'w3'.*have 'weight', 'w2'"):
        ec.convert(G, weight="w3")
    nx.community.modularity(G, [{0, 1}], weight="w3", backend="edgecomm")
    gephi = nx.Graph([(0, 1, {"Weight": 2})])
    with pytest.warns(UserWarning, match="'weight'.*have 'Weight'"):
        ec.modularity(gephi, [0, 0])
    ec.convert(gephi, weight=None)
    ec.convert(nx.Graph([(0, 1, {"community": 2})]))


def names_at(ax):
    return {text.get_text(): tuple(text.xy) for text in ax.texts}


def test_positions_and_names_are_in_one_order():
    found = ec.EdgeCommunities.from_labels(ec.from_edges([2, 0], [1, 2]), [0, 1])
    points = np.array([[0.0, 0.0], [1.0, 3.0], [2.0, 1.0]])
    names = ["first", "second", "third"]
    right = dict(zip(names, map(tuple, points), strict=True))
    with pytest.warns(UserWarning, match=r"order of the graph's nodes \(2, 1, 0"):
        assert names_at(ec.draw(found, points, labels=names)) == right
    table = pd.DataFrame(points, index=list(found.nodes)).assign(name=names).iloc[[1, 0, 2]]
    assert names_at(ec.draw(found, table[[0, 1]], labels=table["name"])) == right

    found = ec.EdgeCommunities.from_labels(nx.path_graph("abc"), [0, 1])
    assert names_at(ec.draw(found, pl.DataFrame(points), labels=pa.array(names))) == right
    aggregate = ec.draw_aggregate(found, points, labels=pd.Series(names))
    assert names_at(aggregate)["second"] == right["second"]


def test_a_part_of_a_hierarchy_takes_the_lists_of_the_whole_graph():
    hierarchy = ec.hierarchical_label_propagation(nx.Graph(["ab", "cd"]), seed=0)
    points = np.arange(8.0).reshape(4, 2)
    ax = ec.draw_hierarchy(hierarchy, 0, community=1, pos=points, labels=list("ABCD"))
    right = dict(zip("ABCD", map(tuple, points), strict=True))
    assert names_at(ax) == {u.upper(): right[u.upper()] for u in hierarchy.children(0, 1)}


@pytest.mark.parametrize(
    ("function", "option", "value"),
    [
        (ec.edge_louvain_communities, "resolution", 10**400),
        (ec.edge_louvain_communities, "threshold", -(10**5000)),
        (ec.edge_louvain_communities, "max_level", 2**63),
        (ec.louvain_communities, "steps", 2**63),
        (ec.arc_pagerank, "n_jobs", 2**63),
        (lambda G, **options: ec.resolution_scan(G, [1], **options), "n_runs", 2**62),
        (lambda G, **options: ec.overlapping_sbm(2, **options), "block_size", 10**400),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_huge_option_gets_our_own_message(function, option, value):
    with pytest.raises(ValueError, match=f"^{option}.*got"):
        function(nx.path_graph(3), **{option: value})


@pytest.mark.parametrize("dtype", [pl.Datetime("ns"), pl.Duration("ns"), pl.Time])
def test_times_that_differ_by_nanoseconds_are_different_nodes(dtype):
    ids = pl.Series([0, 1, 2, 3, 1000]).cast(dtype)
    graph = ec.from_edges(ids[:4], ids[1:])
    assert len(graph) == 5
    assert graph.nodes[-1] == ids[-1]
    found = ec.EdgeCommunities.from_labels(graph, [0, 1, 2, 3])
    assert found.labels_of(ids[1:], ids[:4]).tolist() == [0, 1, 2, 3]
