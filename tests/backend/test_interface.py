"""The backend, against NetworkX's own functions."""

import inspect
import re
from itertools import pairwise

import networkx as nx
import pytest
from hypothesis import assume, given

import nx_edgecomm as ec
from nx_edgecomm._backend.info import get_info
from nx_edgecomm._backend.interface import interface
from nx_edgecomm._core.louvain.multilevel import Search
from tests import oracle
from tests.graphs import as_sets, graphs, labels_of, random_partition, resolutions, seeds
from tests.processes import run_python

SUITES = [
    "networkx.algorithms.community",
    "networkx.algorithms.centrality.tests.test_betweenness_centrality",
    "networkx.generators.tests.test_line",
]
OURS = {"backend": "edgecomm"}
community = nx.community
any_graphs = graphs(nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph)
needs_3_7 = pytest.mark.skipif(not hasattr(community, "is_cover"), reason="needs NetworkX 3.7")


@pytest.fixture
def priority():
    with nx.config.backend_priority(algos=["edgecomm"]):
        yield


@pytest.fixture
def searches(monkeypatch):
    """Record each level on which our engine moves groups."""
    seen, move = [], Search.move
    monkeypatch.setattr(Search, "move", lambda *a, **k: seen.append(a[1]) or move(*a, **k))
    return seen


@pytest.mark.slow
def test_networkx_passes_its_own_tests_through_us(tmp_path):
    """They run with the fallback on, so the log must show which calls we served."""
    log = tmp_path / "dispatch.log"
    run_python(
        *["-m", "pytest", "-q", "-p", "no:cacheprovider"],
        *[f"--log-file={log}", "--log-file-level=DEBUG", "--pyargs", *SUITES],
        cwd=tmp_path,
        NETWORKX_TEST_BACKEND="edgecomm",
        NETWORKX_FALLBACK_TO_NX="1",
    )
    served = re.findall(r"Using backend 'edgecomm' for call to '(\w+)'", log.read_text("utf-8"))
    assert set(served) >= set(get_info()["functions"]) & {*dir(nx), *dir(community)}


@pytest.mark.parametrize("name", sorted(set(get_info()["functions"]) & set(dir(community))))
def test_signatures_are_those_of_networkx(name):
    def parameters(function):
        return [
            (p.name, p.kind, p.default) for p in inspect.signature(function).parameters.values()
        ]

    theirs = [p for p in parameters(getattr(community, name)) if not p[0].startswith("backend")]
    assert parameters(getattr(interface, name)) == theirs


def test_each_way_in_reaches_our_engine(searches):
    G = nx.karate_club_graph()
    community.louvain_communities(G, seed=0)
    assert not searches
    by_name = community.louvain_communities(G, seed=0, **OURS)
    count = len(searches)
    assert community.louvain_communities(ec.convert(G), seed=0) == by_name
    with nx.config.backend_priority(algos=["edgecomm"]):
        assert community.louvain_communities(G, seed=0) == by_name
    assert len(searches) == 3 * count > 0


@pytest.mark.usefixtures("priority")
@pytest.mark.parametrize(("weight", "resolution"), [(-1, 1), (1, -1)])
def test_what_we_cannot_do_is_left_to_networkx(searches, weight, resolution):
    G = nx.karate_club_graph()
    G[0][1]["weight"] = weight
    options = {"seed": 0, "resolution": resolution}
    expected = list(community.louvain_partitions(G, backend="networkx", **options))
    assert list(community.louvain_partitions(G, **options)) == expected
    assert community.modularity(G, iter(expected[0]), resolution=resolution) == pytest.approx(
        community.modularity(G, expected[0], resolution=resolution, backend="networkx")
    )
    assert list(community.louvain_partitions(G, **options, **OURS)) == expected
    assert not searches


def test_edits_between_calls_are_seen():
    G = nx.path_graph(3)
    view = G.subgraph(G)
    for graph in (G, view, G, view):
        for heavy, light in [((0, 1), (1, 2)), ((1, 2), (0, 1))]:
            G.edges[heavy]["weight"], G.edges[light]["weight"] = 9, 0
            assert set(heavy) in community.louvain_communities(graph, **OURS)
    assert "edgecomm" not in G.__networkx_cache__.get("backends", {})


def test_a_weight_that_no_edge_has_gives_no_warning():
    G = nx.karate_club_graph()
    found = community.louvain_communities(G, weight="wieght", seed=0, **OURS)
    assert found == community.louvain_communities(G, weight=None, seed=0, **OURS)


@pytest.mark.parametrize("name", ["louvain", "leiden"])
def test_levels(name):
    G, options = nx.path_graph(200), {"seed": 0, "resolution": 0.05, **OURS}
    generator = getattr(community, f"{name}_partitions")(G, **options)
    assert inspect.isgenerator(generator)
    levels, communities = list(generator), getattr(community, f"{name}_communities")
    assert len(levels[0]) > len(levels[-1])
    assert levels == [communities(G, max_level=k + 1, **options) for k in range(len(levels))]
    assert levels[-1] == communities(G, **options)
    with pytest.raises(ValueError, match="max_level argument must be a positive integer"):
        communities(G, max_level=0, **options)


@pytest.mark.parametrize("lazy", [False, True])
@pytest.mark.parametrize("seed", range(5))
def test_leiden_levels_are_nested_connected_and_rising(seed, lazy):
    G = nx.karate_club_graph()
    G = nx.line_graph(G, kind="E", **OURS) if lazy else G
    metric = {"metric": "modularity"} if hasattr(community, "is_cover") else {}
    levels = list(community.leiden_partitions(G, seed=seed, **metric, **OURS))
    assert len(levels[0]) > len(levels[-1])
    assert levels[-1] == community.leiden_communities(G, seed=seed, **metric, **OURS)
    plain = G.copy()
    for finer, coarser in pairwise(levels):
        assert all(any(part <= whole for whole in coarser) for part in finer)
        assert all(nx.is_connected(plain.subgraph(part)) for part in finer)
        assert community.modularity(plain, finer) <= community.modularity(plain, coarser)


@given(any_graphs, seeds, resolutions)
def test_scores_equal_networkx(G, seed, resolution):
    assume(G.size("weight") and len(G) > 1)
    partition = random_partition(seed, G)
    for graph in (G, ec.convert(G)):
        for weight in ("weight", None):
            score = community.modularity(graph, partition, weight, resolution, **OURS)
            assert type(score) is float
            assert score == pytest.approx(community.modularity(G, partition, weight, resolution))
        quality = community.partition_quality(graph, partition, **OURS)
        assert quality == community.partition_quality(G, partition)


@pytest.mark.parametrize(
    "communities",
    [[{0, 1}, {2}], [{0, 1}], [{0, 1}, {1, 2}], [[0, 0, 1]], [{0, 1, 7}], [[0, 1, []]]],
)
def test_what_counts_as_a_partition(communities):
    G = nx.path_graph(3)
    valid = community.is_partition(G, communities)
    assert community.is_partition(G, iter(communities), **OURS) is valid
    if not valid:
        with pytest.raises(community.quality.NotAPartition):
            community.modularity(G, communities, **OURS)


@needs_3_7
@given(graphs(nx.Graph, nx.MultiGraph), seeds, resolutions)
def test_covers_equal_networkx(G, seed, resolution):
    cover = random_partition(seed, G) + random_partition(seed + 1, G)[1:]
    assert community.overlapping_modularity(
        G, cover, resolution=resolution, **OURS
    ) == pytest.approx(community.overlapping_modularity(G, cover, resolution=resolution))
    assert community.is_cover(G, cover[1:], **OURS) is community.is_cover(G, cover[1:])


@given(graphs(nx.Graph, nx.MultiGraph))
def test_deterministic_label_propagation_equals_networkx(G):
    ours, theirs = (community.label_propagation_communities(G, **how) for how in (OURS, {}))
    assert type(ours) is type(theirs)
    assert list(ours) == list(theirs)


@given(any_graphs, seeds)
def test_random_label_propagation_ends_where_networkx_would(G, seed):
    A = nx.to_numpy_array(G)
    fast = community.fast_label_propagation_communities(G, weight="weight", seed=seed, **OURS)
    assert oracle.is_fixed_point(A + A.T, labels_of(fast, G))
    unweighted = community.asyn_lpa_communities(G, seed=seed, **OURS)
    assert oracle.is_fixed_point(nx.to_numpy_array(G, weight=None) > 0, labels_of(unweighted, G))


def test_an_array_graph_falls_back_if_asked():
    with nx.config(fallback_to_nx=True):
        components = nx.connected_components(ec.from_edges([1, 3], [2, 4]))
        assert as_sets(components) == as_sets([{1, 2}, {3, 4}])
