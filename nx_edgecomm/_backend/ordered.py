"""Read a graph for the methods whose ties and rounding follow the order of its adjacency."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import networkx as nx
import numpy as np

from .._core.base.arrays import Edges, Floats, Indices
from .._core.base.labels import group_by, pair_keys
from .._core.base.rows import Rows
from .._inputs.names import Names, Node
from .._inputs.readers import Entries, read_entries

_EXACT = 2**53  # up to here, floats add as Python's integers do


class OrderedGraph(NamedTuple):
    """A NetworkX graph, in which parallel edges are one *pair*."""

    nodes: list[Node]
    entries: Entries
    pairs: Edges  # in the order of G.edges

    def rows(self, values: Floats | None = None) -> Rows:
        """Return the neighbours of each node in their own order, with a value for each entry."""
        indptr, order = group_by(self.entries.sources, len(self.nodes))
        data = np.empty(0) if values is None else values[order]
        return Rows(indptr, self.entries.targets[order], data)

    def pair_of_row_entry(self) -> Indices:
        """Return the pair of each entry of rows()."""
        rows = self.rows()
        sources = np.sort(self.entries.sources)
        keys = pair_keys(self.pairs.sources, self.pairs.targets, ordered=self.pairs.directed)
        by_key = np.argsort(keys).astype(np.int32)
        wanted = pair_keys(sources, rows.indices, ordered=self.pairs.directed)
        return by_key[np.searchsorted(keys[by_key], wanted)]

    def names(self) -> Names:
        """Return the names of the nodes and pairs."""
        return Names(self.pairs, self.nodes, multigraph=False)


def read_ordered(G: nx.Graph) -> OrderedGraph:
    """Read a graph, or decline it if it has a storage of its own."""
    nodes = list(G)
    try:
        entries = read_entries(G, nodes)
    except (AttributeError, LookupError, TypeError) as error:
        raise NotImplementedError(f"cannot read this graph: {error}") from error
    sources, targets = entries.edge_ends()
    return OrderedGraph(nodes, entries, Edges(len(nodes), sources, targets, None, G.is_directed()))


def plain_numbers(values: Iterable[Any]) -> Floats:
    """Return numbers as floats, or decline them if NetworkX's arithmetic would be another."""
    values = list(values)
    kinds = set(map(type, values))
    if not all(issubclass(kind, int | float | np.int64) for kind in kinds):
        raise NotImplementedError("only int, float and NumPy's 64-bit numbers are compiled")
    try:
        numbers = np.array(values, np.float64)
    except OverflowError as error:
        raise NotImplementedError(str(error)) from error
    limit = 1e150 if all(issubclass(kind, float) for kind in kinds) else _EXACT / 4
    if not np.abs(numbers).max(initial=0) < limit / max(numbers.size, 1):  # NaN ends up here too
        raise NotImplementedError("these numbers are too large to add up, or not finite")
    return numbers
