"""Sum sparse rows by label, on threads. One kernel serves node and edge levels."""

import numpy as np

from .arrays import Floats, Indices, index_range, row_chunks, span, unsigned
from .jit import kernel
from .labels import count_labels, group_by
from .rows import Rows, empty_rows, facing, prefetch_row, stack
from .threads import PerWorker, map_parts

_COST = 4  # of an entry: parts this short stay in the cache


def merge_rows(
    rows: Rows, labels: Indices, n_columns: int, mirror: int, n_jobs: int = 1
) -> tuple[Rows, float]:
    """Sum the rows of each label.

    Also return the sum of row[j] * other[facing(j, mirror)] over all pairs of rows that were
    merged. It is built from positive terms alone, so it holds when one weight dwarfs the others.
    """
    merged, products, _ = _merge_in_parts(
        rows, labels, index_range(n_columns), mirror, False, n_jobs
    )
    return merged, products


def merge_links(links: Rows, labels: Indices, n_jobs: int = 1) -> tuple[Rows, float]:
    """Sum rows and columns by label. Return them without the diagonal, and the diagonal's sum."""
    merged, _, diagonal = _merge_in_parts(links, labels, labels, 0, True, n_jobs)
    return merged, diagonal


def _merge_in_parts(
    rows: Rows, labels: Indices, new_column: Indices, mirror: int, drop_diagonal: bool, n_jobs: int
) -> tuple[Rows, float, float]:
    """Return the merged rows, the products and the sum of what was dropped.

    The parts do not depend on n_jobs, so neither does the rounding of these sums.
    """
    n_labels = count_labels(labels)
    n_columns = count_labels(new_column)
    bounds, members = group_by(labels, n_labels)
    before = entries_before(rows, labels)
    sums = PerWorker(lambda: np.zeros(n_columns))

    def merge(worker: int, part: tuple[int, int]) -> tuple[Rows, float, float]:
        start, stop = part
        merged = empty_rows(stop - start, int(before[stop] - before[start]))
        products, dropped = _merge(
            rows, bounds, members, new_column, mirror, drop_diagonal, sums[worker], merged, start
        )
        indptr, indices, data = merged.trimmed()
        # Copies, because a view would keep the unused room alive.
        return Rows(indptr, indices.copy(), data.copy()), products, dropped

    pieces, products, dropped = zip(
        *map_parts(merge, row_chunks(before, _COST), n_jobs), strict=True
    )
    merged = pieces[0] if len(pieces) == 1 else stack(list(pieces))
    return merged, sum(products), sum(dropped)


def entries_before(rows: Rows, labels: Indices) -> Indices:
    """Return, for each label and one more, the number of entries in the rows of lower labels."""
    before = np.zeros(count_labels(labels) + 1, np.int32)
    _count_entries(rows.indptr, labels, before[1:])
    return np.cumsum(before, out=before)


@kernel
def _count_entries(indptr: Indices, labels: Indices, counts: Indices) -> None:
    """Add the length of each row to the count of its label."""
    for row in range(labels.size):
        counts[labels[row]] += indptr[row + 1] - indptr[row]


@kernel
def _merge(
    rows: Rows,
    bounds: Indices,
    members: Indices,
    new_column: Indices,
    mirror: int,
    drop_diagonal: bool,
    sums: Floats,
    merged: Rows,
    first_label: int,
) -> tuple[float, float]:
    """Fill `merged` with the labels from the first on. Return their products and dropped diagonal.

    Label c has the rows members[bounds[c]:bounds[c + 1]]. `sums` is scratch space by new column:
    the sum of the label's rows so far, and all zero between two labels.
    """
    products = 0.0
    dropped = 0.0
    for position in range(merged.indptr.size - 1):
        label = first_label + position
        start = unsigned(merged.indptr[position])
        end = start
        for member in span(bounds, label):
            prefetch_row(rows, members, member)

            # Multiply the row with the sum of the earlier ones, and add it to that sum.
            row = unsigned(members[member])
            if mirror:  # in a pass of its own, or the row would meet its own entries
                for entry in span(rows.indptr, row):
                    faced = facing(unsigned(rows.indices[entry]), mirror)
                    products += rows.data[entry] * sums[faced]
            for entry in span(rows.indptr, row):
                column = unsigned(new_column[unsigned(rows.indices[entry])])
                if not mirror:
                    products += rows.data[entry] * sums[column]
                merged.indices[end] = column  # written always and kept if new, to spare a branch
                is_new = (sums[column] == 0.0) & (rows.data[entry] > 0.0)
                end += is_new
                sums[column] += rows.data[entry]

        # Write the sums out, and clear them for the next label.
        kept = start
        for entry in range(start, end):
            column = unsigned(merged.indices[entry])
            if drop_diagonal and column == label:
                dropped += sums[column]
            else:
                merged.indices[kept] = column
                merged.data[kept] = sums[column]
                kept += 1
            sums[column] = 0.0
        merged.indptr[position + 1] = kept
    return products, dropped
