"""Communities that are missing from some snapshots, and return."""

import pickle

import networkx as nx
import pytest

import nx_edgecomm as ec
from tests.dynamic import planted


def story(*words):
    """Return a result for each text, in which a word is a clique of four nodes a letter."""
    results = []
    for text in words:
        G = nx.Graph()
        for word in text.split():
            nodes = [(letter, number) for letter in word for number in range(4)]
            G.add_edges_from(nx.complete_graph(nodes).edges, word=word)
        results.append(ec.EdgeCommunities.from_labels(G, "word"))
    return results


def names_by_word(results, memory):
    timeline = ec.track_communities(results, memory=memory)
    pairs = zip(results, timeline, strict=True)
    return [dict(zip(given.names, named.names, strict=True)) for given, named in pairs]


@pytest.mark.parametrize("gap", [1, 2, 3])
@pytest.mark.parametrize("memory", [1, 2, 3, 10**30])
def test_a_name_returns_after_fewer_snapshots_than_the_memory(gap, memory):
    results = story("a b", *["a"] * gap, "a b c")
    names = names_by_word(results, memory)
    assert (names[-1]["b"] == names[0]["b"]) == (gap < memory)
    timeline = pickle.loads(pickle.dumps(ec.track_communities(results, memory=memory)))
    events = list(timeline.events()["event"])
    assert events == (["birth"] if gap < memory else ["death", "birth", "birth"])


@pytest.mark.parametrize("seed", range(3))
def test_planted_groups_that_vanish_keep_their_names(seed, monkeypatch):
    words = ["a b c d e", "a b c d", "a b d e", "a b e", "a b c d e", "a c d e", "a b c d e"]
    monkeypatch.setattr(planted, "STORY", words)
    graphs, covers = planted.snapshots(seed, shared=3, noise=0.05, turnover=0.1)
    timeline = ec.track_communities(
        [ec.infer_edge_communities(G, seed=0) for G in graphs], memory=3
    )
    assert timeline.events().empty
    pairs = set()
    for found, cover in zip(timeline, covers, strict=True):
        for name, nodes in found.members(names=True).items():
            pairs.add((name, max(cover, key=lambda word: len(cover[word] & nodes))))
    assert len(pairs) == 5


@pytest.mark.parametrize("lunch", ["abcdef", "ab cd ef", "ac be df", "bcd"])
def test_classes_that_mix_at_lunch_get_their_names_back(lunch):
    results = story("ab cd ef", lunch, "ef cd ab")
    names = names_by_word(results, memory=2)
    assert names[2] == names[0]


def test_memory_changes_nothing_where_nothing_returns():
    results = story("abcd e f", "abcd ef g", "abc d ef g", "abc d efg")
    assert names_by_word(results, memory=4) == names_by_word(results, memory=1)


def test_a_piece_that_splits_off_does_not_take_the_name_by_an_older_likeness():
    names = names_by_word(story("ab", "abcdefgh", "acdefgh b"), memory=2)
    assert names[2]["acdefgh"] == names[0]["ab"]


def test_a_name_that_was_recalled_is_not_also_inherited():
    names = names_by_word(story("ab", "abcdefg", "ab cdefg"), memory=2)
    assert names[2] == {"ab": 0, "cdefg": 1}


def test_the_sizes_through_time():
    timeline = ec.track_communities(story("ab c", "", "c"), memory=2)
    assert timeline.to_pandas().to_dict("list") == {
        "step": [0, 0, 2],
        "name": [0, 1, 1],
        "edges": [28, 6, 6],
        "nodes": [8, 4, 4],
    }


def test_the_picture_spans_an_absence_and_marks_no_event():
    ax = ec.draw_timeline(ec.track_communities(story("a b", "a", "a", "a b"), memory=3))
    assert [list(line.get_xdata()) for line in ax.lines] == [[0, 3]]
    assert ax.get_legend() is None


@pytest.mark.parametrize("memory", [0, 1.5, None])
def test_bad_memory(memory):
    with pytest.raises(ValueError, match="memory must be a positive integer"):
        ec.track_communities(story("a"), memory=memory)
