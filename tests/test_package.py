import inspect
from importlib.machinery import SourceFileLoader

import pytest

import nx_edgecomm as ec
from nx_edgecomm import _homes, _moved
from tests.datasets import DATA, ROOT, require_data
from tests.processes import run_python


def test_importing_loads_nothing_heavy_and_says_nothing():
    """NetworkX imports this package, so its users pay for whatever we load."""
    code = (
        "import sys, networkx\n"
        "assert 'nx_edgecomm' in sys.modules\n"
        "heavy = {'numpy', 'numba', 'scipy', 'igraph', 'matplotlib', 'pandas'} & set(sys.modules)\n"
        "assert not heavy, heavy"
    )
    done = run_python("-W", "error", "-c", code)
    assert done.stdout + done.stderr == ""


def test_a_call_imports_only_its_own_part_of_the_package():
    code = (
        "import sys, networkx as nx, nx_edgecomm as ec\n"
        "ec.edge_louvain_communities(nx.karate_club_graph())\n"
        "print(*sys.modules)"
    )
    needless = {"nx_edgecomm._drawing", "nx_edgecomm._core.inference", "scipy.special"}
    assert not needless & set(run_python("-c", code).stdout.split())


def test_public_names_are_found_without_sources(monkeypatch):
    monkeypatch.setattr(SourceFileLoader, "get_source", lambda *_: None)
    monkeypatch.setattr(_homes, "_read_homes", _homes._read_homes.__wrapped__)
    assert ec.__getattr__("convert").__name__ == "convert"


def test_the_extras_are_not_needed():
    code = (
        "import sys; sys.modules.update(igraph=None, matplotlib=None, pandas=None)\n"
        "import networkx as nx\n"
        "from nx_edgecomm import *\n"
        "found = edge_louvain_communities(nx.karate_club_graph())\n"
        "try: found.to_pandas()\n"
        "except ImportError as error: print(error)"
    )
    assert "nx-edgecomm[pandas]" in run_python("-c", code).stdout


@pytest.mark.parametrize("name", ec.__all__)
def test_public_names_have_an_example(name):
    assert ">>>" in inspect.getdoc(getattr(ec, name))
    assert name in dir(ec)


def test_unknown_names_raise():
    with pytest.raises(AttributeError, match="no attribute 'edge_luvain'"):
        _ = ec.edge_luvain


def test_no_module_has_a_name_that_old_pickles_need():
    """The alias in sys.modules would hide it."""
    aliases = [*_moved._PRIVATE, *_moved._PUBLIC]
    paths = [ROOT.joinpath("nx_edgecomm", *alias.split(".")) for alias in aliases]
    assert [path for path in paths if path.is_dir() or path.with_suffix(".py").exists()] == []


def test_quickstart(tmp_path):
    output = run_python(ROOT / "docs/examples/quickstart.py", cwd=tmp_path).stdout
    assert "top_nodes" in output
    assert (tmp_path / "communities.png").exists()
    assert "254 edges" in output
    assert "Valjean" in output.partition("bridge")[2]


@pytest.mark.slow
def test_openflights_example():
    require_data()
    output = run_python(ROOT / "docs/examples/openflights.py", DATA).stdout
    assert "Heathrow" in output
    assert "18,193" in output
