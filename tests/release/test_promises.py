"""Programs keep working, and stored objects keep opening."""

import json
import pickle
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from nx_edgecomm._inputs.wrappers import unwrap
from tests.processes import run_python
from tests.release.surface import contents, parameters, public_objects
from tests.test_igraph_options import FUNCTION_OF

FOLDER = Path(__file__).parent
RELEASES = ["7eb6aa0", "2101791", "0.3.0"]


def recorded(file):
    """Return one table of all releases, with keys such as "7eb6aa0/result"."""
    table = {}
    for release in RELEASES:
        rows = json.loads((FOLDER / release / file).read_text(encoding="utf-8"))
        table |= {f"{release}/{key}": value for key, value in rows.items()}
    return table


def load(kind):
    return pickle.loads((FOLDER / f"{kind}.pickle").read_bytes())


SIGNATURES = recorded("signatures.json")
CONTENTS = recorded("contents.json")
OPTIONS = ["options", "VAR_KEYWORD", None]

# The only defaults that may differ from 7eb6aa0's, because those gave wrong results: with a
# label for each arc, label propagation broke even a triangle apart. None stands for "joint" under
# label propagation, and for the released "stronger" under every other algorithm.
CORRECTED_DEFAULTS = {
    ("arc_label_propagation_communities", "reciprocal"): "'joint'",
    ("line_graph_communities", "reciprocal"): "None",
}


def positional(listed):
    return [name for name, kind, _ in listed if kind.startswith("POSITIONAL")]


@pytest.mark.parametrize("name", SIGNATURES)
def test_every_released_call_is_still_accepted(name):
    released = SIGNATURES[name]
    release, _, name = name.partition("/")
    current = parameters(public_objects()[name])
    if released is None:  # an attribute
        assert current is None
        return
    released = [
        [parameter, kind, CORRECTED_DEFAULTS.get((name, parameter), default)]
        for parameter, kind, default in released
    ]
    if name.startswith("igraph.") and OPTIONS in released and OPTIONS not in current:
        # The helper took the options of its function, and now lists them.
        function = FUNCTION_OF[name.removeprefix("igraph.")].__name__
        taken = {each[0] for each in SIGNATURES[f"{release}/{function}"]} - {"G", "weight"}
        assert taken <= {each[0] for each in current}
        released.remove(OPTIONS)
    assert [each for each in released if each not in current] == []
    assert positional(current)[: len(positional(released))] == positional(released)
    added = [each for each in current if each not in released]
    assert all(default is not None or kind.startswith("VAR") for _, kind, default in added)


@pytest.mark.parametrize("kind", CONTENTS)
def test_a_released_pickle_has_the_same_contents_also_when_stored_again(kind):
    loaded = load(kind)
    assert contents(pickle.loads(pickle.dumps(loaded))) == CONTENTS[kind]
    assert contents(loaded) == CONTENTS[kind]


@pytest.mark.slow
def test_released_pickles_load_in_a_process_that_has_imported_nothing():
    code = (
        "import json, pickle, sys\n"
        "loaded = [pickle.load(open(path, 'rb')) for path in sys.argv[1:]]\n"
        "from tests.release.surface import contents\n"
        "print(json.dumps(contents(loaded)))"
    )

    def load_starting_with(first):
        kinds = [first, *CONTENTS]
        done = run_python("-c", code, *(FOLDER / f"{kind}.pickle" for kind in kinds))
        assert json.loads(done.stdout) == [CONTENTS[kind] for kind in kinds]

    # Each of these first names another part of the package, or NetworkX.
    firsts = [f"7eb6aa0/{kind}" for kind in ("graph", "aggregated-edges", "igraph-edges")]
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(load_starting_with, [*firsts, "7eb6aa0/callables", "2101791/stream"]))


@pytest.mark.parametrize("release", RELEASES)
def test_a_released_hierarchy_has_a_table_and_cuts(release):
    hierarchy = load(f"{release}/hierarchy")
    assert hierarchy.to_pandas().parent.tolist() == [0, 0, -1]
    assert hierarchy.cut(2) == [{0, 1, 2, 3}, {4, 5, 6, 7}]


def test_a_released_stream_goes_on_under_its_names():
    stream = load("2101791/stream")
    stream.add_edges([7, 8, 9], [8, 9, 7])
    stream.remove_edges([1, 2, 3], [2, 3, 1])
    assert stream.communities().members(names=True) == {2: set("xyz"), 4: {7, 8, 9}}


def test_released_two_mode_objects_still_read_the_ids_of_their_table():
    found = load("2101791/result-two-mode")
    assert found.labels_of([3], [3]).tolist() == [found.label((0, 3), (1, 3))]
    stream = load("2101791/stream-two-mode")
    stream.add_edges([3], [4])
    assert ((0, 3), (1, 4)) in stream.communities().edges


def test_a_renamed_snapshot_keeps_the_numbers_that_choose_its_colours():
    assert unwrap(load("2101791/result-of-timeline-renamed")).serials == (0, 2)
