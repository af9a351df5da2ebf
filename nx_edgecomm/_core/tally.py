"""Scratch space in which one item adds up its links to each label around it."""

from typing import NamedTuple

import numpy as np

from .arrays import Flags, Floats, Indices
from .jit import helper
from .rows import Rows


class Tally(NamedTuple):
    """Scores by label. Only the labels in candidates[:count] are not zero."""

    score: Floats
    listed: Flags
    candidates: Indices


def new_tally(n_labels: int) -> Tally:
    return Tally(np.zeros(n_labels), np.zeros(n_labels, np.bool_), np.empty(n_labels + 1, np.int32))


@helper
def vote(tally: Tally, count: int, label: int, weight: float) -> int:
    """Add weight to a label's score, and return the new number of candidates."""
    tally.candidates[count] = label  # written always and kept if new: a branch here mispredicts
    count += not tally.listed[label]
    tally.listed[label] = True
    tally.score[label] += weight
    return count


@helper
def vote_neighbors(tally: Tally, adjacency: Rows, labels: Indices, node: int) -> int:
    """Let each neighbour of a node vote for its label, and return the number of candidates."""
    count = 0
    for entry in range(adjacency.indptr[node], adjacency.indptr[node + 1]):
        count = vote(tally, count, labels[adjacency.indices[entry]], adjacency.data[entry])
    return count


@helper
def take_score(tally: Tally, label: int) -> float:
    """Return a label's score and clear it for the next item."""
    score = tally.score[label]
    tally.score[label] = 0.0
    tally.listed[label] = False
    return score
