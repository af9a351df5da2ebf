"""Whatever an edge result gives out can be saved, read again and passed back in.

Every edge has its own weight, which tells it apart whatever a file does to its ends.
"""

import json
import re
from io import BytesIO
from pathlib import Path
from xml.etree import ElementTree

import igraph
import networkx as nx
import pandas as pd
import polars as pl
import pytest

import nx_edgecomm as ec
from nx_edgecomm._inputs.graph import arrays_of
from tests.datasets import ROOT

from_labels = ec.EdgeCommunities.from_labels

WEIGHTS = [1, 2, 3, 4, 5, 6]
BOW_TIE = ([*"abccde"], [*"bcadec"])
GRAPHS = {
    "simple": ec.from_edges(*BOW_TIE, WEIGHTS),
    "multigraph": ec.from_edges([1, 2, 2, 3, 4, 4], [2, 1, 3, 4, 3, 4], WEIGHTS),
    "directed": ec.from_edges([*"abbcdd"], [*"bacdcc"], WEIGHTS, directed=True),
    "two-mode": ec.from_edges([1, 1, 2, 2, 3, 3], [1, 2, 1, 3, 3, 4], WEIGHTS, bipartite=True),
    "two-mode text": ec.from_edges([*"aabbcc"], [1, 2, 1, 3, 3, 4], WEIGHTS, bipartite=True),
    "mixed ids": ec.from_edges([1, "b", 3, 3, "d", 5], ["b", 3, 1, "d", 5, 3], WEIGHTS),
    "igraph": ec.convert(igraph.Graph.TupleList(zip(*BOW_TIE, WEIGHTS, strict=True), weights=True)),
}
WHOLE = [1, 1, 0, 0, 0, 0]
PARTIAL = [-1, 1, 0, 0, 0, -1]
MIXED = ("1", 1)
LABELS_AND_NAMES = [
    (WHOLE, None),
    (WHOLE, (0.5, 1.5)),
    (PARTIAL, None),
    (PARTIAL, ("x", "<é>")),
    (PARTIAL, (7, 0)),
    (PARTIAL, MIXED),
]


# Files: each function writes one, and returns what it reads from it.


def via_json(value):
    return json.loads(json.dumps(value))


def via_parquet(table, read):
    return read(BytesIO(table.to_parquet()))


def via_polars(column):
    file = BytesIO()
    pl.DataFrame({"community": column}).write_parquet(file)
    return pl.read_parquet(BytesIO(file.getvalue()))["community"]


def via_networkx(G, file):
    if file == "json":
        return nx.node_link_graph(via_json(nx.node_link_data(G)))
    getattr(nx, f"write_{file}")(G, "by networkx")
    return getattr(nx, f"read_{file}")("by networkx")


def via_igraph(g):
    del g.vs["name"]  # igraph cannot write tuples
    g.write_graphml("by igraph")
    return igraph.Graph.Read_GraphML("by igraph")


def exported(found, names):
    """Run the manual's recipe for Gephi and Cytoscape, and return the names of its files."""
    page = (ROOT / "docs" / "recipes.md").read_text(encoding="utf-8")
    code = re.search(r"## Gephi.*?```python\n(.*?)```", page, re.DOTALL)[1]
    code = code.replace("_attributes(network)", f"_attributes(network, names={names})")
    exec(code, {"nx": nx, "found": found})
    return {suffix: Path(f"calls.{suffix}") for suffix in ("gexf", "graphml", "cyjs")}


# What a result gives out.


def in_networkx(found, names):
    G = found.graph.to_networkx()
    found.set_edge_attributes(G, names=names)
    return G


def in_igraph(found, names):
    """Return a graph whose vertices are in another order, and are known only by their names."""
    G = found.graph.to_networkx()
    name_of = {node: data.get("name", node) for node, data in G.nodes(data=True)}
    position = {node: at for at, node in enumerate(reversed(name_of))}
    g = igraph.Graph([(position[u], position[v]) for u, v, *_ in found.edges], G.is_directed())
    g.vs["name"] = [name_of[node] for node in position]
    g.es["weight"] = WEIGHTS
    found.set_edge_attributes(g, names=names)
    return g


def by_edge(table):
    """Return the communities of a table under an index of edges, in another order."""
    index = [title for title in ("source", "target", "key") if title in table]
    return table.set_index(index)["community"][::-1]


def by_rows(found, table, names):
    """Return the community of each row, as looked up from its ends."""
    if found.graph.is_multigraph():  # where parallel edges may differ
        return table["community"]
    return found.labels_of(table["source"], table["target"], names=names)


def rebuilt(found, table):
    """Return the graph of a table's rows, and its communities."""
    ends = (map(str, table[title].to_list()) for title in ("source", "target"))
    graph = ec.from_edges(*ends, table["weight"], directed=found.graph.is_directed())
    return graph, table["community"]


def saved_table(found, names, read=pd.read_parquet):
    table = found.to_pandas(names=names)
    if found.graph is GRAPHS["two-mode text"]:  # as the recipe says
        table = table.astype({"source": str, "target": str})
    return via_parquet(table, read)


# A form takes a result and the option `names`. It gives labels of the same graph, another graph
# with the attribute "community", or a pair of another graph and its labels.
FORMS = {
    "dict": lambda f, n: f.to_dict(names=n),
    "JSON list": lambda f, n: via_json(list(f.to_dict(names=n).values())),
    "pandas column": lambda f, n: f.to_pandas(names=n)["community"],
    "pandas index": lambda f, n: by_edge(f.to_pandas(names=n)),
    "Parquet rows": lambda f, n: by_rows(f, saved_table(f, n), n),
    "Parquet graph": lambda f, n: rebuilt(f, saved_table(f, n, pl.read_parquet)),
    "Polars rows": lambda f, n: by_rows(f, saved_table(f, n, pl.read_parquet), n),
    "Polars column": lambda f, n: via_polars(f.to_pandas(names=n)["community"].tolist()),
    "NetworkX": in_networkx,
    "NetworkX JSON": lambda f, n: via_networkx(in_networkx(f, n), "json"),
    "igraph": in_igraph,
    "igraph GraphML": lambda f, n: via_igraph(in_igraph(f, n)),
    "GraphML": lambda f, n: nx.read_graphml(exported(f, n)["graphml"]),
    "GraphML into igraph": lambda f, n: igraph.Graph.Read_GraphML(str(exported(f, n)["graphml"])),
    "GEXF": lambda f, n: nx.read_gexf(exported(f, n)["gexf"]),
    "Cytoscape": lambda f, n: nx.cytoscape_graph(json.loads(exported(f, n)["cyjs"].read_text())),
}


@pytest.fixture(autouse=True)
def _in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def labels_by_weight(found):
    weights = arrays_of(found.graph).weights
    return dict(zip(weights, found.labels, strict=True))


def improved(graph, start):
    return ec.edge_louvain_communities(graph, initial=start, seed=0)


@pytest.mark.parametrize("kind", GRAPHS)
@pytest.mark.parametrize("form", FORMS)
def test_the_same_communities_come_back(form, kind):
    graph = GRAPHS[kind]
    for numbers, names in LABELS_AND_NAMES:
        found = from_labels(graph, numbers, background=-1).named(names or (0, 1))
        given = FORMS[form](found, names is not None)
        if isinstance(given, nx.Graph | igraph.Graph):
            given = (given, "community")
        other, labels = given if isinstance(given, tuple) else (graph, given)
        again = from_labels(other, labels, background=-1)
        assert labels_by_weight(again) == dict(zip(WEIGHTS, numbers, strict=True))
        assert again.names == found.names or (names, again.names) == (MIXED, ("1", "1 (int)"))
        if other is not graph:
            continue

        assert ec.compare_communities(labels, found) == 1
        if graph.is_directed():  # which modularity refuses
            continue
        if not found.background:
            expected = ec.edge_modularity(graph, numbers)
            assert ec.edge_modularity(graph, labels) == pytest.approx(expected)
        elif names:  # without them, -1 is a label like any other
            assert improved(graph, labels) == improved(graph, found)


def test_a_score_names_the_way_in_for_labels_with_a_background():
    found = from_labels(GRAPHS["simple"], PARTIAL, background=-1)
    with pytest.raises(ValueError, match=r"from_labels\(..., background=-1\)"):
        ec.edge_modularity(found.graph, found.to_dict(names=True))


@pytest.mark.parametrize("kind", GRAPHS)
def test_sets_of_edges_come_back_from_json(kind):
    found = from_labels(GRAPHS[kind], PARTIAL, background=-1)
    stored = via_json([list(community) for community in found])
    assert from_labels(found.graph, stored, background=-1) == found


@pytest.mark.parametrize("kind", GRAPHS)
def test_exported_edges_have_distinct_ids_and_their_ends_are_node_ids(kind):
    files = exported(from_labels(GRAPHS[kind], WHOLE), names=False)
    elements = json.loads(files.pop("cyjs").read_text())["elements"]
    listings = [[[each["data"] for each in elements[part]] for part in ("nodes", "edges")]]
    for path in files.values():
        tree = ElementTree.parse(path)
        listings.append([tree.findall(f".//{{*}}{tag}") for tag in ("node", "edge")])
        assert len({edge.get("id") for edge in listings[-1][1]} - {None}) == len(WEIGHTS)
    for nodes, edges in listings:
        ends = {edge.get(end) for edge in edges for end in ("source", "target")}
        assert ends == {node.get("id") for node in nodes}


# The graphs that results give out.


def halves(G):
    return ec.EdgeCommunities.from_labels(G, [edge[0] < 9 for edge in G.edges])


AGGREGATED = {
    "edges": lambda G, **options: halves(G).aggregate_graph(**options),
    "nodes": lambda G, **options: ec.aggregate_graph(G, {u: u % 3 for u in G}, **options),
    "levels": lambda G, **options: ec.hierarchical_label_propagation(nx.Graph(G), seed=0).graph(
        0, **options
    ),
}


def as_text(G):
    ends = tuple if G.is_directed() else sorted
    edges = [(*ends(map(str, (u, v))), weight) for u, v, weight in G.edges(data="weight")]
    return sorted(map(str, G)), sorted(edges)


@pytest.mark.parametrize("file", ["graphml", "gexf", "gml", "json"])
@pytest.mark.parametrize("graph_class", [nx.Graph, nx.MultiDiGraph])
@pytest.mark.parametrize("name", AGGREGATED)
def test_an_aggregated_graph_without_members_comes_back(name, graph_class, file):
    G = graph_class(nx.karate_club_graph())
    again = via_networkx(AGGREGATED[name](G, members=False), file)
    assert as_text(again) == as_text(AGGREGATED[name](G))


def test_a_merged_node_takes_no_name_of_the_users():
    G = nx.path_graph(["a", "<interior 0>", "b"])
    small = ec.EdgeCommunities.from_labels(G, [0, 1]).aggregate_graph(members=False)
    assert set(small) == {"<interior 0>", "<interior 0+>", "<interior 1+>"}
