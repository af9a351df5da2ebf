"""The guide's rule for choosing a resolution, run from the guide's own text."""

import re
from pathlib import Path

import networkx as nx
import pytest

import nx_edgecomm as ec
from tests.datasets import read_pairs, require_data

GUIDE = (Path(__file__).parents[2] / "docs" / "edge-louvain.md").read_text(encoding="utf-8")


def football():
    require_data()
    return nx.Graph(read_pairs("football").tolist())


GRAPHS = {
    "karate": (nx.karate_club_graph, 4, 13),
    "les-miserables": (nx.les_miserables_graph, 5, 12),
    "football": (football, 10, 14),
}


@pytest.mark.parametrize("grid", [[0.5, 1, 2, 4], [0.01, 0.3, 1, 2, 10, 100]])
@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("name", GRAPHS)
def test_the_rule_picks_neither_one_community_nor_tiny_ones(name, seed, grid):
    make_graph, fewest, most = GRAPHS[name]
    G = make_graph()
    names = {"ec": ec, "G": G, "scan": ec.resolution_scan(G, grid, n_runs=5, seed=seed)}
    [rule] = re.findall(r"^scores = .*?(?=```)", GUIDE, re.MULTILINE | re.DOTALL)
    exec(rule, names)
    assert fewest <= len(names["best"]) <= most
