import os
import shutil

import numpy as np
import pytest

from nx_edgecomm._core import jit, labels
from tests.processes import run_python


def test_editing_a_callee_refreshes_the_cache(tmp_path):
    package = tmp_path / "kernels"
    package.mkdir()
    shutil.copy(jit.__file__, package)
    (package / "outer.py").write_text(
        "from .jit import kernel\nfrom .inner import value\n"
        "@kernel\ndef answer():\n    return value()\n"
    )
    for value in (1, 22):
        (package / "inner.py").write_text(
            f"from .jit import helper\n@helper\ndef value():\n    return {value}\n"
        )
        done = run_python("-c", "from kernels.outer import answer; print(answer())", cwd=tmp_path)
        assert int(done.stdout) == value


@pytest.mark.skipif(not os.environ.get("NUMBA_BOUNDSCHECK"), reason="needs NUMBA_BOUNDSCHECK=1")
def test_the_run_with_bounds_checks_really_checks():
    one = np.zeros(1, np.int32)
    with pytest.raises(IndexError):
        labels._renumber(one + 5, one, one.copy())


def test_kernels_also_run_as_plain_python_for_a_debugger():
    code = (
        "import networkx as nx, nx_edgecomm as ec; G = nx.karate_club_graph()\n"
        "print(ec.edge_leiden_communities(G, seed=0), ec.link_communities(G))\n"
        "print(ec.arc_label_propagation_communities(G, seed=0).labels)\n"
        "print(ec.label_propagation_communities(G, seed=0))"
    )
    assert run_python("-c", code, NUMBA_DISABLE_JIT="1").stdout == run_python("-c", code).stdout
