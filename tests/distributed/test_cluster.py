"""ec.dask.edge_louvain on worker processes."""

import os

import dask.dataframe as dd
import numpy as np
import psutil
import pytest
from distributed import Client, LocalCluster

import nx_edgecomm as ec
from nx_edgecomm._core.synchronous.driver import SynchronousSearch
from nx_edgecomm._distributed import driver
from tests.engines import forced

from .frames import labels, table


@pytest.mark.filterwarnings("ignore::ResourceWarning", "ignore::DeprecationWarning")
@pytest.mark.slow
@forced("synchronous")
def test_two_workers_of_which_one_is_killed_give_the_labels_of_none(tmp_path, monkeypatch):
    monkeypatch.setattr(driver, "_ARCS_PER_BLOCK", 150)
    rows = table(330).astype(str)
    rows["w"] = np.random.default_rng(0).random(len(rows))
    expected = labels(rows, weight="w")
    dd.from_pandas(rows, npartitions=3).to_parquet(tmp_path / "edges")
    finish = SynchronousSearch.finish
    killed = []

    def kill_and_finish(*arguments, **options):
        if not killed:
            held = client.has_what()
            busiest = max(held, key=lambda worker: len(held[worker]))
            killed.append(client.run(os.getpid)[busiest])
            psutil.Process(killed[0]).kill()
        return finish(*arguments, **options)

    monkeypatch.setattr(SynchronousSearch, "finish", kill_and_finish)
    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    options["scheduler_kwargs"] = {"dashboard_address": "127.0.0.1:0", "dashboard": False}
    with LocalCluster(n_workers=2, **options) as cluster, Client(cluster) as client:
        frame = dd.read_parquet(tmp_path / "edges")
        ec.dask.edge_louvain(frame, weight="w", seed=0).to_parquet(tmp_path / "labelled")
        assert killed[0] not in client.run(os.getpid).values()
        with pytest.raises(ValueError, match="must be finite and not negative"):
            ec.dask.edge_louvain(frame.assign(w=-1), weight="w")
    assert dd.read_parquet(tmp_path / "labelled")["community"].compute().tolist() == expected


@pytest.mark.filterwarnings("ignore::ResourceWarning", "ignore::DeprecationWarning")
def test_after_its_client_has_closed_the_result_says_so():
    options = {"processes": False, "n_workers": 1, "dashboard_address": None}
    options["scheduler_kwargs"] = {"dashboard_address": "127.0.0.1:0", "dashboard": False}
    with Client(**options):
        result = ec.dask.edge_louvain(dd.from_pandas(table(330), npartitions=1), seed=0)
        assert result.persist()["community"].compute().tolist() == labels(table(330))
    with pytest.raises(RuntimeError, match="Client that has since closed"):
        result.compute()
    with Client(**options), pytest.raises(RuntimeError, match="Client that has since closed"):
        result.compute()
