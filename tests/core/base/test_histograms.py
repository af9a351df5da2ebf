import numpy as np
import scipy.sparse as sp
from hypothesis import given

from nx_edgecomm._core.base.histograms import (
    SCAN_LIMIT,
    build_histograms,
    finish_scores,
    list_candidates,
    relabel_row,
)
from nx_edgecomm._core.base.jit import kernel
from nx_edgecomm._core.base.rows import Rows
from nx_edgecomm._core.base.tally import new_tally, vote
from tests.graphs import seeds


@kernel
def relabel_and_vote(histograms, rows, row, old, new, tally):
    relabel_row(histograms, rows, row, old, new)
    count, _ = list_candidates(
        histograms, rows, row, 0, SCAN_LIMIT, tally, vote(tally, 0, new, 0.0)
    )
    finish_scores(histograms, rows, row, 0, SCAN_LIMIT, tally, count)
    return count


@given(seeds)
def test_votes_equal_a_dense_sum_while_labels_change(seed):
    rng = np.random.default_rng(seed)
    dense = rng.uniform(0.1, 1, (120, 5)) * (rng.random((120, 5)) < [1, 0.9, 0.3, 0.1, 0.05])
    rows = Rows.from_matrix(sp.csr_array(dense))
    labels = rng.integers(rng.choice([3, 120]), size=120).astype(np.int32)
    histograms = build_histograms(rows, 5, labels)
    for step, row in enumerate(rng.integers(120, size=400)):
        old, labels[row] = labels[row], rng.integers(120 if step < 200 else 4)
        tally = new_tally(120)
        count = relabel_and_vote(histograms, rows, row, old, labels[row], tally)
        candidates = tally.candidates[:count]
        expected = np.bincount(labels, dense @ dense[row], minlength=120)
        assert len(set(candidates)) == count
        assert np.allclose(tally.score[candidates], expected[candidates])
        assert not np.delete(tally.score, candidates).any()
    assert histograms.nodes["capacity"][0] == 120  # the hash index was in use
    assert histograms.nodes["size"][0] == len(set(labels))
