"""Read the attributes of nodes or edges, from a table, a column, a dict or a graph.

Each becomes a pandas DataFrame whose index holds positions in the graph. A position may repeat.
"""

from collections.abc import Mapping
from numbers import Integral
from types import ModuleType
from typing import Any

import networkx as nx
import numpy as np

from .._core.base.arrays import Indices
from .._support.extras import import_extra
from .._support.warning import warn
from .convert import is_igraph, read_graph
from .graph import names_of
from .indexes import edge_keys, index_of
from .names import ABSENT, Names, match_nodes
from .node_ids import NodeIds, vertex_ids
from .per_edge import read_per_edge, refuse_view
from .rows import edges_of_rows
from .stored import as_tuples
from .values import as_column, is_table

UNNAMED = "attribute"  # the title of a dict, or of a column that has none


def node_attributes(given: Any, names: Names) -> Any:
    """Return the attributes of the graph's nodes. Rows of other nodes are left out."""
    if isinstance(given, nx.Graph) or is_igraph(given):
        if is_igraph(given):
            ids = vertex_ids(given)
            table = _table(
                {name: given.vs[name] for name in given.vertex_attributes()}, given.vcount()
            )
        else:
            ids = NodeIds(list(given))
            table = _records(list(given.nodes.values()))
        return _at(_without_identifiers(table), match_nodes(ids, names.ids), "nodes")
    if isinstance(given, Mapping):
        return _at(_from_values(list(given.values())), _node_positions(list(given), names), "nodes")

    table = _as_table(given, "nodes")
    index = index_of(given)
    if "node" in table:  # as in node_table(), or in a library without indexes
        index = _pandas().Index(list(map(as_tuples, table.pop("node"))), tupleize_cols=False)
    if index is None:
        if len(table) != names.ends.n_nodes:
            raise ValueError(
                f"nodes has {len(table):,} rows for {names.ends.n_nodes:,} nodes; pass a dict, or "
                "a pandas table with the nodes as its index"
            )
        return table
    if not index.is_unique:
        raise ValueError(
            f"the index of nodes repeats {index[index.duplicated()][0]!r}; give each node one row, "
            "with a list where it has several values"
        )
    return _at(table, _node_positions(index.tolist(), names), "nodes")


def edge_attributes(given: Any, names: Names) -> Any:
    """Return the attributes of the graph's edges. Rows of other edges are left out."""
    if isinstance(given, nx.Graph) or is_igraph(given):
        if is_igraph(given):
            table = _table(
                {name: given.es[name] for name in given.edge_attributes()}, given.ecount()
            )
        else:
            table = _records([data for *_, data in given.edges(data=True)])
        positions = names_of(read_graph(given, None)).positions_in(names)
        return _at(_without_identifiers(table), positions, "edges")
    if isinstance(given, Mapping):
        return _from_values(list(read_per_edge(given, names, "edges")))

    table = _as_table(given, "edges")
    if "source" in table and "target" in table:
        ends = ["source", "target", *(["key"] if "key" in table and names.has_keys else [])]
        _warn_of_integer_names(names, "edges")
        columns = [as_column(table[title], title) for title in ends]
        rows, positions = edges_of_rows(names, *columns)
        if len(table) and names.ends.size and not rows.size:
            raise ValueError(
                f"no row of edges is an edge of the graph, such as {names.edge_at(0)!r}"
            )
        return table.drop(columns=ends).iloc[rows].set_axis(positions)

    numbers: Any = np.arange(len(table))
    if edge_keys(given, names) is not None:
        numbers = _pandas().Series(numbers, given.index)
    rows = np.array(read_per_edge(numbers, names, "edges"), float)  # NaN where there is none
    listed = np.flatnonzero(~np.isnan(rows))
    return table.iloc[rows[listed].astype(int)].set_axis(listed)


def _pandas() -> ModuleType:
    return import_extra("pandas", "pandas")


def _table(columns: Mapping[Any, Any], n_rows: int) -> Any:
    """Return a DataFrame of these columns, whose items may be lists."""
    pandas = _pandas()
    series = {title: pandas.Series(column) for title, column in columns.items()}
    return pandas.DataFrame(series, index=pandas.RangeIndex(n_rows))


def _records(rows: list[Any]) -> Any:
    """Return a DataFrame of one dict for each row."""
    titles = dict.fromkeys(title for row in rows for title in row)
    return _table({title: [row.get(title) for row in rows] for title in titles}, len(rows))


def _from_values(values: list[Any]) -> Any:
    """Return a DataFrame of a dict's values, which may be dicts of attributes themselves."""
    if all(value is None or isinstance(value, Mapping) for value in values):
        return _records([value or {} for value in values])
    return _table({UNNAMED: values}, len(values))


def _as_table(given: Any, name: str) -> Any:
    """Return a table or a column of any library as a DataFrame whose rows count from 0."""
    refuse_view(given, name)
    if index_of(given) is not None:
        if not is_table(given):
            given = given.to_frame(UNNAMED if given.name is None else given.name)
        return given.reset_index(drop=True)
    if is_table(given):
        titles = getattr(given, "column_names", given.columns)  # Arrow's, or Polars's
        return _table({title: as_column(given[title], name) for title in titles}, len(given))
    column = as_column(given, name)
    return _table({getattr(given, "name", None) or UNNAMED: column}, len(column))


def _without_identifiers(table: Any) -> Any:
    """Leave out the texts that never repeat, such as names. They would only weaken the tests."""
    is_text = _pandas().api.types.is_string_dtype
    values = {title: column.dropna() for title, column in table.items()}
    kept = [not (is_text(column) and column.is_unique) for column in values.values()]
    return table.loc[:, kept]


def _node_positions(keys: list[Any], names: Names) -> Indices:
    """Return where each key is among the nodes, or ABSENT."""
    if names.given_titles is not None:  # igraph's vertices, by name or by id
        _warn_of_integer_names(names, "nodes")
        return match_nodes(NodeIds(keys), names.ids)
    positions = names.restored_positions(keys)
    if not names.bipartite or (positions != ABSENT).any():
        return positions

    first, second = (names.node_positions([(side, key) for key in keys]) for side in (0, 1))
    on_both = (first != ABSENT) & (second != ABSENT)
    if on_both.any():
        key = keys[int(on_both.argmax())]
        raise ValueError(
            f"the id {key!r} is on both sides of the graph; name the nodes as {(0, key)!r} or "
            f"{(1, key)!r}, as pandas.concat({{0: table}}) does"
        )
    return np.maximum(first, second)


def _warn_of_integer_names(names: Names, name: str) -> None:
    """Warn if a number could be the name of one igraph vertex and the id of another."""
    titles = zip(names.given_titles or (), names.nodes, strict=False)
    if any(
        title != node and isinstance(title, Integral) and title in names.node_index
        for title, node in titles
    ):
        warn(
            f"the vertices have integer names, so the numbers in {name} could be names or ids; to "
            f"be sure, store the attributes on the igraph graph g and pass {name}=g"
        )


def _at(table: Any, positions: Indices, name: str) -> Any:
    """Return the rows that the graph holds, indexed by these positions."""
    is_held = positions != ABSENT
    if positions.size and not is_held.any():
        raise ValueError(
            f"none of the {name} that were given is in the graph. A table of nodes is matched by "
            "its index, so use set_index; a dict by its keys. The ids must be of the same type"
        )
    return table.loc[is_held].set_axis(positions[is_held])
