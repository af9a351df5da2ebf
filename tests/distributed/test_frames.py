"""What ec.dask.edge_louvain reads, returns and refuses, on Dask's default scheduler."""

import dask
import dask.dataframe as dd
import networkx as nx
import numpy as np
import pandas as pd
import pytest

import nx_edgecomm as ec
from nx_edgecomm._core import choice
from nx_edgecomm._core.base.arrays import Edges
from nx_edgecomm._core.louvain.multilevel import Search
from nx_edgecomm._core.louvain.sequential import sequential_louvain
from nx_edgecomm._core.synchronous import driver as synchronous_driver
from nx_edgecomm._core.synchronous.blocks import LocalBlocks
from nx_edgecomm._core.synchronous.driver import SynchronousSearch
from nx_edgecomm._core.synchronous.steps import label_edges
from nx_edgecomm._distributed import driver, one_task
from tests.datasets import REFERENCE_Q, array_graph, read_pairs, require_data
from tests.engines import forced
from tests.graphs import random_graph
from tests.processes import run_python

from .frames import labelled, labels, table

BOW_TIE = pd.DataFrame({"source": [0, 0, 1, 2, 2, 3], "target": [1, 2, 2, 3, 4, 4]})


@pytest.fixture(params=["sequential", "synchronous"])
def each_search(request):
    with forced(request.param):
        yield


def groups(found):
    return pd.factorize(np.asarray(found))[0].tolist()


def multigraph():
    """Return weighted rows with loops and parallel edges, on the nodes 0 to n - 1."""
    rows = table()
    loops = rows[:20].assign(target=rows["source"][:20])
    rows = pd.concat([rows, rows[:200], loops], ignore_index=True)
    rows[:] = np.unique(rows, return_inverse=True)[1].reshape(-1, 2)
    return rows.assign(w=np.random.default_rng(0).random(len(rows)))


@forced("synchronous")
def test_many_blocks_give_the_labels_of_the_rounds_in_memory(monkeypatch):
    rows = multigraph()
    monkeypatch.setattr(driver, "_ARCS_PER_BLOCK", 450)
    monkeypatch.setattr(driver, "HUGE", 0)
    found = labels(rows, 5, weight="w", resolution=1.5)

    # With the edges in this order, the lists in memory are sorted as the blocks are.
    ends = np.sort(rows[["source", "target"]].to_numpy(np.int32))
    order = np.lexsort((rows["w"], ends[:, 1], ends[:, 0]))
    sources, targets = ends[order].T.copy()
    edges = Edges(int(ends.max()) + 1, sources, targets, rows["w"].to_numpy()[order], False)
    rounds = SynchronousSearch(LocalBlocks(edges, 1), 1.5, Search(np.random.default_rng(0)))
    rounds.start(rounds.cluster_nodes(is_patient=True))
    rounds.finish(1e-7)
    expected = np.empty_like(sources)
    label_edges(rounds.view, sources, targets, expected)
    assert groups(np.array(found)[order]) == groups(expected)
    sizes = np.bincount(found)
    assert sizes.size > 5
    assert sizes.tolist() == sorted(sizes[sizes > 0], reverse=True)


@pytest.mark.usefixtures("each_search")
def test_order_partitions_and_direction_do_not_count_but_the_seed_does():
    rows = multigraph()
    mixed = rows.sample(frac=1, random_state=0)
    mixed.columns = ["target", "source", "w"]
    expected = labels(rows, 1, weight="w")
    assert labelled(mixed, 3, weight="w").sort_index()["community"].tolist() == expected
    assert labels(rows, 1, weight="w", seed=1) != expected


@pytest.mark.parametrize("name", ["openflights", "as-22july06"])
def test_quality_on_real_graphs(name):
    require_data()
    pairs = read_pairs(name)
    found = labels(pd.DataFrame(pairs, columns=["source", "target"]))
    assert ec.edge_modularity(array_graph(pairs), found) > REFERENCE_Q[name] - 0.015


def test_separate_cliques_are_the_communities_largest_first():
    cliques = nx.disjoint_union_all(nx.complete_graph(n) for n in (3, 5, 4))
    assert labels(nx.to_pandas_edgelist(cliques)) == [2] * 3 + [0] * 10 + [1] * 6


RENAMINGS = {
    "sparse and negative": lambda rows: rows * 2**60 - 2**62,
    "unsigned": lambda rows: rows.astype("uint64") + np.uint64(2**64 - 5),
    "two widths": lambda rows: rows.astype({"source": "Int8", "target": "uint64"}),
    "whole floats": lambda rows: rows.astype({"source": float}),
    "text": lambda rows: rows.map(lambda node: "é" * 20 + str(node)),
    "categories": lambda rows: rows.astype(str).astype("category"),
}


@pytest.mark.parametrize("rename", RENAMINGS.values(), ids=RENAMINGS)
def test_ids_of_any_type(rename):
    assert groups(labels(rename(BOW_TIE))) == [0, 0, 0, 1, 1, 1]


def test_all_else_in_the_frame_is_kept_and_partitions_may_be_empty():
    rows = BOW_TIE.astype(str).set_axis(["from", "to"], axis=1).assign(community=0.5, n=range(6))
    rows.index = pd.Index([10, 10, 20, 30, 40, 50], name="when")
    frame = dd.from_pandas(rows, npartitions=1).repartition(divisions=[10, 11, 12, 50])
    result = ec.dask.edge_louvain(frame, "from", "to", seed=0)
    assert result.divisions == frame.divisions
    found = result.compute()
    assert found.dtypes.equals(result.dtypes)
    assert groups(found.pop("community")) == [0, 0, 0, 1, 1, 1]
    pd.testing.assert_frame_equal(found, frame.compute().drop(columns="community"))
    assert frame["community"].compute().tolist() == [0.5] * 6


@pytest.mark.parametrize("scale", [1e-300, 1e307])
@pytest.mark.usefixtures("each_search")
def test_weightless_edges_join_an_end_or_the_background(scale):
    light = pd.DataFrame({"source": [0, 8, 4], "target": [7, 9, 5], "w": [0, 0, scale * 1e-60]})
    rows = pd.concat([BOW_TIE.assign(w=scale), light])
    assert labels(rows, weight="w") in ([a, a, a, b, b, b, a, -1, b] for a, b in [(0, 1), (1, 0)])


def test_frames_without_weight_or_rows():
    assert labels(BOW_TIE.assign(w=0), weight="w") == [-1] * 6
    assert labelled(BOW_TIE[:0])["community"].dtype == np.int32


@pytest.mark.parametrize("bad", [np.nan, -1.0, np.inf, "heavy"])
def test_a_bad_weight_gets_the_error_of_from_edges(bad):
    rows = pd.DataFrame({"source": ["a"], "target": ["b"], "w": [bad]})
    with pytest.raises(ValueError, match="has the weight") as expected:
        ec.from_edges(rows["source"], rows["target"], rows["w"])
    with pytest.raises(ValueError, match="has the weight") as error:
        ec.dask.edge_louvain(dd.from_pandas(rows), weight="w")
    assert str(error.value) == str(expected.value).replace(", 0)", ")")


@pytest.mark.parametrize("kind", [float, "Int64", "string", "category"])
def test_a_missing_id_is_named(kind):
    rows = BOW_TIE.assign(target=pd.Series([1, 2, 2, 3, None, 4]).astype(kind))
    with pytest.raises(ValueError, match="id at index 4 of column 'target' is missing"):
        ec.dask.edge_louvain(dd.from_pandas(rows))


@pytest.mark.parametrize(
    ("rows", "options", "error", "message"),
    [
        (BOW_TIE, {"source": "from"}, ValueError, r"columns \['source', 'target'\]; got 'from'"),
        (BOW_TIE, {"weight": "w"}, ValueError, "weight must name one of the columns"),
        (BOW_TIE, {"weight": np.ones(6)}, TypeError, "weight must be the name of a column"),
        (BOW_TIE, {"resolution": -1}, ValueError, "resolution must be"),
        (BOW_TIE.assign(community=1), {"target": "community"}, ValueError, "would replace"),
        (BOW_TIE.astype({"target": str}), {}, TypeError, "all text; got 0 and '1'"),
        (BOW_TIE / 2, {}, TypeError, "column 'source' must be all integers"),
        (BOW_TIE.astype("datetime64[s]"), {}, TypeError, "got timestamp"),
    ],
)
def test_the_call_itself_refuses(rows, options, error, message):
    with pytest.raises(error, match=message):
        ec.dask.edge_louvain(dd.from_pandas(rows, npartitions=1), **options)


def test_python_objects_of_two_types_are_refused():
    rows = pd.DataFrame({"source": [1, "1"], "target": [2, 3]})
    as_objects = dask.config.set({"dataframe.convert-string": False})
    with as_objects, pytest.raises(TypeError, match=r"astype\(str\)"):
        labels(rows, 1)


def test_a_pandas_frame_is_refused():
    with pytest.raises(TypeError, match=r"got pandas\.DataFrame.*from_pandas"):
        ec.dask.edge_louvain(BOW_TIE)


def test_the_empty_id_warns_and_progress_shows(capsys):
    with pytest.warns(UserWarning, match="empty text"):
        labels(BOW_TIE.astype(str).replace("3", ""), progress=True)
    assert "steps" in capsys.readouterr().err


def test_files_that_change_before_the_result_is_computed(tmp_path):
    BOW_TIE.to_csv(tmp_path / "edges.csv", index=False)
    result = ec.dask.edge_louvain(dd.read_csv(tmp_path / "edges.csv"))
    (BOW_TIE + 1).to_csv(tmp_path / "edges.csv", index=False)
    with pytest.raises(ValueError, match="same rows each time"):
        result.compute()


def test_hubs_list_as_many_labels_as_the_client_has_room_for(monkeypatch):
    monkeypatch.setattr(driver, "_LABELS_AT_LEAST", 0)
    assert driver.most_labels(np.array([1] * 9 + [30])) == 30
    assert driver.most_labels(np.array([1] * 8 + [500, 500])) == (40 - 8) // 2


def test_without_dask_the_error_names_the_extra():
    code = (
        "import sys; sys.modules.update(dask=None, pandas=None, pyarrow=None)\n"
        "import nx_edgecomm as ec\n"
        "try: ec.dask.edge_louvain(None)\n"
        "except ImportError as error: print(error)"
    )
    assert "nx-edgecomm[dask]" in run_python("-c", code).stdout


def test_the_result_is_a_frame_like_any_other(tmp_path):
    result = ec.dask.edge_louvain(dd.from_pandas(BOW_TIE, npartitions=2), seed=0)
    expected = result.compute()
    assert result.persist().compute().equals(expected)
    assert pd.concat(dask.compute(*result.to_delayed())).equals(expected)
    assert [row["community"] for _, row in result.iterrows()] == expected["community"].tolist()
    written = result.to_csv(tmp_path / "part-*.csv", index=False)
    assert pd.concat(map(pd.read_csv, written)).to_numpy().tolist() == expected.to_numpy().tolist()
    assert len(ec.dask.edge_louvain(result[result["community"] == 0], seed=0).compute()) == 3


def as_rows(G):
    return nx.to_pandas_edgelist(G).assign(weight=lambda rows: rows.get("weight", 1.0))


UNSUITED = {
    "hubs": (nx.complete_bipartite_graph(2, 300), 1),
    "high resolution": (nx.les_miserables_graph(), 10),
    "loops and parallel edges": (random_graph(0, 60, 200, hubs=True), 1),
}


@pytest.mark.parametrize("name", UNSUITED)
def test_a_graph_that_does_not_suit_the_rounds_scores_as_in_memory(name, monkeypatch):
    G, resolution = UNSUITED[name]
    monkeypatch.setattr(choice, "LARGE", 1)
    monkeypatch.setattr(driver, "_ARCS_PER_BLOCK", 250)
    found = labels(as_rows(G), weight="weight", resolution=resolution)
    in_memory = ec.edge_louvain_communities(G, resolution=resolution, seed=0)
    assert ec.edge_modularity(G, found, resolution=resolution) > in_memory.quality - 0.01


@pytest.mark.parametrize("sides", [(2, 300), (100, 400)], ids=["hubs", "oscillation"])
def test_a_graph_that_does_not_fit_one_task_either_gets_a_warning(sides, monkeypatch):
    pairs = np.indices(sides).reshape(2, -1).T + np.array([0, sides[0]])
    rows = pd.DataFrame(pairs, columns=["source", "target"])
    monkeypatch.setattr(driver, "HUGE", len(rows))
    assert ec.edge_modularity(array_graph(pairs), labels(rows)) > 0.49
    monkeypatch.setattr(driver, "HUGE", len(rows) - 1)
    with pytest.warns(RuntimeWarning, match="does not suit the search on Dask"):
        labels(rows)


@forced("synchronous")
def test_the_client_gets_no_more_labels_than_it_has_room_for(monkeypatch):
    def counted(pieces, *others):
        lengths.extend(piece.lengths.max(initial=0) for piece in pieces)
        return coarse_level(pieces, *others)

    lengths = []
    coarse_level = synchronous_driver.coarse_level
    monkeypatch.setattr(synchronous_driver, "coarse_level", counted)
    monkeypatch.setattr(driver, "_LABELS_AT_LEAST", 0)
    monkeypatch.setattr(driver, "_LABELS_PER_NODE", 2)
    labels(table())
    assert max(lengths) == 2


def test_one_task_searches_the_graph_of_the_rows(monkeypatch):
    def noted(objective, *others):
        searched.append(objective.edges)
        return sequential_louvain(objective, *others)

    searched = []
    monkeypatch.setattr(one_task, "sequential_louvain", noted)
    labels(pd.DataFrame({"source": [0, 1, 1, 2, 2], "target": [1, 0, 2, 2, 2]}))
    assert searched[0].sum_at_ends(searched[0].weights).tolist() == [2, 3, 5]
