"""describe() against pandas and SciPy."""

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pandas.testing import assert_frame_equal
from scipy import stats

import nx_edgecomm as ec
from tests import datasets
from tests.graphs import any_graphs, random_labels, seeds

from_labels = ec.EdgeCommunities.from_labels
COLUMNS = [
    "community",
    "of",
    "attribute",
    "value",
    "mean",
    "count",
    "share",
    "lift",
    "p_value",
    "q_value",
]


def random_table(rng, index):
    size = len(index)
    table = pd.DataFrame(index=index)
    table["team"] = rng.choice(["red", "blue", "green", None], size)
    table["tags"] = [list(rng.choice([*"wxyz"], rng.integers(4))) for _ in range(size)]
    table["age"] = np.where(rng.random(size) < 0.2, np.nan, rng.permutation(size) // 2)
    return table


def expected_rows(table, members):
    """Return {(community, attribute, value): numbers}, and the p-values of all tests."""
    rows, p_values = {}, []
    for label, inside in enumerate(members):
        for attribute in ("team", "tags"):
            known = table[attribute].dropna()
            is_member = known.index.isin(inside)
            for value in known.explode().dropna().unique() if is_member.any() else []:
                holds = np.array([value in np.atleast_1d(each).tolist() for each in known])
                k, n = (holds & is_member).sum(), is_member.sum()
                p_values.append(stats.hypergeom.sf(k - 1, len(known), holds.sum(), n))
                if k:
                    numbers = [np.nan, k, k / n, k / n / holds.mean(), p_values[-1]]
                    rows[label, attribute, value] = numbers
        ages = table["age"].dropna()
        own, others = ages[ages.index.isin(inside)], ages[~ages.index.isin(inside)]
        if len(own):
            varies = ages.nunique() > 1
            test = varies and len(others) and stats.mannwhitneyu(own, others, method="asymptotic")
            p_values.append(test.pvalue if test else 1.0)
            lift = (own.mean() - ages.mean()) / ages.std(ddof=0) if varies else 0
            value = "high" if test and test.statistic > len(own) * len(others) / 2 else "low"
            rows[label, "age", value] = [own.mean(), len(own), np.nan, lift, p_values[-1]]
    return rows, p_values


@settings(max_examples=25)
@given(any_graphs, seeds, st.sampled_from([0, 0.3]))
def test_the_table_is_that_of_pandas_and_scipy(G, seed, min_share):
    rng = np.random.default_rng(seed)
    found = from_labels(G, random_labels(seed, G.size()) % 5, background=4)
    nodes, edges = random_table(rng, sorted(G)), random_table(rng, range(G.size()))
    table = found.describe(nodes=nodes, edges=edges, min_share=min_share)
    assert list(table) == COLUMNS
    assert table.equals(table.sort_values(["community", "p_value"], kind="stable"))

    edge_members = [np.flatnonzero(found.labels == label) for label in range(len(found))]
    of_nodes = expected_rows(nodes, found.members(min_share).values())
    of_edges = expected_rows(edges, edge_members)
    for of, (rows, _) in {"nodes": of_nodes, "edges": of_edges}.items():
        part = table[table["of"] == of].set_index(["community", "attribute", "value"])
        assert set(part.index) == set(rows)
        for key, numbers in zip(part.index, part[COLUMNS[4:-1]].to_numpy(), strict=True):
            assert numbers == pytest.approx(rows[key], nan_ok=True, abs=1e-9)
    p_values = np.sort(np.clip(of_nodes[1] + of_edges[1], 0, 1))
    q_values = stats.false_discovery_control(p_values)[: len(table)]
    assert np.sort(table["q_value"]) == pytest.approx(q_values)


@pytest.mark.parametrize("sort", ["teams", "rare categories", "normal", "mostly zero"])
def test_random_attributes_are_not_reported(sort):
    G = nx.connected_caveman_graph(300, 4)
    found = from_labels(G, [u // 4 for u, _ in G.edges])
    n_reported = 0
    for seed in range(20):
        rng = np.random.default_rng(seed)
        values = {
            "teams": rng.integers(5, size=1200).astype(str),
            "rare categories": rng.integers(600, size=1200).astype(str),
            "normal": rng.normal(size=1200),
            "mostly zero": rng.exponential(size=1200) * (rng.random(1200) < 0.01),
        }
        n_reported += found.describe(nodes=values[sort])["q_value"].min() < 0.05
    assert n_reported <= 2


def test_a_rare_number_that_gathers_in_one_community_is_reported():
    G = nx.connected_caveman_graph(30, 10)
    found = from_labels(G, [u // 10 for u, _ in G.edges])
    for sign, value in ((1, "high"), (-1, "low")):
        table = found.describe(nodes={node: sign * (1 < node < 9) for node in G})
        rows = table.query("q_value < 0.05")
        assert (list(rows["community"]), list(rows["value"])) == ([found.label(3, 4)], [value])


def test_it_names_departments():
    datasets.require_data()
    groups = datasets.read_communities("email-eu-core")
    departments = {node: f"d{at}" for at, group in enumerate(groups) for node in group}
    found = ec.infer_edge_communities(
        ec.from_edges(*datasets.read_pairs("email-eu-core").T), seed=0
    )
    best = found.describe(nodes=departments).drop_duplicates("community")
    assert best.query("q_value < 0.001 and share > 0.5")["value"].nunique() >= 10


def test_it_names_relations():
    datasets.require_data()
    ties = pd.DataFrame(datasets.read_rows("aucs"), columns=["source", "target", "relation"])
    graph = ec.from_edges(ties["source"], ties["target"])
    found = ec.edge_leiden_communities(graph, layer=ties["relation"], seed=0)
    named = found.named(found.describe(edges=ties).query("q_value < 0.05"))
    assert {"relation: facebook", "relation: work", "relation: lunch"} <= set(named.names)


@pytest.fixture
def club():
    G = nx.relabel_nodes(nx.karate_club_graph(), "n{}".format)
    nx.set_node_attributes(G, {node: node for node in G}, "name")
    return G, ec.edge_louvain_communities(G, seed=0)


def test_every_form_of_node_attributes(club):
    G, found = club
    clubs = pd.Series(dict(G.nodes(data="club")), name="club")
    expected = found.describe(nodes=clubs)
    g = igraph.Graph.from_networkx(G, vertex_attr_hashable="name").permute_vertices(range(34)[::-1])
    forms = [
        G,
        g,
        clubs.iloc[::-1].to_frame(),
        clubs.astype("category"),
        pd.concat([clubs, pd.Series({"stranger": "other"}, name="club")]),
        {node: {"club": value} for node, value in clubs.items()},
        pl.DataFrame({"club": clubs.tolist()}),
        pl.DataFrame({"node": list(G), "club": clubs.tolist()}).reverse(),
    ]
    for nodes in forms:
        table = found.describe(nodes=nodes)
        assert_frame_equal(in_order(table), in_order(expected))
    assert_frame_equal(
        in_order(from_labels(g, found).describe(nodes=clubs)),
        in_order(from_labels(g, found).describe(nodes=g)),
    )


def in_order(table):
    return table.sort_values(["community", "attribute", "value"], ignore_index=True)


def test_every_form_of_edge_attributes(club):
    G, found = club
    rows = nx.to_pandas_edgelist(G)
    expected = found.describe(edges=rows)
    assert expected["count"].sum() == G.size()
    forms = [
        G,
        igraph.Graph.from_networkx(G, vertex_attr_hashable="name"),
        rows.iloc[::-1].rename(columns={"source": "target", "target": "source"}),
        rows["weight"],
        rows["weight"].astype("Int64"),
        rows.set_index(["source", "target"]).iloc[::-1],
        pd.concat([rows.assign(weight=rows["weight"] + step) for step in (-1, 1)]),
        {(u, v): data for u, v, data in G.edges(data=True)},
        pl.DataFrame(rows.to_dict("list")),
    ]
    for edges in forms:
        assert_frame_equal(found.describe(edges=edges), expected)


def test_rows_and_parallel_edges():
    found = from_labels(ec.from_edges([*"aaab"], [*"bbbc"]), [0, 0, 1, 1])

    def counts(rows, *keys):
        table = pd.DataFrame(map(list, rows.split()), columns=["source", "target", "kind"])
        described = found.describe(edges=table.assign(key=keys) if keys else table)
        return {(row[0], row[3]): row[5] for row in described.to_numpy()}

    assert counts("bcy abx bax abz") == {(0, "x"): 2, (1, "z"): 1, (1, "y"): 1}
    assert counts("abx") == {(0, "x"): 2, (1, "x"): 1}
    assert counts("bcx qrx") == {(1, "x"): 1}
    assert counts("abx aby", 2, 0) == {(1, "x"): 1, (0, "y"): 1}
    with pytest.raises(ValueError, match="one of 2 for a pair that has 3 edges"):
        counts("abx aby")


def test_an_index_of_pairs_and_dropped_parallel_edges():
    found = from_labels(nx.MultiGraph([(0, 1), (0, 1), (1, 2)]), [*"wfw"])
    rows = pd.DataFrame({"source": [0, 1, 0], "target": [1, 2, 1], "kind": [*"wwf"]})
    table = found.describe(edges=rows.set_index(["source", "target"]))
    assert (list(table["value"]), list(table["count"])) == (["w", "f"], [2, 1])
    with pytest.raises(ValueError, match="a column key"):
        found.select("f", rest="drop").describe(edges=rows)
    with pytest.raises(ValueError, match="3 values for 2 edges"):
        found.describe(edges=pd.Series([*"xyz"], pd.MultiIndex.from_tuples([(0, 1)] * 3)))


def test_several_rows_of_one_edge_are_tags():
    rows = pd.DataFrame({"source": [0, 1, 0], "target": [1, 0, 1], "kind": [*"xyy"]})
    assert list(from_labels(nx.path_graph(2), [0]).describe(edges=rows)["count"]) == [1, 1]


def test_the_names_of_igraph_vertices():
    rows = pd.DataFrame({"source": [*"ab"], "target": [*"bc"], "kind": [*"xy"]})
    found = from_labels(igraph.Graph.TupleList([("c", "b"), ("b", "a")]), [0, 1])
    assert list(found.describe(edges=rows)["value"]) == ["y", "x"]
    assert found.memberships("a") == {2: {1: 1.0}}
    numbered = from_labels(igraph.Graph.TupleList([(2, 1), (1, 0)]), [0, 1])
    with pytest.warns(UserWarning, match="could be names or ids"):
        numbered.describe(nodes={0: "x"})


def test_a_table_of_one_side():
    found = from_labels(ec.from_edges([1, 2, 3], [1, 1, 9], bipartite=True), [0, 0, 1])
    users = pd.Series({1: "old", 2: "old", 3: "new"})
    assert list(found.describe(nodes=pd.concat({0: users}))["count"]) == [2, 1]
    assert list(found.describe(nodes=users[[2, 3]])["value"]) == ["old", "new"]
    with pytest.raises(ValueError, match="the id 1 is on both sides"):
        found.describe(nodes=users)


@pytest.mark.parametrize(
    ("values", "texts"),
    [
        ([True, None, False], {"True", "False"}),
        ([1, "1", 2.5], {"1", "1 (int)", "2.5"}),
        ([{"x": 1}, ["a", ["b"], None], []], {"{'x': 1}", "a", "['b']"}),
        ([{1, 2}, (2,), np.array([3])], {"1", "2", "3"}),
        (pd.to_datetime(["2024-01-01", None, None]), {"2024-01-01 00:00:00"}),
        ([np.inf, 1, 2], {"low"}),
        ([None, None, None], set()),
        ([[], [], []], set()),
    ],
)
def test_odd_values(values, texts, tmp_path):
    table = from_labels(nx.path_graph(3), [0, 0]).describe(nodes=dict(enumerate(values)))
    assert set(table["value"]) == texts
    assert table["q_value"].between(0, 1).all()
    table.to_parquet(tmp_path / "table.parquet")


def test_a_result_without_communities_has_no_rows(club):
    G, found = club
    assert found.select([], rest="drop").describe(nodes=G, edges=G).empty


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({}, TypeError, "describe needs attributes"),
        ({"nodes": "club"}, TypeError, "nodes must be"),
        ({"nodes": pd.Series(range(34))}, ValueError, "matched by its index"),
        ({"nodes": pd.Series([1, 2], ["n0", "n0"])}, ValueError, "repeats 'n0'"),
        ({"nodes": nx.path_graph(34).degree}, TypeError, "lists pairs"),
        ({"edges": nx.path_graph(79).edges(data="kind")}, TypeError, "lists pairs"),
        ({"nodes": [1, 2]}, ValueError, "2 rows for 34 nodes"),
        ({"edges": [1, 2]}, ValueError, "2 values for 78 edges"),
        ({"edges": pd.DataFrame({"source": [0], "target": [1]})}, ValueError, "no row of edges"),
        ({"nodes": {"n0": 1}, "min_share": 2}, ValueError, "min_share"),
    ],
)
def test_bad_input(club, options, error, message):
    with pytest.raises(error, match=message):
        club[1].describe(**options)


def test_one_line_gives_names_and_a_legend():
    G = nx.disjoint_union_all([nx.complete_graph(size) for size in (12, 11, 10, 3)])
    teams = pd.Series(["red"] * 23 + ["blue"] * 10 + [None] * 3, name="team")
    found = ec.edge_louvain_communities(G, seed=0)
    ax = ec.draw(found.named(found.describe(nodes=teams).query("q_value < 0.05")), legend=True)
    texts = [text.get_text() for text in ax.get_legend().texts]
    assert texts == ["team: red", "team: red (2)", "team: blue", "3"]
