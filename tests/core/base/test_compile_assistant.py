"""A first call works wherever users make it, and leaves no process behind."""

import os
import sys

import pytest

from tests.core.base.small_core import write_core
from tests.processes import run_python

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(os.name != "posix", reason="asks the system for any child"),
]

METHOD = """
import atexit, os, time
from .base import compile_team, jit
from .base.compile_assistant import compiling_in_parallel

@jit.kernel
def first():
    return 1

@jit.kernel
def second():
    return 2

def rehearsal():
    first()
    second()
    atexit.register(time.sleep, 60)  # so the assistant is there until it is stopped

def has_child():
    try:
        os.waitpid(-1, os.WNOHANG)
    except ChildProcessError:
        return False
    return True

def report():
    compile_team._count_cores = lambda: 2
    jit.always_compile()
    with compiling_in_parallel(rehearsal):
        total = first()
        while has_child() and not jit._is_cached.__wrapped__(second.function):
            time.sleep(0.01)
        total += second()
    was_helped = jit._compile_kernel(second.function).stats.cache_hits
    print(total, "helped" if was_helped else "alone", "child" if has_child() else "no child")
"""
SCRIPT = "from core.method import report\nreport()\n"
FORK = """
import os
from core.method import report
if os.fork() == 0:
    report()
else:
    os.wait()
"""
POOL = """
import multiprocessing
from core.method import report
pool = multiprocessing.get_context("fork").Pool(1)
pool.apply(report)
pool.close()
pool.join()
"""
NOTEBOOK = f"""
import nbclient, nbformat
cell = nbformat.v4.new_code_cell({SCRIPT!r})
nbclient.execute(nbformat.v4.new_notebook(cells=[cell]))
print(*(output.text for output in cell.outputs))
"""


@pytest.fixture
def root(tmp_path):
    write_core(tmp_path, 0)
    (tmp_path / "core/method.py").write_text(METHOD)
    return tmp_path


def output_of(script, root, **settings):
    (root / "script.py").write_text(script)
    defaults = {"NUMBA_CACHE_DIR": str(root / "cache"), "NUMBA_DISABLE_JIT": "0"}
    return " ".join(run_python("script.py", cwd=root, **defaults | settings).stdout.split())


def test_a_script_without_a_guard_runs_once(root):
    assert output_of(SCRIPT, root) == "3 helped no child"


def test_a_notebook(root):
    pytest.importorskip("nbclient")
    pytest.importorskip("ipykernel")
    assert output_of(NOTEBOOK, root) == "3 helped no child"


def test_a_forked_worker(root):
    assert output_of(FORK, root) == "3 helped no child"


def test_a_forked_worker_of_a_pool_compiles_alone(root):
    assert output_of(POOL, root) == "3 alone no child"


@pytest.mark.skipif(sys.platform != "linux", reason="sets the user's cache folder")
@pytest.mark.parametrize(("home", "expected"), [("home", "helped"), ("script.py/home", "alone")])
def test_a_read_only_install_with_and_without_a_home(home, expected, root):
    (root / "core/__pycache__").touch()  # a file in the folder's place stops even the superuser
    settings = {"NUMBA_CACHE_DIR": "", "XDG_CACHE_HOME": str(root / home)}
    assert output_of(SCRIPT, root, **settings) == f"3 {expected} no child"


def test_a_cache_folder_that_the_program_chooses(root):
    choice = "import numba\nnumba.config.CACHE_DIR = 'chosen'\n"
    assert output_of(choice + SCRIPT, root) == "3 helped no child"


def test_a_warm_cache_starts_no_process(root):
    output_of(SCRIPT, root)
    refusal = "from core.base import processes\ndel processes.start\n"
    assert output_of(refusal + SCRIPT, root) == "3 helped no child"
