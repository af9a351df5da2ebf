"""Compiling ahead, and the line that explains a wait."""

import io
import subprocess
import sys
import threading

import pytest

import nx_edgecomm as ec
from nx_edgecomm import _precompile
from nx_edgecomm._core.base import compile_notice, jit
from tests.processes import run_python

UNCOMPILED = """
import gc, importlib, pkgutil
import nx_edgecomm as ec
from nx_edgecomm._core.base import jit

ec.precompile(n_jobs=2, progress=False)
for module in pkgutil.walk_packages([ec.__path__[0] + "/_core"], "nx_edgecomm._core."):
    importlib.import_module(module.name)
kernels = [each.function for each in gc.get_objects() if isinstance(each, jit.Kernel)]
print(len(kernels) > 50, *(each for each in kernels if not jit._compile_kernel(each).signatures))
"""


@pytest.mark.slow
def test_a_script_without_a_guard_compiles_every_kernel(tmp_path):
    (tmp_path / "script.py").write_text(UNCOMPILED)
    done = run_python(tmp_path / "script.py")
    assert (done.stdout.strip(), done.stderr) == ("True", "")


def test_no_process_outlives_an_interruption(monkeypatch):
    def start(_, **options):
        started.append(popen([sys.executable, "-c", "input()"], stdin=subprocess.PIPE))
        return started[-1]

    def interrupt(_):
        raise KeyboardInterrupt

    started, popen = [], subprocess.Popen
    monkeypatch.setattr(subprocess, "Popen", start)
    monkeypatch.setattr(_precompile.time, "sleep", interrupt)
    with pytest.raises(KeyboardInterrupt):
        ec.precompile(n_jobs=2, progress=False)
    [process] = started
    with process:
        assert process.poll() is not None


@pytest.mark.skipif(jit.policy.mode == "python", reason="Numba is switched off")
@pytest.mark.parametrize(("limit", "quiet", "n_lines"), [(0, "", 1), (0, "1", 0), (1000, "", 0)])
def test_long_compiling_says_so_once(limit, quiet, n_lines, monkeypatch):
    monkeypatch.setenv("NX_EDGECOMM_QUIET", quiet)
    monkeypatch.setattr(compile_notice, "_LONG", limit)
    monkeypatch.setattr(jit, "notice", compile_notice.CompileNotice())
    monkeypatch.setattr(jit, "_source_digest", str)  # so that nothing is cached
    monkeypatch.setattr(sys, "stderr", io.StringIO())
    threads = set(threading.enumerate())
    double = jit.kernel(lambda x: 2 * x)
    assert [double(1), double(0.25)] == [2, 0.5]
    assert sys.stderr.getvalue().count("precompile()") == n_lines
    assert set(threading.enumerate()) <= threads
