"""Products of sparse matrices, built block by block."""

from collections.abc import Callable, Iterable

import numpy as np
import scipy.sparse as sp

from ..base.rows import stack

Guard = Callable[[int], None]  # raises if that many entries are too many

BLOCK_ENTRIES = 2**22  # about how many entries one block may hold
_SAMPLE_ROWS = 64  # so many rows are enough to foretell the size of the whole
_SAMPLING_ERROR = 4  # the factor by which that forecast may be too high


def guarded_product(
    first: sp.csr_array, others: Callable[[], Iterable[sp.csr_array]], limit: float, refuse: Guard
) -> sp.csr_array:
    """Return the square product of the matrices, unless it has more than `limit` entries.

    Rows are taken in a shuffled order, so that the first few foretell the size of the whole.
    """
    size = first.shape[0]
    order = np.random.default_rng(0).permutation(size)
    blocks = [sp.csr_array((0, size))]
    entries = 0
    done = 0  # rows
    while done < size:
        height = _next_height(size, done, entries)
        block = first[order[done : done + height]]
        for factor in others():
            block = block @ factor
        blocks.append(block)
        entries += block.nnz
        done += block.shape[0]
        foretold = entries * size // done
        surely_too_many = done >= _SAMPLE_ROWS and foretold > _SAMPLING_ERROR * limit
        if entries > limit or surely_too_many:
            refuse(foretold)
    shuffled = stack(blocks).to_matrix(size)
    return shuffled[np.argsort(order)]


def transition_matrix(matrix: sp.csr_array) -> sp.csr_array:
    """Divide each row by its sum."""
    data = matrix.data / np.repeat(matrix.sum(axis=1), np.diff(matrix.indptr))
    return sp.csr_array((data, matrix.indices, matrix.indptr), matrix.shape)


def _next_height(size: int, done: int, entries: int) -> int:
    """Return how many of the `size` rows to take next, after `done` rows gave so many entries."""
    fitting = BLOCK_ENTRIES * max(done, 1) // max(entries, size)
    trusted = done + _SAMPLE_ROWS  # a small sample says little about many more rows
    return max(1, min(fitting, trusted))
