"""Fluid communities (Parés et al., Complex Networks & Their Applications VI, 229-240, 2018).

Each community has the density 1 / size. In random order, each node joins the community with the
highest sum of densities over itself and its neighbours.

To give NetworkX's result for a seed, the kernels use the 32-bit words of Python's generator as
its shuffle() and choice() would.
"""

import random
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..base.arrays import Indices, index_range, span, unsigned
from ..base.jit import expect_work, helper, kernel
from ..base.rows import Rows
from ..base.tally import Tally, new_tally, take_score, top_scores, vote

Words = NDArray[np.int64]

UNREACHED = -1
_TIE = 0.0001  # sums of densities that differ by less are equal
_USUAL_SWEEPS = 10


class _Fluids(NamedTuple):
    labels: Indices  # by node, or UNREACHED
    sizes: Indices  # by label
    reached: Indices  # the nodes, in the order in which they got their first label
    counts: Indices  # of the nodes that are reached, and of the moves in this sweep


def fluid_labels(
    rows: Rows, k: int, most_sweeps: float, generator: random.Random
) -> tuple[Indices, Indices]:
    """Return the nodes that a fluid has reached, in that order, and the label of each."""
    expect_work(_USUAL_SWEEPS * rows.indices.size)
    reached = _shuffled(rows.size, generator)
    labels = np.full(rows.size, UNREACHED, np.int32)
    labels[reached[:k]] = index_range(k)
    fluids = _Fluids(labels, np.ones(k, np.int32), reached, np.array([k, 1], np.int32))
    tally = new_tally(k)

    n_sweeps = 0
    while fluids.counts[1] and n_sweeps < most_sweeps:
        order = _shuffled(rows.size, generator)
        _draw_in(partial(sweep, rows, fluids, tally, order), rows.size, generator)
        n_sweeps += 1
    reached = reached[: fluids.counts[0]]
    return reached, labels[reached]


def _shuffled(size: int, generator: random.Random) -> Indices:
    """Return range(size) as generator.shuffle() would leave it."""
    order = index_range(size)
    _draw_in(partial(_shuffle, order), size, generator)
    return order


def _draw_in(work: Callable[[Words], int], n_draws: int, generator: random.Random) -> None:
    """Hand the generator's next words to `work`, and advance it by as many as that has used."""
    # A draw takes each word with a chance of at least 1/2, so these run out once in 10^40 times.
    n_words = 3 * n_draws + 400
    before = generator.getstate()
    bits = generator.getrandbits(32 * n_words)
    words = np.frombuffer(bits.to_bytes(4 * n_words, "little"), "<u4").astype(np.int64)
    generator.setstate(before)
    generator.getrandbits(32 * work(words))


@helper
def _draw_below(limit: int, words: Words, n_used: int) -> tuple[int, int]:
    """Return a number below the limit, from the top bits of a word, and the words used so far."""
    shift = 32
    while limit >> (32 - shift):
        shift -= 1
    while words[n_used] >> shift >= limit:
        n_used += 1
    return words[n_used] >> shift, n_used + 1


@kernel
def _shuffle(order: Indices, words: Words) -> int:
    """Shuffle by Fisher and Yates's method, and return the number of words used."""
    n_used = 0
    for last in range(order.size - 1, 0, -1):
        chosen, n_used = _draw_below(last + 1, words, n_used)
        order[last], order[chosen] = order[chosen], order[last]
    return n_used


@kernel
def sweep(rows: Rows, fluids: _Fluids, tally: Tally, order: Indices, words: Words) -> int:
    """Let each node in `order` join the densest fluid, and return the number of words used."""
    fluids.counts[1] = 0
    n_used = 0
    for node in order:
        own = fluids.labels[node]
        count = _vote_density(tally, 0, fluids, own)
        for entry in span(rows.indptr, node):
            neighbor = unsigned(rows.indices[entry])
            count = _vote_density(tally, count, fluids, fluids.labels[neighbor])

        highest, _ = top_scores(tally, count)
        n_best = 0
        for label in tally.candidates[:count]:
            if highest - take_score(tally, label) < _TIE:
                tally.candidates[n_best] = label
                n_best += 1
        if not n_best or tally.candidates[0] == own:  # its own comes first, if it is among the best
            continue

        chosen, n_used = _draw_below(n_best, words, n_used)
        fluids.labels[node] = tally.candidates[chosen]
        fluids.sizes[tally.candidates[chosen]] += 1
        fluids.counts[1] += 1
        if own == UNREACHED:
            fluids.reached[fluids.counts[0]] = node
            fluids.counts[0] += 1
        else:
            fluids.sizes[own] -= 1
    return n_used


@helper
def _vote_density(tally: Tally, count: int, fluids: _Fluids, label: int) -> int:
    """Add a fluid's density to its score, and return the new number of candidates."""
    if label == UNREACHED:
        return count
    return vote(tally, count, unsigned(label), 1.0 / fluids.sizes[label])
