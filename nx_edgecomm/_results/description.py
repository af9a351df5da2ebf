"""The table of describe(), and the names that follow from it."""

from collections import Counter
from collections.abc import Hashable, Iterator
from typing import Any

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray

from .._core.base.labels import BACKGROUND
from .._core.measures.enrichment import Findings, category_findings, number_findings, q_values
from .._inputs.attribute_tables import UNNAMED, edge_attributes, node_attributes
from .._inputs.labelling import Labelling
from .._inputs.stored import as_texts
from .._inputs.values import is_table
from .._support.extras import import_extra

_COLUMNS = {
    "community": np.int64,
    "of": str,
    "attribute": str,
    "value": str,
    "mean": float,
    "count": np.int64,
    "share": float,
    "lift": float,
    "p_value": float,
}
_NUMBERS = ("integer", "floating", "mixed-integer-float", "decimal")  # as pandas infers them
_TAG_LISTS = (list, tuple, set, frozenset, np.ndarray)


def description(found: Labelling, nodes: Any, edges: Any, min_share: float) -> Any:
    """Return the table of EdgeCommunities.describe."""
    pandas = import_extra("pandas", "pandas")
    if nodes is None and edges is None:
        raise TypeError("describe needs attributes; pass nodes=, edges= or both, such as nodes=G")
    parts = []
    n_tests = 0
    subjects = _subjects(found, nodes, edges, min_share) if found.n_communities else ()
    for of, members, table in subjects:
        for attribute, (_, column) in zip(as_texts(table.columns), table.items(), strict=True):
            values = column.dropna()
            if not values.empty:
                findings, texts = _findings(members, values)
                n_tests += findings.n_tests
                columns = findings._asdict() | {"count": findings.n_members}
                columns |= {"of": of, "attribute": attribute, "value": texts[findings.value]}
                parts.append(pandas.DataFrame({title: columns[title] for title in _COLUMNS}))

    table = pandas.concat(parts) if parts else pandas.DataFrame(columns=list(_COLUMNS))
    table = table.astype(_COLUMNS)
    table["q_value"] = q_values(table["p_value"].to_numpy(), n_tests)
    # The smallest p-values all round to 0.
    order = np.lexsort((-table["count"], table["p_value"], table["community"]))
    return table.iloc[order].reset_index(drop=True)


def is_description(given: Any) -> bool:
    """Return whether this is a table from describe(), or some of its rows."""
    is_pandas = is_table(given) and hasattr(given, "iloc")
    return is_pandas and {"community", "attribute", "value"} <= set(given.columns)


def names_from(table: Any) -> dict[int, Hashable]:
    """Name each community by its first row. Equal names are numbered from the second on."""
    first = table.drop_duplicates("community").sort_values("community")
    n_uses: Counter[str] = Counter()
    names: dict[int, Hashable] = {}
    for label, attribute, value in first[["community", "attribute", "value"]].itertuples(False):
        name = value if attribute == UNNAMED and not value.isdigit() else f"{attribute}: {value}"
        n_uses[name] += 1
        names[label] = name if n_uses[name] == 1 else f"{name} ({n_uses[name]})"
    return names


def _subjects(
    found: Labelling, nodes: Any, edges: Any, min_share: float
) -> Iterator[tuple[str, sp.csr_array, Any]]:
    """Yield for the nodes and for the edges: that word, their communities, and their attributes."""
    if nodes is not None:
        members = found.presence_from(min_share).sign()
        yield "nodes", members, node_attributes(nodes, found.names)
    if edges is not None:
        labelled = np.flatnonzero(found.labels != BACKGROUND)
        shape = (found.labels.size, found.n_communities)
        members = _ones(labelled, found.labels[labelled], shape)
        yield "edges", members, edge_attributes(edges, found.names)


def _findings(members: sp.csr_array, values: Any) -> tuple[Findings, NDArray[np.object_]]:
    """Test a Series that is indexed by item. Return the tests, and the text of each value."""
    pandas = import_extra("pandas", "pandas")
    items, item_of_row = np.unique(values.index.to_numpy(), return_inverse=True)
    values = values.set_axis(item_of_row)
    kind = pandas.api.types.infer_dtype(values)
    if kind in _NUMBERS:
        sums = np.bincount(item_of_row, values.to_numpy(float))
        means = sums / np.bincount(item_of_row)  # of the rows of one edge
        return number_findings(members[items], means), np.array(["low", "high"], object)

    if values.dtype == object and kind != "string":
        values = _as_tags(values)
    codes, distinct = pandas.factorize(values)
    holds = _ones(values.index.to_numpy(), codes, (items.size, len(distinct)))
    return category_findings(members[items], holds), np.array(as_texts(list(distinct)), object)


def _as_tags(values: Any) -> Any:
    """Give each item of a list a row of its own. What cannot be hashed counts as its text."""
    is_list = values.map(lambda value: isinstance(value, _TAG_LISTS))
    tags = import_extra("pandas", "pandas").concat([values[~is_list], values[is_list].explode()])
    return tags.dropna().map(lambda value: value if isinstance(value, Hashable) else str(value))


def _ones(rows: NDArray[Any], columns: NDArray[Any], shape: tuple[int, int]) -> sp.csr_array:
    """Return the matrix with a 1 at each of these places, also at one that is listed twice."""
    return sp.csr_array((np.ones(rows.size), (rows, columns)), shape=shape).sign()
