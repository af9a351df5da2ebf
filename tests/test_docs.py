"""The code in the manual runs, and the manual names every public function."""

import re
from functools import partial
from inspect import signature
from textwrap import dedent, indent

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import nx_edgecomm as ec
from nx_edgecomm._core.louvain import weightings
from nx_edgecomm._inputs.graph import arrays_of
from tests import oracle
from tests.datasets import ROOT
from tests.processes import run_python

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def examples(page, language="python"):
    """Return the imports that the manual assumes, and a page's code. "py" needs its own test."""
    blocks = re.findall(f"```{language}\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)
    return ["import networkx as nx, nx_edgecomm as ec", *blocks]


def methods_table():
    page = (ROOT / "docs" / "which-method.md").read_text(encoding="utf-8")
    section = page.partition("## What each method takes")[2].partition("##")[0]
    return re.findall(r"^\| `(\w+)` \| (.*?) \|(.*)\|$", section, re.MULTILINE)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exec("\n".join(examples(page)), {})


def test_every_function_is_in_the_manual():
    manual = "".join(page.read_text(encoding="utf-8") for page in PAGES)
    code = " ".join(re.findall(r"```.*?```|`.*?`", manual, re.DOTALL))
    functions = {name for name in [*ec.__all__, *ec.igraph.__all__] if name[0].islower()}
    assert functions - set(re.findall(r"\w+", code)) == set()


def test_the_api_reference_lists_each_public_name_once_and_no_other():
    page = (ROOT / "docs" / "api.rst").read_text(encoding="utf-8")
    listed = {}
    for section in re.split(r"^\.\. (?:auto)?module:: ", page, flags=re.MULTILINE)[1:]:
        listed[section.split()[0]] = sorted(re.findall(r"^   ([\w.]+)$", section, re.MULTILINE))
    public = {module.__name__: sorted(module.__all__) for module in (ec, ec.dask, ec.igraph)}
    members = [f"EdgeCommunities.{name}" for name in vars(ec.EdgeCommunities) if name[0] != "_"]
    public["nx_edgecomm"] = sorted(public["nx_edgecomm"] + members)
    assert listed == public


def test_the_table_of_methods_lists_every_method():
    methods = {
        name
        for name in ec.__all__
        if re.search("_communities$|^community_hierarchy|^hierarchical", name)
    }
    others = {"compare_communities", "consensus_communities", "track_communities"}
    assert {name for name, *_ in methods_table()} == methods - others


@pytest.mark.parametrize(("name", "directed", "options"), methods_table())
def test_the_table_of_methods_is_true(name, directed, options):
    method = getattr(ec, name)
    taken = set(signature(method).parameters)
    in_any_row = set(re.findall(r"`(\w+)`", "".join(row[2] for row in methods_table())))
    assert set(re.findall(r"`(\w+)`", options)) == taken & in_any_row

    def run(G, **more):
        if "node_communities" in taken:
            more["node_communities"] = {node: node % 3 for node in G}
        found = method(G, **more, **({"seed": 0} if "seed" in taken else {}))
        return [each.labels.tolist() if hasattr(each, "labels") else each for each in levels(found)]

    def levels(found):
        return found if isinstance(found, ec.Hierarchy | ec.EdgeHierarchy) else [found]

    rng = np.random.default_rng(0)
    sources, targets = rng.integers(20, size=(2, 200))
    targets = 20 + sources // 10 * 10 + targets % 10  # two two-mode blocks, with parallel edges
    if "top_nodes" not in taken:
        targets[0] = sources[0]
    sides = {"top_nodes": range(20)} if "top_nodes" in taken else {}
    graph = partial(ec.from_edges, sources, targets, rng.integers(1, 4, 200))
    undirected = run(graph(), **sides)
    if directed in ("no", 'with `kind="v_T"` or another arc kind'):
        with pytest.raises(nx.NetworkXNotImplemented):
            run(graph(directed=True))
    if directed != "no":
        arcs = run(graph(directed=True), **sides, **({"kind": "v_T"} if "v_T" in directed else {}))
        assert "ignores" not in directed or arcs == undirected


@pytest.mark.slow
def test_the_example_with_a_dask_client(tmp_path):
    script = tmp_path / "script.py"
    *first, last = examples(ROOT / "docs" / "dask.md")
    once = indent("\n".join(first[1:]), "    ")  # each worker imports the script again
    script.write_text(f'{first[0]}\nif __name__ == "__main__":\n{once}\n{last}', encoding="utf-8")
    run_python(script, cwd=tmp_path)
    assert "community" in pd.read_parquet(tmp_path / "labelled")


def test_the_example_with_cdlib():
    pytest.importorskip("cdlib")
    exec("\n".join(examples(ROOT / "docs" / "recipes.md", "py")), {})


def test_the_example_of_a_new_weighting():
    names = dict(vars(weightings))
    exec("\n".join(map(dedent, examples(ROOT / "docs" / "internals.md", "py"))), names)
    G = nx.karate_club_graph()
    X, _ = oracle.incidence_and_adjacency(G)
    factor = names["_factor_s"](arrays_of(ec.convert(G)))
    F = factor.rows.to_matrix(len(G)).toarray()
    assert factor.unit * F @ F.T == pytest.approx(X.T @ X)
