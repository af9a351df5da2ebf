"""Compiling in several processes."""

import multiprocessing
import os
import shutil
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from nx_edgecomm._core.base import compile_notice, compile_team, processes
from nx_edgecomm._core.base.compile_team import Team, claim, release, working_with
from tests.processes import run_python

FIRST_CALL = """
import os
import networkx as nx
import nx_edgecomm as ec
from nx_edgecomm._core.base import compile_team, jit

compile_team._count_cores = lambda: 2
G = nx.gnm_random_graph(200, 800, seed=0)
expected = ec.edge_louvain_communities(G, seed=0)
jit.always_compile()
print(ec.edge_louvain_communities(G, seed=0) == expected)
print(any(each.stats.cache_hits for each in jit._kernels))
try:
    os.waitpid(-1, os.WNOHANG)
except ChildProcessError:
    print("no child")
"""


def idle(claims):
    """Start an assistant that only waits."""
    return subprocess.Popen([sys.executable, "-S", "-c", "input()"], stdin=subprocess.PIPE)


@pytest.fixture
def team(monkeypatch):
    monkeypatch.setattr(compile_team, "_count_cores", lambda: 2)
    made = Team(idle)
    yield made
    made.stop()


@pytest.mark.slow
@pytest.mark.skipif(os.name != "posix", reason="asks the system for any child")
def test_an_assistant_compiles_for_a_script_without_a_guard(tmp_path):
    (tmp_path / "script.py").write_text(FIRST_CALL)
    settings = {"NUMBA_CACHE_DIR": str(tmp_path / "cache"), "NUMBA_DISABLE_JIT": "0"}
    done = run_python(tmp_path / "script.py", **settings)
    assert (done.stdout.splitlines(), done.stderr) == (["True", "True", "no child"], "")


def test_nothing_outlives_an_interruption(team, tmp_path):
    def interrupted():
        with working_with(team):
            team.start(tmp_path)
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        interrupted()
    [assistant] = team.assistants
    assert assistant.poll() is not None
    assert not Path(team.claims).exists()
    assert compile_team.current_team() is None


@pytest.mark.slow
def test_a_process_ends_when_its_parent_is_gone():
    with processes.start(wait_for_ever) as orphan:
        try:
            orphan.stdin.close()  # as the system does for a parent that is killed
            assert orphan.wait(60) == 1
        finally:
            orphan.kill()


def wait_for_ever():
    time.sleep(600)


@pytest.mark.parametrize("ending", ["finishes", "dies"])
def test_the_caller_waits_for_a_claimed_kernel_until_its_assistant(
    ending, team, tmp_path, monkeypatch
):
    def sleep(_):
        waits.append(ending)
        if ending == "finishes":
            release(team.claims, "taken")
        else:
            processes.stop(team.assistants)

    waits = []
    team.start(tmp_path)
    monkeypatch.setattr(time, "sleep", sleep)
    claim(team.claims, "taken")
    team.wait_for("free")
    assert not waits
    assert not claim(team.claims, "free")
    team.wait_for("taken")
    assert waits == [ending]


def test_a_long_wait_for_an_assistant_says_so_once(team, tmp_path, monkeypatch, capsys):
    def sleep(seconds):
        waits.append(seconds)
        if sum(waits) > 3:
            release(team.claims, "taken")

    waits = []
    team.start(tmp_path)
    monkeypatch.setattr(time, "sleep", sleep)
    monkeypatch.setattr(compile_team, "notice", compile_notice.CompileNotice())
    monkeypatch.delenv("NX_EDGECOMM_QUIET")
    claim(team.claims, "taken")
    team.wait_for("taken")
    assert capsys.readouterr().err.count("precompile()") == 1


@pytest.mark.parametrize(
    ("owner", "name", "value"),
    [
        (compile_team, "_count_cores", lambda: 1),
        (multiprocessing, "parent_process", object),
        (sys, "frozen", True),
        (sys, "executable", shutil.which("true")),
        (sys, "executable", None),
        (sys, "executable", "/nowhere/python"),
    ],
)
def test_the_caller_compiles_alone_if_it_must(owner, name, value, team, tmp_path, monkeypatch):
    monkeypatch.setattr(owner, name, value, raising=False)
    team.start(tmp_path)
    team.wait_for("kernel")
    assert not team.assistants


def test_no_assistant_starts_from_a_pool_of_threads(team, tmp_path):
    with ThreadPoolExecutor(1) as pool:
        pool.submit(team.start, tmp_path).result()
    assert not team.assistants


def test_no_assistant_starts_without_a_folder_for_the_cache(team, tmp_path):
    (tmp_path / "file").touch()
    team.start(tmp_path / "file" / "cache")
    assert not team.assistants
