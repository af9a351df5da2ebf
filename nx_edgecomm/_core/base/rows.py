"""Sparse rows: their type, and how to filter, multiply and compare them."""

from typing import Any, NamedTuple

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray

from .arrays import Flags, Floats, Indices, check_size, chunks, index_range, kernel_array
from .jit import helper, hint, kernel, prefetch
from .labels import count_labels, factorize, pair_keys


class Rows(NamedTuple):
    """A matrix in compressed sparse row form. A row need not be sorted."""

    indptr: Indices  # row r has the *entries* from indptr[r] up to indptr[r + 1]
    indices: Indices  # the column of each entry
    data: Floats  # the value of each entry

    @classmethod
    def from_matrix(cls, matrix: sp.csr_array) -> "Rows":
        """Return the rows of a matrix. They share its arrays where the types allow."""
        check_size(matrix.nnz, "matrix entries")
        return cls(
            kernel_array(matrix.indptr, np.int32),
            kernel_array(matrix.indices, np.int32),
            kernel_array(matrix.data, np.float64),
        )

    @property
    def size(self) -> int:
        """The number of rows."""
        return self.indptr.size - 1

    def to_matrix(self, n_columns: int) -> sp.csr_array:
        """Return a SciPy matrix on the same arrays."""
        return sp.csr_array((self.data, self.indices, self.indptr), shape=(self.size, n_columns))

    def spread(self, per_row: np.ndarray) -> np.ndarray:
        """Repeat one value per row for each entry of that row."""
        return np.repeat(per_row, np.diff(self.indptr))

    def keep(self, wanted: Flags) -> "Rows":
        """Return the rows with only the wanted entries."""
        kept = empty_rows(self.size, int(np.count_nonzero(wanted)))
        _copy_wanted(self, wanted, kept)
        return kept.trimmed()

    def take(self, chosen: Indices, new_column: Indices) -> "Rows":
        """Return the chosen rows, with column j renamed to new_column[j], or dropped for -1."""
        lengths = self.indptr[1:].take(chosen) - self.indptr.take(chosen)
        taken = empty_rows(chosen.size, int(lengths.sum()))
        _copy_rows(self, chosen, new_column, taken)
        return taken.trimmed()

    def trimmed(self) -> "Rows":
        """Return a view without the room after the last row."""
        used = self.indptr[-1]
        return Rows(self.indptr, self.indices[:used], self.data[:used])


def empty_rows(n_rows: int, most_entries: int) -> Rows:
    """Return rows for a kernel to fill."""
    room = most_entries + 1  # kernels write each entry before they know whether to keep it
    return Rows(np.zeros(n_rows + 1, np.int32), np.empty(room, np.int32), np.empty(room))


@helper
def facing(column: int, mirror: int) -> int:
    """Return the column of other rows that this column is multiplied with, to give a link.

    With mirror = 0 that is the column itself. With mirror = 1 the columns come in pairs that
    face each other: 0 and 1, 2 and 3, and so on.
    """
    return column ^ mirror


def multiply(
    left: sp.csr_array, right: sp.csr_array, *, diagonal: bool = True, sort: bool = False
) -> sp.csr_array:
    """Return left @ right, made in blocks of rows so that Ctrl-C is seen.

    Without `diagonal`, the diagonal is left out. With `sort`, each row is sorted by column.
    """
    n_products = int(np.diff(right.indptr)[left.indices].sum(dtype=np.int64))
    blocks = []
    for start, stop in chunks(left.shape[0], n_products // 16):  # 16 kernel calls' worth each
        block = left[start:stop] @ right
        if not diagonal:
            _drop_diagonal(block, start)
        if sort:
            block.sort_indices()
        blocks.append(block)
    return blocks[0] if len(blocks) == 1 else stack(blocks).to_matrix(right.shape[1])


def _drop_diagonal(block: sp.csr_array, first_row: int) -> None:
    """Remove, in place, the diagonal of the matrix in which this block starts at first_row."""
    row_numbers = first_row + index_range(block.shape[0])
    row_of_entry = np.repeat(row_numbers, np.diff(block.indptr))
    block.data[block.indices == row_of_entry] = 0
    block.eliminate_zeros()


def stack(blocks: list[Any]) -> Rows:
    """Stack Rows or CSR matrices, and empty the list. Unlike vstack, it sees Ctrl-C."""
    indptr = np.cumsum(np.concatenate([[0], *(np.diff(block.indptr) for block in blocks)]))
    stop = int(indptr[-1])
    check_size(stop, "matrix entries")
    rows = Rows(indptr.astype(np.int32), np.empty(stop, np.int32), np.empty(stop))
    while blocks:  # from the last block to the first
        block = blocks.pop()
        start = stop - block.data.size
        rows.indices[start:stop] = block.indices
        rows.data[start:stop] = block.data
        stop = start
    return rows


def classify_rows(rows: Rows) -> Indices:
    """Give equal rows one label, by a random hash of 128 bits."""
    rng = np.random.default_rng(0)
    value_codes = factorize(rows.data)
    first_half = factorize(_hash_rows(rows, value_codes, rng))
    second_half = factorize(_hash_rows(rows, value_codes, rng))
    return factorize(pair_keys(first_half, second_half))


def _hash_rows(rows: Rows, value_codes: Indices, rng: np.random.Generator) -> NDArray[np.uint64]:
    """Return 64 bits for each row: a sum over its entries, so that their order does not matter."""
    terms = _random_words(rows.indices, rng)
    terms *= _random_words(value_codes, rng) | np.uint64(1)  # an odd factor loses no bits
    running_sum = np.append(np.uint64(0), np.cumsum(terms))
    return np.diff(running_sum[rows.indptr])


def _random_words(codes: Indices, rng: np.random.Generator) -> NDArray[np.uint64]:
    """Replace each code by 64 random bits, the same for equal codes."""
    word_of_code = rng.integers(2**64, size=count_labels(codes), dtype=np.uint64)
    return word_of_code[codes]


@kernel
def _copy_rows(rows: Rows, chosen: Indices, new_column: Indices, taken: Rows) -> None:
    """Fill `taken` with the chosen rows, without the columns whose new name is negative."""
    end = 0
    for position in range(chosen.size):
        prefetch_row(rows, chosen, position)
        row = chosen[position]
        for entry in range(rows.indptr[row], rows.indptr[row + 1]):
            column = new_column[rows.indices[entry]]
            taken.indices[end] = column
            taken.data[end] = rows.data[entry]
            end += column >= 0  # written always and kept if wanted, to spare a branch
        taken.indptr[position + 1] = end


@hint
def prefetch_row(rows: Rows, chosen: Indices, position: int) -> None:
    """Start to load the rows that are chosen after this position."""
    # In two stages, because indptr says where a row's entries are.
    far_row = chosen[min(position + 16, chosen.size - 1)]
    prefetch(rows.indptr, far_row)
    near_row = chosen[min(position + 8, chosen.size - 1)]
    prefetch(rows.indices, rows.indptr[near_row])
    prefetch(rows.data, rows.indptr[near_row])


@kernel
def _copy_wanted(rows: Rows, wanted: Flags, kept: Rows) -> None:
    """Fill `kept` with the entries whose flag in `wanted` is set."""
    end = 0
    for row in range(rows.indptr.size - 1):
        for entry in range(rows.indptr[row], rows.indptr[row + 1]):
            kept.indices[end] = rows.indices[entry]
            kept.data[end] = rows.data[entry]
            end += wanted[entry]  # written always and kept if wanted, to spare a branch
        kept.indptr[row + 1] = end
