"""Tables, names and graphs of a result, against pandas and NetworkX."""

import json
import pickle
from itertools import combinations

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest
import scipy.sparse as sp
from hypothesis import given, settings

import nx_edgecomm as ec
from tests.graphs import any_graphs, bow_tie, random_labels, seeds

from_labels = ec.EdgeCommunities.from_labels
few = settings(max_examples=30)
WORDS = ["left", "left", "left", "right", "right", "noise"]


def labelled(G, seed):
    """Return a result with some background, and a table of the ends of its labelled edges."""
    for *_, data in G.edges(data=True):
        data["weight"] = int(data["weight"]) + 1  # whole numbers, so that there are ties
    found = from_labels(G, random_labels(seed, G.size()) - 1, background=-1)
    rows = [
        (node, label, weight)
        for (u, v, weight), label in zip(G.edges(data="weight"), found.labels, strict=True)
        for node in (u, v)
        if label >= 0
    ]
    return found, pd.DataFrame(rows, columns=["node", "label", "weight"])


@few
@given(any_graphs, seeds)
def test_the_community_table_is_what_pandas_and_networkx_compute(G, seed):
    found, ends = labelled(G, seed)
    table = found.community_table()
    assert table.index.tolist() == table["name"].map(found.names.index).tolist()
    n_labels = ends.groupby("node")["label"].nunique()
    assert len(table) == len(found)
    for label, own in ends.groupby("label"):
        part = G.edge_subgraph(found[label])
        weights = own.groupby("node")["weight"].sum()
        by_weight = sorted((node for node in G if node in part), key=lambda n: -weights[n])
        assert table.loc[label].tolist()[1:] == [
            *[part.size(), len(part), part.size("weight"), pytest.approx(nx.density(part))],
            *[(n_labels[list(part)] > 1).sum(), by_weight[:5]],
        ]
        assert found.members()[label] == set(part)


@few
@given(any_graphs, seeds)
def test_the_node_table_is_what_pandas_and_networkx_compute(G, seed):
    found, ends = labelled(G, seed)
    table = found.node_table()
    assert table["node"].tolist() == list(G)
    for node, *row in table.drop(columns="background_share").itertuples(index=False):
        weights = ends[ends["node"] == node].groupby("label")["weight"].sum()
        strength = G.degree(node, "weight")
        findings = [-1, 0, 0, 0, 0]
        if len(weights):
            shares = weights / weights.sum()
            spread = 1 - (shares**2).sum()
            findings = [weights.idxmax(), shares.max(), len(shares), spread, strength * spread]
        assert row == pytest.approx([G.degree(node), strength, *findings])


@few
@given(any_graphs, seeds)
def test_the_community_graph_counts_shared_nodes(G, seed):
    found, _ = labelled(G, seed)
    nodes = [{node for edge in community for node in edge[:2]} for community in found]
    shared = {(a, b): len(nodes[a] & nodes[b]) for a, b in combinations(range(len(found)), 2)}
    H = found.community_graph()
    assert nx.get_edge_attributes(H, "weight") == {pair: n for pair, n in shared.items() if n}
    assert nx.get_node_attributes(H, "nodes") == dict(enumerate(map(len, nodes)))


def test_a_community_graph_that_would_not_fit_is_refused():
    with pytest.raises(ValueError, match="too many for a graph"):
        from_labels(nx.star_graph(5000), range(5000)).community_graph()


@few
@given(any_graphs, seeds)
def test_rows_in_any_order_get_their_own_labels(G, seed):
    G = nx.DiGraph(G) if G.is_directed() else nx.Graph(G)
    found, _ = labelled(G, seed)
    rng = np.random.default_rng(seed)
    rows = rng.choice(list(G.edges), 20)
    if not G.is_directed():
        rows = rng.permuted(rows, axis=1)
    expected = [found.to_dict().get((u, v), found.to_dict().get((v, u))) for u, v in rows.tolist()]
    assert found.labels_of(*rows.T).tolist() == expected


def test_rows_without_one_label_are_refused():
    found = from_labels(nx.MultiDiGraph(["ab", "ab", "bc", "bc"]), [0, 0, 0, 1])
    assert found.labels_of(["a"], ["b"]).tolist() == [0]
    assert found.labels_of([], []).size == 0
    for pair in ["ba", "az", "zb", "zz"]:
        with pytest.raises(KeyError, match="in row 1"):
            found.labels_of(["a", pair[0]], ["b", pair[1]])
    with pytest.raises(ValueError, match="several communities"):
        found.labels_of(["b"], ["c"])
    with pytest.raises(ValueError, match="one value per edge"):
        found.labels_of(["a", "a"], ["b"])


def test_names_come_from_the_labels_given_and_last():
    G = bow_tie()
    by_edge = dict(reversed(list(zip(G.edges, np.array(WORDS), strict=True))))
    for form in (WORDS, by_edge, pd.Series(WORDS, dtype="category")):
        found = from_labels(G, form, background="noise")
        assert found.names == ("left", "right")
        assert {type(name) for name in found.names} == {str}
    for again in (pickle.loads(pickle.dumps(found)), from_labels(G, found)):
        assert again.names == found.names
    assert from_labels(G, [found[1] | found.background, found[0]]).names == (1, 0)
    assert ec.edge_louvain_communities(G, seed=0).names == (0, 1)


def test_members_give_names_only_when_asked():
    G = bow_tie()
    found = from_labels(G, WORDS, background="noise")
    expected = [*WORDS[:-1], None]
    assert list(found.to_dict().values()) == [0, 0, 0, 1, 1, -1]
    assert list(found.to_dict(names=True).values()) == expected
    assert found.to_pandas(names=True)["community"].tolist() == expected
    assert found.labels_of(*zip(*G.edges, strict=True), names=True).tolist() == expected
    assert found.members(0.6, names=True) == {"left": {0, 1}, "right": {3, 4}}
    assert found.node_table(names=True)["community"].tolist() == WORDS[:5]
    assert ">right</td>" in found._repr_html_()

    found.set_edge_attributes(G)
    found.set_edge_attributes(G, names=True)
    assert G.edges[3, 4] == {}
    assert from_labels(G, "community", background=-1).to_dict(names=True) == found.to_dict(
        names=True
    )


def test_renaming_copies_and_follows_the_index_of_a_sorted_table():
    found = from_labels(bow_tie(), WORDS)
    backward = found.community_table()[::-1]
    assert found.named(backward["name"].str.upper()).names == ("LEFT", "RIGHT", "NOISE")
    assert found.named({2: (1, 2)}).names == ("left", "right", (1, 2))
    assert found.names == ("left", "right", "noise")


@pytest.mark.parametrize(
    ("names", "error", "words"),
    [
        (["a", "b"], ValueError, "2 names for 3"),
        ("abc", TypeError, "must be a list"),
        (["a", "b", "a"], ValueError, "must differ"),
        (["a", None, "c"], ValueError, "missing"),
        ([["a"], ["b"], ["c"]], TypeError, "hashable"),
        ({-1: "a"}, KeyError, "no community -1"),
        ({"left": "a"}, KeyError, "must be labels"),
    ],
)
def test_bad_names_are_refused(names, error, words):
    with pytest.raises(error, match=words):
        from_labels(bow_tie(), WORDS).named(names)


def through(form, G, path):
    if form == "cytoscape":
        return nx.cytoscape_graph(json.loads(json.dumps(nx.cytoscape_data(G))))
    getattr(nx, f"write_{form}")(G, path)
    return getattr(nx, f"read_{form}")(path)


@pytest.mark.parametrize("form", ["graphml", "gexf", "gml", "cytoscape"])
@pytest.mark.parametrize("names", [None, ["<é> & $", "b"], [1, ("a", 2)], np.array([7, 5])])
def test_what_is_written_survives_graph_files(form, names, tmp_path):
    G = nx.relabel_nodes(bow_tie(), str)
    G.add_node("alone")
    found = from_labels(G, WORDS, background="noise")
    found = found if names is None else found.named(names)
    found.set_edge_attributes(G, names=names is not None)
    found.set_node_attributes(G, names=names is not None)
    assert G.nodes["2"]["bridging"] == 2
    for graph in (G, nx.relabel_nodes(found.community_graph(), str)):
        back = through(form, graph, tmp_path / "graph")
        assert all(data.items() <= back.nodes[n].items() for n, data in graph.nodes(data=True))
        assert all(data.items() <= back[u][v].items() for u, v, data in graph.edges(data=True))


def test_nothing_is_written_into_a_graph_that_lacks_a_node():
    found = from_labels(bow_tie(), WORDS)
    G = nx.path_graph(4)
    with pytest.raises(ValueError, match="node 4 is not in"):
        found.set_node_attributes(G)
    assert not any(G.nodes[node] for node in G)


def test_results_of_igraph_graphs_show_the_names_of_the_vertices():
    g = igraph.Graph(list(bow_tie().edges), vertex_attrs={"name": [*"abcd", None]})
    found = ec.igraph.community_edge_louvain(g, seed=0).as_edge_communities()
    found = pickle.loads(pickle.dumps(found))
    assert found.node_table()[["node", "name"]].to_numpy().tolist()[3:] == [[3, "d"], [4, "4"]]
    assert found.community_table()["top_nodes"].tolist() == [[*"abc"], ["c", "d", "4"]]
    assert "a, b, c" in found._repr_html_()
    found.set_node_attributes(g, prefix="ec_")
    assert g.vs["ec_n_communities"] == [1, 1, 2, 1, 1]


@pytest.mark.parametrize("G", [nx.Graph(), nx.empty_graph(2)])
def test_a_graph_without_edges_has_tables(G):
    found = ec.edge_louvain_communities(G)
    assert found.community_table().shape == (0, 7)
    assert found.node_table(names=True).shape == (len(G), 9)
    assert found.members() == {}
    assert len(found.community_graph()) == 0


@pytest.mark.parametrize("directed", [False, True])
def test_two_mode_density_counts_only_pairs_across_the_sides(directed):
    G = nx.bipartite.gnmk_random_graph(4, 6, 22, seed=0, directed=directed)
    table = ec.EdgeCommunities.from_labels(G, [0] * 22).community_table()
    assert table["density"].tolist() == [pytest.approx(nx.bipartite.density(G, range(4)))]
    block = ec.convert(sp.csr_array(np.ones((5, 5))), bipartite=True)
    assert ec.EdgeCommunities.from_labels(block, [0] * 25).community_table()["density"][0] == 1


@pytest.mark.parametrize(
    ("values", "column"),
    [
        ([1, "b", 2.5], ["1", "b", "2.5"]),
        ([1, "1", 2], ["1 (int)", "1", "2"]),
        ([True, 2, 3], ["True", "2", "3"]),
        ([(0, "a"), "a", 1], ["(0, 'a')", "a", "1"]),
        ([(0, 7), (1, 7), (0, 8)], [(0, 7), (1, 7), (0, 8)]),
        ([1, np.int64(2), 3], [1, 2, 3]),
        (["a", np.str_("b"), "c"], ["a", "b", "c"]),
    ],
)
def test_only_columns_of_mixed_types_become_text(values, column, tmp_path):
    a, b, c = values  # the nodes, the keys and the names
    G = nx.MultiDiGraph([(a, b, a), (b, c, b), (c, a, c)])
    found = from_labels(G, [0, 1, 2]).named(values)
    edges = found.to_pandas(names=True)
    nodes = found.node_table(names=True)
    communities = found.community_table()
    for each in (edges.source, edges.key, edges.community, nodes.node, communities.name):
        assert each.tolist() == column
    assert communities["top_nodes"][0] == column[:2]
    assert found.labels_of(edges["source"], edges["target"], names=True).tolist() == column
    assert list(found.names) == list(found.to_dict(names=True).values()) == values
    assert found.members(names=True)[a] == {a, b}

    timeline = ec.track_communities([found, from_labels(G, [0, 0, 0])])
    hierarchy = ec.Hierarchy.from_partitions(G, [[0, 0, 1]])
    for table in (edges, nodes, communities, timeline.events(), hierarchy.to_pandas()):
        for title in table:
            table.sort_values(title)
        table.to_parquet(tmp_path / "table")
        assert len(pl.read_parquet(tmp_path / "table")) == len(table) > 0


def test_sources_of_one_type_and_targets_of_another_stay():
    table = from_labels(ec.from_edges([1, 2], ["a", "b"]), [0, 1]).to_pandas()
    assert table[["source", "target"]].to_numpy().tolist() == [[1, "a"], [2, "b"]]


@pytest.mark.parametrize(
    ("names", "dtype"),
    [([7, 3], pl.Int64), ([0.5, 1.5], pl.Float64), (["a", "b"], pl.String), (["a", 1], pl.String)],
)
def test_polars_reads_the_type_of_a_column_of_names(names, dtype):
    found = from_labels(nx.path_graph(3), names)
    assert pl.Series(found.labels_of([1, 0], [2, 1], names=True)).dtype == dtype


def test_a_sorted_node_table_of_mixed_ids_is_still_read_by_node():
    G = nx.path_graph(["b", 1, "a", 0])
    table = from_labels(G, [0, 0, 1]).node_table().sort_values("node").set_index("node")
    expected = nx.community.modularity(G, [{"b", 1, "a"}, {0}])
    assert ec.modularity(G, table["community"]) == pytest.approx(expected)


def test_two_mode_nodes_stay_pairs_that_programs_can_unpack():
    found = from_labels(ec.from_edges(["ann", "bob"], [7, 7], bipartite=True), [0, 0])
    nodes = found.node_table()["node"]
    assert nodes[nodes.str[0] == 0].tolist() == [(0, "ann"), (0, "bob")]
