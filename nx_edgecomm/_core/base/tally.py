"""Scratch space in which one item adds up its links to each label around it."""

from typing import NamedTuple

import numpy as np

from .arrays import Flags, Floats, Indices, span, unsigned
from .jit import helper
from .rows import Rows

TIE = 1e-10  # scores this close, as a share of the larger, differ only by rounding
_UNBEATABLE = 2**31  # a rank above every label and every result of scramble()


class Tally(NamedTuple):
    """Scores by label. Only the labels in candidates[:count] are not zero."""

    score: Floats  # by label
    listed: Flags  # by label: whether it is a candidate
    candidates: Indices  # the labels voted for, in order; the caller keeps their count


def new_tally(n_labels: int) -> Tally:
    """Return an empty tally for the labels below n_labels."""
    return Tally(
        score=np.zeros(n_labels),
        listed=np.zeros(n_labels, np.bool_),
        candidates=np.empty(n_labels + 1, np.int32),  # vote() writes one past the last
    )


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
    for entry in span(adjacency.indptr, node):
        neighbor = unsigned(adjacency.indices[entry])
        count = vote(tally, count, unsigned(labels[neighbor]), adjacency.data[entry])
    return count


@helper
def take_score(tally: Tally, label: int) -> float:
    """Return a label's score and clear it for the next item."""
    score = tally.score[label]
    tally.score[label] = 0.0
    tally.listed[label] = False
    return score


@helper
def take_winner(tally: Tally, count: int, own: int, salt: int, loyal: bool) -> int:
    """Clear the tally, and return its best label.

    If loyal, the label `own` wins any tie. Other ties go to a label that the salt picks at
    random, or with a salt of 0 to the highest.
    """
    best, _ = top_scores(tally, count)
    needed = (1.0 - TIE) * best  # to tie with the best
    own_wins = not needed or (loyal and tally.score[own] >= needed)

    # Of the labels that tie, the highest rank wins. The loop also clears, so it always runs.
    winner = own
    winning_rank = _UNBEATABLE if own_wins else -1
    for candidate in range(count):
        label = tally.candidates[candidate]
        if take_score(tally, label) >= needed:
            rank = scramble(salt, label) if salt else label
            if rank > winning_rank:
                winner = label
                winning_rank = rank
    return winner


@helper
def top_scores(tally: Tally, count: int) -> tuple[float, float]:
    """Return the two highest scores."""
    best = 0.0
    second = 0.0
    for candidate in range(count):
        score = tally.score[tally.candidates[candidate]]
        lower = min(best, score)
        second = max(second, lower)
        best = max(best, score)
    return best, second


@helper
def scramble(salt: int, item: int) -> int:
    """Return 31 bits that look random, by the mixing steps of SplitMix64."""
    bits = np.uint64(salt) * np.uint64(0x9E3779B97F4A7C15) + np.uint64(item)
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return np.int64(bits >> np.uint64(33))  # type: ignore[return-value]
