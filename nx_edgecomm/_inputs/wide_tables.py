"""Read a biadjacency matrix that is held in a pandas DataFrame or a NumPy array."""

from collections import Counter
from typing import Any, NamedTuple

import numpy as np
import scipy.sparse as sp

from .indexes import index_of
from .values import is_missing, is_table, warn_of_twins


class Biadjacency(NamedTuple):
    """A sparse matrix, with an id for each row and each column. None stands for their numbers."""

    matrix: Any
    row_ids: list[Any] | None = None
    column_ids: list[Any] | None = None


def as_biadjacency(given: Any) -> Biadjacency:
    """Check the input of convert(..., bipartite=True)."""
    if sp.issparse(given):
        return Biadjacency(given)
    if isinstance(given, np.ndarray):
        return Biadjacency(_as_sparse(given))
    if is_table(given) and index_of(given) is None:
        raise TypeError(
            "this table has no index to name its rows; pass table.to_pandas().set_index(column). "
            "A table with one edge per row goes through from_edges(..., bipartite=True)"
        )
    if not is_table(given):
        raise TypeError(
            "bipartite=True is for SciPy sparse matrices, NumPy arrays and pandas DataFrames; got "
            f"{type(given).__name__}. A graph keeps its nodes apart already"
        )
    row_ids = _checked_ids(given.index, "row")
    column_ids = _checked_ids(given.columns, "column")
    return Biadjacency(_as_sparse(_cells(given)), row_ids, column_ids)


def _checked_ids(index: Any, what: str) -> list[Any]:
    ids: list[Any] = index.tolist()
    if any(map(is_missing, ids)):
        raise ValueError(f"the name of a {what} is missing (None or NaN); drop or name that {what}")
    if not index.is_unique:
        [(name, count)] = Counter(ids).most_common(1)
        raise ValueError(f"{count} {what}s are named {name!r}; rename them, or sum them into one")
    warn_of_twins(ids)
    return ids


def _cells(table: Any) -> Any:
    """Return the values of a table as an array of floats."""
    table = table.infer_objects()
    for name, dtype in table.dtypes.items():
        if dtype.kind not in "biuf":
            raise ValueError(
                f"column {name!r} holds {dtype}, not numbers. If it names the rows, pass "
                f"table.set_index({name!r}); a table with one edge per row goes through "
                "from_edges(..., bipartite=True)"
            )
    return table.astype(np.float64).to_numpy()


def _as_sparse(cells: Any) -> sp.csr_array:
    if cells.ndim != 2:
        raise ValueError(f"a biadjacency matrix has rows and columns; got shape {cells.shape}")
    if cells.dtype.kind not in "biuf":
        raise ValueError(f"weights must be real numbers; the matrix holds {cells.dtype}")
    cells = np.ma.filled(cells.astype(np.float64, copy=False), np.nan)
    if np.isnan(cells).any():
        raise ValueError(
            "some cells are missing (NaN); if they mean no edge, fill them with 0, as with "
            "table.fillna(0) or np.nan_to_num(array)"
        )
    return sp.csr_array(cells)
